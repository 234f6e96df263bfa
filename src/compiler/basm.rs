//! The `.basm` assembler.
//!
//! [`reader`] follows includes and has [`parser`] turn each line into [`syntax`]. Then [`declarations`] defines the
//! global names in the [`scopes`], and [`statements`] and [`instructions`] drive the emitter, expanding [`macros`] on
//! the way. [`resolve`] turns each expression into a term, whose [`types`] are checked. All the while the [`analysis`]
//! takes notes, from which come the warnings, and the corrections that call for a second pass.

mod analysis;
mod declarations;
mod expression;
mod hints;
mod instructions;
mod macros;
mod parser;
mod reader;
mod resolve;
mod scanner;
mod scopes;
mod statements;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

use std::sync::Arc;

use super::emitter::Linked;
use super::{Build, Compiled};
use crate::cpu::baker::{BakerProgram, INSTRUCTION_SET};
use crate::cpu::{Header, SourceMap};
use crate::source::limits::MAX_NESTING;
use crate::source::{Diagnostic, Diagnostics, Report, Sources, Span, Symbols};
use analysis::{Analysis, Corrections, Findings};
use statements::Lowering;
use syntax::Block;

type Checked<T = ()> = Result<T, Diagnostic>;

pub(super) fn assemble(build: Build<'_>) -> Result<Compiled, Report> {
    let (sources, program, diagnostics) = reader::read(build.path, build.text, build.files);
    let program = program.unwrap_or_default();
    let unit = Unit { program: &program, sources: &sources, symbols: build.symbols, header: &build.header };

    let (header, linked, analysis) = unit.translate(diagnostics, Corrections::default())?;
    let Findings { warnings, corrections } = analysis.conclude(&linked);
    let mut warnings = warnings.into_reports(&sources);
    let released = unit.compiled(header, linked);
    let Some(corrections) = corrections else { return Ok(Compiled { warnings, ..released }) };

    match unit.translate(Diagnostics::default(), corrections) {
        Ok((header, linked, _)) => {
            let corrected = unit.compiled(header, linked);
            let differs = corrected.program.identity() != released.program.identity();
            Ok(Compiled { warnings, uncorrected: differs.then(|| Box::new(released)), ..corrected })
        }
        // Corrected code is longer, and may be past a limit. What built once must go on building.
        Err(report) => {
            warnings.push(
                report.with_note("so it is built as by Bakebox 0.1.0, which gets a result in it wrong"),
            );
            Ok(Compiled { warnings, ..released })
        }
    }
}

/// A parsed program, and what it is built with.
struct Unit<'s> {
    program: &'s Block,
    sources: &'s Sources,
    symbols: &'s Symbols,
    header: &'s Header,
}

impl Unit<'_> {
    /// One pass over the whole program. `diagnostics` holds the errors from reading it.
    fn translate(
        &self,
        diagnostics: Diagnostics,
        corrections: Corrections,
    ) -> Result<(Header, Linked, Analysis), Report> {
        let mut header = self.header.clone();
        let analysis = Analysis::new(corrections);
        let mut lowering = Lowering::new(self.sources, self.symbols, header.screen, analysis, diagnostics);
        lowering.program(self.program, &mut header);
        let Lowering { emitter, analysis, mut diagnostics, .. } = lowering;
        let linked = diagnostics.check(emitter.finish());
        diagnostics.finish_program(self.sources, INSTRUCTION_SET.name)?;
        Ok((header, linked.expect("a failure to link is among the errors"), analysis))
    }

    fn compiled(&self, header: Header, Linked { instructions, origins, debug_info, .. }: Linked) -> Compiled {
        let source_map = SourceMap::of_assembly(self.sources.clone(), origins);
        Compiled {
            debug_info: Arc::new(debug_info),
            ..Compiled::new(BakerProgram { header, instructions, source_map })
        }
    }
}

fn error<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Diagnostic::new(span, message))
}

fn too_deep<T>(span: Span, what: &str) -> Checked<T> {
    error(span, format!("{what} nest past the limit of {MAX_NESTING}"))
}
