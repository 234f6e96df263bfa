//! Builds a cartridge from a [`CartridgeSource`]: its assets first, because the program uses their names.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::graphics::{MapEntry, ReadFile, SheetEntry};
use super::manifest::Manifest;
use super::samples::{self, Importer, Recording};
use super::source::{self, CartridgeSource, Encoding};
use super::{Cartridge, Contents, Info, LoadError, fonts, graphics, manifest};
use crate::compiler::{Build, Compiled, Compiler, Language};
use crate::cpu::{Header, Model, baker};
use crate::device::audio::{Sample, SoundBank};
use crate::device::display::Graphics;
use crate::device::picture::Picture;
use crate::device::{Assets, signal};
use crate::source::{Report, Symbols, decode};

pub(super) fn cartridge(mut source: CartridgeSource) -> Result<Cartridge, LoadError> {
    match with_tilesets(&mut source) {
        Ok(mut contents) => {
            contents.files = source.files.asked_for().to_vec();
            Ok(Cartridge(Arc::new(contents)))
        }
        Err(report) => Err(source.fail(report)),
    }
}

/// As [`cartridge`] for a packed one, without a call to the code that only a game's folder needs.
pub(super) fn packed(mut source: CartridgeSource) -> Result<Cartridge, LoadError> {
    let contents = Loader::new(&mut source).contents_with(
        Language::packed_compiler,
        graphics::load_plain,
        fonts::read_packed,
        Recording::unpack,
    );
    Ok(Cartridge(Arc::new(contents.map_err(|report| source.fail(report))?)))
}

pub(super) fn preview(mut source: CartridgeSource) -> Result<(Info, Option<Picture>), LoadError> {
    let cover = Loader::new(&mut source).cover().map_err(|report| source.fail(report))?;
    let CartridgeSource { manifest, untitled, .. } = source;
    let screen = manifest.cpu.unwrap_or(Model::Baker).instruction_set().screen;
    Ok((manifest.info(Header::new(screen), &untitled), cover))
}

/// Builds the game with its sheets cut as its maps' tilesets say. Release 0.1.0 read no tileset, so where one
/// makes a difference the game is also built without them.
fn with_tilesets(source: &mut CartridgeSource) -> Result<Contents, Report> {
    // A packed program has its sprites' numbers built in, so its sheets stay cut as they were when it was packed.
    if source.container.is_some() || source.manifest.maps.is_empty() {
        return Loader::new(source).contents();
    }
    let Manifest { sprites: written, maps, .. } = source.manifest.clone();
    let mut completed = written.clone();
    let warnings = graphics::apply_tilesets(&mut completed, &maps, &mut |name| source.read(name));
    let differs = completed != written;
    let mut build = |sheets| {
        source.manifest.sprites = sheets;
        source.files.restart_count();
        Loader::new(source).contents()
    };
    let built = build(completed);
    let without = if differs { build(written).ok().filter(Contents::has_plain_sheets) } else { None };
    let mut contents = match (built, without) {
        (Ok(contents), without) => {
            Contents { without_tilesets: without.map(|build| Cartridge(Arc::new(build))), ..contents }
        }
        // It opened in that release, so it must open now.
        (Err(report), Some(mut without)) => {
            let note = "so the tilesets' margin, spacing and transparent colour are ignored";
            without.warnings.insert(0, report.with_note(note));
            without
        }
        (Err(report), None) => return Err(report),
    };
    contents.warnings.splice(..0, warnings);
    Ok(contents)
}

/// Finds the compiler for a language.
type Compilers = fn(Language) -> Option<Compiler>;
/// Decodes the sheets and maps that a manifest lists.
type LoadGraphics = fn(&[SheetEntry], &[MapEntry], ReadFile<'_>) -> Result<Graphics, Report>;

struct Loader<'a> {
    source: &'a mut CartridgeSource,
    originals: BTreeMap<String, Vec<u8>>,
}

impl<'a> Loader<'a> {
    fn new(source: &'a mut CartridgeSource) -> Self {
        Self { source, originals: BTreeMap::new() }
    }

    fn contents(&mut self) -> Result<Contents, Report> {
        self.contents_with(
            |language| Some(language.compiler()),
            graphics::load,
            fonts::read_any,
            samples::import,
        )
    }

    fn contents_with(
        &mut self,
        compilers: Compilers,
        load_graphics: LoadGraphics,
        read_font: fonts::Reader,
        import_sample: Importer,
    ) -> Result<Contents, Report> {
        let mut assets = self.assets(load_graphics, import_sample)?;
        assets.fonts =
            fonts::load(&self.source.manifest.fonts.clone(), read_font, &mut |name| self.read(name))?;
        let cover = self.cover()?;
        let (model, Compiled { program, warnings, debug_info, uncorrected }) =
            self.program(&assets, compilers)?;
        let CartridgeSource { manifest, untitled, files, .. } = &self.source;
        let header = program.header().cloned().unwrap_or(Header::new(model.instruction_set().screen));
        Ok(Contents {
            info: manifest.info(header, untitled),
            cover,
            model,
            program,
            warnings,
            debug_info,
            uncorrected,
            assets: Arc::new(assets),
            manifest: manifest.clone(),
            originals: std::mem::take(&mut self.originals),
            files: files.asked_for().to_vec(),
            without_tilesets: None,
            fingerprint: OnceLock::new(),
            former_fingerprints: OnceLock::new(),
        })
    }

    /// Reads a file that the manifest names.
    fn read(&mut self, name: &str) -> Result<Vec<u8>, Report> {
        let bytes = self.source.read(name)?;
        self.originals.insert(name.to_owned(), bytes.clone());
        Ok(bytes)
    }

    fn shown(&self, name: &str) -> String {
        self.source.folder.join(name).display().to_string()
    }

    fn cover(&mut self) -> Result<Option<Picture>, Report> {
        let Some(name) = self.source.manifest.cover.clone() else { return Ok(None) };
        let bytes = self.read(&name)?;
        Ok(Some(graphics::decode_png(&self.shown(&name), &bytes)?.to_picture()))
    }

    fn graphics(&mut self, manifest: &Manifest, load_graphics: LoadGraphics) -> Result<Graphics, Report> {
        match &manifest.packed_graphics {
            None => load_graphics(&manifest.sprites, &manifest.maps, &mut |name| self.read(name)),
            Some(name) if manifest.sprites.is_empty() && manifest.maps.is_empty() => {
                graphics::unpack(&self.shown(name), &self.read(name)?)
            }
            Some(_) => {
                let cause = "`packed_graphics` takes the place of `sprites` and `maps`";
                Err(Report::about(self.shown(manifest::FILE_NAME), cause))
            }
        }
    }

    fn assets(&mut self, load_graphics: LoadGraphics, import_sample: Importer) -> Result<Assets, Report> {
        let manifest = self.source.manifest.clone();
        let graphics = self.graphics(&manifest, load_graphics)?;
        let samples = self.samples(&manifest, import_sample)?;
        let sound_files = manifest.sounds.iter().map(|name| {
            let bytes = self.read(name)?;
            if bytes.starts_with(b"RIFF") || bytes.starts_with(b"OggS") {
                let cause = "a recording belongs under `samples`, as in `samples: [(name: \"BOOM\", file: \"boom.wav\")]`";
                return Err(Report::about(self.shown(name), cause));
            }
            let text = decode(&bytes)
                .ok_or_else(|| Report::about(self.shown(name), "this is not a text file"))?;
            Ok((self.shown(name), text))
        });
        let sounds = SoundBank::new(sound_files.collect::<Result<_, Report>>()?, samples)?;
        Ok(Assets { graphics, sounds, ..Assets::default() })
    }

    fn samples(&mut self, manifest: &Manifest, import: Importer) -> Result<Vec<Sample>, Report> {
        let (mut samples, mut room) = (Vec::new(), samples::MAX_VALUES);
        for entry in &manifest.samples {
            let shown = self.shown(&entry.file);
            let recording =
                import(&self.source.read(&entry.file)?).map_err(|cause| Report::about(&shown, cause))?;
            let sample = entry.sample(&recording, room).map_err(|cause| Report::about(&shown, cause))?;
            room -= sample.pcm.values.len();
            self.originals.insert(entry.file.clone(), recording.pack());
            samples.push(sample);
        }
        Ok(samples)
    }

    fn symbols(&self, assets: &Assets, (width, height): (u32, u32)) -> Result<Symbols, Report> {
        let mut own = Symbols::new();
        for (name, number) in
            assets.graphics.symbols().chain(assets.fonts.symbols()).chain(assets.sounds.symbols())
        {
            if own.insert(name.to_owned(), number).is_some() {
                let cause = format!(
                    "two of its sheets, maps, animations, fonts, effects, tunes and samples are both called `{name}`"
                );
                return Err(Report::about(self.shown(manifest::FILE_NAME), cause));
            }
        }
        let screen = [("SCREEN_WIDTH".to_owned(), width.into()), ("SCREEN_HEIGHT".to_owned(), height.into())];
        let mut symbols = signal::constants();
        symbols.extend(screen.into_iter().chain(own));
        Ok(symbols)
    }

    fn program(&mut self, assets: &Assets, compilers: Compilers) -> Result<(Model, Compiled), Report> {
        let (name, path) = (self.source.manifest.entry.clone(), self.source.entry());
        let bytes = self.read(&name)?;
        let refuse = |cause: String| Report::about(path.display(), cause);
        let (model, encoding) = source::recognise(&name, &bytes, self.source.manifest.cpu)
            .ok_or_else(|| refuse(format!("nothing tells its CPU; set `cpu` in {}", manifest::FILE_NAME)))?;
        let set = model.instruction_set();
        let program = match encoding {
            Encoding::Image(format) => {
                let lines = self.source.packed_lines().filter(|_| model == Model::Baker);
                let program = lines
                    .map_or_else(|| (format.read)(&bytes), |lines| baker::read_with_lines(&bytes, &lines));
                program.map_err(|cause| refuse(cause.to_string()))?.into()
            }
            Encoding::Source(language) => {
                let compile = compilers(language)
                    .ok_or_else(|| refuse("this is source; pack it again with `bakebox build`".into()))?;
                let text = decode(&bytes)
                    .ok_or_else(|| refuse(format!("this is not {} source, nor any text", language.name())))?;
                let header = self.source.manifest.overrule(Header::new(set.screen));
                let symbols = self.symbols(assets, header.screen)?;
                compile(Build {
                    path: &path,
                    text,
                    files: &mut self.source.files,
                    symbols: &symbols,
                    header,
                })?
            }
        };
        Ok((model, program))
    }
}
