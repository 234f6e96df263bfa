//! The bundled games' playthroughs and Yeast's workloads, run both ways.

use std::path::Path;

use super::{FastPath, World};
use crate::cartridge::{Cartridge, bundled_names};
use crate::cpu::Model;
use crate::cpu::baker::image;
use crate::device::event::Event;

fn check_playthroughs(max_frames: u64) {
    let mut checked = 0;
    for name in bundled_names() {
        let cartridge = Cartridge::bundled(name).unwrap();
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/playthroughs/{name}.ron"));
        if cartridge.model() == Model::Baker && path.exists() {
            let events: Vec<(u64, Event)> = ron::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
            check_game(name, &cartridge, &events, max_frames);
            checked += 1;
        }
    }
    assert!(checked > 0);
}

fn check_game(name: &str, cartridge: &Cartridge, events: &[(u64, Event)], max_frames: u64) {
    let program = image::read(&cartridge.program().image().unwrap()).unwrap().instructions;
    let mut fast_path = FastPath::new(&program);
    let [mut plain, mut fast] = [(); 2].map(|()| World::with_screen(cartridge.info().screen));
    for frame in 0..=events.last().unwrap().0.min(max_frames) {
        let events: Vec<Event> =
            events.iter().filter(|(at, _)| *at == frame).map(|(_, event)| event.clone()).collect();
        let play = |world: &mut World, fast_path| {
            world
                .devices
                .input
                .begin_frame(frame, &events, |event, input| world.machine.notice(event, input));
            let ending = world.frame(&program, cartridge.assets(), 1_000_000, fast_path);
            world.devices.input.end_frame(true);
            world.devices.frame += 1;
            ending
        };
        assert_eq!(play(&mut fast, Some(&mut fast_path)), play(&mut plain, None), "{name}, frame {frame}");
        assert!(fast.resembles(&plain), "{name}, frame {frame}");
    }
    assert!(fast.bytes() == plain.bytes(), "{name}: the saved states differ");
}

#[test]
fn games_begin_as_the_plain_interpreter_runs_them() {
    check_playthroughs(600);
}

#[test]
#[ignore = "slow; run it after a change to the fast path"]
fn whole_games_play_as_the_plain_interpreter_runs_them() {
    check_playthroughs(u64::MAX);
}

/// Between them these use every operation on the heap, and collect several times.
#[test]
fn yeast_runs_as_the_plain_interpreter_runs_it() {
    for name in ["lists", "maps", "mandelbrot", "records", "rings", "sort", "strings", "trees"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("benches/workloads/{name}.yeast"));
        check_game(name, &Cartridge::open(path).unwrap(), &[(1, Event::KeyDown(32))], u64::MAX);
    }
}
