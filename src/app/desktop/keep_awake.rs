//! Keeps the screen from blanking or locking. A desktop does not count a gamepad as somebody being there.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

/// Lockers that only watch the idle time wait a minute at the least.
const REMINDER: Duration = Duration::from_secs(20);

/// It has a thread, because the desktop may be slow to answer.
pub(super) struct KeepAwake {
    is_on: bool,
    wishes: Sender<bool>,
}

impl KeepAwake {
    /// `tell_display` also hears of each change, and is reminded while the wish lasts.
    pub fn new(tell_display: impl Fn(bool) + Send + 'static) -> Self {
        let (wishes, received) = mpsc::channel();
        thread::spawn(move || {
            while let Ok(true) = received.recv() {
                tell_display(true);
                let mut request = keepawake::Builder::default();
                request.display(true).reason("A game is being played").app_name("Bakebox");
                // A bare X server has nobody to grant this.
                let grant = request.app_reverse_domain("bakebox").create();
                while received.recv_timeout(REMINDER) == Err(RecvTimeoutError::Timeout) {
                    tell_display(true);
                }
                tell_display(false);
                // Giving it back panics if the desktop has gone meanwhile.
                _ = panic::catch_unwind(AssertUnwindSafe(|| drop(grant)));
            }
        });
        Self { is_on: false, wishes }
    }

    pub fn set(&mut self, is_on: bool) {
        if std::mem::replace(&mut self.is_on, is_on) != is_on {
            _ = self.wishes.send(is_on);
        }
    }
}
