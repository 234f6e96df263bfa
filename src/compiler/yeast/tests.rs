//! Programs through the whole compiler and a console.

mod errors;
mod faults;
mod limits;
mod memory;
mod reference;
mod stored;

use crate::{Cartridge, Console, LoadError, Options, Status};

fn build(source: &str) -> Cartridge {
    Cartridge::from_bytes("a.yeast", source.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

fn build_files(files: &[(&str, &str)]) -> Result<Cartridge, LoadError> {
    let files = [("cart.ron", "()")].iter().chain(files);
    Cartridge::from_files(files.map(|&(name, text)| (name.into(), text.into())))
}

/// Runs a console to its end. Returns what it printed, and then its fault if it has one.
fn finish(console: &mut Console) -> String {
    let mut output = String::new();
    while console.status() == Status::Running {
        console.step(&[]);
        output += str::from_utf8(console.output()).unwrap();
    }
    output + &console.fault().map(ToString::to_string).unwrap_or_default()
}

fn run(source: &str) -> String {
    finish(&mut Console::new(&build(source), Options::default()))
}

/// The text of all the errors in `source`.
fn refusal(source: &str) -> String {
    match Cartridge::from_bytes("a.yeast", source.as_bytes()) {
        Ok(_) => panic!("this builds:\n{source:.500}"),
        Err(error) => error.to_string(),
    }
}
