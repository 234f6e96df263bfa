//! How much a cartridge may ask of the loader. `docs/limits.md` lists the same figures.

/// A cartridge, unpacked, with all that it includes.
pub(crate) const MAX_CARTRIDGE_BYTES: usize = 64 << 20;
/// Instructions in a program, after macros.
pub(crate) const MAX_INSTRUCTIONS: usize = 2_097_152;
/// Nesting of includes, macros, blocks or expressions.
pub(crate) const MAX_NESTING: usize = 64;
/// The longer side of a screen, in pixels.
pub(crate) const MAX_SCREEN_SIDE: u32 = 1024;
/// The longer side of a picture asset, in pixels.
pub(crate) const MAX_PICTURE_SIDE: u32 = 4096;
/// The cycle budget of a game that wishes for no other.
pub(crate) const USUAL_CYCLES_PER_FRAME: u64 = 1_000_000;
/// The largest budget that a cartridge may wish for, or a replay ask of a window. More would freeze it.
pub(crate) const MAX_CYCLES_PER_FRAME: u64 = 20_000_000;
