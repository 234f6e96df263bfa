//! What each operation does.

use super::execute::{Request, Run, STRETCH};
use super::op::{Exit, Op, Registers};
use super::operands::Operands;
use super::thread::Operation;
use crate::cpu::baker::instruction::Type;
use crate::cpu::baker::machine::key_is_held;
use crate::device::math::{portable, shift_left, shift_right};

/// Something to be made of an operation whose type is known only at run time.
pub(super) trait Choice {
    type Made;

    fn make<O: Operation>(self) -> Self::Made;
}

/// Makes a [`Code`] and an [`Operation`] of each `Name { body }`. A `Name<KIND>` is compiled once for each type.
macro_rules! operations {
    ($now:ident, $run:ident; $($(#[$doc:meta])* $name:ident $(<$kind:ident>)? $body:block)*) => {
        /// What an [`Op`] does. Unless it says otherwise, it works out `to` from `a` and `b`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Code {
            $($(#[$doc])* $name),*
        }

        $(
            pub(super) struct $name $(<const $kind: usize>)?;

            impl $(<const $kind: usize>)? Operation for $name $(<$kind>)? {
                const CODE: Code = Code::$name;
                $(const KIND: Option<Type> = Some(Type::ALL[$kind]);)?

                #[inline(always)]
                #[allow(unused_variables, unused_mut)]
                fn perform(op: &Op, registers: &mut Registers, $run: &mut Run<'_, '_>) -> Result<(), Exit> {
                    let mut $now = Operands { op, registers };
                    $body
                }
            }
        )*

        pub(super) fn choose<C: Choice>(op: &Op, choice: C) -> C::Made {
            match op.code {
                $(Code::$name => operations!(@choose op, choice, $name $($kind)?)),*
            }
        }
    };
    (@choose $op:ident, $choice:ident, $name:ident) => { $choice.make::<$name>() };
    (@choose $op:ident, $choice:ident, $name:ident $kind:ident) => {
        match $op.kind as usize {
            0 => $choice.make::<$name<0>>(),
            1 => $choice.make::<$name<1>>(),
            2 => $choice.make::<$name<2>>(),
            3 => $choice.make::<$name<3>>(),
            4 => $choice.make::<$name<4>>(),
            _ => $choice.make::<$name<5>>(),
        }
    };
}

operations! { now, run;
    Move { now.set(now.a::<u64>()) }
    Add { now.set(now.a::<u64>().wrapping_add(now.b())) }
    Sub { now.set(now.a::<u64>().wrapping_sub(now.b())) }
    Mul { now.set(now.a::<u64>().wrapping_mul(now.b())) }
    DivInt { now.set(now.a::<i64>().wrapping_div(now.divisor()? as i64)) }
    RemInt { now.set(now.a::<i64>().wrapping_rem(now.divisor()? as i64)) }
    DivAddr { now.set(now.a::<u64>() / now.divisor()?) }
    RemAddr { now.set(now.a::<u64>() % now.divisor()?) }
    /// The two divide an `int` by `b`, which is 2 to the power of `number`.
    DivByPower { now.set((now.a::<i64>() + now.bias()) >> now.op.number) }
    RemByPower { now.set(((now.a::<i64>() + now.bias()) & (now.b::<i64>() - 1)) - now.bias()) }
    AddFloat { now.set(portable(now.a::<f64>() + now.b::<f64>())) }
    SubFloat { now.set(portable(now.a::<f64>() - now.b::<f64>())) }
    MulFloat { now.set(portable(now.a::<f64>() * now.b::<f64>())) }
    DivFloat { now.set(portable(now.a::<f64>() / now.b::<f64>())) }
    RemFloat { now.set(portable(now.a::<f64>() % now.b::<f64>())) }
    And { now.set(now.a::<u64>() & now.b::<u64>()) }
    Or { now.set(now.a::<u64>() | now.b::<u64>()) }
    Xor { now.set(now.a::<u64>() ^ now.b::<u64>()) }
    ShiftLeft { now.set(shift_left(now.a(), now.places()?)) }
    ShiftRight { now.set(shift_right(now.a(), now.places()?)) }
    Sqrt { now.set(portable(now.a::<f64>().sqrt())) }
    Floor { now.set(floor(now.a())) }
    IntToFloat { now.set(now.a::<i64>() as f64) }
    AddrToFloat { now.set(now.a::<u64>() as f64) }
    FloatToInt { now.set(away_from_zero(now.a()) as i64) }
    FloatToAddr { now.set(away_from_zero(now.a()) as u64) }
    IntToChar { now.set(now.a::<i64>().unsigned_abs() & 0xff) }

    /// The three record a comparison, and then do as `Test`.
    CompareInt { now.compare::<i64>(run) }
    CompareUnsigned { now.compare::<u64>(run) }
    CompareFloat {
        if now.a::<f64>().is_nan() || now.b::<f64>().is_nan() { now.test(run.record) } else { now.compare::<f64>(run) }
    }
    /// Guards that the record is none of those in the mask `number`.
    Test { now.test(run.record) }

    /// The three use slot `b + number`, which is known to be allowed. Every store takes its value from `a`.
    LoadSlot<KIND> { now.load::<KIND>(run.machine.slots.get(now.index()).and_then(Option::as_ref)) }
    StoreSlot<KIND> { run.set_slot(now.index(), Some(now.value::<KIND>())) }
    EmptySlot { run.set_slot(now.index(), None) }
    /// The three first guard that slot `b + number` is well inside the frames.
    LoadFrame<KIND> { now.load::<KIND>(run.machine.slots.get(now.frame_index()?).and_then(Option::as_ref)) }
    StoreFrame<KIND> { run.set_slot(now.frame_index()?, Some(now.value::<KIND>())) }
    CheckFrame { now.frame_index().map(drop) }
    /// The two use cell `number`.
    LoadCell<KIND> { now.load::<KIND>(Some(run.bus.devices.memory.cell(now.op.number as usize))) }
    StoreCell<KIND> { run.set_cell(now.op.number as usize, now.value::<KIND>()) }
    /// The two use cell `b + number`, and guard that `b` is below `c`.
    LoadItem<KIND> { now.load::<KIND>(Some(run.bus.devices.memory.cell(now.item_index()?))) }
    StoreItem<KIND> { run.set_cell(now.item_index()?, now.value::<KIND>()) }
    /// The two use pixel `b`.
    LoadPixel {
        let pixel = run.bus.devices.display.framebuffer().pixels().get(now.cursor());
        now.set(u64::from(pixel.ok_or(now.exit())?.hex()))
    }
    StorePixel {
        if let Some(pixel) = run.bus.devices.display.framebuffer_mut().pixels_mut().get_mut(now.cursor()) {
            *pixel = now.color();
        }
        Ok(())
    }
    /// Does `%pixel%` at `b` and `c`, which costs no more than its instruction.
    Plot {
        let [x, y] = [now.b::<i64>(), now.c()].map(|place| place.clamp(i32::MIN.into(), i32::MAX.into()) as i32);
        run.bus.devices.display.pixel(x, y, now.color());
        Ok(())
    }
    Key { now.set(u64::from(key_is_held(run.bus, now.a()))) }
    Push<KIND> { push(&mut run.machine.stack, now.value::<KIND>()).ok_or_else(|| run.ask(Request::StackRoom)) }
    Pop<KIND> {
        now.load::<KIND>(run.machine.stack.last())?;
        run.machine.stack.pop();
        Ok(())
    }
    /// Opens a call that returns to `number`.
    Call { push(&mut run.machine.calls, now.op.number as u32).ok_or_else(|| run.ask(Request::StackRoom)) }

    /// Pays for `number` instructions and raises signal `a` on the real stack.
    Signal {
        run.fuel -= now.op.number;
        if run.raise(now.a()) { Ok(()) } else { Err(run.ask(Request::Rest(now.op.exit))) }
    }
    /// Pays for `number` instructions and goes to `exit`, or to the `Rest` after it when fuel is short.
    Jump {
        run.fuel -= now.op.number;
        if run.fuel < STRETCH {
            std::hint::cold_path();
            return Ok(());
        }
        Err(now.exit())
    }
    /// Pays for `number` instructions and goes to the entry at the end of the innermost call.
    Return {
        let back = run.machine.calls.pop().ok_or(now.exit())?;
        run.fuel -= now.op.number;
        Err(match run.entries.get(back as usize) {
            Some(&entry) if entry != 0 && run.fuel >= STRETCH => entry,
            _ => run.ask(Request::Return(back)),
        })
    }
    /// A guard that always fails.
    Leave { Err(now.exit()) }
    /// Hands snapshot `exit` to the interpreter. Unlike a guard, it is never recorded from.
    Rest { Err(run.ask(Request::Rest(now.op.exit))) }
}

/// `f64::floor` and `f64::round` are calls into the C library on x86-64.
#[inline(always)]
fn floor(float: f64) -> i64 {
    let whole = float as i64;
    whole.saturating_sub((whole as f64 > float).into())
}

/// Truncates to what `float` rounds to. Adding a whole half would carry the float just below 0.5 up to 1.
#[inline(always)]
fn away_from_zero(float: f64) -> f64 {
    float + 0.5_f64.next_down().copysign(float)
}

/// `None` if the stack would have to grow.
#[inline(always)]
fn push<T>(stack: &mut Vec<T>, value: T) -> Option<()> {
    (stack.len() != stack.capacity()).then(|| stack.push(value))
}
