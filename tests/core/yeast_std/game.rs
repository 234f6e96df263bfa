//! Runs a small program, plays it, and looks at what it prints and draws.

use std::{env, fs};

use bakebox::Event::{PadDown, PadUp, Text};
use bakebox::{Button, Cartridge, Color, Console, Event, Options, SavedData, Status};

use crate::rig::{Folder, project, read_png};

pub const SIZES: [(u32, u32); 2] = [(160, 100), (320, 180)];
pub const ACCENT: Color = Color::from_hex(0xffc857);
pub const WHITE: Color = Color::from_hex(0xffffff);

/// A running program, and what it has printed.
pub struct Game {
    pub console: Console,
    printed: String,
}

impl Game {
    pub fn new(source: &str) -> Self {
        Self::start(source, SIZES[0], SavedData::default())
    }

    /// Runs the first frame. The cartridge has a sheet of 8 × 8 tiles, and a small map called `ROOM`.
    pub fn start(source: &str, screen: (u32, u32), saved_data: SavedData) -> Self {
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

    pub fn step(&mut self, events: &[Event]) -> &mut Self {
        self.console.step(events);
        self.printed += &String::from_utf8_lossy(self.console.output());
        self
    }

    pub fn wait(&mut self, frames: u32) -> &mut Self {
        for _ in 0..frames {
            self.step(&[]);
        }
        self
    }

    pub fn tap(&mut self, buttons: &[Button]) -> &mut Self {
        for &button in buttons {
            self.step(&[PadDown(1, button)]).step(&[PadUp(1, button)]).wait(1);
        }
        self
    }

    pub fn type_text(&mut self, text: &str) -> &mut Self {
        self.step(&[Text(text.into())]).wait(2)
    }

    /// Presses a key that types a letter and is also bound to a button.
    pub fn bound_key(&mut self, letter: &str, player: u8, button: Button) -> &mut Self {
        self.step(&[PadDown(player, button), Text(letter.into())]).step(&[PadUp(player, button)]).wait(1)
    }

    /// The lines printed since the last call, joined by `; `.
    #[track_caller]
    pub fn said(&mut self) -> String {
        assert_eq!(self.console.fault(), None);
        std::mem::take(&mut self.printed).lines().collect::<Vec<_>>().join("; ")
    }

    pub fn pixel(&self, x: u32, y: u32) -> Color {
        self.console.screen().pixel(x, y)
    }

    /// Where the screen has this colour.
    pub fn places_of(&self, color: Color) -> Vec<(u32, u32)> {
        let screen = self.console.screen();
        let places = (0..screen.height()).flat_map(|y| (0..screen.width()).map(move |x| (x, y)));
        places.filter(|&(x, y)| screen.pixel(x, y) == color).collect()
    }

    /// Compares the screen with `tests/snapshots/library/NAME-WIDTH.png`, which `BAKEBOX_BLESS=1` rewrites.
    #[track_caller]
    pub fn looks_like(&mut self, name: &str) -> &mut Self {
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
pub fn output(source: &str) -> String {
    let mut game = Game::new(source);
    game.wait(200);
    let said = game.said();
    assert_eq!(game.console.status(), Status::Halted);
    said
}

/// Checks that each expression prints the text beside it.
#[track_caller]
pub fn check(setup: &str, cases: &[(&str, &str)]) {
    let prints: String = cases.iter().map(|(expression, _)| format!("\nprint({expression})")).collect();
    let expected: Vec<_> = cases.iter().map(|&(_, printed)| printed).collect();
    assert_eq!(output(&format!("{setup}{prints}")), expected.join("; "));
}
