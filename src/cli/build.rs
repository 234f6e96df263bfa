//! `bakebox build`

use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};

use crate::cartridge::{Cartridge, PACKED_EXTENSION};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A game's folder, or a source file
    source: PathBuf,
    /// What to make: NAME.cart.png or NAME.bakebox, or an image (.img, .vm, .vkbc)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub(super) fn run(Arguments { source, output }: &Arguments) -> anyhow::Result<()> {
    let cartridge = Cartridge::find(source)?;
    super::output::warn_of(&cartridge);
    cartridge.check_output(output)?;
    let bytes = encode(&cartridge, output).with_context(|| format!("cannot build {}", output.display()))?;
    super::output::save(output, &bytes)
}

fn encode(cartridge: &Cartridge, output: &Path) -> anyhow::Result<Vec<u8>> {
    let has_extension =
        |wanted: &str| output.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted));
    let set = cartridge.model().instruction_set();
    match &set.image {
        _ if has_extension("png") || has_extension(PACKED_EXTENSION) => Ok(cartridge.pack_checked()?),
        Some(format) if has_extension(format.extension) => {
            ensure!(
                !cartridge.has_assets(),
                "an image cannot hold this game's sprites and sounds; build a .cart.png"
            );
            Ok(cartridge.program().image()?)
        }
        Some(format) => bail!("a {} program builds to .cart.png or .{}", set.name, format.extension),
        None => bail!("{} has no image format, so its programs build to .cart.png only", set.name),
    }
}
