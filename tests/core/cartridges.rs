//! Loading: folders, packed cartridges, includes, and files that are not what they seem.

use std::collections::BTreeMap;

use bakebox::Cartridge;
use serde_bytes::Bytes;

use crate::rig::{Folder, assert_mentions, project, read_png};

/// The picture and the sound of the first seconds.
fn played(folder: &Folder, cartridge: &str) -> (Vec<u8>, Vec<u8>) {
    folder.output(&[
        cartridge,
        "--headless",
        "--frames",
        "200",
        "--screenshot",
        "out.png",
        "--wav",
        "out.wav",
    ]);
    (folder.read("out.png"), folder.read("out.wav"))
}

fn packed_starter() -> Folder {
    let folder = Folder::new();
    folder.output(&["new", "game"]);
    folder.output(&["build", "game", "-o", "game.cart.png"]);
    folder
}

fn refusal(name: &str, bytes: &[u8]) -> String {
    let message = Cartridge::from_bytes(name, bytes).unwrap_err().to_string();
    assert!(message.starts_with(name) && message.lines().count() == 1, "{message}");
    message
}

/// A picture whose game chunk has this version and these unpacked bytes.
fn forged(version: u16, archive: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = png::Encoder::new(&mut file, 1, 1).write_header().unwrap();
    let chunk =
        [&version.to_be_bytes()[..], &miniz_oxide::deflate::compress_to_vec_zlib(archive, 1)].concat();
    writer.write_chunk(png::chunk::ChunkType(*b"baKe"), &chunk).unwrap();
    writer.write_image_data(&[0]).unwrap();
    drop(writer);
    file
}

fn archive(files: &[(&str, &str)]) -> Vec<u8> {
    rmp_serde::to_vec(&BTreeMap::from_iter(
        files.iter().map(|&(name, text)| (name, Bytes::new(text.as_bytes()))),
    ))
    .unwrap()
}

#[test]
fn a_packed_game_plays_as_its_folder_does_under_any_name() {
    let folder = packed_starter();
    let expected = played(&folder, "game");
    assert_eq!(played(&folder, "game/cart.ron"), expected);
    assert_eq!(played(&folder, "game/main.basm"), expected);
    std::fs::remove_dir_all(folder.path("game")).unwrap();
    folder.write("Télé chargé (1).DAT", folder.read("game.cart.png"));
    assert_eq!(played(&folder, "Télé chargé (1).DAT"), expected);
}

#[test]
fn the_same_source_gives_the_same_valid_png_anywhere() {
    let (one, other) = (packed_starter(), packed_starter());
    assert_eq!(one.read("game.cart.png"), other.read("game.cart.png"));
    let (_, _, label) = read_png(&one.read("game.cart.png"));
    assert!(read_png(&one.read("game/cover.png")).2.iter().all(|color| label.contains(color)));
}

#[test]
fn a_cartridge_of_version_1_still_plays() {
    let folder = Folder::new();
    let (picture, sound) = played(&folder, project("tests/formats/cartridge-1.cart.png").to_str().unwrap());
    assert_eq!(
        read_png(&picture),
        read_png(&std::fs::read(project("tests/formats/cartridge-1-frame-200.png")).unwrap())
    );
    assert!(sound[44..].iter().any(|&byte| byte != 0));
}

#[test]
fn a_manifest_of_version_1_still_loads() {
    let folder = Folder::new();
    let game = project("tests/formats/folder-1");
    assert_eq!(folder.output(&[game.to_str().unwrap(), "--headless"]), "64\n1\n");
}

#[test]
fn stripped_damaged_and_ordinary_pictures_are_told_apart() {
    let folder = packed_starter();
    let whole = folder.read("game.cart.png");
    let chunk_length = u32::from_be_bytes(whole[33..37].try_into().unwrap()) as usize + 12;
    assert_mentions(&refusal("a.png", &[&whole[..33], &whole[33 + chunk_length..]].concat()), &["stripped"]);
    assert_mentions(&refusal("a.png", &whole[..200]), &["damaged"]);
    let mut flipped = whole.clone();
    flipped[100] ^= 1;
    assert_mentions(&refusal("a.png", &flipped), &["damaged"]);
    assert_mentions(&refusal("holiday.png", &folder.read("game/cover.png")), &["ordinary picture"]);
    assert_mentions(&refusal("a.png", &forged(2, b"")), &["version 2", "newer Bakebox"]);
}

#[test]
fn a_compression_bomb_is_refused() {
    assert_mentions(&refusal("bomb.cart.png", &forged(1, &vec![0; (64 << 20) + 1])), &["64 MiB"]);
}

#[test]
fn endless_lists_of_files_are_refused() {
    let sounds = format!("(sounds: [{}])", "\"a\",".repeat(4097));
    for (manifest, source, limit) in [
        ("()".to_owned(), "include! std/index\n".repeat(16_385), "16384 includes"),
        (sounds, String::new(), "4096 files"),
        (format!("(){}", " ".repeat(1 << 20)), String::new(), "1 MiB"),
    ] {
        let packed = forged(1, &archive(&[("cart.ron", &manifest), ("main.basm", &source)]));
        assert_mentions(&Cartridge::from_bytes("a.png", &packed).unwrap_err().to_string(), &["a.png", limit]);
    }
}

#[test]
fn a_packed_cartridge_reads_no_file() {
    let folder = Folder::new();
    folder.write("secret.basm", "sig %print%, 1234");
    let absolute = folder.path("secret").display().to_string();
    for (manifest, source) in [
        ("()".to_owned(), "include! secret".to_owned()),
        ("()".to_owned(), format!("include! {absolute}")),
        (format!("(entry: {:?})", absolute.clone() + ".basm"), String::new()),
    ] {
        folder.write("spy.cart.png", forged(1, &archive(&[("cart.ron", &manifest), ("main.basm", &source)])));
        assert_mentions(&folder.refusal(&["spy.cart.png", "--headless"]), &["spy.cart.png", "no such file"]);
    }
}

#[test]
fn other_kinds_of_file_get_one_true_line() {
    let boot_sector = [&[0xeb, 0x3c, 0x90][..], &[0; 507], &[0x55, 0xaa]].concat();
    assert_mentions(&refusal("disk.img", &boot_sector), &["not a bakerVM image"]);
    assert_mentions(&refusal("disk.basm", &boot_sector), &["not bakerVM source"]);
    assert_mentions(&refusal("holiday.jpg", b"\xff\xd8\xff\xe0\0\x10JFIF"), &["not a cartridge"]);
    let letter = std::fs::read(project("LICENSE")).unwrap();
    assert_mentions(&refusal("letter.basm", &letter), &["not bakerVM source"]);
}

#[test]
fn an_image_is_known_by_its_contents_and_its_lies_are_refused() {
    let image = |screen: (u64, u64), code: &[u8]| {
        let header = rmp_serde::to_vec(&("BAKERVM", "0.9.0", ("t", (screen, 4.0, true), true), ())).unwrap();
        [&header[..header.len() - 1], code].concat()
    };
    for name in ["game.img (1)", "game", "game.basm"] {
        assert_eq!(Cartridge::from_bytes(name, &image((1, 1), b"\x90")).unwrap().title(), "t");
    }
    assert_mentions(&refusal("a.img", &image((1 << 40, 1), b"\x90")), &["1024"]);
    assert_mentions(&refusal("a.img", &image((1, 1), b"\xdd\xff\xff\xff\xff")), &["2097152"]);
    assert_mentions(&refusal("a.img", &image((1, 1), b"\x92\x92\x12\x90")), &["cut short in instruction 1"]);
}

#[test]
fn a_file_is_included_once_however_it_is_spelt() {
    let folder = Folder::new();
    folder.write("lib/logo.png.BASM", "include! ../src/main\nsig %print%, 1");
    folder.write(
        "src/main.basm",
        "include! ../lib/logo.png\ninclude! ..\\LIB\\..\\lib\\logo.png ; again\nsig %print%, 2",
    );
    assert_eq!(folder.output(&["src/main.basm", "--headless"]), "1\n2\n");
}

#[test]
fn a_std_on_disk_outranks_the_built_in_one() {
    let folder = Folder::new();
    folder.write("std/index.basm", "sig %print%, 1").write("a.basm", "include! std/index");
    assert_eq!(folder.output(&["a.basm", "--headless"]), "1\n");
}

#[test]
fn includes_nest_to_their_limit() {
    let folder = Folder::new();
    for n in 0..65 {
        _ = folder.write(&format!("{n}.basm"), format!("include! {}", n + 1));
    }
    folder.write("65.basm", "sig %print%, 1");
    assert_eq!(folder.output(&["1.basm", "--headless"]), "1\n");
    assert_mentions(&folder.refusal(&["0.basm", "--headless"]), &["includes nest past the limit of 64"]);
}

#[cfg(unix)]
#[test]
fn links_and_special_files_lead_nowhere() {
    use std::os::unix::fs::symlink;
    let folder = Folder::new();
    folder.write("secret.txt", "password").write("game/main.basm", "include! notes\ninclude! folder");
    folder.write("game/folder.basm/x", "").write("game/cart.ron", "()");
    symlink("../secret.txt", folder.path("game/notes.basm")).unwrap();
    let message = folder.refusal(&["game", "--headless"]);
    assert_mentions(&message, &["not .basm", "not a regular file"]);
    assert!(!message.contains("password"));

    folder.write("game/cart.ron", r#"(sounds: ["notes.basm"])"#);
    assert_mentions(&folder.refusal(&["game", "--headless"]), &["outside the game's folder"]);
}

#[test]
fn a_game_saved_on_windows_plays_the_same() {
    let folder = packed_starter();
    let expected = played(&folder, "game");
    for name in ["cart.ron", "main.basm", "game.sound"] {
        let path = format!("game/{name}");
        let text =
            String::from_utf8(folder.read(&path)).unwrap().replace('\n', "\r\n").replace("  ", "\t\u{a0}");
        std::fs::remove_file(folder.path(&path)).unwrap();
        let utf16: Vec<u8> =
            format!("\u{feff}{}", text.trim_end()).encode_utf16().flat_map(u16::to_le_bytes).collect();
        folder.write(&format!("game/{}", name.to_uppercase()), utf16);
    }
    assert_eq!(played(&folder, "game"), expected);
}

#[test]
fn mistakes_in_a_manifest_are_explained() {
    let folder = Folder::new();
    for (manifest, words) in [
        ("(\ntitel: \"a\")", &["cart.ron:2", "`title`"][..]),
        ("(version: 99, shiny: true)", &["newer Bakebox"]),
        ("(screen: (2000, 1))", &["cart.ron", "1024"]),
        ("(entry: \"lost.basm\")", &["lost.basm", "no such file"]),
    ] {
        folder.write("game/cart.ron", manifest);
        assert_mentions(&folder.refusal(&["game", "--headless"]), words);
    }
}

#[test]
fn titles_and_file_names_cannot_steer_a_terminal() {
    let titled = Cartridge::from_bytes("a.basm", br#"title! "\u{1b}]0;owned\u{7}\n""#).unwrap();
    assert!(!titled.title().contains(char::is_control));
    for arguments in [&["\u{1b}[2J.basm", "--headless"][..], &["--\u{1b}[2J"]] {
        assert!(!Folder::new().run(arguments).stderr.contains('\u{1b}'));
    }
}
