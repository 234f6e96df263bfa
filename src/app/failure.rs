//! Tells of a failure when there may be no terminal to print it on.

use std::io::{self, IsTerminal};
use std::panic::{self, AssertUnwindSafe};

use crate::store::log;

/// Whether a person or a script reads standard error. After a double-click nobody does.
pub(super) fn stderr_is_read() -> bool {
    io::stderr().is_terminal() || io::stdin().is_terminal() || stderr_is_kept()
}

/// Whether standard error is a pipe or a file, rather than nothing, the system's journal or the desktop's log.
#[cfg(unix)]
fn stderr_is_kept() -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;

    let metadata =
        io::stderr().as_fd().try_clone_to_owned().and_then(|copy| std::fs::File::from(copy).metadata());
    let is_session_log =
        std::fs::read_link("/proc/self/fd/2").is_ok_and(|path| path.ends_with(".xsession-errors"));
    !is_session_log && metadata.is_ok_and(|metadata| metadata.is_file() || metadata.file_type().is_fifo())
}

#[cfg(windows)]
fn stderr_is_kept() -> bool {
    !std::os::windows::io::AsRawHandle::as_raw_handle(&io::stderr()).is_null()
}

/// Logs `message` and shows it in the system's own dialog, for when there is no window to show it in.
pub(super) fn announce(message: &str) {
    let note = log::write_failure(message)
        .map(|path| format!("\n\nThis is also in {}", path.display()))
        .unwrap_or_default();
    rfd::MessageDialog::new()
        .set_level(rfd::MessageLevel::Error)
        .set_title("Bakebox")
        .set_description(format!("{message}{note}"))
        .show();
}

/// Makes an error of a panic, which is how winit says that a library of the desktop is missing.
pub(super) fn catch(run: impl FnOnce() -> anyhow::Result<()>) -> anyhow::Result<()> {
    panic::catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|panic| {
        let words = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(anyhow::anyhow!("Bakebox had to stop: {}", words.unwrap_or("an internal error")))
    })
}
