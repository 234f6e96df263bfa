//! The plain interpreter: the readable definition of what each instruction does.

use serde::{Deserialize, Serialize};

use super::arithmetic::{ArithmeticError, Typed, calculate, cast, compare};
use super::instruction::{Comparison, Instruction, Target};
use crate::device::event::Event;
use crate::device::heap::HeapError;
use crate::device::input::{Control, Input};
use crate::device::memory::NoSuchCell;
use crate::device::signal::{Outcome, Signal, SignalError};
use crate::device::{Awaited, Bus, Stop, Value};

pub(super) const MAX_STACK_DEPTH: usize = 65_536;
pub(super) const MAX_CALL_DEPTH: usize = 65_536;
pub(super) const MAX_SLOTS: usize = 1_048_576;

/// Slots below this are absolute; from here up `$vi(n)` counts back from the base pointer.
pub(crate) const FIRST_FRAME_SLOT: u64 = 20;
pub(super) const CURSOR_SLOT: usize = 0;
const SCREEN_SIZE_SLOT: usize = 1;
const MOUSE_POSITION_SLOT: usize = 3;
const MOUSE_BUTTON_SLOT: usize = 5;
const FIRST_FREE_SLOT: usize = 8;
/// By custom, values are thrown away into this slot.
const DISCARD_SLOT: usize = 19;

/// The cause of a fault.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(super) enum Trap {
    #[error("the stack is empty")]
    StackEmpty,
    #[error("the stack is full: its limit is {MAX_STACK_DEPTH} values")]
    StackFull,
    #[error("the call stack is full: its limit is {MAX_CALL_DEPTH} calls")]
    CallStackFull,
    #[error("there is no call to return from")]
    NoCall,
    #[error("$vi({0}) is empty; taking a slot's value empties it, and `dup` does not")]
    SlotEmpty(u64),
    #[error("$vi({slot}) is in no frame while $bp is @{base}; add to $bp to open one")]
    SlotBelowFrames { slot: u64, base: u64 },
    #[error("$vi({slot}) is past the limit of {MAX_SLOTS} slots while $bp is @{base}")]
    SlotPastLimit { slot: u64, base: u64 },
    #[error("$bp takes an addr, not {}", Typed(*.0))]
    BaseNotAddr(Value),
    #[error("the $fb cursor in $vi(0) must be an addr, not {}", Typed(*.0))]
    CursorNotAddr(Value),
    #[error("the $fb cursor @{0} is off screen")]
    CursorOffScreen(u64),
    #[error("$fb takes a color, not {}", Typed(*.0))]
    PixelNotColor(Value),
    #[error(transparent)]
    Arithmetic(#[from] ArithmeticError),
    #[error(transparent)]
    Memory(#[from] NoSuchCell),
    #[error(transparent)]
    Signal(#[from] SignalError),
    #[error(transparent)]
    Heap(#[from] HeapError),
}

impl Trap {
    /// The cause for someone who wrote no instructions, and so knows nothing of stacks, slots or signals.
    pub fn in_a_makers_words(&self, instruction: Instruction) -> String {
        match (self, instruction) {
            (Self::StackFull | Self::CallStackFull | Self::SlotPastLimit { .. }, _) => {
                "out of stack: the calls nest too deeply".into()
            }
            (Self::Signal(error), Instruction::Sig(signal)) if signal.is_runtime() => error.cause().into(),
            (Self::Signal(error), Instruction::Sig(signal)) => {
                format!("`{}`: {}", signal.name(), error.cause())
            }
            _ => self.to_string(),
        }
    }
}

/// bakerVM's registers. Save states hold exactly these fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct BakerMachine {
    /// The index of the next instruction.
    #[serde(rename = "next")]
    pub next: u32,
    #[serde(rename = "stack")]
    pub stack: Vec<Value>,
    /// Where each open call returns to.
    #[serde(rename = "calls")]
    pub calls: Vec<u32>,
    #[serde(rename = "slots")]
    pub slots: Vec<Option<Value>>,
    #[serde(rename = "base")]
    pub base: u64,
    #[serde(rename = "comparison")]
    pub comparison: Option<Comparison>,
}

impl BakerMachine {
    pub fn new((width, height): (u32, u32)) -> Self {
        let mut slots = vec![None; FIRST_FRAME_SLOT as usize];
        slots[CURSOR_SLOT..MOUSE_BUTTON_SLOT].fill(Some(Value::Addr(0)));
        slots[SCREEN_SIZE_SLOT] = Some(Value::Addr(width.into()));
        slots[SCREEN_SIZE_SLOT + 1] = Some(Value::Addr(height.into()));
        slots[MOUSE_BUTTON_SLOT..MOUSE_BUTTON_SLOT + 3].fill(Some(Value::Bool(false)));
        Self { next: 0, stack: Vec::new(), calls: Vec::new(), slots, base: 0, comparison: None }
    }

    pub fn is_valid(&self) -> bool {
        self.stack.len() <= MAX_STACK_DEPTH
            && self.calls.len() <= MAX_CALL_DEPTH
            && (FIRST_FRAME_SLOT as usize..=MAX_SLOTS).contains(&self.slots.len())
    }

    /// Mirrors the mouse in its slots.
    pub fn notice(&mut self, event: &Event, input: &Input) {
        match *event {
            Event::MouseMove(..) => {}
            Event::MouseDown(button) | Event::MouseUp(button) => {
                let held = input.is_held(Control::Mouse(button));
                self.slots[MOUSE_BUTTON_SLOT + button as usize] = Some(Value::Bool(held));
            }
            _ => return,
        }
        let (x, y) = input.mouse();
        self.slots[MOUSE_POSITION_SLOT] = Some(Value::Addr(x.into()));
        self.slots[MOUSE_POSITION_SLOT + 1] = Some(Value::Addr(y.into()));
    }

    /// Runs one instruction. After a trap, `next` is one past the instruction that caused it.
    #[inline(always)]
    pub fn step(&mut self, program: &[Instruction], bus: &mut Bus<'_>) -> Result<Option<Stop>, Trap> {
        let Some(&instruction) = program.get(self.next as usize) else { return Ok(Some(Stop::Halt)) };
        if !bus.tick() {
            return Ok(Some(Stop::OutOfCycles));
        }
        self.next += 1;
        self.execute(instruction, bus)
    }

    #[inline(always)]
    fn execute(&mut self, instruction: Instruction, bus: &mut Bus<'_>) -> Result<Option<Stop>, Trap> {
        match instruction {
            Instruction::Arithmetic(operator, dest, src) => {
                let right = self.take(src, bus)?;
                let left = self.take(dest, bus)?;
                self.put(dest, calculate(operator, left, right)?, bus)?;
            }
            Instruction::Cmp(a, b) => {
                let second = self.take(b, bus)?;
                let first = self.take(a, bus)?;
                self.comparison = compare(first, second)?.or(self.comparison);
                self.put(a, first, bus)?;
                self.put(b, second, bus)?;
            }
            Instruction::Jump(condition, index) => {
                if condition.holds(self.comparison) {
                    self.next = index;
                }
            }
            Instruction::Cast(target, to) => {
                let value = self.take(target, bus)?;
                self.put(target, cast(value, to), bus)?;
            }
            Instruction::Push(target, value) => self.put(target, value, bus)?,
            Instruction::Mov(dest, src) => {
                let value = self.take(src, bus)?;
                self.put(dest, value, bus)?;
            }
            Instruction::Swp(a, b) => {
                let first = self.take(a, bus)?;
                let second = self.take(b, bus)?;
                self.put(b, first, bus)?;
                self.put(a, second, bus)?;
            }
            Instruction::Dup(target) => {
                let value = self.take(target, bus)?;
                self.push(value)?;
                self.put(target, value, bus)?;
            }
            Instruction::Call(_) if self.calls.len() == MAX_CALL_DEPTH => return Err(Trap::CallStackFull),
            Instruction::Call(index) => self.calls.push(std::mem::replace(&mut self.next, index)),
            Instruction::Ret => self.next = self.calls.pop().ok_or(Trap::NoCall)?,
            Instruction::Halt => return Ok(Some(Stop::Halt)),
            Instruction::Pause => return Ok(Some(Stop::Wait(Awaited::Event))),
            Instruction::Nop => {}
            Instruction::Sig(signal) => {
                let stop = self.raise(signal, bus)?;
                self.collect_if_due(stop, bus)?;
                return Ok(stop);
            }
        }
        Ok(None)
    }

    pub fn raise(&mut self, signal: Signal, bus: &mut Bus<'_>) -> Result<Option<Stop>, Trap> {
        let first = self.stack.len().saturating_sub(signal.parameters().len());
        let outcome = signal.raise(bus, &self.stack[first..])?;
        self.stack.truncate(first);
        match outcome {
            Outcome::Nothing => Ok(None),
            // Without an arm that reads a whole word, the compiler copies every result in slow, overlapping pieces.
            Outcome::Result(Value::Int(int)) => self.push(Value::Int(int)).map(|()| None),
            Outcome::Result(value) => self.push(value).map(|()| None),
            Outcome::Stop(stop) => Ok(Some(stop)),
        }
    }

    /// Runs the heap's collector, if the signal just raised has made it due.
    #[inline]
    pub fn collect_if_due(&self, stop: Option<Stop>, bus: &mut Bus<'_>) -> Result<(), Trap> {
        let frame_is_over = matches!(stop, Some(Stop::Flip | Stop::Wait(_)));
        if bus.devices.heap.is_due(frame_is_over) { self.collect(bus) } else { Ok(()) }
    }

    /// The first slots hold `addr`s that are no references, and what was thrown away is garbage.
    #[cold]
    fn collect(&self, bus: &mut Bus<'_>) -> Result<(), Trap> {
        let slots = self.slots[FIRST_FREE_SLOT..DISCARD_SLOT].iter().chain(&self.slots[DISCARD_SLOT + 1..]);
        let roots = self.stack.iter().chain(slots.flatten()).chain(bus.devices.memory.contents());
        let collected = bus.devices.heap.collect(roots.copied());
        let work = bus.devices.heap.take_work();
        bus.charge(work);
        Ok(collected?)
    }

    #[inline]
    fn take(&mut self, target: Target, bus: &Bus<'_>) -> Result<Value, Trap> {
        match target {
            Target::Stack => self.stack.pop().ok_or(Trap::StackEmpty),
            Target::Slot(slot) => {
                let index = self.slot_index(slot)?;
                self.slots.get_mut(index).and_then(Option::take).ok_or(Trap::SlotEmpty(slot))
            }
            Target::BasePointer => Ok(Value::Addr(self.base)),
            Target::Framebuffer => {
                let cursor = self.cursor()?;
                let pixels = bus.devices.display.framebuffer().pixels();
                let pixel = usize::try_from(cursor).ok().and_then(|at| pixels.get(at));
                pixel.map(|&color| Value::Color(color)).ok_or(Trap::CursorOffScreen(cursor))
            }
            Target::Key(code) => Ok(Value::Bool(key_is_held(bus, code))),
            Target::Ram(cell) => Ok(bus.devices.memory.load(cell)?),
        }
    }

    #[inline]
    fn put(&mut self, target: Target, value: Value, bus: &mut Bus<'_>) -> Result<(), Trap> {
        match (target, value) {
            (Target::Stack, _) => self.push(value)?,
            (Target::Slot(slot), _) => {
                let index = self.slot_index(slot)?;
                *self.slot_mut(index) = Some(value);
            }
            (Target::BasePointer, Value::Addr(base)) => self.base = base,
            (Target::BasePointer, _) => return Err(Trap::BaseNotAddr(value)),
            (Target::Framebuffer, _) => {
                let cursor = self.cursor()?;
                let pixels = bus.devices.display.framebuffer_mut().pixels_mut();
                match (usize::try_from(cursor).ok().and_then(|at| pixels.get_mut(at)), value) {
                    (Some(pixel), Value::Color(color)) => *pixel = color,
                    (Some(_), _) => return Err(Trap::PixelNotColor(value)),
                    (None, _) => {}
                }
            }
            (Target::Key(_), _) => {}
            (Target::Ram(cell), _) => bus.devices.memory.store(cell, value)?,
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, value: Value) -> Result<(), Trap> {
        if self.stack.len() == MAX_STACK_DEPTH {
            return Err(Trap::StackFull);
        }
        self.stack.push(value);
        Ok(())
    }

    #[inline]
    fn slot_index(&self, slot: u64) -> Result<usize, Trap> {
        if slot < FIRST_FRAME_SLOT {
            return Ok(slot as usize);
        }
        let (base, first) = (self.base, i128::from(FIRST_FRAME_SLOT));
        match i128::from(base) + 2 * first - 1 - i128::from(slot) {
            index if index < first => Err(Trap::SlotBelowFrames { slot, base }),
            index if index >= MAX_SLOTS as i128 => Err(Trap::SlotPastLimit { slot, base }),
            index => Ok(index as usize),
        }
    }

    /// Only the slots up to the last one written take memory.
    #[inline(always)]
    pub fn slot_mut(&mut self, index: usize) -> &mut Option<Value> {
        if self.slots.len() <= index {
            std::hint::cold_path();
            self.slots.resize(index + 1, None);
        }
        &mut self.slots[index]
    }

    fn cursor(&mut self) -> Result<u64, Trap> {
        match *self.slots[CURSOR_SLOT].get_or_insert(Value::Addr(0)) {
            Value::Addr(cursor) => Ok(cursor),
            other => Err(Trap::CursorNotAddr(other)),
        }
    }
}

pub(super) fn key_is_held(bus: &Bus<'_>, code: u64) -> bool {
    u32::try_from(code).is_ok_and(|code| bus.devices.input.is_held(Control::Key(code)))
}
