//! The layout of an Aseprite file: a header, then frames that each hold chunks. Numbers are little-endian.

use std::collections::BTreeMap;

use super::blend::Rgba;
use crate::source::limits::MAX_PICTURE_SIDE;

pub(super) const FILE_MAGIC: u16 = 0xa5e0;
const FRAME_MAGIC: u16 = 0xf1fa;
const HEADER_BYTES: usize = 128;
const MAX_FRAMES: u16 = 4096;
const MAX_LAYERS: usize = 1024;
const MAX_TAGS: usize = 1024;

const OLD_PALETTE: u16 = 0x0004;
const SIX_BIT_PALETTE: u16 = 0x0011;
const LAYER: u16 = 0x2004;
const CEL: u16 = 0x2005;
const TAGS: u16 = 0x2018;
const PALETTE: u16 = 0x2019;

/// The header's flags.
const LAYERS_HAVE_OPACITY: u32 = 1;
const GROUPS_HAVE_OPACITY: u32 = 2;
/// A layer's flags.
const VISIBLE: u16 = 1;
const BACKGROUND: u16 = 8;
const REFERENCE: u16 = 64;

pub(super) struct Document<'a> {
    pub size: (u32, u32),
    pub depth: Depth,
    /// From the bottom, each group before its members.
    pub layers: Vec<Layer>,
    pub frames: Vec<Frame<'a>>,
    pub tags: Vec<Tag>,
    flags: u32,
    /// Files hold their palette in an older form too, which counts only if it is the only one.
    has_new_palette: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Depth {
    Rgba,
    Grey,
    Indexed { transparent: u8 },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LayerKind {
    Image,
    Group,
    Tilemap,
}

pub(super) struct Layer {
    pub name: String,
    pub kind: LayerKind,
    /// How many groups it is in.
    pub depth: usize,
    pub is_visible: bool,
    pub is_background: bool,
    pub blend_mode: u16,
    pub opacity: u8,
}

pub(super) struct Frame<'a> {
    pub milliseconds: u32,
    /// By layer.
    pub cels: BTreeMap<usize, Cel<'a>>,
    /// The colours that change from this frame on.
    pub palette: Vec<(u8, Rgba)>,
}

/// What one layer holds in one frame.
pub(super) struct Cel<'a> {
    pub layer: usize,
    pub place: (i32, i32),
    pub opacity: u8,
    pub z_index: i32,
    pub content: Content<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Image {
        size: (u32, u32),
        is_compressed: bool,
        data: &'a [u8],
    },
    /// The same as the layer's cel in another frame.
    Link {
        frame: usize,
    },
    Tilemap,
}

/// A named run of frames.
#[derive(Default)]
pub(in crate::cartridge::graphics) struct Tag {
    pub name: String,
    pub first: u32,
    pub last: u32,
    pub is_reversed: bool,
    pub is_ping_pong: bool,
    /// 0 is for ever.
    pub repeats: u16,
}

impl Depth {
    /// Of one pixel.
    pub fn bytes(self) -> usize {
        match self {
            Self::Rgba => 4,
            Self::Grey => 2,
            Self::Indexed { .. } => 1,
        }
    }
}

impl<'a> Document<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self, String> {
        let mut file = Reader(bytes);
        let mut header = Reader(file.take(HEADER_BYTES)?);
        let frame_count = header.skip(6)?.word()?;
        let (width, height) = (u32::from(header.word()?), u32::from(header.word()?));
        let (bits, flags, old_milliseconds) = (header.word()?, header.dword()?, header.word()?);
        let depth = match bits {
            32 => Depth::Rgba,
            16 => Depth::Grey,
            8 => Depth::Indexed { transparent: header.skip(8)?.byte()? },
            _ => return Err(damaged("its colour depth is unknown")),
        };
        if frame_count == 0 || width == 0 || height == 0 {
            return Err(damaged("it has no pixels"));
        } else if width.max(height) > MAX_PICTURE_SIDE {
            let limit = MAX_PICTURE_SIDE;
            return Err(format!("the picture is {width} x {height}; the limit is {limit} x {limit}"));
        } else if frame_count > MAX_FRAMES {
            return Err(format!("this passes the limit of {MAX_FRAMES} frames"));
        }
        let (layers, frames, tags) = Default::default();
        let mut document =
            Self { size: (width, height), depth, layers, frames, tags, flags, has_new_palette: false };
        for _ in 0..frame_count {
            document.read_frame(file.block()?, old_milliseconds)?;
        }
        match document.tags.iter().find(|tag| tag.first > tag.last || tag.last >= frame_count.into()) {
            Some(tag) => Err(damaged(format!("tag `{}` has frames that are not there", tag.name))),
            None => Ok(document),
        }
    }

    fn read_frame(&mut self, mut block: Reader<'a>, old_milliseconds: u16) -> Result<(), String> {
        if block.word()? != FRAME_MAGIC {
            return Err(damaged("a frame is not where it should be"));
        }
        let (old_count, own_milliseconds, count) = (block.word()?, block.word()?, block.skip(2)?.dword()?);
        let milliseconds = if own_milliseconds > 0 { own_milliseconds } else { old_milliseconds.max(1) };
        let mut frame =
            Frame { milliseconds: milliseconds.into(), cels: BTreeMap::new(), palette: Vec::new() };
        for _ in 0..if count > 0 { count } else { old_count.into() } {
            let mut chunk = block.block()?;
            match chunk.word()? {
                LAYER if self.layers.len() == MAX_LAYERS => {
                    return Err(format!("this passes the limit of {MAX_LAYERS} layers"));
                }
                LAYER => self.layers.push(read_layer(chunk, self.flags)?),
                CEL => {
                    let cel = read_cel(chunk)?;
                    if cel.layer >= self.layers.len() {
                        return Err(damaged("a cel has no layer"));
                    }
                    frame.cels.insert(cel.layer, cel);
                }
                TAGS => read_tags(chunk, &mut self.tags)?,
                PALETTE => {
                    self.has_new_palette = true;
                    read_palette(chunk, &mut frame.palette)?;
                }
                kind @ (OLD_PALETTE | SIX_BIT_PALETTE) if !self.has_new_palette => {
                    read_old_palette(chunk, kind == SIX_BIT_PALETTE, &mut frame.palette)?;
                }
                _ => {}
            }
        }
        self.frames.push(frame);
        Ok(())
    }
}

fn read_layer(mut chunk: Reader<'_>, file_flags: u32) -> Result<Layer, String> {
    let flags = chunk.word()?;
    let kind = match chunk.word()? {
        0 => LayerKind::Image,
        1 => LayerKind::Group,
        2 => LayerKind::Tilemap,
        _ => return Err(damaged("a layer is of an unknown kind")),
    };
    let (depth, blend_mode, opacity) = (chunk.word()?.into(), chunk.skip(4)?.word()?, chunk.byte()?);
    let is_group = kind == LayerKind::Group;
    let has_opacity = file_flags & if is_group { GROUPS_HAVE_OPACITY } else { LAYERS_HAVE_OPACITY } != 0;
    Ok(Layer {
        name: chunk.skip(3)?.string()?,
        kind,
        depth,
        is_visible: flags & (VISIBLE | REFERENCE) == VISIBLE,
        is_background: flags & BACKGROUND != 0,
        blend_mode: if is_group && !has_opacity { 0 } else { blend_mode },
        opacity: if has_opacity { opacity } else { u8::MAX },
    })
}

fn read_cel(mut chunk: Reader<'_>) -> Result<Cel<'_>, String> {
    let (layer, place, opacity) = (chunk.word()?.into(), (chunk.short()?, chunk.short()?), chunk.byte()?);
    let (kind, z_index) = (chunk.word()?, chunk.short()?);
    chunk.skip(5)?;
    let content = match kind {
        0 | 2 => {
            let size = (chunk.word()?.into(), chunk.word()?.into());
            Content::Image { size, is_compressed: kind == 2, data: chunk.0 }
        }
        1 => Content::Link { frame: chunk.word()?.into() },
        3 => Content::Tilemap,
        _ => return Err(damaged("a cel is of an unknown kind")),
    };
    Ok(Cel { layer, place, opacity, z_index, content })
}

fn read_tags(mut chunk: Reader<'_>, tags: &mut Vec<Tag>) -> Result<(), String> {
    let count = chunk.word()?;
    if tags.len() + usize::from(count) > MAX_TAGS {
        return Err(format!("this passes the limit of {MAX_TAGS} tags"));
    }
    chunk.skip(8)?;
    for _ in 0..count {
        let (first, last, direction) = (chunk.word()?.into(), chunk.word()?.into(), chunk.byte()?);
        let (repeats, name) = (chunk.word()?, chunk.skip(10)?.string()?);
        let (is_reversed, is_ping_pong) = (direction & 1 != 0, direction & 2 != 0);
        tags.push(Tag { name, first, last, is_reversed, is_ping_pong, repeats });
    }
    Ok(())
}

fn read_palette(mut chunk: Reader<'_>, palette: &mut Vec<(u8, Rgba)>) -> Result<(), String> {
    let (first, last) = (chunk.skip(4)?.dword()?, chunk.dword()?);
    chunk.skip(8)?;
    // An RGB picture may have a longer palette, but no pixel refers to it.
    for index in first..=last.min(u8::MAX.into()) {
        let has_name = chunk.word()? & 1 != 0;
        palette.push((index as u8, chunk.array()?));
        if has_name {
            chunk.string()?;
        }
    }
    Ok(())
}

fn read_old_palette(
    mut chunk: Reader<'_>,
    has_six_bits: bool,
    palette: &mut Vec<(u8, Rgba)>,
) -> Result<(), String> {
    let mut index = 0u8;
    for _ in 0..chunk.word()? {
        index = index.wrapping_add(chunk.byte()?);
        // A count of 0 stands for 256.
        for _ in 0..=chunk.byte()?.wrapping_sub(1) {
            let [red, green, blue] =
                chunk.array::<3>()?.map(|level| if has_six_bits { level << 2 | level >> 4 } else { level });
            palette.push((index, [red, green, blue, u8::MAX]));
            index = index.wrapping_add(1);
        }
    }
    Ok(())
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> String {
    format!("this Aseprite file is damaged ({cause})")
}

/// The bytes that are still to be read.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], String> {
        self.0.split_off(..count).ok_or_else(|| "this Aseprite file is cut short or damaged".into())
    }

    fn skip(&mut self, count: usize) -> Result<&mut Self, String> {
        self.take(count)?;
        Ok(self)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], String> {
        Ok(self.take(N)?.try_into().expect("as many were taken"))
    }

    fn byte(&mut self) -> Result<u8, String> {
        self.array().map(u8::from_le_bytes)
    }

    fn word(&mut self) -> Result<u16, String> {
        self.array().map(u16::from_le_bytes)
    }

    fn short(&mut self) -> Result<i32, String> {
        self.array().map(|bytes| i16::from_le_bytes(bytes).into())
    }

    fn dword(&mut self) -> Result<u32, String> {
        self.array().map(u32::from_le_bytes)
    }

    fn string(&mut self) -> Result<String, String> {
        let length = self.word()?;
        Ok(String::from_utf8_lossy(self.take(length.into())?).into_owned())
    }

    /// A frame or a chunk. Its length comes first, and includes itself.
    fn block(&mut self) -> Result<Self, String> {
        let length = self.dword()?;
        self.take(length.saturating_sub(4) as usize).map(Self)
    }
}
