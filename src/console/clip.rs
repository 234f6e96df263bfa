//! The last seconds of a timeline, as an animation.

use super::history::Stretch;
use super::{Animation, Console, Options, Timeline};
use crate::cartridge::Cartridge;

impl Timeline {
    /// The last `seconds`, at almost no cost until they are drawn.
    pub(crate) fn clip(&self, seconds: u64) -> Clip {
        let end = self.now();
        let start = end.saturating_sub(seconds * u64::from(self.console().frame_rate()));
        let too_early = self.history().stretches().skip(1).take_while(|next| next.start <= start).count();
        let stretches = self.history().stretches().skip(too_early).cloned().collect();
        Clip { cartridge: self.console().cartridge.clone(), stretches, start, end }
    }
}

/// A piece of a timeline, which any thread can run again.
pub(crate) struct Clip {
    cartridge: Cartridge,
    stretches: Vec<Stretch>,
    start: u64,
    end: u64,
}

impl Clip {
    pub fn to_gif(&self) -> Vec<u8> {
        let mut console = Console::new(&self.cartridge, Options::default());
        let mut animation = Animation::default();
        let ends = self.stretches.iter().skip(1).map(|next| next.start).chain([self.end]);
        for (stretch, end) in self.stretches.iter().zip(ends) {
            let mut frame = stretch.start;
            stretch.run_again(&mut console, end, |console, passed| {
                frame += passed.frames();
                if !animation.is_full() {
                    let shown = passed.frames().min(frame.saturating_sub(self.start));
                    animation.add(console.screen(), shown, console.frame_rate());
                }
            });
        }
        animation.finish(console.screen())
    }
}
