//! What a debugger needs beyond the lines in a program's `SourceMap`: its routines, and where its variables live.
//!
//! A name is the span of its declaration, in the sources of that map.

use std::ops::Range;

use crate::cpu::baker::instruction::Type;
use crate::source::Span;

/// An `Address` is the index of an instruction, once the program is linked.
#[derive(Clone, Debug, Default)]
pub(crate) struct DebugInfo<Address = u32> {
    /// In the order of their code.
    pub routines: Vec<RoutineInfo<Address>>,
    /// In the order of their declarations, globals first.
    pub variables: Vec<Variable<Address>>,
}

#[derive(Clone, Debug)]
pub(crate) struct RoutineInfo<Address = u32> {
    pub name: Span,
    pub code: Range<Address>,
    /// What it adds to `$bp`. Take that off again to see its caller's slots.
    pub frame_size: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable<Address = u32> {
    pub name: Span,
    /// `None` where it may hold any type.
    pub holds: Option<Type>,
    pub location: VariableLocation,
    /// The routine that it belongs to, as an index into [`DebugInfo::routines`].
    pub routine: Option<usize>,
    /// Where a local has its value. A global has none, and is seen everywhere.
    pub scope: Option<Range<Address>>,
}

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableLocation {
    /// `$ram(n)`.
    Cell(u64),
    /// An array in `$ram`.
    Cells { first: u64, length: u64 },
    /// `$vi(n)`, in its routine's frame.
    Slot(u64),
}

impl<Address> Variable<Address> {
    pub(super) fn global(name: Span, holds: Option<Type>, location: VariableLocation) -> Self {
        Self { name, holds, location, routine: None, scope: None }
    }
}

impl<Unlinked> DebugInfo<Unlinked> {
    pub(super) fn relocate(self, address: impl Fn(Unlinked) -> u32) -> DebugInfo {
        let range = |range: Range<Unlinked>| address(range.start)..address(range.end);
        let routine =
            |RoutineInfo { name, code, frame_size }| RoutineInfo { name, code: range(code), frame_size };
        let variable = |Variable { name, holds, location, routine, scope }| Variable {
            name,
            holds,
            location,
            routine,
            scope: scope.map(range),
        };
        DebugInfo {
            routines: self.routines.into_iter().map(routine).collect(),
            variables: self.variables.into_iter().map(variable).collect(),
        }
    }
}

#[cfg_attr(not(test), allow(dead_code, reason = "no debugger asks yet"))]
impl DebugInfo {
    /// The index of the routine whose code holds `address`.
    pub fn routine_at(&self, address: u32) -> Option<usize> {
        let index = self.routines.partition_point(|routine| routine.code.end <= address);
        self.routines.get(index)?.code.contains(&address).then_some(index)
    }

    pub fn globals(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| variable.scope.is_none())
    }

    /// The arguments and locals that have a value when the instruction at `address` is next, outermost first.
    pub fn locals_at(&self, address: u32) -> impl Iterator<Item = &Variable> {
        let routine = self.routine_at(address);
        self.variables.iter().filter(move |variable| {
            variable.routine == routine
                && variable.scope.as_ref().is_some_and(|scope| scope.contains(&address))
        })
    }
}
