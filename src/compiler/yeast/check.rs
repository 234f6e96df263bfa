//! Gives everything a type, and turns the syntax into the [`ir`](super::ir).
//!
//! Types flow both ways: an expression is checked with the type that its place wants, if that is known, and else tells
//! its own. A mistake becomes [`Type::Broken`], which suits every use.

mod arguments;
mod assignments;
mod branches;
mod calls;
mod conversions;
mod expressions;
mod functions;
mod items;
mod library;
mod lookup;
mod loops;
mod operators;
mod patterns;
mod statements;
mod strings;
mod unused;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::ir::{Expr, Function, FunctionId, LocalId, Node, Program, Variable};
use super::names::{Declarations, Item, ModuleId, Scopes, declared_twice};
use super::syntax::Name;
use super::types::{Definitions, Search, Type};
use crate::source::{Diagnostic, Diagnostics, Span, Symbols};
use items::Inferred;

const MAX_WORK: usize = 1 << 23;

/// Adds to `errors`, and returns the program with its warnings. It may be lowered only if there are no errors.
pub(super) fn check(
    declarations: &Declarations<'_>,
    symbols: &Symbols,
    errors: &mut Diagnostics,
) -> (Program, Diagnostics) {
    let program = Program {
        functions: declarations.functions.iter().map(|_| Function::default()).collect(),
        module_count: declarations.modules.len(),
        each_frame: Vec::new(),
        globals: Vec::new(),
        locals: Vec::new(),
        definitions: Definitions::default(),
    };
    let mut checker = Checker {
        declarations,
        symbols,
        errors,
        warnings: Diagnostics::default(),
        program,
        inferred: Inferred::new(declarations),
        uses: Uses::default(),
        context: Context::new(ModuleId::MAIN),
        depth: 0,
        work: 0,
    };
    items::check_all(&mut checker);
    unused::warn(&mut checker);
    (checker.program, checker.warnings)
}

struct Checker<'a> {
    declarations: &'a Declarations<'a>,
    symbols: &'a Symbols,
    errors: &'a mut Diagnostics,
    warnings: Diagnostics,
    program: Program,
    inferred: Inferred,
    uses: Uses,
    context: Context,
    /// How deeply checking has recursed. Finding a global's type may start on another line in the middle of one.
    depth: usize,
    /// Work that the size of the source does not bound, such as a record's defaults at each place where it is made.
    work: usize,
}

/// Where in the program checking is.
struct Context {
    module: ModuleId,
    /// The place of the statement being checked, if it is one of the module's own.
    statement: Option<usize>,
    scopes: Scopes,
    /// The function being checked, after those that it stands in.
    frames: Vec<Frame>,
}

impl Context {
    fn new(module: ModuleId) -> Self {
        Self {
            module,
            statement: None,
            scopes: Scopes::default(),
            frames: vec![Frame::new(Returns::Refused, 0)],
        }
    }
}

struct Frame {
    returns: Returns,
    /// Locals before this one belong to outer functions.
    first_local: usize,
    captures: Vec<LocalId>,
    /// The same, for a quick look.
    captured: HashSet<LocalId>,
    /// Whether each open loop has a `break`.
    loops: Vec<bool>,
}

impl Frame {
    fn new(returns: Returns, first_local: usize) -> Self {
        Self { returns, first_local, captures: Vec::new(), captured: HashSet::new(), loops: Vec::new() }
    }
}

/// What a `return` may give.
#[derive(Clone)]
enum Returns {
    /// There is no function to return from.
    Refused,
    Known(Type),
    /// The first `return` decides.
    Undecided,
}

/// What has been read, for the warnings, and what is known to be missing, so that it is reported once.
#[derive(Default)]
struct Uses {
    /// The named locals that nothing has read yet, and that should be.
    unread: HashMap<LocalId, ModuleId>,
    unread_parameters: HashSet<LocalId>,
    items: HashSet<Item>,
    /// Named functions that are used as values, and so cannot choose their parameters.
    callbacks: HashSet<FunctionId>,
    /// Names that were assigned without a declaration.
    undeclared: HashSet<(ModuleId, Rc<str>)>,
    /// Local functions, which are assigned after the closure that may capture them is made.
    recursive: HashSet<LocalId>,
}

impl Checker<'_> {
    /// Reports a mistake, and returns what stands for it.
    fn fail(&mut self, diagnostic: Diagnostic) -> Expr {
        self.errors.push(diagnostic);
        Expr::broken()
    }

    fn error(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Expr {
        self.fail(Diagnostic::new(span, message).hint(hint))
    }

    fn warn(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.warnings.push(Diagnostic::warning(span, message).hint(hint));
    }

    /// Counts work, and ends the check if there is too much.
    fn spend(&mut self, work: usize, span: Span) {
        let had_room = self.work <= MAX_WORK;
        self.work += work;
        if had_room && self.work > MAX_WORK {
            let message =
                format!("the program is past the limit of {MAX_WORK} arguments, fields and cases looked at");
            self.errors.push(Diagnostic::new(span, message));
        }
    }

    /// Searches a type with one of [`Definitions`]' searches, and pays for it.
    fn search(&mut self, ty: &Type, span: Span, search: fn(&Definitions, &Type) -> Search) -> Option<Type> {
        if self.must_stop() {
            return None;
        }
        let Search { found, steps } = search(&self.program.definitions, ty);
        self.spend(steps, span);
        found
    }

    fn must_stop(&self) -> bool {
        self.errors.is_full() || self.work > MAX_WORK
    }

    fn describe(&self, ty: &Type) -> String {
        self.program.definitions.describe(ty)
    }

    fn frame(&mut self) -> &mut Frame {
        self.context.frames.last_mut().expect("a context starts with a frame")
    }

    /// Checks something in a block of its own.
    fn in_scope<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.context.scopes.open();
        let checked = check(self);
        self.context.scopes.close();
        checked
    }

    /// A local that the program names, from here to the end of its block.
    fn declare(&mut self, name: &Name, ty: Type, is_mutable: bool) -> LocalId {
        let local = self.new_local(ty);
        self.program.locals[local.0].name = Some((name.text.clone(), name.span));
        self.program.locals[local.0].is_mutable = is_mutable;
        if let Some(earlier) = self.context.scopes.declare(&name.text, local)
            && let Variable { name: Some((text, first)), ty, .. } = &self.program.locals[earlier.0]
            && &**text != "_"
            && *ty != Type::Broken
        {
            self.errors.push(declared_twice(name, *first));
        }
        local
    }

    fn new_local(&mut self, ty: Type) -> LocalId {
        self.program.locals.push(Variable { name: None, ty, is_mutable: false, is_boxed: false });
        LocalId(self.program.locals.len() - 1)
    }

    fn local(&self, local: LocalId) -> Expr {
        Expr::new(Node::Local(local), self.program.locals[local.0].ty.clone())
    }

    /// Adds to `setup` a temporary that starts as `value`.
    fn temporary(&mut self, value: Expr, setup: &mut Vec<Expr>) -> LocalId {
        let local = self.new_local(value.ty.clone());
        setup.push(Expr::declare(local, value));
        local
    }

    /// Has `setup` work out `value` once, and returns what reads it, any number of times.
    fn hold(&mut self, value: Expr, setup: &mut Vec<Expr>) -> Expr {
        match value.kind {
            Node::Constant(_) | Node::Text(_) => value,
            Node::Local(local)
                if self.program.locals[local.0].name.is_some()
                    && !self.program.locals[local.0].is_mutable =>
            {
                value
            }
            _ => {
                let local = self.temporary(value, setup);
                self.local(local)
            }
        }
    }
}
