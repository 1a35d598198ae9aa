//! From a hole's row to a wheel's figure.
//!
//! Beside each file of figures lies a rack. A bail lets them all run out until each meets the collar of
//! its needle, and then pushes them home, a row a tick. So a rack is picked up when the turning cam comes
//! to its needle's row, and through a ratchet it turns its wheel by as many teeth.

use std::f64::consts::TAU;

use glam::{DVec3, dvec3};

use super::leads::DOWN;
use super::steering::COUNTERS;
use super::take_off::{contrate, geared_to, take_off};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::readers::{HOLE_PITCH, RACKS, file_x, needle, needle_movement, reader_at, row_z};
use crate::geometry::heights::FOOT;
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::{Beat, orders, teeth_to_come};
use crate::geometry::{JointId, TimedTravel};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::pitch_radius;
use crate::plan::drive::{Camshaft, Profiles, Stroke};
use crate::plan::{JointAxis, Plan, Role, StackId};

/// Where the racks end behind, and where the wheels that they turn stand.
const BACK: f64 = -4.4;
const WHEELS: f64 = -2.2;
/// From one row of those wheels to the next.
const ROWS: f64 = 0.95;
/// The pitch radius of a wheel of ten teeth, a row apart.
const WHEEL: f64 = 10.0 * HOLE_PITCH / TAU;

/// The chain whose cards set an axis: the one that has as many figures, or else the operation cards.
fn setter(plan: &Plan, axis: StackId) -> Chain {
    match axis {
        _ if plan.mill.as_ref().is_some_and(|mill| mill.column_counter == axis) => Chain::Variable,
        _ if plan.floor.stacks[axis].figures() > code::figures(Chain::Operation, 0).len() => Chain::Number,
        _ => Chain::Operation,
    }
}

/// Returns the wire of the comb that feels whether the jump counters are empty.
pub fn add(builder: &mut GeometryBuilder, jumping: LineId, feed: JointId) -> Port {
    let plan = builder.plan;
    let mut counters = Vec::new();
    for chain in Chain::ALL {
        let reads = orders(plan, |stud| matches!(stud, Stud::Read(axis) if setter(plan, axis) == chain));
        let lines: Vec<LineId> =
            reads.iter().copied().map(LineId::from).chain((chain == Chain::Operation).then_some(jumping)).collect();
        if lines.is_empty() {
            continue;
        }
        let line = builder.bank.any(Role::Prism(chain), &lines);
        let mut racks = Racks::new(builder, chain, line, reads.len().saturating_sub(1));
        for (row, &order) in reads.iter().enumerate() {
            let Stud::Read(axis) = plan.linkage.orders[order].stud else { continue };
            racks.set_axis(builder, axis, row);
        }
        for counted in Chain::ALL.into_iter().filter(|_| chain == Chain::Operation) {
            counters.extend(
                code::count(counted).rev().enumerate().map(|(cage, file)| racks.counter(builder, counted, cage, file)),
            );
        }
    }
    builder.model.unit = Subassembly::Readers;
    counters.iter().for_each(|&wheel| _ = builder.model.push(feed, Fit::Meshed, wheel).needs([wheel]));
    let ((reader, half), role) = (reader_at(builder, Chain::Operation), Role::Clutch(Camshaft::Winding));
    let at = reader + dvec3(-half, RACKS + 0.08 + 2.0 * WHEEL - 0.17, COUNTERS);
    let comb = vec![Form::block([-0.1, 2.0 * half - 0.3], [0.0, 0.22], [-0.05, 0.05]).of(Metal::DarkSteel)];
    let comb =
        builder.model.add(role, at, comb).called(Member::Nose).moved(JointAxis::Lift, 0.2, &Travel::of(role).into());
    counters.iter().for_each(|&wheel| _ = builder.model.push(wheel, Fit::Meshed, comb));
    builder.rod(
        comb,
        Gauge::Fine,
        at + DVec3::Y * 0.15,
        &[DVec3::Y * 0.8, DVec3::X * -2.2, DVec3::Y * (FOOT - at.y - 0.95)],
    )
}

/// The racks of one reader.
struct Racks {
    chain: Chain,
    at: DVec3,
    bail: JointId,
    /// How many rows of wheels there are behind the first.
    more_rows: usize,
    by_file: Vec<(u8, JointId)>,
}

impl Racks {
    fn new(builder: &mut GeometryBuilder, chain: Chain, line: LineId, more_rows: usize) -> Self {
        builder.model.unit = Subassembly::Readers;
        let ((reader, half), role, plan) = (reader_at(builder, chain), Role::Prism(chain), builder.plan);
        let (at, is_in) = (reader.with_y(RACKS), builder.bank.lines[line].movement.travel.clone());
        let out = TimedTravel::from(teeth_to_come(plan).and(is_in.clone().times(9.0))).up_to(9);
        let mut bail = vec![
            Form::block([-half + 0.3, half + 0.5], [0.1, 0.3], [BACK + 0.1, BACK + 0.25]).of(Metal::DarkSteel),
            Form::block([half + 0.25, half + 0.5], [0.3, 0.42], [BACK - 0.6, BACK + 2.0]).of(Metal::Steel),
        ];
        bail.extend(Form::coil(dvec3(half + 0.38, 0.36, BACK - 0.6), dvec3(half + 0.38, 0.36, BACK - 1.3), 0.12));
        let bail = builder.model.add(role, at, bail).called(Member::Bail).moved(JointAxis::Draw, HOLE_PITCH, &out);
        let turning = Beat::Turn.movement(plan);
        let turning = TimedTravel { travel: turning.travel.and(is_in.times(10.0)), ..turning };
        let (axle, scale) = (at + dvec3(half + 0.38, 0.4 + WHEEL, BACK + 1.8), WHEEL / pitch_radius(10));
        let pinion = vec![
            Form::Gear { teeth: 10, phase: 0.0, arc: Some([-8, 0]), bore: 0.1, y: [-0.15, 0.15] }.of(Metal::Brass),
        ];
        let pinion =
            builder.model.add(role, axle, pinion).called(Member::Wheel).lying(DVec3::X, -DVec3::Y).scaled(scale);
        let pinion = pinion.jointed([turning.by(JointAxis::Turn, -TAU / 10.0)]).joint_id(JointAxis::Turn);
        builder.model.push(pinion, Fit::Meshed, bail);
        let port = builder.spindle(pinion, Gauge::Stout, axle, &[DVec3::X * 0.95, DVec3::Y * (FOOT + DOWN.y - axle.y)]);
        builder.cam_job(line, Beat::Turn, &[], port);
        Self { chain, at, bail, more_rows, by_file: Vec::new() }
    }

    /// `first` is the row that stands for 1.
    fn rack(&mut self, builder: &mut GeometryBuilder, file: u8, first: u8) -> JointId {
        if let Some(known) = self.by_file.iter().find(|known| known.0 == file) {
            return known.1;
        }
        let (plan, chain, rows) = (builder.plan, self.chain, (first..code::ROWS).zip(1_u8..));
        let stopped = Travel::most(
            rows.clone().map(|(row, teeth)| needle_movement(chain, code::at(file, row)).travel.times(teeth.into())),
        );
        let out = builder.model.bodies.joint(self.bail).movement.clone();
        let out = TimedTravel { travel: out.travel.and(stopped), ..out }.up_to(code::ROWS - first);
        let (lug, front) =
            (row_z(first - 1) - 0.07, if chain == Chain::Operation { COUNTERS + 0.3 } else { row_z(first - 1) });
        let pieces = vec![
            Form::block([-0.022, 0.022], [-0.06, 0.08], [BACK - ROWS * self.more_rows as f64, front]).of(Metal::Steel),
            Form::block([-0.022, 0.022], [0.0, 0.3], [BACK, BACK + 0.1]).of(Metal::Steel),
            Form::block([-0.08, 0.0], [-0.05, 0.05], [lug - 0.06, lug + 0.01]).of(Metal::Brass),
        ];
        let at = self.at + DVec3::X * (file_x(chain, plan.size.figures, file) + HOLE_PITCH / 2.0);
        let rack = builder.model.add(Role::Needle(chain, code::at(file, first)), at, pieces).called(Member::Rack);
        let rack = rack.moved(JointAxis::Draw, HOLE_PITCH, &out);
        let lobes = &Profiles::cut(plan.timing).lobes[Camshaft::Cycle as usize];
        for (row, teeth) in rows {
            let picked_up =
                lobes.iter().position(|lobe| lobe.is_some_and(|lobe| lobe.1 == Stroke::Turn(teeth))).unwrap_or(1) - 1;
            let stop = needle(builder, chain, code::at(file, row));
            let push = builder.model.push(self.bail, Fit::Bearing, rack).with([stop]);
            push.when(Role::Camshaft(Camshaft::Cycle), 0, JointAxis::Turn, picked_up as f64);
        }
        self.by_file.push((file, rack));
        rack
    }

    fn wheel(builder: &mut GeometryBuilder, role: Role, cage: usize, at: DVec3, turning: &TimedTravel) -> JointId {
        let scale = WHEEL / pitch_radius(10);
        let wheel = builder
            .model
            .add(role, at, vec![Form::gear(10, [-0.05 / scale, 0.05 / scale]).of(Metal::Brass)])
            .for_cage(cage);
        wheel
            .lying(DVec3::X, DVec3::Y)
            .scaled(scale)
            .jointed([turning.by(JointAxis::Turn, TAU / 10.0)])
            .joint_id(JointAxis::Turn)
    }

    /// A wheel under each rack, geared to its cage of the axis. A second axis has a second row of them.
    fn set_axis(&mut self, builder: &mut GeometryBuilder, axis: StackId, row: usize) {
        let (plan, role) = (builder.plan, Role::Gear(axis));
        let stack = &plan.floor.stacks[axis];
        let mut files: Vec<(u8, u8)> =
            code::figures(self.chain, plan.size.figures).rev().take(stack.figures()).map(|file| (file, 1)).collect();
        let has_sign = stack.sign && self.chain == Chain::Number && files.len() == stack.figures();
        files.extend(has_sign.then_some((code::MINUS.file, code::MINUS.row)));
        let ports = take_off(builder, axis, 0..files.len(), true);
        builder.model.unit = Subassembly::Readers;
        for (cage, ((file, first), port)) in files.into_iter().zip(ports).enumerate() {
            let (rack, turning) = (self.rack(builder, file, first), geared_to(builder, axis, cage));
            let at = builder.model.bodies[rack.body].at + dvec3(0.0, -0.04 - WHEEL, WHEELS - ROWS * row as f64);
            let wheel = Self::wheel(builder, role, cage, at, &turning);
            builder.model.bodies[wheel.body].called(Member::Wheel);
            let start = at + dvec3(0.0, -1.2 * WHEEL - 0.02, 0.0);
            let mitre = contrate(builder, (role, cage), Gauge::Fine, [start, -DVec3::Y], &turning, TAU / 10.0);
            builder.model.push(rack, Fit::Meshed, wheel);
            builder.model.push(wheel, Fit::Meshed, mitre);
            let (drop, back) = (0.3 + 0.3 * (self.more_rows - row) as f64, 2.7 + 0.5 * (self.more_rows - row) as f64);
            let from = builder.spindle(
                mitre,
                Gauge::Fine,
                start,
                &[DVec3::Y * -drop, DVec3::Z * -back, DVec3::Y * (FOOT - start.y + drop)],
            );
            builder.join(from, port);
        }
    }

    fn counter(&mut self, builder: &mut GeometryBuilder, chain: Chain, cage: usize, file: u8) -> JointId {
        builder.model.unit = Subassembly::Readers;
        let (rack, role) = (self.rack(builder, file, 1), Role::JumpCounter(chain));
        let at = builder.model.bodies[rack.body].at + dvec3(0.0, 0.06 + WHEEL, COUNTERS);
        let wheel = Self::wheel(
            builder,
            role,
            cage,
            at,
            &TimedTravel::from(Travel::at(role, cage, JointAxis::Turn)).round_in(10),
        );
        builder.model.push(rack, Fit::Meshed, wheel);
        wheel
    }
}
