//! A game against a frontend that only keeps notes.

mod controls;
mod saving;
mod states;

use std::ffi::CStr;
use std::path::{Path, PathBuf};

use super::*;
use crate::frontend::Control;

#[derive(Default)]
struct Notes {
    controls: Vec<(Control, i16)>,
    typed: String,
    options: Vec<(&'static CStr, &'static str)>,
    is_rolling_back: bool,
    rumbles: Vec<(u32, u16)>,
    sizes: Vec<(u32, u32)>,
    pixels: Vec<u32>,
    samples: Vec<[i16; 2]>,
    logged: Vec<String>,
    shown: Vec<String>,
}

impl Frontend for Notes {
    fn poll(&mut self) -> String {
        std::mem::take(&mut self.typed)
    }

    fn read(&self, control: Control) -> i16 {
        self.controls.iter().find(|(known, _)| *known == control).map_or(0, |&(_, value)| value)
    }

    fn rumble(&mut self, port: u32, strength: u16) {
        self.rumbles.push((port, strength));
    }

    fn resize(&mut self, size: (u32, u32)) {
        self.sizes.push(size);
    }

    fn draw(&mut self, pixels: &[u32], _: (u32, u32)) {
        pixels.clone_into(&mut self.pixels);
    }

    fn play(&mut self, samples: &[[i16; 2]]) {
        samples.clone_into(&mut self.samples);
    }

    fn option(&self, key: &CStr) -> Option<String> {
        self.options.iter().find(|(known, _)| *known == key).map(|&(_, value)| value.to_owned())
    }

    fn is_rolling_back(&self) -> bool {
        self.is_rolling_back
    }

    fn log(&mut self, _: LogLevel, line: &str) {
        self.logged.push(line.to_owned());
    }

    fn show(&mut self, line: &str) {
        self.shown.push(line.to_owned());
    }
}

struct Rig {
    game: Game,
    notes: Notes,
}

impl Rig {
    fn new(source: &str) -> Self {
        Self::with(program(source), &[])
    }

    fn with(cartridge: Cartridge, options: &[(&'static CStr, &'static str)]) -> Self {
        let notes = Notes { options: options.to_vec(), ..Notes::default() };
        Self { game: Game::new(cartridge, &notes), notes }
    }

    /// Runs frames with these controls held, and returns what was logged in them.
    fn hold(&mut self, controls: &[(Control, i16)], frames: usize) -> String {
        self.notes.controls = controls.to_vec();
        self.notes.logged.clear();
        for _ in 0..frames {
            self.game.run_frame(&mut self.notes);
        }
        self.notes.logged.join(" ")
    }

    fn run(&mut self, frames: usize) -> String {
        self.hold(&[], frames)
    }

    fn save(&mut self) -> Option<Vec<u8>> {
        let mut buffer = vec![0; self.game.state_size()];
        self.game.save_state(&mut buffer, &mut self.notes).then_some(buffer)
    }

    fn load(&mut self, state: &[u8]) -> bool {
        self.game.load_state(state, &mut self.notes)
    }
}

fn program(source: &str) -> Cartridge {
    Cartridge::from_bytes("game.basm", source.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

/// A program that runs `body` once a frame.
fn each_frame(body: &str) -> String {
    format!("loop!\n{body}\nsig %flush_frame%\nend!")
}

fn format_sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/formats").join(name)
}

#[test]
fn pictures_and_sound_are_the_consoles() {
    let cartridge = Cartridge::bundled("paddles").unwrap();
    let mut console = Console::new(&cartridge, Options::default());
    let mut rig = Rig::with(cartridge, &[(options::SEED, "same")]);
    for _ in 0..120 {
        rig.run(1);
        console.step(&[]);
        assert!(
            console.screen().pixels().iter().map(|color| color.hex()).eq(rig.notes.pixels.iter().copied())
        );
        assert!(console.samples().iter().map(|&sample| [sample; 2]).eq(rig.notes.samples.iter().copied()));
    }
}

#[test]
fn a_game_has_its_samples_in_stereo_and_the_budget_that_it_wishes_for() {
    let mut rig = Rig::with(Cartridge::open(format_sample("recorded.cart.png")).unwrap(), &[]);
    assert_eq!(rig.run(1), "0");
    rig.run(5);
    assert!(rig.notes.samples.iter().any(|&[left, right]| left.abs_diff(right) > 5000));
}

#[test]
fn each_run_has_its_own_random_numbers_unless_the_option_says_otherwise() {
    let runs = |options| {
        let mut rig = Rig::with(program("sig %print%, random(0, 1000000000000)"), options);
        let first = rig.run(1);
        rig.game.reset(&mut rig.notes);
        first == rig.run(1)
    };
    assert_eq!((runs(&[]), runs(&[(options::SEED, "same")])), (false, true));
}

#[test]
fn the_frontend_hears_of_each_change_of_size() {
    let mut rig = Rig::new("sig %print%, 1\npause\nsig %flush_frame%");
    rig.run(3);
    rig.hold(&[(Control::Key(32), 1)], 3);
    assert_eq!(rig.notes.sizes, [(480, 300), (160, 100)]);
}

#[test]
fn a_fault_is_logged_once_and_stays_on_the_screen_until_a_load() {
    let mut rig = Rig::new("sig %flush_frame%\nsig %save%, 5000, 1 ; \" \\ é");
    let start = rig.save().unwrap();
    assert_eq!(rig.run(5).matches("game.basm:2").count(), 1);
    assert!(rig.notes.pixels.iter().filter(|&&pixel| pixel != 0).count() > 1000);
    assert!(rig.load(&start));
    rig.run(1);
    assert_eq!(rig.notes.sizes, [(480, 300), (160, 100)]);
}

#[test]
fn control_characters_reach_neither_the_log_nor_the_screen() {
    let mut notes = Notes::default();
    notes.report(LogLevel::Error, "a\0b\x1b[2J\nc");
    assert_eq!((notes.logged.join("|"), notes.shown.join("|")), ("a�b�[2J|c".into(), "a�b�[2J".into()));
}
