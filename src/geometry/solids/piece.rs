//! One solid of a body: its form, its metal, and how it lies.

use glam::{DAffine3, DMat3, DQuat, DVec3};

use super::footprint::Footprint;
use super::form::{Form, Metal};
use crate::geometry::rigid::member::Feature;

/// What the audit may take a piece to be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fitting {
    #[default]
    Solid,
    /// It has a hole or a slot for each shaft or bar that passes through it.
    Pierced,
    /// The two halves of a pin joint. Each is round about the joint's axis.
    Pin,
    Eye,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub form: Form,
    pub metal: Metal,
    pub feature: Option<Feature>,
    pub fitting: Fitting,
    /// From the form's own frame to the body's.
    pub place: DAffine3,
    /// How much smaller a bevel wheel's radius grows for each inch up, as a part of the whole.
    pub taper: f64,
    /// Whether it is a screw's head, with a slot across its top.
    pub is_slotted: bool,
}

impl Form {
    pub fn of(self, metal: Metal) -> Piece {
        Piece::new(self, metal)
    }

    /// A coiled spring between two points.
    pub fn coil(from: DVec3, to: DVec3, radius: f64) -> impl Iterator<Item = Piece> {
        let coil = Self::Coil { radius, length: from.distance(to) }.of(Metal::DarkSteel);
        std::iter::once(coil.along((to - from).normalize()).at(from))
    }
}

impl Piece {
    pub fn new(form: Form, metal: Metal) -> Self {
        Self {
            form,
            metal,
            feature: None,
            fitting: Fitting::Solid,
            place: DAffine3::IDENTITY,
            taper: 0.0,
            is_slotted: false,
        }
    }

    pub fn called(self, feature: Feature) -> Self {
        Self { feature: Some(feature), ..self }
    }

    pub fn fitted(self, fitting: Fitting) -> Self {
        Self { fitting, ..self }
    }

    pub fn pierced(self) -> Self {
        self.fitted(Fitting::Pierced)
    }

    pub fn moved(self, by: DAffine3) -> Self {
        Self { place: by * self.place, ..self }
    }

    pub fn at(self, offset: impl Into<DVec3>) -> Self {
        self.moved(DAffine3::from_translation(offset.into()))
    }

    pub fn scaled(self, scale: f64) -> Self {
        self.moved(DAffine3::from_scale(DVec3::splat(scale)))
    }

    /// Lays its own y along `axis`.
    pub fn along(self, axis: DVec3) -> Self {
        self.moved(DAffine3::from_quat(DQuat::from_rotation_arc(DVec3::Y, axis)))
    }

    /// Stands up what was drawn flat: its own x goes along `across`, and its own z straight up.
    pub fn standing(self, across: DVec3) -> Self {
        self.moved(DAffine3::from_mat3(DMat3::from_cols(across, DVec3::Y.cross(across), DVec3::Y)))
    }

    /// Lays its own x and z along two directions.
    pub fn oriented(self, x: DVec3, z: DVec3) -> Self {
        self.moved(DAffine3::from_mat3(DMat3::from_cols(x, z.cross(x), z)))
    }

    /// The room that it takes in its body's frame.
    pub fn footprint(&self) -> Footprint {
        let own = Footprint::of(&self.form);
        if self.place == DAffine3::IDENTITY { own } else { own.placed(&self.place) }
    }

    /// The room that it takes when its body is at `place`.
    pub fn room(&self, place: &DAffine3) -> Footprint {
        Footprint::of(&self.form).placed(&(*place * self.place))
    }
}
