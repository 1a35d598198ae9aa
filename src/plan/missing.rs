//! The parts that faults name, found on a plan.

use super::barrels::VerticalId;
use super::{CarriageKind, CarriagePart, Fault, Plan, Role, StackId};
use crate::input::{Problem, nearest};

/// The parts that a list of faults comes to on one plan.
#[derive(Clone, Debug, Default)]
pub struct Missing {
    /// By role and cage.
    pub parts: Vec<(Role, usize)>,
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
        let stud = |&(place, row): &(VerticalId, usize)| {
            Fault::Stud(plan.vertical(place).label.clone(), plan.barrels[place.barrel].rows[row].name.clone())
        };
        (self.parts.iter().filter_map(|&(role, cage)| role.fault(plan, cage)))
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
            Fault::Wire(axis, cage) => self.parts.extend(in_carriages(plan, axis, CarriagePart::MovableWire, *cage)?),
            Fault::Warning(axis, cage) => self.parts.extend(in_carriages(plan, axis, CarriagePart::Warning, *cage)?),
            Fault::Lever(name) => self.parts.push((Role::Lever(find(name, plan.levers.iter().map(|l| &l.name))?), 0)),
            Fault::Control(name) => {
                let named = |(role, cage): (Role, usize)| Some((role.fault(plan, cage)?.to_string(), (role, cage)));
                let is_of_its_kind = |known: &(String, _)| known.0.split(':').next() == name.split(':').next();
                let known: Vec<_> = plan.control_parts().into_iter().filter_map(named).filter(is_of_its_kind).collect();
                // A label may have a colon of its own, and a space after it.
                let is_it = |known: &&(String, _)| known.0.split(':').map(str::trim).eq(name.split(':').map(str::trim));
                let hint = || match known.is_empty() {
                    true => "this machine has none of that kind".into(),
                    false => nearest(name, known.iter().map(|known| &known.0)),
                };
                self.parts.push(known.iter().find(is_it).ok_or_else(hint)?.1);
            }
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

fn in_carriages(
    plan: &Plan,
    axis: &Option<String>,
    part: CarriagePart,
    cage: usize,
) -> Result<Vec<(Role, usize)>, String> {
    let axes = plan.floor.carriages.iter().map(|carriage| &plan.floor.stacks[carriage.axis]);
    let named = axes.clone().enumerate().filter(|(_, stack)| axis.as_ref().is_none_or(|a| *a == stack.name));
    let Some(tallest) = named.clone().map(|(_, stack)| stack.figures()).max() else {
        return Err(nearest(axis.as_deref().unwrap_or_default(), axes.map(|stack| &stack.name)));
    };
    if cage >= tallest {
        return Err(format!("the cages are numbered from 0 at the units to {}", tallest - 1));
    }
    Ok(named
        .filter(|(_, stack)| cage < stack.figures())
        .map(|(index, _)| (Role::Carriage(index, part), cage))
        .collect())
}
