//! An operation's fields, without its tag and its exit.
//!
//! A handler already knows which operation it runs, so matching on the enum would cost it a needless branch. It
//! takes the fields back in the order in which they were put, and once that is inlined each is a single load.

use super::op::{Item, RecordSet, Slot};
use super::register::Register;
use crate::cpu::baker::instruction::Type;
use crate::device::heap::BlockKind;
use crate::device::signal::Signal;

pub(super) type Packed = [u8; 12];

#[derive(Default)]
pub(super) struct Packer {
    pub packed: Packed,
    length: usize,
}

impl Packer {
    fn put_bytes(&mut self, bytes: &[u8]) {
        let start = self.length.next_multiple_of(bytes.len());
        self.length = start + bytes.len();
        self.packed[start..self.length].copy_from_slice(bytes);
    }
}

pub(super) struct Unpacker<'a> {
    packed: &'a Packed,
    taken: usize,
}

impl<'a> Unpacker<'a> {
    #[inline(always)]
    pub fn new(packed: &'a Packed) -> Self {
        Self { packed, taken: 0 }
    }

    #[inline(always)]
    fn take_bytes<const N: usize>(&mut self) -> [u8; N] {
        let place = self.taken.div_ceil(N);
        self.taken = (place + 1) * N;
        self.packed.as_chunks().0[place]
    }
}

pub(super) trait Field {
    fn put(self, packer: &mut Packer);
    fn take(unpacker: &mut Unpacker<'_>) -> Self;
}

macro_rules! integer_fields {
    ($($type:ty),*) => {$(
        impl Field for $type {
            fn put(self, packer: &mut Packer) {
                packer.put_bytes(&self.to_ne_bytes());
            }

            #[inline(always)]
            fn take(unpacker: &mut Unpacker<'_>) -> Self {
                Self::from_ne_bytes(unpacker.take_bytes())
            }
        }
    )*};
}

macro_rules! struct_fields {
    ($($type:ty { $($field:tt),* })*) => {$(
        impl Field for $type {
            fn put(self, packer: &mut Packer) {
                $(self.$field.put(packer);)*
            }

            #[inline(always)]
            fn take(unpacker: &mut Unpacker<'_>) -> Self {
                Self { $($field: Field::take(unpacker)),* }
            }
        }
    )*};
}

integer_fields!(u16, u32, i32);

struct_fields! {
    Register { 0 }
    RecordSet { 0 }
    Slot { base, offset }
    Item { index, length, first_cell }
}

impl Field for Type {
    fn put(self, packer: &mut Packer) {
        (self as u16).put(packer);
    }

    #[inline(always)]
    fn take(unpacker: &mut Unpacker<'_>) -> Self {
        Self::ALL[usize::from(u16::take(unpacker))]
    }
}

impl Field for BlockKind {
    fn put(self, packer: &mut Packer) {
        (self as u16).put(packer);
    }

    #[inline(always)]
    fn take(unpacker: &mut Unpacker<'_>) -> Self {
        Self::ALL[usize::from(u16::take(unpacker))]
    }
}

impl Field for Signal {
    fn put(self, packer: &mut Packer) {
        self.number().put(packer);
    }

    #[inline(always)]
    fn take(unpacker: &mut Unpacker<'_>) -> Self {
        Self::numbered(u16::take(unpacker).into()).expect("a signal's number was put")
    }
}
