//! `--headless`: a run with no window, sound card, user settings or saves, as fast as it goes.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

use super::play;
use crate::cartridge::Cartridge;
use crate::config::Settings;
use crate::console::{Console, Options, Replay, Status};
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
    let replay = play.input.as_deref().map(Replay::read).transpose()?.unwrap_or_default();
    let options = Options {
        seed: play.seed.unwrap_or(0),
        cycles_per_frame: play.cycles_per_frame.unwrap_or(machine.cycles_per_frame),
        frame_rate: machine.frame_rate,
        ..Options::default()
    };
    let mut console = Console::new(&cartridge, options);
    let mut wav = arguments.wav.as_deref().map(Wav::create).transpose()?;
    let mut output = ProgramOutput::new();

    while !is_over(&console, &replay, arguments.frames) {
        console.step(replay.events_in(console.frames()));
        output.write(console.output()).context("cannot write the output")?;
        wav.iter_mut().try_for_each(|wav| wav.append(console.samples()))?;
        if output.is_closed() && arguments.frames.is_none() {
            break;
        }
    }

    if arguments.print_state {
        let lines: String = console.values().into_iter().map(|value| value + "\n").collect();
        output.write(lines.as_bytes()).context("cannot write the output")?;
    }
    if arguments.stats {
        let status = format!("{:?}", console.status()).to_lowercase();
        super::tell(&format!(
            "frames={} instructions={} status={status}",
            console.frames(),
            console.instructions()
        ));
    }
    wav.map(Wav::finish).transpose()?;
    if let Some(path) = &arguments.screenshot {
        super::save(path, &console.screen().to_png())?;
    }
    console.fault().map_or(Ok(()), |fault| Err(fault.clone().into()))
}

fn is_over(console: &Console, replay: &Replay, frame_limit: Option<u64>) -> bool {
    match (console.status(), frame_limit) {
        (Status::Halted | Status::Faulted, _) => true,
        (_, Some(limit)) => console.frames() >= limit,
        (_, None) => console.needs_event() && replay.next_frame_from(console.frames()).is_none(),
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
