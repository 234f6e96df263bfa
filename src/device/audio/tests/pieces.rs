use super::*;

const SOFT: &str = "instrument soft triangle\n";

fn heard(notation: &str) -> Vec<i16> {
    Rig::playing(&format!("{SOFT}{notation}")).run(240)
}

#[test]
fn every_example_in_the_manual_plays() {
    assert_eq!(manual_examples().len(), 4);
    for example in manual_examples() {
        for number in 1..=Rig::new(example).bank.symbols().count() {
            let mut rig = Rig::new(example);
            rig.play(number);
            assert!((1500..30_000).contains(&peak(&rig.run(120))), "sound {number} of {example}");
        }
    }
}

#[test]
fn notes_have_their_pitches_and_lengths() {
    let samples = heard("tune T tempo 60 steps 4 once\nsoft: a4 c4 - F#5 . Bb2:2 (a4)-12 250hz");
    let step = |step: usize| &samples[step * SECOND / 4 + 200..(step + 1) * SECOND / 4];
    let pitches =
        [(0, 440.0), (1, 261.626), (2, 261.626), (3, 739.989), (6, 116.541), (7, 220.0), (8, 250.0)];
    for (at, hertz) in pitches {
        assert_pitch(step(at), hertz, 0.5);
    }
    assert_eq!((peak(step(4)), peak(step(9))), (0, 0));
}

#[test]
fn a_glide_and_a_vibrato_bend_the_pitch() {
    assert_pitch(&heard("effect E soft\na4>a6:60")[SECOND / 2 - 400..][..800], 880.0, 5.0);
    let swaying = heard("effect E soft vibrato 1 1\na5:60");
    assert_pitch(&swaying[SECOND / 4 - 400..][..800], 932.33, 3.0);
    assert_pitch(&swaying[SECOND * 3 / 4 - 400..][..800], 830.61, 3.0);
}

#[test]
fn shorthand_sounds_like_what_it_stands_for() {
    let pairs = [
        ("soft: c4 - - . .", "soft: c4:3 .:2"),
        ("soft: ((c4 e4)*2 g4)*2", "soft: c4 e4 c4 e4 g4\nc4 e4 c4 e4 g4"),
        ("soft: b\npattern a a4\npattern b a+12*2 a", "soft: a5 a5 a4"),
        ("soft: 50% c4", "x: @half c4\ninstrument half soft volume 25"),
        ("soft: c4:16\nx: @soft e4:4 g4:4|", "soft: c4:16\nx: @soft (e4:4 g4:4)*2"),
        ("soft: c4\npart\nsoft: e4", "\tSOFT: C4 ; one\r\n E4\r\n"),
    ];
    for (short, long) in pairs {
        assert!(heard(&format!("tune T\n{short}")) == heard(&format!("tune T\n{long}")), "{short}");
    }
}

#[test]
fn a_repeated_note_is_heard_twice_also_across_the_loop() {
    let samples = heard("tune T tempo 60 steps 1\nsoft: a4 a4 -");
    let before = |second: usize| peak(&samples[second * SECOND - 200..][..200]);
    assert!(before(1) == 0 && before(2) > 4000 && before(3) == 0);
}

#[test]
fn a_drum_rings_for_its_own_length() {
    let samples = heard("drum hit length 12\ntune T tempo 400 once\ndrums: hit");
    assert!(peak(&samples[10 * FRAME..]) > 100 && peak(&samples[12 * FRAME + 40..]) == 0);
}

#[test]
fn a_tune_loops_on_time_after_its_introduction_at_any_frame_rate() {
    for frame_rate in [25, 60, 1000] {
        let mut rig = Rig::playing("instrument p\ntune T tempo 137 steps 4\np: .:3\nloop\np: a4 .:4");
        let samples = rig.run_at(frame_rate, 30 * frame_rate as usize);
        let onsets = samples.windows(17).enumerate().filter(|(_, run)| run[16] != 0 && peak(&run[..16]) == 0);
        let onsets: Vec<usize> = onsets.map(|(at, _)| at + 16).collect();
        assert_eq!(onsets.len(), 55);
        for (round, onset) in onsets.into_iter().enumerate() {
            let due = (3 + 5 * round) * SECOND * 60 / (137 * 4);
            assert!(onset.abs_diff(due) <= round + 2, "round {round}: {onset}, not {due}");
        }
    }
}

#[test]
fn changing_wave_or_tune_and_stopping_do_not_click() {
    let mut rig = Rig::playing(&format!(
        "{SOFT}instrument mute pulse volume 0\ntune A tempo 400\nsoft: @soft a2 e2 @mute a2\ntune B\nsoft: g2"
    ));
    let mut samples = rig.run(33);
    rig.play(2);
    samples.extend(rig.run(7));
    rig.audio.stop_music();
    samples.extend(rig.run(1));
    assert!(peak(&samples) > 4000 && largest_step(&samples) < 90, "{}", largest_step(&samples));
    assert!(rig.audio.is_silent());
}

#[test]
fn effects_and_tones_are_added_to_the_tune_and_to_each_other() {
    let notation = "instrument p volume 30\ntune T\np: c4 e4\neffect A p\nc6:9\neffect B noise\nc5:20";
    let play = |numbers: &[usize]| {
        let mut rig = Rig::new(notation);
        for &number in numbers {
            match number {
                0 => rig.audio.tone(Channel::FirstPulse, 300.0, 10, 50),
                _ => rig.play(number),
            }
        }
        rig.run(40)
    };
    let alone = [0, 1, 2, 3].map(|number| play(&[number]));
    for (at, together) in play(&[0, 1, 2, 3, 2]).into_iter().enumerate() {
        assert!((together - alone.iter().map(|samples| samples[at]).sum::<i16>()).abs() <= 4);
    }
}

#[test]
fn a_fifth_effect_replaces_the_oldest() {
    let notation: String = (1..=5).map(|n| format!("effect E{n} triangle\n{}hz:200\n", n * 200)).collect();
    let mut rig = Rig::new(&notation);
    for number in 1..=5 {
        rig.play(number);
        rig.run(1);
    }
    let samples = rig.run(60);
    let is_heard = [200.0, 400.0, 600.0, 800.0, 1000.0].map(|hertz| power_at(&samples, hertz) > 1e6);
    assert_eq!(is_heard, [false, true, true, true, true]);
}

#[test]
fn asking_for_a_tune_restarts_it_only_once_it_has_ended() {
    let notation = "instrument p\ntune T once\np: c4 e4";
    let (mut left_alone, mut asked) = (Rig::playing(notation), Rig::new(notation));
    let first_time = left_alone.run(30);
    for frame in first_time.chunks(FRAME) {
        asked.play(1);
        assert_eq!(asked.run(1), frame);
    }
    asked.run(1);
    assert!(asked.audio.is_silent());
    asked.play(1);
    assert!(asked.run(30) == first_time);
}

#[test]
fn a_loop_of_rests_lets_the_console_sleep() {
    let mut rig = Rig::playing("instrument p\ntune T\np: c4\nloop\np: .");
    assert!(peak(&rig.run(31)) > 0 && rig.audio.is_silent());
}

#[test]
fn files_share_names_and_a_number_is_only_of_its_own_kind() {
    let files = [("a", "tune Theme\np: c4"), ("b", "instrument p\neffect WALL_HIT\nc4")];
    let bank = SoundBank::parse(files.map(|(name, text)| (name.into(), text.into())).into()).unwrap();
    assert_eq!(bank.symbols().collect::<Vec<_>>(), [("Theme", 1), ("WALL_HIT", 2)]);
    let mut audio = Audio::new();
    assert!(
        [0, 1, 3, usize::MAX]
            .into_iter()
            .all(|number| audio.play_effect(&bank, number, Adjustment::default()).is_none())
    );
    assert!(audio.play_music(&bank, 2).is_none() && audio.is_silent());
}
