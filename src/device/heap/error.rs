//! Why the heap refuses, in the words of a program's maker.

use super::MAX_VALUES;
use crate::device::Value;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum HeapError {
    #[error("index {index} is outside the {what}, whose length is {length}")]
    Index { index: i64, what: &'static str, length: usize },
    #[error("a slice from {from} to {to} does not fit the {what}, whose length is {length}")]
    Slice { from: i64, to: i64, what: &'static str, length: usize },
    #[error("the list is empty, so there is nothing to pop")]
    EmptyList,
    #[error("the string is empty, so it has no code")]
    EmptyString,
    #[error("no letter has the code {0}")]
    NoSuchLetter(i64),
    #[error("a string cannot be repeated {0} times")]
    NegativeCount(i64),
    #[error("the map has no key {0}; `get` gives `none` for a missing key")]
    MissingKey(Box<str>),
    #[error("a key is past the limit of {0} parts")]
    KeyTooLarge(usize),
    #[error("a list cannot be {0} while a loop goes through it; loop over a `.copy()`")]
    InLoop(&'static str),
    #[error("the list changed while its `remove_if` or `sort_by` was at work")]
    Changed,
    #[error("out of memory: a game may hold {MAX_VALUES} values at a time")]
    OutOfMemory,
    #[error("these values are too large to compare")]
    TooLargeToCompare,
    #[error("a value that holds itself, or nests more than {0} deep, cannot be saved")]
    TooDeepToSave(usize),
    #[error("out of stack: loops nest past the limit of {0}")]
    TooManyLoops(usize),

    // No program that passed a type checker meets those below.
    #[error("{1} is not a {0}")]
    NotA(&'static str, Value),
    #[error("{0} has been part of a key, so it cannot change")]
    Sealed(Value),
    #[error("no loop is open, or it has no current item")]
    NoLoop,
}

impl HeapError {
    /// For the paths that every signal takes, which should not even make an error that they will drop.
    #[cold]
    pub(super) fn not_a(kind: &'static str, value: Value) -> Self {
        Self::NotA(kind, value)
    }
}
