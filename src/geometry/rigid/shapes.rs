//! The shapes of bodies. Many bodies share one.

use std::ops::Index;

use glam::DVec3;

use crate::geometry::solids::footprint::{Bounds, bounds};
use crate::geometry::solids::piece::Piece;
use crate::index::{TiVec, index_type};

index_type!(ShapeId);

/// Bodies that are made one after another are often alike, so this many of the latest shapes are tried for reuse.
const RECENT: usize = 40;

#[derive(Clone, Debug)]
pub struct Shape {
    pub pieces: Vec<Piece>,
    pub bounds: Bounds,
    /// The breadth of its broadest piece, across that piece's length.
    pub girth: f64,
}

impl Shape {
    fn of(pieces: Vec<Piece>) -> Self {
        let boxes: Vec<Bounds> = pieces.iter().map(|piece| piece.footprint().corners()).collect();
        let breadth = |size: DVec3| size.element_sum() - size.max_element() - size.min_element();
        let girth = boxes.iter().map(|(low, high)| breadth(*high - *low)).fold(0.0, f64::max);
        Self { bounds: bounds(boxes.into_iter().flat_map(<[DVec3; 2]>::from)), girth, pieces }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Shapes(TiVec<ShapeId, Shape>);

impl Shapes {
    pub fn intern(&mut self, pieces: Vec<Piece>) -> ShapeId {
        let mut recent = self.0.iter_enumerated().rev().take(RECENT);
        match recent.find(|(_, shape)| shape.pieces == pieces) {
            Some((known, _)) => known,
            None => self.0.push_and_get_key(Shape::of(pieces)),
        }
    }
}

impl Index<ShapeId> for Shapes {
    type Output = Shape;

    fn index(&self, shape: ShapeId) -> &Shape {
        &self.0[shape]
    }
}
