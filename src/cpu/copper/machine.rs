//! What each instruction does.

use serde::{Deserialize, Serialize};

use super::instruction::Instruction;
use super::word::Word;
use crate::cpu::stack::{Stack, StackError};
use crate::device::{Bus, Stop};

/// The cause of a fault.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Trap {
    #[error("division by zero: {0} by {1}")]
    DivisionByZero(Word, Word),
    #[error("instruction {index} is outside the program, which has {length}, numbered from 0")]
    Outside { index: u64, length: usize },
    #[error("the program ran past its last instruction; end it with `halt`")]
    RanOut,
    #[error(transparent)]
    Stack(#[from] StackError),
}

/// Copper's registers. Save states hold exactly these fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct CopperMachine {
    /// The index of the next instruction.
    #[serde(rename = "next")]
    pub next: u64,
    #[serde(rename = "stack")]
    pub stack: Stack<Word>,
}

impl CopperMachine {
    pub fn new(entry: u64) -> Self {
        Self { next: entry, stack: Stack::new() }
    }

    /// After a trap, `next` is one past the instruction that caused it.
    pub fn run(&mut self, program: &[Instruction], bus: &mut Bus<'_>) -> Result<Stop, Trap> {
        let length = program.len();
        loop {
            let Some(instruction) = usize::try_from(self.next).ok().and_then(|next| program.get(next)) else {
                let index = self.next;
                return Err(if index == length as u64 {
                    Trap::RanOut
                } else {
                    Trap::Outside { index, length }
                });
            };
            if !bus.tick() {
                return Ok(Stop::OutOfCycles);
            }
            self.next += 1;
            if let Some(stop) = self.execute(instruction, length, bus)? {
                return Ok(stop);
            }
        }
    }

    #[inline]
    fn execute(
        &mut self,
        instruction: &Instruction,
        length: usize,
        bus: &mut Bus<'_>,
    ) -> Result<Option<Stop>, Trap> {
        let stack = &mut self.stack;
        match *instruction {
            Instruction::Noop => {}
            Instruction::Push(word) => stack.push(word)?,
            Instruction::Swap(distance) => stack.swap(distance)?,
            Instruction::Dup => stack.push(stack.top()?)?,
            Instruction::Drop => _ = stack.pop()?,
            Instruction::Halt => return Ok(Some(Stop::Halt)),
            Instruction::Add => {
                stack.combine(|lower, top| lower.unsigned.wrapping_add(top.unsigned).into())?
            }
            Instruction::Sub => {
                stack.combine(|lower, top| lower.unsigned.wrapping_sub(top.unsigned).into())?
            }
            Instruction::Mul => {
                stack.combine(|lower, top| lower.unsigned.wrapping_mul(top.unsigned).into())?
            }
            Instruction::Imul => stack.combine(|lower, top| lower.signed.wrapping_mul(top.signed).into())?,
            Instruction::Div => self.divide(|lower, top| (lower.unsigned / top.unsigned).into())?,
            Instruction::Idiv => self.divide(|lower, top| lower.signed.wrapping_div(top.signed).into())?,
            Instruction::Mod => self.divide(|lower, top| (lower.unsigned % top.unsigned).into())?,
            Instruction::Imod => self.divide(|lower, top| lower.signed.wrapping_rem(top.signed).into())?,
            Instruction::Fadd => stack.combine(|lower, top| (lower.float + top.float).into())?,
            Instruction::Fsub => stack.combine(|lower, top| (lower.float - top.float).into())?,
            Instruction::Fmul => stack.combine(|lower, top| (lower.float * top.float).into())?,
            Instruction::Fdiv => stack.combine(|lower, top| (lower.float / top.float).into())?,
            Instruction::Jmp(index) => self.jump(index, length)?,
            Instruction::Jnz(index) => {
                if stack.pop()?.signed != 0 {
                    self.jump(index, length)?;
                }
            }
            Instruction::Call(index) => {
                stack.push(self.next.into())?;
                self.jump(index, length)?;
            }
            Instruction::Ret => {
                let index = stack.pop()?.unsigned;
                self.jump(index, length)?;
            }
            Instruction::Write => {
                let Word { unsigned, signed, float } = stack.top()?;
                bus.print(format_args!("[write]: u64: {unsigned}, i64: {signed}, f64: {float:.6}\n"));
            }
            Instruction::Sig(signal) => return Ok(stack.raise(signal, bus)?),
        }
        Ok(None)
    }

    #[inline]
    fn divide(&mut self, division: impl FnOnce(Word, Word) -> Word) -> Result<(), Trap> {
        let (lower, top) = self.stack.pop_two()?;
        if top.unsigned == 0 || top.signed == 0 {
            return Err(Trap::DivisionByZero(lower, top));
        }
        Ok(self.stack.push(division(lower, top))?)
    }

    #[inline]
    fn jump(&mut self, index: u64, length: usize) -> Result<(), Trap> {
        if index >= length as u64 {
            return Err(Trap::Outside { index, length });
        }
        self.next = index;
        Ok(())
    }
}
