//! The three card readers: prisms, heads and needles, and the rods that the needles pull.
//!
//! ```text
//!   ╭────────────╮   a bank of bell cranks for each row
//!   │ ╭────────╮ │
//!   │ │      ══╪═╪══ head, in which the needles hang
//!   │ │       ┌┴─┴┐
//!   │ │       └───┘  prism, seen from the left
//! ```

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec2, DVec3, dvec3};

use crate::deck::Chain;
use crate::deck::holes::{Hole, code};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{BED, FOOT};
use crate::geometry::kit::castings::pillar;
use crate::geometry::kit::fittings::collar;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Joint, JointId, Label, Pose, TickPhase, TimedTravel, raised};
use crate::plan::dimensions::polar;
use crate::plan::{JointAxis, Role};

/// The side of a prism, which is the height of a card, and the distance between its holes.
pub const CARD: f64 = 2.7;
pub const HOLE_PITCH: f64 = 0.25;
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
pub const COLLAR_RADIUS: f64 = 0.073;
const HALF_COLLAR: f64 = 0.05;
/// From the ends of a prism: to its cheeks, to the tail of its head, and to its lantern.
pub const CHEEKS: f64 = 0.8;
pub const TAIL_OUT: f64 = 1.5;
pub const LANTERN_OUT: [f64; 2] = [1.35, 1.6];
/// From the prism's axis to the pins of its lantern, and their radius.
pub const LANTERN: f64 = 0.6;
pub const LANTERN_PIN: f64 = 0.06;
/// The first row's rods: how far they rise from their needles, and how far back they go down. And how much more for each row.
const ARCH: DVec2 = DVec2::new(1.4, 7.0);
const NESTING: DVec2 = DVec2::new(0.62, 0.4);
/// The height at which they leave the needles.
const SOCKETS: f64 = TIPS + COLLARS[1] + 0.25;
/// The two shelves behind a reader, which guide what goes down.
pub const SHELVES: [f64; 2] = [4.0, RACKS - 1.7];
/// How far back the cards hang.
pub const BASKET: f64 = 3.4;
/// How far the first reader reaches to the left of the readers' spot.
const OVERHANG: f64 = 4.2;
const APART: f64 = 4.0;

pub fn add(builder: &mut GeometryBuilder, spot: DVec2) {
    builder.model.unit = Subassembly::Readers;
    let mut x = spot.x - OVERHANG;
    for chain in Chain::ALL {
        let width = card_width(chain, builder.plan.size.figures);
        reader(builder, chain, DVec2::new(x + width / 2.0, spot.y), width);
        x += width + APART;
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

/// The height and the z of the far corner of a row's rods, from the prism's axis.
fn arch(row: u8) -> DVec2 {
    let size = ARCH + NESTING * f64::from(row);
    DVec2::new(SOCKETS + size.x, -size.y)
}

/// A rod on a needle's top, which arches over the reader's back and goes down through the bed. The needle
/// slides in the rod's socket as far as the card, and pulls it only by going through.
pub fn needle_port(builder: &mut GeometryBuilder, chain: Chain, hole: Hole) -> Port {
    let needle = needle(builder, chain, hole);
    let at = builder.model.bodies[needle.body].at.with_y(SOCKETS);
    let [height, z] = arch(hole.row).to_array();
    let legs = [DVec3::Y * (height - SOCKETS), DVec3::Z * (z - row_z(hole.row)), DVec3::Y * (FOOT - height)];
    Port { has_pivots: true, ..builder.rod(needle, Gauge::Light, at, &legs) }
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
    let half = width / 2.0;
    // A plan with no mill may still furnish readers. They have nothing to move them.
    let is_worked = plan.mill.is_some();
    let prism = model.add(Role::Prism(chain), raised(at, PRISM_HEIGHT), prism(half));
    prism.jointed(is_worked.then(|| feed(chain))).attitude = DQuat::from_rotation_z(-FRAC_PI_2);

    let last_rod = file_x(chain, plan.size.figures, code::COLUMN.end - 1);
    let name = Label {
        text: chain.name().into(),
        at: dvec3(-1.3, BED + 0.42, BASKET + 0.305),
        height: 0.55,
        metal: Metal::Brass,
    };
    let pieces = [stand(half), crank_shafts(half, last_rod)].concat();
    model.add(Role::ReaderStand(chain), raised(at, 0.0), pieces).pierced().labels.push(name);

    let head = model.add(Role::NeedleHead(chain), raised(at, TIPS), head(half));
    if !is_worked {
        return;
    }
    let pressing = Travel::of(Role::NeedleHead(chain)).during(TickPhase::First);
    let head = head.moved(JointAxis::Lift, -HEAD_TRAVEL, &pressing);
    let collar =
        |y: f64| Form::round(DVec2::ZERO, COLLAR_RADIUS, [y - HALF_COLLAR, y + HALF_COLLAR]).of(Metal::DarkSteel);
    let wire = Form::post(DVec2::ZERO, 0.024, [0.0, SOCKETS - TIPS + HEAD_TRAVEL + 0.1]).of(Metal::Steel);
    let shape = model.shapes.intern(vec![wire, collar(COLLARS[0]), collar(COLLARS[1])]);
    for hole in code::places(chain, plan.size.figures) {
        let at = raised(at + DVec2::new(file_x(chain, plan.size.figures, hole.file), row_z(hole.row)), TIPS);
        let needle = model.add_shaped(Role::Needle(chain, hole), at, shape).moving([Pose::lifted(-HEAD_TRAVEL)]);
        let joints =
            [pressing.by(JointAxis::Lift, -TO_CARD), needle_movement(chain, hole).by(JointAxis::Lift, -THROUGH)];
        let needle = needle.jointed(joints).joint_id(JointAxis::Lift);
        // It goes through by its own weight, and the first of the head's rise draws it out.
        let push = model.push(head, Fit::Bearing, needle).through([1.0, TO_CARD / HEAD_TRAVEL], [1.0, 0.0]);
        push.when(Role::NeedleHead(chain), 0, JointAxis::Lift, 1.0);
    }
}

/// Its own y is along it. At its right end is the lantern of four pins by which it is turned.
fn prism(half: f64) -> Vec<Piece> {
    const SIDE: f64 = CARD / 2.0 - 0.03;
    let [disc, end] = LANTERN_OUT.map(|out| half + out);
    let mut pieces = vec![
        Form::block([-SIDE, SIDE], [-half, half], [-SIDE, SIDE]).of(Metal::Mahogany).pierced(),
        Form::round(DVec2::ZERO, 0.2, [-half - CHEEKS - 0.3, disc]).of(Metal::Steel),
        Form::round(DVec2::ZERO, LANTERN + 0.2, [disc - 0.14, disc]).of(Metal::Brass),
    ];
    for side in [-1.0, 1.0] {
        pieces.push(Form::round(DVec2::ZERO, SIDE, [side * half - 0.1, side * half + 0.1]).of(Metal::Brass));
    }
    let pin = |pin: u32| Form::round(polar((f64::from(pin) + 0.5) * FRAC_PI_2, LANTERN), LANTERN_PIN, [disc, end]);
    pieces.extend((0..4).map(|own| pin(own).of(Metal::Steel)));
    pieces
}

/// A plate in which the needles hang by their lower collars, and a tail that goes down through the bed.
fn head(half: f64) -> Vec<Piece> {
    const HALF_DEPTH: f64 = 1.3;
    const SPRING: [f64; 2] = [BED + 1.0 - TIPS, BED + 2.2 - TIPS];
    let top = COLLARS[0] - HALF_COLLAR;
    let tail = -half - TAIL_OUT;
    let mut pieces = vec![
        Form::block([tail - 0.2, half + CHEEKS + 0.4], [top - 0.24, top], [-HALF_DEPTH, HALF_DEPTH])
            .of(Metal::Brass)
            .pierced(),
        Form::round((tail, 0.0), 0.14, [TAIL - TIPS, top]).of(Metal::Steel),
        Form::block([tail - 0.2, tail + 0.2], [TAIL - TIPS - 0.15, TAIL - TIPS], [-0.14, 0.45]).of(Metal::Steel),
    ];
    pieces.extend(Form::coil(dvec3(tail, SPRING[0], 0.0), dvec3(tail, SPRING[1], 0.0), 0.24));
    pieces
}

/// Two cheeks with the basket for the cards between them, and behind them two shelves on legs.
fn stand(half: f64) -> Vec<Piece> {
    const LEG_RADIUS: f64 = 0.22;
    let back = arch(code::ROWS - 1).y - 0.6;
    let mut pieces = vec![
        Form::block([-half - CHEEKS, half + CHEEKS], [BED, BED + 0.25], [-BASKET, BASKET + 0.2]).of(Metal::Mahogany),
        Form::block([-1.5, 1.5], [BED, BED + 0.8], [BASKET + 0.2, BASKET + 0.3]).of(Metal::Brass),
    ];
    for x in [-half - CHEEKS, half + CHEEKS] {
        pieces.push(Form::block([x - 0.3, x + 0.3], [BED, BED + 0.5], [back - 0.3, BASKET + 0.2]).of(Metal::CastIron));
        pieces.push(collar(DVec2::X * x, 0.42, [PRISM_HEIGHT - 0.5, PRISM_HEIGHT + 0.5]).of(Metal::Brass));
        for (z, radius, top) in
            [(0.0, 0.28, RACKS + 0.6), (-BASKET - 0.3, LEG_RADIUS, RACKS + 0.6), (back, LEG_RADIUS, SHELVES[1])]
        {
            pieces.extend(
                pillar(radius, [BED + 0.5, top], Metal::Steel).into_iter().map(|piece| piece.at(dvec3(x, 0.0, z))),
            );
        }
    }
    for y in SHELVES {
        let shelf = Form::block([-half - CHEEKS, half + CHEEKS], [y - 0.14, y], [back, -BASKET]);
        pieces.push(shelf.of(Metal::Bronze).pierced());
    }
    pieces
}

/// For each row, two short shafts that stand out from raking bars on the left cheek, as far as `last_rod`.
fn crank_shafts(half: f64, last_rod: f64) -> Vec<Piece> {
    let arm = Gauge::Light.least_arm();
    let x = -half - CHEEKS;
    let pivots = |row: u8| [row_z(row) - arm, arch(row).y + arm].map(|z| DVec2::new(z, arch(row).x - arm));
    let mut pieces = Vec::new();
    for pivot in (0..code::ROWS).flat_map(pivots) {
        pieces
            .push(Form::rod((x, pivot.y, pivot.x), (last_rod + HOLE_PITCH, pivot.y, pivot.x), 0.055).of(Metal::Steel));
    }
    let [low_front, low_back] = pivots(0);
    let [high_front, high_back] = pivots(code::ROWS - 1);
    let feet = [DVec2::new(0.0, RACKS), DVec2::new(low_back.x, SHELVES[1])];
    for ends in [feet[0], low_front, high_front, high_back, low_back, feet[1]].windows(2) {
        let bar = Form::arm(ends[0], ends[1], [0.5; 2], [-0.12, 0.12]).of(Metal::Bronze);
        pieces.push(bar.standing(DVec3::Z).at(DVec3::X * x));
    }
    pieces
}
