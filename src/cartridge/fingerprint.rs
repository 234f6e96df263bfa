//! The fingerprints that tie save states and replays to a build of a game.

use sha2::{Digest, Sha256};

use super::Contents;
use super::plain::PlainFolder;
use crate::cpu::Model;
use crate::source::decode;

/// A SHA-256 that tells one build of a game from every other.
pub(crate) type Fingerprint = [u8; 32];

/// Covers all that the machine sees, as decoded, so it does not matter how a file is spelt or stored.
///
/// States on players' disks hold this value. To cover more, add a formula and move this one to [`former`].
pub(super) fn current(contents: &Contents) -> Fingerprint {
    let Contents { info, program, assets, manifest, originals, .. } = contents;
    // These count as they are packed, so that a fingerprint never rests on the last bit of a Vorbis decoder.
    let recordings = manifest.samples.iter().map(|sample| originals[&sample.file].as_slice());
    let without_fonts = digest(
        [
            &b"fingerprint 2"[..],
            machine(contents).as_bytes(),
            &[info.input_enabled.into()],
            &program.identity(),
            &assets.graphics.canonical_bytes(),
            &assets.sounds.canonical_bytes(),
        ]
        .into_iter()
        .chain(recordings),
    );
    if assets.fonts.0.is_empty() {
        return without_fonts;
    }
    digest([&b"fonts"[..], &without_fonts, &assets.fonts.canonical_bytes()])
}

/// The fingerprints that release 0.1.0 gave the same build. It hashed the assets' files byte for byte, so there is
/// one for each way in which a checkout may have held the text files.
pub(super) fn former(contents: &Contents) -> Vec<Fingerprint> {
    if contents.assets.graphics.has_editor_data() {
        return Vec::new();
    }
    let (machine, program) = (machine(contents), contents.program.identity());
    let PlainFolder { manifest, files, .. } = PlainFolder::of(contents);
    let pictures: Vec<&[u8]> = manifest.sprites.iter().map(|sheet| &*files[&sheet.file]).collect();
    let text_names = manifest.maps.iter().map(|map| &map.file).chain(&manifest.sounds);
    let texts: Vec<&[u8]> = text_names.map(|name| &*files[name]).collect();

    let mut fingerprints = Vec::new();
    for respell in SPELLINGS {
        let mut hash = PartsHash::default();
        hash.add(machine.as_bytes());
        hash.add(&program);
        for picture in &pictures {
            hash.add(picture);
        }
        for text in &texts {
            hash.add(&respell(text));
        }
        if !fingerprints.contains(&hash.finish()) {
            fingerprints.push(hash.finish());
        }
    }
    fingerprints
}

type Respell = fn(&[u8]) -> Vec<u8>;

/// A text file as it is, with only its line ends converted, and as plain UTF-8 with either line end.
const SPELLINGS: [Respell; 5] =
    [<[u8]>::to_vec, with_lf, with_crlf, as_plain_utf8, |text| with_crlf(&as_plain_utf8(text))];

fn with_lf(text: &[u8]) -> Vec<u8> {
    with_line_end(text, b"\n")
}

fn with_crlf(text: &[u8]) -> Vec<u8> {
    with_line_end(text, b"\r\n")
}

/// Converts as Git does, which leaves UTF-16 alone because it takes a file with a zero byte for binary.
fn with_line_end(text: &[u8], line_end: &[u8]) -> Vec<u8> {
    if text.contains(&0) {
        return text.to_vec();
    }
    let mut converted = Vec::with_capacity(text.len());
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")) {
            Some(bare) => {
                converted.extend_from_slice(bare);
                converted.extend_from_slice(line_end);
            }
            None => converted.extend_from_slice(line),
        }
    }
    converted
}

fn as_plain_utf8(text: &[u8]) -> Vec<u8> {
    decode(text).map_or_else(|| text.to_vec(), String::into_bytes)
}

/// The CPU and the screen, spelt as every fingerprint so far has had them.
fn machine(Contents { model, info, .. }: &Contents) -> String {
    let cpu = match model {
        Model::Baker => "Baker",
        Model::Copper => "Copper",
        Model::Asmx => "Asmx",
        Model::Vack => "Vack",
    };
    format!("{cpu} {} {}", info.screen.0, info.screen.1)
}

pub(super) fn digest<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> [u8; 32] {
    let mut hash = PartsHash::default();
    for part in parts {
        hash.add(part);
    }
    hash.finish()
}

/// Each part follows its length, so that bytes cannot move from one part to the next unnoticed.
#[derive(Default)]
struct PartsHash(Sha256);

impl PartsHash {
    fn add(&mut self, part: &[u8]) {
        self.0.update((part.len() as u64).to_le_bytes());
        self.0.update(part);
    }

    fn finish(&self) -> [u8; 32] {
        self.0.clone().finalize().into()
    }
}
