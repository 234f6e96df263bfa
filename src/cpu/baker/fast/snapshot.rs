//! How the machine, at one point of a recording, differs from what its fields hold.

use super::register::{Operand, Register, Registers, boxed};
use crate::cpu::baker::machine::{BakerMachine, FIRST_FRAME_SLOT, MAX_SLOTS};
use crate::device::memory::Memory;

/// A guard on one frame slot vouches for this many above it, which covers the frames of the routines called next.
const HEADROOM: i32 = 256;

/// Whether a guard on the frame slot with this index passes.
#[inline(always)]
pub(super) fn is_well_inside_frames(index: u64) -> bool {
    (FIRST_FRAME_SLOT..MAX_SLOTS as u64 - HEADROOM as u64).contains(&index)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Slot(i32),
    /// The slot whose index is `$bp` plus this.
    Frame(i32),
    Cell(u32),
}

/// What a place holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Held {
    pub place: Place,
    /// An emptied slot holds `None`.
    pub value: Option<Operand>,
    /// Whether the real place has yet to be written.
    pub dirty: bool,
}

/// All that is needed to rebuild the machine from its fields and the registers.
#[derive(Clone, Debug, Default)]
pub(super) struct Snapshot {
    /// The index of the next instruction.
    pub next: u32,
    /// Whether the recording has already looked for earlier code to join at `next`.
    pub tried_linking: bool,
    /// Instructions done and not yet paid for.
    pub unpaid: i32,
    /// The places whose values are known, least recently used first.
    pub places: Vec<Held>,
    /// Values that belong on top of the real stack.
    pub stack: Vec<Operand>,
    /// Inlined calls, which belong on top of the real call stack.
    pub calls: Vec<u32>,
    /// How far `$bp` is above [`Register::BASE`].
    pub base_offset: i32,
    /// The lowest and highest [`Place::Frame`] that guards have passed.
    pub checked: Option<(i32, i32)>,
    pub region: Region,
}

/// The code that follows one entry, or one version of a loop's head. Paths join only within a region, or else a
/// loop's later rounds would join its first, which keeps less in registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Region {
    pub head: u32,
    pub version: usize,
}

impl Snapshot {
    /// The snapshot of a machine that has nothing in registers.
    pub fn at_entry(next: u32) -> Self {
        Self { next, tried_linking: true, region: Region { head: next, version: 0 }, ..Self::default() }
    }

    pub fn held(&self, place: Place) -> Option<Held> {
        self.places.iter().find(|held| held.place == place).copied()
    }

    pub fn hold(&mut self, held: Held) {
        self.places.retain(|other| other.place != held.place);
        self.places.push(held);
    }

    /// Gives a place a value that the real place has yet to get.
    pub fn assign(&mut self, place: Place, value: Option<Operand>) {
        self.hold(Held { place, value, dirty: true });
    }

    /// Notes a value that the real place has too.
    pub fn remember(&mut self, place: Place, value: Operand) {
        self.hold(Held { place, value: Some(value), dirty: false });
    }

    /// The value with `depth` others above it.
    pub fn stacked(&self, depth: usize) -> Option<Operand> {
        self.stack.iter().rev().nth(depth).copied()
    }

    pub fn registers(&self) -> impl Iterator<Item = Register> {
        let held = self.places.iter().filter_map(|held| held.value.as_ref());
        held.chain(&self.stack).map(|operand| operand.register)
    }

    pub fn uses(&self, register: Register) -> bool {
        self.registers().any(|used| used == register)
    }

    pub fn rename(&mut self, old: Register, new: Register) {
        let held = self.places.iter_mut().filter_map(|held| held.value.as_mut());
        for operand in held.chain(&mut self.stack) {
            if operand.register == old {
                operand.register = new;
            }
        }
    }

    /// Whether an earlier guard vouches for this frame slot.
    pub fn allows_frame(&self, offset: i32) -> bool {
        self.checked.is_some_and(|(low, high)| (low..=high + HEADROOM).contains(&offset))
    }

    pub fn note_checked(&mut self, offset: i32) {
        let (low, high) = self.checked.unwrap_or((offset, offset));
        self.checked = Some((low.min(offset), high.max(offset)));
    }

    /// Ends an instruction.
    pub fn advance(&mut self, next: u32) {
        self.next = next;
        self.tried_linking = false;
        self.unpaid += 1;
    }

    /// Adds a constant to `$bp`, which needs no operation.
    pub fn move_base(&mut self, by: i32) {
        self.base_offset += by;
        self.checked = self.checked.map(|(low, high)| (low - by, high - by));
        for held in &mut self.places {
            if let Place::Frame(offset) = &mut held.place {
                *offset -= by;
            }
        }
    }

    /// Makes the machine's fields whole again.
    pub fn restore(&self, registers: &Registers, machine: &mut BakerMachine, memory: &mut Memory) {
        let value = |operand: Operand| boxed(operand.kind, registers[operand.register.index()]);
        machine.next = self.next;
        machine.base = registers[Register::BASE.index()].wrapping_add_signed(self.base_offset.into());
        machine.stack.extend(self.stack.iter().copied().map(value));
        machine.calls.extend(&self.calls);
        for held in self.places.iter().filter(|held| held.dirty) {
            let content = held.value.map(value);
            match held.place {
                Place::Slot(index) => *machine.slot_mut(index as usize) = content,
                Place::Frame(offset) => {
                    *machine.slot_mut(machine.base.wrapping_add_signed(offset.into()) as usize) = content;
                }
                Place::Cell(cell) => {
                    *memory.cell_mut(cell as usize) = content.expect("cells are never empty");
                }
            }
        }
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.places) + size_of_val(&*self.stack) + size_of_val(&*self.calls)
    }
}
