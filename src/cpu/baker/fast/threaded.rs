//! Threaded code: each operation has a handler, which ends by calling the next one's.
//!
//! The compiler turns those calls into jumps, which run more than twice as fast as a loop around a `match`. Rust does
//! not promise that it will, so a chain of handlers sees only a window of [`CHAIN_LIMIT`] steps, which every step
//! shortens.

use std::marker::PhantomData;

use super::handlers::{self, Operation, Visitor, pack, visit};
use super::op::{Exit, Op};
use super::packed::Packed;
use super::register::Registers;
use super::run::{Branch, Handler, Run, Step};
use crate::cpu::baker::instruction::Type;

/// The most steps in one chain. Unoptimised, their frames take a few hundred KiB of the native stack.
const CHAIN_LIMIT: usize = if cfg!(debug_assertions) { 128 } else { 1024 };

/// A step for each operation, and then a window's worth of padding that is never run.
#[derive(Default)]
pub(super) struct ThreadedCode(Vec<Step>);

impl ThreadedCode {
    /// Takes in those of `ops` that are new.
    pub fn extend(&mut self, ops: &[Op]) {
        let known = self.0.len().saturating_sub(CHAIN_LIMIT);
        let padding =
            Step { handler: single::<handlers::Interpret>, fields: Packed::default(), exit: Exit::NEVER };
        self.0.resize(ops.len() + CHAIN_LIMIT, padding);
        for (index, op) in ops.iter().enumerate().skip(known) {
            let paired = ops.get(index + 1).and_then(|second| superinstruction(op, second));
            let handler = paired.unwrap_or_else(|| visit(op, Single));
            self.0[index] = Step { handler, fields: pack(op), exit: op.exit() };
        }
    }

    pub fn redirect(&mut self, guard: usize, exit: Exit) {
        self.0[guard].exit = exit;
    }

    pub fn steps(&self) -> &[Step] {
        &self.0
    }
}

/// Runs one chain from the operation `at`.
pub(super) fn run_chain(run: &mut Run<'_, '_>, Exit(at): Exit, registers: &mut Registers) -> Exit {
    let steps = &run.steps[at as usize..][..CHAIN_LIMIT];
    (steps[0].handler)(run, steps, registers)
}

fn single<O: Operation>(run: &mut Run<'_, '_>, steps: &[Step], registers: &mut Registers) -> Exit {
    let [step, following, ..] = steps else { return position(run, steps) };
    match O::perform(&step.fields, registers, run) {
        Ok(()) => (following.handler)(run, &steps[1..], registers),
        Err(branch) => follow(run, steps, registers, branch),
    }
}

/// Runs two operations for one dispatch. The second keeps a handler of its own, for paths that join there.
fn pair<A: Operation, B: Operation>(
    run: &mut Run<'_, '_>,
    steps: &[Step],
    registers: &mut Registers,
) -> Exit {
    let [first, second, following, ..] = steps else { return position(run, steps) };
    if let Err(branch) = A::perform(&first.fields, registers, run) {
        return follow(run, steps, registers, branch);
    }
    match B::perform(&second.fields, registers, run) {
        Ok(()) => (following.handler)(run, &steps[2..], registers),
        Err(branch) => follow(run, &steps[1..], registers, branch),
    }
}

/// Follows a branch from the first of `steps`, with a window that is one shorter, or else ends the chain.
#[inline(always)]
fn follow(run: &mut Run<'_, '_>, steps: &[Step], registers: &mut Registers, branch: Branch) -> Exit {
    let exit = match branch {
        Branch::Failed => steps[0].exit,
        Branch::To(op) => Exit::to_op(op),
        Branch::Asked => return position(run, steps),
    };
    let start = exit.0 as usize;
    match run.steps.get(start..start + steps.len() - 1) {
        Some(window @ [first, ..]) => (first.handler)(run, window, registers),
        _ => exit,
    }
}

/// Where the first of `steps` is.
#[cold]
#[inline(never)]
fn position(run: &Run<'_, '_>, steps: &[Step]) -> Exit {
    Exit::to_op(run.steps.element_offset(&steps[0]).expect("windows are cut from the steps") as u32)
}

struct Single;

impl Visitor for Single {
    type Output = Handler;

    fn visit<O: Operation>(self) -> Handler {
        single::<O>
    }
}

/// The handler that runs both operations, if both are common ones.
fn superinstruction(first: &Op, second: &Op) -> Option<Handler> {
    visit_common(first, FirstOf(second))?
}

/// Visits the first of a pair, and holds the second.
struct FirstOf<'a>(&'a Op);

impl Visitor for FirstOf<'_> {
    type Output = Option<Handler>;

    fn visit<A: Operation>(self) -> Option<Handler> {
        visit_common(self.0, SecondTo(PhantomData::<A>))
    }
}

/// Visits the second of a pair whose first is `A`.
struct SecondTo<A>(PhantomData<A>);

impl<A: Operation> Visitor for SecondTo<A> {
    type Output = Handler;

    fn visit<B: Operation>(self) -> Handler {
        pair::<A, B>
    }
}

/// As [`visit`], among the operations that are paired. Any two of them make a handler, so the list stays short.
fn visit_common<V: Visitor>(op: &Op, visitor: V) -> Option<V::Output> {
    const INT: usize = Type::Int as usize;
    const ADDR: usize = Type::Addr as usize;
    macro_rules! among {
        ($($operation:ty),*) => {{
            use handlers::*;
            $(if <$operation>::handles(op) {
                return Some(visitor.visit::<$operation>());
            })*
            None
        }};
    }
    among! {
        Move, Add, Sub, Mul, And, AddFloat, SubFloat, MulFloat, Compare<INT>, Compare<ADDR>, CompareFloats, Test, LoadSlot<INT>,
        StoreSlot<INT>, EmptySlot, LoadFrame<INT>, LoadCell<INT>, StoreCell<INT>, LoadItem<INT>, StoreItem<INT>,
        LoadField<INT>, StoreField<INT>, Push<INT>, Pop<INT>, PushCall, Jump
    }
}
