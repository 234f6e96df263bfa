//! Lays what a file says over the settings that hold so far.

use super::Settings;
use super::bindings::{Bindings, Hotkeys, Player, lay_over};
use super::file::{Written, WrittenPlayer};
use super::shortcut::{KeyShortcut, PadShortcut};
use crate::device::event::PLAYERS;
use crate::source::limits::USUAL_CYCLES_PER_FRAME;

pub(super) fn merge(settings: &mut Settings, written: Written) {
    let Settings { machine, video, audio, .. } = settings;
    // Release 0.1.0 wrote the usual budget into every player's file, so that number is no choice of theirs.
    machine.cycles_per_frame = written.cycles_per_frame.filter(|&cycles| cycles != USUAL_CYCLES_PER_FRAME);
    set(&mut machine.frame_rate, written.frame_rate);
    video.scale = written.scale.or(video.scale);
    set(&mut video.fullscreen, written.fullscreen);
    set(&mut video.fill, written.fill);
    set(&mut video.look, written.look);
    set(&mut video.renderer, written.renderer);
    set(&mut video.prefer_xwayland, written.prefer_xwayland);
    set(&mut audio.volume, written.volume);
    set(&mut settings.pause_when_unfocused, written.pause_when_unfocused);
    settings.folders = written.folders;
    settings.profiles = written.profiles;
    lay_controls_over(settings, written.players, written.hotkeys);
}

fn set<T>(setting: &mut T, written: Option<T>) {
    if let Some(value) = written {
        *setting = value;
    }
}

/// An input that the user chose for one player or for a hotkey is taken from the defaults of the others.
fn lay_controls_over(settings: &mut Settings, mut players: Vec<WrittenPlayer>, hotkeys: Hotkeys) {
    players.resize_with(PLAYERS, WrittenPlayer::default);
    let seats = || settings.players.iter().zip(&players);
    let player_keys: Vec<Vec<KeyShortcut>> = seats()
        .map(|(default, written)| chosen(&default.keyboard, &written.keyboard).map(Into::into).collect())
        .collect();
    let player_inputs: Vec<PadShortcut> = seats()
        .flat_map(|(default, written)| chosen(&default.gamepad, &written.gamepad))
        .chain(settings.profiles.iter().flat_map(|profile| profile.gamepad.values().flatten().copied()))
        .map(Into::into)
        .collect();
    let hot_keys: Vec<KeyShortcut> = chosen(&settings.hotkeys.keyboard, &hotkeys.keyboard).collect();
    let hot_inputs: Vec<PadShortcut> = chosen(&settings.hotkeys.gamepad, &hotkeys.gamepad).collect();

    for (seat, (player, written)) in settings.players.iter_mut().zip(players).enumerate() {
        let Player { keyboard, gamepad, dead_zone, pad_keys } = player;
        let others = player_keys.iter().enumerate().filter(|&(other, _)| other != seat);
        let taken: Vec<KeyShortcut> = others.flat_map(|(_, keys)| keys).chain(&hot_keys).copied().collect();
        lay_over_yielding(keyboard, written.keyboard, &taken);
        lay_over_yielding(gamepad, written.gamepad, &hot_inputs);
        set(dead_zone, written.dead_zone);
        pad_keys.extend(written.pad_keys);
    }
    lay_hotkeys_over(&mut settings.hotkeys.keyboard, hotkeys.keyboard, player_keys.concat());
    lay_hotkeys_over(&mut settings.hotkeys.gamepad, hotkeys.gamepad, player_inputs);
}

/// Unlike a player's buttons, two hotkeys never share an input.
fn lay_hotkeys_over<T: Ord, I: PartialEq + Copy>(
    bindings: &mut Bindings<T, I>,
    written: Bindings<T, I>,
    mut taken: Vec<I>,
) {
    taken.extend(chosen(bindings, &written));
    lay_over_yielding(bindings, written, &taken);
}

/// The inputs in those `written` lists that differ from the `defaults`: the user's own choices.
fn chosen<T: Ord, I: PartialEq + Copy>(
    defaults: &Bindings<T, I>,
    written: &Bindings<T, I>,
) -> impl Iterator<Item = I> {
    let changed = written.iter().filter(|&(target, inputs)| defaults.get(target) != Some(inputs));
    changed.flat_map(|(_, inputs)| inputs.iter().copied())
}

/// Like [`lay_over`], but an input that the user chose `elsewhere` also leaves the lists that are as their
/// default, written or not: the first run writes all the defaults into the file.
fn lay_over_yielding<T: Ord, I: PartialEq + Copy, S: PartialEq + From<I>>(
    bindings: &mut Bindings<T, I>,
    mut written: Bindings<T, I>,
    elsewhere: &[S],
) {
    let free = |input: &I| !elsewhere.contains(&S::from(*input));
    for (target, defaults) in bindings.iter_mut() {
        if let Some(inputs) = written.get_mut(target).filter(|inputs| *inputs == defaults) {
            inputs.retain(free);
        }
        defaults.retain(free);
    }
    lay_over(bindings, written);
}
