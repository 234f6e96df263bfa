//! Copper, ASMX and Vack, as their users meet them.

mod asmx;
mod cartridges;
mod stack_machines;

use bakebox::{Button, Cartridge, Color, Console, Event, Status};

use crate::rig::{assert_mentions, boot, project};

/// What a program that ends by itself prints.
#[track_caller]
fn printed(name: &str, source: &str) -> String {
    let mut console = boot(name, source);
    console.step(&[]);
    assert_eq!(console.status(), Status::Halted, "{:?}", console.fault());
    output(&console)
}

fn output(console: &Console) -> String {
    String::from_utf8_lossy(console.output()).into_owned()
}

#[track_caller]
fn fault(name: &str, source: &str) -> String {
    let mut console = boot(name, source);
    console.step(&[]);
    console.fault().expect("a fault").to_string()
}

#[track_caller]
fn refusal(name: &str, contents: impl AsRef<[u8]>) -> String {
    Cartridge::from_bytes(name, contents.as_ref()).unwrap_err().to_string()
}

#[test]
fn each_cpu_waits_then_reads_the_pad_and_draws() {
    let stack =
        "sig wait\npush 1\npush BUTTON_A\nsig held\npush 2\npush 0xff0000\nsig pixel\nsig flush_frame\nhalt";
    let asmx = "SIG wait\nSIG held #1 #BUTTON_A\nLOAD u1 #RESULT\nSIG pixel u1 #2 #0xff0000\nHARDCALL #200";
    for (name, source) in [("a.copper", stack), ("a.vkasm", stack), ("a.asm", asmx)] {
        let mut console = boot(name, source);
        console.step(&[]);
        console.step(&[Event::Text("typing wakes no wait".into())]);
        assert_eq!((console.status(), console.instructions()), (Status::Waiting, 1), "{name}");
        console.step(&[Event::PadDown(1, Button::A)]);
        assert_eq!(console.screen().pixel(1, 2), Color::from_hex(0xff0000), "{name}");
    }
}

#[test]
fn a_programs_own_name_comes_before_the_consoles() {
    assert_eq!(printed("a.copper", "push TURN\nsig print\nhalt\n%const TURN 9"), "9\n");
    assert_eq!(printed("a.vkasm", "push TURN\nsig print\nTURN:"), "2\n");
    assert_eq!(printed("a.asm", "SIG print #TURN\nCONST TURN #9"), "9\n");
}

#[test]
fn programs_past_a_limit_are_refused_by_its_name() {
    let too_many = 2_097_153;
    for message in [
        refusal("a.copper", "dup\n".repeat(too_many)),
        refusal("a.vkasm", format!("sec .consts\n\"{}\"", "a".repeat(too_many))),
        refusal("a.vkbc", [vec![0], vec![1; too_many]].concat()),
        refusal(
            "a.vm",
            format!(r#"{{"version":1,"program":[{}["dup",null]]}}"#, r#"["dup",null],"#.repeat(too_many)),
        ),
        refusal("a.asm", format!("IO TEXT #9 \"{}\"\n", "a".repeat(1000)).repeat(too_many / 2000)),
    ] {
        assert_mentions(&message, &["limit of 2097152"]);
    }
}

#[test]
fn the_examples_in_the_references_print_what_they_say() {
    for (page, extension) in [("copper", "copper"), ("asmx", "asm"), ("vack", "vkasm")] {
        let text = std::fs::read_to_string(project(&format!("docs/{page}.md"))).unwrap();
        let blocks: Vec<(&str, &str)> =
            text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
        let examples: Vec<_> = blocks.windows(2).filter(|pair| pair[0].0 == page).collect();
        assert!(examples.len() >= 2, "{page}");
        for pair in examples {
            assert_eq!(printed(&format!("example.{extension}"), pair[0].1), pair[1].1);
        }
    }
}
