//! `bakebox install`: the menu entry, icon and file types, for this user of a Linux desktop.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, ensure};

use crate::source::printable;
use crate::store::remove_if_present;

const ENTRY: &str = include_str!("../../assets/desktop/bakebox.desktop");
const ENTRY_PATH: &str = "applications/bakebox.desktop";

/// The other files, by their paths in the user's data folder.
const FILES: [(&str, &[u8]); 8] = [
    ("thumbnailers/bakebox.thumbnailer", include_bytes!("../../assets/desktop/bakebox.thumbnailer")),
    ("mime/packages/bakebox.xml", include_bytes!("../../assets/desktop/bakebox.xml")),
    ("icons/hicolor/16x16/apps/bakebox.png", include_bytes!("../../assets/icon-16.png")),
    ("icons/hicolor/32x32/apps/bakebox.png", include_bytes!("../../assets/icon-32.png")),
    ("icons/hicolor/48x48/apps/bakebox.png", include_bytes!("../../assets/icon-48.png")),
    ("icons/hicolor/64x64/apps/bakebox.png", include_bytes!("../../assets/icon-64.png")),
    ("icons/hicolor/128x128/apps/bakebox.png", include_bytes!("../../assets/icon-128.png")),
    ("icons/hicolor/256x256/apps/bakebox.png", include_bytes!("../../assets/icon-256.png")),
];

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Take them away again. Settings and saves stay
    #[arg(long)]
    remove: bool,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<()> {
    ensure!(
        cfg!(target_os = "linux"),
        "`install` is for Linux desktops; here, use \"Open with\" on a cartridge"
    );
    let folders = directories::BaseDirs::new().context("there is no home folder to install into")?;
    let data = folders.data_dir();
    let done = if arguments.remove {
        remove(data).map(|()| "Removed Bakebox's menu entry, icon and file types from")
    } else {
        add(data).map(|()| "Added Bakebox's menu entry, icon and file types to")
    }?;
    refresh("update-mime-database", &data.join("mime"), "shared-mime-info");
    refresh("update-desktop-database", &data.join("applications"), "desktop-file-utils");
    super::output::print(format!("{done} {}\n", printable(&data.to_string_lossy())).as_bytes())
}

fn add(data: &Path) -> anyhow::Result<()> {
    let executable = std::env::current_exe().context("cannot tell where this executable is")?;
    let path =
        executable.to_str().with_context(|| format!("{} is not a UTF-8 path", executable.display()))?;
    let entry = ENTRY.replace("Exec=bakebox", &format!("Exec={}", command_for(path)));
    let mut files = FILES.into_iter().chain([(ENTRY_PATH, entry.as_bytes())]);
    files.try_for_each(|(name, contents)| super::output::save(&data.join(name), contents))
}

fn remove(data: &Path) -> anyhow::Result<()> {
    for path in FILES.iter().map(|&(name, _)| name).chain([ENTRY_PATH]).map(|name| data.join(name)) {
        remove_if_present(&path).context("cannot remove a file")?;
    }
    Ok(())
}

/// The start of an `Exec` line that runs exactly `path`.
fn command_for(path: &str) -> String {
    // A desktop entry's value is unescaped once as a string and again as a quoted argument.
    let escape = |character: char| match character {
        '"' | '`' | '$' => format!(r"\\{character}"),
        '\\' => r"\\\\".into(),
        '%' => "%%".into(),
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        other => other.into(),
    };
    let quoted = format!("\"{}\"", path.chars().map(escape).collect::<String>());
    // GLib looks for the program before it turns `%%` back into `%`, and hides an entry whose program is missing.
    if path.contains('%') { format!("env {quoted}") } else { quoted }
}

/// Has the desktop reread `folder`.
fn refresh(tool: &str, folder: &Path, package: &str) {
    let ran = || Command::new(tool).arg(folder).stdout(Stdio::null()).stderr(Stdio::null()).status();
    if folder.is_dir() && !ran().is_ok_and(|status| status.success()) {
        super::output::tell(&format!(
            "note: `{tool}` did not run, so file types may be out of date; it is in {package}"
        ));
    }
}
