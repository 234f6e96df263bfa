//! A recorded sound, and how it is read at any speed.

use std::f64::consts::PI;
use std::ops::Range;
use std::sync::LazyLock;

use super::SAMPLE_RATE;
use super::limiter::FULL_VOLUME;

/// A position counts frames in this many parts.
const ONE_FRAME: u64 = 1 << 32;
/// The filter's zero crossings on each side of its middle.
const LOBES: usize = 8;
/// The points of the filter's table in each lobe.
const POINTS: usize = 256;
/// The filter widens with the speed, to take out what would alias. This bounds its work.
const MAX_WIDENING: usize = 2;
/// The most frames that the filter reads on each side of a position.
const REACH: u64 = (LOBES * MAX_WIDENING) as u64;

/// One half of a sinc under a Blackman window, and zeros for as far as a reading may overshoot it.
static FILTER: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let weight = |point: usize| {
        let angle = PI * point as f64 / POINTS as f64;
        let window =
            0.42 + 0.5 * libm::cos(angle / LOBES as f64) + 0.08 * libm::cos(2.0 * angle / LOBES as f64);
        (libm::sin(angle) / angle * window) as f32
    };
    [1.0].into_iter().chain((1..LOBES * POINTS).map(weight)).chain([0.0; 2 * POINTS]).collect()
});

/// Sound as 16-bit numbers. A frame is one value for each channel.
#[derive(Debug)]
pub(crate) struct Pcm {
    /// Frames a second.
    pub rate: u32,
    pub is_stereo: bool,
    pub values: Vec<i16>,
}

impl Pcm {
    pub fn frames(&self) -> usize {
        self.values.len() >> usize::from(self.is_stereo)
    }

    /// Silence past the end.
    #[inline]
    fn frame(&self, index: usize) -> [f32; 2] {
        let value = |at: usize| self.values.get(at).copied().map_or(0.0, f32::from);
        if self.is_stereo { [value(2 * index), value(2 * index + 1)] } else { [value(index); 2] }
    }
}

#[derive(Debug)]
pub(crate) struct Sample {
    pub name: String,
    pub pcm: Pcm,
    /// The pitch at which it sounds as it was recorded.
    pub hertz: f64,
    /// In percent of the recording's own level.
    pub volume: u8,
    /// The frames that repeat, if the cartridge names them. They are never none, and lie within the recording.
    pub repeat: Option<Range<u32>>,
}

impl Sample {
    /// Reads on from `position`, at a pitch. One that `loops` repeats its own stretch, or else the whole.
    pub(super) fn reader(&self, position: u64, hertz: f32, loops: bool) -> Reader<'_> {
        let speed = f64::from(hertz / self.hertz as f32) * f64::from(self.pcm.rate) / f64::from(SAMPLE_RATE);
        let widening = speed.clamp(1.0, MAX_WIDENING as f64) as f32;
        let repeat = self.repeat.clone().unwrap_or(0..self.pcm.frames() as u32);
        Reader {
            pcm: &self.pcm,
            repeat: loops.then(|| repeat.start.into()..repeat.end.into()),
            position,
            step: (speed * ONE_FRAME as f64) as u64,
            reach: (LOBES as f32 * widening).ceil() as u64,
            points_a_frame: POINTS as f32 / widening,
            gain: f32::from(self.volume) / 100.0 / FULL_VOLUME / widening,
            filter: &FILTER,
        }
    }
}

/// Resamples by band-limited interpolation.
pub(super) struct Reader<'a> {
    pcm: &'a Pcm,
    repeat: Option<Range<u64>>,
    pub position: u64,
    step: u64,
    reach: u64,
    points_a_frame: f32,
    gain: f32,
    filter: &'static [f32],
}

impl Reader<'_> {
    #[inline]
    pub fn read(&mut self) -> [f32; 2] {
        let (whole, fraction) = (self.position / ONE_FRAME, self.position as u32 as f32 / ONE_FRAME as f32);
        let first = (whole + 1).saturating_sub(self.reach);
        let mut distance = (whole - first) as f32 + fraction;
        let mut sum = [0.0; 2];
        for index in first..=whole + self.reach {
            let (weight, [left, right]) = (self.weight(distance), self.frame(index));
            sum = [sum[0] + left * weight, sum[1] + right * weight];
            distance -= 1.0;
        }
        self.advance();
        sum.map(|value| value * self.gain)
    }

    pub fn has_ended(&self) -> bool {
        self.repeat.is_none() && self.position / ONE_FRAME >= self.pcm.frames() as u64 + REACH
    }

    #[inline]
    fn weight(&self, distance: f32) -> f32 {
        let place = distance.abs() * self.points_a_frame;
        let point = place as usize;
        self.filter[point] + (self.filter[point + 1] - self.filter[point]) * (place - point as f32)
    }

    /// A frame of the sound as if its repeats were written out.
    #[inline]
    fn frame(&self, index: u64) -> [f32; 2] {
        let index = match &self.repeat {
            Some(Range { start, end }) if index >= *end => start + (index - start) % (end - start),
            _ => index,
        };
        self.pcm.frame(index.min(self.pcm.frames() as u64) as usize)
    }

    /// A repeat goes back only once the filter is wholly past its end, so the seam is read like any other place.
    #[inline]
    fn advance(&mut self) {
        self.position = self.position.saturating_add(self.step);
        if let Some(Range { start, end }) = self.repeat
            && self.position >= (end + REACH) * ONE_FRAME
        {
            let first = (start + REACH) * ONE_FRAME;
            self.position = first + (self.position - first) % ((end - start) * ONE_FRAME);
        }
    }
}
