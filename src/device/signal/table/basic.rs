//! Signals 0 to 99: frames, buttons, shapes, sprites, text, the sound chip, memory and numbers.

use std::fmt::Write;

use crate::device::audio::{Adjustment, Channel, Envelope};
use crate::device::display::{Align, Display, Graphics, SpriteStyle, Work};
use crate::device::event::MouseButton;
use crate::device::heap::Heap;
use crate::device::input::{Control, Rumble, Seat};
use crate::device::math::{self, portable};
use crate::device::memory::{MEMORY_CELLS, character};
use crate::device::picture::Color;
use crate::device::signal::argument::{
    CharCode, Fractional, Hertz, Percent, Player, Scale, SpriteFlags, Within,
};
use crate::device::signal::{CellUse, Intrinsic, Refusal};
use crate::device::{Awaited, Bus, Stop, Value};

/// What the slower mathematical functions, and starting a sound, cost beyond their instruction.
pub(super) const SLOW_CALL: u64 = 8;
const CELLS_PER_CYCLE: u32 = 4;

rows! { bus;
    flush_frame() -> Stop {
        bus.devices.display.flip();
        Stop::Flip
    }
    poll_input(player: Player) -> i64 { bus.devices.input.buttons(player.byte()).into() }
    tone(channel: Channel, hertz: Hertz, frames: u32, volume: Percent = 50) {
        bus.charge(SLOW_CALL);
        bus.devices.audio.tone(channel, hertz.0, frames, volume.byte());
    }
    print(value: Value as Shown) { bus.print(format_args!("{value}\n")) }
    wait() -> Stop { Stop::Wait(Awaited::Event) }

    held(player: Seat, buttons: i64) -> bool {
        player.controls(buttons).any(|control| bus.devices.input.is_held(control))
    }
    pressed(player: Seat, buttons: i64) -> bool {
        player.controls(buttons).any(|control| bus.devices.input.was_pressed(control))
    }
    held_for(player: Seat, buttons: i64) -> i64 {
        let frames = player.controls(buttons).map(|control| bus.devices.input.frames_held(control, bus.devices.frame));
        frames.max().unwrap_or(0) as i64
    }
    key_held(key: CharCode) -> bool { bus.devices.input.is_held(Control::Key(key.0)) }
    key_pressed(key: CharCode) -> bool { bus.devices.input.was_pressed(Control::Key(key.0)) }
    mouse_x() -> i64 { bus.devices.input.mouse().0.into() }
    mouse_y() -> i64 { bus.devices.input.mouse().1.into() }
    mouse_held(button: MouseButton = 0) -> bool { bus.devices.input.is_held(Control::Mouse(button)) }
    mouse_pressed(button: MouseButton = 0) -> bool { bus.devices.input.was_pressed(Control::Mouse(button)) }
    rumble(player: Player, strength: Percent = 50, frames: u32 = 10) {
        bus.outbox.rumbles[player.0 as usize - 1] = Some(Rumble { percent: strength.byte(), frames });
    }

    clear(color: Color = 0) { draw(bus, |display| display.clear(color)) }
    #[intrinsic = Some(Intrinsic::Pixel)]
    pixel(x: i32, y: i32, color: Color) { draw(bus, |display| display.pixel(x, y, color)) }
    line(x0: i32, y0: i32, x1: i32, y1: i32, color: Color) { draw(bus, |display| display.line(x0, y0, x1, y1, color)) }
    rect(x: i32, y: i32, width: i32, height: i32, color: Color) {
        draw(bus, |display| display.rect(x, y, width, height, color));
    }
    fill_rect(x: i32, y: i32, width: i32, height: i32, color: Color) {
        draw(bus, |display| display.fill_rect(x, y, width, height, color));
    }
    shade(x: i32, y: i32, width: i32, height: i32, color: Color, percent: Percent) {
        draw(bus, |display| display.shade(x, y, width, height, color, percent.byte()));
    }
    circle(x: i32, y: i32, radius: i32, color: Color) { draw(bus, |display| display.circle(x, y, radius, color)) }
    fill_circle(x: i32, y: i32, radius: i32, color: Color) {
        draw(bus, |display| display.fill_circle(x, y, radius, color));
    }
    camera(x: i32 = 0, y: i32 = 0) { bus.devices.display.set_camera(x, y) }
    clip(x: i32 = 0, y: i32 = 0, width: i32 = 1024, height: i32 = 1024) { bus.devices.display.set_clip(x, y, width, height) }

    sprite(sprite: u32, x: i32, y: i32, flips: SpriteFlags = 0) {
        draw_sprite(bus, sprite, x, y, SpriteStyle { flags: flips.byte(), scale: 1, tint: None })?;
    }
    big_sprite(sprite: u32, x: i32, y: i32, flips: SpriteFlags = 0, scale: Scale = 2) {
        draw_sprite(bus, sprite, x, y, SpriteStyle { flags: flips.byte(), scale: scale.0, tint: None })?;
    }
    silhouette(sprite: u32, x: i32, y: i32, flips: SpriteFlags = 0, color: Color = 0xffffff) {
        draw_sprite(bus, sprite, x, y, SpriteStyle { flags: flips.byte(), scale: 1, tint: Some(color) })?;
    }
    map(map: u32, x: i32 = 0, y: i32 = 0) {
        let frame = bus.devices.frame;
        draw_asset(bus, "map", map, |display, graphics| display.map(graphics, map as usize, x, y, frame))?;
    }
    map_columns(map: u32) -> i64 {
        asset("map", map, Display::map_size(&bus.assets.graphics, map as usize))?.0.into()
    }
    map_rows(map: u32) -> i64 { asset("map", map, Display::map_size(&bus.assets.graphics, map as usize))?.1.into() }
    tile(map: u32, column: i32, row: i32) -> i64 {
        asset("map", map, bus.devices.display.tile(&bus.assets.graphics, map as usize, column, row))?
    }
    set_tile(map: u32, column: i32, row: i32, tile: i64) {
        let work = bus.devices.display.set_tile(&bus.assets.graphics, map as usize, column, row, tile)?;
        bus.charge(work);
    }
    reset_map(map: u32) { draw_asset(bus, "map", map, |display, graphics| display.reset_map(graphics, map as usize))? }

    #[cells = CellUse::Reads]
    text(text: i64 as Text, x: i32, y: i32, color: Color = 0xffffff) {
        draft_text(bus, text)?;
        draw_draft(bus, x, y, color);
    }
    number(value: Value as Shown, x: i32, y: i32, color: Color) {
        bus.outbox.draft.clear();
        write!(bus.outbox.draft, "{value}")?;
        draw_draft(bus, x, y, color);
    }
    #[cells = CellUse::Reads]
    format(text: i64 as Text, value: Value as Shown, x: i32, y: i32, color: Color) {
        draft_text(bus, text)?;
        fill_in(&mut bus.outbox.draft, value)?;
        draw_draft(bus, x, y, color);
    }
    letter(letter: CharCode as Letter, x: i32, y: i32, color: Color) {
        bus.outbox.draft.clear();
        bus.outbox.draft.push(character(letter.0.into()));
        draw_draft(bus, x, y, color);
    }
    text_style(scale: Scale = 1, align: Align = 0) { bus.devices.display.set_text_style(scale.0, align) }
    #[cells = CellUse::Reads]
    text_width(text: i64 as Text) -> i64 {
        draft_text(bus, text)?;
        let lettering = bus.devices.display.lettering(&bus.assets.fonts);
        bus.charge(lettering.search_work(&bus.outbox.draft));
        lettering.width(&bus.outbox.draft)
    }
    #[cells = CellUse::Reads]
    print_text(text: i64 as Text) {
        let text: String = match heap_text(&bus.devices.heap, text) {
            Some(text) => text.into(),
            None => bus.devices.memory.text(text)?.collect(),
        };
        bus.write(text.as_bytes());
    }

    envelope(channel: Channel, attack: u32, decay: u32, sustain: Percent, release: u32) {
        bus.devices.audio.set_envelope(channel, Envelope { attack, decay, sustain: sustain.byte(), release });
    }
    slide(channel: Channel, semitones: Fractional) { bus.devices.audio.set_slide(channel, semitones.0) }
    duty(channel: Channel, percent: Within<1, 99>) { bus.devices.audio.set_duty(channel, percent.byte()) }
    sfx(effect: u32) {
        bus.charge(SLOW_CALL);
        let as_written = Adjustment::default();
        asset("effect", effect, bus.devices.audio.play_effect(&bus.assets.sounds, effect as usize, as_written))?;
    }
    music(tune: u32) {
        bus.charge(SLOW_CALL);
        asset("tune", tune, bus.devices.audio.play_music(&bus.assets.sounds, tune as usize))?;
    }
    stop_music() { bus.devices.audio.stop_music() }

    #[cells = CellUse::Reads, intrinsic = Some(Intrinsic::Load), is_pure = true]
    load(cell: i64 as Source) -> Value { bus.devices.memory.load(cell)? }
    #[cells = CellUse::Writes, intrinsic = Some(Intrinsic::Store), is_pure = true]
    store(cell: i64 as Destination, value: Value as Stored) { bus.devices.memory.store(cell, value)? }
    #[cells = CellUse::Reads, is_pure = true]
    load_float(cell: i64 as Source) -> f64 { argument::read("cell", &bus.devices.memory.load(cell)?)? }
    #[cells = CellUse::Writes, is_pure = true]
    store_float(cell: i64 as Destination, value: f64 as Stored) {
        bus.devices.memory.store(cell, Value::Float(value))?;
    }
    #[cells = CellUse::Reads, intrinsic = Some(Intrinsic::LoadItem), is_pure = true]
    load_item(index: i64, array: i64 as Source, length: u32) -> Value {
        bus.devices.memory.load(item(index, array, length)?)?
    }
    #[cells = CellUse::Writes, intrinsic = Some(Intrinsic::StoreItem), is_pure = true]
    store_item(index: i64, value: Value as Stored, array: i64 as Destination, length: u32) {
        bus.devices.memory.store(item(index, array, length)?, value)?;
    }
    #[cells = CellUse::Writes, is_pure = true]
    fill(cell: i64 as Destination, count: u32, value: Value as Stored) {
        bus.devices.memory.fill(cell, count, value)?;
        bus.charge((count / CELLS_PER_CYCLE).into());
    }
    #[cells = CellUse::Writes, is_pure = true]
    copy(to: i64 as Destination, from: i64 as Source, count: u32) {
        bus.devices.memory.copy(to, from, count)?;
        bus.charge((count / CELLS_PER_CYCLE).into());
    }
    saved(cell: i64) -> Value { bus.storage.cells.load(cell)? }
    save(cell: i64, value: Value as Stored) {
        bus.outbox.storage_changed |= bus.storage.cells.load(cell)? != value;
        bus.storage.cells.store(cell, value)?;
    }

    frame() -> i64 { bus.devices.frame as i64 }
    random(low: i64 as Whole, high: i64 as Whole) -> i64 { bus.devices.random.between(low, high) }
    random_float() -> f64 { bus.devices.random.fraction() }
    #[intrinsic = Some(Intrinsic::BitAnd), is_pure = true]
    bit_and(a: i64 as Whole, b: i64 as Whole) -> i64 { a & b }
    #[intrinsic = Some(Intrinsic::BitOr), is_pure = true]
    bit_or(a: i64 as Whole, b: i64 as Whole) -> i64 { a | b }
    #[intrinsic = Some(Intrinsic::BitXor), is_pure = true]
    bit_xor(a: i64 as Whole, b: i64 as Whole) -> i64 { a ^ b }
    #[intrinsic = Some(Intrinsic::ShiftLeft), is_pure = true]
    shift_left(value: i64 as Whole, places: u32 as Whole) -> i64 { math::shift_left(value, places) }
    #[intrinsic = Some(Intrinsic::ShiftRight), is_pure = true]
    shift_right(value: i64 as Whole, places: u32 as Whole) -> i64 { math::shift_right(value, places) }
    #[intrinsic = Some(Intrinsic::Floor), is_pure = true]
    floor(value: f64) -> i64 { value.floor() as i64 }
    #[intrinsic = Some(Intrinsic::Sqrt), is_pure = true]
    sqrt(value: f64) -> f64 { portable(value.sqrt()) }
    #[is_pure = true]
    sin(radians: f64) -> f64 { slow(bus, libm::sin(radians)) }
    #[is_pure = true]
    cos(radians: f64) -> f64 { slow(bus, libm::cos(radians)) }
    #[is_pure = true]
    atan2(y: f64, x: f64) -> f64 { slow(bus, libm::atan2(y, x)) }
}

pub(super) const CONSTANTS: &[(&str, i64)] = &[
    ("ANY_PLAYER", 0),
    ("MOUSE_LEFT", 0),
    ("MOUSE_MIDDLE", 1),
    ("MOUSE_RIGHT", 2),
    ("NO_FLIP", 0),
    ("FLIP_X", 1),
    ("FLIP_Y", 2),
    ("TURN", 4),
    ("ALIGN_LEFT", 0),
    ("ALIGN_CENTER", 1),
    ("ALIGN_RIGHT", 2),
    ("NO_TILE", -1),
];

pub(super) fn slow(bus: &mut Bus<'_>, result: f64) -> f64 {
    bus.charge(SLOW_CALL);
    portable(result)
}

#[inline]
fn item(index: i64, array: i64, length: u32) -> Result<i64, Refusal> {
    if (0..length.into()).contains(&index) {
        Ok(array.saturating_add(index))
    } else {
        Err(Refusal(format!("`index` is {index}, but the array has {length} items, numbered from 0")))
    }
}

pub(super) fn asset<T>(kind: &str, number: u32, found: Option<T>) -> Result<T, Refusal> {
    found.ok_or_else(|| Refusal(format!("the cartridge has no `{kind}` number {number}")))
}

#[inline]
pub(super) fn draw(bus: &mut Bus<'_>, shape: impl FnOnce(&mut Display) -> Work) {
    let work = shape(&mut bus.devices.display);
    bus.charge(work);
}

pub(super) fn draw_asset(
    bus: &mut Bus<'_>,
    kind: &str,
    number: u32,
    shape: impl FnOnce(&mut Display, &Graphics) -> Option<Work>,
) -> Result<(), Refusal> {
    let work = asset(kind, number, shape(&mut bus.devices.display, &bus.assets.graphics))?;
    bus.charge(work);
    Ok(())
}

fn draw_sprite(bus: &mut Bus<'_>, sprite: u32, x: i32, y: i32, style: SpriteStyle) -> Result<(), Refusal> {
    draw_asset(bus, "sprite", sprite, |display, graphics| {
        display.sprite(graphics, sprite as usize, x, y, style)
    })
}

pub(super) fn draft_text(bus: &mut Bus<'_>, first_cell: i64) -> Result<(), Refusal> {
    bus.outbox.draft.clear();
    match heap_text(&bus.devices.heap, first_cell) {
        // No more is drawn than memory could hold.
        Some(text) => bus.outbox.draft.extend(text.chars().take(MEMORY_CELLS)),
        None => bus.outbox.draft.extend(bus.devices.memory.text(first_cell)?),
    }
    bus.charge(bus.outbox.draft.len() as u64);
    Ok(())
}

/// A string in the heap may stand wherever a text's first cell may. Its `addr` is past every cell's number.
fn heap_text(heap: &Heap, first_cell: i64) -> Option<&str> {
    heap.find_text(Value::Addr(first_cell as u64))
}

fn draw_draft(bus: &mut Bus<'_>, x: i32, y: i32, color: Color) {
    let work = bus.devices.display.text(&bus.assets.fonts, &bus.outbox.draft, x, y, color);
    bus.charge(work + SLOW_CALL + bus.outbox.draft.len() as u64);
}

/// Puts `value` in place of the first `{}`, or of `{000}`, which pads it with zeros to as many digits.
fn fill_in(text: &mut String, value: Value) -> Result<(), Refusal> {
    let hole = text.match_indices('{').find_map(|(open, _)| {
        let rest = text[open + 1..].trim_start_matches('0');
        rest.starts_with('}').then(|| open..text.len() - rest.len() + 1)
    });
    let hole = hole.ok_or_else(|| Refusal("`text` has no {} for the value".into()))?;
    let (length, digits) = (text.len(), (hole.len() - 2).min(64));
    // The new text grows behind the old, so that no frame allocates.
    text.extend_from_within(..hole.start);
    match value {
        Value::Int(int) => write!(text, "{int:0digits$}")?,
        other => write!(text, "{other}")?,
    }
    text.extend_from_within(hole.end..length);
    text.drain(..length);
    Ok(())
}
