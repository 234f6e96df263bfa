//! An LDtk level's entities and fields, as objects and properties.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use super::project::{Entity, Field, Layer, Level, TileRect};
use super::tilesets::Tilesets;
use crate::cartridge::graphics::importer::Importer;
use crate::cartridge::graphics::property_list::{PropertyList, color};
use crate::device::display::graphics::{Object, Property};
use crate::source::Report;

/// Adds a level with the entities of `layers`, and returns its place.
pub(super) fn add_level(
    file: &str,
    (level, layers): (&Level, &[&Layer]),
    tilesets: &mut Tilesets,
    importer: &mut Importer<'_>,
) -> Result<usize, Report> {
    let first = importer.next_object();
    let iids = layers.iter().flat_map(|layer| &layer.entity_instances).map(|entity| entity.iid.as_str());
    let mut reader = FieldReader { file, numbers: iids.zip(first..).collect(), tilesets, importer };
    for layer in layers {
        for entity in &layer.entity_instances {
            let object = reader.object(entity, layer)?;
            reader.importer.add_object(file, object)?;
        }
    }
    let mut fields = Fields { list: PropertyList::new(file), points: Vec::new(), layer: None };
    let details = &mut reader.importer.details;
    fields.list.add("background", color(&level.background), details)?;
    fields.list.add("world_x", Some(Property::Whole(level.world_x)), details)?;
    fields.list.add("world_y", Some(Property::Whole(level.world_y)), details)?;
    reader.read_all(&level.field_instances, &mut fields)?;
    Ok(importer.add_level(fields.list.finish(), first))
}

struct FieldReader<'a, 'read> {
    file: &'a str,
    /// The cartridge's number for each entity, by its `iid`.
    numbers: BTreeMap<&'a str, usize>,
    tilesets: &'a mut Tilesets,
    importer: &'a mut Importer<'read>,
}

/// What the fields of one entity or level have given so far.
struct Fields<'a> {
    list: PropertyList<'a>,
    points: Vec<(i32, i32)>,
    /// Points count in its cells.
    layer: Option<&'a Layer>,
}

impl FieldReader<'_, '_> {
    fn object(&mut self, entity: &Entity, layer: &Layer) -> Result<Object, Report> {
        let mut fields =
            Fields { list: PropertyList::new(self.file), points: Vec::new(), layer: Some(layer) };
        for tag in &entity.tags {
            fields.list.add_flag(tag, &mut self.importer.details)?;
        }
        self.read_all(&entity.field_instances, &mut fields)?;
        let edge = |place: i32, offset: i32, pivot: f64, length: i32| {
            (f64::from(place) + f64::from(offset) - pivot * f64::from(length)).round() as i32
        };
        Ok(Object {
            class: entity.identifier.clone(),
            name: String::new(),
            layer: layer.identifier.clone(),
            place: (
                edge(entity.px.0, layer.offset_x, entity.pivot.0, entity.width),
                edge(entity.px.1, layer.offset_y, entity.pivot.1, entity.height),
            ),
            size: (entity.width, entity.height),
            angle: 0.0,
            tile: entity.tile.map(|rect| self.tilesets.load_rect(rect, self.importer)).transpose()?.flatten(),
            points: fields.points,
            properties: fields.list.finish(),
        })
    }

    fn read_all(&mut self, written: &[Field], fields: &mut Fields<'_>) -> Result<(), Report> {
        for Field { identifier: name, kind, value } in written {
            let kind = kind.trim_start_matches("Array<").trim_end_matches('>');
            let Value::Array(items) = value else {
                self.read(name, kind, value, fields)?;
                continue;
            };
            fields.list.add(name, Some(Property::Whole(items.len() as i64)), &mut self.importer.details)?;
            for (index, item) in items.iter().enumerate() {
                self.read(&format!("{name}.{index}"), kind, item, fields)?;
            }
        }
        Ok(())
    }

    fn read(&mut self, name: &str, kind: &str, value: &Value, fields: &mut Fields<'_>) -> Result<(), Report> {
        let whole = |number: usize| Property::Whole(number as i64);
        let own = match (kind, value) {
            ("Color", Value::String(text)) => color(text),
            ("EntityRef", _) => {
                value["entityIid"].as_str().and_then(|iid| self.numbers.get(iid)).copied().map(whole)
            }
            ("Tile", _) => match TileRect::deserialize(value) {
                Ok(rect) => (self.tilesets.load_rect(rect, self.importer)?)
                    .map(|tile| whole(self.importer.loader.graphics.object_sprite(tile, 0))),
                Err(_) => None,
            },
            ("Point", Value::Object(_)) => return self.read_point(name, value, fields),
            (_, Value::String(choice)) if kind.contains("Enum") => {
                // A program can ask for `kind.Sword` more easily than it can compare texts.
                fields.list.add_flag(&format!("{name}.{choice}"), &mut self.importer.details)?;
                Some(Property::Text(choice.clone()))
            }
            _ => return fields.list.add_json(name, value, &mut self.importer.details),
        };
        fields.list.add(name, own, &mut self.importer.details)
    }

    /// A point is a cell, and becomes the pixel in its middle.
    fn read_point(&mut self, name: &str, point: &Value, fields: &mut Fields<'_>) -> Result<(), Report> {
        let (side, left, top) =
            fields.layer.map_or((1, 0, 0), |layer| (layer.grid_size, layer.offset_x, layer.offset_y));
        let middle = |cell: &Value, offset: i32| {
            (f64::from(offset) + (cell.as_f64().unwrap_or(0.0) + 0.5) * f64::from(side)).floor() as i32
        };
        let (x, y) = (middle(&point["cx"], left), middle(&point["cy"], top));
        fields.points.push((x, y));
        fields.list.add(&format!("{name}.x"), Some(Property::Whole(x.into())), &mut self.importer.details)?;
        fields.list.add(&format!("{name}.y"), Some(Property::Whole(y.into())), &mut self.importer.details)
    }
}
