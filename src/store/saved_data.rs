//! `saves/`: a file of saved data for each game.

use std::path::PathBuf;

use super::atomic::write;
use super::folders::Folders;
use crate::source::{FileError, Report, read_limited};
use crate::{Cartridge, SavedData};

/// Where one game's saved data lives.
#[derive(Clone, Debug)]
pub(crate) struct SaveFile(PathBuf);

impl SaveFile {
    pub fn of(cartridge: &Cartridge, folders: &Folders) -> Option<Self> {
        Some(Self(folders.in_data("saves")?.join(cartridge.identity() + ".ron")))
    }

    /// No file is no data. After an error the file must not be written, or what it holds would be lost.
    pub fn read(&self) -> Result<SavedData, Report> {
        match read_limited(&self.0) {
            Ok(bytes) => {
                SavedData::from_bytes(&self.0.display().to_string(), &bytes).map_err(|error| error.0)
            }
            Err(FileError::Missing) => Ok(SavedData::default()),
            Err(cause) => Err(Report::about(self.0.display(), cause)),
        }
    }

    pub fn write(&self, data: &SavedData) -> Result<(), Report> {
        write(&self.0, &data.to_bytes())
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::{Console, Options};

    fn run(name: &str, source: &str, folder: &Path) -> String {
        let cartridge = Cartridge::from_bytes(name, source.as_bytes()).unwrap();
        let file =
            SaveFile::of(&cartridge, &Folders { data: Some(folder.into()), ..Folders::default() }).unwrap();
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
        assert_eq!(std::fs::read_dir(folder.path().join("saves")).unwrap().count(), 1);
    }

    #[test]
    fn a_file_of_version_1_opens_under_its_name() {
        let source = "title! \"Sample\"\nfor! cell in 0..6\nsig %print%, saved(cell)\nend!";
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/saved-data-1");
        let (home, sample) =
            (tempfile::tempdir().unwrap(), folder.read_dir().unwrap().next().unwrap().unwrap());
        let copy = home.path().join("saves").join(sample.file_name());
        write(&copy, &std::fs::read(sample.path()).unwrap()).unwrap();
        assert_eq!(run("a.basm", source, home.path()), "1200\n@7\n2.5\ntrue\n#ff8800\n'é'\n");
    }
}
