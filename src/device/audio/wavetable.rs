//! Single cycles that are summed from sines, so that they hold no harmonic that could alias.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use super::SAMPLE_RATE;

const INDEX_BITS: u32 = 11;
const LENGTH: usize = 1 << INDEX_BITS;
const FRACTION_BITS: u32 = u32::BITS - INDEX_BITS;

/// The highest harmonic in each table. They are at most half an octave apart wherever they can be.
const HARMONICS: [usize; 19] = [1, 2, 3, 4, 5, 6, 8, 11, 16, 22, 32, 45, 64, 90, 128, 181, 256, 362, 512];

static SAWTOOTH: LazyLock<Vec<Wavetable>> =
    LazyLock::new(|| tables(|harmonic| (2.0 / (PI * harmonic as f64), 0.0)));

static TRIANGLE: LazyLock<Vec<Wavetable>> = LazyLock::new(|| {
    tables(|harmonic| ([0.0, 8.0, 0.0, -8.0][harmonic % 4] / (PI * PI * (harmonic * harmonic) as f64), 0.0))
});

/// A cycle that was drawn as a row of level steps.
pub(super) struct DrawnWave {
    /// From -1 to 1.
    pub heights: Vec<f64>,
    tables: Vec<Wavetable>,
}

impl DrawnWave {
    pub fn new(heights: Vec<f64>) -> Self {
        let steps = heights.len();
        let turns: Vec<_> = (0..steps).map(|step| libm::sincos(TAU * step as f64 / steps as f64)).collect();
        // Each jump between two steps is a sawtooth that starts there.
        let tables = tables(|harmonic| {
            let (mut sine, mut cosine) = (0.0, 0.0);
            for step in 0..steps {
                let jump = (heights[step] - heights[(step + steps - 1) % steps]) / (PI * harmonic as f64);
                let (turn_sine, turn_cosine) = turns[step * harmonic % steps];
                sine += jump * turn_cosine;
                cosine -= jump * turn_sine;
            }
            (sine, cosine)
        });
        Self { heights, tables }
    }

    pub fn table(&self, hertz: f32) -> &Wavetable {
        &self.tables[richest_for(hertz)]
    }
}

impl std::fmt::Debug for DrawnWave {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.heights.fmt(formatter)
    }
}

/// One cycle between about -1 and 1, and its first point again.
pub(super) struct Wavetable([f32; LENGTH + 1]);

impl Wavetable {
    pub fn sawtooth(hertz: f32) -> &'static Self {
        &SAWTOOTH[richest_for(hertz)]
    }

    pub fn triangle(hertz: f32) -> &'static Self {
        &TRIANGLE[richest_for(hertz)]
    }

    /// A whole cycle is the whole range of `phase`.
    #[inline]
    pub fn at(&self, phase: u32) -> f32 {
        let index = (phase >> FRACTION_BITS) as usize;
        let fraction = (phase & ((1 << FRACTION_BITS) - 1)) as f32 / (1 << FRACTION_BITS) as f32;
        self.0[index] + (self.0[index + 1] - self.0[index]) * fraction
    }
}

fn richest_for(hertz: f32) -> usize {
    let fitting = (SAMPLE_RATE as f32 / 2.0 / hertz) as usize;
    HARMONICS.partition_point(|&highest| highest <= fitting).saturating_sub(1)
}

/// `amplitudes` gives those of the sine and the cosine of each harmonic.
fn tables(amplitudes: impl Fn(usize) -> (f64, f64)) -> Vec<Wavetable> {
    let sine: Vec<f64> = (0..LENGTH).map(|point| libm::sin(TAU * point as f64 / LENGTH as f64)).collect();
    let mut sum = [0.0; LENGTH + 1];
    let mut tables = Vec::new();
    for harmonic in 1..=HARMONICS[HARMONICS.len() - 1] {
        let (of_sine, of_cosine) = amplitudes(harmonic);
        for (point, value) in sum.iter_mut().enumerate() {
            let angle = point * harmonic;
            *value += of_sine * sine[angle % LENGTH] + of_cosine * sine[(angle + LENGTH / 4) % LENGTH];
        }
        if HARMONICS.contains(&harmonic) {
            tables.push(Wavetable(sum.map(|value| value as f32)));
        }
    }
    tables
}
