//! The file and line of each instruction, which a packed game carries in place of its source.

use serde::{Deserialize, Serialize};

use super::ImageError;
use crate::source::{Sources, Span, printable};

const VERSION: u32 = 1;
const MAX_NAME_LETTERS: usize = 200;

/// It is stored as MessagePack, with each struct as an array.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LineTable {
    version: u32,
    /// Their paths from the main file's folder.
    files: Vec<String>,
    /// In the order of their instructions.
    runs: Vec<Run>,
}

/// Instructions in a row that come from one line.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Run {
    first: u32,
    file: u32,
    line: u32,
}

impl LineTable {
    /// Of a path only what follows `folder` is kept, so a cartridge tells nothing of its maker's disk.
    pub(super) fn new(sources: &Sources, spans: impl Iterator<Item = Span>, folder: &str) -> Self {
        let (mut files, mut runs) = (Vec::new(), Vec::<Run>::new());
        for (first, span) in (0..).zip(spans) {
            let (file, line) = (span.file, sources.line(span) as u32);
            if runs.last().is_some_and(|last| (last.file, last.line) == (file, line)) {
                continue;
            }
            runs.push(Run { first, file, line });
            files.resize(files.len().max(file as usize + 1), String::new());
            let name = &sources.file(span).name;
            let inside = name
                .strip_prefix(folder)
                .filter(|_| !folder.is_empty())
                .and_then(|rest| rest.strip_prefix(['/', '\\']));
            files[file as usize] = inside.unwrap_or(name).replace('\\', "/");
        }
        Self { version: VERSION, files, runs }
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ImageError> {
        let table: Option<Self> = rmp_serde::from_slice(bytes).ok();
        table
            .filter(|table| table.version == VERSION)
            .ok_or_else(|| ImageError("its table of lines is damaged".into()))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        rmp_serde::to_vec(self).expect("lines are plain data")
    }

    /// As `file:line`, and safe to print.
    pub(super) fn place(&self, index: usize) -> Option<String> {
        let run = self.runs[..self.runs.partition_point(|run| run.first as usize <= index)].last()?;
        let file: String = self.files.get(run.file as usize)?.chars().take(MAX_NAME_LETTERS).collect();
        Some(format!("{}:{}", printable(&file), run.line))
    }
}
