//! Where the engine is seen from.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};
use serde::{Deserialize, Serialize};

use super::optics::{Optics, turned_between};
use crate::geometry::solids::footprint::bounds;

/// A camera may always go as low as this, to look up at an engine whose base is shallow.
const LOW: f64 = -62.0;

/// A camera that circles a point. Lengths are in inches and angles in degrees; a bearing of 90 is in front.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Eye")]
pub struct CameraPose {
    pub target: [f64; 3],
    pub bearing: f64,
    pub tilt: f64,
    pub distance: f64,
}

/// A rectangle of the picture, in pixels from the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub corner: DVec2,
    pub size: DVec2,
}

impl Area {
    pub fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { corner: DVec2::new(x, y), size: DVec2::new(width, height) }
    }

    pub fn middle(&self) -> DVec2 {
        self.corner + self.size / 2.0
    }

    pub fn end(&self) -> DVec2 {
        self.corner + self.size
    }

    pub fn contains(&self, point: DVec2) -> bool {
        point.cmpge(self.corner).all() && point.cmplt(self.end()).all()
    }

    pub fn shared_with(&self, other: Self) -> Option<Self> {
        let corner = self.corner.max(other.corner);
        Some(Self { corner, size: self.end().min(other.end()) - corner }).filter(|area| area.size.min_element() > 0.0)
    }

    pub fn in_whole_pixels(&self) -> Option<Self> {
        let corner = self.corner.round();
        Some(Self { corner, size: self.end().round() - corner }).filter(|area| area.size.min_element() > 0.0)
    }

    pub fn inset(&self, by: f64) -> Self {
        Self { corner: self.corner + by, size: (self.size - 2.0 * by).max(DVec2::ONE) }
    }
}

/// How much of the picture a framed subject fills.
const FILLED: f64 = 0.95;
/// How far behind a subject's near end the camera aims, as a part of its distance from that end.
const TARGET_DEPTH: f64 = 0.25;

/// The tangents of half the angles, across and up, that a subject may fill in an area of this shape.
fn filled_view(size: DVec2, optics: Optics) -> DVec2 {
    size / size.min_element() * optics.half_view() * FILLED
}

/// A subject, measured along one axis of the picture. `half` is always the tangent of half the angle of view.
struct SubjectSpan<'a> {
    /// From the camera's target.
    corners: &'a [DVec3],
    axis: DVec3,
    /// Toward the camera.
    outward: DVec3,
}

impl SubjectSpan<'_> {
    /// How far it reaches on one side, 1 or −1. A corner that is nearer the camera counts for more.
    fn reach(&self, side: f64, half: f64) -> f64 {
        let of = |corner: &DVec3| side * corner.dot(self.axis) + half * corner.dot(self.outward);
        self.corners.iter().map(of).fold(f64::MIN, f64::max)
    }

    fn distance_to_fit(&self, half: f64) -> f64 {
        (self.reach(1.0, half) + self.reach(-1.0, half)) / (2.0 * half)
    }

    /// The shift of the camera that centres it, in the narrowest view that holds it from this distance.
    fn centring(&self, widest_half: f64, distance: f64) -> DVec3 {
        const VIEWS_TRIED: u32 = 200;

        let mut halves = (1..=VIEWS_TRIED).map(|step| widest_half * f64::from(step) / f64::from(VIEWS_TRIED));
        let half = halves.find(|&half| self.distance_to_fit(half) <= distance).unwrap_or(widest_half);
        self.axis * (self.reach(1.0, half) - self.reach(-1.0, half)) / 2.0
    }
}

impl CameraPose {
    /// The unit vector from the target toward the camera.
    pub fn outward(&self) -> DVec3 {
        let level = DVec2::from_angle(self.bearing.to_radians());
        let (up, along) = self.tilt.to_radians().sin_cos();
        DVec3::new(level.x * along, up, level.y * along)
    }

    pub fn position(&self) -> DVec3 {
        DVec3::from(self.target) + self.outward() * self.distance
    }

    /// Right and up, as the camera sees them.
    pub fn axes(&self) -> [DVec3; 2] {
        let right = DVec3::Y.cross(self.outward()).normalize();
        [right, self.outward().cross(right)]
    }

    pub fn moved(self, by: DVec3) -> Self {
        Self { target: (DVec3::from(self.target) + by).into(), ..self }
    }

    /// To two places, to be written down.
    pub fn rounded(self) -> Self {
        let tidy = |number: f64| (number * 100.0).round() / 100.0;
        Self {
            target: self.target.map(tidy),
            bearing: tidy(self.bearing),
            tilt: tidy(self.tilt),
            distance: tidy(self.distance),
        }
    }

    /// Kept upright and within reach.
    pub fn sensible(self) -> Self {
        Self { tilt: self.tilt.clamp(-80.0, 85.0), distance: self.distance.clamp(2.5, 20_000.0), ..self }
    }

    /// Raised, if it has gone far under an engine whose floor is at `ground`.
    pub fn above(self, ground: f64) -> Self {
        self.moved(DVec3::Y * (ground.min(LOW) - self.position().y).max(0.0))
    }

    /// The nearest camera from this direction that has all of `subject` in an area of this shape.
    pub fn framing(subject: &[DVec3], bearing: f64, tilt: f64, size: DVec2, optics: Optics) -> Self {
        let (low, high) = bounds(subject.iter().copied());
        let mut eye = Self { target: low.midpoint(high).into(), bearing, tilt, distance: 1.0 };
        let half_view = filled_view(size, optics);
        let corners: Vec<DVec3> = subject.iter().map(|corner| *corner - DVec3::from(eye.target)).collect();
        let [across, upward] = eye.axes().map(|axis| SubjectSpan { corners: &corners, axis, outward: eye.outward() });
        let distance = across.distance_to_fit(half_view.x).max(upward.distance_to_fit(half_view.y));
        let centring = across.centring(half_view.x, distance) + upward.centring(half_view.y, distance);
        eye.distance = distance;
        // The target is brought up to the subject's near end, so that a long store recedes behind it.
        let nearest = corners.iter().map(|corner| corner.dot(eye.outward())).fold(0.0, f64::max);
        let nearer = (nearest - TARGET_DEPTH * (eye.distance - nearest)).max(0.0);
        Self { distance: eye.distance - nearer, ..eye.moved(centring + eye.outward() * nearer) }
    }

    /// Drawn back, if that is needed to have these points in an area of this shape.
    pub fn taking_in(self, points: &[DVec3], size: DVec2, optics: Optics) -> Self {
        let [right, up] = self.axes();
        let needed = |point: &DVec3| {
            let offset = *point - DVec3::from(self.target);
            let aside = DVec2::new(offset.dot(right), offset.dot(up)).abs();
            offset.dot(self.outward()) + (aside / filled_view(size, optics)).max_element()
        };
        Self { distance: points.iter().map(needed).fold(self.distance, f64::max), ..self }
    }

    /// Part of the way to another camera. On a long flight it draws back, to clear what lies between.
    pub fn toward(self, other: Self, part: f64) -> Self {
        let from = DVec3::from(self.target);
        let to = DVec3::from(other.target);
        let distance = self.distance * (other.distance / self.distance).powf(part);
        let round = (other.bearing - self.bearing + 180.0).rem_euclid(360.0) - 180.0;
        let clear = (0.9 * from.distance(to) - self.distance.max(other.distance) / 2.0).max(0.0);
        // The target keeps pace with the zoom, so that the nearer subject never leaves the picture.
        let zooming = (other.distance / self.distance).ln().abs() > 0.2;
        let along = if zooming { (distance - self.distance) / (other.distance - self.distance) } else { part };
        Self {
            target: from.lerp(to, along).into(),
            bearing: self.bearing + part * round,
            tilt: self.tilt + part * (other.tilt - self.tilt),
            distance: distance + 4.0 * part * (1.0 - part) * clear,
        }
    }
}

/// A camera, and the part of the picture that it fills.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    pub eye: CameraPose,
    pub viewport: Area,
    /// The part of the viewport that overlays leave clear, in which the subject is centred.
    pub subject: Area,
    pub optics: Optics,
}

impl Lens {
    /// The usual lens, with a whole picture of this size to itself.
    pub fn filling(eye: CameraPose, size: DVec2) -> Self {
        let viewport = Area { corner: DVec2::ZERO, size };
        Self { eye, viewport, subject: viewport, optics: Optics::default() }
    }

    /// On another camera, and focused on that one's target.
    pub fn moved_to(self, eye: CameraPose) -> Self {
        Self { eye, optics: Optics { focus: None, ..self.optics }, ..self }
    }

    /// Part of the way to another, whose viewport it takes at once.
    pub fn toward(self, other: Self, part: f64) -> Self {
        let subject = Area {
            corner: self.subject.corner.lerp(other.subject.corner, part),
            size: self.subject.size.lerp(other.subject.size, part),
        };
        let eye = self.eye.toward(other.eye, part);
        // The focus is kept as a part of the distance, so that it stays near the subject on the way.
        let [from, to] = [self, other].map(|lens| lens.focus() / lens.eye.distance);
        let optics = Optics {
            millimetres: self.optics.millimetres + part * (other.optics.millimetres - self.optics.millimetres),
            aperture: turned_between(self.optics.aperture, other.optics.aperture, part),
            focus: Some(eye.distance * turned_between(from, to, part)),
            exposure: self.optics.exposure + part * (other.optics.exposure - self.optics.exposure),
        };
        if part < 1.0 { Self { eye, subject, optics, ..other } } else { other }
    }

    /// How far in front of the camera's plane a point is.
    pub fn depth_of(&self, point: DVec3) -> f64 {
        (self.eye.position() - point).dot(self.eye.outward())
    }

    /// Nothing nearer is drawn.
    pub fn near(&self) -> f64 {
        (0.02 * self.eye.distance).min(4.0)
    }

    /// The depth that is sharp.
    pub fn focus(&self) -> f64 {
        self.optics.focus.unwrap_or(self.eye.distance).max(2.0 * self.near())
    }

    /// The radius, in pixels, of the disc that a very distant point makes.
    pub fn blur_far_away(&self) -> f64 {
        self.optics.opening(self.focus()) * self.focal_length() / self.focus()
    }

    /// A pinhole at a point within a circle of radius 1 on this lens, with its picture moved by a part of a pixel.
    /// Whatever is in focus stays where it was.
    pub fn sampled(&self, in_pixel: DVec2, on_lens: DVec2) -> Self {
        let [right, up] = self.eye.axes();
        let aside = on_lens * self.optics.opening(self.focus());
        let shift = in_pixel + on_lens * DVec2::new(1.0, -1.0) * self.blur_far_away();
        let subject = Area { corner: self.subject.corner + shift, ..self.subject };
        Self { eye: self.eye.moved(right * aside.x + up * aside.y), subject, ..*self }
    }

    /// Pixels to an inch, at a distance of one inch.
    pub fn focal_length(&self) -> f64 {
        self.subject.size.min_element() / (2.0 * self.optics.half_view())
    }

    /// Depth runs from 1 at the near plane to 0 at infinity.
    pub fn clip_from_world(&self) -> DMat4 {
        let scale = 2.0 * self.focal_length() / self.viewport.size;
        let shift = 2.0 * (self.subject.middle() - self.viewport.middle()) / self.viewport.size;
        let projection = DMat4::from_cols(
            DVec4::X * scale.x,
            DVec4::Y * scale.y,
            DVec4::new(-shift.x, shift.y, 0.0, -1.0),
            DVec4::Z * self.near(),
        );
        projection * DMat4::look_at_rh(self.eye.position(), self.eye.target.into(), DVec3::Y)
    }

    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let clip = self.clip_from_world() * point.extend(1.0);
        (clip.w > 0.0).then(|| self.viewport.middle() + clip.xy() / clip.w * DVec2::new(0.5, -0.5) * self.viewport.size)
    }

    /// The direction that a pixel looks in, scaled to go one inch further from the camera's plane.
    pub fn ray(&self, pixel: DVec2) -> DVec3 {
        let offset = (pixel - self.subject.middle()) / self.focal_length();
        let [right, up] = self.eye.axes();
        right * offset.x - up * offset.y - self.eye.outward()
    }

    /// The four sides of what can be seen, facing inward.
    pub fn sides(&self) -> [DVec4; 4] {
        let rows = self.clip_from_world().transpose();
        [rows.w_axis + rows.x_axis, rows.w_axis - rows.x_axis, rows.w_axis + rows.y_axis, rows.w_axis - rows.y_axis]
            .map(|plane| plane / plane.xyz().length())
    }
}
