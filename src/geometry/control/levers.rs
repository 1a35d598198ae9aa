//! The levers in which the mill remembers: a row of see-saws, each with a rod to raise it and a rod to drop it.

use glam::{DVec2, DVec3, dvec3};

use super::feet::DOWN;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{BED, FOOT};
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::orders;
use crate::geometry::{JointId, LETTER_WIDTH, Label, TickPhase, TimedTravel, clockwise, raised};
use crate::plan::barrels::Stud;
use crate::plan::{JointAxis, LeverId, Role};

const PITCH: f64 = 1.7;
/// Half a see-saw, and how far its ends move.
const ARM: f64 = 0.9;
const THROW: f64 = 0.44;
const PIVOT: f64 = BED + 1.9;

#[derive(Default)]
pub struct LeverFrame {
    first: DVec2,
}

impl LeverFrame {
    pub fn build(builder: &mut GeometryBuilder, first: DVec2) -> Self {
        let (plan, frame) = (builder.plan, Self { first });
        builder.model.unit = Subassembly::Levers;
        if plan.levers.is_empty() {
            return frame;
        }
        let end = (plan.levers.len() - 1) as f64 * PITCH;
        let mut stand = vec![
            Form::rod((-0.6, PIVOT, 0.0), (end + 0.6, PIVOT, 0.0), 0.1).of(Metal::Steel),
            Form::block([-0.8, end + 0.8], [BED, BED + 0.6], [1.5, 1.58]).of(Metal::Brass),
        ];
        stand.extend(
            [-0.55, end + 0.55]
                .map(|x| Form::block([x - 0.15, x + 0.15], [BED, PIVOT + 0.3], [-0.4, 0.4]).of(Metal::CastIron)),
        );
        let label = |(index, lever): (usize, &crate::plan::file::LeverFile)| {
            let text: String = lever.name.chars().take(24).collect();
            let width = text.chars().count() as f64 * LETTER_WIDTH;
            let height = (0.92 * PITCH / width).min(0.4);
            Label {
                text,
                at: dvec3(index as f64 * PITCH - width * height / 2.0, BED + 0.3, 1.585),
                height,
                metal: Metal::Brass,
            }
        };
        builder
            .model
            .add(Role::LeverStand, raised(first, 0.0), stand)
            .pierced()
            .labels
            .extend(plan.levers.iter().enumerate().map(label));
        plan.levers.keys().for_each(|lever| frame.lever(builder, lever));
        frame
    }

    fn at(&self, lever: LeverId) -> DVec3 {
        raised(self.first + DVec2::X * lever.0 as f64 * PITCH, PIVOT)
    }

    fn lever(&self, builder: &mut GeometryBuilder, index: LeverId) {
        let (plan, role) = (builder.plan, Role::Lever(index));
        // Its own x is toward the visitor, and its own z is up.
        let pieces = vec![
            Form::arm(DVec2::ZERO, (0.0, 2.0), [0.34, 0.2], [-0.1, 0.1]).of(Metal::Steel),
            Form::round((0.0, 2.1), 0.3, [-0.2, 0.2]).of(Metal::Brass),
            Form::arm((-ARM, 0.0), (ARM, 0.0), [0.16, 0.16], [-0.42, 0.3]).of(Metal::Steel),
            Form::round(DVec2::ZERO, 0.26, [-0.2, 0.2]).of(Metal::Brass),
        ];
        let lever = builder.model.add(role, self.at(index), pieces).lying(DVec3::X, DVec3::Z);
        lever.attitude *= clockwise(-THROW / ARM / 2.0);
        let lever = lever.moved(JointAxis::Turn, THROW / ARM, &Travel::of(role).during(TickPhase::Outer));
        for order in orders(plan, |stud| matches!(stud, Stud::Lever(own, _) if own == index)) {
            let is_raising = plan.linkage.orders[order].stud == Stud::Lever(index, true);
            let at =
                self.at(index) + dvec3(0.15, -0.08 - THROW / 2.0, if is_raising { ARM - 0.03 } else { 0.03 - ARM });
            let tappet = vec![Form::round(DVec2::ZERO, 0.1, [FOOT - at.y, 0.0]).of(Metal::Steel)];
            let pushing = builder.bank.lines[LineId::from(order)].movement.clone();
            let tappet = builder.model.add(Role::Catch(order), at, tappet).called(Member::Rod).moved(
                JointAxis::Lift,
                THROW,
                &pushing,
            );
            builder.model.push(tappet, Fit::Meshed, lever).when(role, 0, JointAxis::Turn, is_raising.into());
            builder.bank.lines[LineId::from(order)].outlet =
                Some(builder.rod(tappet, Gauge::Stout, at.with_y(FOOT + 0.02), &[DOWN]));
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
    ) -> (JointId, DVec3, Vec<JointId>) {
        builder.model.unit = Subassembly::Levers;
        let out = [0.8, 0.42][which];
        let at = self.at(lever) + dvec3(-0.32, -0.08 - THROW / 2.0 * out / ARM, out);
        let plunger = vec![Form::round(DVec2::ZERO, 0.05, [FOOT - at.y, 0.0]).of(Metal::BluedSteel)];
        let plunger =
            builder.model.add(role, at, plunger).called(Member::Nose).moved(JointAxis::Lift, THROW * out / ARM, rising);
        (
            plunger,
            at.with_y(FOOT + 0.02),
            builder.model.bodies.joint_id(Role::Lever(lever), 0, JointAxis::Turn).into_iter().collect(),
        )
    }
}
