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

/// Turns one kind of source into a program.
pub(crate) type Compiler = fn(Build<'_>) -> Result<Compiled, Report>;

/// The extension of a CPU's assembly language.
pub(crate) fn source_extension(model: Model) -> &'static str {
    match model {
        Model::Baker => "basm",
        Model::Copper => "copper",
        Model::Asmx => "asm",
        Model::Vack => "vkasm",
    }
}

/// The assembler of a CPU.
pub(crate) fn assembler(model: Model) -> Compiler {
    packed_assembler(model).unwrap_or(basm::assemble)
}

/// The assembler of a CPU whose programs may be packed as source, because no image can hold them.
///
/// It does not name bakerVM's, by far the largest, so the linker drops that from a host that only plays packed games.
pub(crate) fn packed_assembler(model: Model) -> Option<Compiler> {
    match model {
        Model::Baker => None,
        Model::Copper => Some(copper::assemble),
        Model::Asmx => Some(asmx::assemble),
        Model::Vack => Some(vack::assemble),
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
