//! The bakery that the shelf stands in.

use std::sync::LazyLock;

use super::WIDTH;
use super::paint::{
    self, Area, BUTTER, CHERRY, COCOA, CREAM, CRUST, DOUGH, HONEY, INK, JAM, RYE, SLATE, TAN, WOOD,
};
use crate::cartridge::graphics::decode_png;
use crate::device::display::{Bitmap, Canvas, SpriteStyle, blend};
use crate::device::picture::Color;

/// The top of the plank that the cartridges stand on.
pub(super) const PLANK_TOP: i32 = 146;
const PLANK_HEIGHT: i32 = 14;
const BEAM_HEIGHT: i32 = 22;
const STRIPE: i32 = 15;
const BRICK: Color = Color::from_hex(0x5c3226);
const MORTAR: Color = Color::from_hex(0x4b281f);

static ICON: LazyLock<Bitmap> = LazyLock::new(|| {
    decode_png("icon", include_bytes!("../../assets/icon-32.png")).expect("the built-in icon is valid")
});

/// The slice of bread with a pad on it, 32 pixels square.
pub(super) fn icon(canvas: &mut Canvas<'_>, x: i32, y: i32) {
    canvas.bitmap(&ICON, x, y, SpriteStyle::default());
}

/// The brick wall, the awning, the plank and the counter under it.
pub(super) fn room(canvas: &mut Canvas<'_>) {
    canvas.fill_rect(0, 0, WIDTH, PLANK_TOP, MORTAR);
    for (row, y) in (BEAM_HEIGHT..PLANK_TOP).step_by(10).enumerate() {
        for (column, x) in (row as i32 % 2 * -12..WIDTH).step_by(24).enumerate() {
            let bake = [0, 7, 0, 3, 12, 0, 5][(row * 3 + column * column) % 7];
            canvas.fill_rect(x, y, 23, 9, blend(BRICK, CRUST, bake));
        }
    }
    awning(canvas);
    canvas.fill_rect(0, PLANK_TOP, WIDTH, paint::HINT_BAR.y - PLANK_TOP, INK);
    for x in (14..WIDTH).step_by(30) {
        canvas.fill_rect(x, PLANK_TOP, 1, paint::HINT_BAR.y - PLANK_TOP, blend(INK, COCOA, 50));
    }
    canvas.fill_rect(0, PLANK_TOP, WIDTH, PLANK_HEIGHT, RYE);
    canvas.fill_rect(0, PLANK_TOP, WIDTH, 2, HONEY);
    canvas.fill_rect(0, PLANK_TOP + PLANK_HEIGHT - 1, WIDTH, 1, WOOD);
    canvas.shade(0, PLANK_TOP + PLANK_HEIGHT, WIDTH, 2, COCOA, 60);
}

fn awning(canvas: &mut Canvas<'_>) {
    let hem = BEAM_HEIGHT + 4;
    for x in (0..WIDTH).step_by(STRIPE as usize) {
        canvas.fill_circle(x + STRIPE / 2, hem + 3, STRIPE / 2, blend(MORTAR, COCOA, 70));
    }
    for (stripe, x) in (0..WIDTH).step_by(STRIPE as usize).enumerate() {
        let (light, dark) = if stripe % 2 == 0 { (JAM, CHERRY) } else { (CREAM, TAN) };
        canvas.fill_circle(x + STRIPE / 2, hem, STRIPE / 2, light);
        canvas.fill_rect(x, BEAM_HEIGHT, STRIPE, 4, light);
        canvas.fill_rect(x, BEAM_HEIGHT, STRIPE, 2, dark);
    }
    canvas.fill_rect(0, 0, WIDTH, BEAM_HEIGHT, COCOA);
    canvas.fill_rect(0, BEAM_HEIGHT - 1, WIDTH, 1, WOOD);
}

/// The shop's sign, over the awning.
pub(super) fn sign(canvas: &mut Canvas<'_>) {
    let board = Area::new(8, -8, 142, 44);
    paint::rounded(canvas, board.inset(-1), 8, COCOA);
    paint::rounded(canvas, board, 7, HONEY);
    paint::rounded(canvas, board.inset(1), 6, WOOD);
    icon(canvas, 14, 1);
    for (word, x, color) in [("Bake", 53, CREAM), ("box", 101, BUTTER)] {
        paint::heading(canvas, word, x, 12, COCOA);
        paint::heading(canvas, word, x, 10, color);
    }
}

/// A cartridge is a slice of a tin loaf, which fills `area`.
pub(super) fn slice(canvas: &mut Canvas<'_>, area: Area, is_chosen: bool) {
    let mut layer = |area: Area, margin: i32, color: Color| {
        paint::rounded(canvas, Area { height: 26, ..area }.inset(margin), 12 - margin, color);
        let body = Area::new(area.x + 3, area.y + 10, area.width - 6, area.height - 10);
        paint::rounded(canvas, body.inset(margin), 5 - margin, color);
    };
    if is_chosen {
        layer(area, -2, BUTTER);
    }
    layer(area, -1, COCOA);
    layer(area, 0, if is_chosen { HONEY } else { RYE });
    layer(Area { height: area.height - 1, ..area.moved(0, 1) }, 0, if is_chosen { CRUST } else { RYE });
    layer(area, 3, if is_chosen { CREAM } else { blend(DOUGH, RYE, 35) });
}

/// A framed slate.
pub(super) fn chalkboard(canvas: &mut Canvas<'_>, area: Area) {
    paint::rounded(canvas, area.inset(-1), 3, COCOA);
    paint::rounded(canvas, area, 2, RYE);
    paint::fill(canvas, area.inset(2), SLATE);
    paint::shade(canvas, Area { height: 1, ..area.inset(2) }, COCOA, 70);
}
