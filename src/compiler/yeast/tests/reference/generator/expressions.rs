//! Random expressions.
//!
//! An *exact* one has its type wherever it stands. A *fitting* one, such as `[]`, `none` or an `int` for a `float`, may
//! take it from its place.

use super::super::tree::{Argument, Block, Condition, Expression, Format, Type};
use super::{Exits, Generator, Signature, Variable, infix, length, method, variable};

pub(super) const STRINGS: [&str; 8] = ["a", "", "b", "ab", "12", "é", " Rye, Crème ", "🍞;-3"];

pub(super) fn index(owner: Expression, place: Expression) -> Expression {
    Expression::Index(Box::new([owner, place]))
}

fn function(name: &'static str, arguments: impl Into<Vec<Expression>>) -> Expression {
    Expression::LibraryFunction(name, arguments.into())
}

impl Generator {
    pub(super) fn any_value(&mut self) -> Expression {
        let ty = self.any_type();
        self.exact(&ty)
    }

    /// A value that needs no function and no default.
    pub(super) fn first_value(&mut self, ty: &Type) -> Expression {
        match ty {
            Type::Record(name, fields) => {
                let arguments = fields.iter().map(|ty| Argument { name: None, value: self.first_value(ty) });
                Expression::Call { receiver: None, name: name.clone(), arguments: arguments.collect() }
            }
            Type::List(item) => Expression::List(self.several(2, 5, |this| this.first_value(item))),
            Type::Optional(inner) => self.first_value(inner),
            _ => self.literal(ty, Self::first_value).unwrap(),
        }
    }

    fn literal(&mut self, ty: &Type, part: fn(&mut Self, &Type) -> Expression) -> Option<Expression> {
        Some(match ty {
            Type::Int if self.one_in(12) => {
                Expression::Int(self.pick(&[i64::MAX, i64::MIN, 1 << 32, (1 << 53) + 1]))
            }
            Type::Int => Expression::Int(self.random.between(-3, 9)),
            Type::Float if self.one_in(12) => infix(Expression::Float(0.0), "/", Expression::Float(0.0)),
            Type::Float => Expression::Float(self.pick(&[0.0, 0.1, 0.5, 1.0, 2.0, 2.5, 7.25, 1e19])),
            Type::Bool => Expression::Bool(self.one_in(2)),
            Type::String => Expression::String(self.pick(&STRINGS)),
            Type::List(item) => Expression::List(self.several(1, 3, |this| part(this, item))),
            Type::Map(key, value) => {
                Expression::Map(self.several(1, 3, |this| (part(this, key), part(this, value))))
            }
            Type::Tuple(parts) => Expression::Tuple(parts.iter().map(|ty| part(self, ty)).collect()),
            Type::Enum(name, cases) => {
                let case = self.below(cases.len());
                Expression::Case(name.clone(), case, cases[case].iter().map(|ty| self.fitting(ty)).collect())
            }
            Type::Function(parameters, result) => self.scoped(|this| {
                let names = parameters.iter().map(|ty| this.declare(ty, false)).collect();
                Expression::Closure(names, Some(ty.clone()), this.function_body(Some(result)))
            }),
            Type::Optional(_) | Type::Record(..) => return None,
        })
    }

    pub(super) fn fitting(&mut self, ty: &Type) -> Expression {
        if self.one_in(2) {
            return self.exact(ty);
        }
        let can_nest = self.depth > 0;
        self.deeper(|this| match (ty, this.below(6)) {
            (_, 0) if can_nest => {
                Some(this.branches(|this, leads| this.branch(leads, |this| this.fitting(ty))))
            }
            (Type::Float, 1..=3) => Some(Expression::Widen(this.exact(&Type::Int).into())),
            (Type::Optional(_), 1) => Some(Expression::None),
            (Type::Optional(inner), _) => Some(this.fitting(inner)),
            (Type::List(_), 1) => Some(Expression::List(Vec::new())),
            (Type::Map(..), 1) => Some(Expression::Map(Vec::new())),
            (Type::List(_) | Type::Map(..) | Type::Tuple(_), _) => this.literal(ty, Self::fitting),
            (Type::Function(parameters, result), _) => {
                Some(this.arrow(parameters, |this| this.fitting(result)))
            }
            _ => Some(this.exact(ty)),
        })
    }

    pub(super) fn exact(&mut self, ty: &Type) -> Expression {
        if self.depth == 0 || self.one_in(6) {
            let is_plain = matches!(ty, Type::Int | Type::Float | Type::Bool | Type::String);
            return match self.variable_that(|each| each.ty == *ty) {
                Some(found) if !is_plain || !self.one_in(3) => variable(&found.name),
                _ => self.literal(ty, Self::exact).unwrap(),
            };
        }
        self.deeper(|this| if this.one_in(3) { this.of_any_type(ty) } else { this.of_own_type(ty) })
    }

    /// A branch of an expression. Unless it `leads`, it may leave in place of giving a value.
    fn branch(&mut self, leads: bool, value: impl FnOnce(&mut Self) -> Expression) -> Block {
        let mut statements =
            if self.depth > 0 || self.one_in(2) { self.statements(0, 1) } else { Vec::new() };
        if !leads
            && self.one_in(3)
            && let Some(exit) = self.exit()
        {
            statements.push(exit);
            return statements.into();
        }
        Block { statements, value: Some(value(self).into()) }
    }

    fn arrow(&mut self, parameters: &[Type], value: impl FnOnce(&mut Self) -> Expression) -> Expression {
        self.scoped(|this| {
            let names = parameters.iter().map(|ty| this.declare(ty, false)).collect();
            Expression::Closure(names, None, this.with_exits(Exits::default(), value).into())
        })
    }

    pub(super) fn callback(&mut self, item: &Type, result: &Type) -> Expression {
        let ty = Type::Function(vec![item.clone()], result.clone().into());
        match self.below(3) {
            0 if self.types.contains(&ty) => self.exact(&ty),
            1 => self.literal(&ty, Self::exact).unwrap(),
            _ => self.arrow(std::slice::from_ref(item), |this| this.exact(result)),
        }
    }

    /// Some arguments in their places, and the others by name in any order or left to their defaults.
    pub(super) fn call(&mut self, signature: &Signature, first: Option<Expression>) -> Expression {
        let receiver = signature.owner.as_ref().map(|owner| self.exact(owner).into());
        let mut arguments: Vec<_> = first.into_iter().map(|value| Argument { name: None, value }).collect();
        let rest = &signature.parameters[arguments.len()..];
        let (placed, named) = rest.split_at(self.below(rest.len() + 1));
        arguments.extend(placed.iter().map(|(_, ty, _)| Argument { name: None, value: self.fitting(ty) }));
        let mut named = named.to_vec();
        while !named.is_empty() {
            let (name, ty, has_default) = named.remove(self.below(named.len()));
            if !has_default || self.one_in(2) {
                arguments.push(Argument { name: Some(name), value: self.fitting(&ty) });
            }
        }
        Expression::Call { receiver, name: signature.name.clone(), arguments }
    }

    /// An index of a list or a string that is not empty.
    pub(super) fn place_in(&mut self, name: &str) -> Expression {
        let any = self.exact(&Type::Int);
        if self.one_in(50) { any } else { infix(any, "%", length(name)) }
    }

    /// A key of a map that is not empty.
    pub(super) fn key_in(&mut self, name: &str) -> Expression {
        index(method(variable(name), "keys", []), self.place_in(name))
    }

    /// `value`, if the test holds, and otherwise any other of its type.
    fn guarded(&mut self, test: Expression, value: Expression, ty: &Type) -> Expression {
        if self.one_in(25) {
            return value;
        }
        Expression::If(vec![Condition::Test(test)], value.into(), Some(self.exact(ty).into()))
    }

    fn unless_empty(&mut self, name: &str, value: Expression, ty: &Type) -> Expression {
        self.guarded(infix(length(name), ">", Expression::Int(0)), value, ty)
    }

    /// An exact `inner?`.
    pub(super) fn optional(&mut self, inner: &Type) -> Option<Expression> {
        if matches!(inner, Type::Optional(_)) {
            return None;
        }
        let optional = Type::Optional(inner.clone().into());
        let holds_it = |ty: &Type| match ty {
            Type::List(item) | Type::Map(_, item) => **item == *inner || **item == optional,
            _ => *ty == optional,
        };
        let source = self.type_that(holds_it).filter(|_| !self.one_in(5));
        Some(match &source {
            Some(list @ Type::List(item)) => {
                method(self.exact(list), "find", [self.callback(item, &Type::Bool)])
            }
            Some(map @ Type::Map(key, _)) => method(self.exact(map), "get", [self.fitting(key)]),
            Some(optional) => self.exact(optional),
            None if *inner == Type::Int && self.one_in(2) => match self.collection()? {
                Variable { name, ty: Type::List(item), .. } if item.has_equality() => {
                    method(variable(&name), "index_of", [self.fitting(&item)])
                }
                _ => method(self.exact(&Type::String), "to_int", []),
            },
            None => {
                let test = Condition::Test(self.exact(&Type::Bool));
                Expression::If(vec![test], Expression::None.into(), Some(self.exact(inner).into()))
            }
        })
    }

    /// The forms that can give a value of any type.
    fn of_any_type(&mut self, ty: &Type) -> Option<Expression> {
        Some(match self.below(12) {
            0..=1 => self.branches(|this, leads| {
                this.branch(leads, |this| if leads { this.exact(ty) } else { this.exact_or_widened(ty) })
            }),
            2..=4 => {
                let suited: Vec<_> =
                    self.signatures.iter().filter(|each| each.result.as_ref() == Some(ty)).cloned().collect();
                let signature = self.pick_among(suited)?;
                self.call(&signature, None)
            }
            5 => {
                let signature = self.recursive.clone().filter(|own| own.result.as_ref() == Some(ty))?;
                let test = infix(infix(variable("p0"), "%", Expression::Int(3)), ">", Expression::Int(0));
                let call = self.call(&signature, Some(infix(variable("p0"), "-", Expression::Int(1))));
                Expression::If(vec![Condition::Test(test)], call.into(), Some(self.exact(ty).into()))
            }
            6..=7 => {
                let callee =
                    self.type_that(|each| matches!(each, Type::Function(_, result) if **result == *ty))?;
                let Type::Function(parameters, _) = &callee else { return None };
                Expression::CallValue(
                    self.exact(&callee).into(),
                    parameters.iter().map(|ty| self.fitting(ty)).collect(),
                )
            }
            8 => {
                let owner = self.type_that(
                    |each| matches!(each, Type::Tuple(parts) | Type::Record(_, parts) if parts.contains(ty)),
                )?;
                let (Type::Tuple(parts) | Type::Record(_, parts)) = &owner else { return None };
                let place = self.pick_among((0..parts.len()).filter(|&place| parts[place] == *ty))?;
                let part = if matches!(owner, Type::Tuple(_)) { Expression::Part } else { Expression::Field };
                part(self.exact(&owner).into(), place)
            }
            9..=10 => self.item(ty)?,
            _ if self.one_in(20) => Expression::Unwrap(self.optional(ty)?.into()),
            _ => infix(self.optional(ty)?, "??", self.fitting(ty)),
        })
    }

    fn item(&mut self, ty: &Type) -> Option<Expression> {
        let holds_it =
            |each: &Variable| matches!(&each.ty, Type::List(item) | Type::Map(_, item) if **item == *ty);
        let Variable { name, ty: owner, .. } = self.variable_that(holds_it)?;
        let item = match (&owner, self.below(5)) {
            (Type::Map(key, _), 0) if self.one_in(5) => index(self.exact(&owner), self.fitting(key)),
            (Type::Map(..), _) => index(variable(&name), self.key_in(&name)),
            (_, 0) => method(variable(&name), "pop", []),
            (_, 1) => method(variable(&name), "remove_at", [self.place_in(&name)]),
            _ => index(variable(&name), self.place_in(&name)),
        };
        Some(self.unless_empty(&name, item, ty))
    }

    fn exact_or_widened(&mut self, ty: &Type) -> Expression {
        if *ty == Type::Float && self.one_in(3) {
            Expression::Widen(self.exact(&Type::Int).into())
        } else {
            self.exact(ty)
        }
    }

    /// Two operands, of which one may be an `int` beside a `float`.
    fn operation(&mut self, operators: &[&'static str], ty: &Type) -> Expression {
        let operator = self.pick(operators);
        if self.one_in(2) {
            infix(self.exact(ty), operator, self.exact_or_widened(ty))
        } else {
            infix(self.exact_or_widened(ty), operator, self.exact(ty))
        }
    }

    fn slice(&mut self, ty: &Type) -> Option<Expression> {
        let Variable { name, .. } = self.variable_that(|each| each.ty == *ty)?;
        let from = function("min", [Expression::Int(self.random.between(0, 2)), length(&name)]);
        let most = Expression::Int(self.random.between(2, 6));
        let to = if self.one_in(20) { most } else { function("min", [length(&name), most]) };
        Some(method(variable(&name), "slice", [from, to]))
    }

    fn of_own_type(&mut self, ty: &Type) -> Option<Expression> {
        Some(match (ty, self.below(8)) {
            (Type::Int, _) => self.int()?,
            (Type::Bool, _) => self.bool()?,
            (Type::String, _) => self.string()?,
            (Type::Float, 0) => Expression::Prefix("-", self.exact(ty).into()),
            (Type::Float, 1) => function(self.pick(&["abs", "abs", "sqrt"]), [self.exact(ty)]),
            (Type::Float, 2) => {
                infix(Expression::Widen(self.exact(&Type::Int).into()), "/", self.exact_or_widened(ty))
            }
            (Type::Float, _) => self.operation(&["+", "+", "-", "-", "*", "/", "%"], ty),
            (Type::Optional(inner), _) => self.optional(inner)?,
            (Type::List(_) | Type::Map(..), 0) => method(self.exact(ty), "copy", []),
            (Type::List(item), 1) => method(self.exact(ty), "filter", [self.callback(item, &Type::Bool)]),
            (Type::List(_), 2) => self.slice(ty)?,
            (Type::List(item), 3) => {
                let count = infix(self.exact(&Type::Int), "%", Expression::Int(5));
                function("generate", [count, self.callback(&Type::Int, item)])
            }
            (Type::List(item), 4..=5) => match self.collection()? {
                Variable { name, ty: Type::List(old), .. } => {
                    method(variable(&name), "map", [self.callback(&old, item)])
                }
                Variable { name, ty: Type::Map(key, _), .. } if key == *item => {
                    method(variable(&name), "keys", [])
                }
                Variable { name, ty: Type::Map(_, value), .. } if value == *item => {
                    method(variable(&name), "values", [])
                }
                _ if **item == Type::String => method(self.exact(item), "split", [Expression::String(";")]),
                _ => return None,
            },
            (Type::Function(parameters, result), 0..=3) => {
                let has_type = |each: &&Signature| {
                    let types = each.parameters.iter().map(|(_, ty, _)| ty);
                    each.owner.is_none() && each.result.as_ref() == Some(result) && types.eq(parameters)
                };
                let is_function = |name: &String| name.starts_with("function");
                let names: Vec<_> = self
                    .signatures
                    .iter()
                    .filter(has_type)
                    .map(|each| each.name.clone())
                    .filter(is_function)
                    .collect();
                Expression::FunctionName(self.pick_among(names)?)
            }
            _ => self.literal(ty, Self::exact)?,
        })
    }

    fn int(&mut self) -> Option<Expression> {
        let int = &Type::Int;
        Some(match self.below(14) {
            0..=4 => self.operation(&["+", "+", "-", "-", "*", "*", "|", "^", "&"], int),
            5..=6 => {
                let divisor = match self.below(25) {
                    0 => self.exact(int),
                    1..=10 => infix(self.exact(int), "|", Expression::Int(1)),
                    _ => Expression::Int(self.pick(&[1, 2, 3, 8, 10, -1, -2, -7])),
                };
                infix(self.exact(int), self.pick(&["div", "%"]), divisor)
            }
            7 => infix(
                self.exact(int),
                self.pick(&["<<", ">>"]),
                infix(self.exact(int), "&", Expression::Int(63)),
            ),
            8 => Expression::Prefix("-", self.exact(int).into()),
            9 => function(self.pick(&["abs", "sign"]), [self.exact(int)]),
            10 if self.one_in(3) => {
                function("clamp", [self.exact(int), Expression::Int(-2), Expression::Int(5)])
            }
            10 => function(self.pick(&["min", "max"]), [self.exact(int), self.exact(int)]),
            11 => {
                let Variable { name, .. } = self.variable_that(|each| each.ty == Type::Float)?;
                let is_small = infix(function("abs", [variable(&name)]), "<", Expression::Float(1e18));
                let whole = function(self.pick(&["floor", "ceil", "round"]), [variable(&name)]);
                self.guarded(is_small, whole, int)
            }
            _ => {
                let ty = self.type_that(|ty| matches!(ty, Type::String | Type::List(_) | Type::Map(..)))?;
                method(self.exact(&ty), "len", [])
            }
        })
    }

    fn bool(&mut self) -> Option<Expression> {
        Some(match self.below(12) {
            0..=1 => self.operation(&["and", "or"], &Type::Bool),
            2 => Expression::Prefix("not", self.exact(&Type::Bool).into()),
            3..=5 => {
                let ty = self.type_that(Type::has_order)?;
                self.operation(&["<", "<=", ">", ">="], &ty)
            }
            6..=7 => {
                let ty = self.type_that(Type::has_equality)?;
                self.operation(&["==", "!="], &ty)
            }
            8 => {
                let ty = self.any_type();
                let other = if ty.has_equality() && self.one_in(2) {
                    self.exact_or_widened(&ty)
                } else {
                    Expression::None
                };
                infix(self.optional(&ty)?, self.pick(&["==", "!="]), other)
            }
            9 => method(
                self.exact(&Type::String),
                self.pick(&["contains", "starts_with"]),
                [self.exact(&Type::String)],
            ),
            _ => {
                let ty = self.collection()?.ty;
                match &ty {
                    Type::List(item) if !item.has_equality() || self.one_in(2) => method(
                        self.exact(&ty),
                        self.pick(&["any", "all"]),
                        [self.callback(item, &Type::Bool)],
                    ),
                    Type::List(item) | Type::Map(item, _) => {
                        method(self.exact(&ty), "contains", [self.fitting(item)])
                    }
                    _ => return None,
                }
            }
        })
    }

    /// A string that no other string is part of, so that adding it again and again doubles nothing.
    pub(super) fn short_string(&mut self) -> Expression {
        let piece = match self.below(5) {
            0 => (self.exact(&Type::Int), Format::Zeros(1 + self.below(4))),
            1 => (self.exact(&Type::Float), Format::Decimals(self.below(3))),
            2 => (self.exact(&Type::Int), Format::Plain),
            _ => return Expression::String(self.pick(&STRINGS)),
        };
        Expression::Text(vec![piece])
    }

    fn string(&mut self) -> Option<Expression> {
        let string = &Type::String;
        Some(match self.below(10) {
            0 => self.short_string(),
            1..=2 => Expression::Text(self.several(1, 2, |this| (this.any_value(), Format::Plain))),
            3 => infix(self.exact(string), "+", self.short_string()),
            4 => infix(self.short_string(), "+", self.exact(string)),
            5 => method(self.exact(string), self.pick(&["upper", "lower", "trim"]), []),
            6 => method(self.exact(string), "replace", [Expression::String("a"), self.short_string()]),
            7 => self.slice(string)?,
            8 => {
                let Variable { name, .. } = self.variable_that(|each| each.ty == *string)?;
                let letter = index(variable(&name), self.place_in(&name));
                self.unless_empty(&name, letter, string)
            }
            _ => {
                let list = self.type_that(|ty| matches!(ty, Type::List(_)))?;
                method(self.exact(&list), "join", [Expression::String(";")])
            }
        })
    }
}
