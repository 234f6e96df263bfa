//! Vack: a stack machine of untyped 64-bit values, with a table of constants.

mod general_format;
mod image;
pub(crate) mod instruction;
mod machine;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{BadState, Cpu, Fault, ImageError, ImageFormat, InstructionSet, Program, SourceMap, disassembly};
use crate::device::{Bus, Stop};
use instruction::{Instruction, Literal};
use machine::VackMachine;

pub(crate) static INSTRUCTION_SET: InstructionSet = InstructionSet {
    name: "Vack",
    screen: (160, 100),
    image: Some(ImageFormat {
        extension: "vkbc",
        // The format has no signature.
        recognise: |_| false,
        read: |bytes| Ok(Arc::new(image::read(bytes)?)),
    }),
};

#[derive(Debug)]
pub(crate) struct VackProgram {
    pub constants: Vec<u64>,
    pub instructions: Vec<Instruction>,
    pub source_map: SourceMap,
}

impl Program for VackProgram {
    fn boot(self: Arc<Self>, _screen: (u32, u32)) -> Box<dyn Cpu> {
        Box::new(VackCpu { program: self, machine: VackMachine::new() })
    }

    fn source_map(&self) -> &SourceMap {
        &self.source_map
    }

    fn image(&self) -> Result<Vec<u8>, ImageError> {
        image::write(self)
    }

    fn disassemble(&self) -> String {
        let mut source = String::from("sec .consts\n");
        for row in self.constants.chunks(8) {
            source.extend(row.iter().map(|&bits| format!("  {}", Literal(bits))));
            source.push('\n');
        }
        source += "sec .code\n";
        let jumps = self.instructions.iter().filter_map(|instruction| instruction.destination());
        let destinations: BTreeSet<u64> =
            jumps.filter(|&index| index <= self.instructions.len() as u64).collect();
        let lines = self.instructions.iter().map(|instruction| match instruction.destination() {
            Some(index) if destinations.contains(&index) => format!("{} at_{index}", instruction.name()),
            _ => instruction.to_string(),
        });
        disassembly::write_lines(&mut source, lines, &destinations, |index| format!("at_{index}:"));
        source
    }

    fn identity(&self) -> Vec<u8> {
        image::encode(&(self.constants.len() as u64).to_le_bytes(), self)
    }
}

struct VackCpu {
    program: Arc<VackProgram>,
    machine: VackMachine,
}

impl Cpu for VackCpu {
    fn run(&mut self, bus: &mut Bus<'_>) -> Result<Stop, Fault> {
        self.machine.run(&self.program, bus).map_err(|trap| {
            let index = self.machine.next - 1;
            self.program.source_map.fault(index, self.program.instructions[index], trap, &[])
        })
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
        let end = self.program.instructions.len();
        self.machine = super::decode_state(state, |machine: &VackMachine| {
            machine.stack.is_valid() && machine.next <= end
        })?;
        Ok(())
    }
}
