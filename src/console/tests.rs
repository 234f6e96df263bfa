//! What the tests of states, rewind, replays and GIFs share.

mod animations;
mod figures;
mod formats;
mod releases;
mod states;
mod timelines;

use std::path::{Path, PathBuf};

use super::{Console, Flags, Options, Replay, Status, Timeline};
use crate::cartridge::{Cartridge, bundled_names};
use crate::device::event::{Button, Event, MouseButton};
use crate::device::picture::Picture;
use crate::device::random::Random;

/// Waits for each event, and reads and writes its saved data. Its loud chord leaves the limiter turned down.
const SLEEPER: &str = "
loop!
  sig %save%, 0, saved(0) + random(1, 9)
  sig %clear%, saved(0) * 4099
  sig %number%, frame(), 0, 0, #ffffff
  for! channel in 0..4
    sig %tone%, channel, 220, 1, 100
  end!
  sig %flush_frame%
  pause
end!";

/// Spends its whole budget, so where a frame ends depends on every cycle.
const GLUTTON: &str = "
var! count = 0
loop!
  add count, 1 + poll_input(1)
  sig %pixel%, count % 160, random(0, 99), count * 77
  if! random(0, 300) == 0 then sig %flush_frame%
end!";

/// All that a player can tell of a frame.
#[derive(Clone, Debug, PartialEq)]
struct Seen {
    screen: Picture,
    samples_checksum: u32,
    output: Vec<u8>,
    status: Status,
    counts: (u64, u64),
}

fn seen(console: &Console) -> Seen {
    let samples: Vec<u8> = console.samples().iter().flat_map(|sample| sample.to_le_bytes()).collect();
    Seen {
        screen: console.screen().clone(),
        samples_checksum: crc32fast::hash(&samples),
        output: console.output().to_vec(),
        status: console.status(),
        counts: (console.frames(), console.instructions()),
    }
}

fn play(console: &mut Console, frames: &[Vec<Event>]) -> Vec<Seen> {
    let step = |events: &Vec<Event>| {
        console.step(events);
        seen(console)
    };
    frames.iter().map(step).collect()
}

fn program(source: &str) -> Cartridge {
    Cartridge::from_bytes("test.basm", source.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

fn format_sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats").join(name)
}

/// One small cartridge for each CPU, with its name.
fn sample_cartridges() -> impl Iterator<Item = (&'static str, Cartridge)> {
    let open = |name| (name, Cartridge::open(format_sample(&format!("state-1/{name}.cart.png"))).unwrap());
    ["baker", "copper", "asmx", "vack"].into_iter().map(open)
}

/// Every bundled game, a sample for each CPU and two awkward programs, each with options for a `seed`.
fn every_cartridge(seed: u64) -> impl Iterator<Item = (Cartridge, Options)> {
    let usual = Options { seed, ..Options::default() };
    let frugal = Options { cycles_per_frame: 2000, frame_rate: 70, ..usual.clone() };
    let games = bundled_names().into_iter().map(|name| Cartridge::bundled(name).unwrap());
    let others = sample_cartridges().map(|(_, cartridge)| cartridge).chain([program(SLEEPER)]);
    games.chain(others).map(move |cartridge| (cartridge, usual.clone())).chain([(program(GLUTTON), frugal)])
}

/// The events of a restless player, frame by frame. Start and A come early, to get past a title screen.
fn random_input(random: &mut Random, frames: usize) -> Vec<Vec<Event>> {
    let tap = |button| vec![Event::PadDown(1, button), Event::PadUp(1, button)];
    let frame = |frame| {
        let mut pick = |choices: usize| random.between(0, choices as i64 - 1) as usize;
        let (player, button) = (1 + pick(5) as u8 / 4, Button::ALL[pick(8)]);
        let (key, mouse) = ([13, 32, 65][pick(3)], MouseButton::ALL[pick(3)]);
        match (frame, pick(40)) {
            (3, _) => tap(Button::Start),
            (9 | 15, _) => tap(Button::A),
            (_, 0..3) => vec![Event::PadDown(player, button)],
            (_, 3..6) => vec![Event::PadUp(player, button)],
            (_, 6) => [tap(button), tap(button)].concat(),
            (_, 7) => vec![Event::KeyDown(key), Event::Text("1\n".into()), Event::KeyUp(key)],
            (_, 8) => vec![Event::MouseMove(pick(160) as u32, pick(100) as u32), Event::MouseDown(mouse)],
            (_, 9) => vec![Event::MouseUp(mouse)],
            _ => Vec::new(),
        }
    };
    (0..frames).map(frame).collect()
}

/// Changes a few bytes, often to values at the edge of a range.
fn damage(bytes: &mut [u8], random: &mut Random) {
    for _ in 0..random.between(1, 3) {
        let any = random.between(0, 255) as u8;
        let choices = [any, any, any & 0x7f, any & 0x0f, 0, 0x7f, 0xff];
        bytes[random.between(0, bytes.len() as i64 - 1) as usize] = choices[random.between(0, 6) as usize];
    }
}

/// Writes a recording, reads it back and plays it in a new console.
fn watch(recording: &Replay, cartridge: &Cartridge) -> Vec<Seen> {
    let mut replay = Replay::parse("run.ron", recording.to_text().as_bytes()).unwrap();
    replay.check_states(cartridge).unwrap();
    let mut console = Console::new(cartridge, replay.settle_options(Options::default(), Flags::default()));
    let frame = |frame| {
        replay.play_frame(frame, &mut console);
        seen(&console)
    };
    (0..replay.length().unwrap()).map(frame).collect()
}
