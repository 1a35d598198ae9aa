//! Rigid bodies: their shapes, their places, and what they ride on.

use std::ops::Range;

use glam::{DAffine3, DQuat, DVec2, DVec3};

use super::footprint::{Bounds, Footprint, bounds, box_corners};
use super::form::{Metal, Piece};
use super::joint::{Joint, Pose};
use crate::plan::dimensions::CAGE;
use crate::plan::{Plan, Role, Way};

/// Lettering on a body, reading along its x and facing its +z.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    /// The middle of its left end.
    pub at: DVec3,
    pub height: f64,
    pub metal: Metal,
}

/// The width of a letter, as a part of a label's height.
pub const LETTER_WIDTH: f64 = 0.52;

/// A rigid part. One that is repeated up an axis stands once in each of its `cages`.
#[derive(Clone, Debug)]
pub struct Body {
    pub role: Role,
    pub shape: usize,
    pub at: DVec3,
    pub attitude: DQuat,
    pub cages: Option<Range<usize>>,
    /// The body that carries it along, by its place in the list.
    pub parent: Option<usize>,
    pub joints: Vec<Joint>,
    /// The poses, besides rest, in which the audit looks for clashes. They include what its parent does to it.
    pub travel: Vec<Pose>,
    pub labels: Vec<Label>,
}

impl Body {
    pub fn place(&self, cage: usize, pose: Pose) -> DAffine3 {
        let moved = self.attitude * DVec3::new(pose.slide, pose.lift, 0.0);
        let at = self.at + moved + DVec3::Y * (cage as f64 * CAGE);
        DAffine3::from_rotation_translation(self.attitude * clockwise(pose.turn), at)
    }

    pub fn copies(&self) -> Range<usize> {
        self.cages.clone().unwrap_or(0..1)
    }

    pub fn name(&self, plan: &Plan, cage: usize) -> String {
        let name = self.role.describe(plan).0;
        if self.cages.is_some() { format!("{name}, cage {cage}") } else { name }
    }

    pub(super) fn jointed(&mut self, joints: impl IntoIterator<Item = Joint>) -> &mut Self {
        self.joints.extend(joints);
        self
    }

    /// Joints it to its own part of the mechanism.
    pub(super) fn free_to(&mut self, way: Way, rate: f64) -> &mut Self {
        self.jointed([Joint::new(way, self.role, rate)])
    }

    pub(super) fn facing(&mut self, bearing: f64) -> &mut Self {
        self.attitude = clockwise(bearing);
        self
    }

    pub(super) fn in_cages(&mut self, cages: Range<usize>) -> &mut Self {
        self.cages = Some(cages);
        self
    }

    pub(super) fn moving(&mut self, travel: impl IntoIterator<Item = Pose>) -> &mut Self {
        self.travel.extend(travel);
        self
    }
}

pub fn clockwise(bearing: f64) -> DQuat {
    DQuat::from_rotation_y(-bearing)
}

pub fn raised(at: DVec2, y: f64) -> DVec3 {
    DVec3::new(at.x, y, at.y)
}

#[derive(Clone, Debug)]
pub struct Shape {
    pub pieces: Vec<Piece>,
    pub bounds: Bounds,
}

#[derive(Clone, Debug, Default)]
pub struct Bodies {
    pub shapes: Vec<Shape>,
    pub bodies: Vec<Body>,
}

impl Bodies {
    /// Where a body's joints put it, and those of whatever it rides on.
    pub fn place(&self, index: usize, cage: usize, travel: &dyn Fn(&Joint, usize) -> f64) -> DAffine3 {
        let body = &self.bodies[index];
        let own = body.place(cage, Pose::of(&body.joints, cage, travel));
        body.parent.map_or(own, |index| {
            let parent = &self.bodies[index];
            let cage = if parent.cages.is_some() { cage } else { 0 };
            self.place(index, cage, travel) * parent.place(cage, Pose::REST).inverse() * own
        })
    }

    pub(super) fn add(&mut self, role: Role, at: DVec3, pieces: Vec<Piece>) -> &mut Body {
        let corners = pieces.iter().flat_map(|piece| <[DVec3; 2]>::from(Footprint::of(&piece.form).corners()));
        self.shapes.push(Shape { bounds: bounds(corners), pieces });
        let (shape, attitude) = (self.shapes.len() - 1, DQuat::IDENTITY);
        let (joints, travel, labels) = Default::default();
        self.bodies.push_mut(Body { role, shape, at, attitude, cages: None, parent: None, joints, travel, labels })
    }

    /// The box round a body at rest, in those of its cages that are in `cages`.
    pub fn bounds_of(&self, body: &Body, cages: Range<usize>) -> Bounds {
        let ends = [cages.start, cages.end.saturating_sub(1)].map(|cage| body.place(cage, Pose::REST));
        let corners = box_corners(self.shapes[body.shape].bounds);
        bounds(ends.iter().flat_map(|place| corners.map(|corner| place.transform_point3(corner))))
    }

    pub fn bounds(&self, wanted: impl Fn(&Body) -> bool) -> Bounds {
        let each = self.bodies.iter().filter(|body| wanted(body));
        bounds(each.flat_map(|body| <[DVec3; 2]>::from(self.bounds_of(body, body.copies()))))
    }
}
