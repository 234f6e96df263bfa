//! Sets one value in the text of a valid RON file, and leaves the rest as it was typed.

use std::ops::Range;

/// One step from a container to something inside it.
#[derive(Clone, Debug)]
pub(super) enum Step {
    /// Into `(name: ...)`.
    Field(&'static str),
    /// Into `{Name: ...}`.
    Entry(String),
    /// Into a list of structs.
    Position(usize),
}

/// `text` with `value` at the end of `path`. Containers that are missing on the way are added.
pub(super) fn with_value(text: &str, path: &[Step], value: &str) -> String {
    let tokens = tokens(text);
    let mut inside = without_attributes(text, &tokens);
    for (depth, step) in path.iter().enumerate() {
        let Some(open) = inside.iter().position(|token| opens(&text[token.clone()])) else { break };
        let items = items(text, &inside[open + 1..inside.len() - 1]);
        let named =
            |name: &str| items.iter().rfind(|item| &text[item[0].clone()] == name).map(|item| &item[2..]);
        let found = match step {
            Step::Field(name) => named(name),
            Step::Entry(name) => named(name),
            Step::Position(index) => items.get(*index).copied(),
        };
        match found {
            Some(item) => inside = item,
            None => return appended(text, &inside[open..], &item(&path[depth..], value, items.len())),
        }
    }
    let (start, end) = (inside[0].start, inside[inside.len() - 1].end);
    let gaps = inside.windows(2).map(|pair| &text[pair[0].end..pair[1].start]);
    let comments: String = gaps.filter(|gap| !gap.trim().is_empty()).collect();
    format!("{}{}{value}{}", &text[..start], comments.trim_start(), &text[end..])
}

/// What to add to a container of `present` items so that `path` leads to `value`.
fn item(path: &[Step], value: &str, present: usize) -> String {
    let contents = match path.get(1) {
        None => value.to_owned(),
        Some(Step::Field(_)) => format!("({})", item(&path[1..], value, 0)),
        Some(Step::Entry(_)) => format!("{{{}}}", item(&path[1..], value, 0)),
        Some(Step::Position(_)) => format!("[{}]", item(&path[1..], value, 0)),
    };
    match &path[0] {
        Step::Field(name) => format!("{name}: {contents}"),
        Step::Entry(name) => format!("{name}: {contents}"),
        Step::Position(index) => "(), ".repeat(index - present) + &contents,
    }
}

/// Adds `item` at the end of a `container`, on a line of its own if the closing bracket has one.
fn appended(text: &str, container: &[Range<usize>], item: &str) -> String {
    let (last, close) = (&container[container.len() - 2], container[container.len() - 1].start);
    let is_empty = container.len() == 2;
    let comma = if is_empty || &text[last.clone()] == "," { "" } else { "," };
    let (before, gap, after) = (&text[..last.end], &text[last.end..close], &text[close..]);
    match gap.rsplit_once('\n') {
        Some((_, indent)) if indent.trim().is_empty() => {
            format!("{before}{comma}{gap}    {item},\n{indent}{after}")
        }
        _ => format!("{before}{comma}{gap}{}{item}{after}", if is_empty { "" } else { " " }),
    }
}

fn opens(token: &str) -> bool {
    matches!(token, "(" | "[" | "{")
}

/// Skips any `#![enable(...)]` at the top.
fn without_attributes<'a>(text: &str, mut tokens: &'a [Range<usize>]) -> &'a [Range<usize>] {
    while text[tokens[0].clone()].starts_with('#')
        && let Some(end) = tokens.iter().position(|token| &text[token.clone()] == "]")
    {
        tokens = &tokens[end + 1..];
    }
    tokens
}

/// Splits the contents of a container at its own commas.
fn items<'a>(text: &str, contents: &'a [Range<usize>]) -> Vec<&'a [Range<usize>]> {
    let mut depth = 0;
    let separates = |token: &Range<usize>| {
        let token = &text[token.clone()];
        depth += i32::from(opens(token)) - i32::from(matches!(token, ")" | "]" | "}"));
        depth == 0 && token == ","
    };
    contents.split(separates).filter(|item| !item.is_empty()).collect()
}

/// Where each bracket, comma, colon, string and word is. Comments lie between them.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let is_mark = |character: char| "()[]{},:".contains(character);
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (length, is_token) = match first {
            _ if first.is_whitespace() => (first.len_utf8(), false),
            '/' if rest.starts_with("/*") => (block_comment_length(rest), false),
            '/' => (rest.find('\n').unwrap_or(rest.len()), false),
            _ if is_mark(first) => (1, true),
            _ => {
                let word_end = || rest.find(|c: char| c.is_whitespace() || c == '/' || is_mark(c));
                (string_length(rest).or_else(word_end).unwrap_or(rest.len()), true)
            }
        };
        if is_token {
            tokens.push(at..at + length);
        }
        at += length;
    }
    tokens
}

fn block_comment_length(text: &str) -> usize {
    let (mut depth, mut at) = (0, 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        let change = i32::from(pair == b"/*") - i32::from(pair == b"*/");
        depth += change;
        at += if change == 0 { 1 } else { 2 };
        if depth == 0 {
            return at;
        }
    }
    text.len()
}

/// The length of the plain or raw string that `text` starts with.
fn string_length(text: &str) -> Option<usize> {
    if let Some(raw) = text.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        let contents = raw[hashes..].strip_prefix('"')?;
        return Some(contents.find(&format!("\"{}", &raw[..hashes]))? + 2 * hashes + 3);
    }
    let mut escaped = false;
    let ends = |character: char| {
        let ends = character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
        ends
    };
    Some(text.strip_prefix('"')?.find(ends)? + 2)
}
