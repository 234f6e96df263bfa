//! The Glyph Bitmap Distribution Format, in which X11's fonts are written and which pixel font editors export.
//!
//! The `bdf-parser` crate does not say on which line a file is wrong, and has no limits, so the lines are read here.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use super::{FontEntry, MAX_SIDE, Tally};
use crate::device::display::{Bitmap, BitmapFont, Glyph};
use crate::device::picture::Color;
use crate::source::{Diagnostic, Fragment, Report, Sources, decode};

/// A line that is not blank: its first word, and the rest.
#[derive(Clone, Copy)]
struct Line<'a> {
    keyword: Fragment<'a>,
    rest: Fragment<'a>,
}

impl Line<'_> {
    fn is(self, keyword: &str) -> bool {
        self.keyword.text.eq_ignore_ascii_case(keyword)
    }

    fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.keyword.span(), message)
    }

    fn number(self) -> Result<i64, Diagnostic> {
        let number = self.rest.words().next().and_then(|word| word.text.parse().ok());
        number.ok_or_else(|| self.error("this needs a whole number"))
    }

    /// Its first numbers, which are in pixels.
    fn measures<const COUNT: usize>(self) -> Result<[i16; COUNT], Diagnostic> {
        let (mut measures, mut words) = ([0; COUNT], self.rest.words());
        for measure in &mut measures {
            let number = words.next().and_then(|word| word.text.parse::<i16>().ok());
            *measure = number.filter(|number| number.unsigned_abs() <= MAX_SIDE).ok_or_else(|| {
                let numbers =
                    if COUNT == 1 { "a whole number".into() } else { format!("{COUNT} whole numbers") };
                self.error(format!("this needs {numbers} within the limit of {MAX_SIDE} pixels"))
            })?;
        }
        Ok(measures)
    }

    /// A property's text.
    fn unquoted(self) -> String {
        self.rest.trim().text.trim_matches('"').to_ascii_uppercase()
    }
}

/// What the file says before its first character.
#[derive(Default)]
struct Header {
    /// The width, the height, and the offset of the bottom left corner from the baseline's start.
    bounds: [i16; 4],
    ascent: Option<i16>,
    descent: Option<i16>,
    advance: Option<i16>,
    default_code: Option<i64>,
    registry: String,
}

impl Header {
    fn note(&mut self, line: Line<'_>) -> Result<(), Diagnostic> {
        match line.keyword.text.to_ascii_uppercase().as_str() {
            "FONTBOUNDINGBOX" => self.bounds = line.measures()?,
            "FONT_ASCENT" => self.ascent = Some(line.measures::<1>()?[0]),
            "FONT_DESCENT" => self.descent = Some(line.measures::<1>()?[0]),
            "DWIDTH" => self.advance = Some(line.measures::<1>()?[0]),
            "DEFAULT_CHAR" => self.default_code = Some(line.number()?),
            "CHARSET_REGISTRY" => self.registry = line.unquoted(),
            "CHARSET_ENCODING" => self.check_encoding(line)?,
            "SIZE" if line.rest.words().nth(3).is_some_and(|bits| bits.text != "1") => {
                return Err(
                    line.error("a font with shades of grey is not supported; export it with 1 bit a pixel")
                );
            }
            _ => {}
        }
        Ok(())
    }

    /// Editors name Unicode in many ways, so only the encodings that are known to differ from it are refused.
    fn check_encoding(&self, line: Line<'_>) -> Result<(), Diagnostic> {
        let name = format!("{}-{}", self.registry, line.unquoted());
        let others = ["ISO8859", "KOI8", "JISX", "GB", "KSC", "BIG5", "CNS"];
        if name != "ISO8859-1" && others.iter().any(|other| name.starts_with(other)) {
            let error = line.error(format!("the encoding {name} is not supported"));
            return Err(error.hint("use the font's Unicode version, ISO10646-1"));
        }
        Ok(())
    }

    /// How far a line reaches above its baseline.
    fn ascent(&self) -> i16 {
        self.ascent.unwrap_or(self.bounds[1] + self.bounds[3])
    }

    fn line_height(&self) -> u16 {
        (self.ascent() + self.descent.unwrap_or(-self.bounds[3])).max(1) as u16
    }
}

pub(super) fn read(entry: &FontEntry, bytes: &[u8], tally: &mut Tally) -> Result<BitmapFont, Report> {
    let unknown = || Report::about(&entry.file, "a font is a PNG picture or a BDF file, and this is neither");
    let mut sources = Sources::default();
    let file = sources.add(&entry.file, decode(bytes).ok_or_else(unknown)?);
    let lines = file.whole().lines().map(|line| line.trim().split_before(char::is_whitespace));
    let lines = lines.map(|(keyword, rest)| Line { keyword, rest });
    let mut lines = lines.filter(|line| !line.keyword.is_empty() && !line.is("COMMENT"));
    let start = lines.next().filter(|line| line.is("STARTFONT")).ok_or_else(unknown)?;
    if entry.size.is_some() || entry.proportional || entry.color_key.is_some() {
        return Err(entry.refuse("is a BDF file, which takes no `size`, `proportional` or `trans`"));
    }
    let wanted = entry.characters.as_ref().map(|characters| characters.chars().chain([' ']).collect());
    read_font(start, &mut lines, wanted, tally).map_err(|error| error.report(&sources))
}

fn read_font<'a>(
    start: Line<'a>,
    lines: &mut impl Iterator<Item = Line<'a>>,
    wanted: Option<BTreeSet<char>>,
    tally: &mut Tally,
) -> Result<BitmapFont, Diagnostic> {
    let (mut header, mut glyphs) = (Header::default(), BTreeMap::new());
    let is_wanted = |character: &char| wanted.as_ref().is_none_or(|wanted| wanted.contains(character));
    loop {
        let line = lines.next().ok_or_else(|| start.error("this font is cut short: it has no ENDFONT"))?;
        if line.is("ENDFONT") {
            break;
        } else if !line.is("STARTCHAR") {
            header.note(line)?;
        } else if let (Some(character), glyph) = read_glyph(line, lines, &header)?
            && is_wanted(&character)
        {
            let pixels = glyph.picture.width() * glyph.picture.height();
            let hint = "list the `characters` that the game needs in cart.ron";
            tally.add(1, pixels as usize).map_err(|cause| line.error(cause).hint(hint))?;
            glyphs.insert(character, glyph);
        }
    }
    if glyphs.is_empty() {
        return Err(start.error("this font has no characters with an ENCODING"));
    }
    if let Entry::Vacant(space) = glyphs.entry(' ') {
        tally.add(1, 0).map_err(|cause| start.error(cause))?;
        space.insert(Glyph::blank(header.line_height().div_ceil(3)));
    }
    let mut fallbacks = header.default_code.and_then(character).into_iter().chain(['\u{fffd}', '?']);
    let fallback = fallbacks.find(|character| glyphs.contains_key(character)).unwrap_or(' ');
    Ok(BitmapFont { line_height: header.line_height(), gap: 0, fallback, glyphs })
}

/// `None` for -1, which is the code of a glyph that no character has.
fn character(code: i64) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

/// Reads from after a `STARTCHAR` to its `ENDCHAR`.
fn read_glyph<'a>(
    start: Line<'a>,
    lines: &mut impl Iterator<Item = Line<'a>>,
    header: &Header,
) -> Result<(Option<char>, Glyph), Diagnostic> {
    let (mut code, mut advance, mut bounds) = (-1, header.advance, header.bounds);
    let (mut rows, mut in_bitmap) = (Vec::new(), false);
    loop {
        let line = lines.next().filter(|line| !line.is("STARTCHAR") && !line.is("ENDFONT"));
        match line.ok_or_else(|| start.error("this character has no ENDCHAR"))? {
            line if line.is("ENDCHAR") => break,
            line if in_bitmap && rows.len() as i16 >= bounds[1] => {
                return Err(line.error(format!("this character's BBX gives it only {} rows", bounds[1])));
            }
            line if in_bitmap => rows.push(read_row(line, bounds[0])?),
            line if line.is("ENCODING") => code = line.number()?,
            line if line.is("DWIDTH") => advance = Some(line.measures::<1>()?[0]),
            line if line.is("BBX") => bounds = line.measures()?,
            line => in_bitmap = line.is("BITMAP"),
        }
    }
    let [width, height, left, bottom] = bounds;
    if width < 0 || (width > 0 && rows.len() as i16 != height) {
        let message = format!("this character's BBX is {width} x {height}, but it has {} rows", rows.len());
        return Err(start.error(message));
    }
    let picture = Bitmap::from_fn(width as u32, rows.len() as u32, |x, y| {
        let digit = char::from(rows[y as usize][x as usize / 4]).to_digit(16)?;
        (digit << (x % 4) & 8 != 0).then_some(Color::WHITE)
    });
    let advance = advance.unwrap_or(left + width).max(0) as u16;
    Ok((character(code), Glyph { advance, offset: (left, header.ascent() - bottom - height), picture }))
}

/// The hex digits of a row, each for four pixels.
fn read_row(line: Line<'_>, width: i16) -> Result<&[u8], Diagnostic> {
    let (digits, needed) = (line.keyword.text.as_bytes(), usize::from(width.unsigned_abs()).div_ceil(4));
    if digits.len() < needed || !digits.iter().all(u8::is_ascii_hexdigit) {
        return Err(
            line.error(format!("a row of {width} pixels needs {} hex digits", needed.next_multiple_of(2)))
        );
    }
    Ok(digits)
}
