//! The assembler of Vack's `.vkasm` source.

use super::listing::{self, Listing, Number, Statement, SymbolTable, past_limit, split_label};
use super::{Build, Compiled};
use crate::cpu::SourceMap;
use crate::cpu::vack::instruction::Instruction;
use crate::cpu::vack::{INSTRUCTION_SET, VackProgram};
use crate::source::limits::MAX_INSTRUCTIONS;
use crate::source::{Diagnostic, Diagnostics, Fragment, Report, Sources};

pub(super) fn assemble(build: Build<'_>) -> Result<Compiled, Report> {
    let mut sources = Sources::default();
    let file = sources.add(&build.path.display().to_string(), build.text);
    let mut first_pass = FirstPass {
        listing: Listing::new(build.symbols),
        section: Section::Code,
        constants: Vec::new(),
        written: Vec::new(),
    };
    for line in file.whole().lines() {
        first_pass.read(line).map_err(|limit| limit.report(&sources))?;
    }

    let FirstPass { mut listing, mut constants, written, .. } = first_pass;
    let (instructions, origins) = listing.translate(instruction);
    for (index, word) in written {
        if !listing.errors.is_full() {
            constants[index] = listing.errors.check(bits(word, &listing.symbol_table)).unwrap_or(0);
        }
    }
    listing.errors.finish_program(&sources, INSTRUCTION_SET.name)?;
    Ok(Compiled::new(VackProgram {
        constants,
        instructions,
        source_map: SourceMap::of_assembly(sources, origins),
    }))
}

#[derive(Clone, Copy)]
enum Section {
    Constants,
    Code,
}

/// Notes the labels, constants and statements. Mistakes are collected, and only a limit ends the pass with an error.
struct FirstPass<'a> {
    listing: Listing<'a>,
    section: Section,
    constants: Vec<u64>,
    /// The constants that are numbers or names, by index, to fill in when all names are known.
    written: Vec<(usize, Fragment<'a>)>,
}

impl<'a> FirstPass<'a> {
    fn read(&mut self, mut line: Fragment<'a>) -> Result<(), Diagnostic> {
        while !self.listing.errors.is_full()
            && let Some((name, rest)) = split_label(line)
        {
            self.label(name)?;
            line = rest;
        }
        let errors = &mut self.listing.errors;
        if errors.is_full() {
            return Ok(());
        }
        let Some(statement) = Statement::new(line) else { return Ok(()) };
        match self.section {
            _ if statement.is("sec") => {
                self.section = errors.check(section(statement)).unwrap_or(self.section)
            }
            _ if statement.is("def") => {
                if let Some([name, value]) = errors.check(statement.operands("a name and a value")) {
                    self.listing.constant(name, value)?;
                }
            }
            Section::Code => self.listing.add(statement, 1)?,
            Section::Constants => self.constants(line)?,
        }
        Ok(())
    }

    fn label(&mut self, name: Fragment<'a>) -> Result<(), Diagnostic> {
        let is_allowed = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '.');
        if !name.text.chars().all(is_allowed) || name.text.starts_with(|first: char| first.is_ascii_digit()) {
            let wrong = Diagnostic::new(name.span(), format!("`{}` cannot be a label", name.text));
            self.listing.errors.push(wrong.hint("use letters, digits, `_` and `.`, and no digit first"));
        }
        let index = match self.section {
            Section::Constants => self.constants.len(),
            Section::Code => self.listing.next_index(),
        };
        self.listing.label(name, index)
    }

    /// Numbers and strings, with blanks, commas or nothing between them.
    fn constants(&mut self, mut rest: Fragment<'a>) -> Result<(), Diagnostic> {
        let separates = |letter: char| letter.is_whitespace() || letter == ',';
        loop {
            rest = rest.split_before(|letter| !separates(letter)).1;
            if rest.is_empty() || rest.text.starts_with(';') {
                return Ok(());
            } else if let Some(opened) = rest.strip_prefix("\"") {
                let (string, closing) = opened.split_before(|letter| letter == '"');
                let Some(after) = closing.strip_prefix("\"") else {
                    self.listing.errors.push(Diagnostic::new(rest.span(), "this string has no closing `\"`"));
                    return Ok(());
                };
                self.check_room(string.text.len(), string)?;
                self.constants.extend(string.text.bytes().map(u64::from));
                rest = after;
            } else {
                let (word, after) =
                    rest.split_before(|letter| separates(letter) || matches!(letter, ';' | '"'));
                self.check_room(1, word)?;
                self.written.push((self.constants.len(), word));
                self.constants.push(0);
                rest = after;
            }
        }
    }

    fn check_room(&self, more: usize, at: Fragment<'_>) -> Result<(), Diagnostic> {
        if self.constants.len() + more > MAX_INSTRUCTIONS {
            Err(past_limit(at.span(), "constants"))
        } else {
            Ok(())
        }
    }
}

fn section(statement: Statement<'_>) -> Result<Section, Diagnostic> {
    let [name] = statement.operands("`.consts` or `.code`")?;
    match name.text.to_ascii_lowercase().as_str() {
        ".consts" => Ok(Section::Constants),
        ".code" => Ok(Section::Code),
        _ => Err(Diagnostic::new(name.span(), format!("unknown section `{}`", name.text))
            .hint("the sections are `.consts` and `.code`")),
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
        errors.unknown_instruction(statement.mnemonic, Instruction::names().chain(["sec", "def"]))
    })?;
    if instruction.operand().is_none() {
        return statement.operands("no operand").map(|[]| instruction);
    }
    let [operand] = statement.operands("a number or a label")?;
    Ok(instruction.with_operand(bits(operand, symbol_table)?))
}

fn bits(word: Fragment<'_>, symbol_table: &SymbolTable<'_>) -> Result<u64, Diagnostic> {
    Ok(match symbol_table.number(word)? {
        Number::Signed(signed) => signed as u64,
        Number::Unsigned(unsigned) => unsigned,
        Number::Float(float) => float.to_bits(),
    })
}
