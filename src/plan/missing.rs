//! The parts that faults name, found on a plan.

use super::barrels::VerticalId;
use super::{CarriageKind, Fault, Plan, StackId};
use crate::input::{Problem, nearest};

/// The parts that a list of faults comes to on one plan. Warnings and wires go by carriage and cage.
#[derive(Clone, Debug, Default)]
pub struct Missing {
    pub warnings: Vec<(usize, usize)>,
    pub wires: Vec<(usize, usize)>,
    pub levers: Vec<usize>,
    pub studs: Vec<(VerticalId, usize)>,
    pub stuck: Vec<StackId>,
    pub locks: bool,
}

impl Missing {
    pub fn of(faults: &[Fault], plan: &Plan) -> Result<Self, Problem> {
        let mut missing = Self::default();
        for fault in faults {
            let refuse = |hint| Problem::usage(format!("`{fault}`: there is no such part")).hint(hint);
            missing.take_out(fault, plan).map_err(refuse)?;
        }
        Ok(missing)
    }

    /// The same parts as faults again, one for each part.
    pub fn faults(&self, plan: &Plan) -> Vec<Fault> {
        let axis = |carriage: usize| Some(plan.floor.stacks[plan.floor.carriages[carriage].axis].name.clone());
        let stud = |&(place, row): &(VerticalId, usize)| {
            Fault::Stud(plan.vertical(place).label.clone(), plan.barrels[place.barrel].rows[row].name.clone())
        };
        (self.warnings.iter().map(|&(carriage, cage)| Fault::Warning(axis(carriage), cage)))
            .chain(self.wires.iter().map(|&(carriage, cage)| Fault::Wire(axis(carriage), cage)))
            .chain(self.levers.iter().map(|&lever| Fault::Lever(plan.levers[lever].name.clone())))
            .chain(self.studs.iter().map(stud))
            .chain(self.stuck.iter().map(|&stack| Fault::Stuck(plan.floor.stacks[stack].name.clone())))
            .chain(self.locks.then_some(Fault::Locks))
            .collect()
    }

    fn take_out(&mut self, fault: &Fault, plan: &Plan) -> Result<(), String> {
        fn find<'a>(name: &str, names: impl Iterator<Item = &'a String> + Clone) -> Result<usize, String> {
            names.clone().position(|known| known == name).ok_or_else(|| nearest(name, names))
        }
        match fault {
            Fault::Wire(..) if plan.carriage == CarriageKind::Sequential => {
                return Err("only the anticipating carriage has movable wires".into());
            }
            Fault::Wire(axis, cage) => self.wires.extend(in_carriages(plan, axis, *cage)?),
            Fault::Warning(axis, cage) => self.warnings.extend(in_carriages(plan, axis, *cage)?),
            Fault::Lever(name) => self.levers.push(find(name, plan.levers.iter().map(|l| &l.name))?),
            Fault::Stuck(name) => {
                let locked = plan.floor.stacks.iter().filter(|stack| stack.has_figures());
                find(name, locked.map(|stack| &stack.name))?;
                self.stuck.extend(plan.floor.find(name));
            }
            Fault::Stud(label, name) => {
                let places: Vec<VerticalId> = plan.places().collect();
                let place = places[find(label, places.iter().map(|&at| &plan.vertical(at).label))?];
                let (studs, rows) = (&plan.vertical(place).studs, &plan.barrels[place.barrel].rows);
                self.studs.push((place, studs[find(name, studs.iter().map(|&row| &rows[row].name))?]));
            }
            Fault::Locks => self.locks = true,
        }
        Ok(())
    }
}

fn in_carriages(plan: &Plan, axis: &Option<String>, cage: usize) -> Result<Vec<(usize, usize)>, String> {
    let axes = plan.floor.carriages.iter().map(|carriage| &plan.floor.stacks[carriage.axis]);
    let named = axes.clone().enumerate().filter(|(_, stack)| axis.as_ref().is_none_or(|a| *a == stack.name));
    let Some(tallest) = named.clone().map(|(_, stack)| stack.figures()).max() else {
        return Err(nearest(axis.as_deref().unwrap_or_default(), axes.map(|stack| &stack.name)));
    };
    if cage >= tallest {
        return Err(format!("the cages are numbered from 0 at the units to {}", tallest - 1));
    }
    Ok(named.filter(|(_, stack)| cage < stack.figures()).map(|(index, _)| (index, cage)).collect())
}
