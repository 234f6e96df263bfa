//! The `bakebox` executable.

fn main() -> std::process::ExitCode {
    bakebox::run_command_line()
}
