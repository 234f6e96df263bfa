//! `.cart.png`: a picture of a cartridge, with the whole game in a chunk of its own.
//!
//! The chunk holds a version (two bytes, big-endian) and then a zlib stream of a MessagePack map from file
//! names to contents. The files are those of a game's folder, with the program as an image where its CPU has one.
//! The sheets are plain ones, so no tileset is packed or read. PNG's CRC and zlib's checksum both cover it.

use std::collections::BTreeMap;

use miniz_oxide::inflate::TINFLStatus;
use serde_bytes::{ByteBuf, Bytes};

use super::plain::PlainFolder;
use super::{Contents, label, manifest};
use crate::source::Files;
use crate::source::limits::MAX_CARTRIDGE_BYTES;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// Ancillary, private and safe to copy, by PNG's rules for letter case.
const CHUNK: [u8; 4] = *b"baKe";
const VERSION: u16 = 1;
const MAX_FILES: u32 = 65_536;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum PackError {
    #[error("this is not a packed cartridge; `bakebox build` makes one")]
    NotPacked,
    #[error("this is an ordinary picture, not a cartridge: there is no game in it")]
    OrdinaryPicture,
    #[error(
        "this is only the picture of a cartridge: its game was stripped, as chat apps and image editors do. \
         Ask for the original, sent as a file"
    )]
    Stripped,
    #[error("this cartridge is damaged or cut short; download or copy it again")]
    Damaged,
    #[error("this cartridge's format is version {0}, which needs a newer Bakebox")]
    Newer(u16),
    #[error("unpacked, this cartridge is past the limit of 64 MiB")]
    TooLarge,
}

pub(super) fn is_png(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

fn unpack(png: &[u8]) -> Result<Vec<u8>, PackError> {
    let (version, stream) = game_chunk(png)?.split_first_chunk().ok_or(PackError::Damaged)?;
    match u16::from_be_bytes(*version) {
        0 => return Err(PackError::Damaged),
        VERSION => {}
        newer => return Err(PackError::Newer(newer)),
    }
    miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(stream, MAX_CARTRIDGE_BYTES).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { PackError::TooLarge } else { PackError::Damaged }
    })
}

pub(super) fn read(png: &[u8]) -> Result<Files, PackError> {
    let archive = unpack(png)?;
    rmp::decode::read_map_len(&mut archive.as_slice())
        .ok()
        .filter(|&files| files <= MAX_FILES)
        .ok_or(PackError::Damaged)?;
    let files: BTreeMap<String, ByteBuf> = rmp_serde::from_slice(&archive).map_err(|_| PackError::Damaged)?;
    // Names are spelt as the manifest spells them, so they are looked up as its names are.
    let locate = |name: &str| Files::in_memory([]).locate("".as_ref(), name);
    Ok(Files::in_memory(files.into_iter().map(|(name, bytes)| (locate(&name), bytes.into_vec().into()))))
}

fn game_chunk(png: &[u8]) -> Result<&[u8], PackError> {
    let mut rest = png.strip_prefix(SIGNATURE).ok_or(PackError::NotPacked)?;
    let word = |bytes: &[u8], at: usize| Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
    let has_label_size = word(rest, 8).zip(word(rest, 12)) == Some(label::SIZE);
    loop {
        let chunk =
            word(rest, 0).and_then(|length| rest[4..].split_at_checked((length as usize).checked_add(4)?));
        let Some((named, after)) =
            chunk.filter(|(named, after)| word(after, 0) == Some(crc32fast::hash(named)))
        else {
            let was_cartridge = has_label_size || rest.get(4..8) == Some(&CHUNK);
            return Err(if was_cartridge { PackError::Damaged } else { PackError::OrdinaryPicture });
        };
        match named.split_at(4) {
            (name, data) if name == CHUNK => return Ok(data),
            (b"IEND", _) if has_label_size => return Err(PackError::Stripped),
            (b"IEND", _) => return Err(PackError::OrdinaryPicture),
            _ => rest = &after[4..],
        }
    }
}

/// What the table of lines for a compiled program is called, beside its image. No asset is of this kind.
pub(super) fn lines_name(entry: &str) -> String {
    format!("{entry}.lines")
}

pub(super) fn write(contents: &Contents) -> Vec<u8> {
    let Contents { info, model, program, .. } = contents;
    let mut folder = PlainFolder::of(contents);
    // An image runs the same whatever becomes of the assembler and `std`, and includes nothing.
    if let Some(format) = &model.instruction_set().image
        && let Ok(image) = program.image()
    {
        folder.manifest.entry = folder.add(&format!("program.{}", format.extension), image);
    }
    let PlainFolder { mut manifest, files, .. } = folder;
    manifest.keep_title(&info.title);
    manifest.raise_version();
    manifest.cpu = Some(*model);
    manifest.screen = Some(info.screen);
    let manifest_text = ron::to_string(&manifest).expect("a manifest is plain data");

    let names = manifest.asset_files().chain(&manifest.cover).chain([&manifest.entry]);
    let mut files: BTreeMap<&str, &Bytes> = names.map(|name| (&**name, Bytes::new(&files[name]))).collect();
    let lines = program.source_map().lines().map(|lines| (lines_name(&manifest.entry), lines.to_bytes()));
    if let Some((name, bytes)) = &lines {
        files.entry(name).or_insert(Bytes::new(bytes));
    }
    files.insert(manifest::FILE_NAME, Bytes::new(manifest_text.as_bytes()));
    let archive = rmp_serde::to_vec(&files).expect("files are plain data");
    let chunk =
        [&VERSION.to_be_bytes()[..], &miniz_oxide::deflate::compress_to_vec_zlib(&archive, 9)].concat();
    label::draw(info, contents.cover.as_ref()).to_png_with(&[(CHUNK, &chunk)])
}

#[cfg(any(test, fuzzing))]
pub(crate) fn archive_in(png: &[u8]) -> Vec<u8> {
    unpack(png).expect("a good cartridge")
}

/// A cartridge with right checksums around any bytes.
#[cfg(any(test, fuzzing))]
pub(crate) fn png_around(archive: &[u8]) -> Vec<u8> {
    let chunk = [&CHUNK[..], &VERSION.to_be_bytes(), &miniz_oxide::deflate::compress_to_vec_zlib(archive, 0)]
        .concat();
    let length = (chunk.len() - CHUNK.len()) as u32;
    [SIGNATURE, &length.to_be_bytes(), &chunk, &crc32fast::hash(&chunk).to_be_bytes()].concat()
}
