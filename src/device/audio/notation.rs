//! Reads `.sound` files, as `docs/sound.md` describes them.

mod drawing;
mod instrument;
mod phrase;
mod piece;
mod track;
mod word;

use std::collections::BTreeSet;

use super::piece::{Piece, PieceKind};
use super::sample::Sample;
use crate::source::{Diagnostic, Diagnostics, Fragment, Names, Report, Sources, Span};
use drawing::Drawings;
use instrument::Instrument;
use phrase::Item;
pub(crate) use word::{is_name, pitch_named};

/// All of a cartridge's `.sound` files together.
const MAX_BYTES: usize = 1 << 20;
/// Notes and other words, once patterns and repeats are written out.
const MAX_WORDS: usize = 262_144;
/// The notation's times do not depend on the frame rate.
const TICKS_A_SECOND: u32 = 60;

const DEFINITIONS: [&str; 5] = ["instrument", "drum", "pattern", "effect", "tune"];
const DIVIDERS: [&str; 2] = ["part", "loop"];
const SETTINGS: [&str; 11] = [
    "pulse", "triangle", "noise", "volume", "duty", "envelope", "fade", "slide", "vibrato", "note", "length",
];
/// Settings that release 0.1.0 let a game use as names. Such a name still outranks the setting.
const UNRESERVED_SETTINGS: [&str; 3] = ["wave", "sample", "pan"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Instrument,
    Drum,
    Pattern,
    Piece,
}

/// A line that starts a definition, and the lines up to the next one.
struct Block<'a> {
    topic: Topic,
    keyword: Fragment<'a>,
    /// The words after the keyword.
    heading: Vec<Fragment<'a>>,
    body: Vec<Fragment<'a>>,
}

/// What a name stands for.
enum Definition {
    Instrument(Instrument),
    Drum(Instrument),
    Pattern(Vec<Item>),
}

struct Reader<'s> {
    samples: &'s [Sample],
    drawings: Drawings,
    /// By their names in lower case.
    definitions: Names<Definition>,
    /// Patterns that are yet to be read, by the same names.
    later_patterns: BTreeSet<String>,
    piece_names: Names<()>,
    pieces: Vec<Piece>,
    budget: Budget,
    mistakes: Diagnostics,
}

/// How many more words may be written out.
struct Budget(Option<usize>);

impl Budget {
    /// Ends the reading, after a mistake that all the rest would repeat.
    fn exhaust(&mut self) {
        self.0 = None;
    }

    fn spend(&mut self, words: usize, span: Span) -> Result<(), Diagnostic> {
        self.0 = self.0.and_then(|left| left.checked_sub(words));
        self.0.map(drop).ok_or_else(|| {
            let message = format!("the sounds pass the limit of {MAX_WORDS} notes and other words");
            Diagnostic::new(span, message).hint("patterns and repeats count as if written out")
        })
    }
}

/// The pieces, and the heights of each wave that they draw.
pub(super) fn parse(
    files: Vec<(String, String)>,
    samples: &[Sample],
) -> Result<(Vec<Piece>, Vec<Vec<f64>>), Report> {
    let mut sources = Sources::default();
    let mut added = Vec::new();
    let mut bytes = 0;
    for (name, text) in files {
        bytes += text.len();
        if bytes > MAX_BYTES {
            return Err(Report::about(name, "the sound files together pass the limit of 1 MiB"));
        }
        added.push(sources.add(&name, text));
    }
    let mut reader = Reader {
        samples,
        drawings: Drawings::default(),
        definitions: Names::new("name"),
        later_patterns: BTreeSet::new(),
        piece_names: Names::new("sound"),
        pieces: Vec::new(),
        budget: Budget(Some(MAX_WORDS)),
        mistakes: Diagnostics::default(),
    };
    let mut blocks: Vec<Block> = added.iter().flat_map(|file| reader.blocks(file.whole())).collect();
    // So a tune may come before the instruments and patterns that it uses, or be in another file.
    blocks.sort_by_key(|block| block.topic);
    let patterns = blocks.iter().filter(|block| block.topic == Topic::Pattern);
    reader
        .later_patterns
        .extend(patterns.filter_map(|block| Some(block.heading.first()?.text.to_ascii_lowercase())));
    for block in &blocks {
        if !reader.has_given_up() {
            let result = reader.define(block);
            reader.mistakes.check(result);
        }
    }
    reader.mistakes.finish(&sources).map(|()| (reader.pieces, reader.drawings.into_heights()))
}

impl Reader<'_> {
    fn has_given_up(&self) -> bool {
        self.mistakes.is_full() || self.budget.0.is_none()
    }

    fn blocks<'a>(&mut self, file: Fragment<'a>) -> Vec<Block<'a>> {
        let mut blocks: Vec<Block> = Vec::new();
        let mut is_lost = false;
        for line in file.lines() {
            let mut words = line.words();
            let Some(keyword) = words.next() else { continue };
            let topic = match keyword.text.to_ascii_lowercase().as_str() {
                "instrument" => Topic::Instrument,
                "drum" => Topic::Drum,
                "pattern" => Topic::Pattern,
                "effect" | "tune" => Topic::Piece,
                _ => {
                    match blocks.last_mut() {
                        Some(block) => block.body.push(line),
                        None if is_lost => {}
                        None => self.mistakes.push(word::not_one_of(keyword, "definition", &DEFINITIONS)),
                    }
                    is_lost = true;
                    continue;
                }
            };
            blocks.push(Block { topic, keyword, heading: words.collect(), body: Vec::new() });
        }
        blocks
    }

    fn define(&mut self, block: &Block) -> Result<(), Diagnostic> {
        let Some((&name, heading)) = block.heading.split_first() else {
            let message = format!("`{}` needs a name after it", block.keyword.text);
            return Err(Diagnostic::new(block.keyword.span(), message));
        };
        word::check_name(name)?;
        let key = name.text.to_ascii_lowercase();
        let mut words = heading.iter().copied().chain(block.body.iter().flat_map(|line| line.words()));
        let definition = match block.topic {
            Topic::Instrument => Definition::Instrument(self.instrument(Instrument::MELODIC, &mut words)),
            Topic::Drum => Definition::Drum(self.instrument(Instrument::DRUM, &mut words)),
            Topic::Pattern => Definition::Pattern(self.phrase(words)),
            Topic::Piece => {
                let is_tune = block.keyword.text.eq_ignore_ascii_case("tune");
                let kind = if is_tune { PieceKind::Tune } else { PieceKind::Effect };
                let piece = self.piece(kind, name, heading, &block.body);
                self.pieces.extend(piece);
                return self.piece_names.define(&key, name.span(), ());
            }
        };
        self.later_patterns.remove(&key);
        word::check_unreserved(name)?;
        self.definitions.define(&key, name.span(), definition)
    }

    fn definition(&self, name: Fragment) -> Option<&Definition> {
        self.definitions.get(&name.text.to_ascii_lowercase())
    }

    fn named_instrument(&self, name: Fragment) -> Result<Instrument, Diagnostic> {
        match self.definition(name) {
            Some(Definition::Instrument(instrument)) => Ok(*instrument),
            Some(_) => Err(Diagnostic::new(name.span(), format!("`{}` is not an instrument", name.text))),
            None => Err(self.unknown(name, "instrument", &[])),
        }
    }

    /// Suggests the nearest of the defined names and `others`.
    fn unknown(&self, name: Fragment, kind: &str, others: &[&str]) -> Diagnostic {
        Diagnostic::unknown(
            name.span(),
            kind,
            name.text,
            others.iter().copied().chain(self.definitions.names()),
        )
    }
}
