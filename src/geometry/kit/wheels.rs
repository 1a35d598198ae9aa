//! Toothed wheels of any size, about the origin.

use std::f64::consts::TAU;

use glam::DVec2;

use super::fittings::THINNEST;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::dimensions::{pitch_radius, polar};

/// A ring of teeth by its size in inches, and not by the module of the figure wheels.
#[derive(Clone, Copy, Debug)]
pub struct Wheel {
    pub teeth: u8,
    /// Of the pitch circle.
    pub radius: f64,
    /// The bearing of one tooth.
    pub phase: f64,
}

impl Wheel {
    pub fn new(teeth: u8, radius: f64) -> Self {
        Self { teeth, radius, phase: 0.0 }
    }

    /// With a tooth at a bearing.
    pub fn tooth_at(self, bearing: f64) -> Self {
        Self { phase: bearing, ..self }
    }

    pub fn gap_at(self, bearing: f64) -> Self {
        self.tooth_at(bearing + TAU / f64::from(self.teeth) / 2.0)
    }

    fn scale(self) -> f64 {
        self.radius / pitch_radius(self.teeth)
    }

    /// Some or all of its teeth, on a plate with a hole of radius `bore`.
    pub fn ring(self, arc: Option<[i32; 2]>, bore: f64, y: Heights, metal: Metal) -> Piece {
        let scale = self.scale();
        let gear =
            Form::Gear { teeth: self.teeth, phase: self.phase, arc, bore: bore / scale, y: y.map(|y| y / scale) };
        gear.of(metal).scaled(scale)
    }

    pub fn solid(self, y: Heights, metal: Metal) -> Piece {
        self.ring(None, THINNEST / 2.0, y, metal)
    }

    /// A rim on six spokes and a boss.
    pub fn spoked(self, [bottom, top]: Heights, metal: Metal) -> Vec<Piece> {
        const SPOKES: u32 = 6;
        let rim = 0.78 * self.radius;
        let inset = ((top - bottom - THINNEST) / 2.0).min(0.05);
        let spoke = |spoke: u32| {
            let end = polar(f64::from(spoke) * TAU / f64::from(SPOKES), rim);
            Form::arm(DVec2::ZERO, end, [0.2 * rim, 0.12 * rim], [bottom + inset, top - inset]).of(metal)
        };
        let boss = Form::round(DVec2::ZERO, 0.24 * self.radius, [bottom - 0.08, top + 0.08]).of(metal);
        [self.ring(None, rim, [bottom, top], metal), boss].into_iter().chain((0..SPOKES).map(spoke)).collect()
    }

    /// A bevel wheel whose pitch circle is at y = 0, with its narrow face up and its boss below.
    /// `mate` is the radius of the wheel that it meshes with at a right angle.
    pub fn bevel(self, face: f64, mate: f64, metal: Metal) -> [Piece; 2] {
        let teeth = Piece { taper: self.scale() / mate, ..self.solid([-face / 2.0, face / 2.0], metal) };
        let back = -face / 2.0 - (0.5 * self.radius).clamp(THINNEST, 1.0);
        let neck = (0.4 * self.radius).clamp(THINNEST, 0.9);
        let profile =
            vec![(0.0, back), (neck, back), (neck, back.midpoint(-face / 2.0)), (0.85 * self.radius, -face / 2.0)];
        [teeth, Form::Turned { at: DVec2::ZERO, profile }.of(metal)]
    }
}
