//! A packed cartridge is the same game: states, saved data and replays all carry over.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::*;
use crate::cartridge::bundled_names;
use crate::device::event::{Button, Event};

fn assert_survives_packing(cartridge: &Cartridge) {
    let (packed, title) = (repacked(cartridge), cartridge.title());
    assert_eq!(packed.known_fingerprints(), cartridge.known_fingerprints(), "{title}");
    assert_eq!(packed.identity(), cartridge.identity(), "{title}");
    assert_eq!(packed.info(), cartridge.info());
    let by_a_small_host = Cartridge::from_packed("another name.cart.png", &cartridge.pack()).unwrap();
    assert_eq!(
        (by_a_small_host.fingerprint(), by_a_small_host.info()),
        (packed.fingerprint(), packed.info())
    );
    let options = Options { cycles_per_frame: 100_000, ..Options::default() };
    let mut consoles = [cartridge, &packed].map(|build| Console::new(build, options.clone()));
    for frame in 0..12 {
        let press = [Event::PadDown(1, Button::Start), Event::Text("1\n".into())];
        for console in &mut consoles {
            console.step(if frame == 3 { &press } else { &[] });
        }
        let [before, after] = consoles.each_ref().map(|console| {
            (console.screen(), console.samples(), console.output(), console.status(), console.instructions())
        });
        assert!(before == after, "{title} differs in frame {frame}");
    }
}

#[test]
fn every_folder_survives_packing() {
    for name in bundled_names() {
        assert_survives_packing(&Cartridge::bundled(name).unwrap());
    }
    let crlf = Folder::pantry().edited("floor.txt", "\n", "\r\n");
    for folder in [
        Folder::of("formats/folder-1"),
        crlf,
        Folder::spaced(),
        Folder::recorded(),
        tilesets::meadow("external.tmx"),
    ] {
        assert_survives_packing(&folder.open());
        assert_survives_packing(&repacked(&folder.open()));
    }
    assert_survives_packing(&Folder::of("levels").open());
    assert_survives_packing(&repacked(&Folder::of("levels").open()));
}

#[test]
fn a_build_for_a_released_state_survives_packing() {
    assert_survives_packing(
        &Folder::spaced().open().build_for(&released_fingerprint("spaced.state")).unwrap(),
    );
}

#[test]
fn every_source_and_image_of_the_conformance_cases_survives_packing() {
    #[derive(serde::Deserialize)]
    struct Case {
        file: String,
        source: Option<String>,
        base64: Option<String>,
    }
    let mut kinds = std::collections::BTreeSet::new();
    let mut check = |name: &str, cartridge: &Cartridge| {
        assert_survives_packing(cartridge);
        kinds.insert(name.rsplit('.').next().unwrap().to_owned());
    };
    for list in ["baker-spec", "copper", "asmx", "vack"] {
        for line in fs::read_to_string(in_tests(&format!("conformance/{list}.jsonl"))).unwrap().lines() {
            let Case { file, source, base64 } = serde_json::from_str(line).unwrap();
            let image = base64.map(|text| BASE64_STANDARD.decode(text).unwrap());
            let bytes = image.or(source.map(String::into_bytes)).unwrap();
            // Some cases are of programs that must be refused.
            let Ok(cartridge) = Cartridge::from_bytes(&file, &bytes) else { continue };
            check(&file, &cartridge);
            if let Some(format) = &cartridge.model().instruction_set().image {
                let name = format!("image.{}", format.extension);
                check(&name, &Cartridge::from_bytes(&name, &cartridge.program().image().unwrap()).unwrap());
            }
        }
    }
    assert_eq!(Vec::from_iter(kinds), ["asm", "basm", "copper", "img", "vkasm", "vkbc", "vm"]);
}

#[test]
fn a_program_too_large_for_its_image_survives_packing() {
    let source = format!("sec .consts\n{}\nsec .code\n", "1 ".repeat(300));
    let cartridge = Cartridge::from_bytes("many.vkasm", source.as_bytes()).unwrap();
    assert!(cartridge.program().image().is_err());
    assert_survives_packing(&cartridge);
}

#[test]
fn a_host_of_packed_cartridges_refuses_source() {
    let refusal = Cartridge::from_packed("a.basm", b"nop").unwrap_err().to_string();
    assert_eq!(refusal, "a.basm: this is not a packed cartridge; `bakebox build` makes one");
}

#[test]
fn an_odd_title_keeps_its_saved_data() {
    let cut_at_a_space = format!("{}  and more.basm", "x".repeat(99));
    for name in [".basm", " .basm", "bakerVM.basm", "tab\tand \u{1b}\".basm", &cut_at_a_space] {
        assert_survives_packing(&Cartridge::from_bytes(name, b"sig %print%, 1").unwrap());
    }
}

#[test]
fn an_asset_may_have_the_name_that_packing_would_give_another_file() {
    let folder = Folder::spaced().edited("cart.ron", "sprites.png", "./TILES.png");
    let folder = folder.clone().with("TILES.png", folder.bytes("sprites.png"));
    let folder = folder.edited("cart.ron", "maps:", r#"sounds: ["program.img"], maps:"#);
    assert_survives_packing(&folder.with("program.img", Folder::pantry().bytes("pantry.sound")).open());
}

#[test]
fn a_game_packs_to_the_files_that_the_release_packed() {
    let released = fs::read(in_tests("formats/release-0.1.0/spaced.cart.png")).unwrap();
    let build = Folder::spaced().open().build_for(&released_fingerprint("spaced.state")).unwrap();
    assert!(crate::cartridge::archive_in(&build.pack()) == crate::cartridge::archive_in(&released));
}
