//! All that touches gilrs itself. It waits on a thread of its own, so a pad wakes a sleeping app at once.

use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use gilrs::ev::filter::{Filter, Jitter};
use gilrs::ff::{BaseEffect, BaseEffectType, Effect, EffectBuilder, Repeat, Ticks};
use gilrs::{EventType, GamepadId, Gilrs, GilrsBuilder};

use super::{Identity, PadId, Report};
use crate::source::{decode, printable, read_limited};

/// Starts reporting. `mappings` is a `gamecontrollerdb.txt`, which need not exist.
pub(in crate::app) fn listen(mappings: Option<PathBuf>, report: impl Fn(Report) + Send + 'static) {
    thread::spawn(move || {
        let mappings = mappings.and_then(|path| decode(&read_limited(&path).ok()?)).unwrap_or_default();
        // The default filters would put a dead zone of their own before the user's.
        let builder = GilrsBuilder::new().with_default_filters(false).add_mappings(&mappings);
        let mut gilrs = match builder.build() {
            Ok(gilrs) => gilrs,
            Err(error) => return report(Report::Unsupported(error.to_string())),
        };
        for id in gilrs.gamepads().map(|(id, _)| id).collect::<Vec<_>>() {
            report(connected(&mut gilrs, id));
        }
        loop {
            let event = gilrs.next_event_blocking(None).filter_ev(&Jitter::new(), &mut gilrs);
            match event.map(|event| (event.id, event.event)) {
                Some((id, EventType::Connected)) => report(connected(&mut gilrs, id)),
                Some((_, EventType::Dropped)) | None => {}
                Some((id, event)) => report(Report::Event(PadId(id.into()), event)),
            }
        }
    });
}

fn connected(gilrs: &mut Gilrs, id: GamepadId) -> Report {
    let pad = gilrs.gamepad(id);
    let guid = format!("{:032x}", u128::from_be_bytes(pad.uuid()));
    let identity = Identity { id: PadId(id.into()), name: printable(pad.name()), guid };
    let mut effect = EffectBuilder::new();
    for kind in [BaseEffectType::Strong { magnitude: u16::MAX }, BaseEffectType::Weak { magnitude: u16::MAX }]
    {
        effect.add_effect(BaseEffect { kind, ..BaseEffect::default() });
    }
    Report::Connected(identity, effect.gamepads(&[id]).finish(gilrs).ok().map(Motor))
}

/// The rumble of a pad that has one.
pub(in crate::app) struct Motor(Effect);

impl Motor {
    /// `strength` is 0 to 1. A pad that has just been unplugged refuses, which is no matter.
    pub fn run(&self, strength: f32, length: Duration) {
        _ = self.0.set_gain(strength);
        _ = self.0.set_repeat(Repeat::For(Ticks::from_ms(length.as_millis().min(60_000) as u32)));
        _ = self.0.play();
    }
}
