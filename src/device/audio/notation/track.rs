//! Places one track's notes in time, and checks its bars.

use super::instrument::Instrument;
use super::phrase::{Action, Item};
use crate::device::audio::SAMPLE_RATE;
use crate::device::audio::note::MAX_HERTZ;
use crate::device::audio::piece::Cue;
use crate::source::{Diagnostic, Diagnostics};

/// The silence that parts two notes of the same pitch, in samples: 10 ms.
const BREATH: u32 = 480;

/// How a piece's steps fall in time.
#[derive(Clone, Copy)]
pub(super) struct Meter {
    pub steps_a_minute: u64,
    pub steps_a_bar: u64,
}

impl Meter {
    /// The sample at which a step starts. It is counted from the start each time, so that rounding never adds up.
    pub fn sample(self, step: u64) -> u32 {
        (step * u64::from(SAMPLE_RATE) * 60 / self.steps_a_minute) as u32
    }

    /// How many steps the items take. `None` if they hold a mistake, such as a bar of the wrong length.
    pub fn measure(self, items: &[Item], mistakes: &mut Diagnostics) -> Option<u64> {
        let (mut total, mut bar) = (Some(0), Some(0_u64));
        for item in items {
            match item.action {
                Action::Mistake => (total, bar) = (None, None),
                Action::BarLine => {
                    if let Some(steps) =
                        bar.replace(0).filter(|steps| !steps.is_multiple_of(self.steps_a_bar))
                    {
                        let message = format!("a bar has {} steps, but this has {steps}", self.steps_a_bar);
                        mistakes.push(Diagnostic::new(item.span, message).hint("the bar that ends here"));
                        total = None;
                    }
                }
                _ => {
                    total = total.map(|steps| steps + u64::from(item.steps));
                    bar = bar.map(|steps| steps + u64::from(item.steps));
                }
            }
        }
        total
    }
}

/// A note or a drum, which a `-` may yet lengthen.
struct Placed {
    instrument: Instrument,
    hertz: f64,
    glide: Option<f64>,
    percent: u8,
    steps: std::ops::Range<u64>,
}

pub(super) struct Track {
    /// The instrument for the next notes. A track of drums needs none.
    instrument: Option<Instrument>,
    /// Whether a note came before any instrument was chosen.
    pub lacks_instrument: bool,
    percent: u8,
    placed: Vec<Placed>,
}

impl Track {
    pub fn new(instrument: Option<Instrument>) -> Self {
        Self { instrument, lacks_instrument: false, percent: 100, placed: Vec::new() }
    }

    /// Lays the items out from `step` on.
    pub fn place(&mut self, items: &[Item], mut step: u64) {
        for item in items {
            let steps = step..step + u64::from(item.steps);
            let percent = self.percent;
            step = steps.end;
            match item.action {
                Action::Note { hertz, glide } => {
                    self.lacks_instrument |= self.instrument.is_none();
                    let instrument = self.instrument.unwrap_or(Instrument::MELODIC);
                    self.placed.push(Placed {
                        instrument,
                        hertz: hertz.min(MAX_HERTZ),
                        glide,
                        percent,
                        steps,
                    });
                }
                Action::Drum(instrument) => {
                    self.placed.push(Placed { instrument, hertz: 0.0, glide: None, percent, steps });
                }
                Action::Hold => {
                    if let Some(last) = self.placed.last_mut().filter(|last| last.steps.end == steps.start) {
                        last.steps.end = steps.end;
                    }
                }
                Action::Instrument(instrument) => self.instrument = Some(instrument),
                Action::Volume(percent) => self.percent = percent,
                Action::Rest | Action::BarLine | Action::Mistake => {}
            }
        }
    }

    /// `length` and `loop_start` are the piece's, in samples.
    pub fn cues(&self, meter: Meter, length: u32, loop_start: Option<u32>) -> Vec<Cue> {
        let mut cues: Vec<Cue> = self.placed.iter().map(|placed| placed.cue(meter)).collect();
        let after_the_end = cues.iter().find(|cue| Some(cue.start) == loop_start);
        let after_the_end = after_the_end.map(|&cue| Cue { start: length, ..cue });
        for index in 0..cues.len() {
            if let Some(next) = cues.get(index + 1).copied().or(after_the_end) {
                part_from(&mut cues[index], &next);
            }
        }
        cues
    }
}

impl Placed {
    fn cue(&self, meter: Meter) -> Cue {
        let start = meter.sample(self.steps.start);
        let mut note = self.instrument.note(self.hertz, meter.sample(self.steps.end) - start);
        note.timbre.slide = self.glide.unwrap_or(note.timbre.slide);
        note.timbre.volume = (u16::from(note.timbre.volume) * u16::from(self.percent)).div_ceil(100) as u8;
        Cue { start, note }
    }
}

/// A voice joins notes seamlessly, so without a breath `c4 c4` would sound like `c4 -`.
fn part_from(Cue { start, note }: &mut Cue, next: &Cue) {
    let is_repeated = note.hertz == next.note.hertz && note.timbre.volume == next.note.timbre.volume;
    if is_repeated && note.timbre.slide == 0.0 && *start + note.length == next.start {
        note.length -= BREATH.min(note.length / 4);
        note.timbre.envelope.release = 0;
    }
}
