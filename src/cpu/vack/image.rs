//! `.vkbc` images: a count, the constants, then the instructions.

use super::VackProgram;
use super::instruction::{Instruction, SIG_OPCODE};
use crate::cpu::ImageError;
use crate::cpu::SourceMap;
use crate::device::signal::Signal;
use crate::source::limits::MAX_INSTRUCTIONS;

pub(super) fn read(bytes: &[u8]) -> Result<VackProgram, ImageError> {
    let refuse = |cause: String| ImageError(format!("this cannot be read as a Vack image: {cause}"));
    let (&count, mut rest) = bytes.split_first().ok_or_else(|| refuse("the file is empty".into()))?;
    let constants: Option<Vec<u64>> = (0..count).map(|_| take_value(&mut rest)).collect();
    let constants = constants.ok_or_else(|| refuse(format!("it ends within its {count} constants")))?;
    let mut instructions = Vec::new();
    while let Some(&opcode) = rest.split_off_first() {
        if instructions.len() == MAX_INSTRUCTIONS {
            return Err(ImageError(format!(
                "the program is past the limit of {MAX_INSTRUCTIONS} instructions"
            )));
        }
        let offset = bytes.len() - rest.len() - 1;
        let read = instruction(opcode, &mut rest);
        instructions.push(read.map_err(|cause| refuse(format!("at byte {offset}, {cause}")))?);
    }
    Ok(VackProgram { constants, instructions, source_map: SourceMap::default() })
}

fn instruction(opcode: u8, rest: &mut &[u8]) -> Result<Instruction, String> {
    let mut operand = || take_value(rest).ok_or("the file ends within an operand");
    match Instruction::numbered(opcode) {
        Some(instruction) if instruction.operand().is_none() => Ok(instruction),
        Some(instruction) => Ok(instruction.with_operand(operand()?)),
        None if opcode == SIG_OPCODE => {
            let number = operand()?;
            Signal::numbered(number)
                .map(Instruction::Sig)
                .ok_or_else(|| format!("this Bakebox has no signal {number}"))
        }
        None => Err(format!("{opcode} is not an opcode")),
    }
}

fn take_value(rest: &mut &[u8]) -> Option<u64> {
    let (value, after) = rest.split_first_chunk()?;
    *rest = after;
    Some(u64::from_le_bytes(*value))
}

pub(super) fn write(program: &VackProgram) -> Result<Vec<u8>, ImageError> {
    let count = program.constants.len();
    let count = u8::try_from(count).map_err(|_| {
        ImageError(format!("a .vkbc image holds at most 255 constants, and this program has {count}"))
    })?;
    Ok(encode(&[count], program))
}

/// The image, with `count` for its number of constants.
pub(super) fn encode(count: &[u8], program: &VackProgram) -> Vec<u8> {
    let mut bytes = count.to_vec();
    bytes.extend(program.constants.iter().copied().flat_map(u64::to_le_bytes));
    for instruction in &program.instructions {
        bytes.push(instruction.opcode());
        bytes.extend(instruction.operand().into_iter().flat_map(u64::to_le_bytes));
    }
    bytes
}
