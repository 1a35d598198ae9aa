//! What it costs to move each part, from its drawn dimensions and its metal. All in joules.

use std::f64::consts::{PI, TAU};

use super::Model;
use super::devices::carriage::LIFT;
use super::solids::form::{Form, Metal};
use crate::index::TiVec;
use crate::plan::dimensions::{DROP, INCH, PITCH, pitch_radius, tooth_angle};
use crate::plan::floor::StackKind;
use crate::plan::{CarriagePart, Plan, Role, StackId};

const GRAVITY: f64 = 9.81;
/// Estimates: oiled metal on metal, on a collar of this radius in inches, and a drum's wall.
const FRICTION: f64 = 0.15;
const COLLAR: f64 = 0.3;
const DRUM_WALL: f64 = 0.15;

/// For one gear of a stack.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// Against friction, for one tooth.
    pub tooth: f64,
    /// To bring it up to a tooth a tick.
    pub start: f64,
    /// To raise it one step toward being in gear.
    pub rise: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Efforts {
    pub stacks: TiVec<StackId, Effort>,
    /// To lift one of each of the carriage's parts.
    pub warning: f64,
    pub fixed_wire: f64,
    pub movable_wire: f64,
    pub sector: f64,
}

impl Efforts {
    pub fn of(plan: &Plan) -> Self {
        let model = Model::calculating(plan);
        let squash = plan.floor.cage.squash();
        let mut efforts = Self { stacks: vec![Effort::default(); plan.floor.stacks.len()].into(), ..Self::default() };
        // Backwards, so that a column's figure wheels have the last word, not its sign wheel.
        for body in model
            .bodies
            .iter()
            .rev()
            .filter(|body| body.member.is_none() && matches!(body.role, Role::Gear(_) | Role::Carriage(..)))
        {
            let mut mass = 0.0;
            let mut inertia = 0.0;
            for piece in &model.shapes[body.shape].pieces {
                let (volume, radius_squared) = measure(&piece.form);
                let volume = volume * piece.place.matrix3.determinant() * body.scale.element_product();
                let own = volume * INCH.powi(3) * density(piece.metal);
                mass += own;
                inertia += own * radius_squared * INCH * INCH;
            }
            let lift = |inches: f64| mass * GRAVITY * inches * INCH;
            match body.role {
                Role::Gear(id) => {
                    let stack = &plan.floor.stacks[id];
                    let unit = plan.timing.unit_seconds;
                    let angle = tooth_angle(stack.teeth);
                    let (rubbed, start) = match stack.kind {
                        StackKind::Racks => (PITCH, mass * (PITCH * INCH / unit).powi(2) / 2.0),
                        _ => (COLLAR * angle, inertia * (angle / unit).powi(2) / 2.0),
                    };
                    efforts.stacks[id] = Effort { tooth: FRICTION * lift(rubbed), start, rise: lift(DROP * squash) };
                }
                Role::Carriage(_, CarriagePart::Warning) => efforts.warning = lift(LIFT * squash),
                Role::Carriage(_, CarriagePart::FixedWire) => efforts.fixed_wire = lift(LIFT * squash),
                Role::Carriage(_, CarriagePart::MovableWire) => efforts.movable_wire = lift(LIFT * squash),
                Role::Carriage(_, CarriagePart::Sector) => efforts.sector = lift(LIFT * squash),
                _ => {}
            }
        }
        efforts
    }
}

/// In kilograms a cubic metre.
fn density(metal: Metal) -> f64 {
    match metal {
        Metal::Brass | Metal::Silver => 8500.0,
        Metal::Bronze => 8700.0,
        Metal::Steel | Metal::DarkSteel => 7850.0,
        Metal::CastIron => 7200.0,
        Metal::Mahogany | Metal::Paint | Metal::Pasteboard | Metal::Paper | Metal::Ink | Metal::Cloth => 700.0,
        Metal::Oak | Metal::Ebony => 750.0,
        Metal::Brick | Metal::Glass => 2500.0,
    }
}

/// A solid's volume, and its mean squared distance from the body's axis, in inches.
fn measure(form: &Form) -> (f64, f64) {
    let ring = |inner: f64, outer: f64, part: f64, [bottom, top]: [f64; 2]| {
        (part * PI * (outer * outer - inner * inner) * (top - bottom), (outer * outer + inner * inner) / 2.0)
    };
    match form {
        Form::Gear { teeth, arc, bore, y, .. } => {
            let part = arc.map_or(1.0, |[first, last]| f64::from(last - first + 1) / f64::from(*teeth));
            ring(*bore, pitch_radius(*teeth), part, *y)
        }
        Form::Rack { span, depth, y, .. } => ((span[1] - span[0]) * depth * (y[1] - y[0]), 0.0),
        Form::Drum { radius, y, .. } | Form::Drilled { radius, y, .. } => ring(radius - DRUM_WALL, *radius, 1.0, *y),
        Form::Band { radii, bearings, y } => ring(radii[0], radii[1], (bearings[1] - bearings[0]) / TAU, *y),
        Form::Turned { at, profile } => {
            let cone = |ends: &[(f64, f64)]| {
                let [(r0, y0), (r1, y1)] = [ends[0], ends[1]];
                PI * (r0 * r0 + r0 * r1 + r1 * r1) / 3.0 * (y1 - y0)
            };
            let widest = profile.iter().map(|point| point.0).fold(0.0, f64::max);
            (profile.windows(2).map(cone).sum(), at.length_squared() + widest * widest / 2.0)
        }
        Form::Coil { .. } => (0.0, 0.0),
        Form::Prism { outline, y } | Form::Profile { outline, y, .. } => {
            let next = outline.iter().cycle().skip(1);
            let area = outline.iter().zip(next).map(|(a, b)| a.perp_dot(*b)).sum::<f64>() / 2.0;
            let middle = outline.iter().sum::<glam::DVec2>() / outline.len() as f64;
            let spread = outline.iter().map(|point| point.distance_squared(middle)).sum::<f64>() / outline.len() as f64;
            (area * (y[1] - y[0]), middle.length_squared() + spread / 3.0)
        }
        Form::Rod { from, to, radius } => {
            (PI * radius * radius * from.distance(*to), from.midpoint(*to).length_squared())
        }
    }
}
