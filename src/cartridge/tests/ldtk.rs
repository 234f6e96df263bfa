//! The garden's LDtk project.

use serde_json::{Value, json};

use super::levels::{assert_prints, assert_refused, assert_values, garden};
use super::*;
use crate::cartridge::graphics::decode_png;
use crate::device::picture::{Color, snapshot};

const PROJECT: &str = "garden.ldtk";

fn project() -> Value {
    serde_json::from_slice(&garden().bytes(PROJECT)).unwrap()
}

fn changed(pointer: &str, value: Value) -> Folder {
    let mut project = project();
    *project.pointer_mut(pointer).unwrap() = value;
    garden().with(PROJECT, project.to_string())
}

fn drawn(folder: Folder) -> Picture {
    let program = r#"for! layer in WALLS..=ZONES
          sig %map%, layer, 0, 0
        end!
        for! n in 1..object_count(WALLS, "")
          local! entity = find_object(WALLS, "", n)
          sig %sprite%, object_sprite(entity), object_x(entity), object_y(entity), NO_FLIP
        end!
        sig %flush_frame%"#;
    first_picture(&folder.with("main.basm", program).open())
}

#[test]
fn every_kind_of_layer_is_drawn() {
    snapshot::check("levels-ldtk", &drawn(garden()));
}

#[test]
fn merged_tiles_look_like_tiles_laid_one_by_one() {
    let picture = decode_png("earth", &garden().bytes("art/earth.png")).unwrap();
    let mut expected = Picture::new(160, 96);
    let project = project();
    let tiles = project["levels"][0]["layerInstances"][3]["autoLayerTiles"].as_array().unwrap();
    for tile in tiles.iter().filter(|tile| tile["a"] == 1) {
        let number = |pointer: &str| tile.pointer(pointer).unwrap().as_u64().unwrap() as u32;
        for (x, y) in (0..8).flat_map(|x| (0..8).map(move |y| (x, y))) {
            let (across, down) = (x ^ (7 * (number("/f") & 1)), y ^ (7 * (number("/f") >> 1)));
            let pixel =
                &mut expected.pixels_mut()[((number("/px/1") + y) * 160 + number("/px/0") + x) as usize];
            *pixel = picture.pixel(number("/src/0") + across, number("/src/1") + down).unwrap_or(*pixel);
        }
    }
    let walls = garden().with("main.basm", "sig %map%, WALLS, 0, 0\nsig %flush_frame%");
    assert!(first_picture(&walls.open()) == expected);
}

#[test]
fn cells_have_values_names_and_the_top_tile() {
    let program = r#"sig %print%, tile_value(WALLS, 16, 8)          ; prints 2
        sig %print%, tile_value(WALLS, -1, 8)                       ; prints 0
        sig %print%, tile_property(WALLS, 16, 8, "spikes", 0)       ; prints 1
        sig %print%, touches_tile(WALLS, 32, 80, 1, 1, "solid")     ; prints true
        sig %print%, tile(WALLS, 4, 10)                             ; prints 5
        sig %print%, tile(WALLS, 3, 8)                              ; prints 4
        sig %print%, tile(WALLS, 4, 8)                              ; prints -1
        sig %print%, tile_property(CRATES, 5, 8, "Wood", 0)         ; prints 1
        sig %print%, tile_property_text(WALLS, 1, 9, "data", 0)     ; prints 6
        sig %print%, touches_tile(POND, 80, 72, 8, 1, "Water")      ; prints false
        sig %print%, touches_tile(POND, 80, 73, 8, 1, "Water")      ; prints true
        sig %set_tile%, WALLS, 0, 0, tile(WALLS, 0, 0)
        sig %print%, tile_value(WALLS, 0, 0)                        ; prints 0
        sig %reset_map%, WALLS
        sig %print%, tile_value(WALLS, 0, 0)                        ; prints 1
        sig %print%, tile(ZONES, 1, 2) * tile_value(ZONES, 1, 2)    ; prints 9
        sig %set_tile%, ZONES, 9, 9, 3
        sig %print%, tile_property(ZONES, 9, 9, "secret", 0)        ; prints 1"#;
    assert_prints(&garden(), program);
}

#[test]
fn entities_and_levels_have_every_kind_of_field() {
    let setup = r#"local! start = find_object(WALLS, "Start", 0)
        local! bat = find_object(POND, "Bat", 0), chest = find_object(WALLS, "Chest", 0)"#;
    let cases = [
        (r#"object_count(WALLS, "Entities")"#, "3"),
        ("object_x(start) * 1000 + object_y(start)", "16062"),
        (r#"object_property(bat, "enemy", 0)"#, "1"),
        (r#"object_property_float(bat, "speed", 0)"#, "0.5"),
        (r#"object_property(bat, "guards", 0) == chest"#, "true"),
        (r#"object_property(bat, "note", 7)"#, "7"),
        (r#"object_property(bat, "route.1.x", 0)"#, "68"),
        ("object_points(bat) * 1000 + object_point_y(bat, 1)", "2028"),
        (r#"object_property(chest, "loot", 0)"#, "2"),
        (r#"object_property_text(chest, "loot.0", 0)"#, "5"),
        (r#"object_property(chest, "key.Egg", 0) + object_property(chest, "key.Flour", 0)"#, "1"),
        (r#"object_property(chest, "locked", 0)"#, "1"),
        (r#"object_property(chest, "glow", 0) == 0xfac848"#, "true"),
        (r#"object_sprite(bat) - object_property(chest, "icon", 0)"#, "2"),
        (r#"map_property_float(WALLS, "gravity", 0)"#, "0.25"),
    ];
    assert_values(&garden(), setup, &cases);
    let shed = garden().edited("cart.ron", r#""Garden", layer: "Crates""#, r#""Shed", layer: "Entities""#);
    let cases = [(r#"map_property(CRATES, "world_x", 0)"#, "160"), (r#"object_count(CRATES, "")"#, "0")];
    assert_values(&shed, "", &cases);
}

#[test]
fn separate_level_files_worlds_and_a_json_name_give_the_same_build() {
    let expected = garden().open().fingerprint();
    let mut separate = project();
    let level = separate["levels"][0].to_string();
    separate["levels"][0]["layerInstances"] = Value::Null;
    separate["levels"][0]["externalRelPath"] = json!("garden/Garden.ldtkl");
    let separate = garden().with(PROJECT, separate.to_string());
    assert_refused(&separate, &["garden/Garden.ldtkl: there is no such file"]);
    assert_eq!(separate.with("garden/Garden.ldtkl", level).open().fingerprint(), expected);

    let mut worlds = project();
    let levels = std::mem::replace(&mut worlds["levels"], json!([]));
    worlds["worlds"] =
        json!([{"identifier": "Day", "levels": levels}, {"identifier": "Night", "levels": levels}]);
    let worlds = garden().with(PROJECT, worlds.to_string());
    assert_refused(&worlds, &["one of `Day/Garden`, `Day/Shed`, `Night/Garden`"]);
    assert_eq!(worlds.edited("cart.ron", "level: \"", "level: \"Night/").open().fingerprint(), expected);

    let renamed = garden().with("garden.json", garden().bytes(PROJECT));
    assert_eq!(renamed.edited("cart.ron", ".ldtk", ".json").open().fingerprint(), expected);
}

#[test]
fn a_listed_sheet_is_cut_by_its_layers_tileset_and_draws_it() {
    let folder = garden()
        .edited("cart.ron", "sprites: [", r#"sprites: [(name: "LIVELY", file: "copy.png"), "#)
        .edited("cart.ron", r#"layer: "Pond""#, r#"layer: "Pond", sheet: "LIVELY""#);
    let copy = folder.clone().with("copy.png", garden().bytes("art/lively.png"));
    assert_values(&copy, "", &[("BAKER - LIVELY", "8")]);
    assert!(drawn(copy) == drawn(garden()));

    let red = crate::device::display::Bitmap::from_fn(40, 20, |_, _| Some(Color::from_hex(0xff0000)));
    let recoloured = drawn(folder.clone().with("copy.png", crate::cartridge::graphics::encode_png(&red)));
    assert_eq!(recoloured.pixel(84, 84), Color::from_hex(0xff0000));
    assert_refused(&folder.with("copy.png", garden().bytes("art/tree.png")), &["its `sheet` are 12 x 14"]);
}

#[test]
fn what_ldtk_can_do_and_bakebox_cannot_is_refused_by_name() {
    let walls = |field: &str, value| changed(&format!("/levels/0/layerInstances/3/{field}"), value);
    for (folder, cause) in [
        (changed("/jsonVersion", json!("0.9.3")), "projects of LDtk 0.9.3 are not supported"),
        (changed("/defs/tilesets/0/relPath", Value::Null), "LDtk's own icons are not supported"),
        (walls("__gridSize", json!(4)), "has a grid of 4 and tiles of 8"),
        (walls("__cWid", json!(4_000_000)), "limit of 2097152 tiles"),
        (walls("__tilesetDefUid", json!(77)), "there is no tileset 77"),
        (walls("intGridCsv", json!([1])), "has 1 values, but is 20 x 12"),
        (walls("autoLayerTiles/0/src", json!([32, 0])), "the tile at 0, 0 in layer `Walls` is not wholly"),
        (changed("/levels/0/layerInstances/1/__gridSize", json!(100_000)), "a side may be 1 to 4096"),
        (garden().with(PROJECT, "[1, 2]"), "this is not an LDtk project"),
        (garden().with(PROJECT, vec![b' '; 33 << 20]), "limit of 32 MiB"),
        (garden().edited("cart.ron", "level: \"Garden\", ", ""), "give `level` one of `Garden`, `Shed`"),
        (garden().edited("cart.ron", "level: \"Garden", "level: \"Roof"), "no level `Roof`, only `Garden`"),
        (garden().edited("cart.ron", ", layer: \"Pond\"", ""), "give `layer` one of `Entities`, `Zones`"),
        (garden().edited("cart.ron", "\"Pond\"", "\"Lake\""), "has no layer `Lake`"),
        (garden().edited("cart.ron", ".ldtk", ".ldtkl"), "list its project"),
    ] {
        assert_refused(&folder, &[cause, PROJECT]);
    }
}
