//! The way back from an instruction to the source that made it.

use std::path::Path;

use super::LineTable;
use crate::source::{Diagnostic, Place, Sources, Span, printable};

/// Where an instruction was written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    pub span: Span,
    /// The line that used the macro which `span` lies in.
    pub macro_use: Option<Span>,
}

impl From<Span> for Origin {
    fn from(span: Span) -> Self {
        Self { span, macro_use: None }
    }
}

impl Origin {
    /// Adds the macro's use to a message about this place.
    pub fn explain(self, diagnostic: Diagnostic) -> Diagnostic {
        match self.macro_use {
            Some(span) => diagnostic.related(span, "in this macro"),
            None => diagnostic,
        }
    }
}

/// An origin for each instruction. A program read from an image has none.
#[derive(Debug, Default)]
pub(crate) struct SourceMap {
    pub sources: Sources,
    pub origins: Vec<Origin>,
    pub(super) level: Level,
}

/// What a program's maker wrote, which decides how a fault is put.
#[derive(Debug, Default)]
pub(super) enum Level {
    #[default]
    Instructions,
    /// With the folder of the main file.
    Statements(String),
    /// Statements of which only the lines are left.
    Packed(LineTable),
}

impl SourceMap {
    pub fn of_assembly(sources: Sources, origins: Vec<Origin>) -> Self {
        Self { sources, origins, level: Level::Instructions }
    }

    pub fn of_statements(sources: Sources, origins: Vec<Origin>, main_file: &Path) -> Self {
        let folder = printable(&main_file.parent().unwrap_or(Path::new("")).to_string_lossy());
        Self { sources, origins, level: Level::Statements(folder) }
    }

    pub fn of_lines(lines: LineTable) -> Self {
        Self { level: Level::Packed(lines), ..Self::default() }
    }

    /// What a packed game needs for its faults. Assembly needs none, since its instructions can be read back.
    pub fn lines(&self) -> Option<LineTable> {
        match &self.level {
            Level::Instructions => None,
            Level::Statements(folder) => {
                Some(LineTable::new(&self.sources, self.origins.iter().map(|origin| origin.span), folder))
            }
            Level::Packed(lines) => Some(lines.clone()),
        }
    }

    pub(super) fn is_of_assembly(&self) -> bool {
        matches!(self.level, Level::Instructions)
    }
}

#[cfg_attr(not(test), allow(dead_code, reason = "no debugger asks yet"))]
impl SourceMap {
    /// Where the instruction at `index` was written.
    pub fn place(&self, index: usize) -> Option<Place<'_>> {
        Some(self.sources.place(self.origins.get(index)?.span))
    }

    /// The first instruction of each stretch of code that a line made, which is where a breakpoint stops. A line of a
    /// macro has a stretch for each use.
    pub fn starts_of_line(&self, file: &str, line: usize) -> Vec<usize> {
        let is_on_line = |span: Span| self.sources.file(span).name == file && self.sources.line(span) == line;
        let (mut starts, mut previous) = (Vec::new(), None);
        for (index, origin) in self.origins.iter().enumerate() {
            let is_wanted = is_on_line(origin.span) || origin.macro_use.is_some_and(is_on_line);
            let stretch = is_wanted.then_some(origin.macro_use);
            if is_wanted && stretch != previous {
                starts.push(index);
            }
            previous = stretch;
        }
        starts
    }
}
