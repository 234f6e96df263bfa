//! Plays the machine's samples and the menus' sounds, on whatever device there is.

mod device;
mod queue;

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

use queue::{Feed, RATE};

pub(super) struct Speaker {
    feeds: Receiver<Option<Feed>>,
    wanted: SyncSender<()>,
    device: Device,
    /// What is left of the menus' sounds.
    cue: VecDeque<i16>,
}

enum Device {
    Opening,
    Playing(Feed),
    Missing { was_told: bool },
}

/// Something that the player should be told, once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum News {
    NoDevice,
    DeviceIsBack,
}

impl Speaker {
    pub fn new() -> Self {
        let (feed_sender, feeds) = mpsc::channel();
        let (wanted, wants) = mpsc::sync_channel(1);
        thread::spawn(move || device::keep_open(&feed_sender, &wants));
        Self { feeds, wanted, device: Device::Opening, cue: VecDeque::new() }
    }

    #[cfg(test)]
    pub fn unplugged() -> Self {
        Self {
            feeds: mpsc::channel().1,
            wanted: mpsc::sync_channel(0).0,
            device: Device::Missing { was_told: false },
            cue: VecDeque::new(),
        }
    }

    /// Mixes a menu's sound into the next frames.
    pub fn start_cue(&mut self, samples: &[i16]) {
        self.cue.resize(self.cue.len().max(samples.len()), 0);
        for (mixed, &sample) in self.cue.iter_mut().zip(samples) {
            *mixed = mixed.saturating_add(sample);
        }
    }

    pub fn has_cue(&self) -> bool {
        !self.cue.is_empty()
    }

    /// Plays a frame in which no game runs.
    pub fn play_rest(&mut self, frame_rate: u32, volume: f32) -> Option<News> {
        self.play(&vec![0; RATE / frame_rate as usize], volume)
    }

    /// Plays one frame. A missing device is news only once there is something to hear.
    pub fn play(&mut self, frame: &[i16], volume: f32) -> Option<News> {
        let was_told = matches!(self.device, Device::Missing { was_told: true });
        if let Some(feed) = self.feeds.try_iter().last() {
            self.device = feed.map_or(Device::Missing { was_told }, Device::Playing);
        }
        let mut cue = self.cue.drain(..frame.len().min(self.cue.len()));
        match &mut self.device {
            Device::Opening => None,
            Device::Playing(feed) => {
                let mixed = frame.iter().map(|sample| sample.saturating_add(cue.next().unwrap_or(0)));
                feed.push(mixed.map(|sample| f32::from(sample) / 32768.0 * volume));
                was_told.then_some(News::DeviceIsBack)
            }
            Device::Missing { was_told } => {
                _ = self.wanted.try_send(());
                let is_missed = !*was_told && volume > 0.0 && frame.iter().any(|&sample| sample != 0);
                *was_told |= is_missed;
                is_missed.then_some(News::NoDevice)
            }
        }
    }
}
