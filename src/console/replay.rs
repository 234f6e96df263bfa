//! Input files and recorded replays: all that reached a run from outside, by frame.

mod file;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Console, Options, SavedData, StateError};
use crate::cartridge::{Cartridge, Fingerprint};
use crate::device::event::Event;
use crate::source::Report;

/// All that reached a run from outside, so that a [`Timeline`](super::Timeline) can play it again.
///
/// Frames count from the start of the replay, whatever a loaded state does to the console's own count.
#[derive(Clone, Debug, Default)]
pub struct Replay {
    /// The file's name, for messages.
    name: String,
    /// A plain list of events has none.
    header: Option<Header>,
    /// In rising order of their frames.
    changes: Vec<(u64, Change)>,
    /// The frame of each event, in rising order.
    frames: Vec<u64>,
    events: Vec<Event>,
}

#[derive(Clone, Debug)]
struct Header {
    title: String,
    fingerprint: Fingerprint,
    options: Options,
    length: u64,
}

/// Something other than an event that happens to a console between two frames.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Change {
    #[serde(rename = "State")]
    State(#[serde(with = "file::base64_text")] Arc<[u8]>),
    /// A rewind leaves the saved data as it is, which to the past is a change.
    #[serde(rename = "SavedData")]
    SavedData(SavedData),
    #[serde(rename = "Pace")]
    Pace {
        #[serde(rename = "cycles_per_frame")]
        cycles_per_frame: u64,
        #[serde(rename = "frame_rate")]
        frame_rate: u32,
    },
}

impl Change {
    pub fn apply(&self, console: &mut Console) -> Result<(), StateError> {
        match self {
            Self::State(state) => console.load_state(state)?,
            Self::SavedData(data) => console.options.saved_data.clone_from(data),
            &Self::Pace { cycles_per_frame, frame_rate } => console.set_pace(cycles_per_frame, frame_rate),
        }
        Ok(())
    }
}

/// The command line's wishes, which outrank a replay's header.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Flags {
    pub seed: Option<u64>,
    pub cycles_per_frame: Option<u64>,
}

impl Replay {
    /// An empty recording that starts where `console` is.
    pub(super) fn starting_from(console: &Console, is_fresh: bool) -> Self {
        let state = (!is_fresh).then(|| (0, Change::State(console.save_state().into())));
        let replay = Self { changes: state.into_iter().collect(), ..Self::default() };
        replay.recorded(&console.cartridge, console.options.clone(), 0)
    }

    /// The recording of a run that played the first `length` frames of this.
    pub(crate) fn recorded(mut self, cartridge: &Cartridge, options: Options, length: u64) -> Self {
        let (title, fingerprint) = (cartridge.title().into(), cartridge.fingerprint());
        self.header = Some(Header { title, fingerprint, options, length });
        self.end_at(length);
        self
    }

    /// The options to start with: the flags', or else the header's, or else the `usual` ones.
    pub(crate) fn settle_options(&mut self, usual: Options, flags: Flags) -> Options {
        let mut options = self.header.as_ref().map_or(usual, |header| header.options.clone());
        options.seed = flags.seed.unwrap_or(options.seed);
        if let Some(budget) = flags.cycles_per_frame {
            options.cycles_per_frame = budget;
            for (_, change) in &mut self.changes {
                if let Change::Pace { cycles_per_frame, .. } = change {
                    *cycles_per_frame = budget;
                }
            }
        }
        options
    }

    /// Refuses a replay that asks for more than `most` cycles in any frame.
    #[cfg(feature = "app")]
    pub(crate) fn check_budget(&self, most: u64) -> Result<(), Report> {
        let later = self.changes.iter().filter_map(|(_, change)| match change {
            Change::Pace { cycles_per_frame, .. } => Some(*cycles_per_frame),
            _ => None,
        });
        let asked = later.chain(self.header.iter().map(|header| header.options.cycles_per_frame)).max();
        asked.filter(|&asked| asked > most).map_or(Ok(()), |asked| {
            let cause = format!("it asks for {asked} cycles a frame, past the limit of {most}");
            Err(Report::about(&self.name, cause + "; --cycles-per-frame overrules both"))
        })
    }

    /// Says so if it was recorded with other contents than those of `cartridge`.
    pub(crate) fn mismatch(&self, cartridge: &Cartridge) -> Option<Report> {
        let Header { title, .. } =
            self.header.as_ref().filter(|header| !cartridge.is_known_as(&header.fingerprint))?;
        let which = if title == cartridge.title() { "build of" } else { "game," };
        Some(Report::about(&self.name, format!("it was recorded with another {which} \"{title}\"")))
    }

    /// Of the build that it was recorded with. A plain list does not say.
    pub(crate) fn fingerprint(&self) -> Option<&Fingerprint> {
        self.header.as_ref().map(|header| &header.fingerprint)
    }

    /// Refuses a replay that would not play on `cartridge` as it was recorded.
    pub(crate) fn check(&self, cartridge: &Cartridge) -> Result<(), Report> {
        match self.mismatch(cartridge) {
            Some(mismatch) => Err(mismatch),
            None => self.check_states(cartridge),
        }
    }

    /// Refuses a replay with a state that `cartridge` cannot load. Only one that passes may be played.
    pub(crate) fn check_states(&self, cartridge: &Cartridge) -> Result<(), Report> {
        let mut console = Console::new(cartridge, Options::default());
        self.changes.iter().try_for_each(|(frame, change)| {
            let refusal = |error| Report::about(&self.name, format!("at frame {frame}, {error}"));
            change.apply(&mut console).map_err(refusal)
        })
    }

    /// Runs one of its frames on a console that has run those before.
    pub(crate) fn play_frame(&self, frame: u64, console: &mut Console) {
        for change in self.changes_before(frame) {
            // `check_states` has tried them all.
            _ = change.apply(console);
        }
        console.step(self.events_in(frame));
    }

    /// How many frames were recorded. A plain list does not say.
    pub fn length(&self) -> Option<u64> {
        self.header.as_ref().map(|header| header.length)
    }

    /// The first frame from `frame` on that has an event or a change.
    pub(crate) fn next_frame_from(&self, frame: u64) -> Option<u64> {
        let event = self.frames.get(self.frames.partition_point(|&at| at < frame)).copied();
        event.into_iter().chain(self.changes_from(frame).first().map(|&(at, _)| at)).min()
    }

    /// Whether a state is yet to be loaded, which brings an ended program back.
    pub(crate) fn loads_a_state_from(&self, frame: u64) -> bool {
        self.changes_from(frame).iter().any(|(_, change)| matches!(change, Change::State(_)))
    }

    pub(super) fn events_in(&self, frame: u64) -> &[Event] {
        &self.events
            [self.frames.partition_point(|&at| at < frame)..self.frames.partition_point(|&at| at <= frame)]
    }

    /// The changes between `frame` and the one before it.
    pub(super) fn changes_before(&self, frame: u64) -> impl Iterator<Item = &Change> {
        self.changes_from(frame).iter().take_while(move |&&(at, _)| at == frame).map(|(_, change)| change)
    }

    fn changes_from(&self, frame: u64) -> &[(u64, Change)] {
        &self.changes[self.changes.partition_point(|&(at, _)| at < frame)..]
    }

    /// Adds `frames` to a recording, with `events` in the first of them.
    pub(super) fn add_frames(&mut self, frames: u64, events: &[Event]) {
        let Some(header) = &mut self.header else { return };
        self.frames.extend(events.iter().map(|_| header.length));
        self.events.extend_from_slice(events);
        header.length += frames;
    }

    /// Adds a change to a recording. It replaces one of its kind that no frame has seen.
    pub(super) fn add_change(&mut self, change: Change) {
        let (frame, kind) = (self.length().unwrap_or(0), std::mem::discriminant(&change));
        self.changes.retain(|(at, earlier)| *at < frame || std::mem::discriminant(earlier) != kind);
        self.changes.push((frame, change));
    }

    pub(super) fn end_at(&mut self, length: u64) {
        self.frames.truncate(self.frames.partition_point(|&at| at < length));
        self.events.truncate(self.frames.len());
        self.changes.truncate(self.changes.partition_point(|&(at, _)| at <= length));
        if let Some(header) = &mut self.header {
            header.length = length;
        }
    }
}
