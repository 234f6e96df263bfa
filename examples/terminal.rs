//! A whole host on the public library: it plays a game in a terminal, half a second for each line that you type.
//!
//! ```sh
//! cargo run --no-default-features --example terminal -- paddles
//! ```
//!
//! A line names the buttons to hold, such as `right a`, or is `rewind`. The end of input leaves the game's saved
//! data and a replay of the run in the working folder.

use std::error::Error;
use std::fs;
use std::io::{self, BufRead, ErrorKind, Write};
use std::path::Path;

use bakebox::{Button, Cartridge, Event, Options, Picture, SavedData, Timeline};

const TURN_FRAMES: u64 = 30;
const MAX_COLUMNS: u32 = 120;
const BUTTONS: [(&str, Button); 7] = [
    ("up", Button::Up),
    ("down", Button::Down),
    ("left", Button::Left),
    ("right", Button::Right),
    ("a", Button::A),
    ("b", Button::B),
    ("start", Button::Start),
];

fn main() -> Result<(), Box<dyn Error>> {
    let name = std::env::args().nth(1).ok_or("name a cartridge or a bundled game")?;
    let cartridge =
        if Path::new(&name).exists() { Cartridge::open(&name) } else { Cartridge::bundled(&name) };
    play(&cartridge?, Path::new("."), io::stdin().lock(), &mut io::stdout().lock())
}

fn play(
    cartridge: &Cartridge,
    folder: &Path,
    input: impl BufRead,
    output: &mut impl Write,
) -> Result<(), Box<dyn Error>> {
    let save_file = folder.join(format!("{}.ron", cartridge.identity()));
    let mut options = Options::default();
    options.cycles_per_frame = cartridge.cycles_per_frame();
    match fs::read(&save_file) {
        Ok(bytes) => options.saved_data = SavedData::from_bytes(&save_file.to_string_lossy(), &bytes)?,
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        Err(error) => return Err(error.into()),
    }
    let mut timeline = Timeline::new(cartridge, options);
    timeline.start_recording();

    for line in input.lines() {
        let line = line?;
        if line.trim() == "rewind" {
            timeline.rewind(TURN_FRAMES);
        } else {
            let mut events = events_for(&line, &timeline.console().held());
            for _ in 0..TURN_FRAMES {
                timeline.step(&std::mem::take(&mut events));
                let console = timeline.console();
                if console.saved_data_changed() {
                    fs::write(&save_file, console.saved_data().to_bytes())?;
                }
                if console.rumble(1).is_some() {
                    output.write_all(b"\x07")?;
                }
            }
        }
        draw(timeline.console().screen(), output)?;
        if let Some(fault) = timeline.console().fault() {
            writeln!(output, "{fault}")?;
        }
    }
    if let Some(replay) = timeline.stop_recording() {
        fs::write(save_file.with_extension("replay.ron"), replay.to_text())?;
    }
    Ok(())
}

/// The console itself is asked what is `held`, because a rewind changes that.
fn events_for(line: &str, held: &[Event]) -> Vec<Event> {
    let mut events = Vec::new();
    for (name, button) in BUTTONS {
        match (held.contains(&Event::PadDown(1, button)), line.split_whitespace().any(|word| word == name)) {
            (false, true) => events.push(Event::PadDown(1, button)),
            (true, false) => events.push(Event::PadUp(1, button)),
            _ => {}
        }
    }
    events
}

/// Each character shows two pixels, one above the other.
fn draw(screen: &Picture, output: &mut impl Write) -> io::Result<()> {
    let step = screen.width().div_ceil(MAX_COLUMNS);
    for y in (0..screen.height()).step_by(2 * step as usize) {
        for x in (0..screen.width()).step_by(step as usize) {
            for (layer, y) in [(38, y), (48, (y + step).min(screen.height() - 1))] {
                let [red, green, blue] = screen.pixel(x, y).rgb();
                write!(output, "\x1b[{layer};2;{red};{green};{blue}m")?;
            }
            write!(output, "▀")?;
        }
        writeln!(output, "\x1b[0m")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use bakebox::Replay;

    use super::*;

    #[test]
    fn it_plays_rewinds_saves_and_records() {
        let source = "var! taps = 0\nloop!\npause\nif! pressed(1, BUTTON_A)\nadd taps, 1\nsig %save%, 0, saved(0) + 1\n\
                      sig %clear%, taps\nsig %flush_frame%\nend!\nend!";
        let cartridge = Cartridge::from_bytes("taps.basm", source.as_bytes()).unwrap();
        let (folder, mut shown) = (tempfile::tempdir().unwrap(), Vec::new());
        play(&cartridge, folder.path(), &b"a\n\na\nrewind\n"[..], &mut shown).unwrap();
        let shown = String::from_utf8(shown).unwrap();
        assert!(shown.contains(";0;0;2m▀") && shown.ends_with(";0;0;1m▀\x1b[0m\n"));

        let read = |ending: &str| fs::read(folder.path().join(cartridge.identity() + ending)).unwrap();
        assert!(String::from_utf8(read(".ron")).unwrap().contains("Int(2)"));
        let replay = Replay::from_bytes("replay", &read(".replay.ron")).unwrap();
        let mut timeline = Timeline::playing(&cartridge, replay).unwrap();
        while timeline.is_playing() {
            timeline.step(&[]);
        }
        assert_eq!((timeline.now(), timeline.console().screen().pixel(0, 0).rgb()), (60, [0, 0, 1]));
    }
}
