//! Titles, menus, name entry, score tables and dialogue, and the parts that they are made of.

use bakebox::Button::{A, B, Down, Left, Right, Start, Up};
use bakebox::Event::{PadDown, PadUp};
use bakebox::{Color, SavedData, Status};

use super::game::{ACCENT, Game, SIZES, WHITE, check};

/// The program at each size of screen, over a picture that shows what covers it.
fn over_scenery(source: &str) -> [Game; 2] {
    let scenery =
        "clear(#304868)\nfor i in 0..12 { fill_circle(i * 29, i * 53 % SCREEN_HEIGHT, 12, #4f8f6b) }";
    SIZES.map(|size| Game::start(&format!("{scenery}\n{source}"), size, SavedData::default()))
}

#[test]
fn a_title_and_a_message_each_wait_for_a_press_of_their_own() {
    for mut game in over_scenery(
        r#"use "std/screens"
        screens.title("BUN CATCHER", "Best 120")
        print("started")
        screens.message("LEVEL 2", "The sourdough woke at midnight, twice its size.")
        print(pressed(1, BUTTON_A))"#,
    ) {
        assert_eq!(game.tap(&[B]).looks_like("title").said(), "");
        assert_eq!(game.tap(&[Start]).wait(5).looks_like("message").said(), "started");
        assert_eq!(game.tap(&[A]).said(), "false");
    }
}

#[test]
fn an_end_screen_ignores_frantic_presses_and_then_gives_the_answer() {
    for mut game in over_scenery(
        r#"use "std/screens"
        loop { print(screens.play_again("GAME OVER", "Score 120\nBest 300")) }"#,
    ) {
        assert_eq!(game.tap(&[A, B, Start, A]).wait(30).looks_like("end").said(), "");
        assert_eq!(game.tap(&[A]).said(), "true");
        assert_eq!(game.wait(40).tap(&[B]).said(), "false");
    }
}

#[test]
fn a_pause_sleeps_until_start_and_gives_the_picture_back() {
    for mut game in over_scenery("use \"std/screens\"\nfn update() { screens.allow_pause(); print(1) }") {
        let before = game.console.screen().pixels().to_vec();
        assert_eq!(game.said(), "1");
        assert_eq!(game.tap(&[Start, A]).wait(10).looks_like("pause").said(), "");
        assert_eq!(game.console.status(), Status::Waiting);
        assert_eq!(game.tap(&[Start]).wait(1).said(), "1; 1; 1");
        assert!(game.console.screen().pixels() == before);
    }
}

#[test]
fn a_screen_draws_over_a_moving_game_whatever_its_camera_clip_and_ink() {
    let mut game = Game::new(
        r#"use "std/screens"
        var x = 0
        fn behind() { clear(); x += 1; pixel(x, 0, #ffffff); camera(50, 50); clip(0, 0, 1, 1); opacity(0) }
        screens.run(fn() => x == 4, fn() => pixel(9, 9, #ffc857), behind)
        flush_frame()"#,
    );
    assert_eq!((game.wait(2).places_of(WHITE), game.places_of(ACCENT)), (vec![(3, 0)], vec![(9, 9)]));
    assert_eq!((game.wait(3).places_of(WHITE), game.places_of(ACCENT)), (vec![(5, 0)], vec![]));
}

#[test]
fn more_screens_can_be_shown_than_there_are_surfaces() {
    let mut game =
        Game::new("use \"std/screens\"\nfor _ in 0..260 { screens.run(fn() => true, fn() {}) }\nprint(1)");
    assert_eq!(game.wait(520).said(), "1");
}

#[test]
fn menus_wrap_scroll_and_can_be_cancelled() {
    for mut game in over_scenery(
        r#"use "std/menus"
        print(menus.title("BAKERY", ["Play", "High scores", "Options"]))
        let breads = ["Rye", "Spelt", "Sourdough", "Brioche", "Bagel", "Pretzel", "Bun"]
        loop { print(menus.choose("SHOP", breads, index: 2)) }"#,
    ) {
        assert_eq!(game.tap(&[B, Up, Up]).looks_like("title-menu").tap(&[A]).said(), "1");
        assert_eq!(game.tap(&[Down, Down]).looks_like("menu").tap(&[Down, Down, Down, A]).said(), "0");
        assert_eq!(game.tap(&[B]).said(), "none");
    }
}

#[test]
fn a_games_own_menu_obeys_one_player_and_survives_losing_items() {
    let mut game = Game::new(
        r#"use "std/menus"
        let menu = menus.Menu(["Rye", "Spelt"])
        fn update() { if let index = menu.update(player: 1) { print(menu.items.remove_at(index)) } }
        fn draw() { menu.draw(80, 10) }"#,
    );
    assert_eq!(game.step(&[PadDown(2, A)]).said(), "");
    assert_eq!(game.tap(&[Down, A, A, Down, A]).said(), "Spelt; Rye");
}

#[test]
fn a_held_button_repeats_after_a_delay() {
    let mut game = Game::new(
        "use \"std/controls\"\nfn update() { if controls.step_x() < 0 { print(held_for(1, BUTTON_LEFT)) } }",
    );
    assert_eq!(game.step(&[PadDown(1, Left)]).wait(33).said(), "1; 21; 27; 33");
}

#[test]
fn the_theme_colours_and_silences_a_menu() {
    for (setting, is_plain) in [("", true), ("theme.accent = #ffffff; theme.volume = 0", false)] {
        let mut game = Game::new(&format!(
            "use \"std/menus\"\nuse \"std/theme\"\n{setting}\nmenus.choose(\"SHOP\", [\"Rye\", \"Bun\"])"
        ));
        game.step(&[PadDown(1, Down)]);
        assert_eq!(game.console.samples().iter().any(|&sample| sample != 0), is_plain);
        assert_eq!(
            (game.places_of(WHITE).is_empty(), game.places_of(ACCENT).is_empty()),
            (is_plain, !is_plain)
        );
    }
}

#[test]
fn a_label_has_a_shadow_and_leaves_the_plain_style() {
    let mut game = Game::new(
        r#"use "std/ui"
        clear(#ffffff)
        ui.label("L", 20, 10, #ffc857, ALIGN_RIGHT, scale: 2)
        print(text_width("L"))
        font(FONT_SMALL)
        print(ui.row_height())
        flush_frame()"#,
    );
    assert_eq!(game.said(), "5; 8");
    assert_eq!((game.pixel(10, 10), game.pixel(12, 11)), (ACCENT, Color::from_hex(0x1d1626)));
}

/// A name entry that is ready for input.
fn naming(arguments: &str) -> Game {
    let mut game = Game::new(&format!("use \"std/name_entry\"\nprint(name_entry.ask({arguments}))"));
    game.wait(30);
    game
}

#[test]
fn a_name_can_be_typed() {
    for mut game in over_scenery("use \"std/name_entry\"\nprint(name_entry.ask(name: \"Grace\"))") {
        game.wait(30).type_text("Lix\u{8}n").looks_like("name");
        assert_eq!(game.type_text("néa Jones\n").said(), "LINNÉA");
    }
}

#[test]
fn a_name_can_be_spelled_with_a_pad() {
    assert_eq!(naming("").tap(&[Down, A, Down, A, Down, Down, Down, Down, A, A]).said(), "BAD");
    assert_eq!(naming("").tap(&[Right, Right, Up, Left, Left, Down, Start]).said(), "B ★");
    assert_eq!(naming("name: \"Grace\", length: 3").tap(&[A, A, A, B, Start]).said(), "GR");
}

#[test]
fn an_offered_name_is_taken_with_one_press_and_an_empty_one_is_not() {
    assert_eq!(naming("name: \"Ada\"").bound_key("\n", 1, Start).said(), "ADA");
    assert_eq!(naming("").tap(&[B, B, A, Start]).type_text(" \n").said(), "");
}

#[test]
fn keys_that_are_bound_to_buttons_type_unless_the_player_is_spelling() {
    let mut typist = naming("");
    typist.bound_key("z", 1, A).bound_key("e", 2, Start).bound_key("w", 2, Up).bound_key("x", 1, B);
    assert_eq!(typist.tap(&[Left]).bound_key("f", 2, A).type_text("\n").said(), "ZEWF");
    let mut speller = naming("");
    assert_eq!(speller.tap(&[Down]).bound_key("z", 1, A).bound_key("z", 1, A).said(), "B");
}

#[test]
fn firing_on_after_the_game_enters_no_name() {
    let source = "use \"std/name_entry\"\nprint(name_entry.ask())";
    assert_eq!(Game::new(source).tap(&[A; 30]).wait(30).type_text("bo\n").said(), "BO");

    let mut holder = Game::new(source);
    holder.step(&[PadDown(1, A)]).wait(40).type_text("z").type_text("z").step(&[PadUp(1, A)]);
    assert_eq!(holder.type_text("bo\n").said(), "BO");
}

#[test]
fn a_table_keeps_the_best_scores_in_order() {
    check(
        r#"use "std/ranking"
        let points = ranking.Table(size: 2)
        let times = ranking.Table(key: "times", lowest_first: true)"#,
        &[
            ("points.best()", "none"),
            ("points.submit(0)", "none"),
            ("points.add(\"A\", 5)", "0"),
            ("points.add(\"B\", 5)", "1"),
            ("points.submit(5)", "none"),
            ("points.add(\"C\", 9)", "0"),
            ("points.entries()", r#"[Entry(name: "C", score: 9), Entry(name: "A", score: 5)]"#),
            ("times.add(\"D\", 70)", "0"),
            ("times.add(\"E\", 60)", "0"),
            ("times.place_of(60)", "1"),
            ("(points.best(), times.best())", "(9, 60)"),
        ],
    );
}

#[test]
fn a_submitted_score_and_its_name_are_there_in_the_next_run() {
    for mut game in over_scenery(
        r#"use "std/ranking"
        let table = ranking.Table()
        table.add("ADA", 900)
        table.add("GRACE", 50)
        print(table.submit(120))"#,
    ) {
        assert_eq!(game.wait(30).type_text("lin\n").looks_like("table").tap(&[A]).said(), "1");

        let stored = SavedData::from_bytes("saved.ron", &game.console.saved_data().to_bytes()).unwrap();
        let source = r#"use "std/ranking"
            ranking.Table().submit(1000)
            for entry in ranking.Table().entries() { print("{entry.name} {entry.score}") }"#;
        let mut next = Game::start(source, SIZES[0], stored);
        assert_eq!(next.wait(30).tap(&[Start, A]).said(), "LIN 1000; ADA 900; LIN 120; GRACE 50");
    }
}

/// Players' saved scores have this name and this shape, so neither may change.
#[test]
fn a_table_reads_rows_as_they_were_first_saved() {
    check(
        "use \"std/ranking\"\nsave(\"std/ranking/scores\", [(\"ADA\", 9)])",
        &[("ranking.Table().entries()", r#"[Entry(name: "ADA", score: 9)]"#)],
    );
}

#[test]
fn a_long_table_opens_at_its_highlight_and_scrolls() {
    let [mut game, _] = over_scenery(
        r#"use "std/ranking"
        let laps = ranking.Table("BEST LAPS", size: 10, lowest_first: true, format: fn(n) => "{n / 60:.2}")
        for i in 0..9 { laps.add("BUN {i}", 700 + i * 31) }
        laps.show(highlight: 7)"#,
    );
    let lowest_accent = |game: &Game| game.places_of(ACCENT).last().unwrap().1;
    let before = lowest_accent(game.looks_like("long-table"));
    assert_eq!(lowest_accent(game.tap(&[Down, Up])), before + 11);
}

#[test]
fn speech_is_typed_out_wrapped_and_paged() {
    let [mut small, mut large] = over_scenery(
        r#"use "std/dialogue"
        let face = new_surface(16, 16)
        draw_to(face)
        fill_circle(8, 8, 7, #e0a070)
        dialogue.say("The sourdough woke at midnight, twice its size and in a half-baked temper.", "Baker", face)
        print("read")"#,
    );
    small.wait(30).looks_like("typing").tap(&[B]).looks_like("speech");
    assert_eq!(small.tap(&[A]).wait(60).looks_like("second-page").said(), "");
    assert_eq!(small.tap(&[A]).said(), "read");
    assert_eq!(large.tap(&[A]).looks_like("speech").tap(&[A]).said(), "read");
}

#[test]
fn a_word_wider_than_the_box_and_a_newline_each_start_a_line() {
    for (words, pages) in [(r#""m".repeat(50)"#, 3), (r#""a\nb\n""#, 2), (r#""""#, 1)] {
        let mut game = Game::new(&format!(
            "use \"std/dialogue\"\ndialogue.rows = 1\ndialogue.speed = 99\ndialogue.say({words})\nprint(1)"
        ));
        assert_eq!(game.wait(1).tap(&vec![A; pages - 1]).said(), "", "{words}");
        assert_eq!(game.tap(&[A]).said(), "1", "{words}");
    }
}

#[test]
fn a_question_offers_its_choices_once_it_has_been_typed() {
    for mut game in over_scenery(
        r#"use "std/dialogue"
        print(dialogue.ask("Will you go after it?", speaker: "Baker"))
        dialogue.at_top = true
        print(dialogue.ask("Take what?", ["The peel", "A whisk", "Flour", "Jam", "Salt", "Nothing"]))"#,
    ) {
        assert_eq!(game.tap(&[Down, A, B]).looks_like("question").tap(&[A]).said(), "0");
        assert_eq!(game.wait(20).tap(&[Up]).looks_like("question-at-top").tap(&[A]).said(), "5");
    }
}
