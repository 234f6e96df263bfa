//! One run of a game, and what its player holds.

use bakebox::{Analog, Cartridge, Console, Event, Options, SavedData, StateError, Status, Timeline};

use crate::events::release_of;

pub struct Player {
    timeline: Timeline,
    /// The events of the next frame.
    queued: Vec<Event>,
    /// What the player really holds, each as the event that pressed it.
    held: Vec<Event>,
    /// Where each player's sticks and triggers are.
    analog: [Analog; 4],
    /// Whether a load or a rewind may have changed what the program believes to be held.
    has_jumped: bool,
    /// The frame in which the player first pressed or typed something.
    first_press: Option<u64>,
}

impl Player {
    pub fn new(cartridge: &Cartridge, seed: u64) -> Self {
        let mut options = Options::default();
        (options.seed, options.cycles_per_frame) = (seed, cartridge.cycles_per_frame());
        let timeline = Timeline::new(cartridge, options);
        Self {
            timeline,
            queued: Vec::new(),
            held: Vec::new(),
            analog: Default::default(),
            has_jumped: false,
            first_press: None,
        }
    }

    pub fn console(&self) -> &Console {
        self.timeline.console()
    }

    pub fn send(&mut self, event: Event) {
        if release_of(&event).is_some() {
            self.held.push(event.clone());
        } else {
            self.held.retain(|press| release_of(press).as_ref() != Some(&event));
        }
        self.queued.push(event);
    }

    pub fn set_analog(&mut self, player: u8, analog: Analog) {
        if let Some(pad) = self.analog.get_mut(usize::from(player).wrapping_sub(1)) {
            *pad = analog;
        }
    }

    pub fn step(&mut self) {
        let mut events = std::mem::take(&mut self.queued);
        if std::mem::take(&mut self.has_jumped) {
            let believed = self.console().held();
            events.extend(believed.iter().filter(|press| !self.held.contains(press)).filter_map(release_of));
            events.extend(self.held.iter().filter(|press| !believed.contains(press)).cloned());
        }
        for (player, now) in (1..).zip(self.analog) {
            events.extend(self.console().analog_events(player, now));
        }
        if events.iter().any(|event| {
            release_of(event).is_some() || matches!(event, Event::Text(_) | Event::Trigger(_, _, 50..))
        }) {
            self.first_press.get_or_insert(self.timeline.now());
        }
        self.timeline.step(&events);
    }

    pub fn rewind(&mut self, frames: u64) {
        self.timeline.rewind(frames);
        self.first_press = self.first_press.filter(|&frame| frame < self.timeline.now());
        self.queued.clear();
        self.has_jumped = true;
    }

    pub fn load_state(&mut self, state: &[u8]) -> Result<(), StateError> {
        self.has_jumped = true;
        self.timeline.load_state(state)
    }

    pub fn set_saved_data(&mut self, data: SavedData) {
        self.timeline.set_saved_data(data);
    }

    /// A run that has ended, or in which nothing was pressed, must not replace a Continue.
    pub fn has_progress(&self) -> bool {
        self.first_press.is_some() && !matches!(self.console().status(), Status::Halted | Status::Faulted)
    }
}
