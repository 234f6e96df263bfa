//! The menus' small sounds.

use crate::device::audio::{Adjustment, Audio, SAMPLE_RATE, SoundBank, mono};

const FRAME_RATE: u32 = 60;

/// A sound that answers the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cue {
    Move,
    Confirm,
    Back,
    Refuse,
    /// The oven's bell, as a game starts.
    Start,
}

impl Cue {
    fn notation(self) -> &'static str {
        match self {
            Self::Move => "triangle volume 35 fade\n a5:3",
            Self::Confirm => "triangle volume 45 fade\n e5:3 b5:6",
            Self::Back => "triangle volume 40 fade\n e5:3 a4:5",
            Self::Refuse => "pulse volume 20 fade\n d3:4 c#3:6",
            Self::Start => "triangle volume 50 fade\n e5:3 a5:3 c#6:3 e6:20",
        }
    }

    /// The whole sound: mono, at the console's sample rate.
    pub fn samples(self) -> Vec<i16> {
        let file = ("cue.sound".to_owned(), format!("effect CUE {}", self.notation()));
        let bank = SoundBank::parse(vec![file]).expect("the cues are valid notation");
        let (mut audio, mut samples) = (Audio::new(), Vec::new());
        for (_, number) in bank.symbols() {
            audio.play_effect(&bank, number as usize, Adjustment::default());
        }
        while !audio.is_silent() {
            let mut frame = [[0; 2]; (SAMPLE_RATE / FRAME_RATE) as usize];
            audio.render(&bank, FRAME_RATE, &mut frame);
            samples.extend(frame.map(mono));
        }
        samples
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cue_is_short_and_soft_and_ends_without_a_click() {
        for cue in [Cue::Move, Cue::Confirm, Cue::Back, Cue::Refuse, Cue::Start] {
            let samples = cue.samples();
            let peak = samples.iter().map(|sample| sample.unsigned_abs()).max().unwrap();
            assert!((1000..12_000).contains(&peak), "{cue:?} peaks at {peak}");
            assert!(samples.len() < SAMPLE_RATE as usize * 6 / 10, "{cue:?} is long");
            assert!(samples.last().unwrap().abs() < 100, "{cue:?} is cut off");
        }
    }
}
