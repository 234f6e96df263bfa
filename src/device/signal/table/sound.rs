//! Signals from 200: the pitch, volume and pan of sounds as they play, and effects that loop.

use super::basic::{SLOW_CALL, asset};
use crate::device::Bus;
use crate::device::audio::{Adjustment, Channel, LOOPS};
use crate::device::signal::Refusal;
use crate::device::signal::argument::Within;

type Loop = Within<0, { LOOPS as u32 - 1 }>;

rows! { bus;
    play_sfx(effect: u32, semitones: f64 = 0, volume: i64 = 100, pan: i64 = 0) {
        let adjustment = adjustment(bus, semitones, volume, pan);
        asset("effect", effect, bus.devices.audio.play_effect(&bus.assets.sounds, effect as usize, adjustment))?;
    }
    adjust_sfx(effect: u32, semitones: f64 = 0, volume: i64 = 100, pan: i64 = 0) {
        let (effect, adjustment) = (known_effect(bus, effect)?, adjustment(bus, semitones, volume, pan));
        bus.devices.audio.adjust_effect(effect, adjustment);
    }
    stop_sfx(effect: u32) {
        let effect = known_effect(bus, effect)?;
        bus.devices.audio.stop_effect(effect);
    }
    sfx_playing(effect: u32) -> bool {
        let effect = known_effect(bus, effect)?;
        bus.devices.audio.is_effect_sounding(effect)
    }
    loop_sfx(effect: u32, semitones: f64 = 0, volume: i64 = 100, pan: i64 = 0, voice: Loop = 0) {
        let adjustment = adjustment(bus, semitones, volume, pan);
        let started = bus.devices.audio.loop_effect(&bus.assets.sounds, voice.byte(), effect as usize, adjustment);
        asset("effect", effect, started)?;
    }
    stop_loop(voice: Loop = 0) {
        bus.charge(SLOW_CALL);
        bus.devices.audio.stop_loop(voice.byte());
    }
    adjust_music(semitones: f64 = 0, volume: i64 = 100, pan: i64 = 0) {
        let adjustment = adjustment(bus, semitones, volume, pan);
        bus.devices.audio.adjust_music(adjustment);
    }
    music_playing() -> bool { bus.devices.audio.is_music_sounding() }
    tone_pan(channel: Channel, pan: i64 = 0) {
        bus.charge(SLOW_CALL);
        bus.devices.audio.set_pan(channel, pan);
    }
    tone_wave(channel: Channel, sound: u32 = 0) {
        asset("sound", sound, bus.devices.audio.set_wave(&bus.assets.sounds, channel, sound as usize))?;
    }
}

pub(super) const CONSTANTS: &[(&str, i64)] = &[("PAN_LEFT", -100), ("PAN_CENTER", 0), ("PAN_RIGHT", 100)];

fn adjustment(bus: &mut Bus<'_>, semitones: f64, volume: i64, pan: i64) -> Adjustment {
    bus.charge(SLOW_CALL);
    Adjustment::new(semitones, volume, pan)
}

/// Also pays for the search among the effects that sound.
fn known_effect(bus: &mut Bus<'_>, effect: u32) -> Result<usize, Refusal> {
    bus.charge(SLOW_CALL);
    asset("effect", effect, bus.assets.sounds.is_effect(effect as usize).then_some(effect as usize))
}
