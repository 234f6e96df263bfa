//! `bakebox.log`, for a failure that nobody saw in a terminal.

use std::path::PathBuf;

use super::atomic::write;
use super::folders::Folders;

/// Keeps `message` as the log of the last failure, and says where.
pub(crate) fn write_failure(message: &str) -> Option<PathBuf> {
    let path = Folders::of_user().in_data("bakebox.log")?;
    let text = format!("Bakebox {}\n{message}\n", env!("CARGO_PKG_VERSION"));
    write(&path, text.as_bytes()).ok().map(|()| path)
}
