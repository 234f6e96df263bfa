//! Reading what people write: files, text decoding, spans, names and diagnostics.
//!
//! All four assemblers, the sound notation and the RON files stand on this module, so they accept the same
//! encodings and report mistakes in the same shape.

mod collector;
mod diagnostic;
mod files;
mod fragment;
pub(crate) mod limits;
mod names;
mod overlay;
mod render;
mod report;
mod ron_file;
mod spelling;
mod text;

pub(crate) use collector::Diagnostics;
pub(crate) use diagnostic::{Diagnostic, Severity};
pub(crate) use files::{FileError, Files, embedded_files, read_limited};
pub(crate) use fragment::{Fragment, Place, Sources, Span};
pub(crate) use names::{Names, Symbols};
pub(crate) use overlay::Overlay;
pub(crate) use report::Report;
#[cfg(feature = "app")]
pub(crate) use ron_file::read_ron;
pub(crate) use ron_file::{parse_ron, parse_versioned_ron};
pub(crate) use spelling::closest;
pub(crate) use text::{decode, printable};
