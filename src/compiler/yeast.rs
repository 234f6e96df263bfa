//! The Yeast compiler.
//!
//! | Stage | Makes |
//! |---|---|
//! | [`syntax`] | a tree of each file, with the mistakes marked |
//! | [`names`] | the files that the program uses, and a table of what each declares |
//! | [`check`] | the [`types`] of everything, and the program in the [`ir`] |
//! | [`lower`] | bakerVM's instructions, through the emitter |
//!
//! The first three go on after a mistake, so that one build reports them all.

mod check;
mod habits;
mod ir;
mod lower;
mod names;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

use std::sync::Arc;

use super::emitter::Linked;
use super::{Build, Compiled};
use crate::cpu::SourceMap;
use crate::cpu::baker::BakerProgram;
use crate::source::{Diagnostics, Report};

pub(crate) const EXTENSION: &str = "yeast";

pub(crate) fn compile(build: Build<'_>) -> Result<Compiled, Report> {
    let mut errors = Diagnostics::default();
    let (sources, modules) = names::read(build.path, build.text, build.files, &mut errors);
    let checked = modules.map(|modules| {
        let declarations = names::Declarations::of(&modules, &mut errors);
        check::check(&declarations, build.symbols, &mut errors)
    });
    errors.finish(&sources)?;
    let (program, warnings) = checked.expect("reading stops only at an error");

    let Linked { instructions, origins, debug_info, .. } =
        lower::lower(&program).map_err(|error| error.report(&sources))?;
    let warnings = warnings.into_reports(&sources);
    let source_map = SourceMap::of_statements(sources, origins, build.path);
    let program = BakerProgram { header: build.header, instructions, source_map };
    Ok(Compiled { warnings, debug_info: Arc::new(debug_info), ..Compiled::new(program) })
}
