//! The console's hardware, which all four CPUs reach through one table of signals.
//!
//! Each `#[serde(rename)]` here is a name in save states, replays or saved data. The Rust name may change; it may not.

pub(crate) mod analog;
pub(crate) mod audio;
mod bus;
pub(crate) mod display;
pub(crate) mod event;
pub(crate) mod heap;
pub(crate) mod input;
pub(crate) mod math;
pub(crate) mod memory;
pub(crate) mod picture;
pub(crate) mod random;
pub(crate) mod signal;
pub(crate) mod storage;
mod terminal;
mod value;

pub(crate) use bus::{Assets, Awaited, Bus, Devices, Outbox, Stop};
pub(crate) use value::Value;
