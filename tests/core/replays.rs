//! `--record`, `--input` and `--gif` without a window.

use crate::rig::{Folder, assert_mentions};

const DICE: &str = "title! \"Dice\"
loop!
  sig %print%, random(0, 999999) + saved(0)
  sig %tone%, 0, random(200, 900), 3, 50
  sig %clear%, random(0, 16777215)
  sig %flush_frame%
  pause
end!";

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// A folder with `run.ron`, and what that run printed.
fn recorded() -> (Folder, String) {
    let folder = Folder::new();
    folder
        .write("dice.basm", DICE)
        .write("keys.ron", "[(10, KeyDown(32)), (20, KeyUp(32)), (99, KeyDown(1))]");
    folder.write("slow.ron", "(machine: (frame_rate: 50))");
    let flags = "--input keys.ron --config slow.ron --seed 7 --frames 50 --record run.ron";
    let line = format!("dice.basm --headless {flags} --wav first.wav --screenshot first.png");
    let printed = folder.output(&words(&line));
    (folder, printed)
}

fn edit(folder: &Folder, old: &str, new: &str) {
    let text = String::from_utf8(folder.read("run.ron")).unwrap();
    assert!(text.contains(old), "{text}");
    folder.write("run.ron", text.replace(old, new));
}

#[test]
fn a_recording_plays_the_same_whatever_the_settings() {
    let (folder, printed) = recorded();
    folder.write("other.ron", "(machine: (cycles_per_frame: 3, frame_rate: 30))");
    let line =
        "dice.basm --headless --input run.ron --config other.ron --wav again.wav --screenshot again.png";
    assert_eq!(folder.output(&words(line)), printed);
    assert!(folder.read("again.wav") == folder.read("first.wav"));
    assert!(folder.read("again.png") == folder.read("first.png"));
}

#[test]
fn flags_outrank_the_header() {
    let (folder, printed) = recorded();
    let run =
        |flags: &str| folder.run(&words(&format!("dice.basm --headless --input run.ron --stats {flags}")));
    assert_ne!(run("--seed 8").stdout, printed);
    assert_mentions(&run("--cycles-per-frame 1 --frames 4").stderr, &["frames=4 instructions=4"]);
}

#[test]
fn a_replay_brings_its_saved_data_and_may_be_saved_by_any_editor() {
    let (folder, printed) = recorded();
    edit(&folder, "saved_data: []", "saved_data: [Int(1000000)]");
    let text = format!("\u{feff}// [mine]\n{}", String::from_utf8(folder.read("run.ron")).unwrap());
    let utf16: Vec<u8> = text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let again = folder.write("run.ron", utf16).output(&words("dice.basm --headless --input run.ron"));
    let first = |text: &str| text.lines().next().unwrap().parse::<i64>().unwrap();
    assert_eq!(first(&again), first(&printed) + 1_000_000);
}

#[test]
fn another_build_and_a_newer_format_are_said_in_words() {
    let (folder, _) = recorded();
    let line = words("dice.basm --headless --input run.ron");
    let run = folder.write("dice.basm", format!("{DICE}\nnop")).run(&line);
    assert_eq!(run.status, 0);
    assert_mentions(&run.stderr, &["warning: run.ron", "another build of \"Dice\""]);
    edit(&folder, "version: 1,", "version: 3, novelty: 1,");
    assert_mentions(&folder.refusal(&line), &["run.ron", "version 3", "newer Bakebox"]);
}

#[test]
#[cfg(unix)]
fn input_and_settings_come_through_a_pipe() {
    let folder = Folder::new();
    folder
        .write("wait.basm", "pause\nnop\nnop\nsig %print%, frame()")
        .write("late.ron", "[(7, KeyDown(32))]");
    for (flags, text, printed) in [
        ("--input /dev/stdin", "[(5, KeyDown(32))]", "5\n"),
        ("--input late.ron --config /dev/stdin", "(machine: (cycles_per_frame: 1))", "9\n"),
    ] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        std::io::Write::write_all(&mut writer, text.as_bytes()).unwrap();
        drop(writer);
        let run =
            folder.command(&words(&format!("wait.basm --headless {flags}"))).stdin(reader).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&run.stdout), printed, "{run:?}");
    }
}

#[test]
fn a_wait_of_years_takes_no_time() {
    let folder = Folder::new();
    folder.write("wait.basm", "pause\nsig %print%, frame()").write("late.ron", "[(9000000000, KeyDown(32))]");
    assert_eq!(folder.output(&words("wait.basm --headless --input late.ron --gif a.gif")), "9000000000\n");
}

#[test]
fn a_gif_holds_the_frames_that_were_asked_for() {
    let (folder, _) = recorded();
    for (flags, expected) in [("", &[20, 20, 60][..]), (" --gif-from 15 --frames 30", &[10, 20])] {
        folder.output(&words(&format!("dice.basm --headless --input run.ron --gif run.gif{flags}")));
        let file = folder.read("run.gif");
        let frames = gif::DecodeOptions::new().read_info(file.as_slice()).unwrap();
        assert_eq!(frames.into_iter().map(|frame| frame.unwrap().delay).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn no_output_replaces_a_file_of_the_game() {
    let folder = Folder::new();
    folder.write("dice.basm", DICE);
    for flag in ["--record", "--screenshot", "--wav", "--gif"] {
        assert_mentions(
            &folder.refusal(&["dice.basm", "--headless", flag, "./dice.basm"]),
            &["would be lost"],
        );
    }
    assert_eq!(folder.read("dice.basm"), DICE.as_bytes());
    let line = words("dice.basm --headless --input run.ron --record ./run.ron");
    assert_mentions(&folder.write("run.ron", "[]").refusal(&line), &["would lose it"]);
}
