//! What a camera can see, and how finely.

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::geometry::solids::footprint::Bounds;
use crate::view::Quality;
use crate::view::camera::Lens;
use crate::view::mesh::Detail;

/// The pixels to an inch from which small parts have their full size.
pub const SHOWING_SMALL_PARTS: f64 = 1.3 * Detail::LEVELS[2].1;
/// The same for the heads of screws.
const SHOWING_SCREWS: f64 = 1.3 * Detail::LEVELS[1].1;

/// What decides how much of a body a photograph can afford to show from far off.
#[derive(Clone, Copy)]
pub enum Abundance {
    /// Most of all the parts are there.
    InStore,
    Elsewhere,
    /// They are few, and their screws catch the eye.
    Plate,
}

pub struct Frustum {
    pub position: DVec3,
    sides: [DVec4; 4],
    /// Beyond this distance less detail is needed.
    subject: f64,
    /// How far outside the picture a part may be and still be wanted, for its shadow or its blur.
    margin: f64,
    purpose: Purpose,
}

enum Purpose {
    /// Detail goes by the distance from the camera.
    Picture {
        focal_length: f64,
        /// Parts are made as if they were so many times nearer.
        keenness: f64,
        /// Whether parts of less than a pixel are kept, since its samples can do them justice.
        keeps_small_parts: bool,
        has_bushes: bool,
    },
    /// Detail goes by the distance from the subject, so that the light is stopped by what is round that.
    Shadows {
        centre: DVec3,
        /// The pixels to an inch that the subject is made for.
        scale: f64,
    },
}

impl Frustum {
    pub fn of(lens: &Lens, quality: Quality) -> Self {
        let (keenness, subject, margin) = match quality {
            Quality::Draft => (1.0, 1.0, 0.0),
            Quality::Fine => (2.5, 1.6, 5.0),
            Quality::Photo => (2.5, 1.3, 2.0),
        };
        let keeps_small_parts = quality == Quality::Photo;
        let has_bushes = quality != Quality::Draft;
        Self {
            position: lens.eye.position(),
            sides: lens.sides(),
            subject: lens.eye.distance * subject,
            margin,
            purpose: Purpose::Picture { focal_length: lens.focal_length(), keenness, keeps_small_parts, has_bushes },
        }
    }

    /// For what throws a photograph's shadows.
    pub fn of_casters(lens: &Lens) -> Self {
        /// The finest that they are made, in pixels to an inch, which is just short of real teeth.
        const FINEST: f64 = 20.0;
        const MARGIN: f64 = 300.0;
        let scale = (1.5 * lens.focal_length() / lens.eye.distance).min(FINEST);
        Self {
            position: lens.eye.position(),
            sides: lens.sides(),
            subject: lens.viewport.size.length() / 2.0 / lens.focal_length() * lens.eye.distance,
            margin: MARGIN,
            purpose: Purpose::Shadows { centre: lens.eye.target.into(), scale },
        }
    }

    /// The pixels to an inch that a box is made for, if any of it is in view.
    #[inline]
    pub fn scale(&self, (low, high): Bounds) -> Option<f64> {
        let furthest_in =
            |side: &DVec4| DVec3::select(side.xyz().cmpgt(DVec3::ZERO), high, low).dot(side.xyz()) + side.w;
        if !self.sides.iter().all(|side| furthest_in(side) > -self.margin) {
            return None;
        }
        Some(match self.purpose {
            Purpose::Shadows { centre, scale } => scale * self.falling_off(centre.distance(centre.clamp(low, high))),
            Purpose::Picture { focal_length, keenness, .. } => {
                let distance = self.position.distance(self.position.clamp(low, high)).max(0.1);
                keenness * focal_length / distance * (self.subject / distance).powi(2).clamp(0.35, 1.0)
            }
        })
    }

    /// The least that a body of this `scale` is made for. A photograph keeps small parts from further off.
    pub fn least_scale(&self, scale: f64, abundance: Abundance) -> f64 {
        let (further, enough) = match abundance {
            Abundance::InStore => (1.8, SHOWING_SMALL_PARTS),
            Abundance::Elsewhere => (5.4, SHOWING_SMALL_PARTS),
            Abundance::Plate => (5.4, SHOWING_SCREWS),
        };
        match self.purpose {
            Purpose::Picture { keeps_small_parts: true, .. } => (further * scale).min(enough),
            _ => 0.0,
        }
    }

    /// Whether bushes are drawn on something that is made for so many pixels to an inch.
    pub fn shows_bushes(&self, scale: f64) -> bool {
        const LEAST: f64 = 16.0;
        matches!(self.purpose, Purpose::Picture { has_bushes: true, .. }) && scale > LEAST
    }

    /// 1 within the subject, and less beyond.
    fn falling_off(&self, from_centre: f64) -> f64 {
        self.subject / from_centre.max(self.subject)
    }

    /// Whether a box is further behind the subject than the longest built-in engine is long.
    pub fn is_far_behind(&self, (low, high): Bounds) -> bool {
        const BEHIND: f64 = 360.0;
        self.position.distance(self.position.clamp(low, high)) > self.subject + BEHIND
    }

    /// The pixels that an inch truly covers, at the middle of a box. They decide which pieces are ribbons.
    pub fn pixels_an_inch(&self, (low, high): Bounds) -> f64 {
        /// A ribbon throws the same shadow as its piece, so it can stand for one that is so many times thicker.
        const COARSER_SHADOWS: f64 = 6.0;
        let middle = low.midpoint(high);
        match self.purpose {
            Purpose::Shadows { centre, scale } => scale * self.falling_off(centre.distance(middle)) / COARSER_SHADOWS,
            Purpose::Picture { focal_length, .. } => focal_length / self.position.distance(middle).max(0.1),
        }
    }
}

/// The level of detail for a scale, and how far it has slid toward the next.
#[inline]
pub fn detail(scale: f64) -> (Detail, f32) {
    let (detail, least) = Detail::LEVELS.into_iter().find(|level| scale >= level.1).unwrap_or(Detail::LEVELS[3]);
    (detail, (1.0 - (scale / least - 1.0) / 0.3).clamp(0.0, 1.0) as f32)
}
