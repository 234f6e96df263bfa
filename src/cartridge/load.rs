//! Builds a cartridge from a [`Medium`]: its assets first, because the program uses their names.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::medium::{self, Encoding, Medium};
use super::{Cartridge, Contents, Info, LoadError, graphics, manifest};
use crate::compiler::{Build, Compiled, Language};
use crate::cpu::{Header, Model};
use crate::device::audio::SoundBank;
use crate::device::picture::Picture;
use crate::device::{Assets, signal};
use crate::source::{Report, Symbols, decode};

pub(super) fn cartridge(medium: Medium) -> Result<Cartridge, LoadError> {
    let mut loader = Loader { medium, originals: BTreeMap::new() };
    loader
        .contents()
        .map(|contents| Cartridge(Arc::new(contents)))
        .map_err(|report| loader.medium.fail(report))
}

pub(super) fn preview(medium: Medium) -> Result<(Info, Option<Picture>), LoadError> {
    let mut loader = Loader { medium, originals: BTreeMap::new() };
    let cover = loader.cover().map_err(|report| loader.medium.fail(report))?;
    let Medium { manifest, untitled, .. } = loader.medium;
    let screen = manifest.cpu.unwrap_or(Model::Baker).instruction_set().screen;
    Ok((manifest.info(Header::new(screen), &untitled), cover))
}

struct Loader {
    medium: Medium,
    originals: BTreeMap<String, Vec<u8>>,
}

impl Loader {
    fn contents(&mut self) -> Result<Contents, Report> {
        let assets = self.assets()?;
        let cover = self.cover()?;
        let (model, Compiled { program, warnings }) = self.program(&assets)?;
        let Medium { manifest, untitled, files, .. } = &self.medium;
        let header = program.header().cloned().unwrap_or(Header::new(model.instruction_set().screen));
        Ok(Contents {
            info: manifest.info(header, untitled),
            cover,
            model,
            program,
            warnings,
            assets,
            manifest: manifest.clone(),
            originals: std::mem::take(&mut self.originals),
            files: files.asked_for().to_vec(),
            fingerprint: OnceLock::new(),
        })
    }

    /// Reads a file that the manifest names.
    fn read(&mut self, name: &str) -> Result<Vec<u8>, Report> {
        let Medium { files, folder, lone_file, .. } = &mut self.medium;
        let path = files.locate(folder, name);
        let bytes = lone_file.take().map_or_else(|| files.read_inside(folder, &path), Ok);
        let bytes = bytes.map_err(|cause| Report::about(path.display(), cause))?;
        self.originals.insert(name.to_owned(), bytes.clone());
        Ok(bytes)
    }

    fn shown(&self, name: &str) -> String {
        self.medium.folder.join(name).display().to_string()
    }

    fn cover(&mut self) -> Result<Option<Picture>, Report> {
        let Some(name) = self.medium.manifest.cover.clone() else { return Ok(None) };
        let bytes = self.read(&name)?;
        Ok(Some(graphics::decode_png(&self.shown(&name), &bytes)?.to_picture()))
    }

    fn assets(&mut self) -> Result<Assets, Report> {
        let manifest = self.medium.manifest.clone();
        let graphics = graphics::load(&manifest.sprites, &manifest.maps, &mut |name| self.read(name))?;
        let sound_files = manifest.sounds.iter().map(|name| {
            let text = decode(&self.read(name)?)
                .ok_or_else(|| Report::about(self.shown(name), "this is not a text file"))?;
            Ok((self.shown(name), text))
        });
        Ok(Assets { graphics, sounds: SoundBank::parse(sound_files.collect::<Result<_, Report>>()?)? })
    }

    fn symbols(&self, assets: &Assets, (width, height): (u32, u32)) -> Result<Symbols, Report> {
        let mut own = Symbols::new();
        for (name, number) in assets.graphics.symbols().chain(assets.sounds.symbols()) {
            if own.insert(name.to_owned(), number).is_some() {
                let cause = format!("two of its sheets, maps, effects and tunes are both called `{name}`");
                return Err(Report::about(self.shown(manifest::FILE_NAME), cause));
            }
        }
        let screen = [("SCREEN_WIDTH".to_owned(), width.into()), ("SCREEN_HEIGHT".to_owned(), height.into())];
        let mut symbols = signal::constants();
        symbols.extend(screen.into_iter().chain(own));
        Ok(symbols)
    }

    fn program(&mut self, assets: &Assets) -> Result<(Model, Compiled), Report> {
        let (name, path) = (self.medium.manifest.entry.clone(), self.medium.entry());
        let bytes = self.read(&name)?;
        let refuse = |cause: String| Report::about(path.display(), cause);
        let (model, encoding) = medium::recognise(&name, &bytes, self.medium.manifest.cpu)
            .ok_or_else(|| refuse(format!("nothing tells its CPU; set `cpu` in {}", manifest::FILE_NAME)))?;
        let set = model.instruction_set();
        let program = match encoding {
            Encoding::Image(format) => {
                (format.read)(&bytes).map_err(|cause| refuse(cause.to_string()))?.into()
            }
            Encoding::Source => {
                let text = decode(&bytes)
                    .ok_or_else(|| refuse(format!("this is not {} source, nor any text", set.name)))?;
                let header = self.medium.manifest.overrule(Header::new(set.screen));
                let symbols = self.symbols(assets, header.screen)?;
                (Language::of(model).compile)(Build {
                    path: &path,
                    text,
                    files: &mut self.medium.files,
                    symbols: &symbols,
                    header,
                })?
            }
        };
        Ok((model, program))
    }
}
