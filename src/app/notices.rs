//! Short lines that confirm or warn, and go away by themselves.

use std::time::{Duration, Instant};

#[derive(Default)]
pub(super) struct Notices(Vec<(String, Instant)>);

impl Notices {
    /// A longer text stays longer.
    pub fn add(&mut self, text: impl Into<String>) {
        let text = text.into();
        let reading = Duration::from_millis(1200 + 50 * text.len().min(200) as u64);
        self.remove(|shown| shown == text);
        self.0.push((text, Instant::now() + reading));
    }

    pub fn remove(&mut self, is_stale: impl Fn(&str) -> bool) {
        self.0.retain(|(text, _)| !is_stale(text));
    }

    /// Takes away those whose time is up, and says whether there were any.
    pub fn expire(&mut self, now: Instant) -> bool {
        self.0.extract_if(.., |(_, end)| *end <= now).count() > 0
    }

    pub fn next_expiry(&self) -> Option<Instant> {
        self.0.iter().map(|&(_, end)| end).min()
    }

    pub fn texts(&self) -> Vec<String> {
        self.0.iter().map(|(text, _)| text.clone()).collect()
    }
}
