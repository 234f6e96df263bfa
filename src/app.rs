//! The desktop: the window, the speaker, gamepads and threads, around the menus and a running game.
//!
//! [`shell::Shell`] joins the parts and knows no window. [`event_loop`] feeds it winit's events and shows its
//! scenes. Whatever can block (loading, saving, the sound device, gamepads, pipes) has a thread of its own.

mod background_writer;
mod captures;
mod clock;
mod controls;
mod desktop;
mod event_loop;
mod failure;
mod gamepads;
mod input;
mod keyboard;
mod library;
mod notices;
mod pacer;
mod screen;
mod session;
mod shell;
mod speaker;
mod wake;
mod watcher;
mod window;
mod worker;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use anyhow::anyhow;

use crate::source::Report;
use crate::store::{Builds, Folders, Overrides, SettingsFile, log, replays};
use clock::Clock;
use library::Loaded;
use session::Services;
use shell::Shell;
use speaker::Speaker;
use wake::{Wake, Waker};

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
    /// Whether the replay plays on the cartridge as it is, even if its own build is kept.
    pub this_build: bool,
    pub record: Option<PathBuf>,
    /// Whether the cartridge is this very executable, which then has no shelf and opens no other game.
    pub is_stand_alone: bool,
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
    let Launch {
        cartridge,
        config,
        scale,
        fullscreen,
        cycles_per_frame,
        seed,
        input,
        this_build,
        record,
        is_stand_alone,
    } = launch;
    if let Some(path) = config.as_ref().filter(|path| !path.exists()) {
        return Err(Report::about(path.display(), "there is no such file").into());
    }
    let must_be_valid = config.is_some() && stderr_is_read;
    let overrides = Overrides { scale, fullscreen: fullscreen.then_some(true), cycles_per_frame };
    let folders = Folders::of_user();
    let mut settings = SettingsFile::new(config, &folders, overrides);
    let mistake = settings.reload().err();
    if let Some(mistake) = mistake.as_ref().filter(|_| must_be_valid) {
        return Err(mistake.clone().into());
    }
    let loaded = cartridge.map(Loaded::named);
    if let Some(Loaded { result: Err(error), .. }) = &loaded {
        if stderr_is_read || is_stand_alone {
            return Err(anyhow!("{error}"));
        }
        log::write_failure(&error.to_string());
    }
    let replay = match (&input, &loaded) {
        (Some(input), Some(Loaded { result: Ok(cartridge), origin, .. })) => {
            let builds = (!this_build).then(|| Builds::of(cartridge, origin, &folders));
            let replay = replays::open(input, cartridge, builds.as_ref(), |text| {
                _ = writeln!(io::stderr(), "{text}")
            })?;
            Some(replay)
        }
        _ => None,
    };

    let event_loop = event_loop::connect(&settings.current.video)?;
    let proxy = event_loop.create_proxy();
    let waker: Waker = Arc::new(move |wake| _ = proxy.send_event(wake));
    #[cfg(unix)]
    let termination = {
        let waker = Arc::clone(&waker);
        desktop::Termination::listen(move || waker(Wake::Terminate))
    };
    let (pad_waker, own_folders) = (Arc::clone(&waker), folders.clone());
    gamepads::listen(settings.pad_database(), move |event| pad_waker(Wake::Pad(event)));
    thread::spawn(move || own_folders.clear_drafts());

    let services = Services { folders, clock: Clock::new(Instant::now), waker };
    let mut shell = Shell::new(settings, seed, Speaker::new(), services.clone());
    shell.begin(loaded, is_stand_alone, mistake);
    if let Some((replay, build)) = replay {
        shell.play_replay(replay, &build)?;
    }
    if let Some(path) = record {
        shell.record_to(path)?;
    }
    event_loop::run(event_loop, shell, services)?;
    #[cfg(unix)]
    termination.pass_on();
    Ok(())
}
