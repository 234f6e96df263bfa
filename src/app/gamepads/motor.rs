//! A pad's rumble.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use gilrs_core::FfDevice;

const LONGEST: Duration = Duration::from_secs(60);

/// It has a thread, because some systems shake a pad until they are told to stop.
pub(super) struct Motor(Sender<(u16, Duration)>);

impl Motor {
    pub fn new(mut device: FfDevice) -> Self {
        let (sender, wishes) = mpsc::channel();
        thread::spawn(move || {
            while let Ok((mut strength, mut length)) = wishes.recv() {
                loop {
                    device.set_ff_state(strength, strength, length);
                    match wishes.recv_timeout(length) {
                        Ok(next) => (strength, length) = next,
                        Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => break,
                    }
                }
                device.set_ff_state(0, 0, Duration::from_millis(1));
            }
        });
        Self(sender)
    }

    /// `strength` is 0 to 1.
    pub fn run(&self, strength: f32, length: Duration) {
        _ = self.0.send(((strength * f32::from(u16::MAX)) as u16, length.min(LONGEST)));
    }
}
