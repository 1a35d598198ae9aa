//! A page has one thread, so long work is done a slice in each frame.

use std::time::Duration;

use crate::platform::clock::Deadline;

const SLICE: Duration = Duration::from_millis(40);

/// Long work that does not hold the window. Dropping it ends the work.
pub struct Task<T>(Box<dyn FnMut(Deadline) -> Option<T> + Send + Sync>);

impl<T> Task<T> {
    /// `work` is called until it gives its result, and should give way at each deadline.
    pub fn start(work: impl FnMut(Deadline) -> Option<T> + Send + Sync + 'static) -> Self {
        Self(Box::new(work))
    }

    /// To be called in every frame.
    pub fn poll(&mut self) -> Option<T> {
        (self.0)(Deadline::after(SLICE))
    }
}
