//! The collector, as a game meets it.

use super::{build, run};
use crate::{Console, Options};

#[test]
fn a_game_may_hold_the_stated_number_of_values_and_no_more() {
    let holding = |extra: usize| {
        let rows = "let row = generate(4096, fn(i) => i)\nlet rows = generate(1022, fn(i) => row.copy())";
        format!(
            "{rows}\nlet last = generate({extra}, fn(i) => i)\nfor _ in 0..600 {{ row.copy() }}\nprint(last.len())"
        )
    };
    assert_eq!(run(&holding(3074)), "3074\n");
    assert!(run(&holding(70_000)).starts_with("out of memory: a game may hold 4194304 values"));
}

#[test]
fn what_a_block_or_a_call_has_left_behind_is_garbage() {
    let source = "let row = generate(4096, fn(i) => i)
        fn huge() -> [[int]] { let rows = generate(600, fn(i) => row.copy()); return rows }
        fn maybe() -> [[int]]? { return huge() }
        for _ in 0..2 { let rows = huge(); if rows.len() > 0 { continue } }
        if let rows = maybe() and rows.len() == 0 { } else { huge() }
        for rows in [huge()] { break }
        print(huge().map(fn(row) => 1).len() + huge().len())";
    assert_eq!(run(source), "1200\n");
}

#[test]
fn with_a_tenth_of_the_limit_alive_the_collector_costs_no_frame_its_flip() {
    let source = "record Spark { x: int; y: int; name: string }
        let sparks = generate(105000, fn(i) => Spark(i, i, \"spark\"))
        var last = -1
        flush_frame()
        fn update() {
          if last >= 0 and frame() != last + 1 { fault(\"a flip was missed\") }
          last = frame()
          for i in 0..30000 { sparks[i] = Spark(i, last, \"spark\") }
        }";
    let mut console = Console::new(&build(source), Options::default());
    for _ in 0..40 {
        console.step(&[]);
    }
    assert_eq!(console.fault(), None);
    // What the frames make is several times the limit that the collector works to, so it has run.
    assert!(console.save_state_without_thumbnail().len() < 3 << 20);
}
