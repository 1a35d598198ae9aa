//! The main shaft, and the camshafts that its clutches couple to it one at a time.

use bevy::ecs::prelude::*;

use crate::mechanism::chassis::Chassis;
use crate::mechanism::parts::{Part, Parts, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::drive::{Cam, Camshaft, Lobe, Profiles, Stroke, TICKS_A_TURN};
use crate::plan::{JointAxis, Role};

/// The main shaft comes after the camshafts.
const MAIN: usize = Camshaft::ALL.len();

pub fn fit(bench: &mut Workbench) {
    let profiles = Profiles::cut(bench.machine.plan.timing);
    for shaft in Camshaft::ALL {
        bench.fit(Role::Camshaft(shaft), Shaft { step: profiles.last(shaft) });
        let mut clutch = Clutch::default();
        clutch.set(shaft == Camshaft::Cycle);
        bench.fit(Role::Clutch(shaft), clutch);
    }
    bench.fit(Role::MainShaft, Shaft { step: 0 });
    bench.fit_each::<Follower>(Cam::ALL.map(Role::Cam));
}

#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shaft {
    pub step: u8,
}

impl Shaft {
    #[inline]
    fn turn(&mut self, last: u8) {
        self.step = if self.step == last { 0 } else { self.step + 1 };
    }
}

impl Part for Shaft {
    fn travel(&self, _: JointAxis) -> f64 {
        self.step.into()
    }
}

two_way_part!(
    /// Its dog is slipped in by whatever needs the camshaft, and knocked out after one turn. The cycle's stays in.
    Clutch,
    "Its dog is in.",
    "Its dog is out."
);
two_way_part!(Follower, "Its follower is lifted.", "Its follower is down.");

/// The camshaft that has the drive. One that is coupled in the course of another's turn holds that one still.
#[inline]
fn coupled(profiles: &Profiles, shafts: &[Shaft], clutches: &[Clutch]) -> Option<Camshaft> {
    let is_let_in = |shaft| shaft != Camshaft::Carriage || shafts[Camshaft::Cycle as usize].step == profiles.hand_over;
    Camshaft::ALL.into_iter().rev().find(|&shaft| clutches[shaft as usize].is_thrown() && is_let_in(shaft))
}

/// Turns the crank through one unit of time. Returns the lobe that has lifted its follower.
pub fn turn_crank(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    (mut shafts, mut clutches, mut followers): (Parts<Shaft>, Parts<Clutch>, Parts<Follower>),
) -> Lobe {
    let profiles = &chassis.profiles;
    let status = status.bypass_change_detection();
    let shafts = shafts.all();
    let clutches = clutches.all();
    let followers = &mut followers.all()[..Cam::ALL.len()];
    shafts[MAIN].turn(TICKS_A_TURN - 1);
    rest_all(followers);
    let mut lifted = None;
    if let Some(camshaft) = coupled(profiles, shafts, clutches) {
        let shaft = &mut shafts[camshaft as usize];
        let last = profiles.last(camshaft);
        shaft.turn(last);
        clutches[camshaft as usize].set(camshaft == Camshaft::Cycle || shaft.step != last);
        if camshaft == Camshaft::Cycle && shaft.step == 0 {
            status.cycles += 1;
        }
        if let Some((cam, stroke)) = profiles.lobes[camshaft as usize][usize::from(shaft.step)] {
            let follower = &mut followers[cam as usize];
            follower.set(true);
            lifted = follower.is_thrown().then_some((cam, stroke));
        }
    }
    status.stroke = lifted.map_or(Stroke::Dwell, |(_, stroke)| stroke);
    status.tick += 1;
    lifted
}
