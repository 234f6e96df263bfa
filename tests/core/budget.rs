//! A cartridge's wish for more cycles, and what outranks it.

use crate::rig::{Folder, assert_mentions, project};

fn wishing(cycles: &str) -> Folder {
    let folder = Folder::new();
    folder.write("game/cart.ron", format!("(cycles_per_frame: {cycles})"));
    folder.write("game/main.basm", ".again\njmp again");
    folder
}

/// The instructions in one frame.
fn budget(folder: &Folder, arguments: &str) -> String {
    let line = format!("{arguments} --headless --frames 1 --stats");
    let run = folder.run(&line.split(' ').collect::<Vec<_>>());
    run.stderr.split(['=', ' ']).nth(3).unwrap().to_owned()
}

#[test]
fn a_wish_holds_unless_the_player_has_chosen() {
    let folder = wishing("1_200_000");
    folder.write("own.ron", "(machine: (cycles_per_frame: 700))");
    folder.write("as-written.ron", std::fs::read(project("config/default.ron")).unwrap());
    folder.output(&["build", "game", "-o", "game.cart.png"]);
    for (arguments, expected) in [
        ("game --record run.ron", "1200000"),
        ("game.cart.png", "1200000"),
        ("game --config as-written.ron", "1200000"),
        ("game --config own.ron", "700"),
        ("game --cycles-per-frame 1000000", "1000000"),
        ("game --config own.ron --input run.ron", "1200000"),
    ] {
        assert_eq!(budget(&folder, arguments), expected, "{arguments}");
    }
}

#[test]
fn a_wish_outside_the_limits_is_refused() {
    for cycles in ["999_999", "20_000_001"] {
        let refusal = wishing(cycles).refusal(&["game", "--headless"]);
        assert_mentions(&refusal, &["cart.ron", "`cycles_per_frame`", "20000000"]);
    }
}
