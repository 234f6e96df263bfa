//! How a running operation reads its registers, checks its guards and writes its result.
//!
//! All of it is inlined, since one call would make a handler save and restore the processor's registers.

use super::execute::Run;
use super::op::{Exit, Op, Registers, boxed, unbox};
use super::shadow::is_well_inside_frames;
use crate::cpu::baker::instruction::Type;
use crate::device::Value;
use crate::device::picture::Color;

/// A way to read a register's bits.
pub(super) trait Word: PartialOrd + Copy {
    fn from_bits(bits: u64) -> Self;
    fn to_bits(self) -> u64;
}

macro_rules! word {
    ($($type:ty),*) => {$(
        impl Word for $type {
            #[inline(always)]
            fn from_bits(bits: u64) -> Self {
                Self::from_ne_bytes(bits.to_ne_bytes())
            }

            #[inline(always)]
            fn to_bits(self) -> u64 {
                u64::from_ne_bytes(self.to_ne_bytes())
            }
        }
    )*};
}

word!(u64, i64, f64);

pub(super) struct Operands<'a> {
    pub op: &'a Op,
    pub registers: &'a mut Registers,
}

impl Operands<'_> {
    #[inline(always)]
    pub fn a<W: Word>(&self) -> W {
        W::from_bits(self.registers[usize::from(self.op.a)])
    }

    #[inline(always)]
    pub fn b<W: Word>(&self) -> W {
        W::from_bits(self.registers[usize::from(self.op.b)])
    }

    #[inline(always)]
    pub fn c<W: Word>(&self) -> W {
        W::from_bits(self.registers[usize::from(self.op.c)])
    }

    #[inline(always)]
    pub fn set(&mut self, result: impl Word) -> Result<(), Exit> {
        self.registers[usize::from(self.op.to)] = result.to_bits();
        Ok(())
    }

    #[inline(always)]
    pub fn exit(&self) -> Exit {
        self.op.exit
    }

    #[inline(always)]
    fn guard<T>(&self, holds: bool, value: T) -> Result<T, Exit> {
        if holds { Ok(value) } else { Err(self.exit()) }
    }

    #[inline(always)]
    pub fn divisor(&self) -> Result<u64, Exit> {
        self.guard(self.b::<u64>() != 0, self.b())
    }

    /// What makes a shift of a negative `a` round towards zero, as dividing by `b` does.
    #[inline(always)]
    pub fn bias(&self) -> i64 {
        (self.a::<i64>() >> 63) & (self.b::<i64>() - 1)
    }

    #[inline(always)]
    pub fn places(&self) -> Result<u32, Exit> {
        u32::try_from(self.b::<u64>()).map_err(|_| self.exit())
    }

    #[inline(always)]
    pub fn compare<W: Word>(&self, run: &mut Run<'_, '_>) -> Result<(), Exit> {
        let (a, b): (W, W) = (self.a(), self.b());
        run.record = 1 + i32::from(a >= b) + 2 * i32::from(a > b);
        self.test(run.record)
    }

    #[inline(always)]
    pub fn test(&self, record: i32) -> Result<(), Exit> {
        self.guard(record & self.op.number == 0, ())
    }

    #[inline(always)]
    pub fn index(&self) -> usize {
        self.b::<u64>().wrapping_add_signed(self.op.number.into()) as usize
    }

    #[inline(always)]
    pub fn frame_index(&self) -> Result<usize, Exit> {
        let index = self.b::<u64>().wrapping_add_signed(self.op.number.into());
        self.guard(is_well_inside_frames(index), index as usize)
    }

    #[inline(always)]
    pub fn item_index(&self) -> Result<usize, Exit> {
        self.guard(self.b::<u64>() < self.c(), self.index())
    }

    #[inline(always)]
    pub fn cursor(&self) -> usize {
        usize::try_from(self.b::<u64>()).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    pub fn color(&self) -> Color {
        Color::from_hex(self.a::<u64>() as u32)
    }

    #[inline(always)]
    pub fn value<const KIND: usize>(&self) -> Value {
        boxed(Type::ALL[KIND], self.a())
    }

    /// Guards that a value of the right type was `found`.
    #[inline(always)]
    pub fn load<const KIND: usize>(&mut self, found: Option<&Value>) -> Result<(), Exit> {
        match found {
            Some(value) if Type::of(*value) == Type::ALL[KIND] => self.set(unbox(value)),
            _ => Err(self.exit()),
        }
    }
}
