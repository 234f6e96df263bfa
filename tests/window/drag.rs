//! A file manager's side of the XDND protocol.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt, CreateWindowAux, EventMask, PropMode, SELECTION_NOTIFY_EVENT,
    SelectionNotifyEvent, Window, WindowClass,
};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use crate::desktop::{Desktop, wait_for};
use crate::running::Running;

/// A file that hovers over Bakebox's window.
pub struct Drag<'a> {
    desktop: &'a Desktop,
    source: Window,
    target: Window,
}

impl<'a> Drag<'a> {
    pub fn over(app: &Running<'a>, file: &Path) -> Self {
        let Desktop { x, root, .. } = app.desktop;
        let atom = |name| app.desktop.atom(name);
        let source = x.generate_id().unwrap();
        x.create_window(0, source, *root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &CreateWindowAux::new())
            .unwrap();
        x.set_selection_owner(source, atom("XdndSelection"), CURRENT_TIME).unwrap();
        let drag = Self { desktop: app.desktop, source, target: app.window };
        drag.send("XdndEnter", [5 << 24, atom("text/uri-list"), NONE, NONE]);
        drag.send("XdndPosition", [0, 640 << 16 | 400, CURRENT_TIME, atom("XdndActionCopy")]);
        drag.hand_over(file);
        drag
    }

    pub fn release(self) {
        self.send("XdndDrop", [0, CURRENT_TIME, 0, 0]);
    }

    pub fn leave(self) {
        self.send("XdndLeave", [0; 4]);
    }

    fn send(&self, message: &str, [a, b, c, d]: [u32; 4]) {
        let event =
            ClientMessageEvent::new(32, self.target, self.desktop.atom(message), [self.source, a, b, c, d]);
        self.desktop.x.send_event(false, self.target, EventMask::NO_EVENT, event).unwrap().check().unwrap();
    }

    fn hand_over(&self, file: &Path) {
        let x = &self.desktop.x;
        let request = wait_for("a request for the file's name", || match x.poll_for_event().unwrap()? {
            Event::SelectionRequest(request) => Some(request),
            _ => None,
        });
        let escape = |&byte: &u8| if byte == b'/' { "/".into() } else { format!("%{byte:02X}") };
        let list =
            format!("file://{}\r\n", file.as_os_str().as_bytes().iter().map(escape).collect::<String>());
        x.change_property8(
            PropMode::REPLACE,
            request.requestor,
            request.property,
            request.target,
            list.as_bytes(),
        )
        .unwrap();
        let answer = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time: request.time,
            requestor: request.requestor,
            selection: request.selection,
            target: request.target,
            property: request.property,
        };
        x.send_event(false, request.requestor, EventMask::NO_EVENT, answer).unwrap().check().unwrap();
    }
}
