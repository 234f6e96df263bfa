//! Plays the machine's samples and the menus' sounds, on whatever device there is.

mod device;
mod queue;

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::thread;

use device::Device;
use queue::RATE;

/// The most sound that is kept while a device opens.
const MAX_EARLY: usize = RATE / 4;

pub(super) struct Speaker {
    device: Device,
    changes: Receiver<Device>,
    wanted: SyncSender<()>,
    /// What is left of the menus' sounds.
    cue: VecDeque<i16>,
    /// What was played while the device was closed, from the first sound on.
    early: Vec<[f32; 2]>,
    loss_was_told: bool,
}

/// Something that the player should be told, once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum News {
    NoDevice,
    DeviceIsBack,
}

impl Speaker {
    pub fn new() -> Self {
        Self::served_by(device::serve)
    }

    #[cfg(test)]
    pub fn unplugged() -> Self {
        Self::served_by(|_, _| {})
    }

    fn served_by(serve: fn(&Sender<Device>, &Receiver<()>)) -> Self {
        let (changed, changes) = mpsc::channel();
        let (wanted, wants) = mpsc::sync_channel(1);
        thread::spawn(move || serve(&changed, &wants));
        Self {
            device: Device::Closed,
            changes,
            wanted,
            cue: VecDeque::new(),
            early: Vec::new(),
            loss_was_told: false,
        }
    }

    /// Mixes a menu's sound into the next frames.
    pub fn start_cue(&mut self, samples: &[i16]) {
        self.cue.resize(self.cue.len().max(samples.len()), 0);
        for (mixed, &sample) in self.cue.iter_mut().zip(samples) {
            *mixed = mixed.saturating_add(sample);
        }
    }

    /// Whether it needs more frames to finish what it was given.
    pub fn is_busy(&self) -> bool {
        !self.cue.is_empty() || !self.early.is_empty()
    }

    /// Plays a frame in which no game runs.
    pub fn play_rest(&mut self, frame_rate: u32, volume: f32) -> Option<News> {
        self.play(&vec![[0; 2]; RATE / frame_rate as usize], volume)
    }

    /// Plays one frame. A missing device is news only once there is something to hear.
    pub fn play(&mut self, frame: &[[i16; 2]], volume: f32) -> Option<News> {
        _ = self.wanted.try_send(());
        if let Some(device) = self.changes.try_iter().last() {
            self.device = device;
        }
        let mut cue = self.cue.drain(..frame.len().min(self.cue.len()));
        let mixed = frame.iter().map(|pair| {
            let cue = cue.next().unwrap_or(0);
            pair.map(|sample| f32::from(sample.saturating_add(cue)) / 32768.0 * volume)
        });
        match &mut self.device {
            Device::Closed => {
                let is_first = self.early.is_empty();
                self.early.extend(mixed.skip_while(|&pair| is_first && pair == [0.0; 2]));
                if self.early.len() > MAX_EARLY {
                    self.early.clear();
                }
                None
            }
            Device::Open(feed) => {
                if !self.early.is_empty() {
                    feed.push_early(&std::mem::take(&mut self.early));
                }
                feed.push(mixed);
                std::mem::take(&mut self.loss_was_told).then_some(News::DeviceIsBack)
            }
            Device::Missing => {
                self.early.clear();
                let is_news = !self.loss_was_told && volume > 0.0 && frame.iter().any(|&pair| pair != [0; 2]);
                self.loss_was_told |= is_news;
                is_news.then_some(News::NoDevice)
            }
        }
    }
}
