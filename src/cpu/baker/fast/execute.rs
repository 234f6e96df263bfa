//! Enters recorded code, sees to its requests, and hands the machine back.

use super::cache::Cache;
use super::op::Exit;
use super::register::Register;
use super::run::{MAX_UNPAID, Request, Run, fuel};
use super::threaded::run_chain;
use crate::cpu::baker::machine::{BakerMachine, Trap};
use crate::device::{Bus, Stop};

/// Why recorded code handed the machine back.
pub(super) enum Departure {
    /// The guard with this side exit failed.
    Guard(u32),
    /// A `ret` found no entry, or too little fuel.
    Returned,
    /// Fuel is short, or the next instruction is one that only the interpreter does.
    Interpret,
    Stopped(Stop),
}

pub(super) fn can_start(machine: &BakerMachine, bus: &Bus<'_>) -> bool {
    fuel(machine, bus) >= MAX_UNPAID
}

/// Runs from the operation `entry`. The caller has checked [`can_start`].
#[inline(never)]
pub(super) fn run(
    cache: &mut Cache,
    entry: u32,
    machine: &mut BakerMachine,
    bus: &mut Bus<'_>,
) -> Result<Departure, Trap> {
    let registers = &mut *cache.registers;
    registers[Register::BASE.index()] = machine.base;
    let mut run = Run::new(machine, bus, cache.threaded.steps(), &cache.entries);

    let mut at = Exit::to_op(entry);
    let (side_exit, departure) = loop {
        at = run_chain(&mut run, at, registers);
        match run.request.take() {
            None => {
                // Any other chain has only come to its limit.
                if let Some(side_exit) = at.side_exit() {
                    break (Some(side_exit), Departure::Guard(side_exit));
                }
            }
            Some(Request::GrowSlots(index)) => _ = run.machine.slot_mut(index),
            Some(Request::GrowCells(index)) => _ = run.bus.devices.memory.cell_mut(index),
            Some(Request::GrowStacks) => {
                run.machine.stack.reserve(1);
                run.machine.calls.reserve(1);
            }
            Some(Request::Interpret(side_exit)) => break (Some(side_exit), Departure::Interpret),
            Some(Request::Return(instruction)) => {
                run.machine.next = instruction;
                run.machine.base = registers[Register::BASE.index()];
                break (None, Departure::Returned);
            }
        }
    };

    if let Some(side_exit) = side_exit {
        let snapshot = &cache.side_exits[side_exit as usize].snapshot;
        snapshot.restore(registers, run.machine, &mut run.bus.devices.memory);
        run.fuel -= snapshot.unpaid;
    }
    let stop = run.finish()?;
    machine.collect_if_due(stop, bus)?;
    Ok(stop.map_or(departure, Departure::Stopped))
}
