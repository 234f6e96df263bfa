//! `bakebox export`: a game for people who have no Bakebox.

mod executable;
mod page;
mod windows_resources;

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

use crate::cartridge::Cartridge;

const CONSOLE_PAGE: &str = "bakebox.html";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A file, a game's folder, or a bundled game's name. Without one, the whole console becomes a page
    #[arg(requires = "output")]
    game: Option<PathBuf>,
    /// What to make: a page, which ends in .html, or an executable, which for Windows ends in .exe
    /// [default for the whole console: bakebox.html]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Make the executable for another system, from this Bakebox of that system
    #[arg(long, value_name = "FILE", requires = "game")]
    runtime: Option<PathBuf>,
}

pub(super) fn run(Arguments { game, output, runtime }: &Arguments) -> anyhow::Result<()> {
    let output = output.as_deref().unwrap_or(Path::new(CONSOLE_PAGE));
    let cannot_export = || format!("cannot export {}", output.display());
    let Some(game) = game else {
        return page::export_console(output).with_context(cannot_export);
    };
    let cartridge = Cartridge::find(game)?;
    super::output::warn_of(&cartridge);
    if page::is_page(output) {
        cartridge.check_output(output)?;
        ensure!(
            runtime.is_none(),
            "{}: a page plays on every system, and takes no --runtime",
            cannot_export()
        );
        page::export_game(&cartridge, output).with_context(cannot_export)
    } else {
        executable::export(&cartridge, runtime.as_deref(), output).with_context(cannot_export)
    }
}
