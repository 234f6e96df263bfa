//! `bakebox disasm`

use std::path::PathBuf;

use crate::cartridge::Cartridge;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An image, a cartridge, or anything else that plays
    file: PathBuf,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<()> {
    super::output::print(Cartridge::find(&arguments.file)?.program().disassemble().as_bytes())
}
