//! Text in boxes.

use super::*;

fn in_box(text: &str, columns: i32, letters: usize) -> (Picture, i64) {
    let (mut display, fonts) = (Display::new(80, 60), Fonts::default());
    let (lettering, width) = (display.lettering(&fonts), columns * font::ADVANCE - 1);
    display.draw(|canvas| canvas.text_box(text, (0, 1, width), lettering, CREAM, letters));
    (display.framebuffer().clone(), lettering.height(text, width))
}

fn unwrapped(text: &str) -> Picture {
    let mut display = Display::new(80, 60);
    display.text(&Fonts::default(), text, 0, 1, CREAM);
    display.framebuffer().clone()
}

#[test]
fn lines_break_at_newlines_spaces_and_hyphens_and_else_anywhere() {
    for (text, columns, lines) in [
        ("rye and oats", 7, "rye and\noats"),
        ("rye and oats", 6, "rye\nand\noats"),
        ("rye    \n\n  oats", 6, "rye\n\n  oats"),
        ("half-baked", 7, "half-\nbaked"),
        ("at -40", 5, "at\n-40"),
        ("a pumpernickel", 5, "a\npumpe\nrnick\nel"),
        ("été", 0, "é\nt\né"),
        ("", 5, ""),
    ] {
        let height = lines.lines().count() as i64 * 10;
        assert_eq!(in_box(text, columns, usize::MAX), (unwrapped(lines), height), "{text:?} in {columns}");
    }
}

#[test]
fn a_word_that_is_being_typed_out_is_already_on_its_line() {
    assert_eq!(in_box("café brioche", 8, 7).0, unwrapped("café\nbr"));
}

#[test]
fn a_font_that_never_moves_on_cannot_stall_a_frame() {
    let picture = Bitmap::from_fn(256, 256, |_, _| Some(JAM));
    let glyphs = [('a', Glyph { advance: 0, offset: (0, 0), picture })].into();
    let fonts = Fonts(vec![("BLOT".into(), BitmapFont { line_height: 0, gap: 0, fallback: 'a', glyphs })]);
    let mut display = Display::new(256, 256);
    display.set_font(&fonts, 2);
    assert!(display.text(&fonts, &"aaa\n".repeat(16_000), 0, 0, CREAM) < 4_100_000);
}
