//! What a game keeps between runs, and the text in which a host stores it.

use serde::{Deserialize, Serialize};

use super::format_error::FormatError;
use crate::device::storage::Storage;
use crate::source::parse_versioned_ron;

/// Version 2 adds named values. Data without any is written as version 1, which every release reads.
const VERSION: u32 = 2;

/// A game's high scores and progress: up to 1,024 cells, written with `%save%`, and values by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SavedData(pub(super) Storage);

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(rename = "version")]
    version: u32,
    #[serde(rename = "cells")]
    cells: SavedData,
}

impl SavedData {
    /// Reads what [`Self::to_bytes`] made in this or any earlier release. Messages call it `name`.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, FormatError> {
        Ok(parse_versioned_ron::<Stored>(name, bytes, VERSION).map_err(FormatError)?.cells)
    }

    /// The file that the desktop app keeps, which is RON text.
    pub fn to_bytes(&self) -> Vec<u8> {
        ron::to_string(&Stored { version: if self.0.has_named() { VERSION } else { 1 }, cells: self.clone() })
            .expect("cells are plain data")
            .into()
    }
}
