//! A ratchet wheel at the foot of a shaft, and its pawls.

use glam::{DVec3, Vec3Swizzles};

use super::leads::{ROD_INSET, level, round_from, ways_down};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::FOOT;
use crate::geometry::kit::pawl::{PawlPath, claw};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::push::Fit;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port, lead_claims, walk};
use crate::geometry::solids::form::Metal;
use crate::geometry::{Body, JointId, TimedTravel, raised};
use crate::plan::dimensions::polar;
use crate::plan::{JointAxis, Member, Role, Sense};

pub const RADIUS: f64 = 0.44;
const PAWL_STROKE: f64 = 0.22;
pub const PAWL_LENGTH: f64 = 0.5;
pub const HALF_PAWL: f64 = 0.1;
/// The heights of the wheel's underside, and of its pawls.
const BOTTOM: f64 = FOOT + 0.04;
pub const PAWL_HEIGHT: f64 = FOOT + 0.16;
/// The room kept round a pawl's path.
pub const PAWL_ROOM: f64 = 0.14;

pub struct Ratchet<'a> {
    shaft: &'a Body,
    teeth: Wheel,
    pub wheel: JointId,
}

pub struct Pawl {
    pub part: (Role, Option<Member>),
    /// 1 if it turns the wheel clockwise.
    pub way: f64,
    /// How the shaft's own travel then goes.
    pub sense: Sense,
    pub pushing: TimedTravel,
}

impl<'a> Ratchet<'a> {
    pub fn add(builder: &mut GeometryBuilder, shaft: &'a Body, teeth: u8, face: f64) -> Self {
        let teeth = Wheel::new(teeth, RADIUS);
        let pieces = vec![teeth.solid([0.0, face], Metal::Bronze)];
        let wheel = builder.model.add(shaft.role, shaft.at.with_y(BOTTOM), pieces).called(Member::Wheel);
        let wheel = wheel.jointed(shaft.joints.clone()).moving(shaft.poses.clone()).joint_id(JointAxis::Turn);
        builder.model.push(wheel, Fit::Pinned, shaft.joint_id(JointAxis::Turn));
        Self { shaft, teeth, wheel }
    }

    /// Returns the port for its rod, if there is room.
    pub fn add_pawl(&self, builder: &mut GeometryBuilder, pawl: &Pawl) -> Option<Port> {
        let Some((path, heel, legs)) = self.room_for_a_pawl(builder, pawl.way) else {
            builder.leave_out(self.shaft.role, "there is no room under the bed for what turns it");
            return None;
        };
        let pieces = vec![claw(PAWL_LENGTH, pawl.way, [-HALF_PAWL, HALF_PAWL]).of(Metal::DarkSteel)];
        let body = builder.model.add(pawl.part.0, raised(self.shaft.at.xz() + path.start, heel.y), pieces);
        body.member = pawl.part.1;
        let pushing = body.facing(path.bearing).moved(JointAxis::Slide, PAWL_STROKE, &pawl.pushing);
        builder.model.push(pushing, Fit::Meshed, self.wheel).through([0.0, 1.0], [0.0, pawl.sense.sign().into()]);
        Some(builder.rod(pushing, Gauge::Stout, heel, &legs))
    }

    /// The pawl's path, the place where its rod leaves it, and that rod's lead.
    fn room_for_a_pawl(&self, builder: &mut GeometryBuilder, way: f64) -> Option<(PawlPath, DVec3, [DVec3; 2])> {
        const ENTRIES: i32 = 24;
        const HEEL_ASIDE: f64 = 0.1;
        let plan = builder.plan;
        let shaft = self.shaft;
        let choices = round_from(0.0, ENTRIES).flat_map(|entry| {
            let path = PawlPath::onto(self.teeth, entry, way, PAWL_STROKE);
            let along = polar(path.bearing, 1.0);
            let heel = shaft.at.xz() + path.start - along * (PAWL_LENGTH - ROD_INSET) - along.perp() * way * HEEL_ASIDE;
            let leads = ways_down(plan, path.bearing, PAWL_STROKE).filter(move |legs| legs[0].xz().dot(along) < 0.0);
            leads.map(move |legs| (path, raised(heel, PAWL_HEIGHT), legs))
        });
        let claims = |(path, heel, legs): &(PawlPath, DVec3, [DVec3; 2])| {
            let mut claims = lead_claims(&walk(*heel, legs), Gauge::Stout, Some(PAWL_STROKE));
            claims.push(Claim::bar(*heel, *heel + level(path.bearing, PAWL_LENGTH + PAWL_STROKE), PAWL_ROOM));
            claims
        };
        builder.first_clear(choices, |body| body.role == shaft.role && body.at.xz() == shaft.at.xz(), claims)
    }
}
