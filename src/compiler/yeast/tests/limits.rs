//! No source overflows the compiler's stack or makes it work without end.

use super::{build_files, refusal, run};

/// What comes first, what opens each level, the innermost, what closes each level, and what comes last.
const NESTINGS: [[&str; 5]; 14] = [
    ["print(", "(", "1", ")", ")"],
    ["print(", "[", "1", "]", ")"],
    ["print(", "-", "1.5", "", ")"],
    ["print(", "not ", "true", "", ")"],
    ["print(", "", "1", " + frame()", ")"],
    ["print(", "", "true", " and frame() == 0", ")"],
    ["print(", "abs(", "frame()", ")", ")"],
    ["print([1]", "", "", ".copy()", ")"],
    ["print([1]", "", "", ".map(fn(x) => x)", ")"],
    ["print(", "if true { ", "1", " } else { 2 }", ")"],
    ["", "for i in 0..1 { ", "print(1)", " }", ""],
    ["", "match 1 { _ => ", "print(1)", " }", ""],
    ["print(", "fn() => ", "1", "", ")"],
    ["let x: ", "[", "int", "]", " = []; print(x)"],
];

#[test]
fn whatever_nests_is_built_up_to_a_limit_and_then_refused() {
    for [before, opener, core, closer, after] in NESTINGS {
        let source =
            |depth: usize| format!("{before}{}{core}{}{after}", opener.repeat(depth), closer.repeat(depth));
        assert!(run(&source(60)).ends_with('\n'), "{}", source(1));
        // The deepest that is accepted lies among these.
        for depth in [64, 65, 66, 97, 98, 99, 196, 197, 198] {
            if let Err(error) = build_files(&[("main.yeast", &source(depth))]) {
                assert!(error.to_string().contains("past the limit of 200"), "{error:.300}");
            }
        }
        assert!(refusal(&source(5000)).contains("past the limit of 200"), "{}", source(1));
    }
    assert!(
        refusal(&format!("print({}1{})", "\"{".repeat(5000), "}\"".repeat(5000))).contains("limit of 64")
    );
}

#[test]
fn long_flat_lists_of_anything_are_no_nesting() {
    let many =
        |part: fn(usize) -> String, between: &str| (0..3000).map(part).collect::<Vec<_>>().join(between);
    assert_eq!(run(&format!("print([{}].len())", many(|n| n.to_string(), ", "))), "3000\n");
    assert_eq!(
        run(&format!("let n = 2999\n{}", many(|n| format!("if n == {n} {{ print({n}) }}"), " else "))),
        "2999\n"
    );
    assert_eq!(
        run(&format!("match 7 {{ {} => print(1); _ => {{}} }}", many(|n| n.to_string(), ", "))),
        "1\n"
    );
    assert_eq!(run(&format!("print(\"{}\".len())", many(|n| format!("{{{}}}", n % 10), ""))), "3000\n");
    let enums = many(|n| format!("enum E{n} {{ End, Next(E{}) }}", (n + 1) % 3000), "\n");
    assert_eq!(run(&format!("{enums}\nprint([E0.Next(E1.End): 1])")), "[Next(End): 1]\n");
}

#[test]
fn a_type_that_doubles_with_each_line_is_refused() {
    let lines: String = (1..100).map(|n| format!("let a{n} = (a{0}, a{0})\n", n - 1)).collect();
    let errors = refusal(&format!("let a0 = 1\n{lines}"));
    assert!(errors.contains("past the limit of 200 parts") && !errors.contains("\nerror: "), "{errors}");
}

#[test]
fn first_values_that_each_need_the_next_ones_type_are_refused() {
    let lines: String = (0..2000).map(|n| format!("let f{n} = fn() => f{}()\n", n + 1)).collect();
    assert!(refusal(&format!("{lines}let f2000 = fn() => 1")).contains("give this declaration a type"));
}

#[test]
fn files_that_use_files_without_end_are_refused() {
    let files: Vec<(String, String)> =
        (0..100).map(|n| (format!("f{n}.yeast"), format!("use \"f{}\"", n + 1))).collect();
    let mut files: Vec<(&str, &str)> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
    files.push(("main.yeast", "use \"f0\""));
    assert!(build_files(&files).unwrap_err().to_string().contains("nest past the limit of 64"));
}

#[test]
fn a_program_of_too_many_words_is_refused() {
    assert!(refusal(&";".repeat(1 << 22)).contains("past the limit of 2097152 words and marks"));
}
