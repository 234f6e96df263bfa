//! The text screen that stands in for the display until a program first flips it.

use serde::{Deserialize, Serialize};

use super::display::{Canvas, font};
use super::picture::{Color, Picture};

/// The terminal's screen is three times bakerVM's usual screen, so the window keeps its shape.
const SIZE: (u32, u32) = (480, 300);
const MARGIN: i32 = 6;
const COLUMNS: usize = ((SIZE.0 as i32 - 2 * MARGIN) / font::ADVANCE) as usize;
const ROWS: usize = ((SIZE.1 as i32 - 2 * MARGIN) / font::LINE_HEIGHT) as usize;
const TAB_STOP: usize = 8;
/// Enough bytes to fill the screen with any characters.
const KEPT_BYTES: usize = COLUMNS * ROWS * 4;
const INK: Color = Color::from_hex(0xf4e4c1);

/// The latest text, as bytes, because Vack prints a character a byte at a time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Terminal(#[serde(with = "serde_bytes")] Vec<u8>);

impl Terminal {
    pub fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
        if self.0.len() > 2 * KEPT_BYTES {
            self.0.drain(..self.0.len() - KEPT_BYTES);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_valid(&self) -> bool {
        self.0.len() <= 2 * KEPT_BYTES
    }

    pub fn picture(&self) -> Picture {
        let mut picture = Picture::new(SIZE.0, SIZE.1);
        let rows = self.rows();
        for (row, text) in (0..).zip(&rows[rows.len().saturating_sub(ROWS)..]) {
            Canvas::new(&mut picture).text(text, MARGIN, MARGIN + row * font::LINE_HEIGHT, 1, INK);
        }
        picture
    }

    /// The last lines, wrapped at the screen's edge.
    fn rows(&self) -> Vec<String> {
        let text = String::from_utf8_lossy(&self.0);
        let mut last_lines: Vec<&str> = text.lines().rev().take(ROWS).collect();
        last_lines.reverse();
        let mut rows = Vec::new();
        for line in last_lines {
            let mut cells: Vec<char> = Vec::new();
            for character in line.chars() {
                match character {
                    '\t' => cells.resize((cells.len() + 1).next_multiple_of(TAB_STOP), ' '),
                    control if control.is_control() => {}
                    visible => cells.push(visible),
                }
            }
            cells.resize(cells.len().max(1), ' ');
            rows.extend(cells.chunks(COLUMNS).map(String::from_iter));
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn showing(text: &str) -> Terminal {
        let mut terminal = Terminal::default();
        for byte in text.bytes() {
            terminal.write(&[byte]);
        }
        terminal
    }

    #[test]
    fn old_lines_scroll_away_and_take_no_memory() {
        let lines = |range: std::ops::Range<usize>| range.map(|n| format!("line {n}\n")).collect::<String>();
        let flooded = showing(&lines(0..20_000));
        assert_eq!(flooded.picture(), showing(&lines(20_000 - ROWS..20_000)).picture());
        assert!(flooded.0.len() <= 2 * KEPT_BYTES);
    }

    #[test]
    fn long_lines_wrap_and_tabs_align() {
        let full = "é".repeat(COLUMNS);
        assert_eq!(showing(&format!("{full}x\n\na\tb")).rows(), [&full, "x", " ", "a       b"]);
    }
}
