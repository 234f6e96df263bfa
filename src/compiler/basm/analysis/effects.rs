//! What working out a term may read and write, the code that it calls included.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::flow::Solution;
use crate::compiler::emitter::{DISCARD, Linked, SCRATCH, Term, TermKind};
use crate::cpu::baker::FIRST_FRAME_SLOT;
use crate::cpu::baker::instruction::{Condition, Instruction, Target};
use crate::device::Value;
use crate::device::signal::{CellUse, Signal};

/// How many terms, instructions and locations are looked at in one program. After that, the worst is assumed.
const MAX_STEPS: usize = 4_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Location {
    Target(Target),
    /// Any item of an array.
    Items {
        first: u64,
        length: u64,
    },
    /// Any cell that an address leads to.
    Addressed,
    /// The devices and the passing of frames, which may answer differently each time.
    Outside,
}

impl Location {
    fn of(place: &Term) -> Self {
        match *place.kind {
            TermKind::Raw(target) | TermKind::Variable(target) => Self::Target(target),
            TermKind::Item(array, _) => Self::Items { first: array.first, length: array.length },
            _ => Self::Addressed,
        }
    }

    /// The first cell, and the one after the last.
    fn cells(self) -> Option<(u64, u64)> {
        match self {
            Self::Target(Target::Ram(cell)) => Some((cell, cell.saturating_add(1))),
            Self::Items { first, length } => Some((first, first.saturating_add(length))),
            _ => None,
        }
    }

    fn may_overlap(self, other: Self, solution: &Solution) -> bool {
        let is_addressed =
            |location: Self| location.cells().is_some_and(|(first, _)| !solution.is_private(first));
        // The console writes the mouse to the first slots, and `$fb` moves with the cursor in one of them.
        let is_shared = |location: Self| match location {
            Self::Target(target @ Target::Slot(slot)) => slot < FIRST_FRAME_SLOT && target != DISCARD,
            Self::Target(target) => matches!(target, Target::Framebuffer | Target::Key(_)),
            _ => location == Self::Outside,
        };
        match (self.cells(), other.cells()) {
            (Some(a), Some(b)) => a.0 < b.1 && b.0 < a.1,
            _ => {
                self == other
                    || (self == Self::Addressed && is_addressed(other))
                    || (other == Self::Addressed && is_addressed(self))
                    || (is_shared(self) && is_shared(other))
            }
        }
    }
}

#[derive(Default)]
struct Footprint {
    reads: HashSet<Location>,
    writes: HashSet<Location>,
}

impl Footprint {
    /// Notes a signal. `cells` is where in memory it loads or stores, if it does.
    fn raise(&mut self, signal: Signal, cells: Location) {
        let effects = signal.effects();
        if effects.cells >= CellUse::Reads {
            self.reads.insert(cells);
        }
        if effects.cells == CellUse::Writes {
            self.writes.insert(cells);
        }
        if !effects.is_pure {
            self.writes.insert(Location::Outside);
        }
    }
}

pub(super) struct EffectAnalysis<'a> {
    program: &'a Linked,
    solution: &'a Solution,
    /// By the address that is called.
    calls: HashMap<u32, Rc<Footprint>>,
    steps_left: usize,
}

impl<'a> EffectAnalysis<'a> {
    pub fn new(program: &'a Linked, solution: &'a Solution) -> Self {
        Self { program, solution, calls: HashMap::new(), steps_left: MAX_STEPS }
    }

    /// Whether working out `term` may change `place`.
    pub fn may_change(&mut self, term: &Term, place: &Term) -> bool {
        self.footprint(term).is_none_or(|footprint| self.any_overlaps(&footprint.writes, place))
    }

    /// Whether the index of either place has an effect, or that of `b` depends on `a`.
    pub fn may_disturb_a_swap(&mut self, a: &Term, b: &Term) -> bool {
        let [of_a, of_b] = [a, b]
            .map(|place| place.index().map_or(Some(Footprint::default()), |index| self.footprint(index)));
        let Some((of_a, of_b)) = of_a.zip(of_b) else { return true };
        let discard = Location::Target(DISCARD);
        let needs_discard = [a, b].map(Location::of).contains(&discard)
            || of_a.reads.contains(&discard)
            || of_b.reads.contains(&discard);
        let has_effect = of_a.writes.union(&of_b.writes).any(|&written| written != discard || needs_discard);
        has_effect || self.any_overlaps(&of_b.reads, a)
    }

    fn any_overlaps(&self, locations: &HashSet<Location>, place: &Term) -> bool {
        locations.iter().any(|location| location.may_overlap(Location::of(place), self.solution))
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        (self.steps_left > 0).then_some(())
    }

    fn footprint(&mut self, term: &Term) -> Option<Footprint> {
        let mut footprint = Footprint::default();
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            self.spend(1)?;
            pending.extend(term.kind.parts());
            match *term.kind {
                TermKind::Raw(_) | TermKind::Variable(_) | TermKind::Item(..) | TermKind::Cell(_) => {
                    footprint.reads.insert(Location::of(term));
                }
                TermKind::Abs(..) | TermKind::Choose(..) => {
                    _ = footprint.writes.insert(Location::Target(DISCARD))
                }
                TermKind::Signal(signal, _) => footprint.raise(signal, Location::Addressed),
                TermKind::Call(label, _) => {
                    let called = self.call(self.program.addresses.of_label(label))?;
                    self.spend(called.reads.len() + called.writes.len())?;
                    footprint.reads.extend(&called.reads);
                    footprint.writes.extend(&called.writes);
                }
                _ => {}
            }
        }
        Some(footprint)
    }

    /// The footprint of all the code that a call of `entry` may run.
    fn call(&mut self, entry: u32) -> Option<Rc<Footprint>> {
        if let Some(known) = self.calls.get(&entry) {
            return Some(Rc::clone(known));
        }
        let routines = &self.program.debug_info.routines;
        let mut footprint = Footprint::default();
        let (mut pending, mut seen) = (vec![(entry, false)], HashSet::new());
        while let Some((address, has_own_frame)) = pending.pop() {
            self.spend(1)?;
            let Some(&instruction) = self.program.instructions.get(address as usize) else { continue };
            let starts_routine =
                routines.binary_search_by_key(&address, |routine| routine.code.start).is_ok();
            let has_own_frame = has_own_frame || starts_routine;
            if !seen.insert((address, has_own_frame)) {
                continue;
            }
            self.note(address as usize, has_own_frame, &mut footprint);
            if let Instruction::Jump(_, destination) | Instruction::Call(destination) = instruction {
                pending.push((destination, has_own_frame));
            }
            if !matches!(
                instruction,
                Instruction::Jump(Condition::Always, _) | Instruction::Ret | Instruction::Halt
            ) {
                pending.push((address + 1, has_own_frame));
            }
        }
        Some(Rc::clone(self.calls.entry(entry).or_insert(Rc::new(footprint))))
    }

    fn note(&self, address: usize, has_own_frame: bool, footprint: &mut Footprint) {
        let (reads, writes): (&[Target], &[Target]) = match self.program.instructions[address] {
            Instruction::Push(to, _) => (&[], &[to]),
            // Taking a slot's value empties it.
            Instruction::Mov(to, from @ Target::Slot(_)) => (&[from], &[to, from]),
            Instruction::Arithmetic(_, to, from @ Target::Slot(_)) => (&[to, from], &[to, from]),
            Instruction::Mov(to, from) => (&[from], &[to]),
            Instruction::Arithmetic(_, to, from) => (&[to, from], &[to]),
            Instruction::Swp(a, b) => (&[a, b], &[a, b]),
            Instruction::Cast(target, _) => (&[target], &[target]),
            Instruction::Cmp(a, b) => (&[a, b], &[]),
            Instruction::Dup(target) => (&[target], &[]),
            Instruction::Sig(signal) => return footprint.raise(signal, self.cells_of_signal(address)),
            Instruction::Pause => {
                footprint.writes.insert(Location::Outside);
                return;
            }
            _ => return,
        };
        let visible = |&target: &Target| match target {
            Target::Stack => None,
            Target::BasePointer | Target::Slot(FIRST_FRAME_SLOT..) if has_own_frame => None,
            _ if SCRATCH.contains(&target) => None,
            _ => Some(Location::Target(target)),
        };
        footprint.reads.extend(reads.iter().filter_map(visible));
        footprint.writes.extend(writes.iter().filter_map(visible));
    }

    /// An item's signal comes just after its array's first cell and length.
    fn cells_of_signal(&self, address: usize) -> Location {
        match self.program.instructions[..=address] {
            [
                ..,
                Instruction::Push(Target::Stack, Value::Int(first @ 0..)),
                Instruction::Push(Target::Stack, Value::Int(length @ 0..)),
                Instruction::Sig(Signal::LOAD_ITEM | Signal::STORE_ITEM),
            ] => Location::Items { first: first as u64, length: length as u64 },
            _ => Location::Addressed,
        }
    }
}
