//! Sends each press to one of "press a button", a hotkey, the menus or the game.

use super::Shell;
use crate::MouseButton;
use crate::app::controls::{self, Source};
use crate::app::game::Game;
use crate::app::gamepads::{PadId, Report};
use crate::app::keyboard::KeyPress;
use crate::app::navigation::{self, Repeat};
use crate::app::screen::{Layout, Size};
use crate::app::ui::{Capture, Device, Input, Press};
use crate::app::window::MENUS;
use crate::config::{Hotkey, PadInput};

impl Shell {
    pub fn press_key(&mut self, press: &KeyPress) {
        let (source, settings) = (Source::Key(press.place), &self.settings.current);
        let is_typing =
            !self.is_stopped() && self.game.as_ref().is_some_and(|game| game.console().is_reading_line());
        if press.is_repeat && !is_typing {
            return;
        }
        let hotkey = controls::hotkey_of_key(press, is_typing, settings);
        let step =
            press.key.filter(|_| self.shows_menus()).and_then(|key| navigation::press_of_key(key, settings));
        self.held_keys.extend(press.key.filter(|_| !press.is_repeat).map(|key| (source, key)));
        self.notice_input(Device::Keyboard);
        if self.ui.is_capturing() {
            press.shortcut().into_iter().for_each(|keys| self.navigate(Input::Capture(Capture::Key(keys))));
        } else if let Some(hotkey) = hotkey.filter(|&hotkey| !(hotkey == Hotkey::Menu && step.is_some())) {
            if !press.is_repeat {
                self.obey_hotkey(hotkey, source);
            }
        } else if let Some(step) = step {
            self.step_through_menus(source, step);
        } else if !self.is_stopped()
            && let Some(game) = &mut self.game
        {
            game.controls.press_key(press, &self.settings.current);
        }
    }

    pub fn release(&mut self, source: Source) {
        self.release_all(|held| held == source);
    }

    /// Notes where the mouse is without its having moved, which must wake no `pause` and choose no row.
    pub fn find_mouse(&mut self, place: (f64, f64)) {
        self.pointer = Some(place);
    }

    pub fn move_mouse(&mut self, place: (f64, f64)) {
        self.find_mouse(place);
        if !self.shows_menus() {
            self.point_in_game();
        } else {
            let (x, y) = Layout::new(MENUS, self.window).pixel_at(place);
            self.navigate(Input::MouseMove(x, y));
        }
    }

    pub fn press_mouse(&mut self, button: MouseButton) {
        if self.shows_menus() {
            self.notice_input(Device::Keyboard);
            match (button, self.pointer.map(|place| Layout::new(MENUS, self.window).pixel_at(place))) {
                (MouseButton::Left, Some((x, y))) => self.navigate(Input::Click(x, y)),
                (MouseButton::Right, _) => self.navigate(Input::Press(Press::Back)),
                _ => {}
            }
        } else {
            self.point_in_game();
            self.game.iter_mut().for_each(|game| game.controls.press_mouse(button));
        }
    }

    pub fn scroll(&mut self, notches: f32) {
        self.scrolled += notches;
        if self.scrolled.abs() >= 1.0 {
            let input = if self.scrolled > 0.0 { Input::WheelUp } else { Input::WheelDown };
            self.scrolled = 0.0;
            self.navigate(input);
        }
    }

    pub fn focus(&mut self, is_focused: bool) {
        self.is_focused = is_focused;
        self.needs_redraw = true;
        if is_focused {
            self.game.iter_mut().for_each(Game::refresh_saved_data);
        } else {
            // Their releases go to the other window. A pad's still come here.
            self.release_all(|source| !matches!(source, Source::Pad(..)));
        }
    }

    pub fn resized(&mut self, size: Size) {
        self.window = Size::new(size.width.max(1), size.height.max(1));
        self.needs_redraw = true;
    }

    pub(super) fn hear_pad(&mut self, report: Report) {
        match report {
            Report::Connected(identity, motor) => {
                let (id, name) = (identity.id, identity.name.clone());
                self.gamepads.connect(identity, motor);
                match self.gamepads.get(id).and_then(|pad| pad.seat) {
                    Some(seat) => self.tell(format!("Player {}: {name}", seat + 1)),
                    None => self.tell(format!("{name} waits for a free seat")),
                }
            }
            Report::Event(id, gilrs::EventType::Disconnected) => {
                self.release_all(|source| matches!(source, Source::Pad(held, _) if held == id));
                if let Some(pad) = self.gamepads.disconnect(id) {
                    self.tell(format!("{} was unplugged", pad.identity.name));
                }
            }
            Report::Event(id, event) => {
                let changes = self.gamepads.get(id).map(|pad| pad.update(event, &self.settings.current));
                for (input, is_down) in changes.into_iter().flatten() {
                    if is_down { self.press_pad(id, input) } else { self.release_pad(id, input) }
                }
            }
            Report::Unsupported(cause) => self.stderr.line(format_args!("warning: no gamepads: {cause}")),
        }
    }

    /// Behind another window a pad still plays, but does not reach the menus.
    fn press_pad(&mut self, id: PadId, input: PadInput) {
        self.notice_input(Device::Pad);
        let (is_stopped, shows_menus, settings) =
            (self.is_stopped(), self.shows_menus(), &self.settings.current);
        let Some(pad) = self.gamepads.get(id).filter(|_| self.is_focused || !is_stopped) else { return };
        let starts_game = self.game.is_none() && input == PadInput::Start;
        let step = navigation::press_of_pad(pad, input, settings).or(starts_game.then_some(Press::Confirm));
        if self.ui.is_capturing() {
            self.navigate(Input::Capture(Capture::PadDown(input)));
        } else if let Some(hotkey) = controls::hotkey_of_pad(pad, input, settings).filter(|_| self.is_focused)
        {
            self.obey_hotkey(hotkey, Source::Pad(id, input));
        } else if let Some(step) = step.filter(|_| shows_menus) {
            self.step_through_menus(Source::Pad(id, input), step);
        } else if let Some(game) = self.game.as_mut().filter(|_| !is_stopped) {
            game.controls.press_pad(pad, input, settings);
        }
    }

    fn release_pad(&mut self, id: PadId, input: PadInput) {
        self.release(Source::Pad(id, input));
        if self.ui.is_capturing() {
            self.navigate(Input::Capture(Capture::PadUp(input)));
        }
    }

    fn step_through_menus(&mut self, source: Source, step: Press) {
        self.repeat = Repeat::new(source, step);
        self.navigate(Input::Press(step));
    }

    fn point_in_game(&mut self) {
        let is_stopped = self.is_stopped();
        if let (Some(game), Some(place), false) = (&mut self.game, self.pointer, is_stopped) {
            game.controls.move_mouse(Layout::new(game.fit().picture, self.window).nearest_pixel(place));
        }
    }

    /// The menus name the buttons of what was last used, and the controls screen shows what is held.
    fn notice_input(&mut self, device: Device) {
        self.last_used = device;
        self.needs_redraw |= self.shows_menus();
    }

    fn release_all(&mut self, is_released: impl Fn(Source) -> bool) {
        self.held_keys.retain(|&(source, _)| !is_released(source));
        self.repeat.take_if(|repeat| is_released(repeat.source));
        if let Some(game) = &mut self.game {
            game.controls.release(&is_released);
            self.needs_redraw |= game.transport.release(&is_released);
        }
        self.needs_redraw |= self.shows_menus();
    }
}
