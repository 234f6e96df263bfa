//! `bakebox install`: makes cartridges play on a double-click, for this user.

#[cfg(not(windows))]
mod linux;
#[cfg(windows)]
mod windows;

use anyhow::{Context, ensure};

#[cfg(not(windows))]
use linux as system;
#[cfg(windows)]
use windows as system;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Take them away again. Settings and saves stay
    #[arg(long)]
    remove: bool,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<()> {
    ensure!(
        cfg!(any(target_os = "linux", windows)),
        "`install` is for Linux and Windows; here, drop a cartridge on the window"
    );
    let done = if arguments.remove {
        system::remove()?
    } else {
        let executable = std::env::current_exe().context("cannot tell where this executable is")?;
        system::add(
            executable.to_str().with_context(|| format!("{} is not a UTF-8 path", executable.display()))?,
        )?
    };
    super::output::print((crate::source::printable(&done) + "\n").as_bytes())
}
