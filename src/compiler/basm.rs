//! The `.basm` assembler.
//!
//! [`reader`] follows includes and has [`parser`] turn each line into [`syntax`]. The [`Generator`] then
//! reads the [`declarations`], and expands the [`statements`] to plain instructions: each expression is
//! [`resolve`]d to a typed [`term`], which [`evaluate`] writes to the [`code`].

mod code;
mod declarations;
mod evaluate;
mod expression;
mod hints;
mod layout;
mod parser;
mod reader;
mod resolve;
mod routines;
mod scanner;
mod scope;
mod statements;
mod syntax;
mod term;
#[cfg(test)]
mod tests;

use super::{Build, Compiled};
use crate::cpu::baker::{BakerProgram, INSTRUCTION_SET};
use crate::cpu::{Header, SourceMap};
use crate::source::{Diagnostic, Diagnostics, Names, Report, Sources, Span, Symbols};
use code::Code;
use layout::Layout;
use routines::{Expansions, Frame};
use scope::{Callee, Meaning, Scope};
use statements::Loop;
use syntax::Macro;

type Checked<T = ()> = Result<T, Diagnostic>;

pub(super) fn assemble(build: Build<'_>) -> Result<Compiled, Report> {
    let (sources, program, diagnostics) = reader::read(build.path, build.text, build.files);
    let mut generator = Generator {
        sources: &sources,
        symbols: build.symbols,
        diagnostics,
        header: build.header,
        globals: Names::new("name"),
        labels: Names::new("label"),
        macros: Names::new("macro"),
        layout: Layout::default(),
        code: Code::default(),
        scope: Scope::default(),
        frame: None,
        loops: Vec::new(),
        block_depth: 0,
        expansions: Expansions::default(),
    };
    if let Some(program) = &program {
        generator.declare(program);
        generator.statements(program);
    }
    let Generator { mut diagnostics, header, layout, code, .. } = generator;
    let linked = diagnostics.check(code.link(layout.into_setup()));
    diagnostics.finish_program(&sources, INSTRUCTION_SET.name)?;
    let (instructions, origins) = linked.unwrap_or_default();
    Ok(Compiled::new(BakerProgram { header, instructions, source_map: SourceMap { sources, origins } }))
}

/// Turns statements into instructions. Each of its jobs has a file of its own.
struct Generator<'s> {
    sources: &'s Sources,
    symbols: &'s Symbols,
    diagnostics: Diagnostics,
    header: Header,
    globals: Names<Meaning<'s>>,
    labels: Names<Callee<'s>>,
    macros: Names<&'s Macro>,
    layout: Layout,
    code: Code,
    scope: Scope<'s>,
    /// The routine being written, if any.
    frame: Option<Frame<'s>>,
    loops: Vec<Loop>,
    block_depth: usize,
    expansions: Expansions,
}

impl<'s> Generator<'s> {
    fn text(&self, span: Span) -> &'s str {
        self.sources.text(span)
    }

    /// Keeps the error, if any, so that the build can go on and find the others.
    fn report<T>(&mut self, result: Checked<T>) -> Option<T> {
        if result.is_err() {
            self.expansions.note_error();
        }
        let origin = self.code.origin;
        self.diagnostics.check(result.map_err(|diagnostic| origin.explain(diagnostic)))
    }
}

fn error<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Diagnostic::new(span, message))
}

fn too_deep<T>(span: Span, what: &str) -> Checked<T> {
    error(span, format!("{what} nest past the limit of {}", crate::source::limits::NESTING))
}
