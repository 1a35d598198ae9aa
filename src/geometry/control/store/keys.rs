//! For each column, a key that rests on three selector bars. One that falls lowers three catches into the bails' way,
//! and a wheel onto the shaft's, and so its column alone gets their work.
//!
//! ```text
//!      ━╋━┓     a catch, which a pin on the upright lowers before its bail     seen from the left
//!    ▆  ┃ ┗──── to the column
//!       ┃      ┏━▼ dog, over the shaft
//!       ┃      ┃ ●
//!       ┗━━┳━━━┻━━━┳━━━━┳━━ key
//!          ╹       ╹    ╹   a tooth on the bar of each of its three figures
//! ```

use std::f64::consts::PI;

use glam::{DVec2, DVec3, dvec3};

use super::site::{
    BAIL_HEIGHTS, BAILS, BARS, BARS_APART, FALL, FIRST_BAR, HALF_BAIL, KEYS, SHAFT, SelectorSite, UPRIGHT,
};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::feet::finger_wheels;
use crate::geometry::control::leads::{FOOT_INSET, bar_foot};
use crate::geometry::heights::FOOT;
use crate::geometry::kit::gearing::velocity;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::{Fit, Hold};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::mitre;
use crate::geometry::routing::run::{Gauge, Port, Run};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{BodyId, JointId, Pose, TickPhase, TimedTravel, raised};
use crate::plan::{ColumnId, JointAxis, Member, Role};

const HALF_KEY: f64 = 0.1;
/// From the bails' face to the two faces of a catch's end.
const CATCH_END: [f64; 2] = [0.7, 0.8];

/// In the order of their bails, from the top.
#[derive(Clone, Copy, PartialEq)]
pub enum ServiceKind {
    Lock,
    Lifter,
    Fingers,
}

/// One of the things that a column needs done, and the bail that does it.
pub struct ColumnService {
    pub kind: ServiceKind,
    pub bail: JointId,
}

/// What a service pushes in a column, where, and how far its bail must go.
pub struct ServiceEnd {
    part: Role,
    joint_id: JointId,
    foot: DVec3,
    pub stroke: f64,
}

impl ServiceKind {
    pub fn end_in(self, builder: &GeometryBuilder, index: ColumnId) -> ServiceEnd {
        let floor = &builder.plan.floor;
        let bodies = &builder.model.bodies;
        let (column, bridge) = floor.columns()[index];
        let (part, pushed, joint_axis) = match self {
            Self::Lock => (Role::Lock(column), Role::Lock(column), JointAxis::Slide),
            Self::Lifter => (Role::Lifter(bridge), Role::Spindle(floor.bridges[bridge].pinions[0]), JointAxis::Lift),
            Self::Fingers => (Role::Fingers(column), Role::Spindle(column), JointAxis::Lift),
        };
        let joint_id = bodies.joint_id(pushed, 0, joint_axis).expect("what is ordered is free to move");
        let rate = bodies.joint(joint_id).rate;
        if self == Self::Lock {
            let (foot, bearing) = bar_foot(&builder.model, joint_id);
            return ServiceEnd { part, joint_id, foot, stroke: rate * bearing.sin() };
        }
        ServiceEnd { part, joint_id, foot: bodies[joint_id.body].at.with_y(FOOT + FOOT_INSET), stroke: rate.abs() }
    }
}

/// The gear of one column.
struct ColumnGear<'a> {
    site: &'a SelectorSite,
    index: ColumnId,
    /// Under its axis.
    at: DVec3,
    falling: TimedTravel,
}

pub fn add_all(
    builder: &mut GeometryBuilder,
    site: &SelectorSite,
    bars: &[JointId],
    services: &[ColumnService],
    shaft: Option<JointId>,
) {
    let columns = builder.plan.floor.columns();
    let mut frame = None;
    for &index in &site.columns {
        let at = raised(builder.plan.floor.stacks[columns[index].0].at, 0.0);
        let gear = ColumnGear { site, index, at, falling: Travel::of(Role::Key(index)).during(TickPhase::First) };
        let first = builder.model.bodies.len();
        let key = gear.key(builder, bars, services);
        for service in services {
            gear.catch(builder, key, service);
        }
        if let Some(shaft) = shaft {
            gear.dog(builder, key, shaft);
        }
        let frame = *frame.get_or_insert_with(|| {
            let pieces = gear.frame(builder, (first..builder.model.bodies.len()).map(BodyId));
            builder.model.shapes.intern(pieces)
        });
        builder.model.add_shaped(Role::Stand, at, frame).pierced();
    }
    let beyond = if site.key > 0.0 { -1 } else { site.places as isize };
    for place in (site.columns.len() as isize..site.places as isize).chain([beyond]) {
        builder.model.add(Role::Stand, site.point(site.pitch * place as f64, 0.0, 0.0), site.frame()).pierced();
    }
}

impl ColumnGear<'_> {
    /// The plain frame, with a guide for the key and a pivot for each bell crank among some bodies.
    fn frame(&self, builder: &GeometryBuilder, bodies: impl Iterator<Item = BodyId>) -> Vec<Piece> {
        /// The guide: how far it reaches past the key's middle, behind the upright's and before it, and its thickness.
        const PAST_KEY: f64 = 0.2;
        const BEHIND_UPRIGHT: f64 = 0.2;
        const BEFORE_UPRIGHT: f64 = 0.15;
        const GUIDE_THICKNESS: f64 = 0.3;
        /// A pivot runs on so far past the middle of its bell crank.
        const PAST_CRANK: f64 = 0.14;
        const PIVOT_RADIUS: f64 = 0.07;
        let x = self.site.frame_x();
        let mut pieces = self.site.frame();
        let guide = Form::block(
            [self.site.key - PAST_KEY * x.signum(), x],
            [SHAFT, SHAFT + GUIDE_THICKNESS],
            [UPRIGHT - BEHIND_UPRIGHT, UPRIGHT + BEFORE_UPRIGHT],
        );
        pieces.push(guide.of(Metal::Bronze).pierced());
        for crank in
            bodies.map(|body| &builder.model.bodies[body]).filter(|body| body.member == Some(Member::BellCrank))
        {
            let pivot = crank.at - self.at;
            pieces.push(
                Form::rod(pivot - DVec3::X * PAST_CRANK * x.signum(), pivot.with_x(x), PIVOT_RADIUS).of(Metal::Steel),
            );
        }
        pieces
    }

    fn key(&self, builder: &mut GeometryBuilder, bars: &[JointId], services: &[ColumnService]) -> JointId {
        /// From the column's axis, back to the arm that carries the dog.
        const DOG_ARM: f64 = -0.55;
        const HALF_DOG_ARM: f64 = 0.07;
        /// The finger on that arm: its two faces over the shaft, and how far short of the dog's axis it ends.
        const FINGER_FACES: [f64; 2] = [0.8, 0.92];
        const FINGER_SHORT: f64 = 0.05;
        /// The beam lies over the bars, and ends half a space beyond the thirtieth.
        const BEAM_DEPTH: f64 = 0.25;
        const BEAM_END: f64 = FIRST_BAR + 29.5 * BARS_APART;
        /// Its length for each inch of half its thickness. One that reaches from behind the racks is stouter.
        const BEAM_SLENDERNESS: f64 = 150.0;
        const UPRIGHT_TOP: f64 = FOOT + 0.3;
        const PIN_RADIUS: f64 = 0.05;
        /// Half a tooth's thickness, and from the top of the beam down to the tooth's root.
        const HALF_TOOTH: f64 = 0.07;
        const TOOTH_ROOT: f64 = 0.2;
        let role = Role::Key(self.index);
        let x = self.site.key;
        let block = |y: [f64; 2], z: [f64; 2]| Form::block([x - HALF_KEY, x + HALF_KEY], y, z).of(Metal::Brass);
        let beam = [UPRIGHT - HALF_KEY, BEAM_END + self.site.to_bars];
        let half = ((beam[1] - beam[0]) / BEAM_SLENDERNESS).max(HALF_KEY);
        let mut pieces = vec![
            Form::block([x - half, x + half], [KEYS - BEAM_DEPTH.max(2.0 * half), KEYS], beam).of(Metal::Brass),
            block([KEYS, UPRIGHT_TOP], [UPRIGHT - HALF_KEY, UPRIGHT + HALF_KEY]),
            block([KEYS, SHAFT + FINGER_FACES[1]], [DOG_ARM - HALF_DOG_ARM, DOG_ARM + HALF_DOG_ARM]),
            block([SHAFT + FINGER_FACES[0], SHAFT + FINGER_FACES[1]], [DOG_ARM, -FINGER_SHORT]),
        ];
        for service in services {
            let pin = dvec3(x, BAIL_HEIGHTS[service.kind as usize] + FALL, UPRIGHT);
            let catch = service.kind.end_in(builder, self.index).foot.x - self.at.x;
            pieces.push(Form::rod(pin, pin.with_x(catch), PIN_RADIUS).of(Metal::Steel));
        }
        let key = builder.model.add(role, self.at, pieces).moved(JointAxis::Lift, -FALL, &self.falling);
        let number = self.index.0;
        let under = [number / 100, 10 + number / 10 % 10, 20 + number % 10];
        for bar in under {
            let tooth = vec![Form::slab(HALF_KEY, [BARS, KEYS - TOOTH_ROOT], HALF_TOOTH).of(Metal::DarkSteel)];
            let z = self.site.to_bars + FIRST_BAR + BARS_APART * bar as f64;
            let tooth = builder.model.add(role, self.at + dvec3(x, 0.0, z), tooth);
            tooth.called(Member::Nose).on(key.body).moving([Pose::lifted(-FALL)]);
        }
        // It falls by its own weight, and a bar that rises lifts it.
        let holds = under[1..].iter().map(|&bar| Hold { holder: bars[bar], holding: 0.0, freeing: 1.0 });
        builder.model.push(bars[under[0]], Fit::Bearing, key).through([1.0, 0.0], [1.0, 0.0]).held_by(holds);
        key
    }

    fn catch(&self, builder: &mut GeometryBuilder, key: JointId, service: &ColumnService) {
        /// Half the width of its shank, which is as high as a bail, and of its end.
        const HALF_SHANK: f64 = 0.12;
        const HALF_END: f64 = 0.14;
        let end = service.kind.end_in(builder, self.index);
        let start = dvec3(end.foot.x, BAIL_HEIGHTS[service.kind as usize], self.at.z + BAILS);
        let working = builder.model.bodies.joint(end.joint_id).movement.clone();
        let pieces = vec![
            Form::block([-HALF_SHANK, HALF_SHANK], [FALL - HALF_BAIL, FALL + HALF_BAIL], [0.0, CATCH_END[0]])
                .of(Metal::Brass),
            Form::block([-HALF_END, HALF_END], [-HALF_BAIL, FALL + HALF_BAIL], CATCH_END).of(Metal::Brass),
        ];
        let catch = builder.model.add(end.part, start, pieces).called(Member::Catch);
        let lowered = catch.moved(JointAxis::Lift, -FALL, &self.falling);
        let driven = catch.moved(JointAxis::Draw, end.stroke, &working);
        builder.model.push(key, Fit::Pinned, lowered);
        builder.model.push(service.bail, Fit::Bearing, driven).needs([lowered]);
        let from = start + DVec3::Z * CATCH_END[0].midpoint(CATCH_END[1]);
        if service.kind == ServiceKind::Lock {
            let slide = builder.model.add(end.part, from, slotted_slide(end.foot.z - from.z)).called(Member::Slide);
            let slide = slide.moved(JointAxis::Draw, end.stroke, &working);
            builder.model.push(driven, Fit::Pinned, slide);
            builder.model.push(slide, Fit::Bearing, end.joint_id);
            return;
        }
        let ports = [(driven, from, DVec3::Z), (end.joint_id, end.foot, -DVec3::Y)];
        let ports = ports.map(|(joint_id, at, way)| Port::rod(&builder.model, joint_id, Gauge::Stout, at, &[way]));
        let path = [from, end.foot.with_y(start.y), end.foot];
        builder.runs.lay(
            &mut builder.model,
            &Run::new((end.part, 0), working, ports),
            &path,
            Some(Subassembly::Selectors),
        );
    }

    /// A mitre wheel on a stem that slides in the pinion of the column's fingers, and its fellow on the long shaft.
    fn dog(&self, builder: &mut GeometryBuilder, key: JointId, shaft: JointId) {
        const STEM_RADIUS: f64 = 0.09;
        /// How far above the shafts' feet the stem ends, when the dog is in gear.
        const STEM_TOP: f64 = 0.4;
        let plan = builder.plan;
        let (column, _) = plan.floor.columns()[self.index];
        let radius = Gauge::Stout.mitre();
        let pinion = finger_wheels(&mut builder.model, plan, column, if self.site.key > 0.0 { 0.0 } else { PI });
        let turning = builder.model.bodies.joint(pinion).clone();
        let in_gear = self.at + dvec3(self.site.key, SHAFT + radius, 0.0);
        let mut pieces = mitre(Gauge::Stout);
        pieces.push(Form::post(DVec2::ZERO, STEM_RADIUS, [in_gear.y - FOOT - STEM_TOP, 0.0]).of(Metal::DarkSteel));
        let dog = builder.model.add(Role::Fingers(column), in_gear + DVec3::Y * FALL, pieces).called(Member::Mitre);
        let dog = dog.lying(-DVec3::Y, DVec3::X).jointed([turning.movement.by(JointAxis::Turn, -turning.rate)]);
        let lowered = dog.moved(JointAxis::Lift, FALL, &self.falling);
        let turned = lowered.free_to(JointAxis::Turn);
        builder.model.push(key, Fit::Pinned, lowered);
        builder.model.push(turned, Fit::Pinned, pinion);
        // The fellow stands on whichever side turns it the right way.
        let meeting = in_gear + DVec3::X * radius;
        let side = velocity(&builder.model, shaft, meeting).dot(velocity(&builder.model, turned, meeting)).signum();
        let wheel = builder.model.add(Role::Store, in_gear + dvec3(side * radius, -radius, 0.0), mitre(Gauge::Stout));
        let wheel =
            wheel.called(Member::Mitre).lying(DVec3::X * -side, DVec3::Y).on(shaft.body).joint_id(JointAxis::Turn);
        builder.model.push(wheel, Fit::Meshed, turned).needs([lowered]);
    }
}

/// A bar that ends in a slot across it, `length` away, in which the foot of a lock can move aside.
fn slotted_slide(length: f64) -> Vec<Piece> {
    const HALF_SLOT: f64 = 0.09;
    const CHEEK: f64 = 0.12;
    const HALF_SLOT_LENGTH: f64 = 0.3;
    const HALF_BAR: f64 = 0.1;
    /// The two faces of the sole that joins the cheeks, from the bar's middle.
    const SOLE: [f64; 2] = [-0.24, -0.13];
    let x = [-HALF_SLOT_LENGTH, HALF_SLOT_LENGTH];
    let y = [-HALF_BAR, HALF_BAR];
    let forms = [
        Form::block(y, y, [0.0, length - HALF_SLOT]),
        Form::block(x, SOLE, [length - HALF_SLOT - CHEEK, length + HALF_SLOT + CHEEK]),
        Form::block(x, [SOLE[0], HALF_BAR], [length - HALF_SLOT - CHEEK, length - HALF_SLOT]),
        Form::block(x, [SOLE[0], HALF_BAR], [length + HALF_SLOT, length + HALF_SLOT + CHEEK]),
    ];
    forms.map(|form| form.of(Metal::Steel)).into()
}
