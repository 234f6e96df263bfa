//! `bakebox.com`, which runs the `bakebox.exe` beside it and waits.
//!
//! A Windows program either opens a console on a double-click, or is not waited for by cmd and PowerShell. Both
//! shells take a `.com` before an `.exe` of the same name, so each way of starting Bakebox gets the right kind.

use std::io;
use std::process::{Command, ExitStatus, exit};

fn main() {
    match run() {
        Ok(status) => exit(status.code().unwrap_or(1)),
        Err(cause) => {
            eprintln!("error: cannot start the bakebox.exe that belongs beside this file: {cause}");
            exit(1);
        }
    }
}

fn run() -> io::Result<ExitStatus> {
    Command::new(std::env::current_exe()?.with_file_name("bakebox.exe"))
        .args(std::env::args_os().skip(1))
        .status()
}
