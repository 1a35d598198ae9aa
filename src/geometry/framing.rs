//! What holds it all: pillars, plates, the bed and the plinth, with the main shaft beneath.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DQuat, DVec2, DVec3, Vec3Swizzles};

use super::form::{Form, Heights, Metal, Piece};
use super::heights::{self, BED, CORNICE, GROUND};
use super::{Bodies, Joint, Spell, raised};
use crate::plan::dimensions::{FACE, polar};
use crate::plan::drive::TICKS_A_TURN;
use crate::plan::{CarriagePart, Plan, Role, Way};

const CAMS: usize = 6;
const CAM_THROW: f64 = 0.45;
const BED_BOTTOM: f64 = BED - 1.1;
const PLINTH: f64 = -10.5;
const SHAFT_HEIGHT: f64 = -6.8;
const COLUMNS_A_BAY: usize = 8;

pub fn add(all: &mut Bodies, plan: &Plan) {
    let top = heights::top(plan);
    let in_mill = |body: &&super::Body| match body.role {
        Role::Spindle(stack) => !plan.is_in_store(stack),
        Role::Carriage(_, CarriagePart::Fixed | CarriagePart::Post) => true,
        _ => false,
    };
    let reaching_up = all.bodies.iter().filter(in_mill).filter(|body| all.bounds_of(body, 0..1).1.y > top);
    let mut held: Vec<DVec2> = reaching_up.map(|body| body.at.xz()).collect();
    let mut pillars: Vec<DVec2> = plan.furniture.pillars.iter().map(|&spot| spot.into()).collect();
    held.extend(&pillars);
    top_plate(all, &held, top);
    pillars.extend(store_frame(all, plan, top));
    let mut shape = None;
    for at in pillars {
        let body = all.add(Role::Pillar, raised(at, 0.0), pillar(top));
        body.shape = *shape.get_or_insert(body.shape);
    }
    base(all);
}

fn top_plate(all: &mut Bodies, held: &[DVec2], top: f64) {
    let grown = |margin: f64| {
        held.iter().flat_map(move |&at| (0..16).map(move |n| at + polar(f64::from(n) * TAU / 16.0, margin)))
    };
    all.add(Role::TopPlate, DVec3::ZERO, cornice(top, |margin, y| Form::outline(grown(1.9 + margin), y)));
}

/// A plate with mouldings round it. `layer` makes one course, so far out and between two heights.
fn cornice(top: f64, layer: impl Fn(f64, Heights) -> Form) -> Vec<Piece> {
    let courses = [
        (0.0, 0.0, 0.5, Metal::CastIron),
        (0.2, 0.5, 0.95, Metal::Brass),
        (0.05, 0.95, 2.5, Metal::CastIron),
        (0.6, 2.5, CORNICE, Metal::Brass),
    ];
    courses.map(|(margin, from, to, metal)| layer(margin, [top + from, top + to]).of(metal)).to_vec()
}

/// Roofs the store and guides its racks. Returns where its pillars go.
fn store_frame(all: &mut Bodies, plan: &Plan, top: f64) -> Vec<DVec2> {
    let (Some(store), columns) = (&plan.floor.store, plan.floor.columns()) else { return Vec::new() };
    let racks = &plan.floor.stacks[store.racks];
    let at = |column: usize| plan.floor.stacks[columns[column].0].at;
    let (back, end) = (racks.at.y - 2.2, at(columns.len() - 1) + DVec2::new(4.2, 0.6));
    let bays = (0..columns.len().saturating_sub(3)).step_by(COLUMNS_A_BAY);
    let mut pillars: Vec<DVec2> = bays.map(|column| DVec2::new(at(column).x + 2.0, back)).collect();
    pillars.push(DVec2::new(end.x, back));
    for pillar in &pillars {
        let guide = Form::block([-0.4, 0.4], [-0.16, -0.01], [0.0, 1.95]).of(Metal::Brass);
        let keep = Form::block([-0.4, 0.4], [-0.01, FACE], [0.0, 1.58]).of(Metal::Brass);
        let x = pillar.x.min(store.span.end - 3.2);
        all.add(Role::RackGuide, DVec3::new(x, 0.0, back), vec![guide, keep]).in_cages(racks.cages.clone());
    }
    pillars.push(end);
    let (x, z) = ([at(0).x - 8.0, end.x + 1.9], [back - 1.9, end.y + 1.9]);
    let course = |margin: f64, y| Form::block([x[0], x[1] + margin], y, [z[0] - margin, z[1] + margin]);
    // A little higher than the mill's, so that no two faces coincide where the plates meet.
    all.add(Role::TopPlate, DVec3::ZERO, cornice(top + 0.02, course));
    pillars
}

fn pillar(top: f64) -> Vec<Piece> {
    let moulding = [
        (0.0, 0.0),
        (1.25, 0.0),
        (1.25, 0.35),
        (1.0, 0.45),
        (1.08, 0.7),
        (1.0, 0.95),
        (0.8, 1.05),
        (0.74, 1.7),
        (0.86, 1.8),
        (0.86, 1.95),
        (0.6, 2.1),
    ];
    let turned = |profile: Vec<(f64, f64)>| Form::Turned { at: DVec2::ZERO, profile }.of(Metal::Brass);
    let finial = [(0.9, 0.0), (0.9, 0.3), (0.4, 0.5), (0.62, 0.9), (0.62, 1.2), (0.35, 1.55), (0.0, 1.7)];
    vec![
        Form::post(DVec2::ZERO, 0.7, [BED, top]).of(Metal::Steel),
        turned(moulding.map(|(radius, y)| (radius, BED + y)).to_vec()),
        turned(moulding.iter().rev().map(|&(radius, y)| (radius, top - y)).collect()),
        turned(finial.map(|(radius, y)| (radius, top + CORNICE + y)).to_vec()),
    ]
}

fn base(all: &mut Bodies) {
    let (low, high) = all.bounds(|_| true);
    let (x, z) = ([low.x - 1.5, high.x + 1.5], [low.z - 1.5, high.z + 2.5]);
    let grown = |by: f64, y| Form::block([x[0] - by, x[1] + by], y, [z[0] - by, z[1] + by]);
    let mut pieces = vec![
        grown(0.0, [BED_BOTTOM, BED]).of(Metal::CastIron),
        grown(0.2, [BED_BOTTOM + 0.3, BED - 0.4]).of(Metal::Brass),
        grown(1.0, [PLINTH - 1.0, PLINTH]).of(Metal::Mahogany),
        grown(0.4, [GROUND + 1.6, PLINTH - 1.0]).of(Metal::Mahogany),
        grown(1.6, [GROUND, GROUND + 1.6]).of(Metal::Mahogany),
    ];
    let shaft_z = z[1] - 2.2;
    let bays = ((x[1] - x[0]) / 28.0).ceil().clamp(2.0, 40.0);
    let station = |bay: f64| x[0] + 1.6 + (x[1] - x[0] - 3.2) * bay / bays;
    for bay in 0..=bays as usize {
        let at = station(bay as f64);
        pieces.push(
            Form::block([at - 0.7, at + 0.7], [PLINTH, BED_BOTTOM], [z[0] + 0.6, z[1] - 0.6]).of(Metal::CastIron),
        );
        pieces.push(
            Form::rod((at - 1.0, SHAFT_HEIGHT, shaft_z), (at + 1.0, SHAFT_HEIGHT, shaft_z), 1.05).of(Metal::Brass),
        );
    }
    all.add(Role::Base, DVec3::ZERO, pieces);

    // The shaft lies along x, so its own y is the floor's x.
    let crank = x[0] - 3.4;
    let mut shaft = vec![
        Form::round(DVec2::ZERO, 0.55, [crank - 0.6, x[1] + 0.6]).of(Metal::Steel),
        Form::round(DVec2::ZERO, 1.2, [crank - 0.5, crank + 0.9]).of(Metal::Brass),
        Form::arm(DVec2::ZERO, (7.0, 0.0), [1.7, 1.0], [crank - 0.3, crank + 0.3]).of(Metal::Steel),
        Form::round((7.0, 0.0), 0.65, [crank - 5.5, crank - 0.3]).of(Metal::Mahogany),
    ];
    let turning = Joint::new(Way::Turn, Role::MainShaft, TAU / f64::from(TICKS_A_TURN))
        .round_in(TICKS_A_TURN)
        .during(Spell::Steady);
    let cam_groups = (0..bays as usize).step_by((bays as usize / 8).max(1));
    for (middle, cam) in cam_groups.flat_map(|bay| (0..CAMS).map(move |cam| (bay as f64 + 0.5, cam))) {
        let along = station(middle) + (cam as f64 - 2.5) * 1.5;
        shaft.push(Form::round(polar(cam_bearing(cam), CAM_THROW), 1.7, [along - 0.3, along + 0.3]).of(Metal::Brass));
        let follower = vec![
            Form::round(DVec2::ZERO, 0.16, [1.9, BED - SHAFT_HEIGHT - 0.6]).of(Metal::Steel),
            Form::block([-0.35, 0.35], [1.7, 1.92], [-0.8, 0.8]).of(Metal::BluedSteel),
        ];
        // The shaft's own x points down.
        let riding = Joint { way: Way::Lift, eccentric: Some(CAM_THROW), ..turning.from(cam_bearing(cam)) };
        all.add(Role::Tappet(cam), DVec3::new(along, SHAFT_HEIGHT, shaft_z), follower).jointed([riding]);
    }
    all.add(Role::MainShaft, DVec3::new(0.0, SHAFT_HEIGHT, shaft_z), shaft).jointed([turning]).attitude =
        DQuat::from_rotation_z(-FRAC_PI_2);
}

fn cam_bearing(cam: usize) -> f64 {
    cam as f64 * TAU / CAMS as f64
}
