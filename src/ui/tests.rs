//! A small app around the screens, for their tests.

mod navigation;
mod pictures;

use super::*;
use crate::config::Settings;
use crate::device::event::PLAYERS;
use crate::device::picture::Color;
use crate::store::Preview;

/// Owns what the screens borrow, and applies the changes that they ask for.
struct Bench {
    ui: Ui,
    settings: Settings,
    shelf: Vec<Entry>,
    seats: [Seat; PLAYERS],
    slots: [Option<Preview>; SLOTS],
    /// The screen of the game, which is the first on the shelf.
    screen: Option<Picture>,
    device: Device,
    keycaps: Keycaps,
}

/// Hills under a sky of some colour.
fn landscape(width: i32, height: i32, sky: u32) -> Picture {
    let mut picture = Picture::new(width as u32, height as u32);
    let mut canvas = Canvas::new(&mut picture);
    canvas.fill_rect(0, 0, width, height, Color::from_hex(sky));
    canvas.fill_circle(width * 3 / 4, height / 4, height / 8, Color::from_hex(0xffe9a0));
    canvas.fill_circle(width * 4 / 5, height * 5 / 4, height * 2 / 3, Color::from_hex(0x2f7d54));
    canvas.fill_circle(width / 4, height * 4 / 3, height * 3 / 4, Color::from_hex(0x4fae62));
    picture
}

fn entry(title: &str, section: Section, cover: Option<Picture>) -> Entry {
    let controls =
        [("Left/Right", "Run"), ("A", "Jump; hold to go higher"), ("B", "Throw a bun"), ("Start", "Pause")];
    let about = About {
        title: title.to_owned(),
        author: "The Bakebox authors".to_owned(),
        description: "Carry the morning's bread over the hills before it cools, and mind the geese."
            .to_owned(),
        controls: controls.map(|(input, action)| (input.to_owned(), action.to_owned())).into(),
        players: 2,
    };
    Entry { about, cover, section, kept: None }
}

fn slot(age: u64) -> Option<Preview> {
    Some(Preview { thumbnail: Some(landscape(240, 135, 0x6fb7e8)), age: Ok(age) })
}

impl Bench {
    fn at_shelf() -> Self {
        let skies = [0x6fb7e8, 0x33306b, 0xf0907a].into_iter().cycle();
        let mut shelf: Vec<Entry> =
            (["Bread Run", "Night Shift", "Sunrise"].into_iter().cycle().zip(skies).take(9))
                .map(|(title, sky)| entry(title, Section::Bundled, Some(landscape(128, 80, sky))))
                .collect();
        shelf[1].kept = slot(300);
        shelf.push(entry("A tall cover", Section::Recent, Some(landscape(300, 400, 0xb07fd0))));
        shelf.push(entry("maze", Section::Recent, None));
        shelf.push(entry("My second game, with sound", Section::Folder, None));
        Self {
            ui: Ui::default(),
            settings: Settings::default(),
            shelf,
            seats: Default::default(),
            slots: [slot(300), None, slot(200 * 86_400), None],
            screen: None,
            device: Device::Keyboard,
            keycaps: Keycaps::default(),
        }
    }

    fn in_menu() -> Self {
        let mut bench = Self { screen: Some(landscape(240, 135, 0x6fb7e8)), ..Self::at_shelf() };
        bench.ui.open_menu();
        bench
    }

    fn context(&self) -> Context<'_> {
        let game = self.screen.as_ref().map(|screen| Game {
            about: &self.shelf[0].about,
            screen,
            slots: &self.slots,
            slot: 0,
            can_undo_load: true,
            can_rewind: true,
            fast_forward: false,
            slow_motion: true,
            recording: false,
            can_continue: false,
            is_stand_alone: false,
        });
        let (settings, settings_path) = (&self.settings, Some("~/.config/bakebox/config.ron"));
        Context {
            settings,
            settings_path,
            shelf: &self.shelf,
            seats: &self.seats,
            keycaps: &self.keycaps,
            game,
            device: self.device,
        }
    }

    fn send(&mut self, input: Input) -> Response {
        let mut ui = self.ui.clone();
        let response = ui.handle(input, &self.context());
        self.ui = ui;
        if let Some(Command::Change(changes)) = &response.command {
            for change in changes.iter() {
                change.clone().apply(&mut self.settings);
            }
        }
        response
    }

    /// Presses `^v<>` for the directions, `A`, `B` and `X`, and `[]` for the pages. Gives the last command.
    fn press(&mut self, presses: &str) -> Option<Command> {
        let mut command = None;
        for letter in presses.chars() {
            command = self.send(Input::Press(PRESSES["^v<>ABX[]".find(letter).unwrap()])).command;
        }
        command
    }

    fn picture(&self) -> Picture {
        let mut picture = Picture::new(WIDTH as u32, HEIGHT as u32);
        if let Some(screen) = &self.screen {
            cover::draw_fitted(&mut Canvas::new(&mut picture), screen, paint::SCREEN);
        }
        self.ui.draw(&mut picture, &self.context());
        picture
    }
}

const PRESSES: [Press; 9] = {
    use Press::{Back, Confirm, Down, Left, PageDown, PageUp, Right, Secondary, Up};
    [Up, Down, Left, Right, Confirm, Back, Secondary, PageUp, PageDown]
};
