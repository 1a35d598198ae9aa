//! The thirty selector bars. Each has a rod from two readers. Over each ten lies a drum, geared to a wheel of the column
//! counter, and a cradle lowers the three drums so that each presses down the bar of its figure.
//!
//! ```text
//!                     cradle
//!    ▐██████████████▌───╂──▶   drum, with a pin for each figure     seen from the left
//!           ╹              ▲   mitre wheels
//!     ┃ ┃ ┃ ┃ ┃ ┃ ┃ ┃      ║   ten bars, end on, each with a lug; and the counter's spindle
//! ```

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use super::site::{BARS, BARS_APART, FALL, FIRST_BAR, FRONT, LEAD_IN, SelectorSite};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::{DOWN, ROD_INSET};
use crate::geometry::control::take_off::{GAUGE, geared_to, take_off};
use crate::geometry::devices::readers::{needle_movement, needle_port};
use crate::geometry::heights::SOFFIT;
use crate::geometry::kit::gearing::roll_on;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::mitre;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::{JointId, Pose, TickPhase, raised};
use crate::plan::dimensions::polar;
use crate::plan::{DecimalPlace, JointAxis, Member, Role, StackId};

const HALF_BAR: f64 = 0.06;
const BAR_HEIGHT: f64 = 0.24;
/// The height of the lug on a bar, the radius of a drum, and how far its pins reach.
const LUG: f64 = 0.3;
const DRUM_RADIUS: f64 = 0.25;
const PIN_REACH: f64 = 0.5;
const DRUMS: f64 = BARS + LUG + PIN_REACH;
/// From the columns' axes to the cradle, and to the drums' mitre wheels.
const CRADLE: f64 = FRONT + 0.5;
const MITRES: f64 = CRADLE + 0.5;
/// From the first column to the rods of the two readers.
const RODS: [(Chain, f64); 2] = [(Chain::Variable, -1.1), (Chain::Number, 1.1)];

fn bar_z(place: usize, figure: u8) -> f64 {
    FIRST_BAR + BARS_APART * (10 * place + usize::from(figure)) as f64
}

/// Each lies under a column, on the side away from its key.
fn drum_x(site: &SelectorSite, place: usize) -> f64 {
    /// From the column's axis.
    const ASIDE: f64 = 0.8;
    site.pitch * place as f64 - ASIDE * site.key.signum()
}

pub fn add(builder: &mut GeometryBuilder, site: &SelectorSite, counter: StackId) -> Vec<JointId> {
    /// From a mitre wheel's pitch circle down to the end of its spindle.
    const SPINDLE_END: f64 = 0.1;
    builder.model.unit = Subassembly::Selectors;
    let cradle = cradle(builder, site);
    let mut bars = Vec::new();
    let mut ports = Vec::new();
    for (place, file) in code::COLUMN.enumerate() {
        let cage = DecimalPlace::ALL[place].cage();
        let drum = drum(builder, site, (counter, cage), place, cradle);
        let meeting = site.point(drum_x(site, place), DRUMS - GAUGE.mitre(), MITRES);
        let at = meeting + DVec3::Z * GAUGE.mitre();
        let wheel = builder.model.add(Role::Gear(counter), at, mitre(GAUGE)).called(Member::Mitre).for_cage(cage).id;
        let wheel = roll_on(&mut builder.model, drum, wheel, meeting);
        // It rides with the cradle, on a key in its spindle.
        builder.model.bodies[wheel.body].on(cradle.body).moving([Pose::lifted(-FALL)]);
        builder.model.push(wheel, Fit::Meshed, drum).through([0.0, 1.0], [0.0, 1.0]);
        ports.push(builder.spindle(wheel, GAUGE, at - DVec3::Y * SPINDLE_END, &[DOWN]));
        for figure in 0..code::ROWS {
            let bar = bar(builder, site, place, file, figure);
            let push = builder.model.push(drum.free_to(JointAxis::Lift), Fit::Bearing, bar);
            push.needs([drum]).standing(drum, figure.into()).when(
                Role::Gear(counter),
                cage,
                JointAxis::Turn,
                figure.into(),
            );
            bars.push(bar);
        }
    }
    for (wheel, port) in
        take_off(builder, counter, 0..code::COLUMN.len(), false).into_iter().zip(ports.into_iter().rev())
    {
        builder.join(wheel, port);
    }
    bars
}

fn cradle(builder: &mut GeometryBuilder, site: &SelectorSite) -> JointId {
    /// The beam: half its height and its thickness, and how far it runs on beyond the outer drums.
    const HALF_HEIGHT: f64 = 0.2;
    const HALF_THICKNESS: f64 = 0.12;
    const OVERHANG: f64 = 1.0;
    /// The shelf under each mitre wheel: half its width, its two faces, and how far it runs on beyond the drum's wheel.
    const HALF_SHELF: f64 = 0.2;
    const SHELF_FACES: [f64; 2] = [-0.45, -0.3];
    const SHELF_OVERHANG: f64 = 0.3;
    /// A guide: how far it is from the beam's end, half its width and its depth, and how far it hangs below the
    /// drums' axes.
    const GUIDE_INSET: f64 = 0.3;
    const HALF_GUIDE_WIDTH: f64 = 0.15;
    const HALF_GUIDE_DEPTH: f64 = 0.22;
    const GUIDE_BOTTOM: f64 = 0.6;
    /// Where its rod is: in columns from the left end, and below the beam's middle.
    const ROD_ALONG: f64 = 0.75;
    const ROD_END: f64 = 0.15;
    let role = Role::Needle(Chain::Variable, code::BY_COUNTER);
    let at = site.point(0.0, DRUMS, CRADLE);
    let ends = [drum_x(site, 0) - OVERHANG, drum_x(site, 2) + OVERHANG];
    let mut pieces = vec![
        Form::block(ends, [-HALF_HEIGHT, HALF_HEIGHT], [-HALF_THICKNESS, HALF_THICKNESS]).of(Metal::Bronze).pierced(),
    ];
    for x in (0..code::COLUMN.len()).map(|place| drum_x(site, place)) {
        pieces.push(
            Form::block([x - HALF_SHELF, x + HALF_SHELF], SHELF_FACES, [0.0, MITRES - CRADLE + SHELF_OVERHANG])
                .of(Metal::Bronze)
                .pierced(),
        );
        pieces.push(
            Form::block([x - HALF_SHELF, x + HALF_SHELF], [SHELF_FACES[0], 0.0], [-HALF_THICKNESS, HALF_THICKNESS])
                .of(Metal::Bronze)
                .pierced(),
        );
    }
    let cradle = builder.model.add(role, at, pieces).called(Member::Slide).pierced();
    let cradle = cradle.moved(JointAxis::Lift, -FALL, &needle_movement(Chain::Variable, code::BY_COUNTER));
    for x in [ends[0] + GUIDE_INSET, ends[1] - GUIDE_INSET] {
        let guide = Form::slab(HALF_GUIDE_WIDTH, [-GUIDE_BOTTOM, SOFFIT - DRUMS], HALF_GUIDE_DEPTH)
            .of(Metal::CastIron)
            .pierced();
        builder.model.add(Role::Stand, at + DVec3::X * x, vec![guide]).pierced();
    }
    let needle = needle_port(builder, Chain::Variable, code::BY_COUNTER);
    let port = builder.rod(cradle, GAUGE, at + dvec3(ends[0] + site.pitch * ROD_ALONG, -ROD_END, 0.0), &[DOWN]);
    builder.join(needle, port);
    cradle
}

/// Its own x is down, and its own y toward the visitor. The pin of a figure points down when its wheel shows that figure.
fn drum(
    builder: &mut GeometryBuilder,
    site: &SelectorSite,
    (counter, cage): (StackId, usize),
    place: usize,
    cradle: JointId,
) -> JointId {
    /// How far it runs on beyond its first pin and its last.
    const OVERHANG: f64 = 0.12;
    const ARBOR_RADIUS: f64 = 0.09;
    let step = TAU / f64::from(code::ROWS);
    let ends = [bar_z(place, 0) - OVERHANG, bar_z(place, code::ROWS - 1) + OVERHANG];
    let mut pieces = vec![
        Form::round(DVec2::ZERO, DRUM_RADIUS, ends).of(Metal::Brass),
        Form::post(DVec2::ZERO, ARBOR_RADIUS, [ends[0], MITRES - ROD_INSET]).of(Metal::Steel),
    ];
    for figure in 0..code::ROWS {
        let [root, tip] =
            [0.0, PIN_REACH].map(|out| raised(polar(-f64::from(figure) * step, out), bar_z(place, figure)));
        pieces.push(Form::rod(root, tip, HALF_BAR).of(Metal::DarkSteel));
    }
    pieces.extend(mitre(GAUGE).into_iter().map(|piece| piece.at(DVec3::Y * MITRES)));
    let turning = geared_to(builder, counter, cage).by(JointAxis::Turn, step);
    let drum = builder.model.add(Role::Gear(counter), site.point(drum_x(site, place), DRUMS, 0.0), pieces);
    let drum = drum.for_cage(cage).called(Member::Drum).lying(DVec3::Z, -DVec3::Y).on(cradle.body);
    drum.moving([Pose::slid(FALL)]).jointed([turning]).joint_id(JointAxis::Turn)
}

fn bar(builder: &mut GeometryBuilder, site: &SelectorSite, place: usize, file: u8, figure: u8) -> JointId {
    let role = Role::SelectorBar(DecimalPlace::ALL[place], figure);
    let drawn = Travel::at(role, 0, JointAxis::Lift).during(TickPhase::First);
    let at = site.point(0.0, BARS, bar_z(place, figure));
    // Every fifth is of bronze, so that they can be counted.
    let metal = if figure.is_multiple_of(5) { Metal::Bronze } else { Metal::Steel };
    let pieces = vec![
        Form::block([-LEAD_IN, site.length()], [-BAR_HEIGHT, 0.0], [-HALF_BAR, HALF_BAR]).of(metal),
        Form::slab(HALF_BAR, [0.0, LUG], HALF_BAR).of(metal).at(DVec3::X * drum_x(site, place)),
    ];
    let bar = builder.model.add(role, at, pieces).moved(JointAxis::Lift, -FALL, &drawn);
    for (chain, x) in RODS {
        let needle = needle_port(builder, chain, code::at(file, figure));
        let port = builder.rod(bar, GAUGE, at + dvec3(x, ROD_INSET - BAR_HEIGHT, 0.0), &[DOWN]);
        builder.join(needle, port).movement.travel =
            needle_movement(chain, code::at(file, figure)).travel.and(drawn.travel.clone());
    }
    bar
}
