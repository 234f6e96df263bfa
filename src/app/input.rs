//! Sends each press to one of "press a button", a hotkey, the menus or the game.

mod navigation;

use std::time::{Duration, Instant};

use super::clock::Clock;
use super::controls::{self, Source, bound_to, buttons_of_key};
use super::gamepads::{Gamepads, PadEvent, PadId};
use super::keyboard::KeyPress;
use super::screen::{Layout, Size, Viewport};
use super::session::Game;
use super::window::MENUS;
use crate::MouseButton;
use crate::config::{Hotkey, Key, PadInput, Settings};
use crate::ui::{Capture, Device, Input, Keycaps, Press, Seat};
use navigation::Repeat;

/// What a player did. Places are in the window's pixels.
pub(super) enum InputEvent {
    KeyDown(KeyPress),
    MouseDown(MouseButton),
    Released(Source),
    MouseMoved((f64, f64)),
    /// The mouse is there without having moved, which must wake no `pause` and choose no row.
    MouseFound((f64, f64)),
    /// In notches of a wheel, upward.
    Scrolled(f32),
    FocusLost,
    Pad(PadEvent),
}

/// Who is listening.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Listener {
    /// "Press a button", on the controls screen.
    Capture,
    /// The shelf, a menu or a message.
    Menus,
    Game,
    /// The game waits for a dialog, or for its window to get the keyboard back.
    Nobody,
}

/// What an event is routed among.
pub(super) struct Receivers<'a> {
    pub listener: Listener,
    pub game: Option<&'a mut Game>,
    pub settings: &'a Settings,
    pub viewport: Viewport,
    pub is_focused: bool,
}

impl Receivers<'_> {
    fn shows_menus(&self) -> bool {
        matches!(self.listener, Listener::Capture | Listener::Menus)
    }

    fn listening_game(&mut self) -> Option<&mut Game> {
        self.game.as_deref_mut().filter(|_| self.listener == Listener::Game)
    }
}

/// What an event asks of the rest of the app. What is for the game has gone there already.
pub(super) enum Routed {
    Menus(Input),
    Hotkey(Hotkey, Source),
    Notice(String),
    Log(String),
    /// Something that shows, such as a lamp or a badge, may have changed.
    Redraw,
}

pub(super) struct InputRouter {
    pub gamepads: Gamepads,
    pub keycaps: Keycaps,
    /// The menus name the buttons of what was last used.
    pub last_used: Device,
    pub last_press: Instant,
    held_keys: Vec<(Source, Key)>,
    repeat: Option<Repeat>,
    /// When "press a button" has waited another second.
    capture_tick: Option<Instant>,
    pointer: Option<(f64, f64)>,
    /// Turns of the wheel that do not yet make a notch.
    scrolled: f32,
    routed: Vec<Routed>,
    clock: Clock,
}

impl InputRouter {
    pub fn new(clock: Clock) -> Self {
        Self {
            gamepads: Gamepads::default(),
            keycaps: Keycaps::default(),
            last_used: Device::Keyboard,
            last_press: clock.now(),
            held_keys: Vec::new(),
            repeat: None,
            capture_tick: None,
            pointer: None,
            scrolled: 0.0,
            routed: Vec::new(),
            clock,
        }
    }

    pub fn route(&mut self, event: InputEvent, to: &mut Receivers<'_>) -> Vec<Routed> {
        match event {
            InputEvent::KeyDown(press) => self.press_key(press, to),
            InputEvent::MouseDown(button) => self.press_mouse(button, to),
            InputEvent::Released(source) => self.release(|held| held == source, to),
            InputEvent::MouseMoved(place) => self.move_mouse(place, to),
            InputEvent::MouseFound(place) => self.pointer = Some(place),
            InputEvent::Scrolled(notches) => self.scroll(notches, to),
            // Their releases go to the other window. A pad's still come here.
            InputEvent::FocusLost => self.release(|source| !matches!(source, Source::Pad(..)), to),
            InputEvent::Pad(event) => self.hear_pad(event, to),
        }
        std::mem::take(&mut self.routed)
    }

    /// What the menus get from time alone: a held direction again, or the countdown of "press a button".
    pub fn take_due(&mut self, listener: Listener) -> Option<Input> {
        let now = self.clock.now();
        if listener == Listener::Capture {
            let tick = self.capture_tick.get_or_insert(now + Duration::from_secs(1));
            if *tick <= now {
                *tick = now + Duration::from_secs(1);
                return Some(Input::Capture(Capture::Second));
            }
        } else {
            self.capture_tick = None;
        }
        self.repeat.take_if(|_| listener != Listener::Menus);
        self.repeat.as_mut()?.take_press(now).map(Input::Press)
    }

    /// When [`Self::take_due`] next has something.
    pub fn deadline(&self) -> Option<Instant> {
        self.repeat.as_ref().map(|repeat| repeat.due).into_iter().chain(self.capture_tick).min()
    }

    /// What the controls screen shows of a player.
    pub fn seat(&self, seat: usize, settings: &Settings) -> Seat {
        let by_keys = self.held_keys.iter().flat_map(|&(_, key)| buttons_of_key(key, settings));
        let mut held: Vec<_> = by_keys.filter(|&(own, _)| own == seat).map(|(_, button)| button).collect();
        let Some(pad) = self.gamepads.in_seat(seat) else { return Seat { held, ..Seat::default() } };
        let bindings = pad.bindings(settings);
        held.extend(pad.held().flat_map(|input| bound_to(&bindings, input)));
        Seat {
            pad: Some(pad.identity.name.clone()),
            profile: pad.profile(settings).map(|(index, _)| index),
            held,
        }
    }

    fn press_key(&mut self, mut press: KeyPress, to: &mut Receivers<'_>) {
        let is_typing = to.listening_game().is_some_and(|game| game.console().is_reading_line());
        if press.is_repeat && !is_typing {
            return;
        }
        if let (Some(key), Some(label)) = (press.key, press.label) {
            self.keycaps.set(key, label);
        }
        // "Press a button" takes a key as itself, unless it is the player's way to back out.
        let is_taken = |key| to.listener == Listener::Capture || controls::is_bound(key, to.settings);
        let backs_out = to.listener == Listener::Capture && press.acts_as == Some(Key::Escape);
        if backs_out || !press.key.is_some_and(is_taken) {
            press.key = press.acts_as.or(press.key);
        }
        let source = Source::Key(press.place);
        self.held_keys.extend(press.key.filter(|_| !press.is_repeat).map(|key| (source, key)));
        self.note_press(Device::Keyboard, to);
        let step =
            press.key.filter(|_| to.shows_menus()).and_then(|key| navigation::press_of_key(key, to.settings));
        let hotkey = controls::hotkey_of_key(&press, is_typing, to.settings);
        if to.listener == Listener::Capture {
            self.routed
                .extend(press.shortcut().map(|keys| Routed::Menus(Input::Capture(Capture::Key(keys)))));
        } else if let Some(hotkey) = hotkey.filter(|&hotkey| !(hotkey == Hotkey::Menu && step.is_some())) {
            if !press.is_repeat {
                self.routed.push(Routed::Hotkey(hotkey, source));
            }
        } else if let Some(step) = step {
            self.step_through_menus(source, step);
        } else if let (settings, Some(game)) = (to.settings, to.listening_game()) {
            game.controls.press_key(&press, settings);
        }
    }

    fn move_mouse(&mut self, place: (f64, f64), to: &mut Receivers<'_>) {
        (self.pointer, self.last_press) = (Some(place), self.clock.now());
        if to.shows_menus() {
            let (x, y) = Layout::new(MENUS, to.viewport).pixel_at(place);
            self.routed.push(Routed::Menus(Input::MouseMove(x, y)));
        } else {
            self.point_in_game(to);
        }
    }

    fn press_mouse(&mut self, button: MouseButton, to: &mut Receivers<'_>) {
        if to.shows_menus() {
            self.note_press(Device::Keyboard, to);
            match (button, self.pointer.map(|place| Layout::new(MENUS, to.viewport).pixel_at(place))) {
                (MouseButton::Left, Some((x, y))) => self.routed.push(Routed::Menus(Input::Click(x, y))),
                (MouseButton::Right, _) => self.routed.push(Routed::Menus(Input::Press(Press::Back))),
                _ => {}
            }
        } else {
            self.point_in_game(to);
            if let Some(game) = &mut to.game {
                game.controls.press_mouse(button);
            }
        }
    }

    fn point_in_game(&self, to: &mut Receivers<'_>) {
        if let (viewport, Some(place), Some(game)) = (to.viewport, self.pointer, to.listening_game()) {
            let (width, height) = game.build().info().screen;
            game.controls.move_mouse(Layout::new(Size::new(width, height), viewport).nearest_pixel(place));
        }
    }

    fn scroll(&mut self, notches: f32, to: &mut Receivers<'_>) {
        self.scrolled += notches;
        if self.scrolled.abs() < 1.0 {
            return;
        }
        if let Some(game) = to.listening_game() {
            game.controls.turn_wheel(self.scrolled as i32);
            (self.scrolled, self.last_press) = (self.scrolled.fract(), self.clock.now());
        } else {
            self.routed.push(Routed::Menus(if self.scrolled > 0.0 {
                Input::WheelUp
            } else {
                Input::WheelDown
            }));
            self.scrolled = 0.0;
        }
    }

    fn hear_pad(&mut self, event: PadEvent, to: &mut Receivers<'_>) {
        match event {
            PadEvent::Connected(pad) => {
                let (id, name) = (pad.identity.id, pad.identity.name.clone());
                self.gamepads.connect(*pad);
                self.routed.push(Routed::Notice(match self.gamepads.get(id).and_then(|pad| pad.seat) {
                    Some(seat) => format!("Player {}: {name}", seat + 1),
                    None => format!("{name} waits for a free seat"),
                }));
            }
            PadEvent::Disconnected(id) => {
                self.release(|source| matches!(source, Source::Pad(held, _) if held == id), to);
                if let Some(pad) = self.gamepads.disconnect(id) {
                    self.routed.push(Routed::Notice(format!("{} was unplugged", pad.identity.name)));
                }
            }
            PadEvent::Moved(id, element, value) => {
                let changes = self.gamepads.get(id).map(|pad| pad.update(element, value, to.settings));
                for (input, is_down) in changes.unwrap_or_default() {
                    if is_down { self.press_pad(id, input, to) } else { self.release_pad(id, input, to) }
                }
            }
            PadEvent::Unsupported(cause) => {
                self.routed.push(Routed::Log(format!("warning: no gamepads: {cause}")))
            }
        }
    }

    /// Behind another window a pad still plays, but does not reach the menus.
    fn press_pad(&mut self, id: PadId, input: PadInput, to: &mut Receivers<'_>) {
        self.note_press(Device::Pad, to);
        let (settings, is_heard) = (to.settings, to.is_focused || to.listener == Listener::Game);
        let Some(pad) = self.gamepads.get(id).filter(|_| is_heard) else { return };
        let starts_game = to.game.is_none() && input == PadInput::Start;
        let step = navigation::press_of_pad(pad, input, settings).or(starts_game.then_some(Press::Confirm));
        if to.listener == Listener::Capture {
            self.routed.push(Routed::Menus(Input::Capture(Capture::PadDown(input))));
        } else if let Some(hotkey) = controls::hotkey_of_pad(pad, input, settings).filter(|_| to.is_focused) {
            self.routed.push(Routed::Hotkey(hotkey, Source::Pad(id, input)));
        } else if let Some(step) = step.filter(|_| to.shows_menus()) {
            self.step_through_menus(Source::Pad(id, input), step);
        } else if let Some(game) = to.listening_game() {
            game.controls.press_pad(pad, input, settings);
        }
    }

    fn release_pad(&mut self, id: PadId, input: PadInput, to: &mut Receivers<'_>) {
        self.release(|source| source == Source::Pad(id, input), to);
        if to.listener == Listener::Capture {
            self.routed.push(Routed::Menus(Input::Capture(Capture::PadUp(input))));
        }
    }

    fn step_through_menus(&mut self, source: Source, step: Press) {
        self.repeat = Repeat::new(source, step, self.clock.now());
        self.routed.push(Routed::Menus(Input::Press(step)));
    }

    fn note_press(&mut self, device: Device, to: &Receivers<'_>) {
        (self.last_used, self.last_press) = (device, self.clock.now());
        if to.shows_menus() {
            self.routed.push(Routed::Redraw);
        }
    }

    fn release(&mut self, is_released: impl Fn(Source) -> bool, to: &mut Receivers<'_>) {
        self.held_keys.retain(|&(source, _)| !is_released(source));
        self.repeat.take_if(|repeat| is_released(repeat.source));
        let mut shows = to.shows_menus();
        if let Some(game) = &mut to.game {
            game.controls.release(&is_released);
            shows |= game.transport.release(&is_released);
        }
        if shows {
            self.routed.push(Routed::Redraw);
        }
    }
}
