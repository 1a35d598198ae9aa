//! The far end of each feeler: what rests on a wheel or a lever, and lets its bar slide or holds it.
//!
//! ```text
//!     ╭──╮ ╭──╮
//!    ╱  notch  ╲      a ring on top of the dial is cut through at the figure that is felt for
//!        ▲  nose
//!        ○  upright bar, which slides toward the wheel
//! ```

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::leads::{DOWN, FOOT_INSET, down_from, front_arc, out_of_sight, round_from, upright_claim, ways_down};
use super::levers::LeverFrame;
use super::spiral_feet;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::axes::drum_radius;
use crate::geometry::devices::carriage;
use crate::geometry::frame::towers::shaft_top;
use crate::geometry::heights::{DRUM_TOP, FOOT};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Hold;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port, lead_claims, walk};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::{Body, BodyId, JointId, ModelBuilder, TickPhase, TimedTravel, raised};
use crate::plan::barrels::Feeler;
use crate::plan::dimensions::{FACE, pitch_radius, polar, tip_radius, tooth_angle};
use crate::plan::{CarriageId, CarriagePart, FeelerId, JointAxis, Member, Plan, Role, StackId};

/// How far a nose goes into its notch, and the notch's depth and width.
const NOSE_TRAVEL: f64 = 0.12;
const NOTCH_DEPTH: f64 = 0.16;
const NOTCH_WIDTH: f64 = 0.16;
/// How far outside the teeth a feeler's bar stands.
const BAR_OUT: f64 = 0.24;
const BAR_RADIUS: f64 = 0.09;

/// A feeler's port, and what it rests on.
pub struct Feeling {
    pub port: Port,
    pub touches: Vec<JointId>,
    pub holds: Vec<Hold>,
}

pub fn sliding(bar: FeelerId) -> TimedTravel {
    Travel::of(Role::FeelerBar(bar)).during(TickPhase::First)
}

/// Builds the far end of one feeler, unless it has none, or there is no room for it.
pub fn feeler(
    builder: &mut GeometryBuilder,
    levers: &LeverFrame,
    bar: FeelerId,
    sliding: &TimedTravel,
) -> Option<Feeling> {
    const ODD: [u8; 5] = [1, 3, 5, 7, 9];
    let plan = builder.plan;
    let figures = |axis: StackId| plan.floor.stacks[axis].figures();
    let comb = |axis, cages, figures| Comb { bar, axis, cages, figures, sliding };
    match plan.linkage.feelers[bar] {
        Feeler::Minus(axis) | Feeler::Sign(axis) => {
            comb(axis, figures(axis)..figures(axis) + 1, &ODD[..]).build(builder)
        }
        Feeler::Zero(axis) => comb(axis, plan.floor.stacks[axis].without_spare(), &[0]).build(builder),
        Feeler::Notch { axis, cage, ref figure } => {
            comb(axis, cage..cage + 1, std::slice::from_ref(figure)).build(builder)
        }
        Feeler::RunUp(carriage) => under_run_up(builder, bar, carriage, sliding),
        Feeler::Turned(spiral) => {
            let (port, hold) = spiral_feet::feeler(builder, spiral, bar, sliding)?;
            Some(Feeling { port, touches: vec![hold.holder], holds: vec![hold] })
        }
        Feeler::Up(lever) => {
            let (plunger, foot, lever) = levers.plunger(builder, lever, 0, Role::FeelerBar(bar), sliding);
            let port = builder.rod(plunger, Gauge::Light, foot, &[DOWN]);
            Some(Feeling {
                port,
                touches: vec![lever],
                holds: vec![Hold { holder: lever, holding: 0.0, freeing: 1.0 }],
            })
        }
        // Two arms slide its bar, by the bars of the two signs.
        Feeler::Unlike(..) => None,
    }
}

/// An upright bar with a nose for each of some wheels, which are notched at some figures.
struct Comb<'a> {
    bar: FeelerId,
    axis: StackId,
    cages: Range<usize>,
    figures: &'a [u8],
    sliding: &'a TimedTravel,
}

impl Comb<'_> {
    /// The radius of the notched rings.
    fn rim(&self, plan: &Plan) -> f64 {
        /// On a wheel that has no dial: from the pitch circle in to the ring.
        const WITHIN_TEETH: f64 = 0.2;
        let stack = &plan.floor.stacks[self.axis];
        if stack.has_figures() { drum_radius(stack) } else { pitch_radius(stack.teeth) - WITHIN_TEETH }
    }

    /// The heights of the wheels' ring of this number. Each takes some of a dial's height. A low cage has little to
    /// spare, so there the second is under the teeth.
    fn ring_heights(&self, plan: &Plan, ring: usize) -> Heights {
        /// A little over the thinnest, so that rounding cannot take it under.
        const RING_THICKNESS: f64 = 1.01 * THINNEST;
        let thickness = RING_THICKNESS / plan.floor.cage.squash();
        let is_low = plan.floor.cage.squash() < 1.0;
        let bottom = match ring {
            _ if !plan.floor.stacks[self.axis].has_figures() => FACE + thickness * ring as f64,
            1 if is_low => -thickness,
            2.. if is_low => DRUM_TOP - thickness * ring as f64,
            _ => DRUM_TOP - thickness * (ring + 1) as f64,
        };
        [bottom, bottom + thickness]
    }

    /// The bearing of the first notch that a nose at some bearing needs.
    fn notch_for(&self, plan: &Plan, nose: f64) -> f64 {
        let stack = &plan.floor.stacks[self.axis];
        nose - f64::from(stack.hand.sign()) * tooth_angle(stack.teeth) * f64::from(self.figures[0])
    }

    /// From one notch to the next, in radians.
    fn notches_apart(&self, plan: &Plan) -> f64 {
        tooth_angle(plan.floor.stacks[self.axis].teeth) * 10.0 / self.figures.len() as f64
    }

    fn build(&self, builder: &mut GeometryBuilder) -> Option<Feeling> {
        /// The heights at which its rod may leave the bar, and how far the bar goes on below that.
        const ROD_HEIGHTS: [f64; 2] = [FOOT + 0.3, FOOT - 1.3];
        const BELOW_ROD: f64 = 0.1;
        let plan = builder.plan;
        let role = Role::FeelerBar(self.bar);
        let gauge = Gauge::Light;
        let stack = &plan.floor.stacks[self.axis];
        let rim = self.rim(plan);
        let circle = tip_radius(stack.teeth) + BAR_OUT;
        let top = plan.floor.level(self.axis) + plan.floor.cage.floor_of(self.cages.end - 1) + DRUM_TOP;
        let lowest_floor = plan.floor.level(self.axis) + plan.floor.cage.floor_of(self.cages.start);
        let lowest_nose =
            |ring: usize| lowest_floor + self.ring_heights(plan, ring)[0].min(FACE) * plan.floor.cage.squash();
        // A bar that has noses in many cages goes on through the top plate.
        let top = if self.cages.len() > 1 { shaft_top(plan, self.axis) } else { top };
        let wheels = builder.model.bodies.find(Role::Gear(self.axis), self.cages.start)?.id;
        let rings: Vec<Body> = builder
            .model
            .bodies
            .of_role(Role::Gear(self.axis))
            .filter(|body| body.member == Some(Member::Notch) && body.parent == Some(wheels))
            .filter(|body| self.cages.clone().any(|cage| body.copies().contains(&cage)))
            .cloned()
            .collect();

        // A ring that is there already serves every bearing that is a whole number of notches from its own.
        let places = (TAU / self.notches_apart(plan)).round() as u32;
        let shared = rings.iter().enumerate().filter(|_| stack.has_figures()).flat_map(|(ring, body)| {
            let first = (body.attitude * DVec3::X).xz().to_angle() - self.notch_for(plan, 0.0);
            (0..places).map(move |place| (ring, first + f64::from(place) * self.notches_apart(plan)))
        });
        let shared = shared.filter(|(_, bearing)| (bearing - stack.facing).cos() < front_arc(stack));
        let bearings = shared.chain(
            out_of_sight(plan, self.axis)
                .chain(round_from(stack.facing + PI, 120))
                .map(|bearing| (rings.len(), bearing)),
        );
        // Its rod leaves just under the bed if it can, and otherwise under its neighbours'.
        let choices = ROD_HEIGHTS.into_iter().flat_map(|y| {
            let leads =
                move |(ring, bearing)| ways_down(plan, bearing, NOSE_TRAVEL).map(move |legs| (ring, bearing, y, legs));
            bearings.clone().flat_map(leads)
        });
        let foot = |bearing: f64, y: f64| raised(stack.at + polar(bearing, circle), y);
        let claims = |&(ring, bearing, y, legs): &(usize, f64, f64, [DVec3; 2])| {
            let out = |near: f64| [near, circle].map(|far| stack.at + polar(bearing, far));
            let bar = upright_claim(out(circle - NOSE_TRAVEL), BAR_RADIUS, top);
            let noses =
                Claim::of(Footprint { core: out(rim).into(), radius: THINNEST / 2.0, y: [lowest_nose(ring), top] });
            let end = Claim::bar(foot(bearing, y - BELOW_ROD), foot(bearing, FOOT), BAR_RADIUS + NOSE_TRAVEL);
            [vec![bar, noses, end], lead_claims(&walk(foot(bearing, y), &legs), gauge, Some(NOSE_TRAVEL))].concat()
        };
        let is_on_its_axis = |set: StackId| plan.floor.axis_of(set) == plan.floor.axis_of(self.axis);
        let is_own = |body: &Body| {
            body.member != Some(Member::Wheel) && matches!(body.role, Role::Gear(set) if is_on_its_axis(set))
        };
        let Some((ring, bearing, y, legs)) = builder.first_clear(choices, is_own, claims) else {
            builder.leave_out(role, "there is no room for it beside its wheels");
            return None;
        };
        let notched = match rings.get(ring) {
            Some(body) => body.id,
            None => self.add_ring(&mut builder.model, plan, wheels, ring, self.notch_for(plan, bearing)),
        };

        builder.model.unit = Subassembly::Foot(self.axis);
        let nose = |cage: usize| {
            let floor = plan.floor.level(self.axis) + plan.floor.cage.floor_of(cage);
            let y = self.ring_heights(plan, ring).map(|y| floor + y * plan.floor.cage.squash());
            Form::block([rim, circle], y, [-THINNEST / 2.0, THINNEST / 2.0]).of(Metal::DarkSteel)
        };
        let upright = Form::post((circle, 0.0), BAR_RADIUS, [y - BELOW_ROD, top]).of(Metal::Steel);
        let pieces = self.cages.clone().map(nose).chain([upright]).collect();
        let comb = builder.model.add(role, raised(stack.at, 0.0), pieces).called(Member::Nose).facing(bearing);
        let comb = comb.moved(JointAxis::Slide, -NOSE_TRAVEL, self.sliding);

        let in_each_cage =
            |body: BodyId| self.cages.clone().map(move |cage| JointId { body, cage, joint_axis: JointAxis::Turn });
        let freeing = f64::from(self.figures[0]);
        let holds = in_each_cage(notched).map(|holder| Hold { holder, holding: freeing + 1.0, freeing }).collect();
        let port = builder.rod(comb, gauge, foot(bearing, y), &legs);
        Some(Feeling { port, touches: in_each_cage(wheels).collect(), holds })
    }

    /// Gives some wheels one more ring, with a notch at a bearing. A dial is turned down to make room for it.
    fn add_ring(&self, model: &mut ModelBuilder, plan: &Plan, wheels: BodyId, ring: usize, notch: f64) -> BodyId {
        let stack = &plan.floor.stacks[self.axis];
        let y = self.ring_heights(plan, ring);
        let radii = [self.rim(plan) - NOTCH_DEPTH, self.rim(plan)];
        let mut pieces = model.shapes[model.bodies[wheels].shape].pieces.clone();
        if let Form::Drum { y: dial, .. } = &mut pieces[1].form
            && (dial[0]..dial[1]).contains(&y[0])
        {
            dial[1] = y[0];
            pieces.push(Form::round(DVec2::ZERO, radii[0], y).of(pieces[0].metal));
        }
        let metal = pieces[0].metal;
        model.bodies[wheels].shape = model.shapes.intern(pieces);

        let apart = self.notches_apart(plan);
        let notches = if stack.has_figures() { (TAU / apart).round() as u32 } else { self.figures.len() as u32 };
        let half = NOTCH_WIDTH / 2.0 / radii[0];
        // A plain wheel turns only from 0 to 9, so its notches follow each other the way that it turns.
        let first = if stack.hand.sign() > 0 { -f64::from(notches - 1) * apart } else { 0.0 };
        let band = |notch: u32| {
            let from = first + f64::from(notch) * apart;
            let to = if notch + 1 == notches { first + TAU } else { from + apart };
            Form::Band { radii, bearings: [from + half, to - half], y }.of(metal)
        };
        let mut pieces: Vec<_> = (0..notches).map(band).collect();
        let root = Form::Band { radii: [radii[0] - THINNEST, radii[0]], bearings: [0.0, TAU], y };
        pieces.push(root.of(metal));
        model.unit = Subassembly::Calculating;
        // An axis that is felt here and there has rings only where they are needed.
        let mut cages = model.bodies[wheels].copies();
        let is_felt_whole = plan.linkage.feelers.contains(&Feeler::Zero(self.axis));
        if !is_felt_whole && plan.linkage.feelers.iter().any(|feeler| feels_between_ends(plan, self.axis, feeler)) {
            cages = self.cages.clone();
        }
        let body = model.add(Role::Gear(self.axis), raised(stack.at, stack.rings[0].level), pieces);
        body.called(Member::Notch).facing(notch).in_cages(cages).on(wheels).squashed().id
    }
}

fn feels_between_ends(plan: &Plan, stack: StackId, feeler: &Feeler) -> bool {
    let between = 1..plan.floor.stacks[stack].figures() - 1;
    matches!(feeler, Feeler::Notch { axis, cage, .. } if *axis == stack && between.contains(cage))
}

/// A long rod with a finger under the run-up lever, which it can follow up.
fn under_run_up(
    builder: &mut GeometryBuilder,
    bar: FeelerId,
    index: CarriageId,
    sliding: &TimedTravel,
) -> Option<Feeling> {
    /// How far from the lever's post the finger ends.
    const SHORT: f64 = 0.17;
    /// How far from that post the rod may stand, in the order in which they are tried.
    const DISTANCES: [f64; 6] = [0.42, 0.6, 0.9, 1.2, 1.6, 2.0];
    let plan = builder.plan;
    let role = Role::FeelerBar(bar);
    let lever = builder.model.bodies.joint_id(Role::Carriage(index, CarriagePart::RunUp), 0, JointAxis::Lift)?;
    let flag = &builder.model.bodies[lever.body];
    let hub = flag.at.xz();
    let y = builder.model.bounds_of(flag, 0..1).0.y;
    let lift = carriage::LIFT * plan.floor.cage.squash();
    let down = down_from(plan, FOOT);
    let round = |far: f64| round_from(0.0, 24).map(move |bearing| hub + polar(bearing, far));
    let tip = |at: DVec2| hub + (at - hub).normalize() * SHORT;
    let claims = |&at: &DVec2| {
        let finger = Footprint { core: vec![at, tip(at)], radius: THINNEST / 2.0, y: [y - THINNEST, y + lift] };
        let rod = Claim::bar(raised(at, FOOT + down.y), raised(at, y + lift), BAR_RADIUS);
        [vec![rod, Claim::of(finger)], lead_claims(&walk(raised(at, FOOT), &[down]), Gauge::Light, Some(lift))].concat()
    };
    let choices = DISTANCES.into_iter().flat_map(round);
    let Some(at) = builder.first_clear(choices, |body| body.id == lever.body, claims) else {
        builder.leave_out(role, "there is no room for it beside the carriage");
        return None;
    };
    builder.model.unit = Subassembly::Foot(plan.floor.carriages[index].axis);
    let pieces = vec![
        Form::post(DVec2::ZERO, BAR_RADIUS, [FOOT, y]).of(Metal::Steel),
        Form::arm(DVec2::ZERO, tip(at) - at, [THINNEST; 2], [y - THINNEST, y]).of(Metal::DarkSteel),
    ];
    let rod =
        builder.model.add(role, raised(at, 0.0), pieces).called(Member::Nose).moved(JointAxis::Lift, lift, sliding);
    let port = builder.rod(rod, Gauge::Light, raised(at, FOOT + FOOT_INSET), &[down]);
    Some(Feeling { port, touches: vec![lever], holds: vec![Hold { holder: lever, holding: 0.0, freeing: 1.0 }] })
}
