//! `bakebox [CARTRIDGE]`, in a window or without one.

use std::path::PathBuf;

use super::headless;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A file, a game's folder, or a bundled game's name
    pub cartridge: Option<PathBuf>,
    /// Read the settings from this file
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Window pixels for each of the game's
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    scale: Option<u32>,
    /// Fill the monitor
    #[arg(long)]
    fullscreen: bool,
    /// How many instructions the CPU may run in a frame
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub cycles_per_frame: Option<u64>,
    /// Where the random numbers start
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Play the events of this input file or replay
    #[arg(long, value_name = "FILE", requires = "cartridge")]
    pub input: Option<PathBuf>,
    /// Record the run as a replay
    #[arg(long, value_name = "FILE", requires = "cartridge")]
    pub record: Option<PathBuf>,
    #[command(flatten)]
    pub headless: headless::Arguments,
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<()> {
    match &arguments.cartridge {
        Some(cartridge) if arguments.headless.headless => headless::run(cartridge, &arguments),
        _ => open_window(arguments),
    }
}

#[cfg(feature = "app")]
fn open_window(arguments: Arguments) -> anyhow::Result<()> {
    let Arguments { cartridge, config, scale, fullscreen, cycles_per_frame, seed, input, record, .. } =
        arguments;
    crate::app::run(crate::app::Launch {
        cartridge,
        config,
        scale,
        fullscreen,
        cycles_per_frame,
        seed,
        input,
        record,
    })
}

#[cfg(not(feature = "app"))]
fn open_window(_: Arguments) -> anyhow::Result<()> {
    anyhow::bail!("this Bakebox was built without its window; run a cartridge with --headless")
}
