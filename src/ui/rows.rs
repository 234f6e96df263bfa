//! What is on each page of the menus.

use super::step::{Destination, Page, SlotAction, Step};
use super::{Command, Context, Game, GameCommand, labels};
use crate::config::{Change, Hotkey, Look, Settings};

/// The steps of the volume.
pub(super) const NOTCHES: u8 = 10;
/// The largest scale on offer; the settings file takes larger ones.
const LARGEST_SCALE: u32 = 10;

pub(super) struct Row {
    pub label: &'static str,
    pub value: Value,
    /// A sentence about the row, on pages that show one.
    pub help: &'static str,
    pub confirm: Step,
    /// What Left and Right do.
    pub adjust: Option<[Step; 2]>,
}

/// What stands at the right of a row.
pub(super) enum Value {
    /// A hotkey's name, or nothing.
    Note(String),
    Switch(bool),
    Choice(String),
    /// Up to [`NOTCHES`].
    Level(u8),
}

impl Row {
    fn new(label: &'static str, confirm: Step) -> Self {
        Self { label, value: Value::Note(String::new()), help: "", confirm, adjust: None }
    }

    fn command(label: &'static str, command: impl Into<Command>) -> Self {
        Self::new(label, Step::Ask(command.into()))
    }

    fn switch(label: &'static str, is_on: bool, flip: Step) -> Self {
        let adjust = if is_on { [flip.clone(), Step::Stay] } else { [Step::Stay, flip.clone()] };
        Self { value: Value::Switch(is_on), adjust: Some(adjust), ..Self::new(label, flip) }
    }

    fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    fn hotkey(self, hotkey: Hotkey, context: &Context<'_>) -> Self {
        Self { value: Value::Note(labels::hotkey(hotkey, context).unwrap_or_default()), ..self }
    }
}

impl Page {
    pub fn rows(self, context: &Context<'_>) -> Vec<Row> {
        match (self, context.game) {
            (Self::Settings, _) => settings_rows(context.settings),
            (Self::Game, Some(game)) => game_rows(game, context),
            (Self::Time, Some(game)) => time_rows(game, context),
            (Self::Start(entry), _) if entry < context.shelf.len() => {
                vec![
                    Row::command("Continue", Command::Continue(entry)),
                    Row::command("New game", Command::Play(entry)),
                ]
            }
            // What the page was about has gone.
            _ => vec![Row::new("Back", Step::Close)],
        }
    }
}

fn game_rows(game: Game<'_>, context: &Context<'_>) -> Vec<Row> {
    let slots = |action| Step::Open(Destination::Slots(action));
    let mut rows = vec![
        Row::command("Resume", GameCommand::Resume),
        Row::new("Save state", slots(SlotAction::Save)).hotkey(Hotkey::SaveState, context),
        Row::new("Load state", slots(SlotAction::Load)).hotkey(Hotkey::LoadState, context),
        Row::new("Rewind and capture", Page::Time.open()),
        Row::command("Reset", GameCommand::Reset).hotkey(Hotkey::Reset, context),
        Row::new("Controls", Step::Open(Destination::Controls)),
        Row::new("Settings", Page::Settings.open()),
    ];
    if game.is_stand_alone && game.can_continue {
        rows.insert(1, Row::command("Continue your last game", GameCommand::Continue));
    } else if !game.is_stand_alone {
        rows.push(Row::command("Open a file", Command::OpenFile).hotkey(Hotkey::Open, context));
        rows.push(Row::command("Back to the shelf", Command::BackToShelf));
    }
    rows.push(Row::command("Quit", Command::Quit).hotkey(Hotkey::Quit, context));
    rows
}

fn time_rows(game: Game<'_>, context: &Context<'_>) -> Vec<Row> {
    let rewind = if game.can_rewind { Step::from(GameCommand::Rewind) } else { Step::Refuse };
    let step = Step::from(GameCommand::StepFrame);
    let scrub = Some([rewind.clone(), step.clone()]);
    vec![
        Row { adjust: scrub.clone(), ..Row::new("Rewind a second", rewind) }
            .hotkey(Hotkey::Rewind, context)
            .help("Hold ← to go further back, and → to go on by frames."),
        Row { adjust: scrub, ..Row::new("Step one frame", step) }
            .hotkey(Hotkey::StepFrame, context)
            .help("Hold → to keep stepping."),
        Row::switch("Fast-forward", game.fast_forward, Step::from(GameCommand::ToggleFastForward))
            .help("The game runs fast when you resume."),
        Row::switch("Slow motion", game.slow_motion, Step::from(GameCommand::ToggleSlowMotion))
            .help("The game runs slowly when you resume."),
        Row::switch("Record a replay", game.recording, Step::from(GameCommand::ToggleRecording))
            .help("Drop the saved replay on this game to watch it."),
        Row::command("Screenshot", GameCommand::Screenshot)
            .hotkey(Hotkey::Screenshot, context)
            .help("Saves this picture to your pictures folder."),
        Row::command("Save a GIF", GameCommand::Gif)
            .hotkey(Hotkey::Gif, context)
            .help("Saves the last ten seconds to your pictures folder."),
        Row::command("Resume", GameCommand::Resume).help("Plays on from this picture."),
    ]
}

fn change(change: Change) -> Step {
    Step::Ask(Command::Change(vec![change]))
}

/// Sets the volume to a number of notches.
pub(super) fn set_volume(level: u8) -> Step {
    change(Change::Volume(f32::from(level) / f32::from(NOTCHES)))
}

fn settings_rows(settings: &Settings) -> Vec<Row> {
    let (fullscreen, stops) = (settings.video.fullscreen, settings.pause_when_unfocused);
    vec![
        volume_row(settings.audio.volume).help("How loud games and menus are."),
        scale_row(settings.video.scale)
            .help("Window pixels for each of the game's. Auto lets the game choose."),
        Row::switch("Fullscreen", fullscreen, change(Change::Fullscreen(!fullscreen)))
            .help("Fills the monitor."),
        Row::switch("Fill the window", settings.video.fill, change(Change::Fill(!settings.video.fill)))
            .help("As large as it goes, and still sharp. Off keeps to a whole scale."),
        look_row(settings.video.look).help("Crisp pixels, or the scanlines of an old television."),
        Row::switch("Stop in background", stops, change(Change::PauseWhenUnfocused(!stops)))
            .help("Stops the game while you use another window."),
    ]
}

fn volume_row(volume: f32) -> Row {
    let level = ((volume * f32::from(NOTCHES)).round() as u8).min(NOTCHES);
    let quieter = level.checked_sub(1).map_or(Step::Stay, set_volume);
    let louder = if level < NOTCHES { set_volume(level + 1) } else { Step::Stay };
    Row { value: Value::Level(level), adjust: Some([quieter, louder]), ..Row::new("Volume", Step::Stay) }
}

fn scale_row(scale: Option<u32>) -> Row {
    let set = |scale: u32| change(Change::Scale((1..=LARGEST_SCALE).contains(&scale).then_some(scale)));
    let larger = set(scale.unwrap_or(0) + 1);
    let smaller = set(scale.map_or(LARGEST_SCALE, |scale| scale.saturating_sub(1).min(LARGEST_SCALE)));
    let value = Value::Choice(scale.map_or("Auto".to_owned(), |scale| format!("{scale}×")));
    Row { value, adjust: Some([smaller, larger.clone()]), ..Row::new("Scale", larger) }
}

fn look_row(look: Look) -> Row {
    let (name, other) = match look {
        Look::Pixels => ("Pixels", Look::Scanlines),
        Look::Scanlines => ("CRT", Look::Pixels),
    };
    let flip = change(Change::Look(other));
    Row {
        value: Value::Choice(name.to_owned()),
        adjust: Some([flip.clone(), flip.clone()]),
        ..Row::new("Look", flip)
    }
}
