//! The time, as the app is told it. Tests tell their own.

use std::rc::Rc;
use std::time::Instant;

#[derive(Clone)]
pub(super) struct Clock(Rc<dyn Fn() -> Instant>);

impl Clock {
    pub fn new(now: impl Fn() -> Instant + 'static) -> Self {
        Self(Rc::new(now))
    }

    pub fn now(&self) -> Instant {
        self.0()
    }
}
