//! Off-screen surfaces: pictures that a game draws on, and then draws as sprites.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::canvas::View;
use super::{Bitmap, Work};
use crate::device::picture::Color;
use crate::source::limits::MAX_SCREEN_SIDE;

/// The framebuffer's number as a sprite. No sheet's sprites reach it, and the surfaces' numbers follow it.
pub(crate) const SCREEN: usize = 1 << 24;
const MAX_SURFACES: usize = 256;
/// Pixels in all surfaces together: 4 MiB of a save state.
const MAX_PIXELS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SurfaceError {
    #[error("there is no surface {0}; `new_surface` makes one and gives its number")]
    NoSuchSurface(usize),
    #[error("there would be more than {MAX_SURFACES} surfaces, which is the limit")]
    TooMany,
    #[error("all surfaces together would pass the limit of {MAX_PIXELS} pixels")]
    TooLarge,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Surface {
    #[serde(rename = "bitmap")]
    pub bitmap: Bitmap,
    #[serde(rename = "view")]
    pub view: View,
}

/// All of a game's surfaces, and which of them is drawn on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Surfaces {
    /// By their numbers as sprites, but for the target.
    #[serde(rename = "idle")]
    pub(super) idle: BTreeMap<usize, Surface>,
    /// The one that is drawn on, with its number. `None` is the framebuffer.
    #[serde(rename = "target")]
    pub(super) target: Option<(usize, Surface)>,
}

impl Surfaces {
    /// Makes a transparent surface, with the lowest free number.
    pub fn add(&mut self, width: u32, height: u32) -> Result<(usize, Work), SurfaceError> {
        let area = width as usize * height as usize;
        if self.area() + area > MAX_PIXELS {
            return Err(SurfaceError::TooLarge);
        }
        let mut numbers = SCREEN + 1..=SCREEN + MAX_SURFACES;
        let number = numbers.find(|&number| self.get(number).is_none()).ok_or(SurfaceError::TooMany)?;
        let bitmap = Bitmap::from_fn(width, height, |_, _| None);
        self.idle.insert(number, Surface { bitmap, view: View::whole(width, height) });
        Ok((number, 16 + 2 * self.idle.len() as Work + area as Work / 8))
    }

    /// Frees a surface. If it was the target, the framebuffer is again.
    pub fn remove(&mut self, number: usize) -> Result<(), SurfaceError> {
        let was_target = self.target.take_if(|(target, _)| *target == number).is_some();
        if was_target || self.idle.remove(&number).is_some() {
            Ok(())
        } else {
            Err(SurfaceError::NoSuchSurface(number))
        }
    }

    /// Makes a surface transparent again.
    pub fn clear(&mut self, number: usize) -> Result<Work, SurfaceError> {
        let surface = match &mut self.target {
            Some((target, surface)) if *target == number => surface,
            _ => self.idle.get_mut(&number).ok_or(SurfaceError::NoSuchSurface(number))?,
        };
        surface.bitmap.pixels.fill(Color::TRANSPARENT);
        Ok(surface.bitmap.pixels.len() as Work / 16)
    }

    /// Sends later drawing to a surface, or to [`SCREEN`].
    pub fn set_target(&mut self, number: usize) -> Result<(), SurfaceError> {
        if number != SCREEN && self.get(number).is_none() {
            return Err(SurfaceError::NoSuchSurface(number));
        }
        self.idle.extend(self.target.take());
        self.target = self.idle.remove_entry(&number);
        Ok(())
    }

    pub(super) fn target_number(&self) -> usize {
        self.target.as_ref().map_or(SCREEN, |&(number, _)| number)
    }

    pub(super) fn get(&self, number: usize) -> Option<&Surface> {
        match &self.target {
            Some((target, surface)) if *target == number => Some(surface),
            _ => self.idle.get(&number),
        }
    }

    fn all(&self) -> impl Iterator<Item = (&usize, &Surface)> {
        self.idle.iter().chain(self.target.as_ref().map(|(number, surface)| (number, surface)))
    }

    fn area(&self) -> usize {
        self.all().map(|(_, surface)| surface.bitmap.pixels.len()).sum()
    }

    /// Whether surfaces that were read from a file are ones that a game can have made.
    pub(super) fn is_valid(&self) -> bool {
        let is_side = |side: u32| (1..=MAX_SCREEN_SIDE).contains(&side);
        self.area() <= MAX_PIXELS
            && !self.idle.contains_key(&self.target_number())
            && self.all().all(|(number, Surface { bitmap, .. })| {
                (SCREEN + 1..=SCREEN + MAX_SURFACES).contains(number)
                    && is_side(bitmap.width())
                    && is_side(bitmap.height())
            })
    }
}
