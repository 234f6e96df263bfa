//! Each mistake gets one error, on its line, that says what to write.

use super::{build, build_files, refusal};

/// Each source has one mistake, on its last line unless it says `// here`.
fn each_is_one_error(cases: &[(&str, &str)]) {
    for (source, advice) in cases {
        let errors = refusal(source);
        let line = source
            .lines()
            .position(|line| line.ends_with("// here"))
            .map_or(source.lines().count(), |at| at + 1);
        let first_place = errors.lines().nth(1).unwrap();
        assert!(first_place.contains(&format!("a.yeast:{line}:")), "{source}\n{errors}");
        assert!(errors.contains(advice) && !errors.contains("\nerror: "), "{source}\n{errors}");
    }
}

#[test]
fn a_habit_from_another_language_gets_the_yeast_way() {
    each_is_one_error(&[
        ("local x = 1 // here\nx += 1", "write `var`"),
        ("const x = 1 // here\nprint(x)", "write `let`"),
        ("def f(a, b): // here\n  return a + b\nprint(f(1, 2))", "write `fn name("),
        ("function f(a) // here\n  return a\nend\nf(1)", "write `fn name("),
        ("if true then // here\n  print(1)\nelse\n  print(2)\nend", "write `{ … }` for `then … end`"),
        ("while false do print(1) end", "write `{ … }` for `do … end`"),
        ("if true: // here\n  print(1)\nelse:\n  print(2)", "write `{` for the `:`"),
        ("if true {\n} elif false { }", "write `else if`"),
        ("print(1 ~= 2)", "write `!=`"),
        ("print(true && false)", "write `and`"),
        ("print(true || false)", "write `or`"),
        ("print(!true)", "write `not`"),
        ("print(1 === 1)", "write `==`"),
        ("print(2 ** 8)", "pow(x, y)"),
        ("print(\"a\" .. \"b\")", "join text with `+`"),
        ("let xs = [1]\nprint(#xs)", "write `xs.len()`"),
        ("let xs = [1]\nprint(len(xs))", "write `list.len()`"),
        ("let xs = [1]\nprint(xs.length)", "write `.len()`"),
        ("let xs = [1]\nxs.append(2)", "write `.push(x)`"),
        ("let xs = {1, 2} // here\nprint(xs)", "a list is `[1, 2]`"),
        ("let x: int? = nil", "write `none`"),
        ("var x = 0\nx++", "write `x += 1`"),
        ("var x = 0\nx--", "write `x -= 1`"),
        ("score = 0 // here\nscore += 1\nprint(score)", "`var score = …`"),
        ("for i = 1, 10 { print(i) }", "`for i in 1..=10`"),
        ("for (let i = 0; i < 9; i += 1) { print(i) }", "`for i in 0..10`"),
        ("print(true ? 1 : 2)", "write `if a { b } else { c }`"),
        ("print([1].map(x => x))", "`fn(x) => …`"),
        ("print('a')", "write `\"a\"`"),
        ("print(f\"{1}\")", "needs no `f`"),
        ("-- a comment", "starts with `//`"),
        ("# a comment", "starts with `//`"),
        ("import enemies", "use \"enemies\""),
        ("class Rock { x = 0 } // here\nprint(Rock().x)", "write `record`"),
        ("cls()", "write `clear(#000000)`"),
        ("spr(1, 2, 3)", "write `sprite("),
        ("print(btn(0))", "write `held("),
        ("clear(7)", "there is no palette"),
        ("clear(#fa0)", "write `#ffaa00`"),
        ("print(\"hi\", 1, 2)", "for the screen"),
    ]);
}

#[test]
fn a_mistake_in_the_syntax_hides_nothing_and_causes_nothing() {
    each_is_one_error(&[
        ("print(1 // here\nlet x = 2\nprint(x)", "`(` is never closed"),
        (
            "fn f() -> int {\n  if true { // here\n    print(1)\n  return 2\n}\nprint(f())",
            "`{` is never closed",
        ),
        ("print(1)\n}", "closes nothing"),
        ("let s = \"abc // here\nprint(s + 1)", "never closed"),
        ("print(\"a { b\")", "write `\\{`"),
        ("print(\"\\q\")", "no escape"),
        ("let x = 1 + * 2 // here\nprint(x.y)", "expected a value"),
        ("fn f(a: int b: int) { // here\n  print(a)\n}\nf(1, 2)", "expected `,` or `)`"),
        ("fn f() -> int {\n  return 1 +* 2 // here\n}", "expected a value"),
        ("record R {\n  x: // here\n}\nprint(R(x: 1).x)", "a type"),
        ("var x = 1\nif x = 2 { print(x) }", "`==` compares"),
        ("print(1 < 2 < 3)", "do not chain"),
        ("let x = 1\n  + 2", "at the end of the line before"),
        ("var x", "needs its first value"),
        ("let in = 1", "is a keyword"),
        ("print(9223372036854775808)", "no int holds"),
        ("print(.5)", "write `0.5`"),
    ]);
}

#[test]
fn a_mistake_in_names_or_types_says_what_would_do() {
    each_is_one_error(&[
        ("var score = 0\nprint(scroe)", "did you mean `score`?"),
        ("let a = 1\nlet a = 2", "declared twice"),
        ("fn f() {\n  let a = 1\n  let a = 2 // here\n}", "declared twice"),
        ("let a = 1\na = 2", "declare it with `var`"),
        ("print(a) // here\nlet a = 1", "before its line has run"),
        ("let f = fn(n: int) => f(n)", "depends on itself"),
        ("enum Size { Small }\nprint(Small)", "write `Size.Small`"),
        ("record R { x = 0; fn f() { print(x) } }", "write `self.x`"),
        ("use \"std/theme\"\nprint(accent)", "write `theme.accent`"),
        ("use \"theme\" // here\nprint(theme.accent)", "did you mean `std/theme`?"),
        ("use \"std/sparks\"\nprint(sparks._MAX_SPARKS)", "private to the library"),
        ("var x = 0\nx = x / 2", "as in `= 0.0`"),
        ("print([1][frame() / 2])", "`div` divides ints"),
        ("let xs = [] // here\nxs.push(1)", "var rocks: [Rock] = []"),
        ("let xs = [1]\nlet ys: [float] = xs", "never changes its type"),
        ("let xs = [1, \"a\"]", "one type"),
        ("print(\"n\" + 1)", "inside the string"),
        ("if 1 { }", "`!= 0`"),
        ("print([1] == [1])", "cannot be compared"),
        ("print([1.5: 1])", "keys are ints"),
        ("enum E { A(float) }\nlet m: [E: int] = [:]", "keys are ints"),
        ("print([\"a\": 1].get(\"a\") + 1)", "`?? default`"),
        ("print(1 ?? 2)", "never `none`"),
        ("fn f(a) { }", "`a: int`"),
        ("fn f() -> int { // here\n  if true { return 1 }\n}", "every path"),
        ("fn f() -> int { // here\n  1\n}", "write `return`"),
        ("fn f() { return 1 }", "add `-> int`"),
        ("fn f(a: int, b = 2) { }\nf(b: 1)", "`f(a, b = …)`"),
        ("record R { speed = 0 }\nprint(R(sped: 1))", "did you mean `speed`?"),
        ("enum E { A, B, C }\nmatch E.A { // here\n  A => print(1)\n}", "`B`, `C`"),
        ("match 1 { 1 => print(1) }", "every other int"),
        ("fn f(x: int?) {\n  let y = x else { print(1) } // here\n}", "must leave"),
        ("for i in 0..3 { let f = fn() { break } }", "cannot leave the loop"),
        ("let x = 1\nx == 2", "`=` assigns"),
        ("record R { f: fn() }\nsave(\"r\", [R(fn() {})])", "cannot be saved"),
        ("[(1, 2)].sort()", "sort_by"),
        ("fn update(dt: float) { }", "without arguments"),
    ]);
}

#[test]
fn all_of_a_programs_errors_come_at_once_in_order() {
    let main = "use \"other\"\nlocal a = 1\nprint(b)\nfn f() { let c: int = \"c\" }\nprint(1 +)\nother.g(1)";
    let errors = build_files(&[("main.yeast", main), ("other.yeast", "fn g() {\n  cls()\n}")])
        .unwrap_err()
        .to_string();
    let places: Vec<&str> = errors.lines().filter_map(|line| line.trim().strip_prefix("--> ")).collect();
    let expected =
        ["main.yeast:2:1", "main.yeast:3:7", "main.yeast:4:23", "main.yeast:5:10", "main.yeast:6:9"];
    assert_eq!(places, [&expected[..], &["other.yeast:2:3"]].concat(), "{errors}");
}

#[test]
fn what_is_unused_or_cannot_run_gets_a_warning() {
    let source = "use \"std/theme\"
        var lives = 3
        fn _update() { }
        fn init() { }
        fn update() {
          let spare = 1
          let _fine = 2
          for i in 3..0 { move(i ^ 2, 0) }
          match 1 { _ => return; 2 => return }
          print(1)
        }
        fn move(x: int, y: int) { print(x) }";
    let summary = |report: &crate::source::Report| {
        format!("{} {}", report.place().unwrap().line, report.to_string().lines().next().unwrap())
    };
    let expected = [
        "1 nothing uses `theme`",
        "2 nothing uses `lives`",
        "3 nothing uses `_update`",
        "4 nothing uses `init`",
        "6 nothing reads `spare`",
        "8 this range is empty",
        "8 `^` is exclusive or, and no power",
        "9 this arm can never run",
        "10 this can never run",
        "12 nothing reads `y`",
    ];
    assert_eq!(build(source).warnings().iter().map(summary).collect::<Vec<_>>(), expected);
}
