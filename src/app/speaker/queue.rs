//! The samples on their way from the machine's clock to the sound card's.
//!
//! The two clocks drift, so the playing end reads a little faster or slower to keep the queue's low-water
//! mark steady. The same resampling serves a device of any rate. Each sample here is a pair, left then right.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rtrb::{Consumer, Producer, RingBuffer};

use crate::device::audio::SAMPLE_RATE;

/// The machine's samples in a second.
pub(super) const RATE: usize = SAMPLE_RATE as usize;
const MILLISECOND: usize = RATE / 1000;
/// What should be left just before the next frame arrives: a frame may be this late unheard.
const LOW_WATER: usize = 16 * MILLISECOND;
/// How long the first samples wait for the next ones, after the queue has been empty.
const HEAD_START: usize = 22 * MILLISECOND;
/// The most that may wait ahead of a new frame. At 60 frames a second the whole stays under 60 ms.
const MAX_AHEAD: usize = 43 * MILLISECOND;
/// How far above the low-water mark the queue is played faster, rather than cut.
const MAX_EXCESS: usize = 10 * MILLISECOND;
const STEER_EVERY: usize = 250 * MILLISECOND;
/// The largest change of speed, which is a twelfth of a semitone.
const MAX_BEND: f64 = 0.005;

/// A queue for a device that plays `device_rate` samples a second.
pub(super) fn queue(device_rate: u32) -> (Feed, Playback) {
    // At the lowest frame rate, one frame lasts a second.
    let (producer, consumer) = RingBuffer::new(RATE + MAX_AHEAD);
    let frame_length = Arc::new(AtomicUsize::new(0));
    let playback = Playback {
        samples: consumer,
        frame_length: Arc::clone(&frame_length),
        step: RATE as f64 / f64::from(device_rate),
        bend: 0.0,
        phase: 0.0,
        recent: [[0.0; 2]; 4],
        head_start: HEAD_START,
        lowest: usize::MAX,
        watched: 0,
    };
    (Feed { samples: producer, frame_length, uncapped: 0 }, playback)
}

/// The machine's end.
pub(super) struct Feed {
    samples: Producer<[f32; 2]>,
    frame_length: Arc<AtomicUsize>,
    /// How many more samples go in however long the queue is.
    uncapped: usize,
}

impl Feed {
    /// Adds one frame's samples, or as many as keep the delay short.
    pub fn push(&mut self, frame: impl ExactSizeIterator<Item = [f32; 2]>) {
        self.frame_length.store(frame.len(), Relaxed);
        let room = (MAX_AHEAD + frame.len()).saturating_sub(self.waiting()).max(self.uncapped);
        self.uncapped = self.uncapped.saturating_sub(frame.len());
        for sample in frame.take(room) {
            _ = self.samples.push(sample);
        }
    }

    /// Adds what was played while the device opened. The delay is let stand until a short sound is over.
    pub fn push_early(&mut self, samples: &[[f32; 2]]) {
        self.uncapped = STEER_EVERY + samples.len();
        self.push(samples.iter().copied());
    }

    fn waiting(&self) -> usize {
        self.samples.buffer().capacity() - self.samples.slots()
    }
}

/// The device's end. It never blocks, and fades to silence when there is nothing to play.
pub(super) struct Playback {
    samples: Consumer<[f32; 2]>,
    frame_length: Arc<AtomicUsize>,
    /// The machine's samples for each of the device's, if both clocks were true.
    step: f64,
    bend: f64,
    /// The place between the middle two of the `recent` samples.
    phase: f64,
    recent: [[f32; 2]; 4],
    head_start: usize,
    /// The fewest samples that waited while the last `watched` were played.
    lowest: usize,
    watched: usize,
}

impl Playback {
    pub fn next_sample(&mut self) -> [f32; 2] {
        self.phase += self.step * (1.0 + self.bend);
        while self.phase >= 1.0 {
            self.phase -= 1.0;
            let [_, a, b, c] = self.recent;
            let faded = c.map(|side| if side.abs() < 1e-6 { 0.0 } else { side * 0.99 });
            self.recent = [a, b, c, self.take().unwrap_or(faded)];
        }
        [0, 1].map(|side| catmull_rom(self.recent.map(|pair| pair[side]), self.phase as f32))
    }

    fn take(&mut self) -> Option<[f32; 2]> {
        let waiting = self.samples.slots();
        if waiting == 0 {
            (self.head_start, self.lowest, self.watched) = (HEAD_START, usize::MAX, 0);
            return None;
        }
        if self.head_start > 0 {
            self.head_start -= 1;
            return None;
        }
        self.lowest = self.lowest.min(waiting);
        self.watched += 1;
        if self.watched >= STEER_EVERY + self.frame_length.load(Relaxed) {
            self.steer();
        }
        self.samples.pop().ok()
    }

    fn steer(&mut self) {
        let excess = self.lowest as f64 - LOW_WATER as f64;
        (self.lowest, self.watched) = (usize::MAX, 0);
        if excess > MAX_EXCESS as f64 {
            // The backlog of a stall would take seconds to play off.
            if let Ok(backlog) = self.samples.read_chunk(excess as usize) {
                backlog.commit_all();
            }
        } else {
            let wanted = (excess / MAX_EXCESS as f64).clamp(-1.0, 1.0) * MAX_BEND;
            self.bend += (wanted - self.bend) / 4.0;
        }
    }
}

fn catmull_rom([a, b, c, d]: [f32; 4], t: f32) -> f32 {
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What a device heard of a 440 Hz tone that never dips below 0.25, and the longest queue in ms.
    struct Heard {
        samples: Vec<f32>,
        longest_queue: usize,
    }

    /// Frames come up to 6 ms late, and the device takes 11 ms at a time by a clock that is off by `drift`.
    fn listen(device_rate: u32, frame_rate: usize, drift: f64, seconds: usize) -> Heard {
        let (mut feed, mut playback) = queue(device_rate);
        let mut heard = Heard { samples: Vec::new(), longest_queue: 0 };
        let length = RATE / frame_rate;
        let tone =
            |at: usize| 0.5 + 0.25 * (at as f64 * 440.0 / RATE as f64 * std::f64::consts::TAU).sin() as f32;
        for frame in 0..seconds * frame_rate {
            let now = frame as f64 / frame_rate as f64 + (frame * 5 % 7) as f64 / 1000.0;
            while (heard.samples.len() as f64) < now * f64::from(device_rate) * (1.0 + drift) {
                heard.samples.extend((0..device_rate / 90).map(|_| playback.next_sample()[0]));
            }
            feed.push((frame * length..(frame + 1) * length).map(|at| [tone(at), 0.0]));
            heard.longest_queue = heard.longest_queue.max(feed.waiting() / MILLISECOND);
        }
        heard.samples.drain(..device_rate as usize / 10);
        heard
    }

    fn is_unbroken(samples: &[f32]) -> bool {
        samples.windows(2).all(|pair| pair[0] > 0.24 && (pair[0] - pair[1]).abs() < 0.017)
    }

    #[test]
    fn the_queue_neither_grows_nor_runs_dry_as_the_clocks_drift() {
        for drift in [-0.003, 0.0, 0.003] {
            let heard = listen(48_000, 60, drift, 120);
            assert!(heard.longest_queue < 56, "{} ms at {drift}", heard.longest_queue);
            assert!(is_unbroken(&heard.samples), "a gap at {drift}");
        }
    }

    #[test]
    fn devices_of_other_rates_play_in_tune() {
        for rate in [44_100, 96_000] {
            let samples = listen(rate, 60, 0.0, 20).samples;
            let cycles = samples.windows(2).filter(|pair| pair[0] < 0.5 && pair[1] >= 0.5).count();
            let hertz = cycles as f64 * f64::from(rate) / samples.len() as f64;
            assert!((hertz - 440.0).abs() < 0.5 && is_unbroken(&samples), "{hertz} Hz at {rate}");
        }
    }

    #[test]
    fn slow_and_fast_frame_rates_play_unbroken() {
        for frame_rate in [1, 30, 120] {
            assert!(is_unbroken(&listen(48_000, frame_rate, 0.0, 10).samples), "{frame_rate}");
        }
    }

    #[test]
    fn a_beep_that_began_before_the_device_opened_is_heard_whole() {
        let (mut feed, mut playback) = queue(48_000);
        feed.push_early(&[[0.5; 2]; 100 * MILLISECOND]);
        for _ in 0..3 {
            feed.push([[0.5; 2]; 800].into_iter());
        }
        let heard = (0..RATE).filter(|_| playback.next_sample()[0] > 0.499).count();
        assert!(heard.abs_diff(150 * MILLISECOND) < 5, "{heard}");
    }

    #[test]
    fn a_stalled_device_leaves_no_backlog_and_the_end_does_not_click() {
        let (mut feed, mut playback) = queue(48_000);
        for _ in 0..600 {
            feed.push([[0.5; 2]; 800].into_iter());
        }
        assert!(feed.waiting() < 60 * MILLISECOND);
        let played: Vec<f32> = (0..RATE / 5).map(|_| playback.next_sample()[0]).collect();
        assert!(played[2 * HEAD_START..].windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.01));
        assert_eq!(played.last(), Some(&0.0));
    }
}
