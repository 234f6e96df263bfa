//! Sound files, as makers' tools write them.

use super::*;
use crate::cartridge::samples::{MAX_VALUES, import};
use crate::cartridge::{archive_in, manifest};

const PCM: u16 = 1;
const FLOAT: u16 = 3;

fn chunk(name: &str, contents: &[u8]) -> Vec<u8> {
    let padding = &[0][..contents.len() % 2];
    [name.as_bytes(), &(contents.len() as u32).to_le_bytes(), contents, padding].concat()
}

fn format(tag: u16, channels: u16, rate: u32, bits: u16) -> Vec<u8> {
    let frame = channels * bits / 8;
    let rates = [rate, rate * u32::from(frame)].map(u32::to_le_bytes).concat();
    [[tag, channels].map(u16::to_le_bytes).concat(), rates, [frame, bits].map(u16::to_le_bytes).concat()]
        .concat()
}

fn wav(format: &[u8], data: &[u8]) -> Vec<u8> {
    chunk(
        "RIFF",
        &[b"WAVE".to_vec(), chunk("LIST", b"odd"), chunk("fmt ", format), chunk("data", data)].concat(),
    )
}

fn values(file: &[u8]) -> Vec<i16> {
    import(file).unwrap().decode(MAX_VALUES).unwrap().values
}

fn refusal(file: impl Into<Vec<u8>>) -> String {
    Folder::recorded().with("theme.ogg", file).try_open().unwrap_err().to_string()
}

#[test]
fn every_depth_of_wav_gives_the_same_values() {
    let expected = [0, 256, -32_768, 32_512, -256, 16_384];
    let data = |bytes: fn(i16) -> Vec<u8>| expected.into_iter().flat_map(bytes).collect::<Vec<u8>>();
    let deep = data(|value| (i32::from(value) << 8).to_le_bytes()[..3].into());
    let guid_of_pcm = b"\x01\0\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
    let extensible = [&format(0xfffe, 2, 8000, 24)[..], &[22, 0, 24, 0, 3, 0, 0, 0], guid_of_pcm].concat();
    let mut piped = wav(&format(PCM, 1, 8000, 16), &data(|value| value.to_le_bytes().into()));
    let length_of_data = piped.len() - 16;
    piped[length_of_data..][..4].fill(0xff);
    for file in [
        wav(&format(PCM, 1, 8000, 8), &data(|value| vec![(value / 256 + 128) as u8])),
        wav(&format(PCM, 2, 8000, 16), &data(|value| value.to_le_bytes().into())),
        wav(&[format(PCM, 2, 8000, 24), vec![0; 2]].concat(), &deep),
        wav(&extensible, &deep),
        wav(&format(PCM, 1, 8000, 32), &data(|value| (i32::from(value) << 16).to_le_bytes().into())),
        wav(&format(FLOAT, 2, 8000, 32), &data(|value| (f32::from(value) / 32_768.0).to_le_bytes().into())),
        piped,
    ] {
        assert_eq!(values(&file), expected);
    }
}

#[test]
fn vorbis_decodes_as_the_reference_decoder_has_it() {
    let [ours, reference] =
        ["theme.ogg", "theme-by-oggdec.wav"].map(|name| values(&Folder::recorded().bytes(name)));
    assert_eq!((ours.len(), reference.len()), (2 * 8820, 2 * 8820));
    assert!(ours.iter().zip(&reference).all(|(one, other)| one.abs_diff(*other) <= 1));
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    let ogg = Folder::recorded().bytes("theme.ogg");
    let mut opus = ogg::PacketWriter::new(Vec::new());
    opus.write_packet(&b"OpusHead\x01\x02"[..], 1, ogg::PacketWriteEndInfo::EndStream, 0).unwrap();
    for (file, cause) in [
        (b"ID3\x04".to_vec(), "MP3 is not supported"),
        (b"fLaC".to_vec(), "FLAC is not supported"),
        (opus.into_inner(), "Opus is not supported"),
        (ogg.repeat(2), "several streams"),
        (ogg[..ogg.len() - 1].to_vec(), "cut short"),
        (wav(&format(0x11, 2, 8000, 4), &[0; 8]), "ADPCM is not supported"),
        (wav(&format(FLOAT, 1, 8000, 64), &[0; 8]), "64-bit floats"),
        (wav(&format(PCM, 6, 8000, 16), &[0; 12]), "6 channels"),
        (wav(&format(PCM, 1, 384_000, 16), &[0; 2]), "384000 Hz is outside the limits"),
        (wav(&format(PCM, 1, 8000, 16), &[]), "holds no sound"),
        (wav(&format(PCM, 1, 8000, 16), &[0; 8])[..60].to_vec(), "cut short"),
        (b"effect BEEP".to_vec(), "neither a WAV nor an Ogg Vorbis file"),
    ] {
        let refusal = refusal(file);
        assert!(refusal.starts_with("theme.ogg: ") && refusal.contains(cause), "{cause}: {refusal}");
    }
}

#[test]
fn a_sound_past_the_limit_is_refused_before_it_is_decoded() {
    let mut reader = ogg::PacketReader::new(std::io::Cursor::new(Folder::recorded().bytes("theme.ogg")));
    let mut writer = ogg::PacketWriter::new(Vec::new());
    for _ in 0..3 {
        let header = reader.read_packet_expected().unwrap().data;
        writer.write_packet(header, 1, ogg::PacketWriteEndInfo::EndPage, 0).unwrap();
    }
    writer
        .write_packet(vec![0xff], 1, ogg::PacketWriteEndInfo::EndStream, MAX_VALUES as u64 / 2 + 1)
        .unwrap();
    assert!(refusal(writer.into_inner()).contains("limit of 67108864 values"));
}

#[test]
fn a_mistake_in_an_entry_names_its_field() {
    let many = r#"(name: "A", file: "pluck.wav"),"#.repeat(511);
    for (old, new, cause) in [
        ("volume: 100", "volume: 101", "theme.ogg: its `volume`"),
        ("\"a4\"", "\"h4\"", "pluck.wav: its `note`"),
        ("loop_end: 1102", "loop_end: 2206", "it has 2205 samples"),
        ("loop_end: 1102", "loop_end: 100", "`loop_start` must be below"),
        ("\"THEME\"", "\"MY THEME\"", "`MY THEME` cannot be its `name`"),
        ("\"THEME\"", "\"STRUM\"", "both called `STRUM`"),
        ("samples: [", &format!("samples: [{many}"), "limit of 512 files"),
        ("\"game.sound\"", "\"theme.ogg\"", "belongs under `samples`"),
    ] {
        let refusal =
            Folder::recorded().edited(manifest::FILE_NAME, old, new).try_open().unwrap_err().to_string();
        assert!(refusal.contains(cause), "{cause}: {refusal}");
    }
}

#[test]
fn a_packed_game_carries_the_audio_alone() {
    let folder = Folder::recorded();
    let has = |bytes: &[u8], text: &str| bytes.windows(text.len()).any(|part| part == text.as_bytes());
    assert!(has(&folder.bytes("theme.ogg"), "liner notes"));
    let archive = archive_in(&folder.open().pack());
    assert!(!["liner notes", "OggS", "RIFF", "oggdec"].iter().any(|text| has(&archive, text)));
    assert!(archive.len() < folder.bytes("theme.ogg").len() + folder.bytes("pluck.wav").len() + 4000);
}

#[test]
fn the_fingerprint_follows_what_is_heard_and_not_how_it_is_stored() {
    let data = [0, 64].repeat(2000);
    let with = |file: Vec<u8>| Folder::recorded().with("pluck.wav", file);
    let plain = with(wav(&format(PCM, 1, 8000, 16), &data));
    let fingerprint = plain.open().fingerprint();
    assert_eq!(with(wav(&format(PCM, 1, 8000, 8), &[192; 2000])).open().fingerprint(), fingerprint);
    for other in [
        with(wav(&format(PCM, 1, 8000, 8), &[193; 2000])),
        with(wav(&format(PCM, 1, 8001, 16), &data)),
        plain.clone().edited("cart.ron", "1102", "1103"),
        plain.clone().edited("game.sound", "cdef", "cdee"),
        plain.clone().edited("game.sound", "-40", "40"),
    ] {
        assert_ne!(other.open().fingerprint(), fingerprint);
    }
}
