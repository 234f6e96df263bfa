//! A save state in a buffer of fixed size. `docs/libretro.md` describes the layout.

use bakebox::StateError;

const SIGNATURE: &[u8; 8] = b"\x89BKRETRO";
const VERSION: u32 = 1;

/// How much a state's buffer has for all but the build and the pictures.
#[derive(Clone, Copy, Debug)]
pub enum Room {
    /// Enough for all 65,536 cells of memory, whatever they hold. Rewind compares the whole buffer in every frame,
    /// so room for the largest machine would slow every game down.
    Normal,
    /// Enough for the 64 MiB that a state's file may have on the desktop, and for the saved data.
    Largest,
}

impl Room {
    /// The size of every state of a game with this build and screen.
    pub fn state_size(self, build: &[u8], (width, height): (u32, u32)) -> usize {
        // The framebuffer and the screen, at three bytes a pixel. LZ4 adds up to 0.4% to noise.
        let pictures = 2 * 3 * width as usize * height as usize;
        let machine = match self {
            Self::Normal => pictures + pictures / 128 + (1 << 20),
            Self::Largest => 65 << 20,
        };
        build.len() + machine
    }
}

#[derive(Debug, thiserror::Error)]
#[error(
    "State too large: set the core option State size.\nIt needs {} KiB, and has {}. Choose largest, and reopen the game.",
    needed.div_ceil(1024),
    size / 1024
)]
pub struct TooLarge {
    needed: usize,
    size: usize,
}

pub struct State<'a> {
    /// The packed cartridge, on which the machine still runs after the game or its compiler has changed.
    pub build: &'a [u8],
    pub saved_data: &'a [u8],
    /// The desktop's state file.
    pub machine: &'a [u8],
}

impl<'a> State<'a> {
    /// Reads a buffer of any size, or a state file of the desktop.
    pub fn read(bytes: &'a [u8]) -> Result<Self, StateError> {
        let Some(mut rest) = bytes.strip_prefix(SIGNATURE) else {
            return Ok(Self { build: &[], saved_data: &[], machine: bytes });
        };
        match take_number(&mut rest)? {
            VERSION => {}
            0 => return Err(StateError::Damaged),
            newer => return Err(StateError::Newer(newer)),
        }
        let mut part = || {
            let length = take_number(&mut rest)? as usize;
            rest.split_off(..length).ok_or(StateError::Damaged)
        };
        Ok(Self { build: part()?, saved_data: part()?, machine: part()? })
    }

    /// Writes into a `buffer` of zeros: all of the state or nothing, because RetroArch's rewind keeps it either way.
    pub fn write(&self, buffer: &mut [u8]) -> Result<(), TooLarge> {
        // The build never changes, so in first place it costs nothing in a history of differences.
        let parts = [self.build, self.saved_data, self.machine];
        let (version, lengths) = (VERSION.to_le_bytes(), parts.map(|part| (part.len() as u32).to_le_bytes()));
        let pieces =
            [SIGNATURE, &version[..], &lengths[0], parts[0], &lengths[1], parts[1], &lengths[2], parts[2]];
        let needed = pieces.iter().map(|piece| piece.len()).sum();
        if needed > buffer.len() {
            return Err(TooLarge { needed, size: buffer.len() });
        }
        let mut end = 0;
        for piece in pieces {
            buffer[end..][..piece.len()].copy_from_slice(piece);
            end += piece.len();
        }
        Ok(())
    }
}

fn take_number(bytes: &mut &[u8]) -> Result<u32, StateError> {
    let (number, rest) = bytes.split_first_chunk().ok_or(StateError::Damaged)?;
    *bytes = rest;
    Ok(u32::from_le_bytes(*number))
}
