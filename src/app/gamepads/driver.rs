//! Hears the system's pads through gilrs-core, on a thread of its own, so that a pad wakes a sleeping app at once.
//!
//! The layer of gilrs above that drops the buttons of unknown pads and misreads half axes, so it serves only as a
//! database.

use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use gilrs_core::{EvCode, Event, EventType, Gamepad, Gilrs, IS_Y_AXIS_REVERSED, native_ev_codes as native};

use super::database::{Database, element_of};
use super::mapping::Element;
use super::motor::Motor;
use super::pad::{Identity, Pad, PadId};
use crate::source::printable;

/// How long after a pad has come or gone the others that came with it are looked for.
const SETTLING: Duration = Duration::from_millis(250);

/// What the system says about gamepads.
pub(in crate::app) enum PadEvent {
    Connected(Box<Pad>),
    Moved(PadId, Element, f32),
    Disconnected(PadId),
    Unsupported(String),
}

/// Starts reporting. `database` is a `gamecontrollerdb.txt`, which need not exist.
pub(in crate::app) fn listen(database: Option<PathBuf>, report: impl Fn(PadEvent) + Send + 'static) {
    thread::spawn(move || match Gilrs::new() {
        Ok(system) => Driver { system, database: Database::new(database), pads: Vec::new(), report }.run(),
        Err(error) => report(PadEvent::Unsupported(error.to_string())),
    });
}

struct Driver<Report> {
    system: Gilrs,
    database: Database,
    /// Every pad so far, by its [`PadId`].
    pads: Vec<Known>,
    report: Report,
}

struct Known {
    address: Address,
    /// The system's number for it, while it is connected.
    index: Option<usize>,
}

/// Tells a pad from the others that are connected, and outlasts a [`Driver::reopen`].
#[derive(PartialEq)]
struct Address {
    guid: [u8; 16],
    port: PathBuf,
}

impl<Report: Fn(PadEvent)> Driver<Report> {
    fn run(mut self) {
        self.take_roll();
        let mut look_again: Option<Instant> = None;
        loop {
            let patience = look_again.map(|time| time.saturating_duration_since(Instant::now()));
            let mut has_changed = match self.system.next_event_blocking(patience) {
                Some(Event { event: EventType::Connected | EventType::Disconnected, .. }) => {
                    self.take_roll();
                    true
                }
                Some(event) => {
                    self.pass_on(event);
                    false
                }
                None => false,
            };
            if look_again.take_if(|time| *time <= Instant::now()).is_some() {
                self.reopen();
                has_changed |= self.take_roll();
            }
            if has_changed && cfg!(target_os = "linux") {
                look_again.get_or_insert(Instant::now() + SETTLING);
            }
        }
    }

    /// On Linux gilrs-core takes one plug event each time that it wakes, and sleeps on the rest. A new one sees
    /// all the pads.
    fn reopen(&mut self) {
        let Ok(fresh) = Gilrs::new() else { return };
        // A release that only the old one has heard must not be lost.
        while let Some(event) = self.system.next_event() {
            self.pass_on(event);
        }
        self.system = fresh;
    }

    /// Reports the pads that have come and gone, and says whether there were any.
    fn take_roll(&mut self) -> bool {
        let connected = |index| Some((index, self.system.gamepad(index).filter(|pad| pad.is_connected())?));
        let mut present: Vec<_> = (0..self.system.last_gamepad_hint()).filter_map(connected).collect();
        // Linux lists them in no order, and numbers their files in the order in which they came.
        present.sort_by_cached_key(|&(index, pad)| {
            let port = address(index, pad).port;
            (port.as_os_str().len(), port)
        });
        let mut has_changed = false;
        for (id, known) in self.pads.iter_mut().enumerate().filter(|(_, known)| known.index.is_some()) {
            let found = present.iter().position(|&(index, pad)| address(index, pad) == known.address);
            known.index = found.map(|at| present.remove(at).0);
            if known.index.is_none() {
                (self.report)(PadEvent::Disconnected(PadId(id)));
                has_changed = true;
            }
        }
        for &(index, pad) in &present {
            let address = address(index, pad);
            let id = self.pads.iter().position(|known| known.address == address).unwrap_or_else(|| {
                self.pads.push(Known { address, index: None });
                self.pads.len() - 1
            });
            self.pads[id].index = Some(index);
            (self.report)(PadEvent::Connected(Box::new(describe(PadId(id), pad, &mut self.database))));
        }
        has_changed || !present.is_empty()
    }

    fn pass_on(&self, event: Event) {
        let id = self.pads.iter().position(|known| known.index == Some(event.id));
        let (Some(id), Some(pad)) = (id, self.system.gamepad(event.id)) else { return };
        let (code, value) = match event.event {
            EventType::ButtonPressed(code) => (code, 1.0),
            EventType::ButtonReleased(code) => (code, 0.0),
            EventType::AxisValueChanged(value, code) => (code, position(pad, code, value)),
            _ => return,
        };
        if let Some(element) = element_of(pad, code.into_u32()) {
            (self.report)(PadEvent::Moved(PadId(id), element, value));
        }
    }
}

#[cfg(target_os = "linux")]
fn address(_: usize, pad: &Gamepad) -> Address {
    Address { guid: pad.uuid(), port: gilrs_core::LinuxGamepadExt::devpath(pad).into() }
}

#[cfg(not(target_os = "linux"))]
fn address(index: usize, pad: &Gamepad) -> Address {
    Address { guid: pad.uuid(), port: index.to_string().into() }
}

fn describe(id: PadId, pad: &Gamepad, database: &mut Database) -> Pad {
    let guid = guid_of(pad.uuid(), pad.vendor_id().zip(pad.product_id()));
    // Its database knows a pad by the GUID that gilrs gives it, even if that is none.
    let (model, system_name) = (database.model_of(pad, &guid_of(pad.uuid(), None)), printable(pad.name()));
    let name = model.name.map_or_else(|| system_name.clone(), |name| printable(&name));
    Pad::new(Identity { id, name, system_name, guid }, model.mapping, pad.ff_device().map(Motor::new))
}

/// On Windows gilrs gives Xbox pads no GUID, so theirs is made as it makes the others'.
fn guid_of(mut uuid: [u8; 16], ids: Option<(u16, u16)>) -> String {
    const USB: u8 = 3;
    if let Some((vendor, product)) = ids.filter(|_| uuid == [0; 16]) {
        uuid[0] = USB;
        uuid[4..6].copy_from_slice(&vendor.to_le_bytes());
        uuid[8..10].copy_from_slice(&product.to_le_bytes());
    }
    format!("{:032x}", u128::from_be_bytes(uuid))
}

/// Where an axis is, from -1 at the left or the top to 1.
fn position(pad: &Gamepad, code: EvCode, value: i32) -> f32 {
    let Some(range) = pad.axis_info(code).filter(|range| range.min < range.max) else { return 0.0 };
    let (min, max) = (f64::from(range.min), f64::from(range.max));
    let position = (2.0 * (f64::from(value) - min) / (max - min) - 1.0).clamp(-1.0, 1.0) as f32;
    let is_upright = [native::AXIS_LSTICKY, native::AXIS_RSTICKY, native::AXIS_DPADY].contains(&code);
    if is_upright && !IS_Y_AXIS_REVERSED { -position } else { position }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Settings;

    #[test]
    fn an_xbox_pad_on_windows_fits_the_profile_that_linux_has_for_it() {
        let text = r#"(profiles: [(guid: "030000005e0400008e02000014010000", dead_zone: 0.1)])"#;
        let profile = &Settings::parse("config.ron", text.as_bytes()).unwrap().profiles[0];
        assert!(profile.fits("Xbox", &guid_of([0; 16], Some((0x045e, 0x028e)))));
        assert!(!profile.fits("Xbox", &guid_of([0; 16], Some((0x045e, 0x02ea)))));
        assert!(!profile.fits("Xbox", "030000005e0400008e02000010010000"));
    }
}
