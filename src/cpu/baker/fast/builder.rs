//! A recording in the making: its operations, its registers and its current snapshot.
//!
//! Loading a value into a register and spilling it again change the snapshot, but never the machine that it describes.

use super::cache::Cache;
use super::op::{Binary, Checked, Exit, Op, Slot, Unary};
use super::register::{Operand, Register, boxed, unbox};
use super::snapshot::{Held, Place, Snapshot, is_well_inside_frames};
use crate::cpu::baker::instruction::{Instruction, Type};
use crate::cpu::baker::machine::BakerMachine;
use crate::device::{Bus, Value};

/// Every guard keeps a copy of the snapshot, so it stays small.
const MAX_PLACES: usize = 32;
const MAX_STACKED: usize = 16;
/// Leaves more registers spare than one instruction and one link can need.
const LAST_TEMPORARY: Register = Register(Register::FIRST_CONSTANT.0 - 128);

/// Whether a recording goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    Onward,
    Ended,
}

pub(super) struct Builder<'a, 'b> {
    pub cache: &'a mut Cache,
    pub program: &'a [Instruction],
    /// The machine as it really is before the instruction being recorded. Guards check for what is observed in it.
    pub machine: &'a mut BakerMachine,
    pub bus: &'a mut Bus<'b>,
    pub snapshot: Snapshot,
    /// The first operation since the last entry or side exit. No temporary is written twice after it.
    pub first_op: usize,
    /// Other paths may join at this operation, so those before it must keep their effects.
    pub last_merge: usize,
    next_register: Register,
}

impl<'a, 'b> Builder<'a, 'b> {
    pub fn at_entry(
        cache: &'a mut Cache,
        program: &'a [Instruction],
        machine: &'a mut BakerMachine,
        bus: &'a mut Bus<'b>,
    ) -> Self {
        let snapshot = Snapshot::at_entry(machine.next);
        let mut builder = Self::new(cache, program, machine, bus, snapshot);
        builder.begin_entry();
        builder
    }

    /// Goes on from a guard that has just failed, with what it had in registers.
    pub fn at_exit(
        cache: &'a mut Cache,
        program: &'a [Instruction],
        machine: &'a mut BakerMachine,
        bus: &'a mut Bus<'b>,
        side_exit: u32,
    ) -> Self {
        let snapshot = cache.redirect(side_exit);
        Self::new(cache, program, machine, bus, snapshot)
    }

    fn new(
        cache: &'a mut Cache,
        program: &'a [Instruction],
        machine: &'a mut BakerMachine,
        bus: &'a mut Bus<'b>,
        snapshot: Snapshot,
    ) -> Self {
        let last_used = snapshot.registers().filter(|register| !register.is_constant()).max();
        let next_register = last_used.map_or(Register::FIRST_TEMPORARY, |last| Register(last.0 + 1));
        let first_op = cache.ops.len();
        Self { cache, program, machine, bus, snapshot, first_op, last_merge: first_op, next_register }
    }

    /// Makes what follows the entry for the next instruction.
    pub fn begin_entry(&mut self) {
        self.snapshot = Snapshot::at_entry(self.snapshot.next);
        self.first_op = self.cache.ops.len();
        self.last_merge = self.first_op;
        self.next_register = Register::FIRST_TEMPORARY;
        self.cache.entries[self.snapshot.next as usize] = self.first_op as u32;
    }

    pub fn emit(&mut self, op: Op) {
        self.cache.add_op(op);
    }

    /// The operation just emitted, if no other path can come in after it.
    pub fn last_op(&mut self) -> Option<&mut Op> {
        self.cache.ops[self.last_merge..].last_mut()
    }

    /// Adds a side exit for the next operation, which leaves the machine as the snapshot has it now.
    pub fn side_exit(&mut self) -> u32 {
        self.cache.add_side_exit(self.snapshot.clone(), self.cache.ops.len())
    }

    /// A new side exit, for the guard that is emitted next.
    pub fn guard_exit(&mut self) -> Exit {
        Exit::to_side_exit(self.side_exit())
    }

    /// Hands over to the interpreter, however often it comes to that.
    pub fn interpret(&mut self) {
        let side_exit = self.side_exit();
        self.emit(Op::Interpret { side_exit });
    }

    pub fn pay_and_go_to(&mut self, target: u32) {
        let cost = std::mem::take(&mut self.snapshot.unpaid);
        self.emit(Op::Jump { target, cost });
        self.interpret();
    }

    /// Pays, and goes on with what is emitted next.
    pub fn pay(&mut self) {
        // The jump skips itself and the exit for short fuel.
        self.pay_and_go_to(self.cache.ops.len() as u32 + 2);
    }

    pub fn is_out_of_registers(&self) -> bool {
        self.next_register > LAST_TEMPORARY
    }

    /// Emits the operation that `make` gives for a new register, and returns its result.
    pub fn compute(&mut self, kind: Type, make: impl FnOnce(Register) -> Op) -> Operand {
        let register = self.next_register;
        self.next_register.0 += 1;
        self.emit(make(register));
        Operand { kind, register }
    }

    pub fn unary(&mut self, function: Unary, kind: Type, a: Register) -> Operand {
        self.compute(kind, |to| Op::Unary { function, to, a })
    }

    pub fn binary(&mut self, function: Binary, kind: Type, a: Register, b: Register) -> Operand {
        self.compute(kind, |to| Op::Binary { function, to, a, b })
    }

    pub fn checked(
        &mut self,
        function: Checked,
        kind: Type,
        a: Register,
        b: Register,
        exit: Exit,
    ) -> Operand {
        self.compute(kind, |to| Op::Checked { function, to, a, b, exit })
    }

    pub fn copy(&mut self, value: Operand) -> Operand {
        self.unary(Unary::Move, value.kind, value.register)
    }

    pub fn constant(&mut self, value: Value) -> Operand {
        Operand { kind: Type::of(value), register: self.cache.constant(unbox(&value)) }
    }

    /// The operand's value, if it is a constant.
    pub fn value_of(&self, operand: Operand) -> Option<Value> {
        let bits = self.cache.registers[operand.register.index()];
        operand.is_constant().then(|| boxed(operand.kind, bits))
    }

    /// The index that a frame slot has now, if a guard on it would pass.
    pub fn observed_index(&self, offset: i32) -> Option<usize> {
        let index = self.machine.base.wrapping_add_signed(offset.into());
        is_well_inside_frames(index).then_some(index as usize)
    }

    /// The type that `place` holds now.
    pub fn observed_type(&self, place: Place) -> Option<Type> {
        let value = match place {
            Place::Slot(index) => self.machine.slots[index as usize],
            Place::Frame(offset) => *self.machine.slots.get(self.observed_index(offset)?)?,
            Place::Cell(cell) => Some(*self.bus.devices.memory.cell(cell as usize)),
        };
        value.map(Type::of)
    }

    /// The value that has `depth` others above it now.
    pub fn observed_stacked(&self, depth: usize) -> Option<Value> {
        self.machine.stack.iter().rev().nth(depth).copied()
    }

    pub fn frame_slot(&self, offset: i32) -> Slot {
        Slot { base: Register::BASE, offset: offset + self.snapshot.base_offset }
    }

    /// Brings a place into a register. Returns `None` if it is empty, or a frame slot that a guard would refuse.
    pub fn load(&mut self, place: Place) -> Option<Operand> {
        if let Some(held) = self.snapshot.held(place) {
            // That makes it the most recently used.
            self.snapshot.hold(held);
            return held.value;
        }
        let kind = self.observed_type(place)?;
        let exit = self.guard_exit();
        let value = match place {
            Place::Cell(cell) => self.compute(kind, |to| Op::LoadCell { kind, to, cell, exit }),
            Place::Slot(index) => {
                self.compute(kind, |to| Op::LoadSlot { kind, to, slot: fixed(index), exit })
            }
            Place::Frame(offset) => {
                let slot = self.frame_slot(offset);
                if self.snapshot.allows_frame(offset) {
                    self.compute(kind, |to| Op::LoadSlot { kind, to, slot, exit })
                } else {
                    self.snapshot.note_checked(offset);
                    self.compute(kind, |to| Op::LoadFrame { kind, to, slot, exit })
                }
            }
        };
        self.snapshot.remember(place, value);
        Some(value)
    }

    /// Brings the value with `depth` others above it into a register, and those too.
    pub fn load_stacked(&mut self, depth: usize) -> Option<Operand> {
        while self.snapshot.stack.len() <= depth {
            let kind = Type::of(self.observed_stacked(self.snapshot.stack.len())?);
            let exit = self.guard_exit();
            let value = self.compute(kind, |to| Op::Pop { kind, to, exit });
            self.snapshot.stack.insert(0, value);
        }
        self.snapshot.stacked(depth)
    }

    /// Brings the real places that are `chosen` up to date.
    pub fn write_back(&mut self, chosen: impl Fn(Place) -> bool) {
        for index in 0..self.snapshot.places.len() {
            let Held { place, value, dirty } = self.snapshot.places[index];
            if dirty && chosen(place) {
                self.emit(self.store_op(place, value));
                self.snapshot.places[index].dirty = false;
            }
        }
    }

    fn store_op(&self, place: Place, value: Option<Operand>) -> Op {
        let slot = match place {
            Place::Slot(index) => fixed(index),
            Place::Frame(offset) => self.frame_slot(offset),
            Place::Cell(cell) => {
                let Operand { kind, register } = value.expect("cells are never empty");
                return Op::StoreCell { kind, cell, value: register };
            }
        };
        match value {
            Some(Operand { kind, register }) => Op::StoreSlot { kind, slot, value: register },
            None => Op::EmptySlot { slot },
        }
    }

    /// Writes back the places that are `chosen`, and forgets them.
    pub fn spill(&mut self, chosen: impl Fn(Place) -> bool) {
        self.write_back(&chosen);
        self.snapshot.places.retain(|held| !chosen(held.place));
    }

    /// Puts all but the top `kept` values on the real stack.
    pub fn spill_stack(&mut self, kept: usize) {
        while self.snapshot.stack.len() > kept {
            let Operand { kind, register } = self.snapshot.stack.remove(0);
            self.emit(Op::Push { kind, value: register });
        }
    }

    /// Leaves nothing in registers.
    pub fn spill_all(&mut self) {
        self.spill(|_| true);
        self.spill_stack(0);
        self.rebase(0);
        self.snapshot.checked = None;
        for returns_to in std::mem::take(&mut self.snapshot.calls) {
            self.emit(Op::PushCall { returns_to });
        }
    }

    /// Spills the oldest values until the snapshot is within its limits.
    pub fn spill_excess(&mut self) {
        self.spill_stack(MAX_STACKED);
        while self.snapshot.places.len() > MAX_PLACES {
            let oldest = self.snapshot.places[0].place;
            self.spill(|place| place == oldest);
        }
    }

    /// Moves [`Register::BASE`] so that `$bp` is `base_offset` above it.
    pub fn rebase(&mut self, base_offset: i32) {
        if self.snapshot.base_offset != base_offset {
            let by = self.cache.constant(i64::from(self.snapshot.base_offset - base_offset) as u64);
            self.emit(Op::Binary { function: Binary::Add, to: Register::BASE, a: Register::BASE, b: by });
            self.snapshot.base_offset = base_offset;
        }
    }
}

/// A slot that does not move with `$bp`.
fn fixed(index: i32) -> Slot {
    Slot { base: Register::ZERO, offset: index }
}
