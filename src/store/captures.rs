//! Screenshots, GIFs and replays in the user's pictures folder.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;

use super::atomic::write;
use super::folders::{Folders, no_home};
use crate::cartridge::Cartridge;
use crate::source::Report;

/// Claims the first free name for a capture of `cartridge`, as an empty file, so that none is ever replaced.
pub(crate) fn claim(folders: &Folders, cartridge: &Cartridge, extension: &str) -> Result<PathBuf, Report> {
    let folder = folders.pictures.as_ref().ok_or_else(no_home)?;
    let failure = |cause: io::Error| Report::about(folder.display(), cause);
    fs::create_dir_all(folder).map_err(failure)?;
    let mut number: u32 = 0;
    loop {
        number += 1;
        let path = folder.join(format!("bakebox-{}{number:03}.{extension}", cartridge.file_prefix()));
        match File::create_new(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            created => return created.map(|_| path).map_err(failure),
        }
    }
}

/// Saves a capture under a new name, which it returns.
pub(crate) fn save(
    folders: &Folders,
    cartridge: &Cartridge,
    extension: &str,
    bytes: &[u8],
) -> Result<PathBuf, Report> {
    let path = claim(folders, cartridge, extension)?;
    write(&path, bytes).inspect_err(|_| _ = fs::remove_file(&path))?;
    Ok(path)
}
