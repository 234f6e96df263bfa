//! The sound chip: four channels for tones, and sequencers for a tune, for effects and for effects that loop.
//!
//! Each has voices of its own, so nothing interrupts the tune. Only IEEE arithmetic and `libm` are used, so
//! the samples are the same on every platform.

mod adjustment;
mod bank;
mod limiter;
mod notation;
mod note;
mod oscillator;
mod piece;
mod sample;
mod sequencer;
#[cfg(test)]
mod tests;
mod voice;
mod wavetable;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub(crate) use adjustment::Adjustment;
pub(crate) use bank::SoundBank;
use limiter::Limiter;
pub(crate) use notation::{is_name, pitch_named};
pub(crate) use note::Envelope;
use note::{Note, Timbre, Wave};
use piece::PieceKind;
pub(crate) use sample::{Pcm, Sample};
use sequencer::Sequencer;
use voice::Voice;

/// Samples a second, on each side.
pub const SAMPLE_RATE: u32 = 48_000;

/// How many different effects sound at once.
const EFFECTS: usize = 4;
/// How many effects loop at once, besides those.
pub(crate) const LOOPS: u8 = 8;
/// How many samples are mixed at a time, on the stack.
const MIX_LENGTH: usize = 800;

/// One of the four channels that play tones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channel {
    FirstPulse,
    SecondPulse,
    Triangle,
    Noise,
}

impl Channel {
    /// In the order of their numbers.
    pub const ALL: [Channel; 4] = [Self::FirstPulse, Self::SecondPulse, Self::Triangle, Self::Noise];

    fn wave(self) -> Wave {
        match self {
            Self::FirstPulse | Self::SecondPulse => Wave::Pulse,
            Self::Triangle => Wave::Triangle,
            Self::Noise => Wave::Noise,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct ToneChannel {
    /// The timbre of the channel's later tones, with its envelope in frames.
    #[serde(rename = "timbre")]
    timbre: Timbre,
    /// A tone asked for in this frame. It is timed in frames until `render` brings the frame rate.
    #[serde(rename = "due")]
    due: Option<Note>,
    #[serde(rename = "voice")]
    voice: Voice,
    #[serde(rename = "adjustment", default)]
    adjustment: Adjustment,
}

/// The whole state of the chip.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Audio {
    #[serde(rename = "channels")]
    channels: [ToneChannel; 4],
    #[serde(rename = "music")]
    music: Sequencer,
    #[serde(rename = "effects")]
    effects: [Sequencer; EFFECTS],
    #[serde(rename = "limiter")]
    limiter: Limiter,
    /// Those that sound, by their numbers.
    #[serde(rename = "loops", default)]
    loops: BTreeMap<u8, Sequencer>,
}

impl Audio {
    pub fn new() -> Self {
        let channels = Channel::ALL.map(|channel| ToneChannel {
            timbre: Timbre::plain(channel.wave()),
            due: None,
            voice: Voice::default(),
            adjustment: Adjustment::default(),
        });
        Self {
            channels,
            music: Sequencer::default(),
            effects: Default::default(),
            limiter: Limiter::new(),
            loops: BTreeMap::new(),
        }
    }

    /// Replaces what the channel plays. No frames, no volume or no pitch silences it.
    pub fn tone(&mut self, channel: Channel, hertz: f64, frames: u32, volume: u8) {
        let channel = &mut self.channels[channel as usize];
        channel.voice.cut();
        channel.due = (frames > 0 && volume > 0 && hertz > 0.0).then(|| Note {
            timbre: Timbre { volume: volume.min(100), ..channel.timbre },
            hertz: hertz.min(note::MAX_HERTZ),
            length: frames,
        });
    }

    /// Shapes the channel's later tones. The times are in frames.
    pub fn set_envelope(&mut self, channel: Channel, envelope: Envelope) {
        self.timbre(channel).envelope = Envelope { sustain: envelope.sustain.min(100), ..envelope };
    }

    /// Makes the channel's later tones glide this far over their length.
    pub fn set_slide(&mut self, channel: Channel, semitones: f64) {
        let slide = semitones.clamp(-note::MAX_SLIDE, note::MAX_SLIDE);
        self.timbre(channel).slide = if slide.is_nan() { 0.0 } else { slide };
    }

    /// Sets the width of a pulse channel's later tones.
    pub fn set_duty(&mut self, channel: Channel, percent: u8) {
        self.timbre(channel).duty = percent.clamp(1, 99);
    }

    /// Moves the channel, with the tone that it is playing.
    pub fn set_pan(&mut self, channel: Channel, pan: i64) {
        self.channels[channel as usize].adjustment = Adjustment::new(0.0, 100, pan);
    }

    /// Gives the channel's later tones the wave of a sound, or for 0 their own. `None` if there is no such sound.
    pub fn set_wave(&mut self, bank: &SoundBank, channel: Channel, number: usize) -> Option<()> {
        self.timbre(channel).wave = if number == 0 { channel.wave() } else { bank.wave_of(number)? };
        Some(())
    }

    fn timbre(&mut self, channel: Channel) -> &mut Timbre {
        &mut self.channels[channel as usize].timbre
    }

    /// Starts an effect, or starts it again. `None` if there is no such effect.
    pub fn play_effect(&mut self, bank: &SoundBank, number: usize, adjustment: Adjustment) -> Option<()> {
        bank.is_effect(number).then_some(())?;
        // The sequencer that has this effect already, or else an idle one, or else the one furthest on.
        let claim = |sequencer: &&mut Sequencer| {
            (
                sequencer.playing() == Some(number),
                sequencer.is_silent(),
                sequencer.position().unwrap_or(u32::MAX),
            )
        };
        let sequencer = self.effects.iter_mut().max_by_key(claim)?;
        sequencer.start(number, false);
        sequencer.adjustment = adjustment;
        Some(())
    }

    pub fn adjust_effect(&mut self, number: usize, adjustment: Adjustment) {
        for sequencer in self.sounding_effect(number) {
            sequencer.adjustment = adjustment;
        }
    }

    pub fn stop_effect(&mut self, number: usize) {
        for sequencer in self.sounding_effect(number) {
            sequencer.stop();
        }
    }

    pub fn is_effect_sounding(&self, number: usize) -> bool {
        self.effects.iter().any(|sequencer| sequencer.sounding() == Some(number))
    }

    fn sounding_effect(&mut self, number: usize) -> impl Iterator<Item = &mut Sequencer> {
        self.effects.iter_mut().filter(move |sequencer| sequencer.sounding() == Some(number))
    }

    /// Has one of the [`LOOPS`] repeat an effect, or only adjusts it if it does. `None` if there is no such effect.
    pub fn loop_effect(
        &mut self,
        bank: &SoundBank,
        which: u8,
        number: usize,
        adjustment: Adjustment,
    ) -> Option<()> {
        bank.is_effect(number).then_some(())?;
        let sequencer = self.loops.entry(which).or_default();
        if sequencer.playing() != Some(number) {
            sequencer.start(number, true);
        }
        sequencer.adjustment = adjustment;
        Some(())
    }

    pub fn stop_loop(&mut self, which: u8) {
        if let Some(sequencer) = self.loops.get_mut(&which) {
            sequencer.stop();
        }
    }

    /// Starts a tune, unless it is playing. `None` if there is no such tune.
    pub fn play_music(&mut self, bank: &SoundBank, number: usize) -> Option<()> {
        bank.serves_as(number, PieceKind::Tune).then_some(())?;
        if self.music.playing() != Some(number) {
            self.music.start(number, bank.is_sample(number));
        }
        Some(())
    }

    /// Holds for this tune and for later ones.
    pub fn adjust_music(&mut self, adjustment: Adjustment) {
        self.music.adjustment = adjustment;
    }

    pub fn stop_music(&mut self) {
        self.music.stop();
    }

    pub fn is_music_sounding(&self) -> bool {
        self.music.sounding().is_some()
    }

    /// Stops what would never end by itself.
    pub fn stop_endless_sounds(&mut self) {
        for sequencer in self.loops.values_mut().chain([&mut self.music]) {
            sequencer.stop();
        }
    }

    /// Makes one frame of sound, as pairs of a left and a right sample.
    pub fn render(&mut self, bank: &SoundBank, frame_rate: u32, samples: &mut [[i16; 2]]) {
        if self.is_silent() {
            self.limiter = Limiter::new();
            return samples.fill([0; 2]);
        }
        for channel in &mut self.channels {
            if let Some(note) = channel.due.take() {
                channel.voice.play(note.in_samples(frame_rate));
            }
        }
        for samples in samples.chunks_mut(MIX_LENGTH) {
            let mix = &mut [[0.0; 2]; MIX_LENGTH][..samples.len()];
            for channel in &mut self.channels {
                channel.voice.add_to(bank, channel.adjustment, mix);
            }
            self.music.add_to(bank, mix);
            for effect in self.effects.iter_mut().chain(self.loops.values_mut()) {
                effect.add_to(bank, mix);
            }
            self.limiter.convert(mix, samples);
        }
        self.loops.retain(|_, sequencer| !sequencer.is_silent());
    }

    /// Whether nothing sounds and nothing is due.
    pub fn is_silent(&self) -> bool {
        self.channels.iter().all(|channel| channel.due.is_none() && channel.voice.is_silent())
            && self.sequencers().all(Sequencer::is_silent)
    }

    /// Whether a state that was read from a file is one that the chip can be in.
    pub fn is_valid(&self, bank: &SoundBank) -> bool {
        let is_valid = |ToneChannel { timbre, due, voice, adjustment }: &ToneChannel| {
            timbre.is_valid()
                && bank.has(timbre.wave)
                && due.is_none_or(|note| note.is_valid() && bank.has(note.timbre.wave))
                && voice.is_valid(bank)
                && adjustment.is_valid()
        };
        self.channels.iter().all(is_valid)
            && self.sequencers().all(|sequencer| sequencer.is_valid(bank))
            && self.loops.keys().all(|&which| which < LOOPS)
            && self.limiter.is_valid()
    }

    fn sequencers(&self) -> impl Iterator<Item = &Sequencer> {
        self.effects.iter().chain(self.loops.values()).chain([&self.music])
    }
}

/// What one loudspeaker plays of a left and a right sample.
pub(crate) fn mono([left, right]: [i16; 2]) -> i16 {
    left.midpoint(right)
}
