//! The manual's examples build and run, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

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

/// Gives the game the `assets` that the page on levels lists, from the game that it describes.
fn furnish_with_levels(folder: &Folder, assets: &str) {
    for part in ["", "art", "tiled"] {
        for file in fs::read_dir(project("tests/levels").join(part)).unwrap().map(|file| file.unwrap()) {
            if let Ok(bytes) = fs::read(file.path()) {
                folder.write(&format!("game/{part}/{}", file.file_name().display()), bytes);
            }
        }
    }
    folder.write("game/cart.ron", format!("({assets})"));
}

/// A folder with a starter in `game`, for the examples of one page.
fn starter(page: &Path, language: &str) -> Folder {
    let folder = Folder::new();
    folder.output(&["new", "game", "--language", language]);
    if page.ends_with("drawing.md") {
        for file in fs::read_dir(project("tests/drawing")).unwrap().map(|file| file.unwrap()) {
            folder.write(&format!("game/{}", file.file_name().display()), fs::read(file.path()).unwrap());
        }
    }
    folder
}

/// Gives the game the sounds or the assets that a block describes, if it does.
fn add_assets(folder: &Folder, page: &Path, language: &str, text: &str) {
    if language == "sound" {
        folder.write("game/game.sound", [&folder.read("game/game.sound"), text.as_bytes()].concat());
    } else if language == "ron" && page.ends_with("graphics.md") {
        furnish(folder, text);
    } else if language == "ron" && page.ends_with("levels.md") {
        furnish_with_levels(folder, text);
    } else if language == "ron" && page.ends_with("sound.md") {
        folder.write("game/cart.ron", format!("({text})"));
        for (name, file) in [("boom.wav", "pluck.wav"), ("harp.wav", "pluck.wav"), ("theme.ogg", "theme.ogg")]
        {
            folder.write(&format!("game/{name}"), fs::read(project("tests/recordings").join(file)).unwrap());
        }
    }
}

/// Each example takes the place of the starter game's program, and must print what its `; prints` comments say,
/// with no warning.
#[test]
fn every_basm_example_runs_and_prints_what_it_says() {
    let mut examples = 0;
    for (path, page) in pages() {
        let folder = starter(&path, "assembly");
        for (language, text) in blocks(&page) {
            if language != "basm" {
                add_assets(&folder, &path, language, text);
                continue;
            }
            folder.write("game/main.basm", text);
            folder.write(
                "game/cart.ron",
                String::from_utf8(folder.read("game/cart.ron")).unwrap().replace("screen: (160, 100),", ""),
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
    assert!(examples >= 12, "only {examples} examples were found");
}

/// What follows `// LABEL` in each line that has it, with the line's number.
fn remarks<'a>(program: &'a str, label: &str) -> Vec<(usize, &'a str)> {
    let marker = format!("// {label}");
    (1..)
        .zip(program.lines())
        .filter_map(|(number, line)| Some((number, line.split_once(&marker)?.1)))
        .collect()
}

/// Runs the program in `game`, and holds it to its comments. `// prints 1, then 2` gives lines of its output.
/// `// error: …`, `// warning: …` and `// fault: …` each give part of a message about their line, and there is no other.
fn check_yeast(folder: &Folder, program: &str, page: &Path) {
    let run = folder.run(&["game", "--headless", "--frames", "300"]);
    let context = format!("{}:\n{program}\n{}", page.display(), run.stderr);
    let printed: Vec<_> =
        remarks(program, "prints ").iter().flat_map(|(_, said)| said.split(", then ")).collect();
    assert_eq!(run.stdout.lines().collect::<Vec<_>>(), printed, "{context}");

    let lines: Vec<_> = run.stderr.lines().collect();
    let (mut status, mut is_quiet) = (0, true);
    for (label, its_status) in [("warning: ", 0), ("error: ", 1), ("fault: ", 3)] {
        let expected = remarks(program, label);
        let messages: Vec<_> = lines.windows(2).filter(|pair| pair[0].starts_with(label)).collect();
        assert_eq!(messages.len(), expected.len(), "{context}");
        for (number, words) in expected {
            let place = format!("main.yeast:{number}:");
            assert!(
                messages.iter().any(|pair| pair[0].contains(words) && pair[1].contains(&place)),
                "{context}"
            );
            (status, is_quiet) = (its_status, false);
        }
    }
    assert_eq!((run.status, run.stderr.is_empty()), (status, is_quiet), "{context}");
}

/// Writes a block to the file that its first line names, or else to `main.yeast`. Returns that file's stem.
fn write_yeast<'a>(folder: &Folder, text: &'a str) -> &'a str {
    let name = text.lines().next().and_then(|line| line.strip_prefix("// ")?.strip_suffix(".yeast"));
    let name = name.unwrap_or("main");
    folder.write(&format!("game/{name}.yeast"), text);
    name
}

/// Each example takes the place of the Yeast starter's program. One whose first line is `// NAME.yeast` is that file
/// instead, and a later example must use it.
#[test]
fn every_yeast_example_does_what_its_comments_say() {
    let mut examples = 0;
    for (path, page) in pages().into_iter().filter(|(_, page)| page.contains("```yeast")) {
        let folder = starter(&path, "yeast");
        let mut unused = Vec::new();
        for (language, text) in blocks(&page) {
            if language != "yeast" {
                add_assets(&folder, &path, language, text);
                continue;
            }
            let name = write_yeast(&folder, text);
            unused.retain(|file| !text.contains(&format!("use \"{file}\"")));
            if name == "main" {
                check_yeast(&folder, text, &path);
                examples += 1;
            } else {
                unused.push(name);
            }
        }
        assert!(unused.is_empty(), "nothing in {} uses {unused:?}", path.display());
    }
    assert!(examples >= 25, "only {examples} examples were found");
}

#[test]
fn the_tutorials_game_plays_from_its_title_to_a_named_high_score() {
    let path = project("docs/tutorial.md");
    let folder = starter(&path, "yeast");
    for (language, text) in blocks(&fs::read_to_string(&path).unwrap()) {
        if language == "yeast" {
            write_yeast(&folder, text);
        } else {
            add_assets(&folder, &path, language, text);
        }
    }
    let program = String::from_utf8(folder.read("game/main.yeast")).unwrap();
    let submit = "high_scores.submit(bakery.score)";
    let report = "for entry in high_scores.entries() { print((entry.name, entry.score == bakery.score)) }";
    folder.write("game/main.yeast", program.replace(submit, &format!("{submit}; {report}")));
    // The player fetches the first bun, stands still until the game is over, and signs the table.
    let input = r#"[
        (3, PadDown(1, A)), (4, PadUp(1, A)), (5, PadDown(1, Left)), (24, PadUp(1, Left)),
        (1200, Text("Mo\n")), (1260, PadDown(1, A)), (1261, PadUp(1, A)),
    ]"#;
    folder.write("input.ron", input).output(&["build", "game", "-o", "game.cart.png"]);
    let run = folder.run(&["game.cart.png", "--headless", "--frames", "1300", "--input", "input.ron"]);
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "(\"MO\", true)\n", ""));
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
