//! `.vm` images, which are JSON. It has no NaN or infinity, and neither has a literal, so every program fits.

use std::fmt::{self, Write};

use serde::Deserialize;
use serde::de::{self, SeqAccess, Visitor};

use super::CopperProgram;
use super::instruction::Instruction;
use super::word::Word;
use crate::cpu::ImageError;
use crate::cpu::SourceMap;
use crate::device::signal::Signal;
use crate::source::decode;
use crate::source::limits::{MAX_CARTRIDGE_BYTES, MAX_INSTRUCTIONS};

const VERSION: u64 = 1;

#[derive(Deserialize)]
#[serde(expecting = "an object with `version`, `entry_point` and `program`")]
struct ImageVersion {
    #[serde(rename = "version")]
    version: u64,
}

#[derive(Deserialize)]
struct Image {
    #[serde(rename = "entry_point", default)]
    entry_point: u64,
    #[serde(rename = "program", deserialize_with = "instructions")]
    program: Vec<Instruction>,
}

/// `Kind` and `HasOperand` say nothing that `Name` does not.
#[derive(Deserialize)]
#[serde(expecting = "an instruction")]
struct ImageInstruction {
    #[serde(rename = "Name")]
    name: String,
    #[serde(rename = "Operand")]
    operand: Option<Views>,
}

#[derive(Deserialize)]
#[serde(expecting = "an operand's three views")]
struct Views {
    #[serde(rename = "AsU64")]
    as_u64: Option<u64>,
    #[serde(rename = "AsI64")]
    as_i64: Option<i64>,
    #[serde(rename = "AsF64")]
    as_f64: Option<f64>,
}

impl Views {
    /// A view that is left out follows from the others.
    fn word(self) -> Option<Word> {
        let made =
            self.as_i64.map(Word::from).or(self.as_u64.map(Word::from)).or(self.as_f64.map(Word::from))?;
        Some(Word {
            unsigned: self.as_u64.unwrap_or(made.unsigned),
            float: self.as_f64.unwrap_or(made.float),
            ..made
        })
    }
}

impl ImageInstruction {
    fn instruction(self) -> Result<Instruction, String> {
        let Self { name, operand } = self;
        let operand = operand.and_then(Views::word).ok_or_else(|| format!("`{name}` has no operand"));
        match Instruction::named(&name) {
            Some(instruction) if instruction.operand().is_none() => Ok(instruction),
            Some(instruction) => Ok(instruction.with_operand(operand?)),
            None if name.eq_ignore_ascii_case("sig") => {
                let number = operand?.unsigned;
                let signal = Signal::numbered(number).map(Instruction::Sig);
                signal.ok_or_else(|| format!("this Bakebox has no signal {number}"))
            }
            None => Err(format!("unknown instruction `{name}`")),
        }
    }
}

/// Counts while it reads, so that a list past the limit never takes the memory.
fn instructions<'de, D: de::Deserializer<'de>>(deserializer: D) -> Result<Vec<Instruction>, D::Error> {
    struct List;

    impl<'de> Visitor<'de> for List {
        type Value = Vec<Instruction>;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("a list of instructions")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
            let mut instructions = Vec::new();
            while let Some(stored) = list.next_element::<ImageInstruction>()? {
                if instructions.len() == MAX_INSTRUCTIONS {
                    return Err(de::Error::custom(format!(
                        "it passes the limit of {MAX_INSTRUCTIONS} instructions"
                    )));
                }
                instructions.push(stored.instruction().map_err(de::Error::custom)?);
            }
            Ok(instructions)
        }
    }

    deserializer.deserialize_seq(List)
}

pub(super) fn recognise(bytes: &[u8]) -> bool {
    let has = |key: &[u8]| bytes.windows(key.len()).any(|window| window == key);
    let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    json.starts_with(b"{") && has(b"\"entry_point\"") && has(b"\"program\"")
}

pub(super) fn read(bytes: &[u8]) -> Result<CopperProgram, ImageError> {
    let text = decode(bytes).filter(|text| text.trim_start().starts_with('{'));
    let text = text.ok_or_else(|| ImageError("this is not a Copper image, which is a JSON object".into()))?;
    let unreadable = |cause| ImageError(format!("this cannot be read as a Copper image: {cause}"));
    match serde_json::from_str(&text).map_err(unreadable)? {
        ImageVersion { version: VERSION } => {}
        ImageVersion { version } => {
            return Err(ImageError(format!(
                "its format is version {version}, and this Bakebox reads only {VERSION}"
            )));
        }
    }
    let Image { entry_point, program } = serde_json::from_str(&text).map_err(unreadable)?;
    Ok(CopperProgram { entry: entry_point, instructions: program, source_map: SourceMap::default() })
}

/// Formats the JSON itself, because the original writes a whole float as `5` where `serde_json` writes `5.0`.
pub(super) fn write(entry: u64, instructions: &[Instruction]) -> Result<Vec<u8>, ImageError> {
    let mut json = format!(r#"{{"version":{VERSION},"entry_point":{entry},"program":["#);
    for (index, instruction) in instructions.iter().enumerate() {
        let (kind, name, operand) = (instruction.kind(), instruction.name(), instruction.operand());
        let (comma, has_operand) = (if index == 0 { "" } else { "," }, operand.is_some());
        let Word { unsigned, signed, float } = operand.unwrap_or(Word::ZERO);
        // Writing to memory cannot fail.
        let _ =
            write!(json, r#"{comma}{{"Kind":{kind},"HasOperand":{has_operand},"Name":"{name}","Operand":"#);
        let _ = write!(json, r#"{{"AsU64":{unsigned},"AsI64":{signed},"AsF64":{float}}}}}"#);
        if json.len() + "]}".len() > MAX_CARTRIDGE_BYTES {
            return Err(ImageError("as a .vm image this program is past the limit of 64 MiB".into()));
        }
    }
    Ok((json + "]}").into_bytes())
}
