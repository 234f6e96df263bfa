//! A fault says what went wrong, on which line, and which calls led there.

use super::{build_files, finish, run};
use crate::{Cartridge, Console, Options};

#[test]
fn each_fault_is_put_in_a_makers_words() {
    let cases = [
        ("print([1, 2][2])", "index 2 is outside the list, whose length is 2"),
        ("print(\"é\"[-1])", "index -1 is outside the string, whose length is 1"),
        ("print([1].slice(1, 0))", "a slice from 1 to 0 does not fit the list"),
        ("print([(1, \"a\"): 1][(1, \"b\")])", "the map has no key (1, \"b\")"),
        ("print([1].slice(0, 0).pop())", "nothing to pop"),
        ("print(1 div 0)", "divided by zero"),
        ("print(1 % 0)", "divided by zero"),
        ("print(floor(1e19))", "no int holds 10000000000000000000.0"),
        ("print(round(0.0 / 0))", "no int holds NaN"),
        ("for i in 0..1 step 0 { }", "`step` is 0"),
        ("print([1].index_of(2)!)", "this is `none`"),
        ("let xs = [1]; for x in xs { xs.insert(0, x) }", "cannot be inserted into while a loop"),
        ("let xs = [1, 2]; xs.remove_if(fn(x) => xs.pop() > x)", "changed while its `remove_if`"),
        ("let xs = [1]; xs.remove_if(fn(x) => xs.pop() == x)", "changed while its `remove_if`"),
        ("let xs = [1, 2]; xs.sort_by(fn(x) => xs.pop())", "or `sort_by` was at work"),
        ("fn f() { print(late) }; f(); let late = 1", "`late` is read before its line has run"),
        ("fn f(n: int) -> int { return f(n) + 1 }; f(0)", "out of stack"),
        ("print(\"ab\".repeat(1 << 40))", "out of memory"),
        ("print(rgb(256, 0, 0))", "from 0 to 255"),
        ("sprite(9, 0, 0)", "`sprite`: the cartridge has no `sprite` number 9"),
        ("fault(\"no {1 + 1} way\")", "no 2 way"),
    ];
    for (source, cause) in cases {
        let fault = run(&format!("\n{source}"));
        assert!(
            fault.lines().next().unwrap().contains(cause) && fault.contains("a.yeast:2:"),
            "{source}\n{fault}"
        );
    }
}

#[test]
fn a_packed_game_still_names_the_file_the_line_and_the_calls() {
    let main = "use \"parts/oven\"\n\nfn update() {\n  [0, 1]\n    .map(fn(n) => oven.bake(n))\n}";
    let oven = "fn bake(n: int) -> int {\n  return [7][n]\n}";
    let game = build_files(&[("main.yeast", main), ("parts/oven.yeast", oven)]).unwrap();
    let fault = |cartridge: &Cartridge| finish(&mut Console::new(cartridge, Options::default()));
    assert!(fault(&game).contains("--> parts/oven.yeast:2:10"), "{}", fault(&game));
    assert!(fault(&game).contains("called from main.yeast:5: `bake(n)`"), "{}", fault(&game));

    let packed = Cartridge::from_packed("a.cart.png", &game.pack()).unwrap();
    let expected = "parts/oven.yeast:2: index 1 is outside the list, whose length is 1\n\
                    note: called from main.yeast:5\nnote: called from main.yeast:5";
    assert_eq!(fault(&packed), expected);
    assert_eq!(packed.fingerprint(), game.fingerprint());
    assert_eq!(fault(&Cartridge::from_packed("b.cart.png", &packed.pack()).unwrap()), expected);
}

#[test]
fn a_packed_game_tells_nothing_of_its_makers_disk() {
    let packed = [(); 2].map(|()| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.yeast"), "print([1][1])").unwrap();
        Cartridge::open(folder.path().join("a.yeast")).unwrap().pack()
    });
    assert!(packed[0] == packed[1]);
    let mut console =
        Console::new(&Cartridge::from_packed("a.cart.png", &packed[0]).unwrap(), Options::default());
    assert!(finish(&mut console).starts_with("a.yeast:1: "));
}
