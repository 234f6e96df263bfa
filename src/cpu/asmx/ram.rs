//! The memory device as ASMX sees it: floats, at addresses that are floats.

use super::letter::Letter;
use super::trap::Trap;
use crate::device::Value;
use crate::device::memory::{MEMORY_CELLS, Memory};

/// The cell that an address means, rounded down.
#[inline]
pub(super) fn cell(address: f64) -> Result<u32, Trap> {
    if (0.0..MEMORY_CELLS as f64).contains(&address) {
        Ok(address as u32)
    } else {
        Err(Trap::NoAddress(address))
    }
}

#[inline]
pub(super) fn number(value: Value) -> f64 {
    value.float().unwrap_or_else(|| value.code() as f64)
}

#[inline]
pub(super) fn load(memory: &Memory, cell: u32) -> Result<f64, Trap> {
    Ok(number(memory.load(cell)?))
}

#[inline]
pub(super) fn store(memory: &mut Memory, cell: u32, number: f64) -> Result<(), Trap> {
    Ok(memory.store(cell, Value::Float(number))?)
}

/// The letters from `first` up to a 0, or to the end of RAM.
pub(super) fn load_text(memory: &Memory, first: u32) -> Vec<Letter> {
    (first..)
        .map_while(|cell| load(memory, cell).ok())
        .take_while(|&code| code != 0.0)
        .map(Letter::from)
        .collect()
}

pub(super) fn store_text(memory: &mut Memory, first: u32, text: &[Letter]) -> Result<(), Trap> {
    let codes = text.iter().map(|&letter| letter.into()).chain([0.0]);
    (first..).zip(codes).try_for_each(|(cell, code)| store(memory, cell, code))
}
