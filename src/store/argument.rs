//! Reads a file that the command line names, which may be a pipe.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use crate::source::limits::MAX_CARTRIDGE_BYTES;
use crate::source::{FileError, Report, read_limited};

/// Unlike a cartridge's own files, one that the user names is worth waiting for: `<(…)` or `/dev/stdin`.
pub(crate) fn read_argument(path: &Path) -> Result<Vec<u8>, Report> {
    let bytes = if is_stream(path) { read_stream(path) } else { read_limited(path) };
    bytes.map_err(|cause| Report::about(path.display(), cause))
}

/// Whether `path` can be read only once.
pub(super) fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

fn read_stream(path: &Path) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_CARTRIDGE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_CARTRIDGE_BYTES { Err(FileError::TooLarge) } else { Ok(bytes) }
}
