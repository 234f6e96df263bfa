//! Standard output, for text that a cartridge wrote.

use std::io::{self, IsTerminal, Write};

use encoding_rs::{Decoder, UTF_8};

/// A pipe or a file gets the program's exact bytes. A terminal gets only text, so no program can steer it.
pub(crate) struct ProgramOutput {
    /// Present for a terminal. It holds on to a character that is split between two frames.
    decoder: Option<Decoder>,
    closed: bool,
}

impl ProgramOutput {
    pub fn new() -> Self {
        Self {
            decoder: io::stdout().is_terminal().then(|| UTF_8.new_decoder_without_bom_handling()),
            closed: false,
        }
    }

    /// Whether the reader has gone, as `head` does. That is no error, and later text is dropped.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if bytes.is_empty() || self.closed {
            return Ok(());
        }
        let text = self.decoder.as_mut().map(|decoder| harmless(decoder, bytes));
        let mut stdout = io::stdout().lock();
        let written =
            stdout.write_all(text.as_ref().map_or(bytes, String::as_bytes)).and_then(|()| stdout.flush());
        self.closed = written.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
        if self.closed { Ok(()) } else { written }
    }
}

fn harmless(decoder: &mut Decoder, bytes: &[u8]) -> String {
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
    let _ = decoder.decode_to_string(bytes, &mut text, false);
    text.replace(|character: char| character.is_control() && !matches!(character, '\n' | '\t'), "\u{fffd}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_whole_characters_and_no_escapes() {
        let mut decoder = UTF_8.new_decoder_without_bom_handling();
        let shown: String =
            "é\u{1b}[2J\u{9b}\tok\n".bytes().map(|byte| harmless(&mut decoder, &[byte])).collect();
        assert_eq!(shown, "é\u{fffd}[2J\u{fffd}\tok\n");
    }
}
