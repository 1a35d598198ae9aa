//! How well a part can be seen in a picture, found by casting rays at it.

use glam::DVec2;

use super::{Hit, NamedPart, Stage};
use crate::geometry::solids::footprint::box_corners;
use crate::geometry::solids::form::hull;
use crate::journal::seeking::timeline::SnapshotPair;
use crate::plan::Role;
use crate::view::camera::Lens;
use crate::view::filter::Portion;

/// Rays across and down the box round a part.
const RAYS: u32 = 44;
/// How many of those that meet it are followed through the whole engine.
const TRACED: usize = 90;
/// In inches.
const SAME_PLACE: f64 = 0.02;

/// What is in the picture of a part, in pixels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sighting {
    pub length: f64,
    /// Its area, divided by its length.
    pub thickness: f64,
    /// How much of it nothing stands in front of, from 0 to 1.
    pub clear: f64,
}

impl Stage {
    /// The pixel that a label leads to: its part's `handle`, or else the nearest at which that part is what is seen.
    pub fn label_point(
        &self,
        pair: &SnapshotPair,
        (part, copy): (NamedPart, usize),
        lens: &Lens,
        rightward: f64,
    ) -> Option<DVec2> {
        /// Rays across and down the box round the part, and how many of those that meet it are tried.
        const SEARCHING_RAYS: u32 = 14;
        const TRIED: usize = 40;
        let handle = lens.project(self.handle(pair, part, copy, lens.eye, rightward))?;
        let eye = lens.eye.position();
        let (place, solids) = self.solids(pair, part, copy, lens.eye);
        let inward = place.inverse();
        let is_own = |pixel: &DVec2| {
            let ray = lens.ray(*pixel);
            let hit = self.pick(pair, eye, ray).filter(|hit| hit.body == part.body && hit.cage == copy);
            // A wheel's teeth may be behind its own drum.
            let own = solids
                .iter()
                .filter_map(|solid| solid.hit(inward.transform_point3(eye), inward.transform_vector3(ray)));
            let depth = own.reduce(f64::min);
            hit.is_some_and(|hit| {
                part.portion == Portion::Whole
                    || depth.is_some_and(|depth| hit.point.distance(eye + ray * depth) <= SAME_PLACE)
            })
        };
        if !lens.subject.contains(handle) || !self.is_solid(part.body) || is_own(&handle) {
            return Some(handle);
        }
        let (met, _) = self.met(pair, (part, copy), lens, SEARCHING_RAYS);
        let mut pixels: Vec<DVec2> = met.into_iter().map(|(pixel, _)| pixel).collect();
        pixels.sort_by(|a, b| a.distance(handle).total_cmp(&b.distance(handle)));
        let stride = pixels.len().div_ceil(TRIED).max(1);
        Some(pixels.into_iter().step_by(stride).find(is_own).unwrap_or(handle))
    }

    /// Some pixels spread evenly over a part, whether or not it is hidden there.
    pub fn pixels_of(&self, pair: &SnapshotPair, part: (NamedPart, usize), lens: &Lens) -> Vec<DVec2> {
        const FEW_RAYS: u32 = 10;
        self.met(pair, part, lens, FEW_RAYS).0.into_iter().map(|(pixel, _)| pixel).collect()
    }

    /// Of a grid of rays over the box round a part, the pixel and the depth of each that meets it; and the grid's step.
    fn met(
        &self,
        pair: &SnapshotPair,
        (part, copy): (NamedPart, usize),
        lens: &Lens,
        rays: u32,
    ) -> (Vec<(DVec2, f64)>, DVec2) {
        let (place, solids) = self.solids(pair, part, copy, lens.eye);
        let corners = solids.iter().flat_map(|solid| box_corners(solid.corners()));
        let mut low = DVec2::MAX;
        let mut high = DVec2::MIN;
        for corner in corners {
            // A part that reaches behind the camera may be anywhere in the picture.
            let [from, to] =
                lens.project(place.transform_point3(corner)).map_or([DVec2::MIN, DVec2::MAX], |at| [at; 2]);
            low = low.min(from);
            high = high.max(to);
        }
        let low = low.max(lens.subject.corner);
        let high = high.min(lens.subject.end());
        let step = (high - low) / f64::from(rays);
        let inward = place.inverse();
        let origin = inward.transform_point3(lens.eye.position());
        let depth = |pixel: DVec2| {
            let way = inward.transform_vector3(lens.ray(pixel));
            Some((pixel, solids.iter().filter_map(|solid| solid.hit(origin, way)).reduce(f64::min)?))
        };
        let pixels =
            (0..rays * rays).map(|ray| low + step * (DVec2::new((ray % rays).into(), (ray / rays).into()) + 0.5));
        (pixels.filter(|_| step.min_element() > 0.0).filter_map(depth).collect(), step)
    }

    /// Things are taken as they were last drawn.
    pub fn sighting(&self, pair: &SnapshotPair, part: NamedPart, copy: usize, lens: &Lens) -> Sighting {
        let body = &self.model.bodies[part.body];
        if !self.solid_copies(part.body).any(|shown| shown == copy) {
            return Sighting::default();
        }
        let eye = lens.eye.position();
        let (met, step) = self.met(pair, (part, copy), lens, RAYS);
        if met.is_empty() {
            return Sighting::default();
        }
        let traced: Vec<_> = met.iter().step_by(met.len().div_ceil(TRACED)).collect();
        // `None` where it is behind the rest of its own body, or is a wheel behind the index that it is read through.
        let is_own = |hit: Hit| {
            let is_its_index = matches!((self.model.bodies[hit.body].role, body.role), (Role::Index(one), Role::Gear(other)) if one == other);
            (hit.body == part.body || is_its_index) && hit.cage == copy
        };
        let near = self.bodies_along(eye, &traced.iter().map(|(pixel, _)| lens.ray(*pixel)).collect::<Vec<_>>());
        let pick = |pixel: DVec2| self.pick_among(near.iter().copied(), pair, [eye, lens.ray(pixel)], f64::MAX);
        let is_clear = |(pixel, depth): &&(DVec2, f64)| match pick(*pixel) {
            Some(hit) if hit.point.distance(eye + lens.ray(*pixel) * *depth) > SAME_PLACE => {
                (!is_own(hit)).then_some(false)
            }
            _ => Some(true),
        };
        let own: Vec<bool> = traced.iter().filter_map(is_clear).collect();
        let exposed = own.len() as f64 / traced.len() as f64;
        let outline = hull(met.iter().map(|(pixel, _)| *pixel).collect());
        let length =
            outline.iter().flat_map(|one| outline.iter().map(|other| one.distance(*other))).fold(0.0, f64::max);
        let length = length + step.min_element();
        Sighting {
            length,
            thickness: exposed * met.len() as f64 * step.element_product() / length,
            clear: own.iter().filter(|is_clear| **is_clear).count() as f64 / own.len().max(1) as f64,
        }
    }
}
