//! All that has been recorded of one program, within a bound on memory.

use std::collections::BTreeMap;

use super::op::{Exit, Op};
use super::register::{REGISTERS, Register, Registers};
use super::run::Step;
use super::snapshot::{Region, Snapshot};
use super::threaded::ThreadedCode;
use crate::cpu::baker::instruction::{Condition, Instruction};

/// Leaves more constants spare than a recording can need to come to its end.
const MAX_CONSTANTS: usize = REGISTERS - Register::FIRST_CONSTANT.0 as usize - 64;
/// About how many bytes one entry of a map takes, or the allocator's share of a snapshot.
const OVERHEAD: usize = 48;

/// A way out of recorded code, back to the interpreter.
pub(super) struct SideExit {
    pub snapshot: Snapshot,
    /// The operation at which the snapshot holds.
    pub op: usize,
    failures: u8,
}

/// What paths must share to join.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MergePoint {
    pub instruction: u32,
    pub region: Region,
    pub inlined_calls: Vec<u32>,
}

/// How control can reach an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Predecessors {
    None,
    Single,
    Several,
    /// One of them is a jump back.
    Loop,
}

pub(super) struct Cache {
    pub ops: Vec<Op>,
    /// The operations of all finished recordings, ready to run.
    pub threaded: ThreadedCode,
    /// They are in the order of their operations.
    pub side_exits: Vec<SideExit>,
    pub registers: Box<Registers>,
    /// By instruction, its entry, or 0. An entry is the operation that goes on from there with nothing in registers.
    pub entries: Vec<u32>,
    /// The versions of the code after each merge point. Each is named by the side exit at its start, whose snapshot
    /// says what the version expects in registers.
    pub versions: BTreeMap<MergePoint, Vec<u32>>,
    constants: BTreeMap<u64, Register>,
    /// By instruction, how many jumps have landed on it.
    visits: Vec<u8>,
    predecessors: Vec<Predecessors>,
    capacity: usize,
    spent: usize,
}

impl Cache {
    pub fn new(instructions: usize, capacity: usize) -> Self {
        Self {
            // Operation 0 is never run, because 0 stands for no entry.
            ops: vec![Op::Leave { exit: Exit::NEVER }],
            threaded: ThreadedCode::default(),
            side_exits: Vec::new(),
            registers: vec![0; REGISTERS].try_into().expect("the length is the array's"),
            entries: vec![0; instructions],
            versions: BTreeMap::new(),
            constants: BTreeMap::from([(0, Register::ZERO)]),
            visits: vec![0; instructions],
            predecessors: Vec::new(),
            capacity,
            spent: 0,
        }
    }

    pub fn is_full(&self) -> bool {
        self.spent >= self.capacity || self.constants.len() > MAX_CONSTANTS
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
    pub fn warm_exit(&mut self, side_exit: u32, hot: u8) -> bool {
        warm(&mut self.side_exits[side_exit as usize].failures, hot) && !self.is_full()
    }

    /// The register that holds these bits for good.
    pub fn constant(&mut self, bits: u64) -> Register {
        if let Some(&register) = self.constants.get(&bits) {
            return register;
        }
        let register = Register(Register::FIRST_CONSTANT.0 + self.constants.len() as u16);
        self.constants.insert(bits, register);
        self.registers[register.index()] = bits;
        self.spend(OVERHEAD);
        register
    }

    pub fn add_op(&mut self, op: Op) {
        self.spend(size_of::<Op>() + size_of::<Step>());
        self.ops.push(op);
    }

    pub fn add_side_exit(&mut self, snapshot: Snapshot, op: usize) -> u32 {
        self.spend(size_of::<SideExit>() + snapshot.heap_bytes() + OVERHEAD);
        self.side_exits.push(SideExit { snapshot, op, failures: 0 });
        self.side_exits.len() as u32 - 1
    }

    /// Makes the guard that has this side exit go to the next operation to be added, and gives up its snapshot.
    pub fn redirect(&mut self, side_exit: u32) -> Snapshot {
        let target = Exit::to_op(self.ops.len() as u32);
        let SideExit { snapshot, op, .. } = &mut self.side_exits[side_exit as usize];
        *self.ops[*op].exit_mut().expect("only a guard's exit gets hot") = target;
        self.threaded.redirect(*op, target);
        std::mem::take(snapshot)
    }

    /// Starts a version with the next operation to be added.
    pub fn add_version(&mut self, merge_point: MergePoint, snapshot: Snapshot) {
        let version = self.add_side_exit(snapshot, self.ops.len());
        self.spend(size_of::<MergePoint>() + 2 * OVERHEAD);
        self.versions.entry(merge_point).or_default().push(version);
    }

    pub fn predecessors(&mut self, program: &[Instruction], instruction: u32) -> Predecessors {
        if self.predecessors.is_empty() {
            self.predecessors = find_predecessors(program);
        }
        self.predecessors[instruction as usize]
    }
}

/// Counts an arrival, and returns whether this one made the place hot.
fn warm(count: &mut u8, hot: u8) -> bool {
    *count = count.saturating_add(1);
    *count == hot
}

fn find_predecessors(program: &[Instruction]) -> Vec<Predecessors> {
    use Predecessors::{Loop, None, Several, Single};
    let mut predecessors = vec![None; program.len()];
    let mut reach = |index: usize, how: Predecessors| {
        if let Some(known) = predecessors.get_mut(index) {
            *known = if *known == None { how } else { how.max(*known).max(Several) };
        }
    };
    for (index, &instruction) in program.iter().enumerate() {
        if let Instruction::Jump(_, to) = instruction {
            reach(to as usize, if to as usize <= index { Loop } else { Single });
        }
        match instruction {
            Instruction::Jump(Condition::Always, _) | Instruction::Ret | Instruction::Halt => {}
            // Each `ret` of the routine leads here.
            Instruction::Call(_) => reach(index + 1, Several),
            _ => reach(index + 1, Single),
        }
    }
    predecessors
}
