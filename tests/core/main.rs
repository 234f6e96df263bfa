//! Tests of the library and of the executable that need no window.

mod architecture;
mod cartridges;
mod command_line;
mod conformance;
mod exports;
mod frames;
mod guests;
mod manual;
mod modules;
mod replays;
mod rig;
mod warnings;
