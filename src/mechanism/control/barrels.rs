//! The barrels, and the levers in which the mill remembers.

use bevy::ecs::prelude::*;

use crate::mechanism::parts::{Part, two_way_part};
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::VerticalId;
use crate::plan::{Role, Way};

pub fn fit(bench: &mut Workbench) {
    let plan = &bench.machine.plan;
    bench.fit_each::<Barrel>((0..plan.barrels.len()).map(Role::Barrel));
    bench.fit_each::<Lever>((0..plan.levers.len()).map(Role::Lever));
}

#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Barrel {
    /// What faces the levers: 0 is the blank, and the verticals follow.
    place: u8,
    /// Whether it has slid forward against its levers.
    pub pressing: bool,
}

impl Barrel {
    #[inline]
    pub fn vertical(self) -> Option<usize> {
        usize::from(self.place).checked_sub(1)
    }

    /// Turns it by a sector's teeth, which are fewer than the places round it.
    #[inline]
    pub(super) fn turn(&mut self, teeth: u8, places: usize) {
        let onward = usize::from(self.place) + usize::from(teeth);
        self.place = onward.checked_sub(places).unwrap_or(onward) as u8;
    }
}

impl Part for Barrel {
    fn travel(&self, way: Way) -> f64 {
        if way == Way::Turn { self.place.into() } else { self.pressing.into() }
    }
}

/// The verticals that face their levers. A sound engine has at most one, and none when it is at rest.
#[inline]
pub fn facing(barrels: &[Barrel]) -> impl Iterator<Item = VerticalId> {
    barrels.iter().enumerate().filter_map(|(barrel, whole)| Some(VerticalId { barrel, vertical: whole.vertical()? }))
}

two_way_part!(
    /// Stays as the last rod left it.
    Lever,
    "It is up.",
    "It is down."
);
