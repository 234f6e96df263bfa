//! The real executable in a real window, each test on a private X server with a private home and sound device.
#![cfg(all(target_os = "linux", feature = "app"))]

mod desktop;
mod drag;
mod pad_ports;
mod programs;
mod running;
mod sound_card;

mod analog;
mod keyboards;
mod loading;
mod packages;
mod pads;
mod playing;
mod remapping;
mod sound;
mod states;
mod storing;
mod troubles;
mod windowing;
mod wine;
