//! Questions and requests for an X server, over connections of their own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use x11rb::connection::Connection;
use x11rb::protocol::screensaver::ConnectionExt as _;
use x11rb::protocol::xkb::{self, ConnectionExt as _};
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt as _, ScreenSaver, Window};
use x11rb::rust_connection::RustConnection;

use super::keycaps_of;
use crate::ui::Keycaps;

#[derive(Clone)]
pub(super) struct Server {
    connection: Arc<RustConnection>,
    /// The server counts suspensions, and wants each one ended.
    is_suspended: Arc<AtomicBool>,
}

impl Server {
    pub fn connect() -> Option<Self> {
        Some(Self { connection: Arc::new(x11rb::connect(None).ok()?.0), is_suspended: Arc::default() })
    }

    pub fn is_fullscreen(&self, window: Window) -> Option<bool> {
        let atom = |name: &[u8]| Some(self.connection.intern_atom(false, name).ok()?.reply().ok()?.atom);
        let (state, fullscreen) = (atom(b"_NET_WM_STATE")?, atom(b"_NET_WM_STATE_FULLSCREEN")?);
        let reply =
            self.connection.get_property(false, window, state, AtomEnum::ATOM, 0, 64).ok()?.reply().ok()?;
        Some(reply.value32().is_some_and(|mut states| states.any(|state| state == fullscreen)))
    }

    /// Stops the server's own saver and its power saving, and sets its idle time back to nothing.
    pub fn suspend_screen_saver(&self, is_on: bool) {
        if self.is_suspended.swap(is_on, Ordering::Relaxed) != is_on {
            _ = self.connection.screensaver_suspend(is_on.into());
        }
        _ = self.connection.force_screen_saver(ScreenSaver::RESET);
        _ = self.connection.flush();
    }
}

/// Reports the layout now and at each change, for as long as the server lives.
pub(super) fn watch_keycaps(report: impl Fn(Keycaps)) -> Option<()> {
    let (connection, keyboard) = (x11rb::connect(None).ok()?.0, xkb::ID::USE_CORE_KBD.into());
    connection.xkb_use_extension(1, 0).ok()?.reply().ok()?;
    let (group, symbols) = (xkb::StatePart::GROUP_STATE, xkb::MapPart::KEY_SYMS);
    let details = xkb::SelectEventsAux::new()
        .state_notify(xkb::SelectEventsAuxStateNotify { affect_state: group, state_details: group });
    let wholly = xkb::EventType::NEW_KEYBOARD_NOTIFY | xkb::EventType::MAP_NOTIFY;
    connection.xkb_select_events(keyboard, Default::default(), wholly, symbols, symbols, &details).ok()?;
    loop {
        report(read_keycaps(&connection, keyboard)?);
        connection.wait_for_event().ok()?;
    }
}

fn read_keycaps(connection: &RustConnection, keyboard: xkb::DeviceSpec) -> Option<Keycaps> {
    let group = usize::from(u8::from(connection.xkb_get_state(keyboard).ok()?.reply().ok()?.group));
    let request =
        xkb::GetMapRequest { device_spec: keyboard, full: xkb::MapPart::KEY_SYMS, ..Default::default() };
    let reply = x11rb::connection::RequestConnection::send_trait_request_with_reply(connection, request)
        .ok()?
        .reply()
        .ok()?;
    let keys = (u32::from(reply.first_key_sym)..).zip(reply.map.syms_rtrn?);
    Some(keycaps_of(keys.filter_map(|(code, key)| {
        let groups = usize::from(key.group_info & 0xf).max(1);
        Some((code, *key.syms.get(group % groups * usize::from(key.width))?))
    })))
}
