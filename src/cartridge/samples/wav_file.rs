//! Reads WAV files of whole numbers or floats.

use std::io::Read;

use hound::{SampleFormat, WavReader};

use super::{Recording, SampleError};

/// What a program that writes to a pipe puts in place of a length that it cannot yet know, at the least.
const UNKNOWN_LENGTH: u32 = 0x7fff_0000;
/// The format's tag, where the real one comes later in the chunk.
const EXTENSIBLE: u16 = 0xfffe;

/// Reads what follows the file's `WAVE`.
pub(super) fn read(chunks: &[u8]) -> Result<Recording, SampleError> {
    let (format, data) = chunk(chunks, b"fmt ").zip(chunk(chunks, b"data")).ok_or(SampleError::Damaged)?;
    let word = |at: usize| Some(u16::from_le_bytes(*format.get(at..)?.first_chunk()?));
    let tag = word(0).and_then(|tag| if tag == EXTENSIBLE { word(24) } else { Some(tag) });
    let (tag, frame_bytes) = tag.zip(word(12).filter(|&bytes| bytes > 0)).ok_or(SampleError::Damaged)?;
    check_supported(tag, word(14).ok_or(SampleError::Damaged)?)?;

    // hound misses the padding after a chunk of odd length, and refuses some longer forms of `fmt `, so it gets a
    // file with nothing but the plainest form and the whole frames.
    let length = (data.len() - data.len() % usize::from(frame_bytes)) as u32;
    let start = b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0";
    let header = [start, &tag.to_le_bytes()[..], &format[2..16], b"data", &length.to_le_bytes()].concat();
    let mut reader = WavReader::new(header.as_slice().chain(data)).map_err(|_| SampleError::Damaged)?;
    let spec = reader.spec();
    let values: Result<Vec<i16>, _> = match spec.sample_format {
        SampleFormat::Float => reader.samples::<f32>().map(|value| Ok(from_float(value?))).collect(),
        SampleFormat::Int => reader
            .samples::<i32>()
            .map(|value| value.map(|value| from_int(value, spec.bits_per_sample)))
            .collect(),
    };
    Ok(Recording::of_values(spec.sample_rate, spec.channels, &values.map_err(|_| SampleError::Damaged)?))
}

fn chunk<'a>(mut chunks: &'a [u8], wanted: &[u8; 4]) -> Option<&'a [u8]> {
    loop {
        let (name, rest) = chunks.split_first_chunk()?;
        let (length, rest) = rest.split_first_chunk()?;
        let length = u32::from_le_bytes(*length);
        if name == wanted {
            return if length >= UNKNOWN_LENGTH { Some(rest) } else { rest.get(..length as usize) };
        }
        chunks = rest.get(length.checked_next_multiple_of(2)? as usize..)?;
    }
}

fn check_supported(tag: u16, bits: u16) -> Result<(), SampleError> {
    Err(SampleError::Unsupported(match (tag, bits) {
        (1, 8 | 16 | 24 | 32) | (3, 32) => return Ok(()),
        (1, _) => "WAV of other than 8, 16, 24 or 32 bits",
        (3, _) => "WAV of 64-bit floats",
        (2 | 0x11, _) => "ADPCM",
        (6, _) => "A-law",
        (7, _) => "µ-law",
        (0x55, _) => "MP3",
        _ => "compressed WAV",
    }))
}

fn from_float(value: f32) -> i16 {
    (value * 32_768.0).round() as i16
}

fn from_int(value: i32, bits: u16) -> i16 {
    ((value << (32 - bits)).saturating_add(1 << 15) >> 16) as i16
}
