//! The instructions written so far, and the labels among them.

use super::Emitted;
use crate::cpu::Origin;
use crate::cpu::baker::instruction::{Condition, Instruction};
use crate::source::Diagnostic;
use crate::source::limits::MAX_INSTRUCTIONS;

/// A place in the code, which may be jumped to before it is known.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::compiler) struct Label(u32);

/// A point in the code written so far. Linking gives it an address.
#[derive(Clone, Copy, Default)]
pub(in crate::compiler) struct Position(usize);

#[derive(Default)]
struct LabelState {
    position: Position,
    /// Whether anything can jump here.
    wanted: bool,
}

#[derive(Default)]
pub(in crate::compiler) struct Code {
    /// The source that the next instructions stand for.
    pub origin: Origin,
    /// Jumps hold label numbers until [`Self::link`], which also drops the `None`s.
    instructions: Vec<(Option<Instruction>, Origin)>,
    labels: Vec<LabelState>,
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

    pub fn position(&self) -> Position {
        Position(self.instructions.len())
    }

    pub fn emit(&mut self, instruction: Instruction) -> Emitted {
        self.dead_end |= matches!(
            instruction,
            Instruction::Jump(Condition::Always, _) | Instruction::Ret | Instruction::Halt
        );
        let position = self.reserve()?;
        self.fill(position, instruction);
        Ok(())
    }

    /// Keeps a place for an instruction that [`Self::fill`] may supply later.
    pub(super) fn reserve(&mut self) -> Emitted<Position> {
        if self.instructions.len() == MAX_INSTRUCTIONS {
            self.past_limit = true;
            return too_many(self.origin);
        }
        self.instructions.push((None, self.origin));
        Ok(Position(self.instructions.len() - 1))
    }

    pub(super) fn fill(&mut self, position: Position, instruction: Instruction) {
        self.instructions[position.0].0 = Some(instruction);
    }

    /// A label for the compiler's own jumps.
    pub fn label(&mut self) -> Label {
        self.labels.push(LabelState::default());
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
        placement.position = Position(self.instructions.len());
        self.dead_end &= !placement.wanted;
    }

    pub fn jump(&mut self, condition: Condition, label: Label) -> Emitted {
        self.labels[label.0 as usize].wanted = true;
        self.emit(Instruction::Jump(condition, label.0))
    }

    /// Jumps to `label`, unless nothing can get here.
    pub fn leave_for(&mut self, label: Label) -> Emitted {
        if self.dead_end { Ok(()) } else { self.jump(Condition::Always, label) }
    }

    pub fn call(&mut self, label: Label) -> Emitted {
        self.emit(Instruction::Call(label.0))
    }

    /// The finished program, which starts with `setup`, and where each instruction comes from.
    pub(super) fn link(
        self,
        setup: Vec<(Instruction, Origin)>,
    ) -> Emitted<(Vec<Instruction>, Vec<Origin>, Addresses)> {
        let mut length = setup.len() as u32;
        let mut positions: Vec<u32> = Vec::with_capacity(self.instructions.len() + 1);
        for (instruction, _) in &self.instructions {
            positions.push(length);
            length += u32::from(instruction.is_some());
        }
        positions.push(length);
        if length as usize > MAX_INSTRUCTIONS && !self.past_limit {
            return too_many(self.origin);
        }
        let labels: Vec<u32> = self.labels.iter().map(|placement| positions[placement.position.0]).collect();
        let (mut program, mut origins): (Vec<_>, Vec<_>) = setup.into_iter().unzip();
        for (instruction, origin) in self.instructions {
            let Some(mut instruction) = instruction else { continue };
            if let Some(destination) = instruction.destination() {
                *destination = labels[*destination as usize];
            }
            program.push(instruction);
            origins.push(origin);
        }
        Ok((program, origins, Addresses { positions, labels }))
    }
}

/// Where positions and labels lie in the linked program.
pub(in crate::compiler) struct Addresses {
    positions: Vec<u32>,
    labels: Vec<u32>,
}

impl Addresses {
    pub fn of(&self, position: Position) -> u32 {
        self.positions[position.0]
    }

    pub fn of_label(&self, label: Label) -> u32 {
        self.labels[label.0 as usize]
    }
}

fn too_many<T>(origin: Origin) -> Emitted<T> {
    Err(Diagnostic::new(
        origin.span,
        format!("the program is past the limit of {MAX_INSTRUCTIONS} instructions"),
    ))
}
