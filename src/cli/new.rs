//! `bakebox new`

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use include_dir::{Dir, File, include_dir};

use crate::source::{Files, printable};
use crate::store::write_new;

static TEMPLATE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/template");
/// As the template's `cart.ron` has them.
const TEMPLATE_TITLE: &str = "\"Bun Catcher\"";
const TEMPLATE_ENTRY: &str = "main.basm";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Where to put the game; its name becomes the title
    folder: PathBuf,
    /// What the game is written in
    #[arg(long, value_enum, default_value_t = Language::Assembly, ignore_case = true)]
    language: Language,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    Yeast,
    Assembly,
}

impl Language {
    fn entry(self) -> &'static str {
        match self {
            Self::Yeast => "main.yeast",
            Self::Assembly => TEMPLATE_ENTRY,
        }
    }

    /// The template has a program in each language, and they share all its other files.
    fn files(self) -> impl Iterator<Item = &'static File<'static>> {
        TEMPLATE.files().filter(move |file| {
            file.path() == Path::new(self.entry())
                || file.path().file_stem().is_none_or(|stem| stem != "main")
        })
    }
}

pub(super) fn run(Arguments { folder, language }: &Arguments) -> anyhow::Result<()> {
    let mut places =
        language.files().map(|file| Files::on_disk().locate(folder, &file.path().to_string_lossy()));
    if let Some(taken) = places.find(|path| path.symlink_metadata().is_ok()) {
        bail!("{} already exists, so nothing was written", taken.display());
    }
    write_template(folder, *language)
        .with_context(|| format!("cannot make a game in {}", folder.display()))?;
    let shown = printable(&folder.to_string_lossy());
    let quote = if shown.contains(' ') { "\"" } else { "" };
    let entry = language.entry();
    super::output::print(
        format!("Made a game in {shown}. Play it with `bakebox {quote}{shown}{quote}`, and edit {entry} meanwhile.\n")
            .as_bytes(),
    )
}

fn write_template(folder: &Path, language: Language) -> anyhow::Result<()> {
    let whole_path = folder.canonicalize().or_else(|_| std::path::absolute(folder))?;
    let title = ron::to_string(&whole_path.file_name().unwrap_or_default().to_string_lossy())?;
    for file in language.files() {
        // The title goes in last, since it may be any text.
        let titled = file
            .contents_utf8()
            .map(|text| text.replace(TEMPLATE_ENTRY, language.entry()).replace(TEMPLATE_TITLE, &title));
        write_new(&folder.join(file.path()), titled.as_ref().map_or(file.contents(), String::as_bytes))?;
    }
    Ok(())
}
