//! The functions of numbers.

use crate::compiler::emitter::Relation;
use crate::compiler::yeast::check::Checker;
use crate::compiler::yeast::check::arguments::Call;
use crate::compiler::yeast::check::conversions::{balance, number, value_as};
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::types::Type;
use crate::cpu::baker::instruction::Operator;
use crate::device::signal::{NumberSignal, Signal};

fn floats<const N: usize>(checker: &mut Checker<'_>, call: &Call<'_>, names: [&str; N]) -> Option<[Expr; N]> {
    Some(call.exactly(checker, names)?.map(|argument| value_as(checker, argument, &Type::Float)))
}

/// The arguments as all ints or all floats.
fn alike<const N: usize>(checker: &mut Checker<'_>, call: &Call<'_>, names: [&str; N]) -> Option<[Expr; N]> {
    let mut numbers = call.exactly(checker, names)?.map(|argument| number(checker, argument));
    (balance(&mut numbers) != Type::Broken).then_some(numbers)
}

/// Has `build` make an expression that reads each of `values` any number of times.
fn reusing<const N: usize>(
    checker: &mut Checker<'_>,
    values: [Expr; N],
    build: impl FnOnce([Expr; N]) -> Expr,
) -> Expr {
    let mut setup = Vec::new();
    let held = values.map(|value| checker.hold(value, &mut setup));
    Expr::with(setup, build(held))
}

fn like(number: &Expr, int: i64) -> Expr {
    if number.ty == Type::Float { Expr::float(int as f64) } else { Expr::int(int) }
}

pub(super) fn to_int(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let [number] = alike(checker, call, ["x"])?;
    let signal = match call.name {
        _ if number.ty == Type::Int => return Some(number),
        "floor" => NumberSignal::checked_floor,
        "ceil" => NumberSignal::checked_ceil,
        _ => NumberSignal::checked_round,
    };
    Some(Expr::signal(signal, [number], Type::Int))
}

pub(super) fn float(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    floats(checker, call, ["x"]).map(|[float]| float)
}

/// `min` and `max`, of two numbers or more.
pub(super) fn extreme(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let mut numbers: Vec<Expr> = match call.arguments {
        many @ [_, _, _, ..] if many.iter().all(|argument| argument.name.is_none()) => {
            many.iter().map(|argument| number(checker, &argument.value)).collect()
        }
        _ => alike(checker, call, ["a", "b"])?.into(),
    };
    balance(&mut numbers);
    let relation = if call.name == "min" { Relation::Less } else { Relation::Greater };
    let (mut setup, mut numbers) = (Vec::new(), numbers.into_iter());
    let best = checker.temporary(numbers.next()?, &mut setup);
    for number in numbers {
        let other = checker.hold(number, &mut setup);
        setup.push(Expr::when(other.clone().compare(relation, checker.local(best)), Expr::set(best, other)));
    }
    Some(Expr::with(setup, checker.local(best)))
}

pub(super) fn abs(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let number = alike(checker, call, ["x"])?;
    Some(reusing(checker, number, |[x]| {
        // Taking either zero from 0.0 gives 0.0.
        let flipped = like(&x, 0).arithmetic(Operator::Sub, x.clone());
        Expr::choose(x.clone().compare(Relation::Greater, like(&x, 0)), x, flipped)
    }))
}

pub(super) fn clamp(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let numbers = alike(checker, call, ["x", "low", "high"])?;
    Some(reusing(checker, numbers, |[x, low, high]| {
        let at_most = Expr::choose(x.clone().compare(Relation::Greater, high.clone()), high, x.clone());
        Expr::choose(x.compare(Relation::Less, low.clone()), low, at_most)
    }))
}

pub(super) fn sign(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let number = alike(checker, call, ["x"])?;
    Some(reusing(checker, number, |[x]| {
        let branches = [(Relation::Greater, 1), (Relation::Less, -1), (Relation::Equal, 0)]
            .map(|(relation, sign)| (x.clone().compare(relation, like(&x, 0)), like(&x, sign)));
        // A NaN stays one.
        Expr::new(Node::If(branches.into(), x.clone().into()), x.ty)
    }))
}

pub(super) fn lerp(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let numbers = floats(checker, call, ["from", "to", "t"])?;
    Some(reusing(checker, numbers, |[from, to, t]| {
        from.clone()
            .arithmetic(Operator::Add, to.arithmetic(Operator::Sub, from).arithmetic(Operator::Mul, t))
    }))
}

pub(super) fn pow(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    Some(Expr::signal(NumberSignal::pow, floats(checker, call, ["base", "exponent"])?, Type::Float))
}

pub(super) fn of_one_float(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    Some(Expr::signal(Signal::named(call.name)?, floats(checker, call, ["x"])?, Type::Float))
}

pub(super) fn tan(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let angle = floats(checker, call, ["x"])?;
    Some(reusing(checker, angle, |angle| {
        let sine = Expr::signal(Signal::SIN, angle.clone(), Type::Float);
        sine.arithmetic(Operator::Div, Expr::signal(Signal::COS, angle, Type::Float))
    }))
}

pub(super) fn atan2(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    Some(Expr::signal(Signal::ATAN2, floats(checker, call, ["y", "x"])?, Type::Float))
}

pub(super) fn random(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let bounds = alike(checker, call, ["low", "high"])?;
    let ty = bounds[0].ty.clone();
    Some(Expr::signal(
        if ty == Type::Int { Signal::RANDOM } else { NumberSignal::random_between.into() },
        bounds,
        ty,
    ))
}

pub(super) fn rgb(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let channels =
        call.exactly(checker, ["r", "g", "b"])?.map(|argument| value_as(checker, argument, &Type::Int));
    Some(Expr::signal(NumberSignal::rgb, channels, Type::Color))
}
