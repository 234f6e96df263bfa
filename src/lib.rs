//! Bakebox, a console for small retro games.
//!
//! Open a [`Cartridge`], put it in a [`Console`], and step it a frame at a time. [`Event`]s go in; a [`Picture`],
//! samples and text come out. The console knows no window, clock or sound card, so the same cartridge, seed and
//! events always give the same output.
//!
//! ```
//! use bakebox::{Cartridge, Console, Event, Options, Status};
//!
//! let cartridge = Cartridge::from_bytes("hello.basm", b"pause\nsig %print%, 6 * 7")?;
//! let mut console = Console::new(&cartridge, Options::default());
//! console.step(&[]);
//! assert_eq!(console.status(), Status::Waiting);
//! console.step(&[Event::KeyDown(32)]);
//! assert_eq!(console.output(), b"42\n");
//! # Ok::<(), bakebox::LoadError>(())
//! ```
//!
//! A [`Timeline`] adds rewind and [`Replay`]s. `examples/terminal.rs` is a whole host.

#[cfg(feature = "app")]
mod app;
mod cartridge;
mod cli;
mod compiler;
mod config;
mod console;
mod cpu;
mod device;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod source;
mod store;
#[cfg(feature = "app")]
mod ui;

pub use cartridge::{Cartridge, LoadError};
#[doc(hidden)]
pub use cli::run_command_line;
pub use console::{Console, FormatError, Options, Replay, SavedData, StateError, Status, Timeline};
pub use cpu::Fault;
pub use device::analog::Analog;
pub use device::audio::SAMPLE_RATE;
pub use device::event::{Button, Event, MouseButton, Side};
pub use device::input::Rumble;
pub use device::picture::{Color, Picture};

/// The library's version and a checksum of its source, as in `0.1.0+1a2b3c4d`. Two programs with the same one hold
/// the same console, whatever they were compiled for.
pub const BUILD_ID: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("BAKEBOX_SOURCE_CHECKSUM"));

/// Settings for a property test that tries the same `cases` on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
