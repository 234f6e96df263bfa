//! The error for stored text that cannot be used.

use crate::source::Report;

/// Why saved data or a replay was refused. It displays a summary line, then any excerpt of the file.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct FormatError(pub(crate) Report);
