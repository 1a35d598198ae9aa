//! Placing an idle wheel, and giving a wheel the turn that its driver's teeth give it.

use glam::{DVec2, DVec3};

use super::wheels::Wheel;
use crate::geometry::{Body, BodyId, JointId, Model, ModelBuilder};
use crate::plan::JointAxis;

/// How a point of a body moves, for each radian or inch of one of its motions.
fn unit_velocity(body: &Body, joint_axis: JointAxis, point: DVec3) -> DVec3 {
    match joint_axis {
        JointAxis::Turn => (point - body.at).cross(body.attitude * DVec3::Y),
        JointAxis::Lift => body.attitude * DVec3::Y,
        JointAxis::Slide => body.attitude * DVec3::X,
        JointAxis::Draw => body.attitude * DVec3::Z,
    }
}

/// How a point moves with a joint, for each stroke or tooth.
pub fn velocity(model: &Model, joint_id: JointId, point: DVec3) -> DVec3 {
    let owner = model.bodies.owner(joint_id);
    unit_velocity(&model.bodies[owner.body], owner.joint_axis, point) * model.bodies.joint(owner).rate
}

/// The rate at which a wheel must turn to keep pace with its driver at their pitch point.
pub fn rolling_rate(model: &Model, driver: JointId, wheel: BodyId, point: DVec3) -> f64 {
    let own = unit_velocity(&model.bodies[wheel], JointAxis::Turn, point);
    velocity(model, driver, point).dot(own) / own.length_squared()
}

/// Joints a wheel so that it rolls on its driver.
pub fn roll_on(model: &mut ModelBuilder, driver: JointId, wheel: BodyId, point: DVec3) -> JointId {
    let turning = model.bodies.joint(driver).movement.by(JointAxis::Turn, rolling_rate(model, driver, wheel, point));
    model.bodies[wheel].jointed([turning]).joint_id(JointAxis::Turn)
}

/// The first of some idle wheels that can join two wheels of one radius, or else the last. With it are its two places:
/// anticlockwise of the line between them, and then clockwise.
pub fn idler_between<const N: usize>([one, other]: [DVec2; 2], radius: f64, sizes: [Wheel; N]) -> (Wheel, [DVec2; 2]) {
    let half = one.distance(other) / 2.0;
    let idler = sizes.into_iter().find(|idler| idler.radius + radius > half).unwrap_or(sizes[N - 1]);
    let aside = ((idler.radius + radius).powi(2) - half * half).max(0.0).sqrt();
    let places = [-aside, aside].map(|aside| one.midpoint(other) + (other - one).normalize().perp() * aside);
    (idler, places)
}
