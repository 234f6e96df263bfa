//! A sound as a packed cartridge holds it: the audio alone, without a container, tags or pictures.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::{RATES, SampleError, vorbis};
use crate::device::audio::Pcm;

const SIGNATURE: &[u8] = b"\x89BKSOUND";

#[derive(Serialize, Deserialize)]
pub(in crate::cartridge) struct Recording {
    #[serde(rename = "rate")]
    rate: u32,
    #[serde(rename = "channels")]
    channels: u16,
    #[serde(rename = "audio")]
    audio: Coding,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Coding {
    /// How each 16-bit value differs from its channel's last, which zlib packs better than the values: first all the
    /// low bytes, then all the high ones.
    #[serde(rename = "Differences")]
    Differences(ByteBuf),
    /// Kept as it is, because decoded it would be about ten times as large.
    #[serde(rename = "Vorbis")]
    Vorbis(vorbis::Stream),
}

impl Recording {
    pub(super) fn new(rate: u32, channels: u16, audio: Coding) -> Self {
        Self { rate, channels, audio }
    }

    pub(super) fn of_values(rate: u32, channels: u16, values: &[i16]) -> Self {
        let earlier = std::iter::repeat_n(&0, channels.into()).chain(values);
        let differences =
            values.iter().zip(earlier).map(|(value, last)| value.wrapping_sub(*last).to_le_bytes());
        let bytes = differences.clone().map(|[low, _]| low).chain(differences.map(|[_, high]| high));
        Self::new(rate, channels, Coding::Differences(ByteBuf::from(bytes.collect::<Vec<u8>>())))
    }

    /// Fingerprints hash these bytes, so their layout is fixed.
    pub fn pack(&self) -> Vec<u8> {
        [SIGNATURE, &rmp_serde::to_vec_named(self).expect("a recording is plain data")].concat()
    }

    pub fn unpack(bytes: &[u8]) -> Result<Self, SampleError> {
        let message = bytes.strip_prefix(SIGNATURE).ok_or(SampleError::Unknown)?;
        rmp_serde::from_slice(message).map_err(|_| SampleError::Damaged)
    }

    /// Refuses a sound of more values than there is `room` for, before it does the work.
    pub fn decode(&self, room: usize) -> Result<Pcm, SampleError> {
        if !(1..=2).contains(&self.channels) {
            return Err(SampleError::Channels(self.channels));
        }
        if !RATES.contains(&self.rate) {
            return Err(SampleError::Rate(self.rate));
        }
        let channels = usize::from(self.channels);
        let values = match &self.audio {
            Coding::Differences(bytes) if bytes.len() / 2 > room => return Err(SampleError::TooLong),
            Coding::Differences(bytes) => sum_up(bytes, channels),
            Coding::Vorbis(stream) => stream.decode(channels, room)?,
        };
        let pcm = Pcm { rate: self.rate, is_stereo: channels == 2, values };
        if pcm.frames() == 0 { Err(SampleError::Empty) } else { Ok(pcm) }
    }
}

fn sum_up(bytes: &[u8], channels: usize) -> Vec<i16> {
    let (lows, highs) = bytes.split_at(bytes.len() / 2);
    let mut values: Vec<i16> =
        lows.iter().zip(highs).map(|(&low, &high)| i16::from_le_bytes([low, high])).collect();
    for index in channels..values.len() {
        values[index] = values[index].wrapping_add(values[index - channels]);
    }
    values
}
