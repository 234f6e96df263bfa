//! Inks, fades and surfaces.

use super::*;

/// Draws on a new surface of this size from now on, and returns its number.
fn draw_to_new(display: &mut Display, width: u32, height: u32) -> usize {
    let (surface, _) = display.surfaces.add(width, height).unwrap();
    display.surfaces.set_target(surface).unwrap();
    surface
}

/// What one pixel of a surface becomes when `color` is drawn on `under`.
fn mixed(change: impl Fn(&mut Ink), under: Option<u32>, color: u32) -> Option<u32> {
    let mut display = Display::new(1, 1);
    draw_to_new(&mut display, 1, 1);
    if let Some(under) = under {
        display.clear(Color::from_hex(under));
    }
    change(&mut display.ink);
    display.pixel(0, 0, Color::from_hex(color));
    display.pixel_at(0, 0).map(Color::hex)
}

#[test]
fn each_blend_mode_meets_solid_and_transparent_pixels() {
    for (mode, opacity, on_solid, on_transparent) in [
        (BlendMode::Normal, 50, Some(0xbf6020), Some(0xff8000)),
        (BlendMode::Normal, 0, Some(0x804040), None),
        (BlendMode::Add, 100, Some(0xffc040), Some(0xff8000)),
        (BlendMode::Multiply, 100, Some(0x802000), None),
        (BlendMode::Erase, 100, None, None),
        (BlendMode::Erase, 49, Some(0x804040), None),
    ] {
        let change = |ink: &mut Ink| (ink.mode, ink.opacity) = (mode, opacity);
        let results = [Some(0x804040), None].map(|under| mixed(change, under, 0xff8000));
        assert_eq!(results, [on_solid, on_transparent], "{mode:?} {opacity}");
    }
}

#[test]
fn a_colour_is_swapped_once_and_then_tinted() {
    let change = |ink: &mut Ink| {
        ink.swaps.set(Color::from_hex(1), Some(Color::from_hex(0x80))).unwrap();
        ink.swaps.set(Color::from_hex(0x80), None).unwrap();
        ink.tint = Tint { color: Color::from_hex(0x800000), percent: 50 };
    };
    assert_eq!([1, 0x80].map(|color| mixed(change, Some(7), color)), [Some(0x400040), Some(7)]);
}

#[test]
fn a_dither_draws_its_share_and_all_that_a_thinner_one_does() {
    let (mut ink, mut thinner) = (Ink::plain(), 0);
    for percent in 0..=100 {
        ink.dither(percent);
        assert!((f64::from(ink.pattern.count_ones()) - f64::from(percent) * 0.16).abs() <= 0.5);
        assert_eq!(ink.pattern & thinner, thinner);
        thinner = ink.pattern;
    }
}

#[test]
fn a_fade_shows_on_the_screen_and_does_not_pile_up() {
    let mut display = Display::new(2, 2);
    display.clear(Color::from_hex(0x804020));
    display.fade = Tint { color: Color::BLACK, percent: 50 };
    for _ in 0..2 {
        display.flip();
        assert_eq!(display.screen().unwrap().pixel(1, 1).hex(), 0x402010);
    }
}

#[test]
fn each_target_has_its_own_camera_and_clip() {
    let mut display = Display::new(4, 4);
    display.set_camera(10, 10);
    let surface = draw_to_new(&mut display, 8, 8);
    display.pixel(7, 7, JAM);
    display.shade(0, 0, 8, 8, MINT, 100);
    assert_eq!([display.pixel_at(7, 7), display.pixel_at(6, 7)], [Some(MINT), None]);
    display.set_clip(0, 0, 0, 0);
    display.surfaces.remove(surface).unwrap();
    display.pixel(11, 11, JAM);
    assert_eq!([display.pixel_at(11, 11), Some(display.framebuffer().pixel(1, 1))], [Some(JAM); 2]);
}

#[test]
fn a_target_that_is_drawn_on_itself_is_read_as_it_was() {
    for on_surface in [false, true] {
        let mut display = Display::new(4, 1);
        let target = if on_surface { draw_to_new(&mut display, 4, 1) } else { SCREEN };
        display.clear(MINT);
        display.pixel(0, 0, JAM);
        display.sprite(&Graphics::default(), target, 1, 0, SpriteStyle::default());
        assert_eq!([0, 1, 2, 3].map(|x| display.pixel_at(x, 0).unwrap()), [JAM, JAM, MINT, MINT]);
    }
}

proptest! {
    #![proptest_config(crate::seeded(2000))]

    /// Adding to black shows any pixel that is drawn twice.
    #[test]
    fn an_ink_reaches_each_pixel_of_a_shape_once(shape in 0..SHAPES, numbers in prop::array::uniform4(-6..30)) {
        let (mut plain, mut inked) = (Display::new(24, 24), Display::new(24, 24));
        inked.ink.mode = BlendMode::Add;
        draw(&mut plain, shape, numbers);
        draw(&mut inked, shape, numbers);
        prop_assert_eq!(plain.framebuffer(), inked.framebuffer());
    }

    #[test]
    fn a_surface_shows_what_would_have_been_drawn_directly(
        shape in (0..SHAPES).prop_filter("a shade needs pixels to blend with", |&shape| shape != 4),
        numbers in prop::array::uniform4(-6..30),
    ) {
        let (mut direct, mut indirect) = (Display::new(24, 24), Display::new(24, 24));
        direct.clear(NIGHT);
        draw(&mut direct, shape, numbers);
        indirect.clear(NIGHT);
        let surface = draw_to_new(&mut indirect, 24, 24);
        draw(&mut indirect, shape, numbers);
        indirect.surfaces.set_target(SCREEN).unwrap();
        indirect.sprite(&Graphics::default(), surface, 0, 0, SpriteStyle::default());
        prop_assert_eq!(direct.framebuffer(), indirect.framebuffer());
    }
}
