//! Advice for what people bring from other languages, or forget about this one.

use crate::cpu::baker::instruction::Opcode;
use crate::device::signal::Signal;
use crate::source::{Diagnostic, Fragment};

/// Adds to the `mistake` in a `line` that did not parse how it is written here.
pub(super) fn explain(mistake: Diagnostic, line: Fragment<'_>) -> Diagnostic {
    let words: Vec<&str> = line.words().take(64).map(|word| word.text).collect();
    advice(&words).into_iter().fold(mistake, Diagnostic::hint)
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

/// Adds where a routine of `std` comes from, unless a slip of the pen is likelier.
pub(super) fn suggest_include(unknown: Diagnostic, name: &str) -> Diagnostic {
    let is_classic = ["std.graphics.", "std.math.", "std.input."].iter().any(|part| name.starts_with(part));
    match name.starts_with("std.") && !unknown.has_hint() {
        true => {
            unknown.hint(format!("is `include! std/{}index` missing?", if is_classic { "" } else { "game/" }))
        }
        false => unknown,
    }
}
