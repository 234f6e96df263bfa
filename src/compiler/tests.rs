//! What must hold for any program of Copper, ASMX and Vack, however odd or damaged.

use std::path::Path;
use std::sync::Arc;

use base64::Engine;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{Build, assembler};
use crate::cpu::{BadState, Header, Model, Program};
use crate::device::event::Event;
use crate::device::signal::Signal;
use crate::device::storage::Storage;
use crate::device::{Assets, Bus, Devices, Outbox, Stop};
use crate::source::{Files, Report, Symbols, decode};

const SCREEN: (u32, u32) = (48, 32);
const MAX_LINES: usize = 24;

fn assemble(model: Model, text: &str) -> Result<Arc<dyn Program>, Report> {
    let (files, symbols) = (&mut Files::in_memory([]), &Symbols::new());
    let build =
        Build { path: Path::new("test"), text: text.into(), files, symbols, header: Header::new(SCREEN) };
    Ok(assembler(model)(build)?.program)
}

/// A conformance case's program.
#[derive(Clone, Debug)]
struct Sample {
    model: Model,
    is_image: bool,
    bytes: Vec<u8>,
}

impl Sample {
    fn all() -> Vec<Self> {
        let files = [
            (Model::Copper, include_str!("../../tests/conformance/copper.jsonl")),
            (Model::Asmx, include_str!("../../tests/conformance/asmx.jsonl")),
            (Model::Vack, include_str!("../../tests/conformance/vack.jsonl")),
        ];
        files
            .iter()
            .flat_map(|&(model, cases)| cases.lines().map(move |case| Self::new(model, case)))
            .collect()
    }

    fn new(model: Model, case: &str) -> Self {
        let case: serde_json::Value = serde_json::from_str(case).unwrap();
        let image = case["base64"]
            .as_str()
            .map(|text| base64::engine::general_purpose::STANDARD.decode(text).unwrap());
        let is_image = image.is_some();
        Self { model, is_image, bytes: image.unwrap_or_else(|| case["source"].as_str().unwrap().into()) }
    }

    fn load(&self) -> Option<Arc<dyn Program>> {
        match &self.model.instruction_set().image {
            Some(format) if self.is_image => (format.read)(&self.bytes).ok(),
            _ => assemble(self.model, &decode(&self.bytes)?).ok(),
        }
    }
}

#[track_caller]
fn assert_builds_back(model: Model, program: &dyn Program) {
    let source = program.disassemble();
    let again = assemble(model, &source).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(again.identity(), program.identity(), "{source}");
    if let (Some(format), Ok(image)) = (&model.instruction_set().image, program.image()) {
        assert_eq!((format.read)(&image).unwrap().identity(), program.identity(), "{source}");
    }
}

/// The text, the last stop and the picture of each short run. With `restoring`, every run is on a new CPU that took
/// on the last one's state.
fn trace(program: &Arc<dyn Program>, restoring: bool) -> Vec<String> {
    let (mut cpu, mut devices) = (Arc::clone(program).boot(SCREEN), Devices::new(SCREEN, 1));
    let (assets, mut storage, mut seen) = (Assets::default(), Storage::default(), Vec::new());
    for (frame, typed) in (0..24).zip(["a", "bc", "\u{8}", "d\n"].into_iter().cycle()) {
        devices.input.begin_frame(frame, &[Event::Text(typed.into())], |_, _| {});
        let mut outbox = Outbox::default();
        let stop = cpu.run(&mut Bus {
            devices: &mut devices,
            assets: &assets,
            storage: &mut storage,
            outbox: &mut outbox,
            cycles_left: 9,
            instructions: 0,
        });
        devices.input.end_frame(true);
        seen.push(format!("{stop:?} {:?} {:?} {:?}", outbox.text, cpu.values(), devices.display.screen()));
        if matches!(stop, Ok(Stop::Halt) | Err(_)) {
            break;
        } else if restoring {
            let state = cpu.state();
            cpu = Arc::clone(program).boot(SCREEN);
            cpu.restore(&state).unwrap();
        }
    }
    seen
}

fn number() -> impl Strategy<Value = String> {
    let edges =
        ["-9223372036854775808", "18446744073709551615", "-1", "-0.0", "1.7e308", "5e-324", "65535", "100"];
    prop_oneof![
        6 => (0..5_i64).prop_map(|small| small.to_string()),
        3 => select(edges.to_vec()).prop_map(String::from),
        1 => any::<i64>().prop_map(|integer| integer.to_string()),
        1 => proptest::num::f64::NORMAL.prop_map(|float| format!("{float:e}")),
    ]
}

/// Lines of the `shapes`, with something random for each `N`umber, `R`egister, `P`lace and `S`ignal.
fn lines(shapes: &'static str) -> impl Strategy<Value = Vec<String>> {
    let fillings = (number(), 1..=3, 0..MAX_LINES, select(Signal::all().collect::<Vec<_>>()));
    let line = (select(shapes.split(", ").collect::<Vec<_>>()), fillings).prop_map(
        |(shape, (number, register, place, signal))| {
            shape
                .replace('A', &" #N".repeat(signal.parameters().len()))
                .replace('N', &number)
                .replace('R', &format!("u{register}"))
                .replace('P', &place.to_string())
                .replace('S', signal.name())
        },
    );
    prop::collection::vec(line, MAX_LINES)
}

fn stack_program(model: Model, shapes: &'static str) -> impl Strategy<Value = (Model, String)> {
    (lines("push N"), lines(shapes))
        .prop_map(move |(pushes, rest)| (model, [pushes, rest].concat().join("\n")))
}

fn program() -> impl Strategy<Value = (Model, String)> {
    let copper = "noop, push N, swap N, dup, drop, add, sub, mul, imul, div, idiv, mod, imod, fadd, fsub, fmul, fdiv, \
                  jmp P, jnz N, call P, ret, write, sig S, sig S, sig S";
    let vack = "nop, push N, logi, logu, logf, logp, logb, pop, addi, addf, subu, subf, goto P, dup, if_eq N, swp, \
                call P, ret, getconst, sig S, sig S, sig S";
    let asmx = "add R #N, sub R u1, mul R #N, div R u2, inc R, dec R, rand R u3 #N, set R #N, mov R u1, load R #N, \
                store #N R, jmp @P, jlt R #N @P, jeq R u2 @P, jgt R #N @P, hardcall #100, io config R #N #N u2, \
                io config #0 #0 #N R, io text #P \"a \"b c\" é\", io input #P, io color R, sig SA, sig SA";
    let labelled =
        |lines: Vec<String>| lines.iter().zip(0..).map(|(line, at)| format!("@{at} {line}\n")).collect();
    prop_oneof![
        stack_program(Model::Copper, copper),
        stack_program(Model::Vack, vack),
        lines(asmx).prop_map(move |lines| (Model::Asmx, labelled(lines))),
    ]
}

#[test]
fn every_conformance_case_builds_back_from_its_disassembly_and_its_image() {
    for sample in Sample::all() {
        assert_builds_back(sample.model, &*sample.load().unwrap());
    }
}

#[test]
fn images_are_written_byte_for_byte_as_the_originals_wrote_them() {
    for sample in Sample::all().into_iter().filter(|sample| sample.is_image) {
        let rebuilt = assemble(sample.model, &sample.load().unwrap().disassemble()).unwrap();
        assert_eq!(rebuilt.image().unwrap(), sample.bytes);
    }
}

#[test]
fn a_state_from_a_longer_program_is_refused() {
    for (model, line) in [(Model::Copper, "noop\n"), (Model::Asmx, "INC u1\n"), (Model::Vack, "nop\n")] {
        let mut cpu = assemble(model, line).unwrap().boot(SCREEN);
        let mut state = cpu.state();
        let next = state.windows(4).position(|name| name == b"next").unwrap() + 4;
        state[next] = 2;
        assert_eq!(cpu.restore(&state), Err(BadState));
    }
}

proptest! {
    #![proptest_config(crate::seeded(600))]

    #[test]
    fn a_random_program_builds_back_and_goes_on_the_same_from_any_state((model, source) in program()) {
        let program = assemble(model, &source).unwrap();
        assert_builds_back(model, &*program);
        prop_assert_eq!(trace(&program, true), trace(&program, false));
    }

    #[test]
    fn a_damaged_file_is_refused_or_runs_and_builds_back(
        mut sample in select(Sample::all()),
        damage in prop::collection::vec((any::<Index>(), 0..3usize, "[ -~\n\t\u{1}-\u{17}é“]{0,2}"), 1..4),
    ) {
        for (place, cut, junk) in damage {
            let start = place.index(sample.bytes.len());
            sample.bytes.splice(start..(start + cut).min(sample.bytes.len()), junk.bytes());
        }
        if let Some(program) = sample.load() {
            assert_builds_back(sample.model, &*program);
            trace(&program, true);
        }
    }

    #[test]
    fn random_vack_images_build_back(constants: [u64; 2], code in prop::collection::vec((1..=22u8, any::<u64>()), 0..30)) {
        let mut bytes = vec![2];
        bytes.extend(constants.iter().flat_map(|constant| constant.to_le_bytes()));
        for (opcode, operand) in code {
            bytes.push(opcode);
            bytes.extend(operand.to_le_bytes().iter().filter(|_| [2, 16, 18, 20].contains(&opcode)));
        }
        assert_builds_back(Model::Vack, &*Sample { model: Model::Vack, is_image: true, bytes }.load().unwrap());
    }

    #[test]
    fn copper_operands_whose_views_disagree_build_back(unsigned: u64, signed: i64, float: f64) {
        let operand = serde_json::json!({"AsU64": unsigned, "AsI64": signed, "AsF64": float});
        let image = serde_json::json!({"version": 1, "entry_point": unsigned, "program": [{"Name": "push", "Operand": operand}]});
        let sample = Sample { model: Model::Copper, is_image: true, bytes: image.to_string().into() };
        assert_builds_back(Model::Copper, &*sample.load().unwrap());
    }

    #[test]
    fn a_damaged_state_is_refused_or_can_be_saved_again((model, source) in program(), place: Index, byte: u8) {
        let mut cpu = assemble(model, &source).unwrap().boot(SCREEN);
        let (before, mut state) = (cpu.state(), cpu.state());
        *place.get_mut(&mut state) = byte;
        match cpu.restore(&state) {
            Ok(()) => prop_assert_eq!(cpu.restore(&cpu.state()), Ok(())),
            Err(BadState) => prop_assert_eq!(cpu.state(), before),
        }
    }
}
