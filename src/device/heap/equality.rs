//! `==` on any two values: numbers, strings and tuples by what they hold, and other objects by identity.

use super::string::BYTES_PER_CYCLE;
use super::{BlockKind, Fallible, Heap, HeapError, MAX_VALUES, Reference};
use crate::device::Value;

/// Tuples can share their parts, so comparing two may take far more steps than there are values.
const MAX_STEPS: usize = 4 * MAX_VALUES;

impl Heap {
    pub fn equal(&mut self, a: Value, b: Value) -> Fallible<bool> {
        let mut steps = 0;
        let is_equal = self.are_equal(a, b, &mut steps)?;
        self.work += steps as u64 / 2;
        Ok(is_equal)
    }

    /// Adds its work to `steps`, which one signal's comparisons share.
    #[inline]
    pub(super) fn are_equal(&self, a: Value, b: Value, steps: &mut usize) -> Fallible<bool> {
        *steps += 1;
        match (self.tuple(a), self.tuple(b)) {
            (Some(a), Some(b)) => self.are_equal_tuples(a, b, steps),
            _ => self.are_equal_leaves(a, b, steps),
        }
    }

    /// It keeps its own stack, because an enum can nest as deeply as memory allows.
    fn are_equal_tuples<'a>(
        &'a self,
        mut a: &'a [Value],
        mut b: &'a [Value],
        steps: &mut usize,
    ) -> Fallible<bool> {
        let mut waiting = Vec::new();
        loop {
            if a.len() != b.len() {
                return Ok(false);
            }
            *steps += a.len();
            if *steps > MAX_STEPS || waiting.len() > MAX_VALUES {
                return Err(HeapError::TooLargeToCompare);
            }
            for (&a, &b) in a.iter().zip(b) {
                match self.tuple(a).zip(self.tuple(b)) {
                    Some(pair) => waiting.push(pair),
                    None if self.are_equal_leaves(a, b, steps)? => {}
                    None => return Ok(false),
                }
            }
            let Some(next) = waiting.pop() else { return Ok(true) };
            (a, b) = next;
        }
    }

    #[inline]
    fn are_equal_leaves(&self, a: Value, b: Value, steps: &mut usize) -> Fallible<bool> {
        Ok(match (a, b) {
            (Value::Int(int), Value::Float(float)) | (Value::Float(float), Value::Int(int)) => {
                int as f64 == float
            }
            (Value::Addr(_), Value::Addr(_)) if a != b => match self.find_text(a).zip(self.find_text(b)) {
                Some((a, b)) if a.len() == b.len() => {
                    *steps += 2 * a.len() / BYTES_PER_CYCLE;
                    if *steps > MAX_STEPS {
                        return Err(HeapError::TooLargeToCompare);
                    }
                    a == b
                }
                _ => false,
            },
            _ => a == b,
        })
    }

    #[inline]
    fn tuple(&self, value: Value) -> Option<&[Value]> {
        let Reference::Block(index) = Reference::of(value)? else { return None };
        self.blocks.get(index).filter(|block| block.kind == BlockKind::Tuple).map(|block| &*block.values)
    }
}
