//! The manual's examples build and run, and its links lead somewhere.

use std::fs;
use std::path::PathBuf;

use crate::rig::{Folder, project};

fn pages() -> Vec<(PathBuf, String)> {
    let paths = fs::read_dir(project("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([project("README.md")]);
    paths
        .filter(|path| path.is_file())
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// Gives the game the `assets` that the page on graphics lists.
fn furnish(folder: &Folder, assets: &str) {
    let tiled = fs::read_to_string(project("tests/formats/map.tmx")).unwrap().replace("\"16\"", "\"8\"");
    folder.write("game/cart.ron", format!("({assets})")).write("game/level2.tmx", tiled);
    folder.write("game/level1.txt", format!(".o\n{}", "#".repeat(40)));
    folder.write(
        "game/tiles.tsx",
        r#"<tileset tilewidth="8" tileheight="8"><image source="tiles.png"/></tileset>"#,
    );
    for name in ["hero", "tiles", "logo"] {
        folder.write(&format!("game/{name}.png"), folder.read("game/sprites.png"));
    }
}

/// Each example takes the place of the starter game's program, and must print what its `; prints` comments say,
/// with no warning.
#[test]
fn every_basm_example_runs_and_prints_what_it_says() {
    let mut examples = 0;
    for (path, page) in pages() {
        let folder = Folder::new();
        folder.output(&["new", "game"]);
        if path.ends_with("drawing.md") {
            for file in fs::read_dir(project("tests/drawing")).unwrap().map(|file| file.unwrap()) {
                folder.write(&format!("game/{}", file.file_name().display()), fs::read(file.path()).unwrap());
            }
        }
        for (language, text) in blocks(&page) {
            if language == "sound" {
                folder.write("game/game.sound", [&folder.read("game/game.sound"), text.as_bytes()].concat());
            } else if language == "ron" && path.ends_with("graphics.md") {
                furnish(&folder, text);
            } else if language == "ron" && path.ends_with("sound.md") {
                folder.write("game/cart.ron", format!("({text})"));
                for (name, file) in
                    [("boom.wav", "pluck.wav"), ("harp.wav", "pluck.wav"), ("theme.ogg", "theme.ogg")]
                {
                    folder.write(
                        &format!("game/{name}"),
                        fs::read(project("tests/recordings").join(file)).unwrap(),
                    );
                }
            } else if language == "basm" {
                folder.write("game/main.basm", text);
                folder.write(
                    "game/cart.ron",
                    String::from_utf8(folder.read("game/cart.ron"))
                        .unwrap()
                        .replace("screen: (160, 100),", ""),
                );
                let said: String = text
                    .lines()
                    .filter_map(|line| Some(format!("{}\n", line.split_once("; prints ")?.1)))
                    .collect();
                let run = folder.run(&["game", "--headless", "--frames", "300"]);
                assert_eq!(
                    (run.status, run.stdout, run.stderr),
                    (0, said, String::new()),
                    "{}:\n{text}",
                    path.display()
                );
                examples += 1;
            }
        }
    }
    assert!(examples >= 12, "only {examples} examples were found");
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| -> String {
        heading
            .trim()
            .to_lowercase()
            .replace(' ', "-")
            .chars()
            .filter(|&c| c.is_alphanumeric() || "-_".contains(c))
            .collect()
    };
    for (path, page) in pages() {
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{} links to {link}", path.display());
            if !heading.is_empty() {
                let text = fs::read_to_string(target).unwrap();
                let mut headings = text
                    .lines()
                    .filter(|line| line.starts_with('#'))
                    .map(|line| anchor(line.trim_start_matches('#')));
                assert!(headings.any(|known| known == heading), "{} links to {link}", path.display());
            }
        }
    }
}
