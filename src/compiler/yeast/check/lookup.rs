//! What a name means where it stands: a local, then the file's own, then a built-in one.

use super::{Checker, items, library};
use crate::compiler::yeast::habits;
use crate::compiler::yeast::ir::{Expr, GlobalId, LocalId, Node};
use crate::compiler::yeast::names::{Item, Member, ModuleId};
use crate::compiler::yeast::syntax::{Expression, ExpressionKind, Name};
use crate::compiler::yeast::types::Type;
use crate::source::{Diagnostic, Span, closest};

pub(super) enum Meaning {
    Local(LocalId),
    Item(Item),
    Constant(Expr),
    BuiltIn(library::Function),
}

pub(super) fn meaning(checker: &mut Checker<'_>, name: &str) -> Option<Meaning> {
    if let Some(local) = checker.context.scopes.find(name).next() {
        return Some(Meaning::Local(local));
    }
    let own = item(checker, checker.context.module, name).map(Meaning::Item);
    own.or_else(|| constant(checker, name).map(Meaning::Constant))
        .or_else(|| library::find(name).map(Meaning::BuiltIn))
}

/// As [`meaning`], but it looks past what cannot be called, if there is anything behind that.
pub(super) fn callable(checker: &mut Checker<'_>, name: &str) -> Option<Meaning> {
    let is_function = |ty: &Type| matches!(ty.present(), Type::Function(_) | Type::Broken);
    if let Some(local) =
        checker.context.scopes.find(name).find(|local| is_function(&checker.program.locals[local.0].ty))
    {
        return Some(Meaning::Local(local));
    }
    let (own, built_in) = (checker.declarations.find(checker.context.module, name), library::find(name));
    let is_callable = match own {
        Some(Item::Global(id)) => {
            built_in.is_none() || items::find_global_type(checker, id).is_some_and(|ty| is_function(&ty))
        }
        Some(Item::Function(_) | Item::Record(_) | Item::Broken) => true,
        Some(Item::Enum(_) | Item::Module(_)) | None => false,
    };
    match built_in {
        _ if is_callable => item(checker, checker.context.module, name).map(Meaning::Item),
        Some(function) => Some(Meaning::BuiltIn(function)),
        None => meaning(checker, name),
    }
}

fn constant(checker: &Checker<'_>, name: &str) -> Option<Expr> {
    let symbol = checker.symbols.get(name).map(|&number| Expr::int(number));
    symbol.or_else(|| (name == "PI").then(|| Expr::float(std::f64::consts::PI)))
}

fn item(checker: &mut Checker<'_>, module: ModuleId, name: &str) -> Option<Item> {
    let item = checker.declarations.find(module, name)?;
    checker.uses.items.insert(item);
    Some(item)
}

/// What a path of files and a last name leads to. A missing name in another file is reported.
pub(super) fn item_at(checker: &mut Checker<'_>, path: &[Name]) -> Option<Item> {
    let mut found = item(checker, checker.context.module, &path[0].text)?;
    for name in &path[1..] {
        found = match found {
            Item::Module(module) => in_module(checker, module, name),
            Item::Broken => Item::Broken,
            _ => return None,
        };
    }
    Some(found)
}

/// The item that an expression such as `Size` or `enemies.spawn` names, if it names one.
pub(super) fn named_item(checker: &mut Checker<'_>, expression: &Expression) -> Option<Item> {
    match &expression.kind {
        ExpressionKind::Name(name) => match meaning(checker, &name.text)? {
            Meaning::Item(item) => Some(item),
            _ => None,
        },
        ExpressionKind::Member(owner, name) => match named_item(checker, owner)? {
            Item::Module(module) => Some(in_module(checker, module, name)),
            _ => None,
        },
        _ => None,
    }
}

/// Keeps games from the library's own names, so that those can change from one release to the next.
pub(super) fn check_access(checker: &mut Checker<'_>, owner: ModuleId, name: &Name) {
    let is_built_in = |module: ModuleId| checker.declarations.modules[module.0].is_built_in;
    if name.text.starts_with('_') && is_built_in(owner) && !is_built_in(checker.context.module) {
        checker.error(
            name.span,
            format!("`{}` is private to the library", name.text),
            "to use it, copy its file into your game",
        );
    }
}

fn in_module(checker: &mut Checker<'_>, module: ModuleId, name: &Name) -> Item {
    check_access(checker, module, name);
    item(checker, module, &name.text).unwrap_or_else(|| {
        let known = checker.declarations.names[module.0].keys().copied();
        let error = Diagnostic::unknown(name.span, "name", &name.text, known);
        checker.fail(Diagnostic { message: format!("that file declares no `{}`", name.text), ..error });
        Item::Broken
    })
}

/// Notes that the innermost function uses `local`, which may be an outer function's.
pub(super) fn capture(checker: &mut Checker<'_>, local: LocalId) {
    for frame in checker.context.frames.iter_mut().filter(|frame| local.0 < frame.first_local) {
        if frame.captured.insert(local) {
            frame.captures.push(local);
        }
        let variable = &mut checker.program.locals[local.0];
        variable.is_boxed = variable.is_mutable || checker.uses.recursive.contains(&local);
    }
}

pub(super) fn read_local(checker: &mut Checker<'_>, local: LocalId) -> Expr {
    checker.uses.unread.remove(&local);
    checker.uses.unread_parameters.remove(&local);
    capture(checker, local);
    checker.local(local)
}

pub(super) fn read_global(checker: &mut Checker<'_>, id: GlobalId, span: Span) -> Expr {
    let (global, context) = (&checker.declarations.globals[id.0], &checker.context);
    let runs_now = context.frames.len() == 1 && context.module == global.module;
    if runs_now && context.statement.is_some_and(|place| place <= global.statement) {
        let error = Diagnostic::new(span, format!("`{}` is used before its line has run", global.name.text));
        return checker
            .fail(error.hint("move its declaration up").related(global.name.span, "declared here"));
    }
    Expr::new(Node::Global(id), items::global_type(checker, id, span))
}

pub(super) fn unknown(checker: &mut Checker<'_>, name: &Name, kind: &str) -> Expr {
    if checker.errors.is_full()
        || checker.uses.undeclared.contains(&(checker.context.module, name.text.clone()))
    {
        return Expr::broken();
    }
    let text = &*name.text;
    let help = as_own_member(checker, text)
        .or_else(|| as_case(checker, text))
        .or_else(|| in_used_file(checker, text))
        .or_else(|| habits::for_name(text).or(habits::for_leading_word(text)).map(String::from))
        .or_else(|| near_name(checker, text));
    checker.fail(Diagnostic { help, ..Diagnostic::new(name.span, format!("unknown {kind} `{text}`")) })
}

pub(super) fn near_name(checker: &Checker<'_>, name: &str) -> Option<String> {
    let own = checker.declarations.names[checker.context.module.0].keys().copied();
    let mut built_in: Vec<&str> = library::names();
    built_in.extend(checker.symbols.keys().map(String::as_str).chain(["PI"]));
    closest(name, checker.context.scopes.names().chain(built_in).chain(own))
        .map(|near| format!("did you mean `{near}`?"))
}

pub(super) fn as_own_member(checker: &Checker<'_>, name: &str) -> Option<String> {
    let Type::Record(id) = checker.program.locals[checker.context.scopes.find("self").next()?.0].ty else {
        return None;
    };
    checker.declarations.records[id.0].members.contains_key(name).then(|| format!("write `self.{name}`"))
}

fn as_case(checker: &Checker<'_>, name: &str) -> Option<String> {
    let mut own =
        checker.declarations.enums.iter().filter(|declared| declared.module == checker.context.module);
    let owner = own.find(|declared| matches!(declared.members.get(name), Some((Member::Part(_), _))))?;
    Some(format!("write `{}.{name}`", owner.syntax.name.text))
}

pub(super) fn in_used_file(checker: &Checker<'_>, name: &str) -> Option<String> {
    let declares = |item: Item| matches!(item, Item::Module(module) if checker.declarations.find(module, name).is_some());
    let names = checker.declarations.names[checker.context.module.0].iter();
    let file = names.filter(|(_, (item, _))| declares(*item)).map(|(file, _)| file).min()?;
    Some(format!("write `{file}.{name}`"))
}
