//! The levers in which the mill remembers: a row of see-saws, each with a rod to raise it and a rod to drop it.
//!
//! ```text
//!          ●  knob
//!          │
//!     o────◎────o   toes
//!     ┬       ┬ ┬
//!   drop    feel raise
//! ```

use glam::{DVec2, DVec3, dvec3};

use super::leads::DOWN;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{BED, FOOT};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::orders;
use crate::geometry::{JointId, LETTER_WIDTH, Label, TickPhase, TimedTravel, clockwise};
use crate::plan::barrels::Stud;
use crate::plan::file::LeverFile;
use crate::plan::{JointAxis, LeverId, Member, Role};

const PITCH: f64 = 1.7;
/// Half a see-saw, and how far its ends move.
const ARM: f64 = 0.9;
const THROW: f64 = 0.44;
/// Above what it stands on, and how far under that its rods end.
const PIVOT: f64 = 1.9;
const UNDER: f64 = BED - FOOT;
const TOE_RADIUS: f64 = 0.1;
/// How far from the pivot each of the two plungers feels, and along the shaft, where the toes reach to.
const FELT: [f64; 2] = [0.86, 0.42];
const PLUNGERS: f64 = -0.36;
const TAPPETS: f64 = 0.22;

#[derive(Default)]
pub struct LeverFrame {
    /// Under the first lever.
    first: DVec3,
}

/// How high a toe is above the pivot when its lever is down, if it is so far forward.
fn toe_height(forward: f64) -> f64 {
    -forward * (THROW / 2.0 / ARM).sin()
}

impl LeverFrame {
    pub fn build(builder: &mut GeometryBuilder, first: DVec3) -> Self {
        const NAMES: f64 = 1.5;
        let plan = builder.plan;
        let frame = Self { first };
        builder.model.unit = Subassembly::Levers;
        if plan.levers.is_empty() {
            return frame;
        }
        let end = (plan.levers.len() - 1) as f64 * PITCH;
        let mut stand = vec![
            Form::rod((-0.8, PIVOT, 0.0), (end + 0.8, PIVOT, 0.0), 0.1).of(Metal::Steel),
            Form::block([-0.9, end + 0.9], [0.0, 0.6], [NAMES, NAMES + THINNEST]).of(Metal::Brass),
            Form::block([-0.9, end + 0.9], [0.0, 0.2], [-1.3, NAMES]).of(Metal::CastIron),
        ];
        for lever in 0..=plan.levers.len() {
            let x = (lever as f64 - 0.5) * PITCH + 0.1;
            let cheek = Form::arm((0.0, 0.45), (0.0, PIVOT), [0.9, 0.5], [-0.1, 0.1]);
            stand.push(cheek.of(Metal::CastIron).standing(DVec3::Z).at(DVec3::X * x));
        }
        let label = |(index, lever): (usize, &LeverFile)| {
            let text: String = lever.name.chars().take(24).collect();
            let width = text.chars().count() as f64 * LETTER_WIDTH;
            let height = (0.92 * PITCH / width).min(0.4);
            let at = dvec3(index as f64 * PITCH - width * height / 2.0, 0.3, NAMES + THINNEST + 0.005);
            Label { text, at, height, metal: Metal::Brass }
        };
        let stand = builder.model.add(Role::LeverStand, first, stand).pierced();
        stand.labels.extend(plan.levers.iter().enumerate().map(label));
        for lever in plan.levers.keys() {
            frame.lever(builder, lever);
        }
        frame
    }

    fn pivot(&self, lever: LeverId) -> DVec3 {
        self.first + dvec3(lever.0 as f64 * PITCH, PIVOT, 0.0)
    }

    /// The length of a rod that goes down from a height to under the stand.
    fn rod_from(&self, top: DVec3, radius: f64) -> Form {
        Form::round(DVec2::ZERO, radius, [self.first.y - UNDER - top.y, 0.0])
    }

    fn foot(&self, top: DVec3) -> DVec3 {
        top.with_y(self.first.y - UNDER + 0.02)
    }

    fn lever(&self, builder: &mut GeometryBuilder, index: LeverId) {
        let plan = builder.plan;
        let role = Role::Lever(index);
        // Its own x is toward the visitor, and its own z is up.
        let mut pieces = vec![
            Form::arm(DVec2::ZERO, (0.0, 2.0), [0.34, 0.2], [-0.1, 0.1]).of(Metal::Steel),
            Form::round((0.0, 2.1), 0.3, [-0.2, 0.2]).of(Metal::Brass),
            Form::arm((-ARM, 0.0), (ARM, 0.0), [0.16, 0.16], [-0.08, 0.08]).of(Metal::Steel),
            Form::round(DVec2::ZERO, 0.26, [-0.2, 0.2]).of(Metal::Brass),
        ];
        let toes = [(-ARM, TAPPETS), (ARM, TAPPETS), (FELT[0], PLUNGERS), (FELT[1], PLUNGERS)];
        for (forward, aside) in toes {
            let reach = aside + 0.1 * aside.signum();
            pieces.push(Form::round((forward, 0.0), TOE_RADIUS, [reach.min(0.0), reach.max(0.0)]).of(Metal::Steel));
        }
        let lever = builder.model.add(role, self.pivot(index), pieces).lying(DVec3::X, DVec3::Z);
        lever.attitude *= clockwise(-THROW / ARM / 2.0);
        let lever = lever.moved(JointAxis::Turn, THROW / ARM, &Travel::of(role).during(TickPhase::Outer));
        for order in orders(plan, |stud| matches!(stud, Stud::Lever(own, _) if own == index)) {
            let is_raising = plan.linkage.orders[order].stud == Stud::Lever(index, true);
            let forward = if is_raising { ARM } else { -ARM };
            let top = self.pivot(index) + dvec3(TAPPETS, toe_height(ARM) - TOE_RADIUS, 0.98 * forward);
            let pushing = builder.bank.lines[LineId::from(order)].movement.clone();
            let tappet = builder.model.add(Role::Catch(order), top, vec![self.rod_from(top, 0.12).of(Metal::Steel)]);
            let tappet = tappet.called(Member::Rod).moved(JointAxis::Lift, THROW, &pushing);
            let swing = if is_raising { [0.0, 1.0] } else { [1.0, 0.0] };
            builder.model.push(tappet, Fit::Bearing, lever).through([0.0, 1.0], swing);
            let port = builder.rod(tappet, Gauge::Stout, self.foot(top), &[DOWN]);
            builder.bank.lines[LineId::from(order)].outlet = Some(port);
        }
    }

    /// One of two plungers that can follow a lever's front end up. Returns it, its foot, and the lever.
    pub fn plunger(
        &self,
        builder: &mut GeometryBuilder,
        lever: LeverId,
        which: usize,
        role: Role,
        rising: &TimedTravel,
    ) -> (JointId, DVec3, JointId) {
        builder.model.unit = Subassembly::Levers;
        let forward = FELT[which];
        let top = self.pivot(lever) + dvec3(PLUNGERS, toe_height(forward) - TOE_RADIUS, 0.98 * forward);
        let plunger = builder.model.add(role, top, vec![self.rod_from(top, 0.08).of(Metal::DarkSteel)]);
        let plunger = plunger.called(Member::Nose).moved(JointAxis::Lift, THROW * forward / ARM, rising);
        let lever = builder.model.bodies.joint_id(Role::Lever(lever), 0, JointAxis::Turn).expect("it has been built");
        (plunger, self.foot(top), lever)
    }
}
