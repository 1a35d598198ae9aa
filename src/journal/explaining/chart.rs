//! One cycle of a carriage, cage against tick.

use crate::journal::seeking::timeline::{StepUnit, Timeline};
use crate::mechanism::event::Event;
use crate::mechanism::{CageState, Inspect};
use crate::plan::CarriageId;

/// Later marks are drawn in place of earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Turning,
    InLine,
    Warned,
    Carried,
}

impl Mark {
    pub const ALL: [Self; 4] = [Self::Turning, Self::Warned, Self::InLine, Self::Carried];

    pub fn name(self) -> &'static str {
        match self {
            Self::Turning => "turning",
            Self::InLine => "wire in line",
            Self::Warned => "warned",
            Self::Carried => "carry",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Chart {
    /// The tick before the cycle.
    pub start: u64,
    /// For each tick of the cycle, what each cage is doing.
    pub ticks: Vec<Vec<Option<Mark>>>,
    /// The ticks and cages in which a carry also set a warning.
    pub warned_by_carry: Vec<(usize, usize)>,
}

impl Chart {
    /// Charts the cycle that the timeline is in or about to begin, and leaves it at the cycle's end.
    pub fn of(timeline: &mut Timeline, carriage: CarriageId) -> Self {
        let start = if timeline.is_at(StepUnit::Cycle) { timeline.tick() } else { timeline.previous(StepUnit::Cycle) };
        timeline.seek(start);
        let axis = timeline.plan().floor.carriages[carriage].axis;
        let mut ticks = Vec::new();
        let mut warned_by_carry = Vec::new();
        while (ticks.is_empty() || !timeline.is_at(StepUnit::Cycle)) && timeline.step() {
            let events = timeline.engine().events().to_vec();
            let snapshot = timeline.pair(timeline.tick() as f64).after;
            let mark = |(cage, parts): (usize, &CageState)| {
                let turning = snapshot.trains().is_turning(axis, cage);
                let marks = [
                    (events.contains(&Event::Carry { carriage, cage }), Mark::Carried),
                    (
                        parts.warned
                            && cage >= snapshot.cages_swept(carriage)
                            && (!turning || events.contains(&Event::Warning { carriage, cage })),
                        Mark::Warned,
                    ),
                    (parts.in_line, Mark::InLine),
                    (turning, Mark::Turning),
                ];
                marks.into_iter().find(|(so, _)| *so).map(|(_, mark)| mark)
            };
            let does_both = |&cage: &usize| {
                events.contains(&Event::Carry { carriage, cage }) && events.contains(&Event::Warning { carriage, cage })
            };
            let cages = timeline.plan().floor.stacks[axis].cages.clone();
            warned_by_carry.extend(cages.filter(does_both).map(|cage| (ticks.len(), cage)));
            ticks.push(snapshot.cages(carriage).iter().enumerate().map(mark).collect());
        }
        Self { start, ticks, warned_by_carry }
    }

    /// From the tick of the first warning to the end of that of the last carry.
    pub fn carrying(&self) -> Option<std::ops::Range<usize>> {
        let has = |mark: Mark| move |cages: &Vec<Option<Mark>>| cages.contains(&Some(mark));
        let first = self.ticks.iter().position(has(Mark::Warned))?;
        Some(first..self.ticks.iter().rposition(has(Mark::Carried)).unwrap_or(first) + 1)
    }

    /// How many cages, from the units up, have anything to show.
    pub fn cages_used(&self) -> usize {
        self.ticks.iter().filter_map(|cages| cages.iter().rposition(Option::is_some)).max().map_or(0, |top| top + 1)
    }
}
