mod games;
mod listings;
mod programs;

use std::ops::Range;

use super::register::unbox;
use super::{FastPath, Tuning};
use crate::cpu::baker::instruction::Target::{Ram, Slot, Stack};
use crate::cpu::baker::instruction::{Condition, Instruction, Operator, Type};
use crate::cpu::baker::machine::{BakerMachine, MAX_CALL_DEPTH, MAX_STACK_DEPTH, Trap};
use crate::device::random::Random;
use crate::device::signal::Signal;
use crate::device::storage::Storage;
use crate::device::{Assets, Bus, Devices, Outbox, Stop, Value};
use programs::Dice;

/// All that a program can change.
#[derive(Clone)]
struct World {
    machine: BakerMachine,
    devices: Devices,
    storage: Storage,
}

/// How a frame ended, with the cycles left, the instructions run and the text printed.
type Ending = (Result<Stop, Trap>, u64, u64, Vec<u8>);

impl World {
    fn new() -> Self {
        Self::with_screen((4, 3))
    }

    fn with_screen(screen: (u32, u32)) -> Self {
        Self {
            machine: BakerMachine::new(screen),
            devices: Devices::new(screen, 0),
            storage: Storage::default(),
        }
    }

    /// By the plain interpreter alone if there is no `fast_path`.
    fn frame(
        &mut self,
        program: &[Instruction],
        assets: &Assets,
        budget: u64,
        fast_path: Option<&mut FastPath>,
    ) -> Ending {
        let mut outbox = Outbox::default();
        let Self { machine, devices, storage } = self;
        let mut bus =
            Bus { devices, assets, storage, outbox: &mut outbox, cycles_left: budget, instructions: 0 };
        let stop = match fast_path {
            Some(fast_path) => fast_path.run(machine, program, &mut bus),
            None => loop {
                if let Some(stop) = machine.step(program, &mut bus).transpose() {
                    break stop;
                }
            },
        };
        (stop, bus.cycles_left, bus.instructions, outbox.text)
    }

    fn bytes(&self) -> Vec<u8> {
        rmp_serde::to_vec(&(&self.machine, &self.devices, &self.storage)).unwrap()
    }

    /// Whether all that the fast path writes itself is the same. Much quicker than comparing [`Self::bytes`].
    fn resembles(&self, other: &Self) -> bool {
        let same = |a: &Value, b: &Value| (Type::of(*a), unbox(a)) == (Type::of(*b), unbox(b));
        let same_slot =
            |(a, b): (&Option<Value>, &Option<Value>)| a.zip(*b).map_or(a == b, |(a, b)| same(&a, &b));
        let outline = |BakerMachine { next, stack, calls, slots, base, comparison }: &BakerMachine| {
            (*next, stack.len(), calls.clone(), slots.len(), *base, *comparison)
        };
        let (ours, theirs) = (&self.devices.memory, &other.devices.memory);
        let cells = ours.bytes().max(theirs.bytes()) / size_of::<Value>();
        outline(&self.machine) == outline(&other.machine)
            && self.machine.stack.iter().zip(&other.machine.stack).all(|(a, b)| same(a, b))
            && self.machine.slots.iter().zip(&other.machine.slots).all(same_slot)
            && (0..cells).all(|cell| same(ours.cell(cell), theirs.cell(cell)))
            && self.devices.display == other.devices.display
    }
}

/// Runs one frame both ways, and says how it stopped.
fn agree(
    [plain, fast]: &mut [World; 2],
    program: &[Instruction],
    budget: u64,
    fast_path: &mut FastPath,
    case: &str,
) -> Result<Stop, Trap> {
    let assets = Assets::default();
    let expected = plain.frame(program, &assets, budget, None);
    let ending = fast.frame(program, &assets, budget, Some(fast_path));
    // As text, because a fault may hold a NaN.
    assert_eq!(format!("{ending:?}"), format!("{expected:?}"), "{case}");
    if !fast.resembles(plain) {
        let shown = |world: &World| format!("{:?}", (&world.machine, &world.devices.memory));
        let (fast, plain, recordings) = (shown(fast), shown(plain), format!("{fast_path:?}"));
        panic!("{case}: the states differ\n fast: {fast:.4000}\nplain: {plain:.4000}\n{recordings:.20000}");
    }
    expected.0
}

/// Changes the machine as an event or a restored state could, behind the fast path's back.
fn disturb(worlds: &mut [World; 2], dice: &mut Dice) {
    let kind = dice.pick(&Type::ALL);
    let (value, slot, room) = (dice.value(kind), dice.below(20) as usize, dice.below(600) as usize);
    let choice = dice.below(400);
    for World { machine, .. } in worlds {
        match choice {
            0 => machine.stack.resize(MAX_STACK_DEPTH - room, value),
            1 => machine.calls.resize(MAX_CALL_DEPTH - room, room as u32),
            2..=12 => machine.slots[slot] = Some(value),
            13..=15 => machine.slots[slot] = None,
            16..=18 => machine.comparison = None,
            _ => {}
        }
    }
}

fn check_random_programs(seeds: Range<u64>) {
    let mut recorded = 0;
    for seed in seeds.clone() {
        let mut dice = Dice(Random::new(seed));
        let program = programs::program(&mut dice);
        let tuning = Tuning {
            hot_entry: dice.pick(&[1, 2, 5]),
            hot_exit: dice.pick(&[1, 1, 3]),
            capacity: dice.pick(&[20_000, 8 << 20, 8 << 20]),
            flush_after: 5000,
        };
        let mut fast_path = FastPath::tuned(&program, tuning);
        let mut worlds = [World::new(), World::new()];
        for frame in 0..60 {
            let most = dice.pick(&[20, 600, 3000, 10_000]);
            let (budget, case) = (dice.below(most), format!("seed {seed}, frame {frame}"));
            match agree(&mut worlds, &program, budget, &mut fast_path, &case) {
                // A console would stop for good. Going on reaches odder states.
                Err(_) if !dice.one_in(4) => disturb(&mut worlds, &mut dice),
                Err(_) | Ok(Stop::Halt) => {
                    for World { machine, .. } in &mut worlds {
                        *machine = BakerMachine::new((4, 3));
                    }
                }
                Ok(_) => disturb(&mut worlds, &mut dice),
            }
        }
        assert!(worlds[0].bytes() == worlds[1].bytes(), "seed {seed}: the saved states differ");
        recorded += u64::from(fast_path.cache.ops.len() > 20);
    }
    assert!(recorded > (seeds.end - seeds.start) / 2, "only {recorded} programs got hot");
}

#[test]
fn random_programs_run_as_the_plain_interpreter_runs_them() {
    check_random_programs(0..300);
}

#[test]
#[ignore = "takes minutes; run it after a change to the fast path"]
fn many_more_random_programs_run_as_the_plain_interpreter_runs_them() {
    check_random_programs(300..20_000);
}

#[test]
fn hot_loops_fault_at_the_limits_of_both_stacks() {
    let pushing = [Instruction::Push(Stack, Value::ZERO), Instruction::Jump(Condition::Always, 0)];
    for (program, trap) in [(&pushing[..], Trap::StackFull), (&[Instruction::Call(0)], Trap::CallStackFull)] {
        let mut worlds = [World::new(), World::new()];
        assert_eq!(agree(&mut worlds, program, 1_000_000, &mut FastPath::new(program), "limits"), Err(trap));
    }
}

#[test]
fn arithmetic_on_two_nans_gives_the_same_bits_hot_and_cold() {
    for operator in [Operator::Add, Operator::Sub, Operator::Mul, Operator::Div, Operator::Rem] {
        let program = [
            Instruction::Dup(Ram(0)),
            Instruction::Arithmetic(operator, Stack, Ram(1)),
            Instruction::Jump(Condition::Always, 0),
        ];
        let mut world = World::new();
        world.devices.memory.store(0, Value::Float(f64::NAN)).unwrap();
        world.devices.memory.store(1, Value::Float(-f64::NAN)).unwrap();
        let stop = agree(&mut [world.clone(), world], &program, 1000, &mut FastPath::new(&program), "NaN");
        assert_eq!(stop, Ok(Stop::OutOfCycles));
    }
}

#[test]
fn a_loop_of_hundreds_of_branches_fits_in_the_cache() {
    let (mut dice, mut program) = (Dice(Random::new(1)), Vec::new());
    for _ in 0..300 {
        let (counter, past) = (Ram(dice.below(100)), program.len() as u32 + 8);
        program.extend([
            Instruction::Push(Stack, Value::Int(0)),
            Instruction::Push(Stack, Value::Int(1)),
            Instruction::Sig(Signal::named("random").unwrap()),
            Instruction::Mov(Slot(19), Stack),
            Instruction::Cmp(Slot(19), Ram(100)),
            Instruction::Jump(Condition::Equal, past),
            Instruction::Dup(Slot(19)),
            Instruction::Arithmetic(Operator::Add, counter, Stack),
        ]);
    }
    program.push(Instruction::Jump(Condition::Always, 0));
    let (mut worlds, mut fast_path) = ([World::new(), World::new()], FastPath::new(&program));
    assert_eq!(agree(&mut worlds, &program, 5_000_000, &mut fast_path, "branches"), Ok(Stop::OutOfCycles));
    assert!(fast_path.cache.is_crowded() && !fast_path.cache.is_full());
}

#[test]
fn a_program_too_large_to_record_stays_within_the_capacity() {
    let statement = |n: u32| {
        let shuffle = Instruction::Swp(Slot(1), Ram((n % 5000).into()));
        [Instruction::Push(Slot(8), Value::Int(n.into())), shuffle]
    };
    let mut program: Vec<_> = (0..100_000).flat_map(statement).collect();
    program.push(Instruction::Jump(Condition::Always, 0));
    let tuning = Tuning { hot_entry: 1, hot_exit: 1, capacity: 1 << 20, flush_after: 1 << 20 };
    let mut fast_path = FastPath::tuned(&program, tuning);
    let (mut worlds, mut was_full) = ([World::new(), World::new()], false);
    for _ in 0..12 {
        assert_eq!(agree(&mut worlds, &program, 300_000, &mut fast_path, "large"), Ok(Stop::OutOfCycles));
        let cache = &fast_path.cache;
        let snapshots: usize = cache.side_exits.iter().map(|exit| exit.snapshot.heap_bytes()).sum();
        assert!(
            size_of_val(&*cache.ops) + size_of_val(&*cache.side_exits) + snapshots < tuning.capacity + 4096
        );
        was_full |= cache.is_full();
    }
    assert!(was_full);
}
