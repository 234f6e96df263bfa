//! Aseprite files, put together here chunk by chunk as the format's specification lays them out.

use miniz_oxide::deflate::compress_to_vec_zlib;

use super::levels::{assert_refused, assert_values, garden};
use super::*;
use crate::device::picture::{Color, snapshot};

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const VISIBLE: u16 = 1;

fn words(numbers: &[u16]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// A frame or a chunk.
fn block(kind: u16, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&(body.len() as u32 + 6).to_le_bytes()[..], &kind.to_le_bytes(), &body].concat()
}

fn string(text: &str) -> Vec<u8> {
    [&words(&[text.len() as u16]), text.as_bytes()].concat()
}

/// Each frame lasts 50 ms, which is three of a game's. Palette entry 0 is the transparent one.
fn file((width, height): (u16, u16), bits: u16, frames: &[Vec<Vec<u8>>]) -> Vec<u8> {
    let mut bytes = words(&[0, 0, 0xa5e0, frames.len() as u16, width, height, bits, 3]);
    bytes.resize(128, 0);
    for chunks in frames {
        bytes.extend(block(0xf1fa, &[&words(&[chunks.len() as u16, 50, 0, 0, 0]), &chunks.concat()]));
    }
    bytes
}

fn layer_with(flags: u16, kind: u16, depth: u16, blend: u16, opacity: u8) -> Vec<u8> {
    block(0x2004, &[&words(&[flags, kind, depth, 0, 0, blend]), &[opacity, 0, 0, 0], &string("Ink")])
}

fn layer() -> Vec<u8> {
    layer_with(VISIBLE, 0, 0, 0, 255)
}

fn cel_with(layer: u16, x: i16, opacity: u8, kind: u16, z_index: i16, rest: &[u8]) -> Vec<u8> {
    block(
        0x2005,
        &[&words(&[layer, x as u16, 0]), &[opacity], &words(&[kind, z_index as u16]), &[0; 5], rest],
    )
}

/// A compressed image of one row.
fn row(width: u16, pixels: &[u8]) -> Vec<u8> {
    [words(&[width, 1]), compress_to_vec_zlib(pixels, 1)].concat()
}

fn cel(layer: u16, pixel: &[u8]) -> Vec<u8> {
    cel_with(layer, 0, 255, 2, 0, &row(1, pixel))
}

/// Each has a name, its first and last frames, a direction and a number of repeats.
fn tags(list: &[(&str, u16, u16, u8, u16)]) -> Vec<u8> {
    let tag = |&(name, first, last, direction, repeats): &(&str, u16, u16, u8, u16)| {
        [words(&[first, last]), vec![direction], words(&[repeats, 0, 0, 0, 0, 0]), string(name)].concat()
    };
    block(0x2018, &[&words(&[list.len() as u16, 0, 0, 0, 0]), &Vec::from_iter(list.iter().flat_map(tag))])
}

fn game(file: Vec<u8>) -> Folder {
    let manifest = r#"(sprites: [(name: "A", file: "a.aseprite")])"#;
    Folder::default().with("cart.ron", manifest).with("main.basm", "halt").with("a.aseprite", file)
}

/// The pixel of each frame of a file of 1 x 1.
fn pixels(bits: u16, frames: &[Vec<Vec<u8>>]) -> Vec<Option<u32>> {
    let game = game(file((1, 1), bits, frames)).open();
    let bitmap = game.assets().graphics.sheet(0).bitmap();
    (0..bitmap.width()).map(|x| bitmap.pixel(x, 0).map(Color::hex)).collect()
}

#[test]
fn the_bakers_frames_are_sprites() {
    let program =
        "sig %clear%, #283858\nfor! n in 0..6\nsig %sprite%, BAKER + n, n * 8, 0, 0\nend!\nsig %flush_frame%";
    let folder = garden().edited("cart.ron", "(160, 96)", "(48, 10)").with("main.basm", program);
    snapshot::check("levels-baker", &first_picture(&folder.open()));
    let lengths = [("animation_length(BAKER_IDLE)", "60"), ("animation_length(BAKER_JUMP_UP)", "18")];
    assert_values(&garden(), "", &lengths);
}

#[test]
fn visible_layers_are_flattened() {
    let over_red = |upper: Vec<u8>, cel_above: Vec<u8>| vec![layer(), upper, cel(0, &RED), cel_above];
    let in_hidden_group = vec![layer_with(0, 1, 0, 0, 255), layer_with(VISIBLE, 0, 1, 0, 255), layer()];
    for (chunks, expected) in [
        (over_red(layer(), cel(1, &BLUE)), Some(0x0000ff)),
        (over_red(layer_with(0, 0, 0, 12, 255), cel(1, &BLUE)), Some(0xff0000)),
        (over_red(layer_with(VISIBLE | 64, 0, 0, 0, 255), cel(1, &BLUE)), Some(0xff0000)),
        (over_red(layer_with(VISIBLE, 0, 0, 0, 51), cel(1, &BLUE)), Some(0xcc0033)),
        (over_red(layer(), cel_with(1, 0, 51, 2, 0, &row(1, &BLUE))), Some(0xcc0033)),
        (over_red(layer(), cel_with(1, 0, 255, 2, -1, &row(1, &BLUE))), Some(0xff0000)),
        (over_red(layer(), cel_with(1, -1, 255, 2, 0, &row(3, &[RED, BLUE, RED].concat()))), Some(0x0000ff)),
        (
            over_red(layer(), cel_with(1, 0, 255, 0, 0, &[&words(&[1, 1])[..], &BLUE].concat())),
            Some(0x0000ff),
        ),
        ([in_hidden_group.clone(), vec![cel(1, &BLUE)]].concat(), None),
        ([in_hidden_group, vec![cel(2, &BLUE)]].concat(), Some(0x0000ff)),
        (vec![layer(), cel(0, &[9, 9, 9, 127])], None),
    ] {
        assert_eq!(pixels(32, std::slice::from_ref(&chunks)), [expected], "{chunks:?}");
    }
}

/// The expected colours are those that the `asefile` crate gives.
#[test]
fn blend_modes_mix_as_in_aseprite() {
    let mixed = |mode: u16, alpha: u8| {
        let layers = [layer(), layer_with(VISIBLE, 0, 0, mode, 255)];
        pixels(32, &[[layers, [cel(0, &[200, 100, 30, alpha]), cel(1, &[90, 180, 240, 200])]].concat()])[0]
    };
    for (mode, over_solid, over_glass) in [
        (0, 0x72a2c2, 0x65acdb),
        (1, 0x634e1d, 0x5b746d),
        (2, 0xd6b9c4, 0xa8bbdb),
        (3, 0xbc8432, 0x96977b),
        (4, 0x72641e, 0x65836e),
        (5, 0xc8a2c2, 0x9eacdb),
        (6, 0xf3ddce, 0xbbd3e2),
        (7, 0x793214, 0x6b6167),
        (8, 0x9a96ba, 0x80a3d5),
        (10, 0x8255ab, 0x6f78cb),
        (11, 0xa081ae, 0x8496cd),
        (16, 0xf3ddce, 0xbbd3e2),
        (17, 0x821607, 0x6f4e5e),
        (18, 0xf3841f, 0xbb986e),
    ] {
        assert_eq!([mixed(mode, 255), mixed(mode, 100)], [Some(over_solid), Some(over_glass)], "{mode}");
    }
}

#[test]
fn grey_indexed_and_linked_cels_have_their_colours() {
    assert_eq!(pixels(16, &[vec![layer(), cel(0, &[7, 255])], vec![]]), [Some(0x070707), None]);
    let link = cel_with(0, 0, 255, 1, 0, &words(&[0]));
    assert_eq!(pixels(32, &[vec![layer(), cel(0, &RED)], vec![link]]), [Some(0xff0000); 2]);

    let palette =
        block(0x2019, &[&words(&[2, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1]), &RED, &string("Jam"), &[0, 0], &BLUE]);
    let old_palette = block(0x0004, &[&words(&[1]), &[1, 1, 0, 255, 0]]);
    let frames = [vec![palette.clone(), old_palette.clone(), layer(), cel(0, &[1])], vec![cel(0, &[0])]];
    assert_eq!(pixels(8, &frames), [Some(0x0000ff), None]);
    assert_eq!(pixels(8, &[vec![old_palette, layer(), cel(0, &[1])]]), [Some(0x00ff00)]);
    let background = layer_with(VISIBLE | 8, 0, 0, 0, 255);
    assert_eq!(pixels(8, &[vec![palette, background, cel(0, &[0])]]), [Some(0xff0000)]);
}

#[test]
fn tags_play_in_their_directions_as_often_as_they_say() {
    for (direction, repeats, shown, length) in [
        (0, 0, "123123123", "9"),
        (1, 0, "321321321", "9"),
        (2, 0, "123212321", "12"),
        (3, 0, "321232123", "12"),
        (0, 2, "123123333", "18"),
        (2, 1, "123333333", "9"),
        (2, 2, "123211111", "15"),
        (3, 3, "321232111", "21"),
    ] {
        let mut frames = vec![Vec::new(); 5];
        frames[0].push(tags(&[("go on!", 1, 3, direction, repeats)]));
        let setup = "var! shown = 0\nfor! n in 0..9\nmov shown, shown * 10 + animation_sprite(A_GO_ON_, n * 3 + 2)\nend!";
        let cases = [
            ("shown", shown),
            ("animation_length(A_GO_ON_)", length),
            ("animation_sprite(A_GO_ON_, -5)", &shown[..1]),
            ("animation_sprite(A_ALL, 12) * 100 + animation_length(A_ALL)", "415"),
        ];
        assert_values(&game(file((1, 1), 32, &frames)), setup, &cases);
    }
}

#[test]
fn a_size_cuts_each_frame_and_an_animation_gives_a_frames_first_sprite() {
    let frames = [vec![layer()], vec![cel_with(0, 1, 255, 2, 0, &row(1, &RED))]];
    let folder = game(file((2, 2), 32, &frames)).edited("cart.ron", "ite\"", "ite\", size: (1, 1)");
    let program = "sig %sprite%, animation_sprite(A_ALL, 3) + 1, 0, 0, 0\nsig %flush_frame%";
    assert_eq!(
        first_picture(&folder.with("main.basm", program).open()).pixel(0, 0),
        Color::from_hex(0xff0000)
    );
}

#[test]
fn frames_that_make_a_strip_longer_than_any_png_are_packed() {
    assert_values(
        &game(file((64, 1), 32, &vec![Vec::new(); 100])),
        "",
        &[("animation_sprite(A_ALL, 297)", "99")],
    );
}

#[test]
fn what_aseprite_can_do_and_bakebox_cannot_is_refused_by_name() {
    let holding = |chunks: &[Vec<u8>]| file((1, 1), 32, &[chunks.to_vec()]);
    let huge = cel_with(0, 0, 255, 2, 0, &words(&[65535, 65535]));
    for (bytes, cause) in [
        (holding(&[layer_with(VISIBLE, 0, 0, 12, 255)]), "layer `Ink` has the blend mode Hue"),
        (holding(&[layer_with(VISIBLE, 2, 0, 0, 255)]), "layer `Ink` is a tilemap"),
        (holding(&[layer_with(VISIBLE, 1, 0, 0, 9)]), "group `Ink` has its own opacity"),
        (holding(&[tags(&[("Run", 0, 0, 0, 0), ("run", 0, 0, 0, 0)])]), "would both be `A_RUN`"),
        (holding(&[tags(&[("Run", 0, 1, 0, 0)])]), "tag `Run` has frames that are not there"),
        (holding(&[cel(0, &RED)]), "a cel has no layer"),
        (holding(&[layer(), cel(0, &[0; 100_000])]), "a cel does not unpack to its size"),
        (holding(&[layer(), huge]), "limit of 134217728 pixels in all cels"),
        (holding(&vec![layer(); 1025]), "limit of 1024 layers"),
        (holding(&[layer()])[..150].to_vec(), "cut short"),
        (file((5000, 1), 32, &[vec![]]), "the limit is 4096 x 4096"),
        (file((4096, 4096), 32, &[vec![], vec![]]), "limit of 16777216 pixels"),
        (file((1, 1), 32, &vec![Vec::new(); 4097]), "limit of 4096 frames"),
        (b"GIF89a".to_vec(), "not a PNG picture or an Aseprite file"),
    ] {
        assert_refused(&game(bytes), &[cause, "a.aseprite: "]);
    }
}
