//! From source text to programs: an assembler for each CPU, and the bakerVM emitter that any language can use.

mod asmx;
mod basm;
mod copper;
pub(crate) mod debug_info;
mod emitter;
mod listing;
#[cfg(test)]
mod tests;
mod vack;

use std::path::Path;
use std::sync::Arc;

use crate::cpu::{Header, Model, Program};
use crate::source::{Files, Report, Symbols};
use debug_info::DebugInfo;

/// A kind of source file.
pub(crate) struct Language {
    pub extension: &'static str,
    pub compile: fn(Build<'_>) -> Result<Compiled, Report>,
}

impl Language {
    /// The assembly language of a CPU.
    pub fn of(model: Model) -> Self {
        match model {
            Model::Baker => Self { extension: "basm", compile: basm::assemble },
            Model::Copper => Self { extension: "copper", compile: copper::assemble },
            Model::Asmx => Self { extension: "asm", compile: asmx::assemble },
            Model::Vack => Self { extension: "vkasm", compile: vack::assemble },
        }
    }
}

/// What a compiler is given.
pub(crate) struct Build<'a> {
    pub path: &'a Path,
    /// The decoded contents of `path`.
    pub text: String,
    pub files: &'a mut Files,
    pub symbols: &'a Symbols,
    /// What `cart.ron` wishes for, for the formats that can carry it along.
    pub header: Header,
}

/// What a compiler returns.
#[derive(Clone, Debug)]
pub(crate) struct Compiled {
    pub program: Arc<dyn Program>,
    /// One report for each warning, in the order of the text.
    pub warnings: Vec<Report>,
    /// Empty where the language has no routines or variables.
    pub debug_info: Arc<DebugInfo>,
    /// The same source as release 0.1.0 built it, if that release got a result in it wrong.
    pub uncorrected: Option<Box<Compiled>>,
}

impl Compiled {
    fn new(program: impl Program + 'static) -> Self {
        Self::from(Arc::new(program) as Arc<dyn Program>)
    }
}

impl From<Arc<dyn Program>> for Compiled {
    fn from(program: Arc<dyn Program>) -> Self {
        Self { program, warnings: Vec::new(), debug_info: Arc::default(), uncorrected: None }
    }
}
