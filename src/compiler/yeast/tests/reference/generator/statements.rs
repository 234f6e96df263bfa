//! Random statements, and the branches that statements and expressions share.

use super::super::tree::{Block, Condition, Expression, Pattern, Statement, Type};
use super::expressions::{STRINGS, index};
use super::{Exits, Generator, Variable, infix, length, method, print, variable, when};

/// Nothing is added to a collection of this length, because loops that add would double it each time.
const FULL: i64 = 7;
/// Ways to share out the first few literals among the arms before a `_`.
const ARMS: [&[&[usize]]; 3] = [&[&[1]], &[&[0, 3], &[2]], &[&[4], &[1, 2, 5], &[0]]];

impl Generator {
    pub(super) fn statements(&mut self, fewest: usize, most: usize) -> Vec<Statement> {
        self.several(fewest, most, |this| this.deeper(Self::statement)).into_iter().flatten().collect()
    }

    fn statement(&mut self) -> Option<Vec<Statement>> {
        let body = |this: &mut Self, _| this.statements(1, 2).into();
        Some(vec![match self.below(if self.depth == 0 { 12 } else { 21 }) {
            0..=1 => self.declaration(),
            2..=4 => {
                let Variable { name, ty, .. } = self.variable_that(|each| each.is_assignable)?;
                self.assignment(variable(&name), &ty)
            }
            5 => {
                let ty = self.type_that(|ty| matches!(ty, Type::Record(..)))?;
                let Type::Record(_, fields) = &ty else { return None };
                let (record, place) = (self.exact(&ty), self.below(fields.len()));
                self.assignment(Expression::Field(record.into(), place), &fields[place])
            }
            6..=8 => {
                let collection = self.collection()?;
                self.change(&collection)?
            }
            9..=10 => print(self.any_value()),
            11 => {
                let signature = self.pick_among(self.signatures.clone())?;
                Statement::Do(self.call(&signature, None))
            }
            12..=13 => {
                let (conditions, then) = self.scoped(|this| (this.conditions(), body(this, true)));
                let otherwise = self.one_in(2).then(|| self.scoped(|this| body(this, false)));
                Statement::Do(Expression::If(conditions, then, otherwise))
            }
            14 => Statement::Do(self.branches(body)),
            15 => {
                let exit = self.exit()?;
                when(self.exact(&Type::Bool), exit)
            }
            16 => {
                let (exit, ty) = (self.exit()?, self.any_type());
                let value = self.optional(&ty)?;
                Statement::LetElse(self.declare(&ty, false), value, vec![exit].into())
            }
            17 => self.count(),
            18 => return Some(self.counted_while()),
            _ => self.each()?,
        }])
    }

    pub(super) fn declaration(&mut self) -> Statement {
        let (ty, is_assignable, is_typed) = (self.any_type(), !self.one_in(4), self.one_in(2));
        let value = if is_typed { self.fitting(&ty) } else { self.exact(&ty) };
        let names = match &ty {
            Type::Tuple(parts) if !is_typed => {
                parts.iter().map(|part| self.declare(part, is_assignable)).collect()
            }
            _ => vec![self.declare_or_hide(&ty, is_assignable)],
        };
        let keyword = if is_assignable { "var" } else { "let" };
        Statement::Declare { keyword, names, ty: is_typed.then_some(ty), value }
    }

    /// Sometimes takes the name of an outer block's variable. Each type keeps one that is in sight.
    fn declare_or_hide(&mut self, ty: &Type, is_assignable: bool) -> String {
        let (outer, own) = self.variables.split_at(self.block_start);
        let can_hide = |each: &&Variable| {
            each.ty == *ty && each.name.starts_with('v') && own.iter().all(|other| other.name != each.name)
        };
        let names: Vec<String> = outer.iter().filter(can_hide).map(|each| each.name.clone()).collect();
        match self.pick_among(names) {
            Some(name) if self.one_in(5) => {
                self.variables.push(Variable { name: name.clone(), ty: ty.clone(), is_assignable });
                name
            }
            _ => self.declare(ty, is_assignable),
        }
    }

    fn assignment(&mut self, target: Expression, ty: &Type) -> Statement {
        let operator = match ty {
            Type::Int => self.pick(&["+", "+", "-", "*", "%", "^"]),
            Type::Float => self.pick(&["+", "-", "*", "/", "%"]),
            Type::String => "+",
            _ => return Statement::Assign(target, None, self.fitting(ty)),
        };
        match (ty, operator) {
            _ if self.one_in(2) => Statement::Assign(target, None, self.fitting(ty)),
            (Type::Int, "%") => {
                Statement::Assign(target, Some(operator), infix(self.exact(ty), "|", Expression::Int(1)))
            }
            (Type::String, _) => Statement::Assign(target, Some(operator), self.short_string()),
            _ => Statement::Assign(target, Some(operator), self.fitting(ty)),
        }
    }

    pub(super) fn collection(&mut self) -> Option<Variable> {
        self.variable_that(|each| matches!(each.ty, Type::List(_) | Type::Map(..)))
    }

    fn change(&mut self, Variable { name, ty, .. }: &Variable) -> Option<Statement> {
        let call = |method_name, arguments: Vec<Expression>| {
            Statement::Do(method(variable(name), method_name, arguments))
        };
        let has_room = infix(length(name), "<", Expression::Int(FULL));
        let has_items = infix(length(name), ">", Expression::Int(0));
        Some(match (ty, self.below(14)) {
            (_, 0) if self.one_in(3) => call("clear", vec![]),
            (Type::List(item), 1..=4) => when(has_room, call("push", vec![self.fitting(item)])),
            (Type::List(item), 5) => {
                let place = infix(self.exact(&Type::Int), "%", infix(length(name), "+", Expression::Int(1)));
                when(has_room, call("insert", vec![place, self.fitting(item)]))
            }
            (Type::List(item), 6..=7) => {
                let target = index(variable(name), self.place_in(name));
                when(has_items, self.assignment(target, item))
            }
            (Type::List(_), 8) => when(has_items, call("remove_at", vec![self.place_in(name)])),
            (Type::List(item), 9) if item.has_equality() => call("remove", vec![self.fitting(item)]),
            (Type::List(item), 10) => call("remove_if", vec![self.callback(item, &Type::Bool)]),
            (Type::List(item), 11) if item.has_order() => call("sort", vec![]),
            (Type::List(item), 12) => {
                let key = self.type_that(Type::has_order)?;
                call("sort_by", vec![self.callback(item, &key)])
            }
            (Type::List(_), 13) => call("reverse", vec![]),
            (Type::Map(key, value), 1..=6) => when(
                has_room,
                Statement::Assign(index(variable(name), self.fitting(key)), None, self.fitting(value)),
            ),
            (Type::Map(_, value), 7..=9) => {
                let target = index(variable(name), self.key_in(name));
                when(has_items, self.assignment(target, value))
            }
            (Type::Map(key, _), 10) => call("remove", vec![self.fitting(key)]),
            (Type::Map(..), 11..=13) => when(has_items, call("remove", vec![self.key_in(name)])),
            _ => return None,
        })
    }

    pub(super) fn exit(&mut self) -> Option<Statement> {
        let Exits { can_break, can_return, result } = self.exits.clone();
        match self.below(3) {
            0 if can_break => Some(Statement::Break),
            1 if can_break => Some(Statement::Continue),
            _ => can_return.then(|| Statement::Return(result.map(|ty| self.fitting(&ty)))),
        }
    }

    pub(super) fn conditions(&mut self) -> Vec<Condition> {
        self.several(1, 2, |this| {
            let ty = this.any_type();
            match this.one_in(2).then(|| this.optional(&ty)).flatten() {
                Some(value) => Condition::Let(this.declare(&ty, false), value),
                None => Condition::Test(this.exact(&Type::Bool)),
            }
        })
    }

    /// An `if` with an `else`, or a `match`. `body` is told which one branch is to set the type of the whole.
    pub(super) fn branches(&mut self, mut body: impl FnMut(&mut Self, bool) -> Block) -> Expression {
        let subject = self
            .type_that(|ty| matches!(ty, Type::Int | Type::String | Type::Bool | Type::Enum(..)))
            .unwrap();
        let leader = self.below(2);
        if subject == Type::Bool || self.one_in(3) {
            let (conditions, then) = self.scoped(|this| (this.conditions(), body(this, leader == 0)));
            return Expression::If(conditions, then, Some(self.scoped(|this| body(this, leader == 1))));
        }
        let mut value = self.exact(&subject);
        let mut arms = Vec::new();
        if let Type::Enum(_, cases) = &subject {
            for (case, carried) in cases.iter().enumerate().rev() {
                arms.push(self.scoped(|this| {
                    let is_wild = case == 0 && this.one_in(2);
                    let names =
                        carried.iter().filter(|_| !is_wild).map(|ty| this.declare(ty, false)).collect();
                    let pattern = if is_wild { Pattern::Anything } else { Pattern::Case(case, names) };
                    (pattern, body(this, case == leader % cases.len()))
                }));
            }
        } else {
            let literal = if subject == Type::Int {
                value = infix(value, "%", Expression::Int(self.pick(&[-3, 4, 7])));
                |place: usize| Expression::Int(place as i64 - 1)
            } else {
                |place: usize| Expression::String(STRINGS[place])
            };
            let mut patterns = self.pick(&ARMS).iter();
            while arms.last().is_none_or(|(pattern, _)| !matches!(pattern, Pattern::Anything)) {
                let literals = patterns.next().map(|places| places.iter().copied().map(literal).collect());
                let block = self.scoped(|this| body(this, arms.len() == leader));
                arms.push((literals.map_or(Pattern::Anything, Pattern::Literals), block));
            }
        }
        Expression::Match(value.into(), arms)
    }

    fn in_loop<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        self.with_exits(Exits { can_break: true, ..self.exits.clone() }, |this| this.scoped(make))
    }

    fn count(&mut self) -> Statement {
        // Bounds near the ends of `int` show whether the count wraps.
        let base = self.pick(&[0, 0, 0, -2, i64::MAX - 3, i64::MIN]);
        let [from, to] = [(); 2].map(|()| match self.below(3) {
            0 => Expression::Int(base + self.random.between(0, 3)),
            _ => infix(Expression::Int(base), "+", infix(self.exact(&Type::Int), "%", Expression::Int(4))),
        });
        let step = match self.below(3) {
            0 => Some(Expression::Int(self.pick(&[-2, -1, 1, 2, i64::MAX]))),
            1 => Some(infix(infix(self.exact(&Type::Int), "%", Expression::Int(8)), "|", Expression::Int(1)))
                .map(|odd| infix(odd, "-", Expression::Int(4))),
            _ => None,
        };
        let (name, body) =
            self.in_loop(|this| (this.declare(&Type::Int, false), this.statements(1, 3).into()));
        Statement::Count { name, from, to, is_inclusive: self.one_in(2), step, body }
    }

    /// A `while` or a `loop`, after the counter that makes it end.
    fn counted_while(&mut self) -> Vec<Statement> {
        let (counter, most) = (self.new_name("rounds"), Expression::Int(self.random.between(1, 4)));
        let mut body = vec![Statement::Assign(variable(&counter), Some("+"), Expression::Int(1))];
        let mut conditions = Vec::new();
        self.scoped(|this| {
            if this.one_in(2) {
                body.push(when(infix(variable(&counter), ">", most), Statement::Break));
            } else {
                conditions.push(Condition::Test(infix(variable(&counter), "<", most)));
                conditions.extend(
                    this.with_exits(Exits { can_break: false, ..this.exits.clone() }, Self::conditions),
                );
            }
            body.extend(
                this.with_exits(Exits { can_break: true, ..this.exits.clone() }, |this| {
                    this.statements(1, 3)
                }),
            );
        });
        let first =
            Statement::Declare { keyword: "var", names: vec![counter], ty: None, value: Expression::Int(0) };
        vec![first, Statement::While(conditions, body.into())]
    }

    /// A `for` whose body tends to change what it goes through.
    fn each(&mut self) -> Option<Statement> {
        if self.one_in(8) {
            let text = self.short_string();
            let (name, body) =
                self.in_loop(|this| (this.declare(&Type::String, false), this.statements(1, 2).into()));
            return Some(Statement::Each(vec![name], text, body));
        }
        let collection = self.collection()?;
        let subject = if self.one_in(4) { self.exact(&collection.ty) } else { variable(&collection.name) };
        let types = match (&collection.ty, self.one_in(3)) {
            (Type::List(item), true) => vec![&Type::Int, item],
            (Type::Map(key, value), false) => vec![&**key, value],
            (Type::List(first) | Type::Map(first, _), _) => vec![&**first],
            _ => return None,
        };
        Some(self.in_loop(|this| {
            let names: Vec<String> = types.iter().map(|ty| this.declare(ty, false)).collect();
            let mut body: Vec<_> = names.iter().map(|name| print(variable(name))).collect();
            for _ in 0..this.below(3) {
                let change = this.deeper(|this| this.change(&collection));
                if !reorders(&change) || this.one_in(10) {
                    body.push(change);
                }
            }
            body.extend(this.statements(0, 2));
            Statement::Each(names, subject, body.into())
        }))
    }
}

/// Whether a change is one that faults under a loop.
fn reorders(change: &Statement) -> bool {
    match change {
        Statement::Do(Expression::If(_, then, _)) => then.statements.iter().any(reorders),
        Statement::Do(Expression::LibraryMethod(name, _)) => {
            ["insert", "reverse", "sort", "sort_by"].contains(name)
        }
        _ => false,
    }
}
