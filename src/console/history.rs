//! The recent past of a console: a snapshot now and then, and the events between them.
//!
//! Any frame comes back by running again from the snapshot before it.

use std::collections::VecDeque;

use super::state::Snapshot;
use super::{Console, Options};
use crate::device::event::Event;

/// How much play is kept. Time spent waiting in silence costs nothing and does not count.
const KEPT_SECONDS: u64 = 120;
const MAX_BYTES: usize = 48 << 20;

/// A stretch ends at either of these, so that running it again is quick.
const USUAL_WORK: Work = Work { frames: 20, cycles: 3_000_000 };
/// When memory is short, old stretches are joined up to both of these before any time is given up.
const MAX_WORK: Work = Work { frames: 160, cycles: 100_000_000 };
/// A large machine gets its snapshots less often, so that they take the same share of the time.
const SNAPSHOT_BYTES_PER_FRAME: usize = 128 << 10;

#[derive(Clone, Copy, Default)]
struct Work {
    frames: u64,
    cycles: u64,
}

impl Work {
    fn plus(self, other: Self) -> Self {
        Self { frames: self.frames + other.frames, cycles: self.cycles.saturating_add(other.cycles) }
    }
}

/// A console at one frame, and what it was given until the next stretch.
#[derive(Clone)]
pub(super) struct Stretch {
    pub start: u64,
    snapshot: Snapshot,
    /// With the saved data of that time, which the program may read.
    options: Options,
    /// Each frame that has events, in order.
    events: Vec<(u64, Vec<Event>)>,
    event_bytes: usize,
    work: Work,
    /// False after a load or another change, which running the stretch before would not bring about.
    follows_on: bool,
}

impl Stretch {
    fn new(start: u64, console: &Console, follows_on: bool) -> Self {
        let (snapshot, options) = (console.snapshot(), console.options.clone());
        Self {
            start,
            snapshot,
            options,
            events: Vec::new(),
            event_bytes: 0,
            work: Work::default(),
            follows_on,
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + self.snapshot.bytes().len() + self.options.saved_data.0.bytes() + self.event_bytes
    }

    fn forget_frames(&mut self) {
        (self.events, self.event_bytes, self.work) = Default::default();
    }

    fn add_events(&mut self, frame: u64, events: Vec<Event>) {
        let text = |event: &Event| if let Event::Text(text) = event { text.len() } else { 0 };
        self.event_bytes += 2 * size_of::<(u64, Vec<Event>)>()
            + size_of_val(events.as_slice())
            + events.iter().map(text).sum::<usize>();
        self.events.push((frame, events));
    }

    fn is_complete(&self) -> bool {
        (self.work.frames >= USUAL_WORK.frames || self.work.cycles >= USUAL_WORK.cycles)
            && self.work.frames >= (self.snapshot.unpacked_length() / SNAPSHOT_BYTES_PER_FRAME) as u64
    }

    fn can_take_in(&self, next: &Self) -> bool {
        let work = self.work.plus(next.work);
        next.follows_on && work.frames <= MAX_WORK.frames && work.cycles <= MAX_WORK.cycles
    }

    /// Runs `console` from the start up to the frame `end`. `passed` hears of each step.
    pub fn run_again(&self, console: &mut Console, end: u64, mut passed: impl FnMut(&Console, Passed<'_>)) {
        console.restore(&self.snapshot);
        console.options.clone_from(&self.options);
        let (mut frame, mut coming) = (self.start, self.events.iter().peekable());
        while frame < end {
            let events = coming.next_if(|&&(at, _)| at == frame).map_or(&[][..], |(_, events)| events);
            let next = coming.peek().map_or(end, |&&(at, _)| at.min(end));
            let step = if events.is_empty() && console.is_idle() {
                console.pass_idle_frames(next - frame);
                Passed::Idle(next - frame)
            } else {
                console.step(events);
                Passed::Frame(events)
            };
            frame += step.frames();
            passed(console, step);
        }
    }
}

/// What a console has just done.
#[derive(Clone, Copy)]
pub(super) enum Passed<'a> {
    Frame(&'a [Event]),
    Idle(u64),
}

impl Passed<'_> {
    pub fn frames(self) -> u64 {
        if let Self::Idle(frames) = self { frames } else { 1 }
    }
}

/// Frames count from power-on, whatever a loaded state does to the console's own count.
pub(super) struct History {
    earlier: VecDeque<Stretch>,
    current: Stretch,
    now: u64,
    /// Since when every frame has been idle.
    idle_since: u64,
}

impl History {
    pub fn new(console: &Console) -> Self {
        Self { earlier: VecDeque::new(), current: Stretch::new(0, console, false), now: 0, idle_since: 0 }
    }

    pub fn now(&self) -> u64 {
        self.now
    }

    pub fn idle_since(&self) -> u64 {
        self.idle_since
    }

    pub fn earliest(&self) -> u64 {
        self.earlier.front().unwrap_or(&self.current).start
    }

    pub fn bytes(&self) -> usize {
        self.stretches().map(Stretch::bytes).sum()
    }

    pub fn stretches(&self) -> impl Iterator<Item = &Stretch> {
        self.earlier.iter().chain([&self.current])
    }

    pub fn note(&mut self, console: &Console, passed: Passed<'_>) {
        self.now += passed.frames();
        let Passed::Frame(events) = passed else { return };
        self.idle_since = self.now;
        if !events.is_empty() {
            self.current.add_events(self.now - 1, events.to_vec());
        }
        self.current.work = self.current.work.plus(Work { frames: 1, cycles: console.cycles_spent });
        if self.current.is_complete() {
            self.begin_stretch(console, true);
        }
    }

    /// Notes that `console` was changed from outside.
    pub fn note_change(&mut self, console: &Console) {
        self.begin_stretch(console, false);
    }

    /// Puts `console` back as it was at `frame`, which must be kept, and forgets all that came later.
    pub fn go_back(&mut self, console: &mut Console, frame: u64) {
        while self.current.start > frame
            && let Some(earlier) = self.earlier.pop_back()
        {
            self.current = earlier;
        }
        // Running it again notes it again, so a stretch that was joined gets its snapshots back.
        let stretch = self.current.clone();
        self.current.forget_frames();
        (self.now, self.idle_since) = (stretch.start, stretch.start);
        stretch.run_again(console, frame, |console, passed| self.note(console, passed));
        console.forget_output();
    }

    fn begin_stretch(&mut self, console: &Console, follows_on: bool) {
        let ended = std::mem::replace(&mut self.current, Stretch::new(self.now, console, follows_on));
        self.earlier.extend((ended.start < self.now).then_some(ended));

        let kept_frames = KEPT_SECONDS * u64::from(console.options.frame_rate);
        while self.earlier.iter().skip(1).map(|stretch| stretch.work.frames).sum::<u64>() >= kept_frames {
            self.earlier.pop_front();
        }
        while self.bytes() > MAX_BYTES && !self.earlier.is_empty() {
            self.free_a_snapshot();
        }
    }

    fn free_a_snapshot(&mut self) {
        let joinable =
            (1..self.earlier.len()).find(|&at| self.earlier[at - 1].can_take_in(&self.earlier[at]));
        let at = joinable.unwrap_or(0);
        if let (Some(freed), Some(before)) = (self.earlier.remove(at), at.checked_sub(1)) {
            let before = &mut self.earlier[before];
            before.work = before.work.plus(freed.work);
            for (frame, events) in freed.events {
                before.add_events(frame, events);
            }
        }
    }
}
