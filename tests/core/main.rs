//! Tests of the library and of the executable that need no window.

mod architecture;
mod budget;
mod cartridges;
mod command_line;
mod conformance;
mod examples;
mod exports;
mod frames;
mod guests;
mod input;
mod manual;
mod modules;
mod replays;
mod rig;
mod sound;
mod starters;
mod warnings;
mod yeast_std;
