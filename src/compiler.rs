//! From source text to programs: Yeast, an assembler for each CPU, and the bakerVM emitter that two of them share.

mod asmx;
mod basm;
mod copper;
pub(crate) mod debug_info;
mod emitter;
mod listing;
#[cfg(test)]
mod tests;
mod vack;
mod yeast;

use std::path::Path;
use std::sync::Arc;

use crate::cpu::{Header, Model, Program};
use crate::source::{Files, Report, Symbols};
use debug_info::DebugInfo;

/// Turns one kind of source into a program.
pub(crate) type Compiler = fn(Build<'_>) -> Result<Compiled, Report>;

/// What a source file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Assembly(Model),
    Yeast,
}

impl Language {
    /// The languages that compile to a CPU's programs.
    pub fn all_for(model: Model) -> impl Iterator<Item = Self> {
        (model == Model::Baker).then_some(Self::Yeast).into_iter().chain([Self::Assembly(model)])
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Assembly(model) => model.instruction_set().name,
            Self::Yeast => "Yeast",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Assembly(model) => source_extension(model),
            Self::Yeast => yeast::EXTENSION,
        }
    }

    pub fn compiler(self) -> Compiler {
        match self {
            Self::Assembly(model) => assembler(model),
            Self::Yeast => yeast::compile,
        }
    }

    /// As [`packed_assembler`]. Yeast is always packed as an image.
    pub fn packed_compiler(self) -> Option<Compiler> {
        if let Self::Assembly(model) = self { packed_assembler(model) } else { None }
    }
}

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
fn packed_assembler(model: Model) -> Option<Compiler> {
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
