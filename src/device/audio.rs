//! The sound chip: four channels for tones, and sequencers for a tune and for effects.
//!
//! Each has voices of its own, so nothing interrupts the tune. Only IEEE arithmetic and `libm` are used, so
//! the samples are the same on every platform.

mod bank;
mod limiter;
mod notation;
mod note;
mod oscillator;
mod piece;
mod sequencer;
#[cfg(test)]
mod tests;
mod voice;
mod wavetable;

use serde::{Deserialize, Serialize};

pub(crate) use bank::SoundBank;
use limiter::Limiter;
pub(crate) use note::Envelope;
use note::{Note, Timbre, Wave};
use piece::PieceKind;
use sequencer::Sequencer;
use voice::Voice;

/// Samples a second. The sound is mono.
pub const SAMPLE_RATE: u32 = 48_000;

/// How many different effects sound at once.
const EFFECTS: usize = 4;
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
}

impl Audio {
    pub fn new() -> Self {
        let channels = Channel::ALL.map(|channel| ToneChannel {
            timbre: Timbre::plain(channel.wave()),
            due: None,
            voice: Voice::default(),
        });
        Self { channels, music: Sequencer::default(), effects: Default::default(), limiter: Limiter::new() }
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

    fn timbre(&mut self, channel: Channel) -> &mut Timbre {
        &mut self.channels[channel as usize].timbre
    }

    /// Starts an effect, or starts it again. `None` if there is no such effect.
    pub fn play_effect(&mut self, bank: &SoundBank, number: usize) -> Option<()> {
        bank.piece(number).filter(|piece| piece.kind == PieceKind::Effect)?;
        // The sequencer that has this effect already, or else an idle one, or else the one furthest on.
        let claim = |sequencer: &&mut Sequencer| {
            (
                sequencer.piece() == Some(number),
                sequencer.is_silent(),
                sequencer.position().unwrap_or(u32::MAX),
            )
        };
        self.effects.iter_mut().max_by_key(claim)?.start(number);
        Some(())
    }

    /// Starts a tune, unless it is playing. `None` if there is no such tune.
    pub fn play_music(&mut self, bank: &SoundBank, number: usize) -> Option<()> {
        bank.piece(number).filter(|piece| piece.kind == PieceKind::Tune)?;
        if self.music.piece() != Some(number) {
            self.music.start(number);
        }
        Some(())
    }

    pub fn stop_music(&mut self) {
        self.music.stop();
    }

    /// Makes one frame of sound.
    pub fn render(&mut self, bank: &SoundBank, frame_rate: u32, samples: &mut [i16]) {
        if self.is_silent() {
            self.limiter = Limiter::new();
            return samples.fill(0);
        }
        for channel in &mut self.channels {
            if let Some(note) = channel.due.take() {
                channel.voice.play(note.in_samples(frame_rate));
            }
        }
        for samples in samples.chunks_mut(MIX_LENGTH) {
            let mix = &mut [0.0; MIX_LENGTH][..samples.len()];
            for channel in &mut self.channels {
                channel.voice.add_to(mix);
            }
            self.music.add_to(bank, mix);
            for effect in &mut self.effects {
                effect.add_to(bank, mix);
            }
            self.limiter.convert(mix, samples);
        }
    }

    /// Whether nothing sounds and nothing is due.
    pub fn is_silent(&self) -> bool {
        self.channels.iter().all(|channel| channel.due.is_none() && channel.voice.is_silent())
            && self.sequencers().all(Sequencer::is_silent)
    }

    /// Whether a state that was read from a file is one that the chip can be in.
    pub fn is_valid(&self, bank: &SoundBank) -> bool {
        let is_valid = |channel: &ToneChannel| {
            channel.timbre.is_valid() && channel.due.is_none_or(Note::is_valid) && channel.voice.is_valid()
        };
        self.channels.iter().all(is_valid)
            && self.sequencers().all(|sequencer| sequencer.is_valid(bank))
            && self.limiter.is_valid()
    }

    fn sequencers(&self) -> impl Iterator<Item = &Sequencer> {
        self.effects.iter().chain([&self.music])
    }
}
