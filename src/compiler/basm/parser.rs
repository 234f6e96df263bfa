//! Parses one line: a label, an instruction or a directive.

use super::expression::{expression, list};
use super::scanner::Scanner;
use super::syntax::{
    Binding, Branch, Declaration, Expression, ExpressionKind, ForLoop, InstructionLine, Macro, Routine,
    Setting, Statement, StatementKind,
};
use super::{Checked, error};
use crate::cpu::baker::instruction::{Instruction, OPCODES, Opcode, Type};
use crate::device::signal::Signal;
use crate::source::{Diagnostic, Diagnostics, Fragment, Span};

/// Each directive, without its `!`.
pub(super) const DIRECTIVES: [&str; 23] = [
    "include",
    "const",
    "enum",
    "var",
    "data",
    "local",
    "routine",
    "return",
    "macro",
    "if",
    "elif",
    "else",
    "while",
    "loop",
    "for",
    "break",
    "continue",
    "end",
    "title",
    "screen",
    "scale",
    "hide_cursor",
    "input_enabled",
];

pub(super) enum Line<'a> {
    Whole(StatementKind),
    /// A statement whose block runs to an `end!`.
    Open(StatementKind),
    /// `elif!`, or without a condition `else!`.
    Otherwise(Option<Expression>),
    End,
    Include(Fragment<'a>),
}

/// The label that is next, if any.
pub(super) fn label(scanner: &mut Scanner<'_>) -> Option<Checked<Statement>> {
    scanner.ahead().starts_with('.').then(|| {
        let word = scanner.word();
        match word.split_at(1).1 {
            name if name.is_empty() => error(word.span(), "a label needs a name after its dot"),
            name => Ok(Statement { span: word.span(), kind: StatementKind::Label(name.span()) }),
        }
    })
}

pub(super) fn line<'a>(scanner: &mut Scanner<'a>, diagnostics: &mut Diagnostics) -> Checked<Line<'a>> {
    let word = scanner.word();
    let line = match (word.strip_suffix("!"), Opcode::named(word.text)) {
        (Some(name), _) => directive(name, scanner, diagnostics)?,
        (_, Some(opcode)) => Line::Whole(StatementKind::InstructionLine(command(opcode, scanner)?)),
        _ if DIRECTIVES.contains(&word.text) => {
            let unknown = Diagnostic::new(word.span(), format!("unknown instruction `{}`", word.text));
            return Err(unknown.hint(format!("did you mean `{}!`?", word.text)));
        }
        _ => return Err(diagnostics.unknown_instruction(word, OPCODES.map(|(mnemonic, _)| mnemonic))),
    };
    if scanner.at_line_end() { Ok(line) } else { scanner.expected("the end of the line") }
}

/// What stands in for a line that did not parse, so that its `end!` is not a second error.
pub(super) fn stand_in<'a>(mut line: Scanner<'a>) -> Option<Line<'a>> {
    match line.word().text.to_ascii_lowercase().trim_end_matches('!') {
        "if" if line.rest_of_line().words().skip_while(|word| word.text != "then").nth(1).is_some() => None,
        "if" | "while" | "loop" | "for" | "routine" | "macro" => {
            Some(Line::Open(StatementKind::Unreadable(Vec::new())))
        }
        "end" => Some(Line::End),
        _ => None,
    }
}

fn command(opcode: Opcode, scanner: &mut Scanner<'_>) -> Checked<InstructionLine> {
    Ok(match opcode {
        Opcode::Ret => InstructionLine::Plain(Instruction::Ret),
        Opcode::Halt => InstructionLine::Plain(Instruction::Halt),
        Opcode::Pause => InstructionLine::Plain(Instruction::Pause),
        Opcode::Nop => InstructionLine::Plain(Instruction::Nop),
        Opcode::Jump(condition) => InstructionLine::Jump(condition, label_use(scanner, |_| false)?),
        Opcode::Call => call(scanner)?,
        Opcode::Sig => InstructionLine::Sig(signal(scanner)?, arguments_after_comma(scanner)?),
        Opcode::Dup => InstructionLine::Dup(Box::new(expression(scanner)?)),
        Opcode::Cast => {
            let target = expression(scanner)?;
            scanner.expect(",")?;
            InstructionLine::Cast(Box::new(target), type_name(scanner)?)
        }
        Opcode::Arithmetic(_) | Opcode::Cmp | Opcode::Push | Opcode::Mov | Opcode::Swp => {
            let first = expression(scanner)?;
            scanner.expect(",")?;
            let second = expression(scanner)?;
            match plain(opcode, &first.kind, &second.kind) {
                Some(instruction) => InstructionLine::Plain(instruction),
                None => InstructionLine::Operation(opcode, Box::new([first, second])),
            }
        }
    })
}

fn plain(opcode: Opcode, first: &ExpressionKind, second: &ExpressionKind) -> Option<Instruction> {
    match (opcode, first, second) {
        (Opcode::Push, &ExpressionKind::Target(target), &ExpressionKind::Literal(value)) => {
            Some(Instruction::Push(target, value))
        }
        (_, &ExpressionKind::Target(a), &ExpressionKind::Target(b)) => match opcode {
            Opcode::Arithmetic(operator) => Some(Instruction::Arithmetic(operator, a, b)),
            Opcode::Cmp => Some(Instruction::Cmp(a, b)),
            Opcode::Mov => Some(Instruction::Mov(a, b)),
            Opcode::Swp => Some(Instruction::Swp(a, b)),
            _ => None,
        },
        _ => None,
    }
}

fn label_use(scanner: &mut Scanner<'_>, ends: fn(char) -> bool) -> Checked<Span> {
    match scanner.word_before(ends) {
        name if name.is_empty() => scanner.expected("a label"),
        name => Ok(name.span()),
    }
}

fn call(scanner: &mut Scanner<'_>) -> Checked<InstructionLine> {
    // A label may hold commas, so a call that is all one word is that label if it cannot be anything else.
    let mut one_word = *scanner;
    let name = label_use(scanner, |character| character == ',')?;
    let whole = one_word.word();
    let may_be_label = one_word.at_line_end() && !whole.text.ends_with(',');
    match arguments_after_comma(scanner) {
        Ok(arguments) if scanner.at_line_end() => Ok(InstructionLine::Call(name, arguments)),
        _ if may_be_label => {
            *scanner = one_word;
            Ok(InstructionLine::Call(whole.span(), Vec::new()))
        }
        Ok(_) => scanner.expected("`,` or the end of the line"),
        Err(diagnostic) => Err(diagnostic),
    }
}

fn signal(scanner: &mut Scanner<'_>) -> Checked<Signal> {
    let word = scanner.word_before(|character| character == ',');
    match word.strip_prefix("%").and_then(|rest| rest.strip_suffix("%")) {
        Some(name) => Signal::resolve(name.text, word.span()),
        None => error(word.span(), "a signal's name goes between percent signs, like %flush_frame%"),
    }
}

fn arguments_after_comma(scanner: &mut Scanner<'_>) -> Checked<Vec<Expression>> {
    if scanner.eat(",") { list(scanner, expression) } else { Ok(Vec::new()) }
}

fn type_name(scanner: &mut Scanner<'_>) -> Checked<Type> {
    let Some(name) = scanner.name() else { return scanner.expected("a type") };
    Type::named(name.text)
        .ok_or_else(|| Diagnostic::unknown(name.span(), "type", name.text, Type::ALL.map(Type::name)))
}

fn directive<'a>(
    name: Fragment<'a>,
    scanner: &mut Scanner<'a>,
    diagnostics: &mut Diagnostics,
) -> Checked<Line<'a>> {
    let declare = |declaration: Declaration| Line::Whole(StatementKind::Declare(declaration));
    let mut setting =
        |setting: Setting| Ok(declare(Declaration::Header(setting, list(scanner, expression)?)));
    Ok(match name.text.to_ascii_lowercase().as_str() {
        "title" => setting(Setting::Title)?,
        "screen" => setting(Setting::Screen)?,
        "scale" => setting(Setting::Scale)?,
        "hide_cursor" => setting(Setting::HideCursor)?,
        "input_enabled" => setting(Setting::InputEnabled)?,
        "include" if scanner.at_line_end() => return scanner.expected("a path"),
        "include" => Line::Include(scanner.rest_of_line()),
        "const" => declare(Declaration::Constants(list(scanner, binding)?)),
        "enum" => declare(Declaration::Enum(list(scanner, binding)?)),
        "var" => declare(Declaration::Variables(list(scanner, binding)?)),
        "data" => {
            let name = scanner.expect_name()?.span();
            scanner.expect("=")?;
            scanner.continue_line();
            declare(Declaration::Data(name, list(scanner, expression)?))
        }
        "local" => Line::Whole(StatementKind::Local(list(scanner, binding)?)),
        "routine" => Line::Open(StatementKind::Routine(Box::new(routine(scanner)?))),
        "return" if scanner.at_line_end() => Line::Whole(StatementKind::Return(None)),
        "return" => Line::Whole(StatementKind::Return(Some(Box::new(expression(scanner)?)))),
        "macro" => {
            let name = scanner.expect_name()?.span();
            let parameters = optional_list(scanner, |scanner| Ok(scanner.expect_name()?.span()))?;
            Line::Open(StatementKind::Macro(Box::new(Macro { name, parameters, body: Vec::new() })))
        }
        "if" => conditional(scanner, diagnostics)?,
        "elif" => Line::Otherwise(Some(expression(scanner)?)),
        "else" => Line::Otherwise(None),
        "while" => Line::Open(StatementKind::Loop(Box::new(Branch {
            condition: Some(expression(scanner)?),
            body: Vec::new(),
        }))),
        "loop" => Line::Open(StatementKind::Loop(Box::new(Branch { condition: None, body: Vec::new() }))),
        "for" => Line::Open(StatementKind::For(Box::new(for_loop(scanner)?))),
        "break" => Line::Whole(StatementKind::Break),
        "continue" => Line::Whole(StatementKind::Continue),
        "end" => Line::End,
        _ => Line::Whole(StatementKind::UseMacro(name.span(), optional_list(scanner, expression)?)),
    })
}

fn optional_list<'a, T>(
    scanner: &mut Scanner<'a>,
    item: fn(&mut Scanner<'a>) -> Checked<T>,
) -> Checked<Vec<T>> {
    if scanner.at_line_end() || scanner.ahead().starts_with("->") {
        Ok(Vec::new())
    } else {
        list(scanner, item)
    }
}

fn binding(scanner: &mut Scanner<'_>) -> Checked<Binding> {
    let name = scanner.expect_name()?.span();
    let length = scanner.eat("[").then(|| expression(scanner)).transpose()?;
    if length.is_some() {
        scanner.expect("]")?;
    }
    Ok(Binding { name, length, value: scanner.eat("=").then(|| expression(scanner)).transpose()? })
}

fn routine(scanner: &mut Scanner<'_>) -> Checked<Routine> {
    let name = scanner.expect_name()?.span();
    let parameters = optional_list(scanner, |scanner| {
        Ok((scanner.expect_name()?.span(), scanner.eat(":").then(|| type_name(scanner)).transpose()?))
    })?;
    let result = scanner.eat("->").then(|| type_name(scanner)).transpose()?;
    Ok(Routine { name, parameters, result, body: Vec::new() })
}

fn conditional<'a>(scanner: &mut Scanner<'a>, diagnostics: &mut Diagnostics) -> Checked<Line<'a>> {
    let condition = Some(expression(scanner)?);
    if !scanner.keyword("then") {
        return Ok(Line::Open(StatementKind::If(vec![Branch { condition, body: Vec::new() }])));
    }
    if scanner.at_line_end() {
        return scanner.expected("an instruction after `then`");
    }
    let start = scanner.mark();
    let mut lookahead = *scanner;
    let is_another_if = lookahead.word().text.eq_ignore_ascii_case("if!");
    let consequence = if is_another_if { None } else { Some(line(scanner, diagnostics)?) };
    match consequence {
        Some(Line::Whole(kind)) => {
            let body = vec![Statement { span: scanner.since(start), kind }];
            Ok(Line::Whole(StatementKind::If(vec![Branch { condition, body }])))
        }
        _ => error(scanner.since(start), "only one instruction can follow `then`; use a block with `end!`"),
    }
}

fn for_loop(scanner: &mut Scanner<'_>) -> Checked<ForLoop> {
    let name = scanner.expect_name()?.span();
    if !scanner.keyword("in") {
        return scanner.expected("`in`");
    }
    let first = expression(scanner)?;
    scanner.expect("..")?;
    let inclusive = scanner.eat("=");
    let bound = expression(scanner)?;
    let stride = scanner.keyword("step").then(|| expression(scanner)).transpose()?;
    Ok(ForLoop { name, first, bound, inclusive, stride, body: Vec::new() })
}
