//! The pillars of each tower, and the top plate that they carry.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::towers::{Tower, towers};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{BED, TOP_PLATE};
use crate::geometry::kit::castings::{column, pillar, standard};
use crate::geometry::kit::fittings::nut;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::routing::room::Claim;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal, hull};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Model, ModelBuilder, raised};
use crate::plan::dimensions::{pitch_radius, polar};
use crate::plan::file::{FrameStyle, PillarStyle};
use crate::plan::{Plan, Role};

/// A tower with fewer pillars than this in the plan is given more.
const FEWEST: usize = 3;
/// A tower lower than this has turned pillars, and no cornice.
const TALL: f64 = 20.0;
/// The radius of a turned pillar, as a part of half the breadth of a cast one.
const TURNED_RADIUS: f64 = 0.58;
/// How far a top plate reaches beyond the shafts.
const EAVES: f64 = 1.9;
/// The furthest that a pillar stands from the nearest axis of its tower.
const FURTHEST: f64 = 16.0;

/// Half the breadth of a cast standard of some height.
pub fn stoutness(top: f64) -> f64 {
    (0.35 + top / 75.0).clamp(0.4, 1.9)
}

/// Each is as stout as its height calls for, and as its place has room for.
pub fn add(builder: &mut GeometryBuilder) {
    let plan = builder.plan;
    builder.model.unit = Subassembly::Frame;
    let towers = towers(plan);
    for (index, tower) in towers.iter().enumerate() {
        let given = plan.furniture.pillars.iter().map(|&spot| DVec2::from(spot));
        let given: Vec<DVec2> = given.filter(|&at| nearest(plan, &towers, at) == Some(index)).collect();
        for &at in &given {
            let radii = [1.0, 0.8, 0.62].map(|part| part * stoutness(tower.top));
            let radius = builder.first_clear(radii, |_| false, |&radius| room_for(at, radius, tower));
            // On a plinth there is a plate at every cage, so a slender pillar will do at any height.
            let least = if plan.frame.style == FrameStyle::Plinth { 0.0 } else { 0.5 * stoutness(tower.top) };
            add_one(&mut builder.model, plan, tower, at, radius.unwrap_or(least).max(0.35));
        }
        if given.len() < FEWEST && plan.frame.style != FrameStyle::Underframe {
            add_corners(builder, tower);
        }
    }
}

fn nearest(plan: &Plan, towers: &[Tower], at: DVec2) -> Option<usize> {
    // A pillar by the mill is the mill's, even if a counter stands closer.
    let away = |tower: &Tower| {
        let each = tower.stacks.iter().map(|&stack| plan.floor.stacks[stack].at.distance(at));
        each.fold(f64::MAX, f64::min) / tower.top.sqrt()
    };
    (0..towers.len()).min_by(|&a, &b| away(&towers[a]).total_cmp(&away(&towers[b])))
}

fn room_for(at: DVec2, radius: f64, tower: &Tower) -> Vec<Claim> {
    vec![Claim::of(Footprint::of(&Form::post(at, 1.85 * radius + 0.1, [BED, tower.top])))]
}

/// One toward each corner, as near as there is room.
fn add_corners(builder: &mut GeometryBuilder, tower: &Tower) {
    const STEP: f64 = 0.5;
    const TRIES: u32 = 16;
    let stacks = &builder.plan.floor.stacks;
    let radius = 0.8 * stoutness(tower.top);
    for corner in 0..4 {
        let outward = polar((f64::from(corner) + 0.5) * TAU / 4.0, 1.0);
        let rims =
            tower.stacks.iter().map(|&stack| stacks[stack].at + outward * (pitch_radius(stacks[stack].teeth) + 2.0));
        let Some(rim) = rims.max_by(|a, b| a.dot(outward).total_cmp(&b.dot(outward))) else { continue };
        let spots = (0..TRIES).map(|step| rim + outward * STEP * f64::from(step));
        if let Some(at) = builder.first_clear(spots, |_| false, |&at| room_for(at, radius, tower)) {
            add_one(&mut builder.model, builder.plan, tower, at, radius);
        }
    }
}

fn add_one(model: &mut ModelBuilder, plan: &Plan, tower: &Tower, at: DVec2, radius: f64) {
    let heights = [BED, tower.top];
    let mut pieces = match plan.frame.style {
        FrameStyle::Hall if tower.top > TALL && plan.frame.pillars == PillarStyle::Turned => {
            column(TURNED_RADIUS * radius, heights)
        }
        FrameStyle::Hall if tower.top > TALL => standard(DVec2::splat(radius), heights),
        FrameStyle::Underframe => pillar(radius.min(0.5), heights, Metal::Steel),
        _ => pillar(radius.min(0.48), heights, Metal::Bronze),
    };
    let bolt = radius.min(0.5);
    pieces.push(Form::post(DVec2::ZERO, 0.4 * bolt, [tower.top - 0.1, tower.top + TOP_PLATE]).of(Metal::Steel));
    pieces.extend(nut(DVec2::ZERO, bolt, tower.top + TOP_PLATE, Metal::Bronze));
    model.add(Role::Pillar, raised(at, 0.0), pieces);
}

/// The place of each of a tower's pillars, and half its breadth.
pub fn of_tower(plan: &Plan, model: &Model, tower: &Tower) -> Vec<(DVec2, f64)> {
    let towers = towers(plan);
    // The standards of a store are as tall as the mill's, but only its first are near.
    let is_near = |at: DVec2| tower.stacks.iter().any(|&stack| plan.floor.stacks[stack].at.distance(at) < FURTHEST);
    let is_its =
        |at: DVec2| is_near(at) && nearest(plan, &towers, at).is_some_and(|index| towers[index].stacks == tower.stacks);
    let is_as_tall = |top: f64| (tower.top..tower.top + 2.0).contains(&top);
    let pillars = model.bodies.of_role(Role::Pillar);
    let pillars = pillars.filter(|body| is_its(body.at.xz()) && is_as_tall(model.shapes[body.shape].bounds.1.y));
    pillars.map(|body| (body.at.xz(), model.shapes[body.shape].pieces[0].footprint().corners().1.x)).collect()
}

/// Roofs a tower of an engine that stands in a hall.
pub fn top_plate(model: &mut ModelBuilder, plan: &Plan, tower: &Tower) {
    const SIDES: u32 = 8;
    let shafts = tower.uprights(plan, model).into_iter().map(|upright| (upright.at, EAVES.min(tower.top / 12.0)));
    let pillars = of_tower(plan, model, tower).into_iter().map(|(at, half)| (at, 1.9 * half));
    let ring = |(at, margin): (DVec2, f64)| {
        (0..SIDES).map(move |side| at + polar((f64::from(side) + 0.5) * TAU / f64::from(SIDES), margin))
    };
    let outline = hull(shafts.chain(pillars).flat_map(ring).collect());
    if outline.len() > 2 {
        model.add(Role::TopPlate, DVec3::ZERO, roof(&outline, tower.top));
    }
}

/// A plate, and on a tall engine a deep cornice round its edge.
pub fn roof(outline: &[DVec2], top: f64) -> Vec<Piece> {
    /// How far out each course stands, and its heights above the plate's underside.
    const COURSES: [(f64, Heights); 3] = [(0.3, [-0.2, 0.6]), (0.05, [0.6, 3.2]), (0.7, [3.2, 4.0])];
    const WALL: f64 = 0.7;
    let metal = if top > TALL { Metal::CastIron } else { Metal::Bronze };
    let mut pieces = vec![Form::outline(outline.to_vec(), [top, top + TOP_PLATE]).of(metal)];
    let count = outline.len();
    let outward = |edge: usize| -(outline[(edge + 1) % count] - outline[edge % count]).perp().normalize();
    let corner = |index: usize, by: f64| {
        let [before, after] = [index + count - 1, index].map(outward);
        outline[index % count] + (before + after) * by / (1.0 + before.dot(after))
    };
    for (out, y) in COURSES.into_iter().filter(|_| top > TALL) {
        for edge in 0..count {
            let corners = [edge, edge + 1].into_iter().flat_map(|end| [corner(end, out), corner(end, -WALL)]);
            pieces.push(Form::outline(corners, y.map(|y| top + y)).of(metal));
        }
    }
    pieces
}
