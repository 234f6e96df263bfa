//! Loops, and the jumps out of them.

use super::conditions::jump_on;
use super::frame::{self, Loop};
use super::{Lowered, Lowering, values};
use crate::compiler::emitter::{Label, Relation, Term};
use crate::compiler::yeast::ir::{Expr, Range};
use crate::cpu::baker::instruction::Operator;
use crate::device::Value;
use crate::device::signal::{HeapSignal, NumberSignal};

pub(super) fn forever(lowering: &mut Lowering<'_>, body: &Expr) -> Lowered {
    let done = lowering.emitter.code.label();
    rounds(lowering, done, |_| Ok(()), body, |_| Ok(()))
}

/// Repeats `body` between what `before` and `after` write, either of which may jump to `done`.
fn rounds(
    lowering: &mut Lowering<'_>,
    done: Label,
    before: impl FnOnce(&mut Lowering<'_>) -> Lowered,
    body: &Expr,
    after: impl FnOnce(&mut Lowering<'_>) -> Lowered,
) -> Lowered {
    let (top, next_round) = (lowering.emitter.code.label(), lowering.emitter.code.label());
    lowering.emitter.code.place(top);
    before(lowering)?;
    lowering.frame.loops.push(Loop { next_round, done, level: lowering.frame.level() });
    values::run(lowering, body)?;
    lowering.frame.loops.pop();
    lowering.emitter.code.place(next_round);
    after(lowering)?;
    lowering.emitter.code.leave_for(top)?;
    lowering.emitter.code.place(done);
    Ok(())
}

pub(super) fn jump(lowering: &mut Lowering<'_>, destination: fn(Loop) -> Label) -> Lowered {
    let innermost = *lowering.frame.loops.last().expect("the checker has found a loop around it");
    frame::unwind(lowering, innermost.level, false)?;
    lowering.emitter.code.leave_for(destination(innermost))
}

pub(super) fn iterate(lowering: &mut Lowering<'_>, source: &Expr, body: &Expr) -> Lowered {
    values::push(lowering, source)?;
    lowering.raise(HeapSignal::loop_begin)?;
    lowering.frame.cursors += 1;
    values::run(lowering, body)?;
    lowering.frame.cursors -= 1;
    lowering.raise(HeapSignal::loop_end)
}

/// The counter never goes past its bound, so a range may end at the greatest `int`.
pub(super) fn count(lowering: &mut Lowering<'_>, range: &Range) -> Lowered {
    frame::scope(lowering, |lowering| {
        frame::declare(lowering, range.counter, &range.from)?;
        let (counter, done) = (lowering.frame.slot(range.counter), lowering.emitter.code.label());
        let (to, step) = (fixed(lowering, &range.to)?, fixed(lowering, &range.step)?);
        let leave_if = |lowering: &mut Lowering<'_>, relation: Relation, bound: &Term| {
            lowering.emitter.compare(&counter, bound)?;
            jump_on(lowering, relation, done)
        };
        let advance =
            |lowering: &mut Lowering<'_>| lowering.emitter.assign(&counter, Some(Operator::Add), &step);
        let unit = match step.value() {
            Some(Value::Int(1)) => Some((Relation::GreaterOrEqual, Relation::Greater)),
            Some(Value::Int(-1)) => Some((Relation::LessOrEqual, Relation::Less)),
            _ => None,
        };
        let last = match unit {
            Some((has_reached, _)) if !range.is_inclusive => {
                return rounds(
                    lowering,
                    done,
                    |lowering| leave_if(lowering, has_reached, &to),
                    &range.body,
                    advance,
                );
            }
            Some((_, is_past)) => {
                leave_if(lowering, is_past, &to)?;
                to
            }
            None => last_value(lowering, [&counter, &to, &step], range.is_inclusive, done)?,
        };
        rounds(
            lowering,
            done,
            |_| Ok(()),
            &range.body,
            |lowering| {
                leave_if(lowering, Relation::Equal, &last)?;
                advance(lowering)
            },
        )
    })
}

/// A constant as it is, or else a slot with the value that `expr` has now.
fn fixed(lowering: &mut Lowering<'_>, expr: &Expr) -> Lowered<Term> {
    if let Some(constant) = lowering.leaf(expr)?.filter(|leaf| leaf.value().is_some()) {
        return Ok(constant);
    }
    values::push(lowering, expr)?;
    pop_to_slot(lowering)
}

fn pop_to_slot(lowering: &mut Lowering<'_>) -> Lowered<Term> {
    let slot = lowering.emitter.local(lowering.emitter.code.origin.span, None)?;
    lowering.emitter.assign(&slot, None, &Term::stack())?;
    Ok(slot)
}

/// Jumps to `empty`, or else gives a slot with the counter's value in the last round.
fn last_value(
    lowering: &mut Lowering<'_>,
    [from, to, step]: [&Term; 3],
    is_inclusive: bool,
    empty: Label,
) -> Lowered<Term> {
    lowering.emitter.push_all(&[
        from.clone(),
        to.clone(),
        step.clone(),
        Term::int(u8::from(is_inclusive)),
    ])?;
    lowering.raise(NumberSignal::range_length)?;
    let last = pop_to_slot(lowering)?;
    lowering.emitter.compare(&last, &Term::int(0))?;
    jump_on(lowering, Relation::Equal, empty)?;
    for (operator, operand) in [(Operator::Sub, &Term::int(1)), (Operator::Mul, step), (Operator::Add, from)]
    {
        lowering.emitter.assign(&last, Some(operator), operand)?;
    }
    Ok(last)
}
