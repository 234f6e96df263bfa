//! Makes a shutdown, Ctrl+C or a closed terminal end the app as quitting does.

use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};
use std::thread;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// Holds the number of the signal that has come, or 0.
pub(in crate::app) struct Termination(Arc<AtomicI32>);

impl Termination {
    pub fn listen(quit: impl Fn() + Send + 'static) -> Self {
        let received = Arc::new(AtomicI32::new(0));
        let shared = Arc::clone(&received);
        let wanted =
            [SIGTERM, SIGINT, SIGHUP].into_iter().filter(|&signal| signal != SIGHUP || !ignores_hangup());
        if let Ok(mut signals) = Signals::new(wanted) {
            thread::spawn(move || {
                for signal in &mut signals {
                    // A second Ctrl+C is from somebody who will not wait. A shutdown sends several signals at once.
                    if shared.swap(signal, Ordering::Relaxed) == SIGINT && signal == SIGINT {
                        _ = emulate_default_handler(signal);
                    }
                    quit();
                }
            });
        }
        Self(received)
    }

    /// Ends the process by the signal that has come, if any, so that its parent sees why it ended.
    pub fn pass_on(self) {
        match self.0.load(Ordering::Relaxed) {
            0 => {}
            signal => _ = emulate_default_handler(signal),
        }
    }
}

/// `nohup` has asked for that. Only Linux tells without `unsafe`.
fn ignores_hangup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask & 1 << (SIGHUP - 1) != 0)
}
