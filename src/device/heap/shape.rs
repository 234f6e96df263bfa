//! Shapes: a program's types, as records in the heap. They give a value its names when it is shown or read back.
//!
//! A shape's first value is its [`ShapeKind`], which says what the others are.

use super::{Fallible, Heap, HeapError};
use crate::device::Value;

/// Images hold these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ShapeKind {
    Int = 0,
    Float = 1,
    Bool = 2,
    Color = 3,
    String = 4,
    Function = 5,
    /// Then the items' shape.
    List = 6,
    /// Then the keys' and the values'.
    Dictionary = 7,
    /// Then each part's.
    Tuple = 8,
    /// Then the shape of what it may hold.
    Optional = 9,
    /// Then its name, and each field's name and shape.
    Record = 10,
    /// Then each case's name. The value is a case's number.
    PlainEnum = 11,
    /// Then each case's name, and the tuple shape of what it carries. The value is a tuple that starts with a case's
    /// number.
    Enum = 12,
}

impl ShapeKind {
    const ALL: [Self; 13] = [
        Self::Int,
        Self::Float,
        Self::Bool,
        Self::Color,
        Self::String,
        Self::Function,
        Self::List,
        Self::Dictionary,
        Self::Tuple,
        Self::Optional,
        Self::Record,
        Self::PlainEnum,
        Self::Enum,
    ];
}

impl Heap {
    /// A shape's kind, and the values after that.
    pub(super) fn shape(&self, shape: Value) -> Fallible<(ShapeKind, &[Value])> {
        let found = self.block(shape)?.values.split_first().and_then(|(kind, parts)| {
            Some((*ShapeKind::ALL.get(usize::try_from(kind.whole()?).ok()?)?, parts))
        });
        found.ok_or(HeapError::NotA("shape", shape))
    }

    /// The shape that an optional's value has when it is there.
    pub(super) fn present_shape(&self, optional: Value) -> Fallible<Value> {
        match self.shape(optional)? {
            (ShapeKind::Optional, &[inner]) if self.shape(inner)?.0 != ShapeKind::Optional => Ok(inner),
            _ => Err(HeapError::NotA("shape", optional)),
        }
    }
}
