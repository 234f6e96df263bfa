//! Gathers one thing's properties. What is nested in an editor gets a name with dots, as in `loot.0`.

use serde_json::Value;

use super::Allowance;
use super::importer::ITEM_BYTES;
use crate::device::display::graphics::{Properties, Property};
use crate::source::Report;

const MAX_NAME_BYTES: usize = 256;
const MAX_TEXT_CHARS: usize = 4096;

pub(super) struct PropertyList<'a> {
    file: &'a str,
    values: Vec<(String, Property)>,
}

impl<'a> PropertyList<'a> {
    pub fn new(file: &'a str) -> Self {
        Self { file, values: Vec::new() }
    }

    /// Replaces any earlier value of this name. `None` only counts towards the limit, so that every list ends soon.
    pub fn add(
        &mut self,
        name: &str,
        value: Option<Property>,
        details: &mut Allowance,
    ) -> Result<(), Report> {
        let text = if let Some(Property::Text(text)) = &value { text.as_str() } else { "" };
        if name.len() > MAX_NAME_BYTES {
            let cause = format!("a property's name passes the limit of {MAX_NAME_BYTES} bytes: `{name}`");
            return Err(Report::about(self.file, cause));
        } else if text.chars().count() > MAX_TEXT_CHARS {
            let cause = format!("property `{name}` passes the limit of {MAX_TEXT_CHARS} characters");
            return Err(Report::about(self.file, cause));
        }
        details.take(self.file, ITEM_BYTES + (name.len() + text.len()) as u64)?;
        self.values.extend(value.map(|value| (name.to_owned(), value)));
        Ok(())
    }

    /// Adds a name as a property that is true, unless it is empty.
    pub fn add_flag(&mut self, name: &str, details: &mut Allowance) -> Result<(), Report> {
        self.add(name, (!name.is_empty()).then_some(Property::Whole(1)), details)
    }

    /// A list's own name holds its length.
    pub fn add_json(&mut self, name: &str, value: &Value, details: &mut Allowance) -> Result<(), Report> {
        let own = match value {
            Value::Null | Value::Object(_) => None,
            Value::Bool(truth) => Some(Property::Whole((*truth).into())),
            Value::Number(number) => number.as_i64().map(Property::Whole).or(number.as_f64().map(float)),
            Value::String(text) => Some(Property::Text(text.clone())),
            Value::Array(items) => Some(Property::Whole(items.len() as i64)),
        };
        self.add(name, own, details)?;
        for (index, item) in value.as_array().into_iter().flatten().enumerate() {
            self.add_json(&format!("{name}.{index}"), item, details)?;
        }
        for (key, member) in value.as_object().into_iter().flatten() {
            self.add_json(&format!("{name}.{key}"), member, details)?;
        }
        Ok(())
    }

    pub fn finish(self) -> Properties {
        self.values.into_iter().collect()
    }
}

/// Editors write 2.0 as `2` or as `2.0`, and both must give the same build.
fn float(number: f64) -> Property {
    if number == number as i32 as f64 { Property::Whole(number as i64) } else { Property::Float(number) }
}

/// `#rrggbb`, or Tiled's `#aarrggbb`, as the number `0xRRGGBB`.
pub(super) fn color(text: &str) -> Option<Property> {
    let bits = u32::from_str_radix(text.strip_prefix('#')?, 16).ok()?;
    Some(Property::Whole((bits & 0xff_ffff).into()))
}
