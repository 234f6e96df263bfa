//! Runs of notes, with their patterns and repeats written out.

use super::instrument::Instrument;
use super::{DIVIDERS, Definition, Reader, word};
use crate::source::{Diagnostic, Fragment, Span, limits};

const MAX_STEPS: u32 = 4096;
const MAX_REPEATS: usize = 1024;

/// One word of a phrase.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub span: Span,
    pub action: Action,
    /// How long it takes; zero for a word that takes no time.
    pub steps: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// `glide` is in semitones, and replaces the instrument's slide.
    Note {
        hertz: f64,
        glide: Option<f64>,
    },
    Drum(Instrument),
    Rest,
    Hold,
    BarLine,
    Instrument(Instrument),
    Volume(u8),
    /// Stands for a word that was refused, so that it is not blamed again as a short bar.
    Mistake,
}

impl Reader<'_> {
    pub(super) fn phrase<'a>(&mut self, words: impl Iterator<Item = Fragment<'a>>) -> Vec<Item> {
        let mut items = Vec::new();
        // Each open bracket, and how many items came before it.
        let mut open = Vec::new();
        for token in words.flat_map(tokens) {
            if self.has_given_up() {
                return items;
            }
            if let Err(mistake) = self.extend(&mut items, &mut open, token) {
                self.mistakes.push(mistake);
                items.push(Item { span: token.span(), action: Action::Mistake, steps: 0 });
            }
        }
        for (span, _) in open {
            self.mistakes.push(Diagnostic::new(span, "this `(` is never closed"));
            items.push(Item { span, action: Action::Mistake, steps: 0 });
        }
        items
    }

    fn extend(
        &mut self,
        items: &mut Vec<Item>,
        open: &mut Vec<(Span, usize)>,
        token: Fragment,
    ) -> Result<(), Diagnostic> {
        let span = token.span();
        if token.text == "(" {
            if open.len() == limits::MAX_NESTING {
                self.budget.exhaust();
                open.clear();
                return Err(Diagnostic::new(
                    span,
                    format!("brackets nest more than {} deep", limits::MAX_NESTING),
                ));
            }
            open.push((span, items.len()));
            return Ok(());
        }
        if let Some(suffix) = token.strip_prefix(")") {
            let (_, first) = open.pop().ok_or_else(|| Diagnostic::new(span, "this `)` closes no `(`"))?;
            return self.vary(items, first, suffix, span);
        }
        let first = items.len();
        let (name, suffix) = token.split_before(|character| !word::is_name_character(character));
        if let Some(Definition::Pattern(pattern)) = self.definitions.get(&name.text.to_ascii_lowercase()) {
            self.budget.spend(pattern.len(), span)?;
            items.extend_from_slice(pattern);
            return self.vary(items, first, suffix, span);
        }
        let (single, suffix) = token.split_before(|character| character == '*');
        self.budget.spend(1, span)?;
        items.push(self.item(single)?);
        self.vary(items, first, suffix, span)
    }

    /// Applies a suffix such as `+5*2` to the items from `first` on.
    fn vary(
        &mut self,
        items: &mut Vec<Item>,
        first: usize,
        suffix: Fragment,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let (shift, repeat) = suffix.split_before(|character| character == '*');
        if !shift.is_empty() {
            if !shift.text.starts_with(['+', '-']) {
                return Err(Diagnostic::new(shift.span(), format!("unexpected `{}`", shift.text))
                    .hint("transpose with `+5` or `-12`, then repeat with `*2`"));
            }
            let ratio = word::transposed(1.0, word::number(shift, "a transposition", -96..=96)?);
            for item in &mut items[first..] {
                if let Action::Note { hertz, .. } = &mut item.action {
                    *hertz *= ratio;
                }
            }
        }
        if let Some(times) = repeat.strip_prefix("*") {
            let copies = word::number(times, "a repeat", 1..=MAX_REPEATS)? - 1;
            let original = first..items.len();
            self.budget.spend(original.len().max(1) * copies, span)?;
            for _ in 0..copies {
                items.extend_from_within(original.clone());
            }
        }
        Ok(())
    }

    fn item(&self, token: Fragment) -> Result<Item, Diagnostic> {
        let (action, steps) = if token.text == "|" {
            (Action::BarLine, 0)
        } else if let Some(name) = token.strip_prefix("@") {
            (Action::Instrument(self.named_instrument(name)?), 0)
        } else if let Some(percent) = token.strip_suffix("%") {
            (Action::Volume(word::number(percent, "a percentage", 0..=100)?), 0)
        } else {
            let (sound, length) = token.split_before(|character| character == ':');
            let action = self.sound(sound)?;
            let steps = length.strip_prefix(":").map(|steps| word::number(steps, "a length", 1..=MAX_STEPS));
            (action, steps.unwrap_or(Ok(1))?)
        };
        Ok(Item { span: token.span(), action, steps })
    }

    fn sound(&self, sound: Fragment) -> Result<Action, Diagnostic> {
        let (from, to) = sound.split_before(|character| character == '>');
        let (name, shift) = sound.split_before(|character| matches!(character, '+' | '-'));
        match (sound.text, self.definition(sound)) {
            (".", _) => Ok(Action::Rest),
            ("-", _) => Ok(Action::Hold),
            (_, Some(Definition::Drum(drum))) => Ok(Action::Drum(*drum)),
            (name, Some(_)) => Err(Diagnostic::new(sound.span(), format!("`{name}` is an instrument"))
                .hint(format!("start a track with `{name}:`, or change to it with `@{name}`"))),
            _ if !shift.is_empty() && (word::pitch(name).is_ok() || self.definition(name).is_some()) => {
                Err(Diagnostic::new(shift.span(), "only a pattern or a group can be transposed"))
            }
            _ if name.is_empty() || word::resembles_pitch(from.text) => {
                let hertz = word::pitch(from)?;
                let target = to.strip_prefix(">").map(word::pitch).transpose()?;
                Ok(Action::Note { hertz, glide: target.map(|target| 12.0 * libm::log2(target / hertz)) })
            }
            _ if self.later_patterns.contains(&name.text.to_ascii_lowercase()) => {
                Err(Diagnostic::new(name.span(), "a pattern can use only the patterns above it"))
            }
            _ => Err(self.unknown(name, "note, drum or pattern", &DIVIDERS)),
        }
    }
}

/// Brackets and bar lines need no blanks around them. A `)` keeps its suffix.
fn tokens(mut rest: Fragment<'_>) -> impl Iterator<Item = Fragment<'_>> {
    std::iter::from_fn(move || {
        let first = rest.text.chars().next()?;
        let after = &rest.text[first.len_utf8()..];
        let more =
            if matches!(first, '(' | '|') { 0 } else { after.find(['(', ')', '|']).unwrap_or(after.len()) };
        let token;
        (token, rest) = rest.split_at(first.len_utf8() + more);
        Some(token)
    })
}
