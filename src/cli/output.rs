//! What the commands write: messages, results and files.

use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;

use crate::cartridge::Cartridge;
use crate::source::printable;
use crate::store::write_atomically;

/// Writes a message to standard error. It may quote a file's name, so it is made printable.
pub(super) fn tell(message: &str) {
    for line in message.lines() {
        // With standard error gone, there is nowhere to say so.
        let _ = writeln!(io::stderr(), "{}", printable(line));
    }
}

/// Writes what is likely to go wrong with a cartridge to standard error.
pub(super) fn warn_of(cartridge: &Cartridge) {
    for warning in cartridge.warnings() {
        tell(&format!("warning: {warning}\n\n"));
    }
}

/// Writes a command's result to standard output. A reader that has seen enough, such as `head`, is no error.
pub(super) fn print(bytes: &[u8]) -> anyhow::Result<()> {
    match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            anyhow::bail!("cannot write the output: {error}")
        }
        _ => Ok(()),
    }
}

/// Writes a whole file, or leaves what was there.
pub(super) fn save(path: &Path, bytes: &[u8]) -> anyhow::Result<()> {
    write_atomically(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}
