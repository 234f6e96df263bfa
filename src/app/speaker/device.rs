//! Keeps the system's sound device open, on a thread of its own because opening one can block.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use rodio::cpal::BufferSize;
use rodio::{ChannelCount, DeviceSinkBuilder, MixerDeviceSink, SampleRate, Source};

use super::queue::{Feed, Playback, queue};

const CHECK_EVERY: Duration = Duration::from_millis(500);
/// A device that takes nothing for this many checks has stalled or gone.
const SILENT_CHECKS: u32 = 4;
const RETRY_AFTER: Duration = Duration::from_secs(1);

/// Sends a feed each time a device opens, and `None` each time there is none. It tries again only while
/// sound is `wanted`, so that a sleeping app does no work.
pub(super) fn keep_open(feeds: &Sender<Option<Feed>>, wanted: &Receiver<()>) {
    loop {
        // ALSA would print a page of complaints at every try.
        #[cfg(target_os = "linux")]
        let _complaints = alsa::Output::local_error_handler();
        let played = Arc::new(AtomicU32::new(0));
        let sink = open(&played).map(|(sink, feed)| {
            _ = feeds.send(Some(feed));
            wait_for_failure(&played, sink.config().sample_rate().get());
            sink
        });
        _ = feeds.send(None);
        drop(sink);
        thread::sleep(RETRY_AFTER);
        if wanted.recv().is_err() {
            return;
        }
    }
}

fn open(played: &Arc<AtomicU32>) -> Option<(MixerDeviceSink, Feed)> {
    let mut sink = DeviceSinkBuilder::from_default_device()
        .ok()?
        .with_buffer_size(BufferSize::Fixed(512))
        // Errors differ from system to system; that the device stops taking samples does not.
        .with_error_callback(|_| {})
        .open_sink_or_fallback()
        .ok()?;
    sink.log_on_drop(false);
    let rate = sink.config().sample_rate();
    let (feed, playback) = queue(rate.get());
    sink.mixer().add(Stream { playback, rate, played: Arc::clone(played) });
    Some((sink, feed))
}

fn wait_for_failure(played: &AtomicU32, rate: u32) {
    let mut silent_checks = 0;
    while silent_checks < SILENT_CHECKS {
        let since = Instant::now();
        thread::sleep(CHECK_EVERY);
        let seconds = f64::from(played.swap(0, Relaxed)) / f64::from(rate);
        // A device with no clock, such as ALSA's `null`, would take a whole core.
        if seconds > 8.0 * since.elapsed().as_secs_f64() {
            return;
        }
        silent_checks = if seconds == 0.0 { silent_checks + 1 } else { 0 };
    }
}

struct Stream {
    playback: Playback,
    rate: SampleRate,
    played: Arc<AtomicU32>,
}

impl Iterator for Stream {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        self.played.fetch_add(1, Relaxed);
        Some(self.playback.next_sample())
    }
}

impl Source for Stream {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        ChannelCount::MIN
    }

    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}
