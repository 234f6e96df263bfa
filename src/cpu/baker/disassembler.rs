//! Plain source for any program.

use super::INSTRUCTION_SET;
use super::instruction::Instruction;
use crate::cpu::Header;
use crate::device::Value;

pub(super) fn disassemble(header: &Header, instructions: &[Instruction]) -> String {
    let mut is_destination = vec![false; instructions.len() + 1];
    for mut instruction in instructions.iter().copied() {
        if let Some(&mut index) = instruction.destination() {
            is_destination[index as usize] = true;
        }
    }
    let mut source = directives(header);
    for (index, labelled) in is_destination.into_iter().enumerate() {
        if labelled {
            source += &format!(".at_{index}\n");
        }
        if let Some(instruction) = instructions.get(index) {
            source += &format!("  {instruction}\n");
        }
    }
    source
}

/// The lines for what differs from the usual header.
fn directives(header: &Header) -> String {
    let usual = Header::new(INSTRUCTION_SET.screen);
    let (width, height) = header.screen;
    let mut lines = String::new();
    if let Some(title) = &header.title {
        lines += &format!("title! \"{}\"\n", title.escape_default());
    }
    if header.screen != usual.screen {
        lines += &format!("screen! {width}, {height}\n");
    }
    if header.scale != usual.scale {
        lines += &format!("scale! {}\n", Value::Float(header.scale));
    }
    if !header.hide_cursor {
        lines += "hide_cursor! false\n";
    }
    if !header.input_enabled {
        lines += "input_enabled! false\n";
    }
    lines
}
