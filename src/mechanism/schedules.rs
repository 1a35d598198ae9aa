//! The table in `tick.rs`, sorted into a list of systems for each cam.

use bevy::ecs::prelude::*;
use bevy::ecs::system::BoxedSystem;

use super::tick::{self, When};
use crate::plan::drive::{Cam, Lobe, Stroke};
use crate::plan::{CarriageKind, Machine};

/// Systems that use no commands and never run side by side. A list spares each tick the cost of Bevy's executor.
#[derive(Default)]
struct SystemList(Vec<BoxedSystem>);

impl SystemList {
    fn add(&mut self, mut system: BoxedSystem, world: &mut World) {
        system.initialize(world);
        self.0.push(system);
    }

    #[inline]
    fn run(&mut self, world: &mut World) {
        for system in &mut self.0 {
            system.run_without_applying_deferred((), world).expect("all that a system works has been fitted");
        }
    }
}

#[derive(Default)]
pub struct CamSchedules {
    by_cam: [SystemList; Cam::ALL.len()],
    /// In place of the turning cam's, at its first lobe.
    first_lobe: SystemList,
    /// When no follower is lifted.
    dwell: SystemList,
    rare_by_cam: [SystemList; Cam::ALL.len()],
}

impl CamSchedules {
    pub fn new(machine: &Machine, world: &mut World) -> Self {
        let mut schedules = Self::default();
        for row in tick::table().into_iter().filter(|row| is_fitted(row.when, machine)) {
            match row.when {
                When::Rarely => schedules.rare_by_cam[row.cam as usize].add((row.system)(), world),
                When::FirstLobe => {}
                _ => schedules.by_cam[row.cam as usize].add((row.system)(), world),
            }
            if row.cam == Cam::Turn && row.when != When::Rarely {
                schedules.first_lobe.add((row.system)(), world);
            }
        }
        schedules
    }

    /// Has a system follow the table's in every tick.
    pub fn add_to_every_tick<M>(&mut self, system: impl IntoSystem<(), (), M> + Copy, world: &mut World) {
        for list in self.by_cam.iter_mut().chain([&mut self.first_lobe, &mut self.dwell]) {
            list.add(Box::new(IntoSystem::into_system(system)), world);
        }
    }

    #[inline]
    pub fn run(&mut self, lifted: Lobe, world: &mut World) {
        let list = match lifted {
            None => &mut self.dwell,
            Some((_, Stroke::Turn(9))) => &mut self.first_lobe,
            Some((cam, _)) => &mut self.by_cam[cam as usize],
        };
        list.run(world);
    }

    pub fn run_rare(&mut self, cam: Cam, world: &mut World) {
        self.rare_by_cam[cam as usize].run(world);
    }
}

fn is_fitted(when: When, machine: &Machine) -> bool {
    match when {
        When::Anticipating => machine.plan.carriage == CarriageKind::Anticipating,
        When::Sequential => machine.plan.carriage == CarriageKind::Sequential,
        When::WithPlay => machine.options.play > 0.0,
        When::WithSpirals => !machine.plan.floor.spirals.is_empty(),
        When::Held => machine.missing.holders.is_empty(),
        When::Unheld => !machine.missing.holders.is_empty(),
        When::Always | When::FirstLobe | When::Rarely => true,
    }
}
