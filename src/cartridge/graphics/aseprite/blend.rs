//! Laying one pixel over another, in the blend modes that treat each channel by itself.

/// The colour is not multiplied by the alpha.
pub(super) type Rgba = [u8; 4];

/// Mixes one channel of the pixel below with that of the pixel above.
#[derive(Clone, Copy)]
pub(super) struct Blend(fn(u8, u8) -> u8);

impl Blend {
    /// The mode that has this number in a file. The error is the name of one that is not supported.
    pub fn numbered(number: u16) -> Result<Self, &'static str> {
        Ok(Self(match number {
            0 => |_, above| above,
            1 => multiply,
            2 => screen,
            3 => |below, above| hard_light(above, below),
            4 => u8::min,
            5 => u8::max,
            6 => |below, above| divide(below, !above),
            7 => |below, above| !divide(!below, above),
            8 => hard_light,
            9 => return Err("Soft Light"),
            10 => u8::abs_diff,
            11 => |below, above| screen(below, above).saturating_sub(multiply(below, above)),
            12 => return Err("Hue"),
            13 => return Err("Saturation"),
            14 => return Err("Color"),
            15 => return Err("Luminosity"),
            16 => u8::saturating_add,
            17 => u8::saturating_sub,
            18 => divide,
            _ => return Err("of a newer Aseprite"),
        }))
    }

    pub fn over(self, below: Rgba, above: Rgba, opacity: u8) -> Rgba {
        let cover = multiply(above[3], opacity);
        if cover == 0 {
            return below;
        }
        let alpha = screen(below[3], cover);
        let channel = |at: usize| {
            let [plain, mixed] = [above[at], self.0(below[at], above[at])].map(|top| {
                let step = (i32::from(top) - i32::from(below[at])) * i32::from(cover) / i32::from(alpha);
                (i32::from(below[at]) + step) as u8
            });
            // Over a translucent pixel the mode has less effect. Aseprite fades it in by these two steps.
            towards(towards(plain, mixed, below[3]), mixed, multiply(below[3], cover))
        };
        [channel(0), channel(1), channel(2), alpha]
    }
}

/// Goes `part` in 255 of the way, and rounds as Aseprite does.
fn towards(from: u8, to: u8, part: u8) -> u8 {
    let scaled = (i32::from(to) - i32::from(from)) * i32::from(part) + 128;
    (i32::from(from) + ((scaled * 257) >> 16)) as u8
}

/// Of two fractions of 255, to the nearest.
pub(super) fn multiply(a: u8, b: u8) -> u8 {
    ((u32::from(a) * u32::from(b) + 127) / 255) as u8
}

fn divide(a: u8, b: u8) -> u8 {
    match a {
        0 => 0,
        _ if a >= b => u8::MAX,
        _ => ((u32::from(a) * 255 + u32::from(b) / 2) / u32::from(b)) as u8,
    }
}

fn screen(a: u8, b: u8) -> u8 {
    !multiply(!a, !b)
}

fn hard_light(below: u8, above: u8) -> u8 {
    if above < 128 { multiply(below, above * 2) } else { screen(below, (above - 128) * 2 + 1) }
}
