//! Recognises what a path or a file is. Every kind of cartridge comes out as a manifest and some files.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::manifest::{self, Manifest};
use super::{LoadError, packed, stand_alone};
use crate::compiler::Language;
use crate::cpu::{ImageFormat, Model};
use crate::source::{Files, Overlay, Report};

/// A packed cartridge's other extension, for systems that would open any `.png` as a picture.
pub(crate) const PACKED_EXTENSION: &str = "bakebox";

/// Where a cartridge is loaded from: a folder, a packed file, a lone program or a bundled game.
pub(super) struct CartridgeSource {
    pub files: Files,
    /// What the manifest's paths are relative to.
    pub folder: PathBuf,
    pub manifest: Manifest,
    /// The title, if the game gives none.
    pub untitled: String,
    /// The file that a person opened, when the others are inside it.
    pub container: Option<PathBuf>,
    /// The entry, when it is a lone file and so already read.
    pub lone_file: Option<Vec<u8>>,
}

/// How a program is stored.
#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Source(Language),
    Image(&'static ImageFormat),
}

impl CartridgeSource {
    pub fn at(path: &Path) -> Result<Self, LoadError> {
        Self::overlaid(path, &Overlay::default())
    }

    pub fn overlaid(path: &Path, overlay: &Overlay) -> Result<Self, LoadError> {
        let parent = path.parent().unwrap_or(Path::new(""));
        if path.is_dir() {
            return Self::folder(Files::overlaid(overlay), path);
        }
        if path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(manifest::FILE_NAME)) {
            return Self::folder(Files::overlaid(overlay), parent);
        }
        // A game's entry needs the assets that its manifest lists.
        if let Ok(game) = Self::folder(Files::overlaid(overlay), parent)
            && game.files.identity(path).is_some_and(|file| Some(file) == game.files.identity(&game.entry()))
        {
            return Ok(game);
        }
        let source = stand_alone::game_in(path)
            .map_or_else(|| Files::overlaid(overlay).read(path), Ok)
            .map_err(|cause| Report::about(path.display(), cause))
            .and_then(|bytes| Self::file(Files::overlaid(overlay), path, bytes));
        let mut source = source.map_err(|report| LoadError { report, files: vec![path.to_owned()] })?;
        source.files.depend_on(path);
        Ok(source)
    }

    pub fn in_memory(name: &str, bytes: &[u8]) -> Result<Self, LoadError> {
        let files = Files::in_memory([(PathBuf::from(name), Cow::from(bytes.to_vec()))]);
        Self::file(files, Path::new(name), bytes.to_vec())
            .map_err(|report| LoadError { report, files: Vec::new() })
    }

    pub fn folder(mut files: Files, folder: &Path) -> Result<Self, LoadError> {
        let path = files.locate(folder, manifest::FILE_NAME);
        let manifest = match files.read_inside(folder, &path) {
            Ok(bytes) => Manifest::parse(&path.display().to_string(), &bytes),
            Err(_) if files.identity(&path).is_none() => Err(no_manifest(&files, folder)),
            Err(cause) => Err(Report::about(path.display(), cause)),
        };
        let mut manifest =
            manifest.map_err(|report| LoadError { report, files: files.asked_for().to_vec() })?;
        let exists = |name: &str| files.identity(&files.locate(folder, name)).is_some();
        if manifest.entry == manifest::DEFAULT_ENTRY
            && !exists(&manifest.entry)
            && exists(manifest::YEAST_ENTRY)
        {
            manifest.entry = manifest::YEAST_ENTRY.into();
        }
        let named = files.identity(&path).unwrap_or(path);
        let untitled =
            named.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { files, folder: folder.to_owned(), manifest, untitled, container: None, lone_file: None })
    }

    fn file(mut files: Files, path: &Path, bytes: Vec<u8>) -> Result<Self, Report> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let refuse = |cause: &dyn std::fmt::Display| Report::about(path.display(), cause);
        if packed::is_png(&bytes) {
            return Self::packed(path, &bytes);
        }
        if extension(&name).is_some_and(|found| found.eq_ignore_ascii_case(PACKED_EXTENSION)) {
            return Err(refuse(&packed::PackError::Damaged));
        }
        let Some((model, _)) = recognise(&name, &bytes, None) else {
            return Err(refuse(&format!("this is not a cartridge; Bakebox opens {}", known_kinds())));
        };
        files.count(&bytes).map_err(|cause| refuse(&cause))?;
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        let manifest = Manifest::for_entry(name, model);
        Ok(Self { files, folder, manifest, untitled: stem(path), container: None, lone_file: Some(bytes) })
    }

    pub fn packed(path: &Path, bytes: &[u8]) -> Result<Self, Report> {
        let files = packed::read(bytes).map_err(|cause| Report::about(path.display(), cause))?;
        let game = Self::folder(files, Path::new("")).map_err(|error| error.report.inside(path))?;
        let is_blank = game.manifest.title.as_deref() == Some(manifest::BLANK_TITLE);
        let untitled = if is_blank { String::new() } else { stem(path) };
        Ok(Self { untitled, container: Some(path.to_owned()), ..game })
    }

    pub fn entry(&self) -> PathBuf {
        self.files.locate(&self.folder, &self.manifest.entry)
    }

    /// Reads a file by its path from the game's folder.
    pub fn read(&mut self, name: &str) -> Result<Vec<u8>, Report> {
        if let Some(bytes) = self.lone_file.take() {
            return Ok(bytes);
        }
        let path = self.files.locate(&self.folder, name);
        self.files.read_inside(&self.folder, &path).map_err(|cause| Report::about(path.display(), cause))
    }

    /// The table of lines that was packed beside an image.
    pub fn packed_lines(&mut self) -> Option<Vec<u8>> {
        self.container.as_ref()?;
        self.files.read(&self.files.locate(&self.folder, &packed::lines_name(&self.manifest.entry))).ok()
    }

    pub fn fail(&self, report: Report) -> LoadError {
        let report = match &self.container {
            Some(path) => report.inside(path),
            None => report,
        };
        LoadError { report, files: self.files.asked_for().to_vec() }
    }
}

fn no_manifest(files: &Files, folder: &Path) -> Report {
    let report = Report::about(
        folder.display(),
        format!("this folder has no {}, so it is not a game", manifest::FILE_NAME),
    );
    let programs = [manifest::YEAST_ENTRY, manifest::DEFAULT_ENTRY].map(|name| files.locate(folder, name));
    match programs.iter().find(|program| files.identity(program).is_some()) {
        Some(program) => report.with_note(&format!(
            "open {} itself, or add a {} that holds `()`",
            program.display(),
            manifest::FILE_NAME
        )),
        None => report,
    }
}

/// A file's name without its last extension.
fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.rsplit_once('.').map_or(&*name, |(stem, _)| stem).to_owned()
}

/// Tells what a program is: by contents where a format has a signature, else by extension, else as the source of the
/// `stated` CPU.
pub(super) fn recognise(name: &str, bytes: &[u8], stated: Option<Model>) -> Option<(Model, Encoding)> {
    let candidates = Model::ALL.into_iter().filter(|&model| stated.is_none_or(|stated| stated == model));
    let by_contents = candidates.clone().find_map(|model| {
        let format = model.instruction_set().image.as_ref().filter(|format| (format.recognise)(bytes))?;
        Some((model, Encoding::Image(format)))
    });
    let by_extension = || {
        let extension = extension(name)?;
        candidates.flat_map(encodings).find(|(known, ..)| known.eq_ignore_ascii_case(extension))
    };
    by_contents
        .or_else(|| by_extension().map(|(_, model, encoding)| (model, encoding)))
        .or(stated.map(|model| (model, Encoding::Source(Language::Assembly(model)))))
}

/// Whether a shelf should list the file or folder at `path`.
pub(crate) fn has_cartridge_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    if path.is_dir() {
        return Files::on_disk().locate(path, manifest::FILE_NAME).is_file();
    }
    (name.contains(".cart") && extension(&name) == Some("png"))
        || extension(&name) == Some(PACKED_EXTENSION)
        || recognise(&name, &[], None).is_some()
}

/// Browsers number a second download as `game.img (1)`.
fn extension(name: &str) -> Option<&str> {
    name.rsplit_once('.')?.1.split([' ', '(']).next()
}

fn encodings(model: Model) -> impl Iterator<Item = (&'static str, Model, Encoding)> {
    let set = model.instruction_set();
    let image = set.image.as_ref().map(|format| (format.extension, model, Encoding::Image(format)));
    Language::all_for(model)
        .map(move |language| (language.extension(), model, Encoding::Source(language)))
        .chain(image)
}

pub(super) fn known_kinds() -> String {
    let extensions: String =
        Model::ALL.into_iter().flat_map(encodings).map(|(name, ..)| format!(", .{name}")).collect();
    format!("game folders, .cart.png, .{PACKED_EXTENSION}{extensions}")
}
