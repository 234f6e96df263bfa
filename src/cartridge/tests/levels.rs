//! The garden in `tests/levels/`: whole Tiled maps, and what all editors' files share.

use super::*;
use crate::cartridge::archive_in;
use crate::cartridge::graphics::decode_png;
use crate::console::StateError;
use crate::device::picture::{Color, snapshot};

const MAP: &str = "tiled/garden.tmx";

/// The garden's files, with a program that only draws.
pub(super) fn garden() -> Folder {
    Folder::of("levels").with("main.basm", "sig %map%, GROUND, 0, 0\nsig %map%, WALLS, 0, 0")
}

/// With its map in Tiled's XML form, and in the JSON form with its tilesets inline.
fn both_forms() -> [Folder; 2] {
    [garden(), garden().edited("cart.ron", "garden.tmx", "garden.tmj")]
}

/// Runs `program`, from the folder and packed. It must print what its `; prints` comments say.
#[track_caller]
pub(super) fn assert_prints(folder: &Folder, program: &str) {
    let said = program.lines().filter_map(|line| Some(format!("{}\n", line.split_once("; prints ")?.1)));
    let (said, cartridge) = (String::from_iter(said), folder.clone().with("main.basm", program).open());
    for build in [Cartridge::from_packed("packed", &cartridge.pack()).unwrap(), cartridge] {
        let mut console = boot(&build);
        console.step(&[]);
        assert_eq!(console.fault(), None);
        assert_eq!(String::from_utf8_lossy(console.output()), said);
    }
}

/// Each expression must have the value beside it.
#[track_caller]
pub(super) fn assert_values(folder: &Folder, setup: &str, cases: &[(&str, &str)]) {
    let lines =
        cases.iter().map(|(expression, value)| format!("\nsig %print%, {expression} ; prints {value}"));
    assert_prints(folder, &(setup.to_owned() + &String::from_iter(lines)));
}

#[track_caller]
pub(super) fn assert_refused(folder: &Folder, words: &[&str]) {
    let error = folder.try_open().expect_err(words[0]).to_string();
    assert!(words.iter().all(|word| error.contains(word)), "{error}");
}

fn after(frames: u32, cartridge: &Cartridge) -> Console {
    let mut console = boot(cartridge);
    for _ in 0..frames {
        console.step(&[]);
    }
    assert_eq!(console.fault(), None);
    console
}

#[test]
fn the_garden_plays() {
    let game = Folder::of("levels").open();
    assert_eq!(game.warnings(), []);
    snapshot::check("levels-garden", after(30, &game).screen());
}

#[test]
fn layers_and_objects_are_drawn_and_animated_as_tiled_does_it() {
    let program = r#"loop!
        sig %clear%, 0
        sig %map%, GROUND, 0, 0
        sig %map%, PLANTS, 0, 0
        for! n in 0..object_count(GROUND, "Things")
          local! thing = find_object(GROUND, "Things", n)
          sig %sprite%, object_sprite(thing), object_x(thing), object_y(thing), object_flips(thing)
        end!
        sig %flush_frame%
    end!"#;
    for folder in both_forms() {
        // Frame 21 is at 350 ms.
        for (frame, name) in [(0, "rendered/garden.png"), (21, "rendered/garden-later.png")] {
            let expected = decode_png(name, &folder.bytes(name)).unwrap();
            let console = after(frame + 1, &folder.clone().with("main.basm", program).open());
            for (x, y) in (0..160).flat_map(|x| (0..96).map(move |y| (x, y))) {
                let wanted = expected.pixel(x, y).unwrap_or(Color::BLACK);
                assert_eq!(console.screen().pixel(x, y), wanted, "{name} at {x}, {y}");
            }
        }
    }
}

#[test]
fn a_map_as_a_texture_has_its_second_tileset_its_animations_and_its_merged_tiles() {
    for map in ["GROUND", "WALLS"] {
        let rows =
            format!("for! y in 0..96\nsig %map_row%, {map}, 0, y, 160, 0, y + 0.5, 160, y + 0.5, 0\nend!");
        let [textured, flat] = [rows, format!("sig %map%, {map}, 0, 0")].map(|drawing| {
            let program = format!("loop!\nsig %clear%, 0\n{drawing}\nsig %flush_frame%\nend!");
            after(14, &garden().with("main.basm", program).open())
        });
        assert!(textured.screen() == flat.screen(), "{map}");
    }
}

#[test]
fn both_of_tileds_forms_give_one_build() {
    let [xml, json] = both_forms().map(|folder| folder.open().fingerprint());
    assert_eq!(xml, json);
    let text = String::from_utf8(garden().bytes(MAP)).unwrap().replace('\n', "\r\n");
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(garden().with(MAP, utf16).open().fingerprint(), xml);
    assert_eq!(garden().edited(MAP, "type=\"tree\"", "class=\"tree\"").open().fingerprint(), xml);
}

#[test]
fn objects_are_found_by_class_name_or_layer_and_have_their_shapes() {
    let setup = r#"local! bat = find_object(PLANTS, "bat", 0), gate = find_object(GROUND, "gate", 0)
        local! flight = find_object(GROUND, "flight", 0), start = find_object(GROUND, "start", 0)"#;
    let cases = [
        (r#"object_count(GROUND, "")"#, "8"),
        (r#"object_count(GROUND, "coin")"#, "2"),
        (r#"object_count(GROUND, "Marks")"#, "4"),
        (r#"object_count(GROUND, "dragon")"#, "0"),
        (r#"find_object(GROUND, "coin", 2) == NO_OBJECT"#, "true"),
        (r#"object_is(bat, "bat") and object_is(bat, "Things") and not object_is(bat, "coin")"#, "true"),
        ("object_x(start) * 1000 + object_y(start)", "16062"),
        ("object_width(start) * 1000 + object_height(start)", "8010"),
        ("object_sprite(start) == NO_SPRITE", "true"),
        (r#"object_flips(find_object(GROUND, "tree", 0))"#, "1"),
        // It hangs down from 140, 20, so its middle is at 138, 28.
        ("object_x(gate) * 1000 + object_y(gate)", "130026"),
        ("object_angle(gate) / PI", "0.5"),
        ("object_points(flight) * 10 + object_points(gate)", "30"),
        ("object_point_x(flight, 1) * 1000 + object_point_y(flight, 1)", "64024"),
    ];
    assert_values(&garden(), setup, &cases);
    let only_marks = garden().edited("cart.ron", r#"layer: "Plants""#, r#"layer: "Marks""#);
    assert_values(&only_marks, "", &[(r#"object_count(PLANTS, "")"#, "4"), ("tile(PLANTS, 0, 0)", "-1")]);
}

#[test]
fn a_template_may_be_json() {
    let template = r#"{"type": "template", "tileset": {"firstgid": 1, "source": "lively.tsx"},
        "object": {"type": "bat", "gid": 7, "properties": [{"name": "speed", "type": "float", "value": 0.5}]}}"#;
    let folder = garden().edited(MAP, "bat.tx", "bat.tj").with("tiled/bat.tj", template);
    assert_eq!(folder.open().fingerprint(), garden().open().fingerprint());
}

#[test]
fn a_tilesets_alignment_says_where_its_objects_are() {
    let centred = garden().edited("tiled/lively.tsx", "name=\"lively\"", "objectalignment=\"center\"");
    let place = [("object_x(coin) * 1000 + object_y(coin)", "64042")];
    assert_values(&centred, r#"local! coin = find_object(GROUND, "coin", 0)"#, &place);
}

#[test]
fn properties_are_converted_inherited_or_fall_back() {
    let stats = r#"<property name="stats" type="class"><properties>
        <property name="rank" type="int" value="-4"/></properties></property><property name="fog""#;
    let cases = [
        (r#"map_property(GROUND, "seconds", 0)"#, "90"),
        (r#"map_property(GROUND, "fog", 0) == 0x102030"#, "true"),
        (r#"map_property(GROUND, "background", 0) == 0x283858"#, "true"),
        (r#"map_property(GROUND, "title", 7)"#, "7"),
        (r#"map_property(GROUND, "stats.rank", 0)"#, "-4"),
        (r#"map_property_float(GROUND, "gravity", 0)"#, "0.25"),
        (r#"map_property_float(GROUND, "wind", 1.5)"#, "1.5"),
        (r#"object_property(find_object(GROUND, "coin", 0), "worth", 0)"#, "1"),
        (r#"object_property(find_object(GROUND, "coin", 1), "worth", 0)"#, "5"),
        (r#"object_property(bat, "hearts", 0)"#, "3"),
        (r#"object_property_float(bat, "speed", 0)"#, "0.5"),
        (r#"object_property(bat, "route", 0) == find_object(GROUND, "flight", 0)"#, "true"),
        (r#"tile_property(GROUND, 16, 8, "damage", 0)"#, "2"),
        (r#"tile_property(GROUND, 10, 9, "water", 0)"#, "1"),
        (r#"tile_property(GROUND, -1, 0, "solid", 9)"#, "9"),
        (r#"tile_property_float(GROUND, 1, 9, "grip", 1)"#, "0.75"),
    ];
    let folder = garden().edited(MAP, r#"<property name="fog""#, stats);
    assert_values(&folder, r#"local! bat = find_object(GROUND, "bat", 0)"#, &cases);
}

#[test]
fn text_is_written_to_memory_with_a_zero_after_it() {
    let program = r#"var! text[40] = 1
        macro! show length
          local! count = length
          sig %print_text%, text
          sig %print%, count
        end!
        show! map_property_text(GROUND, "story", text)  ; prints Flour is low.
                                                        ; prints Find the café.28
        show! map_property_text(GROUND, "gravity", text)                        ; prints 0.254
        show! tile_property_text(GROUND, 1, 9, "sound", text)                   ; prints rustle6
        show! object_property_text(find_object(GROUND, "hint", 0), "text", text) ; prints Mind the pond13
        show! object_name(find_object(GROUND, "Marks", 0), text)                ; prints start5
        show! map_property_text(GROUND, "nothing", text)                        ; prints 0"#;
    assert_prints(&garden(), program);
}

#[test]
fn tiles_count_through_the_tilesets_and_take_their_properties_along() {
    let program = r#"sig %print%, tile(GROUND, 10, 9)                   ; prints 8
        sig %print%, touches_tile(GROUND, 8, 62, 32, 10, "solid")       ; prints false
        sig %print%, touches_tile(GROUND, 8, 62, 33, 10, "solid")       ; prints true
        sig %print%, touches_tile(GROUND, 8, 63, 8, 10, "solid")        ; prints true
        sig %print%, touches_tile(GROUND, 128, 64, 8, 8, "solid")       ; prints false
        sig %print%, touches_tile(GROUND, 1, 1, 0, 0, "solid")          ; prints false
        sig %print%, touches_tile(GROUND, -9, -9, 9, 9, "solid")        ; prints false
        sig %set_tile%, GROUND, 5, 8, 11
        sig %print%, touches_tile(GROUND, 8, 62, 33, 10, "solid")       ; prints false
        sig %print%, tile_property(GROUND, 5, 8, "water", 0)            ; prints 1
        sig %set_tile%, PLANTS, 0, 0, 0
        sig %print%, touches_tile(PLANTS, 0, 0, 3, 3, "solid")          ; prints false
        sig %print%, touches_tile(PLANTS, 10, 0, 3, 3, "solid")         ; prints true"#;
    assert_prints(&garden(), program);
}

#[test]
fn a_wrong_call_faults_in_words() {
    let with_sheet = Folder::pantry().with("main.basm", r#"sig %print%, object_count(SHELF, "")"#);
    let calling = |call: &str| garden().with("main.basm", call);
    for (folder, cause) in [
        (with_sheet, "list it in cart.ron without `sheet`"),
        (calling(r#"sig %print%, object_x(find_object(GROUND, "dragon", 0))"#), "`object` is NO_OBJECT"),
        (calling("sig %print%, object_point_x(0, 0)"), "the object has 0 points"),
        (calling("sig %print%, animation_length(4)"), "no `animation` number 4"),
        (calling("sig %print%, tile_value(6, 0, 0)"), "no `map` number 6"),
        (calling(r#"sig %print%, map_property_text(GROUND, "title", 65530)"#), "cell 65536 is outside"),
        (calling("sig %set_tile%, GROUND, 0, 0, 16"), "tiles 0 to 15"),
        (calling("sig %set_tile%, WALLS, 0, 0, 8"), "tiles 0 to 7"),
    ] {
        let mut console = boot(&folder.open());
        console.step(&[]);
        let fault = console.fault().expect(cause).to_string();
        assert!(fault.contains(cause), "{fault}");
    }
}

#[test]
fn a_cpu_without_types_reads_a_level() {
    let folder = garden().edited("cart.ron", "screen:", r#"entry: "main.copper", screen:"#);
    let program = "push WALLS\npush 16\npush 8\nsig tile_value\nsig print\n\
                   push GROUND\npush 0\nsig object_count\nsig print\nhalt";
    assert_eq!(after(1, &folder.with("main.copper", program).open()).output(), b"2\n8\n");
}

#[test]
fn yeast_reads_a_level_with_its_own_strings_and_defaults() {
    let folder = garden().edited("cart.ron", "screen:", r#"entry: "main.yeast", screen:"#);
    let program = r#"print(map_property_text(GROUND, "title"))
        print(object_name(find_object(GROUND, "Marks")))
        print(object_property(find_object(GROUND, "bat"), "wings", fallback: 2))
        print(tile_property_float(GROUND, 1, 9, "grip"))"#;
    assert_eq!(
        after(1, &folder.with("main.yeast", program).open()).output(),
        b"The Garden\nstart\n2\n0.75\n"
    );
}

#[test]
fn what_tiled_can_do_and_bakebox_cannot_is_refused_by_name() {
    let long = format!("value=\"{}\"", "x".repeat(4097));
    let crowd = format!("{}<object id=\"5\"", "<object/>".repeat(140_000));
    let deep = format!("{}{}</map>", "<group>".repeat(100), "</group>".repeat(100));
    for (file, old, new, cause) in [
        (MAP, "orthogonal", "isometric", "isometric maps are not supported"),
        (MAP, "infinite=\"0", "infinite=\"1", "infinite maps are not supported"),
        (MAP, "\n1,0,0,", "\n17,0,0,", "tileset `props`, which is not cut from one picture"),
        (MAP, "gid=\"13\" x=\"68", "gid=\"99\" x=\"68", "object 1 shows a tile that is in no tileset"),
        (MAP, "x=\"68\"", "x=\"left\"", "`x` of <object> is not a number"),
        (MAP, "value=\"The Garden\"", &long, "`title` passes the limit of 4096 characters"),
        (MAP, "<object id=\"5\"", &crowd, "limit of 4194304 bytes of objects"),
        (MAP, "</map>", &deep, "nests past the limit of 64"),
        ("tiled/lively.tsx", "tileid=\"2\"", "tileid=\"8\"", "tile 0 is animated with tile 8"),
        ("tiled/bat.tx", "<object", "<thing", "not a Tiled template"),
    ] {
        assert_refused(&garden().edited(file, old, new), &[cause, file]);
    }
    let sky = garden().edited(MAP, "</map>", r#"<imagelayer name="Sky"/></map>"#);
    for (folder, cause) in [
        (garden().edited("tiled/earth.tsx", "tilewidth=\"8", "tilewidth=\"16"), "has tiles of 16 x 8"),
        (garden().edited("tiled/earth.tsx", "<image", "<tileoffset x='1'/><image"), "a drawing offset"),
        (garden().without("art/earth.png"), "art/earth.png: there is no such file"),
        (sky.edited("cart.ron", "\"Plants\"", "\"Sky\""), "`Sky` is an image layer"),
        (garden().edited("cart.ron", ", layer: \"Plants\"", ""), "one of `Ground`, `Plants`, `Things`"),
        (garden().edited("cart.ron", "layer: \"Plants\"", "level: \"A\""), "which only LDtk projects"),
        (Folder::pantry().edited("cart.ron", "sheet: \"TILES\", legend", "legend"), "needs a `sheet`"),
    ] {
        assert_refused(&folder, &[cause]);
    }
}

#[test]
fn a_map_with_a_sheet_is_only_its_tiles_as_in_the_first_release() {
    let animation =
        r#"<tile id="1"><animation><frame tileid="0" duration="9"/></animation></tile></tileset>"#;
    let objects = r#"<objectgroup><object x="damaged"/></objectgroup></map>"#;
    let richer =
        Folder::pantry().edited("tiles.tsx", "</tileset>", animation).edited("shelf.tmx", "</map>", objects);
    assert_eq!(richer.open().fingerprint(), Folder::pantry().open().fingerprint());
    assert!(richer.open().warnings()[0].to_string().contains("its animated tiles stand still"));
}

#[test]
fn a_tileset_and_a_sheet_that_are_cut_alike_are_one() {
    let earth = r#"sprites: [(name: "EARTH", file: "art/earth.png", size: (8, 8)), "#;
    let sheets = |folder: Folder| folder.open().assets().graphics.sheet_count();
    assert_eq!(sheets(garden().edited("cart.ron", "sprites: [", earth)), sheets(garden()));
}

#[test]
fn a_state_belongs_to_the_objects_properties_and_animations() {
    let state = boot(&garden().open()).save_state();
    for (file, old, new) in [
        (MAP, "x=\"68\"", "x=\"69\""),
        (MAP, "value=\"90\"", "value=\"91\""),
        ("tiled/lively.tsx", "duration=\"150\"", "duration=\"160\""),
        ("garden.ldtk", "\"spikes\"", "\"thorns\""),
    ] {
        let changed = garden().edited(file, old, new).open();
        assert_eq!(boot(&changed).load_state(&state), Err(StateError::OtherCartridge), "{new}");
    }
}

#[test]
fn a_state_keeps_a_tile_from_a_second_tileset_and_its_place_in_time() {
    let program = "sig %set_tile%, GROUND, 2, 2, 12\nloop!\nsig %clear%, 0\nsig %map%, GROUND, 0, 0\nsig %flush_frame%\nend!";
    let game = garden().with("main.basm", program).open();
    let mut resumed = boot(&repacked(&game));
    resumed.load_state(&after(20, &game).save_state()).unwrap();
    resumed.step(&[]);
    assert!(resumed.screen() == after(21, &game).screen() && resumed.screen() != after(1, &game).screen());
}

#[test]
fn every_file_that_a_level_is_made_of_is_watched() {
    let root = in_tests("levels");
    let game = Cartridge::open(&root).unwrap();
    let watched: Vec<PathBuf> = game.files().iter().map(|file| file.canonicalize().unwrap()).collect();
    let pictures = ["art/baker.aseprite", "art/earth.png", "art/lively.png", "art/tree.png"];
    for name in [MAP, "tiled/earth.tsx", "tiled/bat.tx", "garden.ldtk"].into_iter().chain(pictures) {
        assert!(watched.contains(&root.join(name).canonicalize().unwrap()), "{name}");
    }
}

#[test]
fn a_packed_game_holds_no_editors_file() {
    let archive = archive_in(&Folder::of("levels").open().pack());
    let files: BTreeMap<String, serde_bytes::ByteBuf> = rmp_serde::from_slice(&archive).unwrap();
    assert_eq!(Vec::from_iter(files.keys()), ["cart.ron", "graphics", "program.img"]);
    assert!(files["cart.ron"].starts_with(b"(version:2,"));
}

/// States on players' disks hold the fingerprint, so a change here strands them.
#[test]
fn the_packed_sample_plays_and_keeps_its_fingerprint() {
    let sample = fs::read(in_tests("formats/levels.cart.png")).unwrap();
    let game = Cartridge::from_packed("sample", &sample).unwrap();
    snapshot::check("levels-garden", after(30, &game).screen());
    assert_eq!(game.fingerprint(), Folder::of("levels").open().fingerprint());
    assert_eq!(u64::from_be_bytes(*game.fingerprint().first_chunk().unwrap()), 0x77e4_b70c_066a_f988);
}
