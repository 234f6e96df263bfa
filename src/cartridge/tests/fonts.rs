//! A game's own fonts, from their files to the screen.

use super::drawing::game;
use super::*;
use crate::cartridge::graphics::encode_png;
use crate::device::display::Bitmap;
use crate::device::picture::Color;

/// `j` starts left of its place and hangs below the baseline, and the last glyph has no character.
const BDF: &str = "STARTFONT 2.1
COMMENT STARTCHAR
FONTBOUNDINGBOX 3 3 0 -1
CHARS 3
STARTCHAR question
ENCODING 63
DWIDTH 4 0
BBX 3 2 0 0
BITMAP
E0
20
ENDCHAR
STARTCHAR j
ENCODING 106
DWIDTH 2 0
BBX 2 2 -1 -1
BITMAP
40
c0
ENDCHAR
STARTCHAR ligature
ENCODING -1 7
BBX 1 1 0 0
BITMAP
80
ENDCHAR
ENDFONT
";

/// A game of 12 x 4 that draws `text` in red, in the font of `file`.
fn with_font(file: impl Into<Vec<u8>>, fields: &str, text: &str) -> Folder {
    Folder::default()
        .with("cart.ron", format!(r#"(screen: (12, 4), fonts: [(name: "F", file: "f", {fields})])"#))
        .with("main.basm", format!("sig %font%, F\nsig %text%, {text:?}, 0, 0, #ff0000\nsig %flush_frame%"))
        .with("f", file)
}

/// The screen's rows, with `#` for red and `+` for any other colour.
fn shown(folder: &Folder) -> Vec<String> {
    let mark = |pixel: &Color| match pixel.hex() {
        0 => '.',
        0xff0000 => '#',
        _ => '+',
    };
    first_picture(&folder.open()).pixels().chunks(12).map(|row| row.iter().map(mark).collect()).collect()
}

/// A PNG of `rows`, in which `#` is blue, `w` white, `g` grey, `k` black and `.` transparent.
fn sheet(rows: [&str; 2]) -> Vec<u8> {
    let colors = [(b'#', 0x0000ff), (b'w', 0xffffff), (b'g', 0x808080), (b'k', 0)];
    encode_png(&Bitmap::from_fn(rows[0].len() as u32, 2, |x, y| {
        let mark = rows[y as usize].as_bytes()[x as usize];
        colors.iter().find(|color| color.0 == mark).map(|color| Color::from_hex(color.1))
    }))
}

#[test]
fn a_bdf_font_sets_its_characters_on_the_baseline() {
    assert_eq!(
        shown(&with_font(BDF, "", "?j é")),
        ["###....###..", "..#.#....#..", "...##.......", "............"]
    );
    let spaced = with_font(BDF, "gap: 2, line_height: 2", "??\n?");
    assert_eq!(shown(&spaced), ["###...###...", "..#.....#...", "###.........", "..#........."]);
    assert_eq!(shown(&with_font(BDF, r#"characters: "?""#, "j")), shown(&with_font(BDF, "", "?")));
}

#[test]
fn a_bdf_file_is_the_same_font_however_it_was_saved() {
    let fingerprint = |file: Vec<u8>| with_font(file, "", "?").open().fingerprint();
    let utf16 = [0xff, 0xfe].into_iter().chain(BDF.encode_utf16().flat_map(u16::to_le_bytes)).collect();
    let loose = format!("\u{feff}{}", BDF.to_lowercase().replace(' ', "\t").replace('\n', " \r\n\r\n"));
    assert_eq!([fingerprint(utf16), fingerprint(loose.into())], [fingerprint(BDF.into()); 2]);
    assert_ne!(fingerprint(BDF.replace("E0", "A0").into()), fingerprint(BDF.into()));
}

#[test]
fn a_sheet_is_cut_into_cells_or_to_its_pixels() {
    let file = sheet(["....#.###", "....#.#.."]);
    let fixed = with_font(file.clone(), "size: (3, 2)", "!\" !");
    assert_eq!(shown(&fixed)[..2], [".#.###....#.", ".#.#......#."]);
    let narrow = with_font(file, r#"size: (3, 2), characters: "x\nir", proportional: true"#, "ir ixi");
    assert_eq!(shown(&narrow)[..2], ["#.###...#...", "#.#.....#..."]);
}

#[test]
fn a_sheet_of_several_colours_is_multiplied_and_may_name_its_background() {
    let fields = r##"size: (3, 2), characters: "a", trans: "#0000ff""##;
    assert_eq!(shown(&with_font(sheet(["wg#", "#kw"]), fields, "a"))[..2], ["#+..........", "..#........."]);
}

#[test]
fn bad_fonts_are_refused_in_words() {
    let bdf = |old: &str, new: &str| with_font(BDF.replace(old, new), "", "");
    let png = |fields: &str| with_font(sheet(["##", "##"]), fields, "");
    let glyph = |code| format!("STARTCHAR a\nENCODING {code}\nBBX 0 0 0 0\nBITMAP\nENDCHAR\n");
    let crowd: String = (0x1_0000..0x2_0001).map(glyph).collect();
    for (folder, words) in [
        (with_font("hello", "", ""), "a font is a PNG picture or a BDF file"),
        (bdf("ENDFONT", ""), "it has no ENDFONT"),
        (bdf("20\nENDCHAR", "20"), "this character has no ENDCHAR"),
        (bdf("E0", "G0"), "f:10:1"),
        (bdf("E0\n", ""), "BBX is 3 x 2, but it has 1 rows"),
        (bdf("E0\n", "E0\nE0\n"), "only 2 rows"),
        (bdf("BBX 3 2", "BBX 300 2"), "limit of 256 pixels"),
        (bdf("CHARS 3", "CHARSET_REGISTRY \"KOI8\"\nCHARSET_ENCODING \"R\""), "KOI8-R is not supported"),
        (bdf("CHARS 3", "SIZE 8 72 72 4"), "shades of grey"),
        (bdf("CHARS 3\n", &crowd), "limit of 65536 characters"),
        (with_font(BDF, "size: (8, 8)", ""), "font `F` is a BDF file"),
        (png(""), "font `F` needs the `size`"),
        (png("size: (0, 2)"), "from 1 to 256"),
        (png("size: (8, 8)"), "has 0 cells of 8 x 8"),
        (png(r#"size: (1, 2), characters: "abc""#), "has 2 cells of 1 x 2, but the font has 3 characters"),
        (png("size: (1, 2)").edited("cart.ron", "\"F\"", "\"2 F\""), "needs another name"),
        (with_font(*b"\x89BKFONT\x02", "", ""), "version 2, which needs a newer Bakebox"),
        (with_font(*b"\x89BKFONT\x01\x80", "", ""), "damaged"),
        (game("").edited("cart.ron", "\"SLANT\"", "\"TILES\""), "both called `TILES`"),
    ] {
        let message = folder.try_open().expect_err(words).to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_packed_game_has_the_same_fonts_without_their_files() {
    let cartridge = game("halt").open();
    let packed = cartridge.pack();
    let archive = crate::cartridge::archive_in(&packed);
    assert!(!archive.windows(9).any(|window| window == b"STARTFONT"));
    let loaded = Cartridge::from_packed("a", &packed).unwrap();
    assert_eq!(loaded.fingerprint(), cartridge.fingerprint());
    assert_eq!(repacked(&loaded).fingerprint(), cartridge.fingerprint());
}

#[test]
fn a_font_is_among_the_files_that_are_watched() {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in with_font(BDF, "", "").0 {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    assert!(Cartridge::open(folder.path()).unwrap().files().iter().any(|file| file.ends_with("f")));
}
