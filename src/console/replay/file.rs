//! A replay as RON text: a list of events, alone or under a header.

use serde::{Deserialize, Serialize};

use super::{Change, Header, Replay};
use crate::cartridge::Fingerprint;
use crate::console::{FormatError, MAX_FRAMES, Options, SavedData};
use crate::device::event::Event;
use crate::source::limits::MAX_CARTRIDGE_BYTES;
use crate::source::{Report, decode, parse_ron, parse_versioned_ron};

/// Version 2 adds the events of sticks, triggers and the wheel, and saved data with names.
const VERSION: u32 = 2;
/// The longest line of an event that a window makes.
const EVENT_BYTES: usize = 48;
/// The longest text of the cells of a game's saved data.
const SAVED_DATA_BYTES: usize = 32 << 10;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    #[serde(rename = "version")]
    version: u32,
    #[serde(rename = "title")]
    title: String,
    #[serde(rename = "fingerprint", with = "base64_text")]
    fingerprint: Fingerprint,
    #[serde(rename = "seed")]
    seed: u64,
    #[serde(rename = "cycles_per_frame")]
    cycles_per_frame: u64,
    #[serde(rename = "frame_rate")]
    frame_rate: u32,
    #[serde(rename = "saved_data", default)]
    saved_data: SavedData,
    #[serde(rename = "frames")]
    frames: u64,
    #[serde(rename = "changes", default, skip_serializing_if = "Vec::is_empty")]
    changes: Vec<(u64, Change)>,
    #[serde(rename = "events")]
    events: Vec<(u64, Event)>,
}

impl Replay {
    #[cfg(test)]
    pub(crate) fn read(path: &std::path::Path) -> Result<Self, Report> {
        Self::parse(&path.display().to_string(), &std::fs::read(path).unwrap())
    }

    /// Reads a replay of this or any earlier release, or a plain list of events. Messages call it `name`.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, FormatError> {
        Self::parse(name, bytes).map_err(FormatError)
    }

    pub(crate) fn parse(name: &str, bytes: &[u8]) -> Result<Self, Report> {
        if !has_header(bytes) {
            return Ok(Self::new(name, None, Vec::new(), parse_ron(name, bytes)?));
        }
        let Stored {
            title,
            fingerprint,
            seed,
            cycles_per_frame,
            frame_rate,
            saved_data,
            frames,
            changes,
            events,
            ..
        } = parse_versioned_ron(name, bytes, VERSION)?;
        let options = Options { seed, cycles_per_frame, frame_rate, saved_data };
        let header = Header { title, fingerprint, options, length: frames.min(MAX_FRAMES) };
        Ok(Self::new(name, Some(header), changes, events))
    }

    fn new(
        name: &str,
        header: Option<Header>,
        mut changes: Vec<(u64, Change)>,
        mut events: Vec<(u64, Event)>,
    ) -> Self {
        changes.sort_by_key(|&(frame, _)| frame);
        events.sort_by_key(|&(frame, _)| frame);
        let (frames, events) = events.into_iter().unzip();
        Self { name: name.into(), header, changes, frames, events }
    }

    /// The file, with an event on each line.
    pub fn to_text(&self) -> String {
        let events: Vec<_> = self.frames.iter().copied().zip(self.events.iter().cloned()).collect();
        let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
        let text = match self.header.clone() {
            None => ron::ser::to_string_pretty(&events, layout),
            Some(Header { title, fingerprint, options, length }) => {
                let Options { seed, cycles_per_frame, frame_rate, saved_data } = options;
                let stored = Stored {
                    version: self.version(),
                    title,
                    fingerprint,
                    seed,
                    cycles_per_frame,
                    frame_rate,
                    saved_data,
                    frames: length,
                    changes: self.changes.clone(),
                    events,
                };
                ron::ser::to_string_pretty(&stored, layout)
            }
        };
        text.expect("a replay is plain data") + "\n"
    }

    /// The earliest version that can hold it, so that an earlier release plays what it can.
    fn version(&self) -> u32 {
        let is_new = |event: &Event| matches!(event, Event::Stick(..) | Event::Trigger(..) | Event::Wheel(_));
        let changed = self.changes.iter().filter_map(|(_, change)| match change {
            Change::SavedData(data) => Some(data),
            _ => None,
        });
        let mut saved = self.header.iter().map(|header| &header.options.saved_data).chain(changed);
        if self.events.iter().any(is_new) || saved.any(|data| data.0.has_named()) { VERSION } else { 1 }
    }

    /// Whether a recording must end, for its file to stay well within what can be read.
    pub fn is_full(&self) -> bool {
        let changes = self.changes.iter().map(|(_, change)| match change {
            Change::State(state) => state.len() * 4 / 3,
            Change::SavedData(data) => SAVED_DATA_BYTES + data.0.bytes(),
            Change::Pace { .. } => 2 * EVENT_BYTES,
        });
        changes.sum::<usize>() + self.events.len() * EVENT_BYTES > MAX_CARTRIDGE_BYTES * 3 / 4
    }
}

/// Whether the first thing after any comments opens a structure.
fn has_header(bytes: &[u8]) -> bool {
    let text = decode(bytes).unwrap_or_default();
    ron::Deserializer::from_str(&text).is_ok_and(|parser| parser.remainder().trim_start().starts_with('('))
}

pub(super) mod base64_text {
    use base64::Engine;
    use base64::engine::general_purpose::STANDARD;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(bytes: &impl AsRef<[u8]>, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(bytes))
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: TryFrom<Vec<u8>>>(text: D) -> Result<T, D::Error> {
        let bytes = STANDARD.decode(String::deserialize(text)?).ok();
        bytes.and_then(|bytes| bytes.try_into().ok()).ok_or_else(|| D::Error::custom("this text is damaged"))
    }
}
