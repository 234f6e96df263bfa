//! Runs recorded operations.

use super::cache::Cache;
use super::op::{BASE, Code, RECORDS, UNRECORDED, boxed, record_bit, unbox};
use super::shadow::is_well_inside_frames;
use crate::cpu::baker::instruction::Type;
use crate::cpu::baker::machine::{CALL_LIMIT, Machine, STACK_LIMIT, Trap, key_is_held};
use crate::device::math::{portable, shift_left, shift_right};
use crate::device::picture::Color;
use crate::device::signal::Signal;
use crate::device::{Bus, Stop};

/// The most instructions that a recording does between two looks at its fuel, and so the least fuel it runs on.
pub(super) const STRETCH: i32 = 256;

/// Why recorded code handed the machine back.
pub(super) enum Departure {
    /// The guard with this snapshot failed.
    Guard(u32),
    /// A `ret` found no entry, or too little fuel.
    Returned,
    /// Fuel is short, or the next instruction is one that only the interpreter does.
    Rested,
    Stopped(Stop),
}

/// How many instructions can run unchecked. Each adds at most one to either stack, so this keeps both in their limits.
fn fuel(machine: &Machine, bus: &Bus<'_>) -> i32 {
    let room = (STACK_LIMIT - machine.stack.len()).min(CALL_LIMIT - machine.calls.len());
    bus.cycles_left.min(room as u64) as i32
}

pub(super) fn can_start(machine: &Machine, bus: &Bus<'_>) -> bool {
    fuel(machine, bus) >= STRETCH
}

fn pay(bus: &mut Bus<'_>, instructions: i32) {
    bus.cycles_left -= instructions as u64;
    bus.instructions += instructions as u64;
}

#[inline(always)]
fn order_bit<T: PartialOrd>(a: T, b: T) -> i32 {
    1 + i32::from(a >= b) + 2 * i32::from(a > b)
}

/// Starts at operation `entry`, with an empty shadow. Only if [`can_start`].
#[inline(never)]
pub(super) fn run(
    cache: &mut Cache,
    entry: u32,
    machine: &mut Machine,
    bus: &mut Bus<'_>,
) -> Result<Departure, Trap> {
    let (ops, registers) = (&cache.ops[..], &mut *cache.registers);
    let mut granted = fuel(machine, bus);
    let mut fuel = granted;
    let mut record = record_bit(machine.comparison);
    registers[usize::from(BASE)] = machine.base;
    let mut at = entry as usize;

    let (snapshot, departure) = loop {
        let Some(op) = ops.get(at) else {
            let snapshot = at as u32 - UNRECORDED;
            break (Some(snapshot), Ok(Departure::Guard(snapshot)));
        };
        at += 1;

        macro_rules! bits {
            ($field:ident) => {
                registers[usize::from(op.$field)]
            };
        }
        macro_rules! int {
            ($field:ident) => {
                bits!($field) as i64
            };
        }
        macro_rules! float {
            ($field:ident) => {
                f64::from_bits(bits!($field))
            };
        }
        macro_rules! fail {
            () => {{
                at = op.exit as usize;
                continue;
            }};
        }
        macro_rules! guard {
            ($holds:expr) => {
                if !$holds {
                    fail!()
                }
            };
        }
        macro_rules! load {
            ($found:expr) => {
                match $found {
                    Some(value) if Type::of(*value) == op.kind => bits!(to) = unbox(value),
                    _ => fail!(),
                }
            };
        }
        macro_rules! value {
            () => {
                boxed(op.kind, bits!(a))
            };
        }
        macro_rules! index {
            () => {
                bits!(b).wrapping_add_signed(op.number.into())
            };
        }

        match op.code {
            Code::Move => bits!(to) = bits!(a),
            Code::Add => bits!(to) = bits!(a).wrapping_add(bits!(b)),
            Code::Sub => bits!(to) = bits!(a).wrapping_sub(bits!(b)),
            Code::Mul => bits!(to) = bits!(a).wrapping_mul(bits!(b)),
            Code::DivInt => {
                guard!(bits!(b) != 0);
                bits!(to) = (int!(a)).wrapping_div(int!(b)) as u64;
            }
            Code::RemInt => {
                guard!(bits!(b) != 0);
                bits!(to) = (int!(a)).wrapping_rem(int!(b)) as u64;
            }
            Code::DivAddr => {
                guard!(bits!(b) != 0);
                bits!(to) = bits!(a) / bits!(b);
            }
            Code::RemAddr => {
                guard!(bits!(b) != 0);
                bits!(to) = bits!(a) % bits!(b);
            }
            Code::AddFloat => bits!(to) = (float!(a) + float!(b)).to_bits(),
            Code::SubFloat => bits!(to) = (float!(a) - float!(b)).to_bits(),
            Code::MulFloat => bits!(to) = (float!(a) * float!(b)).to_bits(),
            Code::DivFloat => bits!(to) = (float!(a) / float!(b)).to_bits(),
            Code::RemFloat => bits!(to) = (float!(a) % float!(b)).to_bits(),
            Code::And => bits!(to) = bits!(a) & bits!(b),
            Code::Or => bits!(to) = bits!(a) | bits!(b),
            Code::Xor => bits!(to) = bits!(a) ^ bits!(b),
            Code::ShiftLeft => {
                let Ok(places) = u32::try_from(bits!(b)) else { fail!() };
                bits!(to) = shift_left(int!(a), places) as u64;
            }
            Code::ShiftRight => {
                let Ok(places) = u32::try_from(bits!(b)) else { fail!() };
                bits!(to) = shift_right(int!(a), places) as u64;
            }
            Code::Sqrt => bits!(to) = portable(float!(a).sqrt()).to_bits(),
            Code::Floor => bits!(to) = float!(a).floor() as i64 as u64,
            Code::IntToFloat => bits!(to) = (int!(a) as f64).to_bits(),
            Code::AddrToFloat => bits!(to) = (bits!(a) as f64).to_bits(),
            Code::FloatToInt => bits!(to) = float!(a).round() as i64 as u64,
            Code::FloatToAddr => bits!(to) = float!(a).round() as u64,
            Code::IntToChar => bits!(to) = (int!(a)).unsigned_abs() & 0xff,

            Code::CompareInt => {
                record = order_bit(int!(a), int!(b));
                guard!(record & op.number == 0);
            }
            Code::CompareUnsigned => {
                record = order_bit(bits!(a), bits!(b));
                guard!(record & op.number == 0);
            }
            Code::CompareFloat => {
                if !float!(a).is_nan() && !float!(b).is_nan() {
                    record = order_bit(float!(a), float!(b));
                }
                guard!(record & op.number == 0);
            }
            Code::Test => guard!(record & op.number == 0),

            Code::LoadSlot => load!(machine.slots.get(index!() as usize).and_then(Option::as_ref)),
            Code::StoreSlot => *machine.slot_mut(index!() as usize) = Some(value!()),
            Code::EmptySlot => *machine.slot_mut(index!() as usize) = None,
            Code::LoadFrame => {
                guard!(is_well_inside_frames(index!()));
                load!(machine.slots.get(index!() as usize).and_then(Option::as_ref));
            }
            Code::StoreFrame => {
                guard!(is_well_inside_frames(index!()));
                *machine.slot_mut(index!() as usize) = Some(value!());
            }
            Code::CheckFrame => guard!(is_well_inside_frames(index!())),
            Code::LoadCell => load!(Some(bus.devices.memory.cell(op.number as usize))),
            Code::StoreCell => *bus.devices.memory.cell_mut(op.number as usize) = value!(),
            Code::LoadItem => {
                guard!(bits!(b) < bits!(a));
                load!(Some(bus.devices.memory.cell(index!() as usize)));
            }
            Code::StoreItem => {
                guard!(bits!(b) < bits!(to));
                *bus.devices.memory.cell_mut(index!() as usize) = value!();
            }
            Code::LoadPixel => {
                let pixels = bus.devices.display.framebuffer().pixels();
                guard!(bits!(b) < pixels.len() as u64);
                bits!(to) = pixels[bits!(b) as usize].hex().into();
            }
            Code::StorePixel => {
                let pixels = bus.devices.display.framebuffer_mut().pixels_mut();
                if bits!(b) < pixels.len() as u64 {
                    pixels[bits!(b) as usize] = Color::from_hex(bits!(a) as u32);
                }
            }
            Code::Key => bits!(to) = key_is_held(bus, bits!(a)).into(),
            Code::Push => machine.stack.push(value!()),
            Code::Pop => {
                load!(machine.stack.last());
                machine.stack.pop();
            }
            Code::Call => machine.calls.push(op.number as u32),

            Code::Signal => {
                fuel -= op.number;
                pay(bus, granted - fuel);
                let signal = Signal::numbered(bits!(a)).expect("it is the number of a signal");
                let raised = machine.raise(signal, bus);
                fuel = bus.cycles_left.min(fuel as u64) as i32;
                granted = fuel;
                match raised {
                    Ok(None) if fuel >= STRETCH => {}
                    Ok(None) => break (Some(op.exit), Ok(Departure::Rested)),
                    Ok(Some(stop)) => break (Some(op.exit), Ok(Departure::Stopped(stop))),
                    Err(trap) => break (Some(op.exit), Err(trap)),
                }
            }
            Code::Jump => {
                fuel -= op.number;
                if fuel >= STRETCH {
                    at = op.exit as usize;
                } else {
                    std::hint::cold_path();
                }
            }
            Code::Return => {
                let Some(back) = machine.calls.pop() else { fail!() };
                fuel -= op.number;
                match cache.entries.get(back as usize) {
                    Some(&entry) if entry != 0 && fuel >= STRETCH => at = entry as usize,
                    _ => {
                        (machine.next, machine.base) = (back, registers[usize::from(BASE)]);
                        break (None, Ok(Departure::Returned));
                    }
                }
            }
            Code::Leave => fail!(),
            Code::Rest => break (Some(op.exit), Ok(Departure::Rested)),
        }
    };

    machine.comparison = RECORDS[record.trailing_zeros() as usize];
    if let Some(snapshot) = snapshot {
        let shadow = &cache.snapshots[snapshot as usize].shadow;
        shadow.write_back(registers, machine, &mut bus.devices.memory);
        fuel -= shadow.unpaid;
    }
    pay(bus, granted - fuel);
    departure
}
