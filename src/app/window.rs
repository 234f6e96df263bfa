//! The desktop's window: its size, place, title and cursor.

mod fit;

use std::sync::Arc;
use std::time::Instant;

use anyhow::Context;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Icon};

pub(super) use fit::Fit;

use super::desktop::Desktop;
use super::screen::{Scene, Screen, Size, inner_size};
use crate::Cartridge;
use crate::cartridge::graphics::decode_png;
use crate::config::Renderer;
use crate::store::Placement;
use crate::ui;

/// The size of the menus' picture.
pub(super) const MENUS: Size = Size::new(ui::WIDTH as u32, ui::HEIGHT as u32);

/// How the window should be.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Wishes {
    pub title: String,
    pub is_fullscreen: bool,
    pub hides_cursor: bool,
    /// A window that is too small to read the menus in grows while they show.
    pub shows_menus: bool,
    /// The screen should not blank or lock before this time.
    pub stays_awake_until: Option<Instant>,
}

/// What is settled once, when the window opens.
pub(super) struct Opening<'a> {
    pub fit: Fit,
    pub placement: Placement,
    pub renderer: Renderer,
    /// A stand-alone game, which lends the window its name and icon.
    pub game: Option<&'a Cartridge>,
}

pub(super) struct Window {
    screen: Screen,
    window: Arc<winit::window::Window>,
    desktop: Desktop,
    granted: Wishes,
    /// The size before the menus made the window grow, and after.
    grown: Option<(Size, Size)>,
    /// The last two sizes that the app has asked for. Any other is the player's choice.
    asked_for: [Size; 2],
    /// A size that the window has taken without an event to say so.
    own_resize: Option<Size>,
    placement: Placement,
    opened_at: Option<(i32, i32)>,
    was_seen_fullscreen: bool,
    pub is_occluded: bool,
}

impl Window {
    /// Opens at its last `placement` as far as the monitors still allow that, and otherwise at the size of `fit`.
    pub fn open(
        event_loop: &ActiveEventLoop,
        desktop: Desktop,
        Opening { fit, placement, renderer, game }: Opening<'_>,
        wishes: &Wishes,
    ) -> anyhow::Result<Self> {
        let home = placement
            .position
            .and_then(|corner| event_loop.available_monitors().find(|monitor| shows(monitor, corner)));
        let monitor = home
            .clone()
            .or_else(|| event_loop.primary_monitor())
            .or_else(|| event_loop.available_monitors().next());
        let room = monitor.as_ref().map(MonitorHandle::size).filter(|room| room.width > 0 && room.height > 0);
        let size = match (placement.size, room.unwrap_or(PhysicalSize::new(1920, 1080))) {
            (Some((width, height)), room) if width >= fit.picture.width && height >= fit.picture.height => {
                Size::new(width.min(room.width), height.min(room.height))
            }
            _ => fit.size_on(monitor),
        };
        // A window that has no size of the player's may be larger than the one that was left there.
        let position = placement.position.zip(home).map(|(corner, monitor)| match placement.size {
            Some(_) => corner,
            None => moved_onto(&monitor, corner, size),
        });
        let mut attributes = winit::window::Window::default_attributes()
            .with_title(&wishes.title)
            .with_window_icon(icon(game))
            .with_inner_size(PhysicalSize::new(size.width, size.height))
            .with_maximized(placement.is_maximized)
            .with_fullscreen(fullscreen(wishes.is_fullscreen));
        attributes.position = position.map(|(x, y)| PhysicalPosition::new(x, y).into());
        // The name by which the desktop finds the menu entry, on X11 and Wayland alike.
        #[cfg(target_os = "linux")]
        let attributes = {
            let name = game.map_or("bakebox".into(), Cartridge::identity);
            winit::platform::x11::WindowAttributesExtX11::with_name(attributes, &name, &name)
        };
        let window = Arc::new(event_loop.create_window(attributes).context("cannot open a window")?);
        Ok(Self {
            screen: Screen::new(Arc::clone(&window), renderer)?,
            own_resize: Some(inner_size(&window)),
            window,
            desktop,
            granted: Wishes { hides_cursor: false, shows_menus: false, ..wishes.clone() },
            grown: None,
            asked_for: [size; 2],
            placement,
            opened_at: None,
            was_seen_fullscreen: false,
            is_occluded: false,
        })
    }

    pub fn grant(&mut self, wishes: Wishes, now: Instant) {
        let before = std::mem::replace(&mut self.granted, wishes.clone());
        if wishes.title != before.title {
            self.window.set_title(&wishes.title);
        }
        if wishes.is_fullscreen != before.is_fullscreen {
            // winit does nothing if it believes the wish to be met, and on X11 it can be wrong.
            if self.window.fullscreen().is_some() == wishes.is_fullscreen {
                self.window.set_fullscreen(fullscreen(!wishes.is_fullscreen));
            }
            self.window.set_fullscreen(fullscreen(wishes.is_fullscreen));
        }
        if wishes.hides_cursor != before.hides_cursor {
            self.window.set_cursor_visible(!wishes.hides_cursor);
        }
        self.desktop.keep_awake(wishes.stays_awake_until.is_some_and(|end| now < end));
        match (before.shows_menus, wishes.shows_menus) {
            (false, true) => self.resize(self.size()),
            (true, false) => {
                if let Some((size, _)) = self.grown.take().filter(|&(_, grown)| grown == self.size()) {
                    self.resize(size);
                }
            }
            _ => {}
        }
    }

    /// Takes note of where the window is now. Returns whether it is fullscreen, if the desktop has changed that.
    pub fn follow_desktop(&mut self) -> Option<bool> {
        let is_fullscreen = self.desktop.is_fullscreen(&self.window);
        if !is_fullscreen && !self.granted.is_fullscreen && self.window.is_minimized() != Some(true) {
            self.note_placement();
        }
        let has_changed = std::mem::replace(&mut self.was_seen_fullscreen, is_fullscreen) != is_fullscreen;
        if !has_changed || is_fullscreen == self.granted.is_fullscreen {
            return None;
        }
        self.granted.is_fullscreen = is_fullscreen;
        Some(is_fullscreen)
    }

    fn note_placement(&mut self) {
        self.placement.is_maximized = self.window.is_maximized();
        if self.placement.is_maximized {
            return;
        }
        // The desktop has placed the window by the time that it has the keyboard. Only a move after that is kept.
        let position = self.window.outer_position().ok().map(Into::into);
        if self.opened_at.is_none() && self.window.has_focus() {
            self.opened_at = position;
        }
        if self.opened_at.is_some() && (position != self.opened_at || self.placement.position.is_some()) {
            self.placement.position = position;
        }
        let size = self.size();
        if !self.asked_for.contains(&size) && size.width > 0 && size.height > 0 {
            self.placement.size = Some((size.width, size.height));
        }
    }

    pub fn placement(&self) -> Placement {
        self.placement
    }

    pub fn fit(&mut self, fit: Fit) {
        self.resize(fit.size_on(self.window.current_monitor()));
    }

    fn resize(&mut self, wanted: Size) {
        let mut size = wanted;
        if self.granted.shows_menus {
            let least = Fit { picture: MENUS, scale: 1 }.size_on(self.window.current_monitor());
            size = Size::new(size.width.max(least.width), size.height.max(least.height));
        }
        self.grown = (size != wanted).then_some((wanted, size));
        if size != self.size() && !self.granted.is_fullscreen && !self.window.is_maximized() {
            self.asked_for = [self.size(), size];
            let at_once = self.window.request_inner_size(PhysicalSize::new(size.width, size.height));
            self.own_resize = at_once.map(|size| Size::new(size.width, size.height));
            self.redraw();
        }
    }

    pub fn take_own_resize(&mut self) -> Option<Size> {
        self.own_resize.take()
    }

    pub fn size(&self) -> Size {
        inner_size(&self.window)
    }

    pub fn redraw(&self) {
        self.window.request_redraw();
    }

    pub fn is_hidden(&self) -> bool {
        self.is_occluded || self.window.is_minimized() == Some(true)
    }

    /// Shows `scene`, or says when to try again.
    pub fn show(&mut self, scene: &Scene<'_>) -> anyhow::Result<Option<Instant>> {
        self.screen.show(scene)
    }
}

/// Whether a window with this top left corner has enough of its title bar on `monitor` to be grabbed.
fn shows(monitor: &MonitorHandle, (x, y): (i32, i32)) -> bool {
    const GRIP: i64 = 64;
    let (corner, size) = (monitor.position(), monitor.size());
    let (x, y) = (i64::from(x) - i64::from(corner.x), i64::from(y) - i64::from(corner.y));
    (-GRIP..i64::from(size.width) - GRIP).contains(&x) && (0..i64::from(size.height) - GRIP).contains(&y)
}

/// The corner nearest to this one at which all of a window of `size` is on `monitor`.
fn moved_onto(monitor: &MonitorHandle, (x, y): (i32, i32), size: Size) -> (i32, i32) {
    /// Room for the borders and the title bar, which are not known until the window shows.
    const FRAME: Size = Size::new(8, 48);
    let (corner, room) = (monitor.position(), monitor.size());
    let last =
        |start: i32, room: u32, length: u32| start.saturating_add_unsigned(room.saturating_sub(length));
    (
        x.min(last(corner.x, room.width, size.width + FRAME.width)),
        y.min(last(corner.y, room.height, size.height + FRAME.height)),
    )
}

fn fullscreen(is_on: bool) -> Option<Fullscreen> {
    is_on.then_some(Fullscreen::Borderless(None))
}

fn icon(game: Option<&Cartridge>) -> Option<Icon> {
    if let Some(game) = game {
        return Icon::from_rgba(game.icon(64), 64, 64).ok();
    }
    let bitmap = decode_png("icon", include_bytes!("../../assets/icon-64.png")).ok()?;
    let places = (0..bitmap.height()).flat_map(|y| (0..bitmap.width()).map(move |x| (x, y)));
    let rgba = places.flat_map(|(x, y)| {
        bitmap.pixel(x, y).map_or([0; 4], |color| (color.hex() << 8 | 0xff).to_be_bytes())
    });
    Icon::from_rgba(rgba.collect(), bitmap.width(), bitmap.height()).ok()
}
