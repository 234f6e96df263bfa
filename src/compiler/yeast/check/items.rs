//! Checks what files declare, each thing once. A type that only a first value tells is found when it is first needed.

use std::collections::HashMap;
use std::rc::Rc;

use super::conversions::{settle, value_as};
use super::{Checker, Context, functions, lookup, statements};
use crate::compiler::yeast::habits;
use crate::compiler::yeast::ir::{Expr, Function, FunctionId, GlobalId, Node, Variable};
use crate::compiler::yeast::names::{self, Declarations, Item, ModuleId, ParameterId};
use crate::compiler::yeast::syntax::{Name, PatternKind, StatementKind, TypeKind, TypeName};
use crate::compiler::yeast::types::{
    Definitions, EnumDefinition, MAX_TYPE_SIZE, RecordDefinition, Signature, Type,
};
use crate::source::{Diagnostic, Span};

const BASIC_TYPES: [(&str, Type); 5] = [
    ("int", Type::Int),
    ("float", Type::Float),
    ("bool", Type::Bool),
    ("color", Type::Color),
    ("string", Type::String),
];

pub(super) struct Inferred {
    /// The `let`s outside all blocks, by module and place. One that has been started is `None` until it is done.
    lines: HashMap<(ModuleId, usize), Option<Expr>>,
    globals: Vec<Option<Type>>,
    parameters: Vec<Option<Type>>,
    /// By parameter, whether the check of its default has started.
    defaults: Vec<bool>,
    results: HashMap<FunctionId, Type>,
    /// Each map's key, until every enum is known.
    keys: Option<Vec<(Span, Type)>>,
    /// What is saved, until every record is known.
    pub saved: HashMap<Type, Span>,
}

impl Inferred {
    pub fn new(declarations: &Declarations<'_>) -> Self {
        Self {
            lines: HashMap::new(),
            globals: vec![None; declarations.globals.len()],
            parameters: vec![None; declarations.parameters.len()],
            defaults: vec![false; declarations.parameters.len()],
            results: HashMap::new(),
            keys: Some(Vec::new()),
            saved: HashMap::new(),
        }
    }

    pub fn set_global(&mut self, global: GlobalId, ty: Type) {
        self.globals[global.0] = Some(ty);
    }
}

pub(super) fn check_all(checker: &mut Checker<'_>) {
    let declarations = checker.declarations;
    define_types(checker);
    for (id, function) in (0..).map(FunctionId).zip(&declarations.functions) {
        match function {
            _ if checker.must_stop() => return,
            names::Function::Statements(module) => {
                checker.program.functions[id.0] = module_statements(checker, *module)
            }
            names::Function::Named(named) => {
                let signature = signature(checker, id);
                checker.context = Context::new(named.module);
                checker.program.functions[id.0] = functions::named(checker, named, &signature);
            }
            names::Function::Default(parameter) => check_default(checker, *parameter),
        }
    }
    for (place, record) in declarations.records.iter().enumerate() {
        let field = |&id: &ParameterId| {
            let name = &declarations.parameters[id.0].syntax.name;
            (name.text.clone(), parameter_type(checker, id, name.span))
        };
        checker.program.definitions.records[place].fields = record.fields.iter().map(field).collect();
    }
    for (id, global) in (0..).map(GlobalId).zip(&declarations.globals) {
        let (name, ty) = (
            Some((global.name.text.clone(), global.name.span)),
            find_global_type(checker, id).unwrap_or(Type::Broken),
        );
        checker.program.globals.push(Variable {
            name,
            ty,
            is_mutable: global.syntax.is_mutable,
            is_boxed: false,
        });
    }
    check_saved(checker);
    find_callbacks(checker);
}

fn define_types(checker: &mut Checker<'_>) {
    let declarations = checker.declarations;
    let record = |record: &names::Record<'_>| RecordDefinition {
        name: record.syntax.name.text.clone(),
        fields: Vec::new(),
    };
    checker.program.definitions.records = declarations.records.iter().map(record).collect();
    for declared in &declarations.enums {
        checker.context = Context::new(declared.module);
        let case = |(name, carried): &(Name, Vec<TypeName>)| {
            (name.text.clone(), carried.iter().map(|part| resolve_type(checker, part)).collect::<Vec<_>>())
        };
        let (name, cases) =
            (&declared.syntax.name, declared.syntax.cases.iter().map(case).collect::<Vec<_>>());
        if cases.is_empty() && !declared.syntax.is_broken {
            checker.error(name.span, "this enum has no cases", "write `enum Size { Small, Large }`");
        }
        let is_plain = cases.iter().all(|(_, carried)| carried.is_empty());
        checker.program.definitions.enums.push(EnumDefinition { name: name.text.clone(), cases, is_plain });
    }
    for (span, key) in checker.inferred.keys.take().unwrap_or_default() {
        check_key(checker, &key, span);
    }
}

fn module_statements(checker: &mut Checker<'_>, id: ModuleId) -> Function {
    let module = &checker.declarations.modules[id.0];
    let mut body = statements::Lines::default();
    for (place, statement) in module.statements.iter().enumerate() {
        checker.context = Context { statement: Some(place), ..Context::new(id) };
        let checked = match &statement.kind {
            StatementKind::Function(..) | StatementKind::Record(_) | StatementKind::Enum(_) => continue,
            StatementKind::Use(_) => match module.uses.get(&place) {
                Some(used) if checker.declarations.modules[used.0].first_use == Some((id, place)) => {
                    Expr::new(Node::Call(FunctionId(used.0), Vec::new()), Type::Nothing)
                }
                _ => continue,
            },
            StatementKind::Let(_) => {
                check_line(checker, id, place);
                checker.inferred.lines.get_mut(&(id, place)).and_then(Option::take).unwrap_or_default()
            }
            _ => checker.in_scope(|checker| statements::statement(checker, statement)),
        };
        body.add(checker, checked, statement.span);
    }
    Function { span: module.span, body: body.finish(), ..Function::default() }
}

/// Checks a global's `let`, unless that has been started.
fn check_line(checker: &mut Checker<'_>, module: ModuleId, place: usize) {
    let StatementKind::Let(syntax) = &checker.declarations.modules[module.0].statements[place].kind else {
        return;
    };
    if checker.inferred.lines.contains_key(&(module, place)) {
        return;
    }
    checker.inferred.lines.insert((module, place), None);
    let context = Context { statement: Some(place), ..Context::new(module) };
    let line = elsewhere(checker, context, |checker| {
        statements::declaration(checker, syntax, statements::Home::Global)
    });
    checker.inferred.lines.insert((module, place), Some(line.scoped()));
}

fn elsewhere<'a, T>(
    checker: &mut Checker<'a>,
    context: Context,
    check: impl FnOnce(&mut Checker<'a>) -> T,
) -> T {
    let outer = std::mem::replace(&mut checker.context, context);
    // The way here takes as much of the native stack as a few levels of expression.
    checker.depth += 2;
    let checked = checker.in_scope(check);
    checker.depth -= 2;
    checker.context = outer;
    checked
}

/// A global's type, unless finding it needs the global itself.
pub(super) fn find_global_type(checker: &mut Checker<'_>, id: GlobalId) -> Option<Type> {
    let global = &checker.declarations.globals[id.0];
    if checker.inferred.globals[id.0].is_none() {
        match (&global.syntax.pattern.kind, &global.syntax.type_name, &global.syntax.otherwise) {
            (PatternKind::Name(_), Some(type_name), None) => {
                let ty = elsewhere(checker, Context::new(global.module), |checker| {
                    resolve_type(checker, type_name)
                });
                checker.inferred.set_global(id, ty);
            }
            _ => check_line(checker, global.module, global.statement),
        }
    }
    checker.inferred.globals[id.0].clone()
}

pub(super) fn global_type(checker: &mut Checker<'_>, id: GlobalId, used_at: Span) -> Type {
    find_global_type(checker, id)
        .unwrap_or_else(|| circular(checker, checker.declarations.globals[id.0].name, used_at))
}

fn circular(checker: &mut Checker<'_>, name: &Name, used_at: Span) -> Type {
    let error = Diagnostic::new(used_at, format!("the type of `{}` depends on itself", name.text));
    checker
        .fail(
            error
                .hint(format!("declare it with its type: `{}: …`", name.text))
                .related(name.span, "declared here"),
        )
        .ty
}

pub(super) fn parameter_type(checker: &mut Checker<'_>, id: ParameterId, used_at: Span) -> Type {
    let names::Parameter { module, syntax, default } = checker.declarations.parameters[id.0];
    if checker.inferred.parameters[id.0].is_none() {
        if let Some(type_name) = &syntax.type_name {
            let ty = elsewhere(checker, Context::new(module), |checker| resolve_type(checker, type_name));
            checker.inferred.parameters[id.0] = Some(ty);
        } else if default.is_some() {
            check_default(checker, id);
        } else {
            checker.inferred.parameters[id.0] = Some(needs_type(checker, &syntax.name));
        }
    }
    checker.inferred.parameters[id.0].clone().unwrap_or_else(|| circular(checker, &syntax.name, used_at))
}

pub(super) fn needs_type(checker: &mut Checker<'_>, Name { text, span }: &Name) -> Type {
    checker.error(*span, format!("`{text}` needs a type"), format!("write `{text}: int`, or another type")).ty
}

fn check_default(checker: &mut Checker<'_>, id: ParameterId) {
    let names::Parameter { module, syntax, default } = checker.declarations.parameters[id.0];
    let (Some(function), Some(value), false) = (default, &syntax.default, checker.inferred.defaults[id.0])
    else {
        return;
    };
    checker.inferred.defaults[id.0] = true;
    let stated = syntax.type_name.is_some().then(|| parameter_type(checker, id, syntax.name.span));
    let checked = elsewhere(checker, Context::new(module), |checker| match &stated {
        Some(ty) => value_as(checker, value, ty),
        None => settle(checker, value),
    });
    checker.inferred.parameters[id.0] = Some(stated.unwrap_or_else(|| checked.ty.clone()));
    let body = Expr::new(Node::Return(Some(checked.into())), Type::Never).at(value.span);
    checker.program.functions[function.0] = Function { span: syntax.name.span, body, ..Function::default() };
}

pub(super) fn result_type(checker: &mut Checker<'_>, id: FunctionId) -> Type {
    if let Some(result) = checker.inferred.results.get(&id) {
        return result.clone();
    }
    let function = checker.declarations.named_function(id);
    let result = function.syntax.result.as_ref().map_or(Type::Nothing, |type_name| {
        elsewhere(checker, Context::new(function.module), |checker| resolve_type(checker, type_name))
    });
    checker.inferred.results.insert(id, result.clone());
    result
}

/// Without a method's `self`.
pub(super) fn signature(checker: &mut Checker<'_>, id: FunctionId) -> Rc<Signature> {
    let function = checker.declarations.named_function(id);
    let parameters =
        function.parameters.iter().map(|&id| parameter_type(checker, id, function.name.span)).collect();
    Signature { parameters, result: result_type(checker, id) }.into()
}

pub(super) fn resolve_type(checker: &mut Checker<'_>, type_name: &TypeName) -> Type {
    let mut resolve = |part: &TypeName| resolve_type(checker, part);
    let ty = match &type_name.kind {
        TypeKind::Named(path) => named_type(checker, path),
        TypeKind::List(item) => Type::list(resolve(item)),
        TypeKind::Map(key_name, value) => {
            let (key, value) = (resolve(key_name), resolve(value));
            check_key(checker, &key, key_name.span);
            Type::Map(key.into(), value.into())
        }
        TypeKind::Tuple(parts) => Type::Tuple(parts.iter().map(resolve).collect()),
        TypeKind::Optional(inner) => resolve(inner).optional(),
        TypeKind::Function(parameters, result) => Type::function(
            parameters.iter().map(&mut resolve).collect(),
            result.as_deref().map_or(Type::Nothing, resolve),
        ),
        TypeKind::Broken => Type::Broken,
    };
    if is_too_large(checker, &ty, type_name.span) { Type::Broken } else { ty }
}

fn named_type(checker: &mut Checker<'_>, path: &[Name]) -> Type {
    let name = &path[path.len() - 1];
    let basic = BASIC_TYPES.into_iter().find(|(basic, _)| path.len() == 1 && *basic == &*name.text);
    match (lookup::item_at(checker, path), basic) {
        (Some(Item::Record(id)), _) => Type::Record(id),
        (Some(Item::Enum(id)), _) => Type::Enum(id),
        (_, Some((_, ty))) => ty,
        (Some(Item::Broken), _) => Type::Broken,
        (Some(_), _) => {
            checker.error(name.span, format!("`{}` is no type", name.text), "name a record or an enum").ty
        }
        (None, _) => {
            let names = checker.declarations.names[checker.context.module.0].iter();
            let own = names
                .filter(|(_, (item, _))| matches!(item, Item::Record(_) | Item::Enum(_)))
                .map(|(name, _)| *name);
            let error = Diagnostic::unknown(
                name.span,
                "type",
                &name.text,
                own.chain(BASIC_TYPES.map(|(name, _)| name)),
            );
            let help = habits::for_type(&name.text)
                .map(String::from)
                .or_else(|| lookup::in_used_file(checker, &name.text));
            checker.fail(Diagnostic { help: help.or(error.help.clone()), ..error }).ty
        }
    }
}

/// Reports a type that is past the limit.
pub(super) fn is_too_large(checker: &mut Checker<'_>, ty: &Type, span: Span) -> bool {
    let is_too_large = ty.size() > MAX_TYPE_SIZE;
    if is_too_large {
        checker.error(
            span,
            format!("this type is past the limit of {MAX_TYPE_SIZE} parts"),
            "make part of it a record",
        );
    }
    is_too_large
}

pub(super) fn check_key(checker: &mut Checker<'_>, key: &Type, span: Span) {
    if let Some(waiting) = &mut checker.inferred.keys {
        waiting.push((span, key.clone()));
    } else if let Some(part) = checker.search(key, span, Definitions::find_unhashable) {
        let message = format!("a map's key cannot be or hold {}", checker.describe(&part));
        checker.error(span, message, "keys are ints, strings, bools, colours, or tuples and enums of those");
    }
}

fn check_saved(checker: &mut Checker<'_>) {
    for (ty, span) in std::mem::take(&mut checker.inferred.saved) {
        if let Some(function) = checker.search(&ty, span, Definitions::find_function) {
            let message =
                format!("this holds {}, and a function cannot be saved", checker.describe(&function));
            checker.error(span, message, "save an enum that says what to do");
        }
    }
}

fn find_callbacks(checker: &mut Checker<'_>) {
    for name in ["update", "draw"] {
        let Some(Item::Function(id)) = checker.declarations.find(ModuleId::MAIN, name) else { continue };
        let function = checker.declarations.named_function(id);
        checker.uses.items.insert(Item::Function(id));
        if let Some(first) = function.syntax.parameters.first() {
            let message = format!("each frame calls `{name}` without arguments");
            checker.error(first.name.span, message, "a frame is always a sixtieth of a second");
        }
        let call = Expr::new(Node::Call(id, Vec::new()), result_type(checker, id));
        checker.program.each_frame.push(call.at(function.name.span));
    }
}
