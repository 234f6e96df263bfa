//! Tiled's tilesets, inline or in files of their own, which say how the sheets of their maps are cut.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;

use roxmltree::Node;
use serde::Deserialize;

use super::paths::{beside, clean_path};
use super::png_file::PngFile;
use super::sheet::{ColorKey, SheetEntry};
use super::tiled::{self, Map};
use super::{Allowance, MANIFEST, MAX_ENTRIES, MAX_TILES, MapEntry, ReadFile, xml};
use crate::source::{Report, decode};

/// How to tell that a tile is animated without reading the tiles, whose layout has changed over Tiled's versions.
const JSON_ANIMATION: &str = "\"animation\":";

/// The parts of a tileset that matter here, under their JSON names.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Tileset {
    /// The file that holds the rest, unless the tileset is inline.
    pub source: Option<String>,
    pub tilewidth: Option<u32>,
    pub tileheight: Option<u32>,
    pub margin: Option<u32>,
    pub spacing: Option<u32>,
    /// A collection of separate pictures has none.
    pub image: Option<String>,
    pub imagewidth: Option<u32>,
    pub imageheight: Option<u32>,
    pub transparentcolor: Option<ColorKey>,
    #[serde(skip)]
    pub is_animated: bool,
}

impl Tileset {
    pub fn from_xml(tileset: Node<'_, '_>) -> Result<Self, String> {
        let image = tileset.children().find(|child| child.has_tag_name("image"));
        let text = |node: Option<Node<'_, '_>>, name: &str| Some(node?.attribute(name)?.to_owned());
        let number = |node: Option<Node<'_, '_>>, name: &str| match text(node, name) {
            Some(text) => text.parse().map(Some).map_err(|_| format!("`{name}` is not a number")),
            None => Ok(None),
        };
        let tileset = Some(tileset);
        Ok(Self {
            source: text(tileset, "source"),
            tilewidth: number(tileset, "tilewidth")?,
            tileheight: number(tileset, "tileheight")?,
            margin: number(tileset, "margin")?,
            spacing: number(tileset, "spacing")?,
            image: text(image, "source"),
            imagewidth: number(image, "width")?,
            imageheight: number(image, "height")?,
            transparentcolor: text(image, "trans").map(ColorKey::try_from).transpose()?,
            is_animated: tileset
                .is_some_and(|node| node.descendants().any(|part| part.has_tag_name("animation"))),
        })
    }

    /// Reads a tileset's own file, in either form.
    fn from_file(bytes: &[u8]) -> Result<Self, String> {
        let text = decode(bytes).ok_or("this is not a text file")?;
        if tiled::within_limit(&text)?.trim_start().starts_with('{') {
            Ok(Self {
                is_animated: text.contains(JSON_ANIMATION),
                ..serde_json::from_str(&text).map_err(damaged)?
            })
        } else {
            xml::with_root(&text, Self::from_xml).map_err(damaged)?
        }
    }

    /// Reads the tileset at this place in a map's list.
    fn from_map(form: tiled::Form, text: &str, place: usize) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Listed {
            tilesets: Vec<Tileset>,
        }
        let nth = |map: Node<'_, '_>| tiled::tileset_nodes(map).nth(place).map(Self::from_xml);
        let found = match form {
            tiled::Form::Xml => xml::with_root(text, nth).map_err(damaged)?.transpose()?,
            tiled::Form::Json => {
                let found =
                    serde_json::from_str::<Listed>(text).map_err(damaged)?.tilesets.into_iter().nth(place);
                found.map(|tileset| Self { is_animated: text.contains(JSON_ANIMATION), ..tileset })
            }
        };
        Ok(found.unwrap_or_default())
    }

    /// Makes the paths that were written in the file `holder` relative to the game's folder.
    pub fn located(mut self, holder: &str) -> Self {
        for path in [&mut self.source, &mut self.image].into_iter().flatten() {
            *path = beside(holder, path);
        }
        self
    }

    /// Whether the sheet is this tileset's picture, or one of the same size such as a recoloured copy. A game may
    /// draw its map with another sheet, whose tiles are already closed up.
    pub fn describes(&self, sheet: &SheetEntry, read: ReadFile<'_>) -> bool {
        let Some(image) = &self.image else { return false };
        let file = clean_path(Path::new(""), &sheet.file);
        if file.eq_ignore_ascii_case(image) {
            return true;
        }
        match self.imagewidth.zip(self.imageheight) {
            Some(size) => read(&sheet.file)
                .is_ok_and(|bytes| PngFile::open(&sheet.file, &bytes).is_ok_and(|png| png.size() == size)),
            None => file_name(&file).eq_ignore_ascii_case(file_name(image)),
        }
    }

    /// The entry with what it leaves out taken from this tileset.
    pub fn complete(&self, written: &SheetEntry) -> SheetEntry {
        SheetEntry {
            size: written.size.or(self.tilewidth.zip(self.tileheight)),
            margin: written.margin.or(self.margin.filter(|&pixels| pixels > 0)),
            spacing: written.spacing.or(self.spacing.filter(|&pixels| pixels > 0)),
            color_key: written.color_key.or(self.transparentcolor),
            ..written.clone()
        }
    }
}

/// Completes each sheet from the tileset of the first Tiled map that uses it, and returns warnings.
///
/// Nothing is refused here. Release 0.1.0 opened a game whatever its tilesets held, and a map's own mistakes are
/// reported when it is loaded.
pub(crate) fn apply_tilesets(
    sheets: &mut [SheetEntry],
    maps: &[MapEntry],
    read: ReadFile<'_>,
) -> Vec<Report> {
    if sheets.len() + maps.len() > MAX_ENTRIES {
        return Vec::new();
    }
    let mut reader =
        TilesetReader { read, tiles: Allowance::new(MAX_TILES, "tiles"), files: BTreeMap::new() };
    let mut completed: BTreeMap<usize, (SheetEntry, &MapEntry)> = BTreeMap::new();
    let mut warnings = Vec::new();
    for map in maps {
        let Some(place) = sheets.iter().position(|sheet| Some(&sheet.name) == map.sheet.as_ref()) else {
            continue;
        };
        let written = &sheets[place];
        let tileset = reader.tileset_of(map);
        if matches!(tileset, Ok(Some(Tileset { is_animated: true, .. }))) {
            let cause = format!(
                "its animated tiles stand still; to play them, list it in {MANIFEST} without `sheet`"
            );
            warnings.push((&map.file, cause));
        }
        match tileset {
            Ok(Some(tileset)) if tileset.describes(written, reader.read) => {
                let sheet = tileset.complete(written);
                let (kept, first) = completed.entry(place).or_insert((sheet.clone(), map));
                if *kept != sheet {
                    let (name, first) = (&sheet.name, &first.file);
                    let cause = format!(
                        "its tileset cuts sheet `{name}` differently from that of {first}, which is followed; \
                         list the picture again as another sheet"
                    );
                    warnings.push((&map.file, cause));
                }
            }
            Err(cause) if written.margin.is_none() && written.spacing.is_none() => {
                let cause = format!(
                    "its tileset cannot be read ({cause}); mend it, or give sheet `{}` its `margin` and \
                     `spacing` in {MANIFEST}",
                    written.name
                );
                warnings.push((&map.file, cause));
            }
            _ => {}
        }
    }
    for (place, (sheet, _)) in completed {
        sheets[place] = sheet;
    }
    // A file is listed once for each of its layers.
    warnings.sort();
    warnings.dedup();
    warnings.into_iter().map(|(file, cause)| Report::about(file, cause)).collect()
}

struct TilesetReader<'a> {
    read: ReadFile<'a>,
    tiles: Allowance,
    /// Each tileset file that has been tried, by its path.
    files: BTreeMap<String, Result<Tileset, String>>,
}

impl TilesetReader<'_> {
    /// `None` is a text grid, a map that will be refused, or a layer that has no one tileset.
    fn tileset_of(&mut self, entry: &MapEntry) -> Result<Option<Tileset>, String> {
        let Some((form, text, place)) = self.find_in_map(entry) else { return Ok(None) };
        let listed = Tileset::from_map(form, &text, place)?.located(&entry.file);
        let Some(path) = listed.source else { return Ok(Some(listed)) };
        let tileset = match self.files.entry(path) {
            Entry::Occupied(tried) => tried.into_mut(),
            Entry::Vacant(new) => {
                let tileset = read_tileset_file(new.key(), self.read);
                new.insert(tileset)
            }
        };
        tileset.clone().map(Some)
    }

    /// The map's form and text, and the place of its layer's tileset in its list.
    fn find_in_map(&mut self, entry: &MapEntry) -> Option<(tiled::Form, String, usize)> {
        let form = tiled::Form::of(&entry.file)?;
        let text = decode(&(self.read)(&entry.file).ok()?)?;
        let map = Map::parse(form, &text).ok()?;
        self.tiles.take(&entry.file, map.area()).ok()?;
        let place = map.tileset_of_layer(entry.layer.as_deref())?;
        Some((form, text, place))
    }
}

fn read_tileset_file(path: &str, read: ReadFile<'_>) -> Result<Tileset, String> {
    let bytes = read(path).map_err(|report| report.to_string())?;
    let tileset = Tileset::from_file(&bytes).map_err(|cause| format!("{path}: {cause}"))?;
    Ok(tileset.located(path))
}

fn file_name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("this is not a Tiled tileset, or a damaged one: {cause}")
}
