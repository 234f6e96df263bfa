//! The flags for playing, in a window or without one.

use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Play {
    /// A file, a game's folder, or a bundled game's name
    pub cartridge: Option<PathBuf>,
    /// Read the settings from this file
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Window pixels for each of the game's
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub scale: Option<u32>,
    /// Fill the monitor
    #[arg(long)]
    pub fullscreen: bool,
    /// How many instructions the CPU may run in a frame
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub cycles_per_frame: Option<u64>,
    /// Where the random numbers start
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Play the events of this input file or replay
    #[arg(long, value_name = "FILE", requires = "cartridge")]
    pub input: Option<PathBuf>,
    /// Play the replay on the cartridge as it is now, even if the build that it was recorded with is kept
    #[arg(long, requires = "input")]
    pub this_build: bool,
    /// Record the run as a replay
    #[arg(long, value_name = "FILE", requires = "cartridge")]
    pub record: Option<PathBuf>,
    #[command(flatten)]
    pub headless: Headless,
}

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Without a window")]
pub(super) struct Headless {
    /// Run with no window, sound card, user settings or saves, as fast as it goes
    #[arg(long, requires = "cartridge")]
    pub headless: bool,
    /// Stop after N frames
    #[arg(long, value_name = "N", requires = "headless")]
    pub frames: Option<u64>,
    /// Save the screen at the end
    #[arg(long, value_name = "FILE.png", requires = "headless")]
    pub screenshot: Option<PathBuf>,
    /// Save all the sound
    #[arg(long, value_name = "FILE.wav", requires = "headless")]
    pub wav: Option<PathBuf>,
    /// Save the run as an animation
    #[arg(long, value_name = "FILE.gif", requires = "headless")]
    pub gif: Option<PathBuf>,
    /// Start the animation at frame N
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, requires = "gif")]
    pub gif_from: u64,
    /// Print the final stack, bottom first (ASMX: u1 to u8)
    #[arg(long, requires = "headless")]
    pub print_state: bool,
    /// Report the frames, instructions and status on standard error
    #[arg(long, requires = "headless")]
    pub stats: bool,
}
