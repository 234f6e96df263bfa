//! Builds of bundled games as earlier releases had them, for the states and replays that were stored with those.

use include_dir::{Dir, include_dir};

use super::{Cartridge, Fingerprint};
use crate::source::embedded_files;

/// Holds `RELEASE/IDENTITY.cart.png` for each bundled game that has changed since that release.
pub(super) static RELEASED_BUILDS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/released");

/// The build in `builds` of the game with this identity that is known by `fingerprint`.
pub(super) fn find(builds: &'static Dir<'_>, identity: &str, fingerprint: &Fingerprint) -> Option<Cartridge> {
    let file_name = format!("{identity}.cart.png");
    embedded_files(builds)
        .filter(|(path, _)| path.ends_with(&file_name))
        .filter_map(|(_, bytes)| Cartridge::from_bytes(&file_name, bytes).ok())
        .find(|build| build.is_known_as(fingerprint))
}
