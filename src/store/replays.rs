//! Replay files, and the builds that they play on.

use std::path::Path;

use super::argument::read_argument;
use super::builds::Builds;
use crate::cartridge::Cartridge;
use crate::console::Replay;
use crate::source::Report;

/// Reads what `--input` names, and chooses the build to play it on: its own, if that is among `builds`, or else
/// `latest`. What the user should know about that goes to `tell`.
pub(crate) fn open(
    path: &Path,
    latest: &Cartridge,
    builds: Option<&Builds>,
    tell: impl FnOnce(&str),
) -> Result<(Replay, Cartridge), Report> {
    let replay = Replay::parse(&path.display().to_string(), &read_argument(path)?)?;
    let own = builds.zip(replay.fingerprint()).and_then(|(builds, fingerprint)| builds.find(fingerprint));
    let build = own.unwrap_or_else(|| latest.clone());
    replay.check_states(&build)?;
    if let Some(mismatch) = replay.mismatch(&build) {
        tell(&format!("warning: {mismatch}, and may play differently"));
    } else if build.fingerprint() != latest.fingerprint() {
        let note =
            "it plays on the earlier build that it was recorded with; --this-build plays it on today's";
        tell(&format!("note: {}", Report::about(path.display(), note)));
    }
    Ok((replay, build))
}

#[cfg(feature = "app")]
pub(crate) fn write(path: &Path, replay: &Replay) -> Result<(), Report> {
    super::atomic::write(path, replay.to_text().as_bytes())
}
