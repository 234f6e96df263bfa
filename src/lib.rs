//! Bakebox, a console for small retro games.
#![allow(dead_code, unused_imports)]

mod cartridge;
mod config;
mod device;
mod source;

pub use device::event::{Button, Event, MouseButton};
pub use device::picture::{Color, Picture};
