//! Where numbers go in the present cycle.

use crate::mechanism::Inspect;
use crate::plan::barrels::Stud;
use crate::plan::floor::StackKind;
use crate::plan::{Plan, StackId, StudRowId};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Flow {
    /// Every stack that is at work, pinions included, in order.
    pub stacks: Vec<StackId>,
    /// From a stack that drives to one that it drives.
    pub steps: Vec<[StackId; 2]>,
}

/// The orders that are in force. Between cycles they are those that the barrel is about to give.
fn studs(plan: &Plan, now: &impl Inspect) -> Vec<Stud> {
    let Some(place) = now.vertical().filter(|_| now.orders().caught.is_empty()) else {
        return now.orders().caught.iter().map(|&(_, stud)| stud).collect();
    };
    let column = now.chosen_column().and_then(|column| plan.floor.columns().get(column));
    let stud = |&row: &StudRowId| match plan.linkage.orders[plan.barrels[place.barrel].rows[row].order].stud {
        Stud::GiveColumn => Some(Stud::Give(column?.0)),
        Stud::GearColumn | Stud::Retain => Some(Stud::Gear(column?.1, 1)),
        stud => Some(stud),
    };
    plan.vertical(place).studs.iter().filter_map(stud).collect()
}

impl Flow {
    pub fn of(plan: &Plan, now: &impl Inspect) -> Self {
        let floor = &plan.floor;
        let mut flow = Self::default();
        let mut joined = Vec::new();
        let mut reached = Vec::new();
        for stud in studs(plan, now) {
            match stud {
                Stud::Gear(bridge, height) => {
                    let ends = floor.bridges[bridge].ends_at(height);
                    joined.push(ends);
                    flow.stacks.extend(ends.iter().chain(&floor.bridges[bridge].pinions));
                }
                Stud::Give(sector) if let StackKind::Counter(counter) = floor.stacks[sector].kind => {
                    flow.stacks.extend([sector, counter.onto]);
                }
                // An axis that is only being cleared passes nothing on.
                Stud::Give(axis) => reached.push(axis),
                Stud::Read(axis) | Stud::Pawl { axis, .. } | Stud::Print(axis) => flow.stacks.push(axis),
                Stud::Carry(carriage, _) => flow.stacks.push(floor.carriages[carriage].axis),
                _ => {}
            }
        }
        if let Some(store) = floor.store.as_ref().filter(|store| flow.stacks.contains(&store.racks)) {
            let ends = store.fixed.rings.map(|ring| ring.0);
            joined.push(ends);
            flow.stacks.extend(ends);
        }
        let mut next = 0;
        while let Some(&from) = reached.get(next) {
            for [one, other] in joined.extract_if(.., |ends| ends.contains(&from)) {
                let to = if one == from { other } else { one };
                flow.steps.push([from, to]);
                reached.push(to);
            }
            next += 1;
        }
        flow.stacks.sort_unstable();
        flow.stacks.dedup();
        flow
    }
}

/// The highest cage in which any of these stacks has a figure.
pub fn top_cage(plan: &Plan, now: &impl Inspect, stacks: &[StackId]) -> usize {
    let top = |&id: &StackId| {
        let stack = &plan.floor.stacks[id];
        let holds_numbers = stack.has_figures() || stack.kind == StackKind::Central && !stack.is_endless;
        (0..stack.figures()).rfind(|&cage| holds_numbers && !now.tooth(id, cage).is_multiple_of(10))
    };
    stacks.iter().filter_map(top).max().unwrap_or(0)
}
