//! `bakebox list`

use crate::cartridge::{bundled_names, preview_bundled};

pub(super) fn run() -> anyhow::Result<()> {
    let names = bundled_names();
    let width = names.iter().map(|name| name.len()).max().unwrap_or(0);
    let mut lines = String::new();
    for name in names {
        let (info, _) = preview_bundled(name)?;
        lines += &format!("{name:width$}  {}: {}\n", info.title, info.description);
    }
    super::output::print(lines.as_bytes())
}
