//! Where a cartridge comes from.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::cartridge::Cartridge;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Origin {
    #[serde(rename = "Bundled")]
    Bundled(String),
    #[serde(rename = "Disk")]
    Disk(PathBuf),
}

impl Origin {
    /// Of what [`Cartridge::find`] made of `name`.
    pub fn found(name: &Path, cartridge: &Cartridge) -> Self {
        if cartridge.files().is_empty() {
            Self::Bundled(name.to_string_lossy().to_lowercase())
        } else {
            Self::Disk(name.into())
        }
    }

    #[cfg(feature = "app")]
    pub fn load(&self) -> Result<Cartridge, crate::LoadError> {
        match self {
            Self::Bundled(name) => Cartridge::bundled(name),
            Self::Disk(path) => Cartridge::open(path),
        }
    }

    /// The one spelling of this origin, in text that can be stored.
    pub(super) fn canonical(&self) -> Self {
        match self {
            Self::Bundled(_) => self.clone(),
            Self::Disk(path) => {
                let path = path.canonicalize().unwrap_or_else(|_| path.clone());
                Self::Disk(path.to_string_lossy().into_owned().into())
            }
        }
    }
}
