//! XML, with any DOCTYPE skipped unread, so that nothing is fetched or expanded for it.

use std::borrow::Cow;
use std::ops::Range;

use roxmltree::{Document, Node, ParsingOptions};

pub(super) const MAX_NODES: u32 = 500_000;

/// Parses `text` and gives its root element to `read`.
pub(super) fn with_root<T>(text: &str, read: impl FnOnce(Node<'_, '_>) -> T) -> Result<T, roxmltree::Error> {
    let mut text = Cow::from(text);
    if let Some(doctype) = find_doctype(&text) {
        // The line ends stay, so that a later mistake is reported on its own line.
        let line_ends = "\n".repeat(text[doctype.clone()].matches('\n').count());
        text.to_mut().replace_range(doctype, &line_ends);
    }
    // The parser's own handling of a DOCTYPE would expand the entities that it declares.
    let options = ParsingOptions { allow_dtd: false, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    Ok(read(Document::parse_with_options(&text, options)?.root_element()))
}

fn find_doctype(text: &str) -> Option<Range<usize>> {
    let mut rest = text.trim_start();
    while let Some(after) = skip(rest, "<?", "?>").or_else(|| skip(rest, "<!--", "-->")) {
        rest = after.trim_start();
    }
    let start = text.len() - rest.len();
    rest = rest.strip_prefix("<!DOCTYPE")?;
    // The DOCTYPE may hold declarations of its own, and `>` within quotes or comments ends none of them.
    let mut depth = 1;
    while depth > 0 {
        rest = &rest[rest.find(['<', '>', '"', '\''])?..];
        let opaque = [("\"", "\""), ("'", "'"), ("<!--", "-->"), ("<?", "?>")];
        if let Some((open, close)) = opaque.into_iter().find(|(open, _)| rest.starts_with(open)) {
            rest = skip(rest, open, close)?;
        } else {
            depth += if rest.starts_with('<') { 1 } else { -1 };
            rest = &rest[1..];
        }
    }
    Some(start..text.len() - rest.len())
}

/// What follows `close`, if `text` starts with `open`.
fn skip<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    Some(text.strip_prefix(open)?.split_once(close)?.1)
}
