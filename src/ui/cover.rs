//! Covers and thumbnails: pictures of any size in a place of one size.

use super::Entry;
use super::paint::{self, Area, COCOA, CREAM};
use super::text::wrap;
use crate::device::display::{Canvas, blend, font};
use crate::device::picture::{Color, Picture};

/// The gingham cloths that stand in for a missing cover.
const CLOTHS: [u32; 6] = [0xc8454f, 0x3f7fa8, 0x4c9463, 0xd08a2c, 0x8659a3, 0x2f8f8b];
/// How many samples across and down make one pixel of a shrunken picture.
const SAMPLES: u32 = 3;

pub(super) fn draw_cover(canvas: &mut Canvas<'_>, entry: &Entry, area: Area) {
    match &entry.cover {
        Some(cover) => draw_fitted(canvas, cover, area),
        None => draw_cloth(canvas, &entry.about.title, area),
    }
}

/// The whole picture in the middle of `area`, enlarged by a whole number or shrunk smoothly.
pub(super) fn draw_fitted(canvas: &mut Canvas<'_>, picture: &Picture, area: Area) {
    match (area.width as u32 / picture.width()).min(area.height as u32 / picture.height()) {
        0 => {
            let size = largest_fit(picture, area);
            draw_centered(canvas, area, size, |x, y| average(picture, (x, y), size));
        }
        scale => {
            let size = (picture.width() * scale, picture.height() * scale);
            draw_centered(canvas, area, size, |x, y| picture.pixel(x / scale, y / scale));
        }
    }
}

fn largest_fit(picture: &Picture, area: Area) -> (u32, u32) {
    let (across, down) = (area.width as u32, area.height as u32);
    let (width, height) = (picture.width(), picture.height());
    ((width * down / height).clamp(1, across), (height * across / width).clamp(1, down))
}

fn draw_centered(
    canvas: &mut Canvas<'_>,
    area: Area,
    (across, down): (u32, u32),
    pixel: impl Fn(u32, u32) -> Color,
) {
    paint::fill(canvas, area, COCOA);
    let (left, top) = (area.x + (area.width - across as i32) / 2, area.y + (area.height - down as i32) / 2);
    for y in 0..down {
        for x in 0..across {
            canvas.pixel(left + x as i32, top + y as i32, pixel(x, y));
        }
    }
}

/// The colour at one place of a picture that is shrunk to `across` by `down`.
fn average(picture: &Picture, (x, y): (u32, u32), (across, down): (u32, u32)) -> Color {
    let mut sum = [0; 3];
    for sample in 0..SAMPLES * SAMPLES {
        let source = |place: u32, part: u32, from: u32, to: u32| {
            ((place * SAMPLES + part) * 2 + 1) * from / (to * SAMPLES * 2)
        };
        let x = source(x, sample % SAMPLES, picture.width(), across);
        let [red, green, blue] = picture.pixel(x, source(y, sample / SAMPLES, picture.height(), down)).rgb();
        sum = [sum[0] + u32::from(red), sum[1] + u32::from(green), sum[2] + u32::from(blue)];
    }
    Color::from_rgb(sum.map(|channel| (channel / (SAMPLES * SAMPLES)) as u8))
}

/// A jam jar's label on a cloth, whose colour the title picks.
fn draw_cloth(canvas: &mut Canvas<'_>, title: &str, area: Area) {
    let lines = wrap(title, 16, 3);
    let color = Color::from_hex(CLOTHS[crc32fast::hash(lines.concat().as_bytes()) as usize % CLOTHS.len()]);
    paint::fill(canvas, area, blend(CREAM, color, 15));
    for x in (4..area.width).step_by(16) {
        paint::shade(canvas, Area { width: 8, ..area.moved(x, 0) }, color, 45);
    }
    for y in (4..area.height).step_by(16) {
        paint::shade(canvas, Area { height: 8, ..area.moved(0, y) }, color, 45);
    }
    let (label, dark) =
        (Area::new(area.x + 8, area.y + 16, area.width - 16, area.height - 32), blend(color, COCOA, 45));
    paint::rounded(canvas, label.moved(0, 1), 8, dark);
    paint::rounded(canvas, label, 8, color);
    paint::rounded(canvas, label.inset(2), 6, CREAM);
    match lines.as_slice() {
        [word] if word.chars().count() <= 8 => {
            paint::heading(canvas, word, label.middle() - font::width(word), label.text_y() - 3, dark);
        }
        _ => {
            let top = label.text_y() - (lines.len() as i32 - 1) * font::LINE_HEIGHT / 2;
            for (line, number) in lines.iter().zip(0..) {
                paint::centered(canvas, line, label.middle(), top + number * font::LINE_HEIGHT, dark);
            }
        }
    }
}
