//! The instructions written so far, and the labels among them.

use super::{Checked, error};
use crate::cpu::Origin;
use crate::cpu::baker::instruction::{Condition, Instruction};
use crate::source::limits::INSTRUCTIONS;

/// A place in the code, which may be jumped to before it is known.
#[derive(Clone, Copy)]
pub(super) struct Label(u32);

#[derive(Default)]
struct Placement {
    position: usize,
    /// Whether anything can jump here.
    wanted: bool,
}

#[derive(Default)]
pub(super) struct Code {
    /// The source that the next instructions stand for.
    pub origin: Origin,
    /// Jumps hold label numbers until [`Self::link`], which also drops the `None`s.
    instructions: Vec<(Option<Instruction>, Origin)>,
    labels: Vec<Placement>,
    /// Whether the last instruction never goes on to the next.
    dead_end: bool,
    past_limit: bool,
}

impl Code {
    pub fn is_past_limit(&self) -> bool {
        self.past_limit
    }

    pub fn is_reachable(&self) -> bool {
        !self.dead_end
    }

    pub fn emit(&mut self, instruction: Instruction) -> Checked {
        self.dead_end |= matches!(
            instruction,
            Instruction::Jump(Condition::Always, _) | Instruction::Ret | Instruction::Halt
        );
        let position = self.reserve()?;
        self.fill(position, instruction);
        Ok(())
    }

    /// Keeps a place for an instruction that [`Self::fill`] may supply later.
    pub fn reserve(&mut self) -> Checked<usize> {
        if self.instructions.len() == INSTRUCTIONS {
            self.past_limit = true;
            return too_many(self.origin);
        }
        self.instructions.push((None, self.origin));
        Ok(self.instructions.len() - 1)
    }

    pub fn fill(&mut self, position: usize, instruction: Instruction) {
        self.instructions[position].0 = Some(instruction);
    }

    /// A label for the assembler's own jumps.
    pub fn label(&mut self) -> Label {
        self.labels.push(Placement::default());
        Label(self.labels.len() as u32 - 1)
    }

    /// A label that the program names, and so may jump to from anywhere.
    pub fn named_label(&mut self) -> Label {
        let label = self.label();
        self.labels[label.0 as usize].wanted = true;
        label
    }

    pub fn place(&mut self, label: Label) {
        let placement = &mut self.labels[label.0 as usize];
        placement.position = self.instructions.len();
        self.dead_end &= !placement.wanted;
    }

    pub fn jump(&mut self, condition: Condition, label: Label) -> Checked {
        self.labels[label.0 as usize].wanted = true;
        self.emit(Instruction::Jump(condition, label.0))
    }

    /// Jumps to `label`, unless nothing can get here.
    pub fn leave_for(&mut self, label: Label) -> Checked {
        if self.dead_end { Ok(()) } else { self.jump(Condition::Always, label) }
    }

    pub fn call(&mut self, label: Label) -> Checked {
        self.emit(Instruction::Call(label.0))
    }

    /// The finished program, which starts with `setup`.
    pub fn link(self, setup: Vec<(Instruction, Origin)>) -> Checked<(Vec<Instruction>, Vec<Origin>)> {
        let mut length = setup.len() as u32;
        let mut indices: Vec<u32> = Vec::with_capacity(self.instructions.len() + 1);
        for (instruction, _) in &self.instructions {
            indices.push(length);
            length += u32::from(instruction.is_some());
        }
        indices.push(length);
        if length as usize > INSTRUCTIONS && !self.past_limit {
            return too_many(self.origin);
        }
        let body = self.instructions.into_iter().filter_map(|(instruction, origin)| {
            let mut instruction = instruction?;
            if let Some(destination) = instruction.destination() {
                *destination = indices[self.labels[*destination as usize].position];
            }
            Some((instruction, origin))
        });
        Ok(setup.into_iter().chain(body).unzip())
    }
}

fn too_many<T>(origin: Origin) -> Checked<T> {
    error(origin.span, format!("the program is past the limit of {INSTRUCTIONS} instructions"))
}
