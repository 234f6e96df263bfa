//! The user's folders.

use std::path::PathBuf;
#[cfg(feature = "app")]
use std::{fs, path::Path};

use directories::ProjectDirs;

#[cfg(feature = "app")]
use crate::source::Report;

/// A user without a home folder has none of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Folders {
    pub data: Option<PathBuf>,
    #[cfg(feature = "app")]
    pub config: Option<PathBuf>,
    #[cfg(feature = "app")]
    pub pictures: Option<PathBuf>,
}

impl Folders {
    pub fn of_user() -> Self {
        let project = ProjectDirs::from("", "", "bakebox");
        Self {
            data: project.as_ref().map(|project| project.data_dir().to_owned()),
            #[cfg(feature = "app")]
            config: project.as_ref().map(|project| project.config_dir().to_owned()),
            #[cfg(feature = "app")]
            pictures: directories::UserDirs::new()
                .map(|user| user.picture_dir().map_or(user.home_dir().join("Pictures"), Into::into)),
        }
    }

    pub(super) fn in_data(&self, name: &str) -> Option<PathBuf> {
        Some(self.data.as_ref()?.join(name))
    }

    /// Removes what interrupted writes have left in Bakebox's own folders.
    #[cfg(feature = "app")]
    pub fn clear_drafts(&self) {
        let builds = self.in_data("states").into_iter().flat_map(fs::read_dir).flatten().flatten();
        let fixed = [self.config.clone(), self.data.clone(), self.in_data("saves")].into_iter().flatten();
        for folder in fixed.chain(builds.map(|build| build.path())) {
            super::atomic::clear_drafts(&folder, "");
        }
    }
}

#[cfg(feature = "app")]
pub(super) fn no_home() -> Report {
    Report::about("~", "there is no home folder")
}

/// A path made short enough for the window.
#[cfg(feature = "app")]
pub(crate) fn short_path(path: &Path) -> String {
    let home = directories::BaseDirs::new().filter(|_| cfg!(unix));
    match home.as_ref().and_then(|folders| path.strip_prefix(folders.home_dir()).ok()) {
        Some(in_home) => Path::new("~").join(in_home).display().to_string(),
        None => path.display().to_string(),
    }
}
