//! The sizes that all machines share, in inches, and the geometry of teeth.
//!
//! The floor is seen from above, with x to the right and z toward the visitor. A bearing is
//! measured clockwise from x, so a positive turn is clockwise.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

/// In metres.
pub const INCH: f64 = 0.0254;
/// Pitch diameter per tooth: thirty teeth make the three-inch wheel of Plan 27.
pub const MODULE: f64 = 0.1;
pub const PITCH: f64 = PI * MODULE;
/// Of a figure wheel unless a plan gives another number, and the most that it can give.
pub const WHEEL_TEETH: u8 = 30;
pub const MOST_WHEEL_TEETH: u8 = 80;
/// The height of a cage unless a plan gives another. The parts in a cage are all drawn for this one.
pub const CAGE: f64 = 2.3;
/// The same, on a machine that has two wheels in some cages.
pub const CAGE_FOR_TWO: f64 = 4.72;
/// The lowest in which a wheel has room for a dial beside it.
pub const CAGE_FOR_DIALS: f64 = 4.0;
/// How far the teeth of a high axis stand above those of a low one.
pub const HIGH: f64 = 0.9;
/// The same in a cage for two, where a ring that has sunk twice must still clear a low wheel; and for the upper wheel.
const HIGH_FOR_TWO: f64 = 1.3;
pub const UPPER: f64 = HIGH_FOR_TWO + 2.15;
/// The height of a wheel's teeth.
pub const FACE: f64 = 0.34;
/// How far a pinion sinks to go out of gear.
pub const DROP: f64 = 0.44;

/// How high a machine's cages are. In a low one every part is made lower; in a high one they stand further apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CageSize {
    /// From one cage to the next.
    pub pitch: f64,
    /// The height that its parts need, before any is made lower.
    pub needed: f64,
}

impl Default for CageSize {
    fn default() -> Self {
        Self { pitch: CAGE, needed: CAGE }
    }
}

impl CageSize {
    /// What the heights of the parts in a cage are multiplied by.
    pub fn squash(self) -> f64 {
        (self.pitch / self.needed).min(1.0)
    }

    /// The pitch, before it is multiplied so.
    pub fn drawn_pitch(self) -> f64 {
        self.pitch.max(self.needed)
    }

    /// The level of a high axis of the mill.
    pub fn high(self) -> f64 {
        if self.needed == CAGE { HIGH } else { HIGH_FOR_TWO }
    }

    /// The height of a cage's floor.
    #[inline]
    pub fn floor_of(self, cage: usize) -> f64 {
        cage as f64 * self.pitch
    }
}

pub fn pitch_radius(teeth: u8) -> f64 {
    f64::from(teeth) * MODULE / 2.0
}

pub fn tip_radius(teeth: u8) -> f64 {
    pitch_radius(teeth) + MODULE
}

pub fn tooth_angle(teeth: u8) -> f64 {
    TAU / f64::from(teeth)
}

pub fn polar(bearing: f64, distance: f64) -> DVec2 {
    DVec2::from_angle(bearing) * distance
}

/// A ring of teeth, one of which points along `phase`.
#[derive(Clone, Copy, Debug)]
pub struct Toothing {
    pub at: DVec2,
    pub teeth: u8,
    pub phase: f64,
}

impl Toothing {
    /// How many teeth the direction of `point` is past a tooth: whole on a tooth, a half in a gap.
    pub fn teeth_to(&self, point: DVec2) -> f64 {
        ((point - self.at).to_angle() - self.phase) / tooth_angle(self.teeth)
    }

    /// A ring at `at`, turned so that it meets this one tooth in gap.
    pub fn mate(&self, at: DVec2, teeth: u8) -> Self {
        let past = (0.5 - self.teeth_to(at)).rem_euclid(1.0);
        Self { at, teeth, phase: (self.at - at).to_angle() - past * tooth_angle(teeth) }
    }

    /// How far two rings are from tooth in gap, in teeth, from −½ to ½.
    pub fn misfit(&self, other: &Self) -> f64 {
        (self.teeth_to(other.at) + other.teeth_to(self.at)).rem_euclid(1.0) - 0.5
    }
}
