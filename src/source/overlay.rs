//! Text that an editor has not saved yet, which a build reads in place of the files on disk.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Unsaved texts by their files, which need not exist yet. Cloning it copies no text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overlay(BTreeMap<PathBuf, Arc<str>>);

impl Overlay {
    #[cfg_attr(not(test), allow(dead_code, reason = "no editor asks yet"))]
    pub fn insert(&mut self, path: &Path, text: &str) {
        self.0.insert(canonical(path), text.into());
    }

    /// The one name and the text of the file at `path`, however that is spelt, if it is overlaid.
    pub(super) fn get(&self, path: &Path) -> Option<(&Path, &str)> {
        if self.0.is_empty() {
            return None;
        }
        self.0.get_key_value(&canonical(path)).map(|(name, text)| (&**name, &**text))
    }
}

/// As [`fs::canonicalize`], but the end of the path may be missing.
fn canonical(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for ancestor in path.ancestors() {
        if let (Ok(mut real), Ok(missing)) = (fs::canonicalize(ancestor), path.strip_prefix(ancestor)) {
            real.extend(missing);
            return real;
        }
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Cartridge, Console, Options};

    fn output(path: &Path, overlay: &Overlay) -> String {
        let mut console = Console::new(&Cartridge::open_overlaid(path, overlay).unwrap(), Options::default());
        console.step(&[]);
        String::from_utf8_lossy(console.output()).into_owned()
    }

    #[test]
    fn unsaved_text_is_built_in_place_of_a_file_or_where_there_is_none() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        fs::create_dir(path("parts")).unwrap();
        fs::write(path("cart.ron"), "()").unwrap();
        fs::write(path("main.basm"), "include! parts/one").unwrap();
        fs::write(path("parts/one.basm"), "sig %print%, 1").unwrap();
        let mut overlay = Overlay::default();
        assert_eq!(output(folder.path(), &overlay), "1\n");

        overlay.insert(&path("parts/../parts/one.basm"), "sig %print%, 2\r\ninclude! ../new/two");
        overlay.insert(&path("new/two.basm"), "sig %print%, SCREEN_WIDTH");
        overlay.insert(&path("cart.ron"), "(screen: (32, 32))");
        assert_eq!(output(folder.path(), &overlay), "2\n32\n");
        assert_eq!(output(&path("main.basm"), &overlay), "2\n32\n");
        assert_eq!(output(&path("new/two.basm"), &overlay), "160\n");
        assert_eq!(output(folder.path(), &Overlay::default()), "1\n");
    }

    #[test]
    fn a_mistake_in_unsaved_text_is_reported_at_its_unsaved_line() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("game.basm");
        fs::write(&path, "nop").unwrap();
        let mut overlay = Overlay::default();
        overlay.insert(&path, "nop\nnop\npsuh");
        let error = Cartridge::open_overlaid(&path, &overlay).unwrap_err().to_string();
        assert!(error.contains("game.basm:3:1"), "{error}");
    }
}
