//! ASMX: a register machine for teaching, whose only type is the float.

pub(crate) mod hardcall;
pub(crate) mod instruction;
mod iokit;
pub(crate) mod letter;
mod machine;
mod pen;
mod ram;
mod trap;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{BadState, Cpu, Fault, ImageError, InstructionSet, Program, SourceMap, disassembly};
use crate::device::{Bus, Stop};
use instruction::Instruction;
use machine::AsmxMachine;

pub(crate) static INSTRUCTION_SET: InstructionSet =
    InstructionSet { name: "ASMX", screen: (480, 360), image: None };

#[derive(Debug)]
pub(crate) struct AsmxProgram {
    pub instructions: Vec<Instruction>,
    pub source_map: SourceMap,
}

impl Program for AsmxProgram {
    fn boot(self: Arc<Self>, _screen: (u32, u32)) -> Box<dyn Cpu> {
        Box::new(AsmxCpu { program: self, machine: AsmxMachine::default() })
    }

    fn source_map(&self) -> &SourceMap {
        &self.source_map
    }

    fn image(&self) -> Result<Vec<u8>, ImageError> {
        Err(ImageError("ASMX has no image format".into()))
    }

    fn disassemble(&self) -> String {
        let destinations: BTreeSet<u64> =
            self.instructions.iter().filter_map(Instruction::destination).map(|index| index as u64).collect();
        let mut source = String::new();
        disassembly::write_lines(&mut source, self.instructions.iter(), &destinations, |index| {
            format!("@at_{index}")
        });
        source
    }

    /// With no image, the plain source is the program's one lasting form.
    fn identity(&self) -> Vec<u8> {
        self.instructions.iter().flat_map(|instruction| format!("{instruction}\n").into_bytes()).collect()
    }
}

struct AsmxCpu {
    program: Arc<AsmxProgram>,
    machine: AsmxMachine,
}

impl Cpu for AsmxCpu {
    fn run(&mut self, bus: &mut Bus<'_>) -> Result<Stop, Fault> {
        self.machine.run(&self.program.instructions, bus).map_err(|trap| {
            let index = self.machine.next - 1;
            self.program.source_map.fault(index, &self.program.instructions[index], trap, &[])
        })
    }

    fn values(&self) -> Vec<String> {
        // Adding 0 turns -0 into 0.
        self.machine.registers.iter().map(|number| (number + 0.0).to_string()).collect()
    }

    fn stack_depth(&self) -> usize {
        0
    }

    fn state(&self) -> Vec<u8> {
        super::encode_state(&self.machine)
    }

    fn restore(&mut self, state: &[u8]) -> Result<(), BadState> {
        self.machine =
            super::decode_state(state, |machine: &AsmxMachine| machine.is_valid(&self.program.instructions))?;
        Ok(())
    }
}
