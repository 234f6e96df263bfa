//! Signals from 500: the heap's lists, records, dictionaries and strings.

use crate::device::heap::{BlockKind, Heap, HeapError, MAX_PADDING, NONE, Padding, is_none};
use crate::device::signal::argument::Within;
use crate::device::signal::{CellUse, Intrinsic, Refusal};
use crate::device::{Bus, Value};

type Width = Within<0, MAX_PADDING>;

rows! { bus;
    #[intrinsic = Some(Intrinsic::NewBlock(BlockKind::List))]
    list_new() -> Value { bus.devices.heap.new_block(BlockKind::List)? }
    #[intrinsic = Some(Intrinsic::NewBlock(BlockKind::Record))]
    record_new() -> Value { bus.devices.heap.new_block(BlockKind::Record)? }
    #[intrinsic = Some(Intrinsic::NewBlock(BlockKind::Tuple))]
    tuple_new() -> Value { bus.devices.heap.new_block(BlockKind::Tuple)? }
    #[intrinsic = Some(Intrinsic::Append)]
    heap_append(block: Value, value: Value) -> Value {
        bus.devices.heap.append(block, value)?;
        block
    }
    #[intrinsic = Some(Intrinsic::HeapItem)]
    heap_item(block: Value, index: i64) -> Value { bus.devices.heap.item(block, index)? }
    #[intrinsic = Some(Intrinsic::SetHeapItem)]
    heap_set_item(block: Value, index: i64, value: Value) { bus.devices.heap.set_item(block, index, value)? }
    #[intrinsic = Some(Intrinsic::Length)]
    heap_length(object: Value) -> i64 { bus.devices.heap.length(object)? as i64 }
    heap_copy(object: Value) -> Value { paid(bus, |heap| heap.copy(object))? }
    heap_clear(object: Value) { paid(bus, |heap| heap.clear(object))? }
    heap_equal(a: Value, b: Value) -> bool { paid(bus, |heap| heap.equal(a, b))? }
    #[intrinsic = Some(Intrinsic::IsNone)]
    heap_is_none(value: Value) -> bool { is_none(value) }
    #[intrinsic = Some(Intrinsic::Unwrap)]
    heap_unwrap(value: Value) -> Value {
        if is_none(value) {
            return Err(Refusal("this is `none`, so `!` finds no value".into()));
        }
        value
    }
    heap_fault(message: Value) { Err(Refusal(bus.devices.heap.text(message)?.chars().take(500).collect()))? }

    list_pop(list: Value) -> Value { paid(bus, |heap| heap.pop(list))? }
    list_insert(list: Value, index: i64, value: Value) { paid(bus, |heap| heap.insert(list, index, value))? }
    list_remove_at(list: Value, index: i64) -> Value { paid(bus, |heap| heap.remove_at(list, index))? }
    list_remove(list: Value, value: Value) {
        if let Some(index) = paid(bus, |heap| heap.index_of(list, value))? {
            paid(bus, |heap| heap.remove_at(list, index as i64))?;
        }
    }
    list_index_of(list: Value, value: Value) -> Value { place(paid(bus, |heap| heap.index_of(list, value))?) }
    list_slice(list: Value, from: i64, to: i64) -> Value { paid(bus, |heap| heap.slice_list(list, from, to))? }
    list_reverse(list: Value) { paid(bus, |heap| heap.reverse(list))? }
    list_shuffle(list: Value) {
        let shuffled = bus.devices.heap.shuffle(list, &mut bus.devices.random);
        paid(bus, |_| shuffled)?;
    }
    list_sort(list: Value, keys: Value) { paid(bus, |heap| heap.sort(list, keys))? }
    list_join(list: Value, between: Value, shape: Value) -> Value { paid(bus, |heap| heap.join(list, between, shape))? }

    dict_new() -> Value { bus.devices.heap.new_dictionary()? }
    #[intrinsic = Some(Intrinsic::Entry)]
    dict_item(dict: Value, key: Value) -> Value { paid(bus, |heap| heap.look_up(dict, key))? }
    #[intrinsic = Some(Intrinsic::GetEntry)]
    dict_get(dict: Value, key: Value) -> Value { paid(bus, |heap| heap.get(dict, key))?.unwrap_or(NONE) }
    dict_contains(dict: Value, key: Value) -> bool { paid(bus, |heap| heap.get(dict, key))?.is_some() }
    #[intrinsic = Some(Intrinsic::SetEntry)]
    dict_set(dict: Value, key: Value, value: Value) { paid(bus, |heap| heap.set(dict, key, value))? }
    dict_remove(dict: Value, key: Value) { paid(bus, |heap| heap.remove_key(dict, key))? }
    dict_keys(dict: Value) -> Value { paid(bus, |heap| heap.keys(dict))? }
    dict_values(dict: Value) -> Value { paid(bus, |heap| heap.values(dict))? }

    loop_begin(object: Value) { bus.devices.heap.begin_loop(object)? }
    #[intrinsic = Some(Intrinsic::StepLoop)]
    loop_step() -> bool { paid(bus, Heap::step_loop)? }
    loop_key() -> Value { bus.devices.heap.loop_entry()?.0 }
    #[intrinsic = Some(Intrinsic::LoopValue)]
    loop_value() -> Value { bus.devices.heap.loop_entry()?.1 }
    loop_remove(indices: Value) { paid(bus, |heap| heap.remove_looped(indices))? }
    loop_end() { bus.devices.heap.end_loop()? }

    string_new() -> Value { bus.devices.heap.new_string()? }
    string_add_codes(string: Value, codes: i64) -> Value {
        paid(bus, |heap| heap.add_codes(string, codes))?;
        string
    }
    string_add(string: Value, value: Value) -> Value {
        paid(bus, |heap| heap.add_value(string, value))?;
        string
    }
    string_add_padded(string: Value, number: Value, width: Width, zeros: i64, decimals: i64) -> Value {
        let decimals = u32::try_from(decimals).ok().map(|decimals| decimals.min(MAX_PADDING));
        let padding = Padding { width: width.0, with_zeros: zeros != 0, decimals };
        paid(bus, |heap| heap.add_padded(string, number, padding))?;
        string
    }
    string_add_shown(string: Value, value: Value, shape: Value) -> Value {
        paid(bus, |heap| heap.add_shown(string, value, shape))?;
        string
    }
    string_letter(string: Value, index: i64) -> Value { paid(bus, |heap| heap.letter(string, index))? }
    string_slice(string: Value, from: i64, to: i64) -> Value { paid(bus, |heap| heap.slice_string(string, from, to))? }
    string_compare(a: Value, b: Value) -> i64 { paid(bus, |heap| heap.compare_strings(a, b))? as i64 }
    string_index_of(string: Value, part: Value) -> Value {
        place(paid(bus, |heap| heap.search(string, part, |text, part| {
            let found = text.find(part);
            (found.map(|at| text[..at].chars().count()), found.unwrap_or(text.len()) + part.len())
        }))?)
    }
    string_starts_with(string: Value, part: Value) -> bool {
        paid(bus, |heap| heap.search(string, part, |text, part| (text.starts_with(part), part.len())))?
    }
    string_ends_with(string: Value, part: Value) -> bool {
        paid(bus, |heap| heap.search(string, part, |text, part| (text.ends_with(part), part.len())))?
    }
    string_split(string: Value, between: Value) -> Value { paid(bus, |heap| heap.split(string, between))? }
    string_replace(string: Value, old: Value, new: Value) -> Value { paid(bus, |heap| heap.replace(string, old, new))? }
    string_repeat(string: Value, times: i64) -> Value { paid(bus, |heap| heap.repeat(string, times))? }
    string_trim(string: Value) -> Value { paid(bus, |heap| heap.convert(string, |text| text.trim().into()))? }
    string_upper(string: Value) -> Value { paid(bus, |heap| heap.convert(string, str::to_uppercase))? }
    string_lower(string: Value) -> Value { paid(bus, |heap| heap.convert(string, str::to_lowercase))? }
    string_code(string: Value) -> i64 {
        u32::from(bus.devices.heap.text(string)?.chars().next().ok_or(HeapError::EmptyString)?).into()
    }
    string_to_int(string: Value) -> Value {
        let int = paid(bus, |heap| heap.search(string, string, |text, _| (text.parse().ok(), text.len())))?;
        int.map_or(NONE, Value::Int)
    }
    string_from_code(code: i64) -> Value { paid(bus, |heap| heap.add_letter(code))? }
    #[cells = CellUse::Reads]
    string_from_cells(text: i64 as Text) -> Value {
        super::basic::draft_text(bus, text)?;
        let string = bus.devices.heap.add_string(&bus.outbox.draft);
        paid(bus, |_| string)?
    }

    heap_save(name: Value, value: Value, shape: Value) {
        let text = paid(bus, |heap| heap.write_saved(value, shape))?;
        let name = bus.devices.heap.text(name)?;
        let name_length = name.len() as u64;
        bus.outbox.storage_changed |= bus.storage.set_named(name, text)?;
        bus.charge(name_length);
    }
    heap_saved(name: Value, default: Value, shape: Value) -> Value {
        let heap = &mut bus.devices.heap;
        let parsed = bus.storage.named(heap.text(name)?).map_or(Ok(None), |text| heap.parse(text, shape));
        paid(bus, |_| parsed)?.unwrap_or(default)
    }
}

/// Does something with the heap, and pays for it.
#[inline(always)]
fn paid<T>(
    bus: &mut Bus<'_>,
    action: impl FnOnce(&mut Heap) -> Result<T, HeapError>,
) -> Result<T, HeapError> {
    let result = action(&mut bus.devices.heap);
    let work = bus.devices.heap.take_work();
    bus.charge(work);
    result
}

fn place(found: Option<usize>) -> Value {
    found.map_or(NONE, |place| Value::Int(place as i64))
}
