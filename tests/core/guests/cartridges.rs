//! The three bundled cartridges, played.

use bakebox::{Button, Cartridge, Console, Event, Options, Picture, SavedData, Status};

use super::output;

fn start(name: &str, seed: u64, cycles_per_frame: u64) -> Console {
    let mut options = Options::default();
    (options.seed, options.cycles_per_frame) = (seed, cycles_per_frame);
    Console::new(&Cartridge::bundled(name).unwrap(), options)
}

/// Holds the `buttons` for some frames, and returns the picture.
fn hold(console: &mut Console, buttons: &[Button], frames: usize) -> Picture {
    console.step(&buttons.iter().map(|&button| Event::PadDown(1, button)).collect::<Vec<_>>());
    for _ in 1..frames {
        console.step(&[]);
    }
    console.step(&buttons.iter().map(|&button| Event::PadUp(1, button)).collect::<Vec<_>>());
    assert_eq!(console.fault(), None);
    console.screen().clone()
}

#[test]
fn spun_sugar_answers_each_button_within_half_the_cycles() {
    let mut seen = Vec::new();
    for buttons in
        [&[][..], &[Button::Left], &[Button::Up], &[Button::A, Button::Up], &[Button::B], &[Button::X]]
    {
        let [half, whole] =
            [500_000, 1_000_000].map(|cycles| hold(&mut start("spunsugar", 0, cycles), buttons, 6));
        assert_eq!(half, whole);
        assert!(!seen.contains(&whole), "{buttons:?}");
        seen.push(whole);
    }
}

#[test]
fn spun_sugar_sleeps_once_its_picture_is_finished() {
    let mut console = start("spunsugar", 0, 500_000);
    let finished = hold(&mut console, &[], 560);
    assert_eq!(console.status(), Status::Waiting);
    assert_ne!(hold(&mut console, &[Button::Right], 4), finished);
    assert_eq!(console.status(), Status::Running);
}

/// The pots that light up before the game waits for an answer.
fn watch_pots(console: &mut Console, quiet: &Picture) -> Vec<Button> {
    let rims =
        [(Button::Up, 120, 9), (Button::Right, 163, 44), (Button::Down, 120, 79), (Button::Left, 77, 44)];
    let lit = |screen: &Picture| {
        rims.iter().find(|&&(_, x, y)| screen.pixel(x, y) != quiet.pixel(x, y)).map(|rim| rim.0)
    };
    let (mut order, mut last) = (Vec::new(), lit(console.screen()));
    for _ in 0..1000 {
        console.step(&[]);
        let now = lit(console.screen());
        order.extend(now.filter(|_| last.is_none()));
        last = now;
    }
    assert_eq!(console.status(), Status::Waiting);
    order
}

#[test]
fn simmer_grows_while_it_is_repeated_and_saves_the_best() {
    let mut console = start("simmer", 3, 20_000);
    let quiet = hold(&mut console, &[], 1);
    hold(&mut console, &[Button::A], 1);
    for length in 1..=10 {
        let (order, saved) = (watch_pots(&mut console, &quiet), console.saved_data().clone());
        assert_eq!(order.len(), length);
        for &pot in order.iter() {
            _ = hold(&mut console, &[pot], 2);
        }
        assert!(console.samples().iter().any(|&sample| sample != 0));
        assert_ne!(console.saved_data(), &saved);
    }
    let best = console.saved_data().clone();
    let wrong = if watch_pots(&mut console, &quiet)[0] == Button::Up { Button::Down } else { Button::Up };
    hold(&mut console, &[wrong], 120);
    hold(&mut console, &[Button::A], 1);
    let order = watch_pots(&mut console, &quiet);
    hold(&mut console, &order, 2);
    assert_eq!((order.len(), console.saved_data()), (1, &best));
}

fn tell_nan(console: &mut Console, line: &str) -> String {
    console.step(&[Event::Text(format!("{line}\n"))]);
    assert_eq!(console.status(), Status::Waiting);
    output(console)
}

#[test]
fn nan_tells_her_secret_to_a_loser_and_rewards_a_winner() {
    for seed in 0..4 {
        let mut loser = start("nan", seed, 500_000);
        assert!(tell_nan(&mut loser, "help").contains("A STAR"));
        tell_nan(&mut loser, "far too many letters");
        let last_words = (0..8).map(|_| tell_nan(&mut loser, "ffff")).last().unwrap();
        let secret = last_words.split_once("IT WAS\n").unwrap().1[..4].to_lowercase();
        assert_eq!(loser.saved_data(), &SavedData::default());

        let mut winner = start("nan", seed, 500_000);
        assert!(tell_nan(&mut winner, &secret).contains("QUICKEST YET"));
        assert_ne!(winner.saved_data(), &SavedData::default());
        assert!(tell_nan(&mut winner, "").contains("GUESS THEM"));
    }
}
