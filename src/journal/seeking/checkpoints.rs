//! Saved states to replay from. When there are too many, every other one goes, and they are taken half as often.

const MOST: usize = 512;
const MOST_BYTES: usize = 96 << 20;
const FIRST_SPACING: u64 = 256;

pub struct Checkpoints<T> {
    /// In order of their ticks, from 0.
    saved: Vec<(u64, T)>,
    spacing: u64,
}

impl<T> Checkpoints<T> {
    pub fn new() -> Self {
        Self { saved: Vec::new(), spacing: FIRST_SPACING }
    }

    pub fn is_due(&self, tick: u64) -> bool {
        tick.is_multiple_of(self.spacing)
    }

    pub fn add(&mut self, tick: u64, state: T, bytes: usize) {
        self.saved.push((tick, state));
        if self.saved.len() > MOST.min(MOST_BYTES / bytes).max(8) {
            self.spacing *= 2;
            self.saved.retain(|(tick, _)| tick.is_multiple_of(self.spacing));
        }
    }

    /// The latest at or before a tick.
    pub fn before(&self, tick: u64) -> &(u64, T) {
        &self.saved[self.saved.partition_point(|saved| saved.0 <= tick) - 1]
    }

    pub fn forget_from(&mut self, tick: u64) {
        self.saved.retain(|saved| saved.0 < tick);
    }
}
