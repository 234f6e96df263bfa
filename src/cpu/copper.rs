//! Copper: a stack machine whose every word is an unsigned, a signed and a floating-point number at once.

mod assembler;
mod image;
mod instruction;
mod machine;
mod word;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::fault::SourceMap;
use super::{BadState, Cpu, Fault, ImageError, ImageFormat, InstructionSet, Program, listing};
use crate::device::{Bus, Stop};
use instruction::Instruction;
use machine::{Machine, Trap};

pub(super) static INSTRUCTION_SET: InstructionSet = InstructionSet {
    name: "Copper",
    screen: (160, 100),
    source_extension: "copper",
    assemble: |build| Ok(Arc::new(assembler::assemble(build)?)),
    image: Some(ImageFormat {
        extension: "vm",
        recognise: image::recognise,
        read: |bytes| Ok(Arc::new(image::read(bytes)?)),
    }),
};

#[derive(Debug)]
struct CopperProgram {
    entry: u64,
    instructions: Vec<Instruction>,
    source_map: SourceMap,
}

impl Program for CopperProgram {
    fn boot(self: Arc<Self>, _screen: (u32, u32)) -> Box<dyn Cpu> {
        Box::new(Copper { machine: Machine::new(self.entry), program: self })
    }

    fn image(&self) -> Result<Vec<u8>, ImageError> {
        image::write(self.entry, &self.instructions)
    }

    fn disassemble(&self) -> String {
        let jumps = self.instructions.iter().filter_map(|instruction| instruction.destination());
        let destinations: BTreeSet<u64> =
            jumps.chain([self.entry]).filter(|&index| index <= self.instructions.len() as u64).collect();
        let place = |index: u64| format!("{}{index}", if destinations.contains(&index) { "at_" } else { "" });
        let lines = self.instructions.iter().map(|instruction| match instruction.destination() {
            Some(index) => format!("{} {}", instruction.name(), place(index)),
            None => instruction.to_string(),
        });
        let mut source = format!("%entry {}\n", place(self.entry));
        listing::write_lines(&mut source, lines, &destinations, |index| format!("at_{index}:"));
        source
    }

    fn identity(&self) -> Vec<u8> {
        let mut bytes = self.entry.to_le_bytes().to_vec();
        for instruction in &self.instructions {
            bytes.push(instruction.kind());
            bytes
                .extend(instruction.operand().iter().flat_map(|word| word.bits()).flat_map(u64::to_le_bytes));
        }
        bytes
    }
}

struct Copper {
    program: Arc<CopperProgram>,
    machine: Machine,
}

impl Copper {
    fn fault(&self, trap: &Trap) -> Fault {
        let CopperProgram { instructions, source_map, .. } = &*self.program;
        let index = (self.machine.next as usize).wrapping_sub(1);
        match instructions.get(index) {
            Some(instruction) => source_map.fault(index, instruction, trap, &[]),
            None => SourceMap::default().fault(self.machine.next as usize, "%entry", trap, &[]),
        }
    }
}

impl Cpu for Copper {
    fn run(&mut self, bus: &mut Bus<'_>) -> Result<Stop, Fault> {
        self.machine.run(&self.program.instructions, bus).map_err(|trap| self.fault(&trap))
    }

    fn values(&self) -> Vec<String> {
        self.machine.stack.printed()
    }

    fn shows_final_values(&self) -> bool {
        true
    }

    fn stack_depth(&self) -> usize {
        self.machine.stack.depth()
    }

    fn state(&self) -> Vec<u8> {
        super::encode_state(&self.machine)
    }

    fn restore(&mut self, state: &[u8]) -> Result<(), BadState> {
        let last = self.program.entry.max(self.program.instructions.len() as u64);
        self.machine =
            super::decode_state(state, |machine: &Machine| machine.stack.is_valid() && machine.next <= last)?;
        Ok(())
    }
}
