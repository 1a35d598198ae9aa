//! The time of day, which the engine itself never sees.

use std::time::Duration;

use bevy::platform::time::Instant;

/// When long work must give way, so that the window stays lively.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Deadline(Option<Instant>);

impl Deadline {
    pub const NEVER: Self = Self(None);

    pub fn after(wait: Duration) -> Self {
        Self(Some(Instant::now() + wait))
    }

    pub fn has_passed(self) -> bool {
        self.0.is_some_and(|end| Instant::now() > end)
    }
}
