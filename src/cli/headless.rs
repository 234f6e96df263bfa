//! `--headless`: a run with no window, sound card, user settings or saves, as fast as it goes.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, ensure};

use super::arguments::{Headless, Play};
use crate::cartridge::Cartridge;
use crate::config::Settings;
use crate::console::{Animation, Console, Flags, MAX_FRAMES, Replay, Status};
use crate::store::{Builds, Folders, Origin, ProgramOutput, WavFile, read_argument, replays};

pub(super) fn run(name: &Path, play: &Play) -> anyhow::Result<()> {
    let arguments = &play.headless;
    let settings = match &play.config {
        Some(path) => Settings::parse(&path.display().to_string(), &read_argument(path)?)?,
        None => Settings::default(),
    };
    let cartridge = Cartridge::find(name)?;
    super::output::warn_of(&cartridge);
    let written = [&play.record, &arguments.screenshot, &arguments.wav, &arguments.gif];
    for path in written.into_iter().flatten() {
        cartridge.check_output(path)?;
    }
    let (mut replay, cartridge) = match &play.input {
        Some(path) => {
            let builds = Builds::of(&cartridge, &Origin::found(name, &cartridge), &Folders::of_user());
            replays::open(path, &cartridge, (!play.this_build).then_some(&builds), super::output::tell)?
        }
        None => (Replay::default(), cartridge),
    };
    let options = replay.settle_options(
        settings.machine.options(&cartridge),
        Flags { seed: play.seed, cycles_per_frame: play.cycles_per_frame },
    );
    let mut console = Console::new(&cartridge, options.clone());
    let mut outputs = Outputs::open(arguments)?;
    let frames = play_through(&mut console, &replay, arguments.frames, &mut outputs)?;

    if let Some(path) = &play.record {
        super::output::save(path, replay.recorded(&cartridge, options, frames).to_text().as_bytes())?;
    }
    outputs.finish(&console, frames)?;
    console.fault().map_or(Ok(()), |fault| Err(fault.clone().into()))
}

/// Returns how many frames ran.
fn play_through(
    console: &mut Console,
    replay: &Replay,
    frame_limit: Option<u64>,
    outputs: &mut Outputs<'_>,
) -> anyhow::Result<u64> {
    let end = frame_limit.or(replay.length());
    let mut frame = 0;
    while !is_over(console, replay, frame, end) && (frame_limit.is_some() || !outputs.text.is_closed()) {
        let next_input = replay.next_frame_from(frame).into_iter().chain(end).min().unwrap_or(frame);
        let frames = if next_input > frame && console.is_idle() && outputs.wav.is_none() {
            console.pass_idle_frames(next_input - frame);
            next_input - frame
        } else {
            replay.play_frame(frame, console);
            1
        };
        outputs.add(console, frame..frame + frames)?;
        frame += frames;
    }
    Ok(frame)
}

fn is_over(console: &Console, replay: &Replay, frame: u64, end: Option<u64>) -> bool {
    match (console.status(), end) {
        (Status::Halted | Status::Faulted, _) if !replay.loads_a_state_from(frame) => true,
        _ if frame >= MAX_FRAMES => true,
        (_, Some(end)) => frame >= end,
        (_, None) => console.needs_event() && replay.next_frame_from(frame).is_none(),
    }
}

/// All that the flags ask a run to write.
struct Outputs<'a> {
    arguments: &'a Headless,
    text: ProgramOutput,
    wav: Option<WavFile>,
    animation: Animation,
}

impl<'a> Outputs<'a> {
    fn open(arguments: &'a Headless) -> anyhow::Result<Self> {
        let wav = arguments.wav.as_deref().map(WavFile::create).transpose()?;
        Ok(Self { arguments, text: ProgramOutput::new(), wav, animation: Animation::default() })
    }

    fn add(&mut self, console: &Console, frames: Range<u64>) -> anyhow::Result<()> {
        self.text.write(console.output()).context("cannot write the output")?;
        if let Some(wav) = &mut self.wav {
            wav.append(console.samples())?;
        }
        if let Some(path) = &self.arguments.gif {
            let shown = frames.end.saturating_sub(frames.start.max(self.arguments.gif_from));
            self.animation.add(console.screen(), shown, console.frame_rate());
            ensure!(
                !self.animation.is_full(),
                "cannot write {}: a GIF's limit is about 256 MiB; take a part with --gif-from and --frames",
                path.display()
            );
        }
        Ok(())
    }

    fn finish(mut self, console: &Console, frames: u64) -> anyhow::Result<()> {
        if self.arguments.print_state {
            let lines: String = console.values().into_iter().map(|value| value + "\n").collect();
            self.text.write(lines.as_bytes()).context("cannot write the output")?;
        }
        if self.arguments.stats {
            let status = match console.status() {
                Status::Running => "running",
                Status::Waiting => "waiting",
                Status::Halted => "halted",
                Status::Faulted => "faulted",
            };
            super::output::tell(&format!(
                "frames={frames} instructions={} status={status}",
                console.instructions()
            ));
        }
        if let Some(wav) = self.wav {
            wav.finish()?;
        }
        if (self.arguments.screenshot.is_some() || self.arguments.gif.is_some())
            && console.has_unshown_drawing()
        {
            super::output::tell(
                "warning: the picture is black, because the program draws but never flips the display; \
                 end each frame with the signal flush_frame",
            );
        }
        if let Some(path) = &self.arguments.screenshot {
            super::output::save(path, &console.screen().to_png())?;
        }
        if let Some(path) = &self.arguments.gif {
            super::output::save(path, &self.animation.finish(console.screen()))?;
        }
        Ok(())
    }
}
