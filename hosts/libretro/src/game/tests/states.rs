use std::fs;
use std::hint::black_box;
use std::time::Instant;

use super::*;

const NOISY_MEMORY: &str = "for! cell in 1000..65536\nsig %store%, cell, random_float()\nend!\n";

fn counter(step: u32) -> String {
    format!("var! count = 0\n{}", each_frame(&format!("add count, {step}\nsig %print%, count")))
}

#[test]
fn a_full_screen_and_a_full_memory_of_noise_fit() {
    let folder = tempfile::tempdir().unwrap();
    let noise = "for! y in 0..1024\nfor! x in 0..1024\nsig %pixel%, x, y, random(0, 16777215)\nend!\nend!";
    fs::write(folder.path().join("cart.ron"), r#"(entry: "main.basm", screen: (1024, 1024))"#).unwrap();
    fs::write(folder.path().join("main.basm"), format!("{NOISY_MEMORY}{noise}\nsig %flush_frame%")).unwrap();
    let mut rig = Rig::with(Cartridge::open(folder.path()).unwrap(), &[]);
    while rig.game.console.status() == bakebox::Status::Running {
        rig.game.console.step(&[]);
    }
    let state = rig.save().unwrap();
    assert!(state.iter().rposition(|&byte| byte != 0).unwrap() > 6_900_000);
    assert!(rig.load(&state));
}

#[test]
fn a_state_that_does_not_fit_is_refused_once_in_words_and_fits_the_largest_size() {
    let noisy_stack = "var! left = 60000\n.more\nsig %random_float%\nsub left, 1\ncmp left, 0\njmpgt more\n";
    let source = format!("{NOISY_MEMORY}{noisy_stack}sig %flush_frame%");
    let mut rig = Rig::new(&source);
    rig.run(60);
    for _ in 0..3 {
        rig.run(1);
        let mut buffer = vec![0; rig.game.state_size()];
        assert!(!rig.game.save_state(&mut buffer, &mut rig.notes), "{:?}", rig.notes.shown);
        assert!(buffer.iter().all(|&byte| byte == 0));
    }
    assert!(matches!(&rig.notes.shown[..], [only] if only.contains("State size")), "{:?}", rig.notes.shown);

    let mut roomy = Rig::with(program(&source), &[(options::STATE_SIZE, "largest")]);
    roomy.run(60);
    assert!(rig.load(&roomy.save().unwrap()));
}

#[test]
fn a_state_outlives_an_update_of_its_game_and_a_reset_runs_the_update() {
    let mut old = Rig::new(&counter(1));
    old.run(3);
    let mut new = Rig::new(&counter(100));
    let start = new.save().unwrap();
    assert!(new.load(&old.save().unwrap()));
    assert_eq!(new.run(1), "4");

    let resaved = new.save().unwrap();
    assert!(new.load(&start));
    assert_eq!(new.run(1), "100");
    assert!(new.load(&resaved));
    assert_eq!(new.run(1), "5");
    new.game.reset(&mut new.notes);
    assert_eq!(new.run(1), "100");
}

#[test]
fn bad_states_are_refused_in_words_and_change_nothing() {
    let good = Rig::new(&counter(1)).save().unwrap();
    let end = good.iter().rposition(|&byte| byte != 0).unwrap();
    let altered = |at: usize| [&good[..at], &[good[at] ^ 3], &good[at + 1..]].concat();
    let other = Rig::with(Cartridge::from_bytes("other.basm", b"halt").unwrap(), &[]).save().unwrap();
    for (state, cause) in [
        (vec![0; 100], "not a save state"),
        (good[..end].to_vec(), "damaged"),
        (altered(15), "damaged"),
        (altered(end), "damaged"),
        (altered(8), "version 2"),
        (other, "another game"),
    ] {
        let mut rig = Rig::new(&counter(1));
        rig.run(2);
        assert!(!rig.load(&state));
        assert!(rig.notes.shown[0].contains(cause), "{:?}", rig.notes.shown);
        assert_eq!(rig.run(1), "3");
    }
}

/// The sample is never written again. Its game counted in ones to 30, and has been changed since.
#[test]
fn a_state_of_version_1_goes_on_as_it_did() {
    let mut rig = Rig::new(&counter(100));
    assert!(rig.load(&fs::read(format_sample("libretro-1/game.state")).unwrap()));
    assert_eq!(rig.run(2), "31 32");
}

#[test]
fn a_state_of_the_desktop_loads() {
    let mut rig = Rig::with(Cartridge::open(format_sample("state-1/baker.cart.png")).unwrap(), &[]);
    assert!(rig.load(&fs::read(format_sample("state-1/baker.state")).unwrap()));
    assert_eq!(rig.game.console.frames(), 12);
}

#[test]
#[ignore = "prints the manual's table"]
fn state_figures() {
    let games = "bun-voyage cherry-bombs crust-patrol dough-boas paddles traybake nan simmer spunsugar";
    for name in games.split(' ') {
        let mut rig = Rig::with(Cartridge::bundled(name).unwrap(), &[(options::SEED, "same")]);
        let mut buffer = vec![0; rig.game.state_size()];
        let (mut times, mut largest, mut random) = ([vec![], vec![], vec![]], 0, 1_u32);
        for frame in 0..1800 {
            if frame % 10 == 0 {
                random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            }
            let start = Instant::now();
            rig.hold(&[(Control::Joypad { port: 0, id: (random >> 16) % 10 }, 1)], 1);
            let ran = start.elapsed();
            buffer.fill(0);
            assert!(rig.game.save_state(black_box(&mut buffer), &mut rig.notes));
            let saved = start.elapsed();
            assert!(rig.load(&buffer));
            for (list, time) in times.iter_mut().zip([ran, saved - ran, start.elapsed() - saved]) {
                list.push(time);
            }
            largest = largest.max(State::read(&buffer).unwrap().machine.len());
        }
        let [run, save, load] = times.map(|mut list| list.select_nth_unstable(900).1.as_secs_f64() * 1000.0);
        let [size, largest] = [buffer.len(), largest].map(|bytes| bytes.div_ceil(1024));
        println!("| `{name}` | {run:.2} ms | {save:.2} ms | {load:.2} ms | {size} KiB | {largest} KiB |");
    }
}
