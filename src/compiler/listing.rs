//! What the assemblers of Copper, ASMX and Vack share: a first pass that notes names and lines, and a second that
//! translates each line into one instruction.

mod number;
mod symbol_table;

use crate::cpu::Origin;
use crate::device::signal::Signal;
use crate::source::limits::MAX_INSTRUCTIONS;
use crate::source::{Diagnostic, Diagnostics, Fragment, Span, Symbols};

pub(super) use number::Number;
pub(super) use symbol_table::SymbolTable;

/// A line that is not blank, without its labels.
#[derive(Clone, Copy)]
pub(super) struct Statement<'a> {
    pub mnemonic: Fragment<'a>,
    pub rest: Fragment<'a>,
}

impl<'a> Statement<'a> {
    pub fn new(line: Fragment<'a>) -> Option<Self> {
        let mnemonic = line.words().next()?;
        Some(Self { mnemonic, rest: line.trim_start().split_at(mnemonic.text.len()).1 })
    }

    pub fn is(self, mnemonic: &str) -> bool {
        self.mnemonic.text.eq_ignore_ascii_case(mnemonic)
    }

    /// The span of the statement, without its comment.
    pub fn span(self) -> Span {
        self.mnemonic.span().to(self.rest.words().last().unwrap_or(self.mnemonic).span())
    }

    /// Exactly `N` operands. `wanted` finishes the sentence "it takes …".
    pub fn operands<const N: usize>(self, wanted: &str) -> Result<[Fragment<'a>; N], Diagnostic> {
        let wrong = |span: Span, hint: &str| {
            Diagnostic::new(span, format!("`{}` takes {wanted}", self.mnemonic.text)).hint(hint)
        };
        let (mut words, mut operands) = (self.rest.words(), [self.mnemonic; N]);
        for operand in &mut operands {
            *operand = words.next().ok_or_else(|| wrong(self.span(), "an operand is missing"))?;
        }
        match words.next() {
            Some(extra) => Err(wrong(extra.span(), "one too many; a comment starts with `;`")),
            None => Ok(operands),
        }
    }
}

/// Splits `name:` from the start of a line.
pub(super) fn split_label(line: Fragment<'_>) -> Option<(Fragment<'_>, Fragment<'_>)> {
    let (name, rest) = line.trim_start().split_before(|c| c.is_whitespace() || matches!(c, ':' | ';' | '"'));
    let rest = rest.trim_start().strip_prefix(":")?;
    (!name.is_empty()).then_some((name, rest))
}

/// A signal by its name, with or without bakerVM's `%` marks.
pub(super) fn signal(name: Fragment<'_>) -> Result<Signal, Diagnostic> {
    Signal::resolve(name.text.trim_matches('%'), name.span())
}

pub(super) struct Listing<'a> {
    pub symbol_table: SymbolTable<'a>,
    pub errors: Diagnostics,
    statements: Vec<Statement<'a>>,
    /// Instructions so far, with macros written out.
    size: usize,
}

impl<'a> Listing<'a> {
    pub fn new(symbols: &'a Symbols) -> Self {
        Self {
            symbol_table: SymbolTable::new(symbols),
            errors: Diagnostics::default(),
            statements: Vec::new(),
            size: 0,
        }
    }

    /// The index of the next instruction.
    pub fn next_index(&self) -> usize {
        self.statements.len()
    }

    /// Keeps an instruction for the second pass. A macro counts as the `size` instructions that it stands for.
    pub fn add(&mut self, statement: Statement<'a>, size: usize) -> Result<(), Diagnostic> {
        self.size += size;
        if self.size > MAX_INSTRUCTIONS {
            return Err(past_limit(statement.mnemonic.span(), "instructions"));
        }
        self.statements.push(statement);
        Ok(())
    }

    pub fn label(&mut self, name: Fragment<'a>, index: usize) -> Result<(), Diagnostic> {
        self.symbol_table.check_room(name)?;
        self.errors.check(self.symbol_table.define_label(name, index));
        Ok(())
    }

    pub fn constant(&mut self, name: Fragment<'a>, value: Fragment<'a>) -> Result<(), Diagnostic> {
        self.symbol_table.check_room(name)?;
        self.errors.check(self.symbol_table.define_constant(name, value));
        Ok(())
    }

    /// The second pass. The instructions are complete only if [`Self::errors`] stays empty.
    pub fn translate<I>(
        &mut self,
        mut parse: impl FnMut(Statement<'a>, &SymbolTable<'a>, &mut Diagnostics) -> Result<I, Diagnostic>,
    ) -> (Vec<I>, Vec<Origin>) {
        self.symbol_table.resolve_constants(&mut self.errors);
        let (mut instructions, mut origins) = (Vec::new(), Vec::new());
        for &statement in &self.statements {
            if self.errors.is_full() {
                break;
            }
            let parsed = parse(statement, &self.symbol_table, &mut self.errors);
            instructions.extend(self.errors.check(parsed));
            origins.push(statement.span().into());
        }
        (instructions, origins)
    }
}

/// The one kind of error that ends the first pass at once.
pub(super) fn past_limit(span: Span, things: &str) -> Diagnostic {
    Diagnostic::new(span, format!("the program is past the limit of {MAX_INSTRUCTIONS} {things}"))
}
