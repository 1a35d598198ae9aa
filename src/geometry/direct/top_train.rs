//! The crank and the wheels on top of a plinth's tower, and the two tall shafts that take their turn down in front.
//!
//! ```text
//!   ▮━━━━┓ crank
//!     ═══╂═╤═════ ═════╤═════ ═════╤═════   a large wheel over each column
//!      ═╤╧═╪═ ═╤═      │          ═╪═ ═╤═   small wheels, all alike
//!   ━━━━┷━━┷━━━┿━━━━━━━┷━━━━━━━━━━━┷━━━┿━━  top plate
//!              ║ to the printer        ║ to the main shaft
//! ```

use std::f64::consts::PI;

use glam::{DVec2, DVec3, dvec3};

use super::line_shaft::PrinterFeed;
use super::main_shaft::{self, RATE, turning};
use super::site::{DriveSite, UNDER_TOP};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::ROD_INSET;
use crate::geometry::heights::{self, BED, SOFFIT, TOP_PLATE};
use crate::geometry::kit::brackets::BearingWanted;
use crate::geometry::kit::fittings::{collar, handle, nut};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::routing::run::{Gauge, Port, Run};
use crate::geometry::solids::footprint::bounds;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, raised};
use crate::plan::dimensions::{Toothing, polar};
use crate::plan::{JointAxis, Member, OutputPart, Plan, Role};

/// From the top plate: the two faces of the small wheels, and of the large.
const SMALL_FACES: Heights = [1.35, 1.9];
const LARGE_FACES: Heights = [2.95, 3.5];
const SMALL_TEETH: u8 = 40;
const LARGE_TEETH: u8 = 64;
/// Between a hub and the plate that it turns over, and how far a shaft stands over what it carries.
const END_PLAY: f64 = 0.02;
const SHAFT_PROUD: f64 = 0.2;
const HUB_RADIUS: f64 = 0.46;
/// Where the tall shafts end, below the bed.
const FOOT: f64 = SOFFIT - 0.6;

/// Where the wheels stand, seen from above.
pub struct TopTrain {
    pub crank: DVec2,
    /// One for each column, from the left.
    pub arbors: Vec<DVec2>,
    pub to_printer: DVec2,
    pub to_main_shaft: DVec2,
    /// The pitch radii.
    small: f64,
    pub large: f64,
}

impl TopTrain {
    pub fn of(plan: &Plan) -> Self {
        const LEAST_APART: f64 = 5.7;
        /// How far in front of the axes the arbors stand.
        const FORWARD: f64 = 1.0;
        /// From an arbor, in degrees: the crank, a tall shaft, and the printer's if there is only one arbor.
        const CRANK_BEARING: f64 = 235.0;
        const SHAFT_BEARING: f64 = 78.0;
        const LONE_BEARING: f64 = 156.0;
        let axes = plan.floor.stacks.iter().filter(|stack| stack.has_figures());
        let count = axes.clone().count().max(1);
        let (low, high) = bounds(axes.map(|stack| raised(stack.at, 0.0)));
        let apart = ((high.x - low.x) / (count.max(2) - 1) as f64).max(LEAST_APART);
        let arbors: Vec<DVec2> =
            (0..count).map(|arbor| DVec2::new(low.x + apart * arbor as f64, low.z + FORWARD)).collect();
        let large = apart / 2.0;
        let small = large * f64::from(SMALL_TEETH) / f64::from(LARGE_TEETH);
        let beside = |arbor: usize, bearing: f64| arbors[arbor] + polar(bearing.to_radians(), 2.0 * small);
        Self {
            crank: beside(0, CRANK_BEARING),
            to_printer: beside(0, if count > 1 { SHAFT_BEARING } else { LONE_BEARING }),
            to_main_shaft: beside(count - 1, SHAFT_BEARING),
            arbors,
            small,
            large,
        }
    }

    /// The small wheel at a place, in gear with the one on an arbor.
    fn small_wheel(&self, at: DVec2, arbor: DVec2) -> Piece {
        let phase = Toothing { at: arbor, teeth: SMALL_TEETH, phase: 0.0 }.mate(at, SMALL_TEETH).phase;
        Wheel::new(SMALL_TEETH, self.small).tooth_at(phase).solid(SMALL_FACES, Metal::Bronze)
    }

    /// It goes round flat, over all the wheels.
    fn add_crank(&self, builder: &mut GeometryBuilder, plate: f64) -> JointId {
        const THROW: f64 = 4.6;
        /// The arm: its two faces, and its width at the spindle and at the handle.
        const ARM_FACES: Heights = [4.0, 4.45];
        const ARM_WIDTHS: [f64; 2] = [1.2, 0.8];
        const HANDLE_LENGTH: f64 = 2.4;
        const SPINDLE_RADIUS: f64 = 0.34;
        /// Under the drum, for the ends of the shafts; and its radius, as a part of its wheel's.
        const DRUM_CLEARANCE: f64 = 0.72;
        const DRUM_SIZE: f64 = 0.9;
        let pieces = vec![
            Form::arm(DVec2::ZERO, (-THROW, 0.0), ARM_WIDTHS, ARM_FACES).of(Metal::Bronze),
            handle(HANDLE_LENGTH, Metal::Ebony).at(dvec3(-THROW, ARM_FACES[1], 0.0)),
            Form::round(DVec2::ZERO, SPINDLE_RADIUS, [-TOP_PLATE, ARM_FACES[1] + SHAFT_PROUD]).of(Metal::Steel),
            Form::round(DVec2::ZERO, DRUM_SIZE * self.small, [DRUM_CLEARANCE, SMALL_FACES[0]]).of(Metal::Bronze),
            Form::round(DVec2::ZERO, HUB_RADIUS, [END_PLAY, LARGE_FACES[0]]).of(Metal::Bronze),
            self.small_wheel(self.crank, self.arbors[0]),
        ];
        builder.model.add(Role::Crank, raised(self.crank, plate), pieces).moved(JointAxis::Turn, RATE, &turning())
    }

    /// A large wheel on a tall hub, which turns on a stud. The first and the last have a small wheel too.
    fn add_arbor(&self, builder: &mut GeometryBuilder, plate: f64, index: usize, rate: f64) -> JointId {
        const STUD_RADIUS: f64 = 0.25;
        const NUT_RADIUS: f64 = 0.34;
        const NUT_GAP: f64 = 0.04;
        /// The flange under each wheel.
        const FLANGE_RADIUS: f64 = 0.85;
        const FLANGE_THICKNESS: f64 = 0.34;
        let at = raised(self.arbors[index], plate);
        let mut stud =
            vec![Form::round(DVec2::ZERO, STUD_RADIUS, [0.0, LARGE_FACES[1] + SHAFT_PROUD]).of(Metal::Steel)];
        stud.extend(nut(DVec2::ZERO, NUT_RADIUS, LARGE_FACES[1] + NUT_GAP, Metal::Bronze));
        builder.model.add(Role::Stand, at, stud).pierced();

        let large = Wheel::new(LARGE_TEETH, self.large);
        let large = if index.is_multiple_of(2) { large.tooth_at(PI) } else { large.gap_at(PI) };
        let flange = |[bottom, _]: Heights| collar(DVec2::ZERO, FLANGE_RADIUS, [bottom - FLANGE_THICKNESS, bottom]);
        let mut pieces = vec![
            large.solid(LARGE_FACES, Metal::Bronze),
            Form::round(DVec2::ZERO, HUB_RADIUS, [END_PLAY, LARGE_FACES[0]]).of(Metal::Bronze),
            flange(LARGE_FACES).of(Metal::Bronze),
            flange(SMALL_FACES).of(Metal::Bronze),
        ];
        if index == 0 || index + 1 == self.arbors.len() {
            pieces.push(Wheel::new(SMALL_TEETH, self.small).solid(SMALL_FACES, Metal::Bronze));
        }
        let wheel = builder.model.add(Role::MainShaft, at, pieces).called(Member::Wheel);
        wheel.jointed([turning().by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn)
    }

    /// From a small wheel in gear with an arbor's, down through the bed.
    fn add_tall_shaft(&self, builder: &mut GeometryBuilder, role: Role, at: DVec2, arbor: JointId) -> JointId {
        const RADIUS: f64 = 0.3;
        const BEARINGS_APART: f64 = 36.0;
        /// How far one of its bearings may be from its place.
        const LEEWAY: f64 = 2.0;
        /// Its collars: on the bed, and under the top plate and over it.
        const COLLAR_RADIUS: f64 = 0.62;
        const COLLAR_HEIGHT: f64 = 1.3;
        let plate = heights::top(builder.plan) + TOP_PLATE;
        let driver = builder.model.bodies[arbor.body].at;
        let rate = -builder.model.bodies.joint(arbor).rate;
        let collared = |bottom: f64| collar(DVec2::ZERO, COLLAR_RADIUS, [bottom, bottom + COLLAR_HEIGHT]);
        let pieces = vec![
            Form::round(DVec2::ZERO, RADIUS, [FOOT, plate + SMALL_FACES[1] + SHAFT_PROUD]).of(Metal::Steel),
            self.small_wheel(at, DVec2::new(driver.x, driver.z)).at(DVec3::Y * plate),
            collared(BED + END_PLAY).of(Metal::Bronze),
            collared(plate - TOP_PLATE - END_PLAY - COLLAR_HEIGHT).of(Metal::Bronze),
            collared(plate + END_PLAY).of(Metal::Bronze),
        ];
        let shaft = builder.model.add(role, raised(at, 0.0), pieces).called(Member::Spindle);
        let shaft = shaft.jointed([turning().by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn);
        builder.model.push(arbor, Fit::Meshed, shaft);
        let stretches = (plate / BEARINGS_APART).ceil();
        for y in (1..stretches as u32).map(|bearing| plate * f64::from(bearing) / stretches) {
            let between = [-LEEWAY, LEEWAY].map(|off| raised(at, y + off));
            builder.bearings.push(BearingWanted::guide(shaft.body, between, RADIUS));
        }
        shaft
    }
}

/// Returns the main shaft, and the foot of the shaft that turns the printer, if there is one.
pub fn add(builder: &mut GeometryBuilder, site: &DriveSite) -> (JointId, Option<PrinterFeed>) {
    let train = TopTrain::of(builder.plan);
    let plate = heights::top(builder.plan) + TOP_PLATE;
    builder.model.unit = Subassembly::Drive;
    let mut driver = train.add_crank(builder, plate);
    let mut arbors = Vec::new();
    for index in 0..train.arbors.len() {
        let rate = -builder.model.bodies.joint(driver).rate;
        let arbor = train.add_arbor(builder, plate, index, rate);
        builder.model.push(driver, Fit::Meshed, arbor);
        arbors.push(arbor);
        driver = arbor;
    }
    let tall = train.add_tall_shaft(builder, Role::MainShaft, train.to_main_shaft, driver);
    let main = join_to_main_shaft(builder, site, foot_port(builder, tall));
    if builder.plan.printed().is_empty() {
        return (main, None);
    }
    builder.model.unit = Subassembly::Outputs;
    let tall = train.add_tall_shaft(builder, Role::Output(OutputPart::LineShaft), train.to_printer, arbors[0]);
    (main, Some(PrinterFeed::Spindle(foot_port(builder, tall))))
}

fn foot_port(builder: &GeometryBuilder, shaft: JointId) -> Port {
    let foot = builder.model.bodies[shaft.body].at.with_y(FOOT + ROD_INSET);
    Port::spindle(&builder.model, shaft, Gauge::Stout, foot, &[-DVec3::Y])
}

/// By spindles under the top of the cabinet. Their mitre wheels are set to suit the way that the tall shaft turns.
fn join_to_main_shaft(builder: &mut GeometryBuilder, site: &DriveSite, from: Port) -> JointId {
    /// From the top of the cams' cage, down to the main shaft's end and to its coupling.
    const MAIN_END: f64 = 0.4;
    const COUPLING: f64 = 0.5;
    let head = site.top - UNDER_TOP;
    let main = main_shaft::add(builder, site, head - MAIN_END, Vec::new());
    let start = from.lead[0];
    let level = start.with_y(site.over_works());
    let end = raised(site.main_shaft(), head - COUPLING);
    let path = [start, level, level.with_z(end.z), end.with_y(level.y), end];
    let to = Port::spindle(&builder.model, main, Gauge::Stout, end, &[DVec3::Y]);
    builder.runs.lay(&mut builder.model, &Run::new((Role::MainShaft, 0), turning(), [from, to]), &path, None);
    main
}
