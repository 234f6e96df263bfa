//! Turns a file's bytes into clean text, and untrusted text into something safe to show.

use std::borrow::Cow;

/// How much of a file is looked at to tell its encoding.
const SAMPLE_BYTES: usize = 4096;

/// Decodes text however an editor saved it, with `\n` line ends and ordinary spaces. `None` is a binary file.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest),
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes).into(),
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes).into(),
        _ => decode_unmarked(bytes),
    };
    // DOS tools end a file with Ctrl+Z.
    let text = text.trim_end_matches('\u{1a}');
    (!is_binary(text)).then(|| normalise(text))
}

fn decode_unmarked(bytes: &[u8]) -> Cow<'_, str> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mostly_zero = |offset: usize| -> bool {
        sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > sample.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => from_utf16(bytes, u16::from_le_bytes).into(),
        (true, false) => from_utf16(bytes, u16::from_be_bytes).into(),
        _ => str::from_utf8(bytes).map_or_else(|_| from_windows_1252(bytes).into(), Cow::from),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    let mut text = String::from_utf16_lossy(&units);
    // A character that the file's end cuts short is replaced once, wherever the cut is.
    if !odd_byte.is_empty() && !matches!(units.last(), Some(0xd800..0xdc00)) {
        text.push(char::REPLACEMENT_CHARACTER);
    }
    text
}

/// Any decoder of `encoding_rs` links its tables for every Asian encoding, which would be a fifth of a web page.
fn from_windows_1252(bytes: &[u8]) -> String {
    /// From 0x80 on. Every other byte is its own code point.
    #[rustfmt::skip]
    const BEYOND_LATIN_1: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
        '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
    ];
    let character = |&byte: &u8| match byte {
        0x80..0xa0 => BEYOND_LATIN_1[usize::from(byte - 0x80)],
        _ => byte.into(),
    };
    bytes.iter().map(character).collect()
}

fn is_binary(text: &str) -> bool {
    let sample = || text.chars().take(SAMPLE_BYTES);
    let controls = sample().filter(|c| c.is_control() && !c.is_whitespace()).count();
    text.contains('\0') || (controls > 8 && controls * 16 > sample().count())
}

fn normalise(text: &str) -> String {
    if text.is_ascii() && !text.contains('\r') {
        return text.to_owned();
    }
    let mut clean = String::with_capacity(text.len());
    let mut previous = '\0';
    for character in text.chars() {
        match character {
            '\r' => clean.push('\n'),
            '\n' if previous == '\r' => {}
            '\u{a0}' | '\u{2007}' | '\u{202f}' => clean.push(' '),
            // Left behind by pasting from a web page or joining files.
            '\u{feff}' | '\u{200b}' => {}
            other => clean.push(other),
        }
        previous = character;
    }
    clean
}

/// One line that cannot steer a terminal or a title bar: control and direction characters become `�`.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .map(|character| match character {
            '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
            control if control.is_control() => char::REPLACEMENT_CHARACTER,
            other => other,
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use encoding_rs::{UTF_16LE, WINDOWS_1252};

    use super::*;

    const CLEAN: &str = "push $st, 'é'\nhalt\n";

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let marked = format!("\u{feff}{CLEAN}");
        let saved: [Vec<u8>; 9] = [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(CLEAN, u16::to_be_bytes),
            WINDOWS_1252.encode(CLEAN).0.into(),
            CLEAN.replace('\n', "\r\n").into(),
            CLEAN.replace('\n', "\r").into(),
            CLEAN.replace(' ', "\u{a0}").into(),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes).as_deref(), Some(CLEAN), "{bytes:?}");
        }
    }

    #[test]
    fn the_decoders_agree_with_the_encoding_standard() {
        let every_byte: Vec<u8> = (0..=255).collect();
        assert_eq!(from_windows_1252(&every_byte), WINDOWS_1252.decode_without_bom_handling(&every_byte).0);
        // Every string of up to seven bytes that makes plain units, or either half of a surrogate pair.
        for (length, number) in (0..8).flat_map(|length| (0..3usize.pow(length)).map(move |n| (length, n))) {
            let bytes: Vec<u8> =
                (0..length).map(|at| [0x41, 0xd8, 0xdc][number / 3usize.pow(at) % 3]).collect();
            let expected = UTF_16LE.decode_without_bom_handling(&bytes).0;
            assert_eq!(from_utf16(&bytes, u16::from_le_bytes), expected, "{bytes:x?}");
        }
    }

    #[test]
    fn binary_files_are_not_text() {
        assert_eq!(decode(&[0; 512]), None);
        assert_eq!(decode(&(1..=255).collect::<Vec<u8>>()), None);
    }

    #[test]
    fn escape_sequences_are_defused() {
        assert_eq!(printable("a\u{1b}[2J\nb\u{202e}"), "a\u{fffd}[2J b\u{fffd}");
    }
}
