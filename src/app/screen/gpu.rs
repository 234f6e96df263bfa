//! Shows pictures through `pixels`.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use pixels::wgpu::{Device, DeviceType, PresentMode, TextureFormat};
use pixels::{Pixels, PixelsBuilder, SurfaceTexture};
use winit::window::Window;

use super::Size;
use crate::Picture;

/// Every GPU takes a surface of this size.
const SAFE_SIDE: u32 = 2048;
/// Drawing that takes this long will never end.
const STUCK_AFTER: Duration = Duration::from_millis(1500);

pub(super) struct Gpu {
    pixels: Pixels<'static>,
    surface: Size,
    /// Told when drawing starts and when it ends.
    watchdog: Sender<()>,
    /// After a panic in the middle of drawing, wgpu panics again if its surface is dropped.
    pub is_wrecked: bool,
}

impl Gpu {
    pub fn new(window: &Arc<Window>, size: Size) -> Option<Self> {
        let surface = Size::new(size.width.clamp(1, SAFE_SIDE), size.height.clamp(1, SAFE_SIDE));
        let builder =
            PixelsBuilder::new(1, 1, SurfaceTexture::new(surface.width, surface.height, Arc::clone(window)))
                .texture_format(TextureFormat::Bgra8UnormSrgb)
                // The newest picture at each refresh, with no waiting. Where it is lacking, `pixels` takes vsync.
                .present_mode(PresentMode::Mailbox);
        // wgpu panics at errors until it is given a handler, and there is no device to give one to yet.
        let pixels = panic::catch_unwind(AssertUnwindSafe(|| builder.build())).ok()?.ok()?;
        pixels.device().on_uncaptured_error(Arc::new(|_| {}));
        Some(Self { watchdog: watchdog(pixels.device().clone()), pixels, surface, is_wrecked: false })
    }

    /// Whether the adapter is a program, which draws far slower than plain copying does.
    pub fn is_emulated(&self) -> bool {
        self.pixels.adapter().get_info().device_type == DeviceType::Cpu
    }

    /// Shows `picture`, centred at the largest whole scale that fits the `surface`.
    pub fn show(&mut self, picture: &Picture, surface: Size) -> Result<(), pixels::Error> {
        if self.surface != surface {
            self.pixels.resize_surface(surface.width, surface.height)?;
            self.surface = surface;
        }
        let texture = self.pixels.context().texture_extent;
        if Size::new(texture.width, texture.height) != Size::of(picture) {
            self.pixels.resize_buffer(picture.width(), picture.height())?;
        }
        for (bytes, color) in self.pixels.frame_mut().as_chunks_mut().0.iter_mut().zip(picture.pixels()) {
            *bytes = (color.hex() | 0xff00_0000).to_le_bytes();
        }
        _ = self.watchdog.send(());
        // wgpu panics if the watchdog strikes while it holds a frame.
        let result = panic::catch_unwind(AssertUnwindSafe(|| self.pixels.render()));
        _ = self.watchdog.send(());
        self.is_wrecked = result.is_err();
        result.unwrap_or(Err(pixels::Error::Validation))
    }
}

/// `pixels` retries for ever when its surface is lost, or is resized while it draws. Destroying the device
/// turns that into an error, after which the screen is built anew.
fn watchdog(device: Device) -> Sender<()> {
    let (sender, drawing) = mpsc::channel();
    thread::spawn(move || {
        while drawing.recv().is_ok() {
            if drawing.recv_timeout(STUCK_AFTER) == Err(RecvTimeoutError::Timeout) {
                return device.destroy();
            }
        }
    });
    sender
}
