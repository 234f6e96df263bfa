//! The settings of an instrument, a drum or an effect.

use super::word::{self, Words, next_number};
use super::{Definition, Reader, SETTINGS, TICKS_A_SECOND, UNRESERVED_SETTINGS};
use crate::device::audio::adjustment::MAX_PAN;
use crate::device::audio::note::{self, Envelope, Note, Timbre, Vibrato, Wave};
use crate::source::{Diagnostic, Fragment, closest};

const MAX_TICKS: u32 = 3600;

#[derive(Clone, Copy)]
pub(super) struct Instrument {
    /// The envelope's times are in ticks here.
    timbre: Timbre,
    /// Whether each note dies away over its own length.
    fades: bool,
    /// The fixed note of a drum. Other instruments have none.
    hit: Option<Hit>,
}

#[derive(Clone, Copy)]
struct Hit {
    hertz: f64,
    ticks: u32,
}

impl Instrument {
    pub const MELODIC: Self =
        Self { timbre: Timbre { volume: 50, ..Timbre::plain(Wave::Pulse) }, fades: false, hit: None };

    pub const DRUM: Self = Self {
        timbre: Timbre { wave: Wave::Noise, ..Self::MELODIC.timbre },
        fades: true,
        hit: Some(Hit { hertz: 1000.0, ticks: 6 }),
    };

    /// The note of this pitch that lasts `samples`. A drum keeps to its own pitch and length.
    pub fn note(&self, hertz: f64, samples: u32) -> Note {
        let Hit { hertz, ticks } = self.hit.unwrap_or(Hit { hertz, ticks: 0 });
        let mut note = Note { timbre: self.timbre, hertz, length: ticks }.in_samples(TICKS_A_SECOND);
        if self.hit.is_none() {
            note.length = samples;
        }
        if self.fades {
            note.timbre.envelope = Envelope { attack: 0, decay: note.length, sustain: 0, release: 0 };
        }
        note
    }
}

impl Reader<'_> {
    /// Changes `instrument` by every setting in `words`, up to the first mistake.
    pub(super) fn instrument(&mut self, mut instrument: Instrument, words: Words) -> Instrument {
        while let Some(setting) = words.next() {
            let result = self.apply(&mut instrument, setting, words);
            if self.mistakes.check(result).is_none() {
                break;
            }
        }
        instrument
    }

    fn apply(
        &mut self,
        instrument: &mut Instrument,
        setting: Fragment,
        words: Words,
    ) -> Result<(), Diagnostic> {
        let Instrument { timbre, fades, hit } = instrument;
        match (setting.text.to_ascii_lowercase().as_str(), hit) {
            ("pulse", _) => timbre.wave = Wave::Pulse,
            ("triangle", _) => timbre.wave = Wave::Triangle,
            ("noise", _) => timbre.wave = Wave::Noise,
            ("volume", _) => timbre.volume = next_number(setting, words, "the volume", 0..=100)?,
            ("duty", _) => timbre.duty = next_number(setting, words, "the duty", 1..=99)?,
            ("envelope", _) => (timbre.envelope, *fades) = (envelope(setting, words)?, false),
            ("fade", _) => *fades = true,
            ("slide", _) => timbre.slide = next_number(setting, words, "the slide", -120.0..=120.0)?,
            ("vibrato", _) => timbre.vibrato = Some(vibrato(setting, words)?),
            ("note", Some(hit)) => hit.hertz = word::pitch(word::value(setting, words, "the note")?)?,
            ("length", Some(hit)) => hit.ticks = next_number(setting, words, "the length", 1..=MAX_TICKS)?,
            ("note" | "length", None) => {
                return Err(Diagnostic::new(setting.span(), format!("only a drum has a `{}`", setting.text)));
            }
            (_, hit) => match self.definition(setting) {
                Some(Definition::Instrument(model) | Definition::Drum(model)) => {
                    (*timbre, *fades) = (model.timbre, model.fades);
                    *hit = hit.map(|own| model.hit.unwrap_or(own));
                }
                _ => return self.apply_unreserved(instrument, setting, words),
            },
        }
        Ok(())
    }

    fn apply_unreserved(
        &mut self,
        instrument: &mut Instrument,
        setting: Fragment,
        words: Words,
    ) -> Result<(), Diagnostic> {
        let timbre = &mut instrument.timbre;
        match setting.text.to_ascii_lowercase().as_str() {
            "wave" => timbre.wave = self.drawings.read(word::value(setting, words, "the row of heights")?)?,
            "sample" => self.use_sample(instrument, word::value(setting, words, "the sample's name")?)?,
            "pan" => timbre.pan = next_number(setting, words, "the pan", -MAX_PAN..=MAX_PAN)?,
            _ => return Err(self.unknown_setting(setting)),
        }
        Ok(())
    }

    fn use_sample(&self, instrument: &mut Instrument, name: Fragment) -> Result<(), Diagnostic> {
        let samples = || (0..).zip(self.samples);
        let found = (samples().find(|(_, sample)| sample.name == name.text))
            .or_else(|| samples().find(|(_, sample)| sample.name.eq_ignore_ascii_case(name.text)));
        let Some((index, sample)) = found else {
            let names = self.samples.iter().map(|sample| sample.name.as_str());
            let unknown = Diagnostic::unknown(name.span(), "sample", name.text, names);
            return Err(if unknown.has_hint() {
                unknown
            } else {
                unknown.hint("list it under `samples` in cart.ron")
            });
        };
        instrument.timbre.wave =
            Wave::Sample { index, loops: sample.repeat.is_some() && instrument.hit.is_none() };
        // A recorded drum has its own pitch, length and decay.
        if let Some(hit) = &mut instrument.hit {
            (*hit, instrument.fades) = (Hit { hertz: sample.hertz, ticks: MAX_TICKS }, false);
        }
        Ok(())
    }

    fn unknown_setting(&self, setting: Fragment) -> Diagnostic {
        if word::resembles_pitch(setting.text.split([':', '>']).next().unwrap_or_default()) {
            let message = format!("expected a setting, but found `{}`", setting.text);
            return Diagnostic::new(setting.span(), message).hint("an effect's notes start on the next line");
        }
        let settings = [&SETTINGS[..], &UNRESERVED_SETTINGS].concat();
        match closest(setting.text, self.definitions.names()) {
            Some(_) => self.unknown(setting, "setting", &settings),
            None => word::not_one_of(setting, "setting", &settings),
        }
    }
}

fn envelope(setting: Fragment, words: Words) -> Result<Envelope, Diagnostic> {
    let mut read = || {
        Ok(Envelope {
            attack: next_number(setting, words, "the attack", 0..=MAX_TICKS)?,
            decay: next_number(setting, words, "the decay", 0..=MAX_TICKS)?,
            sustain: next_number(setting, words, "the sustain", 0..=100)?,
            release: next_number(setting, words, "the release", 0..=MAX_TICKS)?,
        })
    };
    read().map_err(|mistake: Diagnostic| mistake.hint("write `envelope ATTACK DECAY SUSTAIN RELEASE`"))
}

fn vibrato(setting: Fragment, words: Words) -> Result<Vibrato, Diagnostic> {
    Ok(Vibrato {
        semitones: next_number(setting, words, "the depth in semitones", 0.0..=note::MAX_VIBRATO_SEMITONES)?,
        hertz: next_number(setting, words, "the rate in hertz", 0.0..=note::MAX_VIBRATO_HERTZ)?,
    })
}
