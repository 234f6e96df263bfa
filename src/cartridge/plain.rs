//! A game's assets in the plain form that every release reads alike.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::Contents;
use super::fonts::{self, FontEntry};
use super::graphics::{self, SheetEntry};
use super::manifest::Manifest;
use crate::device::display::Graphics;
use crate::source::Files;

/// A manifest and its files, in which sprites fill each sheet's picture and no colour stands for transparency.
pub(super) struct PlainFolder<'a> {
    pub manifest: Manifest,
    /// By their names in the manifest.
    pub files: BTreeMap<String, Cow<'a, [u8]>>,
    /// The paths that the assets' names lead to, since one path can be spelt in many ways.
    taken: BTreeSet<PathBuf>,
}

impl<'a> PlainFolder<'a> {
    /// Replaces each picture that is not plain by one of its sprites alone, and each font by its packed form.
    /// Graphics that came from an editor become one file.
    pub fn of(contents: &'a Contents) -> Self {
        let files = contents.originals.iter().map(|(name, bytes)| (name.clone(), Cow::from(bytes)));
        let manifest = contents.manifest.clone();
        let assets = manifest.asset_files().chain(&manifest.cover);
        let taken = assets.map(|name| Files::in_memory([]).locate(Path::new(""), name)).collect();
        let mut folder = Self { manifest, files: files.collect(), taken };
        if contents.assets.graphics.has_editor_data() {
            folder.pack_graphics(&contents.assets.graphics);
        }
        for (place, entry) in folder.manifest.sprites.clone().iter().enumerate() {
            if !entry.is_plain(&contents.originals[&entry.file]) {
                let sheet = contents.assets.graphics.sheet(place);
                let file = folder.add(&format!("{}.png", entry.name), graphics::encode_png(sheet.bitmap()));
                folder.manifest.sprites[place] = SheetEntry::plain(entry.name.clone(), file, sheet.size());
            }
        }
        for (place, (name, font)) in contents.assets.fonts.0.iter().enumerate() {
            let file = folder.add(&format!("{name}.font"), fonts::pack(font));
            folder.manifest.fonts[place] = FontEntry::plain(name.clone(), file);
        }
        folder
    }

    /// Puts one file in place of all the sheets and maps, unless that has been done.
    fn pack_graphics(&mut self, all: &Graphics) {
        if self.manifest.packed_graphics.is_none() {
            self.manifest.packed_graphics = Some(self.add("graphics", graphics::pack(all)));
            (self.manifest.sprites, self.manifest.maps) = Default::default();
        }
    }

    /// Adds a file under the name `wanted`, or under a numbered one if that is taken, and returns the name.
    pub fn add(&mut self, wanted: &str, bytes: Vec<u8>) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while !self.taken.insert(name.clone().into()) {
            number += 1;
            name = format!("{number}-{wanted}");
        }
        self.files.insert(name.clone(), bytes.into());
        name
    }
}
