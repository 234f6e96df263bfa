//! Messages that say where, what, and what to do.

use std::fmt;

use super::{Span, closest};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    /// The source does not build.
    Error,
    /// The source builds, but is unlikely to do what was meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// One mistake at one place. Its texts may quote any source, so they are made printable only when displayed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// What to do about it, shown beside the mark.
    pub help: Option<String>,
    /// Other places that explain this one, each with its label.
    pub related: Vec<(Span, &'static str)>,
}

impl Diagnostic {
    /// An error.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, message: message.into(), help: None, related: Vec::new() }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::new(span, message) }
    }

    /// ``unknown label `game_ovr` ``, with the nearest of the `known` names as a hint.
    pub fn unknown<'a>(span: Span, kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let help = closest(name, known).map(|name| format!("did you mean `{name}`?"));
        Self { help, ..Self::new(span, format!("unknown {kind} `{name}`")) }
    }

    /// Sets [`Self::help`].
    pub fn hint(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn has_hint(&self) -> bool {
        self.help.is_some()
    }

    /// Shows another place that explains this one.
    pub fn related(mut self, span: Span, label: &'static str) -> Self {
        self.related.push((span, label));
        self
    }
}
