//! A stand-alone game: Bakebox's executable, then a packed cartridge, its length in eight bytes, and a mark.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use crate::source::limits::MAX_CARTRIDGE_BYTES;

/// The digit is the format's version.
static MARK: [u8; 16] = *b"\nBakebox game 1\n";
const TRAILER_BYTES: u64 = 8 + MARK.len() as u64;

/// The packed cartridge at the end of the file at `path`, if it has one. The rest of the file is not read.
pub(crate) fn game_in(path: &Path) -> Option<Vec<u8>> {
    // Checked before opening, because opening a pipe waits for its writer.
    let mut file = path.is_file().then(|| File::open(path).ok())??;
    let mut game = vec![0; seek_game(&mut file)?];
    file.read_exact(&mut game).ok()?;
    Some(game)
}

/// Goes to the start of the game, and returns its length.
fn seek_game(file: &mut (impl Read + Seek)) -> Option<usize> {
    let mut trailer = [0; TRAILER_BYTES as usize];
    let end = file.seek(SeekFrom::End(-(TRAILER_BYTES as i64))).ok()?;
    file.read_exact(&mut trailer).ok()?;
    let (length, mark) = trailer.split_first_chunk()?;
    let length = Some(u64::from_le_bytes(*length)).filter(|&length| length <= MAX_CARTRIDGE_BYTES as u64)?;
    file.seek(SeekFrom::Start(end.checked_sub(length).filter(|_| mark == MARK)?)).ok()?;
    Some(length as usize)
}

/// The Bakebox that `executable` is, without any game. `None` is a program that would not look for one.
pub(crate) fn runtime_in(executable: &[u8]) -> Option<&[u8]> {
    let mut cursor = io::Cursor::new(executable);
    let end = seek_game(&mut cursor).map_or(executable.len(), |_| cursor.position() as usize);
    // Every Bakebox that looks for the mark holds it whole, because this use hides it from the optimiser.
    let mark = std::hint::black_box(&MARK);
    executable[..end].windows(mark.len()).any(|window| window == mark).then_some(&executable[..end])
}

pub(crate) fn join(runtime: &[u8], packed: &[u8]) -> Vec<u8> {
    [runtime, packed, &(packed.len() as u64).to_le_bytes(), &MARK].concat()
}
