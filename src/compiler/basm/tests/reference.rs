//! Seeded random programs, run against an evaluator that does just what the manual's order of evaluation says.

mod evaluator;
mod generator;
mod tree;

use super::finished;
use crate::Status;
use evaluator::Evaluator;
use generator::Generator;
use tree::lines;

const PROGRAMS: u64 = 2500;

/// [`Evaluator`] has the same first values and the same routines.
const PRELUDE: &str = "
var! a = 1, b = -2, x = 1.5, y = -0.5, any_int, any_float, belied = 0
data! xs = 2, 0, 3, 1
var! pointer = xs
routine! bump -> int
  add a, 1
  sig %print%, a
  return! a
end!
routine! poke at
  add xs[at & 3], 1
  add any_int, 2
  return! xs[0]
end!
routine! halve -> float
  div x, 2
  mov any_float, x
  return! x
end!
routine! same value
  return! value
end!
routine! less one, other
  return! one - other
end!
mov any_float, 2.5";

/// Locals are cells outside a routine and slots inside one, so each program runs in both.
fn sources(body: &str) -> [String; 2] {
    [
        format!("{PRELUDE}\nlocal! k = 2, w = same(3), z = same(-4.0)\n{body}"),
        format!("{PRELUDE}\nroutine! main k: int, w, z\n{body}end!\ncall main, 2, 3, -4.0"),
    ]
}

#[test]
fn random_programs_print_what_the_reference_evaluator_does() {
    let mut compared = 0;
    for seed in 0..PROGRAMS {
        let program = Generator::new(seed).program();
        // A comparison with a NaN goes by the one before it, which the evaluator does not follow.
        let Some(expected) = Evaluator::output_of(&program) else { continue };
        for source in sources(&lines(&program)) {
            let console = finished(&source);
            assert_eq!((console.status(), console.fault()), (Status::Halted, None), "{source}");
            assert_eq!(console.values(), [""; 0], "{source}");
            // The sign of a zero that was negated depends on whether its type is known.
            let printed = String::from_utf8_lossy(console.output()).replace("-0.0\n", "0.0\n");
            assert_eq!(printed, expected.replace("-0.0\n", "0.0\n"), "seed {seed}:{source}");
        }
        compared += 1;
    }
    assert!(compared > PROGRAMS * 9 / 10, "only {compared} programs were free of NaN");
}
