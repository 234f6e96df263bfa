//! Joins a recording to earlier code, so that loops close and branches meet with their values still in registers.
//!
//! This is basic block versioning: the code after a merge point is recorded once for each of a few snapshots.

use super::builder::{Builder, Flow};
use super::cache::{MergePoint, Predecessors, SideExit};
use super::moves::{self, Move};
use super::op::Op;
use super::register::{Operand, Register};
use super::snapshot::{Held, Region, Snapshot};
use crate::cpu::baker::instruction::Type;

/// How many versions one merge point has. Further paths spill everything and go to an entry.
const MAX_VERSIONS: usize = 4;

/// Joins code that is already recorded for the next instruction, or else lets later paths join this.
pub(super) fn arrive(builder: &mut Builder<'_, '_>) -> Flow {
    let Snapshot { next, region, .. } = builder.snapshot;
    let closes_loop = match builder.cache.predecessors(builder.program, next) {
        Predecessors::None | Predecessors::Single => return Flow::Onward,
        Predecessors::Several => false,
        Predecessors::Loop if region.head == next && builder.snapshot.calls.is_empty() => true,
        // A loop starts with nothing in registers, so that one round finds just what the loop uses.
        Predecessors::Loop => return go_to_entry(builder),
    };
    let merge_point = MergePoint {
        instruction: next,
        region: if closes_loop { Region { head: next, version: 0 } } else { region },
        inlined_calls: builder.snapshot.calls.clone(),
    };
    let versions = builder.cache.versions.get(&merge_point).cloned().unwrap_or_default();
    for &version in &versions {
        if fits(builder, &builder.cache.side_exits[version as usize].snapshot) {
            join(builder, version);
            return Flow::Ended;
        }
    }
    // Every region has its own versions, so a long run of branches would take room by the square of its length.
    if versions.len() == MAX_VERSIONS || (builder.cache.is_crowded() && !closes_loop) {
        return go_to_entry(builder);
    }
    if let Some(&latest) = versions.last() {
        let latest = builder.cache.side_exits[latest as usize].snapshot.clone();
        widen(builder, &latest);
    }
    if closes_loop {
        builder.snapshot.region.version = versions.len() + 1;
    }
    builder.snapshot.tried_linking = true;
    builder.last_merge = builder.cache.ops.len();
    builder.cache.add_version(merge_point, builder.snapshot.clone());
    Flow::Onward
}

/// Spills everything and goes to the next instruction's entry, which starts here if there is none.
pub(super) fn go_to_entry(builder: &mut Builder<'_, '_>) -> Flow {
    builder.spill_all();
    if let Some(entry) = builder.cache.entry(builder.snapshot.next) {
        builder.pay_and_go_to(entry);
        return Flow::Ended;
    }
    builder.pay();
    builder.begin_entry();
    Flow::Onward
}

/// One value that a version expects, beside what this path has for it.
#[derive(Clone, Copy)]
struct Offer {
    wanted: Operand,
    kind: Type,
    /// This path's register, unless the value is yet to be loaded.
    register: Option<Register>,
}

impl Offer {
    fn new(wanted: Operand, own: Option<Operand>, observed: Option<Type>) -> Option<Self> {
        let kind = own.map(|own| own.kind).or(observed)?;
        Some(Self { wanted, kind, register: own.map(|own| own.register) })
    }

    /// Whether this path has the same constant, or the same value in both places, wherever the version had.
    fn suits(&self, earlier: &[Self]) -> bool {
        if self.kind != self.wanted.kind {
            return false;
        }
        if self.wanted.is_constant() {
            return self.register == Some(self.wanted.register);
        }
        let mut sharing = earlier.iter().filter(|other| other.wanted.register == self.wanted.register);
        sharing.all(|other| self.register.is_some() && other.register == self.register)
    }
}

/// Whether all that `target` assumes holds on this path.
fn fits(builder: &Builder<'_, '_>, target: &Snapshot) -> bool {
    if let Some((low, high)) = target.checked
        && (builder.observed_index(low).is_none() || builder.observed_index(high).is_none())
    {
        return false;
    }
    let Some(offers) = offers(builder, target) else { return false };
    offers.iter().enumerate().all(|(index, offer)| offer.suits(&offers[..index]))
}

/// Returns `None` if something is empty on one side only.
fn offers(builder: &Builder<'_, '_>, target: &Snapshot) -> Option<Vec<Offer>> {
    let mut offers = Vec::new();
    for held in &target.places {
        match (held.value, builder.snapshot.held(held.place).map(|own| own.value)) {
            (None, Some(None)) => {}
            (None, _) | (_, Some(None)) => return None,
            (Some(wanted), own) => {
                offers.push(Offer::new(wanted, own.flatten(), builder.observed_type(held.place))?);
            }
        }
    }
    for (depth, &wanted) in target.stack.iter().rev().enumerate() {
        let observed = builder.observed_stacked(depth).map(Type::of);
        offers.push(Offer::new(wanted, builder.snapshot.stacked(depth), observed)?);
    }
    Some(offers)
}

/// Gives up what this path knows and `other` contradicts, so that the next version suits more paths.
fn widen(builder: &mut Builder<'_, '_>, other: &Snapshot) {
    let kind = |value: Option<Operand>| value.map(|value| value.kind);
    let mut paired = Vec::new();
    for held in builder.snapshot.places.clone() {
        match (held.value, other.held(held.place).map(|theirs| theirs.value)) {
            (own, Some(theirs)) if kind(own) != kind(theirs) => builder.spill(|place| place == held.place),
            (Some(own), Some(Some(theirs))) => {
                let value = Some(widen_value(builder, own, theirs, &mut paired));
                builder.snapshot.hold(Held { value, ..held });
            }
            (Some(own), _) if !own.is_constant() => {}
            (None, Some(None)) => {}
            _ => builder.spill(|place| place == held.place),
        }
    }
    let from_the_top = builder.snapshot.stack.iter().rev().zip(other.stack.iter().rev());
    let alike = from_the_top.take_while(|(own, theirs)| own.kind == theirs.kind).count();
    builder.spill_stack(alike);
    for (index, &theirs) in other.stack[other.stack.len() - alike..].iter().enumerate() {
        builder.snapshot.stack[index] =
            widen_value(builder, builder.snapshot.stack[index], theirs, &mut paired);
    }
}

/// Returns `own`, or a copy if it is a constant, or shares a register, where `theirs` does not. `paired` has the
/// registers of both sides for each value so far.
fn widen_value(
    builder: &mut Builder<'_, '_>,
    own: Operand,
    theirs: Operand,
    paired: &mut Vec<(Register, Register)>,
) -> Operand {
    let differs = if own.is_constant() {
        own != theirs
    } else {
        paired.iter().any(|&(mine, other)| mine == own.register && other != theirs.register)
    };
    let own = if differs { builder.copy(own) } else { own };
    paired.push((own.register, theirs.register));
    own
}

/// Makes the snapshot that of `version`, which it [`fits`], and goes there.
fn join(builder: &mut Builder<'_, '_>, version: u32) {
    let SideExit { snapshot, op, .. } = &builder.cache.side_exits[version as usize];
    let (target, start) = (snapshot.clone(), *op);
    builder.spill(|place| target.held(place).is_none());
    builder.write_back(|place| target.held(place).is_some_and(|held| !held.dirty));
    builder.spill_stack(target.stack.len());

    let mut moves = Vec::new();
    for held in &target.places {
        if let (Some(wanted), Some(own)) = (held.value, builder.load(held.place)) {
            moves.push(Move { to: wanted.register, from: own.register });
        }
    }
    for (depth, wanted) in target.stack.iter().rev().enumerate() {
        if let Some(own) = builder.load_stacked(depth) {
            moves.push(Move { to: wanted.register, from: own.register });
        }
    }
    if let Some((low, high)) = target.checked {
        check_frame(builder, low);
        check_frame(builder, high);
    }
    builder.rebase(target.base_offset);
    moves::emit_parallel(builder, moves, start);
    builder.emit(Op::Jump { target: start as u32, cost: builder.snapshot.unpaid - target.unpaid });
    builder.emit(Op::Interpret { side_exit: version });
}

/// Guards a frame slot, unless it lies between two that have passed.
fn check_frame(builder: &mut Builder<'_, '_>, offset: i32) {
    if !builder.snapshot.checked.is_some_and(|(low, high)| (low..=high).contains(&offset)) {
        let (slot, exit) = (builder.frame_slot(offset), builder.guard_exit());
        builder.emit(Op::CheckFrame { slot, exit });
        builder.snapshot.note_checked(offset);
    }
}
