use std::time::{Duration, Instant};

use super::*;

const FRAMES: usize = 120 * 60;

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn median_milliseconds(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e3
}

#[test]
#[ignore = "prints the table in docs/states.md"]
fn rewind_figures() {
    for name in bundled_names() {
        let cartridge = Cartridge::bundled(name).unwrap();
        let mut timeline = Timeline::new(&cartridge, Options::default());
        let (mut snapshots, mut state) = (Vec::new(), 0);
        for (frame, events) in random_input(&mut Random::new(0), FRAMES).iter().enumerate() {
            timeline.step(events);
            if frame % 60 == 59 {
                snapshots.push(timed(|| _ = timeline.console().snapshot()));
                state = state.max(timeline.console().save_state().len());
            }
        }
        let (bytes, count) = (timeline.history().bytes(), timeline.history().stretches().count());
        let kept = timeline.now() - timeline.history().earliest();
        let snapshot = median_milliseconds(snapshots);
        let share = snapshot * count as f64 / (kept as f64 * 1e3 / 60.0) * 100.0;
        let step_back = median_milliseconds((0..200).map(|_| timed(|| timeline.rewind(2))).collect());
        let (seconds, mebibytes) = (kept / 60, bytes as f64 / f64::from(1 << 20));
        println!(
            "| {name} | {seconds} s | {mebibytes:.1} MiB | {snapshot:.2} ms | {share:.2}% | {step_back:.1} ms | {} KiB |",
            state.div_ceil(1024)
        );
        assert!(seconds >= 60 && mebibytes <= 64.0);
    }
}
