//! Enlarges a picture by a scale that is no whole number, and keeps it sharp.
//!
//! Only a window pixel that two of the picture's share is a mix, by the area that each has of it. So all pixels look
//! the same size, and nothing shimmers when the picture scrolls.

use super::Size;
use crate::config::Look;
use crate::device::display::blend;
use crate::{Color, Picture};

/// Where a column or row of the window lies in the picture.
#[derive(Clone, Copy, PartialEq)]
struct Share {
    first: usize,
    /// How much of it belongs to the one after `first`.
    percent_of_next: u8,
}

fn shares(own: u32, shown: u32) -> impl Iterator<Item = Share> {
    (0..shown).map(move |at| {
        let first = at * own / shown;
        let overhang = ((at + 1) * own).saturating_sub((first + 1) * shown);
        Share { first: first as usize, percent_of_next: (overhang * 100 / own) as u8 }
    })
}

pub(super) fn stretch<'a>(
    picture: &Picture,
    shown: Size,
    look: Look,
    rows: impl Iterator<Item = &'a mut [Color]>,
) {
    let columns: Vec<Share> = shares(picture.width(), shown.width).collect();
    let widen = |source: &[Color]| -> Vec<Color> {
        let color = |share: &Share| match share.percent_of_next {
            0 => source[share.first],
            percent => blend(source[share.first], source[share.first + 1], percent),
        };
        columns.iter().map(color).collect()
    };
    let lines: Vec<Vec<Color>> = picture.pixels().chunks_exact(picture.width() as usize).map(widen).collect();
    let has_scanlines = look == Look::Scanlines && shown.height >= 2 * picture.height();
    for ((row, share), y) in rows.zip(shares(picture.height(), shown.height)).zip(0..) {
        row.copy_from_slice(&lines[share.first]);
        if share.percent_of_next > 0 {
            for (color, &next) in row.iter_mut().zip(&lines[share.first + 1]) {
                *color = blend(*color, next, share.percent_of_next);
            }
        }
        if has_scanlines {
            let darkness = percent_in_scanline(y, picture.height(), shown.height) / 2;
            for color in row.iter_mut().filter(|_| darkness > 0) {
                *color = blend(*color, Color::BLACK, darkness);
            }
        }
    }
}

/// How much of the window's row `y` lies in the lowest third of one of the picture's.
fn percent_in_scanline(y: u32, own: u32, shown: u32) -> u8 {
    // In these units a row of the picture is `3 * shown` high, and one of the window `3 * own`.
    let dark_above = |at: u32| at / (3 * shown) * shown + (at % (3 * shown)).saturating_sub(2 * shown);
    ((dark_above((y + 1) * 3 * own) - dark_above(y * 3 * own)) * 100 / (3 * own)) as u8
}
