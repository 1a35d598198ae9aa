//! One cam and its follower. A lobed cam rocks a lever, and a toothed one turns a pinion.
//!
//! ```text
//!      pivot ◎╮   ╭─────╮
//!             ├▶  │  ◎  │   seen from above
//!            ╭╯   ╰─────╯
//!    rod ───○╯       ✱ pinion
//! ```

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::stud_levers::STROKE;
use crate::geometry::kit::cam_cutter::cut;
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::kit::levers::{boss, curved_arm};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::push::Fit;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::{Fitting, Piece};
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, raised};
use crate::plan::dimensions::polar;
use crate::plan::drive::{Cam, Camshaft, Profiles};
use crate::plan::{JointAxis, Member, Plan, Role};

/// From the post: the toes at rest, the followers' pivot, and the pin of a follower's first rod.
const TOE: DVec2 = DVec2::new(-4.6, 0.0);
pub const PIVOT: DVec2 = DVec2::new(-6.4, -3.0);
const FIRST_PIN: DVec2 = DVec2::new(-6.4, 6.0);
pub const PIVOT_RADIUS: f64 = 0.4;
const PINS_APART: f64 = 1.1;
const TOE_RADIUS: f64 = THINNEST / 2.0;
const FACE: Heights = [-0.3, 0.3];
const CUTS_A_TICK: usize = 48;
const ARBOR_RADIUS: f64 = 0.25;

/// One camshaft, as its cams see it.
pub struct CamSleeve {
    pub joint_id: JointId,
    pub shaft: Camshaft,
    pub post: DVec2,
}

/// The steps of a camshaft's sequence, and of its whole turn. One that has few makes them several times over.
pub fn places(plan: &Plan, shaft: Camshaft) -> [usize; 2] {
    const FEWEST: usize = 15;
    let steps = Profiles::cut(plan.timing).lobes[shaft as usize].len();
    [steps, steps * (FEWEST / steps).max(1)]
}

/// The steps at which a cam acts, as its camshaft's travel at the end of each.
fn steps(plan: &Plan, cam: Cam) -> Vec<usize> {
    let lobes = &Profiles::cut(plan.timing).lobes[cam.shaft() as usize];
    (0..lobes.len()).filter(|&step| lobes[step].is_some_and(|lobe| lobe.0 == cam)).collect()
}

impl CamSleeve {
    fn add_disc(&self, builder: &mut GeometryBuilder, beat: Beat, y: f64, pieces: Vec<Piece>) -> JointId {
        let turning = builder.model.bodies.joint(self.joint_id).clone();
        let disc = builder.model.add(Role::Cam(beat.cam()), raised(self.post, y), pieces);
        let disc = disc.jointed([turning]).joint_id(JointAxis::Turn);
        builder.model.push(self.joint_id, Fit::Pinned, disc);
        disc
    }

    /// The lobe is cut to the follower's own movement in the tick. Returns a port for each of so many rods.
    pub fn lobed(&self, builder: &mut GeometryBuilder, beat: Beat, y: f64, rods: usize) -> Vec<Port> {
        let plan = builder.plan;
        let [length, places] = places(plan, self.shaft);
        let movement = beat.movement(plan);
        let swing = STROKE / (FIRST_PIN - PIVOT).length();
        let began =
            steps(plan, beat.cam()).last().map_or(0.0, |&step| step as f64) - if length > 1 { 1.0 } else { 0.0 };
        let rise = movement.tick_phase.forward();
        let fall = movement.tick_phase.back().map(|part| part + f64::from(!movement.tick_phase.is_fleeting()));
        let position = |cut: usize| cut as f64 / CUTS_A_TICK as f64;
        let lift = |cut: usize| {
            let since = (position(cut) - began).rem_euclid(length as f64);
            let made = |[start, end]: [f64; 2]| ((since - start) / (end - start)).clamp(0.0, 1.0);
            made(rise) - made(fall)
        };
        let place = |cut: usize, lift: f64| {
            let toe = PIVOT + DVec2::from_angle(swing * lift).rotate(TOE - PIVOT);
            DVec2::from_angle(-position(cut) * TAU / places as f64).rotate(toe)
        };
        let edge = cut(&(0..places * CUTS_A_TICK).map(lift).collect::<Vec<_>>(), place, TOE_RADIUS);
        let disc = self.add_disc(builder, beat, y, vec![Form::star(edge, FACE).of(Metal::Steel)]);

        let pins: Vec<DVec2> = (0..rods).map(|rod| FIRST_PIN - PIVOT - DVec2::Y * PINS_APART * rod as f64).collect();
        let at = raised(self.post + PIVOT, y);
        let follower = builder.model.add(Role::Cam(beat.cam()), at, follower(&pins)).called(Member::Follower);
        let follower = follower.moved(JointAxis::Turn, swing, &movement);
        let push = builder.model.push(disc, Fit::Bearing, follower).through(rise.map(|part| began + part), [0.0, 1.0]);
        push.when(Role::Camshaft(self.shaft), 0, JointAxis::Turn, began + rise[1]);
        pins.iter().map(|&pin| builder.rod(follower, Gauge::Stout, at + raised(pin, 0.0), &[DVec3::X * -4.6])).collect()
    }

    /// A wheel with teeth only where it is to act, and its pinion on an arbor between two heights. Returns the arbor's port.
    pub fn toothed(&self, builder: &mut GeometryBuilder, beat: Beat, y: f64, bearing: f64, arbor: Heights) -> Port {
        let plan = builder.plan;
        let [_, places] = places(plan, self.shaft);
        // A pinion makes a whole turn in ten steps of giving off, or else in one.
        let (radius, each, steps_a_turn) = match beat {
            Beat::Turn => (-TOE.x, 3, 10),
            _ => (1.2 - TOE.x, (usize::from(u8::MAX) / places).min(14), 1),
        };
        let whole = Wheel::new((each * places) as u8, radius).tooth_at(bearing);
        let small = Wheel::new((each * steps_a_turn) as u8, radius * steps_a_turn as f64 / places as f64);
        let mut acting = steps(plan, beat.cam());
        let first = acting[0] as f64;
        if beat == Beat::Turn {
            acting.extend(steps(plan, Cam::Lock));
        }
        let root = radius * (1.0 - 3.0 / f64::from(whole.teeth));
        let mut pieces = vec![Form::round(DVec2::ZERO, root, FACE.map(|y| 0.9 * y)).of(Metal::Bronze)];
        for first in acting.into_iter().map(|step| -((step * each) as i32)) {
            pieces.push(whole.ring(Some([first, first + each as i32 - 1]), radius / 2.0, FACE, Metal::Bronze));
        }
        let disc = self.add_disc(builder, beat, y, pieces);

        let movement = beat.movement(plan);
        let at = raised(self.post + polar(bearing, radius + small.radius), y);
        let mut pieces = match small.gap_at(bearing + PI) {
            large if large.radius > 1.0 => large.spoked(FACE, Metal::Brass),
            small => vec![small.solid(FACE, Metal::Steel)],
        };
        pieces.push(Form::round(DVec2::ZERO, ARBOR_RADIUS, arbor.map(|end| end - y)).of(Metal::Steel));
        let pinion = builder.model.add(Role::Cam(beat.cam()), at, pieces).called(Member::Follower);
        let pinion =
            pinion.jointed([movement.by(JointAxis::Turn, -TAU / steps_a_turn as f64)]).joint_id(JointAxis::Turn);
        let push = builder.model.push(disc, Fit::Meshed, pinion).through([first - 1.0, first], [0.0, 1.0]);
        push.when(Role::Camshaft(self.shaft), 0, JointAxis::Turn, first - 0.5);
        builder.spindle(pinion, Gauge::Stout, at.with_y(arbor[1] - 0.1), &[DVec3::Y])
    }
}

/// A bowed lever with a toe, a pin for each rod, and the spring that keeps it to its cam.
fn follower(pins: &[DVec2]) -> Vec<Piece> {
    const ARM: Heights = [-0.1, 0.1];
    const BOW: f64 = 0.35;
    let toe = TOE - PIVOT;
    let heel = toe.with_x(0.0);
    let waist = toe.lerp(heel, 0.3);
    let mut pieces = vec![
        curved_arm(DVec2::ZERO, heel, -BOW, [1.1, 0.9], [-0.2, 0.2]).of(Metal::Bronze),
        Form::arm(heel, FIRST_PIN - PIVOT, [0.9, 0.45], ARM).of(Metal::Bronze),
        boss(DVec2::ZERO, PIVOT_RADIUS + 0.3, [-0.2, 0.2], 0.14).of(Metal::Bronze),
        Form::arm(heel, waist, [0.9, 2.0 * TOE_RADIUS], [-0.2, 0.2]).of(Metal::DarkSteel),
        Form::arm(waist, toe, [2.0 * TOE_RADIUS; 2], [-0.2, 0.2]).of(Metal::DarkSteel),
    ];
    pieces.extend(pins.iter().map(|&pin| Form::round(pin, 0.08, [-0.2, 0.2]).of(Metal::Steel).fitted(Fitting::Pin)));
    pieces.extend(Form::coil(raised(heel, 0.0), raised(heel - DVec2::X * 1.3, 0.0), 0.22));
    pieces
}
