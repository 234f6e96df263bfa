//! Reads a program's files into one tree of statements.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use super::parser::{self, Line};
use super::scanner::Scanner;
use super::syntax::{Block, Branch, Expression, Statement, StatementKind};
use super::{Checked, error, hints, too_deep};
use crate::source::limits::{MAX_INSTRUCTIONS, MAX_NESTING};
use crate::source::{self, Diagnostic, Diagnostics, FileError, Files, Fragment, Sources, Span};

pub(super) static STD: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/std");
const EXTENSION: &str = "basm";
/// Each `include!` asks the disk, even for a file that was included before, so their number is limited.
const MAX_INCLUDES: usize = 16_384;

/// The statements are `None` when a limit stopped the reading.
pub(super) fn read(path: &Path, text: String, files: &mut Files) -> (Sources, Option<Block>, Diagnostics) {
    let std_files =
        source::embedded_files(&STD).map(|(path, bytes)| (Path::new("std").join(path), Cow::from(bytes)));
    let mut reader = ProgramReader {
        included: files.identity(path).map(|identity| (Root::Cartridge, identity)).into_iter().collect(),
        cartridge: files,
        std: Files::in_memory(std_files),
        sources: Sources::default(),
        diagnostics: Diagnostics::default(),
        program: Vec::new(),
        open: Vec::new(),
        instructions: 0,
        labels: 0,
        includes: 0,
        gave_up: false,
    };
    reader.file(Root::Cartridge, path, text, 0);
    (reader.sources, (!reader.gave_up).then_some(reader.program), reader.diagnostics)
}

/// The tree that a file is found in: the cartridge's own files, or the built-in library.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Root {
    Cartridge,
    Std,
}

struct ProgramReader<'a> {
    cartridge: &'a mut Files,
    std: Files,
    included: HashSet<(Root, PathBuf)>,
    sources: Sources,
    diagnostics: Diagnostics,
    program: Block,
    /// The statements that still wait for their `end!`, outermost first.
    open: Vec<Statement>,
    instructions: usize,
    labels: usize,
    includes: usize,
    gave_up: bool,
}

impl ProgramReader<'_> {
    fn file(&mut self, root: Root, path: &Path, text: String, depth: usize) {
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
                    Some(Line::Include(written)) => self.include(root, path, written, depth + 1),
                    Some(Line::Whole(kind)) => self.add(Statement { span, kind }),
                    Some(Line::Open(kind)) => self.begin(Statement { span, kind }),
                    Some(Line::Otherwise(condition)) => self.otherwise(span, condition),
                    Some(Line::End) => self.end(span),
                    None => Ok(()),
                };
                self.diagnostics.check(placed);
            }
            self.gave_up |= self.diagnostics.is_full();
            scanner.next_line();
        }
        while !self.gave_up
            && let Some(&Statement { span: unclosed, .. }) = self.open.last()
        {
            self.diagnostics.push(Diagnostic::new(unclosed, "this block has no `end!`"));
            let closed = self.end(unclosed);
            self.diagnostics.check(closed);
        }
    }

    fn add(&mut self, statement: Statement) -> Checked {
        let (count, what) = match statement.kind {
            StatementKind::Label(_) => (&mut self.labels, "labels"),
            _ => (&mut self.instructions, "instructions"),
        };
        *count += 1;
        if *count > MAX_INSTRUCTIONS {
            self.gave_up = true;
            return error(
                statement.span,
                format!("the program is past the limit of {MAX_INSTRUCTIONS} {what}"),
            );
        }
        let block = self.open.last_mut().and_then(|open| open.kind.open_block());
        block.unwrap_or(&mut self.program).push(statement);
        Ok(())
    }

    fn begin(&mut self, statement: Statement) -> Checked {
        if self.open.len() == MAX_NESTING {
            self.gave_up = true;
            return too_deep(statement.span, "blocks");
        }
        self.open.push(statement);
        Ok(())
    }

    fn otherwise(&mut self, span: Span, condition: Option<Expression>) -> Checked {
        match self.open.last_mut().map(|open| &mut open.kind) {
            Some(StatementKind::If(branches))
                if branches.last().is_some_and(|last| last.condition.is_some()) =>
            {
                branches.push(Branch { condition, body: Vec::new() });
                Ok(())
            }
            Some(StatementKind::If(_)) => error(span, "this `if!` already has its `else!`"),
            Some(StatementKind::Unreadable(_)) => Ok(()),
            _ => error(span, "this belongs to no `if!`"),
        }
    }

    fn end(&mut self, span: Span) -> Checked {
        match self.open.pop() {
            Some(statement) => self.add(statement),
            None => error(span, "this `end!` has no block to end"),
        }
    }

    fn files(&mut self, root: Root) -> &mut Files {
        match root {
            Root::Cartridge => self.cartridge,
            Root::Std => &mut self.std,
        }
    }

    fn include(&mut self, root: Root, from: &Path, written: Fragment<'_>, depth: usize) -> Checked {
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
        let nearby = self.files(root).locate(from.parent().unwrap_or(Path::new("")), &name);
        let built_in =
            self.std.locate(Path::new(""), name.trim_start_matches("./").trim_start_matches("../"));
        let found = [(root, &nearby), (Root::Std, &built_in)]
            .into_iter()
            .find_map(|(root, path)| Some((root, path, self.files(root).identity(path)?)));
        let cannot = |cause: &dyn std::fmt::Display| {
            Diagnostic::new(written.span(), format!("cannot include {}: {cause}", nearby.display()))
        };
        let Some((root, path, identity)) = found else {
            // Reading it tells a running game which file to watch for.
            let cause = self.files(root).read(&nearby).err().unwrap_or(FileError::Missing);
            return Err(self.suggest(cannot(&cause), &nearby, written.text));
        };
        if !identity.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION)) {
            return Err(cannot(&"it links to a file that is not .basm"));
        }
        if !self.included.insert((root, identity)) {
            return Ok(());
        }
        if depth > MAX_NESTING {
            return too_deep(written.span(), "includes");
        }
        let bytes = self.files(root).read(path).map_err(|cause| cannot(&cause))?;
        let text = source::decode(&bytes).ok_or_else(|| cannot(&"it is not a text file"))?;
        self.file(root, path, text, depth);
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
