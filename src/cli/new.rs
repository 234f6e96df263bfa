//! `bakebox new`

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use include_dir::{Dir, include_dir};

use crate::source::{Files, printable};
use crate::store::write_new;

static TEMPLATE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/template");
/// As the template's `cart.ron` has it.
const TEMPLATE_TITLE: &str = "\"Bun Catcher\"";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Where to put the game; its name becomes the title
    folder: PathBuf,
}

pub(super) fn run(Arguments { folder }: &Arguments) -> anyhow::Result<()> {
    let mut places =
        TEMPLATE.files().map(|file| Files::on_disk().locate(folder, &file.path().to_string_lossy()));
    if let Some(taken) = places.find(|path| path.symlink_metadata().is_ok()) {
        bail!("{} already exists, so nothing was written", taken.display());
    }
    write_template(folder).with_context(|| format!("cannot make a game in {}", folder.display()))?;
    let shown = printable(&folder.to_string_lossy());
    let quote = if shown.contains(' ') { "\"" } else { "" };
    super::output::print(
        format!("Made a game in {shown}. Play it with `bakebox {quote}{shown}{quote}`, and edit main.basm meanwhile.\n")
            .as_bytes(),
    )
}

fn write_template(folder: &Path) -> anyhow::Result<()> {
    let whole_path = folder.canonicalize().or_else(|_| std::path::absolute(folder))?;
    let title = ron::to_string(&whole_path.file_name().unwrap_or_default().to_string_lossy())?;
    for file in TEMPLATE.files() {
        let titled = file.contents_utf8().map(|text| text.replace(TEMPLATE_TITLE, &title));
        write_new(&folder.join(file.path()), titled.as_ref().map_or(file.contents(), String::as_bytes))?;
    }
    Ok(())
}
