//! The picture of a packed cartridge: a plastic shell with the cover and title on its label.

use super::Info;
use crate::device::display::{Canvas, font};
use crate::device::picture::{Color, Picture};

/// No camera makes this size, so it also tells a stripped cartridge from a photo.
pub(super) const SIZE: (u32, u32) = (DRAWN.0 as u32 * ZOOM, DRAWN.1 as u32 * ZOOM);
const DRAWN: (i32, i32) = (164, 181);
const ZOOM: u32 = 2;
/// Left, top, width and height of the cover.
const WINDOW: (i32, i32, i32, i32) = (18, 34, 128, 80);

const OUTLINE: Color = Color::from_hex(0x2b1a17);
const SHELL: Color = Color::from_hex(0xc8743a);
const SHELL_LIGHT: Color = Color::from_hex(0xe89d55);
const SHELL_DARK: Color = Color::from_hex(0x8c4628);
const PAPER: Color = Color::from_hex(0xfbeed2);
const GOLD: Color = Color::from_hex(0xf6cd61);

pub(super) fn draw(info: &Info, cover: Option<&Picture>) -> Picture {
    let mut picture = Picture::new(DRAWN.0 as u32, DRAWN.1 as u32);
    let canvas = &mut Canvas::new(&mut picture);
    draw_shell(canvas);
    canvas.fill_rect(13, 29, 138, 122, SHELL_DARK);
    canvas.fill_rect(14, 30, 136, 120, PAPER);
    match cover {
        Some(cover) => draw_cover(canvas, cover),
        None => {
            canvas.fill_rect(WINDOW.0, WINDOW.1, WINDOW.2, WINDOW.3, OUTLINE);
            centred(canvas, &info.title.chars().take(1).collect::<String>().to_uppercase(), 53, 6, GOLD);
        }
    }
    let is_short = info.title.chars().count() as i32 * font::ADVANCE * 2 <= WINDOW.2;
    centred(canvas, &info.title, if is_short { 119 } else { 123 }, if is_short { 2 } else { 1 }, OUTLINE);
    centred(canvas, &info.author, 138, 1, SHELL_DARK);
    enlarged(&picture)
}

/// The RGBA bytes of a square with the whole cover in its middle, or else the title's first letter.
pub(super) fn icon(info: &Info, cover: Option<&Picture>, side: u32) -> Vec<u8> {
    let mut initial = Picture::new(16, 16);
    let canvas = &mut Canvas::new(&mut initial);
    canvas.fill_rect(0, 0, 16, 16, OUTLINE);
    canvas.text(&info.title.chars().take(1).collect::<String>().to_uppercase(), 3, 1, 2, GOLD);
    let source = cover.unwrap_or(&initial);
    let square = source.width().max(source.height());
    // The source's columns or rows that lie under one of the icon's. Beside the cover there are none.
    let covered = |at: u32, length: u32| {
        let (start, margin) = (at * square / side, (square - length) / 2);
        let end = ((at + 1) * square / side).max(start + 1);
        start.saturating_sub(margin)..end.saturating_sub(margin).min(length)
    };
    let mut rgba = Vec::new();
    for index in 0..side * side {
        let (mut sums, mut count) = ([0; 3], 0);
        for y in covered(index / side, source.height()) {
            for x in covered(index % side, source.width()) {
                let rgb = source.pixel(x, y).rgb();
                sums = std::array::from_fn(|part| sums[part] + u32::from(rgb[part]));
                count += 1;
            }
        }
        rgba.extend(sums.map(|sum| (sum / count.max(1)) as u8));
        rgba.push(if count == 0 { 0 } else { u8::MAX });
    }
    rgba
}

fn draw_shell(canvas: &mut Canvas<'_>) {
    let (width, height) = DRAWN;
    canvas.fill_rect(0, 0, width, height, OUTLINE);
    canvas.fill_rect(2, 2, width - 4, height - 18, SHELL_DARK);
    canvas.fill_rect(2, 2, width - 6, height - 20, SHELL_LIGHT);
    canvas.fill_rect(4, 4, width - 8, height - 22, SHELL);
    for groove in [10, 15, 20] {
        for left in [4, width - 46] {
            canvas.fill_rect(left, groove, 42, 1, SHELL_DARK);
            canvas.fill_rect(left, groove + 1, 42, 1, SHELL_LIGHT);
        }
    }
    centred(canvas, "BAKEBOX", 13, 1, SHELL_DARK);
    centred(canvas, "BAKEBOX", 12, 1, PAPER);
    for row in 0..5 {
        canvas.fill_rect(width / 2 - 5 + row, 154 + row, 10 - 2 * row, 1, SHELL_DARK);
    }
    canvas.fill_rect(16, height - 15, width - 32, 13, Color::from_hex(0x2f5d43));
    for pin in 0..18 {
        canvas.fill_rect(20 + pin * 7, height - 12, 5, 10, GOLD);
    }
}

/// Fills the window, cropping a cover of another shape.
fn draw_cover(canvas: &mut Canvas<'_>, cover: &Picture) {
    let (left, top, width, height) = WINDOW;
    let (cover_width, cover_height) = (cover.width() as i32, cover.height() as i32);
    let (step, over) = if cover_width * height < cover_height * width {
        (cover_width, width)
    } else {
        (cover_height, height)
    };
    let sample = |at: i32, side: i32, cover_side: i32| {
        ((cover_side * over + (2 * at + 1 - side) * step) / (2 * over)) as u32
    };
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        canvas.fill_rect(
            left + x,
            top + y,
            1,
            1,
            cover.pixel(sample(x, width, cover_width), sample(y, height, cover_height)),
        );
    }
}

fn centred(canvas: &mut Canvas<'_>, text: &str, y: i32, scale: u32, color: Color) {
    let advance = font::ADVANCE * scale as i32;
    let room = (WINDOW.2 / advance) as usize;
    let text: String = if text.chars().count() > room {
        text.chars().take(room - 1).chain(['…']).collect()
    } else {
        text.into()
    };
    let width = text.chars().count() as i32 * advance - scale as i32;
    canvas.text(&text, (DRAWN.0 - width) / 2, y, scale, color);
}

fn enlarged(picture: &Picture) -> Picture {
    let mut large = Picture::new(SIZE.0, SIZE.1);
    for (index, pixel) in (0..).zip(large.pixels_mut()) {
        *pixel = picture.pixel(index % SIZE.0 / ZOOM, index / SIZE.0 / ZOOM);
    }
    large
}
