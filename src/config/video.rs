//! The settings of the window and its picture.

/// The largest scale that may be asked for.
pub(crate) const MAX_SCALE: u32 = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Video {
    /// `None` leaves it to the cartridge.
    pub scale: Option<u32>,
    pub fullscreen: bool,
    /// Whether the picture is as large as the window allows, rather than at a whole scale.
    pub fill: bool,
    pub look: Look,
    pub renderer: Renderer,
    pub prefer_xwayland: bool,
}

/// How a game's pixels are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Look {
    #[default]
    Pixels,
    Scanlines,
}

impl Look {
    pub(super) const NAMES: [(Self, &str); 2] = [(Self::Pixels, "Pixels"), (Self::Scanlines, "Scanlines")];
}

/// What puts the picture in the window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Renderer {
    #[default]
    Auto,
    Gpu,
    Software,
}

impl Renderer {
    pub(super) const NAMES: [(Self, &str); 3] =
        [(Self::Auto, "Auto"), (Self::Gpu, "Gpu"), (Self::Software, "Software")];
}
