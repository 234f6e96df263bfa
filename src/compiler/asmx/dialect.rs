//! Tells ASMX with mistakes in it from the many other languages whose files are called `.asm`.

use super::keywords::{MNEMONICS, register_named};
use crate::compiler::listing::Statement;
use crate::source::{Fragment, Report, Sources};

/// The mnemonics that other processors have too.
const COMMON_MNEMONICS: [&str; 8] = ["ADD", "SUB", "MUL", "DIV", "INC", "DEC", "MOV", "JMP"];
const MAX_LINES_SAMPLED: usize = 200;

/// The one message for a file that has errors because it is in another language.
pub(super) fn foreign(sources: &Sources, text: Fragment<'_>) -> Option<Report> {
    let statements = text.lines().filter_map(Statement::new).take(MAX_LINES_SAMPLED);
    let (native, foreign): (Vec<_>, Vec<_>) = statements.partition(|&statement| looks_native(statement));
    let first = foreign.first()?;
    let cause = if foreign.len() > native.len()
        && foreign.iter().all(|line| is_machine_code(line.mnemonic.text))
    {
        "this is ASMX machine code, which does not tell registers from immediates; open its source".to_owned()
    } else if foreign.len() < 3 || foreign.len() <= 2 * native.len() {
        return None;
    } else {
        let quoted: String = sources.text(first.span()).chars().take(40).collect();
        let line = sources.line(first.span());
        format!("this is not ASMX source, the only kind of .asm that Bakebox runs (line {line}: `{quoted}`)")
    };
    Some(Report::about(&sources.file(first.span()).name, cause))
}

fn looks_native(statement: Statement<'_>) -> bool {
    let words = || statement.rest.words().take(8).map(|word| word.text);
    let is_label = |word: &str| word.starts_with('@') && !word.ends_with(':');
    let has_immediate = words().any(|word| word.starts_with('#')) && !words().any(|word| word.contains(','));
    if is_label(statement.mnemonic.text)
        || words().any(|word| register_named(word.trim_matches(['#', ','])).is_some())
    {
        true
    } else if COMMON_MNEMONICS.iter().any(|mnemonic| statement.is(mnemonic)) {
        has_immediate || words().any(is_label)
    } else {
        MNEMONICS.iter().any(|mnemonic| statement.is(mnemonic))
    }
}

/// Whether `word` is an instruction of ASMX machine code, such as `add_1_2`.
fn is_machine_code(word: &str) -> bool {
    word.split_once('_')
        .is_some_and(|(name, _)| MNEMONICS.iter().any(|known| known.eq_ignore_ascii_case(name)))
}
