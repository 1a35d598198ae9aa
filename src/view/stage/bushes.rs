//! A brass bush wherever an upright shaft passes through a plate. They are found from the model, have no state, and
//! are drawn only in fine pictures and photographs.
//!
//! ```text
//!          │   │           shaft
//!        ┌─┤   ├─┐         neck, with a dark line of oil inside it
//!    ──┌─┘ │   │ └─┐──     flange, on the face of the plate
//! ```

use std::collections::HashMap;
use std::f64::consts::PI;
use std::sync::OnceLock;

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::{Body, BodyId, Model, Pose, raised};
use crate::plan::JointAxis;
use crate::view::mesh::{Detail, Mesh, Mesher};

/// How far each stands out from the shaft, and how high from the plate.
const OIL: f64 = 0.02;
const NECK: DVec2 = DVec2::new(0.08, 0.13);
const FLANGE: DVec2 = DVec2::new(0.16, 0.045);
const CHAMFER: f64 = 0.015;
/// The radii of the shafts that have them.
const RADII: std::ops::Range<f64> = 0.04..0.6;
/// Anything shorter is a bolt or a pin.
const SHORTEST_SHAFT: f64 = 3.0;

/// The radius of a shaft, in hundredths of an inch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bore(u8);

impl Bore {
    pub fn mesh(self) -> Mesh {
        let shaft = f64::from(self.0) / 100.0;
        let turned = |profile: &[(f64, f64)]| Form::Turned {
            at: DVec2::ZERO,
            profile: profile.iter().map(|&(out, up)| (shaft + out, up)).collect(),
        };
        let brass = turned(&[
            (FLANGE.x, 0.0),
            (FLANGE.x, FLANGE.y - CHAMFER),
            (FLANGE.x - CHAMFER, FLANGE.y),
            (NECK.x, FLANGE.y),
            (NECK.x, NECK.y - CHAMFER),
            (NECK.x - CHAMFER, NECK.y),
            (OIL, NECK.y),
        ]);
        let oil = turned(&[(OIL, NECK.y), (0.0, NECK.y + OIL), (-shaft, NECK.y + OIL)]);
        Mesher::of(&[brass.of(Metal::Brass), oil.of(Metal::Ebony)], Detail::Full)
    }
}

pub struct Bush {
    pub shaft: BodyId,
    pub bore: Bore,
    at: DVec2,
    /// The plate's two faces.
    faces: Heights,
}

impl Bush {
    /// On the face that is seen from this height.
    pub fn place(&self, eye: f64) -> DAffine3 {
        let [bottom, top] = self.faces;
        if eye < bottom {
            DAffine3::from_translation(raised(self.at, bottom)) * DAffine3::from_rotation_x(PI)
        } else {
            DAffine3::from_translation(raised(self.at, top))
        }
    }
}

struct BushedShaft {
    body: BodyId,
    at: DVec2,
    radius: f64,
    y: Heights,
}

pub struct Bushes {
    shafts: Vec<BushedShaft>,
    /// Each plate's are found when it is first seen from near by.
    by_plate: HashMap<BodyId, OnceLock<Vec<Bush>>>,
}

impl Bushes {
    pub fn of(model: &Model) -> Self {
        let plates = model.bodies.iter().filter(|body| body.role.is_plate());
        let others = model.bodies.iter().filter(|body| body.cages.is_none() && !body.role.is_plate());
        Self {
            shafts: others.flat_map(|body| shafts_of(model, body)).collect(),
            by_plate: plates.map(|plate| (plate.id, OnceLock::new())).collect(),
        }
    }

    /// None, if the body is not a plate.
    pub fn in_plate(&self, model: &Model, plate: &Body) -> &[Bush] {
        self.by_plate.get(&plate.id).map_or(&[], |bushes| bushes.get_or_init(|| self.find(model, plate)))
    }

    fn find(&self, model: &Model, plate: &Body) -> Vec<Bush> {
        let place = plate.place(plate.copies().start, Pose::REST);
        let flat = model.shapes[plate.shape].pieces.iter().filter(|piece| matches!(piece.form, Form::Prism { .. }));
        let mut bushes = Vec::new();
        for room in flat.map(|piece| piece.room(&place)) {
            for shaft in self.shafts.iter().filter(|shaft| shaft.has_room_for_a_bush(&room)) {
                let bore = Bore((100.0 * shaft.radius).ceil() as u8);
                bushes.push(Bush { shaft: shaft.body, bore, at: shaft.at, faces: room.y });
            }
        }
        bushes
    }
}

impl BushedShaft {
    /// Whether it stands up out of a plate, and far enough from every edge.
    fn has_room_for_a_bush(&self, plate: &Footprint) -> bool {
        let [_, top] = plate.y;
        if self.y[0] > top || self.y[1] < top + NECK.y {
            return false;
        }
        let next = plate.core.iter().cycle().skip(1);
        let mut inside =
            plate.core.iter().zip(next).map(|(&from, &to)| (to - from).normalize_or_zero().perp_dot(self.at - from));
        let least = self.radius + FLANGE.x;
        // A plate that has been turned over has its corners the other way round.
        inside.clone().all(|distance| distance > least) || inside.all(|distance| distance < -least)
    }
}

/// Its long round uprights that never move sideways.
fn shafts_of(model: &Model, body: &Body) -> Vec<BushedShaft> {
    let is_upright = (body.attitude * DVec3::Y).y.abs() > 0.99;
    let keeps_to = |at: DVec2| {
        model.bodies.joint_axes(body).iter().all(|axis| match axis {
            JointAxis::Lift => is_upright,
            JointAxis::Turn => is_upright && at.distance(body.at.xz()) < OIL,
            JointAxis::Slide | JointAxis::Draw => false,
        })
    };
    let place = body.place(0, Pose::REST);
    let mut shafts = Vec::new();
    for piece in &model.shapes[body.shape].pieces {
        let room = piece.room(&place);
        let is_long = room.y[1] - room.y[0] > SHORTEST_SHAFT;
        if let [at] = room.core[..]
            && is_long
            && RADII.contains(&room.radius)
            && keeps_to(at)
        {
            shafts.push(BushedShaft { body: body.id, at, radius: room.radius, y: room.y });
        }
    }
    shafts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shaft_has_a_bush_only_where_it_stands_well_within_a_plate() {
        let plate = Footprint::of(&Form::slab(2.0, [0.0, 0.2], 1.0));
        let has_bush = |at: (f64, f64), y: Heights| {
            BushedShaft { body: BodyId::from(0_usize), at: at.into(), radius: 0.1, y }.has_room_for_a_bush(&plate)
        };
        assert!(has_bush((1.0, 0.5), [-5.0, 5.0]));
        assert!(!has_bush((1.0, 0.9), [-5.0, 5.0]), "its flange would overhang");
        assert!(!has_bush((3.0, 0.0), [-5.0, 5.0]), "it is beside the plate");
        assert!(!has_bush((1.0, 0.5), [1.0, 5.0]), "it begins above the plate");
        assert!(!has_bush((1.0, 0.5), [-5.0, 0.1]), "it ends in the plate");
    }
}
