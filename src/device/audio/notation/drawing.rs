//! Waves that are drawn as a row of heights.

use super::word;
use crate::device::audio::note::Wave;
use crate::source::{Diagnostic, Fragment};

const MAX_WAVES: usize = 64;
const MAX_STEPS: usize = 256;

/// Each different wave so far, as its heights from -1 to 1.
#[derive(Default)]
pub(super) struct Drawings(Vec<Vec<f64>>);

impl Drawings {
    /// Reads `0123456789abcdef` or `0,70,100,70,0,-70,-100,-70`.
    pub fn read(&mut self, word: Fragment) -> Result<Wave, Diagnostic> {
        let heights = if word.text.contains(',') { percentages(word)? } else { digits(word)? };
        if !(2..=MAX_STEPS).contains(&heights.len()) {
            let message = format!("a wave has 2 to {MAX_STEPS} heights, but this has {}", heights.len());
            return Err(Diagnostic::new(word.span(), message).hint("write them as one word, with no blanks"));
        }
        let index = self.0.iter().position(|known| *known == heights).unwrap_or(self.0.len());
        if index == MAX_WAVES {
            let message = format!("the sounds pass the limit of {MAX_WAVES} different drawn waves");
            return Err(Diagnostic::new(word.span(), message));
        }
        if index == self.0.len() {
            self.0.push(heights);
        }
        Ok(Wave::Drawn(index as u8))
    }

    pub fn into_heights(self) -> Vec<Vec<f64>> {
        self.0
    }
}

fn digits(word: Fragment) -> Result<Vec<f64>, Diagnostic> {
    let height = |digit: char| Some(f64::from(digit.to_digit(16)?) / 7.5 - 1.0);
    word.text.chars().map(height).collect::<Option<_>>().ok_or_else(|| {
        Diagnostic::new(word.span(), format!("`{}` is not a wave", word.text)).hint(
            "write a digit from 0 to f for each step, as in `08f8`, or percentages, as in `-100,0,100,0`",
        )
    })
}

fn percentages(mut rest: Fragment) -> Result<Vec<f64>, Diagnostic> {
    let mut heights = Vec::new();
    loop {
        let (height, after) = rest.split_before(|character| character == ',');
        let percent: f64 = word::number(height, "a height", -100.0..=100.0)
            .map_err(|mistake| mistake.hint("write the heights as one word, with commas and no blanks"))?;
        heights.push(percent / 100.0);
        match after.strip_prefix(",") {
            Some(next) => rest = next,
            None => return Ok(heights),
        }
    }
}
