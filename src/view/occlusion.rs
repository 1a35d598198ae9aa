//! How much of the room each axis can see. The engine is a forest of uprights, so a look round the
//! floor plan is enough to darken its depths, at no cost for each pixel.

use std::f64::consts::TAU;

use glam::{DVec2, Vec3Swizzles};

use crate::geometry::heights::BED;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::{BodyId, Model};
use crate::index::TiVec;
use crate::plan::dimensions::{pitch_radius, polar};
use crate::plan::floor::StackKind;
use crate::plan::{Plan, Role};

const DIRECTIONS: usize = 16;
const REACH: f64 = 26.0;

/// The mean openness, and how it grows toward +x and +z.
pub type Occlusion = [f32; 3];
pub const UNOCCLUDED: Occlusion = [1.0, 0.0, 0.0];

pub fn survey(plan: &Plan, model: &Model, shown: &TiVec<BodyId, bool>) -> TiVec<BodyId, Occlusion> {
    let screen = |(body, _): (&crate::geometry::Body, _)| {
        let (Role::Gear(stack), None) = (body.role, body.member) else { return None };
        let stack = &plan.floor.stacks[stack];
        let passes = match stack.kind {
            StackKind::Racks => return None,
            StackKind::Axis | StackKind::Column(_) => 0.3,
            _ => 0.62,
        };
        (body.copies().start == 0 && body.copies().len() > 3).then_some((stack.at, pitch_radius(stack.teeth), passes))
    };
    let mut screens: Vec<(DVec2, f64, f64)> =
        model.bodies.iter().zip(shown).filter(|(_, shown)| **shown).filter_map(screen).collect();
    screens.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let look = |from: DVec2| {
        let near = &screens
            [screens.partition_point(|s| s.0.x < from.x - REACH)..screens.partition_point(|s| s.0.x < from.x + REACH)];
        let mut mean = 0.0;
        let mut lean = DVec2::ZERO;
        for way in (0..DIRECTIONS).map(|index| polar(TAU * index as f64 / DIRECTIONS as f64, 1.0)) {
            let blocks = |(at, radius, _): &&(DVec2, f64, f64)| {
                way.dot(*at - from) > 0.5 && way.perp_dot(*at - from).abs() < *radius
            };
            let open = near.iter().filter(blocks).map(|screen| screen.2).product::<f64>() / DIRECTIONS as f64;
            mean += open;
            lean += 2.0 * open * way;
        }
        [mean as f32, lean.x as f32, lean.y as f32]
    };
    let has_bed = model.bodies.of_role(Role::Base).any(|base| shown[base.id]);
    let mut last = (DVec2::NAN, UNOCCLUDED);
    let each = model.bodies.iter().map(|body| match body.stack(plan).map(|stack| plan.floor.stacks[stack].kind) {
        None if has_bed && body.unit != Subassembly::Frame && body.at.y < BED - 1.0 => [0.62, 0.0, 0.15],
        None if matches!(body.role, Role::BarrelStand(_) | Role::LeverStand) => [0.8, 0.0, 0.0],
        None if has_bed && plan.mill.is_some() && matches!(body.role, Role::Base | Role::Plate) => [0.62, 0.0, 0.0],
        None => UNOCCLUDED,
        Some(StackKind::Racks) => [0.75, 0.0, -0.2],
        // Its rim is nearer to the gaps between its neighbours than its middle is.
        Some(StackKind::Central) => [look(body.at.xz())[0].max(0.42), 0.0, 0.0],
        Some(_) => {
            last = if last.0 == body.at.xz() { last } else { (body.at.xz(), look(body.at.xz())) };
            last.1
        }
    });
    each.collect()
}
