//! All that has been recorded of one program, within a bound on memory.

use std::collections::BTreeMap;

use super::op::{FIRST_CONSTANT, Op, REGISTERS, Register, Registers, ZERO};
use super::operations::Code;
use super::shadow::{Region, Shadow};
use super::thread::{Step, Thread};
use crate::cpu::baker::instruction::{Condition, Instruction};

/// Leaves more constants spare than a recording can need to come to its end.
const MOST_CONSTANTS: usize = REGISTERS - FIRST_CONSTANT as usize - 64;
/// About what one entry of a map takes, or the allocator's share of a snapshot.
const OVERHEAD: usize = 48;

/// The shadow just before one operation.
pub(super) struct Snapshot {
    pub shadow: Shadow,
    pub op: usize,
    failures: u8,
}

/// What paths must share to join: the instruction, the region and the calls that are only in the shadow.
pub(super) type Junction = (u32, Region, Vec<u32>);

/// How control can reach an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Approach {
    None,
    Single,
    Several,
    Loop,
}

pub(super) struct Cache {
    pub ops: Vec<Op>,
    /// The operations of all finished recordings, ready to run.
    pub thread: Thread,
    pub snapshots: Vec<Snapshot>,
    pub registers: Box<Registers>,
    /// By instruction, the operation that goes on from there with an empty shadow, or 0.
    pub entries: Vec<u32>,
    /// The snapshots at which other paths may join.
    pub versions: BTreeMap<Junction, Vec<u32>>,
    constants: BTreeMap<u64, Register>,
    visits: Vec<u8>,
    approaches: Vec<Approach>,
    capacity: usize,
    spent: usize,
}

impl Cache {
    pub fn new(instructions: usize, capacity: usize) -> Self {
        Self {
            // No entry may be operation 0.
            ops: vec![Op::new(Code::Move)],
            thread: Thread::default(),
            snapshots: Vec::new(),
            registers: vec![0; REGISTERS].try_into().expect("the length is the array's"),
            entries: vec![0; instructions],
            versions: BTreeMap::new(),
            constants: BTreeMap::from([(0, ZERO)]),
            visits: vec![0; instructions],
            approaches: Vec::new(),
            capacity,
            spent: 0,
        }
    }

    pub fn is_full(&self) -> bool {
        self.spent >= self.capacity || self.constants.len() > MOST_CONSTANTS
    }

    /// Whether the room that is left should go to one recording of each stretch, and none to further versions.
    pub fn is_crowded(&self) -> bool {
        self.spent > self.capacity / 4
    }

    pub fn spend(&mut self, bytes: usize) {
        self.spent += bytes;
    }

    pub fn entry(&self, instruction: u32) -> Option<u32> {
        self.entries.get(instruction as usize).copied().filter(|&op| op != 0)
    }

    /// Counts a jump to `instruction`, and says whether to record from there.
    pub fn warm_entry(&mut self, instruction: u32, hot: u8) -> bool {
        self.visits.get_mut(instruction as usize).is_some_and(|visits| warm(visits, hot)) && !self.is_full()
    }

    /// Counts a guard's failure, and says whether to record from there.
    pub fn warm_exit(&mut self, snapshot: u32, hot: u8) -> bool {
        warm(&mut self.snapshots[snapshot as usize].failures, hot) && !self.is_full()
    }

    pub fn constant(&mut self, bits: u64) -> Register {
        if let Some(&register) = self.constants.get(&bits) {
            return register;
        }
        let register = FIRST_CONSTANT + self.constants.len() as Register;
        self.constants.insert(bits, register);
        self.registers[usize::from(register)] = bits;
        self.spend(OVERHEAD);
        register
    }

    pub fn add_op(&mut self, op: Op) {
        self.spend(size_of::<Op>() + size_of::<Step>());
        self.ops.push(op);
    }

    pub fn add_snapshot(&mut self, shadow: Shadow, op: usize) -> u32 {
        self.spend(size_of::<Snapshot>() + shadow.heap_bytes() + OVERHEAD);
        self.snapshots.push(Snapshot { shadow, op, failures: 0 });
        self.snapshots.len() as u32 - 1
    }

    pub fn add_version(&mut self, junction: Junction, shadow: Shadow) {
        let snapshot = self.add_snapshot(shadow, self.ops.len());
        self.spend(size_of::<Junction>() + 2 * OVERHEAD);
        self.versions.entry(junction).or_default().push(snapshot);
    }

    pub fn approach(&mut self, program: &[Instruction], instruction: u32) -> Approach {
        if self.approaches.is_empty() {
            self.approaches = approaches(program);
        }
        self.approaches[instruction as usize]
    }
}

/// True just once.
fn warm(count: &mut u8, hot: u8) -> bool {
    *count = count.saturating_add(1);
    *count == hot
}

fn approaches(program: &[Instruction]) -> Vec<Approach> {
    let mut approaches = vec![Approach::None; program.len()];
    let mut reach = |index: usize, how: Approach| {
        if let Some(known) = approaches.get_mut(index) {
            *known = if *known == Approach::None { how } else { how.max(*known).max(Approach::Several) };
        }
    };
    for (index, &instruction) in program.iter().enumerate() {
        if let Instruction::Jump(_, to) = instruction {
            reach(to as usize, if to as usize <= index { Approach::Loop } else { Approach::Single });
        }
        match instruction {
            Instruction::Jump(Condition::Always, _) | Instruction::Ret | Instruction::Halt => {}
            // Each `ret` of the routine leads here.
            Instruction::Call(_) => reach(index + 1, Approach::Several),
            _ => reach(index + 1, Approach::Single),
        }
    }
    approaches
}
