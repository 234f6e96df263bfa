//! Why an ASMX program faults.

use super::hardcall::{FIRST_SIGNAL_CALL, IOKIT_CALL};
use crate::device::memory::{MEMORY_CELLS, NoSuchCell};
use crate::device::signal::SignalError;

/// The cause of a fault.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Trap {
    #[error("address {0} is outside RAM, whose limit is {MEMORY_CELLS} cells, numbered from 0")]
    NoAddress(f64),
    #[error(
        "no device answers to {0}: IOKit is {IOKIT_CALL}, and the signals count from {FIRST_SIGNAL_CALL}"
    )]
    NoDevice(f64),
    #[error("IOKit has no mode {0}: RAM 1 must hold 1 to write text, or 2 to read a line")]
    NoMode(f64),
    #[error(transparent)]
    Memory(#[from] NoSuchCell),
    #[error(transparent)]
    Signal(#[from] SignalError),
}
