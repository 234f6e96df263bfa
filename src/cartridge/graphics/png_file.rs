//! PNG files of every kind that paint programs export.

use std::io::Cursor;

use png::{ColorType, Decoder, DecodingError, Encoder, Transformations};

use crate::device::display::Bitmap;
use crate::device::picture::Color;
use crate::source::Report;
use crate::source::limits::MAX_PICTURE_SIDE;

/// A picture whose size is known and allowed, and whose pixels are still packed.
pub(super) struct PngFile<'a> {
    name: &'a str,
    decoder: Decoder<Cursor<&'a [u8]>>,
    size: (u32, u32),
}

impl<'a> PngFile<'a> {
    pub fn is_png(bytes: &[u8]) -> bool {
        bytes.starts_with(b"\x89PNG")
    }

    pub fn open(name: &'a str, bytes: &'a [u8]) -> Result<Self, Report> {
        let file = Self::open_strip(name, bytes)?;
        let (width, height) = file.size;
        if width.max(height) > MAX_PICTURE_SIDE {
            let cause = format!(
                "the picture is {width} x {height}; the limit is {MAX_PICTURE_SIDE} x {MAX_PICTURE_SIDE}"
            );
            return Err(Report::about(name, cause));
        }
        Ok(file)
    }

    /// As [`Self::open`], but the picture may be of any length. The caller limits its area.
    pub fn open_strip(name: &'a str, bytes: &'a [u8]) -> Result<Self, Report> {
        if !Self::is_png(bytes) {
            return Err(Report::about(name, "this is not a PNG picture"));
        }
        let mut decoder = Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(Transformations::EXPAND | Transformations::STRIP_16);
        // Both can be compressed, and neither is used.
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let size = decoder.read_header_info().map_err(|error| damaged(name, &error))?.size();
        Ok(Self { name, decoder, size })
    }

    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    pub fn decode(self) -> Result<Bitmap, Report> {
        let refuse = |error: DecodingError| damaged(self.name, &error);
        let mut reader = self.decoder.read_info().map_err(refuse)?;
        let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let frame = reader.next_frame(&mut bytes).map_err(refuse)?;
        let samples = frame.color_type.samples();
        Ok(Bitmap::from_fn(frame.width, frame.height, |x, y| {
            let pixel = &bytes[y as usize * frame.line_size + x as usize * samples..][..samples];
            let rgb = if samples < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] };
            let is_opaque = samples % 2 == 1 || pixel[samples - 1] >= 128;
            is_opaque.then_some(Color::from_rgb(rgb))
        }))
    }
}

/// A PNG file that decodes to the same bitmap.
pub(crate) fn encode_png(bitmap: &Bitmap) -> Vec<u8> {
    let mut rgba = Vec::new();
    for y in 0..bitmap.height() {
        for x in 0..bitmap.width() {
            rgba.extend(match bitmap.pixel(x, y).map(Color::rgb) {
                Some([red, green, blue]) => [red, green, blue, u8::MAX],
                None => [0; 4],
            });
        }
    }
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, bitmap.width(), bitmap.height());
    encoder.set_color(ColorType::Rgba);
    let mut writer = encoder.write_header().expect("a sheet is never empty");
    writer.write_image_data(&rgba).and_then(|()| writer.finish()).expect("writing to memory cannot fail");
    file
}

fn damaged(name: &str, error: &DecodingError) -> Report {
    match error {
        DecodingError::IoError(_) => Report::about(name, "this PNG picture is cut short"),
        other => Report::about(name, format!("this PNG picture is damaged ({other})")),
    }
}
