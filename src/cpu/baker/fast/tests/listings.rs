//! What small programs are recorded as.

use super::{FastPath, World};
use crate::cartridge::Cartridge;
use crate::cpu::baker::image;
use crate::device::Stop;

/// Runs a program to its end, and lists its recordings.
fn listing(source: &str) -> String {
    let cartridge = Cartridge::from_bytes("trace.basm", source.as_bytes()).unwrap();
    let program = image::read(&cartridge.program().image().unwrap()).unwrap().instructions;
    let mut fast_path = FastPath::new(&program);
    let (stop, ..) = World::new().frame(&program, cartridge.assets(), 1_000_000, Some(&mut fast_path));
    assert_eq!(stop, Ok(Stop::Halt));
    format!("{fast_path:?}")
}

#[test]
fn the_worked_trace_in_the_manual_is_what_gets_recorded() {
    let (_, section) = include_str!("../../../../../docs/speed.md").split_once("### A worked trace").unwrap();
    let block = |language: &str| {
        let (_, rest) = section.split_once(&format!("```{language}\n")).unwrap();
        rest.split_once("```").unwrap().0
    };
    let recorded = listing(block("basm"));
    assert!(recorded == block("text"), "the program is now recorded as\n{recorded}");
}

#[test]
fn a_hot_side_exit_leads_to_a_recording_of_the_other_branch() {
    let listing = listing(
        "var! x = 0.0\nfor! n in 0..1000\nif! n % 4 == 0 then add x, 0.25\nif! n > 5000 then add x, 0.75\nend!",
    );
    assert!(listing.contains(" else ") && listing.contains(", 0.25\n"), "{listing}");
    assert!(!listing.contains("0.75"), "{listing}");
}

#[test]
fn cells_stay_in_registers_across_a_signal_as_long_as_its_row_allows() {
    // Whether the loop's last version loads a cell, and whether it stores one.
    for (signal, expected) in [
        ("sig %clip%, 0, 0, 4, 3", (false, false)),
        ("sig %text%, 100, 0, 0, #ffffff", (false, true)),
        ("sig %fill%, 100, 1, 0", (true, true)),
    ] {
        let listing = listing(&format!("var! n = 0\nwhile! n < 1000\nadd n, 1\n{signal}\nend!"));
        let (_, round) = listing.rsplit_once("version").unwrap();
        assert_eq!((round.contains("LoadCell"), round.contains("StoreCell")), expected, "{listing}");
    }
}
