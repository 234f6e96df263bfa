//! What a game keeps from one run to the next: numbered cells, and values by name.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize, Serializer};

use super::Value;
use super::memory::{Cells, NoSuchCell};
use super::picture::Color;

/// Cells in a game's saved data.
const SAVED_CELLS: usize = 1024;
/// The text of all named values together, as a file spells it.
pub(crate) const MAX_NAMED_BYTES: usize = 256 << 10;
/// The brackets and quotes around one named value.
const ENTRY_BYTES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum StorageError {
    #[error("the saved data is past the limit of {} KiB", MAX_NAMED_BYTES >> 10)]
    Full,
    #[error(transparent)]
    Cell(#[from] NoSuchCell),
}

/// It is stored as one list: the cells, and then the named values.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(try_from = "Vec<Stored>")]
pub(crate) struct Storage {
    pub cells: Cells<SAVED_CELLS>,
    /// Each value as the heap writes it, so that it outlives the types of the program that saved it.
    named: BTreeMap<String, String>,
    named_bytes: usize,
}

/// A [`Value`], or a named one.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Value")]
enum Stored {
    #[serde(rename = "Addr")]
    Addr(u64),
    #[serde(rename = "Bool")]
    Bool(bool),
    #[serde(rename = "Float")]
    Float(f64),
    #[serde(rename = "Int")]
    Int(i64),
    #[serde(rename = "Color")]
    Color(Color),
    #[serde(rename = "Char")]
    Char(char),
    #[serde(rename = "Named")]
    Named(String, String),
}

impl Storage {
    pub fn named(&self, name: &str) -> Option<&str> {
        self.named.get(name).map(String::as_str)
    }

    pub fn has_named(&self) -> bool {
        !self.named.is_empty()
    }

    /// Returns whether that changed anything.
    pub fn set_named(&mut self, name: &str, text: String) -> Result<bool, StorageError> {
        if self.named(name) == Some(&text) {
            return Ok(false);
        }
        let freed = self.named(name).map_or(0, |old| stored_bytes(name, old));
        let bytes = self.named_bytes - freed + stored_bytes(name, &text);
        if bytes > MAX_NAMED_BYTES {
            return Err(StorageError::Full);
        }
        self.named_bytes = bytes;
        self.named.insert(name.into(), text);
        Ok(true)
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        self.cells.bytes() + self.named_bytes
    }
}

/// No less than a file needs, whichever letters it escapes. It must not depend on Unicode's tables, which change.
fn stored_bytes(name: &str, text: &str) -> usize {
    let width = |letter: char| match letter {
        '"' | '\'' | '\\' => 2,
        ' '..='~' => 1,
        _ => "\\u{10ffff}".len(),
    };
    ENTRY_BYTES + name.chars().chain(text.chars()).map(width).sum::<usize>()
}

impl Serialize for Storage {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let cells = self.cells.contents().iter().map(|&value| match value {
            Value::Addr(addr) => Stored::Addr(addr),
            Value::Bool(truth) => Stored::Bool(truth),
            Value::Float(float) => Stored::Float(float),
            Value::Int(int) => Stored::Int(int),
            Value::Color(color) => Stored::Color(color),
            Value::Char(letter) => Stored::Char(letter),
        });
        let named = self.named.iter().map(|(name, text)| Stored::Named(name.clone(), text.clone()));
        cells.chain(named).collect::<Vec<_>>().serialize(serializer)
    }
}

impl TryFrom<Vec<Stored>> for Storage {
    type Error = StorageError;

    fn try_from(stored: Vec<Stored>) -> Result<Self, StorageError> {
        let (mut storage, mut cells) = (Self::default(), Vec::new());
        for item in stored {
            match item {
                Stored::Addr(addr) => cells.push(Value::Addr(addr)),
                Stored::Bool(truth) => cells.push(Value::Bool(truth)),
                Stored::Float(float) => cells.push(Value::Float(float)),
                Stored::Int(int) => cells.push(Value::Int(int)),
                Stored::Color(color) => cells.push(Value::Color(color)),
                Stored::Char(letter) => cells.push(Value::Char(letter)),
                Stored::Named(name, text) => _ = storage.set_named(&name, text)?,
            }
        }
        Ok(Self { cells: cells.try_into()?, ..storage })
    }
}
