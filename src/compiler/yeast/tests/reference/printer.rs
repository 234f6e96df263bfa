//! Spells a program as source, with no more brackets than the reference's table of operators calls for.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::tree::{
    Block, Condition, Expression, Format, Function, Parameter, Pattern, Program, Statement, Type,
};

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 11] = [
    &["or"],
    &["and"],
    &["not"],
    &["==", "!=", "<", "<=", ">", ">="],
    &["??"],
    &["|"],
    &["^"],
    &["&"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "div", "%"],
];
const NEGATION: usize = LEVELS.len() + 1;
const POSTFIX: usize = NEGATION + 1;

fn level_of_operator(operator: &str) -> usize {
    1 + LEVELS.iter().position(|level| level.contains(&operator)).unwrap()
}

fn level(expression: &Expression) -> usize {
    match expression {
        Expression::Widen(inner) => level(inner),
        Expression::Closure(..) | Expression::If(..) | Expression::Match(..) => 0,
        Expression::Prefix("-", _) | Expression::Int(..0) => NEGATION,
        Expression::Prefix(operator, _) | Expression::Infix(operator, _) => level_of_operator(operator),
        _ => POSTFIX,
    }
}

fn lone_expression(block: &Block) -> Option<&Expression> {
    match (&block.statements[..], block.value.as_deref()) {
        ([], Some(expression)) | ([Statement::Do(expression)], None) => Some(expression),
        _ => None,
    }
}

fn spell(ty: &Type) -> String {
    match ty {
        Type::Int => "int".into(),
        Type::Float => "float".into(),
        Type::Bool => "bool".into(),
        Type::String => "string".into(),
        Type::List(item) => format!("[{}]", spell(item)),
        Type::Map(key, value) => format!("[{}: {}]", spell(key), spell(value)),
        Type::Tuple(parts) => spell_all(parts),
        Type::Optional(inner) if matches!(**inner, Type::Function(..)) => format!("({})?", spell(inner)),
        Type::Optional(inner) => format!("{}?", spell(inner)),
        Type::Function(parameters, result) => format!("fn{} -> {}", spell_all(parameters), spell(result)),
        Type::Record(name, _) | Type::Enum(name, _) => name.clone(),
    }
}

fn spell_all(types: &[Type]) -> String {
    format!("({})", types.iter().map(spell).collect::<Vec<_>>().join(", "))
}

#[derive(Default)]
pub(super) struct Printer {
    pub source: String,
    lines: HashMap<*const Expression, RangeInclusive<usize>>,
    line_breaks: usize,
    indent: usize,
    open_strings: usize,
}

impl Printer {
    pub fn of(program: &Program) -> Self {
        let mut printer = Self::default();
        printer.program(program);
        printer
    }

    pub fn lines_of(&self, expression: &Expression) -> RangeInclusive<usize> {
        self.lines[&std::ptr::from_ref(expression)].clone()
    }

    fn write(&mut self, text: &str) -> &mut Self {
        self.source += text;
        self
    }

    fn new_line(&mut self) -> &mut Self {
        if self.open_strings > 0 {
            return self.write(if self.source.ends_with('{') { " " } else { "; " });
        }
        self.line_breaks += 1;
        self.write(&format!("\n{}", "  ".repeat(self.indent)))
    }

    fn separated<T>(
        &mut self,
        items: &[T],
        between: &str,
        write: impl for<'p> Fn(&'p mut Self, &T) -> &'p mut Self,
    ) -> &mut Self {
        for (index, item) in items.iter().enumerate() {
            write(self.write(if index > 0 { between } else { "" }), item);
        }
        self
    }

    fn braced(&mut self, write: impl FnOnce(&mut Self)) -> &mut Self {
        self.write(" {").indent += 1;
        write(self);
        self.indent -= 1;
        self.new_line().write("}")
    }

    fn program(&mut self, program: &Program) {
        self.statements(&program.globals);
        self.statements(&program.main);
        for ty in &program.types {
            let Type::Enum(name, cases) = ty else { continue };
            self.new_line().write("enum ").write(name).braced(|printer| {
                for (case, carried) in cases.iter().enumerate() {
                    let carried = if carried.is_empty() { String::new() } else { spell_all(carried) };
                    printer.new_line().write(&format!("C{case}{carried}"));
                }
            });
        }
        for record in &program.records {
            self.new_line().write("record ").write(&record.name).braced(|printer| {
                for field in &record.fields {
                    printer.new_line().parameter(field);
                }
                printer.functions(program, Some(&record.name));
            });
        }
        self.functions(program, None);
    }

    fn functions(&mut self, program: &Program, record: Option<&str>) {
        for Function { name, owner, parameters, result, body } in &program.functions {
            if owner.as_ref().map(spell).as_deref() == record {
                let result = result.as_ref().map(|ty| format!(" -> {}", spell(ty))).unwrap_or_default();
                self.new_line().write(&format!("fn {name}(")).separated(parameters, ", ", Self::parameter);
                self.write(")").write(&result).block(body);
            }
        }
    }

    fn parameter(&mut self, Parameter { name, ty, default }: &Parameter) -> &mut Self {
        self.write(&format!("{name}: {}", spell(ty)));
        match default {
            Some(default) => self.write(" = ").expression(default),
            None => self,
        }
    }

    fn block(&mut self, block: &Block) -> &mut Self {
        self.braced(|printer| {
            printer.statements(&block.statements);
            if let Some(value) = &block.value {
                printer.new_line().expression(value);
            }
        })
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.new_line().statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) -> &mut Self {
        match statement {
            Statement::Declare { keyword, names, ty, value } => {
                let names = if let [name] = &names[..] { name } else { &format!("({})", names.join(", ")) };
                let ty = ty.as_ref().map(|ty| format!(": {}", spell(ty))).unwrap_or_default();
                self.write(&format!("{keyword} {names}{ty} = ")).expression(value)
            }
            Statement::LetElse(name, value, otherwise) => {
                self.write(&format!("let {name} = ")).operand(value, 1).write(" else").block(otherwise)
            }
            Statement::Assign(target, operator, value) => {
                self.expression(target).write(&format!(" {}= ", operator.unwrap_or(""))).expression(value)
            }
            Statement::Do(expression) => self.expression(expression),
            Statement::While(conditions, body) if conditions.is_empty() => self.write("loop").block(body),
            Statement::While(conditions, body) => self.write("while ").conditions(conditions).block(body),
            Statement::Count { name, from, to, is_inclusive, step, body } => {
                self.write(&format!("for {name} in ")).operand(from, 1);
                self.write(if *is_inclusive { "..=" } else { ".." }).operand(to, 1);
                if let Some(step) = step {
                    self.write(" step ").operand(step, 1);
                }
                self.block(body)
            }
            Statement::Each(names, subject, body) => {
                self.write(&format!("for {} in ", names.join(", "))).operand(subject, 1).block(body)
            }
            Statement::Break => self.write("break"),
            Statement::Continue => self.write("continue"),
            Statement::Return(None) => self.write("return"),
            Statement::Return(Some(value)) => self.write("return ").expression(value),
        }
    }

    fn conditions(&mut self, conditions: &[Condition]) -> &mut Self {
        if let [Condition::Test(test)] = conditions {
            return self.operand(test, 1);
        }
        self.separated(conditions, " and ", |printer, condition| match condition {
            Condition::Test(test) => printer.operand(test, level_of_operator("not")),
            Condition::Let(name, value) => {
                printer.write(&format!("let {name} = ")).operand(value, level_of_operator("??"))
            }
        })
    }

    fn operand(&mut self, expression: &Expression, loosest: usize) -> &mut Self {
        if level(expression) < loosest {
            self.write("(").expression(expression).write(")")
        } else {
            self.expression(expression)
        }
    }

    fn bracketed(&mut self, expressions: &[Expression]) -> &mut Self {
        self.write("(").separated(expressions, ", ", Self::expression).write(")")
    }

    fn expression(&mut self, expression: &Expression) -> &mut Self {
        let first_line = self.line_breaks + 1;
        match expression {
            Expression::Int(int) => self.write(&int.to_string()),
            Expression::Float(float) => self.write(&format!("{float:?}")),
            Expression::Bool(bool) => self.write(&bool.to_string()),
            Expression::String(text) => self.write(&format!("\"{text}\"")),
            Expression::None => self.write("none"),
            Expression::Text(pieces) => self.text(pieces),
            Expression::List(items) => self.write("[").separated(items, ", ", Self::expression).write("]"),
            Expression::Map(pairs) if pairs.is_empty() => self.write("[:]"),
            Expression::Map(pairs) => self
                .write("[")
                .separated(pairs, ", ", |printer, (key, value)| {
                    printer.expression(key).write(": ").expression(value)
                })
                .write("]"),
            Expression::Tuple(parts) => self.bracketed(parts),
            Expression::Case(name, case, carried) if carried.is_empty() => {
                self.write(&format!("{name}.C{case}"))
            }
            Expression::Case(name, case, carried) => {
                self.write(&format!("{name}.C{case}")).bracketed(carried)
            }
            Expression::Variable(name) | Expression::FunctionName(name) => self.write(name),
            Expression::Widen(inner) => self.expression(inner),
            Expression::Prefix(operator, inner) => {
                self.write(operator).write(" ").operand(inner, level(expression))
            }
            Expression::Infix(operator, operands) => {
                let level = level(expression);
                let is_comparison = level == level_of_operator("==");
                self.operand(&operands[0], level + usize::from(is_comparison));
                self.write(&format!(" {operator} ")).operand(&operands[1], level + 1)
            }
            Expression::Part(tuple, place) => self.operand(tuple, POSTFIX).write(&format!(".{place}")),
            Expression::Field(record, place) => self.operand(record, POSTFIX).write(&format!(".f{place}")),
            Expression::Index(operands) => {
                self.operand(&operands[0], POSTFIX).write("[").expression(&operands[1]).write("]")
            }
            Expression::Unwrap(inner) => self.operand(inner, POSTFIX).write("!"),
            Expression::Call { receiver, name, arguments } => {
                if let Some(receiver) = receiver {
                    self.operand(receiver, POSTFIX).write(".");
                }
                self.write(name).write("(").separated(arguments, ", ", |printer, argument| {
                    let label = argument.name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
                    printer.write(&label).expression(&argument.value)
                });
                self.write(")")
            }
            Expression::CallValue(callee, arguments) => self.operand(callee, POSTFIX).bracketed(arguments),
            Expression::LibraryFunction(name, arguments) => self.write(name).bracketed(arguments),
            Expression::LibraryMethod(name, arguments) => {
                self.operand(&arguments[0], POSTFIX).write(".").write(name).bracketed(&arguments[1..])
            }
            Expression::Closure(names, Some(Type::Function(types, result)), body) => {
                let typed: Vec<_> =
                    names.iter().zip(types).map(|(name, ty)| format!("{name}: {}", spell(ty))).collect();
                self.write(&format!("fn({}) -> {}", typed.join(", "), spell(result))).block(body)
            }
            Expression::Closure(names, _, body) => {
                self.write(&format!("fn({}) => ", names.join(", "))).expression(body.value.as_ref().unwrap())
            }
            Expression::If(conditions, then, None) => self.write("if ").conditions(conditions).block(then),
            Expression::If(conditions, then, Some(otherwise)) => {
                self.write("if ").conditions(conditions).block(then).write(" else");
                match lone_expression(otherwise) {
                    Some(next @ Expression::If(..)) => self.write(" ").expression(next),
                    _ => self.block(otherwise),
                }
            }
            Expression::Match(subject, arms) => self.write("match ").operand(subject, 1).braced(|printer| {
                for (pattern, body) in arms {
                    printer.new_line().pattern(pattern).write(" =>");
                    match (&body.statements[..], &body.value) {
                        ([], Some(value)) => printer.write(" ").expression(value),
                        ([statement], None) => printer.write(" ").statement(statement),
                        _ => printer.block(body),
                    };
                }
            }),
        };
        self.lines.insert(expression, first_line..=self.line_breaks + 1);
        self
    }

    fn text(&mut self, pieces: &[(Expression, Format)]) -> &mut Self {
        self.write("\"").open_strings += 1;
        for (value, format) in pieces {
            self.write("{").expression(value).write(&match format {
                Format::Plain => "};".into(),
                Format::Zeros(width) => format!(":0{width}}};"),
                Format::Decimals(count) => format!(":.{count}}};"),
            });
        }
        self.open_strings -= 1;
        self.write("\"")
    }

    fn pattern(&mut self, pattern: &Pattern) -> &mut Self {
        match pattern {
            Pattern::Case(case, names) if names.is_empty() => self.write(&format!("C{case}")),
            Pattern::Case(case, names) => self.write(&format!("C{case}({})", names.join(", "))),
            Pattern::Literals(literals) => self.separated(literals, ", ", Self::expression),
            Pattern::Anything => self.write("_"),
        }
    }
}
