//! Rows of numbered cells: the memory device, and a game's saved data.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Value;

/// Cells in the memory device.
pub(crate) const MEMORY_CELLS: usize = 65_536;

/// bakerVM's `$ram` and ASMX's RAM, which the other CPUs reach by signal.
pub(crate) type Memory = Cells<MEMORY_CELLS>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cell {cell} is outside the limit of {limit} cells, numbered from 0")]
pub(crate) struct NoSuchCell {
    cell: i128,
    limit: usize,
}

/// `LIMIT` cells that hold 0 at the start. Only those up to the last one written take memory.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(try_from = "Vec<Value>")]
pub(crate) struct Cells<const LIMIT: usize>(Vec<Value>);

impl<const LIMIT: usize> PartialEq for Cells<LIMIT> {
    fn eq(&self, other: &Self) -> bool {
        self.contents() == other.contents()
    }
}

/// Cells are stored as the bare list that is read back; a derived one would wrap it in brackets in RON.
impl<const LIMIT: usize> Serialize for Cells<LIMIT> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.contents().serialize(serializer)
    }
}

impl<const LIMIT: usize> Cells<LIMIT> {
    #[inline]
    pub fn load(&self, cell: impl Into<i128>) -> Result<Value, NoSuchCell> {
        Ok(*self.cell(Self::range(cell.into(), 1)?.start))
    }

    #[inline]
    pub fn store(&mut self, cell: impl Into<i128>, value: Value) -> Result<(), NoSuchCell> {
        *self.cell_mut(Self::range(cell.into(), 1)?.start) = value;
        Ok(())
    }

    /// Reads a cell without a check, for a caller that knows `index` to be within the limit.
    #[inline(always)]
    pub fn cell(&self, index: usize) -> &Value {
        self.0.get(index).unwrap_or(&Value::ZERO)
    }

    /// As [`Self::cell`], for writing.
    #[inline(always)]
    pub fn cell_mut(&mut self, index: usize) -> &mut Value {
        debug_assert!(index < LIMIT);
        if self.0.len() <= index {
            std::hint::cold_path();
            self.reach(index + 1);
        }
        &mut self.0[index]
    }

    /// The cells up to the last one written.
    #[inline(always)]
    pub fn written_mut(&mut self) -> &mut [Value] {
        &mut self.0
    }

    #[inline]
    pub fn fill(&mut self, first: impl Into<i128>, count: u32, value: Value) -> Result<(), NoSuchCell> {
        let range = Self::range(first.into(), count)?;
        self.reach(range.end);
        self.0[range].fill(value);
        Ok(())
    }

    /// Copies `count` cells. The two runs may overlap.
    pub fn copy(&mut self, to: i64, from: i64, count: u32) -> Result<(), NoSuchCell> {
        let (to, from) = (Self::range(to.into(), count)?, Self::range(from.into(), count)?);
        self.reach(to.end.max(from.end));
        self.0.copy_within(from, to.start);
        Ok(())
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        size_of_val(self.0.as_slice())
    }

    /// The characters whose codes lie from `first` up to the next 0.
    pub fn text(&self, first: i64) -> Result<impl Iterator<Item = char>, NoSuchCell> {
        let codes = self.0.iter().skip(Self::range(first.into(), 1)?.start).map(|value| value.code());
        Ok(codes.take_while(|&code| code != 0).map(character))
    }

    /// The cells without the zeros at the end, so that it makes no difference whether they were ever written.
    pub fn contents(&self) -> &[Value] {
        &self.0[..self.0.iter().rposition(|&value| value != Value::ZERO).map_or(0, |last| last + 1)]
    }

    #[inline]
    fn range(first: i128, count: u32) -> Result<Range<usize>, NoSuchCell> {
        let end = first + i128::from(count);
        match (first < 0, end > LIMIT as i128) {
            (false, false) => Ok(first as usize..end as usize),
            (true, _) => Err(NoSuchCell { cell: first, limit: LIMIT }),
            (_, true) => Err(NoSuchCell { cell: end - 1, limit: LIMIT }),
        }
    }

    #[inline]
    fn reach(&mut self, length: usize) {
        if self.0.len() < length {
            self.0.resize(length, Value::ZERO);
        }
    }
}

impl<const LIMIT: usize> TryFrom<Vec<Value>> for Cells<LIMIT> {
    type Error = NoSuchCell;

    fn try_from(cells: Vec<Value>) -> Result<Self, NoSuchCell> {
        Self::range(cells.len() as i128, 0)?;
        Ok(Self(cells))
    }
}

/// The character with this code point, or `�`.
pub(crate) fn character(code: i64) -> char {
    u32::try_from(code).ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}
