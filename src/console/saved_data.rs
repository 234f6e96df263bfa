//! What a game keeps between runs, and the file that holds it.

use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::cartridge::Cartridge;
use crate::device::memory::Storage;
use crate::source::{FileError, Report, parse_versioned_ron, read_limited, write_atomically};

const VERSION: u32 = 1;

/// A game's high scores and progress: up to 1,024 cells, written with `%save%`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SavedData(pub(super) Storage);

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    cells: SavedData,
}

/// Where one game's saved data lives.
#[derive(Clone, Debug)]
pub(crate) struct SaveFile(PathBuf);

impl SaveFile {
    pub fn of(cartridge: &Cartridge, folder: &Path) -> Self {
        Self(folder.join(cartridge.identity() + ".ron"))
    }

    /// No file is no data. After an error the file must not be written, or what it holds would be lost.
    pub fn read(&self) -> Result<SavedData, Report> {
        match read_limited(&self.0) {
            Ok(bytes) => {
                Ok(parse_versioned_ron::<Stored>(&self.0.display().to_string(), &bytes, VERSION)?.cells)
            }
            Err(FileError::Missing) => Ok(SavedData::default()),
            Err(cause) => Err(Report::about(self.0.display(), cause)),
        }
    }

    pub fn write(&self, data: &SavedData) -> Result<(), Report> {
        let text =
            ron::to_string(&Stored { version: VERSION, cells: data.clone() }).map_err(io::Error::other);
        let written = text.and_then(|text| write_atomically(&self.0, text.as_bytes()));
        written.map_err(|cause| Report::about(self.0.display(), cause))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Console, Options};

    fn run(name: &str, source: &str, folder: &Path) -> String {
        let cartridge = Cartridge::from_bytes(name, source.as_bytes()).unwrap();
        let file = SaveFile::of(&cartridge, folder);
        let mut console =
            Console::new(&cartridge, Options { saved_data: file.read().unwrap(), ..Options::default() });
        console.step(&[]);
        if console.saved_data_changed() {
            file.write(console.saved_data()).unwrap();
        }
        String::from_utf8_lossy(console.output()).into()
    }

    #[test]
    fn a_score_outlives_a_rename_and_a_rebuild_but_is_not_another_games() {
        let folder = tempfile::tempdir().unwrap();
        run("a.basm", "title! \"../../Rye\"\nsig %save%, 3, 99", folder.path());
        assert_eq!(run("b.basm", "title! \"../../Rye\"\nsig %print%, saved(3)", folder.path()), "99\n");
        assert_eq!(run("a.basm", "title! \"Rye\"\nsig %print%, saved(3)", folder.path()), "0\n");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_file_of_version_1_opens_under_its_name() {
        let source = "title! \"Sample\"\nfor! cell in 0..6\nsig %print%, saved(cell)\nend!";
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/saved-data-1");
        assert_eq!(run("a.basm", source, &folder), "1200\n@7\n2.5\ntrue\n#ff8800\n'é'\n");
    }
}
