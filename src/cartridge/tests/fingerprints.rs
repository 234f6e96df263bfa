//! Which builds share their states, and which build an old state runs on.

use include_dir::{Dir, DirEntry, File};

use super::*;
use crate::console::StateError;

const PANTRY_TEXTS: [&str; 6] =
    ["cart.ron", "main.basm", "floor.txt", "shelf.tmx", "tiles.tsx", "pantry.sound"];

fn pantry_saved_as(encode: impl Fn(&str) -> Vec<u8>) -> Cartridge {
    let mut folder = Folder::pantry();
    for name in PANTRY_TEXTS {
        let text = String::from_utf8(folder.bytes(name)).unwrap();
        folder = folder.with(name, encode(&text));
    }
    folder.open()
}

/// States on players' disks hold these values, so a change here strands them.
#[test]
fn the_fingerprints_of_the_samples_never_change() {
    let packed = ["baker", "copper", "asmx", "vack"]
        .map(|cpu| Cartridge::open(in_tests(&format!("formats/state-1/{cpu}.cart.png"))).unwrap());
    let folders = [Folder::pantry().open(), Folder::spaced().open()];
    let start = |cartridge: &Cartridge| u64::from_be_bytes(*cartridge.fingerprint().first_chunk().unwrap());
    let starts: Vec<String> =
        packed.iter().chain(&folders).map(|game| format!("{:016x}", start(game))).collect();
    assert_eq!(
        starts,
        [
            "0053c61145726324",
            "48f124944821e697",
            "d8f03f1901b4fa8a",
            "cfff3f501baa7703",
            "f756fc1e132805d8",
            "594310ad130bf39f"
        ]
    );
}

#[test]
fn a_state_is_refused_once_the_machine_would_see_something_else() {
    // The program never names the last sheet, so how it is cut leaves the instructions as they are.
    let last = r#"(16, 16)), (name: "LAST", file: "sprites.png", size: (8, 8))]"#;
    let pantry = || Folder::pantry().edited("cart.ron", "(16, 16))]", last);
    let state = boot(&pantry().open()).save_state();
    for (file, old, new) in [
        ("cart.ron", "'u': 0, 'o': 1", "'u': 1, 'o': 0"),
        ("cart.ron", r#"layer: "Buns""#, r#"layer: "Baskets""#),
        ("cart.ron", "size: (8, 8)", "size: (16, 4)"),
        ("cart.ron", "size: (8, 8)", "size: (8, 8), margin: 1"),
        ("cart.ron", "size: (8, 8)", "size: (8, 8), spacing: 4"),
        ("cart.ron", "screen: (96, 64)", "screen: (96, 65)"),
        ("floor.txt", "u.u.u.", "u.u..u"),
        ("shelf.tmx", "2147483650", "2"),
        ("pantry.sound", "duty 25", "duty 26"),
        ("pantry.sound", "c5 e5", "c5 f5"),
        ("main.basm", "#3b4a73", "#3b4a74"),
    ] {
        let changed = pantry().edited(file, old, new).open();
        assert_eq!(boot(&changed).load_state(&state), Err(StateError::OtherCartridge), "{new}");
    }
}

#[test]
fn a_tilesets_transparent_colour_is_part_of_the_build() {
    let solid = Folder::spaced().edited("level.tmx", r#"trans="ff00ff""#, "");
    assert!(!solid.open().is_known_as(&Folder::spaced().open().fingerprint()));
}

#[test]
fn an_image_that_takes_no_input_is_another_build() {
    let listening = Cartridge::from_bytes("a.basm", b"pause").unwrap();
    let mut image = listening.program().image().unwrap();
    // The header ends with two flags: whether the pointer is hidden, and whether input is enabled.
    let flags = image.windows(2).position(|bytes| bytes == [0xc3, 0xc3]).unwrap();
    image[flags + 1] = 0xc2;
    let deaf = Cartridge::from_bytes("a.img", &image).unwrap();
    assert!(!deaf.info().input_enabled);
    assert_ne!(deaf.fingerprint(), listening.fingerprint());
}

#[test]
fn an_edit_that_the_machine_cannot_see_keeps_the_states() {
    let state = boot(&Folder::pantry().open()).save_state();
    for (file, old, new) in [
        ("pantry.sound", "; A comment", "; Another comment"),
        ("main.basm", "; A basket", "; A wicker basket"),
        ("shelf.tmx", "1,0,0,0,0,1", "1,1,1,1,1,1"),
        ("cart.ron", "'u': 0", "'x': 1, 'u': 0"),
        ("cart.ron", "Pantry", "Larder"),
    ] {
        assert_eq!(boot(&Folder::pantry().edited(file, old, new).open()).load_state(&state), Ok(()), "{new}");
    }
}

#[test]
fn every_way_of_saving_text_keeps_the_new_fingerprint_and_the_released_ones() {
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let clean = Folder::pantry().open().fingerprint();
    for cartridge in [
        pantry_saved_as(|text| text.into()),
        pantry_saved_as(|text| text.replace('\n', "\r\n").into()),
        pantry_saved_as(|text| text.replace('\n', "\r").into()),
        pantry_saved_as(|text| format!("\u{feff}{text}").into()),
        pantry_saved_as(|text| utf16(format!("\u{feff}{text}").replace('\n', "\r\n"))),
    ] {
        assert_eq!(cartridge.known_fingerprints()[0], clean);
        assert!(cartridge.is_known_as(&released_fingerprint("pantry-lf.state")));
        assert!(cartridge.is_known_as(&released_fingerprint("pantry-crlf.state")));
    }
}

#[test]
fn a_checkout_that_converts_line_ends_and_keeps_a_byte_order_mark_knows_the_others_states() {
    let lf = pantry_saved_as(|text| format!("\u{feff}{text}").into());
    let crlf = pantry_saved_as(|text| format!("\u{feff}{text}").replace('\n', "\r\n").into());
    // The second of the known fingerprints is the release's for the files as they are.
    assert_ne!(lf.known_fingerprints()[1], crlf.known_fingerprints()[1]);
    assert!(lf.is_known_as(&crlf.known_fingerprints()[1]) && crlf.is_known_as(&lf.known_fingerprints()[1]));
}

#[test]
fn a_state_from_wrongly_cut_tiles_runs_only_on_the_build_that_has_them() {
    let released = released_fingerprint("spaced.state");
    let corrected = Folder::spaced().open();
    assert!(!corrected.is_known_as(&released));
    let build = corrected.build_for(&released).unwrap();
    assert!(build.is_known_as(&released) && !build.is_known_as(&corrected.fingerprint()));
    assert!(corrected.build_for(&released_fingerprint("pantry-lf.state")).is_none());
}

#[test]
fn a_changed_game_finds_the_build_that_was_shipped_for_its_old_states() {
    static SHIPPED: Dir<'_> = Dir::new(
        "",
        &[DirEntry::File(File::new(
            "0.1.0/spaced-f2aa77417294a5f4.cart.png",
            include_bytes!("../../../tests/formats/release-0.1.0/spaced.cart.png"),
        ))],
    );
    let released = released_fingerprint("spaced.state");
    let changed = Folder::spaced().edited("main.basm", "% 48", "% 40");
    assert!(changed.open().build_for(&released).is_none());

    let build = changed.open().build_among(&SHIPPED, &released).unwrap();
    let state = fs::read(in_tests("formats/release-0.1.0/spaced.state")).unwrap();
    assert_eq!(boot(&build).load_state(&state), Ok(()));
    assert_eq!(build.identity(), changed.open().identity());
    assert!(changed.open().build_among(&SHIPPED, &[0; 32]).is_none());
    assert!(Folder::pantry().open().build_among(&SHIPPED, &released).is_none());
}
