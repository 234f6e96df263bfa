//! The games that are built into the executable: every folder of `games/`.

use std::borrow::Cow;
use std::path::Path;

use include_dir::{Dir, include_dir};

use super::source::CartridgeSource;
use super::{LoadError, manifest};
use crate::cpu::Model;
use crate::source::{Files, Report, closest, embedded_files};

static GAMES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/games");

/// In the order of the shelf: by name, with the main CPU's games first.
pub(crate) fn bundled_names() -> Vec<&'static str> {
    let mut names: Vec<&str> = folders().map(|(name, _)| name).collect();
    let is_guest =
        |name: &str| source(name).is_ok_and(|game| game.manifest.cpu.is_some_and(|cpu| cpu != Model::Baker));
    names.sort_by_cached_key(|&name| (is_guest(name), name));
    names
}

/// What a command line names: a game's folder or a file, or else a bundled game.
pub(super) fn source_or_path(name: &Path) -> Result<CartridgeSource, LoadError> {
    match name.to_str() {
        Some(bare) if !bare.contains(['/', '\\', '.']) && !name.join(manifest::FILE_NAME).exists() => {
            // A folder that is no game does not hide a bundled game of its name.
            source(bare)
                .or_else(|unknown| if name.exists() { CartridgeSource::at(name) } else { Err(unknown) })
        }
        _ => CartridgeSource::at(name),
    }
}

pub(super) fn source(name: &str) -> Result<CartridgeSource, LoadError> {
    let Some((name, folder)) = folders().find(|(known, _)| known.eq_ignore_ascii_case(name)) else {
        let advice = match closest(name, folders().map(|(known, _)| known)) {
            Some(known) => format!("did you mean `{known}`?"),
            None => "`bakebox list` names them".into(),
        };
        let report = Report::about(name, format!("there is no such file, nor a bundled game; {advice}"));
        return Err(LoadError { report, files: Vec::new() });
    };
    let files = embedded_files(folder).map(|(path, bytes)| (path.to_owned(), Cow::from(bytes)));
    CartridgeSource::folder(Files::in_memory(files), Path::new(name))
}

fn folders() -> impl Iterator<Item = (&'static str, &'static Dir<'static>)> {
    GAMES.dirs().filter_map(|folder| Some((folder.path().to_str()?, folder)))
}
