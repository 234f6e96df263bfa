//! The file types, in the user's part of the registry.

use anyhow::Context;
use windows_registry::CURRENT_USER;

const CLASSES: &str = r"Software\Classes";
const PROGRAM_ID: &str = "Bakebox.Cartridge";
const EXTENSIONS: [&str; 6] = [".bakebox", ".yeast", ".basm", ".copper", ".vkasm", ".vkbc"];
/// Windows sees only the last extension of `a.cart.png`, so for a picture Bakebox is merely under "Open with".
const SHARED_EXTENSION: &str = ".png";

pub(super) fn add(executable: &str) -> anyhow::Result<String> {
    let set = |path: &str, name: &str, value: &str| {
        let key = CURRENT_USER.create(format!(r"{CLASSES}\{path}"));
        key.and_then(|key| key.set_string(name, value))
            .with_context(|| format!("cannot write {path} in the registry"))
    };
    set(PROGRAM_ID, "", "Bakebox cartridge")?;
    set(&format!(r"{PROGRAM_ID}\DefaultIcon"), "", &format!("\"{executable}\",0"))?;
    // The shell would take a percent sign in the path for the start of an argument.
    let command = format!("\"{}\" \"%1\"", executable.replace('%', "%%"));
    set(&format!(r"{PROGRAM_ID}\shell\open\command"), "", &command)?;
    for extension in EXTENSIONS {
        set(extension, "", PROGRAM_ID)?;
    }
    for extension in EXTENSIONS.into_iter().chain([SHARED_EXTENSION]) {
        set(&format!(r"{extension}\OpenWithProgids"), PROGRAM_ID, "")?;
    }
    Ok("Added Bakebox's file types for this user".into())
}

/// What is not there needs no removing, and what another program has since claimed stays with it.
pub(super) fn remove() -> anyhow::Result<String> {
    let open = |path: &str| CURRENT_USER.options().read().write().open(format!(r"{CLASSES}\{path}")).ok();
    for extension in EXTENSIONS.into_iter().chain([SHARED_EXTENSION]) {
        if let Some(key) = open(extension).filter(|key| key.get_string("").is_ok_and(|id| id == PROGRAM_ID)) {
            key.remove_value("").with_context(|| format!("cannot remove {extension} from the registry"))?;
        }
        if let Some(key) = open(&format!(r"{extension}\OpenWithProgids")) {
            _ = key.remove_value(PROGRAM_ID);
        }
    }
    if open(PROGRAM_ID).is_some() {
        CURRENT_USER
            .remove_tree(format!(r"{CLASSES}\{PROGRAM_ID}"))
            .with_context(|| format!("cannot remove {PROGRAM_ID} from the registry"))?;
    }
    Ok("Removed Bakebox's file types for this user".into())
}
