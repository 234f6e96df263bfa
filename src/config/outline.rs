//! Sets one value in the text of a valid settings file, and leaves the rest as it was typed.

use super::syntax::{self, Group, Node, is_same_name};

/// One step from a container to something inside it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// Into `(name: ...)`.
    Field(&'static str),
    /// Into `{Name: ...}`.
    Entry(&'static str),
    /// Into a list of sections.
    Position(usize),
}

/// `text` with `value` at the end of `path`. Containers that are missing on the way are added.
pub(super) fn with_value(text: &str, path: &[Step], value: &str) -> String {
    let Ok(Some(root)) = syntax::parse(text) else {
        return format!("{text}\n(\n    {},\n)\n", item(path, value, 0));
    };
    let mut node = &root;
    for (depth, step) in path.iter().enumerate() {
        let rest = &path[depth..];
        let Some(group) = node.group() else { return replaced(text, node, &contents(rest, value)) };
        let found = match *step {
            Step::Field(name) | Step::Entry(name) => {
                let is_named = |key: &Node<'_>| key.word().is_some_and(|key| is_same_name(key, name));
                group.items.iter().rfind(|item| item.key.as_ref().is_some_and(is_named))
            }
            Step::Position(index) if node.list().is_some() => group.items.get(index),
            // One player, written without the list around.
            Step::Position(0) => continue,
            Step::Position(_) => {
                let (before, own, after) = around(text, node);
                return format!("{before}[{own}, {}]{after}", item(rest, value, 1));
            }
        };
        match found {
            Some(item) => node = &item.value,
            None => return appended(text, node, group, &item(rest, value, group.items.len())),
        }
    }
    replaced(text, node, value)
}

fn around<'a>(text: &'a str, node: &Node<'_>) -> (&'a str, &'a str, &'a str) {
    let (start, end) = (node.span.start as usize, node.span.end as usize);
    (&text[..start], &text[start..end], &text[end..])
}

/// The comments inside the old value stay, in front of the new one.
fn replaced(text: &str, node: &Node<'_>, value: &str) -> String {
    let (before, own, after) = around(text, node);
    format!("{before}{}{value}{after}", syntax::comments_in(own))
}

/// A container in which `path` leads to `value`.
fn contents(path: &[Step], value: &str) -> String {
    match path.first() {
        None => value.to_owned(),
        Some(Step::Field(_)) => format!("({})", item(path, value, 0)),
        Some(Step::Entry(_)) => format!("{{{}}}", item(path, value, 0)),
        Some(Step::Position(_)) => format!("[{}]", item(path, value, 0)),
    }
}

/// What to add to a container of `present` items so that `path` leads to `value`.
fn item(path: &[Step], value: &str, present: usize) -> String {
    let contents = contents(&path[1..], value);
    match path[0] {
        Step::Field(name) | Step::Entry(name) => format!("{name}: {contents}"),
        Step::Position(index) => "(), ".repeat(index - present) + &contents,
    }
}

/// Adds `item` at the end of a group, on a line of its own if the closing bracket has one.
fn appended(text: &str, node: &Node<'_>, group: &Group<'_>, item: &str) -> String {
    let close = node.span.end as usize - 1;
    let (before, gap, after) = (&text[..group.filled_to], &text[group.filled_to..close], &text[close..]);
    let is_empty = group.items.is_empty();
    let comma = if is_empty || before.ends_with(',') { "" } else { "," };
    match gap.rsplit_once('\n') {
        Some((_, indent)) if indent.trim().is_empty() => {
            format!("{before}{comma}{gap}    {item},\n{indent}{after}")
        }
        _ => format!("{before}{comma}{gap}{}{item}{after}", if is_empty { "" } else { " " }),
    }
}
