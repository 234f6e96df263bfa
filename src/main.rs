//! The `bakebox` executable.

// On Windows, a double-click must not open a console window.
#![cfg_attr(feature = "app", windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    // Started from a terminal, it prints there. After a double-click there is none, and this fails harmlessly.
    #[cfg(windows)]
    let _ = winsafe::AttachConsole(winsafe::PidParent::Parent);
    bakebox::run_command_line()
}
