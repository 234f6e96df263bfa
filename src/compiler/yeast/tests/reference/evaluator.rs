//! Runs a program's tree as the reference describes it, in the plainest way.

mod library;

use std::cell::RefCell;
use std::rc::Rc;

use super::tree::{Argument, Block, Condition, Expression, Format, Parameter, Pattern, Program, Statement};
use super::value::{Closure, Collection, Scope, Value};
use library::Fault;

/// A step is an expression, a round, or eight bytes of a string.
const MAX_STEPS: usize = 60_000;
const MAX_CALL_DEPTH: usize = 12;

/// Why the next thing in the source is not the next to run.
pub(super) enum Exit<'t> {
    Break,
    Continue,
    Return(Value<'t>),
    Fault(Fault, &'t Expression),
    /// The program takes too long, or does what the reference leaves open.
    Abandon,
}

pub(super) type Flow<'t, T = Value<'t>> = Result<T, Exit<'t>>;

pub(super) struct Outcome<'t> {
    pub output: String,
    pub fault: Option<(Fault, &'t Expression)>,
}

pub(super) struct Evaluator<'t> {
    program: &'t Program,
    globals: Scope<'t>,
    pub output: String,
    steps: usize,
    call_depth: usize,
}

impl<'t> Evaluator<'t> {
    pub fn outcome_of(program: &'t Program) -> Option<Outcome<'t>> {
        let mut evaluator =
            Self { program, globals: Scope::default(), output: String::new(), steps: 0, call_depth: 0 };
        let fault = match evaluator.run() {
            Ok(()) => None,
            Err(Exit::Fault(fault, expression)) => Some((fault, expression)),
            Err(Exit::Abandon) => return None,
            Err(_) => panic!("a jump has left the program"),
        };
        Some(Outcome { output: evaluator.output, fault })
    }

    fn run(&mut self) -> Flow<'t, ()> {
        let mut scope = Scope::default();
        self.statements(&self.program.globals, &mut scope)?;
        self.globals = scope.clone();
        self.statements(&self.program.main, &mut scope)
    }

    pub fn spend(&mut self, steps: usize) -> Flow<'t, ()> {
        self.steps += steps;
        if self.steps > MAX_STEPS { Err(Exit::Abandon) } else { Ok(()) }
    }

    fn block(&mut self, block: &'t Block, mut scope: Scope<'t>) -> Flow<'t> {
        self.statements(&block.statements, &mut scope)?;
        block.value.as_ref().map_or(Ok(Value::None), |value| self.value(value, &scope))
    }

    fn statements(&mut self, statements: &'t [Statement], scope: &mut Scope<'t>) -> Flow<'t, ()> {
        statements.iter().try_for_each(|statement| self.statement(statement, scope))
    }

    fn statement(&mut self, statement: &'t Statement, scope: &mut Scope<'t>) -> Flow<'t, ()> {
        match statement {
            Statement::Declare { names, value, .. } => match self.value(value, scope)? {
                Value::Tuple(parts) if names.len() > 1 => *scope = scope.with(named(names, &parts)),
                whole => scope.declare(&names[0], whole),
            },
            Statement::LetElse(name, value, otherwise) => match self.value(value, scope)? {
                Value::None => _ = self.block(otherwise, scope.clone())?,
                value => scope.declare(name, value),
            },
            Statement::Assign(target, operator, value) => self.assign(target, *operator, value, scope)?,
            Statement::Do(expression) => _ = self.value(expression, scope)?,
            Statement::While(conditions, body) => {
                while let Some(inner) = self.conditions(conditions, scope)?
                    && self.round(body, inner)?
                {}
            }
            Statement::Count { name, from, to, is_inclusive, step, body } => {
                // These are wider than an `int`, so the count cannot wrap.
                let mut count = i128::from(self.value(from, scope)?.int());
                let end = i128::from(self.value(to, scope)?.int());
                let step = i128::from(
                    step.as_ref().map_or(Ok(Value::Int(1)), |step| self.value(step, scope))?.int(),
                );
                while ((end - count) * step.signum() > 0 || *is_inclusive && count == end)
                    && self.round(body, scope.with([(&**name, Value::Int(count as i64))]))?
                {
                    count += step;
                }
            }
            Statement::Each(names, subject, body) => {
                let subject = match self.value(subject, scope)? {
                    Value::String(text) => {
                        Value::list(text.chars().map(|letter| Value::string(letter.to_string())))
                    }
                    other => other,
                };
                let (Value::List(collection) | Value::Map(collection)) = subject else {
                    panic!("no collection")
                };
                collection.open_loops.update(|count| count + 1);
                let flow = self.each(names, &collection, body, scope);
                collection.open_loops.update(|count| count - 1);
                flow?;
            }
            Statement::Break => return Err(Exit::Break),
            Statement::Continue => return Err(Exit::Continue),
            Statement::Return(None) => return Err(Exit::Return(Value::None)),
            Statement::Return(Some(value)) => return Err(Exit::Return(self.value(value, scope)?)),
        }
        Ok(())
    }

    /// Visits the entries that were there at the start, and still are at their turn.
    fn each(
        &mut self,
        names: &'t [String],
        collection: &Collection<'t>,
        body: &'t Block,
        scope: &Scope<'t>,
    ) -> Flow<'t, ()> {
        let at_start = collection.entries.borrow().clone();
        for entry in at_start {
            let place = collection.entries.borrow().iter().position(|other| Rc::ptr_eq(other, &entry));
            let values = match (place, &entry.key, names.len()) {
                (None, ..) => continue,
                (_, Value::None, 1) => vec![entry.get()],
                (Some(place), Value::None, _) => vec![Value::count(place), entry.get()],
                (_, key, _) => vec![key.clone(), entry.get()],
            };
            if !self.round(body, scope.with(named(names, &values)))? {
                break;
            }
        }
        Ok(())
    }

    /// Runs a loop's body, and returns whether the loop goes on.
    fn round(&mut self, body: &'t Block, scope: Scope<'t>) -> Flow<'t, bool> {
        self.spend(1)?;
        match self.block(body, scope) {
            Ok(_) | Err(Exit::Continue) => Ok(true),
            Err(Exit::Break) => Ok(false),
            Err(other) => Err(other),
        }
    }

    /// The scope with the names that the conditions declare, if all of them hold.
    fn conditions(&mut self, conditions: &'t [Condition], scope: &Scope<'t>) -> Flow<'t, Option<Scope<'t>>> {
        let mut scope = scope.clone();
        for condition in conditions {
            let (Condition::Test(tested) | Condition::Let(_, tested)) = condition;
            match (condition, self.value(tested, &scope)?) {
                (_, Value::None) | (Condition::Test(_), Value::Bool(false)) => return Ok(None),
                (Condition::Let(name, _), value) => scope.declare(name, value),
                (Condition::Test(_), _) => {}
            }
        }
        Ok(Some(scope))
    }

    fn assign(
        &mut self,
        target: &'t Expression,
        operator: Option<&str>,
        value: &'t Expression,
        scope: &Scope<'t>,
    ) -> Flow<'t, ()> {
        let fault = |fault| Exit::Fault(fault, target);
        let changed = |evaluator: &mut Self, old: Result<Value<'t>, Fault>| match operator {
            Some(operator) => {
                library::infix(operator, &old.map_err(fault)?, &evaluator.value(value, scope)?).map_err(fault)
            }
            None => evaluator.value(value, scope),
        };
        let change = |evaluator: &mut Self, cell: &RefCell<Value<'t>>| {
            let old = cell.borrow().clone();
            cell.replace(changed(evaluator, Ok(old))?);
            Ok(())
        };
        match target {
            Expression::Variable(name) => change(self, scope.variable(name)),
            Expression::Field(record, place) => {
                let Value::Record(_, fields) = self.value(record, scope)? else { panic!("no record") };
                change(self, &fields[*place])
            }
            Expression::Index(operands) => {
                let (owner, index) = (self.value(&operands[0], scope)?, self.value(&operands[1], scope)?);
                let new = changed(self, library::item(&owner, &index))?;
                library::set_item(&owner, index, new).map_err(fault)
            }
            _ => panic!("no target"),
        }
    }

    fn values(&mut self, expressions: &'t [Expression], scope: &Scope<'t>) -> Flow<'t, Vec<Value<'t>>> {
        expressions.iter().map(|expression| self.value(expression, scope)).collect()
    }

    fn value(&mut self, expression: &'t Expression, scope: &Scope<'t>) -> Flow<'t> {
        let value = self.compute(expression, scope)?;
        self.spend(if let Value::String(text) = &value { 1 + text.len() / 8 } else { 1 })?;
        Ok(value)
    }

    fn compute(&mut self, expression: &'t Expression, scope: &Scope<'t>) -> Flow<'t> {
        let fault = |fault| Exit::Fault(fault, expression);
        Ok(match expression {
            Expression::Int(int) => Value::Int(*int),
            Expression::Float(float) => Value::Float(*float),
            Expression::Bool(bool) => Value::Bool(*bool),
            Expression::String(text) => Value::string(*text),
            Expression::None => Value::None,
            Expression::Text(pieces) => self.text(pieces, scope)?,
            Expression::List(items) => Value::list(self.values(items, scope)?),
            Expression::Map(pairs) => {
                let pairs =
                    pairs.iter().map(|(key, value)| Ok((self.value(key, scope)?, self.value(value, scope)?)));
                Value::map(pairs.collect::<Flow<'t, Vec<_>>>()?)
            }
            Expression::Tuple(parts) => Value::Tuple(self.values(parts, scope)?.into()),
            Expression::Case(_, case, carried) => Value::Case(*case, self.values(carried, scope)?.into()),
            Expression::Variable(name) => scope.variable(name).borrow().clone(),
            Expression::Widen(int) => Value::Float(self.value(int, scope)?.int() as f64),
            Expression::Prefix(_, operand) => match self.value(operand, scope)? {
                Value::Int(int) => Value::Int(int.wrapping_neg()),
                Value::Float(float) => Value::Float(-float),
                bool => Value::Bool(!bool.is_true()),
            },
            Expression::Infix(operator, operands) => match (*operator, self.value(&operands[0], scope)?) {
                ("and", Value::Bool(true)) | ("or", Value::Bool(false)) | ("??", Value::None) => {
                    self.value(&operands[1], scope)?
                }
                ("and" | "or" | "??", left) => left,
                (_, left) => {
                    library::infix(operator, &left, &self.value(&operands[1], scope)?).map_err(fault)?
                }
            },
            Expression::Part(owner, place) | Expression::Field(owner, place) => {
                match self.value(owner, scope)? {
                    Value::Tuple(parts) => parts[*place].clone(),
                    Value::Record(_, fields) => fields[*place].borrow().clone(),
                    _ => panic!("no parts"),
                }
            }
            Expression::Index(operands) => {
                library::item(&self.value(&operands[0], scope)?, &self.value(&operands[1], scope)?)
                    .map_err(fault)?
            }
            Expression::Unwrap(optional) => match self.value(optional, scope)? {
                Value::None => return Err(fault(Fault::None)),
                value => value,
            },
            Expression::Call { receiver, name, arguments } => {
                self.call_by_name(receiver.as_deref(), name, arguments, scope)?
            }
            Expression::CallValue(callee, arguments) => {
                let (callee, arguments) = (self.value(callee, scope)?, self.values(arguments, scope)?);
                self.call(&callee, arguments)?
            }
            Expression::LibraryFunction(name, arguments) | Expression::LibraryMethod(name, arguments) => {
                let arguments = self.values(arguments, scope)?;
                library::call(self, name, &arguments, expression)?
            }
            Expression::FunctionName(name) => self.function(name, self.globals.clone()),
            Expression::Closure(names, _, body) => {
                let parameters = names.iter().map(String::as_str).collect();
                Value::Function(Closure { parameters, body, scope: scope.clone() }.into())
            }
            Expression::If(conditions, then, otherwise) => {
                match (self.conditions(conditions, scope)?, otherwise) {
                    (Some(inner), _) => self.block(then, inner)?,
                    (None, Some(otherwise)) => self.block(otherwise, scope.clone())?,
                    (None, None) => Value::None,
                }
            }
            Expression::Match(subject, arms) => self.arms(subject, arms, scope)?,
        })
    }

    fn text(&mut self, pieces: &'t [(Expression, Format)], scope: &Scope<'t>) -> Flow<'t> {
        let mut text = String::new();
        for (piece, format) in pieces {
            text += &match (self.value(piece, scope)?, format) {
                (Value::Int(int), &Format::Zeros(width)) => format!("{int:0width$};"),
                (Value::Float(float), &Format::Decimals(count)) => format!("{float:.count$};"),
                (value, _) => value.shown() + ";",
            };
        }
        Ok(Value::string(text))
    }

    fn arms(&mut self, subject: &'t Expression, arms: &'t [(Pattern, Block)], scope: &Scope<'t>) -> Flow<'t> {
        let subject = self.value(subject, scope)?;
        for (pattern, body) in arms {
            let inner = match (pattern, &subject) {
                (Pattern::Case(wanted, names), Value::Case(case, carried)) if wanted == case => {
                    scope.with(named(names, carried))
                }
                (Pattern::Literals(literals), _) if self.values(literals, scope)?.contains(&subject) => {
                    scope.clone()
                }
                (Pattern::Anything, _) => scope.clone(),
                _ => continue,
            };
            return self.block(body, inner);
        }
        panic!("no arm covers {}", subject.shown())
    }

    fn function(&self, name: &str, scope: Scope<'t>) -> Value<'t> {
        let function = self.program.functions.iter().find(|function| function.name == name).unwrap();
        let parameters = function.parameters.iter().map(|parameter| &*parameter.name).collect();
        Value::Function(Closure { parameters, body: &function.body, scope }.into())
    }

    fn call_by_name(
        &mut self,
        receiver: Option<&'t Expression>,
        name: &'t str,
        arguments: &'t [Argument],
        scope: &Scope<'t>,
    ) -> Flow<'t> {
        if let Some(record) = self.program.records.iter().find(|record| record.name == name) {
            let fields = self.arguments(&record.fields, arguments, scope)?;
            return Ok(Value::Record(name, fields.into_iter().map(RefCell::new).collect()));
        }
        let receiver = receiver.map(|receiver| self.value(receiver, scope)).transpose()?;
        let function = self.program.functions.iter().find(|function| function.name == name).unwrap();
        let arguments = self.arguments(&function.parameters, arguments, scope)?;
        self.call(
            &self.function(name, self.globals.with(receiver.map(|receiver| ("self", receiver)))),
            arguments,
        )
    }

    /// Works out the arguments as they are written, and then the defaults of those left out.
    fn arguments(
        &mut self,
        parameters: &'t [Parameter],
        arguments: &'t [Argument],
        scope: &Scope<'t>,
    ) -> Flow<'t, Vec<Value<'t>>> {
        let mut given = vec![None; parameters.len()];
        for (place, argument) in arguments.iter().enumerate() {
            let by_name =
                parameters.iter().position(|parameter| Some(&parameter.name) == argument.name.as_ref());
            given[by_name.unwrap_or(place)] = Some(self.value(&argument.value, scope)?);
        }
        let globals = self.globals.clone();
        let or_default = |(given, parameter): (Option<_>, &'t Parameter)| {
            given.map_or_else(|| self.value(parameter.default.as_ref().unwrap(), &globals), Ok)
        };
        given.into_iter().zip(parameters).map(or_default).collect()
    }

    pub fn call(&mut self, callee: &Value<'t>, arguments: Vec<Value<'t>>) -> Flow<'t> {
        let Value::Function(closure) = callee else { panic!("no function") };
        if self.call_depth == MAX_CALL_DEPTH {
            return Err(Exit::Abandon);
        }
        self.call_depth += 1;
        let flow =
            self.block(closure.body, closure.scope.with(closure.parameters.iter().copied().zip(arguments)));
        self.call_depth -= 1;
        if let Err(Exit::Return(value)) = flow { Ok(value) } else { flow }
    }
}

fn named<'t>(names: &'t [String], values: &[Value<'t>]) -> impl Iterator<Item = (&'t str, Value<'t>)> {
    names.iter().map(String::as_str).zip(values.iter().cloned())
}
