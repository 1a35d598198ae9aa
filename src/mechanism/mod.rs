//! The parts and the tick. A number exists here only as the positions of wheels, and nothing here
//! does arithmetic on one: a gear knows one tooth on and one tooth back, and a feeler knows its notch.

pub(crate) mod barrels;
pub(crate) mod cards;
pub(crate) mod carriage;
mod engine;
pub(crate) mod event;
mod frame;
pub(crate) mod gearing;
pub(crate) mod load;
mod locks;
pub(crate) mod output;
mod plugin;
pub(crate) mod shaft;
pub(crate) mod snapshot;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod trains;
pub(crate) mod wheels;

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
pub use engine::Engine;
pub use event::Outcome;
pub use plugin::{MechanismPlugin, Printed, Stopped};
pub use wheels::{Axis, Gear};

use crate::plan::Machine;
use bevy::ecs::system::ScheduleSystem;
use shaft::Stroke;

/// One unit of time, in the order in which motion passes through the engine.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum Tick {
    /// The main shaft moves on to its next stroke.
    Shaft,
    /// A card is pressed against its needles if the barrels are at rest; or, at the end of a cycle,
    /// the barrels feel the mill and turn.
    Order,
    /// Cams lift the pinions and withdraw the locks that the studs have ordered, or put them back.
    Cams,
    /// Driven axes turn one tooth, and with them all that is in gear.
    Turn,
    /// Wheels that passed from 9 to 0 set their warning levers, and carry sectors advance their wheels.
    Carry,
    /// Play leaves wheels out of true, and the locks push them home or jam. Only with play.
    Locks,
    /// The printer, the plotter and the bell work, and the chains move on.
    Finish,
    /// The work of this tick is reckoned up. Only when the load is measured.
    Load,
}

/// A schedule for each stroke of the cycle, holding only the systems that act in it. Most ticks then
/// run three systems instead of a dozen, and that is most of their cost.
struct Cams(Vec<Schedule>);

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct UnitOfTime(usize);

impl Cams {
    fn cut_for(machine: &Machine) -> Self {
        let blank = |cam: usize| {
            use Tick::*;
            let mut schedule = Schedule::new(UnitOfTime(cam));
            schedule.set_executor(SingleThreadedExecutor::new()).set_apply_final_deferred(false);
            schedule.configure_sets((Shaft, Order, Cams, Turn, Carry, Locks, Finish, Load).chain());
            schedule
        };
        let mut cams = Self((0..Stroke::KINDS.len()).map(blank).collect());
        shaft::plugin(&mut cams);
        barrels::plugin(&mut cams);
        gearing::plugin(&mut cams);
        carriage::plugin(&mut cams);
        cards::plugin(&mut cams);
        if machine.options.play > 0.0 {
            locks::plugin(&mut cams);
        }
        cams
    }

    /// Has a system act in these strokes. `Stroke::TURN` stands for all nine of giving off.
    fn work<M>(&mut self, strokes: &[Stroke], set: Tick, system: impl IntoScheduleConfigs<ScheduleSystem, M> + Copy) {
        for stroke in strokes {
            self.0[stroke.kind()].add_systems(system.in_set(set.clone()));
        }
    }

    /// One unit of time. The stroke must be the one that the shaft is coming to.
    #[inline]
    fn run(&mut self, stroke: Stroke, world: &mut World) {
        self.0[stroke.kind()].run(world);
    }
}
