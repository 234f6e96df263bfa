//! Colours that are drawn as other colours, or not at all.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::device::picture::Color;

const MAX_SWAPS: usize = 256;
const SLOT_BITS: u32 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("more than {MAX_SWAPS} colours are swapped or hidden, which is the limit")]
pub(crate) struct TooManySwaps;

/// By colour, what is drawn in its place. `None` is nothing.
type Pairs = BTreeMap<Color, Option<Color>>;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "Pairs", try_from = "Pairs")]
pub(crate) struct Swaps {
    pairs: Pairs,
    /// A hash table over `pairs`, so that a pixel seldom needs a search. It is made for the first swap.
    slots: Vec<Slot>,
}

/// A vacant slot swaps black for black.
#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    from: Color,
    to: Color,
    /// How many pairs have this hash.
    sharers: u16,
}

#[inline]
fn slot_of(color: Color) -> usize {
    (color.hex().wrapping_mul(0x9e37_79b1) >> (u32::BITS - SLOT_BITS)) as usize
}

impl Swaps {
    pub const fn new() -> Self {
        Self { pairs: BTreeMap::new(), slots: Vec::new() }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    /// Draws `to` in place of `from`. Swapping a colour for itself ends its swap.
    pub fn set(&mut self, from: Color, to: Option<Color>) -> Result<(), TooManySwaps> {
        self.slots.resize(1 << SLOT_BITS, Slot::default());
        let place = slot_of(from);
        let others = self.slots[place].sharers - u16::from(self.pairs.remove(&from).is_some());
        let (from, to, sharers) = if to == Some(from) {
            let mut left = self.pairs.iter().filter(|&(&color, _)| slot_of(color) == place);
            let heir = if others == 1 { left.next() } else { None };
            let (&from, &to) = heir.unwrap_or((&Color::BLACK, &Some(Color::BLACK)));
            (from, to, others)
        } else if self.pairs.len() < MAX_SWAPS {
            self.pairs.insert(from, to);
            (from, to, others + 1)
        } else {
            return Err(TooManySwaps);
        };
        self.slots[place] = Slot { from, to: to.unwrap_or(Color::TRANSPARENT), sharers };
        Ok(())
    }

    pub fn clear(&mut self) {
        for from in std::mem::take(&mut self.pairs).into_keys() {
            self.slots[slot_of(from)] = Slot::default();
        }
    }

    /// What is drawn for a colour. Either may be transparent.
    #[inline]
    pub(super) fn apply(&self, color: Color) -> Color {
        match self.slots.get(slot_of(color)) {
            Some(slot) if slot.sharers > 1 => self.search(color),
            Some(slot) => std::hint::select_unpredictable(slot.from == color, slot.to, color),
            None => color,
        }
    }

    #[cold]
    fn search(&self, color: Color) -> Color {
        self.pairs.get(&color).map_or(color, |to| to.unwrap_or(Color::TRANSPARENT))
    }
}

impl PartialEq for Swaps {
    fn eq(&self, other: &Self) -> bool {
        self.pairs == other.pairs
    }
}

impl From<Swaps> for Pairs {
    fn from(swaps: Swaps) -> Self {
        swaps.pairs
    }
}

impl TryFrom<Pairs> for Swaps {
    type Error = TooManySwaps;

    fn try_from(pairs: Pairs) -> Result<Self, TooManySwaps> {
        let mut swaps = Self::new();
        for (from, to) in pairs {
            swaps.set(from, to)?;
        }
        Ok(swaps)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn colours_with_one_hash_keep_their_own_swaps(
            changes in prop::collection::vec((0..4usize, prop::option::of(0..4usize)), 1..20),
        ) {
            let colors: Vec<Color> = (0..).map(Color::from_hex).filter(|&color| slot_of(color) == 0).take(4).collect();
            let (mut swaps, mut expected) = (Swaps::new(), colors.clone());
            for (from, to) in changes {
                swaps.set(colors[from], to.map(|to| colors[to])).unwrap();
                expected[from] = to.map_or(Color::TRANSPARENT, |to| colors[to]);
                prop_assert_eq!(Vec::from_iter(colors.iter().map(|&color| swaps.apply(color))), expected.clone());
            }
            swaps.clear();
            prop_assert!(colors.iter().all(|&color| swaps.apply(color) == color));
        }
    }

    #[test]
    fn swaps_have_a_limit() {
        let mut swaps = Swaps::new();
        assert_eq!((0..300).find(|&bits| swaps.set(Color::from_hex(bits), None).is_err()), Some(256));
        assert_eq!(swaps.set(Color::from_hex(7), Some(Color::BLACK)), Ok(()));
    }
}
