use base64::prelude::{BASE64_STANDARD, Engine};
use miniz_oxide::deflate::{compress_to_vec, compress_to_vec_zlib};
use png::{BitDepth, ColorType};
use proptest::prelude::*;

use super::*;
use crate::device::display::Display;
use crate::device::picture::Color;
use crate::source::parse_ron;

/// A PNG file of one row.
fn png(width: u32, kind: (ColorType, BitDepth), transparent: &[u8], row: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, 1);
    encoder.set_color(kind.0);
    encoder.set_depth(kind.1);
    if kind.0 == ColorType::Indexed {
        encoder.set_palette(vec![255, 255, 255, 9, 9, 9]);
    }
    if !transparent.is_empty() {
        encoder.set_trns(transparent.to_vec());
    }
    encoder.write_header().unwrap().write_image_data(row).unwrap();
    file
}

/// A grey PNG file put together chunk by chunk, so that it can be interlaced or lie about its size.
fn raw_png(width: u32, height: u32, interlaced: bool, rows: &[u8]) -> Vec<u8> {
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &[8, 0, 0, 0, interlaced.into()]].concat();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in [(b"IHDR", header), (b"IDAT", compress_to_vec_zlib(rows, 1)), (b"IEND", Vec::new())] {
        let chunk = [&name[..], &data].concat();
        file.extend(
            [&(data.len() as u32).to_be_bytes()[..], &chunk, &crc32fast::hash(&chunk).to_be_bytes()].concat(),
        );
    }
    file
}

/// Two tiles of 2 x 2, whose pixels are the greys 1 to 4 and 5 to 8.
fn tiles_png() -> Vec<u8> {
    raw_png(4, 2, false, &[0, 1, 2, 5, 6, 0, 3, 4, 7, 8])
}

fn load_map(file: &str, fields: &str, map: impl AsRef<[u8]>) -> Result<Graphics, Report> {
    let sheet = parse_ron(MANIFEST, br#"(name: "TILES", file: "tiles.png", size: (2, 2))"#)?;
    let entry = parse_ron(
        MANIFEST,
        format!(r#"(name: "LEVEL", file: "{file}", sheet: "TILES", {fields})"#).as_bytes(),
    )?;
    load(&[sheet], &[entry], &mut |name| Ok(if name == file { map.as_ref().to_vec() } else { tiles_png() }))
}

fn tiles(graphics: &Graphics) -> Vec<Vec<i64>> {
    let (display, (columns, rows)) = (Display::new(1, 1), Display::map_size(graphics, 0).unwrap());
    let tile = |column: u32, row: u32| display.tile(graphics, 0, column as i32, row as i32).unwrap();
    (0..rows).map(|row| (0..columns).map(|column| tile(column, row)).collect()).collect()
}

fn tmx(data: &str) -> String {
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<map orientation="orthogonal" width="2" height="2" tilewidth="2" tileheight="2" infinite="0">
 <tileset firstgid="1" source="tiles.tsx"/>
 <layer id="1" name="Ground" width="2" height="2">{data}</layer>
</map>"#
    )
}

fn tmj(layers: &str) -> String {
    format!(
        r#"{{"width": 2, "height": 2, "tilewidth": 2, "tileheight": 2, "orientation": "orthogonal",
        "tilesets": [{{"firstgid": 1}}, {{"firstgid": 9}}], "layers": [{layers}]}}"#
    )
}

/// The same map in every form, with its file's name and its other fields.
fn every_form() -> Vec<(&'static str, &'static str, String)> {
    let plain = [1u32, 0, 2, 1].map(u32::to_le_bytes).concat();
    let trailer = [crc32fast::hash(&plain), 16].map(u32::to_le_bytes).concat();
    let gzip = [&[0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3][..], &compress_to_vec(&plain, 6), &trailer].concat();
    let layers = r#"{"name": "Things", "objects": []}, {"name": "Ground", "data": [1, 1, 1, 1]},
        {"name": "Group", "layers": [{"name": "Top", "data": [9, 0, 10, 9]}]}"#;
    let mut forms = vec![
        ("a.txt", "legend: {'#': 0, 'é': 1}", "#\né#".to_owned()),
        ("a.txt", "legend: {'#': 0, 'é': 1}", "\u{feff}#.  \r\né#\t\r\n\r\n".to_owned()),
        ("A.TMX", "", tmx("<data encoding=\"csv\">\n1,0,\n2,1\n</data>")),
        ("a.tmx", "", tmx(r#"<data><tile gid="1"/><tile/><tile gid="2"/><tile gid="1"/></data>"#)),
        ("a.json", r#"layer: "Top""#, tmj(layers)),
    ];
    for (compression, bytes) in [("zlib", compress_to_vec_zlib(&plain, 6)), ("gzip", gzip), ("", plain)] {
        let text = BASE64_STANDARD.encode(bytes);
        forms.push((
            "a.tmx",
            "",
            tmx(&format!("<data encoding='base64' compression='{compression}'>\n {text}\n</data>")),
        ));
        forms.push((
            "a.tmj",
            "",
            tmj(&format!(r#"{{"name": "", "compression": "{compression}", "data": "{text}"}}"#)),
        ));
    }
    forms
}

#[test]
fn every_kind_of_png_gives_the_same_pixels() {
    for file in [
        png(2, (ColorType::Indexed, BitDepth::One), &[255, 0], &[0b0100_0000]),
        png(2, (ColorType::Grayscale, BitDepth::Two), &[0, 1], &[0b1101_0000]),
        png(2, (ColorType::GrayscaleAlpha, BitDepth::Eight), &[], &[255, 128, 255, 127]),
        png(2, (ColorType::Rgb, BitDepth::Eight), &[0, 1, 0, 2, 0, 3], &[255, 255, 255, 1, 2, 3]),
        png(2, (ColorType::Rgba, BitDepth::Sixteen), &[], &[[255; 8], [0; 8]].concat()),
    ] {
        let bitmap = decode_png("a.png", &file).unwrap();
        assert_eq!([bitmap.pixel(0, 0), bitmap.pixel(1, 0)], [Some(Color::from_hex(0xffffff)), None]);
    }
    let interlaced = decode_png("a.png", &raw_png(2, 2, true, &[0, 1, 0, 2, 0, 3, 4])).unwrap();
    assert_eq!(interlaced.to_picture().pixels(), [1, 2, 3, 4].map(|grey| Color::from_rgb([grey; 3])));
}

#[test]
fn a_bad_picture_is_refused_with_its_name_and_the_cause() {
    for (file, cause) in [
        (raw_png(60_000, 60_000, false, &[]), "the picture is 60000 x 60000; the limit is 4096 x 4096"),
        (tiles_png()[..45].to_vec(), "this PNG picture is cut short"),
        (b"GIF89a".to_vec(), "this is not a PNG picture"),
    ] {
        assert_eq!(decode_png("hero.png", &file).unwrap_err().to_string(), format!("hero.png: {cause}"));
    }
}

#[test]
fn bad_sheets_are_refused_in_words() {
    for (entries, cause) in [
        (r#"[(name: "A", file: "a", size: (5, 2))]"#, "4 x 2 cannot be cut into sprites of 5 x 2"),
        (r#"[(name: "A", file: "a", size: (2, 2), margin: 1)]"#, "2 x 2 after a margin of 1"),
        (r#"[(name: "A", file: "a", margin: 4294967295, spacing: 4294967295)]"#, "cannot be cut"),
        (r#"[(name: "A", file: "a", size: (0, 0))]"#, "cannot be cut"),
        (r#"[(name: "A", file: "a"), (name: "A", file: "b")]"#, "two sheets or maps are named `A`"),
        (r#"[(name: "1up", file: "a")]"#, "`1up` cannot be a name"),
        (r#"[(name: "A", file: "a"), (name: "B", file: "huge")]"#, "huge: this passes the limit of 16777216"),
    ] {
        let sheets: Vec<SheetEntry> = parse_ron(MANIFEST, entries.as_bytes()).unwrap();
        let mut read =
            |name: &str| Ok(if name == "huge" { raw_png(4096, 4096, false, &[]) } else { tiles_png() });
        let error = load(&sheets, &[], &mut read).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn every_form_of_a_map_gives_the_same_tiles() {
    for (file, fields, text) in every_form() {
        assert_eq!(tiles(&load_map(file, fields, &text).unwrap()), [[0, -1], [1, 0]], "{text}");
    }
}

#[test]
fn mirrored_tiles_are_drawn_as_tiled_shows_them() {
    for bits in 0..8u32 {
        let map = tmx(&format!("<data encoding='csv'>{},0,0,0</data>", bits << 29 | 1));
        let mut display = Display::new(2, 2);
        display.map(&load_map("a.tmx", "", map).unwrap(), 0, 0, 0, 0);
        for (x, y) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let (across, down) = (x ^ (bits >> 2), y ^ (bits >> 1 & 1));
            let grey = if bits & 1 == 1 { 1 + down + 2 * across } else { 1 + across + 2 * down };
            assert_eq!(display.framebuffer().pixel(x, y), Color::from_rgb([grey as u8; 3]), "{bits:03b}");
        }
    }
}

#[test]
fn bad_maps_are_refused_in_words() {
    let good = tmx("<data encoding='csv'>1,0,2,1</data>");
    let bomb = BASE64_STANDARD.encode(compress_to_vec_zlib(&vec![0; 1 << 20], 1));
    for (file, fields, text, cause) in [
        ("a.txt", "legend: {'#': 0}", "##\n#x".to_owned(), "a.txt:2:2"),
        ("a.txt", "legend: {'#': 2}", "#".to_owned(), "has tiles 0 to 1"),
        ("a.txt", "", "\n".to_owned(), "is empty"),
        ("a.txt", "", ".".repeat(5000) + &"\n.".repeat(5000), "limit of 2097152 tiles"),
        ("a.tmx", "", good.replace("width=\"2\" h", "width=\"2000000000\" h"), "limit of 2097152 tiles"),
        ("a.tmx", "", good.replace("infinite=\"0", "infinite=\"1"), "untick Infinite"),
        ("a.tmx", "", good.replace("orthogonal", "isometric"), "isometric maps are not"),
        ("a.tmx", "", good.replace("tilewidth=\"2", "tilewidth=\"8"), "are 8 x 2"),
        ("a.tmx", "", good.replace("2,1<", "2,3<"), "column 1, row 1 is tile 2"),
        ("a.tmx", "", good.replace("2,1<", "2<"), "has 3 tiles"),
        ("a.tmx", r#"layer: "Sky""#, good, "no tile layer `Sky`, only `Ground`"),
        ("a.tmx", "", tmx("<data encoding='base64' compression='zstd'>AAAA</data>"), "zstd compression"),
        (
            "a.tmx",
            "",
            tmx(&format!("<data encoding='base64' compression='zlib'>{bomb}</data>")),
            "does not unpack",
        ),
        ("a.tmx", "", "<a>".repeat(100_000), "not a Tiled map"),
        ("a.tmj", "", tmj(r#"{"name": "A", "data": [1, 9, 0, 0]}"#), "second tileset"),
        ("a.tmj", "", tmj(r#"{"name": "A", "data": []}, {"name": "B", "data": []}"#), "one of `A`, `B`"),
    ] {
        let error = load_map(file, fields, text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn a_damaged_map_is_drawn_or_refused_by_name(
        (file, fields, text) in prop::sample::select(every_form()),
        damage in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![b'0'..=b'9', any::<u8>()]), 1..3),
    ) {
        let mut bytes = text.into_bytes();
        for (place, byte) in damage {
            *place.get_mut(&mut bytes) = byte;
        }
        match load_map(file, fields, bytes) {
            Ok(graphics) => prop_assert!(Display::new(8, 8).map(&graphics, 0, 0, 0, 0).is_some()),
            Err(report) => prop_assert!(report.to_string().contains(file)),
        }
    }

    #[test]
    fn a_damaged_picture_is_decoded_or_refused_by_name(
        (width, height, interlaced) in (0..6u32, 0..6u32, any::<bool>()),
        rows in prop::collection::vec(0..6u8, 0..50),
        damage in prop::option::of(any::<(prop::sample::Index, u8)>()),
    ) {
        let mut file = raw_png(width, height, interlaced, &rows);
        if let Some((place, byte)) = damage {
            *place.get_mut(&mut file) = byte;
        }
        match decode_png("a.png", &file) {
            Ok(bitmap) => prop_assert_eq!((bitmap.width(), bitmap.height()), (width, height)),
            Err(report) => prop_assert!(report.to_string().starts_with("a.png: ")),
        }
    }
}
