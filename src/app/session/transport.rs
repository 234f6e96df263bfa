//! How fast, and which way, a game runs.

use crate::app::controls::Source;

/// Machine frames for each of the app's, while fast-forwarding.
const FAST: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Motion {
    Normal,
    Paused,
    Rewind,
    Fast,
    Slow,
}

#[derive(Default)]
pub(in crate::app) struct Transport {
    pub is_paused: bool,
    /// `Fast` or `Slow`, until it is switched off.
    switched: Option<Motion>,
    /// The hotkeys that are down. The last outranks all else.
    held: Vec<(Source, Motion)>,
    /// The second half of a slow frame's sound.
    rest: Vec<[i16; 2]>,
}

impl Transport {
    pub fn motion(&self) -> Motion {
        match self.held.last() {
            Some(&(_, motion)) => motion,
            None if self.is_paused => Motion::Paused,
            None => self.switched.unwrap_or(Motion::Normal),
        }
    }

    pub fn hold(&mut self, source: Source, motion: Motion) {
        self.held.push((source, motion));
    }

    /// Says whether any hotkey was let go.
    pub fn release(&mut self, is_released: impl Fn(Source) -> bool) -> bool {
        self.held.extract_if(.., |(source, _)| is_released(*source)).count() > 0
    }

    pub fn is_switched_to(&self, motion: Motion) -> bool {
        self.switched == Some(motion)
    }

    pub fn switch(&mut self, motion: Motion) {
        self.switched = Some(motion).filter(|_| !self.is_switched_to(motion));
    }

    /// How many machine frames belong in the app's next frame.
    pub fn frames_due(&self) -> usize {
        match self.motion() {
            Motion::Fast => FAST,
            Motion::Slow => usize::from(self.rest.is_empty()),
            Motion::Normal => 1,
            Motion::Paused | Motion::Rewind => 0,
        }
    }

    /// Fits the `samples` of some machine frames into one of the app's, as a tape would, so that none pile up.
    pub fn sound(&mut self, samples: &[[i16; 2]], frames: usize) -> Vec<[i16; 2]> {
        let rest = std::mem::take(&mut self.rest);
        if frames == 0 {
            return rest;
        }
        if self.motion() == Motion::Slow {
            let mut stretched: Vec<[i16; 2]> = samples.iter().flat_map(|&sample| [sample; 2]).collect();
            self.rest = stretched.split_off(samples.len());
            return stretched;
        }
        let mean = |run: &[[i16; 2]], side: usize| {
            (run.iter().map(|pair| i32::from(pair[side])).sum::<i32>() / frames as i32) as i16
        };
        samples.chunks_exact(frames).map(|run| [mean(run, 0), mean(run, 1)]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_second_at_any_speed_makes_a_second_of_sound() {
        for (motion, expected) in [(Motion::Normal, 60), (Motion::Fast, 240), (Motion::Slow, 30)] {
            let (mut transport, mut frames) = (Transport::default(), 0);
            transport.switch(motion);
            for _ in 0..60 {
                let due = transport.frames_due();
                assert_eq!(transport.sound(&vec![[900, -70]; 800 * due], due), [[900, -70]; 800]);
                frames += due;
            }
            assert_eq!(frames, expected);
        }
    }
}
