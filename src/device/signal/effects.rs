//! What code that reasons about a signal may know of it without running it.

use crate::device::heap::BlockKind;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Effects {
    pub cells: CellUse,
    pub intrinsic: Option<Intrinsic>,
    /// Whether it uses no device but memory, so that its arguments and the cells decide all that it does.
    pub is_pure: bool,
}

impl Effects {
    pub(super) const NONE: Self = Self { cells: CellUse::None, intrinsic: None, is_pure: false };
}

/// What a signal does with the memory device. The fast path keeps cells in registers for as long as this allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CellUse {
    None,
    Reads,
    /// It may also read them.
    Writes,
}

/// What a signal does with an argument, for a compiler to reason with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Plain,
    /// A number whose fraction is dropped, where a caller might expect it to count.
    Whole,
    /// A value that is printed or drawn.
    Shown,
    /// A character that is drawn.
    Letter,
    /// The first cell of a string.
    Text,
    /// The first cell of what is loaded.
    Source,
    /// The first cell of what is overwritten.
    Destination,
    /// A value that is kept: at the `Destination`, or else in the saved data.
    Stored,
}

/// A signal that a CPU may do by itself, in place of raising it. Each costs no more than its instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intrinsic {
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Sqrt,
    Floor,
    Load,
    LoadItem,
    Store,
    StoreItem,
    Pixel,
    DivideDown,
    Modulo,
    CheckedFloor,
    Rgb,
    NewBlock(BlockKind),
    Append,
    HeapItem,
    SetHeapItem,
    Length,
    /// It faults where [`Self::GetEntry`] gives none for a missing key.
    Entry,
    GetEntry,
    SetEntry,
    IsNone,
    Unwrap,
    StepLoop,
    LoopValue,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::audio::SoundBank;
    use crate::device::display::graphics::{Animation, EditorData, Layer, Level, Object, Tileset};
    use crate::device::display::{Bitmap, Grid, SCREEN, Sheet};
    use crate::device::picture::Color;
    use crate::device::signal::Signal;
    use crate::device::storage::Storage;
    use crate::device::{Assets, Bus, Devices, Outbox, Value};

    /// Sprites, maps, animations and objects 0 to 2, effect 1 and tune 2.
    fn assets() -> Assets {
        let sounds = "effect BEEP pulse\n  c4:1\ninstrument lead pulse\ntune HUM\n  lead: c4";
        let sounds = SoundBank::parse(vec![("a.sound".into(), sounds.into())]).unwrap();
        let mut assets = Assets { sounds, ..Assets::default() };
        let bitmap = Bitmap::from_fn(3, 1, |_, _| Some(Color::from_hex(1)));
        assets.graphics.add_sheet("SHEET", Sheet::new(bitmap, (1, 1)).unwrap());
        assets.graphics.editor_data.tilesets.push(Tileset::default());
        assets.graphics.editor_data.levels.push(Level::default());
        for _ in 0..3 {
            let layer = Layer { tilesets: vec![(0, 0)], ..Layer::default() };
            assets.graphics.add_layer("MAP", layer, Grid { columns: 1, rows: 1, tiles: vec![None] });
            let EditorData { animations, objects, .. } = &mut assets.graphics.editor_data;
            animations.extend(Animation::looping([(0, 100)]));
            objects.push(Object { points: vec![(0, 0); 3], ..Object::default() });
        }
        assets
    }

    /// Raises a signal with `text` in the first cells. Returns whether it changed them and all else that it did, or
    /// `None` if it refused.
    fn raise(signal: Signal, arguments: &[Value], text: &str, assets: &Assets) -> Option<(bool, String)> {
        let mut devices = Devices::new((16, 12), 0);
        for (cell, letter) in (0..).zip(text.bytes()) {
            devices.memory.store(cell, Value::Int(letter.into())).unwrap();
        }
        for _ in 0..2 {
            devices.display.surfaces.add(1, 1).unwrap();
        }
        let before = devices.memory.clone();
        let (storage, outbox) = (&mut Storage::default(), &mut Outbox::default());
        let mut bus =
            Bus { devices: &mut devices, assets, storage, outbox, cycles_left: 1000, instructions: 0 };
        let outcome = (signal.raise(&mut bus, arguments).ok()?, bus.cycles_left);
        let wrote = std::mem::take(&mut devices.memory) != before;
        let all_else = rmp_serde::to_vec(&(devices, storage)).unwrap();
        Some((wrote, format!("{outcome:?} {outbox:?} {all_else:?}")))
    }

    #[test]
    fn a_signal_that_uses_memory_says_which_arguments_lead_there() {
        for signal in Signal::all() {
            let by_roles = signal.parameters().iter().map(|parameter| match parameter.role {
                Role::Destination => CellUse::Writes,
                Role::Source | Role::Text => CellUse::Reads,
                _ => CellUse::None,
            });
            assert_eq!(
                by_roles.max().unwrap_or(CellUse::None),
                signal.effects().cells,
                "%{}%",
                signal.name()
            );
        }
    }

    /// Each signal is raised with up to 64 mixes of 1 and 2 for its arguments, over two different memories.
    #[test]
    fn each_signal_uses_memory_as_its_row_says() {
        let assets = assets();
        for signal in Signal::all() {
            let count = signal.parameters().len();
            let mut observed = Vec::new();
            for mix in 0..1 << count.min(6) {
                let argument = |place: usize| {
                    let base = if signal.parameters()[place].name == "surface" { SCREEN as i64 } else { 0 };
                    Value::Int(base + 1 + (mix >> (place % 6) & 1))
                };
                let arguments: Vec<Value> = (0..count).map(argument).collect();
                observed.extend(
                    match ["abc{}", "wxyz{}"].map(|text| raise(signal, &arguments, text, &assets)) {
                        [None, None] => None,
                        [Some((true, _)), _] | [_, Some((true, _))] => Some(CellUse::Writes),
                        [one, other] if one != other => Some(CellUse::Reads),
                        _ => Some(CellUse::None),
                    },
                );
            }
            // Most of the heap's signals refuse numbers, and the heap cannot reach memory.
            let most = observed.into_iter().max().or(signal.is_runtime().then_some(CellUse::None));
            assert_eq!(most, Some(signal.effects().cells), "%{}%", signal.name());
        }
    }
}
