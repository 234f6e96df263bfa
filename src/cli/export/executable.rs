//! One executable that starts straight into a game.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};

use super::windows_resources;
use crate::cartridge::{Cartridge, has_cartridge_name, stand_alone};
use crate::store::write_executable;

/// Several times the size of any Bakebox with any game.
const MAX_RUNTIME_BYTES: u64 = 512 << 20;

pub(super) fn export(cartridge: &Cartridge, runtime: Option<&Path>, asked: &Path) -> anyhow::Result<()> {
    let path = match runtime {
        Some(path) => PathBuf::from(path),
        None => std::env::current_exe().context("cannot tell where this executable is")?,
    };
    let bytes = read(&path).with_context(|| path.display().to_string())?;
    let is_for_windows = bytes.starts_with(b"MZ");
    let output = &final_name(asked, is_for_windows);
    ensure!(
        !output.is_dir(),
        "{} is a folder; choose another name, as in `-o {}`",
        output.display(),
        suggestion(cartridge)
    );
    cartridge.check_output(output)?;
    ensure!(
        asked.is_dir() || !has_cartridge_name(asked),
        "that is a cartridge's name, and `bakebox build` makes those"
    );
    ensure!(
        path.canonicalize().ok() != output.canonicalize().ok() || !output.exists(),
        "that is Bakebox itself"
    );
    let Some(runtime) = stand_alone::runtime_in(&bytes) else {
        bail!("{} is not a Bakebox that can carry a game; for Windows, give bakebox.exe", path.display());
    };
    let packed = cartridge.pack_checked()?;
    let game = if is_for_windows {
        let runtime =
            windows_resources::rebrand(runtime, cartridge).with_context(|| path.display().to_string())?;
        stand_alone::join(&runtime, &packed)
    } else {
        ensure!(
            !is_exe(output),
            "a game for Windows is made from Windows's Bakebox; add `--runtime bakebox.exe`"
        );
        stand_alone::join(runtime, &packed)
    };
    Ok(write_executable(output, &game)?)
}

/// The file that will be written. Windows runs nothing that lacks the extension.
fn final_name(asked: &Path, is_for_windows: bool) -> PathBuf {
    let means_folder = asked.to_string_lossy().ends_with(std::path::is_separator);
    if is_for_windows && !is_exe(asked) && !means_folder {
        asked.with_added_extension("exe")
    } else {
        asked.to_owned()
    }
}

fn is_exe(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("exe"))
}

fn read(path: &Path) -> anyhow::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    ensure!(metadata.is_file() && metadata.len() <= MAX_RUNTIME_BYTES, "this is not an executable");
    Ok(fs::read(path)?)
}

fn suggestion(cartridge: &Cartridge) -> String {
    cartridge.file_prefix() + "game"
}
