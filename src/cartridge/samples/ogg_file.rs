//! Takes the Vorbis packets out of an Ogg file.

use std::io::Cursor;

use ogg::PacketReader;

use super::recording::Coding;
use super::{Recording, SampleError, vorbis};

/// How the first packet of each other kind of stream begins.
const OTHER_CODECS: [(&[u8], &str); 4] =
    [(b"OpusHead", "Opus"), (b"\x7fFLAC", "FLAC"), (b"Speex", "Speex"), (b"\x80theora", "Theora video")];
const SEVERAL_STREAMS: SampleError = SampleError::Unsupported("an Ogg file of several streams");

pub(super) fn read(bytes: &[u8]) -> Result<Recording, SampleError> {
    let mut reader = PacketReader::new(Cursor::new(bytes));
    let first = reader.read_packet_expected().map_err(|_| SampleError::Damaged)?;
    let (channels, rate) = identify(&first.data)?;
    let mut next = || match reader.read_packet_expected() {
        Ok(packet) if packet.stream_serial() == first.stream_serial() => Ok(packet),
        Ok(_) => Err(SEVERAL_STREAMS),
        Err(_) => Err(SampleError::Damaged),
    };
    let (_tags, setup) = (next()?, next()?);
    let mut stream = vorbis::Stream::new(&first.data, &setup.data);
    let mut has_ended = setup.last_in_stream();
    while !has_ended {
        let packet = next()?;
        stream.push(&packet.data, packet.absgp_page());
        has_ended = packet.last_in_stream();
    }
    if bytes[reader.into_inner().position() as usize..].starts_with(b"OggS") {
        return Err(SEVERAL_STREAMS);
    }
    Ok(Recording::new(rate, channels.into(), Coding::Vorbis(stream)))
}

/// The channels and the rate in a stream's first packet.
fn identify(packet: &[u8]) -> Result<(u8, u32), SampleError> {
    match packet.strip_prefix(b"\x01vorbis") {
        Some(&[_, _, _, _, channels, a, b, c, d, ..]) => Ok((channels, u32::from_le_bytes([a, b, c, d]))),
        Some(_) => Err(SampleError::Damaged),
        None => {
            let codec = OTHER_CODECS.iter().find(|(start, _)| packet.starts_with(start));
            Err(SampleError::Unsupported(codec.map_or("an Ogg file without Vorbis", |(_, name)| name)))
        }
    }
}
