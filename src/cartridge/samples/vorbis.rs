//! Decodes Vorbis packets.

mod setup;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use symphonia_codec_vorbis::VorbisDecoder;
use symphonia_core::audio::{Audio, GenericAudioBufferRef};
use symphonia_core::codecs::audio::well_known::CODEC_ID_VORBIS;
use symphonia_core::codecs::audio::{AudioCodecParameters, AudioDecoder, AudioDecoderOptions};
use symphonia_core::packet::PacketRef;
use symphonia_core::units::{Duration, Timestamp};

use super::SampleError;

#[derive(Serialize, Deserialize)]
pub(super) struct Stream {
    /// The identification header and then the setup header.
    #[serde(rename = "headers")]
    headers: ByteBuf,
    /// Each after its length, in four bytes, little-endian.
    #[serde(rename = "packets")]
    packets: ByteBuf,
    /// Where the sound ends, which is usually inside the last packet.
    #[serde(rename = "frames")]
    frames: u64,
}

impl Stream {
    pub fn new(identification: &[u8], setup: &[u8]) -> Self {
        Self { headers: [identification, setup].concat().into(), packets: ByteBuf::new(), frames: 0 }
    }

    /// Adds a packet, after which the stream has `frames` in all.
    pub fn push(&mut self, packet: &[u8], frames: u64) {
        self.packets.extend((packet.len() as u32).to_le_bytes());
        self.packets.extend(packet);
        self.frames = frames;
    }

    pub fn decode(&self, channels: usize, room: usize) -> Result<Vec<i16>, SampleError> {
        let length = self.frames.saturating_mul(channels as u64);
        let length =
            usize::try_from(length).ok().filter(|&length| length <= room).ok_or(SampleError::TooLong)?;
        setup::check(&self.headers)?;
        self.values(channels, length).ok_or(SampleError::Damaged)
    }

    fn values(&self, channels: usize, length: usize) -> Option<Vec<i16>> {
        let mut decoder = self.decoder()?;
        let (mut values, mut rest) = (Vec::new(), self.packets.as_slice());
        while values.len() < length
            && let Some((size, after)) = rest.split_first_chunk()
        {
            let packet;
            (packet, rest) = after.split_at_checked(u32::from_le_bytes(*size) as usize)?;
            // The format allows empty packets, which hold no sound.
            if packet.is_empty() {
                continue;
            }
            let packet = PacketRef::new(0, Timestamp::ZERO, Duration::ZERO, packet);
            let GenericAudioBufferRef::F32(block) = decoder.decode_ref(&packet).ok()? else { return None };
            let planes: Vec<&[f32]> =
                (0..channels).map(|channel| block.plane(channel)).collect::<Option<_>>()?;
            for frame in 0..block.frames() {
                values.extend(planes.iter().map(|plane| (plane[frame] * 32_768.0).round() as i16));
            }
        }
        values.truncate(length);
        values.shrink_to_fit();
        Some(values)
    }

    fn decoder(&self) -> Option<VorbisDecoder> {
        let mut parameters = AudioCodecParameters::new();
        parameters.for_codec(CODEC_ID_VORBIS).with_extra_data(self.headers.as_slice().into());
        VorbisDecoder::try_new(&parameters, &AudioDecoderOptions::default().gapless(true)).ok()
    }
}
