//! A settings file as it is written, where anything may be left out.

use std::path::PathBuf;

use super::bindings::{BUTTONS, Bindings, Hotkey, Hotkeys, Profile};
use super::inputs::{Key, PadInput};
use super::shortcut::{KeyShortcut, PadShortcut};
use super::syntax::{self, is_same_name};
use super::value::{Read, Section, Value};
use super::video::{Look, MAX_SCALE, Renderer};
use crate::Button;
use crate::device::event::PLAYERS;
use crate::source::{Diagnostic, Report, Sources, decode};

const VERSION: u64 = 1;

const SETTINGS: &[&str] = &[
    "version",
    "machine",
    "video",
    "audio",
    "pause_when_unfocused",
    "folders",
    "players",
    "profiles",
    "hotkeys",
];
const MACHINE: &[&str] = &["cycles_per_frame", "frame_rate"];
const VIDEO: &[&str] = &["scale", "fullscreen", "fill", "look", "renderer", "prefer_xwayland"];
const AUDIO: &[&str] = &["volume"];
const PLAYER: &[&str] = &["keyboard", "gamepad", "dead_zone", "pad_keys"];

#[derive(Default)]
pub(super) struct Written {
    pub cycles_per_frame: Option<u64>,
    pub frame_rate: Option<u32>,
    pub scale: Option<u32>,
    pub fullscreen: Option<bool>,
    pub fill: Option<bool>,
    pub look: Option<Look>,
    pub renderer: Option<Renderer>,
    pub prefer_xwayland: Option<bool>,
    pub volume: Option<f32>,
    pub pause_when_unfocused: Option<bool>,
    pub folders: Vec<PathBuf>,
    pub players: Vec<WrittenPlayer>,
    pub profiles: Vec<Profile>,
    pub hotkeys: Hotkeys,
}

#[derive(Default)]
pub(super) struct WrittenPlayer {
    pub keyboard: Bindings<Button, Key>,
    pub gamepad: Bindings<Button, PadInput>,
    pub dead_zone: Option<f32>,
    pub pad_keys: Bindings<Button, Key>,
}

impl Written {
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Report> {
        let text = decode(bytes).ok_or_else(|| Report::about(name, "this is not a text file"))?;
        let mut sources = Sources::default();
        let file = sources.add(name, text);
        let Some(root) = syntax::parse(&file.text).map_err(|mistake| mistake.report(&sources))? else {
            return Ok(Self::default());
        };
        let root = Value::new(&root, "the settings");
        // A newer file is refused before any of its new settings can be taken for mistakes.
        if let Some(version) = version_of(root).filter(|&version| version > VERSION) {
            let cause = format!("its format is version {version}, which needs a newer Bakebox");
            return Err(Report::about(name, cause));
        }
        Self::read(root).map_err(|mistake| mistake.report(&sources))
    }

    fn read(root: Value<'_>) -> Read<Self> {
        check_places(root)?;
        let file = root.section(SETTINGS, "audio: (volume: 0.5)")?;
        file.get("version", |value| value.whole_number(0..=VERSION, VERSION))?;
        let mut written = Self {
            pause_when_unfocused: file.get("pause_when_unfocused", Value::switch)?,
            folders: each(&file, "folders", |folder| Ok(folder.text("~/Games")?.into()))?,
            players: file.get("players", players)?.unwrap_or_default(),
            profiles: each(&file, "profiles", profile)?,
            hotkeys: file.get("hotkeys", hotkeys)?.unwrap_or_default(),
            ..Self::default()
        };
        if let Some(machine) = file.get("machine", |value| value.section(MACHINE, "frame_rate: 60"))? {
            written.cycles_per_frame =
                machine.get("cycles_per_frame", |value| value.whole_number(1..=u64::MAX, 1_000_000))?;
            written.frame_rate = machine.get("frame_rate", |value| small_number(value, 1000, 60))?;
        }
        if let Some(video) = file.get("video", |value| value.section(VIDEO, "scale: 4"))? {
            written.scale = video.get("scale", |value| small_number(value, MAX_SCALE, 4))?;
            written.fullscreen = video.get("fullscreen", Value::switch)?;
            written.fill = video.get("fill", Value::switch)?;
            written.look = video.get("look", |value| value.choice(&Look::NAMES))?;
            written.renderer = video.get("renderer", |value| value.choice(&Renderer::NAMES))?;
            written.prefer_xwayland = video.get("prefer_xwayland", Value::switch)?;
        }
        if let Some(audio) = file.get("audio", |value| value.section(AUDIO, "volume: 0.5"))? {
            written.volume = audio.get("volume", |value| value.fraction(0.0..=1.0, 0.5))?;
        }
        Ok(written)
    }
}

fn version_of(root: Value<'_>) -> Option<u64> {
    let (_, version) =
        root.parts().find(|(key, _)| key.word().is_some_and(|key| is_same_name(key, "version")))?;
    version.whole_number(0..=u64::MAX, VERSION).ok()
}

/// Says where a setting belongs that was written outside its section.
fn check_places(root: Value<'_>) -> Read<()> {
    let sections = [
        (MACHINE, "machine: (", ")"),
        (VIDEO, "video: (", ")"),
        (AUDIO, "audio: (", ")"),
        (PLAYER, "players: [(", ")]"),
    ];
    for (key, _) in root.parts() {
        for (names, before, after) in sections {
            if let Some(name) =
                names.iter().find(|name| key.word().is_some_and(|key| is_same_name(key, name)))
            {
                return Err(Diagnostic::new(key.span, format!("`{name}` belongs inside a section"))
                    .hint(format!("as in `{before}{name}: …{after}`")));
            }
        }
    }
    Ok(())
}

fn small_number(value: Value<'_>, max: u32, example: u64) -> Read<u32> {
    Ok(value.whole_number(1..=max.into(), example)? as u32)
}

fn each<'a, T>(section: &Section<'a>, name: &str, read: impl Fn(Value<'a>) -> Read<T>) -> Read<Vec<T>> {
    Ok(section.get(name, |list| list.list().into_iter().map(read).collect())?.unwrap_or_default())
}

fn players(list: Value<'_>) -> Read<Vec<WrittenPlayer>> {
    let players = list.list();
    if let Some(extra) = players.get(PLAYERS) {
        let message = format!("this lists {} players, and the console has {PLAYERS}", players.len());
        return Err(Diagnostic::new(extra.span(), message));
    }
    players.into_iter().map(player).collect()
}

fn player(value: Value<'_>) -> Read<WrittenPlayer> {
    let player = value.section(PLAYER, "keyboard: {A: [KeyJ]}")?;
    let keys = |value| bindings(value, "button", &BUTTONS, "{A: [KeyJ]}", Key::read);
    Ok(WrittenPlayer {
        keyboard: player.get("keyboard", keys)?.unwrap_or_default(),
        gamepad: gamepad(&player)?,
        dead_zone: dead_zone(&player)?,
        pad_keys: player.get("pad_keys", keys)?.unwrap_or_default(),
    })
}

fn profile(value: Value<'_>) -> Read<Profile> {
    let example = "name: \"8BitDo\", gamepad: {A: [East]}";
    let section = value.section(&["name", "guid", "gamepad", "dead_zone"], example)?;
    let name = section.get("name", |value| value.text("8BitDo"))?;
    let guid = section.get("guid", |value| value.text("030000005e0400008e02000014010000"))?;
    if name.is_none() && guid.is_none() {
        return Err(Diagnostic::new(value.span(), "a profile needs the `name` or the `guid` of its pad")
            .hint(format!("as in `({example})`")));
    }
    Ok(Profile { name, guid, gamepad: gamepad(&section)?, dead_zone: dead_zone(&section)? })
}

fn gamepad(section: &Section<'_>) -> Read<Bindings<Button, PadInput>> {
    let inputs = |value| bindings(value, "button", &BUTTONS, "{A: [South]}", PadInput::read);
    Ok(section.get("gamepad", inputs)?.unwrap_or_default())
}

fn dead_zone(section: &Section<'_>) -> Read<Option<f32>> {
    section.get("dead_zone", |value| value.fraction(0.05..=0.95, 0.4))
}

fn hotkeys(value: Value<'_>) -> Read<Hotkeys> {
    let section = value.section(&["keyboard", "gamepad"], "keyboard: {Menu: [Escape]}")?;
    let keys = |value| bindings(value, "hotkey", &Hotkey::NAMES, "{Menu: [Escape]}", KeyShortcut::read);
    let inputs = |value| bindings(value, "hotkey", &Hotkey::NAMES, "{Menu: [Mode]}", PadShortcut::read);
    Ok(Hotkeys {
        keyboard: section.get("keyboard", keys)?.unwrap_or_default(),
        gamepad: section.get("gamepad", inputs)?.unwrap_or_default(),
    })
}

fn bindings<'a, T: Copy + Ord, I>(
    value: Value<'a>,
    kind: &str,
    names: &[(T, &'static str)],
    example: &str,
    read: fn(Value<'a>) -> Read<I>,
) -> Read<Bindings<T, I>> {
    let mut bindings = Bindings::new();
    for (target, inputs) in value.entries(kind, names, example)? {
        bindings.insert(target, inputs.list().into_iter().map(read).collect::<Read<_>>()?);
    }
    Ok(bindings)
}
