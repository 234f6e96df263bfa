//! The fast path: hot code is recorded as it runs and replayed as operations on unboxed registers.
//!
//! While the plain interpreter steps through a hot stretch, the [`recorder`] follows it with a [`snapshot`] of the
//! machine, which says what registers stand for which slots, cells and stack values. Moving a value only changes the
//! snapshot, so just the arithmetic is left to run. All that the recording assumed (a type, a jump's direction, a
//! divisor) is guarded. A guard that fails takes a side exit, which restores its snapshot and leaves the instruction to
//! the interpreter, so this module holds no rule about faults. A hot side exit gets a recording of its own.
//!
//! Recordings assume nothing that they do not check, so they stay good when a state is restored.
//!
//! To read it, start with [`op`] and the worked trace in `docs/speed.md`. The [`recorder`] writes operations through
//! [`translate`] and [`link`]; [`threaded`] gives each its handler, and [`execute`] runs them.

mod builder;
mod cache;
mod execute;
mod handlers;
mod link;
mod moves;
mod numbers;
mod op;
mod packed;
mod printer;
mod recorder;
mod register;
mod run;
mod signals;
mod snapshot;
#[cfg(test)]
mod tests;
mod threaded;
mod translate;

use std::fmt;

use super::instruction::Instruction;
use super::machine::{BakerMachine, Trap};
use crate::device::{Bus, Stop};
use builder::Builder;
use cache::Cache;
use execute::Departure;
use run::Progress;

/// When to record, and how much. No choice of these changes what a program does.
#[derive(Clone, Copy, Debug)]
struct Tuning {
    /// How often the interpreter jumps to an instruction before a recording starts there.
    hot_entry: u8,
    /// How often a guard fails before a recording starts there.
    hot_exit: u8,
    /// Roughly the most bytes that recordings take.
    capacity: usize,
    /// How many instructions are interpreted beside a full cache before it is flushed. That takes several times as
    /// long as filling it, so a program that never settles loses little.
    flush_after: u64,
}

impl Tuning {
    const USUAL: Self = Self { hot_entry: 32, hot_exit: 8, capacity: 8 << 20, flush_after: 1 << 25 };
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
        if self.interpreted_while_full > self.tuning.flush_after {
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
                    return recorder::record(Builder::at_entry(&mut self.cache, program, machine, bus));
                }
                break;
            };
            match execute::run(&mut self.cache, entry, machine, bus)? {
                Departure::Returned => {}
                Departure::Guard(_) if !execute::can_start(machine, bus) => break,
                Departure::Guard(exit) if self.cache.warm_exit(exit, self.tuning.hot_exit) => {
                    return recorder::record(Builder::at_exit(&mut self.cache, program, machine, bus, exit));
                }
                Departure::Guard(_) | Departure::Interpret => break,
                Departure::Stopped(stop) => return Ok(Some(stop)),
            }
        }
        Ok(None)
    }
}

/// Lists the recordings, as `docs/speed.md` explains them.
impl fmt::Debug for FastPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        printer::print(&self.cache, formatter)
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
