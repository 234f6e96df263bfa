//! The console's hardware, which all four CPUs reach through one table of signals.

pub(crate) mod audio;
pub(crate) mod display;
pub(crate) mod event;
pub(crate) mod picture;
