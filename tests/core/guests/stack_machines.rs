//! Copper and Vack.

use bakebox::Color;

use super::{fault, printed, refusal};
use crate::rig::{Folder, assert_mentions, boot};

fn written(lines: &str) -> String {
    printed("a.copper", &format!("{}\nwrite\nhalt", lines.replace(", ", "\n")))
        .replace("[write]: ", "")
        .trim()
        .into()
}

fn logged(lines: &str) -> String {
    printed("a.vkasm", &lines.replace(", ", "\n"))
}

#[test]
fn copper_views_saturate_and_wrap_at_the_edges() {
    let (most, least) = (u64::MAX, i64::MIN);
    assert!(written("push 1.0e30").starts_with(&format!("u64: {most}, i64: {},", i64::MAX)));
    assert!(written("push -1.0e30").starts_with(&format!("u64: {}, i64: {least},", least as u64)));
    assert!(written(&format!("push {least}, push -1, idiv")).contains(&format!("i64: {least},")));
    assert_eq!(
        written(&format!("push {most}")),
        format!("u64: {most}, i64: -1, f64: 18446744073709551616.000000")
    );
    assert_eq!(written("push -0.5"), "u64: 0, i64: 0, f64: -0.500000");
    assert_eq!(written("push 0, dup, fdiv"), "u64: 0, i64: 0, f64: NaN");
}

#[test]
fn copper_source_may_be_untidy() {
    let source =
        "%ENTRY main;go\n halt\n\tmain :PUSH\tFIRST ; \"\n a: b:print;x\nhalt\n%const FIRST last\nlast:";
    assert_eq!(printed("a.copper", source), "[write]: u64: 4, i64: 4, f64: 4.000000\n");
}

#[test]
fn a_long_chain_of_constants_builds_and_a_cycle_is_one_error() {
    let chain: String = (0..50_000).map(|link| format!("%const C{link} C{}\n", link + 1)).collect();
    assert_eq!(printed("a.copper", &format!("{chain}%const C50000 7\npush C0\nsig print\nhalt")), "7\n");
    let message = refusal("a.copper", format!("{chain}%const C50000 C0\npush C0"));
    assert!(message.contains("cycle") && !message.contains("error:"), "{message}");
}

#[test]
fn one_build_shows_every_mistake() {
    let message =
        refusal("a.copper", "main:\npsuh 1\njmp mian\ndup 2\nsig tnoe\npush 99999999999999999999\nmain:");
    assert_mentions(
        &message,
        &["mean `push`", "mean `main`", "no operand", "mean `tone`", "too large", "twice"],
    );
    let message = refusal("a.vkasm", "sec .consts\n\"open\n1 2x\nsec .data\nsec .code\n1st:\npush");
    assert_mentions(&message, &["closing", "`2x`", "`.data`", "`1st`", "a.vkasm:7"]);
}

#[test]
fn a_fault_names_the_instruction_the_values_and_the_line() {
    assert_mentions(&fault("a.copper", "push 7\npush 0.5\nmod"), &["`mod`", "7 by 0.5", "a.copper:3"]);
    assert_mentions(&fault("a.copper", "push 7\nswap 3"), &["`swap 3`", "needs 4", "holds 1"]);
    assert_mentions(&fault("a.copper", "push 99\nret"), &["`ret`", "instruction 99"]);
    assert_mentions(&fault("a.copper", "noop"), &["past its last instruction"]);
    assert_mentions(&fault("a.copper", "%entry 5\nhalt"), &["%entry", "outside"]);
    assert_mentions(&fault("a.vkasm", "push 3\ngetconst"), &["no constant 3", "a.vkasm:2"]);
    assert_mentions(&fault("a.vkasm", "goto 2"), &["`goto 2`", "beyond the end"]);
    for name in ["a.copper", "a.vkasm"] {
        assert_mentions(&fault(name, "call 0"), &["overflow", "1024"]);
        assert_mentions(&fault(name, "push 5\nsig poll_input"), &["poll_input", "`player`", "not 5"]);
    }
}

#[test]
fn the_signal_table_decides_what_is_a_float() {
    assert_eq!(written("push 9, sig sqrt, push 2.5, fmul"), "u64: 7, i64: 7, f64: 7.500000");
    assert_eq!(logged("push 2.25, sig sqrt, logf, sig floor, sig print"), "1.51\n");
    assert_eq!(logged("push 0, push 2.5, sig store_float, push 0, sig load, logi"), "2");
}

#[test]
fn a_program_that_shows_nothing_shows_its_stack() {
    for name in ["a.copper", "a.vkasm"] {
        let [one, other] = [41, 42].map(|number| {
            let mut console = boot(name, &format!("push {number}\nhalt"));
            console.step(&[]);
            console.screen().clone()
        });
        assert!(one != other && one.pixels().iter().any(|&pixel| pixel != Color::BLACK));
    }
}

#[test]
fn vack_keeps_the_nan_that_its_reference_names() {
    assert_eq!(logged("push -1, push -2, addf, logi"), "-2");
    assert_eq!(logged("push -1, push -2, subf, logi"), "-1");
    assert_eq!(logged("push 0x7ff0000000000001, push 1.0, addf, logp"), "0x7ff8000000000001");
    assert_eq!(logged("push 0x7ff0000000000000, dup, subf, logf"), "-nan");
}

#[test]
fn a_vack_image_has_the_bytes_of_the_reference_and_at_most_255_constants() {
    let folder = Folder::new();
    folder.write("a.vkasm", "SEC .CONSTS\ns: \"é\",-1;c\nsec .code\npush s\nsig print\ngoto end\nend:");
    folder.output(&["build", "a.vkasm", "-o", "a.vkbc"]);
    let value = u64::to_le_bytes;
    let expected: [&[u8]; 10] =
        [&[3], &value(0xc3), &value(0xa9), &[0xff; 8], &[2], &value(0), &[23], &value(3), &[16], &value(3)];
    assert_eq!(folder.read("a.vkbc"), expected.concat());

    folder.write(
        "b.vkasm",
        format!("sec .consts\n\"{}\" 7\nsec .code\npush 255\ngetconst\nlogi", "a".repeat(255)),
    );
    assert_mentions(&folder.refusal(&["build", "b.vkasm", "-o", "b.vkbc"]), &["255", "256"]);
    folder.output(&["build", "b.vkasm", "-o", "b.cart.png"]);
    assert_eq!(folder.output(&["b.cart.png", "--headless"]), "7");
}

#[test]
fn a_copper_image_loads_under_any_name_and_in_any_layout() {
    let image = "\u{feff} {\r\n \"program\": [ {\"Operand\": {\"AsF64\": 2.5}, \"Name\": \"push\", \"Kind\": 9},\n\
                 {\"Name\": \"print\"}, {\"Name\": \"halt\"} ], \"entry_point\": 0, \"version\": 1 }\n";
    assert_eq!(printed("download", image), "[write]: u64: 2, i64: 2, f64: 2.500000\n");
}

#[test]
fn a_file_that_is_no_image_gets_one_true_message() {
    assert_mentions(&refusal("a.vm", "function Main.main 0"), &["a.vm", "not a Copper image"]);
    assert_mentions(&refusal("a.vm", r#"{"version": 2, "program": 5}"#), &["version 2"]);
    assert_mentions(&refusal("a.vm", r#"{"version": 1, "program": [{"Name": "push"}]}"#), &["no operand"]);
    assert_mentions(&refusal("a.vkbc", [200, 1, 2]), &["a.vkbc", "200 constants"]);
    assert_mentions(&refusal("a.vkbc", [0, 1, 2, 5]), &["byte 2", "ends within"]);
    assert_mentions(&refusal("a.vkbc", [0, 99]), &["99 is not an opcode"]);
}
