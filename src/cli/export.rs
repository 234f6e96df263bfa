//! `bakebox export`: a game for people who have no Bakebox.

mod executable;
mod windows_resources;

use std::path::PathBuf;

use anyhow::Context;

use crate::cartridge::Cartridge;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A file, a game's folder, or a bundled game's name
    game: PathBuf,
    /// What to make: an executable, which for Windows ends in .exe
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Make the executable for another system, from this Bakebox of that system
    #[arg(long, value_name = "FILE")]
    runtime: Option<PathBuf>,
}

pub(super) fn run(Arguments { game, output, runtime }: &Arguments) -> anyhow::Result<()> {
    let cartridge = Cartridge::find(game)?;
    super::output::warn_of(&cartridge);
    cartridge.check_output(output)?;
    executable::export(&cartridge, runtime.as_deref(), output)
        .with_context(|| format!("cannot export {}", output.display()))
}
