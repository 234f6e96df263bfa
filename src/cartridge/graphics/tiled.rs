//! The grids of maps from the Tiled editor, in its XML and JSON forms.

use std::borrow::Cow;
use std::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use miniz_oxide::inflate::{decompress_to_vec_with_limit, decompress_to_vec_zlib_with_limit};
use roxmltree::Node;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::{MapEntry, xml};
use crate::device::display::{Grid, Sheet, SpriteStyle, Tile};

/// Room for the largest map as CSV. A parsed file takes several times its own size.
const MAX_FILE_BYTES: usize = 16 << 20;

/// The top bits of a tile's number. Tiled mirrors along the diagonal first, then across, then down.
const MIRROR_ACROSS: u32 = 1 << 31;
const MIRROR_DOWN: u32 = 1 << 30;
const MIRROR_DIAGONAL: u32 = 1 << 29;
pub(super) const NUMBER: u32 = (1 << 28) - 1;

#[derive(Clone, Copy)]
pub(super) enum Form {
    Xml,
    Json,
}

impl Form {
    /// `None` is not the name of a Tiled map.
    pub fn of(file: &str) -> Option<Self> {
        match file.rsplit('.').next()?.to_ascii_lowercase().as_str() {
            "tmx" => Some(Self::Xml),
            "tmj" | "json" => Some(Self::Json),
            _ => None,
        }
    }
}

/// The parts of a Tiled map that matter here, under their JSON names.
#[derive(Deserialize)]
pub(super) struct Map {
    pub width: u32,
    pub height: u32,
    pub tilewidth: u32,
    pub tileheight: u32,
    orientation: String,
    #[serde(default)]
    infinite: bool,
    tilesets: Vec<ListedTileset>,
    layers: Vec<Layer>,
}

#[derive(Deserialize)]
struct ListedTileset {
    /// The number that the map gives the tileset's first tile.
    firstgid: u32,
}

#[derive(Deserialize)]
struct Layer {
    name: String,
    /// Only a tile layer has it.
    data: Option<Data>,
    #[serde(default)]
    compression: String,
    /// Only a group has them.
    #[serde(default)]
    layers: Vec<Layer>,
}

enum Data {
    Numbers(Vec<u32>),
    Base64(String),
}

// By hand, because an untagged enum would hold every number at eight times its size.
impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = Data;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("a list of tiles or base64 text")
            }

            fn visit_str<E>(self, text: &str) -> Result<Data, E> {
                Ok(Data::Base64(text.to_owned()))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, numbers: A) -> Result<Data, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(numbers)).map(Data::Numbers)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

impl Map {
    pub fn parse(form: Form, text: &str) -> Result<Self, String> {
        let text = within_limit(text)?;
        match form {
            Form::Xml => xml::with_root(text, Self::from_xml).map_err(not_tiled)?,
            Form::Json => serde_json::from_str(text).map_err(not_tiled),
        }
    }

    fn from_xml(map: Node<'_, '_>) -> Result<Self, String> {
        let layers = map.descendants().filter(|node| node.has_tag_name("layer"));
        Ok(Self {
            width: attribute(map, "width")?,
            height: attribute(map, "height")?,
            tilewidth: attribute(map, "tilewidth")?,
            tileheight: attribute(map, "tileheight")?,
            orientation: map.attribute("orientation").unwrap_or("orthogonal").to_owned(),
            infinite: map.attribute("infinite") == Some("1"),
            tilesets: tileset_nodes(map)
                .map(|node| attribute(node, "firstgid").map(|firstgid| ListedTileset { firstgid }))
                .collect::<Result<_, _>>()?,
            layers: layers.map(Layer::from_xml).collect::<Result<_, _>>()?,
        })
    }

    /// How many tiles it claims to have.
    pub fn area(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// Unpacks the layer that `entry` asks for.
    pub fn grid(&self, entry: &MapEntry, sheet: &Sheet) -> Result<Grid, String> {
        self.check_kind(entry)?;
        let ((across, down), (width, height)) = ((self.tilewidth, self.tileheight), sheet.size());
        if (across, down) != (width, height) {
            let sheet = entry.sheet.as_deref().unwrap_or_default();
            return Err(format!(
                "its tiles are {across} x {down}, but those of sheet `{sheet}` are {width} x {height}"
            ));
        }
        let numbers = self.numbers(entry.layer.as_deref())?;
        let first = self.tileset_of(&numbers).map_or(1, |place| self.tilesets[place].firstgid);
        let starts = self.tilesets.iter().map(|tileset| tileset.firstgid);
        let next = starts.filter(|&start| start > first).min().unwrap_or(u32::MAX);
        let tiles = numbers.iter().enumerate().map(|(cell, &number)| {
            tile(number, first..next, sheet).map_err(|cause| {
                let (column, row) = (cell as u32 % self.width, cell as u32 / self.width);
                format!("the tile at column {column}, row {row} {cause}")
            })
        });
        Ok(Grid { columns: self.width, rows: self.height, tiles: tiles.collect::<Result<_, _>>()? })
    }

    /// The place of a layer's tileset in the map's list. An empty layer has the map's only tileset, or none.
    pub fn tileset_of_layer(&self, layer: Option<&str>) -> Option<usize> {
        match self.tilesets.len() {
            1 => Some(0),
            _ => self.tileset_of(&self.numbers(layer).ok()?),
        }
    }

    /// The place of the tileset that holds the lowest of these tiles.
    fn tileset_of(&self, numbers: &[u32]) -> Option<usize> {
        let lowest = numbers.iter().map(|number| number & NUMBER).filter(|&number| number != 0).min()?;
        let start = |&place: &usize| self.tilesets[place].firstgid;
        (0..self.tilesets.len()).filter(|place| start(place) <= lowest).max_by_key(start)
    }

    /// A layer's tiles as Tiled numbers them, row by row.
    pub fn numbers(&self, layer: Option<&str>) -> Result<Cow<'_, [u32]>, String> {
        let (layer, data) = self.layer(layer)?;
        let area = self.area() as usize;
        let numbers = match data {
            Data::Numbers(numbers) => Cow::from(numbers),
            Data::Base64(text) => Cow::from(unpack(text, &layer.compression, area)?),
        };
        if numbers.len() != area || area == 0 {
            let (count, width, height) = (numbers.len(), self.width, self.height);
            return Err(format!(
                "layer `{}` has {count} tiles, but the map is {width} x {height}",
                layer.name
            ));
        }
        Ok(numbers)
    }

    pub fn check_kind(&self, entry: &MapEntry) -> Result<(), String> {
        if self.infinite {
            Err("infinite maps are not supported; untick Infinite in the map's properties".into())
        } else if self.orientation != "orthogonal" {
            Err(format!("{} maps are not supported, only orthogonal ones", self.orientation))
        } else if !entry.legend.is_empty() {
            Err("a Tiled map takes no `legend`".into())
        } else {
            Ok(())
        }
    }

    fn layer(&self, wanted: Option<&str>) -> Result<(&Layer, &Data), String> {
        let mut found = Vec::new();
        collect_tile_layers(&self.layers, &mut found);
        let names =
            || found.iter().map(|(layer, _)| format!("`{}`", layer.name)).collect::<Vec<_>>().join(", ");
        match (wanted, found.as_slice()) {
            (_, []) => Err("this map has no tile layer".into()),
            (None, [only]) => Ok(*only),
            (None, _) => Err(format!("this map has several tile layers; give `layer` one of {}", names())),
            (Some(name), _) => (found.iter().copied().find(|(layer, _)| layer.name == name))
                .ok_or_else(|| format!("there is no tile layer `{name}`, only {}", names())),
        }
    }
}

impl Layer {
    fn from_xml(layer: Node<'_, '_>) -> Result<Self, String> {
        let node = layer.children().find(|child| child.has_tag_name("data"));
        let node = node.ok_or_else(|| not_tiled("a layer has no data"))?;
        let text = node.text().unwrap_or_default().trim();
        let numbers = |words: &mut dyn Iterator<Item = &str>| {
            words
                .map(|word| word.trim().parse().map_err(not_tiled))
                .collect::<Result<_, _>>()
                .map(Data::Numbers)
        };
        let data = match node.attribute("encoding") {
            Some("base64") => Data::Base64(text.to_owned()),
            Some("csv") => numbers(&mut text.split_terminator(','))?,
            Some(other) => return Err(format!("the layer format `{other}` is not supported; choose CSV")),
            None => numbers(
                &mut node
                    .children()
                    .filter(Node::is_element)
                    .map(|tile| tile.attribute("gid").unwrap_or("0")),
            )?,
        };
        Ok(Self {
            name: layer.attribute("name").unwrap_or_default().to_owned(),
            data: Some(data),
            compression: node.attribute("compression").unwrap_or_default().to_owned(),
            layers: Vec::new(),
        })
    }
}

fn collect_tile_layers<'a>(layers: &'a [Layer], found: &mut Vec<(&'a Layer, &'a Data)>) {
    for layer in layers {
        found.extend(layer.data.as_ref().map(|data| (layer, data)));
        collect_tile_layers(&layer.layers, found);
    }
}

pub(super) fn tileset_nodes<'a, 'text>(map: Node<'a, 'text>) -> impl Iterator<Item = Node<'a, 'text>> {
    map.descendants().filter(|node| node.has_tag_name("tileset"))
}

pub(super) fn within_limit(text: &str) -> Result<&str, String> {
    match text.len() {
        0..=MAX_FILE_BYTES => Ok(text),
        _ => Err(format!("this passes the limit of {} MiB for a Tiled file", MAX_FILE_BYTES >> 20)),
    }
}

fn not_tiled(cause: impl fmt::Display) -> String {
    format!("this is not a Tiled map, or a damaged one ({cause})")
}

fn attribute(node: Node<'_, '_>, name: &str) -> Result<u32, String> {
    let number = node.attribute(name).and_then(|text| text.parse().ok());
    number.ok_or_else(|| not_tiled(format!("<{}> has no number `{name}`", node.tag_name().name())))
}

fn unpack(text: &str, compression: &str, tiles: usize) -> Result<Vec<u32>, String> {
    let packed = BASE64_STANDARD.decode(text.split_whitespace().collect::<String>()).map_err(not_tiled)?;
    let bytes = match compression {
        "" => Some(packed),
        "zlib" => decompress_to_vec_zlib_with_limit(&packed, tiles * 4).ok(),
        "gzip" => gunzip(&packed, tiles * 4),
        other => return Err(format!("{other} compression is not supported; choose CSV, zlib or gzip")),
    };
    let bytes = bytes.ok_or_else(|| not_tiled("a layer does not unpack to the map's size"))?;
    Ok(bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
}

/// Tiled writes the plain ten-byte header, with no name or other extras.
fn gunzip(packed: &[u8], limit: usize) -> Option<Vec<u8>> {
    let (stream, trailer) = packed.strip_prefix(&[0x1f, 0x8b, 8, 0])?.get(6..)?.split_last_chunk::<8>()?;
    let bytes = decompress_to_vec_with_limit(stream, limit).ok()?;
    (trailer[..4] == crc32fast::hash(&bytes).to_le_bytes()).then_some(bytes)
}

pub(super) fn tile(
    number: u32,
    tileset: std::ops::Range<u32>,
    sheet: &Sheet,
) -> Result<Option<Tile>, String> {
    let (flags, number) = (flags_of(number), number & NUMBER);
    if number == 0 {
        return Ok(None);
    } else if !tileset.contains(&number) {
        return Err(
            "is from a second tileset; to use several, leave out the map's `sheet` in cart.ron".into()
        );
    } else if flags & SpriteStyle::TURN != 0 && sheet.size().0 != sheet.size().1 {
        return Err("is turned, which only square tiles can be".into());
    }
    let index = number - tileset.start;
    if index >= sheet.count() {
        return Err(format!("is tile {index}, but the sheet has tiles 0 to {}", sheet.count() - 1));
    }
    Ok(Some(Tile { index, flags }))
}

/// The sprite flags that do what the top bits of a tile's number say.
pub(super) fn flags_of(number: u32) -> u8 {
    let [across, down, diagonal] = [MIRROR_ACROSS, MIRROR_DOWN, MIRROR_DIAGONAL].map(|bit| number & bit != 0);
    let (flip_x, flip_y) = if diagonal { (down, !across) } else { (across, down) };
    u8::from(flip_x) * SpriteStyle::FLIP_X
        + u8::from(flip_y) * SpriteStyle::FLIP_Y
        + u8::from(diagonal) * SpriteStyle::TURN
}
