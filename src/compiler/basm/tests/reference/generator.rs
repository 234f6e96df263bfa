//! Makes programs that never mix types and never fault. They are short, because a longer one would need every
//! correction, and so would not show a missing one.

use super::tree::{Expression, Place, Statement};
use crate::device::Value;
use crate::device::random::Random;

const INTS: [&str; 6] = ["a", "b", "any_int", "k", "w", "$ram(5)"];
const FLOATS: [&str; 4] = ["x", "y", "any_float", "z"];
const COUNTERS: [&str; 2] = ["i", "j"];

#[derive(Clone, Copy)]
enum Number {
    Int,
    Float,
}

pub(super) struct Generator {
    random: Random,
    open_loops: usize,
}

fn infix(operator: &'static str, left: Expression, right: Expression) -> Expression {
    Expression::Infix(operator, Box::new([left, right]))
}

fn call(name: &'static str, argument: Expression) -> Expression {
    Expression::Call(name, vec![argument])
}

fn variable(name: &'static str) -> Expression {
    Expression::Read(Place::Variable(name))
}

fn int(int: i64) -> Expression {
    Expression::Literal(Value::Int(int))
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Random::new(seed), open_loops: 0 }
    }

    /// A few statements, and then a print of every variable and item.
    pub fn program(mut self) -> Vec<Statement> {
        let mut program = self.block(2);
        program.extend(INTS.into_iter().chain(FLOATS).map(variable).map(Statement::Print));
        program.push(Statement::Print(call("int", variable("belied"))));
        for index in 0..4 {
            program.push(Statement::Print(Expression::Read(Place::Item("xs", int(index).into()))));
        }
        program
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.between(0, bound as i64 - 1) as usize
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn block(&mut self, depth: usize) -> Vec<Statement> {
        (0..=self.below(3)).map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: usize) -> Statement {
        let number = self.one_of(&[Number::Int, Number::Int, Number::Float]);
        match self.below(if depth == 0 { 8 } else { 10 }) {
            0 => Statement::Print(self.number(number, 3)),
            1 => Statement::Print(self.condition(3)),
            2..=4 => {
                let mnemonic = self.one_of(&["mov", "add", "sub", "mul"]);
                Statement::Assign(mnemonic, self.place(number, 2), self.number(number, 2))
            }
            5 | 6 => Statement::Swap(self.place(number, 2), self.place(number, 2)),
            7 => Statement::Assign("mov", Place::Variable("belied"), call("same", self.number(number, 1))),
            8 => Statement::If(self.condition(2), self.block(depth - 1), self.block(depth - 1)),
            _ => {
                let (name, range) = (COUNTERS[self.open_loops], [0, 1].map(|_| self.number(Number::Int, 1)));
                self.open_loops += 1;
                let body = self.block(depth - 1);
                self.open_loops -= 1;
                Statement::For(name, range, body)
            }
        }
    }

    fn place(&mut self, number: Number, depth: usize) -> Place {
        match number {
            Number::Int if depth > 0 && self.below(2) == 0 => {
                Place::Item(self.one_of(&["xs", "xs", "pointer"]), self.number(number, depth - 1).into())
            }
            Number::Int => Place::Variable(self.one_of(&INTS)),
            Number::Float => Place::Variable(self.one_of(&FLOATS)),
        }
    }

    fn number(&mut self, number: Number, depth: usize) -> Expression {
        let Some(inner) = depth.checked_sub(1) else { return self.leaf(number) };
        match (self.below(12), number) {
            (0 | 1, _) => self.leaf(number),
            (2, _) => Expression::Read(self.place(number, depth)),
            (3 | 4, _) => {
                infix(self.one_of(&["+", "-", "*"]), self.number(number, inner), self.number(number, inner))
            }
            (5, _) => Expression::Prefix("-", self.number(number, inner).into()),
            (6, _) => call(self.one_of(&["abs", "abs", "same"]), self.number(number, inner)),
            (7, _) => {
                let (name, count) = self.one_of(&[("min", 2), ("max", 2), ("less", 2), ("clamp", 3)]);
                Expression::Call(name, (0..count).map(|_| self.number(number, inner)).collect())
            }
            (8, Number::Int) => {
                let divisor = infix("|", self.number(number, inner), int(1));
                infix(self.one_of(&["/", "%", "^", "&"]), self.number(number, inner), divisor)
            }
            (9, Number::Int) => call(self.one_of(&["int", "floor"]), self.number(Number::Float, inner)),
            (10, Number::Int) => call("poke", self.number(number, inner)),
            (_, Number::Int) => call("int", variable("belied")),
            (8, Number::Float) => call("float", self.number(Number::Int, inner)),
            (9, Number::Float) => {
                infix("*", self.number(Number::Int, inner), Expression::Literal(Value::Float(0.5)))
            }
            (_, Number::Float) => {
                infix("/", self.number(number, inner), Expression::Literal(Value::Float(4.0)))
            }
        }
    }

    fn leaf(&mut self, number: Number) -> Expression {
        match (self.below(6), number) {
            (0, Number::Int) => int(self.random.between(-4, 9)),
            (0, Number::Float) => {
                let floats = [0.0, 0.25, -3.0, 1e300, f64::INFINITY, f64::NEG_INFINITY];
                Expression::Literal(Value::Float(self.one_of(&floats)))
            }
            (1, Number::Int) => Expression::Call("bump", Vec::new()),
            (1, Number::Float) => Expression::Call("halve", Vec::new()),
            (2, Number::Int) if self.open_loops > 0 => variable(self.one_of(&COUNTERS[..self.open_loops])),
            _ => Expression::Read(self.place(number, 0)),
        }
    }

    fn condition(&mut self, depth: usize) -> Expression {
        let inner = depth.saturating_sub(1);
        match self.below(if depth > 1 { 6 } else { 4 }) {
            4 => Expression::Prefix("not ", self.condition(inner).into()),
            5 => infix(self.one_of(&["and", "or"]), self.condition(inner), self.condition(inner)),
            _ => {
                let number = self.one_of(&[Number::Int, Number::Float]);
                let relation = self.one_of(&["==", "!=", "<", "<=", ">", ">="]);
                let left_depth = self.below(inner + 1);
                infix(relation, self.number(number, left_depth), self.number(number, inner))
            }
        }
    }
}
