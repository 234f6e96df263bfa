//! Maps written as text, a character a tile.

use super::{Allowance, MANIFEST, MapEntry};
use crate::device::display::{Grid, Sheet, Tile};
use crate::source::{Diagnostic, Report, Sources, Span};

pub(super) fn read(
    entry: &MapEntry,
    text: String,
    sheet: &Sheet,
    allowance: &mut Allowance,
) -> Result<Grid, Report> {
    check_entry(entry, sheet)
        .map_err(|cause| Report::about(MANIFEST, format!("map `{}` {cause}", entry.name)))?;
    let mut sources = Sources::default();
    let file = sources.add(&entry.file, text);
    // Editors add and strip white space at the ends unseen, so it counts only if the legend gives it a tile.
    let is_padding = |c: char| c.is_whitespace() && !entry.legend.contains_key(&c);
    let lines = || file.text.trim_end_matches(is_padding).split('\n');
    let columns = lines().map(|line| line.trim_end_matches(is_padding).chars().count()).max().unwrap_or(0);
    let rows = lines().count();
    if columns == 0 {
        return Err(Report::about(&entry.file, "this map is empty"));
    }
    allowance.take(&entry.file, columns as u64 * rows as u64)?;
    let mut tiles = vec![None; columns * rows];
    let mut line_start = 0;
    for (line, row) in lines().zip(tiles.chunks_mut(columns)) {
        for ((at, character), tile) in line.trim_end_matches(is_padding).char_indices().zip(row) {
            match entry.legend.get(&character) {
                Some(&index) => *tile = u32::try_from(index).ok().map(|index| Tile { index, flags: 0 }),
                None if matches!(character, ' ' | '.') => {}
                None => {
                    let start = (line_start + at) as u32;
                    let span =
                        Span { start, end: start + character.len_utf8() as u32, ..file.whole().span() };
                    let message = format!("{character:?} is not in the legend of map `{}`", entry.name);
                    let hint = format!("give it a tile in {MANIFEST}, or write `.` for none");
                    return Err(Diagnostic::new(span, message).hint(hint).report(&sources));
                }
            }
        }
        line_start += line.len() + 1;
    }
    Ok(Grid { columns: columns as u32, rows: rows as u32, tiles })
}

fn check_entry(entry: &MapEntry, sheet: &Sheet) -> Result<(), String> {
    if entry.layer.is_some() {
        return Err(
            "has a `layer`, which only Tiled maps (.tmx, .tmj, .json) and LDtk projects (.ldtk) have".into(),
        );
    }
    match entry.legend.iter().find(|(_, index)| !(-1..sheet.count().into()).contains(*index)) {
        Some((character, index)) => Err(format!(
            "gives {character:?} tile {index}, but sheet `{}` has tiles 0 to {}",
            entry.sheet.as_deref().unwrap_or_default(),
            sheet.count() - 1
        )),
        None => Ok(()),
    }
}
