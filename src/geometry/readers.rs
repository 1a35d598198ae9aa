//! The three card readers.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec2, DVec3};

use super::form::{Form, Metal, Piece};
use super::heights::BED;
use super::{Bodies, Joint, Label, Pose, Spell, raised};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::plan::{Plan, Role, Way};

/// The side of a prism, which is the height of a card, and the distance between its holes.
pub const CARD: f64 = 2.7;
pub const HOLE_PITCH: f64 = 0.23;
pub const PRISM_HEIGHT: f64 = 8.0;
const NEEDLE_TRAVEL: f64 = 0.75;
/// How far the first reader reaches to the left of the readers' spot.
const OVERHANG: f64 = 3.2;

pub fn add(all: &mut Bodies, plan: &Plan) {
    let Some((mut x, z)) = plan.furniture.readers.map(|(x, z)| (x - OVERHANG, z)) else { return };
    for chain in Chain::ALL {
        let width = card_width(chain, plan.size.figures);
        reader(all, chain, DVec2::new(x + width / 2.0, z), width, plan);
        x += width + 3.2;
    }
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
    Joint::new(Way::Turn, Role::Prism(chain), -FRAC_PI_2).during(Spell::Middle)
}

fn reader(all: &mut Bodies, chain: Chain, at: DVec2, width: f64, plan: &Plan) {
    // A plan with no mill may still furnish readers. They have nothing to move them.
    let (figures, is_worked) = (plan.size.figures, plan.mill.is_some());
    let (half, side) = (width / 2.0, CARD / 2.0 - 0.03);
    let prism = vec![
        Form::block([-side, side], [-half, half], [-side, side]).of(Metal::Mahogany),
        Form::round(DVec2::ZERO, 0.2, [-half - 1.0, half + 1.0]).of(Metal::Steel),
        Form::Gear { teeth: 24, phase: 0.0, arc: None, bore: 0.2, y: [-half - 0.36, -half - 0.1] }.of(Metal::Brass),
        Form::Gear { teeth: 24, phase: 0.0, arc: None, bore: 0.2, y: [half + 0.1, half + 0.36] }.of(Metal::Brass),
    ];
    all.add(Role::Prism(chain), raised(at, PRISM_HEIGHT), prism).jointed(is_worked.then(|| feed(chain))).attitude =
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
    all.add(Role::ReaderStand(chain), raised(at, 0.0), stand).labels.push(name);

    let above = CARD / 2.0 + NEEDLE_TRAVEL;
    let mut head: Vec<Piece> =
        vec![Form::block([-half - 1.1, half + 1.1], [above + 1.5, above + 1.75], [-0.4, 0.4]).of(Metal::Brass)];
    for row in [0, code::ROWS - 1] {
        let z = row_z(row);
        head.push(Form::rod((-half + 0.3, above + 1.4, z), (half - 0.3, above + 1.4, z), 0.05).of(Metal::Brass));
    }
    for file in 0..code::files(chain, figures) {
        let x = file_x(chain, figures, file);
        head.push(Form::block([x - 0.05, x + 0.05], [above + 1.3, above + 1.5], [-1.15, 1.15]).of(Metal::Brass));
        let needle = |row| Form::post((x, row_z(row)), 0.022, [above, above + 1.3]).of(Metal::Steel);
        head.extend((0..code::ROWS).map(needle));
    }
    let pressing =
        is_worked.then(|| Joint::new(Way::Lift, Role::NeedleHead(chain), -NEEDLE_TRAVEL).during(Spell::First));
    all.add(Role::NeedleHead(chain), raised(at, PRISM_HEIGHT), head)
        .jointed(pressing)
        .moving([Pose::lifted(-NEEDLE_TRAVEL)]);
}
