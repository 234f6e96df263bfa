//! Signals from 400: animations, and what level editors put in a map.

rows! { bus;
}

pub(super) const CONSTANTS: &[(&str, i64)] = &[];
