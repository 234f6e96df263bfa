//! Save states: the whole machine as a file. `docs/states.md` describes the layout.

mod packing;
mod snapshot;

use super::Console;
use crate::cartridge::Fingerprint;
use crate::device::picture::{Color, Picture};
pub(super) use snapshot::Snapshot;

const SIGNATURE: &[u8; 8] = b"\x89BKSTATE";
const VERSION: u32 = 1;
/// The longer side of a thumbnail, at most.
const THUMBNAIL_SIDE: u32 = 256;
#[cfg(any(feature = "app", test, fuzzing))]
const MAX_THUMBNAIL_BYTES: usize = 256 << 10;

/// Why a save state was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StateError {
    /// The bytes are something else.
    #[error("this is not a save state")]
    NotAState,
    /// A later release wrote it, in this version of the format.
    #[error("the state's format is version {0}, which needs a newer Bakebox")]
    Newer(u32),
    /// It belongs to a cartridge with other contents.
    #[error("the state is from another game, or another build of this one")]
    OtherCartridge,
    /// It is cut short, altered, or describes a machine that cannot exist.
    #[error("the state is damaged")]
    Damaged,
}

/// A state file whose checksum is right. Its machine is not yet unpacked.
pub(crate) struct StateFile<'a> {
    pub fingerprint: Fingerprint,
    /// When it was saved, in seconds since 1970, or 0.
    pub time: u64,
    thumbnail: &'a [u8],
    machine: &'a [u8],
}

impl<'a> StateFile<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, StateError> {
        let mut rest = bytes.strip_prefix(SIGNATURE).ok_or(StateError::NotAState)?;
        let version = u32::from_le_bytes(take(&mut rest)?);
        if version > VERSION {
            return Err(StateError::Newer(version));
        }
        if version == 0 || u32::from_le_bytes(take(&mut rest)?) != crc32fast::hash(rest) {
            return Err(StateError::Damaged);
        }
        let (fingerprint, time) = (take(&mut rest)?, u64::from_le_bytes(take(&mut rest)?));
        let length = u32::from_le_bytes(take(&mut rest)?) as usize;
        let (thumbnail, machine) = rest.split_at_checked(length).ok_or(StateError::Damaged)?;
        Ok(Self { fingerprint, time, thumbnail, machine })
    }

    #[cfg(any(feature = "app", test, fuzzing))]
    pub fn thumbnail(&self) -> Option<Picture> {
        packing::unpack(self.thumbnail, MAX_THUMBNAIL_BYTES)
    }

    fn to_bytes(&self) -> Vec<u8> {
        let length = (self.thumbnail.len() as u32).to_le_bytes();
        let contents =
            [&self.fingerprint[..], &self.time.to_le_bytes(), &length, self.thumbnail, self.machine].concat();
        [&SIGNATURE[..], &VERSION.to_le_bytes(), &crc32fast::hash(&contents).to_le_bytes(), &contents]
            .concat()
    }
}

fn take<const LENGTH: usize>(bytes: &mut &[u8]) -> Result<[u8; LENGTH], StateError> {
    let (first, rest) = bytes.split_first_chunk().ok_or(StateError::Damaged)?;
    *bytes = rest;
    Ok(*first)
}

impl Console {
    /// The machine as it is now, for [`Self::load_state`] in this or any later release.
    ///
    /// The [`Options`](super::Options) and the game's saved data are not part of it.
    pub fn save_state(&self) -> Vec<u8> {
        self.save_state_at(0)
    }

    /// As [`Self::save_state`] without the picture for a menu, which is quicker for a host that saves every frame.
    pub fn save_state_without_thumbnail(&self) -> Vec<u8> {
        self.state_file(0, &[])
    }

    /// As [`Self::save_state`], dated in seconds since 1970.
    pub(crate) fn save_state_at(&self, time: u64) -> Vec<u8> {
        self.state_file(time, &packing::pack(&thumbnail(self.screen())))
    }

    fn state_file(&self, time: u64, thumbnail: &[u8]) -> Vec<u8> {
        let fingerprint = self.cartridge.fingerprint();
        StateFile { fingerprint, time, thumbnail, machine: self.snapshot().bytes() }.to_bytes()
    }

    /// Goes on from a [`Self::save_state`] of the same cartridge. After an error nothing has changed.
    pub fn load_state(&mut self, state: &[u8]) -> Result<(), StateError> {
        let file = StateFile::open(state)?;
        if !self.cartridge.is_known_as(&file.fingerprint) {
            return Err(StateError::OtherCartridge);
        }
        self.restore_untrusted(file.machine).ok_or(StateError::Damaged)
    }
}

#[cfg(any(test, fuzzing))]
impl StateFile<'_> {
    pub fn unpacked_machine(&self) -> Vec<u8> {
        lz4_flex::decompress_size_prepended(self.machine).expect("a good state")
    }
}

#[cfg(any(test, fuzzing))]
impl Console {
    /// A state of this cartridge with a right checksum around any bytes.
    pub(crate) fn state_around(&self, machine: &[u8]) -> Vec<u8> {
        let machine = &lz4_flex::compress_prepend_size(machine);
        StateFile { fingerprint: self.cartridge.fingerprint(), time: 0, thumbnail: &[], machine }.to_bytes()
    }
}

/// Shrinks by a whole factor, so that each pixel is the mean of a square.
fn thumbnail(screen: &Picture) -> Picture {
    let factor = screen.width().max(screen.height()).div_ceil(THUMBNAIL_SIDE);
    let width = screen.width().div_ceil(factor);
    let mut small = Picture::new(width, screen.height().div_ceil(factor));
    for (index, pixel) in (0..).zip(small.pixels_mut()) {
        let (left, top) = (index % width * factor, index / width * factor);
        let mut sums = [0; 3];
        for (x, y) in (0..factor * factor).map(|at| (left + at % factor, top + at / factor)) {
            let rgb = screen.pixel(x.min(screen.width() - 1), y.min(screen.height() - 1)).rgb();
            sums = std::array::from_fn(|part| sums[part] + u32::from(rgb[part]));
        }
        *pixel = Color::from_rgb(sums.map(|sum| (sum / (factor * factor)) as u8));
    }
    small
}
