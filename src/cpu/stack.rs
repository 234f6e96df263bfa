//! The stack of Copper and Vack, and how a signal is raised from it.

use serde::{Deserialize, Serialize};

use crate::device::signal::{Kind, MAX_ARGUMENTS, Outcome, Signal, SignalError};
use crate::device::{Bus, Stop, Value};

const MAX_DEPTH: usize = 1024;

/// A word without a type, which a signal's [`Kind`]s read and write as a whole number or a float.
pub(super) trait Untyped: Copy {
    fn from_whole(whole: i64) -> Self;
    fn from_float(float: f64) -> Self;
    fn whole(self) -> i64;
    fn float(self) -> f64;
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum StackError {
    #[error("stack underflow: the stack is empty")]
    Empty,
    #[error("stack underflow: it needs {needed} words, and the stack holds {held}")]
    TooShort { needed: u128, held: usize },
    #[error("stack overflow: the limit is {MAX_DEPTH} words")]
    Full,
    #[error(transparent)]
    Signal(#[from] Box<SignalError>),
}

/// The words, bottom first. A state holds them as a plain list.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Stack<W>(Vec<W>);

impl<W: Untyped> Stack<W> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    pub fn is_valid(&self) -> bool {
        self.depth() <= MAX_DEPTH
    }

    /// Each word as `%print%` writes it.
    pub fn printed(&self) -> Vec<String> {
        self.0.iter().map(|word| word.whole().to_string()).collect()
    }

    #[inline]
    pub fn push(&mut self, word: W) -> Result<(), StackError> {
        if self.depth() >= MAX_DEPTH {
            return Err(StackError::Full);
        }
        self.0.push(word);
        Ok(())
    }

    #[inline]
    pub fn top(&self) -> Result<W, StackError> {
        self.0.last().copied().ok_or(StackError::Empty)
    }

    #[inline]
    pub fn pop(&mut self) -> Result<W, StackError> {
        self.0.pop().ok_or(StackError::Empty)
    }

    /// The lower word, then the top one.
    #[inline]
    pub fn pop_two(&mut self) -> Result<(W, W), StackError> {
        let lower = self.below_top(1)?;
        let pair = (self.0[lower], self.0[lower + 1]);
        self.0.truncate(lower);
        Ok(pair)
    }

    /// Pops two words, and pushes what `operation` makes of the lower and the top.
    #[inline]
    pub fn combine(&mut self, operation: impl FnOnce(W, W) -> W) -> Result<(), StackError> {
        let lower = self.below_top(1)?;
        self.0[lower] = operation(self.0[lower], self.0[lower + 1]);
        self.0.truncate(lower + 1);
        Ok(())
    }

    /// Exchanges the top with the word that is `distance` below it.
    #[inline]
    pub fn swap(&mut self, distance: u64) -> Result<(), StackError> {
        let (other, top) = (self.below_top(distance)?, self.depth() - 1);
        self.0.swap(other, top);
        Ok(())
    }

    #[inline]
    fn below_top(&self, distance: u64) -> Result<usize, StackError> {
        match self.depth() {
            0 => Err(StackError::Empty),
            held if distance < held as u64 => Ok(held - 1 - distance as usize),
            held => Err(StackError::TooShort { needed: u128::from(distance) + 1, held }),
        }
    }

    /// Pops the signal's arguments, raises it, and pushes its result.
    pub fn raise(&mut self, signal: Signal, bus: &mut Bus<'_>) -> Result<Option<Stop>, StackError> {
        let first = self.depth().saturating_sub(signal.parameters().len());
        let mut arguments = [Value::ZERO; MAX_ARGUMENTS];
        for ((argument, word), parameter) in
            arguments.iter_mut().zip(&self.0[first..]).zip(signal.parameters())
        {
            *argument = match parameter.kind {
                Kind::Float => Value::Float(word.float()),
                _ => Value::Int(word.whole()),
            };
        }
        let outcome = signal.raise(bus, &arguments[..self.depth() - first]).map_err(Box::new)?;
        self.0.truncate(first);
        match (outcome, signal.result()) {
            (Outcome::Nothing, _) => {}
            (Outcome::Result(Value::Float(float)), Some(Kind::Float)) => self.push(W::from_float(float))?,
            (Outcome::Result(value), _) => self.push(W::from_whole(value.code()))?,
            (Outcome::Stop(stop), _) => return Ok(Some(stop)),
        }
        Ok(None)
    }
}
