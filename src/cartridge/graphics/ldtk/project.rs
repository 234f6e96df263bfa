//! The parts of an LDtk project that matter here, under their JSON names.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

const MAX_FILE_BYTES: usize = 32 << 20;

#[derive(Deserialize)]
pub(super) struct Project {
    pub defs: Definitions,
    #[serde(default)]
    pub levels: Vec<Level>,
    /// With "Multi-worlds" the levels are in these.
    #[serde(default)]
    pub worlds: Vec<World>,
}

#[derive(Deserialize)]
pub(super) struct World {
    pub identifier: String,
    pub levels: Vec<Level>,
}

#[derive(Deserialize)]
pub(super) struct Definitions {
    #[serde(default)]
    pub layers: Vec<LayerDefinition>,
    #[serde(default)]
    pub tilesets: Vec<Tileset>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct LayerDefinition {
    pub uid: i64,
    #[serde(default)]
    pub int_grid_values: Vec<IntGridValue>,
}

#[derive(Deserialize)]
pub(super) struct IntGridValue {
    pub value: u16,
    pub identifier: Option<String>,
    pub color: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Tileset {
    pub uid: i64,
    pub identifier: String,
    /// LDtk's own icons have none.
    pub rel_path: Option<String>,
    pub px_wid: u32,
    pub px_hei: u32,
    pub tile_grid_size: u32,
    #[serde(default)]
    pub spacing: u32,
    #[serde(default)]
    pub padding: u32,
    #[serde(default)]
    pub enum_tags: Vec<EnumTag>,
    #[serde(default)]
    pub custom_data: Vec<CustomData>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct EnumTag {
    pub enum_value_id: String,
    pub tile_ids: Vec<u32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct CustomData {
    pub tile_id: u32,
    pub data: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Level {
    pub identifier: String,
    #[serde(default)]
    pub world_x: i64,
    #[serde(default)]
    pub world_y: i64,
    #[serde(rename = "__bgColor", default)]
    pub background: String,
    /// The file that holds the layers, if levels are saved separately.
    pub external_rel_path: Option<String>,
    #[serde(default)]
    pub field_instances: Vec<Field>,
    /// From the top down.
    pub layer_instances: Option<Vec<Layer>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Layer {
    #[serde(rename = "__identifier")]
    pub identifier: String,
    #[serde(rename = "__type")]
    pub kind: LayerKind,
    #[serde(rename = "__cWid")]
    pub columns: u32,
    #[serde(rename = "__cHei")]
    pub rows: u32,
    #[serde(rename = "__gridSize")]
    pub grid_size: u32,
    #[serde(rename = "__pxTotalOffsetX", default)]
    pub offset_x: i32,
    #[serde(rename = "__pxTotalOffsetY", default)]
    pub offset_y: i32,
    #[serde(rename = "__tilesetDefUid")]
    pub tileset: Option<i64>,
    pub layer_def_uid: Option<i64>,
    #[serde(default)]
    pub int_grid_csv: Vec<u16>,
    /// From the bottom up, as are `grid_tiles`.
    #[serde(default)]
    pub auto_layer_tiles: Vec<Tile>,
    #[serde(default)]
    pub grid_tiles: Vec<Tile>,
    #[serde(default)]
    pub entity_instances: Vec<Entity>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
pub(super) enum LayerKind {
    IntGrid,
    Entities,
    Tiles,
    AutoLayer,
}

#[derive(Deserialize)]
pub(super) struct Tile {
    /// In the layer.
    pub px: (i32, i32),
    /// In the tileset's picture.
    pub src: (u32, u32),
    /// 1 flips left and right, and 2 top and bottom.
    #[serde(rename = "f", default)]
    pub flips: u8,
    #[serde(rename = "a")]
    pub alpha: Option<f64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Entity {
    #[serde(rename = "__identifier")]
    pub identifier: String,
    /// Which point of it is at `px`, in fractions of its size.
    #[serde(rename = "__pivot", default)]
    pub pivot: (f64, f64),
    #[serde(rename = "__tags", default)]
    pub tags: Vec<String>,
    #[serde(rename = "__tile")]
    pub tile: Option<TileRect>,
    #[serde(default)]
    pub iid: String,
    pub px: (i32, i32),
    pub width: i32,
    pub height: i32,
    #[serde(default)]
    pub field_instances: Vec<Field>,
}

/// One or more tiles of a tileset, in pixels.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TileRect {
    pub tileset_uid: i64,
    pub x: u32,
    pub y: u32,
    pub w: u32,
    pub h: u32,
}

#[derive(Deserialize)]
pub(super) struct Field {
    #[serde(rename = "__identifier")]
    pub identifier: String,
    #[serde(rename = "__type")]
    pub kind: String,
    #[serde(rename = "__value", default)]
    pub value: Value,
}

impl Project {
    pub fn parse(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Versioned {
            #[serde(rename = "jsonVersion")]
            version: String,
        }
        let Versioned { version } = parse(text, "project")?;
        if version.starts_with("0.") {
            return Err(format!(
                "projects of LDtk {version} are not supported; save it with LDtk 1.0 or later"
            ));
        }
        parse(text, "project")
    }

    /// The level that has this name, which may follow its world's name and `/`. Without a name, the only level.
    pub fn level(&self, wanted: Option<&str>) -> Result<&Level, String> {
        let in_worlds = self.worlds.iter().map(|world| (world.identifier.as_str(), &world.levels));
        let worlds = [("", &self.levels)].into_iter().chain(in_worlds);
        let all = worlds.flat_map(|(world, levels)| levels.iter().map(move |level| (world, level)));
        let mut matching = all.clone().filter(|&(world, level)| {
            wanted.is_none_or(|name| {
                name == level.identifier || name.split_once('/') == Some((world, &level.identifier))
            })
        });
        let names = || {
            let name = |(world, level): (&str, &Level)| match self.worlds.len() {
                0 | 1 => format!("`{}`", level.identifier),
                _ => format!("`{world}/{}`", level.identifier),
            };
            all.clone().take(100).map(name).collect::<Vec<_>>().join(", ")
        };
        match (matching.next(), matching.next(), wanted) {
            (Some((_, level)), None, _) => Ok(level),
            (Some(_), Some(_), _) => {
                Err(format!("this project has several levels; give `level` one of {}", names()))
            }
            (None, _, Some(name)) => Err(format!("there is no level `{name}`, only {}", names())),
            (None, _, None) => Err("this project has no level".into()),
        }
    }
}

impl Level {
    pub fn parse(text: &str) -> Result<Self, String> {
        parse(text, "level")
    }

    pub fn layers(&self) -> &[Layer] {
        self.layer_instances.as_deref().unwrap_or_default()
    }
}

fn parse<T: DeserializeOwned>(text: &str, kind: &str) -> Result<T, String> {
    if text.len() > MAX_FILE_BYTES {
        return Err(format!("this passes the limit of {} MiB for an LDtk file", MAX_FILE_BYTES >> 20));
    }
    serde_json::from_str(text)
        .map_err(|cause| format!("this is not an LDtk {kind}, or a damaged one ({cause})"))
}
