//! Signals from 100: turned and textured drawing, inks, surfaces and fonts.

rows! { bus;
}

pub(super) const CONSTANTS: &[(&str, i64)] = &[];
