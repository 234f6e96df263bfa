//! Bakebox as a libretro core. `docs/libretro.md` is its manual.
//!
//! `abi` is the C boundary, and holds all the unsafe code. It drives a `Game`, which sees the other side only as a
//! `Frontend`.

#[allow(unsafe_code, reason = "libretro is a C interface")]
mod abi;
mod frontend;
mod game;
mod input;
mod keys;
mod options;
mod save_ram;
mod state;
