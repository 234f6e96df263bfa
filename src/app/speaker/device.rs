//! Opens and closes the system's sound device, on a thread of its own because opening one can block.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use rodio::cpal::{BufferSize, ErrorKind};
use rodio::{ChannelCount, DeviceSinkBuilder, MixerDeviceSink, SampleRate, Source};

use super::queue::{Feed, Playback, queue};

/// Samples for each call from the device. With 512, a busy machine is heard to stutter.
const PERIOD: u32 = 768;
const STEREO: ChannelCount = ChannelCount::new(2).unwrap();
const CHECK_EVERY: Duration = Duration::from_millis(500);
/// A device that takes nothing for this many checks has stalled or gone.
const STALLED_CHECKS: u32 = 4;
/// Even silence costs some of a core, so a device that gets no frame for this many checks is closed.
const UNUSED_CHECKS: u32 = 2;
const RETRY_AFTER: Duration = Duration::from_secs(1);

/// What has become of the device.
pub(super) enum Device {
    /// It opens when it is next wanted.
    Closed,
    Open(Feed),
    Missing,
}

/// What the device's own thread tells of it.
#[derive(Default)]
struct Health {
    /// How many samples it has taken since the last check.
    played: AtomicU32,
    is_outdated: AtomicBool,
}

impl Health {
    /// Windows says so when the user chooses another output, and plays on through the old one. All other errors
    /// differ from system to system; that the device stops taking samples does not.
    fn hear(&self, error: ErrorKind) {
        self.is_outdated.fetch_or(error == ErrorKind::StreamInvalidated, Relaxed);
    }
}

/// Keeps a device open for as long as sound is `wanted`, and sends each of its `changes`.
pub(super) fn serve(changes: &Sender<Device>, wanted: &Receiver<()>) {
    while wanted.recv().is_ok() {
        // ALSA would print a page of complaints at every try.
        #[cfg(target_os = "linux")]
        let _complaints = alsa::Output::local_error_handler();
        let health = Arc::new(Health::default());
        let (sink, feed) = open(&health).unzip();
        let end = sink.as_ref().zip(feed).map_or(Device::Missing, |(sink, feed)| {
            _ = changes.send(Device::Open(feed));
            watch(&health, sink.config().sample_rate().get(), wanted)
        });
        let has_failed = matches!(end, Device::Missing);
        // Sent first, because closing a stalled device blocks.
        _ = changes.send(end);
        drop(sink);
        if has_failed {
            thread::sleep(RETRY_AFTER);
        }
    }
}

fn open(health: &Arc<Health>) -> Option<(MixerDeviceSink, Feed)> {
    let told = Arc::clone(health);
    let mut sink = DeviceSinkBuilder::from_default_device()
        .ok()?
        .with_buffer_size(BufferSize::Fixed(PERIOD))
        .with_error_callback(move |error| told.hear(error.kind()))
        .open_sink_or_fallback()
        .ok()?;
    sink.log_on_drop(false);
    let rate = sink.config().sample_rate();
    let channels = sink.config().channel_count().min(STEREO);
    let (feed, playback) = queue(rate.get());
    sink.mixer().add(Stream { playback, rate, channels, right: None, health: Arc::clone(health) });
    Some((sink, feed))
}

/// Waits until the device fails, is outdated, or is no longer wanted.
fn watch(health: &Health, rate: u32, wanted: &Receiver<()>) -> Device {
    let (mut stalled, mut unused) = (0, 0);
    while unused < UNUSED_CHECKS && !health.is_outdated.load(Relaxed) {
        let since = Instant::now();
        thread::sleep(CHECK_EVERY);
        let seconds = f64::from(health.played.swap(0, Relaxed)) / f64::from(rate);
        stalled = if seconds == 0.0 { stalled + 1 } else { 0 };
        unused = if wanted.try_recv().is_err() { unused + 1 } else { 0 };
        // A device with no clock, such as ALSA's `null`, would take a whole core.
        if stalled == STALLED_CHECKS || seconds > 8.0 * since.elapsed().as_secs_f64() {
            return Device::Missing;
        }
    }
    Device::Closed
}

struct Stream {
    playback: Playback,
    rate: SampleRate,
    /// One or two. rodio would give a mono device only the left side.
    channels: ChannelCount,
    /// The second half of a pair whose first the device has taken.
    right: Option<f32>,
    health: Arc<Health>,
}

impl Iterator for Stream {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        if let Some(right) = self.right.take() {
            return Some(right);
        }
        self.health.played.fetch_add(1, Relaxed);
        let [left, right] = self.playback.next_sample();
        self.right = (self.channels == STEREO).then_some(right);
        Some(if self.channels == STEREO { left } else { left.midpoint(right) })
    }
}

impl Source for Stream {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        self.channels
    }

    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn an_invalidated_stream_is_closed_while_still_wanted_so_that_the_new_default_opens() {
        let (health, (want, wanted)) = (Health::default(), mpsc::channel());
        for _ in 0..=STALLED_CHECKS {
            want.send(()).unwrap();
        }
        health.hear(ErrorKind::StreamInvalidated);
        health.hear(ErrorKind::Xrun);
        assert!(matches!(watch(&health, 48_000, &wanted), Device::Closed));
    }
}
