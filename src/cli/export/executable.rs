//! One executable that starts straight into a game.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};

use super::windows_resources;
use crate::cartridge::{Cartridge, has_cartridge_name, stand_alone};
use crate::store::write_executable;

/// Several times the size of any Bakebox with any game.
const MAX_RUNTIME_BYTES: u64 = 512 << 20;

pub(super) fn export(cartridge: &Cartridge, runtime: Option<&Path>, output: &Path) -> anyhow::Result<()> {
    ensure!(!output.is_dir(), "that is a folder; choose another name, as in `-o {}`", suggestion(cartridge));
    ensure!(!has_cartridge_name(output), "that is a cartridge's name, and `bakebox build` makes those");
    let path = match runtime {
        Some(path) => PathBuf::from(path),
        None => std::env::current_exe().context("cannot tell where this executable is")?,
    };
    ensure!(
        path.canonicalize().ok() != output.canonicalize().ok() || !output.exists(),
        "that is Bakebox itself"
    );
    let bytes = read(&path).with_context(|| path.display().to_string())?;
    let Some(runtime) = stand_alone::runtime_in(&bytes) else {
        bail!("{} is not a Bakebox that can carry a game; for Windows, give bakebox.exe", path.display());
    };
    let packed = cartridge.pack_checked()?;
    let is_exe = output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("exe"));
    let (game, output) = match (runtime.starts_with(b"MZ"), is_exe) {
        (false, false) => (stand_alone::join(runtime, &packed), output.to_owned()),
        (false, true) => {
            bail!("a game for Windows is made from Windows's Bakebox; add `--runtime bakebox.exe`")
        }
        (true, _) => {
            let runtime =
                windows_resources::rebrand(runtime, cartridge).with_context(|| path.display().to_string())?;
            // Windows runs nothing that lacks the extension.
            let output = if is_exe { output.to_owned() } else { output.with_added_extension("exe") };
            ensure!(path.canonicalize().ok() != output.canonicalize().ok(), "that is Bakebox itself");
            (stand_alone::join(&runtime, &packed), output)
        }
    };
    Ok(write_executable(&output, &game)?)
}

fn read(path: &Path) -> anyhow::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    ensure!(metadata.is_file() && metadata.len() <= MAX_RUNTIME_BYTES, "this is not an executable");
    Ok(fs::read(path)?)
}

fn suggestion(cartridge: &Cartridge) -> String {
    cartridge.file_prefix() + "game"
}
