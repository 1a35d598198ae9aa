//! Running a faulty engine beside a sound one, to find where they first differ.

use crate::journal::job::MountedJob;
use crate::mechanism::{Engine, Inspect};
use crate::plan::{Machine, MachineOptions};
use crate::platform::clock::Deadline;

/// A deck may never end, so the search does.
const PATIENCE: u64 = 5_000_000;

pub enum Divergence {
    Looking(Box<[Engine; 2]>),
    At(u64),
    /// They agreed for this many ticks.
    NotWithin(u64),
}

/// The stacks that are turning, with their cages and their sense.
fn turning(engine: &Engine) -> impl Iterator<Item = impl PartialEq> {
    let members = engine.trains().members.iter().filter(|member| member.moving != 0);
    members.map(|member| (member.stack, member.moving, member.sense))
}

impl Divergence {
    /// `None` if nothing is wrong with the engine.
    pub fn look_for(faulty: &MountedJob) -> Option<Self> {
        let options = MachineOptions { faults: Vec::new(), play: 0.0, ..faulty.machine.options.clone() };
        let machine =
            Machine::on(faulty.machine.plan.clone(), &options).ok().filter(|_| options != faulty.machine.options)?;
        let mut engines = [faulty.start(), MountedJob { machine, ..faulty.clone() }.start()];
        engines.iter_mut().for_each(Engine::record_in_detail);
        Some(Self::Looking(Box::new(engines)))
    }

    pub fn search_until(&mut self, deadline: Deadline) {
        while let Self::Looking(engines) = self {
            let [faulty, sound] = &mut **engines;
            let going = [faulty.tick(), sound.tick()];
            let alike = faulty.events() == sound.events()
                && turning(faulty).eq(turning(sound))
                && faulty.vertical() == sound.vertical()
                && faulty.outcome() == sound.outcome();
            match sound.ticks() {
                tick if !alike => *self = Self::At(tick),
                tick if going == [false; 2] || tick >= PATIENCE => *self = Self::NotWithin(tick),
                tick if tick.is_multiple_of(256) && deadline.has_passed() => return,
                _ => {}
            }
        }
    }
}
