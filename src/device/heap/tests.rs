//! Any run of the heap's signals, with any arguments, is safe, and a state taken at any point changes nothing.

use super::*;
use crate::device::random::Random;
use crate::device::signal::{Kind, Outcome, Parameter, Signal};
use crate::device::storage::Storage;
use crate::device::{Assets, Bus, Devices, Outbox};

/// What a signal came to, and the cycles that it left.
fn raise(
    devices: &mut Devices,
    storage: &mut Storage,
    signal: Signal,
    arguments: &[Value],
) -> (Option<Outcome>, u64) {
    let (assets, outbox) = (&Assets::default(), &mut Outbox::default());
    let mut bus = Bus { devices, assets, storage, outbox, cycles_left: 1 << 40, instructions: 0 };
    (signal.raise(&mut bus, arguments).ok(), bus.cycles_left)
}

fn bytes(heap: &Heap) -> Vec<u8> {
    rmp_serde::to_vec(heap).unwrap()
}

#[test]
fn a_heap_that_is_read_back_after_every_signal_does_what_one_that_is_not_does() {
    let signals: Vec<Signal> = Signal::all().filter(|signal| signal.is_runtime()).collect();
    let mut successes = vec![0; signals.len()];
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let mut below = |count: usize| random.between(0, count as i64 - 1) as usize;
        let mut machines = [(); 2].map(|()| (Devices::new((1, 1), seed), Storage::default()));
        let mut objects = vec![Value::Addr(0), Value::Addr(3 << 32 | 97)];
        for _ in 0..1500 {
            let which = below(signals.len());
            let is_dictionary =
                |object: &&Value| matches!(Reference::of(**object), Some(Reference::Dictionary(_)));
            let dictionary = objects.iter().rev().find(is_dictionary);
            let mut argument = |formal: &Parameter| match below(if formal.kind == Kind::Any { 8 } else { 2 })
            {
                // By chance alone a key would seldom be looked for where it was put.
                1.. if let ("dict", Some(&latest)) = (formal.name, dictionary) => latest,
                4.. if formal.name == "key" => Value::Int(1),
                0 => Value::Int([0, 1, 2, 6, 8, -1][below(6)]),
                1 => [Value::ZERO, Value::Int(1), Value::Float(0.5), NONE][below(4)],
                _ => objects[objects.len() - 1 - below(objects.len().min(12))],
            };
            let arguments: Vec<Value> = signals[which].parameters().iter().map(&mut argument).collect();
            let [kept, read_back] = machines
                .each_mut()
                .map(|(devices, storage)| raise(devices, storage, signals[which], &arguments));
            assert_eq!(
                format!("{kept:?}"),
                format!("{read_back:?}"),
                "seed {seed}: {}",
                signals[which].name()
            );
            successes[which] += usize::from(kept.0.is_some());
            if let Some(Outcome::Result(object @ Value::Addr(_))) = kept.0 {
                objects.push(object);
            }
            if below(50) == 0 {
                // Some references that are still in use are left to dangle.
                let roots = &objects[objects.len().saturating_sub(8)..];
                let work = machines
                    .each_mut()
                    .map(|(Devices { heap, .. }, _)| heap.collect(roots.to_vec()).map(|()| heap.take_work()));
                assert_eq!(work[0], work[1], "seed {seed}");
            }
            machines[1].0.heap = rmp_serde::from_slice(&bytes(&machines[1].0.heap)).unwrap();
        }
        assert!(bytes(&machines[0].0.heap) == bytes(&machines[1].0.heap), "seed {seed}");
    }
    let never: Vec<&str> = signals
        .iter()
        .zip(successes)
        .filter(|(_, count)| *count == 0)
        .map(|(signal, _)| signal.name())
        .collect();
    assert_eq!(never, ["heap_fault"]);
}

#[test]
fn a_tuple_that_holds_itself_is_no_key_and_does_not_hang_a_comparison() {
    let mut heap = Heap::default();
    let (dictionary, ring) = (heap.new_dictionary().unwrap(), heap.new_block(BlockKind::Tuple).unwrap());
    for _ in 0..1000 {
        heap.append(ring, Value::ZERO).unwrap();
    }
    heap.set_item(ring, 0, ring).unwrap();
    assert_eq!(heap.equal(ring, ring), Err(HeapError::TooLargeToCompare));
    assert_eq!(heap.set(dictionary, ring, NONE), Err(HeapError::KeyTooLarge(256)));
}

#[test]
fn a_cpu_that_never_collects_runs_out_of_memory() {
    let mut heap = Heap::default();
    let letter = heap.add_string("a").unwrap();
    let made =
        std::iter::repeat_with(|| heap.repeat(letter, 1 << 24)).take(100).take_while(Result::is_ok).count();
    assert_eq!(made, 4);
}
