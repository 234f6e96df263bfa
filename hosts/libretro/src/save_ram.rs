//! A game's saved data as the frontend's save RAM: the desktop's file, padded with spaces.

use std::cell::Cell;

use bakebox::{FormatError, SavedData};

/// Room for 1,024 cells that each hold the longest float, which is written out in over 300 digits, and for
/// 256 KiB of named values. It never changes, because a frontend cuts a longer file down to it.
const SIZE: usize = 640 << 10;
const PADDING: u8 = b' ';

pub struct SaveRam {
    /// The frontend keeps a pointer to these, and reads and writes them between its calls.
    bytes: Box<[Cell<u8>]>,
    /// The start of `bytes` as the core last saw it, up to and with the first byte of padding.
    seen: Vec<u8>,
    /// What cannot be read may be a newer core's, so it is never written over.
    is_unreadable: bool,
}

impl SaveRam {
    pub fn new() -> Self {
        Self { bytes: vec![Cell::new(PADDING); SIZE].into(), seen: Vec::new(), is_unreadable: false }
    }

    pub fn bytes(&self) -> &[Cell<u8>] {
        &self.bytes
    }

    /// Reads what the frontend has put here since the last look. libretro has no call that announces it.
    pub fn take_change(&mut self) -> Option<Result<SavedData, FormatError>> {
        if !self.seen.is_empty() && self.bytes.iter().zip(&self.seen).all(|(now, &seen)| now.get() == seen) {
            return None;
        }
        // Some frontends clear the memory when they have no file for it.
        let is_blank = |byte: &Cell<u8>| matches!(byte.get(), PADDING | 0 | 0xff);
        let length = self.bytes.iter().rposition(|byte| !is_blank(byte)).map_or(0, |last| last + 1);
        self.remember(length);
        let data = match &self.seen[..length] {
            [] => Ok(SavedData::default()),
            text => SavedData::from_bytes("the save RAM", text),
        };
        self.is_unreadable = data.is_err();
        Some(data)
    }

    pub fn write(&mut self, data: &SavedData) {
        if self.is_unreadable {
            return;
        }
        let text = data.to_bytes();
        assert!(text.len() <= SIZE, "saved data always fits the save RAM");
        for (cell, byte) in self.bytes.iter().zip(text.iter().copied().chain(std::iter::repeat(PADDING))) {
            cell.set(byte);
        }
        self.remember(text.len());
    }

    fn remember(&mut self, length: usize) {
        self.seen = self.bytes.iter().take(length + 1).map(Cell::get).collect();
    }
}
