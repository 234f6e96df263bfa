//! The desktop's window: its size, title and cursor.

use std::sync::Arc;
use std::time::Instant;

use anyhow::Context;
use winit::dpi::PhysicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Icon};

use super::screen::{Scene, Screen, Size, inner_size};
use super::ui;
use crate::cartridge::graphics::decode_png;
use crate::config::Renderer;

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
}

/// A picture's size, and how many of the desktop's points each of its pixels should take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fit {
    pub picture: Size,
    pub scale: u32,
}

impl Fit {
    /// Whether the picture is too large for `window`, or smaller than it wishes and mostly border.
    pub fn is_lost_in(self, window: Size) -> bool {
        let (scale, area) =
            (self.picture.scale_in(window), |size: Size| u64::from(size.width) * u64::from(size.height));
        scale < self.scale && 2 * area(self.picture) * u64::from(scale).pow(2) < area(window)
    }

    /// Whole real pixels for each of the picture's, with room left for a title bar and a task bar.
    fn size_on(self, monitor: Option<MonitorHandle>) -> Size {
        let Some(monitor) = monitor.filter(|monitor| monitor.size().width > 0 && monitor.size().height > 0)
        else {
            return self.picture.fitted(self.scale, Size::new(1920, 1080));
        };
        let (PhysicalSize { width, height }, density) = (monitor.size(), monitor.scale_factor());
        let scale = (f64::from(self.scale) * density).round().max(1.0) as u32;
        self.picture.fitted(scale, Size::new(width, height - height / 16))
    }
}

pub(super) struct Window {
    screen: Screen,
    window: Arc<winit::window::Window>,
    granted: Wishes,
    /// The size before the menus made the window grow, and after.
    grown: Option<(Size, Size)>,
    pub is_occluded: bool,
}

impl Window {
    pub fn open(
        event_loop: &ActiveEventLoop,
        fit: Fit,
        wishes: &Wishes,
        renderer: Renderer,
    ) -> anyhow::Result<Self> {
        let size =
            fit.size_on(event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next()));
        let attributes = winit::window::Window::default_attributes()
            .with_title(&wishes.title)
            .with_window_icon(icon())
            .with_inner_size(PhysicalSize::new(size.width, size.height))
            .with_fullscreen(fullscreen(wishes));
        // The name by which the desktop finds the menu entry, on X11 and Wayland alike.
        #[cfg(target_os = "linux")]
        let attributes =
            winit::platform::x11::WindowAttributesExtX11::with_name(attributes, "bakebox", "bakebox");
        let window = Arc::new(event_loop.create_window(attributes).context("cannot open a window")?);
        let screen = Screen::new(Arc::clone(&window), renderer)?;
        let granted = Wishes { hides_cursor: false, shows_menus: false, ..wishes.clone() };
        Ok(Self { screen, window, granted, grown: None, is_occluded: false })
    }

    pub fn grant(&mut self, wishes: Wishes) {
        let before = std::mem::replace(&mut self.granted, wishes.clone());
        if wishes.title != before.title {
            self.window.set_title(&wishes.title);
        }
        if wishes.is_fullscreen != before.is_fullscreen {
            self.window.set_fullscreen(fullscreen(&wishes));
        }
        if wishes.hides_cursor != before.hides_cursor {
            self.window.set_cursor_visible(!wishes.hides_cursor);
        }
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
            _ = self.window.request_inner_size(PhysicalSize::new(size.width, size.height));
            self.redraw();
        }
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

fn fullscreen(wishes: &Wishes) -> Option<Fullscreen> {
    wishes.is_fullscreen.then_some(Fullscreen::Borderless(None))
}

fn icon() -> Option<Icon> {
    let bitmap = decode_png("icon", include_bytes!("../../assets/icon-64.png")).ok()?;
    let places = (0..bitmap.height()).flat_map(|y| (0..bitmap.width()).map(move |x| (x, y)));
    let rgba = places.flat_map(|(x, y)| {
        bitmap.pixel(x, y).map_or([0; 4], |color| (color.hex() << 8 | 0xff).to_be_bytes())
    });
    Icon::from_rgba(rgba.collect(), bitmap.width(), bitmap.height()).ok()
}
