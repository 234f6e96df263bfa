//! The notation's smallest pieces: names, numbers and pitches.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::{DEFINITIONS, DIVIDERS, SETTINGS};
use crate::source::{Diagnostic, Fragment, Sources, closest};

/// The words that follow a setting.
pub(super) type Words<'a, 'b> = &'b mut dyn Iterator<Item = Fragment<'a>>;

pub(super) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Whether a sound may be called this.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit()) && text.chars().all(is_name_character)
}

pub(super) fn check_name(name: Fragment) -> Result<(), Diagnostic> {
    if is_name(name.text) {
        return Ok(());
    }
    Err(Diagnostic::new(name.span(), format!("`{}` cannot be a name", name.text))
        .hint("use letters, digits and `_`, and do not start with a digit"))
}

/// Refuses a name that would mean something else where it is used.
pub(super) fn check_unreserved(name: Fragment) -> Result<(), Diagnostic> {
    let is_keyword =
        DEFINITIONS.iter().chain(&DIVIDERS).chain(&SETTINGS).any(|word| name.text.eq_ignore_ascii_case(word));
    if !is_keyword && semitones_above_a4(name.text).is_none() {
        return Ok(());
    }
    let meaning = if is_keyword { "a word of the notation" } else { "a note" };
    Err(Diagnostic::new(name.span(), format!("`{}` is {meaning}", name.text)).hint("choose another name"))
}

pub(super) fn not_one_of(word: Fragment, kind: &str, choices: &[&str]) -> Diagnostic {
    let diagnostic = Diagnostic::unknown(word.span(), kind, word.text, choices.iter().copied());
    match closest(word.text, choices.iter().copied()) {
        Some(_) => diagnostic,
        None => diagnostic.hint(format!("expected one of: {}", choices.join(", "))),
    }
}

pub(super) fn number<T>(word: Fragment, what: &str, range: RangeInclusive<T>) -> Result<T, Diagnostic>
where
    T: FromStr + PartialOrd + Display,
{
    word.text.parse().ok().filter(|value| range.contains(value)).ok_or_else(|| {
        let number = if "0.5".parse::<T>().is_ok() { "a number" } else { "a whole number" };
        Diagnostic::new(
            word.span(),
            format!("{what} must be {number} from {} to {}", range.start(), range.end()),
        )
    })
}

/// The next word, which `setting` cannot do without.
pub(super) fn value<'a>(
    setting: Fragment,
    words: Words<'a, '_>,
    what: &str,
) -> Result<Fragment<'a>, Diagnostic> {
    words
        .next()
        .ok_or_else(|| Diagnostic::new(setting.span(), format!("{what} is missing after `{}`", setting.text)))
}

pub(super) fn next_number<T>(
    setting: Fragment,
    words: Words,
    what: &str,
    range: RangeInclusive<T>,
) -> Result<T, Diagnostic>
where
    T: FromStr + PartialOrd + Display,
{
    number(value(setting, words, what)?, what, range)
}

/// Whether the word starts as a pitch does, however it goes on.
pub(super) fn resembles_pitch(text: &str) -> bool {
    match text.to_ascii_lowercase().as_bytes() {
        [b'0'..=b'9', ..] | [b'a'..=b'g'] | [b'a'..=b'g', b'b'] | [b'a'..=b'g', b'#', ..] => true,
        [b'a'..=b'h', b'b', octave @ ..] | [b'a'..=b'h', octave @ ..] => {
            !octave.is_empty() && octave.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

/// `c4`, `f#3`, `bb5` or `440hz`, in hertz.
pub(super) fn pitch(word: Fragment) -> Result<f64, Diagnostic> {
    if word.text.to_ascii_lowercase().ends_with("hz") {
        return number(word.split_at(word.text.len() - 2).0, "the frequency", 8.0..=24_000.0);
    }
    semitones_above_a4(word.text).map(|semitones| transposed(440.0, semitones)).ok_or_else(|| {
        Diagnostic::new(word.span(), format!("`{}` is not a note", word.text)).hint(
            "write a letter from a to g and an octave from 0 to 9, as in `c4`, `f#3` or `bb5`, or `440hz`",
        )
    })
}

/// As [`pitch`], for text from outside a `.sound` file.
pub(crate) fn pitch_named(text: &str) -> Option<f64> {
    pitch(Sources::default().add("", text.into()).whole()).ok()
}

pub(super) fn transposed(hertz: f64, semitones: i32) -> f64 {
    hertz * libm::exp2(f64::from(semitones) / 12.0)
}

fn semitones_above_a4(text: &str) -> Option<i32> {
    let (letter, accidental, octave) = match *text.to_ascii_lowercase().as_bytes() {
        [letter, octave] => (letter, 0, octave),
        [letter, b'#', octave] => (letter, 1, octave),
        [letter, b'b', octave] => (letter, -1, octave),
        _ => return None,
    };
    let above_a = [0, 2, -9, -7, -5, -4, -2].get(usize::from(letter.checked_sub(b'a')?))?;
    Some(above_a + accidental + (char::from(octave).to_digit(10)? as i32 - 4) * 12)
}
