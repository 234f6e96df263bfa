//! What is asked of every bundled game.

use std::fs;
use std::path::Path;

use super::{Console, Options, Replay, SavedData, Status};
use crate::cartridge::{Cartridge, bundled_names, preview_bundled};
use crate::cpu::Model;
use crate::device::event::{Button, Event, MouseButton};
use crate::device::picture::snapshot;
use crate::device::random::Random;

const TEN_MINUTES: u64 = 10 * 60 * 60;

/// Runs `check` on each game for the main CPU, side by side.
fn for_each_game(check: fn(&str, &Cartridge)) {
    std::thread::scope(|scope| {
        for name in bundled_names() {
            let cartridge = Cartridge::bundled(name).unwrap_or_else(|error| panic!("{error}"));
            if cartridge.model() == Model::Baker {
                std::thread::Builder::new()
                    .name(name.into())
                    .spawn_scoped(scope, move || check(name, &cartridge))
                    .unwrap();
            }
        }
    });
}

fn step_within_bounds(console: &mut Console, events: &[Event]) {
    console.step(events);
    let (load, frame) = (console.cpu_usage(), console.frames());
    assert!(
        matches!(console.status(), Status::Running | Status::Waiting),
        "frame {frame}: {:?}",
        console.fault()
    );
    assert!(load.cycles <= load.budget / 2 && load.stack_depth == 0, "frame {frame}: {load:?}");
}

/// Mostly the first player, and seldom Start, which pauses.
fn random_event(random: &mut Random, (width, height): (u32, u32)) -> Option<Event> {
    let mut below = |count: u32| random.between(0, i64::from(count) - 1) as u32;
    let player = below(8).saturating_sub(4) as u8 + 1;
    let choices = if below(8) == 0 { 10 } else { 8 };
    let (button, mouse) = (Button::ALL[below(choices) as usize], MouseButton::ALL[below(3) as usize]);
    match below(24) {
        0..=4 => Some(Event::PadDown(player, button)),
        5..=11 => Some(Event::PadUp(player, button)),
        12 => Some(Event::MouseMove(below(width), below(height))),
        13 => Some(Event::MouseDown(mouse)),
        14 | 15 => Some(Event::MouseUp(mouse)),
        _ => None,
    }
}

#[test]
fn each_survives_ten_minutes_of_random_input() {
    for_each_game(|_, cartridge| {
        let (mut console, mut random) = (Console::new(cartridge, Options::default()), Random::new(1));
        for _ in 0..TEN_MINUTES {
            step_within_bounds(&mut console, random_event(&mut random, cartridge.info().screen).as_slice());
        }
    });
}

/// `tests/playthroughs/GAME.ron` must show each `tests/snapshots/games/GAME/FRAMES-what.png` after that many frames.
#[test]
fn each_plays_from_its_title_to_its_end_and_saves_a_best_result() {
    for_each_game(|name, cartridge| {
        let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
        let replay = Replay::read(&tests.join(format!("playthroughs/{name}.ron"))).unwrap();
        let files = fs::read_dir(tests.join("snapshots/games").join(name)).unwrap();
        let mut moments: Vec<String> =
            files.map(|file| file.unwrap().path().file_stem().unwrap().to_string_lossy().into()).collect();
        moments.sort();
        assert!(moments.len() >= 4, "{moments:?}");

        let (mut console, mut loudest) = (Console::new(cartridge, Options::default()), 0);
        for moment in moments {
            while console.frames() < moment[..5].parse().unwrap() {
                let events = replay.events_in(console.frames());
                step_within_bounds(&mut console, events);
                loudest =
                    console.samples().iter().map(|sample| sample.unsigned_abs()).fold(loudest, u16::max);
            }
            snapshot::check(&format!("games/{name}/{moment}"), console.screen());
        }
        assert_ne!(console.saved_data(), &SavedData::default());
        assert!(loudest > 2000, "the loudest sample is {loudest}");
    });
}

#[test]
fn each_has_what_the_shelf_shows() {
    for name in bundled_names() {
        let (info, cover) = preview_bundled(name).unwrap();
        assert!(cover.is_some() && !info.controls.is_empty() && !info.description.is_empty(), "{name}");
    }
}
