//! From an expression as written to a [`Term`].

use super::analysis::{Analysis, SpannedTerm};
use super::macros::Macros;
use super::scopes::{Callee, Meaning, Scopes};
use super::syntax::{BitOperator, Expression, ExpressionKind, Infix};
use super::types::{self, Built, at};
use super::{Checked, error, hints};
use crate::compiler::emitter::{Array, RamLayout, Relation, Term, TermKind};
use crate::cpu::baker::instruction::{Operator, Target, Type};
use crate::device::Value;
use crate::device::signal::Signal;
use crate::source::{Diagnostic, Span};

/// A function that expands in place. The names of the types are functions too.
#[derive(Clone, Copy)]
enum Function {
    Len,
    Abs,
    Min,
    Max,
    Clamp,
}

/// Each function's name and parameters.
const FUNCTIONS: [(&str, &[&str], Function); 5] = [
    ("len", &["array"], Function::Len),
    ("abs", &["value"], Function::Abs),
    ("min", &["a", "b"], Function::Min),
    ("max", &["a", "b"], Function::Max),
    ("clamp", &["value", "low", "high"], Function::Clamp),
];

/// Resolves expressions at one place in the program. It writes no code.
pub(super) struct Resolver<'a, 's> {
    pub scopes: &'a Scopes<'s>,
    pub macros: &'a mut Macros<'s>,
    /// Where strings are put.
    pub layout: &'a mut RamLayout,
    pub analysis: &'a mut Analysis,
}

impl<'s> Resolver<'_, 's> {
    /// An instruction's whole operand, which unlike a part of an expression may be `$st`.
    pub fn operand(&mut self, expression: &Expression) -> Checked<Term> {
        let span = expression.span;
        self.macros.count(span)?;
        let built = match &expression.kind {
            ExpressionKind::Literal(value) => Ok(Term::constant(*value)),
            ExpressionKind::Text(text) => Ok(self.analysis.flow.text(self.layout.string(span, text)?, text)),
            ExpressionKind::Target(target) => Ok(Term::raw(*target)),
            ExpressionKind::NumberedTarget(target, number) => Ok(Term::raw(target(self.count(number)?))),
            ExpressionKind::Name(name) => Ok(self.named_term(*name)?),
            ExpressionKind::Item(parts) => self.item(&parts[0], &parts[1])?,
            ExpressionKind::Call(name, arguments) => self.function(span, *name, arguments)?,
            ExpressionKind::Negate(inner) => {
                let inner = self.term(inner)?;
                let domain = self.analysis.domain_of_negation(&inner);
                types::negate(inner, domain)
            }
            ExpressionKind::Not(inner) => types::not(self.term(inner)?),
            ExpressionKind::Infix(infix, sides) => return self.infix(span, *infix, sides),
        };
        Ok(self.analysis.flow.trace(at(span, built)?))
    }

    pub fn term(&mut self, expression: &Expression) -> Checked<Term> {
        let term = self.operand(expression)?;
        if term.target() == Some(Target::Stack) {
            return error(expression.span, ON_THE_STACK);
        }
        Ok(term)
    }

    fn argument(&mut self, expression: &Expression) -> Checked<SpannedTerm> {
        Ok(SpannedTerm { term: self.term(expression)?, span: expression.span })
    }

    pub fn condition(&mut self, expression: &Expression) -> Checked<Term> {
        at(expression.span, types::truth(self.term(expression)?))
    }

    /// The term, and its value.
    pub fn constant(&mut self, expression: &Expression) -> Checked<(Term, Value)> {
        let term = self.term(expression)?;
        match term.value() {
            Some(value) => Ok((term, value)),
            None => error(expression.span, "this must be a constant"),
        }
    }

    /// A constant that is whole and not negative.
    pub fn count(&mut self, expression: &Expression) -> Checked<u64> {
        match self.constant(expression)?.1 {
            Value::Int(count @ 0..) => Ok(count as u64),
            Value::Addr(count) => Ok(count),
            Value::Char(key) => Ok(key.into()),
            other => error(expression.span, format!("this must be a whole number, 0 or more, not {other}")),
        }
    }

    /// A macro's argument keeps the meaning that it has where the macro is used.
    pub fn macro_argument(&mut self, argument: &Expression) -> Checked<Meaning<'s>> {
        if let ExpressionKind::Name(name) = argument.kind {
            let name = self.scopes.text(name);
            if let Some(meaning) =
                self.scopes.find(name).or_else(|| self.scopes.find_label(name).map(Meaning::Label))
            {
                return Ok(meaning);
            }
        }
        self.operand(argument).map(Meaning::Term)
    }

    fn named_term(&mut self, name: Span) -> Checked<Term> {
        match self.scopes.meaning(name)? {
            Meaning::Term(term) => Ok(term),
            Meaning::Array(array) => Ok(self.analysis.flow.address_of(array)),
            Meaning::Label(_) => error(name, "this is a label, which has no value"),
        }
    }

    fn named_array(&self, expression: &Expression) -> Option<Array> {
        let ExpressionKind::Name(name) = expression.kind else { return None };
        if let Meaning::Array(array) = self.scopes.find(self.scopes.text(name))? { Some(array) } else { None }
    }

    fn item(&mut self, base: &Expression, index: &Expression) -> Checked<Built> {
        if let Some(array) = self.named_array(base) {
            return Ok(types::item(array, self.index(index)?));
        }
        let rule = "only an array, a string or an address has items";
        let address = at(base.span, types::number_for(rule, self.term(base)?))?;
        Ok(types::cell(address, self.index(index)?))
    }

    fn index(&mut self, index: &Expression) -> Checked<Term> {
        at(index.span, types::number_for("an index must be a number", self.term(index)?))
    }

    fn infix(&mut self, span: Span, infix: Infix, sides: &[Expression; 2]) -> Checked<Term> {
        let operands = [self.argument(&sides[0])?, self.argument(&sides[1])?];
        let [left, right] = operands.clone().map(|operand| operand.term);
        let built = match infix {
            Infix::Or => types::or(left, right),
            Infix::And => types::and(left, right),
            Infix::Compare(relation) => types::compare(relation, self.analysis.before(left, &right), right),
            Infix::Bits(operator) => types::bits(operator, left, right),
            Infix::Arithmetic(operator) => types::arithmetic(operator, left, right),
        };
        let term = self.analysis.flow.trace(at(span, built)?);
        match infix {
            Infix::Arithmetic(Operator::Add) => self.analysis.sum(span, &operands, &term),
            Infix::Bits(BitOperator::Xor) if self.is_like_a_power(sides) => self.analysis.power(span, &term),
            Infix::Bits(operator) => self.analysis.signal(span, operator.signal(), &operands),
            _ => {}
        }
        Ok(term)
    }

    /// Whether these are the sides of something like `2 ^ 8` or `10 ^ 3`. Masks are not written in decimal.
    fn is_like_a_power(&self, [base, exponent]: &[Expression; 2]) -> bool {
        matches!(self.scopes.text(base.span), "2" | "10")
            && self.scopes.text(exponent.span).bytes().all(|digit| digit.is_ascii_digit())
    }

    pub fn signal_arguments(
        &mut self,
        span: Span,
        signal: Signal,
        given: &[Expression],
    ) -> Checked<Vec<Term>> {
        check_count(span, signal.name(), signal.parameters().iter().map(|parameter| parameter.name), given)?;
        let arguments: Vec<SpannedTerm> =
            given.iter().map(|argument| self.argument(argument)).collect::<Checked<_>>()?;
        self.analysis.signal(span, signal, &arguments);
        Ok(arguments.into_iter().map(|argument| argument.term).collect())
    }

    pub fn call_arguments(
        &mut self,
        span: Span,
        callee: Callee<'s>,
        given: &[Expression],
    ) -> Checked<Vec<Term>> {
        let parameters = callee.routine.map(|signature| &signature.definition.parameters);
        if let Some(routine) = callee.routine.map(|signature| signature.definition) {
            let names = routine.parameters.iter().map(|&(name, _)| self.scopes.text(name));
            check_count(span, self.scopes.text(routine.name), names, given)?;
        }
        let mut arguments = Vec::new();
        for (index, argument) in given.iter().enumerate() {
            let wanted = parameters.and_then(|parameters| parameters[index].1);
            let term = at(argument.span, types::fit(self.term(argument)?, wanted))?;
            arguments.push(SpannedTerm { term, span: argument.span });
        }
        self.analysis.call(callee, &arguments);
        Ok(arguments.into_iter().map(|argument| argument.term).collect())
    }

    /// `name(arguments)`: the program's own routine, else a built-in function or a signal, else a plain label.
    fn function(&mut self, span: Span, name: Span, arguments: &[Expression]) -> Checked<Built> {
        let text = self.scopes.text(name);
        let callee = self.scopes.find_label(text);
        let signature = callee.and_then(|callee| callee.routine);
        // A released program may have a label with the name of a signal that came later.
        let hides_signal = callee.is_some() && Signal::named(text).is_some_and(|signal| !signal.is_basic());
        if signature.is_none()
            && !hides_signal
            && let Some(built) = self.built_in(span, text, arguments)?
        {
            return Ok(built);
        }
        let Some(callee) = callee else { return Err(self.unknown_function(name)) };
        if signature.is_some_and(|signature| !signature.returns_value) {
            return error(name, format!("`{text}` returns no value; use `call {text}`"));
        }
        let call = TermKind::Call(callee.label, self.call_arguments(span, callee, arguments)?);
        let result = self.analysis.result_of(callee);
        Ok(types::build(call, signature.and_then(|signature| signature.definition.result))
            .map(|term| term.tagged(result)))
    }

    fn unknown_function(&self, name: Span) -> Diagnostic {
        let text = self.scopes.text(name);
        if Signal::named(text).is_some() {
            return Diagnostic::new(name, format!("the signal `{text}` gives no value"))
                .hint(format!("write `sig %{text}%, …` on a line of its own"));
        }
        let functions = FUNCTIONS.map(|(name, ..)| name).into_iter().chain(Type::ALL.map(Type::name));
        let signals = Signal::all().filter(|signal| signal.result().is_some()).map(|signal| signal.name());
        let known = functions.chain(signals).chain(self.scopes.label_names());
        hints::explain_unknown(Diagnostic::unknown(name, "routine", text, known), text)
    }

    fn built_in(&mut self, span: Span, name: &str, arguments: &[Expression]) -> Checked<Option<Built>> {
        if let Some(to) = Type::named(name) {
            check_count(span, name, ["value"], arguments)?;
            let value = self.term(&arguments[0])?;
            return Ok(Some(self.cast(value, to)));
        }
        if let Some(signal) = Signal::named(name).filter(|signal| signal.result().is_some()) {
            return Ok(Some(types::signal(signal, self.signal_arguments(span, signal, arguments)?)));
        }
        let Some(&(_, parameters, function)) = FUNCTIONS.iter().find(|(known, ..)| *known == name) else {
            return Ok(None);
        };
        check_count(span, name, parameters.iter().copied(), arguments)?;
        if let (Function::Len, Some(array)) = (function, self.named_array(&arguments[0])) {
            return Ok(Some(Ok(Term::int(array.length))));
        }
        let lesser = |a: Term, b: Term| types::choose(Relation::LessOrEqual, a, b);
        let greater = |a: Term, b: Term| types::choose(Relation::GreaterOrEqual, a, b);
        let first = self.term(&arguments[0])?;
        Ok(Some(match function {
            Function::Len => Err("`len` takes the name of an array or a table".into()),
            Function::Abs => {
                let domain = self.analysis.domain_of_abs(&first);
                types::abs(first, domain)
            }
            Function::Min => lesser(first, self.term(&arguments[1])?),
            Function::Max => greater(first, self.term(&arguments[1])?),
            Function::Clamp => {
                let (low, high) = (self.term(&arguments[1])?, self.term(&arguments[2])?);
                greater(first, low).and_then(|raised| lesser(raised, high))
            }
        }))
    }

    /// `int(value)` and the like.
    fn cast(&mut self, value: Term, to: Type) -> Built {
        let result = self.analysis.flow.cast(&value, to);
        let term = if self.analysis.may_have_another_type(&value, to) {
            types::build(TermKind::Cast(to, value), Some(to))?
        } else {
            types::cast(value, to)?
        };
        Ok(term.tagged(result))
    }
}

/// Why `$st` cannot be a part of anything.
pub(super) const ON_THE_STACK: &str = "expressions are worked out on $st; move its value to a variable first";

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
