//! The seeded generator. Replays depend on its exact sequence, so none of this may change.

use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;
use serde::{Deserialize, Serialize};

/// A state holds it under `rand_pcg`'s own names, `state` and `increment`. The sample states fail if those change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Random(Pcg32);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Pcg32::new(seed, u64::from_be_bytes(*b"\0Bakebox")))
    }

    /// A whole number between the bounds, inclusive, in either order.
    pub fn between(&mut self, one: i64, other: i64) -> i64 {
        let choices = u128::from(one.abs_diff(other)) + 1;
        one.min(other).wrapping_add(((u128::from(self.0.next_u64()) * choices) >> 64) as i64)
    }

    /// From 0 up to, but never, 1.
    pub fn fraction(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_bounds_are_reached_in_either_order() {
        let mut random = Random::new(0);
        let seen: std::collections::BTreeSet<_> = (0..200).map(|_| random.between(2, -1)).collect();
        assert_eq!(Vec::from_iter(seen), [-1, 0, 1, 2]);
        assert_ne!(random.between(i64::MIN, i64::MAX), random.between(i64::MIN, i64::MAX));
    }
}
