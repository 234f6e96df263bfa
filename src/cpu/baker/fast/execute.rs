//! Runs recorded operations, and accounts for the instructions that they stand for.

use super::Progress;
use super::cache::Cache;
use super::op::{BASE, Exit, RECORDS, STAY, UNRECORDED, record_bit};
use super::thread::{Step, follow};
use crate::cpu::baker::machine::{BakerMachine, CALL_LIMIT, STACK_LIMIT, Trap};
use crate::device::signal::Signal;
use crate::device::{Bus, Stop, Value};

/// The most instructions that a recording does between two looks at its fuel, and so the least fuel it runs on.
pub(super) const STRETCH: i32 = 256;

/// Why recorded code handed the machine back.
pub(super) enum Departure {
    /// The guard with this snapshot failed.
    Guard(u32),
    /// A `ret` found no entry, or too little fuel.
    Returned,
    /// Fuel is short, or the next instruction is one that only the interpreter does.
    Rested,
    Stopped(Stop),
}

/// What an operation asks of [`run`].
#[derive(Clone, Copy)]
pub(super) enum Request {
    /// The three are for memory, after which the operation runs again.
    Slot(usize),
    Cell(usize),
    StackRoom,
    /// To hand over this snapshot.
    Rest(u32),
    /// To hand over at this instruction, with an empty shadow.
    Return(u32),
}

/// All that operations reach besides their registers.
pub(super) struct Run<'a, 'b> {
    pub machine: &'a mut BakerMachine,
    pub bus: &'a mut Bus<'b>,
    pub steps: &'a [Step],
    pub entries: &'a [u32],
    /// How many more instructions can run unchecked.
    pub fuel: i32,
    /// The comparison record, as its [`record_bit`].
    pub record: i32,
    pub request: Option<Request>,
    /// The fuel when the bus was last paid.
    granted: i32,
    /// What the last signal came to.
    raised: Progress,
}

impl Run<'_, '_> {
    /// Ends the chain of handlers, for what none of them should carry the weight of.
    #[inline(always)]
    pub fn ask(&mut self, request: Request) -> Exit {
        std::hint::cold_path();
        self.request = Some(request);
        STAY
    }

    #[inline(always)]
    pub fn set_slot(&mut self, index: usize, content: Option<Value>) -> Result<(), Exit> {
        let slot = self.machine.slots.get_mut(index);
        slot.map(|slot| *slot = content).ok_or_else(|| self.ask(Request::Slot(index)))
    }

    #[inline(always)]
    pub fn set_cell(&mut self, index: usize, value: Value) -> Result<(), Exit> {
        let cell = self.bus.devices.memory.written_mut().get_mut(index);
        cell.map(|cell| *cell = value).ok_or_else(|| self.ask(Request::Cell(index)))
    }

    /// Says whether recorded code can go on.
    #[inline(never)]
    pub fn raise(&mut self, signal: u64) -> bool {
        self.pay();
        let signal = Signal::numbered(signal).expect("it is the number of a signal");
        let raised = self.machine.raise(signal, self.bus);
        self.fuel = self.bus.cycles_left.min(self.fuel as u64) as i32;
        self.granted = self.fuel;
        if matches!(raised, Ok(None)) {
            return self.fuel >= STRETCH;
        }
        self.raised = raised;
        false
    }

    fn pay(&mut self) {
        let instructions = (self.granted - self.fuel) as u64;
        self.bus.cycles_left -= instructions;
        self.bus.instructions += instructions;
    }
}

/// How many instructions can run unchecked. Each adds at most one to either stack, so this keeps both in their limits.
fn fuel(machine: &BakerMachine, bus: &Bus<'_>) -> i32 {
    let room = (STACK_LIMIT - machine.stack.len()).min(CALL_LIMIT - machine.calls.len());
    bus.cycles_left.min(room as u64) as i32
}

pub(super) fn can_start(machine: &BakerMachine, bus: &Bus<'_>) -> bool {
    fuel(machine, bus) >= STRETCH
}

/// Starts at operation `entry`, with an empty shadow. Only if [`can_start`].
#[inline(never)]
pub(super) fn run(
    cache: &mut Cache,
    entry: u32,
    machine: &mut BakerMachine,
    bus: &mut Bus<'_>,
) -> Result<Departure, Trap> {
    let (fuel, record) = (fuel(machine, bus), record_bit(machine.comparison));
    let (steps, entries, registers) = (cache.thread.steps(), &cache.entries, &mut *cache.registers);
    registers[usize::from(BASE)] = machine.base;
    let mut run =
        Run { machine, bus, steps, entries, fuel, record, request: None, granted: fuel, raised: Ok(None) };

    let mut at = entry;
    let (snapshot, departure) = loop {
        at = follow(&mut run, at, registers);
        match run.request.take() {
            None if at < UNRECORDED => {}
            None => break (Some(at - UNRECORDED), Departure::Guard(at - UNRECORDED)),
            Some(Request::Slot(index)) => _ = run.machine.slot_mut(index),
            Some(Request::Cell(index)) => _ = run.bus.devices.memory.cell_mut(index),
            Some(Request::StackRoom) => {
                run.machine.stack.reserve(1);
                run.machine.calls.reserve(1);
            }
            Some(Request::Rest(snapshot)) => break (Some(snapshot), Departure::Rested),
            Some(Request::Return(back)) => {
                (run.machine.next, run.machine.base) = (back, registers[usize::from(BASE)]);
                break (None, Departure::Returned);
            }
        }
    };

    run.machine.comparison = RECORDS[run.record.trailing_zeros() as usize];
    if let Some(snapshot) = snapshot {
        let shadow = &cache.snapshots[snapshot as usize].shadow;
        shadow.write_back(registers, run.machine, &mut run.bus.devices.memory);
        run.fuel -= shadow.unpaid;
    }
    run.pay();
    Ok(run.raised?.map_or(departure, Departure::Stopped))
}
