//! Copper: a stack machine whose every word is an unsigned, a signed and a floating-point number at once.

mod image;
pub(crate) mod instruction;
mod machine;
pub(crate) mod word;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{BadState, Cpu, Fault, ImageError, ImageFormat, InstructionSet, Program, SourceMap, disassembly};
use crate::device::{Bus, Stop};
use instruction::Instruction;
use machine::{CopperMachine, Trap};

pub(crate) static INSTRUCTION_SET: InstructionSet = InstructionSet {
    name: "Copper",
    screen: (160, 100),
    image: Some(ImageFormat {
        extension: "vm",
        recognise: image::recognise,
        read: |bytes| Ok(Arc::new(image::read(bytes)?)),
    }),
};

#[derive(Debug)]
pub(crate) struct CopperProgram {
    pub entry: u64,
    pub instructions: Vec<Instruction>,
    pub source_map: SourceMap,
}

impl Program for CopperProgram {
    fn boot(self: Arc<Self>, _screen: (u32, u32)) -> Box<dyn Cpu> {
        Box::new(CopperCpu { machine: CopperMachine::new(self.entry), program: self })
    }

    fn source_map(&self) -> &SourceMap {
        &self.source_map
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
        disassembly::write_lines(&mut source, lines, &destinations, |index| format!("at_{index}:"));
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

struct CopperCpu {
    program: Arc<CopperProgram>,
    machine: CopperMachine,
}

impl CopperCpu {
    fn fault(&self, trap: &Trap) -> Fault {
        let CopperProgram { instructions, source_map, .. } = &*self.program;
        let index = (self.machine.next as usize).wrapping_sub(1);
        match instructions.get(index) {
            Some(instruction) => source_map.fault(index, instruction, trap, &[]),
            None => SourceMap::default().fault(self.machine.next as usize, "%entry", trap, &[]),
        }
    }
}

impl Cpu for CopperCpu {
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
        self.machine = super::decode_state(state, |machine: &CopperMachine| {
            machine.stack.is_valid() && machine.next <= last
        })?;
        Ok(())
    }
}
