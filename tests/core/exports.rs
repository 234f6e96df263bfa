//! `.bakebox` files, and stand-alone games without their window.

use std::process::Command;

use crate::rig::{Folder, assert_mentions};

const GAME: &str = if cfg!(windows) { "game.exe" } else { "game" };

fn run(folder: &Folder, arguments: &[&str]) -> (Option<i32>, String) {
    let output = Command::new(folder.path(GAME)).args(arguments).output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stdout).into())
}

#[test]
fn a_bakebox_file_is_a_packed_cartridge_under_another_name() {
    let folder = Folder::new();
    folder.write("tart.basm", "sig %print%, 42");
    for name in ["tart.cart.png", "tart.BAKEBOX"] {
        folder.output(&["build", "tart.basm", "-o", name]);
    }
    assert!(folder.read("tart.cart.png") == folder.read("tart.BAKEBOX"));
    assert_eq!(folder.output(&["tart.BAKEBOX", "--headless"]), "42\n");
    assert_mentions(
        &folder.write("cut.bakebox", "").refusal(&["cut.bakebox", "--headless"]),
        &["cut.bakebox", "cut short"],
    );
}

#[test]
fn an_exported_game_is_its_own_cartridge_and_can_be_the_runtime_of_another() {
    let folder = Folder::new();
    folder.write("first.basm", "sig %print%, 1").write("second.basm", "sig %print%, 2");
    folder.output(&["export", "first.basm", "-o", GAME]);
    assert_eq!(run(&folder, &["--headless"]), (Some(0), "1\n".into()));
    assert_eq!(run(&folder, &["list"]).0, Some(2));
    assert_eq!(folder.output(&[&format!("./{GAME}"), "--headless"]), "1\n");

    std::fs::rename(folder.path(GAME), folder.path("earlier")).unwrap();
    folder.output(&["export", "second.basm", "-o", GAME, "--runtime", "earlier"]);
    assert_eq!(run(&folder, &["--headless"]), (Some(0), "2\n".into()));
    assert!(folder.read(GAME).len() < folder.read("earlier").len() + 1000);
}

#[test]
fn a_game_that_version_1_exported_opens() {
    let sample = crate::rig::project("tests/formats/stand-alone-1");
    assert_eq!(Folder::new().output(&[sample.to_str().unwrap(), "--headless"]), "42\n");
}

#[test]
fn an_export_that_would_not_play_or_would_lose_a_file_is_refused() {
    let folder = Folder::new();
    folder
        .write("tart/cart.ron", "()")
        .write("tart/main.basm", "halt")
        .write("other.exe", "MZ, but no Bakebox");
    for (flags, cause) in [
        ("-o tart", "is a folder"),
        ("-o tart/main.basm", "would be lost"),
        ("-o tart.cart.png", "`bakebox build`"),
        ("-o tart.exe --runtime other.exe", "other.exe is not a Bakebox"),
        ("-o other.exe --runtime other.exe", "Bakebox itself"),
        ("-o tart.exe --runtime missing.exe", "missing.exe"),
        #[cfg(not(windows))]
        ("-o tart.exe", "--runtime bakebox.exe"),
    ] {
        let arguments: Vec<&str> = ["export", "tart"].into_iter().chain(flags.split(' ')).collect();
        assert_mentions(&folder.refusal(&arguments), &[cause]);
    }
}

#[test]
fn the_name_that_a_game_for_windows_really_gets_is_the_one_that_is_checked() {
    let folder = Folder::new();
    folder.write("bakebox.exe", "MZ\nBakebox game 1\n").write("pies.exe/note", "");
    let game = include_bytes!("../formats/stand-alone-1");
    folder.write("tart.exe", game);
    for (output, cause) in [
        ("tart", "tart.exe: the game is built from that file"),
        ("pies", "pies.exe is a folder"),
        ("bakebox", "Bakebox itself"),
    ] {
        assert_mentions(
            &folder.refusal(&["export", "tart.exe", "-o", output, "--runtime", "bakebox.exe"]),
            &[cause],
        );
    }
    assert!(folder.read("tart.exe") == game);
}
