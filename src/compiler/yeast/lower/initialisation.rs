//! Which globals might be read before their line has run. Only those pay for a check.
//!
//! The files' statements are followed in the order in which they run. A function counts as called from the first
//! statement that mentions it, or mentions a function that does.

use crate::compiler::yeast::ir::{Expr, FunctionId, Node, Program};
use crate::cpu::baker::arithmetic;
use crate::device::Value;

/// How a global is read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    Constant(Value),
    Plain,
    Checked,
}

pub(super) fn analyse(program: &Program) -> Vec<Reading> {
    let readings = vec![None; program.globals.len()];
    let mut analysis = Analysis { program, readings, is_reached: vec![false; program.functions.len()] };
    analysis.follow(&program.functions[0].body);
    for call in &program.each_frame {
        analysis.follow(call);
    }
    analysis.readings.into_iter().map(|reading| reading.unwrap_or(Reading::Plain)).collect()
}

struct Analysis<'a> {
    program: &'a Program,
    /// A global has none until its line has run, or it has been read.
    readings: Vec<Option<Reading>>,
    is_reached: Vec<bool>,
}

impl Analysis<'_> {
    fn follow(&mut self, statement: &Expr) {
        match &statement.kind {
            Node::Scope(inner) => self.follow(inner),
            Node::Sequence(parts) => {
                for part in parts {
                    self.follow(part);
                }
            }
            Node::Call(id, _) if id.0 < self.program.module_count => {
                self.follow(&self.program.functions[id.0].body)
            }
            Node::Initialise(id, value) => {
                self.note_reads(value);
                let constant = self.constant(value).filter(|_| !self.program.globals[id.0].is_mutable);
                self.readings[id.0].get_or_insert(constant.map_or(Reading::Plain, Reading::Constant));
            }
            _ => self.note_reads(statement),
        }
    }

    fn note_reads(&mut self, expr: &Expr) {
        let mut waiting = vec![expr];
        while let Some(expr) = waiting.pop() {
            match expr.kind {
                Node::Global(id) => _ = self.readings[id.0].get_or_insert(Reading::Checked),
                Node::Call(id, _) | Node::Closure(id)
                    if !std::mem::replace(&mut self.is_reached[id.0], true) =>
                {
                    waiting.push(&self.program.functions[id.0].body);
                }
                _ => {}
            }
            waiting.extend(expr.parts());
        }
    }

    fn constant(&self, expr: &Expr) -> Option<Value> {
        match &expr.kind {
            Node::Constant(value) => Some(*value),
            Node::Global(id) if let Some(Reading::Constant(value)) = self.readings[id.0] => Some(value),
            Node::Cast(to, inner) => Some(arithmetic::cast(self.constant(inner)?, *to)),
            Node::Arithmetic(operator, a, b) => {
                arithmetic::calculate(*operator, self.constant(a)?, self.constant(b)?).ok()
            }
            _ => None,
        }
    }
}

/// What a function returns, if it does nothing else. Most defaults are such.
pub(super) fn constant_result(program: &Program, id: FunctionId) -> Option<Value> {
    let Node::Return(Some(result)) = &program.functions[id.0].body.kind else { return None };
    result.constant()
}
