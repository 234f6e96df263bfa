//! Rebuilds the executable when a file is added to a folder that is built into it, sums the source for `BUILD_ID`,
//! and gives the Windows executables their icon and version details.

use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    for folder in ["games", "assets", "src"] {
        println!("cargo::rerun-if-changed={folder}");
    }
    let mut checksum = crc32fast::Hasher::new();
    for folder in ["assets", "src"] {
        add_sources(Path::new(folder), &mut checksum)?;
    }
    println!("cargo::rustc-env=BAKEBOX_SOURCE_CHECKSUM={:08x}", checksum.finalize());
    #[cfg(feature = "app")]
    if std::env::var_os("CARGO_CFG_WINDOWS").is_some() {
        winresource::WindowsResource::new()
            .set_icon("assets/icon.ico")
            .set("ProductName", "Bakebox")
            .set("FileDescription", "Bakebox")
            .set("LegalCopyright", "The Bakebox authors, under the MIT licence")
            .compile()?;
    }
    Ok(())
}

/// Neither a checkout's line ends nor an editor's stray files change the sum.
fn add_sources(folder: &Path, checksum: &mut crc32fast::Hasher) -> io::Result<()> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        let is_source = path
            .extension()
            .is_some_and(|end| ["rs", "basm", "yeast", "txt"].iter().any(|kind| end == *kind));
        if path.is_dir() {
            add_sources(&path, checksum)?;
        } else if is_source && path.is_file() {
            let mut text = fs::read(&path)?;
            text.retain(|&byte| byte != b'\r');
            checksum.update(&text);
        }
    }
    Ok(())
}
