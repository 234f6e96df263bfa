//! Brings slots, cells and stack values into registers, and puts them back. None of it changes what the shadow means.

use super::op::{BASE, Op, Operand, ZERO};
use super::operations::Code;
use super::recorder::Recorder;
use super::shadow::{Held, Place, is_well_inside_frames};
use crate::cpu::baker::instruction::Type;
use crate::device::memory::Memory;

/// Every guard keeps a copy of the shadow, so it stays small.
const MOST_PLACES: usize = 32;
const MOST_STACKED: usize = 16;

impl Recorder<'_> {
    /// The index of a frame slot in the example, if a guard on it would pass.
    pub fn frame_index(&self, offset: i32) -> Option<usize> {
        let index = self.machine.base.wrapping_add_signed(offset.into());
        is_well_inside_frames(index).then_some(index as usize)
    }

    /// The type that `place` holds in the example.
    pub fn seen(&self, place: Place, memory: &Memory) -> Option<Type> {
        let value = match place {
            Place::Slot(index) => self.machine.slots[index as usize],
            Place::Frame(offset) => *self.machine.slots.get(self.frame_index(offset)?)?,
            Place::Cell(cell) => Some(*memory.cell(cell as usize)),
        };
        value.map(Type::of)
    }

    pub fn seen_stacked(&self, depth: usize) -> Option<Type> {
        self.machine.stack.iter().rev().nth(depth).copied().map(Type::of)
    }

    /// `op`, aimed at `place`.
    pub fn aimed(&self, op: Op, place: Place) -> Op {
        match place {
            Place::Slot(number) | Place::Cell(number) => Op { b: ZERO, number, ..op },
            Place::Frame(offset) => Op { b: BASE, number: offset + self.shadow.shift, ..op },
        }
    }

    pub fn load(&mut self, place: Place, memory: &Memory) -> Option<Operand> {
        if let Some(held) = self.shadow.held(place) {
            self.shadow.hold(place, held.value, held.dirty);
            return held.value;
        }
        let kind = self.seen(place, memory)?;
        let code = match place {
            Place::Cell(_) => Code::LoadCell,
            Place::Frame(offset) if !self.shadow.allows_frame(offset) => Code::LoadFrame,
            Place::Frame(_) | Place::Slot(_) => Code::LoadSlot,
        };
        let value = self.compute_guarded(self.aimed(Op::new(code), place), kind);
        if let (Code::LoadFrame, Place::Frame(offset)) = (code, place) {
            self.shadow.note_checked(offset);
        }
        self.shadow.hold(place, Some(value), false);
        Some(value)
    }

    /// The value with `depth` others above it.
    pub fn load_stacked(&mut self, depth: usize) -> Option<Operand> {
        while self.shadow.stack.len() <= depth {
            let kind = self.seen_stacked(self.shadow.stack.len())?;
            let value = self.compute_guarded(Op::new(Code::Pop), kind);
            self.shadow.stack.insert(0, value);
        }
        self.shadow.stacked(depth)
    }

    /// Brings the real places that are `chosen` up to date.
    pub fn store(&mut self, chosen: impl Fn(Place) -> bool) {
        for index in 0..self.shadow.places.len() {
            let Held { place, value, dirty } = self.shadow.places[index];
            if dirty && chosen(place) {
                let code = if matches!(place, Place::Cell(_)) { Code::StoreCell } else { Code::StoreSlot };
                let op = value.map_or(Op::new(Code::EmptySlot), |value| Op::storing(code, value));
                self.emit(self.aimed(op, place));
                self.shadow.places[index].dirty = false;
            }
        }
    }

    /// Stores the places that are `chosen`, and forgets them.
    pub fn release(&mut self, chosen: impl Fn(Place) -> bool) {
        self.store(&chosen);
        self.shadow.places.retain(|held| !chosen(held.place));
    }

    /// Puts all but the top `kept` values on the real stack.
    pub fn release_stack(&mut self, kept: usize) {
        while self.shadow.stack.len() > kept {
            let bottom = self.shadow.stack.remove(0);
            self.emit(Op::storing(Code::Push, bottom));
        }
    }

    /// Moves the [`BASE`] register so that the shadow's shift is `shift`.
    pub fn rebase(&mut self, shift: i32) {
        if self.shadow.shift != shift {
            let by = self.cache.constant(i64::from(self.shadow.shift - shift) as u64);
            self.emit(Op { to: BASE, a: BASE, b: by, ..Op::new(Code::Add) });
            self.shadow.shift = shift;
        }
    }

    /// Leaves nothing in the shadow.
    pub fn release_all(&mut self) {
        self.release(|_| true);
        self.release_stack(0);
        self.rebase(0);
        self.shadow.checked = None;
        for back in std::mem::take(&mut self.shadow.calls) {
            self.emit(Op { number: back as i32, ..Op::new(Code::Call) });
        }
    }

    pub fn trim(&mut self) {
        self.release_stack(MOST_STACKED);
        while self.shadow.places.len() > MOST_PLACES {
            let oldest = self.shadow.places[0].place;
            self.release(|place| place == oldest);
        }
    }
}
