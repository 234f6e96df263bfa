//! What all screens have in common, and the hints under them.

use super::paint::{self, Area, COCOA, CREAM, HINT_BAR, Point, WOOD};
use super::step::Step;
use super::{Context, Press, labels};
use crate::device::display::{Canvas, font};

/// Something that fills the window and takes the input.
pub(super) trait Screen {
    fn press(&mut self, press: Press, context: &Context<'_>) -> Step;

    /// Moves the focus to what is under the mouse, and says what a click there stands for.
    fn point(&mut self, point: Point, context: &Context<'_>) -> Option<Press>;

    /// Like [`Self::point`], and also does what only a mouse can.
    fn click(&mut self, point: Point, context: &Context<'_>) -> Option<Press> {
        self.point(point, context)
    }

    /// What the wheel stands for, up and down.
    fn wheel(&self) -> [Press; 2] {
        [Press::Up, Press::Down]
    }

    /// What the buttons do now.
    fn hints(&self, context: &Context<'_>) -> Vec<(Press, &'static str)>;

    fn draw(&self, canvas: &mut Canvas<'_>, context: &Context<'_>);
}

/// The one before or after `index` among `count`, round and round.
pub(super) fn cycle(index: usize, count: usize, forward: bool) -> usize {
    (index + if forward { 1 } else { count.max(1) - 1 }) % count.max(1)
}

struct Hint {
    press: Press,
    key: String,
    action: &'static str,
    area: Area,
}

fn lay_out_hints(screen: &dyn Screen, context: &Context<'_>) -> Vec<Hint> {
    let mut x = 10;
    let place = |(press, action): (Press, &'static str)| {
        let key = labels::press(press, context);
        let area = Area { x, width: paint::keycap_width(&key) + 4 + font::width(action), ..HINT_BAR };
        x = area.right() + 12;
        Hint { press, key, action, area }
    };
    screen.hints(context).into_iter().map(place).collect()
}

/// The hints are also buttons, so that a mouse alone can do everything.
pub(super) fn hint_at(point: Point, screen: &dyn Screen, context: &Context<'_>) -> Option<Press> {
    lay_out_hints(screen, context).iter().find(|hint| hint.area.contains(point)).map(|hint| hint.press)
}

pub(super) fn draw_hints(canvas: &mut Canvas<'_>, screen: &dyn Screen, context: &Context<'_>) {
    paint::fill(canvas, HINT_BAR, COCOA);
    paint::fill(canvas, Area { height: 1, ..HINT_BAR }, WOOD);
    for Hint { key, action, area, .. } in lay_out_hints(screen, context) {
        paint::keycap(canvas, &key, area.x, area.y + 5);
        paint::right_aligned(canvas, action, area.right(), area.y + 5, CREAM);
    }
}
