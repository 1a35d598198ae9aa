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

use super::leads::{DOWN, FOOT_INSET};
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

pub const LEVERS_APART: f64 = 1.7;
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
/// A tappet or a plunger stands this part of the way out to its toe, which draws in as the lever tilts.
const UNDER_TOE: f64 = 0.98;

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
        /// From the shaft: forward to the name plate, and back to the edge of the sole.
        const NAME_PLATE_FORWARD: f64 = 1.5;
        const SOLE_BACK: f64 = 1.3;
        const NAME_PLATE_HEIGHT: f64 = 0.6;
        const SOLE_THICKNESS: f64 = 0.2;
        const SHAFT_RADIUS: f64 = 0.1;
        const LEVERS_A_SHAFT: usize = 9;
        /// How far the shaft and the sole run on beyond the outer levers.
        const SHAFT_OVERHANG: f64 = 0.8;
        const SOLE_OVERHANG: f64 = 0.9;
        /// At the foot and at the shaft.
        const CHEEK_WIDTHS: [f64; 2] = [0.9, 0.5];
        const HALF_CHEEK: f64 = 0.1;
        /// A cheek stands right of midway between two levers, to leave room for the plungers.
        const CHEEK_ASIDE: f64 = 0.1;
        const MOST_LETTERS: usize = 24;
        const TALLEST_LETTER: f64 = 0.4;
        /// The part of its lever's length of plate that a name may fill.
        const NAME_FILL: f64 = 0.92;
        const LETTERS_PROUD: f64 = 0.005;
        let plan = builder.plan;
        let frame = Self { first };
        builder.model.unit = Subassembly::Levers;
        if plan.levers.is_empty() {
            return frame;
        }
        let end = (plan.levers.len() - 1) as f64 * LEVERS_APART;
        let mut stand = vec![
            Form::block(
                [-SOLE_OVERHANG, end + SOLE_OVERHANG],
                [0.0, NAME_PLATE_HEIGHT],
                [NAME_PLATE_FORWARD, NAME_PLATE_FORWARD + THINNEST],
            )
            .of(Metal::Brass),
            Form::block([-SOLE_OVERHANG, end + SOLE_OVERHANG], [0.0, SOLE_THICKNESS], [-SOLE_BACK, NAME_PLATE_FORWARD])
                .of(Metal::CastIron),
        ];
        // A long shaft is made in lengths, which meet in a cheek.
        let ends = (0..plan.levers.len()).step_by(LEVERS_A_SHAFT).skip(1);
        let joints = ends.map(|lever| (lever as f64 - 0.5) * LEVERS_APART + CHEEK_ASIDE);
        let ends: Vec<f64> = [-SHAFT_OVERHANG].into_iter().chain(joints).chain([end + SHAFT_OVERHANG]).collect();
        for ends in ends.windows(2) {
            stand.push(Form::rod((ends[0], PIVOT, 0.0), (ends[1], PIVOT, 0.0), SHAFT_RADIUS).of(Metal::Steel));
        }
        for lever in 0..=plan.levers.len() {
            let x = (lever as f64 - 0.5) * LEVERS_APART + CHEEK_ASIDE;
            let cheek = Form::arm((0.0, CHEEK_WIDTHS[0] / 2.0), (0.0, PIVOT), CHEEK_WIDTHS, [-HALF_CHEEK, HALF_CHEEK]);
            stand.push(cheek.of(Metal::CastIron).standing(DVec3::Z).at(DVec3::X * x));
        }
        let label = |(index, lever): (usize, &LeverFile)| {
            let text: String = lever.name.chars().take(MOST_LETTERS).collect();
            let width = text.chars().count() as f64 * LETTER_WIDTH;
            let height = (NAME_FILL * LEVERS_APART / width).min(TALLEST_LETTER);
            let at = dvec3(
                index as f64 * LEVERS_APART - width * height / 2.0,
                NAME_PLATE_HEIGHT / 2.0,
                NAME_PLATE_FORWARD + THINNEST + LETTERS_PROUD,
            );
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
        self.first + dvec3(lever.0 as f64 * LEVERS_APART, PIVOT, 0.0)
    }

    /// The length of a rod that goes down from a height to under the stand.
    fn rod_from(&self, top: DVec3, radius: f64) -> Form {
        Form::round(DVec2::ZERO, radius, [self.first.y - UNDER - top.y, 0.0])
    }

    fn foot(&self, top: DVec3) -> DVec3 {
        top.with_y(self.first.y - UNDER + FOOT_INSET)
    }

    fn lever(&self, builder: &mut GeometryBuilder, index: LeverId) {
        const HANDLE_LENGTH: f64 = 2.0;
        /// At the pivot and at the knob.
        const HANDLE_WIDTHS: [f64; 2] = [0.34, 0.2];
        const HALF_HANDLE: f64 = 0.1;
        const KNOB_HEIGHT: f64 = 2.1;
        const KNOB_RADIUS: f64 = 0.3;
        const HALF_KNOB: f64 = 0.2;
        const SEE_SAW_WIDTH: f64 = 0.16;
        const HALF_SEE_SAW: f64 = 0.08;
        const BOSS_RADIUS: f64 = 0.26;
        const HALF_BOSS: f64 = 0.2;
        /// How far a toe runs on beyond the middle of the rod under it.
        const TOE_OVERHANG: f64 = 0.1;
        const TAPPET_RADIUS: f64 = 0.12;
        let plan = builder.plan;
        let role = Role::Lever(index);
        // Its own x is toward the visitor, and its own z is up.
        let mut pieces = vec![
            Form::arm(DVec2::ZERO, (0.0, HANDLE_LENGTH), HANDLE_WIDTHS, [-HALF_HANDLE, HALF_HANDLE]).of(Metal::Steel),
            Form::round((0.0, KNOB_HEIGHT), KNOB_RADIUS, [-HALF_KNOB, HALF_KNOB]).of(Metal::Brass),
            Form::arm((-ARM, 0.0), (ARM, 0.0), [SEE_SAW_WIDTH; 2], [-HALF_SEE_SAW, HALF_SEE_SAW]).of(Metal::Steel),
            Form::round(DVec2::ZERO, BOSS_RADIUS, [-HALF_BOSS, HALF_BOSS]).of(Metal::Brass),
        ];
        let toes = [(-ARM, TAPPETS), (ARM, TAPPETS), (FELT[0], PLUNGERS), (FELT[1], PLUNGERS)];
        for (forward, aside) in toes {
            let reach = aside + TOE_OVERHANG * aside.signum();
            pieces.push(Form::round((forward, 0.0), TOE_RADIUS, [reach.min(0.0), reach.max(0.0)]).of(Metal::Steel));
        }
        let lever = builder.model.add(role, self.pivot(index), pieces).lying(DVec3::X, DVec3::Z);
        lever.attitude *= clockwise(-THROW / ARM / 2.0);
        let lever = lever.moved(JointAxis::Turn, THROW / ARM, &Travel::of(role).during(TickPhase::Outer));
        for order in orders(plan, |stud| matches!(stud, Stud::Lever(own, _) if own == index)) {
            let is_raising = plan.linkage.orders[order].stud == Stud::Lever(index, true);
            let forward = if is_raising { ARM } else { -ARM };
            let top = self.pivot(index) + dvec3(TAPPETS, toe_height(ARM) - TOE_RADIUS, UNDER_TOE * forward);
            let pushing = builder.bank.lines[LineId::from(order)].movement.clone();
            let tappet =
                builder.model.add(Role::Catch(order), top, vec![self.rod_from(top, TAPPET_RADIUS).of(Metal::Steel)]);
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
        const RADIUS: f64 = 0.08;
        builder.model.unit = Subassembly::Levers;
        let forward = FELT[which];
        let top = self.pivot(lever) + dvec3(PLUNGERS, toe_height(forward) - TOE_RADIUS, UNDER_TOE * forward);
        let plunger = builder.model.add(role, top, vec![self.rod_from(top, RADIUS).of(Metal::DarkSteel)]);
        let plunger = plunger.called(Member::Nose).moved(JointAxis::Lift, THROW * forward / ARM, rising);
        let lever = builder.model.bodies.joint_id(Role::Lever(lever), 0, JointAxis::Turn).expect("it has been built");
        (plunger, self.foot(top), lever)
    }
}
