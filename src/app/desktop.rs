//! What the app needs of the desktop and the system, and winit does not offer.

mod keep_awake;
#[cfg(unix)]
mod termination;
#[cfg(target_os = "linux")]
mod wayland;
#[cfg(target_os = "linux")]
mod x11;

use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

#[cfg(unix)]
pub(super) use termination::Termination;

use crate::ui::Keycaps;
use keep_awake::KeepAwake;

pub(super) struct Desktop {
    #[cfg(target_os = "linux")]
    x11: Option<x11::Server>,
    keep_awake: KeepAwake,
}

impl Desktop {
    /// Where the keyboard's layout can be read, it goes to `report`, from another thread.
    #[cfg(target_os = "linux")]
    pub fn connect(event_loop: &ActiveEventLoop, report: impl Fn(Keycaps) + Send + 'static) -> Self {
        let is_x11 = winit::platform::x11::ActiveEventLoopExtX11::is_x11(event_loop);
        std::thread::spawn(
            move || if is_x11 { x11::watch_keycaps(report) } else { wayland::watch_keycaps(report) },
        );
        let x11 = is_x11.then(x11::Server::connect).flatten();
        let server = x11.clone();
        let keep_awake = KeepAwake::new(move |is_on| {
            if let Some(server) = &server {
                server.suspend_screen_saver(is_on);
            }
        });
        Self { x11, keep_awake }
    }

    /// Here the labels of keys are learnt only from their presses.
    #[cfg(not(target_os = "linux"))]
    pub fn connect(_: &ActiveEventLoop, _: impl Fn(Keycaps) + Send + 'static) -> Self {
        Self { keep_awake: KeepAwake::new(|_| {}) }
    }

    pub fn keep_awake(&mut self, is_on: bool) {
        self.keep_awake.set(is_on);
    }

    /// On X11 winit knows only what it has asked for itself.
    pub fn is_fullscreen(&self, window: &Window) -> bool {
        #[cfg(target_os = "linux")]
        if let Some(answer) =
            self.x11.as_ref().and_then(|server| server.is_fullscreen(u64::from(window.id()) as u32))
        {
            return answer;
        }
        window.fullscreen().is_some()
    }
}

/// Turns the symbols that XKB gives its key codes into labels.
#[cfg(target_os = "linux")]
fn keycaps_of(symbols: impl Iterator<Item = (u32, u32)>) -> Keycaps {
    use winit::keyboard::PhysicalKey;
    use winit::platform::scancode::PhysicalKeyExtScancode;
    use xkeysym::Keysym;

    let mut keycaps = Keycaps::default();
    for (code, symbol) in symbols {
        let character = match Keysym::new(symbol) {
            Keysym::dead_circumflex => Some('^'),
            Keysym::dead_acute => Some('´'),
            Keysym::dead_grave => Some('`'),
            Keysym::dead_diaeresis => Some('¨'),
            Keysym::dead_tilde => Some('~'),
            other => other.key_char(),
        };
        // XKB's codes are the kernel's plus 8.
        let key =
            code.checked_sub(8).and_then(|code| super::keyboard::key_at(PhysicalKey::from_scancode(code)));
        if let (Some(key), Some(character)) = (key, character) {
            keycaps.set(key, character);
        }
    }
    keycaps
}
