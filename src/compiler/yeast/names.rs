//! What each file declares outside all blocks. Any function may use any of these, wherever it stands.

mod reader;
mod scopes;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::ir::{FunctionId, GlobalId};
use super::syntax::{self, Name, StatementKind};
use super::types::{EnumId, RecordId, Type};
use crate::source::{Diagnostic, Diagnostics, Span};

pub(super) use reader::{Module, ModuleId, read};
pub(super) use scopes::Scopes;

/// What a file's name stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Global(GlobalId),
    Function(FunctionId),
    Record(RecordId),
    Enum(EnumId),
    Module(ModuleId),
    /// Its declaration has a mistake, so nothing is said of its uses.
    Broken,
}

/// A function's parameter or a record's field, which a call gives in the same way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ParameterId(pub usize);

pub(super) struct Declarations<'a> {
    pub modules: &'a [Module],
    /// By module, each name with where it is declared.
    pub names: Vec<HashMap<&'a str, (Item, Span)>>,
    /// The first are the modules' own statements, in the modules' order.
    pub functions: Vec<Function<'a>>,
    pub parameters: Vec<Parameter<'a>>,
    pub globals: Vec<Global<'a>>,
    pub records: Vec<Record<'a>>,
    pub enums: Vec<Enum<'a>>,
}

pub(super) enum Function<'a> {
    Statements(ModuleId),
    Named(NamedFunction<'a>),
    /// It works out a parameter's default.
    Default(ParameterId),
}

pub(super) struct NamedFunction<'a> {
    pub module: ModuleId,
    pub name: &'a Name,
    pub syntax: &'a syntax::Function,
    pub parameters: Vec<ParameterId>,
    /// The type of a method's `self`.
    pub receiver: Option<Type>,
}

pub(super) struct Parameter<'a> {
    pub module: ModuleId,
    pub syntax: &'a syntax::Parameter,
    pub default: Option<FunctionId>,
}

pub(super) struct Global<'a> {
    pub module: ModuleId,
    pub name: &'a Name,
    pub syntax: &'a syntax::Let,
    /// The place of its `let` among the module's statements.
    pub statement: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Member {
    /// A record's field or an enum's case, by its place.
    Part(usize),
    Method(FunctionId),
}

pub(super) type Members<'a> = HashMap<&'a str, (Member, Span)>;

pub(super) struct Record<'a> {
    pub module: ModuleId,
    pub syntax: &'a syntax::Record,
    pub fields: Vec<ParameterId>,
    pub members: Members<'a>,
}

pub(super) struct Enum<'a> {
    pub module: ModuleId,
    pub syntax: &'a syntax::Enum,
    pub members: Members<'a>,
}

impl<'a> Declarations<'a> {
    pub fn of(modules: &'a [Module], errors: &mut Diagnostics) -> Self {
        let ids = (0..modules.len()).map(ModuleId);
        let mut declarations = Self {
            modules,
            names: Vec::new(),
            functions: ids.clone().map(Function::Statements).collect(),
            parameters: Vec::new(),
            globals: Vec::new(),
            records: Vec::new(),
            enums: Vec::new(),
        };
        for module in ids {
            let mut names = HashMap::new();
            for (place, statement) in modules[module.0].statements.iter().enumerate() {
                for (name, item) in declarations.declare(module, place, &statement.kind, errors) {
                    match names.get(&*name.text) {
                        // Using a file twice does no harm, and a mistake is reported once.
                        Some(&(first, _)) if first == item || [first, item].contains(&Item::Broken) => {}
                        Some(&(Item::Module(_), first)) => errors.push(
                            declared_twice(name, first)
                                .hint("choose another name, or write `use \"…\" as another`"),
                        ),
                        _ => define(&mut names, name, item, errors),
                    }
                }
            }
            declarations.names.push(names);
        }
        declarations
    }

    pub fn find(&self, module: ModuleId, name: &str) -> Option<Item> {
        self.names[module.0].get(name).map(|&(item, _)| item)
    }

    pub fn named_function(&self, id: FunctionId) -> &NamedFunction<'a> {
        match &self.functions[id.0] {
            Function::Named(function) => function,
            _ => unreachable!("only a named function is an item or a method"),
        }
    }

    fn declare(
        &mut self,
        module: ModuleId,
        place: usize,
        statement: &'a StatementKind,
        errors: &mut Diagnostics,
    ) -> Vec<(&'a Name, Item)> {
        match statement {
            StatementKind::Use(used) => {
                vec![(
                    &used.name,
                    self.modules[module.0].uses.get(&place).map_or(Item::Broken, |&id| Item::Module(id)),
                )]
            }
            StatementKind::Function(name, syntax) => {
                vec![(name, Item::Function(self.function(module, name, syntax, None, errors)))]
            }
            StatementKind::Record(syntax) => {
                let id = RecordId(self.records.len());
                let parts = syntax.fields.iter().map(|field| &field.name);
                let members = self.members(module, parts, &syntax.methods, &Type::Record(id), errors);
                let fields = syntax.fields.iter().map(|field| self.parameter(module, field)).collect();
                self.records.push(Record { module, syntax, fields, members });
                vec![(&syntax.name, Item::Record(id))]
            }
            StatementKind::Enum(syntax) => {
                let id = EnumId(self.enums.len());
                let parts = syntax.cases.iter().map(|(name, _)| name);
                let members = self.members(module, parts, &syntax.methods, &Type::Enum(id), errors);
                self.enums.push(Enum { module, syntax, members });
                vec![(&syntax.name, Item::Enum(id))]
            }
            StatementKind::Let(syntax) => {
                let global = |name| {
                    self.globals.push(Global { module, name, syntax, statement: place });
                    (name, Item::Global(GlobalId(self.globals.len() - 1)))
                };
                syntax.pattern.names().into_iter().map(global).collect()
            }
            StatementKind::Broken(Some(name)) => vec![(name, Item::Broken)],
            _ => Vec::new(),
        }
    }

    fn members(
        &mut self,
        module: ModuleId,
        parts: impl Iterator<Item = &'a Name>,
        methods: &'a [(Name, syntax::Function)],
        receiver: &Type,
        errors: &mut Diagnostics,
    ) -> Members<'a> {
        let mut members = Members::new();
        for (place, name) in parts.enumerate() {
            define(&mut members, name, Member::Part(place), errors);
        }
        for (name, syntax) in methods {
            let method = self.function(module, name, syntax, Some(receiver.clone()), errors);
            define(&mut members, name, Member::Method(method), errors);
        }
        members
    }

    fn function(
        &mut self,
        module: ModuleId,
        name: &'a Name,
        syntax: &'a syntax::Function,
        receiver: Option<Type>,
        errors: &mut Diagnostics,
    ) -> FunctionId {
        let mut parameters = &syntax.parameters[..];
        if let [first, others @ ..] = parameters
            && receiver.is_some()
            && &*first.name.text == "self"
        {
            errors.push(
                Diagnostic::new(first.name.span, "a method sees `self` without listing it").hint("remove it"),
            );
            parameters = others;
        }
        let parameters = parameters.iter().map(|parameter| self.parameter(module, parameter)).collect();
        self.functions.push(Function::Named(NamedFunction { module, name, syntax, parameters, receiver }));
        FunctionId(self.functions.len() - 1)
    }

    fn parameter(&mut self, module: ModuleId, syntax: &'a syntax::Parameter) -> ParameterId {
        let id = ParameterId(self.parameters.len());
        let default = syntax.default.is_some().then_some(FunctionId(self.functions.len()));
        self.functions.extend(default.map(|_| Function::Default(id)));
        self.parameters.push(Parameter { module, syntax, default });
        id
    }
}

fn define<'a, T>(
    table: &mut HashMap<&'a str, (T, Span)>,
    name: &'a Name,
    meaning: T,
    errors: &mut Diagnostics,
) {
    match table.entry(&name.text) {
        Entry::Occupied(first) => errors.push(declared_twice(name, first.get().1)),
        Entry::Vacant(place) => _ = place.insert((meaning, name.span)),
    }
}

pub(super) fn declared_twice(name: &Name, first: Span) -> Diagnostic {
    Diagnostic::new(name.span, format!("`{}` is declared twice", name.text))
        .hint("choose another name; to change a `var`, leave out the keyword")
        .related(first, "first declared here")
}
