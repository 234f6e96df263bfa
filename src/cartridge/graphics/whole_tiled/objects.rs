//! Tiled's objects, each with what it inherits from its template and its tile.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::document::{self, Document, Point};
use super::properties::{ObjectNumbers, add_properties};
use super::tilesets::{Tileset, TilesetFiles, TilesetList};
use crate::cartridge::graphics::importer::Importer;
use crate::cartridge::graphics::paths::beside;
use crate::cartridge::graphics::property_list::PropertyList;
use crate::cartridge::graphics::tiled::{NUMBER, flags_of};
use crate::device::display::graphics::{Object, ObjectTile, Property};
use crate::source::Report;

struct Template {
    object: document::Object,
    tilesets: TilesetList,
}

/// The files that maps refer to, each read once.
#[derive(Default)]
pub(super) struct SharedFiles {
    pub tilesets: TilesetFiles,
    templates: BTreeMap<String, Rc<Template>>,
}

impl SharedFiles {
    fn template(&mut self, path: String, importer: &mut Importer<'_>) -> Result<Rc<Template>, Report> {
        if !self.templates.contains_key(&path) {
            let text = importer.loader.read_text(&path)?;
            let written = document::Template::parse(&text).map_err(|cause| Report::about(&path, cause))?;
            let tilesets = self.tilesets.list(&path, Vec::from_iter(written.tileset), importer)?;
            self.templates.insert(path.clone(), Rc::new(Template { object: written.object, tilesets }));
        }
        Ok(self.templates[&path].clone())
    }
}

/// Reads the objects of one map.
pub(super) struct ObjectReader<'a> {
    pub file: &'a str,
    pub tilesets: &'a TilesetList,
    pub numbers: &'a ObjectNumbers,
    pub shared: &'a mut SharedFiles,
}

impl ObjectReader<'_> {
    /// Reads an object of a layer that has this name and has been moved by `offset`.
    pub fn read(
        &mut self,
        own: &document::Object,
        (layer, offset): (&str, Point),
        importer: &mut Importer<'_>,
    ) -> Result<Object, Report> {
        let path = own.template.as_ref().map(|template| beside(self.file, template));
        let template = path.map(|path| self.shared.template(path, importer)).transpose()?;
        let nothing = document::Object::default();
        let base = template.as_ref().map_or(&nothing, |template| &template.object);
        let shown = match (own.gid, &template) {
            (Some(gid), _) => Some((gid, self.tilesets)),
            (None, Some(template)) => base.gid.map(|gid| (gid, &template.tilesets)),
            (None, None) => None,
        };
        let shown = shown.map(|(gid, tilesets)| self.tile(own.id, gid, tilesets, importer)).transpose()?;
        let details = shown.and_then(|(tileset, index, _)| tileset.tiles.get(&index));

        let mut properties = PropertyList::new(self.file);
        let words = own.text.as_ref().or(base.text.as_ref());
        if let Some(words) = words {
            properties.add("text", Some(Property::Text(words.text.clone())), &mut importer.details)?;
        }
        for list in
            details.map(|tile| &tile.properties).into_iter().chain([&base.properties, &own.properties])
        {
            add_properties(&mut properties, list, self.numbers, importer)?;
        }

        let (across, down) = shown.map_or((0, 0), |(.., tile)| importer.tiles(tile.tileset).size());
        let width = own.width.or(base.width).unwrap_or(across.into());
        let height = own.height.or(base.height).unwrap_or(down.into());
        let corner = shown.map_or(Point::default(), |(tileset, ..)| corner_of_tile(tileset, width, height));
        let degrees = own.rotation.or(base.rotation).filter(|degrees| degrees.is_finite()).unwrap_or(0.0);
        let (sine, cosine) = libm::sincos(degrees.to_radians());
        let in_map = |Point { x, y }: Point| Point {
            x: offset.x + own.x + x * cosine - y * sine,
            y: offset.y + own.y + x * sine + y * cosine,
        };
        // Tiled turns an object about its origin and games turn sprites about their middles, so the middle is kept.
        let middle = in_map(Point { x: corner.x + width / 2.0, y: corner.y + height / 2.0 });
        let points = own.polyline.as_ref().or(base.polyline.as_ref());
        let classes = [own.class.as_ref(), base.class.as_ref(), details.map(|tile| &tile.class)];
        Ok(Object {
            class: classes.into_iter().flatten().find(|class| !class.is_empty()).cloned().unwrap_or_default(),
            name: own.name.as_ref().or(base.name.as_ref()).cloned().unwrap_or_default(),
            layer: layer.to_owned(),
            place: rounded(Point { x: middle.x - width / 2.0, y: middle.y - height / 2.0 }),
            size: rounded(Point { x: width, y: height }),
            angle: degrees.to_radians(),
            tile: shown.map(|(.., tile)| tile),
            points: points.into_iter().flatten().map(|&point| rounded(in_map(point))).collect(),
            properties: properties.finish(),
        })
    }

    /// The tileset of an object's tile, the tile's index there, and the tile as the cartridge has it.
    fn tile<'t>(
        &self,
        id: u32,
        gid: u32,
        tilesets: &'t TilesetList,
        importer: &mut Importer<'_>,
    ) -> Result<(&'t Tileset, u32, ObjectTile), Report> {
        let missing = || Report::about(self.file, format!("object {id} shows a tile that is in no tileset"));
        let (place, id) = tilesets.locate(gid & NUMBER).ok_or_else(missing)?;
        let written = &*tilesets.0[place].1;
        let (tileset, index) = written.load_tile(id, importer)?.ok_or_else(missing)?;
        Ok((written, id, ObjectTile { tileset, index, flags: flags_of(gid) }))
    }
}

/// Where a tile's top left corner is from its object's origin, which is at the bottom left unless the tileset says.
fn corner_of_tile(tileset: &Tileset, width: f64, height: f64) -> Point {
    let (across, down) = match tileset.alignment.as_str() {
        "topleft" => (0.0, 0.0),
        "top" => (0.5, 0.0),
        "topright" => (1.0, 0.0),
        "left" => (0.0, 0.5),
        "center" => (0.5, 0.5),
        "right" => (1.0, 0.5),
        "bottom" => (0.5, 1.0),
        "bottomright" => (1.0, 1.0),
        _ => (0.0, 1.0),
    };
    Point { x: tileset.offset.x - across * width, y: tileset.offset.y - down * height }
}

pub(super) fn rounded(Point { x, y }: Point) -> (i32, i32) {
    (x.round() as i32, y.round() as i32)
}
