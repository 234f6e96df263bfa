use super::*;
use crate::console::SavedData;

const SCORER: &str = "loop!\nsig %save%, 0, saved(0) + 1\nsig %print%, saved(0)\nsig %flush_frame%\nend!";

/// A timeline, and what each of its frames showed when it was played.
struct Player {
    timeline: Timeline,
    /// `None` for a frame that was passed over.
    frames: Vec<Option<Seen>>,
    /// The frames before which a state was loaded.
    loads: Vec<usize>,
}

impl Player {
    fn step(&mut self, events: &[Event]) {
        if self.timeline.is_idle() {
            self.timeline.pass_idle_frames(7);
            self.frames.extend(vec![None; 7]);
        }
        self.timeline.step(events);
        self.frames.push(Some(seen(self.timeline.console())));
    }

    fn rewind(&mut self, frames: usize) {
        let frame = self.frames.len().saturating_sub(frames);
        self.timeline.rewind_to(frame as u64);
        self.frames.truncate(frame);
        self.loads.retain(|&load| load <= frame);
        if let Some(Some(then)) = self.frames.last().filter(|_| !self.loads.contains(&frame)) {
            let now = seen(self.timeline.console());
            assert_eq!((&now.screen, now.counts), (&then.screen, then.counts));
        }
    }
}

#[test]
fn rewinding_and_playing_the_same_input_again_gives_the_same_frames() {
    for (cartridge, options) in every_cartridge(4) {
        let mut random = Random::new(4);
        let input = random_input(&mut random, 200);
        let expected = play(&mut Console::new(&cartridge, options.clone()), &input);
        let mut recorder = Timeline::new(&cartridge, options.clone());
        recorder.start_recording();
        for events in input.iter() {
            recorder.step(events);
        }

        // In a replay the saved data goes back too, so that even a game which reads it must agree.
        let mut timeline = Timeline::playing_checked(&cartridge, options, recorder.stop_recording().unwrap());
        while timeline.is_playing() {
            if random.between(0, 30) == 0 {
                timeline.rewind(random.between(1, 30) as u64);
            }
            timeline.step(&[Event::KeyDown(1)]);
            assert_eq!(
                seen(timeline.console()),
                expected[timeline.now() as usize - 1],
                "{}",
                cartridge.title()
            );
        }
    }
}

#[test]
fn a_recording_matches_what_was_played_through_rewinds_loads_resets_and_new_settings() {
    for seed in 5..7 {
        for (cartridge, options) in every_cartridge(seed) {
            let mut random = Random::new(seed);
            let timeline = Timeline::new(&cartridge, options.clone());
            let mut state = timeline.console().save_state();
            let mut player = Player { timeline, frames: Vec::new(), loads: Vec::new() };
            for (turn, events) in random_input(&mut random, 220).iter().enumerate() {
                if turn == [0, 60][seed as usize % 2] {
                    player.timeline.start_recording();
                }
                match random.between(0, 150) {
                    0..5 => player.rewind(random.between(1, 30) as usize),
                    5..9 => state = player.timeline.console().save_state(),
                    9 | 10 => player.timeline.set_pace(options.cycles_per_frame + 1, 50),
                    choice @ 11..14 => {
                        player.loads.push(player.frames.len());
                        match choice {
                            11 => player.timeline.reset(seed + 1),
                            _ => player.timeline.load_state(&state).unwrap(),
                        }
                    }
                    _ => player.step(events),
                }
            }
            let watched = watch(player.timeline.recording().unwrap(), &cartridge);
            assert!(watched.len() > 20);
            for (watched, played) in watched.iter().rev().zip(player.frames.iter().rev()) {
                assert_eq!(watched, played.as_ref().unwrap_or(watched), "{}", cartridge.title());
            }
        }
    }
}

fn after_frames(source: &str, frames: u64) -> Timeline {
    let mut timeline = Timeline::new(&program(source), Options::default());
    for _ in 0..frames {
        timeline.step(&[]);
    }
    timeline
}

#[test]
fn a_rewind_neither_restores_nor_writes_saved_data() {
    let mut timeline = after_frames(SCORER, 50);
    timeline.rewind(25);
    assert!(!timeline.console().saved_data_changed());
    timeline.step(&[]);
    assert_eq!((timeline.console().frames(), timeline.console().output()), (26, &b"51\n"[..]));
}

#[test]
fn leaving_a_replay_brings_back_the_players_saved_data() {
    let replay = Replay::parse("run.ron", b"[(9, KeyDown(32))]").unwrap();
    let mut timeline = Timeline::playing_checked(&program(SCORER), Options::default(), replay);
    for _ in 0..5 {
        timeline.step(&[]);
    }
    timeline.leave_replay(SavedData::default());
    timeline.step(&[]);
    assert_eq!((timeline.is_playing(), timeline.console().output()), (false, &b"1\n"[..]));
}

#[test]
fn a_rewind_leaves_a_fault_however_long_it_was_looked_at() {
    let mut timeline = after_frames("for! n in 0..100\nsig %flush_frame%\nend!\nret", 101);
    assert_eq!(timeline.console().status(), Status::Faulted);
    timeline.pass_idle_frames(1_000_000);
    timeline.rewind(60);
    assert_eq!((timeline.console().status(), timeline.console().frames()), (Status::Running, 71));
}

#[test]
fn two_minutes_are_kept_and_no_more() {
    let mut timeline = after_frames(SCORER, 8000);
    timeline.rewind(u64::MAX);
    assert!((780..=800).contains(&timeline.now()), "{}", timeline.now());
    assert!(!timeline.can_rewind());
}

#[test]
fn a_screen_of_noise_stays_within_the_memory_and_still_goes_back_a_minute() {
    let noise = "for! n in 0..500000\nsig %pixel%, random(0, 399), random(0, 299), random(0, 16777215)\nend!";
    let folder = tempfile::tempdir().unwrap();
    let source = format!("{noise}\nloop!\nsig %pixel%, 0, 0, frame()\nsig %flush_frame%\nend!");
    std::fs::write(folder.path().join("main.basm"), source).unwrap();
    std::fs::write(folder.path().join("cart.ron"), "(screen: (400, 300))").unwrap();
    let mut timeline = Timeline::new(&Cartridge::open(folder.path()).unwrap(), Options::default());
    for _ in 0..3700 {
        timeline.step(&[]);
    }
    assert!((40 << 20..=48 << 20).contains(&timeline.history().bytes()), "{}", timeline.history().bytes());
    timeline.rewind(3600);
    assert_eq!(timeline.console().screen().pixel(0, 0).hex(), 99);
}

#[test]
fn a_damaged_replay_is_refused_or_plays_but_never_panics() {
    let cartridge = Cartridge::open(format_sample("state-1/baker.cart.png")).unwrap();
    let (text, mut random) = (std::fs::read(format_sample("replay-1.ron")).unwrap(), Random::new(8));
    let digits: Vec<usize> =
        (0..text.len()).filter(|&at| text[at].is_ascii_digit() && text[at - 1] <= b'(').collect();
    let mut played = 0;
    for round in 0..400 {
        let mut bad = text.clone();
        if round % 2 == 0 {
            damage(&mut bad, &mut random);
        } else {
            let at = digits[random.between(0, digits.len() as i64 - 1) as usize];
            let number = ["0", "9", "429496729", "1844674407370955161"][random.between(0, 3) as usize];
            bad.splice(at..=at, number.bytes());
        }
        let Ok(mut replay) = Replay::parse("run.ron", &bad) else { continue };
        if replay.check_states(&cartridge).is_ok() {
            let options = replay.settle_options(Options::default(), Flags::default());
            let mut timeline = Timeline::playing_checked(&cartridge, options, replay);
            for _ in 0..25 {
                timeline.step(&[]);
            }
            timeline.rewind(10);
            played += 1;
        }
    }
    assert!((50..350).contains(&played), "{played}");
}
