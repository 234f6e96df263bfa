mod corrections;
mod debugging;
mod reference;
mod warnings;

use proptest::prelude::*;

use crate::{Cartridge, Console, Options, Status};

fn built(source: &str) -> Cartridge {
    Cartridge::from_bytes("game.basm", source.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

fn finished(source: &str) -> Console {
    let mut console = Console::new(&built(source), Options::default());
    console.step(&[]);
    console
}

/// What the program prints and then what it leaves on the stack, with spaces between.
#[track_caller]
fn result(source: &str) -> String {
    let console = finished(source);
    assert_eq!(console.status(), Status::Halted, "{:?}", console.fault());
    let printed = String::from_utf8_lossy(console.output());
    printed.lines().map(String::from).chain(console.values()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_mentions(message: &str, words: &[&str]) {
    for word in words {
        assert!(message.contains(word), "`{word}` is not in:\n{message}");
    }
}

#[track_caller]
fn assert_refused(source: &str, words: &[&str]) {
    let message = Cartridge::from_bytes("game.basm", source.as_bytes()).unwrap_err().to_string();
    assert_mentions(&message, words);
}

#[track_caller]
fn assert_faults(source: &str, words: &[&str]) {
    let message = finished(source).fault().expect("no fault").to_string();
    assert_mentions(&message, words);
}

#[test]
fn labels_hold_any_characters() {
    for name in ["a,b", "f(x,y)", "don't", "é+1", ".dotted", "end!", "draw_my-logo.png", "7", "$st"] {
        let source = format!("call {name} ; there\njmp over\n.{name} push $st, 1\nret\n.over");
        assert_eq!(result(&source), "1", "{name}");
    }
}

#[test]
fn plain_characters_need_no_escapes() {
    assert_eq!(result(r"push $st, '\'"), r"'\'");
    assert_eq!(
        result("push $st, '''\npush $st, '\\''\npush $st, ' '\npush $st, '\"' ; \""),
        "''' ''' ' ' '\"'"
    );
}

#[test]
fn every_mistake_of_a_file_is_reported_at_once() {
    let source = ".game_over\npsuh $st, 1\njmpeq game_ovr\npush $sr, 1\nsig %flush%\ncast $st, flot\n.game_over\nadd $st";
    let hints =
        ["`push`?", "`game_over`?", "`$st`?", "unknown signal", "`float`?", "defined twice", "expected `,`"];
    assert_refused(source, &hints);
    assert_refused(source, &["game.basm:2:1", "game.basm:3:7", "game.basm:4:6", "game.basm:8:8"]);
}

#[test]
fn a_wrong_first_line_does_not_make_errors_of_its_block() {
    let message = Cartridge::from_bytes("a.basm", b"if! 1 +\nnop\nelse!\nnop\nend!").unwrap_err().to_string();
    assert_eq!(message.matches("-->").count(), 1, "{message}");
}

#[test]
fn mistakes_in_structure_are_explained() {
    for (source, words) in [
        ("loop!\nnop", "has no `end!`"),
        ("end!", "no block to end"),
        ("else!", "no `if!`"),
        ("break!", "not inside a loop"),
        ("return!", "belongs in a `routine!`"),
        ("whlie! true", "did you mean `while`?"),
        ("if x", "did you mean `if!`?"),
        ("var! score = 0\nadd scroe, 1", "did you mean `score`?"),
        ("var! x = 0\nmov x, 1.5", "round it"),
        ("var! x = 0\nconst! A = x", "must be a constant"),
        ("const! A = 1\nmov A, 2", "must be a target"),
        ("const! A = 1 / 0", "divided by zero"),
        ("var! xs[3]\nmov xs[3], 1", "has 3 items"),
        ("sig %pixel%, 1, 2", "3 arguments (x, y, color), not 2"),
        ("routine! f a\nend!\ncall f, 1, 2", "1 argument (a), not 2"),
        ("routine! f\nend!\npush $st, f()", "returns no value"),
        ("routine! f a\nif! a then return! 1\nend!", "can reach its `end!`"),
        ("routine! f\nvar! x\nend!", "outside any routine"),
        ("push $st, 1 + $st", "move its value to a variable"),
        ("push $st, 9223372036854775808", "64 bits"),
        ("sig %print_text%, “hi”", "curly quotes"),
        ("include! std/game/menus", "did you mean `std/game/menu`?"),
    ] {
        assert_refused(source, &[words]);
    }
}

#[test]
fn a_message_blames_the_part_that_is_wrong() {
    let only_error = |source: &str| {
        let message = Cartridge::from_bytes("game.basm", source.as_bytes()).unwrap_err().to_string();
        assert_eq!(message.matches("-->").count(), 1, "{message}");
        message
    };
    let no_value = only_error("mov _, pixel(1, 2)");
    assert_mentions(&no_value, &["gives no value", "`sig %pixel%, …`"]);
    assert!(!no_value.contains("did you mean"), "{no_value}");

    let global = only_error("routine! f\nvar! x = 1\nadd x, 1\nend!");
    assert_mentions(&global, &["game.basm:2:1", "`local!`"]);
    assert!(!global.contains("end!"), "{global}");

    for base in ["xs", "\"text\""] {
        let index = only_error(&format!("var! xs[2] = 0, on = true\nmov _, {base}[on]"));
        assert_mentions(&index, &["an index must be a number", &format!("game.basm:2:{}", 9 + base.len())]);
    }
}

#[test]
fn a_fault_names_the_instruction_the_values_the_line_and_the_calls() {
    let source = "call outer\n.outer call inner\n.inner\npush $st, 1\npush $st, 2.5\nadd $st, $st";
    let calls = "note: called from game.basm:2: `call inner`\nnote: called from game.basm:1: `call outer`";
    assert_faults(source, &["`add $st, $st`", "the int 1", "the float 2.5", "game.basm:6:1", calls]);
    assert_faults(".again call again", &["65536 calls", "65536 times"]);
    assert_faults("sig %tone%, 0, 440, 10, 101", &["%tone%", "`volume` must be from 0 to 100, not 101"]);
    assert_faults("push $st, 1\nsig %tone%", &["channel, hertz, frames, volume", "holds only 1"]);
    assert_faults("push $bp, @99999999999\npush $vi(20), 1", &["limit of 1048576 slots"]);
    assert_faults("push $ram(65536), 1", &["limit of 65536 cells"]);
}

#[test]
fn errors_and_faults_in_a_macro_show_its_line_and_its_use() {
    let definition = "var! xs[2], far = 5\nmacro! poke at\n  mov xs[at], 1\nend!\n";
    assert_refused(&format!("{definition}poke! 7"), &["game.basm:3", "poke! 7", "in this macro"]);
    assert_faults(&format!("{definition}poke! far"), &["game.basm:3", "poke! far", "`index` is 5"]);
}

#[test]
fn routines_recurse_and_close_their_frames() {
    let fib = "routine! fib n: int -> int\nif! n < 2 then return! n\nlocal! a = fib(n - 1)\nreturn! a + fib(n - 2)\nend!";
    assert_eq!(result(&format!("{fib}\ncall fib, 15\ndup $bp")), "610 @0");
    assert_eq!(
        result("routine! f a\n.again\nret\nend!\nroutine! g\n.again\nend!\ncall f, 1\ncall g\ndup $bp"),
        "@0"
    );
}

#[test]
fn reading_a_name_never_empties_it() {
    let body = "mov $ram(0), a\nadd a, a\nif! a == a then sig %print%, a\nswp a, b\nsig %print%, a - b";
    assert_eq!(result(&format!("routine! f a, b\n{body}\nend!\ncall f, 4, 1")), "8 -7");
}

#[test]
fn items_are_assigned_updated_and_swapped() {
    let source = "data! T = 1, 2, 3\nvar! i = 0, j = 2\nswp T[i], T[j]\nmul T[i], T[j] + 1\npush $st, 9\nsub T[j], $st\n\
                  local! p = T\nadd p[i + 1], 10\nfor! k in 0..len(T)\ndup T[k]\nend!";
    assert_eq!(result(source), "6 12 -8");
}

#[test]
fn an_index_and_a_second_condition_run_no_more_often_than_written() {
    let source = "var! xs[2] = 0\nroutine! loud n\nsig %print%, n\nreturn! n\nend!\nadd xs[loud(1)], 5\n\
                  if! loud(2) == 0 and loud(3) == 0 then halt\nif! loud(4) == 4 or loud(5) == 0 then dup xs[1]";
    assert_eq!(result(source), "1 2 4 5");
}

#[test]
fn loops_count_as_written() {
    let count = |range: &str| result(&format!("var! n = 3\nfor! i in {range}\ndup i\nmov n, 9\nend!"));
    assert_eq!(count("0..n"), "0 1 2");
    assert_eq!(count("n..=0 step -1"), "3 2 1 0");
    assert_eq!(count("0..=6 step 3"), "0 3 6");
    assert_eq!(count("n..n"), "");
    assert_eq!(result("for! i in 0..2\nloop!\nbreak!\nend!\ndup i\nend!"), "0 1");
}

#[test]
fn a_macro_keeps_its_own_labels_and_locals() {
    let source = "macro! double x, then_go\nlocal! t = x\njmp skip\nhalt\n.skip\nadd x, t\njmp then_go\nend!\n\
                  local! t = 2\ndouble! t, one\n.one\ndouble! t, two\nhalt\n.two\ndup t";
    assert_eq!(result(source), "8");
}

#[test]
fn a_programs_own_names_outrank_the_built_in_ones() {
    assert_eq!(result("const! BUTTON_A = 1\nroutine! min a\nreturn! a\nend!\npush $st, min(BUTTON_A)"), "1");
}

#[test]
fn the_classic_library_keeps_its_conventions() {
    let calls = "call std.math.min, @3, @2\ncall std.math.max, 'a', 'b'\ncall std.math.abs, -2.5\n\
                 call std.math.sqrt, 9.0\ncall std.input.keyboard.is_key_pressed, @32\ndup $bp\ndup $ram(256)";
    assert_eq!(
        result(&format!("include! ../../std/index\ninclude! std/math/min\n{calls}")),
        "@2 'b' 2.5 3.0 false @0 0"
    );

    let console = finished(
        "include! std/graphics/index\ncall std.graphics.draw_filled_rect, #ff0000, @3, @2, @1, @1\n\
         call std.graphics.draw_point, #ff0000, @160, @0\ncall std.graphics.draw_point, #ff0000, @9, @9\n\
         call std.graphics.draw_line, #ff0000, 0.0, 20.0, 4.0, 22.0\nsig %flush_frame%",
    );
    let lit = |x, y| console.screen().pixel(x, y).hex() != 0;
    assert!(lit(1, 1) && lit(3, 2) && lit(9, 9) && lit(0, 20) && lit(4, 22));
    assert_eq!(console.screen().pixels().iter().filter(|pixel| pixel.hex() != 0).count(), 6 + 1 + 5);
}

#[test]
fn source_that_explodes_is_refused_with_its_limit() {
    let doubling = |leaf: &str| {
        let levels: String = (1..60).map(|n| format!("macro! m{n}\nm{0}!\nm{0}!\nend!\n", n - 1)).collect();
        format!("macro! m0\n{leaf}\nend!\n{levels}m59!")
    };
    let growing: String = (1..60).map(|n| format!("macro! g{n} x\ng{}! x + x\nend!\n", n - 1)).collect();
    for (source, limit) in [
        (doubling("nop\n".repeat(99).as_str()), "2097152"),
        (doubling(""), "2097152"),
        (format!("var! v\nmacro! g0 x\nmov v, x\nend!\n{growing}g59! v"), "2097152"),
        ("macro! m\nm!\nm!\nend!\nm!".into(), "macros nest past the limit of 64"),
        ("loop!\n".repeat(100_000), "blocks nest past the limit of 64"),
        (format!("push $st, {}", "(".repeat(100_000)), "expressions nest past the limit of 64"),
        (format!("push $st, {}1", "-(".repeat(100_000)), "expressions nest past the limit of 64"),
        (format!("var! v\npush $st, v{}", "+v".repeat(100_000)), "limit of 256 operators"),
        ("var! huge[9999999999999]".into(), "limit of 65536 cells"),
        ("screen! 1025, 1".into(), "1024"),
    ] {
        assert_refused(&source, &[limit]);
    }
}

/// Source for a whole number over the names `a` and `b`, and what it comes to when they are 7 and -3.
fn whole_expression() -> impl Strategy<Value = (String, i64)> {
    let leaves = prop_oneof![
        Just(("a".into(), 7)),
        Just(("b".into(), -3)),
        (-9..9i64).prop_map(|n| (n.to_string(), n))
    ];
    leaves.prop_recursive(4, 24, 2, |inner| {
        (inner.clone(), inner, 0..11u8).prop_map(
            |((x, a), (y, b), form): ((String, i64), (String, i64), u8)| match form {
                0 => (format!("({x} + {y})"), a.wrapping_add(b)),
                1 => (format!("({x} - {y} * 2)"), a.wrapping_sub(b.wrapping_mul(2))),
                2 => (format!("({x} / 2 % 5)"), a / 2 % 5),
                3 => (format!("({x} & {y} | 1 << 2)"), a & b | 1 << 2),
                4 => (format!("-{x}"), a.wrapping_neg()),
                5 => (format!("abs({x})"), a.wrapping_abs()),
                6 => (format!("min({x}, {y})"), a.min(b)),
                7 => (format!("clamp({x}, -2, 4)"), a.clamp(-2, 4)),
                8 => (format!("one_if({x} < {y} or not {y} != 7)"), (a < b || b == 7).into()),
                9 => (format!("one_if(not ({x} >= 0 and {y} <= {x}))"), (!(a >= 0 && b <= a)).into()),
                _ => (format!("floor(int({x}) * 0.5)"), a.div_euclid(2)),
            },
        )
    })
}

#[test]
fn habits_from_other_languages_are_answered() {
    for (source, advice) in [
        ("x = 1", "`mov x, …`"),
        ("score += 1", "`add score, …`"),
        ("// hello", "starts with `;`"),
        ("if! 1 = 2\nend!", "`==`"),
        ("if! true && false\nend!", "`and`"),
        ("if! true then\nnop\nend!", "a block has no `then`"),
        ("clear(#203040)", "`sig %clear%, …`"),
        ("jump_about()", "`call jump_about, …`"),
        ("sig %clear% 1", "a comma"),
        ("include! std/game", "`std/game/index`"),
        ("call std.hint, 1", "`include! std/game/index`"),
        ("mov _, std.math.min(1, 2)", "`include! std/index`"),
    ] {
        let message = Cartridge::from_bytes("game.basm", source.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(advice) && !message.contains("\nerror"), "{message}");
    }
}

proptest! {
    #![proptest_config(crate::seeded(256))]

    #[test]
    fn constants_variables_and_arguments_give_the_same_right_value((source, value) in whole_expression()) {
        let one_if = "routine! one_if truth\nif! truth then return! 1\nreturn! 0\nend!";
        for program in [
            format!("const! a = 7, b = -3\npush $st, {source}"),
            format!("var! a = 7, b = -3\npush $st, {source}"),
            format!("routine! f a, b\nreturn! {source}\nend!\ncall f, 7, -3"),
        ] {
            prop_assert_eq!(result(&format!("{one_if}\n{program}")), value.to_string(), "{}", program);
        }
    }
}
