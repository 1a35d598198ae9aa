//! Proving a push on teeth: that two pitch lines roll on each other, or that a pawl goes a tooth while it is among them.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};
use parry3d_f64::shape::SupportMap;

use crate::geometry::raised;
use crate::geometry::solids::form::{Form, Heights};
use crate::geometry::solids::piece::Piece;
use crate::geometry::solids::solid::Solid;
use crate::plan::dimensions::{MODULE, PITCH, pitch_radius};

/// How far apart two pitch lines may be, as a part of a tooth.
const APART: f64 = 0.12;
/// How much two pitches, or two speeds along them, may differ.
const UNEQUAL: f64 = 0.03;
/// The part of a stroke over which speeds are compared.
const INSTANT: f64 = 1e-4;
/// How many places of a pawl's stroke are tried, and by how much of the wheel's turn its own run may differ.
const PAWL_STEPS: u32 = 60;
const PAWL_SLIP: f64 = 0.2;

/// A ring or a row of teeth, where it stands.
pub struct Teeth {
    place: DAffine3,
    line: PitchLine,
    face: Heights,
}

enum PitchLine {
    Circle {
        radius: f64,
    },
    /// Along x.
    Straight {
        span: [f64; 2],
    },
}

impl Teeth {
    pub fn of(piece: &Piece, place: DAffine3) -> Option<Self> {
        let (line, face) = match piece.form {
            Form::Gear { teeth, y, .. } => (PitchLine::Circle { radius: pitch_radius(teeth) }, y),
            Form::Rack { span, y, .. } => (PitchLine::Straight { span }, y),
            _ => return None,
        };
        Some(Self { place: place * piece.place, line, face })
    }

    fn scale(&self) -> f64 {
        self.place.matrix3.x_axis.length()
    }

    fn middle(&self) -> DVec3 {
        self.place.transform_point3(DVec3::Y * self.face[0].midpoint(self.face[1]))
    }

    /// The point of its pitch surface that is nearest to another.
    fn nearest(&self, point: DVec3) -> DVec3 {
        let own = self.place.inverse().transform_point3(point);
        let on_line = match self.line {
            PitchLine::Circle { radius } => own.xz().normalize_or(DVec2::X) * radius,
            PitchLine::Straight { span } => DVec2::X * own.x.clamp(span[0], span[1]),
        };
        self.place.transform_point3(raised(on_line, own.y.clamp(self.face[0], self.face[1])))
    }

    /// The way along its pitch line at a point.
    fn tangent(&self, point: DVec3) -> DVec3 {
        let own = match self.line {
            PitchLine::Circle { .. } => self.place.inverse().transform_point3(point).xz().perp(),
            PitchLine::Straight { .. } => DVec2::X,
        };
        self.place.transform_vector3(raised(own, 0.0)).normalize()
    }

    /// Where it comes nearest to another, and how far apart they are there.
    fn meeting(&self, other: &Self) -> (DVec3, f64) {
        let from = |start: DVec3| {
            let own = (0..4).fold(start, |point, _| self.nearest(other.nearest(point)));
            (own, own.distance(other.nearest(own)))
        };
        let starts = [self.nearest(other.middle()), self.middle()];
        starts.map(from).into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("there are two")
    }
}

/// `motions` gives what has become of each side at a part of the stroke.
pub fn prove_rolling(ones: &[Teeth], others: &[Teeth], motions: impl Fn(f64) -> [DAffine3; 2]) -> Result<(), String> {
    let pairs = ones.iter().flat_map(|one| others.iter().map(move |other| (one, other, one.meeting(other))));
    let (one, other, (point, apart)) = pairs.min_by(|a, b| a.2.1.total_cmp(&b.2.1)).expect("each side has teeth");
    if apart > APART * PITCH * one.scale() {
        return Err(format!("has its pitch line {apart:.2} inches from that of"));
    }
    if (one.scale() / other.scale() - 1.0).abs() > UNEQUAL {
        return Err("has teeth of another size than those of".into());
    }
    let along = one.tangent(point);
    if along.dot(other.tangent(point)).abs() < 1.0 - UNEQUAL {
        return Err("has its teeth across those of".into());
    }
    let [driving, driven] = motions(INSTANT).map(|motion| (motion.transform_point3(point) - point).dot(along));
    match driving / driven {
        ratio if (ratio - 1.0).abs() < UNEQUAL => Ok(()),
        ratio if ratio < 0.0 => Err("turns the other way from".into()),
        ratio => Err(format!("goes {ratio:.2} times as fast as the teeth of")),
    }
}

/// The pawl's point must end among the teeth, never reach their roots, and go round as far as they do while it is there.
pub fn prove_pawl(pawl: &[Solid], rings: &[Teeth], motions: impl Fn(f64) -> [DAffine3; 2]) -> Result<(), String> {
    let mut why = String::new();
    for ring in rings {
        match prove_pawl_on(pawl, ring, &motions) {
            Ok(()) => return Ok(()),
            Err(untruth) => why = untruth,
        }
    }
    Err(why)
}

fn prove_pawl_on(pawl: &[Solid], ring: &Teeth, motions: &impl Fn(f64) -> [DAffine3; 2]) -> Result<(), String> {
    let PitchLine::Circle { radius } = ring.line else { return Err("is no wheel, and cannot drive".into()) };
    let to_ring = ring.place.inverse();
    let [pawl_at_end, ring_at_end] = motions(1.0);
    let centre = pawl_at_end.inverse().transform_point3(ring.middle());
    let own = |point: DVec3, part: f64| to_ring.transform_point3(motions(part)[0].transform_point3(point));
    let is_level = |solid: &&Solid| {
        let [low, high] = [solid.bounds.0, solid.bounds.1].map(|corner| own(corner, 1.0).y);
        low.min(high) < ring.face[1] && low.max(high) > ring.face[0]
    };
    let point_of = |solid: &Solid| {
        let toward = |from: DVec3| {
            pawl_at_end.inverse().transform_vector3(ring.place.transform_vector3(-own(from, 1.0).with_y(0.0)))
        };
        (0..3).fold(solid.local_support_point(centre - solid.middle()), |point, _| {
            solid.local_support_point(toward(point))
        })
    };
    let depth = |point: DVec3, part: f64| radius + MODULE - own(point, part).xz().length();
    let deepest = pawl.iter().filter(is_level).map(point_of).max_by(|a, b| depth(*a, 1.0).total_cmp(&depth(*b, 1.0)));
    let Some(point) = deepest.filter(|point| depth(*point, 1.0) > MODULE / 2.0) else {
        return Err("does not enter the teeth of".into());
    };
    let parts = (0..=PAWL_STEPS).map(|step| f64::from(step) / f64::from(PAWL_STEPS));
    if parts.clone().any(|part| depth(point, part) > 2.25 * MODULE) {
        return Err("is buried in".into());
    }
    let entering = parts.into_iter().find(|&part| depth(point, part) > 0.0).unwrap_or(1.0);
    let run = own(point, entering).xz().angle_to(own(point, 1.0).xz());
    let turned = (to_ring * ring_at_end * ring.place).transform_vector3(DVec3::X).xz().to_angle();
    if (run / turned - 1.0).abs() < PAWL_SLIP {
        return Ok(());
    }
    let [run, turned] = [run, turned].map(|angle| angle / TAU * 360.0);
    Err(format!("goes {run:.0} degrees, and not {turned:.0}, among the teeth of"))
}
