//! The room that a solid takes: a convex patch of floor between two heights.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use super::form::{Form, Heights, hull, rectangle};
use crate::plan::dimensions::{MODULE, polar, tip_radius, tooth_angle};

/// Everything within `radius` of the convex polygon `core`.
#[derive(Clone, Debug)]
pub struct Footprint {
    pub core: Vec<DVec2>,
    pub radius: f64,
    pub y: Heights,
}

impl Footprint {
    pub fn of(form: &Form) -> Self {
        let disc = |at: DVec2, radius: f64, y: Heights| Self { core: vec![at], radius, y };
        let fan = |radius: f64, [from, to]: [f64; 2], y: Heights| {
            let steps = ((to - from) / 0.2).ceil().max(8.0);
            let rim = (0..=steps as u32).map(|step| polar(from + (to - from) * f64::from(step) / steps, radius));
            Self { core: hull(rim.chain([DVec2::ZERO]).collect()), radius: 0.01, y }
        };
        match form {
            Form::Gear { teeth, arc: None, y, .. } => disc(DVec2::ZERO, tip_radius(*teeth), *y),
            Form::Gear { teeth, phase, arc: Some([first, last]), y, .. } => {
                let edges = [f64::from(*first) - 0.3, f64::from(*last) + 0.3];
                fan(tip_radius(*teeth), edges.map(|tooth| phase + tooth * tooth_angle(*teeth)), *y)
            }
            Form::Rack { span: [x0, x1], depth, y, .. } => Self::of(&Form::block([*x0, *x1], *y, [-depth, MODULE])),
            Form::Drum { radius, y, .. } | Form::Drilled { radius, y, .. } => disc(DVec2::ZERO, *radius, *y),
            Form::Turned { at, profile } => {
                let heights = profile.iter().map(|point| point.1);
                let y = [heights.clone().fold(f64::MAX, f64::min), heights.fold(f64::MIN, f64::max)];
                disc(*at, profile.iter().map(|point| point.0).fold(0.0, f64::max), y)
            }
            Form::Prism { outline, y } => Self { core: outline.clone(), radius: 0.0, y: *y },
            Form::Profile { outline, y, .. } => Self { core: hull(outline.clone()), radius: 0.0, y: *y },
            Form::Coil { radius, length } => disc(DVec2::ZERO, *radius, [0.0, *length]),
            Form::Band { radii, bearings, y } => fan(radii[1], *bearings, *y),
            Form::Rod { from, to, radius } => {
                let y = [from.y.min(to.y) - radius, from.y.max(to.y) + radius];
                Self { core: hull(vec![from.xz(), to.xz()]), radius: *radius, y }
            }
        }
    }

    pub fn corners(&self) -> (DVec3, DVec3) {
        let low = self.core.iter().fold(DVec2::MAX, |low, &point| low.min(point)) - self.radius;
        let high = self.core.iter().fold(DVec2::MIN, |high, &point| high.max(point)) + self.radius;
        (DVec3::new(low.x, self.y[0], low.y), DVec3::new(high.x, self.y[1], high.y))
    }

    /// Its least breadth, its length square to that, and the direction of that length.
    pub fn breadths(&self) -> (f64, f64, DVec2) {
        let extent = |direction: DVec2| {
            let along = self.core.iter().map(|point| point.dot(direction));
            along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min) + 2.0 * self.radius
        };
        let next = self.core.iter().cycle().skip(1);
        let edges = self.core.iter().zip(next).filter_map(|(from, to)| (*to - *from).try_normalize());
        let lengthwise = edges.min_by(|a, b| extent(a.perp()).total_cmp(&extent(b.perp()))).unwrap_or(DVec2::X);
        (extent(lengthwise.perp()), extent(lengthwise), lengthwise)
    }

    /// Where it is once placed. Something that is tipped over is given the room of its box.
    pub fn placed(&self, place: &DAffine3) -> Self {
        if is_upright(place) {
            let core = self.core.iter().map(|p| place.transform_point3(DVec3::new(p.x, 0.0, p.y)).xz());
            let [one, other] = self.y.map(|y| y * place.matrix3.y_axis.y + place.translation.y);
            let radius = self.radius * place.matrix3.x_axis.length();
            return Self { core: core.collect(), radius, y: [one.min(other), one.max(other)] };
        }
        let corners = box_corners(self.corners()).map(|corner| place.transform_point3(corner));
        let (low, high) = bounds(corners);
        let is_square = |axis: DVec3| axis.abs().max_element() > (1.0 - 1e-12) * axis.length();
        let core = match is_square(place.matrix3.x_axis) && is_square(place.matrix3.y_axis) {
            true => rectangle(low.xz(), high.xz()),
            false => hull(corners.map(Vec3Swizzles::xz).to_vec()),
        };
        Self { core, radius: 0.0, y: [low.y, high.y] }
    }

    /// The clear distance between two patches, seen from above; negative if they overlap.
    pub fn gap(&self, other: &Self) -> f64 {
        use parry2d_f64::query::details::{contact_support_map_support_map, distance_support_map_support_map};

        let cores = [self, other].map(|patch| Core(&patch.core));
        let together = parry2d_f64::math::Pose::IDENTITY;
        let apart = match distance_support_map_support_map(&together, &cores[0], &cores[1]) {
            apart if apart > 1e-6 => apart,
            _ if self.radius + other.radius > 0.0 => 0.0,
            _ => contact_support_map_support_map(&together, &cores[0], &cores[1], 0.0)
                .map_or(0.0, |contact| contact.dist),
        };
        apart - self.radius - other.radius
    }

    /// How far along a ray it is first met.
    pub fn hit(&self, origin: DVec3, direction: DVec3) -> Option<f64> {
        use parry3d_f64::query::details::local_ray_intersection_with_support_map_with_params as cast;
        use parry3d_f64::query::{Ray, gjk};

        passage(self.corners(), origin, direction)?;
        let met = cast(self, &mut gjk::VoronoiSimplex::new(), &Ray::new(origin, direction), f64::MAX, true);
        met.map(|met| met.time_of_impact)
    }
}

/// Whether a body that is placed so has its own y straight up or down.
pub fn is_upright(place: &DAffine3) -> bool {
    place.matrix3.y_axis.xz().length_squared() < 1e-8
}

struct Core<'a>(&'a [DVec2]);

impl parry2d_f64::shape::SupportMap for Core<'_> {
    fn local_support_point(&self, toward: DVec2) -> DVec2 {
        self.0.iter().copied().max_by(|a, b| a.dot(toward).total_cmp(&b.dot(toward))).unwrap_or_default()
    }
}

impl parry3d_f64::shape::SupportMap for Footprint {
    fn local_support_point(&self, toward: DVec3) -> DVec3 {
        let corner = parry2d_f64::shape::SupportMap::local_support_point(&Core(&self.core), toward.xz());
        let edge = corner + toward.xz().normalize_or_zero() * self.radius;
        DVec3::new(edge.x, self.y[usize::from(toward.y > 0.0)], edge.y)
    }
}

/// The lowest and the highest corner of a box.
pub type Bounds = (DVec3, DVec3);

/// How far along a ray it enters a box and leaves it, if it does. It is a quick way to rule a solid out.
pub fn passage((low, high): Bounds, origin: DVec3, direction: DVec3) -> Option<[f64; 2]> {
    /// A ray that grazes a face is let in.
    const SKIN: f64 = 1e-6;
    let to_low = (low - SKIN - origin) / direction;
    let to_high = (high + SKIN - origin) / direction;
    let enter = to_low.min(to_high).max_element().max(0.0);
    let leave = to_low.max(to_high).min_element();
    (enter <= leave).then_some([enter, leave])
}

pub fn bounds(points: impl IntoIterator<Item = DVec3>) -> Bounds {
    points.into_iter().fold((DVec3::MAX, DVec3::MIN), |(low, high), point| (low.min(point), high.max(point)))
}

#[inline]
pub fn box_corners((low, high): Bounds) -> [DVec3; 8] {
    std::array::from_fn(|i| DVec3::select(glam::BVec3::new(i & 1 > 0, i & 2 > 0, i & 4 > 0), high, low))
}
