//! RON files, with mistakes shown like an assembler's.

use ron::error::Position;
use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

use super::{Diagnostic, Report, Sources, Span, decode};

/// Reads and parses the RON file at `path`.
#[cfg(feature = "app")]
pub(crate) fn read_ron<T: DeserializeOwned>(path: &std::path::Path) -> Result<T, Report> {
    let bytes = super::read_limited(path).map_err(|error| Report::about(path.display(), error))?;
    parse_ron(&path.display().to_string(), &bytes)
}

/// Parses a RON file in any encoding. An optional field is written without `Some(…)`.
pub(crate) fn parse_ron<T: DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<T, Report> {
    let text = decode(bytes).ok_or_else(|| Report::about(name, "this is not a text file"))?;
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    options.from_str(&text).map_err(|error| {
        let (start, end) = (offset(&text, error.span.start), offset(&text, error.span.end));
        // A span that began on an earlier line starts at the last thing that was right.
        let start = text[..end].rfind('\n').map_or(start, |line_end| start.max(line_end + 1)).min(end);
        let start = end - text[start..end].trim_start().len();
        let mut sources = Sources::default();
        let file = sources.add(name, text.clone()).whole().span();
        Diagnostic::new(Span { start: start as u32, end: end as u32, ..file }, error.code.to_string())
            .report(&sources)
    })
}

/// As [`parse_ron`], for a file with a `version` field. One past `newest` is refused in words, before any of its
/// new fields can be taken for mistakes.
pub(crate) fn parse_versioned_ron<T: DeserializeOwned>(
    name: &str,
    bytes: &[u8],
    newest: u32,
) -> Result<T, Report> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        #[serde(rename = "version")]
        version: u32,
    }
    match parse_ron(name, bytes) {
        Ok(Versioned { version }) if version > newest => {
            Err(Report::about(name, format!("its format is version {version}, which needs a newer Bakebox")))
        }
        _ => parse_ron(name, bytes),
    }
}

fn offset(text: &str, position: Position) -> usize {
    let line_start: usize =
        text.split_inclusive('\n').take(position.line.saturating_sub(1)).map(str::len).sum();
    let column = text[line_start..].char_indices().nth(position.col.saturating_sub(1));
    column.map_or(text.len(), |(at, _)| line_start + at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, serde::Deserialize)]
    enum Bread {
        Rye,
        Spelt,
    }

    #[test]
    fn a_mistake_is_shown_with_its_line_and_the_valid_names() {
        let error =
            parse_ron::<Vec<Bread>>("order.ron", b"[\r\n  Rye,\r\n  Wheat,\r\n]").unwrap_err().to_string();
        assert!(error.contains("order.ron:3:3") && error.contains("`Spelt`"), "{error}");
    }
}
