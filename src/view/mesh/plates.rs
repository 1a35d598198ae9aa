//! The faces of flat solids, with their edges rounded where they are near enough to catch the light.

use glam::{DVec2, DVec3};

use super::{Corner, Detail, Mesher, level};
use crate::geometry::kit::cam_cutter::simplified;
use crate::geometry::solids::form::{Form, Heights};

/// An edge is rounded by so much of its solid's least thickness, and by no more than so many inches.
const ROUNDING: (f64, f64) = (0.16, 0.12);
/// Two sides are shaded as one where the cosine of the angle between them is more than this.
const SMOOTH_PRISM: f64 = 0.51;
const SMOOTH_PROFILE: f64 = 0.85;

/// A point of an outline, with the normal of the wall there, and where it is once drawn in by the rounding.
#[derive(Clone, Copy)]
struct RimPoint {
    at: DVec2,
    normal: DVec2,
    inset: DVec2,
}

/// A sharp corner has a point for each of its walls, and those are `rounding` short of it.
fn rim(outline: &[DVec2], rounding: f64, smooth: f64) -> Vec<RimPoint> {
    let count = outline.len();
    let mut points = Vec::new();
    for (index, &at) in outline.iter().enumerate() {
        let sides = [at - outline[(index + count - 1) % count], outline[(index + 1) % count] - at];
        let [before, after] = sides.map(|side| -side.perp().normalize_or_zero());
        let inset = at - (before + after) * (rounding / (1.0 + before.dot(after)).max(0.3));
        if before.dot(after) > smooth {
            // The longer side counts for more, and so stays flat.
            points.push(RimPoint { at, normal: -(sides[0] + sides[1]).perp().normalize_or_zero(), inset });
        } else {
            let [back, on] = sides.map(|side| side.clamp_length_max(rounding.min(0.4 * side.length())));
            points.push(RimPoint { at: at - back, normal: before, inset });
            points.push(RimPoint { at: at + on, normal: after, inset });
        }
    }
    points
}

impl Mesher {
    fn rounding(&self, thinnest: f64) -> f64 {
        let rounding = (ROUNDING.0 * thinnest).min(ROUNDING.1);
        let is_seen = self.detail == Detail::Full || (rounding > 0.08 && self.detail < Detail::Plain);
        if is_seen && self.baked.is_none() { rounding } else { 0.0 }
    }

    /// A band of faces all round, between the two corners that are given for each point.
    fn round_rim(&mut self, rim: &[RimPoint], edge: impl Fn(RimPoint) -> [Corner; 2]) {
        self.strip(rim.len(), |part| edge(rim[(part * rim.len() as f64).round() as usize % rim.len()]));
    }

    pub fn prism(&mut self, outline: &[DVec2], y: Heights) {
        let count = outline.len();
        let breadth = |edge: usize| {
            let normal = -(outline[(edge + 1) % count] - outline[edge]).perp().normalize_or_zero();
            outline.iter().map(|point| (outline[edge] - *point).dot(normal)).fold(0.0, f64::max)
        };
        let rounding = self.rounding((0..count).map(breadth).fold(y[1] - y[0], f64::min));
        let rim = rim(outline, rounding, SMOOTH_PRISM);
        let wall = |point: RimPoint, y: f64| Corner::new(point.at, y, level(point.normal));
        for (y, up, light) in [(y[0], -1.0, 0.5), (y[1], 1.0, 1.0)] {
            let cap = |point: RimPoint| Corner::new(point.inset, y, DVec3::Y * up).lit(light);
            self.face(&rim.iter().copied().map(cap).collect::<Vec<_>>());
            self.round_rim(&rim, |point| [wall(point, y - up * rounding), cap(point)]);
        }
        self.round_rim(&rim, |point| [wall(point, y[0] + rounding), wall(point, y[1] - rounding)]);
    }

    /// A plate of any outline. One that is seen whole from the origin has fewer corners when it is far off.
    pub(super) fn profile(&mut self, outline: &[DVec2], parts: &[Vec<DVec2>], y: Heights) {
        let is_star = parts.iter().all(|part| part[0] == DVec2::ZERO) && parts.len() == outline.len();
        let tolerance = [0.0, 0.01, 0.04, 0.15][self.detail as usize];
        if is_star
            && tolerance > 0.0
            && let Form::Profile { outline, parts, .. } = Form::star(simplified(outline, tolerance), y)
        {
            return self.plate(&outline, &parts, y);
        }
        self.plate(outline, parts, y);
    }

    /// Its faces cannot be drawn in, so its edges are rounded in their normals alone.
    fn plate(&mut self, outline: &[DVec2], parts: &[Vec<DVec2>], y: Heights) {
        let rounding = if self.detail == Detail::Full { self.rounding(y[1] - y[0]) } else { 0.0 };
        let rim = rim(outline, 0.0, SMOOTH_PROFILE);
        let wall = |point: RimPoint, y: f64, up: f64| Corner::new(point.at, y, level(point.normal) + DVec3::Y * up);
        for (y, up, light) in [(y[0], -1.0, 0.5), (y[1], 1.0, 0.9)] {
            for part in parts {
                self.face(&part.iter().map(|&at| Corner::new(at, y, DVec3::Y * up).lit(light)).collect::<Vec<_>>());
            }
            self.round_rim(&rim, |point| [wall(point, y - up * rounding, 0.0), wall(point, y, 2.0 * up)]);
        }
        self.round_rim(&rim, |point| [wall(point, y[0] + rounding, 0.0), wall(point, y[1] - rounding, 0.0)]);
    }
}
