//! The four machines, their images, and the little that the console asks of each. Source is read in `compiler`.

pub(crate) mod asmx;
pub(crate) mod baker;
pub(crate) mod copper;
mod disassembly;
mod fault;
mod line_table;
mod source_map;
mod stack;
pub(crate) mod vack;

use std::fmt::Debug;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::device::event::Event;
use crate::device::input::Input;
use crate::device::{Bus, Stop};
use crate::source::limits::MAX_SCREEN_SIDE;

pub use fault::Fault;
pub(crate) use line_table::LineTable;
pub(crate) use source_map::{Origin, SourceMap};

/// A CPU, as `cart.ron` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Model {
    #[serde(rename = "Baker")]
    Baker,
    #[serde(rename = "Copper")]
    Copper,
    #[serde(rename = "Asmx")]
    Asmx,
    #[serde(rename = "Vack")]
    Vack,
}

impl Model {
    pub const ALL: [Self; 4] = [Self::Baker, Self::Copper, Self::Asmx, Self::Vack];

    pub fn instruction_set(self) -> &'static InstructionSet {
        match self {
            Self::Baker => &baker::INSTRUCTION_SET,
            Self::Copper => &copper::INSTRUCTION_SET,
            Self::Asmx => &asmx::INSTRUCTION_SET,
            Self::Vack => &vack::INSTRUCTION_SET,
        }
    }
}

/// How one CPU's programs are named and loaded.
pub(crate) struct InstructionSet {
    pub name: &'static str,
    /// The screen of a program that asks for none.
    pub screen: (u32, u32),
    pub image: Option<ImageFormat>,
}

/// A CPU's own binary format.
pub(crate) struct ImageFormat {
    pub extension: &'static str,
    /// Whether a file of any name is surely in this format.
    pub recognise: fn(&[u8]) -> bool,
    pub read: ImageReader,
}

type ImageReader = fn(&[u8]) -> Result<Arc<dyn Program>, ImageError>;

/// Why an image cannot be read or written, in words that follow its file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct ImageError(pub String);

/// How a program wishes to be shown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Header {
    pub title: Option<String>,
    pub screen: (u32, u32),
    pub scale: f64,
    pub hide_cursor: bool,
    pub input_enabled: bool,
}

impl Header {
    pub const DEFAULT_SCALE: f64 = 4.0;

    pub fn new(screen: (u32, u32)) -> Self {
        Self { title: None, screen, scale: Self::DEFAULT_SCALE, hide_cursor: true, input_enabled: true }
    }
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("a screen of {0} x {1} is outside the limit: each side is from 1 to {MAX_SCREEN_SIDE} pixels")]
pub(crate) struct BadScreen(i128, i128);

/// A screen size within the limit.
pub(crate) fn screen_size(width: impl Into<i128>, height: impl Into<i128>) -> Result<(u32, u32), BadScreen> {
    let (width, height) = (width.into(), height.into());
    let side =
        |pixels: i128| u32::try_from(pixels).ok().filter(|pixels| (1..=MAX_SCREEN_SIDE).contains(pixels));
    side(width).zip(side(height)).ok_or(BadScreen(width, height))
}

/// A loaded program, which any number of consoles may run.
pub(crate) trait Program: Debug + Send + Sync {
    fn boot(self: Arc<Self>, screen: (u32, u32)) -> Box<dyn Cpu>;

    /// The wishes that the program itself carries.
    fn header(&self) -> Option<&Header> {
        None
    }

    /// Where each instruction was written.
    fn source_map(&self) -> &SourceMap;

    /// The program in its CPU's [`ImageFormat`].
    fn image(&self) -> Result<Vec<u8>, ImageError>;

    /// Source that builds to the same program.
    fn disassemble(&self) -> String;

    /// Bytes that are the same for the same program, in every release: save states belong to them.
    fn identity(&self) -> Vec<u8>;
}

/// A program, running.
pub(crate) trait Cpu: Send {
    /// Runs until the frame's cycles are spent or the program stops.
    fn run(&mut self, bus: &mut Bus<'_>) -> Result<Stop, Fault>;

    /// Is told of each event that changed `input`, for a CPU that mirrors input in its registers.
    fn notice(&mut self, _event: &Event, _input: &Input) {}

    /// The stack, bottom first, or the registers: one printed value each.
    fn values(&self) -> Vec<String>;

    /// Whether a program that halts having shown nothing has its [`Cpu::values`] shown.
    fn shows_final_values(&self) -> bool {
        false
    }

    #[cfg_attr(not(any(feature = "app", test)), expect(dead_code, reason = "only the overlay shows it"))]
    fn stack_depth(&self) -> usize;

    /// The registers that the CPU's manual describes, by [`encode_state`].
    fn state(&self) -> Vec<u8>;

    /// Takes on a [`Cpu::state`]. One that the CPU could never have been in is refused, and nothing changes.
    fn restore(&mut self, state: &[u8]) -> Result<(), BadState>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the CPU's state is damaged")]
pub(crate) struct BadState;

/// MessagePack with field names, so that a later release can add a field and still read this.
fn encode_state(registers: &impl Serialize) -> Vec<u8> {
    rmp_serde::to_vec_named(registers).expect("registers are plain data")
}

fn decode_state<T: DeserializeOwned>(state: &[u8], is_valid: impl FnOnce(&T) -> bool) -> Result<T, BadState> {
    rmp_serde::from_slice(state).ok().filter(is_valid).ok_or(BadState)
}
