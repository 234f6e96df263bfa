//! Reads the keyboard's layout from a Wayland compositor, over a connection of its own.
//!
//! Which of several layouts is in use is told only to a window, so this reads the first. Presses teach the rest.

use std::ffi::{CStr, CString};
use std::fs::File;
use std::os::unix::fs::FileExt;

use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_keyboard::{self, WlKeyboard};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_seat::{self, Capability, WlSeat};
use wayland_client::{Connection, Dispatch, QueueHandle, WEnum};
use xkbcommon_dl::{xkb_context_flags, xkb_keymap_compile_flags, xkb_keymap_format, xkbcommon_option};

use super::keycaps_of;
use crate::ui::Keycaps;

/// Reports the layout now and at each change, for as long as the compositor lives.
pub(super) fn watch_keycaps(report: impl Fn(Keycaps)) -> Option<()> {
    let connection = Connection::connect_to_env().ok()?;
    let (globals, mut queue) = registry_queue_init::<Listener>(&connection).ok()?;
    globals.bind::<WlSeat, _, _>(&queue.handle(), 1..=1, ()).ok()?;
    let mut listener = Listener::default();
    loop {
        queue.blocking_dispatch(&mut listener).ok()?;
        if let Some(keycaps) = listener.keymap.take().and_then(|keymap| read_keycaps(&keymap)) {
            report(keycaps);
        }
    }
}

#[derive(Default)]
struct Listener {
    keyboard: Option<WlKeyboard>,
    /// The text of a keymap that is yet to be read.
    keymap: Option<CString>,
}

impl Dispatch<WlRegistry, GlobalListContents> for Listener {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

impl Dispatch<WlSeat, ()> for Listener {
    fn event(
        state: &mut Self,
        seat: &WlSeat,
        event: wl_seat::Event,
        (): &(),
        _: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        if let wl_seat::Event::Capabilities { capabilities: WEnum::Value(capabilities) } = event {
            let has_keyboard = capabilities.contains(Capability::Keyboard);
            state.keyboard =
                has_keyboard.then(|| state.keyboard.take().unwrap_or_else(|| seat.get_keyboard(queue, ())));
        }
    }
}

impl Dispatch<WlKeyboard, ()> for Listener {
    fn event(
        state: &mut Self,
        _: &WlKeyboard,
        event: wl_keyboard::Event,
        (): &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let wl_keyboard::Event::Keymap { fd, size, .. } = event {
            let mut text = vec![0; size as usize + 1];
            if File::from(fd).read_exact_at(&mut text[..size as usize], 0).is_ok() {
                state.keymap = CStr::from_bytes_until_nul(&text).ok().map(CString::from);
            }
        }
    }
}

#[expect(unsafe_code, reason = "a keymap is compiled by libxkbcommon, which winit has loaded already")]
fn read_keycaps(text: &CStr) -> Option<Keycaps> {
    let library = xkbcommon_option()?;
    // SAFETY: `text` ends in a zero, each object is checked for null before its use and released once after it,
    // and a list of symbols is read only while its keymap lives and only if it has an item.
    unsafe {
        let context = (library.xkb_context_new)(xkb_context_flags::XKB_CONTEXT_NO_FLAGS);
        if context.is_null() {
            return None;
        }
        let keymap = (library.xkb_keymap_new_from_string)(
            context,
            text.as_ptr(),
            xkb_keymap_format::XKB_KEYMAP_FORMAT_TEXT_V1,
            xkb_keymap_compile_flags::XKB_KEYMAP_COMPILE_NO_FLAGS,
        );
        (library.xkb_context_unref)(context);
        if keymap.is_null() {
            return None;
        }
        let keycaps = keycaps_of((0..256).filter_map(|code| {
            let mut symbols = std::ptr::null();
            let count = (library.xkb_keymap_key_get_syms_by_level)(keymap, code, 0, 0, &raw mut symbols);
            (count > 0).then(|| (code, *symbols))
        }));
        (library.xkb_keymap_unref)(keymap);
        Some(keycaps)
    }
}
