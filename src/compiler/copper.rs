//! The assembler of Copper's `.copper` source.

use super::listing::{self, Listing, Number, Statement, SymbolTable, split_label};
use super::{Build, Compiled};
use crate::cpu::SourceMap;
use crate::cpu::copper::instruction::Instruction;
use crate::cpu::copper::word::Word;
use crate::cpu::copper::{CopperProgram, INSTRUCTION_SET};
use crate::source::{Diagnostic, Diagnostics, Fragment, Report, Sources};

pub(super) fn assemble(build: Build<'_>) -> Result<Compiled, Report> {
    let mut sources = Sources::default();
    let file = sources.add(&build.path.display().to_string(), build.text);
    let mut first_pass = FirstPass { listing: Listing::new(build.symbols), entry: None };
    for line in file.whole().lines() {
        first_pass.read(line).map_err(|limit| limit.report(&sources))?;
    }

    let FirstPass { mut listing, entry } = first_pass;
    let (instructions, origins) = listing.translate(instruction);
    let entry = entry.and_then(|place| listing.errors.check(word(place, &listing.symbol_table)));
    listing.errors.finish_program(&sources, INSTRUCTION_SET.name)?;
    let entry = entry.map_or(0, |word| word.unsigned);
    Ok(Compiled::new(CopperProgram {
        entry,
        instructions,
        source_map: SourceMap::of_assembly(sources, origins),
    }))
}

/// Notes the labels, constants and statements.
struct FirstPass<'a> {
    listing: Listing<'a>,
    entry: Option<Fragment<'a>>,
}

impl<'a> FirstPass<'a> {
    /// Notes one line. Its mistakes are collected, and only a limit ends the pass with an error.
    fn read(&mut self, mut line: Fragment<'a>) -> Result<(), Diagnostic> {
        let listing = &mut self.listing;
        while !listing.errors.is_full()
            && let Some((name, rest)) = split_label(line)
        {
            listing.label(name, listing.next_index())?;
            line = rest;
        }
        if listing.errors.is_full() {
            return Ok(());
        }
        let Some(statement) = Statement::new(line) else {
            return Ok(());
        };
        if statement.is("%const") {
            if let Some([name, value]) = listing.errors.check(statement.operands("a name and a value")) {
                listing.constant(name, value)?;
            }
        } else if statement.is("%entry") {
            if let Some([place]) = listing.errors.check(statement.operands("a label"))
                && let Some(first) = self.entry.replace(place)
            {
                let twice = Diagnostic::new(place.span(), "the entry is set twice");
                listing.errors.push(twice.related(first.span(), "first set here"));
            }
        } else {
            listing.add(statement, 1)?;
        }
        Ok(())
    }
}

fn instruction(
    statement: Statement<'_>,
    symbol_table: &SymbolTable<'_>,
    errors: &mut Diagnostics,
) -> Result<Instruction, Diagnostic> {
    if statement.is("sig") {
        let [name] = statement.operands("a signal's name")?;
        return Ok(Instruction::Sig(listing::signal(name)?));
    }
    let instruction = Instruction::named(statement.mnemonic.text).ok_or_else(|| {
        errors.unknown_instruction(statement.mnemonic, Instruction::names().chain(["%const", "%entry"]))
    })?;
    if instruction.operand().is_none() {
        return statement.operands("no operand").map(|[]| instruction);
    }
    let [operand] = statement.operands("a number, a label or a constant")?;
    Ok(instruction.with_operand(word(operand, symbol_table)?))
}

fn word(operand: Fragment<'_>, symbol_table: &SymbolTable<'_>) -> Result<Word, Diagnostic> {
    if let Some(word) = three_views(operand.text) {
        return Ok(word);
    }
    Ok(match symbol_table.number(operand)? {
        Number::Signed(signed) => signed.into(),
        Number::Unsigned(unsigned) => unsigned.into(),
        Number::Float(float) => float.into(),
    })
}

/// `u64/i64/f64`, as the disassembler writes a word whose views disagree.
fn three_views(text: &str) -> Option<Word> {
    let (unsigned, rest) = text.split_once('/')?;
    let (signed, float) = rest.split_once('/')?;
    let word =
        Word { unsigned: unsigned.parse().ok()?, signed: signed.parse().ok()?, float: float.parse().ok()? };
    word.float.is_finite().then_some(word)
}
