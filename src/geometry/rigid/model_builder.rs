//! Adding bodies and pushes to a model.

use bevy::prelude::{Deref, DerefMut};
use glam::{DQuat, DVec3};

use super::body::Body;
use super::joint::{BodyId, JointId};
use super::member::Subassembly;
use super::model::Model;
use super::push::{Fit, Push};
use super::shapes::ShapeId;
use super::travel::SparsePose;
use crate::geometry::solids::piece::Piece;
use crate::plan::Role;

/// It can be read as the model that has been built so far.
#[derive(Default, Deref, DerefMut)]
pub struct ModelBuilder {
    #[deref]
    built: Model,
    /// The unit that new bodies belong to.
    pub unit: Subassembly,
}

impl ModelBuilder {
    pub fn add(&mut self, role: Role, at: DVec3, pieces: Vec<Piece>) -> &mut Body {
        let shape = self.built.shapes.intern(pieces);
        self.add_shaped(role, at, shape)
    }

    pub fn add_shaped(&mut self, role: Role, at: DVec3, shape: ShapeId) -> &mut Body {
        self.built.bodies.insert(Body {
            id: BodyId::default(),
            role,
            member: None,
            unit: self.unit,
            own_cage: 0,
            shape,
            at,
            attitude: DQuat::IDENTITY,
            scale: DVec3::ONE,
            cages: None,
            cage_size: self.built.cage_size,
            parent: None,
            joints: Vec::new(),
            poses: Vec::new(),
            is_pierced: false,
            labels: Vec::new(),
        })
    }

    /// Declares that one joint pushes another. The audit checks it.
    pub fn push(&mut self, by: JointId, fit: Fit, on: JointId) -> &mut Push {
        self.built.pushes.push_mut(Push {
            by,
            on,
            fit,
            with: Vec::new(),
            needs: Vec::new(),
            resting: Vec::new(),
            sparse_pose: SparsePose::default(),
            rises: 0..1,
            strokes: [None; 2],
            standing: Vec::new(),
            holds: Vec::new(),
        })
    }

    pub fn finish(self) -> Model {
        self.built
    }
}
