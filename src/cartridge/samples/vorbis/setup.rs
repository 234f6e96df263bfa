//! Refuses the setup headers that the decoder would accept and then panic on, or take gigabytes for.
//!
//! It walks the codebooks and the floors as section 4.2.4 of the Vorbis I specification lays them out. The decoder
//! checks all else.

use symphonia_core::io::{BitReaderRtl, ReadBitsRtl};

use crate::cartridge::samples::SampleError;

const IDENTIFICATION_BYTES: usize = 30;
/// The numbers that a stream's codebooks may unfold to. An encoder's take a small part of this.
const MAX_CODEBOOK_NUMBERS: u64 = 1 << 20;
const MAX_CODEWORD_BITS: u32 = 32;

/// `headers` are the identification header and then the setup header.
pub(super) fn check(headers: &[u8]) -> Result<(), SampleError> {
    let setup = headers.get(IDENTIFICATION_BYTES..).and_then(|rest| rest.strip_prefix(b"\x05vorbis"));
    let setup = setup.filter(|_| headers.starts_with(b"\x01vorbis")).ok_or(SampleError::Damaged)?;
    let mut walk = Walk { bits: BitReaderRtl::new(setup), numbers: 0 };
    for _ in 0..=walk.read(8)? {
        walk.codebook()?;
    }
    let time_transforms = walk.read(6)? + 1;
    walk.skip(16 * time_transforms)?;
    for _ in 0..=walk.read(6)? {
        walk.floor()?;
    }
    Ok(())
}

struct Walk<'a> {
    bits: BitReaderRtl<'a>,
    /// In the codebooks so far.
    numbers: u64,
}

impl Walk<'_> {
    fn read(&mut self, bits: u32) -> Result<u32, SampleError> {
        self.bits.read_bits_leq32(bits).map_err(|_| SampleError::Damaged)
    }

    fn skip(&mut self, bits: u32) -> Result<(), SampleError> {
        self.bits.ignore_bits(bits).map_err(|_| SampleError::Damaged)
    }

    fn codebook(&mut self) -> Result<(), SampleError> {
        let (_sync, dimensions, entries) = (self.read(24)?, self.read(16)?, self.read(24)?);
        self.numbers += u64::from(dimensions) * u64::from(entries);
        require(dimensions > 0 && entries > 0 && self.numbers <= MAX_CODEBOOK_NUMBERS)?;
        self.codeword_lengths(entries)?;
        let values = match self.read(4)? {
            0 => return Ok(()),
            1 => (1..=entries).take_while(|root| root.saturating_pow(dimensions) <= entries).count() as u32,
            _ => entries * dimensions,
        };
        let (_minimum, _delta, value_bits) = (self.read(32)?, self.read(32)?, self.read(4)? + 1);
        self.skip(1 + values * value_bits)
    }

    fn codeword_lengths(&mut self, entries: u32) -> Result<(), SampleError> {
        let is_ordered = self.read(1)? == 1;
        if is_ordered {
            let (mut left, mut length) = (entries, self.read(5)? + 1);
            while left > 0 {
                let count = self.read(left.ilog2() + 1)?;
                require(length <= MAX_CODEWORD_BITS && count <= left)?;
                (left, length) = (left - count, length + 1);
            }
        } else {
            let is_sparse = self.read(1)? == 1;
            for _ in 0..entries {
                if !is_sparse || self.read(1)? == 1 {
                    self.skip(5)?;
                }
            }
        }
        Ok(())
    }

    fn floor(&mut self) -> Result<(), SampleError> {
        if self.read(16)? == 0 {
            // Its curve rests on the system's single-precision cosine, so it would also differ between platforms.
            return Err(SampleError::Unsupported("early Vorbis, with floor type 0,"));
        }
        let partitions: Vec<u32> = (0..self.read(5)?).map(|_| self.read(4)).collect::<Result<_, _>>()?;
        let mut dimensions = Vec::new();
        for _ in 0..partitions.iter().max().map_or(0, |last_class| last_class + 1) {
            dimensions.push(self.read(3)? + 1);
            let subclass_bits = self.read(2)?;
            let books = u32::from(subclass_bits > 0) + (1 << subclass_bits);
            self.skip(8 * books)?;
        }
        let (_multiplier, range_bits) = (self.read(2)?, self.read(4)?);
        // The curve's first point is always at 0, and a second there would make a line of no width.
        for _ in 0..partitions.iter().map(|&class| dimensions[class as usize]).sum() {
            require(self.read(range_bits)? > 0)?;
        }
        Ok(())
    }
}

fn require(is_sound: bool) -> Result<(), SampleError> {
    if is_sound { Ok(()) } else { Err(SampleError::Damaged) }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Headers with one codebook of 32 dimensions, then one floor with one point besides its ends.
    fn headers(entries: u64, codeword_bits: u64, floor_type: u64, point: u64) -> Vec<u8> {
        let count_bits = u64::from(entries.ilog2()) + 1;
        let mut fields = vec![(8, 0), (24, 0x56_4342), (16, 32), (24, entries), (1, 1), (5, 0)];
        fields.extend((1..codeword_bits).map(|_| (count_bits, 0)));
        fields.extend([(count_bits, entries), (4, 0), (6, 0), (16, 0)]);
        fields.extend([
            (6, 0),
            (16, floor_type),
            (5, 1),
            (4, 0),
            (3, 0),
            (2, 0),
            (8, 0),
            (2, 0),
            (4, 7),
            (7, point),
        ]);
        let bits: Vec<u8> = fields
            .iter()
            .flat_map(|&(width, value)| (0..width).map(move |bit| (value >> bit & 1) as u8))
            .collect();
        let setup = bits.chunks(8).map(|byte| byte.iter().rev().fold(0, |byte, bit| byte << 1 | bit));
        [&b"\x01vorbis"[..], &[0; 23], b"\x05vorbis"].concat().into_iter().chain(setup).collect()
    }

    #[test]
    fn each_header_that_would_harm_the_decoder_is_refused() {
        assert!(check(&headers(1 << 15, 32, 1, 64)).is_ok());
        for harmful in [headers(1 << 17, 17, 1, 64), headers(4, 33, 1, 64), headers(4, 2, 1, 0)] {
            assert!(matches!(check(&harmful), Err(SampleError::Damaged)));
        }
        assert!(matches!(check(&headers(4, 2, 0, 64)), Err(SampleError::Unsupported(_))));
    }
}
