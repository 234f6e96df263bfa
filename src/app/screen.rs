//! Puts scenes in the window, with the GPU if it can and without if it must.

mod gpu;
mod layout;
mod scene;
mod stretch;
mod translucent;

use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::anyhow;
use softbuffer::{Context, SoftBufferError, Surface};
use winit::window::Window;

use gpu::Gpu;
pub(super) use layout::{Layout, Size, Viewport};
pub(super) use scene::Scene;
pub(super) use translucent::Translucent;

use crate::Picture;
use crate::config::Renderer;

/// No monitor shows more of a window than this.
const LONGEST_SIDE: u32 = 8192;
/// A GPU that fails again this soon after being set up anew is given up.
const PROBATION: Duration = Duration::from_secs(10);
/// On X11 the size can change in the middle of drawing, which `pixels` does not survive: the GPU waits until
/// the size has been still for this long.
const SETTLING: Duration = Duration::from_millis(if cfg!(target_os = "linux") { 60 } else { 0 });

pub(super) struct Screen {
    window: Arc<Window>,
    /// `None` only between a failure and the next surface, because a window takes one at a time.
    presenter: Option<Presenter>,
    last_failure: Option<Instant>,
    size: Size,
    settled: Instant,
    /// The window's pixels, when they are worked out here.
    canvas: Picture,
}

enum Presenter {
    Gpu(Box<Gpu>),
    Software(Surface<Arc<Window>, Arc<Window>>),
}

impl Screen {
    pub fn new(window: Arc<Window>, renderer: Renderer) -> anyhow::Result<Self> {
        let size = inner_size(&window);
        let presenter = Some(Presenter::new(&window, renderer)?);
        Ok(Self {
            window,
            presenter,
            last_failure: None,
            size,
            settled: Instant::now(),
            canvas: Picture::new(1, 1),
        })
    }

    /// Shows `scene`, or says when to try again.
    pub fn show(&mut self, scene: &Scene<'_>) -> anyhow::Result<Option<Instant>> {
        let (size, now) = (inner_size(&self.window), Instant::now());
        if std::mem::replace(&mut self.size, size) != size {
            self.settled = now + SETTLING;
        }
        if size.width == 0 || size.height == 0 {
            return Ok(None);
        }
        let was_shown = match &mut self.presenter {
            Some(Presenter::Gpu(_)) if now < self.settled => return Ok(Some(self.settled)),
            Some(Presenter::Gpu(_)) if size.width.max(size.height) > LONGEST_SIDE => false,
            Some(Presenter::Gpu(gpu)) if scene.is_plain(size) => gpu.show(&scene.picture, size).is_ok(),
            Some(Presenter::Gpu(gpu)) => gpu.show(painted(&mut self.canvas, scene, size), size).is_ok(),
            Some(Presenter::Software(surface)) => {
                let size = Size::new(size.width.min(LONGEST_SIDE), size.height.min(LONGEST_SIDE));
                copy(painted(&mut self.canvas, scene, size), surface).is_ok()
            }
            None => false,
        };
        if was_shown { Ok(None) } else { self.rebuild(now).map(Some) }
    }

    fn rebuild(&mut self, now: Instant) -> anyhow::Result<Instant> {
        let had_gpu = match self.presenter.take() {
            Some(Presenter::Gpu(gpu)) if gpu.is_wrecked => {
                Box::leak(gpu);
                false
            }
            presenter => matches!(presenter, Some(Presenter::Gpu(_))),
        };
        let failed_lately = self.last_failure.replace(now).is_some_and(|last| now - last < PROBATION);
        let renderer = if had_gpu && !failed_lately { Renderer::Gpu } else { Renderer::Software };
        self.presenter = Some(Presenter::new(&self.window, renderer)?);
        Ok(now + Duration::from_millis(100))
    }
}

impl Presenter {
    fn new(window: &Arc<Window>, renderer: Renderer) -> anyhow::Result<Self> {
        let gpu = match renderer {
            Renderer::Auto => Gpu::new(window, inner_size(window)).filter(|gpu| !gpu.is_emulated()),
            Renderer::Gpu => Gpu::new(window, inner_size(window)),
            Renderer::Software => None,
        };
        match gpu {
            Some(gpu) => Ok(Self::Gpu(Box::new(gpu))),
            None => Context::new(Arc::clone(window))
                .and_then(|context| Surface::new(&context, Arc::clone(window)))
                .map(Self::Software)
                .map_err(|error| anyhow!("cannot draw in the window: {error}")),
        }
    }
}

pub(super) fn inner_size(window: &Window) -> Size {
    let size = window.inner_size();
    Size::new(size.width, size.height)
}

fn painted<'a>(canvas: &'a mut Picture, scene: &Scene<'_>, size: Size) -> &'a Picture {
    if Size::of(canvas) != size {
        *canvas = Picture::new(size.width, size.height);
    }
    scene.paint(canvas);
    canvas
}

fn copy(picture: &Picture, surface: &mut Surface<Arc<Window>, Arc<Window>>) -> Result<(), SoftBufferError> {
    let side = |length| NonZeroU32::new(length).unwrap_or(NonZeroU32::MIN);
    surface.resize(side(picture.width()), side(picture.height()))?;
    let mut buffer = surface.buffer_mut()?;
    for (target, color) in buffer.iter_mut().zip(picture.pixels()) {
        *target = color.hex();
    }
    buffer.present()
}
