//! Where the app keeps what is not a setting.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use directories::{BaseDirs, ProjectDirs, UserDirs};

use crate::Cartridge;
use crate::source::Report;

/// A user without a home folder has neither.
#[derive(Clone, Debug, Default)]
pub(super) struct Folders {
    pub data: Option<PathBuf>,
    pub pictures: Option<PathBuf>,
}

impl Folders {
    pub fn of_user() -> Self {
        let pictures =
            |user: UserDirs| user.picture_dir().map_or(user.home_dir().join("Pictures"), Into::into);
        Self {
            data: ProjectDirs::from("", "", "bakebox").map(|project| project.data_dir().to_owned()),
            pictures: UserDirs::new().map(pictures),
        }
    }

    pub fn in_data(&self, name: &str) -> Option<PathBuf> {
        Some(self.data.as_ref()?.join(name))
    }

    /// Claims the first free name for a capture of `cartridge`, as an empty file, so that none is ever replaced.
    pub fn new_capture(&self, cartridge: &Cartridge, extension: &str) -> Result<PathBuf, Report> {
        let folder = self.pictures.as_ref().ok_or_else(no_home)?;
        let failure = |cause: io::Error| Report::about(folder.display(), cause);
        fs::create_dir_all(folder).map_err(failure)?;
        let mut number: u32 = 0;
        loop {
            number += 1;
            let path = folder.join(format!("bakebox-{}{number:03}.{extension}", cartridge.file_prefix()));
            match File::create_new(&path) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
                created => return created.map(|_| path).map_err(failure),
            }
        }
    }
}

pub(super) fn no_home() -> Report {
    Report::about("~", "there is no home folder")
}

/// A path made short enough for the window.
pub(super) fn label(path: &Path) -> String {
    let in_home =
        BaseDirs::new().and_then(|dirs| Some(Path::new("~").join(path.strip_prefix(dirs.home_dir()).ok()?)));
    in_home.as_deref().filter(|_| cfg!(unix)).unwrap_or(path).display().to_string()
}
