//! The operations that recordings are made of.

use super::register::Register;
use crate::cpu::baker::instruction::{Comparison, Type};
use crate::device::heap::BlockKind;
use crate::device::signal::Signal;

/// An operation on registers. It writes at most one, `to`.
///
/// One with an `exit` is a guard, which goes there when it fails, before it has changed anything but the comparison
/// record. A load guards that it finds a value of type `kind`. A `cost` is the number of instructions paid for.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(super) enum Op {
    Unary { function: Unary, to: Register, a: Register },
    Binary { function: Binary, to: Register, a: Register, b: Register },
    Checked { function: Checked, to: Register, a: Register, b: Register, exit: Exit },
    /// Divides an `int` by `divisor`, which is 2 to the power of `log2`.
    DivByPower { to: Register, a: Register, divisor: Register, log2: u32 },
    /// The remainder of an `int` by a power of 2.
    RemByPower { to: Register, a: Register, divisor: Register },

    /// Records a comparison, and then does as [`Op::Test`].
    Compare { kind: Type, a: Register, b: Register, fails_on: RecordSet, exit: Exit },
    /// As a comparison of constants that records `unordered`, and then one of two floats.
    CompareFloats { a: Register, b: Register, fails_on: RecordSet, unordered: RecordSet, exit: Exit },
    /// Guards the direction of a conditional jump.
    Test { fails_on: RecordSet, exit: Exit },

    /// Loads a slot that is known to be within the limit, as are those of the next two.
    LoadSlot { kind: Type, to: Register, slot: Slot, exit: Exit },
    StoreSlot { kind: Type, slot: Slot, value: Register },
    EmptySlot { slot: Slot },
    /// Guards that a slot is well inside the frames, as the next two do before they use it.
    CheckFrame { slot: Slot, exit: Exit },
    LoadFrame { kind: Type, to: Register, slot: Slot, exit: Exit },
    StoreFrame { kind: Type, slot: Slot, value: Register, exit: Exit },
    LoadCell { kind: Type, to: Register, cell: u32, exit: Exit },
    StoreCell { kind: Type, cell: u32, value: Register },
    LoadItem { kind: Type, to: Register, item: Item, exit: Exit },
    StoreItem { kind: Type, item: Item, value: Register, exit: Exit },
    /// Takes from `$fb`, and guards that the cursor is on the screen.
    LoadPixel { to: Register, cursor: Register, exit: Exit },
    StorePixel { cursor: Register, color: Register },
    /// Does `%rgb%`, and guards that its numbers are in range.
    Rgb { to: Register, red: Register, green: Register, blue: Register, exit: Exit },
    /// Does `%pixel%`.
    Plot { x: Register, y: Register, color: Register },

    /// Makes a block in the heap. It guards that no collection falls due, as does the next.
    NewBlock { to: Register, of: BlockKind, exit: Exit },
    Append { kind: Type, block: Register, value: Register, exit: Exit },
    /// Guards that the block has such an item, as does the next.
    LoadField { kind: Type, to: Register, block: Register, index: Register, exit: Exit },
    StoreField { kind: Type, block: Register, index: Register, value: Register, exit: Exit },
    Length { to: Register, object: Register, exit: Exit },
    /// Guards that the key, whose type is `of`, is quick to find, as does the next. A missing one gives none.
    LoadEntry { kind: Type, to: Register, dictionary: Register, key: Register, of: Type, exit: Exit },
    StoreEntry { kind: Type, dictionary: Register, key: Register, value: Register, of: Type, exit: Exit },
    /// Guards that the innermost loop goes through a list, as does the next.
    StepLoop { to: Register, exit: Exit },
    LoopValue { kind: Type, to: Register, exit: Exit },

    /// Puts a value on the real stack.
    Push { kind: Type, value: Register },
    Pop { kind: Type, to: Register, exit: Exit },
    /// Puts the number of an instruction on the real call stack.
    PushCall { returns_to: u32 },

    /// Raises a signal on the real stack. It takes the side exit if the signal stops the CPU or leaves little fuel.
    Raise { signal: Signal, cost: i32, side_exit: u32 },
    /// Goes to the operation `target`, or on to the [`Op::Interpret`] after it when fuel is short.
    Jump { target: u32, cost: i32 },
    /// Guards that a call is open, and goes to the entry for the instruction that it returns to.
    Return { cost: i32, exit: Exit },
    /// A guard that always fails. It ends an unfinished recording, which goes on once the exit is hot.
    Leave { exit: Exit },
    /// Takes a side exit that is never recorded from.
    Interpret { side_exit: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unary {
    Move,
    Sqrt,
    Floor,
    IntToFloat,
    AddrToFloat,
    FloatToInt,
    FloatToAddr,
    IntToChar,
    KeyIsHeld,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    AddFloat,
    SubFloat,
    MulFloat,
    DivFloat,
    RemFloat,
}

/// Functions that guard their second operand: a divisor is not 0, a shift's count fits a `u32`, and a float an `int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Checked {
    DivInt,
    RemInt,
    DivAddr,
    RemAddr,
    ShiftLeft,
    ShiftRight,
    DivideDown,
    Modulo,
    /// Rounds its operand down. It has only one, which stands twice.
    FloorInRange,
}

/// The slot whose index is `base + offset`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub base: Register,
    pub offset: i32,
}

/// The cell `first_cell + index`. Using it guards that `index` is below `length`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub index: Register,
    pub length: Register,
    pub first_cell: u32,
}

impl Op {
    pub fn output_mut(&mut self) -> Option<&mut Register> {
        match self {
            Self::Unary { to, .. }
            | Self::Binary { to, .. }
            | Self::Checked { to, .. }
            | Self::DivByPower { to, .. }
            | Self::RemByPower { to, .. }
            | Self::LoadSlot { to, .. }
            | Self::LoadFrame { to, .. }
            | Self::LoadCell { to, .. }
            | Self::LoadItem { to, .. }
            | Self::LoadPixel { to, .. }
            | Self::NewBlock { to, .. }
            | Self::LoadField { to, .. }
            | Self::Length { to, .. }
            | Self::LoadEntry { to, .. }
            | Self::Rgb { to, .. }
            | Self::StepLoop { to, .. }
            | Self::LoopValue { to, .. }
            | Self::Pop { to, .. } => Some(to),
            _ => None,
        }
    }

    /// The registers that it reads.
    pub fn inputs_mut(&mut self) -> impl Iterator<Item = &mut Register> {
        let inputs = match self {
            Self::Unary { a, .. }
            | Self::LoadSlot { slot: Slot { base: a, .. }, .. }
            | Self::EmptySlot { slot: Slot { base: a, .. } }
            | Self::CheckFrame { slot: Slot { base: a, .. }, .. }
            | Self::LoadFrame { slot: Slot { base: a, .. }, .. }
            | Self::StoreCell { value: a, .. }
            | Self::LoadPixel { cursor: a, .. }
            | Self::Length { object: a, .. }
            | Self::Push { value: a, .. } => [Some(a), None, None],
            Self::Binary { a, b, .. }
            | Self::Checked { a, b, .. }
            | Self::DivByPower { a, divisor: b, .. }
            | Self::RemByPower { a, divisor: b, .. }
            | Self::Compare { a, b, .. }
            | Self::CompareFloats { a, b, .. }
            | Self::LoadEntry { dictionary: a, key: b, .. }
            | Self::StoreSlot { slot: Slot { base: a, .. }, value: b, .. }
            | Self::StoreFrame { slot: Slot { base: a, .. }, value: b, .. }
            | Self::LoadItem { item: Item { index: a, length: b, .. }, .. }
            | Self::Append { block: a, value: b, .. }
            | Self::LoadField { block: a, index: b, .. }
            | Self::StorePixel { cursor: a, color: b } => [Some(a), Some(b), None],
            Self::StoreItem { item: Item { index: a, length: b, .. }, value: c, .. }
            | Self::StoreField { block: a, index: b, value: c, .. }
            | Self::StoreEntry { dictionary: a, key: b, value: c, .. }
            | Self::Rgb { red: a, green: b, blue: c, .. }
            | Self::Plot { x: a, y: b, color: c } => [Some(a), Some(b), Some(c)],
            Self::Test { .. }
            | Self::LoadCell { .. }
            | Self::NewBlock { .. }
            | Self::StepLoop { .. }
            | Self::LoopValue { .. }
            | Self::Pop { .. }
            | Self::PushCall { .. }
            | Self::Raise { .. }
            | Self::Jump { .. }
            | Self::Return { .. }
            | Self::Leave { .. }
            | Self::Interpret { .. } => [None, None, None],
        };
        inputs.into_iter().flatten()
    }

    /// Where it goes when it fails.
    pub fn exit(mut self) -> Exit {
        self.exit_mut().map_or(Exit::NEVER, |exit| *exit)
    }

    pub fn exit_mut(&mut self) -> Option<&mut Exit> {
        match self {
            Self::Checked { exit, .. }
            | Self::Compare { exit, .. }
            | Self::Test { exit, .. }
            | Self::LoadSlot { exit, .. }
            | Self::CheckFrame { exit, .. }
            | Self::LoadFrame { exit, .. }
            | Self::StoreFrame { exit, .. }
            | Self::LoadCell { exit, .. }
            | Self::LoadItem { exit, .. }
            | Self::StoreItem { exit, .. }
            | Self::LoadPixel { exit, .. }
            | Self::NewBlock { exit, .. }
            | Self::Append { exit, .. }
            | Self::LoadField { exit, .. }
            | Self::StoreField { exit, .. }
            | Self::Length { exit, .. }
            | Self::LoadEntry { exit, .. }
            | Self::StoreEntry { exit, .. }
            | Self::CompareFloats { exit, .. }
            | Self::Rgb { exit, .. }
            | Self::StepLoop { exit, .. }
            | Self::LoopValue { exit, .. }
            | Self::Pop { exit, .. }
            | Self::Return { exit, .. }
            | Self::Leave { exit } => Some(exit),
            _ => None,
        }
    }

    pub fn writes(mut self, register: Register) -> bool {
        self.output_mut().is_some_and(|output| *output == register)
    }

    pub fn reads(mut self, register: Register) -> bool {
        self.inputs_mut().any(|input| *input == register)
    }
}

/// Where to go on: an operation or a side exit. Both share one number, so that a handler's one bounds check on the
/// operation also tells them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Exit(pub u32);

impl Exit {
    const FIRST_SIDE_EXIT: u32 = 1 << 31;
    /// The exit of an operation that cannot fail.
    pub const NEVER: Self = Self(Self::FIRST_SIDE_EXIT - 1);

    #[inline(always)]
    pub fn to_op(op: u32) -> Self {
        Self(op)
    }

    pub fn to_side_exit(side_exit: u32) -> Self {
        Self(Self::FIRST_SIDE_EXIT + side_exit)
    }

    #[inline(always)]
    pub fn side_exit(self) -> Option<u32> {
        self.0.checked_sub(Self::FIRST_SIDE_EXIT)
    }
}

/// Some of the values that the comparison record can have, as a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RecordSet(pub u32);

impl RecordSet {
    pub const EMPTY: Self = Self(0);
    /// Every record, at the place of its bit.
    pub const RECORDS: [Option<Comparison>; 4] =
        [Some(Comparison::Less), Some(Comparison::Equal), Some(Comparison::Greater), None];

    pub fn of(record: Option<Comparison>) -> Self {
        Self(record.map_or(8, |comparison| 1 << comparison as u8))
    }

    pub fn matching(is_member: impl Fn(Option<Comparison>) -> bool) -> Self {
        let members = Self::RECORDS.into_iter().filter(|&record| is_member(record));
        Self(members.map(|record| Self::of(record).0).sum())
    }

    /// The record of comparing `a` with `b`, worked out without a branch.
    #[inline(always)]
    pub fn comparing<T: PartialOrd>(a: T, b: T) -> Self {
        Self(1 + u32::from(a >= b) + 2 * u32::from(a > b))
    }

    /// The record in a set of one.
    pub fn only(self) -> Option<Comparison> {
        Self::RECORDS[self.0.trailing_zeros() as usize]
    }

    #[inline(always)]
    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
