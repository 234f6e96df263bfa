//! What each instruction does.

use serde::{Deserialize, Serialize};

use super::VackProgram;
use super::general_format::general_format;
use super::instruction::Instruction;
use crate::cpu::stack::{Stack, StackError, Untyped};
use crate::device::{Bus, Stop};

const QUIET_BIT: u64 = 1 << 51;
/// What x86 makes of infinity less infinity. Other processors leave the sign clear.
const NEW_NAN: u64 = 0xfff8 << 48;
/// What finding a float's digits costs, beyond printing them.
const FLOAT_DIGITS_CYCLES: u64 = 64;

/// The cause of a fault.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Trap {
    #[error("there is no constant {index}: the program has {count}, numbered from 0")]
    NoConstant { index: i64, count: usize },
    #[error("instruction {index} is beyond the end of the program, which has {length}, numbered from 0")]
    BeyondEnd { index: u64, length: usize },
    #[error(transparent)]
    Stack(#[from] StackError),
}

/// Vack's registers. Save states hold exactly these fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct VackMachine {
    /// The index of the next instruction.
    #[serde(rename = "next")]
    pub next: usize,
    #[serde(rename = "stack")]
    pub stack: Stack<u64>,
}

impl VackMachine {
    pub fn new() -> Self {
        Self { next: 0, stack: Stack::new() }
    }

    /// After a trap, `next` is one past the instruction that caused it.
    pub fn run(&mut self, program: &VackProgram, bus: &mut Bus<'_>) -> Result<Stop, Trap> {
        loop {
            let Some(&instruction) = program.instructions.get(self.next) else { return Ok(Stop::Halt) };
            if !bus.tick() {
                return Ok(Stop::OutOfCycles);
            }
            self.next += 1;
            if let Some(stop) = self.execute(instruction, program, bus)? {
                return Ok(stop);
            }
        }
    }

    #[inline]
    fn execute(
        &mut self,
        instruction: Instruction,
        program: &VackProgram,
        bus: &mut Bus<'_>,
    ) -> Result<Option<Stop>, Trap> {
        let stack = &mut self.stack;
        match instruction {
            Instruction::Nop => {}
            Instruction::Push(bits) => stack.push(bits)?,
            Instruction::Halt => return Ok(Some(Stop::Halt)),
            Instruction::Logi => bus.print(format_args!("{}", stack.top()?.whole())),
            Instruction::Logu => bus.print(format_args!("{}", stack.top()?)),
            Instruction::Logf => {
                bus.charge(FLOAT_DIGITS_CYCLES);
                bus.write(general_format(stack.top()?.float()).as_bytes());
            }
            Instruction::Logp => match stack.top()? {
                0 => bus.write(b"0"),
                bits => bus.print(format_args!("{bits:#x}")),
            },
            Instruction::Logb => bus.write(&[stack.top()? as u8]),
            Instruction::Pop => _ = stack.pop()?,
            Instruction::Addi | Instruction::Addu => stack.combine(u64::wrapping_add)?,
            Instruction::Subi | Instruction::Subu => stack.combine(u64::wrapping_sub)?,
            Instruction::Addf => {
                stack.combine(|lower, top| float_result([top, lower], lower.float() + top.float()))?
            }
            Instruction::Subf => {
                stack.combine(|lower, top| float_result([lower, top], lower.float() - top.float()))?
            }
            Instruction::Goto(index) => self.jump(index, program)?,
            Instruction::Dup => stack.push(stack.top()?)?,
            Instruction::IfEq(index) => {
                let (lower, top) = stack.pop_two()?;
                if lower == top {
                    self.jump(index, program)?;
                }
            }
            Instruction::Swp => stack.swap(1)?,
            Instruction::Call(index) => {
                stack.push(self.next as u64)?;
                self.jump(index, program)?;
            }
            Instruction::Ret => {
                let index = stack.pop()?;
                self.jump(index, program)?;
            }
            Instruction::Getconst => {
                let (index, count) = (stack.pop()?.whole(), program.constants.len());
                let constant = usize::try_from(index).ok().and_then(|index| program.constants.get(index));
                stack.push(*constant.ok_or(Trap::NoConstant { index, count })?)?;
            }
            Instruction::Sig(signal) => return Ok(stack.raise(signal, bus)?),
        }
        Ok(None)
    }

    /// A jump to the very end halts, as running there does.
    #[inline]
    fn jump(&mut self, index: u64, program: &VackProgram) -> Result<(), Trap> {
        let length = program.instructions.len();
        if index > length as u64 {
            return Err(Trap::BeyondEnd { index, length });
        }
        self.next = index as usize;
        Ok(())
    }
}

/// The first NaN among the `operands`, made quiet, or else `result`. Small negative integers are NaNs, so programs
/// see which one comes out, and processors differ in that.
#[inline]
fn float_result(operands: [u64; 2], result: f64) -> u64 {
    match operands.into_iter().find(|bits| bits.float().is_nan()) {
        Some(nan) => nan | QUIET_BIT,
        None if result.is_nan() => NEW_NAN,
        None => result.to_bits(),
    }
}

impl Untyped for u64 {
    fn from_whole(whole: i64) -> Self {
        whole as Self
    }

    fn from_float(float: f64) -> Self {
        float.to_bits()
    }

    fn whole(self) -> i64 {
        self as i64
    }

    fn float(self) -> f64 {
        f64::from_bits(self)
    }
}
