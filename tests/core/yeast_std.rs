//! Yeast's library, used by small programs and played with real events.

use std::{env, fs};

use bakebox::Button::{A, B, Down, Left, Right, Start, Up};
use bakebox::Event::{PadDown, PadUp, Text};
use bakebox::{Button, Cartridge, Color, Console, Event, Options, SavedData, Status};

use crate::rig::{Folder, assert_mentions, project, read_png};

const SIZES: [(u32, u32); 2] = [(160, 100), (320, 180)];
const ACCENT: Color = Color::from_hex(0xffc857);
const WHITE: Color = Color::from_hex(0xffffff);

/// A running program, and what it has printed.
struct Game {
    console: Console,
    printed: String,
}

impl Game {
    fn new(source: &str) -> Self {
        Self::start(source, SIZES[0], SavedData::default())
    }

    /// Runs the first frame. The cartridge has a sheet of 8 × 8 tiles, and a small map called `ROOM`.
    fn start(source: &str, screen: (u32, u32), saved_data: SavedData) -> Self {
        let assets = r#"sprites: [(name: "TILES", file: "tiles.png", size: (8, 8))],
            maps: [(name: "ROOM", file: "room.txt", sheet: "TILES", legend: {'#': 0})]"#;
        let folder = Folder::new();
        folder
            .write("cart.ron", format!("(screen: {screen:?}, {assets})"))
            .write("tiles.png", fs::read(project("tests/drawing/tiles.png")).unwrap())
            .write("room.txt", ".#.\n...\n###")
            .write("main.yeast", source);
        let cartridge = Cartridge::open(folder.path("")).unwrap_or_else(|error| panic!("{error}"));
        let mut options = Options::default();
        options.saved_data = saved_data;
        let console = Console::new(&cartridge, options);
        let mut game = Self { console, printed: String::new() };
        game.step(&[]);
        game
    }

    fn step(&mut self, events: &[Event]) -> &mut Self {
        self.console.step(events);
        self.printed += &String::from_utf8_lossy(self.console.output());
        self
    }

    fn wait(&mut self, frames: u32) -> &mut Self {
        for _ in 0..frames {
            self.step(&[]);
        }
        self
    }

    fn tap(&mut self, buttons: &[Button]) -> &mut Self {
        for &button in buttons {
            self.step(&[PadDown(1, button)]).step(&[PadUp(1, button)]).wait(1);
        }
        self
    }

    fn type_text(&mut self, text: &str) -> &mut Self {
        self.step(&[Text(text.into())]).wait(2)
    }

    /// Presses a key that types a letter and is also bound to a button.
    fn bound_key(&mut self, letter: &str, player: u8, button: Button) -> &mut Self {
        self.step(&[PadDown(player, button), Text(letter.into())]).step(&[PadUp(player, button)]).wait(1)
    }

    /// The lines printed since the last call, joined by `; `.
    #[track_caller]
    fn said(&mut self) -> String {
        assert_eq!(self.console.fault(), None);
        std::mem::take(&mut self.printed).lines().collect::<Vec<_>>().join("; ")
    }

    fn pixel(&self, x: u32, y: u32) -> Color {
        self.console.screen().pixel(x, y)
    }

    /// Where the screen has this colour.
    fn places_of(&self, color: Color) -> Vec<(u32, u32)> {
        let screen = self.console.screen();
        let places = (0..screen.height()).flat_map(|y| (0..screen.width()).map(move |x| (x, y)));
        places.filter(|&(x, y)| screen.pixel(x, y) == color).collect()
    }

    /// Compares the screen with `tests/snapshots/library/NAME-WIDTH.png`, which `BAKEBOX_BLESS=1` rewrites.
    #[track_caller]
    fn looks_like(&mut self, name: &str) -> &mut Self {
        assert_eq!(self.console.fault(), None);
        let screen = self.console.screen();
        let path = project(&format!("tests/snapshots/library/{name}-{}.png", screen.width()));
        if env::var_os("BAKEBOX_BLESS").is_some_and(|value| value == "1") {
            fs::write(&path, screen.to_png()).unwrap();
        }
        let (_, _, pixels) = read_png(&fs::read(&path).unwrap());
        assert!(pixels == screen.pixels(), "the screen differs from {}", path.display());
        self
    }
}

/// What a program prints until it halts.
#[track_caller]
fn output(source: &str) -> String {
    let mut game = Game::new(source);
    game.wait(200);
    let said = game.said();
    assert_eq!(game.console.status(), Status::Halted);
    said
}

/// Checks that each expression prints the text beside it.
#[track_caller]
fn check(setup: &str, cases: &[(&str, &str)]) {
    let prints: String = cases.iter().map(|(expression, _)| format!("\nprint({expression})")).collect();
    let expected: Vec<_> = cases.iter().map(|&(_, printed)| printed).collect();
    assert_eq!(output(&format!("{setup}{prints}")), expected.join("; "));
}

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

#[test]
fn vectors_add_measure_turn_and_wrap() {
    check(
        r#"use "std/vec"
        let v = vec.Vec(3, 4)
        fn rounded(v: vec.Vec) -> (int, int) { return (round(v.x), round(v.y)) }"#,
        &[
            ("v.plus(vec.Vec(1, 2)).times(2).minus(v)", "Vec(x: 5.0, y: 8.0)"),
            ("(v.length(), v.dot(vec.Vec(2, 1)), v.distance_to(vec.Vec(8, 16)))", "(5.0, 10.0, 13.0)"),
            ("v.angle_to(vec.Vec(3, 9)) / PI", "0.5"),
            ("(v.normalized(), vec.Vec().normalized())", "(Vec(x: 0.6, y: 0.8), Vec(x: 0.0, y: 0.0))"),
            ("(v.limited(2.5), v.limited(9))", "(Vec(x: 1.5, y: 2.0), Vec(x: 3.0, y: 4.0))"),
            ("(rounded(v.rotated(PI / 2)), rounded(vec.from_angle(PI / 2, 7)))", "((-4, 3), (0, 7))"),
            ("(vec.Vec().towards(v, 2.5).x, vec.Vec().towards(v, 9).x)", "(1.5, 3.0)"),
            ("vec.Vec(-1, 101).wrapped()", "Vec(x: 159.0, y: 1.0)"),
            ("v", "Vec(x: 3.0, y: 4.0)"),
        ],
    );
}

#[test]
fn shapes_that_only_touch_do_not_overlap() {
    let (yes, no) = ("true", "false");
    check(
        "use \"std/overlap\"",
        &[
            ("overlap.boxes(0, 0, 8, 4, 7.5, 3.5, 2, 2)", yes),
            (
                "[(8, 0), (0, 4), (-2, 0), (0, -3)].any(fn(p) => overlap.boxes(0, 0, 8, 4, p.0, p.1, 2, 3))",
                no,
            ),
            ("overlap.circles(0, 0, 2, 3, 4, 3.1)", yes),
            ("overlap.circles(0, 0, 2, 3, 4, 3)", no),
            ("overlap.circle_box(5, 5, 1, 0, 0, 10, 20)", yes),
            ("overlap.circle_box(13, 24, 5.1, 0, 0, 10, 20)", yes),
            ("overlap.circle_box(13, 24, 5, 0, 0, 10, 20)", no),
            ("overlap.point_box(2, 3, 2, 3, 4, 5)", yes),
            ("overlap.point_box(6, 3, 2, 3, 4, 5) or overlap.point_box(2, 8, 2, 3, 4, 5)", no),
        ],
    );
}

#[test]
fn a_body_stops_at_a_maps_tiles_and_says_which_way() {
    check(
        r#"use "std/collision"
        fn moved(x: float, y: float, dx: float, dy: float) -> string {
          let b = collision.Body(x, y, 4, 6, dx, dy)
          b.move(collision.of_map(ROOM, 8))
          return "{b.x} {b.y} {b.dx} {b.dy} {b.on_wall} {b.on_floor} {b.on_ceiling}"
        }"#,
        &[
            ("moved(0, 0, 500, 0)", "4.0 0.0 0.0 0.0 true false false"),
            ("moved(20, 0, -500, 500)", "16.0 10.0 0.0 0.0 true true false"),
            ("moved(9, 10, 0, -500)", "9.0 8.0 0.0 0.0 false false true"),
            ("moved(0, 10, 18.5, 0.2)", "18.5 10.0 18.5 0.0 false true false"),
            ("[4, 4.5].map(fn(x) => collision.of_map(ROOM, 8).touches(x, 0, 4, 6))", "[false, true]"),
            (
                "[3, 4].map(fn(x) => collision.Body(0, 0, 4, 4).overlaps(collision.Body(x, 3, 1, 1)))",
                "[true, false]",
            ),
        ],
    );
}

#[test]
fn a_hero_jumps_up_through_a_platform_and_lands_on_it() {
    let mut game = Game::new(
        r#"use "std/collision"
        let walls = collision.Walls(8, fn(_, row) => row == 10, is_platform: fn(_, row) => row == 7)
        let hero = collision.Body(20, 74, 6, 6)
        fn update() {
          hero.dy += 0.2
          if hero.on_floor and pressed(1, BUTTON_A) { hero.dy = -4 }
          hero.move(walls)
          if pressed(1, BUTTON_B) { print(hero.y) }
        }"#,
    );
    assert_eq!(game.tap(&[B, A]).wait(60).tap(&[B]).said(), "74.0; 50.0");
}

#[test]
fn no_random_move_puts_a_body_in_a_wall() {
    let source = r#"use "std/collision"
        let walls = collision.Walls(7, fn(column, row) => (column * 7 + row * 13) % 11 == 5)
        var (inside, stops) = (0, 0)
        for _ in 0..40 {
          let body = collision.Body(0, 0, random(0.5, 7.0), random(0.5, 7.0))
          for _ in 0..50 {
            (body.dx, body.dy) = (random(-20.0, 20.0), random(-20.0, 20.0))
            body.move(walls)
            if body.on_wall or body.on_floor { stops += 1 }
            if walls.touches(body.x, body.y, body.width, body.height) { inside += 1 }
          }
        }
        print((inside, stops > 200))"#;
    assert_eq!(output(source), "(0, true)");
}

#[test]
fn a_path_goes_around_walls_and_dear_ground() {
    check(
        r#"use "std/pathfinding"
        let room = pathfinding.of_map(ROOM)
        let field = pathfinding.Grid(3, 3, fn(_x, _y) => true, diagonal: true)
        let swamp = pathfinding.Grid(3, 2, fn(_x, _y) => true, cost: fn(x, y) => if (x, y) == (1, 0) { 4 } else { 1 })"#,
        &[
            ("room.path((0, 0), (2, 0))", "[(0, 1), (1, 1), (2, 1), (2, 0)]"),
            (
                "(room.path((0, 0), (0, 0)), room.path((0, 0), (1, 0)), room.path((0, 0), (3, 0)))",
                "([], none, none)",
            ),
            ("pathfinding.Grid(3, 1, fn(x, _) => x != 1).path((0, 0), (2, 0))", "none"),
            ("field.path((0, 0), (2, 2))", "[(1, 1), (2, 2)]"),
            ("pathfinding.of_map(ROOM, diagonal: true).neighbors((0, 0))", "[(0, 1)]"),
            ("swamp.path((0, 0), (2, 0))", "[(0, 1), (1, 1), (2, 1), (2, 0)]"),
            ("room.distances((0, 0), limit: 2)", "[(0, 0): 0, (0, 1): 1, (1, 1): 2]"),
        ],
    );
}

#[test]
fn paths_through_random_grids_are_as_cheap_as_any() {
    let source = r#"use "std/pathfinding"
        var (wrong, found) = (0, 0)
        for trial in 0..30 {
          let costs = generate(36, fn(_) => random(0, 4))
          let grid = pathfinding.Grid(6, 6, fn(x, y) => costs[y * 6 + x] > 0, trial % 2 == 0, fn(x, y) => costs[y * 6 + x])
          fn price(a: (int, int), b: (int, int)) -> int {
            return grid.cost(b.0, b.1) * if a.0 == b.0 or a.1 == b.1 { 5 } else { 7 }
          }

          // The reference improves every cell's price until none can be improved.
          let best = [(0, 0): 0]
          var changed = true
          while changed {
            changed = false
            for cell in best.keys() {
              for next in grid.neighbors(cell) {
                let total = best[cell] + price(cell, next)
                if total < (best.get(next) ?? 9999) { best[next] = total; changed = true }
              }
            }
          }

          var paid: int? = none
          if let path = grid.path((0, 0), (5, 5)) {
            found += 1
            paid = 0
            for i, cell in path { paid = paid! + price(if i == 0 { (0, 0) } else { path[i - 1] }, cell) }
          }
          if paid != best.get((5, 5)) or grid.distances((0, 0)).len() != best.len() { wrong += 1 }
        }
        print((wrong, found > 10))"#;
    assert_eq!(output(source), "(0, true)");
}

#[test]
fn the_view_follows_within_its_slack_and_its_bounds() {
    let source = r#"use "std/view"
        fn show() { print((view.x, view.y)) }
        view.center_on(100, 100); show()
        view.follow(120, 100, speed: 0.5); show()
        view.follow(115, 80, speed: 1, slack: 10); show()
        view.keep_within(0, 0, 400, 60); show()
        view.center_on(999, 0); show()
        view.center_on(-999, 0); show()"#;
    assert_eq!(
        output(source),
        "(20.0, 50.0); (30.0, 50.0); (30.0, 40.0); (30.0, -20.0); (240.0, -20.0); (0.0, -20.0)"
    );
}

#[test]
fn a_shake_stays_within_its_reach_and_ends() {
    let mut game = Game::new(
        r#"use "std/view"
        view.center_on(500, 500)
        view.shake(20, 4)
        view.shake(1, 1)
        fn draw() { clear(); view.apply(); pixel(500, 500, #ffffff) }"#,
    );
    let offsets: Vec<u32> = (0..25)
        .map(|_| {
            let (x, y) = game.wait(1).places_of(WHITE)[0];
            x.abs_diff(80).max(y.abs_diff(50))
        })
        .collect();
    assert!(matches!(offsets.iter().max(), Some(3..=4)) && offsets[19..] == [0; 6], "{offsets:?}");
}

#[test]
fn sparks_fly_the_way_they_are_thrown_and_die() {
    let mut game = Game::new(
        r#"use "std/sparks"
        sparks.burst(80, 50, life: 30, angle: -PI / 2, spread: 0)
        sparks.burst(20, 50, #ffc857, speed: 0, life: 30, gravity: 0.2)
        fn update() { sparks.update(); if pressed(1, BUTTON_A) { print(sparks.count()) } }
        fn draw() { clear(); sparks.draw() }"#,
    );
    let (thrown, fallen) = (game.wait(10).places_of(WHITE), game.places_of(ACCENT));
    assert!(!thrown.is_empty() && thrown.iter().all(|&(x, y)| x.abs_diff(80) <= 1 && y < 50));
    assert!(!fallen.is_empty() && fallen.iter().all(|&(x, y)| x.abs_diff(20) <= 1 && y > 55));
    assert_eq!(game.tap(&[A]).wait(16).tap(&[A]).said(), "24; 0");
}

#[test]
fn sparks_are_limited_and_can_be_cleared() {
    let source = r#"use "std/sparks"
        for _ in 0..2 { sparks.burst(0, 0, count: 1_000_000_000) }
        print(sparks.count())
        sparks.clear()
        print(sparks.count())"#;
    assert_eq!(output(source), "1000; 0");
}

#[test]
fn timers_fire_on_time_and_can_start_and_cancel_each_other() {
    let source = r#"use "std/timing"
        var now = 0
        let ticker = timing.every(2, fn() => print("tick {now}"))
        timing.after(5, fn() {
          ticker.cancel()
          timing.after(1, fn() => print("late {now} {ticker.is_running()}"))
        })
        timing.after(8, timing.clear)
        timing.after(8, fn() => print("cleared"))
        for _ in 0..12 { now += 1; timing.update() }"#;
    assert_eq!(output(source), "tick 2; tick 4; late 6 false");
}

#[test]
fn a_tween_follows_its_curve_and_ends_exactly() {
    let source = r#"use "std/ease"
        use "std/timing"
        timing.tween(10, 26, 4, fn(value) => print(value), ease.quad_in, done: fn() => print("done"))
        for _ in 0..9 { timing.update() }"#;
    assert_eq!(output(source), "10.0; 11.0; 14.0; 19.0; 26.0; done");
}

#[test]
fn every_curve_runs_from_0_to_1_without_a_jump() {
    let source = r#"use "std/ease"
        for curve in [
          ease.linear, ease.quad_in, ease.quad_out, ease.smooth, ease.back_out, ease.elastic_out, ease.bounce_out,
        ] {
          var (peak, jump) = (0.0, 0.0)
          for i in 1..=200 {
            peak = max(peak, curve(i / 200))
            jump = max(jump, abs(curve(i / 200) - curve((i - 1) / 200)))
          }
          if curve(0) != 0 or curve(1) != 1 or jump > 0.1 { print("broken") }
          print("{curve(0.25):.2} {peak:.1}")
        }"#;
    assert_eq!(output(source), "0.25 1.0; 0.06 1.0; 0.44 1.0; 0.16 1.0; 0.82 1.1; 1.00 1.4; 0.47 1.0");
}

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
