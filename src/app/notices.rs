//! Short lines that confirm or warn and go away by themselves, and what goes to standard error with them.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::background_writer::BackgroundWriter;
use super::clock::Clock;
use crate::source::Report;

pub(super) struct Notices {
    /// Each with the time at which it goes.
    shown: Vec<(String, Instant)>,
    have_changed: bool,
    stderr: BackgroundWriter,
    clock: Clock,
}

impl Notices {
    pub fn new(clock: Clock) -> Self {
        let stderr = BackgroundWriter::new(|bytes| io::stderr().write_all(bytes));
        Self { shown: Vec::new(), have_changed: false, stderr, clock }
    }

    /// A longer text stays longer.
    pub fn tell(&mut self, text: impl Into<String>) {
        let text = text.into();
        let reading = Duration::from_millis(1200 + 50 * text.len().min(200) as u64);
        self.remove(|shown| shown == text);
        self.shown.push((text, self.clock.now() + reading));
    }

    /// Tells the window and the terminal alike.
    pub fn warn(&mut self, text: String) {
        self.log(format_args!("warning: {text}"));
        self.tell(text);
    }

    /// Tells the terminal only.
    pub fn log(&self, text: impl Display) {
        self.stderr.line(text);
    }

    pub fn remove(&mut self, is_stale: impl Fn(&str) -> bool) {
        self.shown.retain(|(text, _)| !is_stale(text));
        self.have_changed = true;
    }

    /// Takes away those whose time is up, and says whether the list has changed since the last call.
    pub fn update(&mut self) -> bool {
        let (now, count) = (self.clock.now(), self.shown.len());
        self.shown.retain(|&(_, end)| end > now);
        std::mem::take(&mut self.have_changed) || self.shown.len() < count
    }

    pub fn next_expiry(&self) -> Option<Instant> {
        self.shown.iter().map(|&(_, end)| end).min()
    }

    pub fn texts(&self) -> Vec<String> {
        self.shown.iter().map(|(text, _)| text.clone()).collect()
    }
}

/// A report's line number, message and help, without the excerpt.
pub(super) fn in_one_line(report: &Report) -> String {
    let Some(&(diagnostic, place)) = report.diagnostics().first() else {
        return report.to_string().lines().next().unwrap_or_default().to_owned();
    };
    let help = diagnostic.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
    format!("line {}: {}{help}", place.line, diagnostic.message)
}
