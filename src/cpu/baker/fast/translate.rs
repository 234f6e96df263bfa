//! What each instruction does to the shadow, and the operations that it leaves.
//!
//! An instruction first reads its operands and emits its guards, none of which changes what the shadow means, and
//! only then takes and puts. So a failed guard, like a `None` here, leaves the whole instruction to the interpreter.

use super::op::{BASE, Op, Operand, RECORDS, UNRECORDED, ZERO, record_bit};
use super::operations::Code;
use super::recorder::{Flow, Recorder};
use super::shadow::{Place, Shadow};
use crate::cpu::baker::instruction::{Condition, Instruction, Operator, Target, Type};
use crate::cpu::baker::machine::{CURSOR_SLOT, FIRST_FRAME_SLOT, SLOT_LIMIT};
use crate::device::Value;
use crate::device::memory::{MEMORY_CELLS, Memory};

/// How many calls deep a recording follows without touching the real call stack.
const MOST_CALLS: usize = 4;
const CURSOR: Place = Place::Slot(CURSOR_SLOT as i32);

/// `None` for a target that is no slot or cell, or is past the limit.
fn place_of(target: Target) -> Option<Place> {
    match target {
        Target::Slot(slot) if slot < FIRST_FRAME_SLOT => Some(Place::Slot(slot as i32)),
        Target::Slot(slot) if slot < SLOT_LIMIT as u64 => {
            Some(Place::Frame(2 * FIRST_FRAME_SLOT as i32 - 1 - slot as i32))
        }
        Target::Ram(cell) if cell < MEMORY_CELLS as u64 => Some(Place::Cell(cell as i32)),
        _ => None,
    }
}

/// Whether using one of the targets can move the other.
fn moves_cursor(a: Target, b: Target) -> bool {
    [a, b].contains(&Target::Framebuffer) && [a, b].map(place_of).contains(&Some(CURSOR))
}

impl Recorder<'_> {
    pub fn translate(&mut self, instruction: Instruction, memory: &Memory) -> Option<Flow> {
        match instruction {
            Instruction::Arithmetic(operator, dest, src) => self.arithmetic(operator, dest, src, memory)?,
            Instruction::Cmp(a, b) => {
                let (second, first) = self.read_both(b, a, memory)?;
                let code = match first.kind {
                    kind if kind != second.kind => return None,
                    Type::Int => Code::CompareInt,
                    Type::Float => Code::CompareFloat,
                    _ => Code::CompareUnsigned,
                };
                self.emit(Op { a: first.register, b: second.register, ..Op::new(code) });
            }
            Instruction::Cast(target, to) => {
                let value = self.read(target, 0, memory)?;
                let result = self.cast(value, to);
                self.transfer(target, result, Some(target), memory)?;
            }
            Instruction::Push(target, value) => {
                let value = self.constant(value);
                self.transfer(target, value, None, memory)?;
            }
            Instruction::Mov(dest, src) if moves_cursor(dest, src) => return None,
            Instruction::Mov(dest, src) => {
                let value = self.read(src, 0, memory)?;
                self.transfer(dest, value, Some(src), memory)?;
            }
            Instruction::Swp(a, b) => self.swap(a, b, memory)?,
            Instruction::Dup(target) => {
                let value = self.read(target, 0, memory)?;
                self.transfer(Target::Stack, value, None, memory)?;
            }
            Instruction::Nop => {}
            Instruction::Jump(condition, to) => return Some(self.jump(condition, to)),
            Instruction::Call(to) => return self.call(to),
            Instruction::Ret => return self.ret(),
            Instruction::Sig(signal) => {
                self.signal(signal, memory);
                return Some(Flow::Onward);
            }
            Instruction::Halt | Instruction::Pause => return None,
        }
        self.advance(self.shadow.next + 1);
        Some(Flow::Onward)
    }

    fn arithmetic(&mut self, operator: Operator, dest: Target, src: Target, memory: &Memory) -> Option<()> {
        if dest == Target::BasePointer {
            let right = self.read(src, 0, memory)?;
            if let Some(by) = self.base_shift(operator, right) {
                self.take(src);
                self.shadow.shift_base(by);
                return Some(());
            }
        }
        let (right, left) = self.read_both(src, dest, memory)?;
        let result = self.calculate(operator, left, right)?;
        self.take(src);
        self.take(dest);
        self.put(dest, result);
        Some(())
    }

    /// What `operator` adds to `$bp`, if that is a constant and keeps the shift small.
    fn base_shift(&self, operator: Operator, right: Operand) -> Option<i32> {
        let by = match (operator, self.value_of(right)?) {
            (Operator::Add, Value::Addr(by)) => by as i64,
            (Operator::Sub, Value::Addr(by)) => by.wrapping_neg() as i64,
            _ => return None,
        };
        (by.saturating_add(self.shadow.shift.into()).unsigned_abs() < SLOT_LIMIT as u64).then_some(by as i32)
    }

    fn swap(&mut self, a: Target, b: Target, memory: &Memory) -> Option<()> {
        // The second put would go to another slot than the one that was read.
        if b == Target::BasePointer && matches!(place_of(a), Some(Place::Frame(_))) {
            return None;
        }
        let (first, second) = self.read_both(a, b, memory)?;
        let (first, second) = (self.lasting(first), self.lasting(second));
        self.accepts(b, first, memory)?;
        self.accepts(a, second, memory)?;
        self.take(a);
        self.take(b);
        self.put(b, first);
        self.put(a, second);
        Some(())
    }

    fn jump(&mut self, condition: Condition, to: u32) -> Flow {
        let taken = condition.holds(self.machine.comparison);
        let following = self.shadow.next + 1;
        let (next, otherwise) = if taken { (to, following) } else { (following, to) };
        self.advance(next);
        if condition == Condition::Always {
            return Flow::Onward;
        }
        let is_lone_comparison = |op: &mut Op| {
            matches!(op.code, Code::CompareInt | Code::CompareUnsigned | Code::CompareFloat) && op.number == 0
        };
        if !self.last_op().is_some_and(is_lone_comparison) {
            self.emit(Op::new(Code::Test));
        }
        let test = self.cache.ops.len() - 1;
        let exit = self.cache.add_snapshot(Shadow { next: otherwise, ..self.shadow.clone() }, test);
        let failing = RECORDS.into_iter().filter(|&record| condition.holds(record) != taken);
        self.cache.ops[test].number = failing.map(record_bit).sum();
        self.cache.ops[test].exit = UNRECORDED + exit;
        Flow::Onward
    }

    fn call(&mut self, to: u32) -> Option<Flow> {
        self.program.get(to as usize)?;
        let back = self.shadow.next + 1;
        let too_deep = self.shadow.calls.len() == MOST_CALLS || self.shadow.calls.contains(&back);
        self.shadow.calls.push(back);
        self.advance(to);
        Some(if too_deep { self.go_to_entry() } else { Flow::Onward })
    }

    fn ret(&mut self) -> Option<Flow> {
        if let Some(back) = self.shadow.calls.pop() {
            self.advance(back);
            return Some(Flow::Onward);
        }
        self.machine.calls.last()?;
        self.release_all();
        self.guard(Op { number: self.shadow.unpaid + 1, ..Op::new(Code::Return) });
        Some(Flow::Ended)
    }

    /// What taking from `target` would give, with `depth` values above it if it is the stack.
    fn read(&mut self, target: Target, depth: usize, memory: &Memory) -> Option<Operand> {
        match target {
            Target::Stack => self.load_stacked(depth),
            Target::Slot(_) | Target::Ram(_) => self.load(place_of(target)?, memory),
            Target::BasePointer if self.shadow.shift == 0 => {
                Some(Operand { kind: Type::Addr, register: BASE })
            }
            Target::BasePointer => {
                let shift = self.cache.constant(i64::from(self.shadow.shift) as u64);
                Some(self.compute(Code::Add, Type::Addr, BASE, shift))
            }
            Target::Framebuffer => {
                let cursor = self.cursor(memory)?.register;
                Some(self.compute_guarded(Op { b: cursor, ..Op::new(Code::LoadPixel) }, Type::Color))
            }
            Target::Key(code) => {
                let code = self.cache.constant(code);
                Some(self.compute(Code::Key, Type::Bool, code, ZERO))
            }
        }
    }

    /// What taking from `a` and then from `b` would give.
    fn read_both(&mut self, a: Target, b: Target, memory: &Memory) -> Option<(Operand, Operand)> {
        if moves_cursor(a, b) || (a == b && matches!(a, Target::Slot(_))) {
            return None;
        }
        Some((self.read(a, 0, memory)?, self.read(b, usize::from(a == Target::Stack), memory)?))
    }

    fn cursor(&mut self, memory: &Memory) -> Option<Operand> {
        self.load(CURSOR, memory).filter(|cursor| cursor.kind == Type::Addr)
    }

    /// `value`, in a register that will not change under it.
    fn lasting(&mut self, value: Operand) -> Operand {
        if value.register == BASE { self.copy(value) } else { value }
    }

    /// Makes sure that a put cannot fault, given that a frame slot is allowed.
    fn accepts(&mut self, target: Target, value: Operand, memory: &Memory) -> Option<()> {
        match target {
            Target::Stack | Target::Key(_) => Some(()),
            Target::Slot(_) | Target::Ram(_) => place_of(target).map(drop),
            Target::BasePointer => (value.kind == Type::Addr).then_some(()),
            Target::Framebuffer => self.cursor(memory).filter(|_| value.kind == Type::Color).map(drop),
        }
    }

    /// Takes from `source`, which has been read, and puts `value` into `dest`.
    fn transfer(
        &mut self,
        dest: Target,
        value: Operand,
        source: Option<Target>,
        memory: &Memory,
    ) -> Option<()> {
        self.accepts(dest, value, memory)?;
        let value = self.lasting(value);
        match place_of(dest) {
            // The slot needs a guard, which may as well store.
            Some(place @ Place::Frame(offset)) if !self.shadow.allows_frame(offset) => {
                self.frame_index(offset)?;
                self.guard(self.aimed(Op::storing(Code::StoreFrame, value), place));
                self.shadow.note_checked(offset);
                source.into_iter().for_each(|source| self.take(source));
                self.shadow.hold(place, Some(value), false);
            }
            _ => {
                source.into_iter().for_each(|source| self.take(source));
                self.put(dest, value);
            }
        }
        Some(())
    }

    fn take(&mut self, target: Target) {
        match (target, place_of(target)) {
            (Target::Stack, _) => drop(self.shadow.stack.pop()),
            (Target::Slot(_), Some(place)) => self.shadow.hold(place, None, true),
            _ => {}
        }
    }

    fn put(&mut self, target: Target, value: Operand) {
        match (target, place_of(target)) {
            (_, Some(place)) => self.shadow.hold(place, Some(value), true),
            (Target::Stack, _) => self.shadow.stack.push(value),
            (Target::BasePointer, _) => self.set_base(value),
            (Target::Framebuffer, _) => {
                let cursor = self.shadow.held(CURSOR).and_then(|held| held.value);
                let cursor = cursor.expect("`accepts` has loaded the cursor").register;
                self.emit(Op { b: cursor, ..Op::storing(Code::StorePixel, value) });
            }
            _ => {}
        }
    }

    fn set_base(&mut self, Operand { register, .. }: Operand) {
        self.release(|place| matches!(place, Place::Frame(_)));
        (self.shadow.shift, self.shadow.checked) = (0, None);
        let is_spent = register < ZERO && self.shadow.registers().all(|used| used != register);
        match self.last_op() {
            Some(op) if is_spent && op.to == register => op.to = BASE,
            _ => self.emit(Op { to: BASE, a: register, ..Op::new(Code::Move) }),
        }
    }
}
