//! The three card readers: prisms, heads and needles, and the wires that the needles pull.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec2, DVec3, dvec3};

use crate::deck::Chain;
use crate::deck::holes::{Hole, code};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{BED, FOOT};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Joint, JointId, Label, TickPhase, TimedTravel, raised};
use crate::plan::{JointAxis, Role};

/// The side of a prism, which is the height of a card, and the distance between its holes.
pub const CARD: f64 = 2.7;
pub const HOLE_PITCH: f64 = 0.23;
pub const PRISM_HEIGHT: f64 = 8.0;
/// How far a needle falls to the card, and how much further through a hole.
const TO_CARD: f64 = 0.62;
const THROUGH: f64 = 0.2;
pub const HEAD_TRAVEL: f64 = TO_CARD + THROUGH;
/// The height of the needles' tips at rest, and from there to their two collars.
const TIPS: f64 = PRISM_HEIGHT + CARD / 2.0 + TO_CARD;
const COLLARS: [f64; 2] = [1.0, 2.3];
/// The height of the upper collar of a needle that has gone through, which is where it stops a rack.
pub const RACKS: f64 = TIPS + COLLARS[1] - HEAD_TRAVEL;
/// Where the tail of a head ends, under the bed.
pub const TAIL: f64 = FOOT - 1.2;
/// How far the first reader reaches to the left of the readers' spot.
const OVERHANG: f64 = 3.2;

pub fn add(builder: &mut GeometryBuilder, spot: DVec2) {
    builder.model.unit = Subassembly::Readers;
    let mut x = spot.x - OVERHANG;
    for chain in Chain::ALL {
        let width = card_width(chain, builder.plan.size.figures);
        reader(builder, chain, DVec2::new(x + width / 2.0, spot.y), width);
        x += width + 3.2;
    }
}

/// The middle of a reader on the floor, and half the width of its cards.
pub fn reader_at(builder: &GeometryBuilder, chain: Chain) -> (DVec3, f64) {
    let prism = builder.model.bodies.find(Role::Prism(chain), 0).expect("an engine that reads cards has readers");
    (prism.at.with_y(0.0), card_width(chain, builder.plan.size.figures) / 2.0)
}

pub fn needle(builder: &GeometryBuilder, chain: Chain, hole: Hole) -> JointId {
    builder.model.bodies.find(Role::Needle(chain, hole), 0).expect("every place has a needle").joint_id(JointAxis::Lift)
}

pub fn needle_movement(chain: Chain, hole: Hole) -> TimedTravel {
    Travel::at(Role::Needle(chain, hole), 0, JointAxis::Lift).during(TickPhase::First)
}

/// A wire on a needle's top, which arches over the reader's back and goes down through the bed. The needle
/// slides in the wire's socket as far as the card, and pulls it only by going through.
pub fn needle_port(builder: &mut GeometryBuilder, chain: Chain, hole: Hole) -> Port {
    let needle = needle(builder, chain, hole);
    let at = builder.model.bodies[needle.body].at + DVec3::Y * (COLLARS[1] + 0.25);
    let nest = 0.5 * f64::from(hole.row);
    let rise = 1.7 + nest;
    let back = row_z(hole.row) + 6.2 + nest;
    builder.rod(needle, Gauge::Fine, at, &[DVec3::Y * rise, DVec3::Z * -back, DVec3::Y * (FOOT - at.y - rise)])
}

pub fn card_width(chain: Chain, figures: usize) -> f64 {
    (f64::from(code::files(chain, figures)) * HOLE_PITCH + 0.9).max(2.6)
}

/// The place of a hole across a card, from its middle.
pub fn file_x(chain: Chain, figures: usize, file: u8) -> f64 {
    (f64::from(file) - f64::from(code::files(chain, figures) - 1) / 2.0) * HOLE_PITCH
}

/// The place of a hole down a card, from its middle.
pub fn row_z(row: u8) -> f64 {
    (f64::from(row) - f64::from(code::ROWS - 1) / 2.0) * HOLE_PITCH
}

pub fn feed(chain: Chain) -> Joint {
    Joint::new(JointAxis::Turn, Role::Prism(chain), -FRAC_PI_2).during(TickPhase::Middle)
}

fn reader(builder: &mut GeometryBuilder, chain: Chain, at: DVec2, width: f64) {
    let plan = builder.plan;
    let model = &mut builder.model;
    // A plan with no mill may still furnish readers. They have nothing to move them.
    let figures = plan.size.figures;
    let is_worked = plan.mill.is_some();
    let half = width / 2.0;
    let side = CARD / 2.0 - 0.03;
    let prism = vec![
        Form::block([-side, side], [-half, half], [-side, side]).of(Metal::Mahogany),
        Form::round(DVec2::ZERO, 0.2, [-half - 1.0, half + 1.0]).of(Metal::Steel),
        Form::Gear { teeth: 24, phase: 0.0, arc: None, bore: 0.2, y: [-half - 0.36, -half - 0.1] }.of(Metal::Brass),
        Form::Gear { teeth: 24, phase: 0.0, arc: None, bore: 0.2, y: [half + 0.1, half + 0.36] }.of(Metal::Brass),
    ];
    model.add(Role::Prism(chain), raised(at, PRISM_HEIGHT), prism).jointed(is_worked.then(|| feed(chain))).attitude =
        DQuat::from_rotation_z(-FRAC_PI_2);

    let cheek = |x: f64| {
        let foot = Form::block([x - 0.3, x + 0.3], [BED, BED + 0.5], [-3.6, 3.6]).of(Metal::CastIron);
        let upright = Form::round((x, 0.0), 0.28, [BED, PRISM_HEIGHT + 4.3]).of(Metal::Steel);
        [foot, upright, Form::round((x, 0.0), 0.42, [PRISM_HEIGHT - 0.5, PRISM_HEIGHT + 0.5]).of(Metal::Brass)]
    };
    let mut stand = [cheek(-half - 0.8), cheek(half + 0.8)].concat();
    stand.push(Form::block([-half - 0.5, half + 0.5], [BED, BED + 0.25], [-3.5, 3.5]).of(Metal::Mahogany));
    stand.push(Form::block([-1.5, 1.5], [BED, BED + 0.8], [3.7, 3.8]).of(Metal::Brass));
    let name =
        Label { text: chain.name().into(), at: DVec3::new(-1.3, BED + 0.42, 3.805), height: 0.55, metal: Metal::Brass };
    model.add(Role::ReaderStand(chain), raised(at, 0.0), stand).pierced().labels.push(name);

    // The needles hang by their lower collars between the strips of the head, and follow it down by their own weight.
    let strip =
        |z: f64| Form::block([-half - 0.5, half + 0.5], [COLLARS[0] - 0.13, COLLARS[0] - 0.05], [z - 0.06, z + 0.06]);
    let mut head: Vec<Piece> = (0..=code::ROWS / 2)
        .map(|pair| strip(row_z(0) + (2.0 * f64::from(pair) - 0.5) * HOLE_PITCH).of(Metal::Brass))
        .collect();
    let ends = [[-half - 1.65, -half - 0.3], [half + 0.3, half + 1.1]];
    head.splice(0..0, ends.map(|x| Form::block(x, [COLLARS[0] - 0.3, COLLARS[0]], [-1.25, 1.25]).of(Metal::Brass)));
    head.push(Form::round((-half - 1.5, 0.0), 0.1, [TAIL - TIPS, COLLARS[0]]).of(Metal::Steel));
    head.push(
        Form::block([-half - 1.7, -half - 1.3], [TAIL - TIPS - 0.15, TAIL - TIPS], [-0.12, 0.45]).of(Metal::Steel),
    );
    head.extend(Form::coil(dvec3(-half - 1.5, BED + 1.0 - TIPS, 0.0), dvec3(-half - 1.5, BED + 2.2 - TIPS, 0.0), 0.2));
    let head = model.add(Role::NeedleHead(chain), raised(at, TIPS), head);
    if !is_worked {
        return;
    }
    let pressing = Travel::of(Role::NeedleHead(chain)).during(TickPhase::First);
    let head = head.moved(JointAxis::Lift, -HEAD_TRAVEL, &pressing);
    let collar = |y: f64| Form::round(DVec2::ZERO, 0.07, [y - 0.05, y + 0.05]).of(Metal::DarkSteel);
    let wire = Form::post(DVec2::ZERO, 0.024, [0.0, COLLARS[1] + HEAD_TRAVEL + 0.35]).of(Metal::Steel);
    let shape = model.shapes.intern(vec![wire, collar(COLLARS[0]), collar(COLLARS[1])]);
    for hole in code::places(chain, figures) {
        let at = raised(at + DVec2::new(file_x(chain, figures, hole.file), row_z(hole.row)), TIPS);
        let needle = model.add_shaped(Role::Needle(chain, hole), at, shape);
        needle.jointed([pressing.by(JointAxis::Lift, -TO_CARD)]).moving([crate::geometry::Pose::lifted(-HEAD_TRAVEL)]);
        let needle =
            needle.jointed([needle_movement(chain, hole).by(JointAxis::Lift, -THROUGH)]).joint_id(JointAxis::Lift);
        model.push(head, Fit::Bearing, needle);
    }
}
