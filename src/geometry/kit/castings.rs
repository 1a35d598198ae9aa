//! The heavy parts of a frame: turned pillars, cast standards, and open frames with rounded windows.

use std::f64::consts::FRAC_PI_2;

use glam::{DVec2, DVec3};

use super::fittings::{THINNEST, collar, nut};
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;

/// Out and up, in radii of the shaft.
const MOULDING: [(f64, f64); 10] = [
    (0.0, 0.0),
    (1.5, 0.0),
    (1.5, 0.35),
    (1.28, 0.45),
    (1.4, 0.7),
    (1.28, 0.95),
    (1.1, 1.05),
    (1.04, 1.5),
    (1.16, 1.62),
    (0.98, 1.8),
];

/// A round pillar with a moulded foot and head.
pub fn pillar(radius: f64, [bottom, top]: Heights, metal: Metal) -> Vec<Piece> {
    let turned = |profile: Vec<(f64, f64)>| Form::Turned { at: DVec2::ZERO, profile }.of(metal);
    vec![
        Form::post(DVec2::ZERO, radius, [bottom, top]).of(metal),
        turned(MOULDING.iter().map(|&(out, up)| (out * radius, bottom + up * radius)).collect()),
        turned(MOULDING.iter().rev().map(|&(out, up)| (out * radius, top - up * radius)).collect()),
    ]
}

/// A tall steel pillar on an iron pedestal. It is made in lengths, with a gun-metal collar at each joint.
pub fn column(radius: f64, [bottom, top]: Heights) -> Vec<Piece> {
    /// In radii: half the breadth and the height of each course of the pedestal, and of the block on top.
    const PEDESTAL: [(f64, f64); 2] = [(2.1, 0.5), (1.75, 2.4)];
    const ABACUS: (f64, f64) = (1.75, 0.6);
    const COLLAR: (f64, f64) = (1.25, 0.9);
    const LENGTH: f64 = 40.0;
    let ends = [bottom + PEDESTAL[1].1 * radius, top - ABACUS.1 * radius];
    let mut pieces = pillar(radius, ends, Metal::Bronze);
    pieces[0].metal = Metal::Steel;
    let block = |half: f64, y: Heights| Form::slab(half * radius, y, half * radius).of(Metal::CastIron);
    pieces.extend(PEDESTAL.map(|(half, height)| block(half, [bottom, bottom + height * radius])));
    pieces.push(block(ABACUS.0, [ends[1], top]));
    let lengths = ((ends[1] - ends[0]) / LENGTH).round();
    for joint in 1..lengths as u32 {
        let y = ends[0] + (ends[1] - ends[0]) * f64::from(joint) / lengths;
        pieces.push(collar(DVec2::ZERO, COLLAR.0 * radius, [y, y + COLLAR.1 * radius]).of(Metal::Bronze));
    }
    pieces
}

/// An iron upright of H section, with ribs across it and a block at each end. `half` is half its size along x and z.
///
/// ```text
///   █▔▔▔█   seen from the front: two flanges, and
///   █   █   between them a sunken web
///   █▁▁▁█
/// ```
pub fn standard(half: DVec2, [bottom, top]: Heights) -> Vec<Piece> {
    const FLANGE: f64 = 0.36;
    const WEB: f64 = 0.7;
    const PANEL_HEIGHT: f64 = 23.0;
    let block = 2.2 * half.x;
    let lip = (0.3 * block).max(THINNEST);
    let grown = |by: f64, y: Heights| Form::slab(half.x * (1.0 + by), y, half.y + half.x * by);
    let mut forms = vec![
        Form::slab(half.x * 0.9, [bottom, top], half.y * WEB),
        grown(0.3, [bottom, bottom + lip]),
        grown(0.12, [bottom, bottom + block]),
        grown(0.12, [top - block, top]),
        grown(0.3, [top - lip, top]),
    ];
    for side in [-half.x, half.x] {
        forms.push(Form::block(
            [side, side - (FLANGE * half.x).max(THINNEST).copysign(side)],
            [bottom, top],
            [-half.y, half.y],
        ));
    }
    let panels = ((top - bottom) / PANEL_HEIGHT).round().max(1.0);
    for rib in 1..panels as u32 {
        let y = bottom + (top - bottom) * f64::from(rib) / panels;
        forms.push(grown(0.04, [y - FLANGE * half.x, y + FLANGE * half.x]));
    }
    forms.into_iter().map(|form| form.of(Metal::CastIron)).collect()
}

/// The metal that rounds off one inside corner. It lies flat, from `corner` toward `toward` along both x and z.
pub fn fillet(corner: DVec2, toward: DVec2, y: Heights) -> Form {
    const STEPS: u32 = 8;
    let edges = |step: u32| {
        let (sine, cosine) = (f64::from(step) / f64::from(STEPS) * FRAC_PI_2).sin_cos();
        [corner + toward * DVec2::new(1.0 - sine, 1.0 - cosine), corner]
    };
    Form::ribbon(&(0..=STEPS).map(edges).collect::<Vec<_>>(), y)
}

/// An upright casting: two stiles, and rails between them with rounded corners.
pub struct OpenFrame<'a> {
    /// Its outside edges, along `across`.
    pub edges: [f64; 2],
    pub across: DVec3,
    pub stile: f64,
    pub thickness: f64,
    /// From the lowest up.
    pub rails: &'a [Heights],
    pub rounding: f64,
}

impl OpenFrame<'_> {
    pub fn pieces(&self) -> Vec<Piece> {
        let [left, right] = self.edges;
        let inside = [left + self.stile, right - self.stile];
        let y = [-self.thickness / 2.0, self.thickness / 2.0];
        let height = [self.rails[0][0], self.rails[self.rails.len() - 1][1]];
        let mut forms = vec![Form::block([left, inside[0]], y, height), Form::block([inside[1], right], y, height)];
        forms.extend(self.rails.iter().map(|&rail| Form::block(inside, y, rail)));
        for rails in self.rails.windows(2) {
            for (x, inward) in [(inside[0], 1.0), (inside[1], -1.0)] {
                for (height, upward) in [(rails[0][1], 1.0), (rails[1][0], -1.0)] {
                    forms.push(fillet(DVec2::new(x, height), DVec2::new(inward, upward) * self.rounding, y));
                }
            }
        }
        forms.into_iter().map(|form| form.of(Metal::CastIron).standing(self.across)).collect()
    }
}

/// A split bearing for a shaft along x, on a pedestal that reaches so far below it.
pub fn plummer_block(height: f64) -> Vec<Piece> {
    const HALF: f64 = 0.5;
    let pedestal = [(-2.0, -height), (2.0, -height), (1.3, -0.4), (-1.3, -0.4)].map(DVec2::from);
    let mut pieces = vec![
        Form::outline(pedestal, [-HALF, HALF]).of(Metal::CastIron).standing(DVec3::Z),
        Form::slab(HALF, [-0.4, 0.4], 1.7).of(Metal::Bronze),
        Form::rod(DVec3::X * -0.6, DVec3::X * 0.6, 1.0).of(Metal::Bronze),
    ];
    for z in [-1.35, 1.35] {
        pieces.extend(nut(DVec2::Y * z, 0.28, 0.4, Metal::Steel));
    }
    pieces
}
