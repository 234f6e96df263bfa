//! Joins a recording to earlier code, so that loops close and branches meet with their values still in registers.

use super::cache::Approach;
use super::op::{FIRST_CONSTANT, Op, Operand, Register, SPARE};
use super::operations::Code;
use super::recorder::{Flow, Recorder};
use super::shadow::{Place, Region, Shadow};
use crate::cpu::baker::instruction::Type;
use crate::device::memory::Memory;

/// How many shadows one junction has code for. Further paths empty theirs and go to an entry.
const MOST_VERSIONS: usize = 4;
/// How many operations back a value can still be given another register.
const RENAMING_REACH: usize = 96;

/// To a register, from a register.
type Move = (Register, Register);

/// One value that earlier code expects, beside what this path has for it.
#[derive(Clone, Copy)]
struct Offer {
    wanted: Operand,
    kind: Type,
    /// `None` while it is yet to be loaded.
    register: Option<Register>,
}

impl Offer {
    /// Whether this path has the same constant, or the same value in both places, wherever the earlier code had.
    fn suits(&self, earlier: &[Self]) -> bool {
        let agrees = |other: &Self| self.register.is_some() && other.register == self.register;
        self.kind == self.wanted.kind
            && match self.wanted.is_constant() {
                true => self.register == Some(self.wanted.register),
                false => {
                    earlier.iter().filter(|other| other.wanted.register == self.wanted.register).all(agrees)
                }
            }
    }
}

impl Recorder<'_> {
    /// Joins code that is already recorded for the next instruction, or else lets later paths join this.
    pub fn arrive(&mut self, memory: &Memory) -> Flow {
        let Shadow { next, region, .. } = self.shadow;
        let closes_loop = match self.cache.approach(self.program, next) {
            Approach::None | Approach::Single => return Flow::Onward,
            Approach::Several => false,
            Approach::Loop if region.head == next && self.shadow.calls.is_empty() => true,
            // A loop starts from an empty shadow, so that one round finds just what the loop uses.
            Approach::Loop => return self.go_to_entry(),
        };
        let region = if closes_loop { Region { head: next, version: 0 } } else { region };
        let junction = (next, region, self.shadow.calls.clone());
        let versions = self.cache.versions.get(&junction).cloned().unwrap_or_default();
        let shadow_of = |version: u32| &self.cache.snapshots[version as usize].shadow;
        if let Some(&version) = versions.iter().find(|&&version| self.fits(shadow_of(version), memory)) {
            self.join(version, memory);
            return Flow::Ended;
        }
        // Every region has its own versions, so a long run of branches would take room by the square of its length.
        if versions.len() == MOST_VERSIONS || (self.cache.is_crowded() && !closes_loop) {
            return self.go_to_entry();
        }
        if let Some(&latest) = versions.last() {
            self.generalise(&shadow_of(latest).clone());
        }
        if closes_loop {
            self.shadow.region.version = versions.len() + 1;
        }
        self.shadow.arrived = true;
        self.last_junction = self.cache.ops.len();
        self.cache.add_version(junction, self.shadow.clone());
        Flow::Onward
    }

    /// Empties the shadow and goes to the next instruction's entry, which starts here if there is none.
    pub fn go_to_entry(&mut self) -> Flow {
        self.release_all();
        if let Some(entry) = self.cache.entry(self.shadow.next) {
            self.pay_and_go_to(entry as usize);
            return Flow::Ended;
        }
        self.pay_and_go_to(self.cache.ops.len() + 2);
        self.begin_entry();
        Flow::Onward
    }

    fn fits(&self, target: &Shadow, memory: &Memory) -> bool {
        let frames_allowed = target
            .checked
            .is_none_or(|(low, high)| self.frame_index(low).and(self.frame_index(high)).is_some());
        frames_allowed
            && self.offers(target, memory).is_some_and(|offers| {
                offers.iter().enumerate().all(|(index, offer)| offer.suits(&offers[..index]))
            })
    }

    /// `None` if something is empty on one side only.
    fn offers(&self, target: &Shadow, memory: &Memory) -> Option<Vec<Offer>> {
        let offer = |wanted, own: Option<Operand>, seen: Option<Type>| {
            let kind = own.map(|own| own.kind).or(seen)?;
            Some(Offer { wanted, kind, register: own.map(|own| own.register) })
        };
        let mut offers = Vec::new();
        for held in &target.places {
            match (held.value, self.shadow.held(held.place).map(|own| own.value)) {
                (None, Some(None)) => {}
                (None, _) | (_, Some(None)) => return None,
                (Some(wanted), own) => {
                    offers.push(offer(wanted, own.flatten(), self.seen(held.place, memory))?)
                }
            }
        }
        for (depth, &wanted) in target.stack.iter().rev().enumerate() {
            offers.push(offer(wanted, self.shadow.stacked(depth), self.seen_stacked(depth))?);
        }
        Some(offers)
    }

    /// Gives up what this path knows and `other` contradicts, so that the next version suits more paths.
    fn generalise(&mut self, other: &Shadow) {
        let kind = |value: Option<Operand>| value.map(|value| value.kind);
        let mut settled = Vec::new();
        for held in self.shadow.places.clone() {
            match (held.value, other.held(held.place).map(|theirs| theirs.value)) {
                (own, Some(theirs)) if kind(own) != kind(theirs) => self.release(|place| place == held.place),
                (Some(own), Some(Some(theirs))) => {
                    let own = self.loosen(own, theirs, &mut settled);
                    self.shadow.hold(held.place, Some(own), held.dirty);
                }
                (Some(own), _) if !own.is_constant() => {}
                (None, Some(None)) => {}
                _ => self.release(|place| place == held.place),
            }
        }
        let pairs = self.shadow.stack.iter().rev().zip(other.stack.iter().rev());
        let alike = pairs.take_while(|(own, theirs)| own.kind == theirs.kind).count();
        self.release_stack(alike);
        for (index, &theirs) in other.stack[other.stack.len() - alike..].iter().enumerate() {
            self.shadow.stack[index] = self.loosen(self.shadow.stack[index], theirs, &mut settled);
        }
    }

    /// `own`, or a copy if it is a constant, or shares a register, where `theirs` does not.
    fn loosen(&mut self, own: Operand, theirs: Operand, settled: &mut Vec<(Register, Register)>) -> Operand {
        let differs = match own.is_constant() {
            true => own != theirs,
            false => settled.iter().any(|&(mine, other)| mine == own.register && other != theirs.register),
        };
        let own = if differs { self.copy(own) } else { own };
        settled.push((own.register, theirs.register));
        own
    }

    /// Makes the shadow that of `version`, which it [`Self::fits`], and goes there.
    fn join(&mut self, version: u32, memory: &Memory) {
        let snapshot = &self.cache.snapshots[version as usize];
        let (target, op) = (snapshot.shadow.clone(), snapshot.op);
        self.release(|place| target.held(place).is_none());
        self.store(|place| target.held(place).is_some_and(|held| !held.dirty));
        self.release_stack(target.stack.len());

        let mut moves = Vec::new();
        for held in &target.places {
            moves.extend(held.value.zip(self.load(held.place, memory)));
        }
        for (depth, &wanted) in target.stack.iter().rev().enumerate() {
            moves.extend(Some(wanted).zip(self.load_stacked(depth)));
        }
        for offset in target.checked.into_iter().flat_map(<[i32; 2]>::from) {
            if !self.shadow.checked.is_some_and(|(low, high)| (low..=high).contains(&offset)) {
                self.guard(self.aimed(Op::new(Code::CheckFrame), Place::Frame(offset)));
                self.shadow.note_checked(offset);
            }
        }
        self.rebase(target.shift);

        let mut moves: Vec<Move> = moves.into_iter().map(|(to, from)| (to.register, from.register)).collect();
        moves.sort_unstable();
        moves.dedup();
        let reach = self.cache.ops.len().saturating_sub(RENAMING_REACH);
        self.coalesce(&mut moves, reach.max(self.first_op).max(op));
        self.emit_moves(moves);
        self.emit(Op { number: self.shadow.unpaid - target.unpaid, exit: op as u32, ..Op::new(Code::Jump) });
        self.emit(Op { exit: version, ..Op::new(Code::Rest) });
    }

    /// Saves moves by having operations from `first` on put their results where they are wanted.
    fn coalesce(&mut self, moves: &mut [Move], first: usize) {
        // One renaming can free the register that another needs.
        for index in (0..moves.len()).chain(0..moves.len()) {
            let (to, from) = moves[index];
            let is_needed =
                moves.iter().any(|&(other, source)| source == to || (other, source) == (from, from));
            if !is_needed && from < FIRST_CONSTANT && self.rename(from, to, first) {
                moves.iter_mut().filter(|(_, source)| *source == from).for_each(|(_, source)| *source = to);
            }
        }
    }

    /// Fails unless `old` is written from operation `first` on, and `new` is not used after that.
    fn rename(&mut self, old: Register, new: Register, first: usize) -> bool {
        let Some(written) = self.cache.ops[first..].iter().rposition(|op| op.to == old) else { return false };
        let (writer, later) = self.cache.ops[first + written..].split_first_mut().expect("it was just found");
        let unaffected = self.cache.snapshots.partition_point(|snapshot| snapshot.op <= first + written);
        let snapshots = &mut self.cache.snapshots[unaffected..];
        if later.iter().any(|op| [op.to, op.a, op.b, op.c].contains(&new))
            || snapshots.iter().any(|snapshot| snapshot.shadow.registers().any(|used| used == new))
        {
            return false;
        }
        writer.to = new;
        for register in
            later.iter_mut().flat_map(|op| [&mut op.a, &mut op.b, &mut op.c]).filter(|used| **used == old)
        {
            *register = new;
        }
        snapshots.iter_mut().for_each(|snapshot| snapshot.shadow.rename(old, new));
        true
    }

    /// As if all at once.
    fn emit_moves(&mut self, mut moves: Vec<Move>) {
        moves.retain(|(to, from)| to != from);
        while let Some(&(_, circling)) = moves.first() {
            let free = moves.iter().position(|&(to, _)| moves.iter().all(|&(_, from)| from != to));
            let (to, a) = free.map_or((SPARE, circling), |index| moves.remove(index));
            self.emit(Op { to, a, ..Op::new(Code::Move) });
            if free.is_none() {
                moves[0].1 = SPARE;
            }
        }
    }
}
