//! Source that builds with a warning, and source like it that must not get one.

use std::path::Path;

use super::{assert_mentions, built};
use crate::Cartridge;
use crate::cartridge::bundled_names;
use crate::source::Severity;

const RESULT: &str = "routine! roll -> int\nreturn! random(1, 6)\nend!";

/// The line marked with `; here` has the only warning, whose help says `advice`.
#[track_caller]
fn assert_warns(source: &str, advice: &str) {
    let cartridge = built(source);
    let [warning] = cartridge.warnings() else { panic!("{source}\nhas {:#?}", cartridge.warnings()) };
    let [(diagnostic, place)] = warning.diagnostics()[..] else { panic!("{warning}") };
    let marked = source.lines().position(|line| line.ends_with("; here")).unwrap() + 1;
    assert_eq!((diagnostic.severity, place.line), (Severity::Warning, marked), "{warning}");
    assert_mentions(diagnostic.help.as_deref().unwrap(), &[advice]);
}

#[track_caller]
fn assert_quiet(source: &str) {
    assert_eq!(built(source).warnings(), [], "{source}");
}

#[test]
fn plus_does_not_join_text() {
    for source in [
        "var! n = 3\nsig %text%, \"Score: \" + n, 0, 0, #ffffff ; here",
        "sig %print_text%, \"Score: \" + 3 ; here",
        "var! n = 3\nsig %print_text%, n + \" lives\" ; here",
        "sig %print_text%, \"a\" + \"b\" ; here",
        "const! LABEL = \"Score: \"\nvar! n = 3\nlocal! line = LABEL + n ; here",
        "var! label = \"Score: \", n = 3\nsig %print_text%, label + n ; here",
        "var! line = \"Score: \"\nadd line, \"10\" ; here",
    ] {
        assert_warns(source, "%format%");
    }
    assert_quiet("var! n = 3\nsig %print_text%, int(\"Score: \") + n");
    assert_quiet("var! n = 3\nsig %print%, load(\"abcdef\" + n)");
    assert_quiet("local! at = \"abc\"\nwhile! at[0] != 0\nmov at, at + 1\nend!");
}

#[test]
fn a_string_shown_as_a_value_is_a_cells_number() {
    assert_warns("sig %print%, \"hello\" ; here", "%print_text%");
    assert_warns("push $st, \"hello\" ; here\nsig %print%", "%print_text%");
    assert_warns("data! NAMES = \"a\", \"b\"\nsig %print%, NAMES[random(0, 1)] ; here", "%print_text%");
    assert_warns("var! name = \"Nan\"\nsig %format%, \"Hi {}\", name, 0, 0, #ffffff ; here", "%text%");
    assert_warns("sig %number%, \"7\", 0, 0, #ffffff ; here", "%text%");
    assert_warns("sig %letter%, \"a\", 0, 0, #ffffff ; here", "single quotes");
    assert_warns(
        "routine! show it\nsig %print%, it\nend!\ncall show, 1\ncall show, \"a\" ; here",
        "%print_text%",
    );
    assert_quiet(
        "var! name = \"Nan\"\nsig %print%, name[0]\nsig %print%, text_width(name)\nsig %print%, int(name)",
    );
}

#[test]
fn a_literal_is_not_to_be_written_into() {
    for source in [
        "var! name = \"AAA\"\nmov name[0], 66 ; here",
        "const! NAME = \"AAA\"\nvar! i = 1\nadd NAME[i], 1 ; here",
        "data! NAMES = \"a\", \"b\"\nmov NAMES[1][0], 66 ; here",
        "local! name = \"AAA\"\nsig %store%, name + 1, 66 ; here",
        "routine! edit text\nmov text[0], 66\nend!\ncall edit, \"AAA\" ; here",
    ] {
        assert_warns(source, "%copy%");
    }
    assert_quiet("var! name[16]\nsig %copy%, name, \"AAA\", 4\nmov name[0], 66\nsig %print_text%, name");
    assert_quiet("data! NAMES = \"a\", \"b\"\nmov NAMES[0], \"c\"");
}

#[test]
fn floats_are_rounded_down_by_bits_and_by_random() {
    assert_warns("var! dx = 1.5\nsig %print%, dx ^ 2 ; here", "x * x");
    assert_warns("routine! square x\nreturn! x ^ 2\nend!\nmov _, square(1.5) ; here", "x * x");
    assert_warns("sig %print%, 2 ^ 8 ; here", "1 << n");
    assert_warns("sig %print%, random(-0.5, 0.5) ; here", "random_float()");
    assert_warns("var! x = 1.5\nsig %print%, x & 1 ; here", "floor");
    assert_quiet(
        "var! x = 1.5, n = 3\nsig %print%, floor(x) ^ 2\nsig %print%, n ^ 2\nmov _, random(0, floor(x))",
    );
}

#[test]
fn a_result_that_is_left_again_and_again_fills_the_stack() {
    assert_warns(&format!("{RESULT}\nloop!\ncall roll ; here\nsig %flush_frame%\nend!"), "mov _, roll(");
    assert_warns(
        &format!("{RESULT}\nroutine! turn\ncall roll ; here\nend!\n.again call turn\njmp again"),
        "roll(",
    );
    assert_warns("loop!\nsig %random%, 1, 6 ; here\nend!", "mov _, random(");
    assert_quiet(&format!("{RESULT}\ncall roll"));
    assert_quiet(&format!("{RESULT}\nloop!\ncall roll\nsig %print%\nend!"));
    assert_quiet(&format!("{RESULT}\nvar! n\nloop!\ncall roll\ncall roll\nadd $st, $st\nmov n, $st\nend!"));
    assert_quiet(&format!("{RESULT}\nloop!\nmov _, roll()\nend!"));
}

#[test]
fn a_value_of_another_type_faults_on_a_later_line() {
    assert_warns("var! xs[8] = 0.0\nsig %fill%, xs, len(xs), 0 ; here", "0.0");
    assert_warns("var! xs[8] = 0\nsig %fill%, xs + 2, 2, true ; here", "an int");
    assert_warns("var! xs[8] = 0, ys[8] = 0.5\nsig %copy%, xs, ys, 8 ; here", "floor(");
    assert_warns("var! n = 0\nroutine! half x\nreturn! x / 2.0\nend!\nmov n, half(3) ; here", "int(");
    assert_quiet("var! xs[8] = 0.0, any[8]\nsig %fill%, xs, 8, 1.0\nsig %fill%, any, 8, true");
}

#[test]
fn a_warning_in_a_macro_shows_its_use() {
    let cartridge = built("macro! say it\nsig %print%, it\nend!\nsay! 1\nsay! \"hello\"");
    let [warning] = cartridge.warnings() else { panic!("{:?}", cartridge.warnings()) };
    assert_mentions(&warning.to_string(), &["say! \"hello\"", "in this macro"]);
}

#[test]
fn the_bundled_games_and_the_library_have_no_warnings() {
    for name in bundled_names() {
        assert_eq!(Cartridge::bundled(name).unwrap().warnings(), [], "{name}");
    }
    for (path, _) in crate::source::embedded_files(&crate::compiler::basm::reader::STD) {
        if path.extension().is_some_and(|extension| extension == "basm") {
            assert_quiet(&format!("include! {}", Path::new("std").join(path).with_extension("").display()));
        }
    }
}
