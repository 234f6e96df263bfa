//! Writes a run's pictures as a GIF.

mod patch;

use crate::device::picture::Picture;
use patch::Patch;

/// In hundredths of a second. Viewers slow down a picture that asks for less, so some are left out.
const SHORTEST_DELAY: u64 = 2;
const MAX_BYTES: usize = 256 << 20;

/// An animation being gathered. Its size is known only at the end, since the terminal has a size of its own.
#[derive(Default)]
pub(crate) struct Animation {
    /// Each with its delay.
    patches: Vec<(Patch, u16)>,
    bytes: usize,
    /// What a viewer shows after the patches.
    shown: Option<Picture>,
    /// The latest picture, and the hundredth of a second at which it appears.
    pending: Option<(Picture, u64)>,
    seconds: f64,
}

impl Animation {
    /// Shows `picture` for a number of frames.
    pub fn add(&mut self, picture: &Picture, frames: u64, frame_rate: u32) {
        if frames == 0 {
            return;
        }
        let now = self.hundredths();
        self.seconds += frames as f64 / f64::from(frame_rate);
        match &mut self.pending {
            Some((pending, _)) if pending == picture => {}
            Some((pending, start)) if *start >= now => pending.clone_from(picture),
            _ => self.pending = Some((picture.clone(), self.end_pending(now))),
        }
    }

    pub fn is_full(&self) -> bool {
        self.bytes > MAX_BYTES
    }

    /// The bytes of the file. An animation of no frames shows `still`.
    pub fn finish(mut self, still: &Picture) -> Vec<u8> {
        self.pending.get_or_insert_with(|| (still.clone(), 0));
        self.end_pending(self.hundredths());
        self.encode().expect("every patch lies on the canvas, and memory takes every write")
    }

    fn hundredths(&self) -> u64 {
        (self.seconds * 100.0).round() as u64
    }

    /// Returns when the next picture can appear.
    fn end_pending(&mut self, now: u64) -> u64 {
        let Some((picture, start)) = self.pending.take() else { return now };
        let end = now.max(start.saturating_add(SHORTEST_DELAY));
        let patch = Patch::new(&mut self.shown, &picture);
        self.bytes += patch.bytes();
        self.patches.push((patch, u16::try_from(end - start).unwrap_or(u16::MAX)));
        end
    }

    fn encode(&self) -> Result<Vec<u8>, gif::EncodingError> {
        let screens = self.patches.iter().map(|(patch, _)| patch.screen);
        let canvas =
            screens.fold((1, 1), |(width, height), screen| (screen.0.max(width), screen.1.max(height)));
        let mut encoder = gif::Encoder::new(Vec::new(), canvas.0 as u16, canvas.1 as u16, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        for (patch, delay) in &self.patches {
            encoder.write_frame(&gif::Frame { delay: *delay, ..patch.frame(canvas) })?;
        }
        encoder.into_inner()
    }
}
