//! `bakebox [CARTRIDGE]`, in a window or without one.

use super::arguments::Play;
use super::headless;

pub(super) fn run(arguments: Play, is_stand_alone: bool) -> anyhow::Result<()> {
    if let (Some(input), Some(record)) = (&arguments.input, &arguments.record) {
        let is_one_file = input.canonicalize().is_ok_and(|input| record.canonicalize().ok() == Some(input));
        anyhow::ensure!(
            !is_one_file,
            "{}: recording over the replay that plays would lose it",
            input.display()
        );
    }
    match &arguments.cartridge {
        Some(cartridge) if arguments.headless.headless => headless::run(cartridge, &arguments),
        _ => open_window(arguments, is_stand_alone),
    }
}

#[cfg(feature = "app")]
fn open_window(arguments: Play, is_stand_alone: bool) -> anyhow::Result<()> {
    let Play {
        cartridge, config, scale, fullscreen, cycles_per_frame, seed, input, this_build, record, ..
    } = arguments;
    crate::app::run(crate::app::Launch {
        cartridge,
        config,
        scale,
        fullscreen,
        cycles_per_frame,
        seed,
        input,
        this_build,
        record,
        is_stand_alone,
    })
}

#[cfg(not(feature = "app"))]
fn open_window(_: Play, _: bool) -> anyhow::Result<()> {
    anyhow::bail!("this Bakebox was built without its window; run a cartridge with --headless")
}
