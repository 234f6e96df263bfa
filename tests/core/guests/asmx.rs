//! ASMX and IOKit.

use bakebox::{Color, Console, Event, Picture, Status};

use super::{fault, output, printed, refusal};
use crate::rig::{assert_mentions, boot};

fn type_in(console: &mut Console, text: &str) -> Picture {
    console.step(&[Event::Text(text.into())]);
    console.screen().clone()
}

/// The left, top, right and bottom edges of what a program draws.
fn inked(source: &str) -> [u32; 4] {
    let screen = type_in(&mut boot("a.asm", source), "");
    let places = (0..480).flat_map(|x| (0..360).map(move |y| (x, y)));
    places
        .filter(|&(x, y)| screen.pixel(x, y) != Color::BLACK)
        .fold([480, 360, 0, 0], |[left, top, right, bottom], (x, y)| {
            [left.min(x), top.min(y), right.max(x + 1), bottom.max(y + 1)]
        })
}

#[test]
fn text_is_centred_on_its_place_and_scaled() {
    assert_eq!(inked("IO CONFIG #-200 #100 #100 #10\nIO TEXT #9 \"HH\""), [36, 73, 54, 87]);
    assert_eq!(inked("IO CONFIG #0 #0 #500 #10\nIO TEXT #9 \"H\""), [220, 145, 260, 215]);
    assert_eq!(inked("IO TEXT #9 \"HH\""), [236, 173, 254, 187]);
}

#[test]
fn backspace_restores_what_was_underneath() {
    let source = "IO CONFIG #0 #0 #100 #10\nIO TEXT #9 \"........\"\nIO INPUT #9\nIO CONFIG #0 #-20 #100 #10\n\
                  SET u1 #1\nSTORE #1 u1\nHARDCALL #100";
    let mut console = boot("a.asm", source);
    let (short, long) = (type_in(&mut console, "\u{8}r"), type_in(&mut console, "oll"));
    assert_ne!(short, long);
    assert_eq!(type_in(&mut console, "\u{8}\u{8}\u{8}"), short);
    assert_eq!(
        (console.status(), console.instructions(), output(&console)),
        (Status::Waiting, 3, String::new())
    );
    let finished = type_in(&mut console, "ye\n");
    assert_eq!(output(&console), "RYE\n");
    assert_eq!(finished, type_in(&mut boot("a.asm", source), "rye\n"));
}

#[test]
fn a_line_has_a_limit_and_the_rest_of_the_typing_feeds_the_next() {
    let mut console = boot("a.asm", "@again\nIO INPUT #9\nSET u1 #1\nSTORE #1 u1\nHARDCALL #100\nJMP @again");
    type_in(&mut console, &format!("{}\nb\r\n", "a".repeat(5000)));
    assert_eq!(output(&console), format!("{}\nB\n", "A".repeat(255)));
}

#[test]
fn a_flood_of_text_cannot_stall_a_frame() {
    let mut console = boot("a.asm", "@again\nIO TEXT #9 \"\"\nJMP @again");
    console.step(&[]);
    assert!((50..200).contains(&console.output().len()));

    let endless = "SIG fill #9 #65527 #55\nIO CONFIG #0 #0 #1e300 #0\nSET u1 #9\nSTORE #5 u1\nSET u1 #1\nSTORE #1 u1\n\
                   @again\nHARDCALL #100\nJMP @again";
    let mut console = boot("a.asm", endless);
    console.step(&[]);
    assert_eq!((console.status(), console.output().len()), (Status::Running, 65_528));
}

#[test]
fn numbers_print_without_a_needless_point() {
    assert_eq!(printed("a.asm", "SET u1 #16\nSTORE #1001 u1\nHARDCALL #203\nSIG print #3.5"), "16\n3.5\n");
}

#[test]
fn fractional_bounds_give_fractions_between_them() {
    let rolls = printed("a.asm", "@roll\nRAND u1 #1 #0.5\nSIG print u1\nINC u2\nJLT u2 #50 @roll");
    assert!(rolls.lines().all(|roll| roll.starts_with("0.") && roll >= "0.5"), "{rolls}");
}

#[test]
fn source_may_be_untidy() {
    let source =
        "jmp @End;\"\n\tio  text #9 \"no\"\n@end: Set U1, #+2\nIo Text #9 \"a \"b c\" d;\"  ; e\n@last";
    assert_eq!(printed("a.asm", source), "A \"B C\" D;\n");
}

#[test]
fn a_fault_names_the_instruction_the_values_and_the_line() {
    assert_mentions(&fault("a.asm", "DEC u1\nLOAD u2 u1"), &["`LOAD u2 u1`", "address -1", "a.asm:2"]);
    assert_mentions(&fault("a.asm", "HARDCALL #100"), &["no mode 0"]);
    assert_mentions(&fault("a.asm", "IO TEXT #65535 \"ab\""), &["65536"]);
    assert_mentions(&fault("a.asm", "SIG tone #9 #440 #1 #1"), &["tone", "`channel`", "not 9"]);
}

#[test]
fn other_languages_get_one_short_message() {
    let nasm = "section .data\nmsg db \"hi\",10\nsection .text\n_start:\n mov eax, 4\n mov ebx, 1\n int 0x80";
    let masm =
        ".model small\n.code\nmain proc\n@@:\n mov ah, 9\n inc cx\n jmp @b\n int 21h\nmain endp\nend main";
    let gas = ".globl main\nmain:\n movq $1, %rax # write\n add $8, %rsp\n ret";
    let mos = "  LDX #$00\nloop: LDA text,X\n  INC $d020\n  JMP loop\n  RTS";
    let arm = "mov r0, #1\nadd r0, r0, #2\nsub r1, r0, #1\nbx lr";
    for source in [nasm, masm, gas, mos, arm, &nasm.repeat(500)] {
        let message = refusal("hello.asm", source);
        assert!(message.starts_with("hello.asm: this is not ASMX") && !message.contains('\n'), "{message}");
    }
    assert_mentions(&refusal("a.asm", "set_1_5\nadd_1_2\nhalt"), &["machine code"]);
}

#[test]
fn a_file_full_of_mistakes_gets_them_all() {
    let source =
        "SET a1 #4\nADDD u1 #2\nSET u1 5\nloop:\nJMP loop\nMOV u1 #3\nINC u9\nIO TXET #1\nJMP @no\nSIG tone";
    let message = refusal("a.asm", source);
    for line in 1..=10 {
        assert_mentions(&message, &[&format!("a.asm:{line}:")]);
    }
    assert_mentions(&message, &["reserved for macros", "mean `ADD`", "write `#5`", "mean `TEXT`"]);
}
