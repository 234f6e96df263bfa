//! The menu entry, icon and file types, as files in the user's data folder.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Context;

use crate::cli::output::{save, tell};
use crate::store::remove_if_present;

const ENTRY: &str = include_str!("../../../assets/desktop/bakebox.desktop");
const ENTRY_PATH: &str = "applications/bakebox.desktop";

/// The other files, by their paths in the user's data folder.
const FILES: [(&str, &[u8]); 8] = [
    ("thumbnailers/bakebox.thumbnailer", include_bytes!("../../../assets/desktop/bakebox.thumbnailer")),
    ("mime/packages/bakebox.xml", include_bytes!("../../../assets/desktop/bakebox.xml")),
    ("icons/hicolor/16x16/apps/bakebox.png", include_bytes!("../../../assets/icon-16.png")),
    ("icons/hicolor/32x32/apps/bakebox.png", include_bytes!("../../../assets/icon-32.png")),
    ("icons/hicolor/48x48/apps/bakebox.png", include_bytes!("../../../assets/icon-48.png")),
    ("icons/hicolor/64x64/apps/bakebox.png", include_bytes!("../../../assets/icon-64.png")),
    ("icons/hicolor/128x128/apps/bakebox.png", include_bytes!("../../../assets/icon-128.png")),
    ("icons/hicolor/256x256/apps/bakebox.png", include_bytes!("../../../assets/icon-256.png")),
];

pub(super) fn add(executable: &str) -> anyhow::Result<String> {
    let (data, entry) =
        (data_folder()?, ENTRY.replace("Exec=bakebox", &format!("Exec={}", command_for(executable))));
    for (name, contents) in FILES.into_iter().chain([(ENTRY_PATH, entry.as_bytes())]) {
        save(&data.join(name), contents)?;
    }
    refresh(&data);
    Ok(format!("Added Bakebox's menu entry, icon and file types to {}", data.display()))
}

pub(super) fn remove() -> anyhow::Result<String> {
    let data = data_folder()?;
    for name in FILES.iter().map(|&(name, _)| name).chain([ENTRY_PATH]) {
        remove_if_present(&data.join(name)).context("cannot remove a file")?;
    }
    refresh(&data);
    Ok(format!("Removed Bakebox's menu entry, icon and file types from {}", data.display()))
}

fn data_folder() -> anyhow::Result<PathBuf> {
    Ok(directories::BaseDirs::new().context("there is no home folder to install into")?.data_dir().into())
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

/// Has the desktop reread its lists.
fn refresh(data: &Path) {
    for (tool, folder, package) in [
        ("update-mime-database", data.join("mime"), "shared-mime-info"),
        ("update-desktop-database", data.join("applications"), "desktop-file-utils"),
    ] {
        let ran = || Command::new(tool).arg(&folder).stdout(Stdio::null()).stderr(Stdio::null()).status();
        if folder.is_dir() && !ran().is_ok_and(|status| status.success()) {
            tell(&format!(
                "note: `{tool}` did not run, so file types may be out of date; it is in {package}"
            ));
        }
    }
}
