use super::*;

fn report(notation: &str) -> String {
    parse(&format!("instrument lead\ndrum kick\npattern verse c4 e4\n{notation}")).unwrap_err()
}

#[track_caller]
fn assert_one_mistake(notation: &str, expected: &str) {
    let report = report(notation);
    assert!(report.contains(expected) && !report.contains("\nerror: "), "{notation}\n{report}");
}

#[test]
fn each_mistake_gets_one_message_that_says_what_to_do() {
    let cases = [
        ("tune T\nlaed: c4 e4", "did you mean `lead`?"),
        ("tune T\nlead: vrese+2*2 c4 |", "did you mean `verse`?"),
        ("tune T\ndrums: kik", "did you mean `kick`?"),
        ("tune T tmepo 90\nlead: c4", "did you mean `tempo`?"),
        ("tune T tempo 0\nlead: c4", "the tempo must be a whole number from 20 to 400"),
        ("instrument x sawtooth", "expected one of: pulse, triangle, noise"),
        ("instrument x envelope 1 2", "the sustain is missing"),
        ("instrument x length 3", "only a drum"),
        ("instrument x wave 01g", "`01g` is not a wave"),
        ("instrument x wave 0 1", "2 to 256 heights, but this has 1"),
        ("instrument x wave 0, 50", "with commas and no blanks"),
        ("instrument x wave 0,101", "a height must be a number from -100 to 100"),
        ("instrument x pan 101", "the pan must be a whole number from -100 to 100"),
        ("instrument x sample PIANO", "list it under `samples` in cart.ron"),
        ("instrument c4", "`c4` is a note"),
        ("instrument Lead", "defined twice"),
        ("effect E\nc4\nefect BOOM noise\nc3", "did you mean `effect`?"),
        ("effect E c4:3\ne4", "notes start on the next line"),
        ("effect E", "`E` has no notes"),
        ("effect 1UP\nc4", "cannot be a name"),
        ("effect", "needs a name"),
        ("effect E\nc", "an octave from 0 to 9"),
        ("effect E\nc4:0", "a length must be"),
        ("effect E\nlead", "`@lead`"),
        ("effect E\n(c4", "never closed"),
        ("effect E\nc4)", "closes no"),
        ("effect E\nc4+2", "only a pattern or a group can be transposed"),
        ("pattern echo c4 echo", "only the patterns above it"),
        ("tune T\nc4\ne4", "belong to no track"),
        ("tune T\nlead c4\n e4", "belong to no track"),
        ("tune T\nlead: c4:8 | c4:7 | c4:8 |\nx: kick:24", "a bar has 8 steps, but this has 7"),
        ("tune T\nlead: c4:24\nx: kick:16", "`x` has 16 steps, but `lead` has 24"),
        ("tune T\nlead: c4\nloop", "nothing after its `loop`"),
        ("tune T once\nloop\nlead: c4", "plays once"),
        ("tune T\nloop\nlead: c4\nloop\nlead: c4", "only one `loop`"),
    ];
    for (notation, expected) in cases {
        assert_one_mistake(notation, expected);
    }
}

#[test]
fn all_mistakes_are_shown_at_once_with_their_places() {
    let report = report("effect A\n  c4 h4\neffect B duty 0\n  c4");
    assert!(report.contains("game.sound:5:6") && report.contains("6 | effect B duty 0"), "{report}");
}

#[test]
fn a_file_past_a_limit_is_refused_by_naming_it() {
    assert_one_mistake("effect E\n(((c4*999)*999)*999)*999", "262144");
    assert_one_mistake("tune T beats 1 steps 1\nlead: c4:4096*999\nx: kick", "262144");
    assert_one_mistake("effect E\nc4:4096*999", "60 minutes");
    assert_one_mistake(&format!("effect E\n{}", "(".repeat(9999)), "64 deep");
    assert_one_mistake(&";".repeat(1 << 20), "1 MiB");
    let doubling: String = (1..99).map(|n| format!("pattern p{n} p{0} p{0}\n", n - 1)).collect();
    assert_one_mistake(&format!("pattern p0 c4\n{doubling}"), "262144");
    let waves: String = (0..65).map(|n| format!("instrument w{n} wave 0,{n}\n")).collect();
    assert_one_mistake(&waves, "64 different drawn waves");
    let tracks: String = (0..7).map(|track| format!("t{track}: kick\n")).collect();
    assert_one_mistake(&format!("tune T\n{tracks}"), "at most 6 tracks");
}
