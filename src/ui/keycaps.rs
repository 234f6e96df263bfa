//! What is printed on the player's own keys.

use std::collections::BTreeMap;

use crate::config::Key;
use crate::device::display::font;

/// The characters that the keyboard's layout gives to places. A place that is left out is as on a US keyboard.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Keycaps(BTreeMap<Key, char>);

impl Keycaps {
    pub fn set(&mut self, key: Key, character: char) {
        // Every layout has the digits on its top row, even one that needs Shift for them.
        let varies = !key.is_digit() && (key.us_character().is_some() || key == Key::IntlBackslash);
        // Keyboards for other scripts have the Latin letters on them too.
        if varies && font::glyph(character) != font::glyph(char::REPLACEMENT_CHARACTER) {
            self.0.insert(key, character.to_lowercase().next().unwrap_or(character));
        } else {
            self.0.remove(&key);
        }
    }

    pub(super) fn get(&self, key: Key) -> Option<char> {
        self.0.get(&key).copied()
    }
}
