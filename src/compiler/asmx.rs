//! The assembler of ASMX's `.asm` source.

mod dialect;
mod keywords;

use std::cmp::Ordering;
use std::collections::HashMap;

use super::listing::{self, Listing, Number, Statement, SymbolTable, past_limit};
use super::{Build, Compiled};
use crate::cpu::SourceMap;
use crate::cpu::asmx::AsmxProgram;
use crate::cpu::asmx::hardcall::RESULT_CELL;
use crate::cpu::asmx::instruction::{INSTRUCTIONS_PER_STORE, Instruction, Operand, Register};
use crate::cpu::asmx::letter::Letter;
use crate::source::limits::MAX_INSTRUCTIONS;
use crate::source::{Diagnostic, Fragment, Names, Report, Sources};
use keywords::{MNEMONICS, is_macro_register, register_named};

pub(super) fn assemble(build: Build<'_>) -> Result<Compiled, Report> {
    let mut sources = Sources::default();
    let file = sources.add(&build.path.display().to_string(), build.text);
    let mut symbols = build.symbols.clone();
    symbols.entry("RESULT".into()).or_insert(RESULT_CELL.into());
    let mut first_pass = FirstPass {
        listing: Listing::new(&symbols),
        labels: Names::new("label"),
        folded_labels: HashMap::new(),
    };
    for line in file.whole().lines() {
        first_pass.read(line).map_err(|limit| limit.report(&sources))?;
    }

    let FirstPass { mut listing, labels, folded_labels } = first_pass;
    let (instructions, origins) = listing.translate(|statement, symbol_table, _| {
        SecondPass { symbol_table, labels: &labels, folded_labels: &folded_labels }.instruction(statement)
    });
    listing
        .errors
        .finish(&sources)
        .map_err(|errors| dialect::foreign(&sources, file.whole()).unwrap_or(errors))?;
    Ok(Compiled::new(AsmxProgram { instructions, source_map: SourceMap::of_assembly(sources, origins) }))
}

/// Notes the labels, constants and statements.
struct FirstPass<'a> {
    listing: Listing<'a>,
    labels: Names<usize>,
    /// The labels in lower case, for a jump that matches no label exactly.
    folded_labels: HashMap<String, usize>,
}

impl<'a> FirstPass<'a> {
    /// Notes one line. Its mistakes are collected, and only a limit ends the pass with an error.
    fn read(&mut self, mut line: Fragment<'a>) -> Result<(), Diagnostic> {
        let listing = &mut self.listing;
        while !listing.errors.is_full()
            && let Some(statement) = Statement::new(line)
        {
            if statement.mnemonic.text.starts_with('@') {
                let name = statement.mnemonic.strip_suffix(":").unwrap_or(statement.mnemonic);
                if self.folded_labels.len() == MAX_INSTRUCTIONS {
                    return Err(past_limit(name.span(), "labels"));
                }
                let index = listing.next_index();
                listing.errors.check(self.labels.define(name.text, name.span(), index));
                self.folded_labels.entry(name.text.to_lowercase()).or_insert(index);
                line = statement.rest;
            } else if statement.is("CONST") {
                let definition = listing.errors.check(constant(statement));
                return definition.map_or(Ok(()), |(name, value)| listing.constant(name, value));
            } else {
                return listing.add(statement, 1 + stores(statement) * INSTRUCTIONS_PER_STORE);
            }
        }
        Ok(())
    }
}

fn constant(statement: Statement<'_>) -> Result<(Fragment<'_>, Fragment<'_>), Diagnostic> {
    let [name, value] = statement.operands("a name and an immediate, as in `CONST LIVES #3`")?;
    if register_named(name.text).is_some() || is_macro_register(name.text) {
        return Err(Diagnostic::new(
            name.span(),
            format!("`{}` is a register, so it cannot be a name", name.text),
        ));
    }
    Ok((name, value.strip_prefix("#").unwrap_or(value)))
}

/// About how many cells a macro writes: one for an operand, and one for each letter of a text.
fn stores(statement: Statement<'_>) -> usize {
    let cells = |word: Fragment<'_>| if word.text.contains('"') { word.text.chars().count() } else { 1 };
    if statement.is("IO") || statement.is("SIG") {
        statement.rest.words().skip(1).map(cells).sum()
    } else {
        0
    }
}

/// Turns each statement into an instruction, once all names are known.
struct SecondPass<'a> {
    symbol_table: &'a SymbolTable<'a>,
    labels: &'a Names<usize>,
    folded_labels: &'a HashMap<String, usize>,
}

impl SecondPass<'_> {
    fn instruction(&self, statement: Statement<'_>) -> Result<Instruction, Diagnostic> {
        let arithmetic = |make: fn(Register, Operand) -> Instruction| {
            let [to, operand] = statement.operands("a register, then a register or an immediate")?;
            Ok(make(self.register(to)?, self.operand(operand)?))
        };
        let step = |make: fn(Register) -> Instruction| {
            let [register] = statement.operands("a register")?;
            Ok(make(self.register(register)?))
        };
        let jump_if = |ordering: Ordering| {
            let [register, operand, label] =
                statement.operands("a register, a register or an immediate, and a label")?;
            Ok(Instruction::JumpIf(
                ordering,
                self.register(register)?,
                self.operand(operand)?,
                self.label(label)?,
            ))
        };
        match MNEMONICS.into_iter().find(|mnemonic| statement.is(mnemonic)).unwrap_or_default() {
            "ADD" => arithmetic(Instruction::Add),
            "SUB" => arithmetic(Instruction::Sub),
            "MUL" => arithmetic(Instruction::Mul),
            "DIV" => arithmetic(Instruction::Div),
            "INC" => step(Instruction::Inc),
            "DEC" => step(Instruction::Dec),
            "RAND" => {
                let [to, one, other] = statement.operands("a register and two bounds")?;
                Ok(Instruction::Rand(self.register(to)?, self.operand(one)?, self.operand(other)?))
            }
            "SET" => {
                let [to, number] = statement.operands("a register and an immediate")?;
                Ok(Instruction::Set(self.register(to)?, self.immediate(number)?))
            }
            "MOV" => {
                let [to, from] = statement.operands("two registers")?;
                Ok(Instruction::Mov(self.register(to)?, self.register(from)?))
            }
            "LOAD" => {
                let [to, address] = statement.operands("a register and an address")?;
                Ok(Instruction::Load(self.register(to)?, self.operand(address)?))
            }
            "STORE" => {
                let [address, from] = statement.operands("an address and a register")?;
                Ok(Instruction::Store(self.operand(address)?, self.register(from)?))
            }
            "JMP" => {
                let [label] = statement.operands("a label")?;
                Ok(Instruction::Jmp(self.label(label)?))
            }
            "JLT" => jump_if(Ordering::Less),
            "JEQ" => jump_if(Ordering::Equal),
            "JGT" => jump_if(Ordering::Greater),
            "HALT" => statement.operands("no operand").map(|[]| Instruction::Halt),
            "HARDCALL" => {
                let [number] = statement.operands("an immediate")?;
                self.immediate(number).map(Instruction::Hardcall)
            }
            "IO" => self.io_macro(statement),
            "SIG" => self.signal_macro(statement),
            _ => Err(unknown_instruction(statement.mnemonic)),
        }
    }

    fn io_macro(&self, io: Statement<'_>) -> Result<Instruction, Diagnostic> {
        let kind_missing =
            || Diagnostic::new(io.span(), "`IO` goes on with `CONFIG`, `TEXT`, `INPUT` or `COLOR`");
        let statement = Statement::new(io.rest).ok_or_else(kind_missing)?;
        if statement.is("CONFIG") {
            let [x, y, size, spacing] =
                statement.operands("x, y, size and spacing")?.map(|word| self.operand(word));
            Ok(Instruction::IoConfig(Box::new([x?, y?, size?, spacing?])))
        } else if statement.is("TEXT") {
            self.text_macro(statement)
        } else if statement.is("INPUT") {
            let [address] = statement.operands("an address")?;
            Ok(Instruction::IoInput(self.operand(address)?))
        } else if statement.is("COLOR") {
            let [color] = statement.operands("a colour")?;
            Ok(Instruction::IoColor(self.operand(color)?))
        } else {
            let kind = statement.mnemonic;
            Err(Diagnostic::unknown(kind.span(), "IO macro", kind.text, ["CONFIG", "TEXT", "INPUT", "COLOR"]))
        }
    }

    fn text_macro(&self, statement: Statement<'_>) -> Result<Instruction, Diagnostic> {
        let wrong =
            || Diagnostic::new(statement.span(), "`IO TEXT` takes an address, and a text between two `\"`");
        let Statement { mnemonic: address, rest } = Statement::new(statement.rest).ok_or_else(wrong)?;
        // The text may have quotes of its own, so it runs up to the comment.
        let quoted = rest.split_at((statement.span().end - rest.span().start) as usize).0.trim();
        let text = quoted.strip_prefix("\"").and_then(|text| text.strip_suffix("\"")).ok_or_else(wrong)?;
        Ok(Instruction::IoText(self.operand(address)?, text.text.chars().map(Letter::from).collect()))
    }

    fn signal_macro(&self, sig: Statement<'_>) -> Result<Instruction, Diagnostic> {
        let name_missing = || Diagnostic::new(sig.span(), "`SIG` takes a signal's name and its arguments");
        let statement = Statement::new(sig.rest).ok_or_else(name_missing)?;
        let signal = listing::signal(statement.mnemonic)?;
        if statement.rest.words().count() != signal.parameters().len() {
            let names: Vec<&str> = signal.parameters().iter().map(|parameter| parameter.name).collect();
            let wanted = if names.is_empty() { "no arguments".to_owned() } else { names.join(", ") };
            return Err(Diagnostic::new(
                statement.span(),
                format!("signal `{}` takes {wanted}", signal.name()),
            ));
        }
        let arguments: Result<_, _> = statement.rest.words().map(|word| self.operand(word)).collect();
        Ok(Instruction::Sig(signal, arguments?))
    }

    fn operand(&self, word: Fragment<'_>) -> Result<Operand, Diagnostic> {
        let word = word.strip_suffix(",").unwrap_or(word);
        let immediate = word.strip_prefix("#").filter(|rest| !rest.is_empty());
        let name = immediate.unwrap_or(word).text;
        if let Some(register) = register_named(name) {
            Ok(Operand::Register(register))
        } else if is_macro_register(name) {
            Err(Diagnostic::new(word.span(), format!("register `{name}` is reserved for macros"))
                .hint("a program has `u1` to `u8`"))
        } else if let Some(immediate) = immediate {
            self.number(immediate).map(Operand::Immediate)
        } else {
            let is_number = Number::parse(word).is_some() || self.symbol_table.get(name).is_some();
            let hint =
                if is_number { format!("write `#{name}`") } else { "registers are `u1` to `u8`".into() };
            Err(Diagnostic::new(word.span(), format!("`{name}` is neither a register nor an immediate"))
                .hint(hint))
        }
    }

    fn number(&self, word: Fragment<'_>) -> Result<f64, Diagnostic> {
        // Every number here is a float, so an integer may have any number of digits.
        if let Ok(float) = word.text.parse::<f64>()
            && float.is_finite()
        {
            return Ok(float);
        }
        Ok(match self.symbol_table.number(word)? {
            Number::Signed(signed) => signed as f64,
            Number::Unsigned(unsigned) => unsigned as f64,
            Number::Float(float) => float,
        })
    }

    fn register(&self, word: Fragment<'_>) -> Result<Register, Diagnostic> {
        match self.operand(word)? {
            Operand::Register(register) => Ok(register),
            Operand::Immediate(_) => {
                Err(Diagnostic::new(word.span(), format!("`{}` is not a register", word.text))
                    .hint("`SET` puts an immediate in one of `u1` to `u8`"))
            }
        }
    }

    fn immediate(&self, word: Fragment<'_>) -> Result<f64, Diagnostic> {
        match self.operand(word)? {
            Operand::Immediate(number) => Ok(number),
            Operand::Register(_) => {
                Err(Diagnostic::new(word.span(), format!("`{}` is not an immediate", word.text))
                    .hint("write a number, as in `#6`; `MOV` copies a register"))
            }
        }
    }

    fn label(&self, word: Fragment<'_>) -> Result<usize, Diagnostic> {
        if !word.text.starts_with('@') {
            return Err(Diagnostic::new(word.span(), "a label starts with `@`")
                .hint(format!("write `@{}`", word.text)));
        }
        match self.labels.get(word.text).or_else(|| self.folded_labels.get(&word.text.to_lowercase())) {
            Some(&index) => Ok(index),
            None => self.labels.resolve(word.text, word.span()).copied(),
        }
    }
}

fn unknown_instruction(word: Fragment<'_>) -> Diagnostic {
    let unknown = Diagnostic::unknown(word.span(), "instruction", word.text, MNEMONICS);
    match word.text.strip_suffix(':') {
        Some(label) => unknown.hint(format!("a label is written `@{label}`")),
        None => unknown,
    }
}
