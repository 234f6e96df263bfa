//! MessagePack with field names, in one LZ4 block after its unpacked length.

use rmp::Marker;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Items in all long lists together. A machine at every limit has about one and a half million.
const MAX_ITEMS: usize = 1 << 21;

pub(super) fn pack(value: &impl Serialize) -> Vec<u8> {
    lz4_flex::compress_prepend_size(&rmp_serde::to_vec_named(value).expect("the machine is plain data"))
}

pub(super) fn unpacked_length(packed: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*packed.first_chunk()?) as usize)
}

/// Unpacks bytes from anywhere.
pub(super) fn unpack<T: DeserializeOwned>(packed: &[u8], max_bytes: usize) -> Option<T> {
    unpacked_length(packed).filter(|&length| length <= max_bytes)?;
    let message = lz4_flex::decompress_size_prepended(packed).ok().filter(|message| is_modest(message))?;
    rmp_serde::from_slice(&message).ok()
}

/// Unpacks what this process packed.
pub(super) fn unpack_own<T: DeserializeOwned>(packed: &[u8]) -> Option<T> {
    rmp_serde::from_slice(&lz4_flex::decompress_size_prepended(packed).ok()?).ok()
}

/// An item of one byte can take dozens in memory, so the lists are counted before any is built.
pub(super) fn is_modest(message: &[u8]) -> bool {
    items_in_long_lists(message).is_some_and(|items| items <= MAX_ITEMS)
}

fn items_in_long_lists(mut message: &[u8]) -> Option<usize> {
    let mut items: usize = 0;
    while let Some(&marker) = message.split_off_first() {
        let marker = Marker::from_u8(marker);
        let mut length = |bytes: usize| {
            Some(message.split_off(..bytes)?.iter().fold(0, |length, &byte| length << 8 | usize::from(byte)))
        };
        let payload = match marker {
            Marker::Array16 | Marker::Map16 | Marker::Array32 | Marker::Map32 => {
                let is_short = matches!(marker, Marker::Array16 | Marker::Map16);
                items = items.checked_add(length(if is_short { 2 } else { 4 })?)?;
                0
            }
            Marker::FixPos(_) | Marker::FixNeg(_) | Marker::FixArray(_) | Marker::FixMap(_) => 0,
            Marker::Null | Marker::True | Marker::False => 0,
            Marker::U8 | Marker::I8 => 1,
            Marker::U16 | Marker::I16 => 2,
            Marker::U32 | Marker::I32 | Marker::F32 => 4,
            Marker::U64 | Marker::I64 | Marker::F64 => 8,
            Marker::FixStr(bytes) => bytes.into(),
            Marker::Str8 | Marker::Bin8 => length(1)?,
            Marker::Str16 | Marker::Bin16 => length(2)?,
            Marker::Str32 | Marker::Bin32 => length(4)?,
            _ => return None,
        };
        message = message.get(payload..)?;
    }
    Some(items)
}
