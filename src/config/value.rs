//! Reads the values of a settings file. What can mean only one thing is taken, and the rest is explained.

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde::de::DeserializeOwned;

use super::syntax::{Item, Kind, Node, is_same_name};
use crate::source::{Diagnostic, Span, closest};

pub(super) type Read<T> = Result<T, Diagnostic>;

/// A value, and the name of the setting that it was written for.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    node: &'a Node<'a>,
    name: &'static str,
}

/// The named parts of a value.
pub(super) struct Section<'a>(Vec<Value<'a>>);

impl<'a> Section<'a> {
    /// Reads the part called `name`, unless it is left out or `None`.
    pub fn get<T>(&self, name: &str, read: impl FnOnce(Value<'a>) -> Read<T>) -> Read<Option<T>> {
        let value = self.0.iter().find(|value| value.name == name && !value.is_none());
        value.copied().map(read).transpose()
    }
}

impl<'a> Value<'a> {
    pub fn new(node: &'a Node<'a>, name: &'static str) -> Self {
        match node.group() {
            Some(group) if group.head == Some("Some") && group.items.len() == 1 => {
                Self::new(&group.items[0].value, name)
            }
            _ => Self { node, name },
        }
    }

    pub fn span(self) -> Span {
        self.node.span
    }

    pub fn word(self) -> Option<&'a str> {
        self.node.word()
    }

    /// The name and the arguments of something like `Both(Select, Start)`.
    pub fn call(self) -> Option<(&'a str, Vec<Self>)> {
        let group = self.node.group()?;
        Some((group.head?, group.items.iter().map(|item| Self::new(&item.value, self.name)).collect()))
    }

    fn is_none(self) -> bool {
        matches!(self.node.kind, Kind::Word(word) if word.eq_ignore_ascii_case("None"))
    }

    fn wrong(self, wanted: impl Display, example: impl Display) -> Diagnostic {
        Diagnostic::new(self.span(), format!("{} must be {wanted}", self.name))
            .hint(format!("as in `{}: {example}`", self.name))
    }

    /// The keys that stand in this value, whatever they are, each with its value.
    pub fn parts(self) -> impl Iterator<Item = (&'a Node<'a>, Self)> {
        let items = self.node.group().into_iter().flat_map(|group| &group.items);
        items.filter_map(move |item| Some((item.key.as_ref()?, Self::new(&item.value, self.name))))
    }

    /// `example` is what may stand between the brackets.
    pub fn section(self, names: &[&'static str], example: &str) -> Read<Section<'a>> {
        let mut section = Section(Vec::new());
        for (key, value) in self.keyed(&format!("({example})"))? {
            let word = key.word().unwrap_or_default();
            let Some(&name) = names.iter().find(|name| is_same_name(name, word)) else {
                let message = format!("there is no setting `{word}` in {}", self.name);
                return Err(Diagnostic::new(key.span, message).hint(advice(word, names)));
            };
            if let Some(first) = section.0.iter().find(|earlier| earlier.name == name) {
                return Err(Diagnostic::new(key.span, format!("`{name}` is set twice"))
                    .hint("keep one of the two")
                    .related(first.span(), "the first"));
            }
            section.0.push(Self::new(value, name));
        }
        Ok(section)
    }

    /// Each `kind` of thing that is named, such as a button, with what is written for it.
    pub fn entries<T: Copy>(
        self,
        kind: &str,
        names: &[(T, &'static str)],
        example: &str,
    ) -> Read<Vec<(T, Self)>> {
        let entry = |(key, value): (&'a Node<'a>, &'a Node<'a>)| {
            let (target, name) = one_of(key, kind, names)?;
            Ok((target, Self::new(value, name)))
        };
        self.keyed(example)?.into_iter().map(entry).collect()
    }

    fn keyed(self, example: &str) -> Read<Vec<(&'a Node<'a>, &'a Node<'a>)>> {
        let items = &self.node.group().ok_or_else(|| self.wrong("in brackets", example))?.items;
        let mut pairs = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let Some(key) = &item.key else {
                let unnamed = || {
                    Diagnostic::new(item.value.span, "this needs a name and a colon before it")
                        .hint(format!("as in `{example}`"))
                };
                return Err(items[..index]
                    .last()
                    .and_then(|last| split_value(last, item))
                    .unwrap_or_else(unnamed));
            };
            pairs.push((key, &item.value));
        }
        Ok(pairs)
    }

    /// The items of a list. One item needs no brackets, and `None` is no item.
    pub fn list(self) -> Vec<Self> {
        match self.node.list() {
            Some(list) => list.items.iter().map(|item| Self::new(&item.value, self.name)).collect(),
            None if self.is_none() => Vec::new(),
            None => vec![self],
        }
    }

    pub fn text(self, example: &str) -> Read<String> {
        self.word().map(String::from).ok_or_else(|| self.wrong("text in quotes", format!("{example:?}")))
    }

    pub fn switch(self) -> Read<bool> {
        match self.word().map(str::to_ascii_lowercase).as_deref() {
            Some("true" | "yes" | "on") => Ok(true),
            Some("false" | "no" | "off") => Ok(false),
            _ => Err(self.wrong("true or false", true)),
        }
    }

    pub fn choice<T: Copy>(self, names: &[(T, &'static str)]) -> Read<T> {
        Ok(one_of(self.node, self.name, names)?.0)
    }

    pub fn whole_number(self, range: RangeInclusive<u64>, example: u64) -> Read<u64> {
        let whole = |number: &f64| number.fract() == 0.0 && (0.0..1e15).contains(number);
        let number = self.literal().or_else(|| Some(self.literal().filter(whole)? as u64));
        number.filter(|number| range.contains(number)).ok_or_else(|| match *range.end() {
            u64::MAX => self.wrong(format!("a whole number, at least {}", range.start()), example),
            end => self.wrong(format!("a whole number from {} to {end}", range.start()), example),
        })
    }

    pub fn fraction(self, range: RangeInclusive<f32>, example: f32) -> Read<f32> {
        let wrong = || self.wrong(format!("a number from {} to {}", range.start(), range.end()), example);
        self.literal().filter(|number| range.contains(number)).ok_or_else(wrong)
    }

    fn literal<T: DeserializeOwned>(self) -> Option<T> {
        // RON lets a number name its Rust type, which need not be the one that it is read as here.
        let word = self.word()?;
        let bare = ["u32", "u64", "f32"].into_iter().find_map(|suffix| word.strip_suffix(suffix));
        ron::from_str(word).ok().or_else(|| ron::from_str(bare?).ok())
    }
}

/// Explains a comma that has cut one value in two: `volume: 0,5`, or `A: KeyZ, Space`.
fn split_value(first: &Item<'_>, second: &Item<'_>) -> Option<Diagnostic> {
    let (name, before, after) = (first.key.as_ref()?.word()?, first.value.word()?, second.value.word()?);
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let (message, mended) = if !is_number(before) || !is_number(after) {
        ("several values go between [ and ]", format!("[{before}, {after}]"))
    } else if before != "0" && after.len() == 3 {
        ("a large number is written without commas", format!("{before}{after}"))
    } else {
        ("a fraction is written with a point, not a comma", format!("{before}.{after}"))
    };
    let span = first.value.span.to(second.value.span);
    Some(Diagnostic::new(span, message).hint(format!("as in `{name}: {mended}`")))
}

fn one_of<T: Copy>(node: &Node<'_>, kind: &str, names: &[(T, &'static str)]) -> Read<(T, &'static str)> {
    let word = node.word().unwrap_or("(…)");
    names.iter().copied().find(|(_, name)| is_same_name(name, word)).ok_or_else(|| {
        let names: Vec<&str> = names.iter().map(|&(_, name)| name).collect();
        Diagnostic::new(node.span, format!("there is no {kind} `{word}`")).hint(advice(word, &names))
    })
}

fn advice(word: &str, names: &[&str]) -> String {
    match closest(word, names.iter().copied()).filter(|name| name.len() > 2) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("write one of `{}`", names.join("`, `")),
    }
}
