//! How large a window should be for its picture.

use winit::dpi::PhysicalSize;
use winit::monitor::MonitorHandle;

use crate::Cartridge;
use crate::app::screen::Size;

/// The scale of a cartridge that has no wish.
const USUAL_SCALE: u32 = 4;

/// A picture's size, and how many of the desktop's points each of its pixels should take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) struct Fit {
    pub picture: Size,
    pub scale: u32,
}

impl Fit {
    /// What a cartridge wishes for.
    pub fn of(cartridge: &Cartridge) -> Self {
        let info = cartridge.info();
        Self { picture: Size::new(info.screen.0, info.screen.1), scale: info.scale.unwrap_or(USUAL_SCALE) }
    }

    /// Whether the picture is too large for `window`, or smaller than it wishes and mostly border.
    pub fn is_lost_in(self, window: Size) -> bool {
        let (scale, area) =
            (self.picture.scale_in(window), |size: Size| u64::from(size.width) * u64::from(size.height));
        scale < self.scale && 2 * area(self.picture) * u64::from(scale).pow(2) < area(window)
    }

    /// Whole real pixels for each of the picture's, with room left for a title bar and a task bar.
    pub(super) fn size_on(self, monitor: Option<MonitorHandle>) -> Size {
        let Some(monitor) = monitor.filter(|monitor| monitor.size().width > 0 && monitor.size().height > 0)
        else {
            return self.picture.fitted(self.scale, Size::new(1920, 1080));
        };
        let (PhysicalSize { width, height }, density) = (monitor.size(), monitor.scale_factor());
        let scale = (f64::from(self.scale) * density).round().max(1.0) as u32;
        self.picture.fitted(scale, Size::new(width, height - height / 16))
    }
}
