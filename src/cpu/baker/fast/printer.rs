//! Lists recordings as text, for reading what the fast path has made of a program.

use std::collections::BTreeMap;
use std::fmt;

use super::cache::Cache;
use super::op::{Binary, Exit, Item, Op, RecordSet, Slot, Unary};
use super::register::{Operand, Register, boxed};
use super::snapshot::{Held, Place, Snapshot};
use crate::cpu::baker::instruction::{Comparison, Type};

/// Writes a line for each operation, under the entries and versions that start there and above its side exit.
pub(super) fn print(cache: &Cache, out: &mut impl fmt::Write) -> fmt::Result {
    let printer = Printer(cache);
    let headings = printer.headings();
    for (index, &op) in cache.ops.iter().enumerate().skip(1) {
        for heading in headings.get(&index).into_iter().flatten() {
            writeln!(out, "{heading}")?;
        }
        let line = format!("{index:>4}  {:<38}{}", printer.op(op), printer.way_out(op));
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

struct Printer<'a>(&'a Cache);

impl Printer<'_> {
    /// By operation, the entries and versions that start at it.
    fn headings(&self) -> BTreeMap<usize, Vec<String>> {
        let mut headings: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (instruction, &entry) in self.0.entries.iter().enumerate().filter(|&(_, &entry)| entry != 0) {
            headings.entry(entry as usize).or_default().push(format!("entry at {instruction}"));
        }
        for &version in self.0.versions.values().flatten() {
            let start = &self.0.side_exits[version as usize];
            headings.entry(start.op).or_default().push(format!("version {}", self.snapshot(&start.snapshot)));
        }
        headings
    }

    fn op(&self, mut op: Op) -> String {
        let whole = |register| self.typed(Type::Int, register);
        let float = |register| self.typed(Type::Float, register);
        let text = match op {
            Op::Unary { function: Unary::Move, a, .. } => whole(a),
            Op::Unary { function: function @ (Unary::Sqrt | Unary::Floor), a, .. } => {
                format!("{function:?} {}", float(a))
            }
            Op::Unary { function, a, .. } => format!("{function:?} {}", whole(a)),
            Op::Binary { function, a, b, .. } if takes_floats(function) => {
                format!("{function:?} {}, {}", float(a), float(b))
            }
            Op::Binary { function, a, b, .. } => format!("{function:?} {}, {}", whole(a), whole(b)),
            Op::Checked { function, a, b, .. } => format!("{function:?} {}, {}", whole(a), whole(b)),
            Op::DivByPower { a, divisor, .. } => format!("DivByPower {}, {}", whole(a), whole(divisor)),
            Op::RemByPower { a, divisor, .. } => format!("RemByPower {}, {}", whole(a), whole(divisor)),
            Op::Compare { kind, a, b, fails_on, .. } => {
                format!(
                    "Compare {} {}, {}{}",
                    kind.name(),
                    self.typed(kind, a),
                    self.typed(kind, b),
                    expected(fails_on)
                )
            }
            Op::CompareFloats { a, b, fails_on, .. } => {
                format!("CompareFloats {}, {}{}", float(a), float(b), expected(fails_on))
            }
            Op::Test { fails_on, .. } => format!("Test{}", expected(fails_on)),
            Op::LoadSlot { kind, slot, .. } => format!("LoadSlot {} {}", kind.name(), address(slot)),
            Op::StoreSlot { kind, slot, value } => {
                format!("StoreSlot {}, {}", address(slot), self.stored(kind, value))
            }
            Op::EmptySlot { slot } => format!("EmptySlot {}", address(slot)),
            Op::CheckFrame { slot, .. } => format!("CheckFrame {}", address(slot)),
            Op::LoadFrame { kind, slot, .. } => format!("LoadFrame {} {}", kind.name(), address(slot)),
            Op::StoreFrame { kind, slot, value, .. } => {
                format!("StoreFrame {}, {}", address(slot), self.stored(kind, value))
            }
            Op::LoadCell { kind, cell, .. } => format!("LoadCell {} [{cell}]", kind.name()),
            Op::StoreCell { kind, cell, value } => {
                format!("StoreCell [{cell}], {}", self.stored(kind, value))
            }
            Op::LoadItem { kind, item, .. } => format!("LoadItem {} {}", kind.name(), self.item(item)),
            Op::StoreItem { kind, item, value, .. } => {
                format!("StoreItem {}, {}", self.item(item), self.stored(kind, value))
            }
            Op::LoadPixel { cursor, .. } => format!("LoadPixel [{}]", whole(cursor)),
            Op::StorePixel { cursor, color } => {
                format!("StorePixel [{}], {}", whole(cursor), self.typed(Type::Color, color))
            }
            Op::Rgb { red, green, blue, .. } => {
                format!("Rgb {}, {}, {}", whole(red), whole(green), whole(blue))
            }
            Op::Plot { x, y, color } => {
                format!("Plot {}, {}, {}", whole(x), whole(y), self.typed(Type::Color, color))
            }
            Op::NewBlock { of, .. } => format!("NewBlock {of:?}"),
            Op::Append { kind, block, value, .. } => {
                format!("Append {}, {}", whole(block), self.stored(kind, value))
            }
            Op::LoadField { kind, block, index, .. } => {
                format!("LoadField {} {}[{}]", kind.name(), whole(block), whole(index))
            }
            Op::StoreField { kind, block, index, value, .. } => {
                format!("StoreField {}[{}], {}", whole(block), whole(index), self.stored(kind, value))
            }
            Op::Length { object, .. } => format!("Length {}", whole(object)),
            Op::LoadEntry { kind, dictionary, key, of, .. } => {
                format!("LoadEntry {} {}[{}]", kind.name(), whole(dictionary), self.stored(of, key))
            }
            Op::StoreEntry { kind, dictionary, key, value, of, .. } => {
                format!(
                    "StoreEntry {}[{}], {}",
                    whole(dictionary),
                    self.stored(of, key),
                    self.stored(kind, value)
                )
            }
            Op::StepLoop { .. } => "StepLoop".to_owned(),
            Op::LoopValue { kind, .. } => format!("LoopValue {}", kind.name()),
            Op::Push { kind, value } => format!("Push {}", self.stored(kind, value)),
            Op::Pop { kind, .. } => format!("Pop {}", kind.name()),
            Op::PushCall { returns_to } => format!("PushCall {returns_to}"),
            Op::Raise { signal, cost, .. } => format!("Raise %{}%, pay {cost}", signal.name()),
            Op::Jump { target, cost } => format!("Jump {target}, pay {cost}"),
            Op::Return { cost, .. } => format!("Return, pay {cost}"),
            Op::Leave { .. } => "Leave".to_owned(),
            Op::Interpret { .. } => "Interpret".to_owned(),
        };
        match op.output_mut() {
            Some(&mut to) => format!("{} = {text}", whole(to)),
            None => text,
        }
    }

    /// Where an operation goes when it fails or hands over.
    fn way_out(&self, op: Op) -> String {
        let exit = match op {
            Op::Raise { side_exit, .. } | Op::Interpret { side_exit } => Exit::to_side_exit(side_exit),
            _ => op.exit(),
        };
        match exit.side_exit() {
            Some(side_exit) => {
                format!(" exit {}", self.snapshot(&self.0.side_exits[side_exit as usize].snapshot))
            }
            None if exit == Exit::NEVER => String::new(),
            None => format!(" else {}", exit.0),
        }
    }

    fn snapshot(&self, snapshot: &Snapshot) -> String {
        let mut parts = vec![format!("at {}", snapshot.next)];
        if snapshot.unpaid != 0 {
            parts.push(format!("owes {}", snapshot.unpaid));
        }
        if snapshot.base_offset != 0 {
            parts.push(format!("$bp = bp{:+}", snapshot.base_offset));
        }
        parts.extend(snapshot.places.iter().map(|&held| self.held(held)));
        if !snapshot.stack.is_empty() {
            let values: Vec<String> = snapshot.stack.iter().map(|&value| self.operand(value)).collect();
            parts.push(format!("stack [{}]", values.join(", ")));
        }
        if !snapshot.calls.is_empty() {
            parts.push(format!("calls {:?}", snapshot.calls));
        }
        parts.join(", ")
    }

    fn held(&self, Held { place, value, dirty }: Held) -> String {
        let place = match place {
            Place::Slot(index) => format!("slot {index}"),
            Place::Frame(offset) => format!("slot $bp{offset:+}"),
            Place::Cell(cell) => format!("cell {cell}"),
        };
        let value = value.map_or("empty".to_owned(), |value| self.operand(value));
        format!("{place} {} {value}", if dirty { ":=" } else { "=" })
    }

    fn item(&self, Item { index, length, first_cell }: Item) -> String {
        format!("[{first_cell}+{} of {}]", self.typed(Type::Int, index), self.typed(Type::Int, length))
    }

    fn stored(&self, kind: Type, register: Register) -> String {
        format!("{} {}", kind.name(), self.typed(kind, register))
    }

    fn operand(&self, Operand { kind, register }: Operand) -> String {
        self.typed(kind, register)
    }

    /// A register's name, or a constant's value as `kind`.
    fn typed(&self, kind: Type, register: Register) -> String {
        match register {
            Register::BASE => "bp".to_owned(),
            _ if register.is_constant() => boxed(kind, self.0.registers[register.index()]).to_string(),
            Register(number) => format!("r{number}"),
        }
    }
}

fn takes_floats(function: Binary) -> bool {
    use Binary::{AddFloat, DivFloat, MulFloat, RemFloat, SubFloat};
    matches!(function, AddFloat | SubFloat | MulFloat | DivFloat | RemFloat)
}

fn address(Slot { base, offset }: Slot) -> String {
    if base == Register::BASE { format!("[bp{offset:+}]") } else { format!("[{offset}]") }
}

/// The records on which a guard passes, with `?` for none.
fn expected(fails_on: RecordSet) -> String {
    if fails_on == RecordSet::EMPTY {
        return String::new();
    }
    let mut text = " is ".to_owned();
    for record in RecordSet::RECORDS {
        if !fails_on.overlaps(RecordSet::of(record)) {
            text.push(match record {
                Some(Comparison::Less) => '<',
                Some(Comparison::Equal) => '=',
                Some(Comparison::Greater) => '>',
                None => '?',
            });
        }
    }
    text
}
