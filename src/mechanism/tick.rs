//! One unit of time: which systems act in it, and in what order.

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::ecs::system::ScheduleSystem;

use crate::plan::drive::{Cam, Lobe, Stroke};

/// The order in which motion passes through the engine, once the crank has lifted a follower.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct UnitOfTime;

/// The schedules that follow those of the cams.
const FIRST_TURN: usize = Cam::ALL.len();
const DWELL: usize = FIRST_TURN + 1;

/// A schedule for each cam, holding only the systems that its follower works. Most ticks then run one
/// or two systems instead of twenty, and that is most of their cost.
pub struct StrokeSchedules {
    strokes: Vec<Schedule>,
    /// For each cam, what it works only in the few cycles in which that is in gear.
    asides: Vec<Option<Schedule>>,
}

fn blank() -> Schedule {
    use Tick::*;
    let mut schedule = Schedule::new(UnitOfTime);
    schedule.set_executor(SingleThreadedExecutor::new()).set_apply_final_deferred(false);
    schedule
        .configure_sets((Press, Steer, Select, Choose, Order, Cams, Turn, Carry, Locks, Finish, Plot, Load).chain());
    schedule
}

impl StrokeSchedules {
    pub fn new() -> Self {
        Self { strokes: (0..=DWELL).map(|_| blank()).collect(), asides: Cam::ALL.map(|_| None).into() }
    }

    /// Has a system act whenever the follower of one of these cams is lifted.
    pub fn work<M>(&mut self, cams: &[Cam], set: Tick, system: impl IntoScheduleConfigs<ScheduleSystem, M> + Copy) {
        for stroke in cams.iter().map(|&cam| cam as usize).chain(cams.contains(&Cam::Turn).then_some(FIRST_TURN)) {
            self.strokes[stroke].add_systems(system.in_set(set));
        }
    }

    /// Has a system act at the turning cam's first lobe only.
    pub fn work_at_first_turn<M>(&mut self, set: Tick, system: impl IntoScheduleConfigs<ScheduleSystem, M>) {
        self.strokes[FIRST_TURN].add_systems(system.in_set(set));
    }

    pub fn work_always<M>(&mut self, set: Tick, system: impl IntoScheduleConfigs<ScheduleSystem, M> + Copy) {
        self.strokes.iter_mut().for_each(|stroke| _ = stroke.add_systems(system.in_set(set)));
    }

    /// As `work`, after all else, in cycles that have `Status::has_asides`.
    pub fn work_aside<M>(&mut self, cams: &[Cam], system: impl IntoScheduleConfigs<ScheduleSystem, M> + Copy) {
        for &cam in cams {
            self.asides[cam as usize].get_or_insert_with(blank).add_systems(system);
        }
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
        self.asides[cam as usize].iter_mut().for_each(|aside| aside.run(world));
    }
}
