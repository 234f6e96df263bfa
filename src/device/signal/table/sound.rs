//! Signals from 200: samples, waveforms and panning.

rows! { bus;
}

pub(super) const CONSTANTS: &[(&str, i64)] = &[];
