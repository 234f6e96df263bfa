//! bakerVM, the console's main CPU: 23 instructions that move typed values between targets.

pub(crate) mod arithmetic;
mod disassembler;
mod fast;
mod image;
pub(crate) mod instruction;
mod machine;

use std::sync::Arc;

use super::{
    BadState, Cpu, Fault, Header, ImageError, ImageFormat, InstructionSet, LineTable, Program, SourceMap,
};
use crate::device::event::Event;
use crate::device::input::Input;
use crate::device::{Bus, Stop};
use fast::FastPath;
use instruction::Instruction;
use machine::{BakerMachine, Trap};

pub(crate) use machine::FIRST_FRAME_SLOT;

pub(crate) static INSTRUCTION_SET: InstructionSet = InstructionSet {
    name: "bakerVM",
    screen: (160, 100),
    image: Some(ImageFormat {
        extension: "img",
        recognise: image::recognise,
        read: |bytes| Ok(Arc::new(image::read(bytes)?)),
    }),
};

/// An image of a compiled program, with the lines that were packed beside it.
pub(crate) fn read_with_lines(image: &[u8], lines: &[u8]) -> Result<Arc<dyn Program>, ImageError> {
    let source_map = SourceMap::of_lines(LineTable::from_bytes(lines)?);
    Ok(Arc::new(BakerProgram { source_map, ..image::read(image)? }))
}

#[derive(Debug)]
pub(crate) struct BakerProgram {
    pub header: Header,
    pub instructions: Vec<Instruction>,
    pub source_map: SourceMap,
}

impl Program for BakerProgram {
    fn boot(self: Arc<Self>, screen: (u32, u32)) -> Box<dyn Cpu> {
        Box::new(BakerCpu {
            fast_path: FastPath::new(&self.instructions),
            program: self,
            machine: BakerMachine::new(screen),
        })
    }

    fn header(&self) -> Option<&Header> {
        Some(&self.header)
    }

    fn source_map(&self) -> &SourceMap {
        &self.source_map
    }

    fn image(&self) -> Result<Vec<u8>, ImageError> {
        Ok(image::write(&self.header, &self.instructions))
    }

    fn disassemble(&self) -> String {
        disassembler::disassemble(&self.header, &self.instructions)
    }

    fn identity(&self) -> Vec<u8> {
        // A new title does not make another game.
        image::write(&Header::new(self.header.screen), &self.instructions)
    }
}

struct BakerCpu {
    program: Arc<BakerProgram>,
    machine: BakerMachine,
    fast_path: FastPath,
}

impl BakerCpu {
    fn fault(&self, trap: &Trap) -> Fault {
        let index = self.machine.next as usize - 1;
        let calls: Vec<usize> =
            self.machine.calls.iter().map(|&back| (back as usize).saturating_sub(1)).collect();
        let (source_map, instruction) = (&self.program.source_map, self.program.instructions[index]);
        if source_map.is_of_assembly() {
            return source_map.fault(index, instruction, trap, &calls);
        }
        source_map.statement_fault(index, trap.in_a_makers_words(instruction), &calls)
    }
}

impl Cpu for BakerCpu {
    fn run(&mut self, bus: &mut Bus<'_>) -> Result<Stop, Fault> {
        self.fast_path
            .run(&mut self.machine, &self.program.instructions, bus)
            .map_err(|trap| self.fault(&trap))
    }

    fn notice(&mut self, event: &Event, input: &Input) {
        self.machine.notice(event, input);
    }

    fn values(&self) -> Vec<String> {
        self.machine.stack.iter().map(ToString::to_string).collect()
    }

    fn stack_depth(&self) -> usize {
        self.machine.stack.len()
    }

    fn state(&self) -> Vec<u8> {
        super::encode_state(&self.machine)
    }

    fn restore(&mut self, state: &[u8]) -> Result<(), BadState> {
        self.machine = super::decode_state(state, BakerMachine::is_valid)?;
        Ok(())
    }
}
