//! Threads operations together: each has a handler, which ends by calling the next one's.
//!
//! The compiler turns those calls into jumps, which run more than twice as fast as a loop around a `match`. Rust does
//! not promise that it will, so a chain of handlers sees only a window of [`LEASH`] steps, which every step shortens.

use std::marker::PhantomData;

use super::execute::Run;
use super::op::{Exit, Op, Registers, STAY};
use super::operations::{self as named, Choice, Code, choose};
use crate::cpu::baker::instruction::Type;

/// The most steps in one chain. Unoptimised, their frames take a few hundred KiB of the native stack.
const LEASH: usize = if cfg!(debug_assertions) { 128 } else { 1024 };

/// Runs the first of some steps and those that follow. Returns where to go on.
type Handler = fn(&mut Run<'_, '_>, &[Step], &mut Registers) -> Exit;

pub(super) trait Operation {
    const CODE: Code;
    /// The type that it is compiled for, if it loads or stores.
    const KIND: Option<Type> = None;

    /// `Ok` goes on to the operation after it.
    fn perform(op: &Op, registers: &mut Registers, run: &mut Run<'_, '_>) -> Result<(), Exit>;
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    handler: Handler,
    op: Op,
}

/// A step for each operation, and then a window's worth that are never run.
#[derive(Default)]
pub(super) struct Thread(Vec<Step>);

impl Thread {
    /// Takes in those of `ops` that are new.
    pub fn extend(&mut self, ops: &[Op]) {
        let known = self.0.len().saturating_sub(LEASH);
        self.0.resize(ops.len() + LEASH, Step { handler: single::<named::Rest>, op: Op::new(Code::Rest) });
        for (index, op) in ops.iter().enumerate().skip(known) {
            let paired = ops.get(index + 1).and_then(|second| choose_common(op, FirstOf(second)).flatten());
            self.0[index] = Step { handler: paired.unwrap_or_else(|| choose(op, Single)), op: *op };
        }
    }

    pub fn redirect(&mut self, op: usize, exit: Exit) {
        self.0[op].op.exit = exit;
    }

    pub fn steps(&self) -> &[Step] {
        &self.0
    }
}

/// Runs one chain from the operation `at`.
pub(super) fn follow(run: &mut Run<'_, '_>, at: Exit, registers: &mut Registers) -> Exit {
    let steps = &run.steps[at as usize..][..LEASH];
    (steps[0].handler)(run, steps, registers)
}

fn single<O: Operation>(run: &mut Run<'_, '_>, steps: &[Step], registers: &mut Registers) -> Exit {
    let [step, following, ..] = steps else { return position(run, steps) };
    match O::perform(&step.op, registers, run) {
        Ok(()) => (following.handler)(run, &steps[1..], registers),
        Err(exit) => turn(run, steps, registers, exit),
    }
}

/// Two operations for one dispatch. The second keeps a handler of its own, for paths that join there.
fn pair<A: Operation, B: Operation>(
    run: &mut Run<'_, '_>,
    steps: &[Step],
    registers: &mut Registers,
) -> Exit {
    let [first, second, following, ..] = steps else { return position(run, steps) };
    if let Err(exit) = A::perform(&first.op, registers, run) {
        return turn(run, steps, registers, exit);
    }
    match B::perform(&second.op, registers, run) {
        Ok(()) => (following.handler)(run, &steps[2..], registers),
        Err(exit) => turn(run, &steps[1..], registers, exit),
    }
}

/// Leaves the straight line at the first of `steps`.
#[inline(always)]
fn turn(run: &mut Run<'_, '_>, steps: &[Step], registers: &mut Registers, exit: Exit) -> Exit {
    match run.steps.get(exit as usize..exit as usize + steps.len() - 1) {
        Some(window @ [first, ..]) => (first.handler)(run, window, registers),
        _ if exit == STAY => position(run, steps),
        _ => exit,
    }
}

#[cold]
#[inline(never)]
fn position(run: &Run<'_, '_>, steps: &[Step]) -> Exit {
    run.steps.element_offset(&steps[0]).expect("windows are cut from the steps") as Exit
}

struct Single;

impl Choice for Single {
    type Made = Handler;

    fn make<O: Operation>(self) -> Handler {
        single::<O>
    }
}

struct FirstOf<'a>(&'a Op);

impl Choice for FirstOf<'_> {
    type Made = Option<Handler>;

    fn make<A: Operation>(self) -> Option<Handler> {
        choose_common(self.0, SecondTo(PhantomData::<A>))
    }
}

struct SecondTo<A>(PhantomData<A>);

impl<A: Operation> Choice for SecondTo<A> {
    type Made = Handler;

    fn make<B: Operation>(self) -> Handler {
        pair::<A, B>
    }
}

/// As [`choose`], among the operations that are paired. Any two of them make a handler, so the list stays short.
fn choose_common<C: Choice>(op: &Op, choice: C) -> Option<C::Made> {
    const INT: usize = Type::Int as usize;
    macro_rules! among {
        ($($operation:ty),*) => {{
            use named::*;
            $(if op.code == <$operation>::CODE && <$operation>::KIND.is_none_or(|kind| kind == op.kind) {
                return Some(choice.make::<$operation>());
            })*
            None
        }};
    }
    among! {
        Move, Add, Sub, Mul, And, AddFloat, SubFloat, MulFloat, CompareInt, CompareUnsigned, Test, LoadSlot<INT>,
        StoreSlot<INT>, EmptySlot, LoadFrame<INT>, LoadCell<INT>, StoreCell<INT>, LoadItem<INT>, StoreItem<INT>,
        Push<INT>, Pop<INT>, Call, Jump
    }
}
