//! From a hole's row to a wheel's figure.
//!
//! Beside each file of figures lies a rack. A bail lets them all run out until each meets the collar of
//! its needle, and then pushes them home, a row a tick. So a rack is picked up when the turning cam comes
//! to its needle's row, and through a ratchet it turns its wheel by as many teeth.
//!
//! ```text
//!              bail ▪▐     ▪ lug   ╂ a needle that has gone through
//!   ∿━━━━━━━━━━━━━━━━┷━━━━━┷━━━━━━━╂━━━━━━━ rack, seen from the left
//!       ✱    ✱    ✱ wheels, in three rows       ✱ jump counter
//! ```

use std::f64::consts::TAU;

use glam::{DVec3, dvec3};

use super::jump_counters::{self, COUNTERS};
use super::take_off::{HALF_LAY_WHEEL, LAY_AXLE, TEETH, down_from_lay_wheel, geared_to, lay_wheel, take_off};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::readers::{
    BASKET, CHEEKS, COLLAR_RADIUS, HOLE_PITCH, RACKS, SHELVES, file_x, needle, needle_movement, reader_at, row_z,
};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::kit::gearing::rolling_rate;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::{Fit, Hold};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Port;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{Beat, orders, teeth_to_come};
use crate::geometry::{BodyId, JointId, TimedTravel};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::PITCH;
use crate::plan::drive::{Camshaft, Profiles, Stroke};
use crate::plan::{JointAxis, Member, Plan, Role, StackId};

const STROKE: f64 = 9.0 * HOLE_PITCH;
/// From the middle of a rack to its pitch line, and to its back.
const PITCH_LINE: f64 = 0.1;
const BACK: f64 = 0.1;
/// The pitch radius of a wheel whose teeth are a row apart.
const WHEEL: f64 = TEETH as f64 * HOLE_PITCH / TAU;
/// The z of the first row of those wheels, the distance to the next, and how many rows one axis needs.
const FIRST_ROW: f64 = -BASKET - 0.6;
const ROWS_APART: f64 = 1.0;
const ROWS_AN_AXIS: usize = 3;
/// The z of the bail's back at rest, and of the comb in which the racks slide.
const BAIL: f64 = -4.0;
const COMB: f64 = -2.4;
const HALF_RACK: f64 = THINNEST / 2.0;
/// Half the width of the bronze arms and posts that carry the combs and guide the bail.
const HALF_SUPPORT: f64 = 0.12;

/// The chain whose cards set an axis: the one that has as many figures, or else the operation cards.
fn setter(plan: &Plan, axis: StackId) -> Chain {
    match axis {
        _ if plan.mill.as_ref().is_some_and(|mill| mill.column_counter == axis) => Chain::Variable,
        _ if plan.floor.stacks[axis].figures() > code::figures(Chain::Operation, 0).len() => Chain::Number,
        _ => Chain::Operation,
    }
}

/// Returns the rod of the comb that feels whether the jump counters are empty.
pub fn add(builder: &mut GeometryBuilder, jumping: LineId, feed: JointId) -> Port {
    let plan = builder.plan;
    let mut counters = Vec::new();
    for chain in Chain::ALL {
        let reads = orders(plan, |stud| matches!(stud, Stud::Read(axis) if setter(plan, axis) == chain));
        let mut lines: Vec<LineId> = reads.iter().copied().map(LineId::from).collect();
        if chain == Chain::Operation {
            lines.push(jumping);
        }
        if lines.is_empty() {
            continue;
        }
        let line = builder.bank.any(Role::Prism(chain), &lines);
        let mut racks = FigureRacks::new(builder, chain, line, reads.len());
        for (index, &order) in reads.iter().enumerate() {
            let Stud::Read(axis) = plan.linkage.orders[order].stud else { continue };
            racks.set_axis(builder, axis, index);
        }
        for counted in Chain::ALL.into_iter().filter(|_| chain == Chain::Operation) {
            for (cage, file) in code::count(counted).rev().enumerate() {
                counters.push(racks.counter(builder, (Role::JumpCounter(counted), cage), file));
            }
        }
        racks.finish(builder);
    }
    jump_counters::work(builder, &counters, feed, WHEEL)
}

/// Teeth along z that point down or up, from a pitch line at `y`.
fn teeth(z: [f64; 2], y: f64, toward: DVec3, depth: f64) -> Piece {
    let scale = HOLE_PITCH / PITCH;
    let rack = Form::Rack {
        span: z.map(|z| z / scale),
        tooth: 0.0,
        depth: depth / scale,
        y: [-HALF_RACK / scale, HALF_RACK / scale],
    };
    rack.of(Metal::Steel).scaled(scale).oriented(DVec3::Z, toward).at(DVec3::Y * y)
}

/// The racks of one reader.
struct FigureRacks {
    chain: Chain,
    /// In the middle of the reader, at the racks' height.
    at: DVec3,
    bail: JointId,
    /// The z at which the racks end behind.
    back: f64,
    by_file: Vec<(u8, JointId)>,
    /// The comb, and the bearers of the wheels.
    frame: Vec<Piece>,
}

impl FigureRacks {
    fn new(builder: &mut GeometryBuilder, chain: Chain, line: LineId, axes: usize) -> Self {
        /// The bail's bar: its two heights over the racks, its thickness, and how far short of the prism's left
        /// end it stops.
        const BAR: [f64; 2] = [0.14, 0.36];
        const BAR_THICKNESS: f64 = 0.22;
        const BAR_SHORT: f64 = 0.2;
        /// The bail's own rack: how far within the prism's right end it lies, and how far it runs on at each end.
        const RACK_INSET: f64 = 0.1;
        const RACK_SPARE: f64 = 0.4;
        const SPRING_LENGTH: f64 = 0.7;
        const SPRING_RADIUS: f64 = 0.1;
        /// From that rack's tail, when it is fully out, back to the two faces of its guide on the shelf.
        const SHELF_GUIDE: [f64; 2] = [1.4, 1.2];
        /// Of its other guide, by the bar.
        const BAR_GUIDE_LENGTH: f64 = 0.4;
        /// Half the thickness of a comb, and the heights of the one under the racks and the one over them.
        const HALF_COMB: f64 = 0.1;
        const LOWER_COMB_HEIGHT: f64 = 0.4;
        const UPPER_COMB_HEIGHT: f64 = 0.2;
        /// How far the arms that carry the lower comb reach behind the cards.
        const BEHIND_CARDS: f64 = 0.3;
        /// How far the figures' racks run on behind the last wheel, at the end of their stroke.
        const TAIL_SPARE: f64 = 0.3;
        let plan = builder.plan;
        let role = Role::Prism(chain);
        builder.model.unit = Subassembly::Readers;
        let (reader, half) = reader_at(builder, chain);
        let at = reader.with_y(RACKS);
        let is_in = builder.bank.lines[line].movement.travel.clone();
        let out = TimedTravel::from(teeth_to_come(plan).and(is_in.clone().times(9.0))).up_to(9);
        // Its own rack lies beside the others, and a spring draws it out.
        let side = half - RACK_INSET;
        let span = [FIRST_ROW - STROKE - RACK_SPARE, BAIL + RACK_SPARE];
        let mut pieces = vec![
            Form::block([-half + BAR_SHORT, side + HALF_RACK], BAR, [BAIL, BAIL + BAR_THICKNESS]).of(Metal::DarkSteel),
            teeth(span, -PITCH_LINE, -DVec3::Y, PITCH_LINE + BAR[1]).at(DVec3::X * side),
        ];
        pieces.extend(Form::coil(
            dvec3(side, BACK, span[0]),
            dvec3(side, BACK, span[0] - SPRING_LENGTH),
            SPRING_RADIUS,
        ));
        let bail = builder.model.add(role, at, pieces).called(Member::Bail).moved(JointAxis::Draw, HOLE_PITCH, &out);

        let ends = [-half - CHEEKS, half + CHEEKS];
        let mut frame = vec![
            Form::block(ends, [-LOWER_COMB_HEIGHT, 0.0], [COMB - HALF_COMB, COMB + HALF_COMB])
                .of(Metal::Brass)
                .pierced(),
        ];
        for x in ends {
            frame.push(
                Form::block(
                    [x - HALF_SUPPORT, x + HALF_SUPPORT],
                    [-LOWER_COMB_HEIGHT, 0.0],
                    [-BASKET - BEHIND_CARDS, 0.0],
                )
                .of(Metal::Bronze),
            );
        }
        let guide = Form::block(
            [side - HALF_SUPPORT, side + HALF_SUPPORT],
            [SHELVES[1] - RACKS, 0.0],
            [span[0] + STROKE - SHELF_GUIDE[0], span[0] + STROKE - SHELF_GUIDE[1]],
        );
        frame.push(guide.of(Metal::Bronze).pierced());
        frame.push(
            Form::block([side - HALF_SUPPORT, ends[1]], [0.0, BAR[1]], [BAIL, BAIL + BAR_GUIDE_LENGTH])
                .of(Metal::Bronze)
                .pierced(),
        );
        let back = FIRST_ROW - ROWS_APART * (ROWS_AN_AXIS * axes.max(1) - 1) as f64 - STROKE - TAIL_SPARE;
        // Longer racks pass under a second comb, between two rows of wheels.
        let z = FIRST_ROW - ROWS_APART * (ROWS_AN_AXIS as f64 - 0.5);
        if axes > 1 {
            frame.push(
                Form::block(ends, [BACK, BACK + UPPER_COMB_HEIGHT], [z - HALF_COMB, z + HALF_COMB])
                    .of(Metal::Brass)
                    .pierced(),
            );
            frame.extend(ends.map(|x| {
                Form::block(
                    [x - HALF_SUPPORT, x + HALF_SUPPORT],
                    [SHELVES[1] - RACKS, BACK],
                    [z - HALF_COMB, z + HALF_COMB],
                )
                .of(Metal::Bronze)
            }));
        }
        let mut racks = Self { chain, at, bail, back, by_file: Vec::new(), frame };

        let turning = Beat::Turn.movement(plan);
        let turning = TimedTravel { travel: turning.travel.and(is_in.times(10.0)), ..turning };
        let pinion = racks.wheel_under(builder, (role, 0), bail, dvec3(side, 0.0, FIRST_ROW), &turning);
        builder.model.push(pinion, Fit::Meshed, bail).through([0.0, 1.0], [9.0, 8.0]);
        let port = down_from_lay_wheel(builder, pinion, true);
        builder.cam_job(line, Beat::Turn, &[], port);
        racks
    }

    /// Joints a wheel so that it goes on a tooth as its rack goes home by one.
    fn turn_by(builder: &mut GeometryBuilder, rack: JointId, wheel: BodyId, turning: &TimedTravel) -> JointId {
        let meeting = builder.model.bodies[wheel].at + DVec3::Y * WHEEL;
        let rate = -rolling_rate(&builder.model, rack, wheel, meeting);
        builder.model.bodies[wheel].jointed([turning.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn)
    }

    /// A lay wheel under a point of a rack, on a stud in a bearer that stands on the upper shelf.
    fn wheel_under(
        &mut self,
        builder: &mut GeometryBuilder,
        part: (Role, usize),
        rack: JointId,
        over: DVec3,
        turning: &TimedTravel,
    ) -> JointId {
        /// From the wheel's left side to the two faces of its bearer.
        const BEARER_FACES: [f64; 2] = [0.11, 0.01];
        const HALF_BEARER: f64 = 0.16;
        /// From the wheel's middle: up to the bearer's top, and right to the stud's end.
        const BEARER_TOP: f64 = 0.12;
        const STUD_END: f64 = 0.15;
        let middle = over - DVec3::Y * (PITCH_LINE + WHEEL);
        let x = [middle.x - HALF_LAY_WHEEL - BEARER_FACES[0], middle.x - HALF_LAY_WHEEL - BEARER_FACES[1]];
        let bearer = Form::block(
            x,
            [SHELVES[1] - RACKS, middle.y + BEARER_TOP],
            [middle.z - HALF_BEARER, middle.z + HALF_BEARER],
        );
        self.frame.push(bearer.of(Metal::Bronze));
        self.frame.push(Form::rod(middle.with_x(x[0]), middle + DVec3::X * STUD_END, LAY_AXLE).of(Metal::Steel));
        let wheel = lay_wheel(builder, part, self.at + middle, WHEEL);
        Self::turn_by(builder, rack, wheel, turning)
    }

    fn x_of(&self, plan: &Plan, file: u8) -> f64 {
        file_x(self.chain, plan.size.figures, file) + HOLE_PITCH / 2.0
    }

    /// `first` is the row that stands for 1.
    fn rack(&mut self, builder: &mut GeometryBuilder, file: u8, first: u8) -> JointId {
        /// How far the lug reaches toward its needles, and how far a stroke that a collar stops would go past it.
        const LUG: f64 = 0.1;
        const BEYOND: f64 = 0.4;
        /// The height of the horn that the bail pushes.
        const HORN: f64 = 0.34;
        /// How far an operation rack runs on before the jump counters.
        const PAST_COUNTERS: f64 = 0.3;
        const SPRING_LENGTH: f64 = 0.6;
        const SPRING_RADIUS: f64 = 0.045;
        if let Some(known) = self.by_file.iter().find(|known| known.0 == file) {
            return known.1;
        }
        let plan = builder.plan;
        let chain = self.chain;
        let rows = (first..code::ROWS).zip(1_u8..);
        let stops =
            rows.clone().map(|(row, teeth)| needle_movement(chain, code::at(file, row)).travel.times(teeth.into()));
        let out = builder.model.bodies.joint(self.bail).movement.clone();
        let out = TimedTravel { travel: out.travel.and(Travel::most(stops)), ..out }.up_to(code::ROWS - first);
        let lug = row_z(first - 1) - COLLAR_RADIUS;
        let front = if chain == Chain::Operation { COUNTERS + PAST_COUNTERS } else { lug };
        let mut pieces = vec![
            Form::block([-HALF_RACK, HALF_RACK], [0.0, HORN], [BAIL - THINNEST, BAIL]).of(Metal::Steel),
            Form::block([-LUG, HALF_RACK], [-HALF_RACK, HALF_RACK], [lug - THINNEST, lug]).of(Metal::Brass),
            teeth([self.back, front], -PITCH_LINE, -DVec3::Y, PITCH_LINE + BACK),
        ];
        pieces.extend(Form::coil(DVec3::Z * self.back, DVec3::Z * (self.back - SPRING_LENGTH), SPRING_RADIUS));
        let at = self.at + DVec3::X * self.x_of(plan, file);
        let rack = builder.model.add(Role::Needle(chain, code::at(file, first)), at, pieces).called(Member::Rack);
        let rack = rack.moved(JointAxis::Draw, HOLE_PITCH, &out);
        let lobes = &Profiles::cut(plan.timing).lobes[Camshaft::Cycle as usize];
        for (row, teeth) in rows {
            let step = lobes.iter().position(|lobe| lobe.is_some_and(|lobe| lobe.1 == Stroke::Turn(teeth)));
            let holder = needle(builder, chain, code::at(file, row));
            let home = [f64::from(teeth) + BEYOND, 0.0];
            let push = builder.model.push(self.bail, Fit::Bearing, rack).through(home, home).with([holder]);
            push.held_by([Hold { holder, holding: 1.0, freeing: 0.0 }]).when(
                Role::NeedleHead(chain),
                0,
                JointAxis::Lift,
                1.0,
            );
            push.when(Role::Camshaft(Camshaft::Cycle), 0, JointAxis::Turn, (step.unwrap_or(1) - 1) as f64);
        }
        self.by_file.push((file, rack));
        rack
    }

    /// A wheel under each rack, geared to its cage of the axis. A second axis has more rows of them.
    fn set_axis(&mut self, builder: &mut GeometryBuilder, axis: StackId, index: usize) {
        let plan = builder.plan;
        let stack = &plan.floor.stacks[axis];
        let figures = code::figures(self.chain, plan.size.figures).rev().take(stack.figures());
        let mut files: Vec<(u8, u8)> = figures.map(|file| (file, 1)).collect();
        if stack.sign && self.chain == Chain::Number && files.len() == stack.figures() {
            files.push((code::MINUS.file, code::MINUS.row));
        }
        let ports = take_off(builder, axis, 0..files.len(), true);
        builder.model.unit = Subassembly::Readers;
        for (cage, ((file, first), port)) in files.into_iter().zip(ports).enumerate() {
            let rack = self.rack(builder, file, first);
            let turning = geared_to(builder, axis, cage);
            // The last rack has its wheel furthest from the bail's. The sign's is among the needles' rods, and keeps forward.
            let from_last = usize::from(code::files(self.chain, plan.size.figures) - 1 - file);
            let row = if first > 1 {
                index % ROWS_AN_AXIS
            } else {
                ROWS_AN_AXIS * (index + 1) - 1 - from_last % ROWS_AN_AXIS
            };
            let over = dvec3(self.x_of(plan, file), 0.0, FIRST_ROW - ROWS_APART * row as f64);
            let wheel = self.wheel_under(builder, (Role::Gear(axis), cage), rack, over, &turning);
            builder.model.push(rack, Fit::Meshed, wheel).through([1.0, 0.0], [0.0, 1.0]);
            let from = down_from_lay_wheel(builder, wheel, false);
            builder.join(from, port);
        }
    }

    fn counter(&mut self, builder: &mut GeometryBuilder, (role, cage): (Role, usize), file: u8) -> JointId {
        builder.model.unit = Subassembly::Readers;
        let rack = self.rack(builder, file, 1);
        let at = builder.model.bodies[rack.body].at + dvec3(0.0, -PITCH_LINE - WHEEL, COUNTERS);
        let wheel =
            builder.model.add(role, at, jump_counters::wheel(WHEEL)).for_cage(cage).lying(DVec3::X, -DVec3::Y).id;
        let turning = TimedTravel::from(Travel::at(role, cage, JointAxis::Turn)).round_in(TEETH);
        let wheel = Self::turn_by(builder, rack, wheel, &turning);
        builder.model.push(rack, Fit::Meshed, wheel).through([1.0, 0.0], [0.0, 1.0]);
        wheel
    }

    /// Adds its fixed parts to the reader's stand.
    fn finish(self, builder: &mut GeometryBuilder) {
        builder.model.unit = Subassembly::Readers;
        let model = &mut builder.model;
        let stand = model.bodies.find(Role::ReaderStand(self.chain), 0).expect("a reader has a stand").id;
        let mut pieces = model.shapes[model.bodies[stand].shape].pieces.clone();
        pieces.extend(self.frame.into_iter().map(|piece| piece.at(DVec3::Y * RACKS)));
        model.bodies[stand].shape = model.shapes.intern(pieces);
    }
}
