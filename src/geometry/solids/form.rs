//! The few solids that every part is made of. The meshes, the audit and the weights all read these.

use glam::{DVec2, DVec3};

use crate::plan::Sense;
use crate::plan::dimensions::polar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metal {
    Brass,
    /// Gun metal.
    Bronze,
    Steel,
    /// Hardened, and left black from the fire.
    DarkSteel,
    CastIron,
    Mahogany,
    Pasteboard,
    Paper,
    Ink,
    /// Silvered brass, for dials.
    Silver,
    /// A painted cabinet.
    Paint,
    /// The visitor's dress.
    Cloth,
    /// The room's walls, floor and windows.
    Brick,
    Oak,
    Glass,
    /// Black and polished: a handle, or a roller that is wet with ink.
    Ebony,
}

impl Metal {
    pub const ALL: [Self; 16] = [
        Self::Brass,
        Self::Bronze,
        Self::Steel,
        Self::DarkSteel,
        Self::CastIron,
        Self::Mahogany,
        Self::Pasteboard,
        Self::Paper,
        Self::Ink,
        Self::Silver,
        Self::Paint,
        Self::Cloth,
        Self::Brick,
        Self::Oak,
        Self::Glass,
        Self::Ebony,
    ];
}

/// From the bottom to the top.
pub type Heights = [f64; 2];

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// Involute teeth round the origin, one at `phase`. A sector has only teeth `arc[0]..=arc[1]`.
    Gear {
        teeth: u8,
        phase: f64,
        arc: Option<[i32; 2]>,
        bore: f64,
        y: Heights,
    },
    /// Along x, with teeth toward +z on the pitch line z = 0, one of them at x = `tooth`.
    Rack {
        span: [f64; 2],
        tooth: f64,
        depth: f64,
        y: Heights,
    },
    /// The engraved rim of a wheel, with so many `numerals` round it, and its first 0 at the bearing `zero`.
    Drum {
        radius: f64,
        numerals: u8,
        zero: f64,
        hand: Sense,
        signs: bool,
        y: Heights,
    },
    /// The wall of a barrel, with a ring of stud holes for each row, one of them at the bearing 0.
    Drilled {
        radius: f64,
        holes: usize,
        y: Heights,
    },
    /// Lathe work: radius and height, from the bottom round the outside to the top.
    Turned {
        at: DVec2,
        profile: Vec<(f64, f64)>,
    },
    /// A convex outline, clockwise from above.
    Prism {
        outline: Vec<DVec2>,
        y: Heights,
    },
    /// An outline that need not be convex, clockwise from above, and the convex parts that fill it.
    Profile {
        outline: Vec<DVec2>,
        parts: Vec<Vec<DVec2>>,
        y: Heights,
    },
    /// A coiled spring, up from the origin.
    Coil {
        radius: f64,
        length: f64,
    },
    /// Part of a ring round the origin.
    Band {
        radii: [f64; 2],
        bearings: [f64; 2],
        y: Heights,
    },
    Rod {
        from: DVec3,
        to: DVec3,
        radius: f64,
    },
}

impl Form {
    /// An upright cylinder with its edges eased.
    pub fn round(at: impl Into<DVec2>, radius: f64, [bottom, top]: Heights) -> Self {
        let ease = (0.12 * radius).min(0.25 * (top - bottom)).min(0.08);
        let profile = vec![
            (0.0, bottom),
            (radius - ease, bottom),
            (radius, bottom + ease),
            (radius, top - ease),
            (radius - ease, top),
            (0.0, top),
        ];
        Self::Turned { at: at.into(), profile }
    }

    /// An upright rod whose ends are hidden.
    pub fn post(at: impl Into<DVec2>, radius: f64, [bottom, top]: Heights) -> Self {
        Self::Turned { at: at.into(), profile: vec![(radius, bottom), (radius, top)] }
    }

    pub fn block([x0, x1]: [f64; 2], [y0, y1]: Heights, [z0, z1]: [f64; 2]) -> Self {
        let y = [y0.min(y1), y0.max(y1)];
        Self::Prism { outline: rectangle(DVec2::new(x0, z0), DVec2::new(x1, z1)), y }
    }

    /// A block about the origin, from its half width and half depth.
    pub fn slab(x: f64, y: Heights, z: f64) -> Self {
        Self::block([-x, x], y, [-z, z])
    }

    /// A whole wheel, with a tooth along x.
    pub fn gear(teeth: u8, y: Heights) -> Self {
        Self::Gear { teeth, phase: 0.0, arc: None, bore: 0.1, y }
    }

    /// A plate whose whole edge can be seen from the origin, such as a cam. The points go clockwise.
    pub fn star(outline: Vec<DVec2>, y: Heights) -> Self {
        let next = outline.iter().cycle().skip(1);
        let parts = outline.iter().zip(next).map(|(&one, &other)| vec![DVec2::ZERO, one, other]).collect();
        Self::Profile { outline, parts, y }
    }

    /// A plate between two edges, which are given in pairs of points from one end to the other.
    pub fn ribbon(edges: &[[DVec2; 2]], y: Heights) -> Self {
        let parts = edges.windows(2).map(|ends| hull(ends.concat())).filter(|part| part.len() > 2).collect();
        let back = edges.iter().rev().map(|pair| pair[1]);
        let mut outline: Vec<DVec2> = edges.iter().map(|pair| pair[0]).chain(back).collect();
        outline.dedup_by(|one, other| one.abs_diff_eq(*other, 1e-6));
        if area(&outline) < 0.0 {
            outline.reverse();
        }
        Self::Profile { outline, parts, y }
    }

    /// A flat arm that tapers from one rounded end to the other.
    pub fn arm(from: impl Into<DVec2>, to: impl Into<DVec2>, widths: [f64; 2], y: Heights) -> Self {
        let from = from.into();
        let to = to.into();
        let along = (to - from).to_angle();
        let end =
            |at: DVec2, width: f64, out: f64| [-1.57, -0.6, 0.6, 1.57].map(|turn| at + polar(out + turn, width / 2.0));
        Self::outline([end(from, widths[0], along + std::f64::consts::PI), end(to, widths[1], along)].concat(), y)
    }

    /// A prism on the convex hull of some points.
    pub fn outline(points: impl IntoIterator<Item = DVec2>, y: Heights) -> Self {
        Self::Prism { outline: hull(points.into_iter().collect()), y }
    }

    pub fn rod(from: impl Into<DVec3>, to: impl Into<DVec3>, radius: f64) -> Self {
        Self::Rod { from: from.into(), to: to.into(), radius }
    }
}

/// Positive if the outline goes clockwise.
pub fn area(outline: &[DVec2]) -> f64 {
    let next = outline.iter().cycle().skip(1);
    outline.iter().zip(next).map(|(one, other)| one.perp_dot(*other)).sum::<f64>() / 2.0
}

/// The outline between two opposite corners.
pub fn rectangle(one: DVec2, other: DVec2) -> Vec<DVec2> {
    let low = one.min(other);
    let high = one.max(other);
    let corners = vec![low, low.with_x(high.x), high, high.with_x(low.x)];
    if (high - low).min_element() > 1e-9 { corners } else { hull(corners) }
}

/// The convex outline of points that are not all in one line, or else of one or two points.
pub fn hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    // Points on one upright line must be sorted along it, whatever rounding has done to them.
    let to_grid = |length: f64| (length * 1e9 + 0.5_f64.copysign(length)) as i64 as f64 / 1e9;
    for point in &mut points {
        *point = point.map(to_grid);
    }
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup_by(|a, b| a.abs_diff_eq(*b, 1e-9));
    if points.len() < 3 {
        return points;
    }
    let mut outline = Vec::with_capacity(points.len());
    add_side(&mut outline, points.iter());
    add_side(&mut outline, points.iter().rev());
    outline
}

/// One side of a hull, by Andrew's monotone chain, without its last point.
fn add_side<'a>(outline: &mut Vec<DVec2>, sorted: impl Iterator<Item = &'a DVec2>) {
    let start = outline.len();
    for &point in sorted {
        while let [.., before, last] = outline[start..]
            && (last - before).perp_dot(point - last) < 1e-12
        {
            outline.pop();
        }
        outline.push(point);
    }
    outline.pop();
}
