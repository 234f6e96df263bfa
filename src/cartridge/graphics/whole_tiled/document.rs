//! What Tiled's files hold besides grids of tiles, under its JSON names. The XML form is read into the same types.

use std::str::FromStr;

use roxmltree::Node;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::cartridge::graphics::tiled::within_limit;
use crate::cartridge::graphics::{tileset, xml};
use crate::source::limits::MAX_NESTING;

/// A kind of file, which Tiled writes in either form.
pub(super) trait Document: DeserializeOwned {
    const KIND: &str;

    fn from_xml(root: Node<'_, '_>) -> Result<Self, String>;

    fn parse(text: &str) -> Result<Self, String> {
        let damaged =
            |cause: String| format!("this is not a Tiled {}, or a damaged one ({cause})", Self::KIND);
        if !within_limit(text)?.trim_start().starts_with('{') {
            let read = xml::with_root(text, Self::from_xml).map_err(|error| error.to_string());
            return read.flatten().map_err(damaged);
        }
        // Each JSON object may become a struct of a hundred times its size.
        if text.bytes().filter(|&byte| byte == b'{').count() > xml::MAX_NODES as usize {
            return Err(format!("this passes the limit of {} elements for a Tiled file", xml::MAX_NODES));
        }
        serde_json::from_str(text).map_err(|error| damaged(error.to_string()))
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Map {
    pub backgroundcolor: String,
    pub properties: Vec<Property>,
    pub tilesets: Vec<Tileset>,
    pub layers: Vec<Layer>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Layer {
    pub name: String,
    #[serde(rename = "type")]
    pub kind: LayerKind,
    pub offsetx: f64,
    pub offsety: f64,
    pub objects: Vec<Object>,
    /// Only a group has them.
    pub layers: Vec<Layer>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
pub(super) enum LayerKind {
    #[default]
    #[serde(rename = "tilelayer")]
    Tiles,
    #[serde(rename = "objectgroup")]
    Objects,
    #[serde(rename = "imagelayer")]
    Image,
    #[serde(rename = "group")]
    Group,
}

/// What is `None` may come from its template.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Object {
    pub id: u32,
    pub template: Option<String>,
    pub name: Option<String>,
    /// Tiled 1.9 alone calls it `class`.
    #[serde(alias = "type")]
    pub class: Option<String>,
    pub x: f64,
    pub y: f64,
    pub width: Option<f64>,
    pub height: Option<f64>,
    /// In degrees.
    pub rotation: Option<f64>,
    pub gid: Option<u32>,
    #[serde(alias = "polygon")]
    pub polyline: Option<Vec<Point>>,
    pub text: Option<Text>,
    pub properties: Vec<Property>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Text {
    pub text: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Property {
    pub name: String,
    #[serde(rename = "type")]
    pub kind: String,
    pub value: Value,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Tileset {
    pub firstgid: u32,
    pub name: String,
    #[serde(flatten)]
    pub cut: tileset::Tileset,
    pub tileoffset: Point,
    pub objectalignment: String,
    /// Only those that have more than a place in the picture.
    pub tiles: Vec<Tile>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Tile {
    pub id: u32,
    #[serde(alias = "type")]
    pub class: String,
    /// In a collection of pictures, its own.
    pub image: Option<String>,
    pub animation: Vec<Frame>,
    pub properties: Vec<Property>,
}

#[derive(Deserialize)]
pub(super) struct Frame {
    pub tileid: u32,
    /// In milliseconds.
    pub duration: u32,
}

#[derive(Deserialize)]
pub(super) struct Template {
    pub tileset: Option<Tileset>,
    pub object: Object,
}

impl Document for Map {
    const KIND: &str = "map";

    fn from_xml(map: Node<'_, '_>) -> Result<Self, String> {
        Ok(Self {
            backgroundcolor: text(map, "backgroundcolor").unwrap_or_default(),
            properties: properties(map, 0)?,
            tilesets: children(map, "tileset").map(Tileset::from_xml).collect::<Result<_, _>>()?,
            layers: layers(map, 0)?,
        })
    }
}

impl Document for Tileset {
    const KIND: &str = "tileset";

    fn from_xml(tileset: Node<'_, '_>) -> Result<Self, String> {
        let offset =
            |name| children(tileset, "tileoffset").next().map_or(Ok(None), |node| number(node, name));
        Ok(Self {
            firstgid: number(tileset, "firstgid")?.unwrap_or(0),
            name: text(tileset, "name").unwrap_or_default(),
            cut: tileset::Tileset::from_xml(tileset)?,
            tileoffset: Point { x: offset("x")?.unwrap_or(0.0), y: offset("y")?.unwrap_or(0.0) },
            objectalignment: text(tileset, "objectalignment").unwrap_or_default(),
            tiles: children(tileset, "tile").map(tile).collect::<Result<_, _>>()?,
        })
    }
}

impl Document for Template {
    const KIND: &str = "template";

    fn from_xml(template: Node<'_, '_>) -> Result<Self, String> {
        Ok(Self {
            tileset: children(template, "tileset").next().map(Tileset::from_xml).transpose()?,
            object: object(children(template, "object").next().ok_or("it has no object")?)?,
        })
    }
}

fn layers(parent: Node<'_, '_>, depth: usize) -> Result<Vec<Layer>, String> {
    let mut found = Vec::new();
    for node in parent.children() {
        let kind = match node.tag_name().name() {
            "layer" => LayerKind::Tiles,
            "objectgroup" => LayerKind::Objects,
            "imagelayer" => LayerKind::Image,
            "group" => LayerKind::Group,
            _ => continue,
        };
        found.push(Layer {
            name: text(node, "name").unwrap_or_default(),
            kind,
            offsetx: number(node, "offsetx")?.unwrap_or(0.0),
            offsety: number(node, "offsety")?.unwrap_or(0.0),
            objects: children(node, "object").map(object).collect::<Result<_, _>>()?,
            layers: layers(node, deeper(depth)?)?,
        });
    }
    Ok(found)
}

fn object(node: Node<'_, '_>) -> Result<Object, String> {
    let shape = children(node, "polyline").chain(children(node, "polygon")).next();
    let words = children(node, "text").next();
    Ok(Object {
        id: number(node, "id")?.unwrap_or(0),
        template: text(node, "template"),
        name: text(node, "name"),
        class: class(node),
        x: number(node, "x")?.unwrap_or(0.0),
        y: number(node, "y")?.unwrap_or(0.0),
        width: number(node, "width")?,
        height: number(node, "height")?,
        rotation: number(node, "rotation")?,
        gid: number(node, "gid")?,
        polyline: shape.map(|shape| points(shape.attribute("points").unwrap_or_default())).transpose()?,
        text: words.map(|words| Text { text: words.text().unwrap_or_default().to_owned() }),
        properties: properties(node, 0)?,
    })
}

fn points(list: &str) -> Result<Vec<Point>, String> {
    let point = |pair: &str| {
        let (x, y) = pair.split_once(',')?;
        Some(Point { x: x.parse().ok()?, y: y.parse().ok()? })
    };
    list.split_whitespace()
        .map(|pair| point(pair).ok_or_else(|| format!("`{pair}` is not a point")))
        .collect()
}

fn tile(node: Node<'_, '_>) -> Result<Tile, String> {
    let frame = |node| -> Result<Frame, String> {
        Ok(Frame {
            tileid: number(node, "tileid")?.unwrap_or(0),
            duration: number(node, "duration")?.unwrap_or(0),
        })
    };
    let frames = children(node, "animation").flat_map(|animation| children(animation, "frame"));
    Ok(Tile {
        id: number(node, "id")?.unwrap_or(0),
        class: class(node).unwrap_or_default(),
        image: children(node, "image").next().and_then(|image| text(image, "source")),
        animation: frames.map(frame).collect::<Result<_, _>>()?,
        properties: properties(node, 0)?,
    })
}

fn properties(owner: Node<'_, '_>, depth: usize) -> Result<Vec<Property>, String> {
    let mut found = Vec::new();
    for node in children(owner, "properties").flat_map(|list| children(list, "property")) {
        let (name, kind) = (text(node, "name").unwrap_or_default(), text(node, "type").unwrap_or_default());
        // A text of several lines stands between the tags.
        let written = node.attribute("value").or(node.text()).unwrap_or_default();
        let value = match kind.as_str() {
            "bool" => Value::from(written == "true"),
            "int" | "object" | "float" => (written.parse::<i64>().map(Value::from))
                .or_else(|_| written.parse::<f64>().map(Value::from))
                .map_err(|_| format!("property `{name}` is not a number"))?,
            "class" => properties(node, deeper(depth)?)?
                .into_iter()
                .map(|member| (member.name, member.value))
                .collect(),
            "list" => return Err(format!("property `{name}` is a list, which is not supported")),
            _ => Value::from(written),
        };
        found.push(Property { name, kind, value });
    }
    Ok(found)
}

fn deeper(depth: usize) -> Result<usize, String> {
    if depth < MAX_NESTING { Ok(depth + 1) } else { Err(format!("it nests past the limit of {MAX_NESTING}")) }
}

fn children<'a, 'text>(parent: Node<'a, 'text>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'text>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

fn class(node: Node<'_, '_>) -> Option<String> {
    text(node, "type").or_else(|| text(node, "class"))
}

fn text(node: Node<'_, '_>, name: &str) -> Option<String> {
    node.attribute(name).map(str::to_owned)
}

fn number<T: FromStr>(node: Node<'_, '_>, name: &str) -> Result<Option<T>, String> {
    let parsed = node.attribute(name).map(str::parse).transpose();
    parsed.map_err(|_| format!("`{name}` of <{}> is not a number", node.tag_name().name()))
}
