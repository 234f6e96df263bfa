//! `cart.ron`: what a game is called, and which files it is made of.

use serde::{Deserialize, Serialize};

use super::Info;
use super::graphics::{MapEntry, SheetEntry};
use crate::cpu::{Header, Model, screen_size};
use crate::device::event::PLAYERS;
use crate::source::{Report, parse_versioned_ron, printable};

pub(super) const FILE_NAME: &str = "cart.ron";
const VERSION: u32 = 1;
const LONGEST_NAME: usize = 100;
const LONGEST_DESCRIPTION: usize = 1000;
const MOST_CONTROLS: usize = 16;
const MOST_BYTES: usize = 1 << 20;
const MOST_SOUND_FILES: usize = 4096;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Manifest {
    version: u32,
    pub title: Option<String>,
    author: String,
    description: String,
    controls: Vec<(String, String)>,
    players: u8,
    /// Without this, the entry's extension tells.
    pub cpu: Option<Model>,
    pub entry: String,
    pub screen: Option<(u32, u32)>,
    scale: Option<u32>,
    /// Whether the system's mouse pointer shows over the game.
    pointer: Option<bool>,
    pub cover: Option<String>,
    pub sprites: Vec<SheetEntry>,
    pub maps: Vec<MapEntry>,
    pub sounds: Vec<String>,
}

impl Default for Manifest {
    fn default() -> Self {
        Self {
            version: VERSION,
            title: None,
            author: String::new(),
            description: String::new(),
            controls: Vec::new(),
            players: 1,
            cpu: None,
            entry: "main.basm".into(),
            screen: None,
            scale: None,
            pointer: None,
            cover: None,
            sprites: Vec::new(),
            maps: Vec::new(),
            sounds: Vec::new(),
        }
    }
}

impl Manifest {
    /// For a program that is a single file.
    pub fn for_entry(entry: String, cpu: Model) -> Self {
        Self { entry, cpu: Some(cpu), ..Self::default() }
    }

    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Report> {
        if bytes.len() > MOST_BYTES {
            return Err(Report::about(name, "it is past the limit of 1 MiB"));
        }
        let manifest: Self = parse_versioned_ron(name, bytes, VERSION)?;
        if manifest.sounds.len() > MOST_SOUND_FILES {
            return Err(Report::about(
                name,
                format!("`sounds` is past the limit of {MOST_SOUND_FILES} files"),
            ));
        }
        if let Some((width, height)) = manifest.screen {
            screen_size(width, height).map_err(|cause| Report::about(name, cause))?;
        }
        if !(1..=PLAYERS).contains(&manifest.players.into()) {
            return Err(Report::about(
                name,
                format!("`players` is the most who can play, from 1 to {PLAYERS}"),
            ));
        }
        Ok(manifest)
    }

    /// The files that the running game depends on, besides its program.
    pub fn asset_files(&self) -> impl Iterator<Item = &String> {
        self.sprites
            .iter()
            .map(|sheet| &sheet.file)
            .chain(self.maps.iter().map(|map| &map.file))
            .chain(&self.sounds)
    }

    /// A program's `header`, with this manifest's wishes laid over it.
    pub fn overrule(&self, header: Header) -> Header {
        Header {
            title: self.title.clone().or(header.title),
            screen: self.screen.unwrap_or(header.screen),
            scale: self.scale.map_or(header.scale, f64::from),
            hide_cursor: self.pointer.map_or(header.hide_cursor, |pointer| !pointer),
            ..header
        }
    }

    pub fn info(&self, header: Header, untitled: &str) -> Info {
        let Header { title, screen, scale, hide_cursor, input_enabled } = self.overrule(header);
        let short = |text: &str, most: usize| printable(&text.trim().chars().take(most).collect::<String>());
        let controls = self.controls.iter().take(MOST_CONTROLS);
        Info {
            title: short(
                title.as_deref().filter(|title| !title.trim().is_empty()).unwrap_or(untitled),
                LONGEST_NAME,
            ),
            author: short(&self.author, LONGEST_NAME),
            description: short(&self.description, LONGEST_DESCRIPTION),
            controls: controls
                .map(|(input, does)| (short(input, LONGEST_NAME), short(does, LONGEST_NAME)))
                .collect(),
            players: self.players,
            screen,
            scale: (scale != Header::USUAL_SCALE && scale >= 1.0).then(|| scale.round() as u32),
            hide_cursor,
            input_enabled,
        }
    }
}
