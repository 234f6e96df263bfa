//! The numbers that `HARDCALL` takes, and the cells through which a signal's values pass.

pub(super) const IOKIT_CALL: f64 = 100.0;
/// The `HARDCALL` of signal 0.
pub(super) const FIRST_SIGNAL_CALL: f64 = 200.0;
/// Where a signal leaves its result. Its arguments follow.
pub(crate) const RESULT_CELL: u32 = 1000;
pub(super) const FIRST_ARGUMENT_CELL: u32 = RESULT_CELL + 1;
