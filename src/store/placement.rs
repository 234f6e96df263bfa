//! `window.ron`: where the window was when the app last ended.

use serde::{Deserialize, Serialize};

use super::atomic::write;
use super::folders::Folders;
use crate::source::read_ron;

const FILE: &str = "window.ron";
const VERSION: u32 = 1;

/// In real pixels, and of the window as it is when neither maximised nor fullscreen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Placement {
    /// Only a place that the player chose is kept, and Wayland tells of none.
    #[serde(rename = "position")]
    pub position: Option<(i32, i32)>,
    /// Only a size that the player chose is kept. Without one the window fits what it shows.
    #[serde(rename = "size")]
    pub size: Option<(u32, u32)>,
    #[serde(rename = "maximized")]
    pub is_maximized: bool,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(rename = "version")]
    version: u32,
    #[serde(rename = "window", default)]
    window: Placement,
}

impl Placement {
    /// It is only a convenience, so a damaged or newer file counts as none.
    pub fn read(folders: &Folders) -> Self {
        stored(folders)
            .filter(|stored| stored.version <= VERSION)
            .map_or_else(Self::default, |stored| stored.window)
    }

    /// A failure is not worth a warning at every end on a read-only home.
    pub fn write(self, folders: &Folders) {
        let must_stay = |stored: Stored| stored.version > VERSION || stored.window == self;
        if let Some(path) = folders.in_data(FILE).filter(|_| !stored(folders).is_some_and(must_stay))
            && let Ok(text) = ron::to_string(&Stored { version: VERSION, window: self })
        {
            _ = write(&path, (text + "\n").as_bytes());
        }
    }
}

fn stored(folders: &Folders) -> Option<Stored> {
    read_ron(&folders.in_data(FILE)?).ok()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn version_1_opens_and_is_written_the_same_and_a_newer_file_is_kept() {
        let home = tempfile::tempdir().unwrap();
        let (folders, file) =
            (Folders { data: Some(home.path().into()), ..Folders::default() }, home.path().join(FILE));
        let sample = Placement { position: Some((-40, 25)), size: Some((701, 333)), is_maximized: true };
        sample.write(&folders);
        assert_eq!(fs::read_to_string(&file).unwrap(), include_str!("../../tests/formats/window-1.ron"));
        assert_eq!(Placement::read(&folders), sample);

        fs::write(&file, "(version: 2, monitors: [])").unwrap();
        sample.write(&folders);
        assert_eq!(fs::read_to_string(&file).unwrap(), "(version: 2, monitors: [])");
    }
}
