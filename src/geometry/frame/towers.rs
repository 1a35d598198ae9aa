//! Which axes stand together under one top plate.

use glam::{DVec2, Vec3Swizzles};

use crate::geometry::heights::{self, TOP_PLATE};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::{Body, Model, Pose};
use crate::plan::{Plan, StackId};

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

fn most_cages(plan: &Plan, stacks: &[StackId]) -> usize {
    stacks.iter().map(|&stack| plan.floor.stacks[stack].cages.end).max().unwrap_or(0)
}

pub fn towers(plan: &Plan) -> Vec<Tower> {
    let tower = |stacks: &Vec<StackId>| {
        let cages = most_cages(plan, stacks);
        Tower { stacks: stacks.clone(), cages, top: heights::top_over(plan, cages) }
    };
    plan.clusters.iter().map(tower).collect()
}

/// The height at which a stack's shaft and posts end.
pub fn shaft_top(plan: &Plan, stack: StackId) -> f64 {
    let cluster = plan.clusters.iter().find(|cluster| cluster.contains(&stack));
    let cages = cluster.map_or(plan.floor.stacks[stack].cages.end, |cluster| most_cages(plan, cluster));
    heights::top_over(plan, cages) + TOP_PLATE + SHAFT_END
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
