//! The signals that pitch, turn down, pan and loop sounds, by what they sound like.

use std::fs;

use bakebox::{Cartridge, Console, Options, Status};

use crate::rig::{Folder, assert_mentions, project};

const FRAME: usize = 800;
const SOUNDS: &str = "
effect HUM triangle
  a4:60
effect BLIP triangle
  a4:6
instrument soft triangle
tune DRONE
  soft: a4:8
tune JINGLE once tempo 300
  soft: a4";

/// A game that runs each step and then lets ten frames pass.
fn boot(steps: &[&str]) -> Console {
    let wait = "\nfor! n in 0..10\nsig %flush_frame%\nend!\n";
    boot_entry("main.basm", &(steps.join(wait) + wait))
}

fn boot_entry(entry: &str, source: &str) -> Console {
    let folder = Folder::new();
    let samples = r#"[(name: "THEME", file: "theme.ogg"), (name: "PLUCK", file: "pluck.wav", note: "a4")]"#;
    folder.write("cart.ron", format!(r#"(entry: "{entry}", sounds: ["a.sound"], samples: {samples})"#));
    folder.write("a.sound", SOUNDS).write(entry, source);
    for name in ["theme.ogg", "pluck.wav"] {
        folder.write(name, fs::read(project("tests/recordings").join(name)).unwrap());
    }
    let cartridge = Cartridge::open(folder.path("")).unwrap_or_else(|error| panic!("{error}"));
    Console::new(&cartridge, Options::default())
}

/// Ten frames of sound, and what was printed in them.
struct Heard {
    sides: [Vec<i16>; 2],
    printed: String,
}

impl Heard {
    fn next(console: &mut Console) -> Self {
        let mut heard = Self { sides: Default::default(), printed: String::new() };
        for _ in 0..10 {
            console.step(&[]);
            heard.printed += &String::from_utf8_lossy(console.output());
            assert_eq!(console.samples().len(), FRAME);
            for (&[left, right], &mono) in console.stereo_samples().iter().zip(console.samples()) {
                assert_eq!(mono, left.midpoint(right));
                heard.sides[0].push(left);
                heard.sides[1].push(right);
            }
        }
        heard
    }

    /// Each side's pitch in hertz, and its level in percent of a centred triangle's, once they have settled.
    fn measured(&self) -> [(u32, u32); 2] {
        self.sides.each_ref().map(|side| {
            let side = &side[4 * FRAME..];
            let power = side.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / side.len() as f64;
            (pitch(side), (power.sqrt() / (3250.0 * 1.4 / 3_f64.sqrt()) * 100.0).round() as u32)
        })
    }

    fn largest_step(&self) -> u16 {
        self.sides
            .iter()
            .flat_map(|side| side.windows(2))
            .map(|pair| pair[0].abs_diff(pair[1]))
            .max()
            .unwrap()
    }
}

fn pitch(samples: &[i16]) -> u32 {
    let rises: Vec<usize> =
        (1..samples.len()).filter(|&at| samples[at - 1] < 0 && samples[at] >= 0).collect();
    match rises[..] {
        [first, .., last] => ((rises.len() - 1) as f64 * 48_000.0 / (last - first) as f64).round() as u32,
        _ => 0,
    }
}

const SILENT: (u32, u32) = (0, 0);

#[track_caller]
fn assert_heard(steps: &[(&str, [(u32, u32); 2])]) {
    let mut console = boot(&steps.iter().map(|(step, _)| *step).collect::<Vec<_>>());
    for (step, expected) in steps {
        let heard = Heard::next(&mut console);
        assert_eq!(heard.measured(), *expected, "{step}: {:?}", console.fault());
        assert!(heard.largest_step() < 600, "{step} clicks");
    }
}

#[test]
fn an_effect_starts_at_a_pitch_a_volume_and_a_pan_and_changes_them_as_it_sounds() {
    assert_heard(&[
        ("sig %play_sfx%, HUM, 12, 50, PAN_LEFT", [(880, 71), SILENT]),
        ("sig %adjust_sfx%, HUM, -0.5, 100, 44", [(427, 75), (427, 120)]),
        ("sig %adjust_sfx%, HUM, 0, 900, 900", [SILENT, (440, 141)]),
        ("sig %sfx%, HUM", [(440, 100); 2]),
        ("sig %adjust_sfx%, BLIP, 7, 0, 0\nsig %stop_sfx%, BLIP", [(440, 100); 2]),
        ("sig %stop_sfx%, HUM", [SILENT; 2]),
    ]);
}

#[test]
fn loops_go_on_unbroken_each_in_its_own_voice_until_they_are_stopped() {
    assert_heard(&[
        ("sig %loop_sfx%, BLIP, 0, 100, PAN_LEFT, 0", [(440, 141), SILENT]),
        ("sig %loop_sfx%, BLIP, -12, 50, PAN_RIGHT, 7", [(440, 141), (220, 71)]),
        ("sig %loop_sfx%, BLIP, 7, 100, PAN_LEFT, 0", [(659, 141), (220, 71)]),
        ("sig %stop_loop%, 0", [SILENT, (220, 71)]),
        ("sig %stop_loop%, 7", [SILENT; 2]),
    ]);
}

#[test]
fn asking_for_a_loop_in_every_frame_sounds_as_asking_once() {
    let call = "sig %loop_sfx%, PLUCK, 3, 100, 0, 0";
    let mut again = boot_entry("main.basm", &format!("loop!\n{call}\nsig %flush_frame%\nend!"));
    let once = Heard::next(&mut boot(&[call]));
    assert!(once.measured()[0].1 > 50 && Heard::next(&mut again).sides == once.sides);
}

#[test]
fn the_music_keeps_its_adjustment_from_tune_to_tune() {
    assert_heard(&[
        ("sig %music%, DRONE", [(440, 100); 2]),
        ("sig %adjust_music%, -12, 30, PAN_CENTER", [(220, 30); 2]),
        ("sig %stop_music%", [SILENT; 2]),
        ("sig %music%, DRONE", [(220, 30); 2]),
    ]);
}

#[test]
fn a_channel_is_panned_while_it_sounds_and_borrows_a_wave() {
    assert_heard(&[
        ("sig %tone_pan%, 2, PAN_RIGHT\nsig %tone%, 2, 440, 20, 50", [SILENT, (440, 141)]),
        ("sig %tone_pan%, 2, PAN_LEFT", [(440, 141), SILENT]),
        ("sig %tone_wave%, 3, HUM\nsig %tone%, 3, 330, 10, 50", [(330, 100); 2]),
    ]);
    let mut console = boot(&[
        "sig %tone_wave%, 0, PLUCK\nsig %tone%, 0, 110, 10, 50",
        "sig %tone_wave%, 0, 0\nsig %tone%, 0, 200, 10, 50",
    ]);
    let [(hertz, level), _] = Heard::next(&mut console).measured();
    assert!(hertz == 110 && (90..105).contains(&level), "{hertz} Hz at {level}");
    assert_eq!(Heard::next(&mut console).measured(), [(200, 123); 2]);
}

#[test]
fn an_ogg_file_is_music_in_stereo_that_goes_round() {
    let mut console = boot(&["sig %music%, THEME", "", ""]);
    for _ in 0..3 {
        let [(left, level), (right, _)] = Heard::next(&mut console).measured();
        assert!((left, right) == (440, 660) && (205..225).contains(&level), "{left}, {right} at {level}");
    }
}

#[test]
fn a_program_can_tell_when_a_sound_is_over() {
    let ask = "sig %print%, sfx_playing(PLUCK)\nsig %print%, sfx_playing(BLIP)\nsig %print%, music_playing()";
    // An octave down, the sample lasts twelve frames.
    let start = format!("sig %play_sfx%, PLUCK, -12, 100, 0\nsig %sfx%, BLIP\nsig %music%, JINGLE\n{ask}");
    let mut console = boot(&[&start, ask, ask]);
    let answers = [(); 3].map(|()| Heard::next(&mut console).printed.replace('\n', " "));
    assert_eq!(answers, ["true true true ", "true false false ", "false false false "]);
}

#[test]
fn each_cpu_pitches_and_pans_an_effect() {
    let stack = "push HUM\npush -0.5\npush 100\npush PAN_RIGHT\nsig play_sfx\nhalt";
    let asmx = "SIG play_sfx #HUM #-0.5 #100 #PAN_RIGHT";
    for (entry, source) in [("a.copper", stack), ("a.vkasm", stack), ("a.asm", asmx)] {
        assert_eq!(Heard::next(&mut boot_entry(entry, source)).measured(), [SILENT, (427, 141)], "{entry}");
    }
}

#[test]
fn a_tune_is_no_effect_and_a_fault_ends_the_loops() {
    let mut console = boot(&["sig %loop_sfx%, HUM, 0, 100, 0, 0", "sig %stop_sfx%, DRONE"]);
    Heard::next(&mut console);
    assert_eq!(Heard::next(&mut console).measured(), [SILENT; 2]);
    assert!(console.status() == Status::Faulted && console.is_idle());
    assert_mentions(&console.fault().unwrap().to_string(), &["%stop_sfx%", "no `effect` number 3"]);
}
