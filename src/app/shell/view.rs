//! What the shell shows.

use std::borrow::Cow;

use super::Shell;
use crate::Color;
use crate::app::controls::{bound_to, buttons_of_key};
use crate::app::game::{Game, Motion};
use crate::app::screen::Scene;
use crate::app::ui::{self, Badge, Context, Overlay, Seat};
use crate::app::window::{Fit, MENUS, Wishes};
use crate::config::Look;

impl Shell {
    pub fn scene(&self) -> Scene<'_> {
        let mut overlay =
            Overlay { notices: self.notices.texts(), drop_hint: self.file_hovers, ..Overlay::default() };
        match self.game.as_ref().filter(|_| !self.shows_menus()) {
            Some(game) => {
                overlay.stats = self.shows_stats.then(|| game.stats());
                overlay.badges = self.badges(game);
                Scene {
                    picture: Cow::Borrowed(game.console().screen()),
                    look: self.settings().video.look,
                    border: Color::BLACK,
                    overlay,
                }
            }
            None => {
                let picture = Cow::Owned(self.with_context(|context| self.ui.draw(context)));
                Scene { picture, look: Look::Pixels, border: ui::BORDER, overlay }
            }
        }
    }

    fn badges(&self, game: &Game) -> Vec<Badge> {
        let motion = match game.transport.motion() {
            _ if self.is_stopped() => Some(Badge::Paused),
            Motion::Normal => None,
            Motion::Paused => Some(Badge::Paused),
            Motion::Rewind => Some(Badge::Rewind),
            Motion::Fast => Some(Badge::FastForward),
            Motion::Slow => Some(Badge::SlowMotion),
        };
        let recording = self.recording.is_some().then_some(Badge::Recording);
        [motion, recording, game.timeline().is_playing().then_some(Badge::Replay)]
            .into_iter()
            .flatten()
            .collect()
    }

    pub fn wishes(&self) -> Wishes {
        Wishes {
            title: self
                .game
                .as_ref()
                .map_or("Bakebox".into(), |game| format!("{} - Bakebox", game.about.title)),
            is_fullscreen: self.settings().video.fullscreen,
            hides_cursor: !self.is_stopped() && self.game.as_ref().is_some_and(Game::hides_cursor),
            shows_menus: self.shows_menus(),
        }
    }

    /// The size that the window should have. The scale setting counts a game's pixels, not the shelf's.
    pub fn fit(&self) -> Fit {
        match self.game.as_ref().map(Game::fit) {
            Some(wish) => Fit { scale: self.settings().video.scale.unwrap_or(wish.scale), ..wish },
            None => Fit {
                picture: MENUS,
                scale: self.settings().video.scale.map_or(2, |scale| scale.div_ceil(2)),
            },
        }
    }

    pub(super) fn with_context<T>(&self, look: impl FnOnce(&Context<'_>) -> T) -> T {
        let game = self.game.as_ref().map(|game| ui::Game {
            about: &game.about,
            screen: game.console().screen(),
            slots: &self.slots,
            slot: self.slot,
            can_undo_load: game.can_undo_load(),
            can_rewind: game.timeline().can_rewind(),
            fast_forward: game.transport.is_switched_to(Motion::Fast),
            slow_motion: game.transport.is_switched_to(Motion::Slow),
            recording: self.recording.is_some(),
        });
        look(&Context {
            settings: self.settings(),
            settings_path: self.settings_label.as_deref(),
            shelf: self.shelf.entries(),
            seats: &std::array::from_fn(|seat| self.seat(seat)),
            game,
            device: self.last_used,
        })
    }

    fn seat(&self, seat: usize) -> Seat {
        let (settings, pad) = (self.settings(), self.gamepads.in_seat(seat));
        let by_keys = self.held_keys.iter().flat_map(|&(_, key)| buttons_of_key(key, settings));
        let mut held: Vec<_> = by_keys.filter(|&(own, _)| own == seat).map(|(_, button)| button).collect();
        if let Some(pad) = pad {
            let bindings = pad.bindings(settings);
            held.extend(pad.held.iter().flat_map(|&input| bound_to(&bindings, input)));
        }
        Seat {
            pad: pad.map(|pad| pad.identity.name.clone()),
            profile: pad.and_then(|pad| pad.profile(settings)).map(|(index, _)| index),
            held,
        }
    }
}
