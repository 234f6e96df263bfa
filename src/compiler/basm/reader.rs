//! Reads a program's files into one tree of statements.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use super::parser::{self, Line};
use super::scanner::Scanner;
use super::syntax::{Action, Block, Branch, Expression, Statement};
use super::{Checked, error, hints, too_deep};
use crate::source::limits::{INSTRUCTIONS, NESTING};
use crate::source::{self, Diagnostic, Diagnostics, FileError, Files, Fragment, Sources, Span};

pub(super) static STD: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/std");
const EXTENSION: &str = "basm";
/// Each one asks the disk, even for a file that is already in.
const MAX_INCLUDES: usize = 16_384;

/// The statements are `None` when a limit stopped the reading.
pub(super) fn read(path: &Path, text: String, files: &mut Files) -> (Sources, Option<Block>, Diagnostics) {
    let std_files =
        source::embedded_files(&STD).map(|(path, bytes)| (Path::new("std").join(path), Cow::from(bytes)));
    let mut reader = Reader {
        included: files.identity(path).map(|identity| (Shelf::Cartridge, identity)).into_iter().collect(),
        cartridge: files,
        std: Files::in_memory(std_files),
        sources: Sources::default(),
        diagnostics: Diagnostics::default(),
        program: Vec::new(),
        open: Vec::new(),
        counts: [0; 2],
        includes: 0,
        gave_up: false,
    };
    reader.file(Shelf::Cartridge, path, text, 0);
    (reader.sources, Some(reader.program).filter(|_| !reader.gave_up), reader.diagnostics)
}

/// Where a file is kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shelf {
    Cartridge,
    Std,
}

struct Reader<'a> {
    cartridge: &'a mut Files,
    std: Files,
    included: HashSet<(Shelf, PathBuf)>,
    sources: Sources,
    diagnostics: Diagnostics,
    program: Block,
    /// The statements that still wait for their `end!`, outermost first.
    open: Vec<Statement>,
    /// How many instructions and how many labels were read.
    counts: [usize; 2],
    includes: usize,
    gave_up: bool,
}

impl Reader<'_> {
    fn file(&mut self, shelf: Shelf, path: &Path, text: String, depth: usize) {
        let file = self.sources.add(&path.to_string_lossy(), text);
        let mut scanner = Scanner::new(file.whole());
        while !scanner.is_finished() && !self.gave_up {
            if let Some(label) = parser::label(&mut scanner) {
                let added = label.and_then(|label| self.add(label));
                self.diagnostics.check(added);
            }
            if !scanner.at_line_end() {
                let (before, start) = (scanner, scanner.mark());
                let line = parser::line(&mut scanner, &mut self.diagnostics)
                    .map_err(|mistake| hints::explain(mistake, { before }.rest_of_line()));
                let span = scanner.since(start);
                let placed = match self.diagnostics.check(line).or_else(|| parser::stand_in(before)) {
                    Some(Line::Include(written)) => self.include(shelf, path, written, depth + 1),
                    Some(Line::Whole(action)) => self.add(Statement { span, action }),
                    Some(Line::Open(action)) => self.begin(Statement { span, action }),
                    Some(Line::Otherwise(condition)) => self.otherwise(span, condition),
                    Some(Line::End) => self.end(span),
                    None => Ok(()),
                };
                self.diagnostics.check(placed);
            }
            self.gave_up |= self.diagnostics.is_full();
            scanner.next_line();
        }
        while let Some(unclosed) = self.open.last().map(|statement| statement.span).filter(|_| !self.gave_up)
        {
            self.diagnostics.push(Diagnostic::new(unclosed, "this block has no `end!`"));
            let closed = self.end(unclosed);
            self.diagnostics.check(closed);
        }
    }

    fn add(&mut self, statement: Statement) -> Checked {
        let is_label = matches!(statement.action, Action::Label(_));
        let count = &mut self.counts[usize::from(is_label)];
        *count += 1;
        if *count > INSTRUCTIONS {
            self.gave_up = true;
            let what = if is_label { "labels" } else { "instructions" };
            return error(statement.span, format!("the program is past the limit of {INSTRUCTIONS} {what}"));
        }
        let block = self.open.last_mut().and_then(|open| open.action.open_block());
        block.unwrap_or(&mut self.program).push(statement);
        Ok(())
    }

    fn begin(&mut self, statement: Statement) -> Checked {
        if self.open.len() == NESTING {
            self.gave_up = true;
            return too_deep(statement.span, "blocks");
        }
        self.open.push(statement);
        Ok(())
    }

    fn otherwise(&mut self, span: Span, condition: Option<Expression>) -> Checked {
        match self.open.last_mut().map(|open| &mut open.action) {
            Some(Action::If(branches)) if branches.last().is_some_and(|last| last.condition.is_some()) => {
                branches.push(Branch { condition, body: Vec::new() });
                Ok(())
            }
            Some(Action::If(_)) => error(span, "this `if!` already has its `else!`"),
            Some(Action::Unreadable(_)) => Ok(()),
            _ => error(span, "this belongs to no `if!`"),
        }
    }

    fn end(&mut self, span: Span) -> Checked {
        match self.open.pop() {
            Some(statement) => self.add(statement),
            None => error(span, "this `end!` has no block to end"),
        }
    }

    fn files(&mut self, shelf: Shelf) -> &mut Files {
        match shelf {
            Shelf::Cartridge => self.cartridge,
            Shelf::Std => &mut self.std,
        }
    }

    fn include(&mut self, shelf: Shelf, from: &Path, written: Fragment<'_>, depth: usize) -> Checked {
        if !self.open.is_empty() {
            return error(written.span(), "`include!` cannot be inside a block");
        }
        self.includes += 1;
        if self.includes > MAX_INCLUDES {
            self.gave_up = true;
            return error(
                written.span(),
                format!("the program is past the limit of {MAX_INCLUDES} includes"),
            );
        }
        let name = format!("{}.{EXTENSION}", written.text.trim_matches('"').replace('\\', "/"));
        let nearby = self.files(shelf).locate(from.parent().unwrap_or(Path::new("")), &name);
        let built_in =
            self.std.locate(Path::new(""), name.trim_start_matches("./").trim_start_matches("../"));
        let found = [(shelf, &nearby), (Shelf::Std, &built_in)]
            .into_iter()
            .find_map(|(shelf, path)| Some((shelf, path, self.files(shelf).identity(path)?)));
        let cannot = |cause: &dyn std::fmt::Display| {
            Diagnostic::new(written.span(), format!("cannot include {}: {cause}", nearby.display()))
        };
        let Some((shelf, path, identity)) = found else {
            // Reading it tells a running game which file to watch for.
            let cause = self.files(shelf).read(&nearby).err().unwrap_or(FileError::Missing);
            return Err(self.suggest(cannot(&cause), &nearby, written.text));
        };
        if !identity.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION)) {
            return Err(cannot(&"it links to a file that is not .basm"));
        }
        if !self.included.insert((shelf, identity)) {
            return Ok(());
        }
        if depth > NESTING {
            return too_deep(written.span(), "includes");
        }
        let bytes = self.files(shelf).read(path).map_err(|cause| cannot(&cause))?;
        let text = source::decode(&bytes).ok_or_else(|| cannot(&"it is not a text file"))?;
        self.file(shelf, path, text, depth);
        Ok(())
    }

    /// Names the file that a failed include probably meant.
    fn suggest(&self, missing: Diagnostic, path: &Path, written: &str) -> Diagnostic {
        if let Some(bare) = written.strip_suffix(".basm") {
            return missing.hint(format!("did you mean `{bare}`? The .basm is added for you"));
        }
        let folder = written.rfind(['/', '\\']).map_or("", |at| &written[..=at]);
        let neighbours = self.cartridge.neighbours(path).into_iter().map(|name| format!("{folder}{name}"));
        let built_in = source::embedded_files(&STD).map(|(path, _)| format!("std/{}", path.display()));
        let known: Vec<String> = neighbours.chain(built_in).collect();
        let index = format!("{}/index", written.trim_end_matches('/'));
        if known.contains(&format!("{index}.{EXTENSION}")) {
            return missing.hint(format!("did you mean `{index}`?"));
        }
        match source::closest(written, known.iter().filter_map(|name| name.strip_suffix(".basm"))) {
            Some(name) => missing.hint(format!("did you mean `{name}`?")),
            None => missing,
        }
    }
}
