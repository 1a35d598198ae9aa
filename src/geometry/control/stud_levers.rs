//! The levers that a barrel's studs press, and those that reach to the rods of the bank. Under the bed they are the same.
//!
//! ```text
//!                ◎ post        seen from above; the barrel slides to the right
//!      ╭───╮     │
//!      │   │▪ ◀──┤ nose
//!      ╰───╯     │
//!   ═════════════╧▪════ rod
//! ```

use glam::{DVec2, DVec3};

use crate::geometry::builder::GeometryBuilder;
use crate::geometry::kit::fittings::nut;
use crate::geometry::kit::levers::boss;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::{Fitting, Piece};
use crate::geometry::{JointId, TickPhase, TimedTravel, clockwise};
use crate::plan::{JointAxis, Member, Role};

/// How far every rod, catch and working bar of the bank travels.
pub const STROKE: f64 = 0.44;
/// How far a barrel slides to press its studs against the levers.
pub const PRESS: f64 = 0.24;
/// From a stud's tip to the middle of the lever's arm.
pub const NOSE: f64 = 0.45;
/// The radius of a lever's end, and of its nose.
const TIP: f64 = 0.08;

/// What pushes a lever, or what else it pushes.
#[derive(Clone, Copy)]
pub struct LeverWork {
    pub has_nose: bool,
    /// How far from the barrel's middle, along the lever's own z, a rod is pinned to it.
    pub pin: Option<f64>,
    /// How far it swings, clockwise.
    pub swing: f64,
}

/// A row of levers on one post. Each lies along its own z, and is pushed toward its own x.
pub struct LeverPost {
    /// On the floor, where the levers pass the barrel's middle.
    pub at: DVec3,
    pub bearing: f64,
    pub height: f64,
    /// The z of the post, and of the levers' ends.
    pub tail: f64,
    pub end: f64,
}

pub fn pressed(role: Role) -> TimedTravel {
    Travel::of(role).during(TickPhase::Outer)
}

impl LeverPost {
    /// Its levers reach to the bank's rods, which are so far along z. A push of `push` at the barrel's middle would
    /// give them their stroke.
    pub fn before_the_bank(at: DVec3, height: f64, reach: f64, push: f64) -> Self {
        /// The furthest that the post stands from the barrel's middle.
        const LONGEST_TAIL: f64 = 9.0;
        /// From a lever's end to the rods.
        const SHORT: f64 = 0.2;
        let tail = (reach.abs() * push / (STROKE - push)).min(LONGEST_TAIL);
        Self { at, bearing: 0.0, height, tail: -tail * reach.signum(), end: reach - SHORT * reach.signum() }
    }

    /// The swing of a lever that moves so far at some z.
    pub fn swing_for(&self, travel: f64, z: f64) -> f64 {
        -travel / (z - self.tail)
    }

    /// The other way.
    pub fn travel_at(&self, swing: f64, z: f64) -> f64 {
        -swing * (z - self.tail)
    }

    pub fn radius(&self) -> f64 {
        /// It is stouter if it would be more than so many of its radii high.
        const SLENDERNESS: f64 = 156.0;
        const LEAST_RADIUS: f64 = 0.3;
        (self.height / SLENDERNESS).max(LEAST_RADIUS)
    }

    /// `y` is from the floor. One with no nose only passes on the push of its row's own lever.
    pub fn lever(&self, builder: &mut GeometryBuilder, role: Role, y: f64, work: LeverWork) -> JointId {
        /// How far beyond its middle a nose's end reaches, being flat.
        const TIP_REACH: f64 = 0.066;
        /// Its length for each inch of half its thickness, and the least and the most that that half can be.
        const SLENDERNESS: f64 = 150.0;
        const HALF_THICKNESS: [f64; 2] = [0.1, 0.165];
        /// The width of the arm at the pivot, and of the nose at the arm.
        const ARM_WIDTH: f64 = 0.5;
        const NOSE_WIDTH: f64 = 0.3;
        /// From the post to the outside of the boss.
        const BOSS_WALL: f64 = 0.18;
        const HALF_BOSS: f64 = 0.17;
        const PIN_RADIUS: f64 = 0.06;
        let length = self.end - self.tail;
        // A long one is as thick as its level allows.
        let half = (length.abs() / SLENDERNESS).clamp(HALF_THICKNESS[0], HALF_THICKNESS[1]);
        let arm = [-half, half];
        let mut pieces = vec![Form::arm(DVec2::ZERO, (0.0, length), [ARM_WIDTH, 2.0 * TIP], arm).of(Metal::Steel)];
        if work.has_nose {
            // A lever that would be pressed too far has a shorter nose, and so waits for its stud.
            let nose = TIP_REACH - NOSE + PRESS - self.travel_at(work.swing, 0.0);
            pieces
                .push(Form::arm((0.0, -self.tail), (nose, -self.tail), [NOSE_WIDTH, 2.0 * TIP], arm).of(Metal::Steel));
        }
        pieces.push(boss(DVec2::ZERO, self.radius() + BOSS_WALL, arm, HALF_BOSS - half).of(Metal::Brass));
        if let Some(z) = work.pin {
            let pin = Form::round((0.0, z - self.tail), PIN_RADIUS, [-HALF_BOSS, HALF_BOSS]);
            pieces.push(pin.of(Metal::Steel).fitted(Fitting::Pin));
        }
        let lever = builder.model.add(role, self.point(y, self.tail), pieces).facing(self.bearing);
        lever.member = (!work.has_nose).then_some(Member::Lever);
        lever.moved(JointAxis::Turn, work.swing, &pressed(role))
    }

    /// On the levers' line.
    pub fn point(&self, y: f64, z: f64) -> DVec3 {
        self.at + clockwise(self.bearing) * DVec3::new(0.0, y, z)
    }

    /// The post and its nut, for a stand in whose own frame it is at `at`.
    pub fn pieces(&self, at: DVec2) -> Vec<Piece> {
        const NUT_RADIUS: f64 = 0.42;
        let mut pieces = vec![Form::round(at, self.radius(), [0.0, self.height]).of(Metal::Steel)];
        pieces.extend(nut(at, NUT_RADIUS, self.height, Metal::Bronze));
        pieces
    }

    /// Long levers pass through slotted posts, which stand up to `top`.
    pub fn steady(&self, builder: &mut GeometryBuilder, top: f64) {
        const STEADIED_EVERY: f64 = 22.0;
        /// From the levers' line to a post's two sides, and its two faces.
        const SIDES: [f64; 2] = [-0.3, 0.7];
        const FACES: Heights = [-0.15, 0.15];
        let posts = ((self.end - self.tail).abs() / STEADIED_EVERY).ceil();
        for post in 1..posts as u32 {
            let z = self.tail + (self.end - self.tail) * f64::from(post) / posts;
            let steady = Form::block(SIDES, [0.0, top], FACES).of(Metal::CastIron).pierced();
            builder.model.add(Role::Stand, self.point(0.0, z), vec![steady]);
        }
    }
}
