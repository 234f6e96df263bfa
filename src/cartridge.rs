//! Recognises, loads and packs every kind of cartridge.

pub(crate) mod graphics;
