//! Walks the statements in order, and turns blocks, routines and the uses of macros into labels and jumps.

use super::analysis::{Analysis, SpannedTerm};
use super::declarations::Declarer;
use super::instructions::Selector;
use super::macros::Macros;
use super::resolve::{Resolver, check_count};
use super::scopes::{Callee, Meaning, Scopes, Signature};
use super::syntax::{
    Binding, Block, Branch, Declaration, Expression, ForLoop, InstructionLine, Routine, Statement,
    StatementKind,
};
use super::types::{self, at};
use super::{Checked, error, too_deep};
use crate::compiler::emitter::{Emitter, Label, Relation, Term};
use crate::cpu::Header;
use crate::cpu::baker::instruction::{Instruction, Operator, Type};
use crate::device::Value;
use crate::source::limits::MAX_NESTING;
use crate::source::{Diagnostic, Diagnostics, Sources, Span, Symbols};

/// Where `continue!` and `break!` go.
#[derive(Clone, Copy)]
struct Loop {
    again: Label,
    done: Label,
}

pub(super) struct Lowering<'s> {
    pub emitter: Emitter,
    pub analysis: Analysis,
    pub diagnostics: Diagnostics,
    scopes: Scopes<'s>,
    macros: Macros<'s>,
    /// The routine being written, if any.
    routine: Option<(Label, Signature<'s>)>,
    loops: Vec<Loop>,
    block_depth: usize,
}

impl<'s> Lowering<'s> {
    pub fn new(
        sources: &'s Sources,
        symbols: &'s Symbols,
        screen: (u32, u32),
        analysis: Analysis,
        diagnostics: Diagnostics,
    ) -> Self {
        let (scopes, macros) = (Scopes::new(sources, symbols, screen), Macros::new(sources));
        let emitter = Emitter::default();
        Self {
            emitter,
            analysis,
            diagnostics,
            scopes,
            macros,
            routine: None,
            loops: Vec::new(),
            block_depth: 0,
        }
    }

    /// Writes the whole program. Its settings go into `header`.
    pub fn program(&mut self, program: &'s Block, header: &mut Header) {
        self.declare_labels(program);
        let Self { scopes, macros, emitter, analysis, diagnostics, .. } = self;
        Declarer { scopes, macros, emitter, analysis, diagnostics, header }.declare(program);
        self.statements(program);
    }

    fn resolver(&mut self) -> Resolver<'_, 's> {
        let Self { scopes, macros, emitter, analysis, .. } = self;
        Resolver { scopes, macros, layout: &mut emitter.layout, analysis }
    }

    /// Keeps the error, if any, so that the build can go on and find the others.
    fn report<T>(&mut self, result: Checked<T>) -> Option<T> {
        if result.is_err() {
            self.macros.note_error();
        }
        let origin = self.emitter.code.origin;
        self.diagnostics.check(result.map_err(|diagnostic| origin.explain(diagnostic)))
    }

    fn declare_labels(&mut self, block: &'s Block) {
        for error in self.scopes.declare_labels(block, &mut self.emitter.code) {
            self.report::<()>(Err(error));
        }
    }

    fn statements(&mut self, block: &'s Block) {
        let mut pushed = Vec::new();
        for statement in block {
            if self.emitter.code.is_past_limit() || self.diagnostics.is_full() || self.macros.is_past_limit()
            {
                return;
            }
            self.emitter.code.origin.span = statement.span;
            let written = self.statement(statement, &mut pushed);
            self.report(written);
        }
    }

    /// `pushed` holds what the statements just before this one put on the stack.
    fn statement(&mut self, statement: &'s Statement, pushed: &mut Vec<SpannedTerm>) -> Checked {
        let span = statement.span;
        self.macros.count(span)?;
        match &statement.kind {
            StatementKind::Label(name) => self.emitter.code.place(self.scopes.label(*name)?.label),
            StatementKind::InstructionLine(InstructionLine::Plain(Instruction::Ret))
                if self.routine.is_some() =>
            {
                self.ret()?
            }
            StatementKind::InstructionLine(command) => {
                let Self { scopes, macros, emitter, analysis, .. } = self;
                return Selector { scopes, macros, emitter, analysis }.write(span, command, pushed);
            }
            StatementKind::If(branches) => self.conditional(branches)?,
            StatementKind::Loop(branch) => self.repeat(branch)?,
            StatementKind::For(count) => self.in_block(|lowering| lowering.for_loop(count))?,
            StatementKind::Break => self.emitter.code.leave_for(self.innermost_loop(span)?.done)?,
            StatementKind::Continue => self.emitter.code.leave_for(self.innermost_loop(span)?.again)?,
            StatementKind::Local(bindings) => {
                bindings.iter().try_for_each(|binding| self.local_binding(binding))?
            }
            StatementKind::Return(value) => self.return_value(span, value.as_deref())?,
            StatementKind::UseMacro(name, arguments) => self.expand(span, *name, arguments)?,
            StatementKind::Declare(declaration) if !self.scopes.is_outermost() => {
                return Err(self.misplaced(span, declaration));
            }
            StatementKind::Routine(_) | StatementKind::Macro(_) if !self.scopes.is_outermost() => {
                return error(span, "this belongs outside any routine or macro; is an `end!` missing above?");
            }
            StatementKind::Routine(routine) => self.routine(routine)?,
            StatementKind::Macro(_) | StatementKind::Declare(_) | StatementKind::Unreadable(_) => {}
        }
        pushed.clear();
        Ok(())
    }

    /// The error for a declaration in a routine or a macro. Its names are defined, so that their uses are no errors.
    fn misplaced(&mut self, span: Span, declaration: &Declaration) -> Diagnostic {
        let (names, may_be_local): (Vec<Span>, bool) = match declaration {
            Declaration::Variables(bindings) => (
                bindings.iter().map(|binding| binding.name).collect(),
                bindings.iter().all(|binding| binding.length.is_none()),
            ),
            Declaration::Constants(bindings) | Declaration::Enum(bindings) => {
                (bindings.iter().map(|binding| binding.name).collect(), false)
            }
            Declaration::Data(name, _) => (vec![*name], false),
            Declaration::Header(..) => (Vec::new(), false),
        };
        for name in names {
            // A name that is taken already needs no stand-in.
            let _ = self.scopes.define_local(name, Meaning::Term(types::placeholder()));
        }
        let directive = self.scopes.text(span).split_whitespace().next().unwrap_or_default();
        let help = if may_be_local {
            "move it out, or write `local!` to start anew each time"
        } else {
            "move it out"
        };
        Diagnostic::new(span, format!("`{directive}` is global, so it belongs outside any routine or macro"))
            .hint(help)
    }

    /// Runs `write`, and then forgets the locals that it made.
    fn in_block(&mut self, write: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let (locals, block) = (self.scopes.local_count(), self.emitter.open_block());
        let written = write(self);
        self.scopes.truncate_locals(locals);
        self.emitter.close_block(block);
        written
    }

    /// Runs `write` in a new scope that has the labels of `body`.
    fn in_own_scope(&mut self, body: &'s Block, write: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let outer = self.scopes.enter();
        self.declare_labels(body);
        let written = self.in_block(write);
        self.scopes.leave(outer);
        written
    }

    fn block(&mut self, block: &'s Block) -> Checked {
        let origin = self.emitter.code.origin;
        if self.block_depth == MAX_NESTING {
            return too_deep(origin.span, "blocks");
        }
        self.block_depth += 1;
        let written = self.in_block(|lowering| {
            lowering.statements(block);
            Ok(())
        });
        self.block_depth -= 1;
        self.emitter.code.origin = origin;
        written
    }

    /// A new local without a name, set to `value`.
    fn local(&mut self, span: Span, holds: Option<Type>, value: &Term) -> Checked<Term> {
        let local = self.analysis.flow.declare(self.emitter.local(span, holds)?);
        self.analysis.flow.assign(&local, None, value);
        self.emitter.assign(&local, None, value)?;
        Ok(local)
    }

    fn name_local(&mut self, name: Span, local: Term) -> Checked {
        self.emitter.name_local(name, &local);
        self.scopes.define_local(name, Meaning::Term(local))
    }

    fn local_binding(&mut self, Binding { name, length, value }: &Binding) -> Checked {
        if let Some(length) = length {
            return error(length.span, "an array cannot be local; declare it with `var!`");
        }
        let value = value.as_ref().map(|value| self.resolver().operand(value)).transpose();
        // A local whose value is wrong is still defined, so that its uses are not errors too.
        let value = self.report(value).flatten();
        let holds = value.as_ref().and_then(|value| value.known);
        let local = self.local(*name, holds, &value.unwrap_or(Term::int(0)))?;
        self.name_local(*name, local)
    }

    /// Jumps to `label` unless `condition` holds. A wrong condition is reported, and its block is still checked.
    fn unless(&mut self, condition: Option<&Expression>, label: Label) -> Checked {
        let Some(condition) = condition else { return Ok(()) };
        self.emitter.code.origin.span = condition.span;
        let term = self.resolver().condition(condition);
        match self.report(term) {
            Some(term) => self.emitter.branch(&term, false, label),
            None => Ok(()),
        }
    }

    fn conditional(&mut self, branches: &'s [Branch]) -> Checked {
        let done = self.emitter.code.label();
        for (index, Branch { condition, body }) in branches.iter().enumerate() {
            let skip = self.emitter.code.label();
            self.unless(condition.as_ref(), skip)?;
            self.block(body)?;
            if index + 1 < branches.len() {
                self.emitter.code.leave_for(done)?;
            }
            self.emitter.code.place(skip);
        }
        self.emitter.code.place(done);
        Ok(())
    }

    fn repeat(&mut self, Branch { condition, body }: &'s Branch) -> Checked {
        let exits = self.new_loop();
        self.emitter.code.place(exits.again);
        self.unless(condition.as_ref(), exits.done)?;
        self.loop_body(exits, body)?;
        self.emitter.code.leave_for(exits.again)?;
        self.emitter.code.place(exits.done);
        Ok(())
    }

    fn for_loop(&mut self, count: &'s ForLoop) -> Checked {
        let stride = match &count.stride {
            None => 1,
            Some(stride) => match self.resolver().constant(stride)?.1 {
                Value::Int(stride) if stride != 0 => stride,
                _ => return error(stride.span, "a step is an int other than 0"),
            },
        };
        let int = Some(Type::Int);
        let first = at(count.first.span, types::fit(self.resolver().term(&count.first)?, int))?;
        let written_bound = at(count.bound.span, types::fit(self.resolver().term(&count.bound)?, int))?;
        let counter = self.local(count.name, int, &first)?;
        let bound = match written_bound.value() {
            Some(_) => written_bound.clone(),
            None => self.local(count.name, int, &written_bound)?,
        };
        self.name_local(count.name, counter.clone())?;
        let relation = match (stride > 0, count.inclusive) {
            (true, false) => Relation::Less,
            (true, true) => Relation::LessOrEqual,
            (false, false) => Relation::Greater,
            (false, true) => Relation::GreaterOrEqual,
        };

        let (test, exits) = (self.emitter.code.label(), self.new_loop());
        self.emitter.code.place(test);
        self.emitter.branch(
            &at(count.name, types::compare(relation, counter.clone(), bound))?,
            false,
            exits.done,
        )?;
        self.analysis.flow.enter_for_loop(&first, relation, &written_bound);
        let written = self.loop_body(exits, &count.body);
        self.analysis.flow.leave_for_loop();
        written?;
        self.emitter.code.place(exits.again);
        self.analysis.flow.assign(&counter, Some(Operator::Add), &Term::int(stride));
        self.emitter.assign(&counter, Some(Operator::Add), &Term::int(stride))?;
        self.emitter.code.leave_for(test)?;
        self.emitter.code.place(exits.done);
        Ok(())
    }

    fn new_loop(&mut self) -> Loop {
        Loop { again: self.emitter.code.label(), done: self.emitter.code.label() }
    }

    fn loop_body(&mut self, exits: Loop, body: &'s Block) -> Checked {
        self.loops.push(exits);
        let written = self.block(body);
        self.loops.pop();
        written
    }

    fn innermost_loop(&self, span: Span) -> Checked<Loop> {
        self.loops.last().copied().ok_or_else(|| Diagnostic::new(span, "this is not inside a loop"))
    }

    fn routine(&mut self, routine: &'s Routine) -> Checked {
        let Callee { label, routine: found } = self.scopes.label(routine.name)?;
        // Otherwise the name is defined twice, which is already reported.
        let Some(signature) = found.filter(|found| std::ptr::eq(found.definition, routine)) else {
            return Ok(());
        };
        self.emitter.begin_routine(routine.name, label)?;
        self.routine = Some((label, signature));
        let outer_loops = std::mem::take(&mut self.loops);
        let written = self.in_own_scope(&routine.body, |lowering| lowering.routine_body(label, signature));
        self.loops = outer_loops;
        self.routine = None;
        self.emitter.end_routine();
        written
    }

    fn routine_body(
        &mut self,
        label: Label,
        Signature { definition, returns_value }: Signature<'s>,
    ) -> Checked {
        let arguments = self.emitter.receive_arguments(&definition.parameters)?;
        for (index, (&(name, _), argument)) in definition.parameters.iter().zip(arguments).enumerate() {
            let argument = self.analysis.flow.declare_parameter(label, index, argument);
            self.scopes.define_local(name, Meaning::Term(argument))?;
        }
        let errors_before = self.diagnostics.count();
        self.block(&definition.body)?;
        if !self.emitter.code.is_reachable() || self.diagnostics.count() > errors_before {
            Ok(())
        } else if returns_value {
            error(definition.name, "this routine can reach its `end!` without a `return!` that gives a value")
        } else {
            self.emitter.leave_routine()
        }
    }

    /// `ret` in a routine, whose result, if it has one, is what the routine left on the stack.
    fn ret(&mut self) -> Checked {
        if let Some((label, _)) = self.routine {
            self.analysis.flow.give_result(label, &Term::stack());
        }
        self.emitter.leave_routine()
    }

    fn return_value(&mut self, span: Span, value: Option<&Expression>) -> Checked {
        let Some((label, Signature { definition, returns_value })) = self.routine else {
            return error(span, "`return!` belongs in a `routine!`; after a plain label, use `ret`");
        };
        match (value, returns_value) {
            (Some(value), true) => {
                let term = at(value.span, types::fit(self.resolver().operand(value)?, definition.result))?;
                self.emitter.assign(&Term::stack(), None, &term)?;
                self.analysis.result(label, definition.result, &SpannedTerm { term, span: value.span });
            }
            (None, false) => {}
            (None, true) => return error(span, "this routine returns a value, so `return!` needs one"),
            (Some(_), false) => {
                return error(span, "to return a value from a macro, give the routine a `-> type`");
            }
        }
        self.emitter.leave_routine()
    }

    fn expand(&mut self, span: Span, name: Span, arguments: &[Expression]) -> Checked {
        let definition = self.macros.find(name)?;
        let parameters = definition.parameters.iter().map(|&parameter| self.scopes.text(parameter));
        check_count(span, self.scopes.text(name), parameters, arguments)?;
        let meanings: Vec<Meaning<'s>> = arguments
            .iter()
            .map(|argument| self.resolver().macro_argument(argument))
            .collect::<Checked<_>>()?;
        if self.macros.is_broken(definition) {
            return Ok(());
        }
        self.macros.open(definition, span)?;
        let origin = self.emitter.code.origin;
        self.analysis.macro_use = Some(*self.emitter.code.origin.macro_use.get_or_insert(span));
        let written = self.in_own_scope(&definition.body, |lowering| {
            for (&parameter, meaning) in definition.parameters.iter().zip(meanings) {
                lowering.scopes.define_local(parameter, meaning)?;
            }
            lowering.statements(&definition.body);
            Ok(())
        });
        self.macros.close();
        self.emitter.code.origin = origin;
        self.analysis.macro_use = origin.macro_use;
        written
    }
}
