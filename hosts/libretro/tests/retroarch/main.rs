//! The built core in real RetroArch. `hosts/libretro/test` builds it, and the `bakebox` that it is compared with.

mod desktop;

use std::fs;
use std::io::Cursor;

use desktop::{Desktop, project, wait_for};

/// Prints how far player 1 has walked to the right, whenever that changes and whenever Up is pressed.
const WALK: &str = "var! steps = 0
sig %print%, steps
loop!
  if! pressed(1, BUTTON_RIGHT) then add steps, 1
  if! pressed(1, BUTTON_RIGHT + BUTTON_UP) then sig %print%, steps
  sig %flush_frame%
end!";

/// Prints and saves the number of each frame.
const CLOCK: &str = "var! now = 0
loop!
  add now, 1
  sig %print%, now
  sig %save%, 0, saved(0) + 1
  sig %save%, 1, now
  sig %flush_frame%
end!";

/// A PNG file's width and its bytes of red, green and blue.
fn picture(desktop: &Desktop, name: &str) -> (u32, Vec<u8>) {
    let file = Cursor::new(fs::read(desktop.path(name)).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut rgb).unwrap().width, rgb)
}

#[track_caller]
fn ends_on_the_desktops_pixels(desktop: &Desktop, file: &str, settings: &str, frames: [u32; 2]) {
    let [shown, run] = frames.map(|count| count.to_string());
    let arguments = ["--max-frames", &shown, "--max-frames-ss", "--max-frames-ss-path=core.png"];
    assert!(desktop.open(file, settings, &arguments).ends_well());
    desktop.bakebox(&[file, "--headless", "--seed=0", "--frames", &run, "--screenshot=desktop.png"]);
    let core = picture(desktop, "core.png");
    assert!(
        core.1.iter().any(|&byte| byte != 0) && core == picture(desktop, "desktop.png"),
        "{file} differs"
    );
    fs::remove_file(desktop.path("core.png")).unwrap();
}

#[test]
fn a_packed_game_a_folder_and_the_terminal_have_the_desktops_pixels() {
    let desktop = Desktop::new();
    desktop.bakebox(&["build", "cherry-bombs", "-o", "cherry bömbs.bakebox"]);
    ends_on_the_desktops_pixels(&desktop, "cherry bömbs.bakebox", "", [150, 150]);
    ends_on_the_desktops_pixels(&desktop, project("games/nan/cart.ron").to_str().unwrap(), "", [60, 60]);
    desktop.write("hello.basm", "sig %print%, 42");
    ends_on_the_desktops_pixels(&desktop, "hello.basm", "", [10, 10]);
}

#[test]
fn run_ahead_shows_the_desktops_later_pixels_and_saves_each_frame_once() {
    for has_two_instances in [false, true] {
        let desktop = Desktop::new();
        let settings = format!(
            "run_ahead_enabled = true\nrun_ahead_frames = 2\nrun_ahead_secondary_instance = {has_two_instances}\n"
        );
        desktop.bakebox(&["build", "spunsugar", "-o", "demo.bakebox"]);
        ends_on_the_desktops_pixels(&desktop, "demo.bakebox", &settings, [100, 102]);

        desktop.write("clock.basm", CLOCK);
        assert!(desktop.open("clock.basm", &settings, &["--max-frames=30"]).ends_well());
        let saved = fs::read_to_string(desktop.path("clock.srm")).unwrap();
        assert_eq!(saved.trim_end(), "(version:1,cells:[Int(30),Int(30)])");
    }
}

#[test]
fn pads_keys_and_the_mouse_reach_the_program() {
    let desktop = Desktop::new();
    let source = "var! before = -1, now = 0
        loop!
          mov now, poll_input(1) + 1000 * poll_input(2)
          if! key_held(119) then add now, 10000
          if! key_held(106) then add now, 20000
          if! mouse_held(MOUSE_RIGHT) then mov now, 1000 * mouse_x() + mouse_y()
          if! now != before then sig %print%, now
          mov before, now
          sig %flush_frame%
        end!";
    let retroarch = desktop.play(source, "");
    for (key, line) in [("Left", "4"), ("z", "16"), ("KP_Up", "11000"), ("j", "20000")] {
        desktop.xdotool(&format!("keydown {key}"));
        retroarch.prints_last(line);
        desktop.xdotool(&format!("keyup {key}"));
        retroarch.prints_last("0");
    }
    desktop.xdotool("mousemove 162 302 mousedown 3");
    retroarch.prints_last("40075");
}

#[test]
fn a_typed_line_reaches_the_program() {
    let desktop = Desktop::new();
    desktop.write("echo.asm", "IO TEXT #200 \"name\"\nIO INPUT #200\nSET u1 #1\nSTORE #1 u1\nHARDCALL #100");
    let retroarch = desktop.open("echo.asm", "input_auto_game_focus = 1\n", &[]);
    retroarch.prints_last("NAME");
    desktop.xdotool("key --delay 60 b u x BackSpace n Return");
    retroarch.prints_last("BUN");
}

#[test]
fn a_tone_reaches_the_sound_device_at_its_pitch_and_length() {
    let desktop = Desktop::new();
    desktop.write(
        ".asoundrc",
        "pcm.recorder { type file; slave.pcm { type null }; file sound.raw; format raw }",
    );
    desktop.write("tone.basm", "sig %tone%, 2, 440, 60, 80\nsig %flush_frame%");
    let settings = "audio_enable = true\naudio_driver = alsa\naudio_device = recorder\naudio_out_rate = 48000\n\
                    audio_rate_control = false\n";
    assert!(desktop.open("tone.basm", settings, &["--max-frames=120"]).ends_well());

    let bytes = fs::read(desktop.path("sound.raw")).unwrap();
    let samples: Vec<f32> = bytes.as_chunks().0.iter().map(|&sample| f32::from_le_bytes(sample)).collect();
    let pairs = samples.as_chunks::<2>().0;
    assert!(pairs.iter().all(|[left, right]| left == right));
    let swings: Vec<usize> =
        (1..pairs.len()).filter(|&at| pairs[at - 1][0] < 0.02 && pairs[at][0] >= 0.02).collect();
    let seconds = (swings[swings.len() - 1] - swings[0]) as f64 / 48_000.0;
    let hertz = (swings.len() - 1) as f64 / seconds;
    println!("{hertz:.2} Hz for {seconds:.3} s");
    assert!((hertz - 440.0).abs() < 1.0 && (seconds - 1.0).abs() < 0.03);
}

#[test]
fn saved_data_lasts_through_a_reset_and_into_the_next_run() {
    let desktop = Desktop::new();
    let source = "sig %save%, 0, saved(0) + 1\nsig %print%, saved(0)";
    let mut retroarch = desktop.play(source, "");
    retroarch.send("RESET");
    retroarch.prints_last("2");
    retroarch.quit();
    assert_eq!(desktop.play(source, "").printed(), ["3"]);
}

#[test]
fn a_state_is_saved_and_then_loaded_in_another_run() {
    let desktop = Desktop::new();
    let mut retroarch = desktop.play(WALK, "");
    desktop.xdotool("keydown Right");
    retroarch.prints_last("1");
    retroarch.send("SAVE_STATE");
    wait_for("the state", || fs::metadata(desktop.path("game.state")).ok().filter(|file| file.len() > 0));
    retroarch.quit();
    desktop.xdotool("keyup Right");

    let mut retroarch = desktop.play(&format!("sig %tone%, 0, 440, 1, 1\n{WALK}"), "");
    retroarch.send("LOAD_STATE");
    retroarch.prints_last("This state runs on an earlier build of the game, until you reset.");
    desktop.xdotool("keydown Up");
    retroarch.prints_last("1");
    // Right was down in the state, so this is a press only if the load has released it.
    desktop.xdotool("keydown Right");
    retroarch.prints_last("2");
}

#[test]
fn retroarchs_rewind_goes_back_frame_by_frame_and_play_goes_on() {
    let desktop = Desktop::new();
    let retroarch = desktop.play(CLOCK, "rewind_enable = true\n");
    let last_run_in_steps_of = |step: i64| {
        let frames: Vec<i64> = retroarch.printed().iter().map(|line| line.parse().unwrap()).collect();
        frames.windows(20).rposition(|run| run.windows(2).all(|pair| pair[1] - pair[0] == step))
    };
    wait_for("a second of play", || last_run_in_steps_of(1).filter(|&at| at > 60));
    desktop.xdotool("keydown r");
    let rewound = wait_for("frames in reverse", || last_run_in_steps_of(-1));
    desktop.xdotool("keyup r");
    wait_for("play again", || last_run_in_steps_of(1).filter(|&at| at > rewound));
}

#[test]
fn errors_and_faults_are_told_with_their_text_as_it_is() {
    let desktop = Desktop::new();
    desktop.write("%s%n.basm", "jmp nowhere ; %s%n%s");
    let mut retroarch = desktop.open("%s%n.basm", "", &[]);
    assert!(!retroarch.ends_well());
    let told = retroarch.printed().join("\n");
    assert!(told.contains("unknown label") && told.contains("jmp nowhere ; %s%n%s"), "{told}");
    assert!(retroarch.log().contains("SET_MESSAGE: unknown label"));

    let retroarch = desktop.play("sig %save%, 5000, 1 ; %s%n%s", "");
    wait_for("the fault", || retroarch.printed().into_iter().find(|line| line.ends_with("1 ; %s%n%s")));
    retroarch.quit();
}
