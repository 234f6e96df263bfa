//! The instructions for each kind of node.

use super::{Lowered, Lowering, conditions, frame, loops};
use crate::compiler::emitter::Term;
use crate::compiler::yeast::ir::{Expr, FunctionId, GlobalId, LocalId, Node};
use crate::compiler::yeast::types::Type;
use crate::cpu::baker::instruction::{Instruction, Operator, Target};
use crate::device::Value;
use crate::device::heap::BlockKind;
use crate::device::signal::{HeapSignal, Signal};

/// Works out `expr` for its effects alone.
pub(super) fn run(lowering: &mut Lowering<'_>, expr: &Expr) -> Lowered {
    push(lowering, expr)?;
    if expr.ty.is_value() { lowering.discard() } else { Ok(()) }
}

/// Leaves the value of `expr` on the stack, if it has one.
pub(super) fn push(lowering: &mut Lowering<'_>, expr: &Expr) -> Lowered {
    at(lowering, expr, |lowering| match lowering.leaf(expr)? {
        Some(leaf) => lowering.emitter.push(&leaf),
        None => node(lowering, expr),
    })
}

/// Has `lower` write instructions that stand for the source of `expr`.
pub(super) fn at(
    lowering: &mut Lowering<'_>,
    expr: &Expr,
    lower: impl FnOnce(&mut Lowering<'_>) -> Lowered,
) -> Lowered {
    let outer = lowering.emitter.code.origin;
    lowering.emitter.code.origin = expr.span.map_or(outer, Into::into);
    lower(lowering)?;
    lowering.emitter.code.origin = outer;
    Ok(())
}

/// As [`push`], while `waiting` more values lie on the stack, which a `return` or a `break` inside must drop.
pub(super) fn push_above(lowering: &mut Lowering<'_>, waiting: usize, expr: &Expr) -> Lowered {
    lowering.frame.stacked += waiting;
    push(lowering, expr)?;
    lowering.frame.stacked -= waiting;
    Ok(())
}

fn push_all(lowering: &mut Lowering<'_>, waiting: usize, all: &[Expr]) -> Lowered {
    (waiting..).zip(all).try_for_each(|(waiting, expr)| push_above(lowering, waiting, expr))
}

fn node(lowering: &mut Lowering<'_>, expr: &Expr) -> Lowered {
    match &expr.kind {
        Node::Constant(_) | Node::Text(_) | Node::Shape(_) | Node::Tag(_) => unreachable!("these are leaves"),
        Node::Local(boxed) => {
            lowering.emitter.push(&lowering.frame.slot(*boxed))?;
            lowering.take_part(0)
        }
        Node::Global(id) => read_checked(lowering, *id),
        Node::Some(inner) => push(lowering, inner),
        Node::Declare(local, value) => frame::declare(lowering, *local, value),
        Node::SetLocal(local, value) => set_local(lowering, *local, value),
        Node::Initialise(id, value) => initialise(lowering, *id, value),
        Node::SetGlobal(id, value) => store(lowering, &lowering.globals[id.0].cell.clone(), value),
        Node::Arithmetic(operator, left, right) => arithmetic(lowering, *operator, left, right),
        Node::Cast(to, inner) => {
            push(lowering, inner)?;
            lowering.emit(Instruction::Cast(Target::Stack, *to))
        }
        Node::Compare(..) | Node::Not(_) | Node::And(..) | Node::Or(..) => {
            conditions::push_truth(lowering, expr)
        }
        Node::Block(kind, values) => block(lowering, *kind, values),
        Node::Map(parts) => map(lowering, parts),
        Node::Concatenate(pieces) => concatenate(lowering, pieces),
        Node::Closure(id) => closure(lowering, *id, &expr.ty),
        Node::Signal(signal, arguments) => raise(lowering, *signal, arguments, &expr.ty),
        Node::TextSignal(signal, arguments) => text_signal(lowering, *signal, arguments),
        Node::Call(id, arguments) => {
            push_all(lowering, 0, arguments)?;
            let entry = lowering.entry(*id);
            lowering.emitter.code.call(entry)
        }
        Node::CallValue(callee, arguments) => call_value(lowering, *callee, arguments),
        Node::Sequence(parts) => sequence(lowering, parts, expr.ty.is_value()),
        Node::Scope(inner) => frame::scope(lowering, |lowering| push(lowering, inner)),
        Node::If(branches, otherwise) => {
            conditions::choose(lowering, branches, otherwise, expr.ty.is_value())
        }
        Node::Loop(body) => loops::forever(lowering, body),
        Node::Range(range) => loops::count(lowering, range),
        Node::Iterate(source, body) => loops::iterate(lowering, source, body),
        Node::Break => loops::jump(lowering, |innermost| innermost.done),
        Node::Continue => loops::jump(lowering, |innermost| innermost.next_round),
        Node::Return(result) => frame::leave_function(lowering, result.as_deref()),
    }
}

fn sequence(lowering: &mut Lowering<'_>, parts: &[Expr], keeps_last: bool) -> Lowered {
    for (remaining, part) in (0..parts.len()).rev().zip(parts) {
        if remaining == 0 && keeps_last { push(lowering, part)? } else { run(lowering, part)? }
    }
    Ok(())
}

fn read_checked(lowering: &mut Lowering<'_>, id: GlobalId) -> Lowered {
    let (ready, global) = (lowering.emitter.code.label(), &lowering.globals[id.0]);
    let cell = global.cell.clone();
    if let (Some(is_ready), Some((name, _))) = (&global.is_ready, &lowering.program.globals[id.0].name) {
        lowering.emitter.branch(is_ready, true, ready)?;
        run(
            lowering,
            &Expr::fault(&format!("`{name}` is read before its line has run; move its declaration up")),
        )?;
    }
    lowering.emitter.code.place(ready);
    lowering.emitter.push(&cell)
}

fn initialise(lowering: &mut Lowering<'_>, id: GlobalId, value: &Expr) -> Lowered {
    store(lowering, &lowering.globals[id.0].cell.clone(), value)?;
    match &lowering.globals[id.0].is_ready {
        Some(is_ready) => lowering.emitter.assign(is_ready, None, &Term::constant(Value::Bool(true))),
        None => Ok(()),
    }
}

fn set_local(lowering: &mut Lowering<'_>, local: LocalId, value: &Expr) -> Lowered {
    let slot = lowering.frame.slot(local);
    if !lowering.program.locals[local.0].is_boxed {
        return store(lowering, &slot, value);
    }
    lowering.emitter.push(&slot)?;
    lowering.push_int(0)?;
    push_above(lowering, 2, value)?;
    lowering.raise(HeapSignal::heap_set_item)
}

fn store(lowering: &mut Lowering<'_>, place: &Term, value: &Expr) -> Lowered {
    if let Some(leaf) = lowering.leaf(value)? {
        return lowering.emitter.assign(place, None, &leaf);
    }
    if let Node::Arithmetic(operator, left, right) = &value.kind
        && lowering.leaf(left)?.is_some_and(|left| left.target() == place.target())
        && let Some(right) = lowering.leaf(right)?
    {
        return lowering.emitter.assign(place, Some(*operator), &right);
    }
    push(lowering, value)?;
    lowering.emitter.assign(place, None, &Term::stack())
}

fn arithmetic(lowering: &mut Lowering<'_>, operator: Operator, left: &Expr, right: &Expr) -> Lowered {
    push(lowering, left)?;
    let source = match lowering.leaf(right)?.and_then(|leaf| leaf.target()) {
        // Taking from a cell leaves it as it is.
        Some(cell @ Target::Ram(_)) => cell,
        _ => {
            push_above(lowering, 1, right)?;
            Target::Stack
        }
    };
    lowering.emit(Instruction::Arithmetic(operator, Target::Stack, source))
}

fn block(lowering: &mut Lowering<'_>, kind: BlockKind, values: &[Expr]) -> Lowered {
    lowering.raise(match kind {
        BlockKind::List => HeapSignal::list_new,
        BlockKind::Record => HeapSignal::record_new,
        BlockKind::Tuple => HeapSignal::tuple_new,
    })?;
    for value in values {
        push_above(lowering, 1, value)?;
        lowering.raise(HeapSignal::heap_append)?;
    }
    Ok(())
}

fn map(lowering: &mut Lowering<'_>, parts: &[Expr]) -> Lowered {
    lowering.raise(HeapSignal::dict_new)?;
    for entry in parts.chunks(2) {
        lowering.emit(Instruction::Dup(Target::Stack))?;
        push_all(lowering, 2, entry)?;
        lowering.raise(HeapSignal::dict_set)?;
    }
    Ok(())
}

fn concatenate(lowering: &mut Lowering<'_>, pieces: &[(HeapSignal, Vec<Expr>)]) -> Lowered {
    lowering.raise(HeapSignal::string_new)?;
    for (signal, arguments) in pieces {
        push_all(lowering, 1, arguments)?;
        lowering.raise(*signal)?;
    }
    Ok(())
}

/// A function's value is a block of its number and what it captures.
fn closure(lowering: &mut Lowering<'_>, id: FunctionId, ty: &Type) -> Lowered {
    let (captures, entry) = (&lowering.program.functions[id.0].captures, lowering.entry(id));
    let number = lowering.dispatchers.add_function(&mut lowering.emitter, ty, entry, !captures.is_empty());
    if captures.is_empty() {
        let constant = lowering.constants.tag(&mut lowering.emitter, number)?;
        return lowering.emitter.push(&constant);
    }
    block(lowering, BlockKind::Record, &[Expr::int(number)])?;
    for &captured in captures {
        lowering.emitter.push(&lowering.frame.slot(captured))?;
        lowering.raise(HeapSignal::heap_append)?;
    }
    Ok(())
}

fn call_value(lowering: &mut Lowering<'_>, callee: LocalId, arguments: &[Expr]) -> Lowered {
    push_all(lowering, 0, arguments)?;
    lowering.emitter.push(&lowering.frame.slot(callee))?;
    let dispatcher = lowering.dispatchers.entry(&mut lowering.emitter, &lowering.program.locals[callee.0].ty);
    lowering.emitter.code.call(dispatcher)
}

fn raise(lowering: &mut Lowering<'_>, signal: Signal, arguments: &[Expr], ty: &Type) -> Lowered {
    push_all(lowering, 0, arguments)?;
    lowering.raise(signal)?;
    match ty {
        // A fault never comes back, and this says so to the emitter.
        Type::Never => lowering.emit(Instruction::Halt),
        Type::Nothing if signal.result().is_some() => lowering.discard(),
        _ => Ok(()),
    }
}

fn text_signal(lowering: &mut Lowering<'_>, signal: Signal, arguments: &[Expr]) -> Lowered {
    let buffer = lowering.constants.text_buffer(&mut lowering.emitter)?;
    push_all(lowering, 0, arguments)?;
    lowering.emitter.push(&buffer)?;
    lowering.raise(signal)?;
    lowering.discard()?;
    lowering.emitter.push(&buffer)?;
    lowering.raise(HeapSignal::string_from_cells)
}
