//! The counting sectors. Each drops to the level of its wheel, and turns through ten teeth, most of which are cut away.

use glam::DVec2;

use super::shafts::{self, FINGER_TRAVEL, THIN_SHAFT_RADIUS};
use super::wheel_fittings::alloy;
use crate::geometry::rigid::push::Fit;
use crate::geometry::solids::form::{Form, Heights};
use crate::geometry::{ModelBuilder, Pose, raised};
use crate::plan::dimensions::{FACE, pitch_radius, tooth_angle};
use crate::plan::floor::Counter;
use crate::plan::{JointAxis, Plan, Role, StackId};

/// At rest it stands just over its wheel's teeth.
const TEETH: Heights = [FACE + 0.02, FACE + 0.02 + FINGER_TRAVEL];
/// From the pitch circle in to the disc that carries the teeth.
const CUT_AWAY: f64 = 0.3;

pub fn add(model: &mut ModelBuilder, plan: &Plan, id: StackId, counter: Counter) {
    let stack = &plan.floor.stacks[id];
    let shaft = shafts::add(model, plan, id, &[], THIN_SHAFT_RADIUS);
    let phase = stack.rings[0].phase;
    let toward = (plan.floor.stacks[counter.onto].at - stack.at).to_angle();
    let meeting = ((toward - phase) / tooth_angle(stack.teeth)).round() as i32;
    let [first, last] = [1, counter.teeth].map(|tooth| meeting + stack.hand.sign() * i32::from(counter.wait + tooth));
    let disc = Form::round(DVec2::ZERO, pitch_radius(stack.teeth) - CUT_AWAY, [TEETH[0] - 0.01, TEETH[1] + 0.01]);
    let mut pieces = vec![disc.of(alloy(stack))];
    for decade in (0..i32::from(stack.teeth)).step_by(10) {
        let arc = Some([first.min(last) + decade, first.max(last) + decade]);
        pieces.push(Form::Gear { teeth: stack.teeth, phase, arc, bore: THIN_SHAFT_RADIUS, y: TEETH }.of(alloy(stack)));
    }
    let turned = |teeth: u8| Pose::turned(f64::from(teeth) * tooth_angle(stack.teeth));
    let poses = (0..10).map(|teeth| turned(teeth).and(JointAxis::Lift, -FINGER_TRAVEL));
    let sector = model.add(Role::Gear(id), raised(stack.at, stack.rings[0].level), pieces);
    sector.in_cages(stack.cages.clone()).on(shaft).moving(poses).squashed();
}

pub fn push_wheel(model: &mut ModelBuilder, id: StackId, counter: Counter) {
    let Some(drop) = model.bodies.joint_id(Role::Spindle(id), 0, JointAxis::Lift) else { return };
    let sector = model.bodies.find(Role::Gear(id), 0).expect("a counter has a sector").joint_id(JointAxis::Turn);
    let wheel = model.bodies.joint_id(Role::Gear(counter.onto), 0, JointAxis::Turn).expect("a counter has a wheel");
    let start = f64::from(9 - counter.wait);
    model.push(sector, Fit::Meshed, wheel).needs([drop]).through([start, start - 1.0], [0.0, 1.0]);
}
