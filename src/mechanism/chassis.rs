//! What never moves: the design, and where each device's parts are among those of their kind.

use std::ops::Range;
use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::prelude::Deref;

use super::gaps::Gaps;
use super::workbench::Register;
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::index::TiVec;
use crate::plan::drive::Profiles;
use crate::plan::faults::holder::Holder;
use crate::plan::{BarrelId, CarriageId, CarriagePart, Machine, Plan, Role, StackId, StudRowId};

#[derive(Resource, Clone, Deref)]
pub struct Chassis(Arc<Fixtures>);

pub struct Fixtures {
    pub machine: Machine,
    pub plan: Arc<Plan>,
    pub profiles: Profiles,
    pub register: Register,
    pub gaps: Gaps,
    /// Where each stack's cage 0 is, or would be, among the gears.
    pub floors: TiVec<StackId, usize>,
    /// The stack whose lock is withdrawn with each one's, or else itself.
    pub unlocked_with: TiVec<StackId, StackId>,
    /// Each carriage's warning levers, and likewise its wires and sectors.
    pub cages: TiVec<CarriageId, Range<usize>>,
    /// The lever of each barrel's first row.
    first_stud_levers: TiVec<BarrelId, usize>,
    /// By chain.
    pub needles: [Range<usize>; 3],
    pub type_wheels: Vec<(StackId, Range<usize>)>,
}

impl Chassis {
    pub fn new(machine: &Machine, register: Register) -> Self {
        let plan = machine.plan.clone();
        let floor_of = |stack| register.rows(Role::Gear(stack)).start - plan.floor.stacks[stack].cages.start;
        let cages_of = |carriage| register.rows(Role::Carriage(carriage, CarriagePart::Warning));
        let needles_of = |chain| {
            let first = register.rows(Role::Needle(chain, code::at(0, 0))).start;
            first..first + code::places(chain, plan.size.figures).count()
        };
        let mut first_stud_levers = TiVec::new();
        let mut stud_levers = 0;
        for barrel in &plan.barrels {
            first_stud_levers.push(stud_levers);
            stud_levers += barrel.rows.len();
        }
        Self(Arc::new(Fixtures {
            profiles: Profiles::cut(plan.timing),
            floors: plan.floor.stacks.keys().map(floor_of).collect(),
            unlocked_with: plan.floor.stacks.keys().map(|own| plan.floor.unlocked_with(own).unwrap_or(own)).collect(),
            cages: plan.floor.carriages.keys().map(cages_of).collect(),
            first_stud_levers,
            needles: if plan.mill.is_some() { Chain::ALL.map(needles_of) } else { Default::default() },
            type_wheels: plan.printed().into_iter().map(|id| (id, register.rows(Role::TypeWheel(id)))).collect(),
            gaps: Gaps::of(machine),
            machine: machine.clone(),
            register,
            plan,
        }))
    }

    #[inline]
    pub fn lacks(&self, holder: Holder) -> bool {
        self.machine.missing.holders.contains(&holder)
    }

    /// A stud lever's place among all the barrels' levers.
    #[inline]
    pub fn stud_lever(&self, barrel: BarrelId, row: StudRowId) -> usize {
        self.first_stud_levers[barrel] + row.0
    }

    /// A gear's place among all the gears.
    #[inline]
    pub fn gear(&self, stack: StackId, cage: usize) -> usize {
        assert!(self.plan.floor.stacks[stack].cages.contains(&cage), "{stack:?} has no cage {cage}");
        self.floors[stack] + cage
    }
}
