//! Maps that Tiled saved, against the pictures that Tiled draws of them.

use super::*;
use crate::cartridge::graphics::decode_png;

/// A game that draws both layers of one of the maps in `tests/tiled/`.
pub(super) fn meadow(map: &str) -> Folder {
    let manifest = format!(
        r#"(screen: (96, 36),
        sprites: [(name: "MEADOW", file: "art/meadow.png", size: (12, 12)),
                  (name: "MOVING", file: "art/moving.png", size: (12, 12))],
        maps: [(name: "GROUND", file: "maps/{map}", sheet: "MEADOW", layer: "Ground"),
               (name: "TOP", file: "maps/{map}", sheet: "MOVING", layer: "Moving")])"#
    );
    let program = "sig %map%, GROUND, 0, 0\nsig %map%, TOP, 0, 0\nsig %flush_frame%";
    Folder::of("tiled").with("cart.ron", manifest).with("main.basm", program)
}

fn rendered(name: &str) -> Picture {
    decode_png(name, &fs::read(in_tests("tiled/rendered").join(name)).unwrap()).unwrap().to_picture()
}

fn warnings(cartridge: &Cartridge) -> Vec<String> {
    cartridge.warnings().iter().map(ToString::to_string).collect()
}

#[track_caller]
fn assert_draws_the_meadow(folder: &Folder) {
    let cartridge = folder.open();
    assert_eq!(warnings(&cartridge), [""; 0]);
    assert!(first_picture(&cartridge) == rendered("meadow.png"));
    assert!(first_picture(&repacked(&cartridge)) == rendered("meadow.png"));
}

#[track_caller]
fn assert_warns_once(cartridge: &Cartridge, words: &[&str]) {
    let warnings = warnings(cartridge);
    assert!(warnings.len() == 1 && words.iter().all(|word| warnings[0].contains(word)), "{warnings:?}");
}

#[test]
fn every_form_of_a_tileset_is_drawn_as_tiled_draws_it() {
    for map in ["external.tmx", "external.tmj", "inline.tmx", "inline.tmj"] {
        assert_draws_the_meadow(&meadow(map));
        assert_draws_the_meadow(&meadow(map).edited("cart.ron", ", size: (12, 12)", ""));
    }
}

#[test]
fn a_picture_that_happens_to_divide_into_tiles_is_still_cut_by_its_tileset() {
    let folder = Folder::spaced().edited("cart.ron", "(64, 32)", "(16, 8)");
    let cartridge =
        folder.with("main.basm", "sig %map%, LEVEL, 0, 0\nsig %print%, BASKET\nsig %flush_frame%").open();
    let mut console = boot(&cartridge);
    console.step(&[]);
    assert!(*console.screen() == rendered("spaced.png"));
    assert_eq!(console.output(), b"6\n");
}

#[test]
fn a_sheets_own_fields_do_what_a_tileset_does_and_outrank_it() {
    let fields = r##"meadow.png", margin: 2, spacing: 3, trans: "#FF00ff","##;
    let folder = meadow("external.tmx").edited("cart.ron", r#"meadow.png","#, fields);
    assert_draws_the_meadow(&folder.clone().without("tilesets/meadow.tsx"));
    assert_draws_the_meadow(&folder.clone().edited("tilesets/meadow.tsx", r#"margin="2""#, r#"margin="1""#));

    let sprites_only = r##"(screen: (96, 12), sprites: [
        (name: "MEADOW", file: "art/meadow.png", size: (12, 12), margin: 2, spacing: 3, trans: "ff00ff")])"##;
    let program = "for! i in 0..8\n  sig %sprite%, MEADOW + i, i * 12, 0, NO_FLIP\nend!\nsig %flush_frame%";
    let row = first_picture(&folder.with("cart.ron", sprites_only).with("main.basm", program).open());
    let expected = rendered("meadow.png");
    // The other layer covers the first three tiles.
    assert!((36..96).all(|x| (0..12).all(|y| row.pixel(x, y) == expected.pixel(x, y))));
}

#[test]
fn a_bad_colour_is_refused_with_its_place() {
    let folder = meadow("inline.tmx").edited("cart.ron", r#"meadow.png","#, r#"meadow.png", trans: "pink","#);
    let error = folder.try_open().unwrap_err().to_string();
    assert!(error.contains("cart.ron:2:") && error.contains("`pink` is not a colour"), "{error}");
}

#[test]
fn a_tileset_saved_or_named_as_on_windows_is_read() {
    let folder =
        meadow("external.tmx").edited("maps/external.tmx", "../tilesets/meadow", r"..\Tilesets\MEADOW");
    let text = String::from_utf8(folder.bytes("tilesets/meadow.tsx")).unwrap().replace('\n', "\r\n");
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder = folder.with("tilesets/meadow.tsx", utf16);
    assert_draws_the_meadow(&folder.edited("cart.ron", "maps/external", r"maps\\external"));
}

#[test]
fn a_tileset_cuts_a_copy_of_its_picture_but_not_a_closed_up_sheet() {
    let folder = meadow("external.tmx").edited("cart.ron", "art/meadow.png", "meadow.png");
    assert_draws_the_meadow(&folder.clone().with("meadow.png", folder.bytes("art/meadow.png")));

    let original = meadow("external.tmx").open();
    let closed_up = crate::cartridge::graphics::encode_png(original.assets().graphics.sheet(0).bitmap());
    assert_draws_the_meadow(&folder.with("meadow.png", closed_up));
}

#[test]
fn a_game_whose_tileset_cannot_be_read_opens_with_a_warning() {
    let whole = Folder::pantry().open();
    assert_eq!(warnings(&whole), [""; 0]);
    for (folder, cause) in [
        (Folder::pantry().without("tiles.tsx"), "tiles.tsx: there is no such file"),
        (Folder::pantry().with("tiles.tsx", "<tileset"), "tiles.tsx: this is not a Tiled tileset"),
        (Folder::pantry().edited("tiles.tsx", "name=", r#"margin="wide" name="#), "`margin` is not a number"),
    ] {
        assert_warns_once(&folder.open(), &["shelf.tmx", cause, "sheet `TILES`"]);
        assert_eq!(folder.open().known_fingerprints(), whole.known_fingerprints());
    }
}

#[test]
fn a_tileset_is_watched_like_the_games_other_files_and_cannot_lie_outside_its_folder() {
    let root = tempfile::tempdir().unwrap();
    let game = root.path().join("game");
    fs::create_dir(&game).unwrap();
    for (name, bytes) in Folder::pantry().0 {
        fs::write(game.join(name), bytes).unwrap();
    }
    assert!(Cartridge::open(&game).unwrap().files().contains(&game.join("tiles.tsx")));

    fs::rename(game.join("tiles.tsx"), root.path().join("tiles.tsx")).unwrap();
    let map = Folder::pantry().edited("shelf.tmx", "tiles.tsx", "../tiles.tsx").bytes("shelf.tmx");
    fs::write(game.join("shelf.tmx"), map).unwrap();
    assert_warns_once(&Cartridge::open(&game).unwrap(), &["outside the game's folder"]);
}

#[test]
fn the_first_of_two_tilesets_that_disagree_is_followed_with_a_warning() {
    let second =
        r#"(name: "OTHER", file: "maps/inline.tmx", sheet: "MEADOW", layer: "Ground"), (name: "TOP""#;
    let folder = meadow("external.tmx").edited("cart.ron", r#"(name: "TOP""#, second);
    assert_draws_the_meadow(&folder);
    let cartridge = folder.edited("maps/inline.tmx", r#"spacing="3""#, r#"spacing="1""#).open();
    assert_warns_once(&cartridge, &["maps/inline.tmx", "sheet `MEADOW`", "maps/external.tmx"]);
    assert!(first_picture(&cartridge) == rendered("meadow.png"));
}

#[test]
fn a_game_that_needs_the_releases_wrong_cut_opens_with_it_and_a_warning() {
    let second = r#"maps: [(name: "WALL", file: "wall.txt", sheet: "TILES", legend: {'#': 20}), "#;
    let cartridge = Folder::spaced().edited("cart.ron", "maps: [", second).with("wall.txt", "#").open();
    assert_warns_once(&cartridge, &["has tiles 0 to 5", "are ignored"]);
}

#[test]
fn a_doctype_is_skipped() {
    for doctype in [
        r#"<!DOCTYPE map SYSTEM "map.dtd">"#,
        "<!-- <!DOCTYPE a [ -->\n<!DOCTYPE map>",
        r#"<!DOCTYPE map [ <!ENTITY a "]>'"> <!-- it's > --> <?say " ?> <!ATTLIST tileset margin CDATA '9'> ]>"#,
    ] {
        let folder =
            meadow("external.tmx").edited("maps/external.tmx", "<map ", &format!("{doctype}\n<map "));
        assert_draws_the_meadow(&folder.edited(
            "tilesets/meadow.tsx",
            "<tileset ",
            &format!("{doctype}<tileset "),
        ));
    }
}

#[test]
fn no_entity_of_a_doctype_is_expanded() {
    for declaration in [r#""Ground""#, r#"SYSTEM "name.txt""#] {
        let doctype = format!("<!DOCTYPE map [\n<!ENTITY name {declaration}>\n]>\n<map ");
        let folder =
            meadow("inline.tmx").with("maps/name.txt", "Ground").edited("maps/inline.tmx", "<map ", &doctype);
        let error =
            folder.edited("maps/inline.tmx", "Ground\" w", "&name;\" w").try_open().unwrap_err().to_string();
        assert!(error.starts_with("maps/inline.tmx: ") && error.contains("'name' at 12:"), "{error}");
    }
}
