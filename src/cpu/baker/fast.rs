//! The fast path: hot code is recorded as it runs and replayed as operations on unboxed registers.
//!
//! While the plain interpreter steps through a hot stretch, the [`recorder`] follows it with a [`shadow`] of the
//! machine, which says what registers stand for which slots, cells and stack values. Moving a value only changes the
//! shadow, so just the arithmetic is left to run. All that the recording assumed (a type, a jump's direction, a
//! divisor) is guarded. A guard that fails writes its shadow back and leaves the instruction to the interpreter, so
//! this module holds no rule about faults. One that fails often gets a recording of its own.
//!
//! Recordings assume nothing that they do not check, so they stay good when a state is restored.

mod cache;
mod execute;
mod link;
mod numbers;
mod op;
mod operands;
mod operations;
mod places;
mod recorder;
mod shadow;
mod signals;
#[cfg(test)]
mod tests;
mod thread;
mod translate;

use super::instruction::Instruction;
use super::machine::{BakerMachine, Trap};
use crate::device::{Bus, Stop};
use cache::Cache;
use execute::Departure;
use recorder::Recorder;

/// The program's stop, if it came to one.
type Progress = Result<Option<Stop>, Trap>;

/// When to record, and how much. No choice of these changes what a program does.
#[derive(Clone, Copy, Debug)]
struct Tuning {
    /// How often the interpreter jumps to an instruction before a recording starts there.
    hot_entry: u8,
    /// How often a guard fails before a recording starts there.
    hot_exit: u8,
    /// Roughly the most bytes that recordings take.
    capacity: usize,
    /// How many instructions are interpreted beside a full cache before it is emptied. That takes several times as
    /// long as filling it, so a program that never settles loses little.
    patience: u64,
}

impl Tuning {
    const USUAL: Self = Self { hot_entry: 32, hot_exit: 8, capacity: 8 << 20, patience: 1 << 25 };
}

/// Runs one program exactly as [`BakerMachine::step`] would.
pub(super) struct FastPath {
    tuning: Tuning,
    cache: Cache,
    interpreted_while_full: u64,
}

impl FastPath {
    pub fn new(program: &[Instruction]) -> Self {
        Self::tuned(program, Tuning::USUAL)
    }

    fn tuned(program: &[Instruction], tuning: Tuning) -> Self {
        Self { tuning, cache: Cache::new(program.len(), tuning.capacity), interpreted_while_full: 0 }
    }

    pub fn run(
        &mut self,
        machine: &mut BakerMachine,
        program: &[Instruction],
        bus: &mut Bus<'_>,
    ) -> Result<Stop, Trap> {
        if self.interpreted_while_full > self.tuning.patience {
            *self = Self::tuned(program, self.tuning);
        }
        loop {
            let before = bus.instructions;
            let stop = interpret_to_jump(machine, program, bus)?;
            if self.cache.is_full() {
                self.interpreted_while_full += bus.instructions - before;
            }
            if let Some(stop) = stop {
                return Ok(stop);
            }
            if let Some(stop) = self.enter(machine, program, bus)? {
                return Ok(stop);
            }
        }
    }

    /// Goes on from where a jump has landed, for as long as there is a recording or a reason to make one.
    fn enter(&mut self, machine: &mut BakerMachine, program: &[Instruction], bus: &mut Bus<'_>) -> Progress {
        while execute::can_start(machine, bus) {
            let Some(entry) = self.cache.entry(machine.next) else {
                if self.cache.warm_entry(machine.next, self.tuning.hot_entry) {
                    return Recorder::at_entry(&mut self.cache, machine, program).record(bus);
                }
                break;
            };
            match execute::run(&mut self.cache, entry, machine, bus)? {
                Departure::Returned => {}
                Departure::Guard(_) if !execute::can_start(machine, bus) => break,
                Departure::Guard(exit) if self.cache.warm_exit(exit, self.tuning.hot_exit) => {
                    return Recorder::at_exit(&mut self.cache, machine, program, exit).record(bus);
                }
                Departure::Guard(_) | Departure::Rested => break,
                Departure::Stopped(stop) => return Ok(Some(stop)),
            }
        }
        Ok(None)
    }
}

fn interpret_to_jump(machine: &mut BakerMachine, program: &[Instruction], bus: &mut Bus<'_>) -> Progress {
    loop {
        let following = machine.next.wrapping_add(1);
        let stop = machine.step(program, bus)?;
        if stop.is_some() || machine.next != following {
            return Ok(stop);
        }
    }
}
