//! Reads the recordings that a manifest lists under `samples`.

mod ogg_file;
mod recording;
mod vorbis;
mod wav_file;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::device::audio::{Sample, is_name, pitch_named};
use crate::source::printable;
pub(super) use recording::Recording;

pub(super) const MAX_SAMPLES: usize = 512;
/// The values in all of a game's samples once they are decoded, where a stereo frame has two.
pub(super) const MAX_VALUES: usize = 1 << 26;
const RATES: std::ops::RangeInclusive<u32> = 1000..=192_000;

/// Why a sample's file is refused.
#[derive(Debug, thiserror::Error)]
pub(super) enum SampleError {
    #[error("this is neither a WAV nor an Ogg Vorbis file")]
    Unknown,
    #[error("{0} is not supported; save the sound as a PCM WAV file or as Ogg Vorbis")]
    Unsupported(&'static str),
    #[error("this sound file is damaged or cut short")]
    Damaged,
    #[error("it has {0} channels; a sample is mono or stereo")]
    Channels(u16),
    #[error("its rate of {0} Hz is outside the limits of {low} and {high}", low = RATES.start(), high = RATES.end())]
    Rate(u32),
    #[error("it holds no sound")]
    Empty,
    #[error(
        "the samples together pass the limit of {MAX_VALUES} values, about 12 minutes of stereo at 44.1 kHz"
    )]
    TooLong,
}

/// Makes a recording of a file. A host that plays only packed cartridges links none but [`Recording::unpack`].
pub(super) type Importer = fn(&[u8]) -> Result<Recording, SampleError>;

/// Reads any sound file, known by its contents.
pub(super) fn import(bytes: &[u8]) -> Result<Recording, SampleError> {
    match bytes {
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'A', b'V', b'E', chunks @ ..] => wav_file::read(chunks),
        [b'O', b'g', b'g', b'S', ..] => ogg_file::read(bytes),
        [b'I', b'D', b'3', ..] | [0xff, 0xe2 | 0xe3 | 0xf2 | 0xf3 | 0xfa | 0xfb, ..] => {
            Err(SampleError::Unsupported("MP3"))
        }
        [b'f', b'L', b'a', b'C', ..] => Err(SampleError::Unsupported("FLAC")),
        [b'F', b'O', b'R', b'M', ..] => Err(SampleError::Unsupported("AIFF")),
        [b'M', b'T', b'h', b'd', ..] => Err(SampleError::Unsupported("MIDI")),
        [b'R', b'F', b'6', b'4', ..] => Err(SampleError::Unsupported("RF64")),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => Err(SampleError::Unsupported("MP4 audio")),
        _ => Recording::unpack(bytes),
    }
}

/// A good file as a cartridge carries it, with no checksum to keep damage from the decoder.
#[cfg(any(test, fuzzing))]
pub(crate) fn packed_sample(file: &[u8]) -> Vec<u8> {
    import(file).expect("a good file").pack()
}

/// One of a manifest's `samples`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Sample", deny_unknown_fields)]
pub(super) struct SampleEntry {
    #[serde(rename = "name")]
    name: String,
    #[serde(rename = "file")]
    pub file: String,
    #[serde(rename = "volume", default)]
    volume: Option<u32>,
    /// The pitch that was recorded.
    #[serde(rename = "note", default)]
    note: Option<String>,
    #[serde(rename = "loop_start", default)]
    loop_start: Option<u32>,
    #[serde(rename = "loop_end", default)]
    loop_end: Option<u32>,
}

impl SampleEntry {
    /// Decodes the recording, unless it has more values than there is `room` for. An error is its cause in words.
    pub fn sample(&self, recording: &Recording, room: usize) -> Result<Sample, String> {
        if !is_name(&self.name) {
            let name = printable(&self.name);
            return Err(format!(
                "`{name}` cannot be its `name`; use letters, digits and `_`, with no digit first"
            ));
        }
        let volume = self.volume.unwrap_or(50);
        if volume > 100 {
            return Err(format!("its `volume` must be from 0 to 100, not {volume}"));
        }
        let hertz = pitch_named(self.note.as_deref().unwrap_or("c4"))
            .ok_or("its `note` must be a pitch such as \"c4\", \"f#3\" or \"440hz\"")?;
        let pcm = recording.decode(room).map_err(|cause| cause.to_string())?;
        let repeat = self.repeat(pcm.frames() as u32)?;
        Ok(Sample { name: self.name.clone(), pcm, hertz, volume: volume as u8, repeat })
    }

    fn repeat(&self, frames: u32) -> Result<Option<Range<u32>>, String> {
        let (start, end) = (self.loop_start.unwrap_or(0), self.loop_end.unwrap_or(frames));
        if start >= end || end > frames {
            return Err(format!(
                "its loop is from {start} to {end}, but `loop_start` must be below `loop_end`, and it has {frames} samples"
            ));
        }
        Ok(self.loop_start.or(self.loop_end).map(|_| start..end))
    }
}
