//! The parts that faults name, found on a plan.

use super::control_fault::{ControlFault, ControlKind, control_parts};
use super::holder::Holder;
use crate::input::{Problem, nearest};
use crate::plan::barrels::Stud;
use crate::plan::drive::Camshaft;
use crate::plan::{
    CarriageKind, CarriagePart, Fault, LeverId, NamedPiece, OrderId, Plan, Role, StackId, StudRowId, VerticalId,
};

/// The parts that a list of faults comes to on one plan.
#[derive(Clone, Debug, Default)]
pub struct Missing {
    /// By role and cage.
    pub parts: Vec<(Role, usize)>,
    /// Metal that works a part, single wedges of locks, and the parts that only `part:` takes away.
    pub pieces: Vec<NamedPiece>,
    /// The parts that do nothing for want of others.
    pub idle: Vec<(Role, usize)>,
    /// What no longer holds a part back.
    pub holders: Vec<Holder>,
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
            self.parts.iter().filter_map(|&(role, cage)| Fault::idling(role, cage, plan)).collect();
        faults.extend(self.pieces.iter().map(|piece| Fault::Part(piece.name(plan))));
        faults.dedup();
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

    /// Whether a part is out, or does nothing for want of another.
    pub fn is_idle(&self, role: Role, cage: usize) -> bool {
        self.parts.contains(&(role, cage)) || self.idle.contains(&(role, cage))
    }

    /// Whether some of the metal is not there. `cage` is given for what is repeated.
    pub fn lacks(&self, plan: &Plan, NamedPiece { member, role, cage }: NamedPiece) -> bool {
        let is_piece = |piece: &NamedPiece| {
            (piece.member, piece.role) == (member, role)
                && (piece.cage.is_none() || piece.cage == cage || cage.is_none() && member.is_some())
        };
        let is_part = match role {
            _ if member.is_some() => false,
            Role::Lock(_) => self.locks || self.parts.contains(&(role, 0)),
            // On a direct drive, the stud on a bar does the work of a barrel's stud as well.
            Role::Rod(order) if plan.is_direct() => {
                let is_its =
                    |&(vertical, row): &(VerticalId, StudRowId)| plan.barrels[vertical.barrel].rows[row].order == order;
                self.parts.contains(&(role, 0)) || self.studs.iter().any(is_its)
            }
            _ => self.parts.contains(&(role, cage.unwrap_or(0))),
        };
        is_part || self.pieces.iter().any(is_piece)
    }

    fn take_out_piece(&mut self, piece: NamedPiece, plan: &Plan) {
        match (piece.member, piece.role, piece.cage) {
            (Some(_), ..) | (None, Role::Lock(_), Some(_)) => self.pieces.push(piece),
            (None, role, _) if role.has_a_fault_that_only_idles(plan) => {
                self.pieces.push(NamedPiece { cage: None, ..piece });
                self.idle.push((role, 0));
            }
            (None, Role::Lock(_), None) => self.parts.push((piece.role, 0)),
            (None, role, _) => self.parts.extend(piece.cages(plan).map(|cage| (in_its_place(role, plan), cage))),
        }
        self.idle.extend(piece.idles(plan));
        self.holders.extend(Holder::lost_with(piece.member, piece.role, plan));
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
            Fault::Control(text) => {
                for (role, cage) in control_parts_named(plan, text)? {
                    self.parts.push((in_its_place(role, plan), cage));
                }
            }
            Fault::Part(name) => {
                for piece in NamedPiece::find(name, plan)? {
                    self.take_out_piece(piece, plan);
                }
            }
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

/// What does a part's work. A direct drive has no catches or stud levers, and its cams follow each other with no arms
/// or sectors to choose them, so long as the dog is in.
fn in_its_place(role: Role, plan: &Plan) -> Role {
    let is_ring = |order: OrderId| plan.linkage.orders[order].stud == Stud::Ring;
    match role {
        _ if !plan.is_direct() => role,
        Role::Catch(order) if !is_ring(order) => Role::Rod(order),
        Role::StudLever { barrel, row } => Role::Rod(plan.barrels[barrel].rows[row].order),
        Role::SelectorArm(arm) if plan.choosing_arms().contains(&arm) => role,
        Role::SelectorArm(_) | Role::ReducingSector(_) | Role::BarrelPinion(_) => Role::Clutch(Camshaft::Cycle),
        _ => role,
    }
}

fn find<'a, T: Copy>(name: &str, among: impl Iterator<Item = T>, name_of: impl Fn(T) -> &'a String) -> Result<T, Hint> {
    let among: Vec<T> = among.collect();
    let found = among.iter().copied().find(|&one| name_of(one) == name);
    found.ok_or_else(|| nearest(name, among.into_iter().map(name_of)))
}

/// There is one, unless it is a size of sector that a barrel has twice.
fn control_parts_named(plan: &Plan, text: &str) -> Result<Vec<(Role, usize)>, Hint> {
    let (word, fields) = text.split_once(':').unwrap_or((text, ""));
    let kind = ControlKind::named(word);
    let wanted = kind.and_then(|kind| ControlFault::parse(kind, fields));
    let mut named = Vec::new();
    let mut others = Vec::new();
    for (role, cage) in control_parts(plan) {
        let fault = ControlFault::of(role, cage, plan).expect("every control part has a fault");
        if wanted.as_ref() == Some(&fault) {
            named.push((role, cage));
        } else if Some(fault.kind()) == kind {
            others.push(fault.to_string());
        }
    }
    if !named.is_empty() {
        return Ok(named);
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
