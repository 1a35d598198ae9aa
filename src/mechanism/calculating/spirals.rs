//! The spirals, which choose the cages in which a bridge goes into gear.
//!
//! A lifter raises the whole spiral, and each of its shelves that is then under a tappet takes that cage's pinions up.
//! Between cycles a pawl turns it on against a spring, and a detent holds it.

use bevy::ecs::prelude::*;

use super::wheels::CageSet;
use crate::mechanism::chassis::Chassis;
use crate::mechanism::control::orders::Orders;
use crate::mechanism::parts::{Part, Parts, indexed_by, rest_all, two_way_part};
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::Stud;
use crate::plan::faults::holder::Holder;
use crate::plan::floor::SpiralPlan;
use crate::plan::{JointAxis, Role, SpiralId, SpiralPart};

pub fn fit(bench: &mut Workbench) {
    let spirals = &bench.machine.plan.floor.spirals;
    let each = |part| spirals.keys().map(move |spiral| Role::Spiral(spiral, part));
    bench.fit_each::<Spiral>(each(SpiralPart::Shaft));
    bench.fit_each::<SpiralPawl>(each(SpiralPart::Pawl));
    bench.fit_each::<Detent>(each(SpiralPart::Detent));
}

indexed_by!(SpiralId: Spiral, SpiralPawl, Detent);

two_way_part!(SpiralPawl, "It is pushing its spiral.", "It is at rest.");
two_way_part!(Detent, "It is drawn back.", "It is holding its spiral.");

#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spiral {
    /// The tooth of its ratchet at which the detent stands.
    place: u8,
    is_out: bool,
}

impl Spiral {
    #[inline]
    pub fn shelves_under_pinions(self, plan: &SpiralPlan) -> CageSet {
        plan.shelves[usize::from(self.place)]
    }

    /// What a feeler knows.
    #[inline]
    pub fn stands_at(self, notch: u8) -> bool {
        self.place == notch
    }

    /// At its last place it comes against a stop.
    fn turn_on(&mut self, plan: &SpiralPlan) {
        if !self.is_out && !self.stands_at(plan.last_place()) {
            self.place += 1;
        }
    }

    fn spring_back(&mut self) {
        self.place = 0;
    }
}

impl Part for Spiral {
    fn travel(&self, _: JointAxis) -> f64 {
        self.place.into()
    }

    fn is_out(&self) -> bool {
        self.is_out
    }

    fn take_out(&mut self) {
        self.is_out = true;
    }
}

pub fn turn_or_release(
    (chassis, orders): (Res<Chassis>, Res<Orders>),
    (mut spirals, mut pawls, mut detents): (Parts<Spiral>, Parts<SpiralPawl>, Parts<Detent>),
) {
    let spirals = spirals.all();
    for &(_, stud) in &orders.caught {
        match stud {
            Stud::TurnSpiral(spiral) => {
                let pawl = &mut pawls.all()[spiral];
                pawl.set(true);
                if pawl.is_thrown() {
                    spirals[spiral].turn_on(&chassis.plan.floor.spirals[spiral]);
                }
            }
            Stud::ReleaseSpiral(spiral) => {
                let detent = &mut detents.all()[spiral];
                detent.set(true);
                if detent.is_thrown() {
                    spirals[spiral].spring_back();
                }
            }
            _ => {}
        }
    }
}

/// A spiral that has no detent follows its pawl back.
pub fn put_back_pawls(
    chassis: Res<Chassis>,
    (mut spirals, mut pawls, mut detents): (Parts<Spiral>, Parts<SpiralPawl>, Parts<Detent>),
) {
    rest_all(pawls.all());
    rest_all(detents.all());
    for spiral in chassis.plan.floor.spirals.keys().filter(|&spiral| chassis.lacks(Holder::Detent(spiral))) {
        spirals.all()[spiral].spring_back();
    }
}
