mod inks;
mod text;
mod textures;

use proptest::prelude::*;

use super::map::TileError;
use super::*;
use crate::device::picture::snapshot;

const NIGHT: Color = Color::from_hex(0x1d2b53);
const CREAM: Color = Color::from_hex(0xfff1d6);
const JAM: Color = Color::from_hex(0xe0475b);
const MINT: Color = Color::from_hex(0x62c98d);

/// Sprite 0 is a flag of 6 x 8. Sprites 1 and 2 are the tiles of map 0, which is 20 x 10.
fn graphics() -> Graphics {
    let flag = Bitmap::from_fn(6, 8, |x, y| if x == 0 { Some(CREAM) } else { (x + y < 6).then_some(JAM) });
    let tiles =
        Bitmap::from_fn(
            8,
            4,
            |x, y| if x < 4 { (x * y > 0).then_some(MINT) } else { (x - 4 <= y).then_some(JAM) },
        );
    let mut graphics = Graphics::default();
    graphics.add_sheet("FLAG", Sheet::new(flag, (6, 8)).unwrap());
    graphics.add_sheet("TILES", Sheet::new(tiles, (4, 4)).unwrap());
    let tiles =
        (0..200).map(|cell| (cell % 3 < 2).then_some(Tile { index: cell % 3, flags: cell as u8 / 25 }));
    graphics.add_map("LEVEL", 1, Grid { columns: 20, rows: 10, tiles: tiles.collect() });
    graphics
}

#[test]
fn shapes_and_text_match_their_snapshot() {
    let mut display = Display::new(160, 120);
    display.clear(NIGHT);
    for (radius, x) in [(0, 4), (1, 10), (2, 18), (3, 28), (4, 40), (7, 56), (12, 80)] {
        display.circle(x, 14, radius, CREAM);
        display.fill_circle(x, 42, radius, JAM);
    }
    for step in 0..=6 {
        display.line(100, 2, 100 + step * 9, 56, MINT);
        display.line(100, 2, 154, 2 + step * 9, CREAM);
    }
    display.fill_rect(4, 60, 20, 12, MINT);
    display.rect(28, 60, 20, 12, CREAM);
    display.shade(14, 64, 24, 14, JAM, 50);
    for (align, y) in [(Align::Left, 60), (Align::Center, 72), (Align::Right, 84)] {
        display.set_text_style(1, align);
        display.text(&Fonts::default(), "Rye ♥", 110, y, CREAM);
    }
    display.set_text_style(2, Align::Center);
    display.text(&Fonts::default(), "Big\nbaguette", 50, 80, JAM);
    snapshot::check("shapes", display.framebuffer());
}

#[test]
fn sprites_and_maps_match_their_snapshot() {
    let (graphics, mut display) = (graphics(), Display::new(160, 90));
    display.clear(NIGHT);
    for flags in 0..8 {
        let x = 2 + i32::from(flags) * 20;
        display.sprite(&graphics, 0, x, 2, SpriteStyle { flags, ..SpriteStyle::default() });
        display.sprite(
            &graphics,
            0,
            x,
            14,
            SpriteStyle { flags, scale: 2, tint: (flags == 7).then_some(MINT) },
        );
    }
    display.map(&graphics, 0, 2, 40, 0);
    display.set_tile(&graphics, 0, 2, 2, 0).unwrap();
    display.set_clip(100, 45, 41, 30);
    display.set_camera(-95, -42);
    display.map(&graphics, 0, 0, 0, 0);
    snapshot::check("sprites", display.framebuffer());
}

#[test]
fn the_screen_changes_only_at_a_flip() {
    let mut display = Display::new(4, 4);
    display.clear(JAM);
    assert_eq!(display.screen(), None);
    display.flip();
    display.clear(MINT);
    assert_eq!(display.screen().unwrap().pixel(3, 3), JAM);
    display.flip();
    assert_eq!(display.screen(), Some(display.framebuffer()));
}

#[test]
fn sprite_numbers_run_on_across_sheets() {
    let (graphics, mut display) = (graphics(), Display::new(4, 4));
    assert_eq!(graphics.symbols().collect::<Vec<_>>(), [("FLAG", 0), ("TILES", 1), ("LEVEL", 0)]);
    assert!(display.sprite(&graphics, 2, 0, 0, SpriteStyle::default()).is_some());
    assert_eq!(display.framebuffer().pixel(0, 0), JAM);
    assert_eq!(display.sprite(&graphics, 3, 0, 0, SpriteStyle::default()), None);
}

#[test]
fn changed_tiles_are_read_drawn_saved_and_reset() {
    let (graphics, mut display) = (graphics(), Display::new(8, 8));
    display.set_tile(&graphics, 0, 0, 0, 1).unwrap();
    display.set_tile(&graphics, 0, 1, 0, -1).unwrap();
    display.map(&graphics, 0, 0, 0, 0);
    assert_eq!([0, 4].map(|x| display.framebuffer().pixel(x, 3)), [JAM, Color::BLACK]);
    let mut display: Display = rmp_serde::from_slice(&rmp_serde::to_vec_named(&display).unwrap()).unwrap();
    assert!(display.is_valid(&graphics, 8, 8));
    assert!(!display.is_valid(&graphics, 8, 9) && !display.is_valid(&Graphics::default(), 8, 8));
    assert_eq!([-1, 0, 1, 20].map(|column| display.tile(&graphics, 0, column, 0).unwrap()), [-1, 1, -1, -1]);
    display.reset_map(&graphics, 0);
    assert_eq!([0, 1].map(|column| display.tile(&graphics, 0, column, 0).unwrap()), [0, 1]);
    assert_eq!(display.set_tile(&graphics, 0, 0, 0, 2), Err(TileError::NoSuchTile { tile: 2, last: 1 }));
    assert_eq!(display.set_tile(&graphics, 1, 0, 0, 0), Err(TileError::NoSuchMap(1)));
}

#[test]
fn changed_tiles_have_a_limit() {
    let (mut graphics, mut display) = (graphics(), Display::new(8, 8));
    graphics.add_map("HUGE", 1, Grid { columns: 300_000, rows: 1, tiles: vec![None; 300_000] });
    let refused = (0..300_000).find(|&column| display.set_tile(&graphics, 1, column, 0, 0).is_err());
    assert_eq!(refused, Some(262_144));
    assert!(display.set_tile(&graphics, 1, 0, 0, 1).is_ok());
}

#[test]
fn a_line_between_the_farthest_corners_crosses_the_screen() {
    let mut display = Display::new(8, 8);
    display.line(i32::MIN, i32::MIN, i32::MAX, i32::MAX, JAM);
    assert!((0..64).all(|at| (display.framebuffer().pixel(at % 8, at / 8) == JAM) == (at % 8 == at / 8)));
}

/// How many kinds of thing [`draw`] draws.
const SHAPES: u8 = 23;

fn draw(display: &mut Display, shape: u8, [x, y, a, b]: [i32; 4]) -> Work {
    let style = SpriteStyle { flags: a as u8 % 8, scale: b as u32 % 4 + 1, tint: None };
    display.set_text_style(style.scale, [Align::Left, Align::Center, Align::Right][a as usize % 3]);
    // Quarters of pixels, which the camera moves without rounding.
    let [left, top, p, q] = [x, y, a, b].map(|number| f64::from(number) + f64::from(number % 4) / 4.0);
    let (across, down) = (Extent { start: left, length: p }, Extent { start: top, length: q });
    let (corners, segment) = ([(left, top), (p, q), (top, p)], [(p, q), (top, left)]);
    let vertices = corners.map(|(x, y)| Vertex { x, y, u: y / 2.0, v: x, depth: 1.0 + x.abs() });
    let perspective = Perspective {
        viewpoint: Viewpoint::new([p, q, 9.0], top),
        lens: Lens { center: [left, top], focal_length: 20.0 },
        fog: Fog { color: MINT, near: p, far: q },
    };
    let graphics = graphics();
    let mut from_flag = |strokes: &dyn Fn(&mut Canvas<'_>, Sprite<'_>)| {
        display.draw_from_sprite(&graphics, 0, strokes).unwrap()
    };
    fn repeated(sprite: Sprite<'_>) -> Texture<'_> {
        Texture::of_sprite(sprite, Wrap::Repeat)
    }
    match shape {
        0 => display.pixel(x, y, JAM),
        1 => display.line(x, y, a, b, JAM),
        2 => display.rect(x, y, a, b, JAM),
        3 => display.fill_rect(x, y, a, b, JAM),
        4 => display.shade(x, y, a, b, JAM, a as u8),
        5 => display.circle(x, y, a, JAM),
        6 => display.fill_circle(x, y, a, JAM),
        7 => display.sprite(&graphics, 0, x, y, style).unwrap(),
        8 => display.map(&graphics, 0, x, y, 0).unwrap(),
        9 => display.text(&Fonts::default(), "Épi\n漢 loaf", x, y, JAM),
        10 => display.draw(|canvas| canvas.ellipse(x, y, a, b, JAM)),
        11 => display.draw(|canvas| canvas.fill_ellipse(x, y, a, b, JAM)),
        12 => display.draw(|canvas| canvas.triangle(corners, JAM)),
        13 => display.draw(|canvas| canvas.fill_triangle(corners, JAM)),
        14 => from_flag(&|canvas, flag| canvas.turned_sprite(flag, (left, top), p, q / 8.0, style.flags)),
        15 => from_flag(&|canvas, flag| canvas.stretch_sprite(flag, [across, down], style.flags)),
        16 => {
            from_flag(&|canvas, flag| canvas.stretch_part(flag, [down, across], [across, down], style.flags))
        }
        17 => from_flag(&|canvas, flag| canvas.textured_row(&mut repeated(flag), across, y, segment)),
        18 => from_flag(&|canvas, flag| canvas.textured_column(&mut repeated(flag), x, down, segment)),
        19 => from_flag(&|canvas, flag| canvas.textured_triangle(&mut repeated(flag), vertices)),
        20 => from_flag(&|canvas, flag| {
            canvas.billboard(flag, &perspective, [left, top, 0.0], 4.0, style.flags)
        }),
        21 => display
            .draw_from_map(&graphics, (0, Wrap::Repeat), 0, |canvas, map| canvas.plane(map, &perspective, q))
            .unwrap(),
        _ => {
            let fonts = Fonts::default();
            display.set_font(&fonts, Fonts::SMALL);
            let lettering = display.lettering(&fonts);
            display.draw(|canvas| canvas.text_box("Épi 漢 loaf", (x, y, a), lettering, JAM, b as usize))
        }
    }
}

fn any_place() -> impl Strategy<Value = i32> {
    prop_oneof![-40..40, any::<i32>(), i32::MIN..i32::MIN + 3, i32::MAX - 3..=i32::MAX]
}

proptest! {
    #![proptest_config(crate::seeded(3000))]

    #[test]
    fn any_coordinates_cost_no_more_than_the_screen(
        shape in 0..SHAPES,
        numbers in prop::array::uniform4(any_place()),
        camera in prop::array::uniform2(any_place()),
        clip in prop::option::of(prop::array::uniform4(any_place())),
    ) {
        let mut display = Display::new(32, 24);
        display.set_camera(camera[0], camera[1]);
        if let Some([x, y, width, height]) = clip {
            display.set_clip(x, y, width, height);
        }
        let per_pixel = if matches!(shape, 19 | 21) { 4 } else { 1 };
        prop_assert!(draw(&mut display, shape, numbers) <= 32 * 24 * per_pixel);
    }

    #[test]
    fn a_small_screen_shows_a_part_of_what_a_large_one_does(
        shape in 0..SHAPES,
        numbers in prop::array::uniform4(-30..50),
    ) {
        let (mut small, mut large) = (Display::new(24, 24), Display::new(104, 104));
        small.set_clip(3, 2, 18, 100);
        large.set_camera(-40, -40);
        draw(&mut small, shape, numbers);
        draw(&mut large, shape, numbers);
        for (x, y) in (0..24 * 24).map(|at| (at % 24, at / 24)) {
            let shows = (3..21).contains(&x) && y >= 2;
            let expected = if shows { large.framebuffer().pixel(x + 40, y + 40) } else { Color::BLACK };
            prop_assert_eq!(small.framebuffer().pixel(x, y), expected);
        }
    }
}
