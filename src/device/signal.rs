//! Signals: how a program of any CPU calls a device.

mod argument;
mod effects;
mod table;

use super::{Bus, Stop, Value};
use crate::source::{Diagnostic, Span};
use table::basic::RowName;
use table::{BLOCK_SIZE, BLOCKS};

pub(crate) use effects::{CellUse, Effects, Intrinsic, Role};
pub(crate) use table::constants;
pub(crate) use table::{heap::RowName as HeapSignal, numbers::RowName as NumberSignal};

/// The most arguments that any signal takes, for CPUs that gather them in an array.
pub(crate) const MAX_ARGUMENTS: usize = 16;

/// What an argument or a result is. A CPU without types reads and writes all but `Float` as whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Whole,
    Float,
    Color,
    Bool,
    Any,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
    /// Whether a typed language lets a float stand for this whole number, as for a place or a size.
    pub takes_fraction: bool,
    pub role: Role,
    /// What a call that leaves the argument out means by it.
    pub default: Option<i64>,
}

/// What a signal leaves for the CPU to do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Nothing,
    Result(Value),
    Stop(Stop),
}

/// Why a signal refused, in words that follow its name.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Refusal(String);

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("signal %{signal}%: {cause}")]
pub(crate) struct SignalError {
    signal: &'static str,
    cause: String,
}

impl SignalError {
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

/// One row of the table.
struct Row {
    name: &'static str,
    parameters: &'static [Parameter],
    result: Option<Kind>,
    effects: Effects,
    run: fn(&mut Bus<'_>, &[Value]) -> Result<Outcome, Refusal>,
}

/// A signal, by its number in the table. Images store that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Signal(u16);

/// The signals that compilers raise, or give advice on.
impl Signal {
    pub const PRINT: Self = Self(RowName::print as u16);
    pub const PRINT_TEXT: Self = Self(RowName::print_text as u16);
    pub const FLUSH_FRAME: Self = Self(RowName::flush_frame as u16);
    pub const LOAD: Self = Self(RowName::load as u16);
    pub const LOAD_ITEM: Self = Self(RowName::load_item as u16);
    pub const STORE: Self = Self(RowName::store as u16);
    pub const STORE_FLOAT: Self = Self(RowName::store_float as u16);
    pub const STORE_ITEM: Self = Self(RowName::store_item as u16);
    pub const FILL: Self = Self(RowName::fill as u16);
    pub const RANDOM: Self = Self(RowName::random as u16);
    pub const RANDOM_FLOAT: Self = Self(RowName::random_float as u16);
    pub const BIT_AND: Self = Self(RowName::bit_and as u16);
    pub const BIT_OR: Self = Self(RowName::bit_or as u16);
    pub const BIT_XOR: Self = Self(RowName::bit_xor as u16);
    pub const SHIFT_LEFT: Self = Self(RowName::shift_left as u16);
    pub const SHIFT_RIGHT: Self = Self(RowName::shift_right as u16);
    pub const SQRT: Self = Self(RowName::sqrt as u16);
    pub const SIN: Self = Self(RowName::sin as u16);
    pub const COS: Self = Self(RowName::cos as u16);
    pub const ATAN2: Self = Self(RowName::atan2 as u16);
}

/// The first of the signals that are there for compilers to raise, and that a typed language has no names for.
const FIRST_HEAP_SIGNAL: u16 = 5 * BLOCK_SIZE;

impl From<HeapSignal> for Signal {
    fn from(row: HeapSignal) -> Self {
        Self(FIRST_HEAP_SIGNAL + row as u16)
    }
}

impl From<NumberSignal> for Signal {
    fn from(row: NumberSignal) -> Self {
        Self(FIRST_HEAP_SIGNAL + BLOCK_SIZE + row as u16)
    }
}

impl Signal {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..BLOCKS.len() as u64 * u64::from(BLOCK_SIZE)).filter_map(Self::numbered)
    }

    pub fn numbered(number: u64) -> Option<Self> {
        let number = u16::try_from(number).ok()?;
        let block = BLOCKS.get(usize::from(number / BLOCK_SIZE))?;
        (usize::from(number % BLOCK_SIZE) < block.len()).then_some(Self(number))
    }

    /// In any letter case, without the `%` marks.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|signal| signal.name().eq_ignore_ascii_case(name))
    }

    /// As [`Self::named`], for an assembler.
    pub fn resolve(name: &str, span: Span) -> Result<Self, Diagnostic> {
        Self::named(name)
            .ok_or_else(|| Diagnostic::unknown(span, "signal", name, Self::all().map(Self::name)))
    }

    fn row(self) -> &'static Row {
        &BLOCKS[usize::from(self.0 / BLOCK_SIZE)][usize::from(self.0 % BLOCK_SIZE)]
    }

    pub fn number(self) -> u16 {
        self.0
    }

    /// Whether it is part of a language's own workings, and no call to one of the console's devices.
    pub fn is_runtime(self) -> bool {
        (FIRST_HEAP_SIGNAL..FIRST_HEAP_SIGNAL + 2 * BLOCK_SIZE).contains(&self.0)
    }

    /// Whether it is in the first block, which is all that release 0.1.0 had.
    pub fn is_basic(self) -> bool {
        self.0 < BLOCK_SIZE
    }

    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn parameters(self) -> &'static [Parameter] {
        self.row().parameters
    }

    pub fn result(self) -> Option<Kind> {
        self.row().result
    }

    pub fn effects(self) -> Effects {
        self.row().effects
    }

    /// The first of `arguments` whose parameter has `role`.
    pub fn argument<T>(self, role: Role, arguments: &[T]) -> Option<&T> {
        arguments.get(self.parameters().iter().position(|parameter| parameter.role == role)?)
    }

    /// Runs the signal on its arguments, first to last. Too few, as from a short stack, are an error.
    #[inline]
    pub fn raise(self, bus: &mut Bus<'_>, arguments: &[Value]) -> Result<Outcome, SignalError> {
        (self.row().run)(bus, arguments).map_err(|Refusal(cause)| SignalError { signal: self.name(), cause })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first four columns of each signal's row in the manual.
    fn documented() -> Vec<[String; 4]> {
        let pages = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
        let manual: String =
            pages.filter_map(|page| std::fs::read_to_string(page.unwrap().path()).ok()).collect();
        let is_number = |cell: &str| cell.trim().parse::<u16>().is_ok();
        let rows = manual
            .lines()
            .filter(|line| line.contains("| `%") && line.split('|').nth(1).is_some_and(is_number));
        let mut rows: Vec<[String; 4]> = rows
            .map(|row| std::array::from_fn(|at| row.split('|').nth(at + 1).unwrap().trim().into()))
            .collect();
        rows.sort_by_key(|row| row[0].parse::<u16>().unwrap());
        rows
    }

    fn described(signal: Signal) -> [String; 4] {
        let kind = |kind: Kind| format!("{kind:?}").to_lowercase();
        let parameters = signal.parameters().iter().map(|parameter| match parameter.kind {
            Kind::Whole | Kind::Color => parameter.name.to_owned(),
            other => format!("{} ({})", parameter.name, kind(other)),
        });
        [
            signal.number().to_string(),
            format!("`%{}%`", signal.name()),
            parameters.collect::<Vec<_>>().join(", "),
            signal.result().map(kind).unwrap_or_default(),
        ]
    }

    #[test]
    fn the_reference_matches_the_table() {
        assert_eq!(documented(), Signal::all().map(described).collect::<Vec<_>>());
    }

    #[test]
    fn no_signal_takes_more_than_the_most_arguments() {
        assert!(Signal::all().all(|signal| signal.parameters().len() <= MAX_ARGUMENTS));
    }

    #[test]
    fn no_block_runs_into_the_next_and_no_name_stands_twice() {
        assert!(BLOCKS.iter().all(|block| block.len() <= BLOCK_SIZE.into()));
        assert!(Signal::all().all(|signal| Signal::named(signal.name()) == Some(signal)));
    }
}
