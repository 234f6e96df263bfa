//! Aseprite's own files: their frames with the visible layers flattened, and their tags.
//!
//! The crates for this format panic on some damaged files and unpack without a limit, so it is read here.

mod blend;
mod chunks;

use std::borrow::Cow;

use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use self::blend::{Blend, Rgba, multiply};
use self::chunks::{Cel, Content, Depth, Document, Frame, Layer, LayerKind};
use super::Allowance;
use crate::device::display::Bitmap;
use crate::device::display::graphics::Animation;
use crate::device::picture::Color;
use crate::source::Report;

pub(super) use self::chunks::Tag;

pub(super) fn is_aseprite(bytes: &[u8]) -> bool {
    bytes.get(4..6) == Some(&chunks::FILE_MAGIC.to_le_bytes())
}

/// A file whose size is known and allowed, and whose pixels are still packed.
pub(super) struct AsepriteFile<'a> {
    name: &'a str,
    document: Document<'a>,
}

impl<'a> AsepriteFile<'a> {
    pub fn open(name: &'a str, bytes: &'a [u8]) -> Result<Self, Report> {
        Ok(Self { name, document: Document::parse(bytes).map_err(|cause| Report::about(name, cause))? })
    }

    /// The width and height of one frame.
    pub fn size(&self) -> (u32, u32) {
        self.document.size
    }

    pub fn frame_count(&self) -> u32 {
        self.document.frames.len() as u32
    }

    pub fn tags(&self) -> &[Tag] {
        &self.document.tags
    }

    /// Plays a tag's frames as Aseprite does. `sprite_of` numbers a frame.
    pub fn animation(&self, tag: &Tag, sprite_of: impl Fn(u32) -> u32) -> Animation {
        let mut frames: Vec<u32> = (tag.first..=tag.last).collect();
        let length = frames.len() as u64;
        if tag.is_reversed {
            frames.reverse();
        }
        // Each way of a ping-pong counts as one repeat, and the frame at which it turns is shown once.
        let mut steps = length * u64::from(tag.repeats);
        if tag.is_ping_pong && length > 1 {
            let way_back: Vec<u32> = frames[1..frames.len() - 1].iter().rev().copied().collect();
            frames.extend(way_back);
            steps = 1 + (length - 1) * u64::from(tag.repeats);
        }
        let step = |&frame: &u32| (sprite_of(frame), self.document.frames[frame as usize].milliseconds);
        let looping =
            Animation::looping(frames.iter().map(step)).expect("a frame lasts a millisecond or more");
        if tag.repeats == 0 { looping } else { looping.stopping_after(steps) }
    }

    /// Each frame's picture. `work` counts the pixels of the cels.
    pub fn decode(&self, work: &mut Allowance) -> Result<Vec<Bitmap>, Report> {
        let refuse = |cause: String| Report::about(self.name, cause);
        let blends = self.blends().map_err(refuse)?;
        let (width, height) = self.size();
        let mut palette = [[0; 4]; 256];
        let mut pictures = Vec::new();
        for frame in &self.document.frames {
            for &(index, color) in &frame.palette {
                palette[usize::from(index)] = color;
            }
            let mut canvas = vec![[0; 4]; (width * height) as usize];
            for cel in in_drawing_order(frame) {
                let Some(blend) = blends[cel.layer] else { continue };
                let cel = self.follow_link(cel).map_err(refuse)?;
                let Content::Image { size, data, .. } = cel.content else { continue };
                // A stream can be long and unpack to nothing, and a linked cel unpacks it again.
                work.take(self.name, (u64::from(size.0) * u64::from(size.1)).max(data.len() as u64 / 4))?;
                self.draw(cel, blend, &palette, &mut canvas).map_err(refuse)?;
            }
            pictures.push(Bitmap::from_fn(width, height, |x, y| {
                let [red, green, blue, alpha] = canvas[(y * width + x) as usize];
                (alpha >= 128).then_some(Color::from_rgb([red, green, blue]))
            }));
        }
        Ok(pictures)
    }

    /// How each layer is blended, or `None` for one that does not show.
    fn blends(&self) -> Result<Vec<Option<Blend>>, String> {
        // Whether each group around the current layer shows, from the outermost.
        let mut groups: Vec<bool> = Vec::new();
        let mut blends = Vec::new();
        for layer in &self.document.layers {
            groups.truncate(layer.depth);
            let shows = layer.is_visible && groups.last() != Some(&false);
            if layer.kind == LayerKind::Group {
                groups.push(shows);
            }
            blends.push(if shows { blend_of(layer)? } else { None });
        }
        Ok(blends)
    }

    fn follow_link<'s>(&'s self, cel: &'s Cel<'a>) -> Result<&'s Cel<'a>, String> {
        let Content::Link { frame } = cel.content else { return Ok(cel) };
        let original = self.document.frames.get(frame).and_then(|frame| frame.cels.get(&cel.layer));
        original.ok_or_else(|| chunks::damaged("a cel is linked to one that is not there"))
    }

    fn draw(
        &self,
        cel: &Cel<'_>,
        blend: Blend,
        palette: &[Rgba; 256],
        canvas: &mut [Rgba],
    ) -> Result<(), String> {
        let Content::Image { size: (across, down), is_compressed, data } = cel.content else { return Ok(()) };
        let (layer, depth) = (&self.document.layers[cel.layer], self.document.depth);
        let length = across as usize * down as usize * depth.bytes();
        let bytes = match is_compressed {
            true => decompress_to_vec_zlib_with_limit(data, length).ok().map(Cow::from),
            false => data.get(..length).map(Cow::from),
        };
        let bytes = bytes.filter(|bytes| bytes.len() == length);
        let bytes = bytes.ok_or_else(|| chunks::damaged("a cel does not unpack to its size"))?;
        let opacity = multiply(cel.opacity, layer.opacity);
        let (width, height) = self.size();
        for (place, pixel) in (0u32..).zip(bytes.chunks_exact(depth.bytes())) {
            let (x, y) = (cel.place.0 + (place % across) as i32, cel.place.1 + (place / across) as i32);
            if x < 0 || y < 0 || x as u32 >= width || y as u32 >= height {
                continue;
            }
            let color = match depth {
                Depth::Rgba => [pixel[0], pixel[1], pixel[2], pixel[3]],
                Depth::Grey => [pixel[0], pixel[0], pixel[0], pixel[1]],
                Depth::Indexed { transparent } if pixel[0] == transparent && !layer.is_background => continue,
                Depth::Indexed { .. } => palette[usize::from(pixel[0])],
            };
            let below = &mut canvas[y as usize * width as usize + x as usize];
            *below = blend.over(*below, color, opacity);
        }
        Ok(())
    }
}

/// A cel's z-index moves it up or down by so many layers.
fn in_drawing_order<'f, 'a>(frame: &'f Frame<'a>) -> Vec<&'f Cel<'a>> {
    let mut cels: Vec<_> = frame.cels.values().collect();
    cels.sort_by_key(|cel| (cel.layer as i32 + cel.z_index, cel.z_index));
    cels
}

fn blend_of(layer: &Layer) -> Result<Option<Blend>, String> {
    let name = &layer.name;
    match layer.kind {
        LayerKind::Image => Blend::numbered(layer.blend_mode).map(Some).map_err(|mode| {
            format!(
                "layer `{name}` has the blend mode {mode}, which is not supported; merge it down or hide it"
            )
        }),
        LayerKind::Group if layer.opacity == u8::MAX && layer.blend_mode == 0 => Ok(None),
        LayerKind::Group => Err(format!(
            "group `{name}` has its own opacity or blend mode, which is not supported; flatten it"
        )),
        LayerKind::Tilemap => {
            Err(format!("layer `{name}` is a tilemap, which is not supported; convert it to a plain layer"))
        }
    }
}
