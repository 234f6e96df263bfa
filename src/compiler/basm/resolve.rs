//! From an expression as written to a [`Term`].

use super::scope::{Callee, Meaning};
use super::syntax::{Expression, Form, Infix, Relation};
use super::term::{Built, Shape, Term};
use super::{Checked, Generator, error};
use crate::cpu::baker::instruction::{Operator, Target, Type};
use crate::device::Value;
use crate::device::signal::Signal;
use crate::source::{Diagnostic, Span};

/// Functions that expand in place, and their parameters. The names of the types are functions too.
const FUNCTIONS: [(&str, &[&str]); 5] = [
    ("len", &["array"]),
    ("abs", &["value"]),
    ("min", &["a", "b"]),
    ("max", &["a", "b"]),
    ("clamp", &["value", "low", "high"]),
];

/// Gives the reason why a term cannot be built its place in the source.
pub(super) fn at(span: Span, built: Built) -> Checked<Term> {
    built.or_else(|message| error(span, message))
}

impl<'s> Generator<'s> {
    /// An instruction's whole operand, which unlike a part of an expression may be `$st`.
    pub(super) fn operand(&mut self, expression: &Expression) -> Checked<Term> {
        self.expansions.spend(expression.span)?;
        let span = expression.span;
        let built = match &expression.form {
            Form::Literal(value) => Ok(Term::constant(*value)),
            Form::Text(text) => Ok(Term::int(self.layout.string(span, text)?)),
            Form::Target(target) => Ok(Term::leaf(Shape::Raw(*target), None)),
            Form::NumberedTarget(target, number) => {
                Ok(Term::leaf(Shape::Raw(target(self.count(number)?)), None))
            }
            Form::Name(name) => Ok(self.named_term(*name)?),
            Form::Item(name, index) => match self.meaning(*name)? {
                Meaning::Array(array) => Term::item(array, self.term(index)?),
                _ => Term::arithmetic(Operator::Add, self.named_term(*name)?, self.term(index)?)
                    .and_then(|address| Term::new(Shape::Cell(address), None)),
            },
            Form::Call(name, arguments) => self.function(span, *name, arguments)?,
            Form::Negate(inner) => self.term(inner)?.negate(),
            Form::Not(inner) => self.term(inner)?.not(),
            Form::Infix(infix, sides) => {
                let (left, right) = (self.term(&sides[0])?, self.term(&sides[1])?);
                match *infix {
                    Infix::Or => Term::logic(true, left, right),
                    Infix::And => Term::logic(false, left, right),
                    Infix::Compare(relation) => Term::compare(relation, left, right),
                    Infix::Bits(operator) => Term::bits(operator, left, right),
                    Infix::Arithmetic(operator) => Term::arithmetic(operator, left, right),
                }
            }
        };
        at(span, built)
    }

    pub(super) fn term(&mut self, expression: &Expression) -> Checked<Term> {
        let term = self.operand(expression)?;
        if let Shape::Raw(Target::Stack) = *term.shape {
            return error(
                expression.span,
                "expressions are worked out on $st; move its value to a variable first",
            );
        }
        Ok(term)
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> Checked<Term> {
        at(expression.span, self.term(expression)?.truth())
    }

    pub(super) fn constant(&mut self, expression: &Expression) -> Checked<Value> {
        self.term(expression)?.value().map_or_else(|| error(expression.span, "this must be a constant"), Ok)
    }

    /// A constant that is whole and not negative.
    pub(super) fn count(&mut self, expression: &Expression) -> Checked<u64> {
        match self.constant(expression)? {
            Value::Int(count @ 0..) => Ok(count as u64),
            Value::Addr(count) => Ok(count),
            Value::Char(key) => Ok(key.into()),
            other => error(expression.span, format!("this must be a whole number, 0 or more, not {other}")),
        }
    }

    fn named_term(&self, name: Span) -> Checked<Term> {
        match self.meaning(name)? {
            Meaning::Term(term) => Ok(term),
            Meaning::Array(array) => Ok(Term::int(array.first)),
            Meaning::Label(_) => error(name, "this is a label, which has no value"),
        }
    }

    pub(super) fn signal_arguments(
        &mut self,
        span: Span,
        signal: Signal,
        given: &[Expression],
    ) -> Checked<Vec<Term>> {
        check_count(span, signal.name(), signal.parameters().iter().map(|parameter| parameter.name), given)?;
        given.iter().map(|argument| self.term(argument)).collect()
    }

    pub(super) fn call_arguments(
        &mut self,
        span: Span,
        callee: Callee<'s>,
        given: &[Expression],
    ) -> Checked<Vec<Term>> {
        let Some(routine) = callee.routine.map(|signature| signature.definition) else {
            return given.iter().map(|argument| self.term(argument)).collect();
        };
        check_count(
            span,
            self.text(routine.name),
            routine.parameters.iter().map(|&(name, _)| self.text(name)),
            given,
        )?;
        let fit = |(argument, &(_, wanted)): (&Expression, &(Span, Option<Type>))| {
            at(argument.span, self.term(argument)?.fit(wanted))
        };
        given.iter().zip(&routine.parameters).map(fit).collect()
    }

    /// `name(arguments)`: the program's own routine, else a built-in function, else a signal.
    fn function(&mut self, span: Span, name: Span, arguments: &[Expression]) -> Checked<Built> {
        let text = self.text(name);
        let callee = self.find_label(text);
        let is_routine = callee.is_some_and(|callee| callee.routine.is_some());
        if !is_routine && let Some(built) = self.built_in(span, text, arguments)? {
            return Ok(built);
        }
        let Some(callee) = callee else {
            let built_in = FUNCTIONS.map(|(name, _)| name).into_iter().chain(Type::ALL.map(Type::name));
            let known = built_in.chain(Signal::all().map(|signal| signal.name())).chain(self.label_names());
            return Err(super::hints::suggest_include(
                Diagnostic::unknown(name, "routine", text, known),
                text,
            ));
        };
        if callee.routine.is_some_and(|signature| !signature.returns_value) {
            return error(name, format!("`{text}` returns no value; use `call {text}`"));
        }
        let result = callee.routine.and_then(|signature| signature.definition.result);
        Ok(Term::new(Shape::Call(callee.label, self.call_arguments(span, callee, arguments)?), result))
    }

    fn built_in(&mut self, span: Span, name: &str, arguments: &[Expression]) -> Checked<Option<Built>> {
        if let Some(to) = Type::named(name) {
            check_count(span, name, ["value"], arguments)?;
            return Ok(Some(self.term(&arguments[0])?.cast(to)));
        }
        if let Some(signal) = Signal::named(name).filter(|signal| signal.result().is_some()) {
            return Ok(Some(Term::signal(signal, self.signal_arguments(span, signal, arguments)?)));
        }
        let Some((_, parameters)) = FUNCTIONS.iter().find(|(known, _)| *known == name) else {
            return Ok(None);
        };
        check_count(span, name, parameters.iter().copied(), arguments)?;
        let lesser = |a: Term, b: Term| Term::choose(Relation::LessOrEqual, a, b);
        let greater = |a: Term, b: Term| Term::choose(Relation::GreaterOrEqual, a, b);
        let first = self.term(&arguments[0])?;
        Ok(Some(match name {
            "len" => self.length(&arguments[0]),
            "abs" => first.abs(),
            "min" => lesser(first, self.term(&arguments[1])?),
            "max" => greater(first, self.term(&arguments[1])?),
            _ => {
                let (low, high) = (self.term(&arguments[1])?, self.term(&arguments[2])?);
                greater(first, low).and_then(|raised| lesser(raised, high))
            }
        }))
    }

    fn length(&self, array: &Expression) -> Built {
        match array.form {
            Form::Name(name) if let Ok(Meaning::Array(array)) = self.meaning(name) => {
                Ok(Term::int(array.length))
            }
            _ => Err("`len` takes the name of an array or a table".into()),
        }
    }
}

pub(super) fn check_count<'a>(
    span: Span,
    name: &str,
    parameters: impl IntoIterator<Item = &'a str, IntoIter: ExactSizeIterator>,
    given: &[Expression],
) -> Checked {
    let parameters = parameters.into_iter();
    if parameters.len() == given.len() {
        return Ok(());
    }
    let takes = match parameters.len() {
        0 => "no arguments".to_owned(),
        1 => format!("1 argument ({})", parameters.collect::<String>()),
        count => format!("{count} arguments ({})", parameters.collect::<Vec<&str>>().join(", ")),
    };
    error(span, format!("`{name}` takes {takes}, not {}", given.len()))
}
