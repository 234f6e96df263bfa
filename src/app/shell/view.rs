//! What the shell shows.

use std::borrow::Cow;
use std::time::Duration;

use super::Shell;
use crate::app::input::Listener;
use crate::app::screen::{Scene, Translucent};
use crate::app::session::{Motion, Session};
use crate::app::window::{Fit, MENUS, Wishes};
use crate::config::Look;
use crate::store::short_path;
use crate::ui::{self, Badge, Context, Overlay};
use crate::{Cartridge, Color, Picture};

/// A game that nobody has touched for this long no longer keeps the screen awake.
const LONG_IDLENESS: Duration = Duration::from_secs(10 * 60);

impl Shell {
    pub fn scene(&self) -> Scene<'_> {
        let mut overlay = Overlay {
            notices: self.notices.texts(),
            drop_hint: self.window.file_hovers,
            ..Overlay::default()
        };
        let (fills, draw_menus) = (self.settings().video.fill, |picture: &mut Picture| {
            self.with_context(|context| self.ui.draw(picture, context));
        });
        let Some(session) = &self.session else {
            let mut shelf = Picture::new(MENUS.width, MENUS.height);
            draw_menus(&mut shelf);
            let picture = Cow::Owned(shelf);
            return Scene { picture, look: Look::Pixels, fills, border: ui::BORDER, menus: None, overlay };
        };
        if !self.ui.is_open() {
            overlay.stats = self.window.shows_stats.then(|| session.game.stats());
            overlay.badges = self.badges(session);
        }
        Scene {
            picture: Cow::Borrowed(session.game.console().screen()),
            look: self.settings().video.look,
            fills,
            border: Color::BLACK,
            menus: self.ui.is_open().then(|| Translucent::new(MENUS, draw_menus)),
            overlay,
        }
    }

    fn badges(&self, session: &Session) -> Vec<Badge> {
        let motion = match session.game.transport.motion() {
            _ if self.listener() != Listener::Game => Some(Badge::Paused),
            Motion::Normal => None,
            Motion::Paused => Some(Badge::Paused),
            Motion::Rewind => Some(Badge::Rewind),
            Motion::Fast => Some(Badge::FastForward),
            Motion::Slow => Some(Badge::SlowMotion),
        };
        let recording = session.is_recording().then_some(Badge::Recording);
        let replay = session.game.timeline().is_playing().then_some(Badge::Replay);
        [motion, recording, replay].into_iter().flatten().collect()
    }

    pub fn wishes(&self) -> Wishes {
        let played = self.game().filter(|_| self.listener() == Listener::Game);
        Wishes {
            title: match &self.session {
                Some(session) if self.is_stand_alone => session.about.title.clone(),
                Some(session) => format!("{} - Bakebox", session.about.title),
                None => "Bakebox".into(),
            },
            is_fullscreen: self.settings().video.fullscreen,
            hides_cursor: played.is_some_and(|game| game.build().info().hide_cursor),
            shows_menus: self.shows_menus(),
            stays_awake_until: played.map(|_| self.input.last_press + LONG_IDLENESS),
        }
    }

    /// The game whose name and icon the window has, in place of Bakebox's.
    pub fn stand_alone_game(&self) -> Option<&Cartridge> {
        self.session.as_ref().filter(|_| self.is_stand_alone).map(Session::cartridge)
    }

    /// The size that the window should have. The scale setting counts a game's pixels, not the shelf's.
    pub fn fit(&self) -> Fit {
        let scale = self.settings().video.scale;
        match self.game().map(|game| Fit::of(game.build())) {
            Some(wish) => Fit { scale: scale.unwrap_or(wish.scale), ..wish },
            None => Fit { picture: MENUS, scale: scale.map_or(2, |scale| scale.div_ceil(2)) },
        }
    }

    pub(super) fn with_context<T>(&self, look: impl FnOnce(&Context<'_>) -> T) -> T {
        let game = self.session.as_ref().map(|session @ Session { game, slots, .. }| ui::Game {
            about: &session.about,
            screen: game.console().screen(),
            slots: slots.previews(),
            slot: slots.current,
            can_undo_load: game.build_before_load().is_some(),
            can_continue: slots.has_kept_place(),
            can_rewind: game.timeline().can_rewind(),
            fast_forward: game.transport.is_switched_to(Motion::Fast),
            slow_motion: game.transport.is_switched_to(Motion::Slow),
            recording: session.is_recording(),
            is_stand_alone: self.is_stand_alone,
        });
        look(&Context {
            settings: self.settings(),
            settings_path: self.settings.path().map(short_path).as_deref(),
            shelf: self.library.entries(),
            seats: &std::array::from_fn(|seat| self.input.seat(seat, self.settings())),
            keycaps: &self.input.keycaps,
            game,
            device: self.input.last_used,
        })
    }
}
