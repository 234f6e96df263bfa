//! Compares pictures with those under `tests/snapshots/`. `BAKEBOX_BLESS=1` rewrites them.

use std::io::Cursor;
use std::path::Path;
use std::{env, fs};

use super::Picture;

/// Fails unless `picture` has the pixels of `tests/snapshots/NAME.png`.
#[track_caller]
pub(crate) fn check(name: &str, picture: &Picture) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let expected = root.join(format!("tests/snapshots/{name}.png"));
    if holds(&expected, picture) {
        return;
    }
    let blessing = env::var_os("BAKEBOX_BLESS").is_some_and(|value| value == "1");
    let written = if blessing { expected.clone() } else { root.join(format!("target/snapshots/{name}.png")) };
    fs::create_dir_all(written.parent().unwrap()).unwrap();
    fs::write(&written, picture.to_png()).unwrap();
    assert!(blessing, "{} is missing or differs from {}", expected.display(), written.display());
}

fn holds(path: &Path, picture: &Picture) -> bool {
    let Ok(file) = fs::read(path) else { return false };
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut rgb).unwrap().width == picture.width() && rgb == picture.to_rgb()
}
