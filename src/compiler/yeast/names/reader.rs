//! Follows `use` from the main file, and parses each file once.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use crate::compiler::yeast::EXTENSION;
use crate::compiler::yeast::syntax::{self, Name, Statement, StatementKind};
use crate::source::limits::MAX_NESTING;
use crate::source::{self, Diagnostic, Diagnostics, FileError, Files, Sources, Span};

static STD: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/yeast");
/// Each `use` asks the disk, even for a file that was used before, so their number is limited.
const MAX_USES: usize = 16_384;

/// A file, by the order in which the files start to run. The main file is the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::compiler::yeast) struct ModuleId(pub usize);

impl ModuleId {
    pub const MAIN: Self = Self(0);
}

#[derive(Default)]
pub(in crate::compiler::yeast) struct Module {
    pub statements: Vec<Statement>,
    /// The file that each `use` found, by the statement's place.
    pub uses: HashMap<usize, ModuleId>,
    /// The `use` that runs its statements, as a module and a place in it.
    pub first_use: Option<(ModuleId, usize)>,
    /// The start of the file.
    pub span: Span,
    pub is_built_in: bool,
}

/// There are no modules when a limit stopped the reading.
pub(in crate::compiler::yeast) fn read(
    path: &Path,
    text: String,
    files: &mut Files,
    errors: &mut Diagnostics,
) -> (Sources, Option<Vec<Module>>) {
    let std_files = source::embedded_files(&STD).map(|(path, bytes)| (path.to_owned(), Cow::from(bytes)));
    let mut reader = Reader {
        known: files
            .identity(path)
            .map(|identity| ((Root::Cartridge, identity), ModuleId::MAIN))
            .into_iter()
            .collect(),
        cartridge: files,
        std: Files::in_memory(std_files),
        sources: Sources::default(),
        modules: Vec::new(),
        errors,
        tokens: 0,
        uses: 0,
    };
    let finished = reader.module(Root::Cartridge, path, text, 0);
    (reader.sources, finished.map(|()| reader.modules))
}

/// The tree that a file is found in: the cartridge's own files, or the built-in library.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Root {
    Cartridge,
    Std,
}

enum Found {
    Known(ModuleId),
    New(Root, PathBuf, String),
}

struct Reader<'a> {
    cartridge: &'a mut Files,
    std: Files,
    known: HashMap<(Root, PathBuf), ModuleId>,
    sources: Sources,
    modules: Vec<Module>,
    errors: &'a mut Diagnostics,
    tokens: usize,
    uses: usize,
}

impl Reader<'_> {
    fn module(&mut self, root: Root, path: &Path, text: String, depth: usize) -> Option<()> {
        let (id, file) = (ModuleId(self.modules.len()), self.sources.add(&path.to_string_lossy(), text));
        let span = Span { end: 0, ..file.whole().span() };
        self.modules.push(Module { span, is_built_in: root == Root::Std, ..Module::default() });
        let statements = syntax::parse(file.whole(), &mut self.tokens, self.errors)?;
        for (place, statement) in statements.iter().enumerate() {
            let StatementKind::Use(used) = &statement.kind else { continue };
            self.uses += 1;
            if self.uses > MAX_USES {
                let message = format!("the program is past the limit of {MAX_USES} `use` lines");
                self.errors.push(Diagnostic::new(statement.span, message));
                return None;
            }
            let found = self.find(root, path, &used.path, depth + 1);
            let module = match self.errors.check(found) {
                None => continue,
                Some(Found::Known(module)) => module,
                Some(Found::New(root, path, text)) => {
                    let module = ModuleId(self.modules.len());
                    self.module(root, &path, text, depth + 1)?;
                    self.modules[module.0].first_use = Some((id, place));
                    module
                }
            };
            self.modules[id.0].uses.insert(place, module);
        }
        self.modules[id.0].statements = statements;
        Some(())
    }

    fn files(&mut self, root: Root) -> &mut Files {
        match root {
            Root::Cartridge => self.cartridge,
            Root::Std => &mut self.std,
        }
    }

    /// A file beside the one that uses it comes before the built-in one of its name.
    fn find(&mut self, root: Root, from: &Path, written: &Name, depth: usize) -> Result<Found, Diagnostic> {
        let name = format!("{}.{EXTENSION}", written.text);
        let nearby = self.files(root).locate(from.parent().unwrap_or(Path::new("")), &name);
        let built_in = self.std.locate(Path::new(""), &name);
        let found = [(root, &nearby), (Root::Std, &built_in)]
            .into_iter()
            .find_map(|(root, path)| Some((root, path, self.files(root).identity(path)?)));
        let cannot = |cause: &dyn std::fmt::Display| {
            Diagnostic::new(written.span, format!("cannot use {}: {cause}", nearby.display()))
        };
        let Some((root, path, identity)) = found else {
            // Reading it tells a running game which file to watch for.
            let cause = self.files(root).read(&nearby).err().unwrap_or(FileError::Missing);
            return Err(Diagnostic { help: self.suggest(&nearby, &written.text), ..cannot(&cause) });
        };
        if !identity.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION)) {
            return Err(cannot(&"it links to a file that is not .yeast"));
        }
        if let Some(&module) = self.known.get(&(root, identity.clone())) {
            return Ok(Found::Known(module));
        }
        if depth > MAX_NESTING {
            return Err(cannot(&format!("files that use files nest past the limit of {MAX_NESTING}")));
        }
        let bytes = self.files(root).read(path).map_err(|cause| cannot(&cause))?;
        let text = source::decode(&bytes).ok_or_else(|| cannot(&"it is not a text file"))?;
        self.known.insert((root, identity), ModuleId(self.modules.len()));
        Ok(Found::New(root, path.clone(), text))
    }

    /// Names the file that a failed `use` probably meant.
    fn suggest(&self, path: &Path, written: &str) -> Option<String> {
        let suffix = format!(".{EXTENSION}");
        if let Some(bare) = written.strip_suffix(&suffix) {
            return Some(format!("did you mean `{bare}`? The {suffix} is added for you"));
        }
        let folder = written.rfind(['/', '\\']).map_or("", |at| &written[..=at]);
        let neighbours = self.cartridge.neighbours(path).into_iter().map(|name| format!("{folder}{name}"));
        let built_in =
            source::embedded_files(&STD).map(|(path, _)| path.display().to_string().replace('\\', "/"));
        let known: Vec<String> = neighbours.chain(built_in).collect();
        let bare = || known.iter().filter_map(|name| name.strip_suffix(&suffix));
        let name = source::closest(written, bare())
            .or_else(|| source::closest(&format!("std/{written}"), bare()))?;
        Some(format!("did you mean `{name}`?"))
    }
}
