//! The barrels, and the levers in which the mill remembers.

use bevy::ecs::prelude::*;

use crate::mechanism::parts::{Part, indexed_by, two_way_part};
use crate::mechanism::workbench::Workbench;
use crate::plan::{BarrelId, JointAxis, LeverId, Role, VerticalId};

pub fn fit(bench: &mut Workbench) {
    let plan = &bench.machine.plan;
    bench.fit_each::<Barrel>(plan.barrels.keys().map(Role::Barrel));
    bench.fit_each::<Lever>(plan.levers.keys().map(Role::Lever));
}

indexed_by!(BarrelId: Barrel);
indexed_by!(LeverId: Lever);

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
    fn travel(&self, joint_axis: JointAxis) -> f64 {
        if joint_axis == JointAxis::Turn { self.place.into() } else { self.pressing.into() }
    }
}

/// The verticals that face their levers. A sound engine has at most one, and none when it is at rest.
#[inline]
pub fn facing(barrels: &[Barrel]) -> impl Iterator<Item = VerticalId> {
    barrels
        .iter()
        .enumerate()
        .filter_map(|(barrel, whole)| Some(VerticalId { barrel: BarrelId(barrel), vertical: whole.vertical()? }))
}

two_way_part!(
    /// Stays as the last rod left it.
    Lever,
    "It is up.",
    "It is down."
);
