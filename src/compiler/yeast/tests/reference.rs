//! Seeded random programs, run against an evaluator that knows Yeast only from its reference.
//!
//! `YEAST_SEEDS=1000..50000` tries other seeds than the usual ones.

mod evaluator;
mod generator;
mod printer;
mod tree;
mod value;

use std::collections::HashSet;
use std::ops::Range;

use crate::{Cartridge, Console, Options, Status};
use evaluator::{Evaluator, Outcome};
use generator::Generator;
use printer::Printer;

const SEEDS: Range<u64> = 0..300;
/// Far more than a program needs that the evaluator finishes.
const MAX_INSTRUCTIONS: u64 = 20_000_000;

/// A way to run a program, which must not change what it does.
#[derive(Clone, Copy, Debug)]
struct Setting {
    cycles_per_frame: u64,
    /// How much the heap grows between collections.
    allowance: usize,
    /// Whether a new console takes over from a state, after frames 1, 2, 4, 8 and so on.
    restores: bool,
}

impl Setting {
    /// The fast path hands an allocation back to the interpreter when a collection is due, so allowances vary.
    fn all(seed: u64) -> [Self; 2] {
        let usual = Self {
            cycles_per_frame: 1_000_000,
            allowance: [30, 300, 3000][seed as usize % 3],
            restores: false,
        };
        let other = match seed % 4 {
            // No recording fits in so short a frame, which leaves everything to the plain interpreter.
            0 => Self { cycles_per_frame: 7, ..usual },
            1 => Self { cycles_per_frame: 997, restores: true, ..usual },
            _ => Self { allowance: 0, ..usual },
        };
        [usual, other]
    }

    /// Runs a program to its end, and returns the console and the output.
    fn run(self, cartridge: &Cartridge) -> (Console, String) {
        let options =
            Options { cycles_per_frame: self.cycles_per_frame, frame_rate: 1000, ..Options::default() };
        let (mut console, mut output) = (Console::new(cartridge, options.clone()), Vec::new());
        while console.status() == Status::Running && console.instructions() < MAX_INSTRUCTIONS {
            if self.restores && console.frames().is_power_of_two() {
                let state = console.save_state_without_thumbnail();
                console = Console::new(cartridge, options.clone());
                console.load_state(&state).unwrap();
            }
            console.heap_mut().collect_after(self.allowance);
            console.step(&[]);
            output.extend(console.output());
        }
        (console, String::from_utf8(output).unwrap())
    }
}

/// Returns how many collections the program went through, or how it differs from what is `expected`.
fn compare(seed: u64, printed: &Printer, expected: &Outcome<'_>) -> Result<u64, String> {
    let cartridge =
        Cartridge::from_bytes("a.yeast", printed.source.as_bytes()).map_err(|error| error.to_string())?;
    let (mut instructions, mut collections) = (None, 0);
    for setting in Setting::all(seed) {
        let (mut console, output) = setting.run(&cartridge);
        let ends_alike = match (console.fault(), expected.fault) {
            (Some(fault), Some((kind, expression))) => {
                fault.to_string().lines().next().is_some_and(|summary| summary.contains(kind.words()))
                    && fault.place().is_some_and(|place| printed.lines_of(expression).contains(&place.line))
            }
            (_, expected) => expected.is_none() && console.status() == Status::Halted,
        };
        if !ends_alike {
            let due = expected.fault.map(|(kind, expression)| (kind, printed.lines_of(expression)));
            let found = console.fault().map_or("no fault".into(), ToString::to_string);
            return Err(format!("{setting:?}: expected {due:?}, found {found}"));
        }
        if output != expected.output {
            let difference =
                output.lines().zip(expected.output.lines()).enumerate().find(|(_, (a, b))| a != b);
            return Err(format!(
                "{setting:?}: the output's line, as printed and as expected: {difference:?}"
            ));
        }
        if *instructions.get_or_insert(console.instructions()) != console.instructions() {
            return Err(format!(
                "{setting:?}: {} instructions, not {instructions:?}",
                console.instructions()
            ));
        }
        collections += console.heap_mut().collections();
    }
    Ok(collections)
}

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("YEAST_SEEDS") else { return SEEDS };
    let (from, to) = range.split_once("..").expect("a range");
    from.parse().unwrap()..to.parse().unwrap()
}

#[test]
fn random_programs_do_what_the_reference_evaluator_does() {
    let (mut halted, mut collections, mut faults) = (0, 0, HashSet::new());
    for seed in seeds() {
        let program = Generator::new(seed).program();
        let Some(expected) = Evaluator::outcome_of(&program) else { continue };
        let printed = Printer::of(&program);
        collections += compare(seed, &printed, &expected)
            .unwrap_or_else(|difference| panic!("{}\n\nseed {seed}: {difference}", printed.source));
        halted += usize::from(expected.fault.is_none());
        faults.extend(expected.fault.map(|(kind, _)| kind));
    }
    assert!(halted > seeds().count() / 2, "only {halted} programs ran to their end");
    assert!(collections > 100 * halted as u64, "only {collections} collections");
    assert!(faults.len() >= 6, "the only faults were {faults:?}");
}
