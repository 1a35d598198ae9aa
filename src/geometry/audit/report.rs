//! The three checks, and what they come to.

use serde::Serialize;

use super::{clearances, meshes, reach};
use crate::geometry::Bodies;
use crate::plan::{Missing, Plan};

#[derive(Debug, Default, Serialize)]
pub struct Report {
    pub meshes: usize,
    pub clearances: usize,
    /// How many pushes were measured.
    pub contacts: usize,
    pub moving_parts: usize,
    /// The moving parts with some motion that no push from the crank gives.
    pub unreached: Vec<String>,
    /// Those of them that nothing in the plan ever calls for.
    pub idle: Vec<String>,
    pub faults: Vec<String>,
}

pub fn audit(plan: &Plan, all: &Bodies, missing: &Missing) -> Report {
    let (meshes, reach) = (meshes::check(plan, all), reach::check(plan, all, missing));
    let (clearances, clashes) = clearances::check(plan, all, &meshes);
    let mut faults = [all.left_out.clone(), meshes.faults, clashes, reach.faults].concat();
    let mut seen = std::collections::HashSet::new();
    faults.retain(|fault| seen.insert(fault.clone()));
    let idle = if all.left_out.is_empty() { reach.idle } else { Vec::new() };
    let (contacts, moving_parts, unreached) = (all.pushes.len(), reach.moving_parts, reach.unreached);
    Report { meshes: meshes.count, clearances, contacts, moving_parts, unreached, idle, faults }
}
