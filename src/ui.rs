//! The launcher, the menus and the overlays, in the console's own pixels.
//!
//! Nothing here knows a window, a file or a clock. The app lends a [`Context`], passes each [`Input`] to
//! [`Ui::handle`], carries out the [`Command`] that comes back, and shows [`Ui::draw`]'s picture whenever no
//! game is loaded or [`Ui::is_open`]. The picture changes only with an input or with the context.

mod chalk;
mod command;
mod context;
mod controls;
mod cover;
mod cue;
mod keycaps;
mod labels;
mod layer;
mod menu;
mod message;
mod overlay;
mod paint;
mod rebind;
mod rows;
mod scenery;
mod screen;
mod shelf;
mod slots;
mod step;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use self::command::{Capture, Command, GameCommand, Input, Press, Response};
pub(crate) use self::context::{About, Context, Device, Entry, Game, SLOTS, Seat, Section};
use self::cue::Cue;
pub(crate) use self::keycaps::Keycaps;
pub(crate) use self::labels::describe_state;
use self::layer::Layer;
use self::menu::Menu;
pub(crate) use self::message::Message;
pub(crate) use self::overlay::{Badge, Overlay, Stats};
use self::screen::Screen;
use self::shelf::Shelf;
use self::step::{Page, Step};
use crate::config::Settings;
use crate::device::display::Canvas;
use crate::device::picture::{Color, Picture};

/// The size of [`Ui::draw`]'s picture.
pub(crate) const WIDTH: i32 = 480;
pub(crate) const HEIGHT: i32 = 270;
/// For the part of a window that the picture does not fill.
pub(crate) const BORDER: Color = paint::COCOA;

/// Games name the console's buttons, so a player at the keyboard is told which keys they are.
pub(crate) fn key_reminder(context: &Context<'_>) -> Option<String> {
    let wanted =
        labels::legend(context).into_iter().filter(|(name, _)| ["A", "B", "Start"].contains(&name.as_str()));
    let keys: Vec<String> = wanted.map(|(name, key)| format!("{name} is {key}")).collect();
    (context.device == Device::Keyboard && !keys.is_empty())
        .then(|| format!("On your keyboard, {}", keys.join(", ")))
}

/// The names of the hotkeys that a change of the settings has taken the last key from.
pub(crate) fn hotkeys_left_without_keys(before: &Settings, after: &Settings) -> Vec<&'static str> {
    let has_key = |settings: &Settings, hotkey| {
        settings.hotkeys.keyboard.get(&hotkey).is_some_and(|keys| !keys.is_empty())
    };
    let lost =
        labels::HOTKEYS.into_iter().filter(|&(hotkey, _)| has_key(before, hotkey) && !has_key(after, hotkey));
    lost.map(|(_, name)| name).collect()
}

/// Which screens are open, and where the player is in each.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Ui {
    shelf: Shelf,
    /// What lies over the shelf or the game. Only the last is shown.
    layers: Vec<Layer>,
}

impl Ui {
    /// Whether a menu or message is open. A game stays stopped while one is.
    pub fn is_open(&self) -> bool {
        !self.layers.is_empty()
    }

    /// Whether the controls screen waits for a key or pad input, and so wants [`Input::Capture`].
    pub fn is_capturing(&self) -> bool {
        matches!(self.layers.last(), Some(Layer::Controls(controls)) if controls.is_capturing())
    }

    /// Opens the menu over the game.
    pub fn open_menu(&mut self) {
        self.layers = vec![Layer::Menu(Menu::new(Page::Game))];
    }

    /// Shows a message over whatever is open, in place of an earlier message.
    pub fn show_message(&mut self, message: Message) {
        self.close_message();
        self.layers.push(Layer::Message(message));
    }

    /// Takes away a message whose cause has gone.
    fn close_message(&mut self) {
        self.layers.pop_if(|layer| matches!(layer, Layer::Message(_)));
    }

    /// Closes every menu and message.
    pub fn close(&mut self) {
        self.layers.clear();
    }

    pub fn handle(&mut self, input: Input, context: &Context<'_>) -> Response {
        let before = self.clone();
        let step = self.step(input, context);
        let (command, cue) = self.follow(step, context);
        let changed = *self != before;
        let is_quiet = matches!(input, Input::MouseMove(..) | Input::Capture(_));
        let cue = cue.or((changed && !is_quiet).then_some(Cue::Move));
        Response { redraw: changed || command.is_some(), command, cue }
    }

    /// Draws the top screen, over the shelf. With a game, what `picture` holds is dimmed and shows through instead.
    pub fn draw(&self, picture: &mut Picture, context: &Context<'_>) {
        let canvas = &mut Canvas::new(picture);
        if context.game.is_none() {
            self.shelf.draw(canvas, context);
        }
        if let Some(layer) = self.layers.last() {
            paint::dim(canvas, paint::SCREEN);
            layer.screen().draw(canvas, context);
        }
        screen::draw_hints(canvas, self.top(), context);
    }

    fn top(&self) -> &dyn Screen {
        self.layers.last().map_or(&self.shelf, Layer::screen)
    }

    fn step(&mut self, input: Input, context: &Context<'_>) -> Step {
        if let (Input::Capture(capture), Some(Layer::Controls(controls))) = (input, self.layers.last_mut()) {
            return controls.capture(capture, context);
        }
        let top = self.layers.last_mut().map_or(&mut self.shelf as &mut dyn Screen, Layer::screen_mut);
        let press = match input {
            Input::Press(press) => Some(press),
            Input::WheelUp => Some(top.wheel()[0]),
            Input::WheelDown => Some(top.wheel()[1]),
            Input::Click(x, y) => {
                screen::hint_at((x, y), top, context).or_else(|| top.click((x, y), context))
            }
            Input::MouseMove(x, y) => {
                top.point((x, y), context);
                None
            }
            Input::Capture(_) => None,
        };
        press.map_or(Step::Stay, |press| top.press(press, context))
    }

    fn follow(&mut self, step: Step, context: &Context<'_>) -> (Option<Command>, Option<Cue>) {
        match step {
            Step::Stay => (None, None),
            Step::Refuse => (None, Some(Cue::Refuse)),
            Step::Open(destination) => {
                self.layers.push(Layer::open(destination, context));
                (None, Some(Cue::Confirm))
            }
            Step::Replace(destination, command) => {
                self.layers = vec![Layer::open(destination, context)];
                (Some(command), Some(Cue::Confirm))
            }
            Step::Close => {
                self.layers.pop();
                (
                    (!self.is_open() && context.game.is_some()).then_some(GameCommand::Resume.into()),
                    Some(Cue::Back),
                )
            }
            Step::Ask(command) => {
                let cue = command.cue();
                if command.closes_menus() {
                    self.close();
                }
                (Some(command), Some(cue))
            }
        }
    }
}
