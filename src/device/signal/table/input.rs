//! Signals from 300: sticks, triggers, the wheel and typed text.

rows! { bus;
}

pub(super) const CONSTANTS: &[(&str, i64)] = &[];
