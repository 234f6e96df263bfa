//! Walks a test program's tree. It shares no code with the assembler or the machine.

use std::collections::HashMap;

use super::tree::{Expression, Place, Statement};
use crate::device::Value::{self, Bool, Float, Int};

/// A variable's name and 0, or `xs` and an index.
type Location = (&'static str, i64);

/// Each method gives `None` once a NaN has been compared.
pub(super) struct Evaluator {
    values: HashMap<Location, Value>,
    output: String,
}

impl Evaluator {
    pub fn output_of(program: &[Statement]) -> Option<String> {
        let ints = [("a", 1), ("b", -2), ("any_int", 0), ("belied", 0), ("k", 2), ("w", 3), ("$ram(5)", 0)];
        let floats = [("x", 1.5), ("y", -0.5), ("any_float", 2.5), ("z", -4.0)];
        let mut values = HashMap::from(ints.map(|(name, int)| ((name, 0), Int(int))));
        values.extend(floats.map(|(name, float)| ((name, 0), Float(float))));
        values.extend((0..).zip([2, 0, 3, 1]).map(|(index, item)| (("xs", index), Int(item))));
        let mut evaluator = Self { values, output: String::new() };
        evaluator.run(program)?;
        Some(evaluator.output)
    }

    fn run(&mut self, block: &[Statement]) -> Option<()> {
        for statement in block {
            match statement {
                Statement::Print(value) => {
                    let value = self.evaluate(value)?;
                    self.output += &format!("{value}\n");
                }
                Statement::Assign(mnemonic, place, source) => {
                    let (location, source) = (self.locate(place)?, self.evaluate(source)?);
                    self.update(location, mnemonic, source);
                }
                Statement::Swap(a, b) => {
                    let (a, b) = (self.locate(a)?, self.locate(b)?);
                    let (first, second) = (self.values[&a], self.values[&b]);
                    self.values.extend([(a, second), (b, first)]);
                }
                Statement::If(condition, then, otherwise) => {
                    let holds = self.evaluate(condition)? == Bool(true);
                    self.run(if holds { then } else { otherwise })?;
                }
                Statement::For(name, [first, bound], body) => {
                    for count in (whole(self.evaluate(first)?) & 1)..(whole(self.evaluate(bound)?) & 3) {
                        self.values.insert((name, 0), Int(count));
                        self.run(body)?;
                    }
                }
            }
        }
        Some(())
    }

    fn locate(&mut self, place: &Place) -> Option<Location> {
        Some(match place {
            Place::Variable(name) => (name, 0),
            Place::Item(_, index) => ("xs", whole(self.evaluate(index)?) & 3),
        })
    }

    /// Returns the new value.
    fn update(&mut self, location: Location, mnemonic: &str, source: Value) -> Value {
        let value =
            if mnemonic == "mov" { source } else { calculate(mnemonic, self.values[&location], source) };
        self.values.insert(location, value);
        value
    }

    fn evaluate(&mut self, expression: &Expression) -> Option<Value> {
        Some(match expression {
            Expression::Literal(value) => *value,
            Expression::Read(place) => {
                let location = self.locate(place)?;
                self.values[&location]
            }
            Expression::Prefix("-", inner) => calculate("*", self.evaluate(inner)?, Int(-1)),
            Expression::Prefix(_, inner) => Bool(self.evaluate(inner)? == Bool(false)),
            Expression::Infix(operator, sides) => match (*operator, self.evaluate(&sides[0])?) {
                ("and", settled @ Bool(false)) | ("or", settled @ Bool(true)) => settled,
                ("and" | "or", _) => self.evaluate(&sides[1])?,
                ("==" | "!=" | "<" | "<=" | ">" | ">=", left) => {
                    Bool(holds(operator, left, self.evaluate(&sides[1])?)?)
                }
                (_, left) => calculate(operator, left, self.evaluate(&sides[1])?),
            },
            Expression::Call(name, arguments) => {
                let arguments: Vec<Value> =
                    arguments.iter().map(|argument| self.evaluate(argument)).collect::<Option<_>>()?;
                self.call(name, &arguments)?
            }
        })
    }

    fn call(&mut self, name: &str, arguments: &[Value]) -> Option<Value> {
        let choose = |relation, a, b| Some(if holds(relation, a, b)? { a } else { b });
        Some(match (name, arguments) {
            ("bump", []) => {
                let a = self.update(("a", 0), "add", Int(1));
                self.output += &format!("{a}\n");
                a
            }
            ("poke", &[at]) => {
                self.update(("xs", whole(at) & 3), "add", Int(1));
                self.update(("any_int", 0), "add", Int(2));
                self.values[&("xs", 0)]
            }
            ("halve", []) => {
                let x = self.update(("x", 0), "/", Float(2.0));
                self.update(("any_float", 0), "mov", x)
            }
            ("same", &[value]) | ("int", &[value @ Int(_)]) => value,
            ("less", &[one, other]) => calculate("-", one, other),
            ("int", &[Float(float)]) => Int(float.round() as i64),
            ("floor", &[Float(float)]) => Int(float.floor() as i64),
            ("float", &[value]) => Float(real(value)),
            ("abs", &[Int(int)]) => Int(int.wrapping_abs()),
            ("abs", &[Float(float)]) => Float(float.abs()),
            ("min", &[a, b]) => choose("<=", a, b)?,
            ("max", &[a, b]) => choose(">=", a, b)?,
            ("clamp", &[value, low, high]) => choose("<=", choose(">=", value, low)?, high)?,
            _ => panic!("{name} of {arguments:?}"),
        })
    }
}

fn whole(value: Value) -> i64 {
    if let Int(int) = value { int } else { panic!("{value} is no int") }
}

fn real(value: Value) -> f64 {
    if let Float(float) = value { float } else { whole(value) as f64 }
}

fn calculate(operator: &str, a: Value, b: Value) -> Value {
    match (operator, a, b) {
        ("+" | "add", Int(a), Int(b)) => Int(a.wrapping_add(b)),
        ("-" | "sub", Int(a), Int(b)) => Int(a.wrapping_sub(b)),
        ("*" | "mul", Int(a), Int(b)) => Int(a.wrapping_mul(b)),
        ("/", Int(a), Int(b)) => Int(a.wrapping_div(b)),
        ("%", Int(a), Int(b)) => Int(a.wrapping_rem(b)),
        ("&", Int(a), Int(b)) => Int(a & b),
        ("|", Int(a), Int(b)) => Int(a | b),
        ("^", Int(a), Int(b)) => Int(a ^ b),
        ("+" | "add", ..) => Float(real(a) + real(b)),
        ("-" | "sub", ..) => Float(real(a) - real(b)),
        ("*" | "mul", ..) => Float(real(a) * real(b)),
        ("/", ..) => Float(real(a) / real(b)),
        _ => panic!("{a} {operator} {b}"),
    }
}

fn holds(relation: &str, a: Value, b: Value) -> Option<bool> {
    let ordering = match (a, b) {
        (Int(a), Int(b)) => a.cmp(&b),
        _ => real(a).partial_cmp(&real(b))?,
    };
    Some(match relation {
        "==" => ordering.is_eq(),
        "!=" => ordering.is_ne(),
        "<" => ordering.is_lt(),
        "<=" => ordering.is_le(),
        ">" => ordering.is_gt(),
        _ => ordering.is_ge(),
    })
}
