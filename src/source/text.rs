//! Turns a file's bytes into clean text, and untrusted text into something safe to show.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to tell its encoding.
const SAMPLE_BYTES: usize = 4096;

/// Decodes text however an editor saved it, with `\n` line ends and ordinary spaces. `None` is a binary file.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // DOS tools end a file with Ctrl+Z.
    let text = text.trim_end_matches('\u{1a}');
    (!is_binary(text)).then(|| normalise(text))
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mostly_zero = |offset: usize| -> bool {
        sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > sample.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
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
    fn binary_files_are_not_text() {
        assert_eq!(decode(&[0; 512]), None);
        assert_eq!(decode(&(1..=255).collect::<Vec<u8>>()), None);
    }

    #[test]
    fn escape_sequences_are_defused() {
        assert_eq!(printable("a\u{1b}[2J\nb\u{202e}"), "a\u{fffd}[2J b\u{fffd}");
    }
}
