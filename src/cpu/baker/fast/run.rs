//! What running operations reach besides their registers, and how they pay for the instructions that they stand for.

use super::op::{Exit, RecordSet};
use super::packed::Packed;
use super::register::Registers;
use crate::cpu::baker::machine::{BakerMachine, MAX_CALL_DEPTH, MAX_STACK_DEPTH, Trap};
use crate::device::signal::Signal;
use crate::device::{Bus, Stop, Value};

/// The most instructions that a recording does between two looks at its fuel, and so the least fuel it runs on.
pub(super) const MAX_UNPAID: i32 = 256;

/// The program's stop, if it came to one.
pub(super) type Progress = Result<Option<Stop>, Trap>;

/// Runs the first of some steps and those that follow. Returns where to go on.
pub(super) type Handler = fn(&mut Run<'_, '_>, &[Step], &mut Registers) -> Exit;

/// An operation, ready to run.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub handler: Handler,
    pub fields: Packed,
    pub exit: Exit,
}

/// Why an operation does not go on to the one after it.
#[derive(Clone, Copy)]
pub(super) enum Branch {
    /// Its guard has failed, so it goes to its exit.
    Failed,
    /// It goes to this operation.
    To(u32),
    /// It has made a [`Request`].
    Asked,
}

/// Slow work that a handler leaves to the loop that called it. After memory has grown, the operation runs again.
#[derive(Clone, Copy)]
pub(super) enum Request {
    GrowSlots(usize),
    GrowCells(usize),
    GrowStacks,
    /// To take this side exit.
    Interpret(u32),
    /// To hand over at this instruction, with nothing left in registers.
    Return(u32),
}

/// One stay in recorded code.
pub(super) struct Run<'a, 'b> {
    pub machine: &'a mut BakerMachine,
    pub bus: &'a mut Bus<'b>,
    pub steps: &'a [Step],
    /// By instruction, the operation that is its entry, or 0.
    pub entries: &'a [u32],
    /// How many more instructions can run unchecked.
    pub fuel: i32,
    /// The comparison record, as a set of one.
    pub record: RecordSet,
    pub request: Option<Request>,
    /// The fuel when the bus was last paid.
    granted: i32,
    /// What the last signal came to.
    raised: Progress,
}

impl<'a, 'b> Run<'a, 'b> {
    pub fn new(
        machine: &'a mut BakerMachine,
        bus: &'a mut Bus<'b>,
        steps: &'a [Step],
        entries: &'a [u32],
    ) -> Self {
        let (fuel, record) = (fuel(machine, bus), RecordSet::of(machine.comparison));
        Self { machine, bus, steps, entries, fuel, record, request: None, granted: fuel, raised: Ok(None) }
    }

    /// Ends the chain of handlers with a request, so that no handler holds the code for it.
    #[inline(always)]
    pub fn ask(&mut self, request: Request) -> Branch {
        std::hint::cold_path();
        self.request = Some(request);
        Branch::Asked
    }

    #[inline(always)]
    pub fn set_slot(&mut self, index: usize, content: Option<Value>) -> Result<(), Branch> {
        let Some(slot) = self.machine.slots.get_mut(index) else {
            return Err(self.ask(Request::GrowSlots(index)));
        };
        *slot = content;
        Ok(())
    }

    #[inline(always)]
    pub fn set_cell(&mut self, index: usize, value: Value) -> Result<(), Branch> {
        let Some(cell) = self.bus.devices.memory.written_mut().get_mut(index) else {
            return Err(self.ask(Request::GrowCells(index)));
        };
        *cell = value;
        Ok(())
    }

    /// Raises a signal, and returns whether recorded code can go on.
    #[inline(never)]
    pub fn raise(&mut self, signal: Signal) -> bool {
        self.pay();
        let raised = self.machine.raise(signal, self.bus);
        self.fuel = self.bus.cycles_left.min(self.fuel as u64) as i32;
        self.granted = self.fuel;
        if matches!(raised, Ok(None)) {
            // The collector needs the whole machine, with nothing in registers.
            return self.fuel >= MAX_UNPAID && !self.bus.devices.heap.is_due(false);
        }
        self.raised = raised;
        false
    }

    /// Brings the comparison record and the bus up to date, and returns what the last signal came to.
    pub fn finish(mut self) -> Progress {
        self.machine.comparison = self.record.only();
        self.pay();
        self.raised
    }

    fn pay(&mut self) {
        let instructions = (self.granted - self.fuel) as u64;
        self.bus.cycles_left -= instructions;
        self.bus.instructions += instructions;
    }
}

/// How many instructions can run unchecked. Each adds at most one to either stack, so this keeps both in their limits.
pub(super) fn fuel(machine: &BakerMachine, bus: &Bus<'_>) -> i32 {
    let room = (MAX_STACK_DEPTH - machine.stack.len()).min(MAX_CALL_DEPTH - machine.calls.len());
    bus.cycles_left.min(room as u64) as i32
}
