//! Keeps a game's builds, tells which belong together, and removes those that nothing needs.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{BUILD_FILE, Builds, short_hex};
use crate::cartridge::{Cartridge, Fingerprint, PACKED_EXTENSION};
use crate::source::{FileError, Report, parse_versioned_ron, read_limited};
use crate::store::atomic::write;
use crate::store::folders::no_home;
use crate::store::origin::Origin;

const RECORD_FILE: &str = "build.ron";
const VERSION: u32 = 1;
const MAX_ORIGINS: usize = 16;

/// What is known about a kept build.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Record {
    #[serde(rename = "version")]
    version: u32,
    /// Where the game was opened from when it used this build, the latest last.
    #[serde(rename = "origins")]
    origins: Vec<Origin>,
    /// Replays go wherever their owners take them, so a build that has had one is kept for good.
    #[serde(rename = "has_replays")]
    has_replays: bool,
}

impl Record {
    /// `None` is a record that this release cannot read, and so leaves alone.
    fn read(folder: &Path) -> Option<Self> {
        match read_limited(&folder.join(RECORD_FILE)) {
            Err(FileError::Missing) => Some(Self::default()),
            bytes => parse_versioned_ron(RECORD_FILE, &bytes.ok()?, VERSION).ok(),
        }
    }
}

/// The folders in which a game's states may be.
#[derive(Default)]
pub(in crate::store) struct Related {
    /// This very game, as it is or as it was. A new state in one of these replaces those in the others.
    pub own: Vec<PathBuf>,
    /// What may be this game or may be another's, such as an earlier download or a copy. These are only read.
    pub kin: Vec<PathBuf>,
}

impl Builds {
    pub fn latest(&self) -> &Cartridge {
        &self.latest
    }

    /// Keeps `build` for the sake of a replay that is recorded on it.
    pub fn keep_for_replays(&self, build: &Cartridge) -> Result<(), Report> {
        self.keep(build, &self.folder(&build.fingerprint())?, true)
    }

    pub(in crate::store) fn folder(&self, fingerprint: &Fingerprint) -> Result<PathBuf, Report> {
        let root = self.root.as_ref().ok_or_else(no_home)?;
        Ok(root.join(format!("{}-{}", self.latest.identity(), short_hex(fingerprint))))
    }

    /// Makes sure that `folder` holds `build`, and knows of this game.
    pub(in crate::store) fn keep(
        &self,
        build: &Cartridge,
        folder: &Path,
        has_replays: bool,
    ) -> Result<(), Report> {
        if !folder.join(BUILD_FILE).exists() {
            write(&folder.join(BUILD_FILE), &build.pack())?;
        }
        let Some(before) = Record::read(folder) else { return Ok(()) };
        let mut record =
            Record { version: VERSION, has_replays: has_replays || before.has_replays, ..before.clone() };
        if !record.origins.contains(&self.origin) {
            record.origins.push(self.origin.clone());
            record.origins.drain(..record.origins.len().saturating_sub(MAX_ORIGINS));
        }
        if record == before {
            return Ok(());
        }
        let text = ron::ser::to_string_pretty(&record, Default::default()).expect("a record is plain text");
        write(&folder.join(RECORD_FILE), text.as_bytes())
    }

    pub(in crate::store) fn related(&self) -> Related {
        let mut related = Related::default();
        let Some(root) = &self.root else { return related };
        let endings: Vec<String> = self.latest.known_fingerprints().iter().map(short_hex).collect();
        let identity = self.latest.identity();
        for name in self.folder_names() {
            let folder = root.join(&name);
            let origins = Record::read(&folder).unwrap_or_default().origins;
            let is_same_build = endings.iter().any(|ending| name.ends_with(ending));
            let is_same_name = name.starts_with(&identity);
            let is_from_here = origins.contains(&self.origin);
            let is_anothers = origins.iter().any(|origin| *origin != self.origin && !is_gone(origin));

            let is_own = if is_same_build {
                is_same_name || !is_anothers
            } else {
                is_same_name && is_from_here && !is_anothers
            };
            let is_kin = if is_same_name {
                is_from_here || !is_anothers || self.has_a_title()
            } else {
                is_same_build || (is_from_here && self.is_source())
            };
            if is_own {
                related.own.push(folder);
            } else if is_kin {
                related.kin.push(folder);
            }
        }
        related
    }

    /// A maker gives a game another title, whereas a player saves another game under the same file name.
    fn is_source(&self) -> bool {
        let is_packed = |extension: &OsStr| {
            ["png", PACKED_EXTENSION, "exe"].iter().any(|packed| extension.eq_ignore_ascii_case(packed))
        };
        matches!(&self.origin, Origin::Disk(path) if path.is_dir() || !path.extension().is_none_or(is_packed))
    }

    /// Two programs that are both called `main.basm` are not one game.
    fn has_a_title(&self) -> bool {
        match &self.origin {
            Origin::Bundled(_) => true,
            Origin::Disk(path) => path.file_stem().is_none_or(|stem| stem != self.latest.title()),
        }
    }

    /// Removes the build in `folder`, unless a replay or any other file there may need it.
    pub(in crate::store) fn remove_if_unused(folder: &Path) {
        let mut files = fs::read_dir(folder).into_iter().flatten().flatten();
        let is_bare =
            files.all(|file| [BUILD_FILE, RECORD_FILE].map(Some).contains(&file.file_name().to_str()));
        if is_bare && Record::read(folder).is_some_and(|record| !record.has_replays) {
            _ = fs::remove_file(folder.join(BUILD_FILE));
            _ = fs::remove_file(folder.join(RECORD_FILE));
            _ = fs::remove_dir(folder);
        }
    }
}

fn is_gone(origin: &Origin) -> bool {
    matches!(origin, Origin::Disk(path) if !path.exists())
}
