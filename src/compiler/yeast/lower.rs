//! From the intermediate form to bakerVM's instructions. Only the functions that the program can reach are written.
//!
//! Globals and constants live in cells, locals in their function's frame, and all else on the stack. A local that may
//! hold a reference is cleared when its block ends, so no slot keeps garbage alive.

mod conditions;
mod constants;
mod dispatch;
mod frame;
mod initialisation;
mod loops;
mod values;

use std::collections::HashMap;

use super::ir::{Expr, FunctionId, Node, Program};
use super::types::Type;
use crate::compiler::emitter::{DISCARD, Emitter, Label, Linked, Term};
use crate::cpu::baker::instruction::{self, Condition, Instruction, Target};
use crate::device::Value;
use crate::device::signal::{HeapSignal, Signal};
use crate::source::Diagnostic;
use constants::Constants;
use dispatch::Dispatchers;
use frame::Frame;
use initialisation::Reading;

/// Lowering fails only where the program is past a limit.
type Lowered<T = ()> = Result<T, Diagnostic>;

pub(super) fn lower(program: &Program) -> Lowered<Linked> {
    let mut lowering = Lowering {
        program,
        emitter: Emitter::default(),
        globals: Vec::new(),
        constants: Constants::default(),
        dispatchers: Dispatchers::default(),
        entries: HashMap::new(),
        waiting: Vec::new(),
        frame: Frame::default(),
    };
    lowering.allocate_globals()?;
    let setup = lowering.emitter.code.named_label();
    lowering.start(setup)?;
    while let Some((id, entry)) = lowering.waiting.pop() {
        frame::function(&mut lowering, id, entry)?;
    }
    let Lowering { mut emitter, constants, dispatchers, .. } = lowering;
    emitter.code.origin = program.functions[0].span.into();
    dispatchers.write(&mut emitter)?;
    emitter.code.place(setup);
    constants.write(&mut emitter, &program.definitions)?;
    emitter.code.emit(Instruction::Ret)?;
    emitter.finish()
}

struct Lowering<'a> {
    program: &'a Program,
    emitter: Emitter,
    globals: Vec<Global>,
    constants: Constants,
    dispatchers: Dispatchers,
    entries: HashMap<FunctionId, Label>,
    /// The functions that have an entry, and no code yet.
    waiting: Vec<(FunctionId, Label)>,
    frame: Frame,
}

struct Global {
    cell: Term,
    /// What reading it gives: the cell, or its constant.
    value: Term,
    /// Where a read may come too early, a cell that says whether its line has run.
    is_ready: Option<Term>,
}

impl Lowering<'_> {
    fn allocate_globals(&mut self) -> Lowered {
        for (global, reading) in self.program.globals.iter().zip(initialisation::analyse(self.program)) {
            let span = global.name.as_ref().map(|&(_, span)| span).unwrap_or_default();
            let cell = self.emitter.global(span, self.machine_type(&global.ty), Value::ZERO)?;
            let (value, is_ready) = match reading {
                Reading::Constant(value) => (Term::constant(value), None),
                Reading::Plain => (cell.clone(), None),
                Reading::Checked => {
                    let flag = self.emitter.layout.filled(span, 1, Value::Bool(false))?;
                    (cell.clone(), Some(Term::variable(Target::Ram(flag), None)))
                }
            };
            self.globals.push(Global { cell, value, is_ready });
        }
        Ok(())
    }

    /// The program's first instructions: its constants, the main file's statements, and then the frames.
    fn start(&mut self, setup: Label) -> Lowered {
        let main = self.entry(FunctionId(0));
        self.emitter.code.origin = self.program.functions[0].span.into();
        self.emitter.code.call(setup)?;
        self.emitter.code.call(main)?;
        if self.program.each_frame.is_empty() {
            return self.emit(Instruction::Halt);
        }
        let next_frame = self.emitter.code.named_label();
        self.emitter.code.place(next_frame);
        for call in &self.program.each_frame {
            values::run(self, call)?;
        }
        self.raise(Signal::FLUSH_FRAME)?;
        self.emitter.code.jump(Condition::Always, next_frame)
    }

    fn entry(&mut self, id: FunctionId) -> Label {
        *self.entries.entry(id).or_insert_with(|| {
            let entry = self.emitter.code.named_label();
            self.waiting.push((id, entry));
            entry
        })
    }

    /// The one type of the machine's that a value of `ty` has, if there is one.
    fn machine_type(&self, ty: &Type) -> Option<instruction::Type> {
        Some(match ty {
            Type::Optional(_) => return None,
            _ if self.program.definitions.is_reference(ty) => instruction::Type::Addr,
            Type::Float => instruction::Type::Float,
            Type::Bool => instruction::Type::Bool,
            Type::Color => instruction::Type::Color,
            _ => instruction::Type::Int,
        })
    }

    /// The variable or the constant that `expr` is, if reading it takes nothing more.
    fn leaf(&mut self, expr: &Expr) -> Lowered<Option<Term>> {
        Ok(match &expr.kind {
            Node::Constant(value) => Some(Term::constant(*value)),
            Node::Text(text) => Some(self.constants.text(&mut self.emitter, text)?),
            Node::Shape(ty) => Some(self.constants.shape(&mut self.emitter, ty)?),
            Node::Tag(number) => Some(self.constants.tag(&mut self.emitter, *number)?),
            Node::Local(id) if !self.program.locals[id.0].is_boxed => Some(self.frame.slot(*id)),
            Node::Global(id) if self.globals[id.0].is_ready.is_none() => {
                Some(self.globals[id.0].value.clone())
            }
            Node::Some(inner) => self.leaf(inner)?,
            Node::Call(id, arguments) if arguments.is_empty() => {
                initialisation::constant_result(self.program, *id).map(Term::constant)
            }
            _ => None,
        })
    }

    fn emit(&mut self, instruction: Instruction) -> Lowered {
        self.emitter.code.emit(instruction)
    }

    fn raise(&mut self, signal: impl Into<Signal>) -> Lowered {
        self.emit(Instruction::Sig(signal.into()))
    }

    fn push_int(&mut self, int: usize) -> Lowered {
        self.emitter.push(&Term::int(int))
    }

    fn discard(&mut self) -> Lowered {
        self.emit(Instruction::Mov(DISCARD, Target::Stack))
    }

    /// Replaces the block on top of the stack with its value at `place`.
    fn take_part(&mut self, place: usize) -> Lowered {
        self.push_int(place)?;
        self.raise(HeapSignal::heap_item)
    }
}
