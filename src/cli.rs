//! The command line: one file for each subcommand, and the headless run.

mod build;
mod disasm;
mod headless;
mod install;
mod list;
mod new;
mod pack;
mod play;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::cpu::Fault;
use crate::source::printable;

const CANNOT_LOAD: u8 = 1;
const WRONG_USAGE: u8 = 2;
const FAULTED: u8 = 3;

/// A console for small retro games. With no arguments, it opens the launcher.
#[derive(Parser)]
#[command(name = "bakebox", version, args_conflicts_with_subcommands = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    play: play::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Name the bundled games
    List,
    /// Start a game of your own
    New(new::Arguments),
    /// Make a one-file cartridge, or a CPU's own image
    Build(build::Arguments),
    /// Print source that builds to the same program
    Disasm(disasm::Arguments),
    /// Turn a picture into a .basm routine
    Pack(pack::Arguments),
    /// Add the menu entry, icon and file types, for this user
    Install(install::Arguments),
}

/// Does what the process's arguments say.
pub fn run_command_line() -> ExitCode {
    let command_line = match CommandLine::try_parse() {
        Ok(command_line) => command_line,
        Err(usage) if usage.use_stderr() => return complain(&usage.to_string(), WRONG_USAGE),
        Err(help) => return finish(print(help.to_string().as_bytes())),
    };
    finish(match command_line.command {
        None => play::run(command_line.play),
        Some(Command::List) => list::run(),
        Some(Command::Build(arguments)) => build::run(&arguments),
        Some(Command::Disasm(arguments)) => disasm::run(&arguments),
        Some(Command::New(arguments)) => new::run(&arguments),
        Some(Command::Pack(arguments)) => pack::run(&arguments),
        Some(Command::Install(arguments)) => install::run(&arguments),
    })
}

fn finish(result: anyhow::Result<()>) -> ExitCode {
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.is::<Fault>() => complain(&format!("fault: {error}"), FAULTED),
        Err(error) => complain(&format!("error: {error:#}"), CANNOT_LOAD),
    }
}

fn complain(message: &str, status: u8) -> ExitCode {
    tell(message);
    ExitCode::from(status)
}

/// Writes a message to standard error. It may quote a file's name, so it is made printable.
fn tell(message: &str) {
    for line in message.lines() {
        // With standard error gone, there is nowhere to say so.
        let _ = writeln!(io::stderr(), "{}", printable(line));
    }
}

/// Writes what is likely to go wrong with a cartridge to standard error.
fn warn_of(cartridge: &crate::Cartridge) {
    for warning in cartridge.warnings() {
        tell(&format!("warning: {warning}\n\n"));
    }
}

/// Writes a command's result to standard output. A reader that has seen enough, such as `head`, is no error.
fn print(bytes: &[u8]) -> anyhow::Result<()> {
    match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            anyhow::bail!("cannot write the output: {error}")
        }
        _ => Ok(()),
    }
}

/// Writes a whole file, or leaves what was there.
fn save(path: &std::path::Path, bytes: &[u8]) -> anyhow::Result<()> {
    use anyhow::Context;
    crate::source::write_atomically(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}
