//! Numbered objects of one kind.

/// What a pool holds.
pub(super) trait Object: Default {
    /// Empties it. A small buffer is kept for the next object, so a game in its stride never calls the allocator.
    fn reset(&mut self);

    /// Gives back memory that it once needed, which would otherwise not count towards the limit.
    fn trim(&mut self);
}

#[derive(Clone, Debug, Default)]
struct Slot<T> {
    object: T,
    is_used: bool,
    is_marked: bool,
}

/// A new object always takes the lowest free index, so the objects alone decide what happens next.
#[derive(Clone, Debug, Default)]
pub(super) struct Pool<T> {
    slots: Vec<Slot<T>>,
    /// No slot before this one is free.
    first_free: usize,
}

impl<T: Object> Pool<T> {
    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<&T> {
        self.slots.get(index as usize).filter(|slot| slot.is_used).map(|slot| &slot.object)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, index: u32) -> Option<&mut T> {
        self.slots.get_mut(index as usize).filter(|slot| slot.is_used).map(|slot| &mut slot.object)
    }

    /// As [`Self::get`] with one check less: a free slot gives an empty object.
    #[inline(always)]
    pub fn get_or_empty(&self, index: u64) -> Option<&T> {
        Some(&self.slots.get(usize::try_from(index).ok()?)?.object)
    }

    #[inline(always)]
    pub fn get_or_empty_mut(&mut self, index: u64) -> Option<&mut T> {
        Some(&mut self.slots.get_mut(usize::try_from(index).ok()?)?.object)
    }

    /// An empty object, and its index.
    #[inline]
    pub fn add(&mut self) -> (u32, &mut T) {
        while self.slots.get(self.first_free).is_some_and(|slot| slot.is_used) {
            self.first_free += 1;
        }
        let index = self.first_free;
        if index == self.slots.len() {
            self.slots.push(Slot::default());
        }
        self.first_free += 1;
        let slot = &mut self.slots[index];
        slot.is_used = true;
        (index as u32, &mut slot.object)
    }

    /// Marks an object as alive, and returns it unless it already was.
    #[inline]
    pub fn mark(&mut self, index: u32) -> Option<&T> {
        let slot = self.slots.get_mut(index as usize).filter(|slot| slot.is_used && !slot.is_marked)?;
        slot.is_marked = true;
        Some(&slot.object)
    }

    /// Frees all that is not marked, and keeps `spare` slots after the last object. Returns how many come before those.
    pub fn sweep(&mut self, spare: usize) -> usize {
        let mut extent = 0;
        for (index, slot) in self.slots.iter_mut().enumerate() {
            if std::mem::take(&mut slot.is_marked) {
                slot.object.trim();
                extent = index + 1;
            } else if std::mem::take(&mut slot.is_used) {
                slot.object.reset();
            }
        }
        self.slots.truncate(extent + spare);
        self.slots.shrink_to(2 * (extent + spare));
        self.first_free = 0;
        extent
    }

    /// Each slot up to the last object.
    pub fn slots(&self) -> impl ExactSizeIterator<Item = Option<&T>> {
        let extent = self.slots.iter().rposition(|slot| slot.is_used).map_or(0, |last| last + 1);
        self.slots[..extent].iter().map(|slot| slot.is_used.then_some(&slot.object))
    }

    /// Adds a slot after the last, for a pool that is being read back.
    pub fn push(&mut self, object: Option<T>) {
        self.slots.push(Slot {
            is_used: object.is_some(),
            object: object.unwrap_or_default(),
            is_marked: false,
        });
    }
}
