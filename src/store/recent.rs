//! The cartridges that were opened lately, newest first.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::atomic::write;
use super::folders::Folders;
use crate::source::{Report, read_ron};

const VERSION: u32 = 1;
const FILE: &str = "recent.ron";
const MAX_CARTRIDGES: usize = 12;

#[derive(Serialize, Deserialize)]
struct Recent {
    #[serde(rename = "version")]
    version: u32,
    #[serde(rename = "cartridges", default)]
    cartridges: Vec<PathBuf>,
}

/// The list is only a convenience, so a damaged one counts as empty.
pub(crate) fn read(folders: &Folders) -> Result<Vec<PathBuf>, Report> {
    let Some(file) = folders.in_data(FILE) else { return Ok(Vec::new()) };
    match read_ron(&file) {
        Ok(Recent { version: ..=VERSION, cartridges }) => {
            Ok(cartridges.into_iter().take(MAX_CARTRIDGES).collect())
        }
        Ok(_) => Err(Report::about(file.display(), "this list is from a newer Bakebox")),
        Err(_) => Ok(Vec::new()),
    }
}

/// Puts `cartridge` first. The file is read afresh, because another copy of the app may have added to it.
pub(crate) fn add(folders: &Folders, cartridge: &Path) -> anyhow::Result<()> {
    let Some(file) = folders.in_data(FILE) else { return Ok(()) };
    let cartridge = fs::canonicalize(cartridge)?;
    let before = read(folders)?;
    if before.first() != Some(&cartridge) {
        let others = before.into_iter().filter(|other| *other != cartridge).take(MAX_CARTRIDGES - 1);
        let recent =
            Recent { version: VERSION, cartridges: [cartridge.clone()].into_iter().chain(others).collect() };
        write(&file, ron::ser::to_string_pretty(&recent, Default::default())?.as_bytes())?;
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
        let folders = Folders { data: Some(folder), ..Folders::default() };
        for cartridge in [&first, &second, &first] {
            fs::write(cartridge, "halt").unwrap();
            add(&folders, cartridge).unwrap();
        }
        assert_eq!(read(&folders), Ok(vec![first, second, "/games/old.cart.png".into()]));
    }

    #[test]
    fn a_newer_list_is_refused_and_kept() {
        let home = tempfile::tempdir().unwrap();
        let folders = Folders { data: Some(home.path().into()), ..Folders::default() };
        let file = home.path().join(FILE);
        fs::write(&file, "(version: 2)").unwrap();
        assert!(add(&folders, &file).unwrap_err().to_string().contains("newer Bakebox"));
        assert_eq!(fs::read_to_string(&file).unwrap(), "(version: 2)");
    }
}
