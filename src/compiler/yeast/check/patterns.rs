//! Patterns: those that only take a value apart, and those of a `match`, which may fail.

use super::conversions::value_as;
use super::lookup::{self, Meaning};
use super::statements::Home;
use super::{Checker, expressions, operators};
use crate::compiler::emitter::Relation;
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::names::Item;
use crate::compiler::yeast::syntax::{Binary, Name, Pattern, PatternKind};
use crate::compiler::yeast::types::{EnumId, Type};
use crate::device::heap::BlockKind;
use crate::source::Span;

/// How a pattern's names are declared.
#[derive(Clone, Copy)]
pub(super) struct Binder {
    pub home: Home,
    pub is_mutable: bool,
    /// Whether a name that nothing reads gets a warning.
    pub warns: bool,
}

impl Binder {
    pub const LOCAL: Self = Self { home: Home::Local, is_mutable: false, warns: true };
}

/// Declares a pattern's names, and adds to `parts` what gives them their values.
pub(super) fn bind(
    checker: &mut Checker<'_>,
    pattern: &Pattern,
    value: Expr,
    binder: Binder,
    parts: &mut Vec<Expr>,
) {
    match &pattern.kind {
        PatternKind::Name(name) => parts.push(variable(checker, name, value, binder)),
        PatternKind::Tuple(patterns) => {
            let types = tuple_types(checker, &value.ty, patterns.len(), pattern.span);
            for (pattern, part) in patterns.iter().zip(take_apart(checker, value, &types, parts)) {
                bind(checker, pattern, part, binder, parts);
            }
        }
        _ => parts.push(Expr::statements([value])),
    }
}

fn variable(checker: &mut Checker<'_>, name: &Name, value: Expr, binder: Binder) -> Expr {
    if binder.home == Home::Local {
        let local = checker.declare(name, value.ty.clone(), binder.is_mutable);
        checker.uses.unread.extend(binder.warns.then_some((local, checker.context.module)));
        return Expr::declare(local, value);
    }
    match checker.declarations.names[checker.context.module.0].get(&*name.text) {
        Some(&(Item::Global(id), span)) if span == name.span => {
            checker.inferred.set_global(id, value.ty.clone());
            Expr::new(Node::Initialise(id, value.into()), Type::Nothing)
        }
        // It is declared twice, which has been reported.
        _ => Expr::broken(),
    }
}

fn tuple_types(checker: &mut Checker<'_>, ty: &Type, count: usize, span: Span) -> Vec<Type> {
    let hint = match ty {
        Type::Tuple(types) if types.len() == count => return types.to_vec(),
        Type::Broken => return vec![Type::Broken; count],
        Type::Optional(_) => "it may be `none`: add `else { return }`, or use `if let`",
        Type::Tuple(_) => "write `_` for a part that is not needed",
        _ => "only a tuple comes apart like this",
    };
    checker.error(span, format!("this has {count} parts, but the value is {}", checker.describe(ty)), hint);
    vec![Type::Broken; count]
}

/// What reads each part of a tuple, once `setup` has run. A literal is never made into one.
pub(super) fn take_apart(
    checker: &mut Checker<'_>,
    tuple: Expr,
    types: &[Type],
    setup: &mut Vec<Expr>,
) -> Vec<Expr> {
    match tuple.kind {
        Node::Block(BlockKind::Tuple, parts)
            if parts.len() == types.len() && matches!(tuple.ty, Type::Tuple(_)) =>
        {
            parts.into_iter().map(|part| checker.hold(part, setup)).collect()
        }
        _ => {
            let held = checker.hold(tuple, setup);
            types.iter().enumerate().map(|(place, ty)| held.clone().part(place, ty.clone())).collect()
        }
    }
}

/// Has `setup` work out an optional. Returns the test for `none`, and the value that it has otherwise.
pub(super) fn unwrapped(
    checker: &mut Checker<'_>,
    optional: Expr,
    span: Span,
    setup: &mut Vec<Expr>,
) -> (Expr, Expr) {
    if !matches!(optional.ty, Type::Optional(_)) {
        expressions::never_none(
            checker,
            &optional.ty,
            span,
            "a plain `let` will do; for a map, `.get(key)` may give `none`",
        );
    }
    let present = optional.ty.present().clone();
    let held = checker.temporary(optional, setup);
    (checker.local(held).lacks_value(), Expr::new(Node::Local(held), present))
}

/// What an arm's pattern comes to.
#[derive(Default)]
pub(super) struct Test {
    /// All must hold, in this order.
    pub conditions: Vec<Expr>,
    pub bindings: Vec<Expr>,
    /// The case that it looks for, whatever that carries.
    pub whole_case: Option<usize>,
}

/// `subject` can be read any number of times.
pub(super) fn arm(checker: &mut Checker<'_>, pattern: &Pattern, subject: &Expr) -> Option<Test> {
    let mut test = Test::default();
    match &pattern.kind {
        PatternKind::Name(name) => path(checker, std::slice::from_ref(name), None, subject, &mut test)?,
        _ => nested(checker, pattern, subject, &mut test)?,
    }
    test.whole_case = test.whole_case.filter(|_| test.conditions.len() == 1);
    Some(test)
}

fn nested(checker: &mut Checker<'_>, pattern: &Pattern, subject: &Expr, test: &mut Test) -> Option<()> {
    match &pattern.kind {
        PatternKind::Wildcard => {}
        PatternKind::Name(name) if is_case(checker, &subject.ty, name) => {
            path(checker, std::slice::from_ref(name), None, subject, test)?;
        }
        PatternKind::Name(name) => {
            test.bindings.push(variable(checker, name, subject.clone(), Binder::LOCAL))
        }
        PatternKind::Tuple(patterns) => {
            let types = tuple_types(checker, &subject.ty, patterns.len(), pattern.span);
            parts(checker, patterns, subject, 0, &types, test)?;
        }
        PatternKind::Path(names, carried) => path(checker, names, carried.as_deref(), subject, test)?,
        PatternKind::Literal(literal) => {
            let wanted = value_as(checker, literal, &subject.ty);
            let is_fixed = matches!(wanted.kind, Node::Constant(_) | Node::Text(_) | Node::Some(_));
            if !is_fixed && !wanted.ty.is_broken() {
                checker.error(
                    pattern.span,
                    "an arm looks for a fixed value",
                    "write a number, a plain string or a case",
                );
            }
            is_fixed.then_some(())?;
            test.conditions.push(operators::apply(
                checker,
                Binary::Equal,
                pattern.span,
                [subject.clone(), wanted],
            ));
        }
        PatternKind::Broken => return None,
    }
    Some(())
}

fn is_case(checker: &Checker<'_>, ty: &Type, name: &Name) -> bool {
    matches!(ty, Type::Enum(id) if checker.declarations.enums[id.0].members.contains_key(&*name.text))
}

fn parts(
    checker: &mut Checker<'_>,
    patterns: &[Pattern],
    subject: &Expr,
    first_place: usize,
    types: &[Type],
    test: &mut Test,
) -> Option<()> {
    let mut is_sound = true;
    for (place, (pattern, ty)) in (first_place..).zip(patterns.iter().zip(types)) {
        is_sound &= nested(checker, pattern, &subject.clone().part(place, ty.clone()), test).is_some();
    }
    is_sound.then_some(())
}

/// A case or a constant.
fn path(
    checker: &mut Checker<'_>,
    names: &[Name],
    carried: Option<&[Pattern]>,
    subject: &Expr,
    test: &mut Test,
) -> Option<()> {
    let (name, owners) = names.split_last()?;
    let span = names[0].span.to(name.span);
    let found = match (&subject.ty, carried) {
        (&Type::Enum(id), _) => {
            let is_own = owners.is_empty()
                || lookup::item_at(checker, owners)
                    .is_some_and(|owner| [Item::Enum(id), Item::Broken].contains(&owner));
            if is_own {
                case(checker, id, name, carried, subject, test)
            } else {
                checker.error(
                    span,
                    format!("this is no case of {}", checker.describe(&subject.ty)),
                    "name the case alone",
                );
                None
            }
        }
        (Type::Broken, _) => None,
        (_, None) => constant(checker, names, span).map(|wanted| {
            test.conditions.push(operators::apply(checker, Binary::Equal, span, [subject.clone(), wanted]));
        }),
        (other, Some(_)) => {
            checker.error(span, format!("{} has no cases", checker.describe(other)), "write a value, or `_`");
            None
        }
    };
    if found.is_none() {
        let names = carried.into_iter().flatten().flat_map(Pattern::names);
        checker.uses.undeclared.extend(names.map(|name| (checker.context.module, name.text.clone())));
    }
    found
}

fn case(
    checker: &mut Checker<'_>,
    id: EnumId,
    name: &Name,
    patterns: Option<&[Pattern]>,
    subject: &Expr,
    test: &mut Test,
) -> Option<()> {
    let case = expressions::find_case(checker, id, name)?;
    let definition = &checker.program.definitions.enums[id.0];
    let types = definition.cases[case].1.clone();
    let number = if definition.is_plain { subject.clone() } else { subject.clone().part(0, Type::Int) };
    if patterns.is_some_and(|patterns| patterns.len() != types.len()) {
        let blanks =
            if types.is_empty() { String::new() } else { format!("({})", vec!["_"; types.len()].join(", ")) };
        let message = format!("`{}` carries another number of values", name.text);
        checker.error(name.span, message, format!("write `{}{blanks}`", name.text));
        return None;
    }
    test.conditions.push(number.compare(Relation::Equal, Expr::int(case)));
    test.whole_case.get_or_insert(case);
    parts(checker, patterns.unwrap_or_default(), subject, 1, &types, test)
}

/// A `let` of the file, or a built-in constant.
fn constant(checker: &mut Checker<'_>, names: &[Name], span: Span) -> Option<Expr> {
    let meaning = match names {
        [name] => lookup::meaning(checker, &name.text),
        _ => lookup::item_at(checker, names).map(Meaning::Item),
    };
    match meaning {
        Some(Meaning::Constant(constant)) => return Some(constant),
        Some(Meaning::Item(Item::Global(id))) if !checker.declarations.globals[id.0].syntax.is_mutable => {
            return Some(lookup::read_global(checker, id, span));
        }
        Some(Meaning::Item(Item::Broken)) => {}
        _ => {
            checker
                .uses
                .undeclared
                .extend(names.first().map(|name| (checker.context.module, name.text.clone())));
            checker.error(
                span,
                "this is no constant",
                "write a value, a `let` of the file, or `_` for all the rest",
            );
        }
    }
    None
}
