//! Loads graphics from any of the files that makers have, each through the reader for its kind.

use std::collections::BTreeMap;

use super::importer::Importer;
use super::ldtk::LdtkReader;
use super::tiled;
use super::whole_tiled::TiledReader;
use super::{Loader, MANIFEST, MapEntry, ReadFile, SheetEntry, find_sheet};
use crate::device::display::Graphics;
use crate::source::Report;

/// Decodes every sheet and map, with files from `read`.
pub(crate) fn load(sheets: &[SheetEntry], maps: &[MapEntry], read: ReadFile<'_>) -> Result<Graphics, Report> {
    let mut importer = Importer::new(Loader::new(sheets, maps, read)?);
    let mut projects = read_projects(maps, &mut importer)?;
    let listed_sheet = |entry: &MapEntry| entry.sheet.as_ref().map(|_| find_sheet(sheets, entry)).transpose();

    let mut completed = sheets.to_vec();
    let mut is_cut = vec![false; sheets.len()];
    for entry in maps {
        if let Some(project) = projects.get_mut(entry.file.as_str())
            && let Some(place) = listed_sheet(entry)?
            && !is_cut[place]
        {
            is_cut[place] = project.complete(&mut completed[place], entry, &mut importer)?;
        }
    }
    for entry in &completed {
        importer.add_listed_sheet(entry)?;
    }

    let mut tiled = TiledReader::default();
    for entry in maps {
        if let Some(project) = projects.get_mut(entry.file.as_str()) {
            project.add_map(entry, listed_sheet(entry)?, &mut importer)?;
        } else if entry.level.is_some() {
            let cause = format!("map `{}` has a `level`, which only LDtk projects (.ldtk) have", entry.name);
            return Err(Report::about(MANIFEST, cause));
        } else if let (None, Some(form)) = (&entry.sheet, tiled::Form::of(&entry.file)) {
            let text = importer.loader.read_text(&entry.file)?;
            tiled.add_map(entry, (form, &text), &mut importer)?;
        } else {
            importer.loader.add_grid(sheets, entry)?;
        }
    }
    Ok(importer.loader.graphics)
}

/// The LDtk projects among the maps' files.
fn read_projects<'a>(
    maps: &'a [MapEntry],
    importer: &mut Importer<'_>,
) -> Result<BTreeMap<&'a str, LdtkReader>, Report> {
    let mut projects = BTreeMap::new();
    for entry in maps {
        let file = entry.file.as_str();
        let is_project = match file.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
            "ldtk" => true,
            // LDtk can save under Tiled's extension too.
            "json" => entry.level.is_some(),
            "ldtkl" => {
                return Err(Report::about(
                    file,
                    "this is one level; list its project, and name it in `level`",
                ));
            }
            _ => false,
        };
        if is_project && !projects.contains_key(file) {
            projects.insert(file, LdtkReader::new(file, &importer.loader.read_text(file)?)?);
        }
    }
    Ok(projects)
}
