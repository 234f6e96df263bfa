//! Input files: the events of a run, by frame.

use std::path::Path;

use crate::device::event::Event;
use crate::source::{Report, read_ron};

#[derive(Clone, Debug, Default)]
pub(crate) struct Replay {
    /// The frame of each event, in rising order.
    frames: Vec<u64>,
    events: Vec<Event>,
}

impl Replay {
    pub fn read(path: &Path) -> Result<Self, Report> {
        let mut timed: Vec<(u64, Event)> = read_ron(path)?;
        timed.sort_by_key(|&(frame, _)| frame);
        let (frames, events) = timed.into_iter().unzip();
        Ok(Self { frames, events })
    }

    pub fn events_in(&self, frame: u64) -> &[Event] {
        &self.events
            [self.frames.partition_point(|&at| at < frame)..self.frames.partition_point(|&at| at <= frame)]
    }

    /// The first frame from `frame` on that has an event.
    pub fn next_frame_from(&self, frame: u64) -> Option<u64> {
        self.frames.get(self.frames.partition_point(|&at| at < frame)).copied()
    }
}
