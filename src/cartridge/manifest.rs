//! `cart.ron`: what a game is called, and which files it is made of.

use serde::{Deserialize, Serialize};

use super::Info;
use super::fonts::FontEntry;
use super::graphics::{MapEntry, SheetEntry};
use super::samples::{MAX_SAMPLES, SampleEntry};
use crate::cpu::{Header, Model, screen_size};
use crate::device::event::PLAYERS;
use crate::source::limits::{MAX_CYCLES_PER_FRAME, USUAL_CYCLES_PER_FRAME};
use crate::source::{Report, parse_versioned_ron, printable};

pub(super) const FILE_NAME: &str = "cart.ron";
pub(super) const DEFAULT_ENTRY: &str = "main.basm";
/// It stands in for the default where only it exists.
pub(super) const YEAST_ENTRY: &str = "main.yeast";
/// In a packed manifest, an empty title that the file's name must not replace.
pub(super) const BLANK_TITLE: &str = " ";
const VERSION: u32 = 2;
const MAX_NAME_CHARS: usize = 100;
const MAX_DESCRIPTION_CHARS: usize = 1000;
const MAX_CONTROLS: usize = 16;
const MAX_BYTES: usize = 1 << 20;
const MAX_SOUND_FILES: usize = 4096;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Manifest", default, deny_unknown_fields)]
pub(super) struct Manifest {
    #[serde(rename = "version")]
    version: u32,
    #[serde(rename = "title")]
    pub title: Option<String>,
    #[serde(rename = "author")]
    author: String,
    #[serde(rename = "description")]
    description: String,
    #[serde(rename = "controls")]
    controls: Vec<(String, String)>,
    #[serde(rename = "players")]
    players: u8,
    /// Without this, the entry's extension tells the CPU.
    #[serde(rename = "cpu")]
    pub cpu: Option<Model>,
    #[serde(rename = "entry")]
    pub entry: String,
    #[serde(rename = "screen")]
    pub screen: Option<(u32, u32)>,
    #[serde(rename = "scale")]
    scale: Option<u32>,
    /// Whether the system's mouse pointer shows over the game.
    #[serde(rename = "pointer")]
    pointer: Option<bool>,
    #[serde(rename = "cover")]
    pub cover: Option<String>,
    #[serde(rename = "sprites")]
    pub sprites: Vec<SheetEntry>,
    #[serde(rename = "maps")]
    pub maps: Vec<MapEntry>,
    #[serde(rename = "fonts", skip_serializing_if = "Vec::is_empty")]
    pub fonts: Vec<FontEntry>,
    #[serde(rename = "sounds")]
    pub sounds: Vec<String>,
    #[serde(rename = "samples", skip_serializing_if = "Vec::is_empty")]
    pub samples: Vec<SampleEntry>,
    #[serde(rename = "cycles_per_frame", skip_serializing_if = "Option::is_none")]
    cycles_per_frame: Option<u64>,
    /// In a packed cartridge, one file in place of `sprites` and `maps`.
    #[serde(rename = "packed_graphics", skip_serializing_if = "Option::is_none")]
    pub packed_graphics: Option<String>,
}

impl Default for Manifest {
    fn default() -> Self {
        Self {
            version: 1,
            title: None,
            author: String::new(),
            description: String::new(),
            controls: Vec::new(),
            players: 1,
            cpu: None,
            entry: DEFAULT_ENTRY.into(),
            screen: None,
            scale: None,
            pointer: None,
            cover: None,
            sprites: Vec::new(),
            maps: Vec::new(),
            fonts: Vec::new(),
            sounds: Vec::new(),
            samples: Vec::new(),
            cycles_per_frame: None,
            packed_graphics: None,
        }
    }
}

impl Manifest {
    /// The manifest of a program that is a single file.
    pub fn for_entry(entry: String, cpu: Model) -> Self {
        Self { entry, cpu: Some(cpu), ..Self::default() }
    }

    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Report> {
        if bytes.len() > MAX_BYTES {
            return Err(Report::about(name, "it is past the limit of 1 MiB"));
        }
        let manifest: Self = parse_versioned_ron(name, bytes, VERSION)?;
        if manifest.sounds.len() > MAX_SOUND_FILES {
            return Err(Report::about(
                name,
                format!("`sounds` is past the limit of {MAX_SOUND_FILES} files"),
            ));
        }
        if manifest.samples.len() > MAX_SAMPLES {
            return Err(Report::about(name, format!("`samples` is past the limit of {MAX_SAMPLES} files")));
        }
        let budgets = USUAL_CYCLES_PER_FRAME..=MAX_CYCLES_PER_FRAME;
        if manifest.cycles_per_frame.is_some_and(|wish| !budgets.contains(&wish)) {
            let cause =
                format!("`cycles_per_frame` is from {} to the limit of {}", budgets.start(), budgets.end());
            return Err(Report::about(name, cause));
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
            .chain(&self.packed_graphics)
            .chain(self.fonts.iter().map(|font| &font.file))
            .chain(&self.sounds)
            .chain(self.samples.iter().map(|sample| &sample.file))
    }

    /// States the version that its fields need, so that an earlier release asks for a newer one in words.
    pub fn raise_version(&mut self) {
        let has_new_files =
            !self.samples.is_empty() || !self.fonts.is_empty() || self.packed_graphics.is_some();
        if has_new_files || self.cycles_per_frame.is_some() {
            self.version = self.version.max(2);
        }
    }

    /// Sets the title so that [`Self::info`] gives `title` back exactly, because saved data goes by it.
    pub fn keep_title(&mut self, title: &str) {
        self.title = Some(if title.is_empty() {
            BLANK_TITLE.into()
        } else if title.ends_with(char::is_whitespace) {
            // It was cut at the limit. The mark is cut off again, and keeps the space from being trimmed.
            format!("{title}…")
        } else {
            title.into()
        });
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
        let short =
            |text: &str, limit: usize| printable(&text.trim().chars().take(limit).collect::<String>());
        let controls = self.controls.iter().take(MAX_CONTROLS);
        Info {
            title: short(
                title.as_deref().filter(|title| !title.trim().is_empty()).unwrap_or(untitled),
                MAX_NAME_CHARS,
            ),
            author: short(&self.author, MAX_NAME_CHARS),
            description: short(&self.description, MAX_DESCRIPTION_CHARS),
            controls: controls
                .map(|(input, does)| (short(input, MAX_NAME_CHARS), short(does, MAX_NAME_CHARS)))
                .collect(),
            players: self.players,
            screen,
            scale: (scale != Header::DEFAULT_SCALE && scale >= 1.0).then(|| scale.round() as u32),
            cycles_per_frame: self.cycles_per_frame,
            hide_cursor,
            input_enabled,
        }
    }
}
