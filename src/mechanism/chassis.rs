//! What never moves: the design, and where each device's parts are among those of their kind.

use std::ops::Range;
use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::prelude::Deref;

use super::workbench::Register;
use crate::deck::Chain;
use crate::plan::drive::Profiles;
use crate::plan::{CarriagePart, Machine, Plan, Role, StackId};

#[derive(Resource, Clone, Deref)]
pub struct Chassis(Arc<Fixtures>);

pub struct Fixtures {
    pub machine: Machine,
    pub plan: Arc<Plan>,
    pub profiles: Profiles,
    pub register: Register,
    /// For each stack: where its cage 0 is, or would be, among the gears.
    pub floors: Vec<usize>,
    /// For each carriage: its warning levers, and likewise its wires and sectors.
    pub cages: Vec<Range<usize>>,
    /// For each barrel: the lever of its row 0.
    pub stud_levers: Vec<usize>,
    pub needles: [Range<usize>; 3],
    pub type_wheels: Vec<(StackId, Range<usize>)>,
}

impl Chassis {
    pub fn new(machine: &Machine, register: Register) -> Self {
        let plan = machine.plan.clone();
        let stacks = plan.floor.stacks.iter().enumerate();
        let first_levers =
            plan.barrels.iter().scan(0, |next, barrel| Some(std::mem::replace(next, *next + barrel.rows.len())));
        Self(Arc::new(Fixtures {
            profiles: Profiles::cut(plan.timing),
            floors: stacks.map(|(id, stack)| register.rows(Role::Gear(id)).start - stack.cages.start).collect(),
            cages: (0..plan.floor.carriages.len())
                .map(|c| register.rows(Role::Carriage(c, CarriagePart::Warning)))
                .collect(),
            stud_levers: first_levers.collect(),
            needles: Chain::ALL.map(|chain| plan.mill.as_ref().map_or(0..0, |_| register.rows(Role::Needle(chain)))),
            type_wheels: plan.printed().into_iter().map(|id| (id, register.rows(Role::TypeWheel(id)))).collect(),
            machine: machine.clone(),
            register,
            plan,
        }))
    }

    /// A gear's place among all the gears.
    #[inline]
    pub fn gear(&self, stack: StackId, cage: usize) -> usize {
        assert!(self.plan.floor.stacks[stack].cages.contains(&cage), "stack {stack} has no cage {cage}");
        self.floors[stack] + cage
    }
}
