//! The games that `bakebox new` makes.

use std::collections::BTreeMap;
use std::fs;

use crate::rig::{Folder, assert_mentions, project};

/// What `new` says, and the files that it makes.
fn made(flags: &[&str]) -> (String, BTreeMap<String, Vec<u8>>) {
    let folder = Folder::new();
    let said = folder.output(&[&["new", "Bun Catcher"], flags].concat());
    let files = fs::read_dir(folder.path("Bun Catcher")).unwrap().map(|file| file.unwrap());
    (
        said,
        files.map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap())).collect(),
    )
}

#[test]
fn the_starter_is_in_assembly_unless_yeast_is_asked_for() {
    let (said, files) = made(&[]);
    assert_mentions(&said, &["edit main.basm"]);
    assert!(files.keys().eq(["cart.ron", "cover.png", "game.sound", "main.basm", "sprites.png"]));
    for (name, contents) in &files {
        assert_eq!(contents, &fs::read(project("assets/template").join(name)).unwrap(), "{name}");
    }
    assert_eq!(made(&["--language", "assembly"]), (said, files));

    let (said, files) = made(&["--language", "yeast"]);
    assert_mentions(&said, &["edit main.yeast"]);
    assert!(files.keys().eq(["cart.ron", "cover.png", "game.sound", "main.yeast", "sprites.png"]));
    assert_mentions(&String::from_utf8_lossy(&files["cart.ron"]), &["entry: \"main.yeast\""]);
}

#[test]
fn the_yeast_starter_takes_any_name_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.output(&["new", "not main.basm", "--language", "yeast"]);
    assert_eq!(bakebox::Cartridge::open(folder.path("not main.basm")).unwrap().title(), "not main.basm");

    folder.write("mine/main.yeast", "precious");
    assert_mentions(&folder.refusal(&["new", "mine", "--language", "yeast"]), &["main.yeast already exists"]);
    assert_eq!(fs::read_dir(folder.path("mine")).unwrap().count(), 1);
    assert_eq!(folder.read("mine/main.yeast"), b"precious");
}

#[test]
fn the_yeast_starter_scores_a_catch_and_no_miss_from_its_folder_and_packed() {
    let folder = Folder::new();
    folder.output(&["new", "game", "--language", "yeast"]);
    let report =
        b"\nfor _ in 0..120 { update(); draw(); flush_frame() }\nprint((score, saved(\"best\", 0)))\n";
    folder.write("game/main.yeast", [&folder.read("game/main.yeast"), &report[..]].concat());
    folder.write("stay.ron", "[]").write("dodge.ron", "[(1, PadDown(1, Left))]");
    folder.output(&["build", "game", "-o", "game.cart.png"]);
    for game in ["game", "game.cart.png"] {
        for (input, scores) in [("stay.ron", "(1, 1)\n"), ("dodge.ron", "(0, 0)\n")] {
            let run = folder.run(&[game, "--headless", "--frames", "300", "--input", input]);
            assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, scores, ""), "{game} with {input}");
        }
    }
}
