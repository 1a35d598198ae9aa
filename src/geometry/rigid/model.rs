//! A whole machine as metal: what the picture, the audit, picking and the weights all read.

use std::ops::Range;

use glam::DVec3;

use super::bodies::Bodies;
use super::body::Body;
use super::joint::Pose;
use super::push::Push;
use super::shapes::Shapes;
use crate::geometry::solids::footprint::{Bounds, bounds};
use crate::input::Problem;
use crate::plan::Plan;
use crate::plan::dimensions::CageSize;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub cage_size: CageSize,
    pub shapes: Shapes,
    pub bodies: Bodies,
    pub pushes: Vec<Push>,
    /// Why each thing that could not be fitted or routed was left out.
    pub left_out: Vec<String>,
    /// The height of the floor on which the engine stands.
    pub ground: f64,
}

impl Model {
    /// The box round a body at rest, in those of its cages that are in `cages`.
    pub fn bounds_of(&self, body: &Body, cages: Range<usize>) -> Bounds {
        let (low, high) = self.shapes[body.shape].bounds;
        let in_cage = |cage: usize| {
            let place = body.place(cage, Pose::REST);
            let middle = place.transform_point3(low.midpoint(high));
            let half = place.matrix3.abs() * (high - low) / 2.0;
            [middle - half, middle + half]
        };
        match cages.len() {
            1 => in_cage(cages.start).into(),
            _ => bounds([cages.start, cages.end.saturating_sub(1)].into_iter().flat_map(in_cage)),
        }
    }

    pub fn bounds(&self, wanted: impl Fn(&Body) -> bool) -> Bounds {
        let each = self.bodies.iter().filter(|body| wanted(body));
        bounds(each.flat_map(|body| <[DVec3; 2]>::from(self.bounds_of(body, body.copies()))))
    }

    /// Says what could not be built, if anything.
    pub fn left_out_warning(&self, plan: &Plan) -> Option<Problem> {
        let first = self.left_out.first()?;
        let count = if self.left_out.len() == 1 { "a part".into() } else { format!("{} parts", self.left_out.len()) };
        let cause = format!("the machine `{}` is drawn with {count} left out, as {first}", plan.name);
        Some(
            Problem::new(cause)
                .hint("it calculates all the same; `babbage audit` lists what is missing")
                .in_the_window("it calculates all the same"),
        )
    }
}
