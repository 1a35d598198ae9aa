//! A long multiplication or division as it would be written on paper, from what the wheels show after each cycle.
//!
//! | Module | Job |
//! |---|---|
//! | `division` | Setting out a long division |
//! | `multiplication` | Setting out a long multiplication |
//! | `readings` | Reading the wheels through one operation |
//! | `sum` | Figures in rows and columns, before they are drawn |

mod division;
mod multiplication;
mod readings;
pub mod sum;
#[cfg(test)]
mod tests;

use self::readings::OperationReadings;
use self::sum::WrittenSum;
use crate::journal::seeking::timeline::Timeline;
use crate::plan::file::LongMethod;

/// Keeps the readings of the latest operation that was asked for, so that it is not replayed for every picture.
#[derive(Default)]
pub struct WorkingReader {
    ticks: Option<std::ops::RangeInclusive<u64>>,
    readings: Option<OperationReadings>,
}

impl WorkingReader {
    /// As much as has been done by the timeline's present tick. Between two operations it is the one that has ended,
    /// unless that was at `since` or before. `None` if it is no multiplication or division, or the plan has no `working` for it.
    pub fn sum(&mut self, timeline: &mut Timeline, since: u64) -> Option<WrittenSum> {
        let now = timeline.tick();
        let within = now.max(since + 1);
        if self.ticks.as_ref().is_none_or(|ticks| !ticks.contains(&within)) {
            let (ticks, readings) = timeline.and_back(|timeline| readings::round_about(timeline, within));
            *self = Self { ticks: Some(ticks), readings };
        }
        let readings = self.readings.as_ref()?;
        Some(match readings.method {
            LongMethod::Multiplication => multiplication::set_out(readings, now),
            LongMethod::Division => division::set_out(readings, now),
        })
    }
}
