//! Programs through the whole compiler and a console.

use crate::{Cartridge, Console, Options, Status};

/// Runs `source` to its end. Returns what it printed, and then its fault if it has one.
fn run(source: &str) -> String {
    let cartridge =
        Cartridge::from_bytes("a.yeast", source.as_bytes()).unwrap_or_else(|error| panic!("{error}"));
    let (mut console, mut output) = (Console::new(&cartridge, Options::default()), String::new());
    while console.status() == Status::Running {
        console.step(&[]);
        output += str::from_utf8(console.output()).unwrap();
    }
    output + &console.fault().map(ToString::to_string).unwrap_or_default()
}

#[test]
fn a_program_without_callbacks_halts() {
    assert_eq!(run("print(1 + 1)"), "2\n");
}
