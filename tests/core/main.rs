//! Tests of the library and of the executable that need no window.

mod conformance;
mod rig;
