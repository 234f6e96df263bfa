//! What each instruction does.

use serde::{Deserialize, Serialize};

use super::hardcall::{FIRST_ARGUMENT_CELL, FIRST_SIGNAL_CALL, IOKIT_CALL, RESULT_CELL};
use super::instruction::{INSTRUCTIONS_PER_STORE, Instruction, Operand, REGISTERS, Register};
use super::iokit::{self, IoKit};
use super::ram;
use super::trap::Trap;
use crate::device::math::portable;
use crate::device::picture::Color;
use crate::device::signal::{Kind, MAX_ARGUMENTS, Outcome, Signal};
use crate::device::{Bus, Stop, Value};

/// ASMX's registers. Save states hold exactly these fields.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct AsmxMachine {
    /// The index of the next instruction.
    #[serde(rename = "next")]
    pub next: usize,
    #[serde(rename = "registers")]
    pub registers: [f64; REGISTERS],
    #[serde(rename = "iokit")]
    iokit: IoKit,
}

impl AsmxMachine {
    pub fn is_valid(&self, program: &[Instruction]) -> bool {
        let last_run = program.get(self.next.wrapping_sub(1));
        let may_read = matches!(last_run, Some(Instruction::Hardcall(_) | Instruction::IoInput(_)));
        self.next <= program.len() && self.iokit.is_valid() && (may_read || !self.iokit.is_reading())
    }

    /// After a trap, `next` is one past the instruction that caused it.
    pub fn run(&mut self, program: &[Instruction], bus: &mut Bus<'_>) -> Result<Stop, Trap> {
        if self.iokit.is_reading()
            && let Some(stop) = self.iokit.read_line(bus)?
        {
            return Ok(stop);
        }
        loop {
            let Some(instruction) = program.get(self.next) else { return Ok(Stop::Halt) };
            if !bus.tick() {
                return Ok(Stop::OutOfCycles);
            }
            self.next += 1;
            if let Some(stop) = self.execute(instruction, bus)? {
                return Ok(stop);
            }
        }
    }

    #[inline]
    fn execute(&mut self, instruction: &Instruction, bus: &mut Bus<'_>) -> Result<Option<Stop>, Trap> {
        let memory = &mut bus.devices.memory;
        match *instruction {
            Instruction::Add(to, operand) => self.set(to, self.get(to) + self.read(operand)),
            Instruction::Sub(to, operand) => self.set(to, self.get(to) - self.read(operand)),
            Instruction::Mul(to, operand) => self.set(to, self.get(to) * self.read(operand)),
            Instruction::Div(to, operand) => self.set(to, self.get(to) / self.read(operand)),
            Instruction::Inc(to) => self.set(to, self.get(to) + 1.0),
            Instruction::Dec(to) => self.set(to, self.get(to) - 1.0),
            Instruction::Rand(to, one, other) => self.set(to, random(bus, self.read(one), self.read(other))),
            Instruction::Set(to, number) => self.set(to, number),
            Instruction::Mov(to, from) => self.set(to, self.get(from)),
            Instruction::Load(to, address) => {
                self.set(to, ram::load(memory, ram::cell(self.read(address))?)?)
            }
            Instruction::Store(address, from) => {
                ram::store(memory, ram::cell(self.read(address))?, self.get(from))?
            }
            Instruction::Jmp(index) => self.next = index,
            Instruction::JumpIf(ordering, register, operand, index) => {
                if self.get(register).partial_cmp(&self.read(operand)) == Some(ordering) {
                    self.next = index;
                }
            }
            Instruction::Halt => return Ok(Some(Stop::Halt)),
            Instruction::Hardcall(IOKIT_CALL) => return self.iokit.call(bus),
            Instruction::Hardcall(number) => return raise(signal_called(number)?, bus),
            Instruction::IoConfig(ref operands) => self.store_each(iokit::CONFIG_CELLS, &**operands, bus)?,
            Instruction::IoText(address, ref text) => {
                ram::store_text(memory, ram::cell(self.read(address))?, text)?;
                bus.charge((text.len() * INSTRUCTIONS_PER_STORE) as u64);
                return self.call_iokit(iokit::WRITE_MODE, address, bus);
            }
            Instruction::IoInput(address) => return self.call_iokit(iokit::READ_MODE, address, bus),
            Instruction::IoColor(color) => self.iokit.ink = Color::from_hex(self.read(color) as u32),
            Instruction::Sig(signal, ref arguments) => {
                self.store_each(FIRST_ARGUMENT_CELL.., arguments, bus)?;
                return raise(signal, bus);
            }
        }
        Ok(None)
    }

    #[inline]
    fn get(&self, register: Register) -> f64 {
        self.registers[register.0]
    }

    #[inline]
    fn set(&mut self, register: Register, number: f64) {
        self.registers[register.0] = portable(number);
    }

    #[inline]
    fn read(&self, operand: Operand) -> f64 {
        match operand {
            Operand::Register(register) => self.get(register),
            Operand::Immediate(number) => number,
        }
    }

    fn store_each(
        &self,
        cells: impl IntoIterator<Item = u32>,
        operands: &[Operand],
        bus: &mut Bus<'_>,
    ) -> Result<(), Trap> {
        bus.charge((operands.len() * INSTRUCTIONS_PER_STORE) as u64);
        for (cell, &operand) in cells.into_iter().zip(operands) {
            ram::store(&mut bus.devices.memory, cell, self.read(operand))?;
        }
        Ok(())
    }

    fn call_iokit(&mut self, mode: f64, address: Operand, bus: &mut Bus<'_>) -> Result<Option<Stop>, Trap> {
        self.store_each([iokit::MODE_CELL, iokit::TEXT_CELL], &[Operand::Immediate(mode), address], bus)?;
        self.iokit.call(bus)
    }
}

/// The integer that `number` is exactly, if there is one.
fn whole(number: f64) -> Option<i64> {
    (number.fract() == 0.0 && (i64::MIN as f64..i64::MAX as f64).contains(&number)).then_some(number as i64)
}

fn random(bus: &mut Bus<'_>, one: f64, other: f64) -> f64 {
    if let Some((one, other)) = whole(one).zip(whole(other)) {
        return bus.devices.random.between(one, other) as f64;
    }
    let share = bus.devices.random.fraction();
    let number = (one * (1.0 - share) + other * share).max(one.min(other)).min(one.max(other));
    if one.fract() == 0.0 && other.fract() == 0.0 { number.floor() } else { number }
}

fn signal_called(number: f64) -> Result<Signal, Trap> {
    let place = whole(number - FIRST_SIGNAL_CALL).and_then(|place| u64::try_from(place).ok());
    place.and_then(Signal::numbered).ok_or(Trap::NoDevice(number))
}

fn raise(signal: Signal, bus: &mut Bus<'_>) -> Result<Option<Stop>, Trap> {
    let mut arguments = [Value::ZERO; MAX_ARGUMENTS];
    let arguments = &mut arguments[..signal.parameters().len()];
    for ((argument, parameter), cell) in
        arguments.iter_mut().zip(signal.parameters()).zip(FIRST_ARGUMENT_CELL..)
    {
        let number = ram::load(&bus.devices.memory, cell)?;
        // A whole number goes as an integer, so that it is printed and drawn without a point.
        *argument = match whole(number) {
            Some(whole) if parameter.kind != Kind::Float => Value::Int(whole),
            _ => Value::Float(number),
        };
    }
    match signal.raise(bus, arguments)? {
        Outcome::Nothing => Ok(None),
        Outcome::Result(value) => {
            ram::store(&mut bus.devices.memory, RESULT_CELL, ram::number(value)).map(|()| None)
        }
        Outcome::Stop(stop) => Ok(Some(stop)),
    }
}
