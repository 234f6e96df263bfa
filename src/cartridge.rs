//! Recognises, loads and packs every kind of cartridge.

mod bundled;
mod fingerprint;
mod fonts;
pub(crate) mod graphics;
mod label;
mod load;
mod manifest;
mod packed;
mod plain;
mod samples;
mod shipped;
mod source;
pub(crate) mod stand_alone;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::compiler::Compiled;
use crate::compiler::debug_info::DebugInfo;
use crate::cpu::{Model, Program};
use crate::device::Assets;
use crate::device::picture::Picture;
use crate::source::limits::USUAL_CYCLES_PER_FRAME;
use crate::source::{Overlay, Report};
use manifest::Manifest;
use source::CartridgeSource;

pub(crate) use bundled::bundled_names;
pub(crate) use fingerprint::Fingerprint;
#[cfg(any(test, fuzzing))]
pub(crate) use packed::{archive_in, png_around};
#[cfg(any(test, fuzzing))]
pub(crate) use samples::packed_sample;
pub(crate) use source::{PACKED_EXTENSION, has_cartridge_name};

/// A game or a program, ready to run. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Cartridge(Arc<Contents>);

#[derive(Clone, Debug)]
struct Contents {
    info: Info,
    cover: Option<Picture>,
    model: Model,
    program: Arc<dyn Program>,
    warnings: Vec<Report>,
    debug_info: Arc<DebugInfo>,
    /// The program as release 0.1.0 assembled it, where that has been corrected since.
    uncorrected: Option<Box<Compiled>>,
    assets: Arc<Assets>,
    manifest: Manifest,
    /// The entry, the assets and the cover as they were read, by their names in the manifest. A sample is as it is packed.
    originals: BTreeMap<String, Vec<u8>>,
    files: Vec<PathBuf>,
    /// The game with its tilesets ignored, as release 0.1.0 built it, where that is another build.
    without_tilesets: Option<Cartridge>,
    fingerprint: OnceLock<Fingerprint>,
    former_fingerprints: OnceLock<Vec<Fingerprint>>,
}

impl Contents {
    fn has_plain_sheets(&self) -> bool {
        self.manifest.sprites.iter().all(|sheet| sheet.is_plain(&self.originals[&sheet.file]))
    }
}

/// What a cartridge says about itself. Every text is short and printable.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Info {
    pub title: String,
    pub author: String,
    pub description: String,
    /// Each input, and what it does.
    pub controls: Vec<(String, String)>,
    /// The most who can play.
    pub players: u8,
    pub screen: (u32, u32),
    /// The window scale that the cartridge wishes for.
    pub scale: Option<u32>,
    /// The cycle budget that it wishes for.
    pub cycles_per_frame: Option<u64>,
    pub hide_cursor: bool,
    pub input_enabled: bool,
}

/// Why a cartridge did not load. It displays a summary line, then any excerpts of source.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{report}")]
pub struct LoadError {
    report: Report,
    files: Vec<PathBuf>,
}

impl LoadError {
    /// Where the first mistake is, unless it concerns a file as a whole.
    #[cfg(test)]
    pub(crate) fn place(&self) -> Option<crate::source::Place<'_>> {
        self.report.place()
    }

    /// The files on disk that the build wanted. Saving one of them may mend it.
    #[cfg(feature = "app")]
    pub(crate) fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

impl Cartridge {
    /// Loads a game's folder, a packed cartridge, or the source or image of any CPU.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, LoadError> {
        load::cartridge(CartridgeSource::at(path.as_ref())?)
    }

    /// As [`Self::open`], with an editor's unsaved text in place of some of the files.
    #[cfg_attr(not(test), allow(dead_code, reason = "no editor asks yet"))]
    pub(crate) fn open_overlaid(path: &Path, overlay: &Overlay) -> Result<Self, LoadError> {
        load::cartridge(CartridgeSource::overlaid(path, overlay)?)
    }

    /// Loads one file from memory, never reading the disk. The extension of `name` tells the language of a source.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, LoadError> {
        load::cartridge(CartridgeSource::in_memory(name, bytes)?)
    }

    /// Loads what [`Self::pack`] made in this or any earlier release. Messages call it `name`.
    ///
    /// A host that loads in no other way is smaller, because it links neither bakerVM's assembler nor `std`.
    pub fn from_packed(name: &str, bytes: &[u8]) -> Result<Self, LoadError> {
        let source = CartridgeSource::packed(Path::new(name), bytes);
        load::packed(source.map_err(|report| LoadError { report, files: Vec::new() })?)
    }

    /// Loads one of the games that are built in, by the name that `bakebox list` gives it.
    pub fn bundled(name: &str) -> Result<Self, LoadError> {
        load::cartridge(bundled::source(name)?)
    }

    /// Loads a game's folder from memory.
    #[cfg(any(test, fuzzing))]
    pub(crate) fn from_files(files: impl IntoIterator<Item = (PathBuf, Vec<u8>)>) -> Result<Self, LoadError> {
        let files =
            crate::source::Files::in_memory(files.into_iter().map(|(name, bytes)| (name, bytes.into())));
        load::cartridge(CartridgeSource::folder(files, Path::new(""))?)
    }

    /// Loads what a command line names: a path, or else a bundled game.
    pub(crate) fn find(name: &Path) -> Result<Self, LoadError> {
        load::cartridge(bundled::source_or_path(name)?)
    }

    /// The game's title, or else its file's name.
    pub fn title(&self) -> &str {
        &self.0.info.title
    }

    /// Who made the game. Like all that a cartridge says of itself, it is one printable line, and may be empty.
    pub fn author(&self) -> &str {
        &self.0.info.author
    }

    /// What the game is about.
    pub fn description(&self) -> &str {
        &self.0.info.description
    }

    /// Each input, and what it does.
    pub fn controls(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.info.controls.iter().map(|(input, action)| (&**input, &**action))
    }

    /// The most who can play, from 1 to 4.
    pub fn players(&self) -> u8 {
        self.0.info.players
    }

    /// The picture that stands for the game on a shelf.
    pub fn cover(&self) -> Option<&Picture> {
        self.0.cover.as_ref()
    }

    /// Whether the system's mouse pointer should show over the game.
    pub fn shows_pointer(&self) -> bool {
        !self.0.info.hide_cursor
    }

    /// The cycle budget that the game wishes for, which is the default of [`Options`](crate::Options) or more. A
    /// host gives it that, unless its player has chosen another.
    pub fn cycles_per_frame(&self) -> u64 {
        self.0.info.cycles_per_frame.unwrap_or(USUAL_CYCLES_PER_FRAME)
    }

    /// What builds but is likely to go wrong, in the order of the source. Each is shown after "warning: ".
    pub(crate) fn warnings(&self) -> &[Report] {
        &self.0.warnings
    }

    /// The routines and variables of a game that was built from source.
    #[cfg_attr(not(test), allow(dead_code, reason = "no debugger asks yet"))]
    pub(crate) fn debug_info(&self) -> &DebugInfo {
        &self.0.debug_info
    }

    /// The same game with the code that release 0.1.0 made of its source, if a correction has changed that code.
    pub(crate) fn uncorrected(&self) -> Option<Self> {
        let Compiled { program, debug_info, .. } = *self.0.uncorrected.clone()?;
        Some(Self(Arc::new(Contents {
            program,
            debug_info,
            uncorrected: None,
            fingerprint: OnceLock::new(),
            former_fingerprints: OnceLock::new(),
            ..Contents::clone(&self.0)
        })))
    }

    pub(crate) fn info(&self) -> &Info {
        &self.0.info
    }

    /// The files on disk that it was built from.
    pub(crate) fn files(&self) -> &[PathBuf] {
        &self.0.files
    }

    /// Refuses to have one of [`Self::files`] written over.
    pub(crate) fn check_output(&self, path: &Path) -> Result<(), Report> {
        let output = path.canonicalize().ok();
        if output.is_some() && self.files().iter().any(|file| file.canonicalize().ok() == output) {
            return Err(Report::about(
                path.display(),
                "the game is built from that file, so it would be lost",
            ));
        }
        Ok(())
    }

    pub(crate) fn model(&self) -> Model {
        self.0.model
    }

    pub(crate) fn program(&self) -> &Arc<dyn Program> {
        &self.0.program
    }

    pub(crate) fn assets(&self) -> &Assets {
        &self.0.assets
    }

    /// Whether the program needs more than a CPU's own image can hold.
    pub(crate) fn has_assets(&self) -> bool {
        self.0.manifest.asset_files().next().is_some()
    }

    /// The bytes of a `.cart.png` file. The same game always gives the same bytes.
    pub fn pack(&self) -> Vec<u8> {
        packed::write(&self.0)
    }

    /// As [`Self::pack`], for a file that must load: an image can be past a limit that its source was not.
    pub(crate) fn pack_checked(&self) -> Result<Vec<u8>, LoadError> {
        let bytes = self.pack();
        Self::from_bytes("the packed game", &bytes).map(|_| bytes)
    }

    /// The RGBA bytes of a square that stands for the game on a desktop.
    pub(crate) fn icon(&self, side: u32) -> Vec<u8> {
        label::icon(self.info(), self.0.cover.as_ref(), side)
    }

    /// What new states and replays hold. It is the same for the same program and assets, however they are stored.
    pub(crate) fn fingerprint(&self) -> Fingerprint {
        *self.0.fingerprint.get_or_init(|| fingerprint::current(&self.0))
    }

    /// [`Self::fingerprint`], then each one that an earlier release may have given this build.
    #[cfg(any(feature = "app", test))]
    pub(crate) fn known_fingerprints(&self) -> Vec<Fingerprint> {
        [&[self.fingerprint()], self.former_fingerprints()].concat()
    }

    /// Whether what was stored with `fingerprint` runs on this very build.
    pub(crate) fn is_known_as(&self, fingerprint: &Fingerprint) -> bool {
        self.fingerprint() == *fingerprint || self.former_fingerprints().contains(fingerprint)
    }

    fn former_fingerprints(&self) -> &[Fingerprint] {
        self.0.former_fingerprints.get_or_init(|| fingerprint::former(&self.0))
    }

    /// The build that runs what was stored with `fingerprint`: this one, the same source as release 0.1.0 read
    /// it, or a bundled game as an earlier release had it.
    pub(crate) fn build_for(&self, fingerprint: &Fingerprint) -> Option<Self> {
        self.build_among(&shipped::RELEASED_BUILDS, fingerprint)
    }

    fn build_among(&self, shipped: &'static include_dir::Dir<'_>, fingerprint: &Fingerprint) -> Option<Self> {
        if self.is_known_as(fingerprint) {
            return Some(self.clone());
        }
        let without_tilesets = self.0.without_tilesets.as_ref().unwrap_or(self);
        let as_released = without_tilesets.uncorrected().unwrap_or_else(|| without_tilesets.clone());
        Some(as_released)
            .filter(|build| build.is_known_as(fingerprint))
            .or_else(|| shipped::find(shipped, &self.identity(), fingerprint))
    }

    /// A name for the game's saved data. It is a file name that stays the same when the game is renamed or rebuilt, and that no title can steer.
    pub fn identity(&self) -> String {
        let Info { title, author, .. } = self.info();
        let unique = fingerprint::digest([title.as_bytes(), author.as_bytes()]);
        self.file_prefix() + &unique[..8].iter().map(|byte| format!("{byte:02x}")).collect::<String>()
    }

    /// The title's words in plain letters, each followed by a hyphen.
    pub(crate) fn file_prefix(&self) -> String {
        let words = self.title().split(|character: char| !character.is_ascii_alphanumeric());
        let letters = words.filter(|word| !word.is_empty()).flat_map(|word| word.chars().chain(['-']));
        letters.take(32).collect::<String>().to_ascii_lowercase()
    }
}

/// What a shelf shows of the cartridge that [`Cartridge::find`] would load, without building its program.
#[cfg(feature = "app")]
pub(crate) fn preview(name: &Path) -> Result<(Info, Option<Picture>), LoadError> {
    load::preview(bundled::source_or_path(name)?)
}

/// As [`preview`], for a bundled game even where a file has its name.
pub(crate) fn preview_bundled(name: &str) -> Result<(Info, Option<Picture>), LoadError> {
    load::preview(bundled::source(name)?)
}
