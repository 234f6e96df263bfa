//! The part of a picture that differs from the one before, in at most 256 colours.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::device::picture::{Color, Picture};

/// From 1, the best colours, to 30, the fastest. It matters only past 256 colours.
const QUANTISER_SPEED: i32 = 10;

pub(super) struct Patch {
    /// The size of the whole picture.
    pub screen: (u32, u32),
    /// Whether it is the first picture of its size, and so must cover the canvas.
    is_first: bool,
    area: Area,
    /// Its indices are compressed while they wait.
    pixels: Indexed,
}

#[derive(Clone)]
struct Area {
    columns: Range<u32>,
    rows: Range<u32>,
}

impl Area {
    fn places(&self) -> impl Iterator<Item = (u32, u32)> {
        self.rows.clone().flat_map(|y| self.columns.clone().map(move |x| (x, y)))
    }

    /// The least that holds every difference, and at least a pixel.
    fn of_changes(before: &Picture, after: &Picture) -> Self {
        let width = after.width() as usize;
        let rows = (0..).zip(before.pixels().chunks(width).zip(after.pixels().chunks(width)));
        let changes = rows.filter_map(|(y, (before, after))| {
            let differs = |&x: &usize| before[x] != after[x];
            let columns = (0..width).find(differs)? as u32..(0..width).rfind(differs)? as u32 + 1;
            Some(Self { columns, rows: y..y + 1 })
        });
        let join = |upper: Self, lower: Self| Self {
            columns: upper.columns.start.min(lower.columns.start)..upper.columns.end.max(lower.columns.end),
            rows: upper.rows.start..lower.rows.end,
        };
        changes.reduce(join).unwrap_or(Self { columns: 0..1, rows: 0..1 })
    }
}

struct Indexed {
    /// `None` lets the earlier picture through.
    palette: Vec<Option<Color>>,
    indices: Vec<u8>,
}

impl Indexed {
    fn exact(pixels: impl Iterator<Item = Option<Color>>) -> Option<Self> {
        let (mut palette, mut indices, mut known) = (Vec::new(), Vec::<u8>::new(), BTreeMap::new());
        for pixel in pixels {
            let index = match indices.last() {
                Some(&last) if palette[usize::from(last)] == pixel => last.into(),
                _ => *known.entry(pixel).or_insert_with(|| {
                    palette.push(pixel);
                    palette.len() - 1
                }),
            };
            indices.push(u8::try_from(index).ok()?);
        }
        Some(Self { palette, indices })
    }

    fn approximate(picture: &Picture, area: &Area) -> Self {
        let rgb: Vec<u8> = area.places().flat_map(|(x, y)| picture.pixel(x, y).rgb()).collect();
        let (width, height) = (area.columns.len() as u16, area.rows.len() as u16);
        let frame = gif::Frame::from_rgb_speed(width, height, &rgb, QUANTISER_SPEED);
        let palette = frame.palette.unwrap_or_default();
        let palette = palette.as_chunks().0.iter().map(|&rgb| Some(Color::from_rgb(rgb))).collect();
        Self { palette, indices: frame.buffer.into_owned() }
    }

    /// Fewer runs of one index make a smaller file.
    fn runs(&self) -> usize {
        self.indices.chunk_by(|a, b| a == b).count()
    }
}

impl Patch {
    /// Takes a viewer from `shown` to `picture`, and updates `shown`.
    pub fn new(shown: &mut Option<Picture>, picture: &Picture) -> Self {
        let screen = (picture.width(), picture.height());
        let before = shown.take().filter(|shown| (shown.width(), shown.height()) == screen);
        let whole = Area { columns: 0..screen.0, rows: 0..screen.1 };
        let area = before.as_ref().map_or(whole, |before| Area::of_changes(before, picture));

        // Leaving out unchanged pixels suits a sprite that moves, but makes noise of a screen that scrolls.
        let opaque = Indexed::exact(area.places().map(|(x, y)| Some(picture.pixel(x, y))));
        let sparse = before.as_ref().and_then(|before| {
            let change = |(x, y)| Some(picture.pixel(x, y)).filter(|&color| color != before.pixel(x, y));
            Indexed::exact(area.places().map(change))
        });
        let exact = opaque.into_iter().chain(sparse).min_by_key(Indexed::runs);
        let mut pixels = exact.unwrap_or_else(|| Indexed::approximate(picture, &area));

        let is_first = before.is_none();
        let after = shown.insert(before.unwrap_or_else(|| picture.clone())).pixels_mut();
        for ((x, y), &index) in area.places().zip(&pixels.indices) {
            let pixel = &mut after[(y * screen.0 + x) as usize];
            *pixel = pixels.palette[usize::from(index)].unwrap_or(*pixel);
        }
        pixels.indices = lz4_flex::compress_prepend_size(&pixels.indices);
        pixels.indices.shrink_to_fit();
        Self { screen, is_first, area, pixels }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.pixels.indices.len() + size_of_val(self.pixels.palette.as_slice())
    }

    /// The patch on a canvas that may be larger than its screen, which is then enlarged and centred.
    pub fn frame(&self, canvas: (u32, u32)) -> gif::Frame<'static> {
        let Self { screen, area: Area { columns, rows }, pixels, .. } = self;
        let scale = (canvas.0 / screen.0).min(canvas.1 / screen.1);
        let place =
            |range: &Range<u32>, spare: u32| spare / 2 + range.start * scale..spare / 2 + range.end * scale;
        let placed = Area {
            columns: place(columns, canvas.0 - screen.0 * scale),
            rows: place(rows, canvas.1 - screen.1 * scale),
        };
        let drawn =
            if self.is_first { Area { columns: 0..canvas.0, rows: 0..canvas.1 } } else { placed.clone() };

        let mut palette: Vec<[u8; 3]> =
            pixels.palette.iter().map(|color| color.unwrap_or_default().rgb()).collect();
        if self.is_first && palette.len() < 256 {
            palette.push(Color::BLACK.rgb());
        }
        let darkest = (0..palette.len()).min_by_key(|&at| palette[at].map(u32::from).iter().sum::<u32>());
        let indices =
            lz4_flex::decompress_size_prepended(&pixels.indices).expect("they were compressed here");
        let index_at = |(x, y): (u32, u32)| {
            if placed.columns.contains(&x) && placed.rows.contains(&y) {
                let (x, y) = ((x - placed.columns.start) / scale, (y - placed.rows.start) / scale);
                indices[y as usize * columns.len() + x as usize]
            } else {
                darkest.unwrap_or(0) as u8
            }
        };
        gif::Frame {
            left: drawn.columns.start as u16,
            top: drawn.rows.start as u16,
            width: drawn.columns.len() as u16,
            height: drawn.rows.len() as u16,
            buffer: drawn.places().map(index_at).collect(),
            palette: Some(palette.into_flattened()),
            transparent: pixels.palette.iter().position(Option::is_none).map(|index| index as u8),
            dispose: gif::DisposalMethod::Keep,
            ..gif::Frame::default()
        }
    }
}
