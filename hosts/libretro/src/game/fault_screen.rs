//! A fault as a picture. A frontend's own messages are one line that is cut at the edge, and soon go away.

use bakebox::{Cartridge, Console, Fault, Options, Picture};

/// With its lines wrapped, no more text than this scrolls the start off the terminal.
const MAX_LINES: usize = 12;
const MAX_CHARACTERS: usize = 900;

/// Lets a console of its own print the message. The text reaches that program only as numbers.
pub fn draw(fault: &Fault) -> Picture {
    let excerpt = fault.to_string().lines().take(MAX_LINES).collect::<Vec<_>>().join("\n");
    let excerpt: String = excerpt.chars().take(MAX_CHARACTERS).collect();
    let text = format!("The game crashed. Reset it, rewind or load a state.\n\n{excerpt}");
    let store = |(cell, character)| format!("sig %store%, {cell}, {}\n", u32::from(character));
    let source = text.chars().enumerate().map(store).collect::<String>() + "sig %print_text%, 0";
    let printer = Cartridge::from_bytes("fault.basm", source.as_bytes()).expect("the printer assembles");
    let mut console = Console::new(&printer, Options::default());
    console.step(&[]);
    console.screen().clone()
}
