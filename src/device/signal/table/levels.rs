//! Signals from 400: animations, and what level editors put in a map.

use super::basic::{asset, draft_text};
use crate::device::display::graphics::{Animation, Layer, Level, Object, Property};
use crate::device::signal::{CellUse, Refusal};
use crate::device::{Assets, Bus, Value};

/// What a search by name or by time costs beyond its instruction.
const SEARCH: u64 = 4;
/// What stands for no object, and for no sprite.
const NONE: i64 = -1;

rows! { bus;
    animation_sprite(animation: u32, frames: i64) -> i64 {
        bus.charge(SEARCH);
        find_animation(bus.assets, animation)?.sprite(frames.max(0) as u64).into()
    }
    animation_length(animation: u32) -> i64 { find_animation(bus.assets, animation)?.length() as i64 }

    #[cells = CellUse::Reads]
    object_count(map: u32, label: i64 as Text) -> i64 { labelled(bus, map, label)?.len() as i64 }
    #[cells = CellUse::Reads]
    find_object(map: u32, label: i64 as Text, index: u32 = 0) -> i64 {
        labelled(bus, map, label)?.get(index as usize).map_or(NONE, |&object| object.into())
    }
    #[cells = CellUse::Reads]
    object_is(object: i64, label: i64 as Text) -> bool {
        draft_text(bus, label)?;
        object_at(bus.assets, object)?.labels().contains(&bus.outbox.draft.as_str())
    }
    object_x(object: i64) -> i64 { object_at(bus.assets, object)?.place.0.into() }
    object_y(object: i64) -> i64 { object_at(bus.assets, object)?.place.1.into() }
    object_width(object: i64) -> i64 { object_at(bus.assets, object)?.size.0.into() }
    object_height(object: i64) -> i64 { object_at(bus.assets, object)?.size.1.into() }
    object_angle(object: i64) -> f64 { object_at(bus.assets, object)?.angle }
    object_sprite(object: i64) -> i64 {
        bus.charge(SEARCH);
        let tile = object_at(bus.assets, object)?.tile;
        tile.map_or(NONE, |tile| bus.assets.graphics.object_sprite(tile, bus.devices.frame) as i64)
    }
    object_flips(object: i64) -> i64 { object_at(bus.assets, object)?.tile.map_or(0, |tile| tile.flags.into()) }
    #[cells = CellUse::Writes]
    object_name(object: i64, cell: i64 as Destination) -> i64 {
        store_text(bus, &object_at(bus.assets, object)?.name, cell)?
    }
    object_points(object: i64) -> i64 { object_at(bus.assets, object)?.points.len() as i64 }
    object_point_x(object: i64, index: u32) -> i64 { point(bus.assets, object, index)?.0.into() }
    object_point_y(object: i64, index: u32) -> i64 { point(bus.assets, object, index)?.1.into() }

    #[cells = CellUse::Reads]
    map_property(map: u32, name: i64 as Text, fallback: i64 = 0) -> i64 {
        of_map(bus, map, name)?.and_then(Property::whole).unwrap_or(fallback)
    }
    #[cells = CellUse::Reads]
    map_property_float(map: u32, name: i64 as Text, fallback: f64 = 0) -> f64 {
        of_map(bus, map, name)?.and_then(Property::float).unwrap_or(fallback)
    }
    #[cells = CellUse::Writes]
    map_property_text(map: u32, name: i64 as Text, cell: i64 as Destination) -> i64 {
        let property = of_map(bus, map, name)?;
        store_property(bus, property, cell)?
    }
    #[cells = CellUse::Reads]
    object_property(object: i64, name: i64 as Text, fallback: i64 = 0) -> i64 {
        of_object(bus, object, name)?.and_then(Property::whole).unwrap_or(fallback)
    }
    #[cells = CellUse::Reads]
    object_property_float(object: i64, name: i64 as Text, fallback: f64 = 0) -> f64 {
        of_object(bus, object, name)?.and_then(Property::float).unwrap_or(fallback)
    }
    #[cells = CellUse::Writes]
    object_property_text(object: i64, name: i64 as Text, cell: i64 as Destination) -> i64 {
        let property = of_object(bus, object, name)?;
        store_property(bus, property, cell)?
    }
    #[cells = CellUse::Reads]
    tile_property(map: u32, column: i32, row: i32, name: i64 as Text, fallback: i64 = 0) -> i64 {
        of_tile(bus, map, (column, row), name)?.and_then(Property::whole).unwrap_or(fallback)
    }
    #[cells = CellUse::Reads]
    tile_property_float(map: u32, column: i32, row: i32, name: i64 as Text, fallback: f64 = 0) -> f64 {
        of_tile(bus, map, (column, row), name)?.and_then(Property::float).unwrap_or(fallback)
    }
    #[cells = CellUse::Writes]
    tile_property_text(map: u32, column: i32, row: i32, name: i64 as Text, cell: i64 as Destination) -> i64 {
        let property = of_tile(bus, map, (column, row), name)?;
        store_property(bus, property, cell)?
    }
    tile_value(map: u32, column: i32, row: i32) -> i64 {
        layer(bus.assets, map)?;
        asset("map", map, bus.devices.display.tile_value(&bus.assets.graphics, map as usize, column, row))?.into()
    }
    #[cells = CellUse::Reads]
    touches_tile(map: u32, x: i32, y: i32, width: i32, height: i32, name: i64 as Text) -> bool {
        layer(bus.assets, map)?;
        draft_text(bus, name)?;
        let (graphics, name) = (&bus.assets.graphics, &bus.outbox.draft);
        let search = bus.devices.display.touches_tile(graphics, map as usize, (x, y), (width, height), name);
        let (touches, work) = asset("map", map, search)?;
        bus.charge(work);
        touches
    }
}

pub(super) const CONSTANTS: &[(&str, i64)] = &[("NO_OBJECT", NONE), ("NO_SPRITE", NONE)];

fn find_animation(assets: &Assets, number: u32) -> Result<&Animation, Refusal> {
    asset("animation", number, assets.graphics.editor_data.animations.get(number as usize))
}

fn layer(assets: &Assets, map: u32) -> Result<&Layer, Refusal> {
    if let Some(layer) = assets.graphics.layer(map as usize) {
        return Ok(layer);
    }
    asset("map", map, assets.graphics.map(map as usize))?;
    Err(Refusal(format!(
        "map {map} has only tiles; to read a Tiled map's objects and properties, list it in cart.ron without `sheet`"
    )))
}

fn level(assets: &Assets, map: u32) -> Result<&Level, Refusal> {
    Ok(&assets.graphics.editor_data.levels[layer(assets, map)?.level])
}

fn labelled<'a>(bus: &mut Bus<'a>, map: u32, label: i64) -> Result<&'a [u32], Refusal> {
    draft_name(bus, label)?;
    Ok(level(bus.assets, map)?.objects.get(&bus.outbox.draft).map_or(&[], Vec::as_slice))
}

fn object_at(assets: &Assets, number: i64) -> Result<&Object, Refusal> {
    let object =
        usize::try_from(number).ok().and_then(|place| assets.graphics.editor_data.objects.get(place));
    object.ok_or_else(|| match number {
        NONE => Refusal("`object` is NO_OBJECT, which %find_object% gives when it finds none".into()),
        _ => Refusal(format!("the cartridge has no `object` number {number}")),
    })
}

fn point(assets: &Assets, object: i64, index: u32) -> Result<(i32, i32), Refusal> {
    let points = &object_at(assets, object)?.points;
    points.get(index as usize).copied().ok_or_else(|| {
        Refusal(format!("`index` is {index}, but the object has {} points, numbered from 0", points.len()))
    })
}

fn draft_name(bus: &mut Bus<'_>, name: i64) -> Result<(), Refusal> {
    bus.charge(SEARCH);
    draft_text(bus, name)
}

fn of_map<'a>(bus: &mut Bus<'a>, map: u32, name: i64) -> Result<Option<&'a Property>, Refusal> {
    draft_name(bus, name)?;
    Ok(level(bus.assets, map)?.properties.get(&bus.outbox.draft))
}

fn of_object<'a>(bus: &mut Bus<'a>, object: i64, name: i64) -> Result<Option<&'a Property>, Refusal> {
    draft_name(bus, name)?;
    Ok(object_at(bus.assets, object)?.properties.get(&bus.outbox.draft))
}

fn of_tile<'a>(
    bus: &mut Bus<'a>,
    map: u32,
    (column, row): (i32, i32),
    name: i64,
) -> Result<Option<&'a Property>, Refusal> {
    layer(bus.assets, map)?;
    draft_name(bus, name)?;
    Ok(bus.devices.display.tile_property(&bus.assets.graphics, map as usize, column, row, &bus.outbox.draft))
}

/// A number is written out, and a missing property is empty.
fn store_property(bus: &mut Bus<'_>, property: Option<&Property>, cell: i64) -> Result<i64, Refusal> {
    match property {
        None => store_text(bus, "", cell),
        Some(Property::Text(text)) => store_text(bus, text, cell),
        Some(Property::Whole(whole)) => store_text(bus, &whole.to_string(), cell),
        Some(Property::Float(float)) => store_text(bus, &Value::Float(*float).to_string(), cell),
    }
}

/// Writes a string and the 0 after it, and returns its length.
fn store_text(bus: &mut Bus<'_>, text: &str, first_cell: i64) -> Result<i64, Refusal> {
    let mut length = 0;
    for character in text.chars() {
        bus.devices.memory.store(i128::from(first_cell) + length, Value::Int(u32::from(character).into()))?;
        length += 1;
    }
    bus.devices.memory.store(i128::from(first_cell) + length, Value::ZERO)?;
    bus.charge(length as u64);
    Ok(length as i64)
}
