//! `bakebox pack`: a picture as a `.basm` routine, for programs that have no `cart.ron` to list sprites in.

use std::path::PathBuf;

use anyhow::ensure;

use crate::cartridge::graphics::decode_png;
use crate::device::display::Bitmap;
use crate::device::picture::Color;
use crate::source::limits::MAX_INSTRUCTIONS;
use crate::source::{Report, printable, read_limited};

/// The most that one line of the routine expands to.
const INSTRUCTIONS_PER_RUN: usize = 10;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A PNG. The routine goes beside it, in IMAGE.basm
    image: PathBuf,
    /// Where the routine draws
    #[arg(long = "type", value_name = "TYPE", default_value = "static")]
    placement: Placement,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Placement {
    /// At the top left of the screen
    Static,
    /// At the x and y on the stack
    DynamicPos,
}

/// Pixels of one colour, side by side.
struct Run {
    x: u32,
    y: u32,
    length: u32,
    color: Color,
}

pub(super) fn run(Arguments { image, placement }: &Arguments) -> anyhow::Result<()> {
    let bytes = read_limited(image).map_err(|cause| Report::about(image.display(), cause))?;
    let max_runs = MAX_INSTRUCTIONS / INSTRUCTIONS_PER_RUN;
    let runs: Vec<Run> = runs(&decode_png(&image.display().to_string(), &bytes)?).take(max_runs).collect();
    ensure!(
        runs.len() < max_runs,
        "{}: drawing it is past the limit of {MAX_INSTRUCTIONS} instructions",
        image.display()
    );

    let name = printable(&image.file_name().unwrap_or_default().to_string_lossy());
    let label = format!("assets.images.draw_{}", name.replace(|c: char| c.is_whitespace() || c == ';', "_"));
    super::output::save(&image.with_added_extension("basm"), routine(&label, *placement, &runs).as_bytes())
}

fn runs(bitmap: &Bitmap) -> impl Iterator<Item = Run> {
    (0..bitmap.height()).flat_map(move |y| {
        let starts =
            (0..bitmap.width()).filter(move |&x| x == 0 || bitmap.pixel(x, y) != bitmap.pixel(x - 1, y));
        starts.filter_map(move |x| {
            let color = bitmap.pixel(x, y)?;
            let length =
                (x..bitmap.width()).take_while(|&at| bitmap.pixel(at, y) == Some(color)).count() as u32;
            Some(Run { x, y, length, color })
        })
    })
}

fn routine(label: &str, placement: Placement, runs: &[Run]) -> String {
    let (enter, left, top, leave) = match placement {
        Placement::Static => ("", "", "", ""),
        Placement::DynamicPos => (
            "  add $bp, @2\n  mov $vi(21), $st\n  mov $vi(20), $st\n  cast $vi(20), int\n  cast $vi(21), int\n",
            "$vi(20) + ",
            "$vi(21) + ",
            "  sub $bp, @2\n",
        ),
    };
    let draw = |Run { x, y, length, color }: &Run| {
        format!("  sig %fill_rect%, {left}{x}, {top}{y}, {length}, 1, {color}\n")
    };
    let body: String = runs.iter().map(draw).collect();
    format!("; Made by `bakebox pack`.\njmp {label}.end\n.{label}\n{enter}{body}{leave}  ret\n.{label}.end\n")
}
