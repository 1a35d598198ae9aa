//! The checks, and what they come to.

use indexmap::IndexSet;
use serde::Serialize;

use super::{clearances, meshes, reach, supports};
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
    /// The parts that nothing carries, or that run too far between their supports.
    pub unsupported: Vec<String>,
    pub why_unsupported: Vec<String>,
    /// The parts whose pusher touches them, but could not move them as they are drawn moving.
    pub untrue: Vec<String>,
    /// The reason for each push that is not true.
    pub why_untrue: Vec<String>,
    /// The parts that are thinner than a tenth of an inch, and are not needles or springs.
    pub too_thin: Vec<String>,
    /// Of any rod, bar or shaft, in its own thicknesses.
    pub longest_span: f64,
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
    let supports = supports::check(plan, model);
    let (untrue, why_untrue): (IndexSet<String>, IndexSet<String>) = reach.untrue.into_iter().unzip();
    Report {
        why_unsupported: supports.unsupported.iter().map(|(name, why)| format!("{name} {why}")).collect(),
        unsupported: supports.unsupported.into_iter().map(|(name, _)| name).collect(),
        untrue: untrue.into_iter().collect(),
        why_untrue: why_untrue.into_iter().collect(),
        too_thin: supports.too_thin,
        longest_span: (supports.longest_span * 10.0).round() / 10.0,
        meshes: meshes.count,
        clearances,
        contacts,
        moving_parts,
        unreached,
        idle,
        faults: faults.into_iter().collect(),
    }
}
