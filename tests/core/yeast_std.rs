//! Yeast's library, used by small programs and played with real events.

mod effects;
mod game;
mod movement;
mod screens;

use std::fs;

use bakebox::Event;

use crate::rig::{Folder, assert_mentions, project};
use game::{Game, SIZES};

#[test]
fn a_call_that_could_never_finish_is_a_fault_that_says_why() {
    for (module, call, cause) in [
        ("menus", "title(\"A\", [])", "at least one item"),
        ("dialogue", "ask(\"A\", [])", "at least one choice"),
        ("name_entry", "ask(length: 0)", "at least 1, not 0"),
        ("timing", "every(0, fn() {})", "at least 1 frame"),
        (
            "pathfinding",
            "Grid(2, 1, fn(_x, _y) => true, cost: fn(_x, _y) => 0).path((0, 0), (1, 0))",
            "(1, 0) is 0",
        ),
    ] {
        let game = Game::new(&format!("use \"std/{module}\"\n{module}.{call}"));
        assert_mentions(&game.console.fault().unwrap().to_string(), &[cause, "main.yeast"]);
    }
}

#[test]
fn a_copy_of_a_module_works_in_a_game() {
    let folder = Folder::new();
    folder
        .write("shop.yeast", fs::read(project("assets/yeast/std/menus.yeast")).unwrap())
        .write("main.yeast", "use \"shop\"\nprint(shop.Menu([\"Rye\", \"Bun\"]).height())");
    assert_eq!(folder.output(&["main.yeast", "--headless"]), "22\n");
}

#[test]
fn the_asteroids_game_plays_from_its_title_to_a_saved_score() {
    let source = fs::read_to_string(project("examples/yeast/sugar-drift.yeast")).unwrap();
    assert!(source.lines().count() <= 145);
    let flight = fs::read_to_string(project("tests/library/sugar-drift.ron")).unwrap();
    let flight: Vec<(u64, Event)> = ron::from_str(&flight).unwrap();
    let mut game = Game::new(&source);
    for frame in 1..339 {
        game.step(&Vec::from_iter(
            flight.iter().filter(|(at, _)| *at == frame).map(|(_, event)| event.clone()),
        ));
    }
    assert_eq!(game.looks_like("sugar-drift-table").said(), "");

    let source = "use \"std/ranking\"\nprint(ranking.Table().entries().map(fn(entry) => entry.name))";
    assert_eq!(Game::start(source, SIZES[0], game.console.saved_data().clone()).said(), "[\"ADA\"]");
}
