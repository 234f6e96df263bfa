//! What a build tells a debugger.

use super::built;
use crate::Cartridge;
use crate::compiler::debug_info::{Variable, VariableLocation};
use crate::cpu::baker::instruction::Type;

const SOURCE: &str = "\
var! lives = 3, xs[4] = 0.0
macro! twice
  nop
  add lives, lives
end!
routine! area width: float, height
  if! width > 0
    local! half = width / 2
    sig %print%, half
  end!
  return! width * height
end!
for! i in 0..2
  twice!
  twice!
end!
halt";

fn starts(cartridge: &Cartridge, line: usize) -> Vec<usize> {
    cartridge.program().source_map().starts_of_line("game.basm", line)
}

fn name<'a>(cartridge: &'a Cartridge, variable: &Variable) -> &'a str {
    cartridge.program().source_map().sources.text(variable.name)
}

#[test]
fn a_line_leads_to_its_instructions_and_back() {
    let cartridge = built(SOURCE);
    let [start] = starts(&cartridge, 9)[..] else { panic!() };
    let line_of = |index| cartridge.program().source_map().place(index).unwrap().line;
    assert_eq!([start - 1, start].map(line_of), [8, 9]);
    assert_eq!(starts(&cartridge, 3), [starts(&cartridge, 14), starts(&cartridge, 15)].concat());
    assert_eq!(starts(&cartridge, 3).len(), 2);
    assert_eq!(starts(&cartridge, 2), [0; 0]);
}

#[test]
fn each_line_sees_the_locals_of_its_blocks() {
    let cartridge = built(SOURCE);
    let locals = |line| -> Vec<(&str, VariableLocation)> {
        let in_sight = cartridge.debug_info().locals_at(starts(&cartridge, line)[0] as u32);
        in_sight.map(|local| (name(&cartridge, local), local.location)).collect()
    };
    let arguments = [("width", VariableLocation::Slot(20)), ("height", VariableLocation::Slot(21))];
    assert_eq!(locals(8), arguments);
    assert_eq!(locals(9), [&arguments[..], &[("half", VariableLocation::Slot(22))]].concat());
    assert_eq!(locals(11), arguments);
    assert_eq!(locals(14), [("i", VariableLocation::Cell(263))]);
    assert_eq!(locals(17), []);
}

#[test]
fn globals_and_routines_have_their_names() {
    let cartridge = built(SOURCE);
    let debug_info = cartridge.debug_info();
    let globals: Vec<_> = debug_info
        .globals()
        .map(|global| (name(&cartridge, global), global.holds, global.location))
        .collect();
    let items = VariableLocation::Cells { first: 259, length: 4 };
    assert_eq!(
        globals,
        [("lives", Some(Type::Int), VariableLocation::Cell(258)), ("xs", Some(Type::Float), items)]
    );

    let routine = &debug_info.routines[debug_info.routine_at(starts(&cartridge, 9)[0] as u32).unwrap()];
    assert_eq!(
        (cartridge.program().source_map().sources.text(routine.name), routine.frame_size),
        ("area", 3)
    );
    assert_eq!(debug_info.routine_at(starts(&cartridge, 17)[0] as u32), None);
}
