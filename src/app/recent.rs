//! The cartridges that were opened lately, newest first.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::source::{Report, read_ron, write_atomically};

const VERSION: u32 = 1;
const MOST: usize = 12;

#[derive(Serialize, Deserialize)]
struct Recent {
    version: u32,
    #[serde(default)]
    cartridges: Vec<PathBuf>,
}

/// The list in `file`. It is only a convenience, so a damaged one counts as empty.
pub(super) fn read(file: &Path) -> Result<Vec<PathBuf>, Report> {
    match read_ron(file) {
        Ok(Recent { version: ..=VERSION, cartridges }) => Ok(cartridges.into_iter().take(MOST).collect()),
        Ok(_) => Err(Report::about(file.display(), "this list is from a newer Bakebox")),
        Err(_) => Ok(Vec::new()),
    }
}

/// Puts `cartridge` first. The file is read afresh, because another copy of the app may have added to it.
pub(super) fn add(file: &Path, cartridge: &Path) -> anyhow::Result<()> {
    let cartridge = fs::canonicalize(cartridge)?;
    let before = read(file)?;
    if before.first() != Some(&cartridge) {
        let others = before.into_iter().filter(|other| *other != cartridge).take(MOST - 1);
        let recent =
            Recent { version: VERSION, cartridges: [cartridge.clone()].into_iter().chain(others).collect() };
        write_atomically(file, ron::ser::to_string_pretty(&recent, Default::default())?.as_bytes())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cartridge_opened_again_moves_to_the_front_of_a_version_1_list() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path().canonicalize().unwrap();
        let [file, first, second] = ["recent.ron", "a.basm", "b.basm"].map(|name| folder.join(name));
        fs::write(&file, include_str!("../../tests/formats/recent-1.ron")).unwrap();
        for cartridge in [&first, &second, &first] {
            fs::write(cartridge, "halt").unwrap();
            add(&file, cartridge).unwrap();
        }
        assert_eq!(read(&file), Ok(vec![first, second, "/games/old.cart.png".into()]));
    }

    #[test]
    fn a_newer_list_is_refused_and_kept() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "(version: 2)").unwrap();
        assert!(add(file.path(), file.path()).unwrap_err().to_string().contains("newer Bakebox"));
        assert_eq!(fs::read_to_string(&file).unwrap(), "(version: 2)");
    }
}
