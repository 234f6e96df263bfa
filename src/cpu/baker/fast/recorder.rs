//! Follows the interpreter through hot code, and writes operations that do the same.

use super::Progress;
use super::cache::Cache;
use super::execute::STRETCH;
use super::op::{FIRST_CONSTANT, FIRST_TEMPORARY, Op, Operand, Register, UNRECORDED, boxed, unbox};
use super::operations::Code;
use super::shadow::Shadow;
use crate::cpu::baker::instruction::{Instruction, Type};
use crate::cpu::baker::machine::BakerMachine;
use crate::device::memory::Memory;
use crate::device::{Bus, Value};

/// A recording may have strayed into code that runs once, so after this many instructions it waits to get hot again.
const LONGEST_RECORDING: usize = 2048;
/// Leaves more registers spare than one instruction and one link can need.
const LAST_TEMPORARY: Register = FIRST_CONSTANT - 128;

/// Whether a recording goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    Onward,
    Ended,
}

pub(super) struct Recorder<'a> {
    pub cache: &'a mut Cache,
    /// As it really is before the instruction being recorded: the example that the guards are made from.
    pub machine: &'a mut BakerMachine,
    pub program: &'a [Instruction],
    pub shadow: Shadow,
    /// The first operation since the shadow was last taken from elsewhere. No register is written twice after it.
    pub first_op: usize,
    /// Other paths may join here, so the operations before it must keep their effects.
    pub last_junction: usize,
    next_register: Register,
}

impl<'a> Recorder<'a> {
    pub fn at_entry(cache: &'a mut Cache, machine: &'a mut BakerMachine, program: &'a [Instruction]) -> Self {
        let shadow = Shadow::at_entry(machine.next);
        let mut recorder = Self::new(cache, machine, program, shadow);
        recorder.begin_entry();
        recorder
    }

    /// Goes on from a guard that has just failed, with what it had in registers.
    pub fn at_exit(
        cache: &'a mut Cache,
        machine: &'a mut BakerMachine,
        program: &'a [Instruction],
        snapshot: u32,
    ) -> Self {
        let snapshot = &mut cache.snapshots[snapshot as usize];
        cache.thread.redirect(snapshot.op, cache.ops.len() as u32);
        let shadow = std::mem::take(&mut snapshot.shadow);
        Self::new(cache, machine, program, shadow)
    }

    fn new(
        cache: &'a mut Cache,
        machine: &'a mut BakerMachine,
        program: &'a [Instruction],
        shadow: Shadow,
    ) -> Self {
        let last_used = shadow.registers().filter(|&register| register < FIRST_CONSTANT).max();
        let next_register = last_used.map_or(FIRST_TEMPORARY, |register| register + 1);
        let first_op = cache.ops.len();
        Self { cache, machine, program, shadow, first_op, last_junction: first_op, next_register }
    }

    /// Makes what follows the entry for the next instruction.
    pub fn begin_entry(&mut self) {
        self.shadow = Shadow::at_entry(self.shadow.next);
        self.first_op = self.cache.ops.len();
        self.last_junction = self.first_op;
        self.next_register = FIRST_TEMPORARY;
        self.cache.entries[self.shadow.next as usize] = self.first_op as u32;
    }

    /// Runs the program for as long as the recording lasts.
    #[inline(never)]
    pub fn record(mut self, bus: &mut Bus<'_>) -> Progress {
        let progress = self.follow(bus);
        self.cache.thread.extend(&self.cache.ops);
        progress
    }

    fn follow(&mut self, bus: &mut Bus<'_>) -> Progress {
        let mut progress = Ok(None);
        for _ in 0..LONGEST_RECORDING {
            let Some(&instruction) = self.program.get(self.shadow.next as usize) else { break };
            if self.cache.is_full() || bus.cycles_left == 0 || progress != Ok(None) {
                break;
            }
            if self.prepare(&bus.devices.memory) == Flow::Ended {
                return progress;
            }
            match self.translate(instruction, &bus.devices.memory) {
                Some(Flow::Onward) => progress = self.machine.step(self.program, bus),
                Some(Flow::Ended) => return progress,
                None => {
                    self.rest();
                    return progress;
                }
            }
            // Instructions that leave no operation take time to record all the same.
            self.cache.spend(size_of::<Op>());
        }
        self.guard(Op::new(Code::Leave));
        progress
    }

    /// What happens between two instructions.
    fn prepare(&mut self, memory: &Memory) -> Flow {
        self.trim();
        if !self.shadow.arrived {
            let out_of_registers = self.next_register > LAST_TEMPORARY;
            if Flow::Ended == if out_of_registers { self.go_to_entry() } else { self.arrive(memory) } {
                return Flow::Ended;
            }
            self.shadow.arrived = true;
        }
        if self.shadow.unpaid == STRETCH {
            self.pay_and_go_to(self.cache.ops.len() + 2);
        }
        Flow::Onward
    }

    /// Ends an instruction.
    pub fn advance(&mut self, next: u32) {
        self.shadow.next = next;
        self.shadow.arrived = false;
        self.shadow.unpaid += 1;
    }

    pub fn pay_and_go_to(&mut self, op: usize) {
        let number = std::mem::take(&mut self.shadow.unpaid);
        self.emit(Op { number, exit: op as u32, ..Op::new(Code::Jump) });
        self.rest();
    }

    /// Hands over to the interpreter, however often it comes to that.
    fn rest(&mut self) {
        let exit = self.snapshot();
        self.emit(Op { exit, ..Op::new(Code::Rest) });
    }

    pub fn emit(&mut self, op: Op) {
        self.cache.add_op(op);
    }

    /// Emits an operation that may fail, and then leaves the machine as the shadow has it now.
    pub fn guard(&mut self, op: Op) {
        let exit = UNRECORDED + self.snapshot();
        self.emit(Op { exit, ..op });
    }

    pub fn snapshot(&mut self) -> u32 {
        self.cache.add_snapshot(self.shadow.clone(), self.cache.ops.len())
    }

    /// The operation just emitted, if no other path can come in after it.
    pub fn last_op(&mut self) -> Option<&mut Op> {
        self.cache.ops[self.last_junction..].last_mut()
    }

    pub fn fresh(&mut self, kind: Type) -> Operand {
        self.next_register += 1;
        Operand { kind, register: self.next_register - 1 }
    }

    /// Emits an operation that cannot fail, and gives its result.
    pub fn compute(&mut self, code: Code, kind: Type, a: Register, b: Register) -> Operand {
        let result = self.fresh(kind);
        self.emit(Op { to: result.register, a, b, ..Op::new(code) });
        result
    }

    /// Emits an operation that may fail, and gives its result.
    pub fn compute_guarded(&mut self, op: Op, kind: Type) -> Operand {
        let result = self.fresh(kind);
        self.guard(Op { to: result.register, kind, ..op });
        result
    }

    pub fn copy(&mut self, value: Operand) -> Operand {
        self.compute(Code::Move, value.kind, value.register, value.register)
    }

    pub fn constant(&mut self, value: Value) -> Operand {
        Operand { kind: Type::of(value), register: self.cache.constant(unbox(&value)) }
    }

    pub fn value_of(&self, operand: Operand) -> Option<Value> {
        let bits = self.cache.registers[usize::from(operand.register)];
        operand.is_constant().then(|| boxed(operand.kind, bits))
    }
}
