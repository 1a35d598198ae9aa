//! Pieces that are too thin for their faces to be drawn.
//!
//! Each is a ribbon, which the shader turns to the camera. It is never less than a pixel wide, and is as much the
//! fainter, so a thin rod neither breaks into dashes nor vanishes. In a photograph it has its true breadth.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::raised;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, area};
use crate::geometry::solids::piece::Piece;

/// A piece is slender if it is so many times as long as it is broad.
const SLENDER: f64 = 3.0;

/// How finely a mesh will be seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PixelSize {
    /// From one to two pixels make 2 to this power of the shape's own inches.
    power: i8,
    /// Whether its body is drawn out along y, as a rod is from its stock.
    is_stretched: bool,
}

impl PixelSize {
    pub fn of(pixels_an_inch: f64, body_scale: DVec3) -> Self {
        /// No piece is thinner.
        const FINEST: f64 = -6.0;
        let power = (-(pixels_an_inch * body_scale.z).log2()).ceil().max(FINEST) as i8;
        Self { power, is_stretched: body_scale.y != body_scale.z }
    }

    fn inches(self) -> f64 {
        f64::from(self.power).exp2()
    }
}

/// A straight piece, in its body's frame.
pub(super) struct Ribbon {
    pub ends: [DVec3; 2],
    /// Its section, as two sides at right angles. The thinner is first.
    pub sides: [DVec3; 2],
    pub is_round: bool,
}

impl Ribbon {
    /// None if the piece is not slender.
    pub fn of(piece: &Piece, pixel: PixelSize) -> Option<Self> {
        let (middle, axes, is_round) = own_box(&piece.form)?;
        let mut axes = axes.map(|axis| piece.place.transform_vector3(axis));
        let length =
            |axis: &DVec3| if pixel.is_stretched && axis.xz().length() < 1e-6 { f64::MAX } else { axis.length() };
        axes.sort_by(|a, b| length(a).total_cmp(&length(b)));
        let middle = piece.place.transform_point3(middle);
        let ribbon = Self { ends: [-0.5, 0.5].map(|end| middle + axes[2] * end), sides: [axes[0], axes[1]], is_round };
        (length(&axes[2]) >= SLENDER * axes[1].length()).then_some(ribbon)
    }

    /// Whether it could slip between the pixels.
    pub fn is_thin(&self, pixel: PixelSize) -> bool {
        self.sides[0].length() < pixel.inches() && self.sides[1].length() < SLENDER * pixel.inches()
    }

    pub fn is_more_than_a_speck(&self, pixel: PixelSize) -> bool {
        self.ends[0].distance(self.ends[1]) > SLENDER * pixel.inches()
    }
}

/// The middle of a straight form, its three sides, and whether it is round.
fn own_box(form: &Form) -> Option<(DVec3, [DVec3; 3], bool)> {
    let upright = |at, breadth: f64, [bottom, top]: [f64; 2]| {
        let axes = [DVec3::X * breadth, DVec3::Z * breadth, DVec3::Y * (top - bottom)];
        Some((raised(at, bottom.midpoint(top)), axes, true))
    };
    match form {
        Form::Rod { from, to, radius } => {
            let (one, other) = (*to - *from).normalize().any_orthonormal_pair();
            Some((from.midpoint(*to), [2.0 * radius * one, 2.0 * radius * other, *to - *from], true))
        }
        Form::Turned { at, profile } => {
            let y = [profile.first()?.1, profile.last()?.1];
            let silhouette: f64 =
                profile.windows(2).map(|ends| (ends[0].0 + ends[1].0) * (ends[1].1 - ends[0].1)).sum();
            upright(*at, silhouette / (y[1] - y[0]), y).filter(|_| y[1] > y[0])
        }
        Form::Coil { radius, length } => upright(Default::default(), 1.4 * radius, [0.0, *length]),
        Form::Prism { outline, y } => {
            let (_, length, lengthwise) = Footprint::of(form).breadths();
            let middle = |way: DVec2| {
                let along = outline.iter().map(|point| point.dot(way));
                way * along.clone().fold(f64::MAX, f64::min).midpoint(along.fold(f64::MIN, f64::max))
            };
            let breadth = area(outline).abs() / length;
            let axes = [raised(lengthwise * length, 0.0), raised(lengthwise.perp() * breadth, 0.0)];
            let at = raised(middle(lengthwise) + middle(lengthwise.perp()), y[0].midpoint(y[1]));
            Some((at, [axes[0], axes[1], DVec3::Y * (y[1] - y[0])], false))
        }
        _ => None,
    }
}
