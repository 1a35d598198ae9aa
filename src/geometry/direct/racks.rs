//! The racks that turn the axes: one for all that give off together, in gear with a sector on each one's shaft.
//!
//! ```text
//!       ◔       ◔       ◔        a sector on each shaft, seen from above
//!   ═══▲▲▲═════▲▲▲═════▲▲▲════[ ]   the bar has a length of teeth for each, and a slot for its follower
//! ```

use std::f64::consts::FRAC_PI_2;

use glam::{DVec3, dvec3};

use super::bars::add_bar;
use super::cam_stack::BarDrive;
use super::sequence::{Lifts, Sequence, gives};
use super::site::{DriveSite, HALF_BAR};
use crate::geometry::Pose;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::feet::{FOOT_SCALE, wheel_on_shaft};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::Beat;
use crate::plan::barrels::Stud;
use crate::plan::dimensions::{PITCH, pitch_radius};
use crate::plan::floor::Stack;
use crate::plan::{JointAxis, Member, OrderId, Role, StackId};

/// There are levels for so many.
const MOST_RACKS: usize = 4;
const STROKE: f64 = 9.0 * PITCH * FOOT_SCALE;
/// From a rack's pitch line to the middle of its bar, and how far its teeth run on beyond those that it uses.
const DEPTH: f64 = 0.3;
const SPARE: f64 = 0.4;

/// The stacks that one rack turns, and their orders.
struct RackWanted {
    lifts: Lifts,
    stacks: Vec<(OrderId, StackId)>,
}

pub fn add(builder: &mut GeometryBuilder, site: &DriveSite, sequence: &Sequence) -> Vec<BarDrive> {
    /// Axes are in one row if their z is the same in these parts of an inch.
    const PARTS: f64 = 100.0;
    let plan = builder.plan;
    let mut racks: Vec<RackWanted> = Vec::new();
    for (order, whole) in plan.linkage.orders.iter_enumerated() {
        let Stud::Give(id) = whole.stud else { continue };
        let lifts = sequence.lifts(plan, |vertical| gives(plan, vertical, order), Beat::Rack, &[Beat::Lock]);
        let kind = |id: StackId| {
            let Stack { teeth, hand, at, .. } = plan.floor.stacks[id];
            (teeth, hand, (at.y * PARTS).round())
        };
        match racks.iter().position(|rack| rack.lifts == lifts && kind(rack.stacks[0].1) == kind(id)) {
            Some(known) => racks[known].stacks.push((order, id)),
            None if racks.len() < MOST_RACKS => racks.push(RackWanted { lifts, stacks: vec![(order, id)] }),
            None => builder.leave_out(Role::Fingers(id), "there is no level left for the rack that turns them"),
        }
    }
    let build = |(index, rack)| rack_at(builder, site, sequence, rack, site.rack_level(index));
    racks.into_iter().enumerate().map(build).collect()
}

fn rack_at(
    builder: &mut GeometryBuilder,
    site: &DriveSite,
    sequence: &Sequence,
    rack: RackWanted,
    level: f64,
) -> BarDrive {
    /// Figure wheels have their rack in front only if they stand so far before the cams' post.
    const WELL_FORWARD: f64 = 2.0;
    /// From the underside of the bar up to a sector, at its lowest.
    const SECTOR_UP: f64 = 0.04;
    let plan = builder.plan;
    let (_, first) = rack.stacks[0];
    let pattern = &plan.floor.stacks[first];
    // It passes figure wheels' shafts behind, and sectors' on the side away from those.
    let in_front =
        if pattern.has_figures() { pattern.at.y > site.post.y + WELL_FORWARD } else { pattern.at.y > site.post.y };
    let side = if in_front { 1.0 } else { -1.0 };
    let pitch_line = pattern.at.y + side * FOOT_SCALE * pitch_radius(pattern.teeth);
    let rate = STROKE * side * f64::from(pattern.hand.sign());
    let left = rack.stacks.iter().map(|&(_, id)| plan.floor.stacks[id].at.x).fold(f64::MAX, f64::min) - STROKE - SPARE;
    let movement = sequence.movement(&rack.lifts);
    let start = dvec3(left, level, pitch_line + side * DEPTH);
    let bar = add_bar(builder, site, start, Role::Cam(rack.lifts.cams[0]), Member::TurningRack, rate, &movement);

    for (order, id) in rack.stacks {
        let shaft = builder.model.bodies.joint_id(Role::Spindle(id), 0, JointAxis::Lift);
        let lift = shaft.map_or(0.0, |shaft| {
            let joint = builder.model.bodies.joint(shaft);
            joint.rate * joint.movement.most
        });
        builder.model.unit = Subassembly::Foot(id);
        let bottom = level - HALF_BAR + SECTOR_UP - lift.min(0.0);
        let sector = wheel_on_shaft(&mut builder.model, plan, id, side * FRAC_PI_2, bottom);
        // Its own z is toward the shaft, and its teeth are as deep as the sector rises or sinks.
        let onward = -rate * side;
        let span = [-onward.max(0.0) - SPARE, -onward.min(0.0) + SPARE].map(|x| x / FOOT_SCALE);
        let y = [-HALF_BAR, HALF_BAR + lift.abs()].map(|y| y / FOOT_SCALE);
        let teeth = Form::Rack { span, tooth: PITCH / 2.0, depth: DEPTH / FOOT_SCALE, y }.of(Metal::Bronze);
        builder.model.unit = Subassembly::Bank;
        let at = DVec3::new(plan.floor.stacks[id].at.x, level, pitch_line);
        let teeth = builder.model.add(Role::Rod(order), at, vec![teeth.scaled(FOOT_SCALE)]).on(bar.body);
        let teeth = teeth.facing(side * FRAC_PI_2 + FRAC_PI_2).moving([Pose::slid(onward)]).joint_id(JointAxis::Slide);
        builder.model.push(teeth, Fit::Meshed, sector).through([0.0, 1.0], [9.0, 0.0]);
    }
    BarDrive { bar, lifts: rack.lifts }
}
