//! Parses an operand: a target, a literal, or any expression of them.

use super::scanner::Scanner;
use super::syntax::{BitOperator, Expression, ExpressionKind, Infix};
use super::{Checked, error, too_deep};
use crate::compiler::emitter::Relation;
use crate::cpu::baker::instruction::{Operator, Target};
use crate::device::Value;
use crate::source::limits::MAX_NESTING;
use crate::source::{Diagnostic, Span};

/// The most operators in one expression, which bounds the recursion over it.
pub(super) const MAX_OPERATORS: usize = 256;

/// How tightly `not` binds: between `and` and the comparisons.
const NOT: u8 = 3;
const NEGATION: u8 = 11;

/// Each operator and how tightly it binds. One that starts with another comes before it.
const INFIXES: [(&str, u8, Infix); 18] = [
    ("or", 1, Infix::Or),
    ("and", 2, Infix::And),
    ("<<", 8, Infix::Bits(BitOperator::ShiftLeft)),
    (">>", 8, Infix::Bits(BitOperator::ShiftRight)),
    ("==", 4, Infix::Compare(Relation::Equal)),
    ("!=", 4, Infix::Compare(Relation::NotEqual)),
    ("<=", 4, Infix::Compare(Relation::LessOrEqual)),
    (">=", 4, Infix::Compare(Relation::GreaterOrEqual)),
    ("<", 4, Infix::Compare(Relation::Less)),
    (">", 4, Infix::Compare(Relation::Greater)),
    ("|", 5, Infix::Bits(BitOperator::Or)),
    ("^", 6, Infix::Bits(BitOperator::Xor)),
    ("&", 7, Infix::Bits(BitOperator::And)),
    ("+", 9, Infix::Arithmetic(Operator::Add)),
    ("-", 9, Infix::Arithmetic(Operator::Sub)),
    ("*", 10, Infix::Arithmetic(Operator::Mul)),
    ("/", 10, Infix::Arithmetic(Operator::Div)),
    ("%", 10, Infix::Arithmetic(Operator::Rem)),
];

pub(super) fn expression(scanner: &mut Scanner<'_>) -> Checked<Expression> {
    ExpressionParser { scanner, depth: 0, operators: 0 }.expression_from(0)
}

/// One or more of `item`, with commas between. A line may break after a comma.
pub(super) fn list<'a, T>(
    scanner: &mut Scanner<'a>,
    mut item: impl FnMut(&mut Scanner<'a>) -> Checked<T>,
) -> Checked<Vec<T>> {
    let mut items = vec![item(scanner)?];
    while scanner.eat(",") {
        scanner.continue_line();
        if items.len() > crate::device::memory::MEMORY_CELLS {
            return error(scanner.mark(), "this list is past the limit of 65536 items");
        }
        items.push(item(scanner)?);
    }
    Ok(items)
}

struct ExpressionParser<'p, 'a> {
    scanner: &'p mut Scanner<'a>,
    depth: usize,
    operators: usize,
}

impl ExpressionParser<'_, '_> {
    /// Parses an expression whose operators all have at least this precedence.
    fn expression_from(&mut self, precedence: u8) -> Checked<Expression> {
        let start = self.scanner.mark();
        let mut left = Expression { kind: self.kind(start)?, span: self.scanner.since(start) };
        while self.scanner.eat("[") {
            // Nesting already bounds an index after a name, and counting it would refuse source that builds.
            if !matches!(left.kind, ExpressionKind::Name(_)) {
                self.count_operator(left.span)?;
            }
            let kind = ExpressionKind::Item(Box::new([left, self.closed_by("]")?]));
            left = Expression { kind, span: self.scanner.since(start) };
        }
        while let Some((binds, infix)) = self.infix(precedence) {
            self.count_operator(left.span)?;
            let right = self.expression_from(binds + 1)?;
            left = Expression {
                span: self.scanner.since(start),
                kind: ExpressionKind::Infix(infix, Box::new([left, right])),
            };
        }
        Ok(left)
    }

    fn count_operator(&mut self, left: Span) -> Checked {
        self.operators += 1;
        if self.operators > MAX_OPERATORS {
            return error(left, format!("this expression is past the limit of {MAX_OPERATORS} operators"));
        }
        Ok(())
    }

    fn infix(&mut self, precedence: u8) -> Option<(u8, Infix)> {
        if self.scanner.at_line_end() || self.scanner.ahead().starts_with(',') {
            return None;
        }
        let mut trial = *self.scanner;
        let &(_, binds, infix) = INFIXES.iter().find(|(text, _, infix)| match infix {
            Infix::And | Infix::Or => trial.keyword(text),
            _ => trial.eat(text),
        })?;
        if binds < precedence {
            return None;
        }
        *self.scanner = trial;
        if matches!(infix, Infix::And | Infix::Or) {
            self.scanner.continue_line();
        }
        Some((binds, infix))
    }

    fn nested(&mut self, precedence: u8) -> Checked<Expression> {
        if self.depth == MAX_NESTING {
            return too_deep(self.scanner.mark(), "expressions");
        }
        self.depth += 1;
        let inner = self.expression_from(precedence)?;
        self.depth -= 1;
        Ok(inner)
    }

    fn closed_by(&mut self, bracket: &str) -> Checked<Expression> {
        let inner = self.nested(0)?;
        self.scanner.expect(bracket)?;
        Ok(inner)
    }

    fn kind(&mut self, start: Span) -> Checked<ExpressionKind> {
        if self.scanner.eat("$") {
            self.target(start)
        } else if let Some(value) = self.scanner.literal()? {
            Ok(ExpressionKind::Literal(value))
        } else if let Some(text) = self.scanner.string()? {
            Ok(ExpressionKind::Text(text))
        } else if self.scanner.eat("(") {
            Ok(self.closed_by(")")?.kind)
        } else if self.scanner.eat("-") {
            Ok(ExpressionKind::Negate(Box::new(self.nested(NEGATION)?)))
        } else if self.scanner.keyword("not") {
            Ok(ExpressionKind::Not(Box::new(self.nested(NOT)?)))
        } else if self.scanner.keyword("true") {
            Ok(ExpressionKind::Literal(Value::Bool(true)))
        } else if self.scanner.keyword("false") {
            Ok(ExpressionKind::Literal(Value::Bool(false)))
        } else if let Some(name) = self.scanner.name() {
            self.after_name(name.span())
        } else {
            self.scanner.expected("a target or a value")
        }
    }

    fn after_name(&mut self, name: Span) -> Checked<ExpressionKind> {
        if !self.scanner.eat("(") {
            return Ok(ExpressionKind::Name(name));
        }
        if self.scanner.eat(")") {
            return Ok(ExpressionKind::Call(name, Vec::new()));
        }
        let arguments = list(self.scanner, |scanner| {
            let mut parser = ExpressionParser { scanner, depth: self.depth, operators: self.operators };
            let argument = parser.nested(0);
            self.operators = parser.operators;
            argument
        })?;
        self.scanner.expect(")")?;
        Ok(ExpressionKind::Call(name, arguments))
    }

    fn target(&mut self, start: Span) -> Checked<ExpressionKind> {
        let name = self.scanner.name().map_or("", |name| name.text);
        let numbered: fn(u64) -> Target = match name.to_ascii_lowercase().as_str() {
            "st" => return Ok(ExpressionKind::Target(Target::Stack)),
            "fb" => return Ok(ExpressionKind::Target(Target::Framebuffer)),
            "bp" => return Ok(ExpressionKind::Target(Target::BasePointer)),
            "vi" => Target::Slot,
            "key" => Target::Key,
            "ram" => Target::Ram,
            _ => {
                let known = ["$st", "$fb", "$bp", "$vi", "$key", "$ram"];
                return Err(Diagnostic::unknown(
                    self.scanner.since(start),
                    "target",
                    &format!("${name}"),
                    known,
                ));
            }
        };
        self.scanner.expect("(")?;
        let mut trial = *self.scanner;
        if let Ok(number) = trial.word_before(|character| !character.is_ascii_digit()).text.parse()
            && trial.eat(")")
        {
            *self.scanner = trial;
            return Ok(ExpressionKind::Target(numbered(number)));
        }
        Ok(ExpressionKind::NumberedTarget(numbered, Box::new(self.closed_by(")")?)))
    }
}
