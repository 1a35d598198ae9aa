//! One unit of time: which systems act in it, and in what order.

use bevy::ecs::prelude::*;
use bevy::ecs::system::BoxedSystem;

use crate::plan::drive::{Cam, Lobe, Stroke};

/// The order in which motion passes through the engine, once the crank has lifted a follower.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tick {
    /// If the barrels are at rest, a card is pressed against its needles.
    Press,
    /// The needles that have gone through work the chains' latches and the jump lever.
    Steer,
    /// They draw the store's selector bars, and a key falls.
    Select,
    /// Selector arms fall, and reducing sectors turn the barrels.
    Choose,
    /// Studs press levers, levers push rods, and rods slip catches; or all these go back.
    Order,
    /// Cams lift the pinions and withdraw the locks whose catches are in, or put them back.
    Cams,
    /// Driven axes turn one tooth, and with them all that is in gear.
    Turn,
    /// The carriages feel, lift and carry.
    Carry,
    /// Play leaves wheels out of true, and the locks push them home or jam. Only with play.
    Locks,
    /// The printer and the bell strike, and the chains move on.
    Finish,
    /// The plotter's pen moves.
    Plot,
    /// The work of this tick is reckoned up. Only when the load is measured.
    Load,
}

/// The systems of one stroke, in order. They use no commands and never run side by side, so a list serves,
/// and spares each tick the cost of Bevy's executor.
#[derive(Default)]
struct StrokeSchedule {
    systems: Vec<(Tick, BoxedSystem)>,
    is_ready: bool,
}

impl StrokeSchedule {
    fn add<M>(&mut self, set: Tick, system: impl IntoSystem<(), (), M>) {
        let place = self.systems.partition_point(|earlier| earlier.0 <= set);
        self.systems.insert(place, (set, Box::new(IntoSystem::into_system(system))));
        self.is_ready = false;
    }

    #[inline]
    fn run(&mut self, world: &mut World) {
        if !std::mem::replace(&mut self.is_ready, true) {
            self.systems.iter_mut().for_each(|(_, system)| _ = system.initialize(world));
        }
        for (_, system) in &mut self.systems {
            system.run_without_applying_deferred((), world).expect("all that a system works has been fitted");
        }
    }
}

/// The schedules that follow those of the cams.
const FIRST_TURN: usize = Cam::ALL.len();
const DWELL: usize = FIRST_TURN + 1;

/// A schedule for each cam, holding only the systems that its follower works. Most ticks then run one
/// or two systems instead of twenty, and that is most of their cost.
#[derive(Default)]
pub struct StrokeSchedules {
    strokes: [StrokeSchedule; DWELL + 1],
    /// For each cam, what it works only in the few cycles in which that is in gear.
    asides: [StrokeSchedule; Cam::ALL.len()],
}

impl StrokeSchedules {
    /// Has a system act whenever the follower of one of these cams is lifted.
    pub fn work<M>(&mut self, cams: &[Cam], set: Tick, system: impl IntoSystem<(), (), M> + Copy) {
        for stroke in cams.iter().map(|&cam| cam as usize).chain(cams.contains(&Cam::Turn).then_some(FIRST_TURN)) {
            self.strokes[stroke].add(set, system);
        }
    }

    /// Has a system act at the turning cam's first lobe only.
    pub fn work_at_first_turn<M>(&mut self, set: Tick, system: impl IntoSystem<(), (), M>) {
        self.strokes[FIRST_TURN].add(set, system);
    }

    pub fn work_always<M>(&mut self, set: Tick, system: impl IntoSystem<(), (), M> + Copy) {
        self.strokes.iter_mut().for_each(|stroke| stroke.add(set, system));
    }

    /// As `work`, after all else, in cycles that have `Status::has_asides`.
    pub fn work_aside<M>(&mut self, cams: &[Cam], system: impl IntoSystem<(), (), M> + Copy) {
        cams.iter().for_each(|&cam| self.asides[cam as usize].add(Tick::Finish, system));
    }

    #[inline]
    pub fn run(&mut self, lifted: Lobe, world: &mut World) {
        let stroke = match lifted {
            None => DWELL,
            Some((_, Stroke::Turn(9))) => FIRST_TURN,
            Some((cam, _)) => cam as usize,
        };
        self.strokes[stroke].run(world);
    }

    pub fn run_aside(&mut self, cam: Cam, world: &mut World) {
        self.asides[cam as usize].run(world);
    }
}
