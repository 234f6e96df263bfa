//! Tiled's custom properties, by their types.

use std::collections::BTreeMap;

use super::document;
use crate::cartridge::graphics::importer::Importer;
use crate::cartridge::graphics::property_list::{PropertyList, color};
use crate::device::display::graphics::Property;
use crate::source::Report;

/// The cartridge's number for each object, by Tiled's.
pub(super) type ObjectNumbers = BTreeMap<u32, usize>;

pub(super) fn add_properties(
    list: &mut PropertyList<'_>,
    written: &[document::Property],
    numbers: &ObjectNumbers,
    importer: &mut Importer<'_>,
) -> Result<(), Report> {
    for document::Property { name, kind, value } in written {
        match kind.as_str() {
            "color" => list.add(name, value.as_str().and_then(color), &mut importer.details)?,
            "object" => {
                let id = value.as_u64().and_then(|id| u32::try_from(id).ok()).filter(|&id| id != 0);
                let number = id.and_then(|id| numbers.get(&id)).map(|&number| Property::Whole(number as i64));
                list.add(name, number, &mut importer.details)?;
            }
            _ => list.add_json(name, value, &mut importer.details)?,
        }
    }
    Ok(())
}
