//! A finished account of what is wrong. It stays data until it is displayed.

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

#[cfg(any(feature = "app", test))]
use super::Place;
use super::render::{excerpt, render, shortened};
use super::{Diagnostic, Severity, Sources, printable};

/// It displays a one-line summary first, then any excerpts and notes, and is safe to print.
///
/// States hold faults, so a report is stored as the text that it displays.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub(crate) struct Report(Box<Parts>);

#[derive(Clone)]
struct Parts {
    /// The packed files that the problem lies in, outermost first.
    containers: Vec<String>,
    body: Body,
    notes: Vec<String>,
}

#[derive(Clone)]
enum Body {
    /// Words that point at no line.
    Text(String),
    Diagnostics(Vec<Diagnostic>, Sources),
}

impl Report {
    /// A problem with a file as a whole.
    pub fn about(file: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self::from(format!("{}: {}", printable(&file.to_string()), shortened(&cause.to_string())))
    }

    pub(super) fn of(mut diagnostics: Vec<Diagnostic>, sources: &Sources) -> Self {
        // A word processor's quotes look right and cause all manner of errors, so they are named first.
        for diagnostic in diagnostics.iter_mut().filter(|found| found.severity == Severity::Error) {
            if excerpt(sources, diagnostic.span).0.contains(['“', '”', '‘', '’']) {
                diagnostic.help = Some("this line has curly quotes; type straight ones (\" or ')".into());
            }
        }
        Self::new(Body::Diagnostics(diagnostics, sources.clone()))
    }

    fn new(body: Body) -> Self {
        Self(Box::new(Parts { containers: Vec::new(), body, notes: Vec::new() }))
    }

    /// Names the packed file that the problem lies in.
    pub fn inside(mut self, container: &Path) -> Self {
        self.0.containers.insert(0, printable(&container.to_string_lossy()));
        self
    }

    /// Adds a line that starts with `note:`.
    pub fn with_note(mut self, note: &str) -> Self {
        self.0.notes.push(shortened(note));
        self
    }

    /// Each diagnostic in the order of the text, with the place where it starts.
    #[cfg(any(feature = "app", test))]
    pub fn diagnostics(&self) -> Vec<(&Diagnostic, Place<'_>)> {
        match &self.0.body {
            Body::Text(_) => Vec::new(),
            Body::Diagnostics(all, sources) => all.iter().map(|one| (one, sources.place(one.span))).collect(),
        }
    }

    /// Where the first diagnostic starts.
    #[cfg(test)]
    pub fn place(&self) -> Option<Place<'_>> {
        self.diagnostics().first().map(|&(_, place)| place)
    }
}

impl Diagnostic {
    pub fn report(&self, sources: &Sources) -> Report {
        Report::of(vec![self.clone()], sources)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { containers, body, notes } = &*self.0;
        for container in containers {
            write!(formatter, "{container}: ")?;
        }
        match body {
            Body::Text(text) => formatter.write_str(text)?,
            Body::Diagnostics(diagnostics, sources) => {
                for (index, diagnostic) in diagnostics.iter().enumerate() {
                    if index > 0 {
                        write!(formatter, "\n\n{}: ", diagnostic.severity)?;
                    }
                    formatter.write_str(&render(diagnostic, sources))?;
                }
            }
        }
        for note in notes {
            write!(formatter, "\nnote: {note}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Report").field(&self.to_string()).finish()
    }
}

impl std::error::Error for Report {}

/// By their text, so that a report equals itself after being stored.
impl PartialEq for Report {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for Report {}

impl From<String> for Report {
    fn from(text: String) -> Self {
        Self::new(Body::Text(text))
    }
}

impl From<Report> for String {
    fn from(report: Report) -> Self {
        report.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Cartridge, Console, Options};

    fn second_word(text: &str) -> Report {
        let mut sources = Sources::default();
        let word = sources.add("game.basm", text.into()).whole().words().nth(1).unwrap().span();
        Diagnostic::warning(word, "stale").hint("bake another").report(&sources)
    }

    #[test]
    fn a_report_keeps_its_parts_apart() {
        let report = second_word("\népi loaf").inside(Path::new("a.cart.png")).with_note("old");
        let [(diagnostic, place)] = report.diagnostics()[..] else { panic!("{report}") };
        assert_eq!(place, Place { file: "game.basm", line: 2, column: 5 });
        assert_eq!((diagnostic.severity, &*diagnostic.message), (Severity::Warning, "stale"));
        assert_eq!(diagnostic.help.as_deref(), Some("bake another"));
    }

    #[test]
    fn a_report_is_stored_as_its_text() {
        let report = second_word("rye loaf");
        let stored = rmp_serde::to_vec(&report).unwrap();
        assert_eq!(stored, rmp_serde::to_vec(&report.to_string()).unwrap());
        assert_eq!(rmp_serde::from_slice::<Report>(&stored).unwrap(), report);
    }

    #[test]
    fn errors_and_faults_know_their_place_whatever_their_text_holds() {
        let error = Cartridge::from_bytes("--> a:7:1.basm", b"nop\n  psuh\nhlat").unwrap_err();
        assert_eq!(error.place(), Some(Place { file: "--> a:7:1.basm", line: 2, column: 3 }));
        assert_eq!(Cartridge::from_bytes("notes.txt", b"nop").unwrap_err().place(), None);

        let cartridge = Cartridge::from_bytes("a.basm", b"nop\nnop\nret").unwrap();
        let mut console = Console::new(&cartridge, Options::default());
        console.step(&[]);
        assert_eq!(console.fault().unwrap().place(), Some(Place { file: "a.basm", line: 3, column: 1 }));
    }
}
