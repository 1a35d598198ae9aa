//! The barrels with their turning gear, and the levers.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::form::{Form, Metal, Piece};
use super::heights::BED;
use super::{Bodies, Joint, LETTER_WIDTH, Label, Pose, Spell, raised};
use crate::plan::barrels::BarrelPlan;
use crate::plan::dimensions::{MODULE, Toothing, pitch_radius, polar};
use crate::plan::{Plan, Role, Way};

/// How far a barrel slides to press its studs against the levers, and how far that turns one.
const PRESS: f64 = 0.3;
const THROW: f64 = -0.2;
pub const ROW: f64 = 0.5;
pub const FIRST_ROW: f64 = 1.3;
const STUD: f64 = 0.34;
/// From a lever's post, at the back, to its tip. The studs meet the tips in plain view.
const REACH: f64 = 1.5;
const PINION_TEETH: u8 = 14;
const LONGEST_NAME: usize = 24;

pub fn add(all: &mut Bodies, plan: &Plan) {
    for (index, whole) in plan.barrels.iter().enumerate() {
        barrel(all, index, whole);
    }
    if let Some(at) = plan.furniture.levers {
        let names: Vec<&str> = plan.levers.iter().map(|lever| lever.name.as_str()).collect();
        lever_bank(all, at.into(), &names, Role::LeverStand, Role::Lever, (3.0 * THROW, Spell::Last));
    }
}

/// The turn of a barrel from one vertical to the next. One place round it is blank, for rest.
pub fn barrel_step(barrel: &BarrelPlan) -> f64 {
    TAU / barrel.places() as f64
}

fn barrel_radius(barrel: &BarrelPlan) -> f64 {
    (0.62 / barrel_step(barrel)).max(1.7)
}

/// The wheel at the foot of a barrel.
fn foot_wheel(barrel: &BarrelPlan) -> Toothing {
    let teeth = (2.0 * (barrel_radius(barrel) + 0.15) / MODULE).min(250.0) as u8;
    Toothing { at: barrel.at, teeth, phase: 0.0 }
}

fn height(row: usize) -> f64 {
    FIRST_ROW + row as f64 * ROW
}

fn studs(barrel: &BarrelPlan) -> impl Iterator<Item = Piece> {
    let (radius, step) = (barrel_radius(barrel), barrel_step(barrel));
    let each = barrel
        .verticals
        .iter()
        .zip(1..)
        .flat_map(|(vertical, place)| vertical.studs.iter().map(move |&row| (f64::from(-place), height(row))));
    each.map(move |(place, y)| {
        let round = |side: f64, out: f64| polar((place + side) * step, radius + out);
        if barrel.cams {
            let lobe = [round(-0.45, -0.02), round(0.45, -0.02), round(-0.1, STUD), round(0.1, STUD)];
            Form::outline(lobe, [y - 0.13, y + 0.13]).of(Metal::Steel)
        } else {
            Form::rod(raised(round(0.0, -0.05), y), raised(round(0.0, STUD), y), 0.13).of(Metal::BluedSteel)
        }
    })
}

fn barrel(all: &mut Bodies, index: usize, barrel: &BarrelPlan) {
    let (radius, wheel, at) = (barrel_radius(barrel), foot_wheel(barrel), raised(barrel.at, BED));
    let (bottom, top) = (height(0) - ROW / 2.0, height(barrel.rows.len()) - ROW / 2.0);
    let teeth =
        |ring: Toothing, bore| Form::Gear { teeth: ring.teeth, phase: ring.phase, arc: None, bore, y: [0.42, 0.76] };
    let mut pieces = Vec::new();
    if barrel.cams {
        let cam = |row| Form::round(DVec2::ZERO, radius, [height(row) - 0.14, height(row) + 0.14]).of(Metal::Steel);
        pieces.extend((0..barrel.rows.len()).map(cam));
    } else {
        pieces.push(Form::Drilled { radius, holes: barrel.places(), y: [bottom, top] }.of(Metal::Brass));
    }
    pieces.extend([
        Form::post(DVec2::ZERO, 0.3, [0.0, top + 1.25]).of(Metal::Steel),
        teeth(wheel, 0.3).of(Metal::Bronze),
        Form::round(DVec2::ZERO, radius + 0.06, [0.8, bottom]).of(Metal::Bronze),
        Form::round(DVec2::ZERO, radius + 0.12, [top, top + 0.3]).of(Metal::Bronze),
    ]);
    pieces.extend(studs(barrel));
    let turning = Joint::new(Way::Turn, Role::Barrel(index), barrel_step(barrel))
        .round_in(barrel.places() as f64)
        .during(Spell::Middle);
    let pressing = Joint::new(Way::Slide, Role::Barrel(index), PRESS).during(Spell::Outer);
    all.add(Role::Barrel(index), at, pieces).jointed([turning, pressing]).moving([Pose::slid(PRESS)]);

    // The barrel slides out of gear with it to press the levers, and back into gear to be turned.
    let pinion =
        wheel.mate(barrel.at - DVec2::X * (pitch_radius(wheel.teeth) + pitch_radius(PINION_TEETH)), PINION_TEETH);
    let pieces =
        vec![teeth(pinion, 0.16).of(Metal::Steel), Form::round(DVec2::ZERO, 0.24, [-0.2, 0.9]).of(Metal::Brass)];
    let geared = Joint { rate: -turning.rate * f64::from(wheel.teeth) / f64::from(PINION_TEETH), ..turning };
    all.add(Role::BarrelPinion(index), raised(pinion.at, BED), pieces).jointed([geared]);

    let post = DVec2::new(radius + STUD + 0.16, -REACH);
    let frame = vec![
        Form::block([-0.8, radius + 1.2], [0.0, 0.35], [-0.8, 0.8]).of(Metal::CastIron),
        Form::arm((0.15, 0.0), post, [1.3, 0.6], [top + 0.7, top + 1.05]).of(Metal::CastIron),
        Form::block([-2.0, 2.0], [0.0, 0.7], [radius + 0.7, radius + 0.8]).of(Metal::Brass),
    ];
    let name = Label {
        text: barrel.name.clone(),
        at: DVec3::new(-1.85, 0.36, radius + 0.805),
        height: 0.5,
        metal: Metal::Brass,
    };
    all.add(Role::BarrelStand(index), at, frame).labels.push(name);
    let names: Vec<&str> = barrel.rows.iter().map(|row| row.name.as_str()).collect();
    let lever = |row| Role::StudLever { barrel: index, row };
    lever_bank(all, barrel.at + post, &names, Role::BarrelStand(index), lever, (THROW, Spell::Outer));
}

/// Levers one above another on a post. Each is thrown toward its name, on a card in a frame.
fn lever_bank(
    all: &mut Bodies,
    at: DVec2,
    names: &[&str],
    stand: Role,
    role: impl Fn(usize) -> Role,
    (throw, spell): (f64, Spell),
) {
    let (lettering, top) = (0.35, height(names.len()));
    let longest = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(LONGEST_NAME);
    let left = 0.25 - REACH * throw.sin();
    let right = left + 0.6 + longest as f64 * lettering * LETTER_WIDTH;
    let face = REACH - 0.2;
    let pieces = vec![
        Form::round(DVec2::ZERO, 0.11, [0.0, top + 0.9]).of(Metal::Steel),
        Form::block([left, right], [FIRST_ROW - 0.45, top], [face - 0.2, face - 0.03]).of(Metal::Mahogany),
        Form::block([left + 0.16, right - 0.16], [FIRST_ROW - 0.29, top - 0.16], [face - 0.1, face]).of(Metal::Paper),
        Form::round((left + 0.5, face - 0.25), 0.14, [0.0, FIRST_ROW]).of(Metal::Brass),
        Form::round((left.midpoint(right), face - 0.25), 0.14, [0.0, FIRST_ROW]).of(Metal::Brass),
    ];
    let labels = names.iter().enumerate().map(|(row, name)| Label {
        text: name.chars().take(LONGEST_NAME).collect(),
        at: DVec3::new(left + 0.3, height(row), face + 0.005),
        height: lettering,
        metal: Metal::Paper,
    });
    all.add(stand, raised(at, BED), pieces).labels.extend(labels);
    let lever = vec![
        Form::arm(DVec2::ZERO, (-0.04, REACH), [0.28, 0.2], [-0.08, 0.08]).of(Metal::Steel),
        Form::round((-0.02, REACH), 0.135, [-0.16, 0.16]).of(Metal::Steel),
        Form::arm(DVec2::ZERO, (0.7, -0.3), [0.28, 0.14], [-0.08, 0.08]).of(Metal::Steel),
        Form::round(DVec2::ZERO, 0.2, [-0.15, 0.15]).of(Metal::Brass),
    ];
    let mut shape = None;
    for row in 0..names.len() {
        let body = all.add(role(row), raised(at, BED + height(row)), lever.clone()).moving([Pose::turned(throw)]);
        body.jointed([Joint::new(Way::Turn, role(row), throw).during(spell)]);
        body.shape = *shape.get_or_insert(body.shape);
    }
}
