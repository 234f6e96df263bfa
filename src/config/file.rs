//! A settings file as it is written, where anything may be left out.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::bindings::{chosen, lay_over_yielding};
use super::{
    Bindings, Hotkeys, Key, KeyShortcut, Look, MOST_SCALE, PadInput, PadShortcut, Player, Profile, Renderer,
    Settings,
};
use crate::Button;
use crate::device::event::PLAYERS;
use crate::source::{Report, decode, parse_versioned_ron};

const VERSION: u32 = 1;

#[derive(Default, Deserialize)]
#[serde(rename = "Settings", default, deny_unknown_fields)]
pub(super) struct SettingsFile {
    #[serde(rename = "version")]
    _version: u32,
    machine: MachineSection,
    video: VideoSection,
    audio: AudioSection,
    pause_when_unfocused: Option<bool>,
    folders: Vec<PathBuf>,
    #[serde(deserialize_with = "players")]
    players: Vec<PlayerSection>,
    #[serde(deserialize_with = "profiles")]
    profiles: Vec<Profile>,
    hotkeys: Hotkeys,
}

#[derive(Default, Deserialize)]
#[serde(rename = "machine", default, deny_unknown_fields)]
struct MachineSection {
    #[serde(deserialize_with = "cycles_per_frame")]
    cycles_per_frame: Option<u64>,
    #[serde(deserialize_with = "frame_rate")]
    frame_rate: Option<u32>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "video", default, deny_unknown_fields)]
struct VideoSection {
    #[serde(deserialize_with = "scale")]
    scale: Option<u32>,
    fullscreen: Option<bool>,
    look: Option<Look>,
    renderer: Option<Renderer>,
    prefer_xwayland: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "audio", default, deny_unknown_fields)]
struct AudioSection {
    #[serde(deserialize_with = "volume")]
    volume: Option<f32>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "player", default, deny_unknown_fields)]
struct PlayerSection {
    keyboard: Bindings<Button, Key>,
    gamepad: Bindings<Button, PadInput>,
    #[serde(deserialize_with = "dead_zone")]
    dead_zone: Option<f32>,
    pad_keys: Bindings<Button, Key>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "profile", default, deny_unknown_fields)]
struct ProfileSection {
    name: Option<String>,
    guid: Option<String>,
    gamepad: Bindings<Button, PadInput>,
    #[serde(deserialize_with = "dead_zone")]
    dead_zone: Option<f32>,
}

impl SettingsFile {
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Report> {
        if decode(bytes).is_some_and(|text| is_blank(&text)) {
            return Ok(Self::default());
        }
        parse_versioned_ron(name, bytes, VERSION)
    }

    pub fn lay_over(self, settings: &mut Settings) {
        let Settings { machine, video, audio, .. } = settings;
        set(&mut machine.cycles_per_frame, self.machine.cycles_per_frame);
        set(&mut machine.frame_rate, self.machine.frame_rate);
        video.scale = self.video.scale.or(video.scale);
        set(&mut video.fullscreen, self.video.fullscreen);
        set(&mut video.look, self.video.look);
        set(&mut video.renderer, self.video.renderer);
        set(&mut video.prefer_xwayland, self.video.prefer_xwayland);
        set(&mut audio.volume, self.audio.volume);
        set(&mut settings.pause_when_unfocused, self.pause_when_unfocused);
        settings.folders = self.folders;
        settings.profiles = self.profiles;
        lay_controls_over(settings, self.players, self.hotkeys);
    }
}

/// Whether `text` holds nothing but comments.
pub(super) fn is_blank(text: &str) -> bool {
    text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with("//"))
}

fn set<T>(setting: &mut T, written: Option<T>) {
    if let Some(value) = written {
        *setting = value;
    }
}

/// An input that the user chose for one player or for a hotkey is taken from the defaults of the others.
fn lay_controls_over(settings: &mut Settings, mut players: Vec<PlayerSection>, hotkeys: Hotkeys) {
    players.resize_with(PLAYERS, PlayerSection::default);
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

fn within<'de, D: Deserializer<'de>, T: Deserialize<'de> + PartialOrd + Display>(
    deserializer: D,
    name: &str,
    range: RangeInclusive<T>,
) -> Result<Option<T>, D::Error> {
    match Option::deserialize(deserializer)? {
        Some(value) if !range.contains(&value) => Err(Error::custom(format!(
            "{name} must be from {} to {}, not {value}",
            range.start(),
            range.end()
        ))),
        value => Ok(value),
    }
}

fn cycles_per_frame<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u64>, D::Error> {
    within(deserializer, "cycles_per_frame", 1..=u64::MAX)
}

fn frame_rate<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u32>, D::Error> {
    within(deserializer, "frame_rate", 1..=1000)
}

fn scale<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u32>, D::Error> {
    within(deserializer, "scale", 1..=MOST_SCALE)
}

fn volume<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f32>, D::Error> {
    within(deserializer, "volume", 0.0..=1.0)
}

fn dead_zone<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f32>, D::Error> {
    within(deserializer, "dead_zone", 0.05..=0.95)
}

fn players<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<PlayerSection>, D::Error> {
    let players = Vec::deserialize(deserializer)?;
    match players.len() {
        0..=PLAYERS => Ok(players),
        count => Err(Error::custom(format!("this lists {count} players, and the console has {PLAYERS}"))),
    }
}

fn profiles<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Profile>, D::Error> {
    let checked = |ProfileSection { name, guid, gamepad, dead_zone }| match (&name, &guid) {
        (None, None) => Err(Error::custom("a profile needs the `name` or the `guid` of its pad")),
        _ => Ok(Profile { name, guid, gamepad, dead_zone }),
    };
    Vec::deserialize(deserializer)?.into_iter().map(checked).collect()
}
