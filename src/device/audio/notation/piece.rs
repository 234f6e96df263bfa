//! Gathers the lines of an effect or a tune into tracks that keep time together.

use super::instrument::Instrument;
use super::phrase::Item;
use super::track::{Meter, Track};
use super::word::{self, Words, next_number};
use super::{DEFINITIONS, Definition, Reader, TICKS_A_SECOND};
use crate::device::audio::piece::{MAX_TRACKS, Piece, PieceKind};
use crate::source::{Diagnostic, Fragment, closest};

const MAX_MINUTES: u64 = 60;

/// What one track plays in one part.
struct Line<'a> {
    track: usize,
    label: Fragment<'a>,
    words: Vec<Fragment<'a>>,
}

/// A stretch of a piece in which all tracks start together.
#[derive(Default)]
struct Part<'a> {
    /// The word `loop`, if that is how the part begins.
    loop_mark: Option<Fragment<'a>>,
    lines: Vec<Line<'a>>,
}

/// An effect or a tune while it is read.
struct Score<'a> {
    kind: PieceKind,
    name: Fragment<'a>,
    meter: Meter,
    loops: bool,
    /// Whether no note was lost to a mistake. Only then is its length worth checking.
    is_whole: bool,
    /// With their labels. An effect's own track has an empty one.
    tracks: Vec<(Fragment<'a>, Track)>,
}

impl Reader<'_> {
    /// `None` after a mistake that leaves no piece to make.
    pub(super) fn piece<'a>(
        &mut self,
        kind: PieceKind,
        name: Fragment<'a>,
        heading: &[Fragment<'a>],
        body: &[Fragment<'a>],
    ) -> Option<Piece> {
        let meter = Meter { steps_a_minute: u64::from(TICKS_A_SECOND) * 60, steps_a_bar: 1 };
        let mut score = Score { kind, name, meter, loops: false, is_whole: true, tracks: Vec::new() };
        let settings = &mut heading.iter().copied();
        match kind {
            PieceKind::Effect => {
                let instrument = self.instrument(Instrument::MELODIC, settings);
                score.tracks.push((name.split_at(0).0, Track::new(Some(instrument))));
            }
            PieceKind::Tune => self.mistakes.check(score.read_settings(settings))?,
        }
        let (mut steps, mut loop_step) = (0, 0);
        for part in self.parts(&mut score, body) {
            loop_step = part.loop_mark.map_or(loop_step, |_| steps);
            match self.place(&mut score, &part, steps) {
                Some(end) => steps = end,
                None => score.is_whole = false,
            }
        }
        for (label, _) in score.tracks.iter().filter(|(_, track)| track.lacks_instrument) {
            let instrument = self.named_instrument(*label);
            self.mistakes.check(instrument);
        }
        if score.is_whole { self.mistakes.check(score.finish(steps, loop_step)) } else { None }
    }

    fn parts<'a>(&mut self, score: &mut Score<'a>, body: &[Fragment<'a>]) -> Vec<Part<'a>> {
        let mut parts = Vec::new();
        let mut part = Part::default();
        // The line of `part` that words without a label continue.
        let mut current = None;
        let mut loop_mark = None;
        for line in body {
            let mut words = line.words().peekable();
            let Some(&first) = words.peek().filter(|_| !self.has_given_up()) else { break };
            let is_loop = first.text.eq_ignore_ascii_case("loop");
            if is_loop || first.text.eq_ignore_ascii_case("part") {
                self.mistakes.check(check_alone(first, words.nth(1)));
                if is_loop {
                    self.mistakes.check(score.check_loop(first, loop_mark.replace(first)));
                }
                parts.push(part);
                (part, current) = (Part { loop_mark: is_loop.then_some(first), lines: Vec::new() }, None);
                continue;
            }
            if let Some(mistake) = self.misspelt_definition(*line) {
                self.mistakes.push(mistake);
                score.is_whole = false;
                break;
            }
            if let Some(label) = first.strip_suffix(":") {
                words.next();
                let track = self.track(score, label);
                current = self.mistakes.check(track).map(|track| part.line_of(track, label));
            } else if current.is_none() && score.kind == PieceKind::Effect {
                current = Some(part.line_of(0, score.name));
            } else if current.is_none() && std::mem::take(&mut score.is_whole) {
                let hint = "start the line with an instrument's name and a colon, as in `lead: c4 e4`";
                self.mistakes
                    .push(Diagnostic::new(first.span(), "these notes belong to no track").hint(hint));
            }
            if let Some(index) = current {
                part.lines[index].words.extend(words);
            }
        }
        parts.push(part);
        parts
    }

    /// Catches a line like `efect BOOM`, so that the lines of that definition are not each blamed.
    fn misspelt_definition(&self, line: Fragment) -> Option<Diagnostic> {
        let mut words = line.words();
        let (keyword, name) = (words.next()?, words.next()?);
        let is_new = |word| word::check_name(word).is_ok() && self.definition(word).is_none();
        let declares = is_new(keyword) && is_new(name) && !word::resembles_pitch(name.text);
        (declares && closest(keyword.text, DEFINITIONS).is_some())
            .then(|| word::not_one_of(keyword, "definition", &DEFINITIONS))
    }

    /// The number of the track with this label, which is new the first time.
    fn track<'a>(&self, score: &mut Score<'a>, label: Fragment<'a>) -> Result<usize, Diagnostic> {
        word::check_name(label)?;
        if let Some(known) =
            score.tracks.iter().position(|(name, _)| name.text.eq_ignore_ascii_case(label.text))
        {
            return Ok(known);
        }
        if score.tracks.len() == MAX_TRACKS {
            return Err(Diagnostic::new(
                label.span(),
                format!("a sound can have at most {MAX_TRACKS} tracks"),
            ));
        }
        let instrument = match self.definition(label) {
            Some(Definition::Instrument(instrument)) => Some(*instrument),
            _ => None,
        };
        score.tracks.push((label, Track::new(instrument)));
        Ok(score.tracks.len() - 1)
    }

    /// Lays a part out from the step `start`, and returns the step at which it ends.
    fn place(&mut self, score: &mut Score, part: &Part, start: u64) -> Option<u64> {
        let phrases: Vec<Vec<Item>> =
            part.lines.iter().map(|line| self.phrase(line.words.iter().copied())).collect();
        let lengths: Vec<_> =
            phrases.iter().map(|items| score.meter.measure(items, &mut self.mistakes)).collect();
        let lengths: Vec<u64> =
            lengths.into_iter().collect::<Option<_>>().filter(|_| !self.has_given_up())?;
        let Some((&longest, leader)) = lengths.iter().zip(&part.lines).max_by_key(|&(steps, _)| steps) else {
            return Some(start);
        };
        for ((line, items), &steps) in part.lines.iter().zip(&phrases).zip(&lengths) {
            let times = self.mistakes.check(score.times_to_play(line, steps, leader, longest)).unwrap_or(1);
            self.mistakes.check(
                self.budget.spend(items.len().saturating_mul(times as usize - 1), line.label.span()),
            )?;
            for time in 0..times {
                score.tracks[line.track].1.place(items, start + time * steps);
            }
        }
        Some(start + longest)
    }
}

impl<'a> Part<'a> {
    fn line_of(&mut self, track: usize, label: Fragment<'a>) -> usize {
        self.lines.iter().position(|line| line.track == track).unwrap_or_else(|| {
            self.lines.push(Line { track, label, words: Vec::new() });
            self.lines.len() - 1
        })
    }
}

impl Score<'_> {
    fn read_settings(&mut self, words: Words) -> Result<(), Diagnostic> {
        let (mut tempo, mut steps, mut beats) = (120, 2, 4);
        self.loops = true;
        while let Some(setting) = words.next() {
            match setting.text.to_ascii_lowercase().as_str() {
                "tempo" => tempo = next_number(setting, words, "the tempo", 20..=400)?,
                "steps" => steps = next_number(setting, words, "the count of steps in a beat", 1..=16)?,
                "beats" => beats = next_number(setting, words, "the count of beats in a bar", 1..=16)?,
                "once" => self.loops = false,
                _ => return Err(word::not_one_of(setting, "setting", &["tempo", "steps", "beats", "once"])),
            }
        }
        self.meter = Meter { steps_a_minute: tempo * steps, steps_a_bar: steps * beats };
        Ok(())
    }

    fn check_loop(&self, mark: Fragment, earlier: Option<Fragment>) -> Result<(), Diagnostic> {
        match earlier {
            _ if !self.loops => {
                Err(Diagnostic::new(mark.span(), "a sound that plays once cannot have a `loop`"))
            }
            Some(earlier) => Err(Diagnostic::new(mark.span(), "a tune can have only one `loop`")
                .related(earlier.span(), "the first is here")),
            None => Ok(()),
        }
    }

    /// How often a line of `steps` is played beside the longest line of its part.
    fn times_to_play(&self, line: &Line, steps: u64, leader: &Line, longest: u64) -> Result<u64, Diagnostic> {
        if self.kind == PieceKind::Effect || steps == longest {
            return Ok(1);
        }
        if steps.is_multiple_of(self.meter.steps_a_bar) && longest.is_multiple_of(steps) {
            return Ok(longest / steps);
        }
        let message =
            format!("`{}` has {steps} steps, but `{}` has {longest}", line.label.text, leader.label.text);
        Err(Diagnostic::new(line.label.span(), message)
            .hint("make them equal, or make this whole bars that repeat to fill the time exactly")
            .related(leader.label.span(), "the longest track"))
    }

    fn finish(self, steps: u64, loop_step: u64) -> Result<Piece, Diagnostic> {
        let refuse =
            |why: &str| Err(Diagnostic::new(self.name.span(), format!("`{}` {why}", self.name.text)));
        if steps == 0 {
            return refuse("has no notes");
        } else if steps == loop_step {
            return refuse("has nothing after its `loop`");
        } else if steps > self.meter.steps_a_minute * MAX_MINUTES {
            return refuse(&format!("is longer than the limit of {MAX_MINUTES} minutes"));
        }
        let length = self.meter.sample(steps);
        let loop_start = self.loops.then(|| self.meter.sample(loop_step));
        let tracks: Vec<_> =
            self.tracks.iter().map(|(_, track)| track.cues(self.meter, length, loop_start)).collect();
        // A loop of rests would only keep the console awake.
        let loop_start = loop_start.filter(|&start| tracks.iter().flatten().any(|cue| cue.start >= start));
        Ok(Piece { name: self.name.text.to_owned(), kind: self.kind, tracks, length, loop_start })
    }
}

fn check_alone(divider: Fragment, next: Option<Fragment>) -> Result<(), Diagnostic> {
    next.map_or(Ok(()), |next| {
        Err(Diagnostic::new(next.span(), format!("`{}` stands alone on its line", divider.text)))
    })
}
