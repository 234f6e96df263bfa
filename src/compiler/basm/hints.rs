//! Advice for what people bring from other languages, or forget about this one.

use crate::cpu::baker::instruction::Opcode;
use crate::device::signal::Signal;
use crate::source::{Diagnostic, Fragment};

/// Adds to the `mistake` in a `line` that did not parse how it is written here.
pub(super) fn explain(mistake: Diagnostic, line: Fragment<'_>) -> Diagnostic {
    let words: Vec<&str> = line.words().take(64).map(|word| word.text).collect();
    match advice(&words) {
        Some(advice) => mistake.hint(advice),
        None => mistake,
    }
}

fn advice(words: &[&str]) -> Option<String> {
    let has = |wanted: &str| words.contains(&wanted);
    Some(match *words {
        [first, ..] if first.starts_with("//") || first == "#" => "a comment starts with `;`".into(),
        [name, "=", ..] => format!("to assign, write `mov {name}, …`"),
        [name, "+=", ..] => format!("write `add {name}, …`"),
        [name, "-=", ..] => format!("write `sub {name}, …`"),
        ["if!" | "elif!", .., "then"] => {
            "`then` takes one instruction on this line; a block has no `then`".into()
        }
        ["if!" | "elif!" | "while!", ..] if has("=") => "to compare, write `==`".into(),
        _ if has("&&") || has("||") => "write `and` for `&&`, and `or` for `||`".into(),
        ["sig", signal, next, ..] if signal.ends_with('%') && !next.starts_with(',') => {
            "a comma goes after the signal's name".into()
        }
        [first, ..] => match first.split_once('(')?.0 {
            name if name.is_empty() || name.ends_with('!') || Opcode::named(name).is_some() => return None,
            name if Signal::named(name).is_some() => format!("write `sig %{name}%, …`"),
            name => format!("write `call {name}, …`"),
        },
        [] => return None,
    })
}

/// Adds what an unknown label or routine probably is, unless a slip of the pen is likelier.
pub(super) fn explain_unknown(unknown: Diagnostic, name: &str) -> Diagnostic {
    if Signal::named(name).is_some() {
        return unknown.hint(format!("this is a signal; write `sig %{name}%, …`"));
    }
    if unknown.has_hint() || !name.starts_with("std.") {
        return unknown;
    }
    let is_classic = ["std.graphics.", "std.math.", "std.input."].iter().any(|part| name.starts_with(part));
    unknown.hint(format!("is `include! std/{}index` missing?", if is_classic { "" } else { "game/" }))
}
