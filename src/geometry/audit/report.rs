//! The three checks, and what they come to.

use indexmap::IndexSet;
use serde::Serialize;

use super::{clearances, meshes, reach};
use crate::geometry::Model;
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

pub fn audit(plan: &Plan, model: &Model, missing: &Missing) -> Report {
    let meshes = meshes::check(plan, model);
    let reach = reach::check(plan, model, missing);
    let (clearances, clashes) = clearances::check(plan, model, &meshes);
    let faults: IndexSet<String> =
        [model.left_out.clone(), meshes.faults, clashes, reach.faults].into_iter().flatten().collect();
    let idle = if model.left_out.is_empty() { reach.idle } else { Vec::new() };
    let contacts = model.pushes.len();
    let moving_parts = reach.moving_parts;
    let unreached = reach.unreached;
    Report {
        meshes: meshes.count,
        clearances,
        contacts,
        moving_parts,
        unreached,
        idle,
        faults: faults.into_iter().collect(),
    }
}
