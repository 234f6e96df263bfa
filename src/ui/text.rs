//! Makes any text fit its place.

use crate::source::printable;

/// The characters that take up room. Combining marks and joiners would each show as a box.
fn visible(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| !matches!(c, '\u{300}'..='\u{36f}' | '\u{200b}'..='\u{200d}' | '\u{fe0f}'))
}

/// One line of at most `columns` characters, which ends in `…` if some are left out.
pub(super) fn shorten(text: &str, columns: usize) -> String {
    let mut kept: Vec<char> = visible(text).take(columns + 1).collect();
    if kept.len() > columns {
        kept.truncate(columns.saturating_sub(1));
        while kept.pop_if(|last| *last == ' ').is_some() {}
        kept.extend((columns > 0).then_some('…'));
    }
    printable(&String::from_iter(kept))
}

/// Like [`shorten`], but keeps the end, where a path has its file's name.
pub(super) fn shorten_path(path: &str, columns: usize) -> String {
    match visible(path).count().checked_sub(columns) {
        Some(extra @ 1..) => {
            printable(&['…'].into_iter().chain(visible(path).skip(extra + 1)).collect::<String>())
        }
        _ => shorten(path, columns),
    }
}

/// At most `most` lines of `columns` characters, broken between words where that can be done.
pub(super) fn wrap(text: &str, columns: usize, most: usize) -> Vec<String> {
    let characters: Vec<char> = visible(text.trim()).take((columns + 1) * (most + 1)).collect();
    let mut rest = characters.as_slice();
    let mut lines = Vec::new();
    while !rest.is_empty() && lines.len() + 1 < most {
        let window = &rest[..rest.len().min(columns + 1)];
        let gap = (window.iter().position(|&c| c == '\n'))
            .or((rest.len() <= columns).then_some(rest.len()))
            .or_else(|| window.iter().rposition(|&c| c == ' ').filter(|&gap| gap > 0));
        lines.push(printable(&String::from_iter(&rest[..gap.unwrap_or(columns)])));
        rest = rest.get(gap.map_or(columns, |gap| gap + 1)..).unwrap_or_default();
    }
    if !rest.is_empty() && most > 0 {
        lines.push(shorten(&String::from_iter(rest), columns));
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_broken_between_words_and_long_words_are_split() {
        assert_eq!(wrap("rye and\nspelt pumpernickel", 8, 9), ["rye and", "spelt", "pumperni", "ckel"]);
        assert_eq!(wrap("one two three four five", 9, 2), ["one two", "three fo…"]);
    }

    #[test]
    fn what_is_left_out_is_marked() {
        assert_eq!(shorten("Crème brûlée", 7), "Crème…");
        assert_eq!(shorten("Cre\u{300}me\n", 7), "Creme ");
        assert_eq!(shorten_path("/a/long/way/config.ron", 12), "…/config.ron");
    }
}
