//! The load on the main shaft in the latest ticks.

use std::collections::VecDeque;

#[derive(Clone, Default)]
pub struct TorqueHistory(VecDeque<f64>);

impl TorqueHistory {
    pub const TICKS: usize = 240;

    pub fn add(&mut self, torque: f64) {
        self.0.truncate(Self::TICKS - 1);
        self.0.push_front(torque);
    }

    /// In newton metres.
    pub fn latest_first(&self) -> impl Iterator<Item = f64> {
        self.0.iter().copied()
    }
}
