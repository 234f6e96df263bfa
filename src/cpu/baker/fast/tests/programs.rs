//! Random programs: mostly well typed and balanced, so that their loops get hot, with a share of anything at all.

use crate::cpu::baker::instruction::Target::{BasePointer, Framebuffer, Key, Ram, Slot, Stack};
use crate::cpu::baker::instruction::{Condition, Instruction, Operator, Target, Type};
use crate::cpu::baker::machine::MAX_SLOTS;
use crate::device::Value;
use crate::device::picture::Color;
use crate::device::random::Random;
use crate::device::signal::{Kind, Signal};

const OPERATORS: [Operator; 7] =
    [Operator::Add, Operator::Add, Operator::Sub, Operator::Sub, Operator::Mul, Operator::Div, Operator::Rem];
const CONDITIONS: [Condition; 5] = [
    Condition::Less,
    Condition::Greater,
    Condition::Equal,
    Condition::LessOrEqual,
    Condition::GreaterOrEqual,
];
/// The type that variable `n` usually holds is the `n`th of these, round and round.
const TYPES: [Type; 8] =
    [Type::Int, Type::Float, Type::Addr, Type::Int, Type::Color, Type::Bool, Type::Float, Type::Char];
const FRAME: u64 = 4;
const BIN: Target = Slot(19);
const FIRST_COUNTER: u64 = 100;

pub(super) struct Dice(pub Random);

impl Dice {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0.between(0, bound as i64 - 1) as u64
    }

    pub fn one_in(&mut self, odds: u64) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    pub fn value(&mut self, kind: Type) -> Value {
        let edges =
            [0, -1, i64::MIN, i64::MAX, 64, 1 << 32, 65_535, MAX_SLOTS as i64 - 278, MAX_SLOTS as i64 - 21];
        let whole = if self.one_in(24) { self.pick(&edges) } else { self.below(12) as i64 };
        match kind {
            Type::Int => Value::Int(whole),
            // Slots far up make each comparison of two machines slow.
            Type::Addr if (65_535..1 << 32).contains(&whole) && !self.one_in(40) => Value::Addr(1),
            Type::Addr => Value::Addr(whole as u64),
            Type::Float if self.one_in(12) => Value::Float(self.pick(&[
                f64::NAN,
                f64::INFINITY,
                -0.0,
                0.499_999_999_999_999_94,
                -1e19,
                1e19,
                4_503_599_627_370_497.0,
            ])),
            Type::Float => Value::Float(whole as f64 / 2.0 - 2.0),
            Type::Bool => Value::Bool(whole % 2 == 0),
            Type::Color => Value::Color(Color::from_hex(whole as u32)),
            Type::Char => Value::Char(self.pick(&['a', 'b', 'é', char::MAX])),
        }
    }
}

struct Writer<'a> {
    dice: &'a mut Dice,
    code: Vec<Instruction>,
    routines: Vec<u32>,
    /// One statement in this many is an arbitrary instruction.
    order: u64,
    cells: u64,
    counters: u64,
}

pub(super) fn program(dice: &mut Dice) -> Vec<Instruction> {
    let (order, cells) = (dice.pick(&[2, 8, 40, 200, 100_000]), dice.pick(&[8, 8, 64]));
    let mut writer = Writer { dice, code: Vec::new(), routines: Vec::new(), order, cells, counters: 0 };
    let skip = writer.jump_ahead(Condition::Always);
    for _ in 0..writer.dice.below(6) {
        writer.routine();
    }
    writer.land(skip);
    writer.code.push(Instruction::Push(BasePointer, Value::Addr(FRAME)));
    writer.set_variables((0..8).map(|n| Slot(8 + n)));
    writer.set_variables((0..cells).map(Ram));
    writer.set_variables((0..FRAME).map(|n| Slot(20 + n)));
    writer.repeat(3);
    writer.code
}

impl Writer<'_> {
    fn here(&self) -> u32 {
        self.code.len() as u32
    }

    fn jump_ahead(&mut self, condition: Condition) -> usize {
        self.code.push(Instruction::Jump(condition, 0));
        self.code.len() - 1
    }

    fn land(&mut self, jump: usize) {
        let here = self.here();
        *self.code[jump].destination().unwrap() = here;
    }

    fn raise(&mut self, name: &str) {
        self.code.push(Instruction::Sig(Signal::named(name).unwrap()));
    }

    fn push(&mut self, value: Value) {
        self.code.push(Instruction::Push(Stack, value));
    }

    fn set(&mut self, target: Target, kind: Type) {
        self.code.push(Instruction::Push(target, self.dice.value(kind)));
    }

    fn set_variables(&mut self, targets: impl Iterator<Item = Target>) {
        for (target, &kind) in targets.zip(TYPES.iter().cycle()) {
            self.set(target, kind);
        }
    }

    fn move_base(&mut self, operator: Operator) {
        self.push(Value::Addr(FRAME));
        self.code.push(Instruction::Arithmetic(operator, BasePointer, Stack));
    }

    fn variable(&mut self, kind: Type) -> Target {
        loop {
            let n = self.dice.below(self.cells);
            match self.dice.below(3) {
                _ if TYPES[n as usize % 8] != kind => {}
                0 if n % 8 < FRAME => return Slot(20 + n % 8),
                1 => return Slot(8 + n % 8),
                _ => return Ram(n),
            }
        }
    }

    /// Takes an `int` and leaves one. Some call themselves.
    fn routine(&mut self) {
        let start = self.here();
        self.move_base(Operator::Add);
        self.set_variables((0..FRAME).map(|n| Slot(20 + n)));
        self.code.push(Instruction::Mov(Slot(20), Stack));
        if self.dice.one_in(4) {
            self.code.extend([Instruction::Push(BIN, Value::Int(0)), Instruction::Cmp(Slot(20), BIN)]);
            let bottom = self.jump_ahead(Condition::LessOrEqual);
            let operator = self.dice.pick(&[Operator::Sub, Operator::Div]);
            self.code.extend([Instruction::Dup(Slot(20)), Instruction::Push(Stack, Value::Int(2))]);
            self.code.extend([Instruction::Arithmetic(operator, Stack, Stack), Instruction::Call(start)]);
            self.code.push(Instruction::Mov(Slot(23), Stack));
            self.land(bottom);
        }
        self.block(1);
        self.expression(Type::Int, 1);
        self.move_base(Operator::Sub);
        self.code.push(Instruction::Ret);
        self.routines.push(start);
    }

    fn block(&mut self, depth: u32) {
        for _ in 0..=self.dice.below(5) {
            if self.dice.one_in(self.order) { self.anything() } else { self.statement(depth) }
        }
    }

    fn repeat(&mut self, depth: u32) {
        self.counters += 1;
        let counter = Ram(FIRST_COUNTER + self.counters);
        self.code.push(Instruction::Push(counter, Value::Int(self.dice.pick(&[2, 5, 20, 100]))));
        let head = self.here();
        self.block(depth);
        self.push(Value::Int(1));
        self.code.push(Instruction::Arithmetic(Operator::Sub, counter, Stack));
        self.code.extend([Instruction::Push(BIN, Value::Int(0)), Instruction::Cmp(counter, BIN)]);
        self.code.push(Instruction::Jump(Condition::Greater, head));
    }

    fn statement(&mut self, depth: u32) {
        let kind = self.dice.pick(&TYPES);
        let (variable, other) = (self.variable(kind), self.variable(kind));
        match self.dice.below(if depth == 0 { 9 } else { 15 }) {
            0 | 1 => {
                self.expression(kind, 2);
                self.code.push(Instruction::Mov(variable, Stack));
            }
            2 if matches!(kind, Type::Int | Type::Addr | Type::Float) => {
                self.expression(kind, 1);
                self.code.push(Instruction::Arithmetic(self.dice.pick(&OPERATORS), variable, Stack));
            }
            3 if variable != other => self.code.push(Instruction::Swp(variable, other)),
            4 => {
                self.expression(Type::Addr, 0);
                self.code.push(Instruction::Mov(Slot(0), Stack));
                self.expression(Type::Color, 1);
                self.code.push(Instruction::Mov(Framebuffer, Stack));
            }
            5 => self.item(Some(Type::Int)),
            6 => self.any_signal(),
            7 => self.index_by_base(),
            8 if self.dice.one_in(2) => {
                for kind in [Type::Int, Type::Addr, Type::Int] {
                    self.expression(kind, 0);
                }
                self.code.extend(self.dice.one_in(2).then_some(Instruction::Cast(Stack, Type::Color)));
                self.raise("pixel");
            }
            9 => self.repeat(depth - 1),
            10 => {
                // A value waits on the stack while other things happen.
                self.expression(kind, 1);
                self.block(depth - 1);
                self.code.push(Instruction::Mov(variable, Stack));
            }
            11.. => self.branch(kind, depth - 1),
            _ => self.set(variable, kind),
        }
    }

    fn branch(&mut self, kind: Type, depth: u32) {
        self.expression(kind, 1);
        let (variable, condition) = (self.variable(kind), self.dice.pick(&CONDITIONS));
        self.code.extend([Instruction::Mov(BIN, Stack), Instruction::Cmp(variable, BIN)]);
        if self.dice.one_in(6) {
            self.statement(0);
        }
        let otherwise = self.jump_ahead(condition);
        self.block(depth);
        let condition = self.dice.pick(&[Condition::Always, Condition::Always, Condition::Less]);
        let done = self.jump_ahead(condition);
        self.land(otherwise);
        self.block(depth);
        self.land(done);
    }

    /// Uses a slot that may also be one of the frame's, and goes back to the frame.
    fn index_by_base(&mut self) {
        self.code.push(Instruction::Dup(Ram(FIRST_COUNTER + self.counters)));
        self.code.extend([Instruction::Cast(Stack, Type::Addr), Instruction::Swp(BasePointer, Stack)]);
        self.expression(Type::Int, 0);
        self.code.push(Instruction::Mov(Slot(20), Stack));
        self.code.push(Instruction::Mov(BasePointer, Stack));
    }

    /// Loads, or stores a value of this type, among the cells that variables also use.
    fn item(&mut self, stored: Option<Type>) {
        self.expression(Type::Int, 1);
        // Mostly the index is that of an `int`.
        self.code.push(Instruction::Push(Stack, Value::Int(self.dice.pick(&[24, 24, 24, 25]))));
        self.raise("bit_and");
        if let Some(kind) = stored {
            self.expression(kind, 1);
        }
        let verb = if stored.is_some() { "store" } else { "load" };
        if self.dice.one_in(3) {
            return self.raise(verb);
        }
        let (array, length) = self.dice.pick(&[(0, 26), (0, 26), (3, 26), (8, 17), (65_520, 26)]);
        for argument in [array, length] {
            self.push(Value::Int(argument));
        }
        self.raise(&format!("{verb}_item"));
    }

    fn any_signal(&mut self) {
        let signal = self.dice.pick(&Signal::all().collect::<Vec<_>>());
        for parameter in signal.parameters() {
            match (parameter.kind, parameter.name) {
                (Kind::Float, _) => self.expression(Type::Float, 0),
                (Kind::Any, _) => self.expression(Type::Int, 0),
                _ => self.code.push(Instruction::Push(Stack, Value::Int(self.dice.0.between(0, 4)))),
            }
        }
        self.code.push(Instruction::Sig(signal));
        self.code.extend(signal.result().map(|_| Instruction::Mov(BIN, Stack)));
    }

    fn expression(&mut self, kind: Type, depth: u32) {
        let Some(depth) = depth.checked_sub(1) else {
            let variable = self.variable(kind);
            return match (self.dice.below(6), kind) {
                (0 | 1, _) => self.set(Stack, kind),
                (2, Type::Addr) => self.code.push(Instruction::Dup(BasePointer)),
                (2, Type::Color) => self.code.push(Instruction::Dup(Framebuffer)),
                (2, Type::Bool) => self.code.push(Instruction::Dup(Key(32))),
                _ => self.code.push(Instruction::Dup(variable)),
            };
        };
        match (self.dice.below(9), kind) {
            (0..=2, Type::Int | Type::Addr | Type::Float) => {
                for _ in 0..2 {
                    self.expression(kind, depth);
                }
                self.code.extend(self.dice.one_in(4).then_some(Instruction::Swp(Stack, Stack)));
                self.code.push(Instruction::Arithmetic(self.dice.pick(&OPERATORS), Stack, Stack));
            }
            (3, Type::Int) => {
                for _ in 0..2 {
                    self.expression(kind, depth);
                }
                let name =
                    self.dice.pick(&["bit_and", "bit_or", "bit_xor", "shift_left", "shift_right", "random"]);
                self.raise(name);
            }
            (3, Type::Float) | (4, Type::Int) => {
                self.expression(Type::Float, depth);
                self.raise(if kind == Type::Int { "floor" } else { "sqrt" });
            }
            (5, Type::Int) => self.item(None),
            (6 | 7, Type::Int) if !self.routines.is_empty() => {
                self.expression(kind, depth);
                self.code.push(Instruction::Call(self.dice.pick(&self.routines)));
            }
            (_, Type::Bool) => self.expression(kind, 0),
            _ => {
                let from = match kind {
                    Type::Int => self.dice.pick(&[Type::Addr, Type::Float, Type::Color, Type::Char]),
                    Type::Addr => self.dice.pick(&[Type::Int, Type::Float, Type::Color]),
                    _ => self.dice.pick(&[Type::Int, Type::Addr]),
                };
                self.expression(from, depth);
                self.code.push(Instruction::Cast(Stack, kind));
            }
        }
    }

    fn any_target(&mut self) -> Target {
        let kind = self.dice.pick(&TYPES);
        let odd =
            [Slot(0), Slot(24), Slot(45), Slot(u64::MAX), Key(32), Key(1 << 40), Ram(65_535), Ram(65_536)];
        match self.dice.below(8) {
            0..=2 => self.variable(kind),
            3 | 4 => Stack,
            5 => self.dice.pick(&[BasePointer, BasePointer, Framebuffer]),
            6 => self.dice.pick(&[BIN, Slot(0), Slot(20), Slot(22)]),
            _ => self.dice.pick(&odd),
        }
    }

    fn anything(&mut self) {
        let (a, b, kind) = (self.any_target(), self.any_target(), self.dice.pick(&TYPES));
        let anywhere = self.dice.below(u64::from(self.here()) + 40) as u32;
        let instruction = match self.dice.below(20) {
            0..=2 => Instruction::Arithmetic(self.dice.pick(&OPERATORS), a, b),
            3 | 4 => Instruction::Cmp(a, b),
            5 | 6 => Instruction::Cast(a, kind),
            7 | 8 => Instruction::Push(a, self.dice.value(kind)),
            9..=11 => Instruction::Mov(a, b),
            12..=14 => Instruction::Swp(a, b),
            15 => Instruction::Dup(a),
            16 => Instruction::Jump(self.dice.pick(&CONDITIONS), anywhere),
            17 => Instruction::Sig(self.dice.pick(&Signal::all().collect::<Vec<_>>())),
            18 => Instruction::Call(anywhere),
            _ => self.dice.pick(&[Instruction::Ret, Instruction::Pause, Instruction::Nop, Instruction::Halt]),
        };
        self.code.push(instruction);
    }
}
