//! The command line: one file for each subcommand, and the headless run.

mod arguments;
mod build;
mod disasm;
mod export;
mod headless;
mod install;
mod list;
mod new;
mod output;
mod pack;
mod play;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, FromArgMatches, Parser, Subcommand};

use crate::cartridge::stand_alone;
use crate::cpu::Fault;
use output::{print, tell};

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
    play: arguments::Play,
}

#[derive(Subcommand)]
enum Command {
    /// Name the bundled games
    List,
    /// Start a game of your own
    New(new::Arguments),
    /// Make a one-file cartridge, or a CPU's own image
    Build(build::Arguments),
    /// Make a game that plays without Bakebox
    Export(export::Arguments),
    /// Print source that builds to the same program
    Disasm(disasm::Arguments),
    /// Turn a picture into a .basm routine
    Pack(pack::Arguments),
    /// Make cartridges play on a double-click, for this user
    Install(install::Arguments),
}

/// Does what the process's arguments say.
pub fn run_command_line() -> ExitCode {
    let own_game = std::env::current_exe().ok().filter(|path| stand_alone::game_in(path).is_some());
    let is_stand_alone = own_game.is_some();
    let command_line = match own_game.map_or_else(CommandLine::try_parse, parse_for_own_game) {
        Ok(command_line) => command_line,
        Err(usage) if usage.use_stderr() => return complain(&usage.to_string(), WRONG_USAGE),
        Err(help) => return finish(print(help.to_string().as_bytes())),
    };
    finish(match command_line.command {
        None => play::run(command_line.play, is_stand_alone),
        Some(Command::List) => list::run(),
        Some(Command::Build(arguments)) => build::run(&arguments),
        Some(Command::Export(arguments)) => export::run(&arguments),
        Some(Command::Disasm(arguments)) => disasm::run(&arguments),
        Some(Command::New(arguments)) => new::run(&arguments),
        Some(Command::Pack(arguments)) => pack::run(&arguments),
        Some(Command::Install(arguments)) => install::run(&arguments),
    })
}

/// A stand-alone game is its own cartridge. It has the flags for playing, and no commands.
fn parse_for_own_game(executable: PathBuf) -> Result<CommandLine, clap::Error> {
    let command = arguments::Play::augment_args(clap::Command::new("game"))
        .about("A game made with Bakebox")
        .mut_arg("cartridge", |cartridge| cartridge.hide(true));
    let mut words: Vec<OsString> = std::env::args_os().collect();
    words.insert(words.len().min(1), executable.into());
    Ok(CommandLine {
        command: None,
        play: arguments::Play::from_arg_matches(&command.try_get_matches_from(words)?)?,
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
