//! Finds and reads `bakebox-player.wasm`, which `scripts/build-web` makes.
//!
//! It is the WebAssembly module that unpacks the console in a page. The other parts travel in its custom sections.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail};

use crate::BUILD_ID;
use crate::source::read_limited;
use crate::store::Folders;

const FILE_NAME: &str = "bakebox-player.wasm";
/// From the executable's folder: an archive's place, a Debian package's, a macOS bundle's and Cargo's.
const NEAR_EXECUTABLE: [&str; 4] = ["", "../share/bakebox", "../Resources", "../web"];
const REMEDY: &str = "Run `scripts/build-web --install` in the source that this Bakebox was built from";
const WASM_HEADER: &[u8] = b"\0asm\x01\0\0\0";
const CUSTOM_SECTION: u8 = 0;

pub(super) struct Player {
    pub unpacker: Vec<u8>,
    /// Plays packed cartridges. Both modules are in LZMA.
    pub game_module: Vec<u8>,
    /// Also has the assemblers, for dropped files.
    pub console_module: Vec<u8>,
    pub template: String,
    /// The few lines that unpack and start `script`.
    pub boot: String,
    pub script: Vec<u8>,
    pub style: Vec<u8>,
}

impl Player {
    /// The first player that matches this Bakebox.
    pub fn find() -> anyhow::Result<Self> {
        let executable = std::env::current_exe().ok();
        // A link on the path leads to the folder that was unpacked.
        let executable = executable.map(|path| path.canonicalize().unwrap_or(path));
        let home = executable.as_deref().and_then(Path::parent);
        let near = home.into_iter().flat_map(|home| NEAR_EXECUTABLE.map(|folder| home.join(folder)));
        Self::find_in(near.chain(Folders::of_user().data))
    }

    fn find_in(folders: impl Iterator<Item = PathBuf>) -> anyhow::Result<Self> {
        let mut first_refusal = None;
        for path in folders.map(|folder| folder.join(FILE_NAME)).filter(|path| path.exists()) {
            match Self::read(&path) {
                Ok(player) => return Ok(player),
                Err(cause) => _ = first_refusal.get_or_insert(format!("{}: {cause}", path.display())),
            }
        }
        let cause = first_refusal.unwrap_or(format!("this Bakebox lacks the browser's player, {FILE_NAME}"));
        bail!("{cause}. {REMEDY}")
    }

    fn read(path: &Path) -> anyhow::Result<Self> {
        let damaged = || anyhow!("this player is damaged");
        let bytes = read_limited(path)?;
        let Sections { module, custom } = Sections::of(&bytes).ok_or_else(damaged)?;
        let part = |name: &str| custom.get(name.as_bytes()).map(|part| part.to_vec()).ok_or_else(damaged);
        let text = |name: &str| String::from_utf8(part(name)?).map_err(|_| damaged());
        let build = text("bakebox.build")?;
        if build != BUILD_ID {
            bail!("this player is for Bakebox {build}, and this is {BUILD_ID}");
        }
        Ok(Self {
            unpacker: module,
            game_module: part("bakebox.game")?,
            console_module: part("bakebox.console")?,
            template: text("bakebox.template")?,
            boot: text("bakebox.boot")?,
            script: part("bakebox.script")?,
            style: part("bakebox.style")?,
        })
    }
}

struct Sections<'a> {
    /// The module without its custom sections.
    module: Vec<u8>,
    custom: BTreeMap<&'a [u8], &'a [u8]>,
}

impl<'a> Sections<'a> {
    fn of(wasm: &'a [u8]) -> Option<Self> {
        let mut rest = wasm.strip_prefix(WASM_HEADER)?;
        let mut sections = Self { module: WASM_HEADER.to_vec(), custom: BTreeMap::new() };
        while let Some((&kind, sized)) = rest.split_first() {
            let (contents, after) = split_sized(sized)?;
            if kind == CUSTOM_SECTION {
                sections.custom.extend([split_sized(contents)?]);
            } else {
                sections.module.extend(&rest[..rest.len() - after.len()]);
            }
            rest = after;
        }
        Some(sections)
    }
}

/// Splits off as many bytes as the LEB128 number before them says.
fn split_sized(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (digits, rest) = bytes.split_at(bytes.iter().take(5).position(|byte| byte & 0x80 == 0)? + 1);
    let length = digits.iter().rev().fold(0, |length, digit| length << 7 | usize::from(digit & 0x7f));
    rest.split_at_checked(length)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TYPE_SECTION: &[u8] = &[1, 1, 0];

    fn player_for(build: &str) -> Vec<u8> {
        let mut wasm = [WASM_HEADER, TYPE_SECTION].concat();
        for (part, text) in [
            ("build", build),
            ("game", "g"),
            ("console", "c"),
            ("template", "t"),
            ("boot", "b"),
            ("script", "s"),
            ("style", ""),
        ] {
            let name = format!("bakebox.{part}");
            wasm.extend([CUSTOM_SECTION, (1 + name.len() + text.len()) as u8 | 0x80, 0, name.len() as u8]);
            wasm.extend(name.bytes().chain(text.bytes()));
        }
        wasm
    }

    /// Looks in a folder for each of the files.
    fn find_among(files: &[&[u8]]) -> Result<Player, String> {
        let folders: Vec<_> = files.iter().map(|_| tempfile::tempdir().unwrap()).collect();
        for (folder, file) in folders.iter().zip(files) {
            crate::store::write_atomically(&folder.path().join(FILE_NAME), file).unwrap();
        }
        Player::find_in(folders.iter().map(|folder| folder.path().into())).map_err(|error| error.to_string())
    }

    #[test]
    fn a_stale_player_does_not_hide_the_right_one() {
        let player = find_among(&[&player_for("0.0.1+0"), &player_for(BUILD_ID)]).unwrap();
        assert_eq!((player.unpacker, &*player.template), ([WASM_HEADER, TYPE_SECTION].concat(), "t"));
    }

    #[test]
    fn a_missing_stale_or_cut_player_names_the_command_that_mends_it() {
        let refusal = |files: &[&[u8]]| find_among(files).err().unwrap();
        assert!(refusal(&[]).ends_with(&format!("lacks the browser's player, {FILE_NAME}. {REMEDY}")));
        assert!(refusal(&[&player_for("0.0.1+0")]).contains("is for Bakebox 0.0.1+0"));
        let whole = player_for(BUILD_ID);
        for length in 0..whole.len() {
            assert!(refusal(&[&whole[..length]]).ends_with(&format!("is damaged. {REMEDY}")), "{length}");
        }
    }
}
