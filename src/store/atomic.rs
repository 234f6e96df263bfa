//! Writes and removes whole files, so that nothing is ever left half done.

use std::fs::{self, DirEntry, File};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use crate::source::Report;

const DRAFT_PREFIX: &str = ".bakebox-";
const DRAFT_SUFFIX: &str = ".draft";
/// A writer locks its draft before the first byte, and never takes this long to do so.
const TIME_TO_LOCK: Duration = Duration::from_secs(60);
const SCANNER_TRIES: u32 = 100;
const SCANNER_WAIT: Duration = Duration::from_millis(20);

/// Replaces the file at `path` so that a crash or a full disk leaves the old contents or the new, never a mix.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link, as dotfile managers make, is followed and not replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let existing = fs::metadata(&path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A pipe or a device has no old contents to protect, and must stay what it is.
        return fs::write(path, bytes);
    }
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(folder)?;
    // The folder may be the user's, so only a name that nobody else would choose counts as a draft.
    clear_drafts(folder, DRAFT_SUFFIX);
    let mut draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .suffix(DRAFT_SUFFIX)
        .make_in(folder, |draft| File::create_new(draft))?;
    // Where a file system has no locks, nobody can take one to clear the draft either.
    _ = draft.as_file().try_lock();
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    replace(draft.path(), &path)?;
    draft.disable_cleanup(true);
    Ok(())
}

/// On Windows a virus scanner or an indexer opens each new file for a moment, and no rename can replace it then.
/// The standard library's rename, unlike tempfile's, at least gets past readers such as Bakebox itself.
fn replace(draft: &Path, path: &Path) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    for _ in 0..SCANNER_TRIES {
        match fs::rename(draft, path) {
            Err(error)
                if cfg!(windows)
                    && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION)) =>
            {
                std::thread::sleep(SCANNER_WAIT);
            }
            result => return result,
        }
    }
    fs::rename(draft, path)
}

/// As [`write_atomically`], for a program that whoever can read it may run.
pub(crate) fn write_executable(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_atomically(path, bytes)?;
    #[cfg(unix)]
    if path.is_file() {
        use std::os::unix::fs::PermissionsExt;
        let mode = fs::metadata(path)?.permissions().mode();
        fs::set_permissions(path, fs::Permissions::from_mode(mode | (mode & 0o444) >> 2))?;
    }
    Ok(())
}

/// As [`write_atomically`], with an error that names the file.
#[cfg(feature = "app")]
pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<(), Report> {
    write_atomically(path, bytes).map_err(|cause| Report::about(path.display(), cause))
}

/// Makes a file, and the folders above it, but replaces nothing.
pub(crate) fn write_new(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::create_dir_all(path.parent().ok_or(io::ErrorKind::InvalidInput)?)?;
    File::create_new(path)?.write_all(bytes)
}

#[cfg(not(windows))]
pub(crate) fn remove_if_present(path: &Path) -> Result<(), Report> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(Report::about(path.display(), cause)),
        _ => Ok(()),
    }
}

/// Removes the drafts with this `suffix` that a killed Bakebox left in `folder`.
pub(super) fn clear_drafts(folder: &Path, suffix: &str) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let is_draft =
            name.to_str().is_some_and(|name| name.starts_with(DRAFT_PREFIX) && name.ends_with(suffix));
        if is_draft && is_abandoned(&entry) {
            _ = fs::remove_file(entry.path());
        }
    }
}

fn is_abandoned(draft: &DirEntry) -> bool {
    let Ok(metadata) = draft.metadata() else { return false };
    let age = metadata.modified().ok().and_then(|time| time.elapsed().ok()).unwrap_or_default();
    metadata.is_file()
        && (metadata.len() > 0 || age > TIME_TO_LOCK)
        && File::open(draft.path()).is_ok_and(|file| file.try_lock().is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_clears_abandoned_drafts_but_not_one_in_use_nor_a_users_file() {
        let folder = tempfile::tempdir().unwrap();
        let paths = [".bakebox-killed.draft", ".bakebox-in-use.draft", ".bakebox-notes"];
        let paths = paths.map(|name| folder.path().join(name));
        for path in &paths {
            fs::write(path, "half").unwrap();
        }
        let writer = File::open(&paths[1]).unwrap();
        writer.lock().unwrap();
        write_atomically(&folder.path().join("whole"), b"new").unwrap();
        assert_eq!(paths.map(|path| path.exists()), [false, true, true]);
    }
}
