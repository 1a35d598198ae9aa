//! Which axes stand together under one top plate.

use glam::{DVec2, Vec3Swizzles};

use crate::geometry::heights::{self, TOP_PLATE};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::{Body, Model, Pose};
use crate::plan::dimensions::pitch_radius;
use crate::plan::floor::StackKind;
use crate::plan::{Plan, StackId};

/// Stacks whose teeth are nearer than this share a tower.
const NEIGHBOURLY: f64 = 7.0;
/// How far a shaft stands above its top plate, so that it can sink.
const SHAFT_END: f64 = 0.35;

/// Some of the stacks outside the store.
#[derive(Clone, Debug)]
pub struct Tower {
    pub stacks: Vec<StackId>,
    pub cages: usize,
    /// The underside of its top plate.
    pub top: f64,
}

/// A shaft, a post or a bar that passes through every cage of a tower.
#[derive(Clone, Copy, Debug)]
pub struct Upright {
    pub at: DVec2,
    pub radius: f64,
}

pub fn towers(plan: &Plan) -> Vec<Tower> {
    let stacks = &plan.floor.stacks;
    let are_near = |one: StackId, other: StackId| {
        let teeth = pitch_radius(stacks[one].teeth) + pitch_radius(stacks[other].teeth);
        stacks[one].at.distance(stacks[other].at) - teeth < NEIGHBOURLY
    };
    let mut groups: Vec<Vec<StackId>> = Vec::new();
    let before_columns = stacks.keys().take_while(|&stack| !matches!(stacks[stack].kind, StackKind::Column(_)));
    for stack in before_columns.filter(|&stack| !plan.is_in_store(stack)) {
        let near = groups.extract_if(.., |group| group.iter().any(|&other| are_near(stack, other)));
        let joined = near.flatten().chain([stack]).collect();
        groups.push(joined);
    }
    let tower = |group: Vec<StackId>| {
        let cages = group.iter().map(|&stack| stacks[stack].cages.end).max().unwrap_or(0);
        Tower { stacks: group, cages, top: heights::top_over(plan, cages) }
    };
    groups.into_iter().map(tower).collect()
}

/// The height at which a stack's shaft and posts end.
pub fn shaft_top(plan: &Plan, stack: StackId) -> f64 {
    let tower = towers(plan).into_iter().find(|tower| tower.stacks.contains(&stack));
    let top = tower.map_or_else(|| heights::top_over(plan, plan.floor.stacks[stack].cages.end), |tower| tower.top);
    top + TOP_PLATE + SHAFT_END
}

/// The radius of a post that only has to stand straight from one plate to the next.
pub fn slenderest_post(plan: &Plan) -> f64 {
    const LEAST: f64 = 0.06;
    /// The most span for each inch of radius, and how much longer the span to the top plate can be.
    const SLENDERNESS: f64 = 155.0;
    const HEAD_ROOM: f64 = 2.5;
    ((plan.floor.cage.floor_of(plan.frame.plates) + HEAD_ROOM) / SLENDERNESS).max(LEAST)
}

impl Tower {
    /// Whether a body is one of its stacks' own, or feels or turns one of them.
    pub fn has(&self, plan: &Plan, body: &Body) -> bool {
        let foot = if let Subassembly::Foot(stack) = body.unit { Some(stack) } else { None };
        body.stack(plan).or(foot).is_some_and(|stack| self.stacks.contains(&stack))
    }

    pub fn uprights(&self, plan: &Plan, model: &Model) -> Vec<Upright> {
        let pitch = plan.floor.cage.pitch;
        let mut uprights = Vec::new();
        for body in model.bodies.iter().filter(|body| body.cages.is_none() && self.has(plan, body)) {
            for piece in &model.shapes[body.shape].pieces {
                let room = piece.room(&body.place(0, Pose::REST));
                let (low, high) = room.corners();
                if low.y < pitch && high.y > 2.0 * pitch && room.core.len() == 1 {
                    uprights.push(Upright { at: low.midpoint(high).xz(), radius: room.radius });
                }
            }
        }
        uprights
    }
}
