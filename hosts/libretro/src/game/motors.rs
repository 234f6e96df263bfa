//! The pads' rumble, which libretro turns on and off but does not time.

use bakebox::Console;

use crate::frontend::Frontend;
use crate::input::PORTS;

/// A minute, as on the desktop.
const MAX_FRAMES: u32 = 3600;

/// For each motor that runs, the console's frame at which it stops. Run-ahead would hurry a countdown.
#[derive(Default)]
pub struct Motors([Option<u64>; PORTS]);

impl Motors {
    /// Carries out what the console's last frame asked for.
    pub fn follow(&mut self, console: &Console, frontend: &mut impl Frontend) {
        for (port, end) in (0..).zip(&mut self.0) {
            if let Some(rumble) = console.rumble(port as u8 + 1) {
                *end = Some(console.frames() + u64::from(rumble.frames.min(MAX_FRAMES)));
                frontend.rumble(port, (u32::from(rumble.percent) * u32::from(u16::MAX) / 100) as u16);
            }
            if end.take_if(|end| *end <= console.frames()).is_some() {
                frontend.rumble(port, 0);
            }
        }
    }

    pub fn stop(&mut self, frontend: &mut impl Frontend) {
        for (port, end) in (0..).zip(&mut self.0) {
            if end.take().is_some() {
                frontend.rumble(port, 0);
            }
        }
    }
}
