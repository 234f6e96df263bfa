//! The files that a cartridge is built from, on disk or in memory, under one size limit.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::Overlay;
use super::limits::MAX_CARTRIDGE_BYTES;

/// Why a file was not read.
#[derive(Debug, thiserror::Error)]
pub(crate) enum FileError {
    #[error("there is no such file")]
    Missing,
    #[error("this is not a regular file")]
    NotRegular,
    #[error("it is past the limit of 64 MiB, which counts all that a file includes")]
    TooLarge,
    #[error("it lies outside the game's folder")]
    Outside,
    #[error("{0}")]
    Io(io::Error),
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::NotFound { Self::Missing } else { Self::Io(error) }
    }
}

/// Reads a regular file of at most 64 MiB.
pub(crate) fn read_limited(path: &Path) -> Result<Vec<u8>, FileError> {
    read_at_most(path, MAX_CARTRIDGE_BYTES)
}

fn read_at_most(path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    // Checked before opening, because opening a pipe waits for its writer.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(FileError::NotRegular);
    }
    if metadata.len() > limit as u64 {
        return Err(FileError::TooLarge);
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(FileError::TooLarge) } else { Ok(bytes) }
}

/// Where a build finds its files. Files in memory never fall back on the disk.
#[derive(Debug, Default)]
pub(crate) struct Files {
    memory: Option<BTreeMap<PathBuf, Cow<'static, [u8]>>>,
    /// The paths in `memory`, by their lower-case spelling.
    spellings: BTreeMap<OsString, PathBuf>,
    /// Read in place of the disk.
    overlay: Overlay,
    bytes_read: usize,
    asked_for: Vec<PathBuf>,
}

impl Files {
    pub fn on_disk() -> Self {
        Self::default()
    }

    /// The files on disk, with unsaved text in place of some.
    pub fn overlaid(overlay: &Overlay) -> Self {
        Self { overlay: overlay.clone(), ..Self::default() }
    }

    pub fn in_memory(files: impl IntoIterator<Item = (PathBuf, Cow<'static, [u8]>)>) -> Self {
        let files: BTreeMap<PathBuf, _> = files.into_iter().collect();
        let spellings =
            files.keys().rev().map(|path| (path.as_os_str().to_ascii_lowercase(), path.clone())).collect();
        Self { memory: Some(files), spellings, ..Self::default() }
    }

    /// The path that `written` means in `folder`. Backslashes and letter case are forgiven, as on Windows.
    pub fn locate(&self, folder: &Path, written: &str) -> PathBuf {
        let path = folder.join(written.replace('\\', "/"));
        match &self.memory {
            Some(files) => {
                let path = without_dots(&path);
                if files.contains_key(&path) {
                    path
                } else {
                    self.spellings.get(&path.as_os_str().to_ascii_lowercase()).cloned().unwrap_or(path)
                }
            }
            None if path.exists() || self.overlay.get(&path).is_some() => path,
            None => path.components().fold(PathBuf::new(), |found, part| join_any_case(&found, part)),
        }
    }

    /// The one name of an existing file, however its path is spelt.
    pub fn identity(&self, path: &Path) -> Option<PathBuf> {
        match &self.memory {
            Some(files) => files.contains_key(path).then(|| path.to_owned()),
            None => fs::canonicalize(path).ok().or_else(|| Some(self.overlay.get(path)?.0.to_owned())),
        }
    }

    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>, FileError> {
        let bytes = match &self.memory {
            Some(files) => files.get(path).ok_or(FileError::Missing)?.to_vec(),
            None => {
                self.depend_on(path);
                match self.overlay.get(path) {
                    Some((_, text)) => text.into(),
                    None => read_at_most(path, MAX_CARTRIDGE_BYTES - self.bytes_read)?,
                }
            }
        };
        self.count(&bytes).map(|()| bytes)
    }

    /// Counts a file towards the limit.
    pub fn count(&mut self, bytes: &[u8]) -> Result<(), FileError> {
        let total = self.bytes_read + bytes.len();
        if total > MAX_CARTRIDGE_BYTES {
            return Err(FileError::TooLarge);
        }
        self.bytes_read = total;
        Ok(())
    }

    /// Gives another build from the same files the whole limit.
    pub fn restart_count(&mut self) {
        self.bytes_read = 0;
    }

    /// Adds to [`Self::asked_for`].
    pub fn depend_on(&mut self, path: &Path) {
        self.asked_for.push(path.to_owned());
    }

    /// Reads a file that must lie inside `folder`, links followed.
    pub fn read_inside(&mut self, folder: &Path, path: &Path) -> Result<Vec<u8>, FileError> {
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        match (self.identity(folder), self.identity(path)) {
            (Some(folder), Some(file)) if !file.starts_with(&folder) => Err(FileError::Outside),
            _ => self.read(path),
        }
    }

    /// The names of the files on disk beside `path`.
    pub fn neighbours(&self, path: &Path) -> Vec<String> {
        match (&self.memory, path.parent()) {
            (None, Some(folder)) => {
                names_in(folder).into_iter().filter_map(|name| name.into_string().ok()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The files on disk that the build wanted, found or not: saving one of them calls for another build.
    pub fn asked_for(&self) -> &[PathBuf] {
        &self.asked_for
    }
}

/// Each file of a folder that is built into the executable, at any depth.
pub(crate) fn embedded_files(
    folder: &'static include_dir::Dir<'static>,
) -> Box<dyn Iterator<Item = (&'static Path, &'static [u8])>> {
    Box::new(
        folder
            .files()
            .map(|file| (file.path(), file.contents()))
            .chain(folder.dirs().flat_map(embedded_files)),
    )
}

fn without_dots(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if clean.file_name().is_some() => _ = clean.pop(),
            other => clean.push(other),
        }
    }
    clean
}

fn join_any_case(folder: &Path, part: Component<'_>) -> PathBuf {
    let exact = folder.join(part);
    if exact.exists() {
        return exact;
    }
    let name = names_in(folder).into_iter().filter(|name| name.eq_ignore_ascii_case(part)).min();
    name.map_or(exact, |name| folder.join(name))
}

/// The names in a folder on disk, as far as they can be read. An empty path is the current folder.
fn names_in(folder: &Path) -> Vec<OsString> {
    let Ok(entries) = fs::read_dir(Path::new(".").join(folder)) else { return Vec::new() };
    entries.flatten().map(|entry| entry.file_name()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_written_on_windows_is_found() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("Art")).unwrap();
        fs::write(folder.path().join("Art/Hero.PNG"), b"picture").unwrap();
        let mut files = Files::on_disk();
        let path = files.locate(folder.path(), "art\\hero.png");
        assert_eq!(files.read_inside(folder.path(), &path).unwrap(), b"picture");
    }

    #[test]
    fn an_asset_cannot_leave_its_folder() {
        let folder = tempfile::tempdir().unwrap();
        let game = folder.path().join("game");
        fs::create_dir(&game).unwrap();
        fs::write(folder.path().join("secret"), "x").unwrap();
        let mut files = Files::on_disk();
        let path = files.locate(&game, "../secret");
        assert!(matches!(files.read_inside(&game, &path), Err(FileError::Outside)));
    }

    #[test]
    fn files_in_memory_never_reach_the_disk() {
        let on_disk = tempfile::NamedTempFile::new().unwrap();
        assert!(matches!(Files::in_memory([]).read(on_disk.path()), Err(FileError::Missing)));
    }

    #[test]
    fn an_oversized_file_is_refused_unread() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(1 << 32).unwrap();
        assert!(matches!(read_limited(file.path()), Err(FileError::TooLarge)));
    }
}
