//! The whole engine at one tick: what the picture is drawn from, and what seeking goes back to.

use std::any::Any;
use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::chassis::Chassis;
use super::inspect::Inspect;
use super::parts::Part;
use super::workbench::{AnyPart, Saved, SavedResource};
use crate::geometry::rigid::travel::PartPositions;
use crate::plan::{JointAxis, Role};

/// A copy of everything that was fitted on the workbench.
#[derive(Clone)]
pub struct Snapshot {
    chassis: Chassis,
    saved: Arc<[Box<dyn Saved>]>,
}

/// A part's move between two snapshots, in teeth or in strokes.
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    pub role: Role,
    pub cage: usize,
    pub joint_axis: JointAxis,
    pub from: f64,
    pub to: f64,
}

impl Snapshot {
    pub(super) fn of(world: &World) -> Self {
        let chassis = world.resource::<Chassis>().clone();
        Self { saved: chassis.register.save(world).into(), chassis }
    }

    pub(super) fn restore(&self, world: &mut World) {
        for saved in self.saved.iter() {
            saved.restore(world);
        }
    }

    fn find<T: Any>(&self) -> &T {
        let found = self.saved.iter().find_map(|saved| (&**saved as &dyn Any).downcast_ref());
        found.unwrap_or_else(|| panic!("{} was never fitted", std::any::type_name::<T>()))
    }

    fn components(&self, role: Role, cage: usize) -> impl Iterator<Item = &dyn AnyPart> {
        self.chassis.register.find(role, cage).map(|(kind, row)| self.saved[kind].part(row))
    }

    /// How far a part has moved in one way, in teeth or in strokes. It must be one that can move.
    pub fn travel(&self, role: Role, cage: usize, joint_axis: JointAxis) -> f64 {
        let travel = self.components(role, cage).map(|part| part.travel(joint_axis)).reduce(|sum, more| sum + more);
        travel.unwrap_or_else(|| panic!("{role:?} was never fitted"))
    }

    /// How a part stands, if it says so itself.
    pub fn state(&self, role: Role, cage: usize) -> Option<&'static str> {
        self.components(role, cage).find_map(AnyPart::state)
    }

    pub fn is_out(&self, role: Role, cage: usize) -> bool {
        self.components(role, cage).any(AnyPart::is_out)
    }

    /// Every part that stands otherwise than it did, in the order in which they were fitted. Play is not counted.
    pub fn shifts_since(&self, earlier: &Self) -> Vec<Shift> {
        let has_changed: Vec<bool> =
            self.saved.iter().zip(&*earlier.saved).map(|(now, then)| now.is_parts() && !now.is_like(&**then)).collect();
        let mut shifts = Vec::new();
        for mounting in self.chassis.register.in_order().filter(|mounting| has_changed[mounting.kind]) {
            let role = mounting.role;
            for (row, cage) in mounting.rows.clone().zip(mounting.lowest.unwrap_or(0)..) {
                for &joint_axis in role.ways() {
                    let [from, to] = [earlier, self].map(|own| own.saved[mounting.kind].part(row).travel(joint_axis));
                    if from != to {
                        shifts.push(Shift { role, cage, joint_axis, from, to });
                    }
                }
            }
        }
        shifts
    }

    /// Whether every part stands alike in the two, whatever their ticks and other records.
    pub(super) fn has_parts_like(&self, other: &Self) -> bool {
        let mut pairs = self.saved.iter().zip(&*other.saved);
        pairs.all(|(one, other)| !one.is_parts() || one.is_like(&**other))
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        self.saved.iter().map(|saved| saved.bytes() + 64).sum()
    }
}

impl Inspect for Snapshot {
    fn chassis(&self) -> &Chassis {
        &self.chassis
    }

    fn all<C: Part>(&self) -> &[C] {
        self.find::<Vec<C>>()
    }

    fn kept<R: Resource>(&self) -> &R {
        &self.find::<SavedResource<R>>().0
    }
}

impl PartPositions for Snapshot {
    fn travel(&self, part: Role, cage: usize, joint_axis: JointAxis) -> f64 {
        self.travel(part, cage, joint_axis)
    }

    fn is_out(&self, part: Role, cage: usize) -> bool {
        self.is_out(part, cage)
    }
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.saved.len() == other.saved.len()
            && self.saved.iter().zip(&*other.saved).all(|(one, other)| one.is_like(&**other))
    }
}
