//! What the executable says of a program that builds, but will not do what was meant.

use crate::rig::{Folder, assert_mentions};

#[test]
fn a_warning_goes_to_standard_error_and_stops_nothing() {
    let folder = Folder::new();
    folder.write("game.basm", "sig %print%, 7\nsig %print%, \"hello\"");
    for arguments in [
        &["build", "game.basm", "-o", "game.img"][..],
        &["build", "game.basm", "-o", "game.cart.png"],
        &["game.basm", "--headless"],
    ] {
        let run = folder.run(arguments);
        assert_eq!(run.status, 0, "{run:?}");
        assert!(run.stderr.starts_with("warning: ") && !run.stdout.contains("warning"), "{run:?}");
        assert_mentions(&run.stderr, &["game.basm:2:14", "%print_text%"]);
    }
    for built in ["game.img", "game.cart.png"] {
        assert!(folder.output(&[built, "--headless"]).starts_with("7\n"));
    }
}

#[test]
fn the_starter_game_has_no_warnings() {
    let folder = Folder::new();
    folder.output(&["new", "game"]);
    let run = folder.run(&["game", "--headless", "--frames", "5", "--screenshot", "screen.png"]);
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

#[test]
fn a_black_screenshot_of_a_program_that_never_flipped_is_explained() {
    let folder = Folder::new();
    let said = |source: &str| {
        let run =
            folder.write("game.basm", source).run(&["game.basm", "--headless", "--screenshot", "a.png"]);
        assert_eq!(run.status, 0, "{run:?}");
        run.stderr
    };
    assert_mentions(&said("sig %clear%, #ff0000"), &["black", "flush_frame"]);
    assert_eq!(said("sig %clear%, #ff0000\nsig %flush_frame%"), "");
    assert_eq!(said("nop"), "");
}
