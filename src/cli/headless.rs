//! `--headless`: a run with no window, sound card, user settings or saves, as fast as it goes.

use std::fs::File;
use std::io::BufWriter;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

use super::play;
use crate::cartridge::Cartridge;
use crate::config::{Machine, Settings};
use crate::console::{Animation, Console, Flags, MOST_FRAMES, Options, Replay, Status};
use crate::device::audio::SAMPLE_RATE;
use crate::source::ProgramOutput;

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Without a window")]
pub(super) struct Arguments {
    /// Run with no window, sound card, user settings or saves, as fast as it goes
    #[arg(long, requires = "cartridge")]
    pub headless: bool,
    /// Stop after N frames
    #[arg(long, value_name = "N", requires = "headless")]
    frames: Option<u64>,
    /// Save the screen at the end
    #[arg(long, value_name = "FILE.png", requires = "headless")]
    screenshot: Option<PathBuf>,
    /// Save all the sound
    #[arg(long, value_name = "FILE.wav", requires = "headless")]
    wav: Option<PathBuf>,
    /// Save the run as an animation
    #[arg(long, value_name = "FILE.gif", requires = "headless")]
    gif: Option<PathBuf>,
    /// Start the animation at frame N
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, requires = "gif")]
    gif_from: u64,
    /// Print the final stack, bottom first (ASMX: u1 to u8)
    #[arg(long, requires = "headless")]
    print_state: bool,
    /// Report the frames, instructions and status on standard error
    #[arg(long, requires = "headless")]
    stats: bool,
}

pub(super) fn run(cartridge: &Path, play: &play::Arguments) -> anyhow::Result<()> {
    let arguments = &play.headless;
    let machine = play.config.as_deref().map(Settings::load).transpose()?.unwrap_or_default().machine;
    let cartridge = Cartridge::find(cartridge)?;
    super::warn_of(&cartridge);
    let written = [&play.record, &arguments.screenshot, &arguments.wav, &arguments.gif];
    written.into_iter().flatten().try_for_each(|path| cartridge.check_output(path))?;
    let replay = play.input.as_deref().map(|path| Replay::read_for(path, &cartridge, super::tell));
    let mut replay = replay.transpose()?.unwrap_or_default();
    let Machine { cycles_per_frame, frame_rate } = machine;
    let options = replay.settle_options(
        Options { cycles_per_frame, frame_rate, ..Options::default() },
        Flags { seed: play.seed, cycles_per_frame: play.cycles_per_frame },
    );
    let mut console = Console::new(&cartridge, options.clone());
    let mut outputs = Outputs::open(arguments)?;
    let frames = play_through(&mut console, &replay, arguments.frames, &mut outputs)?;

    if let Some(path) = &play.record {
        super::save(path, replay.recorded(&cartridge, options, frames).to_text().as_bytes())?;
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
        _ if frame >= MOST_FRAMES => true,
        (_, Some(end)) => frame >= end,
        (_, None) => console.needs_event() && replay.next_frame_from(frame).is_none(),
    }
}

/// All that the flags ask a run to write.
struct Outputs<'a> {
    arguments: &'a Arguments,
    text: ProgramOutput,
    wav: Option<Wav<'a>>,
    animation: Animation,
}

impl<'a> Outputs<'a> {
    fn open(arguments: &'a Arguments) -> anyhow::Result<Self> {
        let wav = arguments.wav.as_deref().map(Wav::create).transpose()?;
        Ok(Self { arguments, text: ProgramOutput::new(), wav, animation: Animation::default() })
    }

    fn add(&mut self, console: &Console, frames: Range<u64>) -> anyhow::Result<()> {
        self.text.write(console.output()).context("cannot write the output")?;
        self.wav.iter_mut().try_for_each(|wav| wav.append(console.samples()))?;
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
            let status = format!("{:?}", console.status()).to_lowercase();
            super::tell(&format!("frames={frames} instructions={} status={status}", console.instructions()));
        }
        self.wav.map(Wav::finish).transpose()?;
        if (self.arguments.screenshot.is_some() || self.arguments.gif.is_some())
            && console.has_unshown_drawing()
        {
            super::tell(
                "warning: the picture is black, because the program draws but never flips the display; \
                 end each frame with the signal flush_frame",
            );
        }
        if let Some(path) = &self.arguments.screenshot {
            super::save(path, &console.screen().to_png())?;
        }
        if let Some(path) = &self.arguments.gif {
            super::save(path, &self.animation.finish(console.screen()))?;
        }
        Ok(())
    }
}

/// A WAV file being written.
struct Wav<'a> {
    path: &'a Path,
    writer: hound::WavWriter<BufWriter<File>>,
}

impl<'a> Wav<'a> {
    /// The format counts its bytes in 32 bits.
    const MOST_SAMPLES: u32 = u32::MAX / 2 - 2 * SAMPLE_RATE;

    fn create(path: &'a Path) -> anyhow::Result<Self> {
        let format = hound::WavSpec {
            channels: 1,
            sample_rate: SAMPLE_RATE,
            bits_per_sample: 16,
            sample_format: hound::SampleFormat::Int,
        };
        Ok(Self {
            path,
            writer: hound::WavWriter::create(path, format).with_context(|| Self::failure(path))?,
        })
    }

    fn append(&mut self, samples: &[i16]) -> anyhow::Result<()> {
        ensure!(self.writer.len() < Self::MOST_SAMPLES, "{}: WAV's limit is 4 GiB", Self::failure(self.path));
        samples
            .iter()
            .try_for_each(|&sample| self.writer.write_sample(sample))
            .with_context(|| Self::failure(self.path))
    }

    fn finish(self) -> anyhow::Result<()> {
        self.writer.finalize().with_context(|| Self::failure(self.path))
    }

    fn failure(path: &Path) -> String {
        format!("cannot write {}", path.display())
    }
}
