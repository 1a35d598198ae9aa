//! Which of the stacks outside the store stand together.

use crate::plan::StackId;
use crate::plan::dimensions::pitch_radius;
use crate::plan::floor::{Floor, StackKind};

/// Stacks whose teeth are nearer than this are of one cluster.
const NEIGHBOURLY: f64 = 7.0;

pub fn of(floor: &Floor) -> Vec<Vec<StackId>> {
    let stacks = &floor.stacks;
    let are_near = |one: StackId, other: StackId| {
        let teeth = pitch_radius(stacks[one].teeth) + pitch_radius(stacks[other].teeth);
        stacks[one].at.distance(stacks[other].at) - teeth < NEIGHBOURLY
    };
    let mut clusters: Vec<Vec<StackId>> = Vec::new();
    let before_columns = stacks.keys().take_while(|&stack| !matches!(stacks[stack].kind, StackKind::Column(_)));
    for stack in before_columns.filter(|&stack| !floor.is_in_store(stack)) {
        let near = clusters.extract_if(.., |cluster| cluster.iter().any(|&other| are_near(stack, other)));
        let joined = near.flatten().chain([stack]).collect();
        clusters.push(joined);
    }
    clusters
}
