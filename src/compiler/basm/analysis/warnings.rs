//! Source that builds, but will not do what its writer meant. A warning needs every possible value to be wrong.

use std::collections::{HashMap, HashSet};

use super::flow::{Node, Solution};
use super::leaks::LeakAnalysis;
use super::values::Values;
use crate::compiler::basm::types::with_article;
use crate::compiler::emitter::{Linked, Position};
use crate::cpu::Origin;
use crate::cpu::baker::instruction::Type;
use crate::device::Value;
use crate::device::signal::Signal;
use crate::source::{Diagnostic, Diagnostics};

/// How much of a routine's name a warning repeats.
const MAX_NAME_LENGTH: usize = 80;

/// What a value is used for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Usage {
    /// This signal prints or draws it.
    Shown(Signal),
    Letter,
    /// This signal drops any fraction.
    Whole(Signal),
    /// It is an address that is written to.
    WrittenThrough,
    /// It is the source of an `add`.
    Added,
    /// It goes where values of this type are kept.
    StoredAs(Type),
}

const JOIN_HELP: &str = "to show a value in a text, write `sig %format%, \"Score: {}\", value, …`; \
                         to skip letters, write `int(text) + n`";

impl Usage {
    /// The message and the help, if `values` of the type `kind` do not suit this usage.
    fn complaint(self, values: Values, kind: Option<Type>) -> Option<(String, String)> {
        let said = |message: &str, help: &str| Some((message.to_owned(), help.to_owned()));
        let cell_number = "this shows the number of the string's first cell, not its text";
        match self {
            Self::Shown(Signal::PRINT) if values.is_text() => {
                said(cell_number, "write `sig %print_text%, …`")
            }
            Self::Shown(_) if values.is_text() => {
                said(cell_number, "draw a string by itself, with `sig %text%, …`")
            }
            Self::Letter if values.is_text() => said(
                "this is a string, and a character is wanted",
                "write it in single quotes, or use `sig %text%, …`",
            ),
            Self::Added if values.is_text() => {
                said("`add` does not join text; it adds to a cell's number", JOIN_HELP)
            }
            Self::WrittenThrough if values.is_within_text() => said(
                "this writes into a string literal, and so changes every equal literal",
                "change a copy: declare `var! letters[16]`, and write `sig %copy%, letters, \"…\", length + 1`",
            ),
            Self::Whole(signal) if kind == Some(Type::Float) => match signal {
                Signal::RANDOM => said(
                    "`random` gives whole numbers only, and rounds a float down first",
                    "for a fraction write `low + random_float() * (high - low)`, and otherwise use `floor(…)`",
                ),
                Signal::BIT_XOR => said(
                    "`^` is exclusive or, not a power, and rounds a float down first",
                    "for a square write `x * x`, and for the bits `floor(x) ^ …`",
                ),
                _ => said(
                    "this works on the bits of whole numbers, and rounds a float down first",
                    "write `floor(…)`",
                ),
            },
            Self::StoredAs(holds) => {
                let kind = kind.filter(|&kind| kind != holds)?;
                let (found, wanted) = (with_article(kind), with_article(holds));
                let help = match (kind, holds) {
                    (Type::Float, Type::Int) => {
                        "round it with `int(…)` or `floor(…)`, or declare a float there".into()
                    }
                    (Type::Int, Type::Float) => "write it with a point, like 0.0, or as `float(…)`".into(),
                    _ => format!("write {wanted} here"),
                };
                Some((
                    format!("this puts {found} where {wanted} is declared, so a later line may fault"),
                    help,
                ))
            }
            _ => None,
        }
    }
}

struct Use {
    usage: Usage,
    node: Node,
    known: Option<Type>,
    origin: Origin,
}

/// An `a + b`, which may be an attempt to join text.
struct Sum {
    /// Each side, and whether it is a constant.
    sides: [(Node, bool); 2],
    result: Node,
    origin: Origin,
}

/// What may turn out to deserve a warning, once the whole program is known.
#[derive(Default)]
pub(super) struct Lints {
    uses: Vec<Use>,
    /// What the calls give to each parameter.
    arguments: HashMap<Node, Vec<(Node, Origin)>>,
    /// Variables that `mov` or `swp` gives a new value.
    overwritten: HashSet<Node>,
    sums: Vec<Sum>,
    /// Terms that a signal takes as an address in memory.
    addresses: HashSet<Node>,
    /// Terms that a signal takes as a text, or a routine as an argument.
    passed: HashSet<Node>,
    /// Results that are left on the stack: whose they are, and where.
    results: Vec<(String, Position, Origin)>,
    warnings: Diagnostics,
}

impl Lints {
    pub fn note_use(&mut self, usage: Usage, node: Node, known: Option<Type>, origin: Origin) {
        self.uses.push(Use { usage, node, known, origin });
        if matches!(usage, Usage::Shown(_)) {
            self.passed.insert(node);
        }
    }

    pub fn note_argument(&mut self, parameter: Node, argument: Node, origin: Origin) {
        self.arguments.entry(parameter).or_default().push((argument, origin));
        self.passed.insert(argument);
    }

    pub fn note_overwritten(&mut self, variable: Node) {
        self.overwritten.insert(variable);
    }

    pub fn note_sum(&mut self, sides: [(Node, bool); 2], result: Node, origin: Origin) {
        self.sums.push(Sum { sides, result, origin });
    }

    pub fn note_address(&mut self, node: Node) {
        self.addresses.insert(node);
    }

    pub fn note_passed(&mut self, node: Node) {
        self.passed.insert(node);
    }

    pub fn note_result(&mut self, name: &str, end: Position, origin: Origin) {
        self.results.push((name.chars().take(MAX_NAME_LENGTH).collect(), end, origin));
    }

    pub fn note_power(&mut self, value: Value, origin: Origin) {
        let message = format!("`^` is exclusive or, not a power, so this is {value}");
        let help =
            "multiply, or write `1 << n` for a power of two; for the bits, write the numbers with 0x or 0b";
        self.warnings.push(warning(origin, message, help));
    }

    pub fn check(mut self, solution: &Solution, program: &Linked) -> Diagnostics {
        self.check_uses(solution);
        self.check_sums(solution);
        self.check_results(program);
        self.warnings
    }

    fn check_uses(&mut self, solution: &Solution) {
        let mut followed = HashSet::new();
        for &Use { usage, node, known, origin: used } in &self.uses {
            let mut pending = vec![(node, known, used)];
            while let Some((node, known, origin)) = pending.pop() {
                // A parameter is as right as each call makes it, so the calls are checked in its place.
                let is_declared = known == Some(Type::Float);
                if let Some(arguments) = self.arguments.get(&node).filter(|_| !is_declared)
                    && !self.overwritten.contains(&node)
                {
                    if followed.insert((node, usage)) {
                        pending.extend(arguments.iter().map(|&(argument, origin)| (argument, None, origin)));
                    }
                    continue;
                }
                let values = solution.values(node);
                if let Some((message, help)) = usage.complaint(values, values.only_type().or(known)) {
                    let warning = warning(origin, message, help);
                    let is_passed = origin.span != used.span;
                    self.warnings.push(if is_passed {
                        warning.related(used.span, "it is used here")
                    } else {
                        warning
                    });
                }
            }
        }
    }

    fn check_sums(&mut self, solution: &Solution) {
        for &Sum { sides, result, origin } in &self.sums {
            let is_text = sides.map(|(node, _)| solution.values(node).is_text());
            let has_literal = (0..2).any(|side| is_text[side] && sides[side].1);
            // Adding to a variable is also how a program walks along a string, so only some uses give a join away.
            let is_join = match is_text {
                [true, true] => true,
                [false, false] => false,
                _ => self.passed.contains(&result) || (has_literal && !self.addresses.contains(&result)),
            };
            if is_join {
                self.warnings.push(warning(
                    origin,
                    "`+` does not join text; it adds to a cell's number",
                    JOIN_HELP,
                ));
            }
        }
    }

    fn check_results(&mut self, program: &Linked) {
        if self.results.is_empty() {
            return;
        }
        let mut leaks = LeakAnalysis::new(&program.instructions);
        for (name, end, origin) in &self.results {
            if leaks.is_leaked(program.addresses.of(*end)) {
                let message = format!(
                    "each time this runs it leaves the result of `{name}` on the stack, which fills up"
                );
                self.warnings.push(warning(
                    *origin,
                    message,
                    format!("to drop the result, write `mov _, {name}(…)`"),
                ));
            }
        }
    }
}

fn warning(origin: Origin, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    origin.explain(Diagnostic::warning(origin.span, message).hint(help))
}
