//! When the machine's frames are due, whatever the monitor does.

use std::time::{Duration, Instant};

/// Frames that are later than this were lost to a stall, and are not made up.
const MAX_LAG: Duration = Duration::from_millis(50);

#[derive(Debug)]
pub(super) struct Pacer {
    period: Duration,
    next: Instant,
}

impl Pacer {
    pub fn new(frame_rate: u32, now: Instant) -> Self {
        Self { period: Duration::from_secs(1) / frame_rate, next: now }
    }

    pub fn set_rate(&mut self, frame_rate: u32) {
        self.period = Duration::from_secs(1) / frame_rate;
    }

    /// Whether a frame is due. If so, it counts as run.
    pub fn take_frame(&mut self, now: Instant) -> bool {
        let Some(lag) = now.checked_duration_since(self.next) else { return false };
        if lag > MAX_LAG {
            self.next = now;
        }
        self.next += self.period;
        true
    }

    /// Forgets the time in which there was nothing to run.
    pub fn resume(&mut self, now: Instant) {
        self.next = self.next.max(now);
    }

    pub fn next_frame(&self) -> Instant {
        self.next
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames_due(pacer: &mut Pacer, now: Instant) -> usize {
        std::iter::from_fn(|| pacer.take_frame(now).then_some(())).count()
    }

    #[test]
    fn a_minute_has_3600_frames_when_drawing_waits_for_any_monitor() {
        for hertz in [30, 50, 60, 75, 144, 240] {
            let start = Instant::now();
            let mut pacer = Pacer::new(60, start);
            let refreshes = (0..=60 * hertz).map(|count| start + Duration::from_secs(1) * count / hertz);
            let frames: usize = refreshes.map(|now| frames_due(&mut pacer, now)).sum();
            assert!(frames.abs_diff(3600) <= 1, "{frames} frames at {hertz} Hz");
        }
    }

    #[test]
    fn timers_that_fire_late_do_not_slow_the_game() {
        let start = Instant::now();
        let (mut pacer, mut now, mut frames) = (Pacer::new(60, start), start, 0);
        while now < start + Duration::from_secs(60) {
            frames += frames_due(&mut pacer, now);
            now = pacer.next_frame() + Duration::from_millis(frames as u64 * 7 % 16);
        }
        assert!(frames.abs_diff(3600) <= 1, "{frames}");
    }

    #[test]
    fn time_lost_to_a_stall_is_dropped() {
        let start = Instant::now();
        let mut pacer = Pacer::new(60, start);
        let after = start + Duration::from_secs(5);
        assert_eq!(frames_due(&mut pacer, after), 1);
        assert_eq!(frames_due(&mut pacer, after + Duration::from_millis(17)), 1);
    }

    #[test]
    fn waking_runs_one_frame_at_once_but_never_early() {
        let start = Instant::now();
        let mut pacer = Pacer::new(60, start);
        for (milliseconds, frames) in [(40, 1), (41, 0)] {
            let now = start + Duration::from_millis(milliseconds);
            pacer.resume(now);
            assert_eq!(frames_due(&mut pacer, now), frames);
        }
    }
}
