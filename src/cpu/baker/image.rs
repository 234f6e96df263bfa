//! `.img` files: MessagePack, with structs as arrays and each enum value as `[variant, [fields]]`.

use rmp::decode;
use serde::de::DeserializeOwned;
use serde::ser::{Serialize, Serializer};

use super::BakerProgram;
use super::instruction::{Instruction, OPCODES, Opcode, Target, Type};
use crate::cpu::SourceMap;
use crate::cpu::{Header, ImageError, screen_size};
use crate::device::Value;
use crate::device::picture::Color;
use crate::device::signal::Signal;
use crate::source::limits::MAX_INSTRUCTIONS;

const MAGIC: &str = "BAKERVM";
const VERSION: &str = "0.9.0";
/// The title of a program that has none.
const UNTITLED: &str = "bakerVM";
const NO_FIELDS: [u8; 0] = [];

pub(super) fn recognise(bytes: &[u8]) -> bool {
    Decoder(bytes).magic().is_some()
}

pub(super) fn read(bytes: &[u8]) -> Result<BakerProgram, ImageError> {
    let mut decoder = Decoder(bytes);
    decoder.magic().ok_or_else(|| ImageError("this is not a bakerVM image".into()))?;
    let damaged = |part: &str| ImageError(format!("this bakerVM image is damaged or cut short in {part}"));

    let version: String = decoder.scalar().ok_or_else(|| damaged("its header"))?;
    if !version.starts_with("0.9.") {
        return Err(ImageError(format!("this image is for bakerVM {version}, and Bakebox runs {VERSION}")));
    }
    let (title, ((width, height), scale, hide_cursor), input_enabled): (
        String,
        ((u64, u64), f64, bool),
        bool,
    ) = decoder.scalar().ok_or_else(|| damaged("its header"))?;
    let screen = screen_size(width, height).map_err(|error| ImageError(error.to_string()))?;
    let title = Some(title).filter(|title| title != UNTITLED);

    let count = decode::read_array_len(&mut decoder.0).map_err(|_| damaged("its header"))?;
    if count as usize > MAX_INSTRUCTIONS {
        return Err(ImageError(format!(
            "it claims {count} instructions, and the limit is {MAX_INSTRUCTIONS}"
        )));
    }
    let instructions = (0..count)
        .map(|index| decoder.instruction(count).ok_or_else(|| damaged(&format!("instruction {index}"))))
        .collect::<Result<_, _>>()?;
    let header = Header { title, screen, scale, hide_cursor, input_enabled };
    Ok(BakerProgram { header, instructions, source_map: SourceMap::default() })
}

/// The bytes not yet read.
struct Decoder<'a>(&'a [u8]);

impl Decoder<'_> {
    /// Reads the start that every image has.
    fn magic(&mut self) -> Option<()> {
        self.array(4)?;
        (self.scalar::<String>()? == MAGIC).then_some(())
    }

    /// Reads a value with no enum in it, which serde's own layout can decode.
    fn scalar<T: DeserializeOwned>(&mut self) -> Option<T> {
        rmp_serde::from_read(&mut self.0).ok()
    }

    fn number(&mut self) -> Option<u64> {
        decode::read_int(&mut self.0).ok()
    }

    fn array(&mut self, length: u32) -> Option<()> {
        (decode::read_array_len(&mut self.0).ok()? == length).then_some(())
    }

    /// The variant's number, and how many fields follow.
    fn variant(&mut self) -> Option<(usize, u32)> {
        self.array(2)?;
        Some((self.number()?.try_into().ok()?, decode::read_array_len(&mut self.0).ok()?))
    }

    /// A jump beyond `end` halts just as a jump to it does.
    fn instruction(&mut self, end: u32) -> Option<Instruction> {
        let (number, fields) = self.variant()?;
        let index = |decoder: &mut Self| Some(decoder.number()?.min(end.into()) as u32);
        Some(match (OPCODES.get(number)?.1, fields) {
            (Opcode::Arithmetic(operator), 2) => {
                Instruction::Arithmetic(operator, self.target()?, self.target()?)
            }
            (Opcode::Cmp, 2) => Instruction::Cmp(self.target()?, self.target()?),
            (Opcode::Jump(condition), 1) => Instruction::Jump(condition, index(self)?),
            (Opcode::Cast, 2) => Instruction::Cast(self.target()?, *Type::ALL.get(self.bare_variant()?)?),
            (Opcode::Push, 2) => Instruction::Push(self.target()?, self.value()?),
            (Opcode::Mov, 2) => Instruction::Mov(self.target()?, self.target()?),
            (Opcode::Swp, 2) => Instruction::Swp(self.target()?, self.target()?),
            (Opcode::Dup, 1) => Instruction::Dup(self.target()?),
            (Opcode::Call, 1) => Instruction::Call(index(self)?),
            (Opcode::Ret, 0) => Instruction::Ret,
            (Opcode::Halt, 0) => Instruction::Halt,
            (Opcode::Pause, 0) => Instruction::Pause,
            (Opcode::Nop, 0) => Instruction::Nop,
            (Opcode::Sig, 1) => Instruction::Sig(Signal::numbered(self.bare_variant()? as u64)?),
            _ => return None,
        })
    }

    fn bare_variant(&mut self) -> Option<usize> {
        self.variant().filter(|&(_, fields)| fields == 0).map(|(number, _)| number)
    }

    fn target(&mut self) -> Option<Target> {
        Some(match self.variant()? {
            (0, 0) => Target::Framebuffer,
            (1, 1) => Target::Slot(self.number()?),
            (2, 0) => Target::Stack,
            (3, 0) => Target::BasePointer,
            (4, 1) => Target::Key(self.number()?),
            (5, 1) => Target::Ram(self.number()?),
            _ => return None,
        })
    }

    fn value(&mut self) -> Option<Value> {
        let (number, fields) = self.variant()?;
        Some(match (Type::ALL.get(number)?, fields) {
            (Type::Addr, 1) => Value::Addr(self.number()?),
            (Type::Bool, 1) => Value::Bool(self.scalar()?),
            (Type::Float, 1) => Value::Float(self.scalar()?),
            (Type::Int, 1) => Value::Int(decode::read_int(&mut self.0).ok()?),
            (Type::Color, 3) => {
                let mut part = || u8::try_from(self.number()?).ok();
                Value::Color(Color::from_rgb([part()?, part()?, part()?]))
            }
            (Type::Char, 1) => Value::Char(self.scalar()?),
            _ => return None,
        })
    }
}

pub(super) fn write(header: &Header, instructions: &[Instruction]) -> Vec<u8> {
    let title = header.title.as_deref().unwrap_or(UNTITLED);
    let settings = (title, (header.screen, header.scale, header.hide_cursor), header.input_enabled);
    let instructions: Vec<Encoded<Instruction>> = instructions.iter().copied().map(Encoded).collect();
    rmp_serde::to_vec(&(MAGIC, VERSION, settings, instructions)).expect("an image is plain data")
}

/// Serialises in the image's shape.
struct Encoded<T>(T);

impl Serialize for Encoded<Instruction> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        use Instruction::*;
        let number = self.0.opcode().number();
        match self.0 {
            Arithmetic(_, a, b) | Cmp(a, b) | Mov(a, b) | Swp(a, b) => {
                (number, (Encoded(a), Encoded(b))).serialize(out)
            }
            Jump(_, index) | Call(index) => (number, [index]).serialize(out),
            Cast(target, to) => (number, (Encoded(target), (to as u8, NO_FIELDS))).serialize(out),
            Push(target, value) => (number, (Encoded(target), Encoded(value))).serialize(out),
            Dup(target) => (number, [Encoded(target)]).serialize(out),
            Sig(signal) => (number, [(signal.number(), NO_FIELDS)]).serialize(out),
            Ret | Halt | Pause | Nop => (number, NO_FIELDS).serialize(out),
        }
    }
}

impl Serialize for Encoded<Target> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Target::Framebuffer => (0, NO_FIELDS).serialize(out),
            Target::Slot(slot) => (1, [slot]).serialize(out),
            Target::Stack => (2, NO_FIELDS).serialize(out),
            Target::BasePointer => (3, NO_FIELDS).serialize(out),
            Target::Key(code) => (4, [code]).serialize(out),
            Target::Ram(cell) => (5, [cell]).serialize(out),
        }
    }
}

impl Serialize for Encoded<Value> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let number = Type::of(self.0) as u8;
        match self.0 {
            Value::Addr(addr) => (number, [addr]).serialize(out),
            Value::Bool(truth) => (number, [truth]).serialize(out),
            Value::Float(float) => (number, [crate::device::math::portable(float)]).serialize(out),
            Value::Int(int) => (number, [int]).serialize(out),
            Value::Color(color) => (number, color.rgb()).serialize(out),
            Value::Char(character) => (number, [character]).serialize(out),
        }
    }
}
