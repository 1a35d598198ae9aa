//! The parts that faults name, found on a plan.

use super::control_fault::{ControlFault, ControlKind, control_parts};
use crate::input::{Problem, nearest};
use crate::plan::{CarriageKind, CarriagePart, Fault, LeverId, Plan, Role, StackId, StudRowId, VerticalId};

/// The parts that a list of faults comes to on one plan.
#[derive(Clone, Debug, Default)]
pub struct Missing {
    /// By role and cage.
    pub parts: Vec<(Role, usize)>,
    pub studs: Vec<(VerticalId, StudRowId)>,
    pub stuck: Vec<StackId>,
    pub locks: bool,
}

/// What to say to someone who has named a part that is not there.
type Hint = String;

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
        let mut faults: Vec<Fault> =
            self.parts.iter().filter_map(|&(role, cage)| Fault::of(role, cage, plan)).collect();
        for &(vertical, row) in &self.studs {
            let name = plan.barrels[vertical.barrel].rows[row].name.clone();
            faults.push(Fault::Stud(plan.vertical(vertical).label.clone(), name));
        }
        faults.extend(self.stuck.iter().map(|&stack| Fault::Stuck(plan.floor.stacks[stack].name.clone())));
        if self.locks {
            faults.push(Fault::Locks);
        }
        faults
    }

    fn take_out(&mut self, fault: &Fault, plan: &Plan) -> Result<(), Hint> {
        match fault {
            Fault::Wire(..) if plan.carriage == CarriageKind::Sequential => {
                return Err("only the anticipating carriage has movable wires".into());
            }
            Fault::Wire(axis, cage) => self.parts.extend(in_carriages(plan, axis, CarriagePart::MovableWire, *cage)?),
            Fault::Warning(axis, cage) => self.parts.extend(in_carriages(plan, axis, CarriagePart::Warning, *cage)?),
            Fault::Lever(name) => {
                let lever: LeverId = find(name, plan.levers.keys(), |lever| &plan.levers[lever].name)?;
                self.parts.push((Role::Lever(lever), 0));
            }
            Fault::Control(text) => self.parts.push(control_part(plan, text)?),
            Fault::Stuck(name) => {
                let stacks = &plan.floor.stacks;
                let locked = stacks.keys().filter(|&stack| stacks[stack].has_figures());
                self.stuck.push(find(name, locked, |stack| &stacks[stack].name)?);
            }
            Fault::Stud(label, name) => {
                let vertical = find(label, plan.places(), |vertical| &plan.vertical(vertical).label)?;
                let rows = &plan.barrels[vertical.barrel].rows;
                let row = find(name, plan.vertical(vertical).studs.iter().copied(), |row| &rows[row].name)?;
                self.studs.push((vertical, row));
            }
            Fault::Locks => self.locks = true,
        }
        Ok(())
    }
}

fn find<'a, T: Copy>(name: &str, among: impl Iterator<Item = T>, name_of: impl Fn(T) -> &'a String) -> Result<T, Hint> {
    let among: Vec<T> = among.collect();
    let found = among.iter().copied().find(|&one| name_of(one) == name);
    found.ok_or_else(|| nearest(name, among.into_iter().map(name_of)))
}

fn control_part(plan: &Plan, text: &str) -> Result<(Role, usize), Hint> {
    let (word, fields) = text.split_once(':').unwrap_or((text, ""));
    let kind = ControlKind::named(word);
    let wanted = kind.and_then(|kind| ControlFault::parse(kind, fields));
    let mut others = Vec::new();
    for (role, cage) in control_parts(plan) {
        let fault = ControlFault::of(role, cage, plan).expect("every control part has a fault");
        if wanted.as_ref() == Some(&fault) {
            return Ok((role, cage));
        }
        if Some(fault.kind()) == kind {
            others.push(fault.to_string());
        }
    }
    Err(if others.is_empty() { "this machine has none of that kind".into() } else { nearest(text, others) })
}

fn in_carriages(
    plan: &Plan,
    axis: &Option<String>,
    part: CarriagePart,
    cage: usize,
) -> Result<Vec<(Role, usize)>, Hint> {
    let axes = plan.floor.carriages.iter_enumerated().map(|(id, carriage)| (id, &plan.floor.stacks[carriage.axis]));
    let named = axes.clone().filter(|(_, stack)| axis.as_ref().is_none_or(|name| *name == stack.name));
    let Some(tallest) = named.clone().map(|(_, stack)| stack.figures()).max() else {
        return Err(nearest(axis.as_deref().unwrap_or_default(), axes.map(|(_, stack)| &stack.name)));
    };
    if cage >= tallest {
        return Err(format!("the cages are numbered from 0 at the units to {}", tallest - 1));
    }
    let tall_enough = named.filter(|(_, stack)| cage < stack.figures());
    Ok(tall_enough.map(|(carriage, _)| (Role::Carriage(carriage, part), cage)).collect())
}
