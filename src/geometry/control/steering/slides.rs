//! What the latches and the jump lever share: a hanger to slide in, and a bolt that a needle lifts.
//!
//! ```text
//!   ═══╦═══ bed
//!      ║ hanger
//!   ━━━╫━━━━━ what slides
//!         ┃ bolt
//!         │ rod
//! ```

use glam::{DVec2, DVec3};

use crate::geometry::JointId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::{DOWN, ROD_INSET};
use crate::geometry::heights::SOFFIT;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::plan::{JointAxis, Member, Role};

/// How far a latch or a bolt slides.
pub const SLIP: f64 = 0.2;

/// A slotted block that hangs from the bed, down to a height from `at`.
pub fn hanger(builder: &mut GeometryBuilder, at: DVec3, x: [f64; 2], bottom: f64, z: [f64; 2]) {
    let block = Form::block(x, [bottom, SOFFIT - at.y], z).of(Metal::CastIron).pierced();
    builder.model.add(Role::Stand, at, vec![block]).pierced();
}

/// A short upright at the end of a rod, which rises until its top is at `at`.
pub fn bolt(builder: &mut GeometryBuilder, from: Port, at: DVec3) -> JointId {
    const LENGTH: f64 = 0.7;
    const RADIUS: f64 = 0.09;
    let movement = builder.model.bodies.joint(from.joint_id).movement.clone();
    let role = builder.model.bodies[from.joint_id.body].role;
    let pin = vec![Form::round(DVec2::ZERO, RADIUS, [-LENGTH - SLIP, -SLIP]).of(Metal::DarkSteel)];
    let bolt = builder.model.add(role, at, pin).called(Member::Slide).moved(JointAxis::Lift, SLIP, &movement);
    let port = builder.rod(bolt, Gauge::Light, at - DVec3::Y * (LENGTH + SLIP - ROD_INSET), &[DOWN]);
    builder.join(from, port);
    bolt
}
