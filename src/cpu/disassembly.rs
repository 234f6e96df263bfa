//! What the disassemblers of Copper, ASMX and Vack share.

use std::collections::BTreeSet;
use std::fmt::Display;

/// Appends one instruction a line. Each of the `destinations`, the end of the program included, gets a `label`.
pub(super) fn write_lines(
    source: &mut String,
    lines: impl Iterator<Item = impl Display>,
    destinations: &BTreeSet<u64>,
    label: fn(u64) -> String,
) {
    let write_label = |source: &mut String, index: u64| {
        if destinations.contains(&index) {
            *source += &format!("{}\n", label(index));
        }
    };
    let mut index = 0;
    for line in lines {
        write_label(source, index);
        *source += &format!("  {line}\n");
        index += 1;
    }
    write_label(source, index);
}
