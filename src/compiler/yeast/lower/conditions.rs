//! Conditions as jumps.

use super::{Lowered, Lowering, frame, values};
use crate::compiler::emitter::{Label, Relation, SCRATCH, Term};
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::types::Type;
use crate::cpu::baker::instruction::{Condition, Instruction, Target};
use crate::device::Value;

pub(super) fn push_truth(lowering: &mut Lowering<'_>, condition: &Expr) -> Lowered {
    let (fails, done) = (lowering.emitter.code.label(), lowering.emitter.code.label());
    branch(lowering, condition, false, fails)?;
    lowering.emit(Instruction::Push(Target::Stack, Value::Bool(true)))?;
    lowering.emitter.code.leave_for(done)?;
    lowering.emitter.code.place(fails);
    lowering.emit(Instruction::Push(Target::Stack, Value::Bool(false)))?;
    lowering.emitter.code.place(done);
    Ok(())
}

pub(super) fn choose(
    lowering: &mut Lowering<'_>,
    branches: &[(Expr, Expr)],
    otherwise: &Expr,
    is_value: bool,
) -> Lowered {
    let lower = if is_value { values::push } else { values::run };
    let done = lowering.emitter.code.label();
    let has_else = !matches!(&otherwise.kind, Node::Sequence(parts) if parts.is_empty());
    for (later, (condition, body)) in (0..branches.len()).rev().zip(branches) {
        let (fails, level, mut declared) =
            (lowering.emitter.code.label(), lowering.frame.level(), Vec::new());
        frame::scope(lowering, |lowering| {
            branch(lowering, condition, false, fails)?;
            declared = frame::references_since(lowering, level);
            lower(lowering, body)
        })?;
        if later > 0 || has_else || !declared.is_empty() {
            lowering.emitter.code.leave_for(done)?;
        }
        lowering.emitter.code.place(fails);
        frame::clear(lowering, &declared)?;
    }
    lower(lowering, otherwise)?;
    lowering.emitter.code.place(done);
    Ok(())
}

/// Jumps to `label` if `condition` comes out as `when`.
fn branch(lowering: &mut Lowering<'_>, condition: &Expr, when: bool, label: Label) -> Lowered {
    values::at(lowering, condition, |lowering| match (&condition.kind, when) {
        (Node::Not(inner), _) => branch(lowering, inner, !when, label),
        (Node::And(a, b), false) | (Node::Or(a, b), true) => {
            branch(lowering, a, when, label)?;
            branch(lowering, b, when, label)
        }
        (Node::And(a, b), true) | (Node::Or(a, b), false) => {
            let settled = lowering.emitter.code.label();
            branch(lowering, a, !when, settled)?;
            branch(lowering, b, when, label)?;
            lowering.emitter.code.place(settled);
            Ok(())
        }
        (Node::Sequence(parts), _) if let Some((last, others)) = parts.split_last() => {
            others.iter().try_for_each(|part| values::run(lowering, part))?;
            branch(lowering, last, when, label)
        }
        (Node::Compare(Relation::NotEqual, a, b), _) => {
            compare(lowering, Relation::Equal, a, b, !when, label)
        }
        (Node::Compare(relation, a, b), _) => compare(lowering, *relation, a, b, when, label),
        _ => {
            let truth = operand(lowering, condition, SCRATCH[0])?;
            lowering.emitter.branch(&truth, when, label)
        }
    })
}

/// A leaf as it is, or any other value in `cell`.
fn operand(lowering: &mut Lowering<'_>, expr: &Expr, cell: Target) -> Lowered<Term> {
    if let Some(leaf) = lowering.leaf(expr)? {
        return Ok(leaf);
    }
    values::push(lowering, expr)?;
    pop_to(lowering, cell)
}

fn pop_to(lowering: &mut Lowering<'_>, cell: Target) -> Lowered<Term> {
    lowering.emit(Instruction::Mov(cell, Target::Stack))?;
    Ok(Term::variable(cell, None))
}

fn compare(
    lowering: &mut Lowering<'_>,
    relation: Relation,
    a: &Expr,
    b: &Expr,
    when: bool,
    label: Label,
) -> Lowered {
    let right = lowering.leaf(b)?;
    // Working out the right side may change a variable on the left.
    let left = lowering.leaf(a)?.filter(|left| right.is_some() || left.value().is_some());
    if left.is_none() {
        values::push(lowering, a)?;
    }
    if right.is_none() {
        values::push_above(lowering, left.is_none().into(), b)?;
    }
    if a.ty == Type::Float {
        record_failure(lowering, relation)?;
    }
    let right = right.map_or_else(|| pop_to(lowering, SCRATCH[1]), Ok)?;
    let left = left.map_or_else(|| pop_to(lowering, SCRATCH[0]), Ok)?;
    lowering.emitter.compare(&left, &right)?;
    jump_on(lowering, if when { relation } else { relation.opposite() }, label)
}

/// `cmp` keeps the old record when it meets a NaN, so that record is made one for which `relation` fails.
fn record_failure(lowering: &mut Lowering<'_>, relation: Relation) -> Lowered {
    let (a, b) = match relation {
        Relation::Less | Relation::Greater => {
            lowering.emit(Instruction::Push(SCRATCH[1], Value::Float(0.0)))?;
            return lowering.emit(Instruction::Cmp(SCRATCH[1], SCRATCH[1]));
        }
        Relation::LessOrEqual => (1.0, 0.0),
        _ => (0.0, 1.0),
    };
    lowering.emitter.compare(&Term::constant(Value::Float(a)), &Term::constant(Value::Float(b)))
}

pub(super) fn jump_on(lowering: &mut Lowering<'_>, relation: Relation, label: Label) -> Lowered {
    let code = &mut lowering.emitter.code;
    if let [condition] = relation.conditions() {
        return code.jump(*condition, label);
    }
    // The fast path needs one guard for this, and would need two for a `jmplt` and a `jmpgt`.
    let equal = code.label();
    code.jump(Condition::Equal, equal)?;
    code.jump(Condition::Always, label)?;
    code.place(equal);
    Ok(())
}
