//! The paths by which editors' files refer to one another.

use std::path::Path;

use crate::source::Files;

/// The path that `written` means in `folder`, without `.`, `..` or backslashes where it can do without.
pub(super) fn clean_path(folder: &Path, written: &str) -> String {
    Files::in_memory([]).locate(folder, written).to_string_lossy().replace('\\', "/")
}

/// The path from the game's folder that `written` means in the file `holder`.
pub(super) fn beside(holder: &str, written: &str) -> String {
    let holder = holder.replace('\\', "/");
    clean_path(Path::new(&holder).parent().unwrap_or(Path::new("")), written)
}
