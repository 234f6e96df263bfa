//! Makes well-typed programs: a few types, a global of each, some functions, and a loop that gets hot.
//!
//! Most of what could fault is guarded, so that programs get far. A guard can still be undone by a side effect.

mod expressions;
mod statements;

use super::tree::{Block, Condition, Expression, Function, Parameter, Program, Record, Statement, Type};
use crate::device::random::Random;

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    is_assignable: bool,
}

/// Of a function, a method or a record.
#[derive(Clone)]
struct Signature {
    name: String,
    owner: Option<Type>,
    /// Each one's name and type, and whether it has a default.
    parameters: Vec<(String, Type, bool)>,
    result: Option<Type>,
}

/// The jumps that may stand at the place being made.
#[derive(Clone, Default)]
struct Exits {
    can_break: bool,
    can_return: bool,
    result: Option<Type>,
}

pub(super) struct Generator {
    random: Random,
    /// All the types in use, with their parts. Each has a global, so an expression of it can always be made.
    types: Vec<Type>,
    variables: Vec<Variable>,
    /// Where the innermost block's variables begin.
    block_start: usize,
    /// What is complete, and so can be called without recursion.
    signatures: Vec<Signature>,
    /// The function being made, if its first parameter can count its recursion down.
    recursive: Option<Signature>,
    exits: Exits,
    /// How many more levels the tree may have below the place being made.
    depth: usize,
    names: usize,
}

fn variable(name: &str) -> Expression {
    Expression::Variable(name.into())
}

fn infix(left: Expression, operator: &'static str, right: Expression) -> Expression {
    Expression::Infix(operator, Box::new([left, right]))
}

fn method(
    receiver: Expression,
    name: &'static str,
    arguments: impl IntoIterator<Item = Expression>,
) -> Expression {
    Expression::LibraryMethod(name, [receiver].into_iter().chain(arguments).collect())
}

fn length(name: &str) -> Expression {
    method(variable(name), "len", [])
}

fn when(test: Expression, statement: Statement) -> Statement {
    Statement::Do(Expression::If(vec![Condition::Test(test)], vec![statement].into(), None))
}

fn print(value: Expression) -> Statement {
    Statement::Do(Expression::LibraryFunction("print", vec![value]))
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            random: Random::new(seed),
            types: vec![Type::Int, Type::Float, Type::Bool, Type::String],
            variables: Vec::new(),
            block_start: 0,
            signatures: Vec::new(),
            recursive: None,
            exits: Exits::default(),
            depth: 0,
            names: 0,
        }
    }

    pub fn program(mut self) -> Program {
        for _ in 0..2 + self.below(8) {
            self.add_type();
        }
        let types = std::mem::take(&mut self.types);
        let globals = types.iter().map(|ty| self.global(ty)).collect();
        self.depth = 2;
        let records = types.iter().filter_map(|ty| self.record(ty)).collect();
        self.depth = 3;
        let mut functions = self.several(1, 4, Self::function);

        // Variables are cells in the main file and slots in a function, so the loop stands in either.
        let is_in_function = self.one_in(2);
        let mut main = self.hot_loop();
        if is_in_function {
            let (name, body) = (String::from("main"), main.into());
            main = vec![Statement::Do(Expression::Call {
                receiver: None,
                name: name.clone(),
                arguments: vec![],
            })];
            functions.push(Function { name, owner: None, parameters: vec![], result: None, body });
        }
        Program { types, records, functions, globals, main }
    }

    fn below(&mut self, count: usize) -> usize {
        self.random.between(0, count as i64 - 1) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn pick_among<T: Clone>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let choices: Vec<T> = choices.into_iter().collect();
        (!choices.is_empty()).then(|| self.pick(&choices))
    }

    fn several<T>(&mut self, fewest: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..fewest + self.below(most - fewest + 1)).map(|_| make(self)).collect()
    }

    fn new_name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn any_type(&mut self) -> Type {
        self.type_that(|_| true).unwrap()
    }

    fn type_that(&mut self, suits: impl Fn(&Type) -> bool) -> Option<Type> {
        let places: Vec<usize> = (0..self.types.len()).filter(|&place| suits(&self.types[place])).collect();
        self.pick_among(places).map(|place| self.types[place].clone())
    }

    fn add_type(&mut self) {
        let part = self.any_type();
        let ty = match self.below(9) {
            0..=1 => Type::List(part.into()),
            2..=3 => Type::Map(self.type_that(Type::is_key).unwrap().into(), part.into()),
            4 => Type::Tuple(self.several(2, 3, Self::any_type)),
            5 if matches!(part, Type::Optional(_)) => return,
            5 => Type::Optional(part.into()),
            6 => Type::Function(self.several(0, 2, Self::any_type), part.into()),
            7 => Type::Record(self.new_name("R"), self.several(1, 3, Self::any_type)),
            _ => {
                Type::Enum(self.new_name("E"), self.several(1, 3, |this| this.several(0, 2, Self::any_type)))
            }
        };
        self.types.push(ty);
    }

    fn variable_that(&mut self, suits: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let all = &self.variables;
        let is_hidden = |place: usize| all[place + 1..].iter().any(|inner| inner.name == all[place].name);
        let places: Vec<usize> =
            (0..all.len()).filter(|&place| suits(&all[place]) && !is_hidden(place)).collect();
        // Of two picks the later is taken, which favours local variables.
        let place = self.pick_among(places.clone()).max(self.pick_among(places))?;
        Some(self.variables[place].clone())
    }

    fn declare(&mut self, ty: &Type, is_assignable: bool) -> String {
        let name = self.new_name("v");
        self.variables.push(Variable { name: name.clone(), ty: ty.clone(), is_assignable });
        name
    }

    /// Makes something whose variables end with it.
    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer_start = std::mem::replace(&mut self.block_start, self.variables.len());
        let made = make(self);
        self.variables.truncate(self.block_start);
        self.block_start = outer_start;
        made
    }

    fn with_exits<T>(&mut self, exits: Exits, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.exits, exits);
        let made = make(self);
        self.exits = outer;
        made
    }

    /// Tries `make` one level down until it gives something.
    fn deeper<T>(&mut self, mut make: impl FnMut(&mut Self) -> Option<T>) -> T {
        let outer = self.depth;
        self.depth = outer.saturating_sub(1);
        let made = std::iter::repeat_with(|| make(self)).flatten().next().unwrap();
        self.depth = outer;
        made
    }

    /// Brings a type into use, after its parts.
    fn global(&mut self, ty: &Type) -> Statement {
        let value = self.first_value(ty);
        self.types.push(ty.clone());
        Statement::Declare {
            keyword: "var",
            names: vec![self.declare(ty, true)],
            ty: Some(ty.clone()),
            value,
        }
    }

    fn parameter(&mut self, name: String, ty: Type) -> Parameter {
        Parameter { name, default: self.one_in(2).then(|| self.fitting(&ty)), ty }
    }

    fn record(&mut self, ty: &Type) -> Option<Record> {
        let Type::Record(name, fields) = ty else { return None };
        let fields: Vec<_> = fields
            .iter()
            .zip(0..)
            .map(|(ty, place)| self.parameter(format!("f{place}"), ty.clone()))
            .collect();
        self.signatures.push(Signature::new(name, None, &fields, Some(ty.clone())));
        Some(Record { name: name.clone(), fields })
    }

    fn function(&mut self) -> Function {
        let name = self.new_name("function");
        let owner = self.type_that(|ty| matches!(ty, Type::Record(..))).filter(|_| self.one_in(2));
        let (types, result) = match self.type_that(|ty| matches!(ty, Type::Function(..))) {
            Some(Type::Function(parameters, result)) if self.one_in(3) => (parameters, Some(*result)),
            _ => (self.several(0, 3, Self::any_type), (!self.one_in(5)).then(|| self.any_type())),
        };
        let parameters: Vec<_> =
            types.into_iter().zip(0..).map(|(ty, place)| self.parameter(format!("p{place}"), ty)).collect();
        let signature = Signature::new(&name, owner.clone(), &parameters, result.clone());
        self.recursive = parameters.first().filter(|first| first.ty == Type::Int).map(|_| signature.clone());
        let body = self.scoped(|this| {
            let receiver = owner.iter().map(|ty| ("self", ty));
            for (name, ty) in
                receiver.chain(parameters.iter().map(|parameter| (&*parameter.name, &parameter.ty)))
            {
                this.variables.push(Variable { name: name.into(), ty: ty.clone(), is_assignable: false });
            }
            this.function_body(result.as_ref())
        });
        self.recursive = None;
        self.signatures.push(signature);
        Function { name, owner, parameters, result, body }
    }

    fn function_body(&mut self, result: Option<&Type>) -> Block {
        self.with_exits(Exits { can_break: false, can_return: true, result: result.cloned() }, |this| {
            let mut statements = this.statements(0, this.depth + 1);
            statements.extend(result.map(|ty| Statement::Return(Some(this.fitting(ty)))));
            statements.into()
        })
    }

    /// Some variables, a loop of more rounds than the fast path waits for, and a print of every variable.
    fn hot_loop(&mut self) -> Vec<Statement> {
        self.block_start = 0;
        let mut statements = self.several(1, 4, Self::declaration);
        self.depth = 3 + self.below(2);
        let (name, body) =
            self.scoped(|this| (this.declare(&Type::Int, false), this.statements(2, 6).into()));
        let (from, to) = (Expression::Int(0), Expression::Int(self.random.between(40, 90)));
        statements.push(Statement::Count { name, from, to, is_inclusive: false, step: None, body });
        statements.extend(self.variables.iter().map(|each| print(variable(&each.name))));
        statements
    }
}

impl Signature {
    fn new(name: &str, owner: Option<Type>, parameters: &[Parameter], result: Option<Type>) -> Self {
        let parameters =
            parameters.iter().map(|each| (each.name.clone(), each.ty.clone(), each.default.is_some()));
        Self { name: name.into(), owner, parameters: parameters.collect(), result }
    }
}
