//! What each operation does.
//!
//! All but the search for a key is inlined, since one call makes a handler save and restore the processor's registers.

use super::op::{Binary, Checked, Exit, Item, Op, RecordSet, Slot, Unary};
use super::packed::{Field, Packed, Packer, Unpacker};
use super::register::{Register, Registers, boxed, unbox};
use super::run::{Branch, MAX_UNPAID, Request, Run};
use super::snapshot::is_well_inside_frames;
use crate::cpu::baker::instruction::Type;
use crate::cpu::baker::machine::key_is_held;
use crate::device::Value;
use crate::device::heap::QuickKey;
use crate::device::math::{divide_down, fits_int, floor, modulo, portable, rgb, shift_left, shift_right};
use crate::device::picture::Color;

/// The code for one variant of [`Op`], with one `function` or `kind` if it has those.
pub(super) trait Operation {
    /// Whether this is the code for `op`.
    fn handles(op: &Op) -> bool;

    /// `Ok` goes on to the operation after it.
    fn perform(fields: &Packed, registers: &mut Registers, run: &mut Run<'_, '_>) -> Result<(), Branch>;
}

/// Generic code that is to be called with an [`Operation`] that is known only at run time.
pub(super) trait Visitor {
    type Output;

    fn visit<O: Operation>(self) -> Self::Output;
}

/// Makes an [`Operation`] of each `Variant { fields } { body }`, and [`visit`] and [`pack`] for them all.
///
/// `Function in Variant` is for one `function` of a variant. `Variant<KIND>` is compiled once for each `kind`.
/// A guard has `else exit` after its other fields.
macro_rules! operations {
    ($r:ident, $run:ident; $(
        $name:ident $(<$kind:ident>)? $(in $variant:ident)? { $($field:ident),* } $(else $exit:ident)? $body:block
    )*) => {
        $(
            pub(super) struct $name $(<const $kind: usize>)?;

            impl $(<const $kind: usize>)? Operation for $name $(<$kind>)? {
                fn handles(op: &Op) -> bool {
                    matches!(op, variant!($name $(in $variant)? { .. }))
                        $(&& matches!(op, Op::$name { kind, .. } if *kind == Type::ALL[$kind]))?
                }

                #[inline(always)]
                #[allow(unused_variables, unused_mut, unreachable_code)]
                fn perform(fields: &Packed, registers: &mut Registers, $run: &mut Run<'_, '_>) -> Result<(), Branch> {
                    // Going through the variant gives each field its declared type, and leaves no code.
                    let fields = &mut Unpacker::new(fields);
                    let op = variant!($name $(in $variant)? {
                        $(kind: Type::ALL[$kind],)? $($exit: Exit::NEVER,)? $($field: Field::take(fields)),*
                    });
                    let variant!($name $(in $variant)? { $($field,)* .. }) = op else { unreachable!() };
                    let mut $r = RegisterFile(registers);
                    $body;
                    Ok(())
                }
            }
        )*

        /// Calls `visitor` with the operation that handles `op`.
        pub(super) fn visit<V: Visitor>(op: &Op, visitor: V) -> V::Output {
            match op {
                $(variant!($name $(in $variant)? { .. }) => operations!(@visit op, visitor, $name $($kind)?)),*
            }
        }

        pub(super) fn pack(op: &Op) -> Packed {
            let mut packer = Packer::default();
            match *op {
                $(variant!($name $(in $variant)? { $($field,)* .. }) => { $($field.put(&mut packer);)* })*
            }
            packer.packed
        }
    };
    (@visit $op:ident, $visitor:ident, $name:ident) => { $visitor.visit::<$name>() };
    (@visit $op:ident, $visitor:ident, $name:ident $kind:ident) => {{
        let Op::$name { kind, .. } = $op else { unreachable!() };
        match kind {
            Type::Addr => $visitor.visit::<$name<{ Type::Addr as usize }>>(),
            Type::Bool => $visitor.visit::<$name<{ Type::Bool as usize }>>(),
            Type::Float => $visitor.visit::<$name<{ Type::Float as usize }>>(),
            Type::Int => $visitor.visit::<$name<{ Type::Int as usize }>>(),
            Type::Color => $visitor.visit::<$name<{ Type::Color as usize }>>(),
            Type::Char => $visitor.visit::<$name<{ Type::Char as usize }>>(),
        }
    }};
}

/// The [`Op`] that a row of the table names, as a value or a pattern.
macro_rules! variant {
    ($name:ident { $($fields:tt)* }) => { Op::$name { $($fields)* } };
    ($name:ident in $variant:ident { $($fields:tt)* }) => { Op::$variant { function: $variant::$name, $($fields)* } };
}

operations! { r, run;
    Move in Unary { to, a } { r.set(to, r.bits(a)) }
    Sqrt in Unary { to, a } { r.set_float(to, portable(r.float(a).sqrt())) }
    Floor in Unary { to, a } { r.set_int(to, floor(r.float(a))) }
    IntToFloat in Unary { to, a } { r.set_float(to, r.int(a) as f64) }
    AddrToFloat in Unary { to, a } { r.set_float(to, r.bits(a) as f64) }
    FloatToInt in Unary { to, a } { r.set_int(to, away_from_zero(r.float(a)) as i64) }
    FloatToAddr in Unary { to, a } { r.set(to, away_from_zero(r.float(a)) as u64) }
    IntToChar in Unary { to, a } { r.set(to, r.int(a).unsigned_abs() & 0xff) }
    KeyIsHeld in Unary { to, a } { r.set(to, key_is_held(run.bus, r.bits(a)).into()) }

    Add in Binary { to, a, b } { r.set(to, r.bits(a).wrapping_add(r.bits(b))) }
    Sub in Binary { to, a, b } { r.set(to, r.bits(a).wrapping_sub(r.bits(b))) }
    Mul in Binary { to, a, b } { r.set(to, r.bits(a).wrapping_mul(r.bits(b))) }
    And in Binary { to, a, b } { r.set(to, r.bits(a) & r.bits(b)) }
    Or in Binary { to, a, b } { r.set(to, r.bits(a) | r.bits(b)) }
    Xor in Binary { to, a, b } { r.set(to, r.bits(a) ^ r.bits(b)) }
    AddFloat in Binary { to, a, b } { r.set_float(to, portable(r.float(a) + r.float(b))) }
    SubFloat in Binary { to, a, b } { r.set_float(to, portable(r.float(a) - r.float(b))) }
    MulFloat in Binary { to, a, b } { r.set_float(to, portable(r.float(a) * r.float(b))) }
    DivFloat in Binary { to, a, b } { r.set_float(to, portable(r.float(a) / r.float(b))) }
    RemFloat in Binary { to, a, b } { r.set_float(to, portable(r.float(a) % r.float(b))) }

    DivInt in Checked { to, a, b } else exit { r.set_int(to, r.int(a).wrapping_div(r.divisor(b)? as i64)) }
    RemInt in Checked { to, a, b } else exit { r.set_int(to, r.int(a).wrapping_rem(r.divisor(b)? as i64)) }
    DivAddr in Checked { to, a, b } else exit { r.set(to, r.bits(a) / r.divisor(b)?) }
    RemAddr in Checked { to, a, b } else exit { r.set(to, r.bits(a) % r.divisor(b)?) }
    ShiftLeft in Checked { to, a, b } else exit { r.set_int(to, shift_left(r.int(a), r.shift_count(b)?)) }
    ShiftRight in Checked { to, a, b } else exit { r.set_int(to, shift_right(r.int(a), r.shift_count(b)?)) }
    DivideDown in Checked { to, a, b } else exit { r.set_int(to, divide_down(r.int(a), r.divisor(b)? as i64)) }
    Modulo in Checked { to, a, b } else exit { r.set_int(to, modulo(r.int(a), r.divisor(b)? as i64)) }
    FloorInRange in Checked { to, a, b } else exit {
        guard(fits_int(r.float(a)))?;
        r.set_int(to, floor(r.float(a)));
    }
    DivByPower { to, a, divisor, log2 } { r.set_int(to, (r.int(a) + bias(r.int(a), r.int(divisor))) >> log2) }
    RemByPower { to, a, divisor } {
        let bias = bias(r.int(a), r.int(divisor));
        r.set_int(to, ((r.int(a) + bias) & (r.int(divisor) - 1)) - bias);
    }

    Compare<KIND> { a, b, fails_on } else exit {
        match Type::ALL[KIND] {
            Type::Int => run.record = RecordSet::comparing(r.int(a), r.int(b)),
            // Comparing with a NaN leaves the record as it was.
            Type::Float if r.float(a).is_nan() || r.float(b).is_nan() => {}
            Type::Float => run.record = RecordSet::comparing(r.float(a), r.float(b)),
            _ => run.record = RecordSet::comparing(r.bits(a), r.bits(b)),
        }
        guard(!run.record.overlaps(fails_on))?;
    }
    CompareFloats { a, b, fails_on, unordered } else exit {
        let (a, b) = (r.float(a), r.float(b));
        run.record = if a.is_nan() || b.is_nan() { unordered } else { RecordSet::comparing(a, b) };
        guard(!run.record.overlaps(fails_on))?;
    }
    Test { fails_on } else exit { guard(!run.record.overlaps(fails_on))? }

    LoadSlot<KIND> { to, slot } else exit {
        r.load::<KIND>(to, run.machine.slots.get(r.slot(slot) as usize).and_then(Option::as_ref))?;
    }
    StoreSlot<KIND> { slot, value } { run.set_slot(r.slot(slot) as usize, Some(r.value::<KIND>(value)))? }
    EmptySlot { slot } { run.set_slot(r.slot(slot) as usize, None)? }
    CheckFrame { slot } else exit { r.frame_slot(slot)? }
    LoadFrame<KIND> { to, slot } else exit {
        r.load::<KIND>(to, run.machine.slots.get(r.frame_slot(slot)?).and_then(Option::as_ref))?;
    }
    StoreFrame<KIND> { slot, value } else exit { run.set_slot(r.frame_slot(slot)?, Some(r.value::<KIND>(value)))? }
    LoadCell<KIND> { to, cell } else exit { r.load::<KIND>(to, Some(run.bus.devices.memory.cell(cell as usize)))? }
    StoreCell<KIND> { cell, value } { run.set_cell(cell as usize, r.value::<KIND>(value))? }
    LoadItem<KIND> { to, item } else exit {
        r.load::<KIND>(to, Some(run.bus.devices.memory.cell(r.cell_of(item)?)))?;
    }
    StoreItem<KIND> { item, value } else exit { run.set_cell(r.cell_of(item)?, r.value::<KIND>(value))? }
    LoadPixel { to, cursor } else exit {
        let pixel = run.bus.devices.display.framebuffer().pixels().get(r.cursor(cursor)).ok_or(Branch::Failed)?;
        r.set(to, pixel.hex().into());
    }
    StorePixel { cursor, color } {
        if let Some(pixel) = run.bus.devices.display.framebuffer_mut().pixels_mut().get_mut(r.cursor(cursor)) {
            *pixel = r.color(color);
        }
    }
    Rgb { to, red, green, blue } else exit {
        r.set(to, rgb(r.int(red), r.int(green), r.int(blue)).ok_or(Branch::Failed)?.into());
    }
    Plot { x, y, color } { run.bus.devices.display.pixel(r.coordinate(x), r.coordinate(y), r.color(color)) }

    NewBlock { to, of } else exit { r.set(to, run.bus.devices.heap.try_new_block(of).ok_or(Branch::Failed)?) }
    Append<KIND> { block, value } else exit {
        run.bus.devices.heap.try_append(r.bits(block), r.value::<KIND>(value)).ok_or(Branch::Failed)?;
    }
    LoadField<KIND> { to, block, index } else exit {
        r.load::<KIND>(to, run.bus.devices.heap.try_item(r.bits(block), r.bits(index)))?;
    }
    StoreField<KIND> { block, index, value } else exit {
        *run.bus.devices.heap.try_item_mut(r.bits(block), r.bits(index)).ok_or(Branch::Failed)? = r.value::<KIND>(value);
    }
    Length { to, object } else exit {
        r.set(to, run.bus.devices.heap.try_length(Value::Addr(r.bits(object))).ok_or(Branch::Failed)? as u64);
    }
    LoadEntry<KIND> { to, dictionary, key, of } else exit {
        r.load::<KIND>(to, run.bus.devices.heap.try_get(r.bits(dictionary), r.key(key, of)))?;
    }
    StoreEntry<KIND> { dictionary, key, value, of } else exit {
        *run.bus.devices.heap.try_entry(r.bits(dictionary), r.key(key, of)).ok_or(Branch::Failed)? = r.value::<KIND>(value);
    }
    StepLoop { to } else exit { r.set(to, run.bus.devices.heap.try_step_loop().ok_or(Branch::Failed)?.into()) }
    LoopValue<KIND> { to } else exit { r.load::<KIND>(to, run.bus.devices.heap.try_loop_value())? }

    Push<KIND> { value } {
        let value = r.value::<KIND>(value);
        push_within_capacity(&mut run.machine.stack, value).ok_or_else(|| run.ask(Request::GrowStacks))?;
    }
    Pop<KIND> { to } else exit {
        r.load::<KIND>(to, run.machine.stack.last())?;
        run.machine.stack.pop();
    }
    PushCall { returns_to } {
        push_within_capacity(&mut run.machine.calls, returns_to).ok_or_else(|| run.ask(Request::GrowStacks))?;
    }

    Raise { signal, cost, side_exit } {
        run.fuel -= cost;
        if !run.raise(signal) {
            return Err(run.ask(Request::Interpret(side_exit)));
        }
    }
    Jump { target, cost } {
        run.fuel -= cost;
        if run.fuel >= MAX_UNPAID {
            return Err(Branch::To(target));
        }
        std::hint::cold_path();
    }
    Return { cost } else exit {
        let instruction = run.machine.calls.pop().ok_or(Branch::Failed)?;
        run.fuel -= cost;
        return Err(match run.entries.get(instruction as usize) {
            Some(&entry) if entry != 0 && run.fuel >= MAX_UNPAID => Branch::To(entry),
            _ => run.ask(Request::Return(instruction)),
        });
    }
    Leave {} else exit { return Err(Branch::Failed) }
    Interpret { side_exit } { return Err(run.ask(Request::Interpret(side_exit))) }
}

/// The registers, read and written as each type.
struct RegisterFile<'a>(&'a mut Registers);

impl RegisterFile<'_> {
    #[inline(always)]
    fn bits(&self, register: Register) -> u64 {
        self.0[register.index()]
    }

    #[inline(always)]
    fn int(&self, register: Register) -> i64 {
        self.bits(register) as i64
    }

    #[inline(always)]
    fn float(&self, register: Register) -> f64 {
        f64::from_bits(self.bits(register))
    }

    #[inline(always)]
    fn color(&self, register: Register) -> Color {
        Color::from_hex(self.bits(register) as u32)
    }

    #[inline(always)]
    fn value<const KIND: usize>(&self, register: Register) -> Value {
        boxed(Type::ALL[KIND], self.bits(register))
    }

    #[inline(always)]
    fn key(&self, register: Register, kind: Type) -> QuickKey {
        if kind == Type::Int {
            QuickKey::Int(self.int(register))
        } else {
            QuickKey::String(self.bits(register))
        }
    }

    #[inline(always)]
    fn coordinate(&self, register: Register) -> i32 {
        self.int(register).clamp(i32::MIN.into(), i32::MAX.into()) as i32
    }

    #[inline(always)]
    fn cursor(&self, register: Register) -> usize {
        usize::try_from(self.bits(register)).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    fn divisor(&self, register: Register) -> Result<u64, Branch> {
        guard(self.bits(register) != 0)?;
        Ok(self.bits(register))
    }

    #[inline(always)]
    fn shift_count(&self, register: Register) -> Result<u32, Branch> {
        u32::try_from(self.bits(register)).map_err(|_| Branch::Failed)
    }

    #[inline(always)]
    fn slot(&self, slot: Slot) -> u64 {
        self.bits(slot.base).wrapping_add_signed(slot.offset.into())
    }

    #[inline(always)]
    fn frame_slot(&self, slot: Slot) -> Result<usize, Branch> {
        guard(is_well_inside_frames(self.slot(slot)))?;
        Ok(self.slot(slot) as usize)
    }

    #[inline(always)]
    fn cell_of(&self, item: Item) -> Result<usize, Branch> {
        guard(self.bits(item.index) < self.bits(item.length))?;
        Ok(self.bits(item.index) as usize + item.first_cell as usize)
    }

    #[inline(always)]
    fn set(&mut self, register: Register, bits: u64) {
        self.0[register.index()] = bits;
    }

    #[inline(always)]
    fn set_int(&mut self, register: Register, int: i64) {
        self.set(register, int as u64);
    }

    #[inline(always)]
    fn set_float(&mut self, register: Register, float: f64) {
        self.set(register, float.to_bits());
    }

    /// Guards that a value of the right type was `found`, and unboxes it.
    #[inline(always)]
    fn load<const KIND: usize>(&mut self, to: Register, found: Option<&Value>) -> Result<(), Branch> {
        let value = found.ok_or(Branch::Failed)?;
        guard(Type::of(*value) == Type::ALL[KIND])?;
        self.set(to, unbox(value));
        Ok(())
    }
}

#[inline(always)]
fn guard(holds: bool) -> Result<(), Branch> {
    if holds { Ok(()) } else { Err(Branch::Failed) }
}

/// What to add to a negative `dividend` so that a shift rounds towards zero, as dividing by `divisor` does.
#[inline(always)]
fn bias(dividend: i64, divisor: i64) -> i64 {
    (dividend >> 63) & (divisor - 1)
}

/// Truncates to what `float` rounds to, since `f64::round` calls the C library on x86-64. Adding a whole half would
/// carry the float just below 0.5 up to 1.
#[inline(always)]
fn away_from_zero(float: f64) -> f64 {
    float + 0.5_f64.next_down().copysign(float)
}

/// Returns `None` if the stack would have to grow.
#[inline(always)]
fn push_within_capacity<T>(stack: &mut Vec<T>, value: T) -> Option<()> {
    (stack.len() != stack.capacity()).then(|| stack.push(value))
}
