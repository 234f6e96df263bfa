//! The window: the launcher, the menus and a running game, with sound and gamepads.
//!
//! [`shell::Shell`] holds all the state and knows no window. [`event_loop`] feeds it winit's events and shows
//! its scenes. Whatever can block (loading, saving, the sound device, gamepads, pipes) has a thread of its own.

mod clerk;
mod controls;
mod event_loop;
mod failure;
mod folders;
mod game;
mod gamepads;
mod keyboard;
mod loader;
mod navigation;
mod notices;
mod outlet;
mod pacer;
mod recent;
mod screen;
mod settings_file;
mod shelf;
mod shell;
mod speaker;
mod states;
mod ui;
mod watcher;
mod window;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{anyhow, ensure};

use crate::console::Replay;
use crate::source::Report;
use folders::Folders;
use loader::Loaded;
use settings_file::{Overrides, SettingsFile};
use shell::{Shell, Wake, Waker};
use speaker::Speaker;

/// What the command line asks for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Launch {
    /// A path, or else the name of a bundled game. Without one the launcher opens.
    pub cartridge: Option<PathBuf>,
    pub config: Option<PathBuf>,
    pub scale: Option<u32>,
    pub fullscreen: bool,
    pub cycles_per_frame: Option<u64>,
    pub seed: Option<u64>,
    pub input: Option<PathBuf>,
    pub record: Option<PathBuf>,
}

/// Runs the app until the player quits.
pub(crate) fn run(launch: Launch) -> anyhow::Result<()> {
    let stderr_is_read = failure::stderr_is_read();
    failure::catch(|| start(launch, stderr_is_read)).inspect_err(|error| {
        if !stderr_is_read {
            failure::announce(&format!("{error:#}"));
        }
    })
}

/// What cannot be loaded ends the run if somebody will read why. If not, the window opens to tell them.
fn start(launch: Launch, stderr_is_read: bool) -> anyhow::Result<()> {
    let Launch { cartridge, config, scale, fullscreen, cycles_per_frame, seed, input, record } = launch;
    if let Some(path) = config.as_ref().filter(|path| !path.exists()) {
        return Err(Report::about(path.display(), "there is no such file").into());
    }
    let must_be_valid = config.is_some() && stderr_is_read;
    let overrides = Overrides { scale, fullscreen: fullscreen.then_some(true), cycles_per_frame };
    let mut settings = SettingsFile::new(config, overrides);
    let mistake = settings.reload().err();
    if let Some(mistake) = mistake.as_ref().filter(|_| must_be_valid) {
        return Err(mistake.clone().into());
    }
    let loaded = cartridge.map(Loaded::named);
    if let Some(Loaded { result: Err(error), .. }) = &loaded {
        if stderr_is_read {
            return Err(anyhow!("{error}"));
        }
        failure::log(&error.to_string());
    }
    let replay = match (&input, &loaded) {
        (Some(input), Some(Loaded { result: Ok(cartridge), .. })) => {
            let is_recorded_over =
                record.as_ref().is_some_and(|record| record.canonicalize().ok() == input.canonicalize().ok());
            let replay =
                Replay::read_for(input, cartridge, |warning| _ = writeln!(io::stderr(), "{warning}"))?;
            ensure!(
                !is_recorded_over,
                "{}: recording over the replay that plays would lose it",
                input.display()
            );
            Some(replay)
        }
        _ => None,
    };

    let event_loop = event_loop::connect(&settings.current.video)?;
    let proxy = event_loop.create_proxy();
    let waker: Waker = Arc::new(move |wake| _ = proxy.send_event(wake));
    let pad_waker = Arc::clone(&waker);
    gamepads::listen(settings.beside("gamecontrollerdb.txt"), move |report| pad_waker(Wake::Pad(report)));
    let mut shell = Shell::new(settings, Folders::of_user(), seed, Speaker::new(), waker);
    shell.begin(loaded, mistake);
    replay.map(|replay| shell.play_replay(replay)).transpose()?;
    record.map(|path| shell.record_to(path)).transpose()?;
    event_loop::run(event_loop, shell)
}
