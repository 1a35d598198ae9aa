//! The faces of each form of solid.

use std::f64::consts::TAU;

use glam::{DAffine3, DQuat, DVec2, DVec3};

use super::lay::Lay;
use super::ribbons::Ribbon;
use super::{Corner, Detail, Mesher, level, teeth};
use crate::geometry::heights::ROW;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::Sense;
use crate::plan::dimensions::{MODULE, PITCH, WHEEL_TEETH, pitch_radius, polar, tooth_angle};
use crate::view::rendering::atlas::{Layer, MEAN_TOOTH};

impl Mesher {
    pub fn piece(&mut self, piece: &Piece) {
        let (low, high) = piece.footprint().corners();
        let mut sizes = (high - low).to_array();
        sizes.sort_by(f64::total_cmp);
        let slight = if piece.is_slotted { sizes[2] < 0.4 } else { sizes[0] < 0.1 && sizes[2] < 1.5 };
        let small = sizes[2] < 2.4 && sizes[0] < 0.56 && !matches!(piece.form, Form::Gear { arc: None, .. });
        let last_seen = if slight {
            Detail::Toothed
        } else if small {
            Detail::Painted
        } else {
            Detail::Plain
        };
        self.metal = piece.metal;
        let mut is_kept = last_seen == Detail::Plain;
        if let Some(pixel) = self.pixel
            && let Some(ribbon) = Ribbon::of(piece, pixel)
            && (is_kept || ribbon.is_more_than_a_speck(pixel))
        {
            if ribbon.is_thin(pixel) || self.detail > last_seen {
                return self.ribbon(ribbon);
            }
            is_kept = true;
        }
        if self.detail > last_seen {
            return;
        }
        self.vanishing = (self.detail == last_seen && !is_kept).then_some(low.midpoint(high));
        self.lay = Lay::of(&piece.form);
        self.seed = fastrand::Rng::with_seed((low + 2.0 * high).element_sum().to_bits()).u8(..);
        self.place = piece.place;
        self.taper = piece.taper;
        self.layer = if piece.metal == Metal::Mahogany { Layer::Grain } else { Layer::Plain };
        match piece.form {
            Form::Gear { teeth, phase, arc: Some(arc), bore, y } if self.blurred => {
                self.band(
                    [bore, pitch_radius(teeth)],
                    arc.map(|tooth| phase + f64::from(tooth) * tooth_angle(teeth)),
                    y,
                );
            }
            Form::Gear { teeth, phase, arc, bore, y }
                if ((self.detail <= Detail::Toothed || self.has_large_teeth()) && !self.blurred) || arc.is_some() =>
            {
                teeth::gear(self, teeth, phase, arc, bore, y);
            }
            Form::Gear { teeth, phase, bore, y, .. } => self.painted_gear(teeth, phase, bore, y),
            Form::Rack { span, tooth, depth, y } => self.rack(span, tooth, depth, y),
            Form::Drum { radius, numerals, zero, hand, signs, y } => {
                let layer = match (signs, hand) {
                    _ if numerals == 0 => Layer::Plain,
                    _ if self.blurred => Layer::Streak,
                    (true, _) => Layer::Signs,
                    (false, Sense::On) => Layer::Rising,
                    (false, Sense::Back) => Layer::Falling,
                };
                self.drum(radius, y, layer, (numerals, zero));
            }
            Form::Drilled { radius, holes, y } => {
                self.layer = Layer::Holes;
                let rows = (y[1] - y[0]) / ROW;
                // A barrel that spins shows the edges of its holes all the way round.
                let (spacing, start) = if self.blurred { (0.0, 0.595) } else { (holes as f64 / TAU, 0.5) };
                self.wall(radius, y, [0.0, rows / 5.0], |bearing| (bearing * spacing + start) / 10.0);
            }
            Form::Turned { .. } if piece.is_slotted && self.detail < Detail::Plain => {
                self.screw_head(Footprint::of(&piece.form).radius);
            }
            Form::Turned { at, ref profile } => self.turned(at, profile),
            Form::Prism { ref outline, y } => self.prism(outline, y),
            Form::Profile { ref outline, ref parts, y } => self.profile(outline, parts, y),
            Form::Coil { radius, length } => self.coil(radius, length),
            Form::Band { radii, bearings, y } => self.band(radii, bearings, y),
            Form::Rod { from, to, radius } => {
                let along = DQuat::from_rotation_arc(DVec3::Y, (to - from).normalize());
                self.place *= DAffine3::from_rotation_translation(along, from);
                if let Form::Turned { at, profile } = Form::round(DVec2::ZERO, radius, [0.0, from.distance(to)]) {
                    self.turned(at, &profile);
                }
            }
        }
    }

    /// A flat ring, darker toward the shaft, where less light gets in between the wheels.
    pub fn flat(&mut self, radii: [f64; 2], y: f64, up: f64, sides: usize) {
        let light = [0.45, 0.9].map(|light| if up > 0.0 { light } else { 0.6 * light });
        let corner =
            |part: f64, edge: usize| Corner::new(polar(part * TAU, radii[edge]), y, DVec3::Y * up).lit(light[edge]);
        if radii[0] < 0.3 && self.detail >= Detail::Painted {
            let rim = (0..sides).map(|side| corner(side as f64 / sides as f64, 1));
            return self.face(&rim.map(|corner| corner.lit(0.8 * corner.light)).collect::<Vec<_>>());
        }
        self.strip(sides, |part| [corner(part, 0), corner(part, 1)]);
    }

    /// An upright cylinder, with `u` giving the marking at each bearing.
    pub fn wall(&mut self, radius: f64, y: Heights, v: [f64; 2], u: impl Fn(f64) -> f64) {
        self.strip(self.detail.sides(radius), |part| {
            let out = polar(part * TAU, 1.0);
            [0, 1].map(|end| Corner::new(out * radius, y[end], level(out)).mapped(u(part * TAU), v[end]))
        });
    }

    /// From a distance along a pitch line, in teeth, to a place along their layer.
    fn tooth_paint(&self) -> fn(f64) -> f64 {
        if self.blurred { |_| MEAN_TOOTH } else { |teeth| teeth / 10.0 }
    }

    fn painted_gear(&mut self, teeth: u8, phase: f64, bore: f64, y: Heights) {
        let radius = pitch_radius(teeth);
        let sides = self.detail.sides(radius);
        self.flat([bore, radius], y[0], -1.0, sides);
        self.flat([bore, radius], y[1], 1.0, sides);
        self.layer = Layer::Teeth;
        let paint = self.tooth_paint();
        self.wall(radius, y, [0.5; 2], |bearing| paint((bearing - phase) / tooth_angle(teeth)));
    }

    fn drum(&mut self, radius: f64, [bottom, top]: Heights, layer: Layer, (numerals, zero): (u8, f64)) {
        /// Fewer numerals are broader, so they are drawn taller too, from this much of their layer.
        const TALL: [f64; 2] = [0.85, 0.15];
        let sides = self.detail.sides(radius);
        let bevel = if self.detail <= Detail::Toothed { 0.04 } else { 0.0 };
        self.flat([0.2, radius - bevel], top, 1.0, sides);
        self.strip(sides, |part| {
            let out = polar(part * TAU, 1.0);
            [Corner::new(out * radius, top - bevel, level(out)), Corner::new(out * (radius - bevel), top, DVec3::Y)]
        });
        self.layer = layer;
        let rows = if numerals < WHEEL_TEETH { TALL } else { [1.0, bevel] };
        // Seen from outside, bearings grow to the left.
        self.wall(radius, [bottom, top - bevel], rows, |bearing| {
            ((zero - bearing) / TAU * f64::from(numerals) + 0.5) / 10.0
        });
    }

    /// The bar, with its teeth painted on. Where it is near, real teeth are set along it.
    fn rack(&mut self, span: [f64; 2], tooth: f64, depth: f64, y: Heights) {
        let root = if self.blurred { 0.0 } else { -1.25 * MODULE };
        let paint = self.tooth_paint();
        if let Form::Prism { outline, .. } = Form::block(span, y, [-depth, root - 0.01]) {
            self.prism(&outline, y);
        }
        let (first, count) = teeth::along_rack(span, tooth);
        if count <= teeth::SHORT_RACK && self.detail <= Detail::Toothed {
            teeth::rack(self, first, count, y);
        }
        self.layer = Layer::Teeth;
        let corner =
            |x: f64, y: f64| Corner::new(DVec2::new(x, root), y, DVec3::Z).mapped(paint((x - tooth) / PITCH), 0.5);
        self.face(&[corner(span[0], y[0]), corner(span[1], y[0]), corner(span[1], y[1]), corner(span[0], y[1])]);
    }

    fn turned(&mut self, at: DVec2, profile: &[(f64, f64)]) {
        let mut points: Vec<DVec2> = profile.iter().map(|&point| point.into()).collect();
        let widest = points.iter().map(|point| point.x).fold(0.0, f64::max);
        if self.detail > Detail::Full && widest < 0.5 || self.detail > Detail::Toothed {
            points.dedup_by(|next, kept| {
                let is_merged = next.distance(*kept) < 0.12;
                if is_merged {
                    kept.x = kept.x.max(next.x);
                }
                is_merged
            });
        }
        // A polygon is made as broad, on the whole, as the circle that it stands for.
        let sides = self.detail.sides(widest);
        let half_side = TAU / 2.0 / sides as f64;
        let swell = half_side / half_side.sin();
        // Where two faces are shaded as one, the longer counts for more. So a chamfer is seen as a rounded edge.
        let normals: Vec<DVec2> = points.windows(2).map(|ends| -(ends[1] - ends[0]).perp()).collect();
        for (index, &own) in normals.iter().enumerate() {
            let is_smooth = |other: &&DVec2| other.dot(own) > 0.6 * other.length() * own.length();
            let blended = |other: Option<&DVec2>| other.filter(is_smooth).map_or(own, |other| own + *other);
            let ends = [blended(normals.get(index.wrapping_sub(1))), blended(normals.get(index + 1))];
            let ends = ends.map(DVec2::normalize_or_zero);
            self.strip(sides, |part| {
                let out = polar(part * TAU, 1.0);
                [0, 1].map(|end| {
                    let point = points[index + end];
                    let normal = level(out) * ends[end].x + DVec3::Y * ends[end].y;
                    Corner::new(at + out * point.x * swell, point.y, normal)
                })
            });
        }
    }

    /// A low dome, sunk in a dark seat, with a slot across it. No two screws are left at the same angle.
    fn screw_head(&mut self, seat: f64) {
        /// Each is a radius and a height, as parts of the seat's radius.
        const EDGE: DVec2 = DVec2::new(0.86, 0.0);
        const CROWN: DVec2 = DVec2::new(0.66, 0.16);
        /// Half its length and half its breadth, likewise.
        const SLOT: DVec2 = DVec2::new(0.82, 0.11);
        /// The inches by which a dark face lies over a bright one.
        const PROUD: f64 = 0.004;
        let sides = self.detail.sides(seat);
        let corner = |part: f64, section: DVec2, slope: f64| {
            let out = polar(part * TAU, 1.0);
            Corner::new(out * section.x * seat, section.y * seat + PROUD, DVec3::Y + level(out) * slope)
        };
        let ring = |section: DVec2, slope: f64| -> Vec<Corner> {
            (0..sides).map(|side| corner(side as f64 / sides as f64, section, slope)).collect()
        };
        self.strip(sides, |part| [corner(part, EDGE, 1.0), corner(part, CROWN, 0.3)]);
        self.face(&ring(CROWN, 0.3));
        self.metal = Metal::Ink;
        self.face(&ring(DVec2::X, 0.0));
        let way = polar(7.0 * self.place.translation.element_sum(), seat);
        let along = way * SLOT.x;
        let across = way.perp() * SLOT.y;
        let corners = [along + across, along - across, -along - across, across - along];
        self.face(&corners.map(|at| Corner::new(at, CROWN.y * seat + 2.0 * PROUD, DVec3::Y)));
    }

    /// A wire wound round y. Far off it is a plain rod.
    fn coil(&mut self, radius: f64, length: f64) {
        const SIDES: usize = 4;
        let wire = 0.22 * radius;
        if self.detail > Detail::Painted || (self.detail > Detail::Toothed && radius < 0.3) {
            return self.turned(DVec2::ZERO, &[(0.8 * radius, 0.0), (0.8 * radius, length)]);
        }
        let turns = (length / (3.2 * wire)).round().max(2.0);
        let steps = turns as usize * self.detail.sides(radius).min(12);
        for side in 0..SIDES {
            self.strip(steps, |part| {
                let out = polar(part * turns * TAU, 1.0);
                [side, side + 1].map(|side| {
                    let round = polar(side as f64 * TAU / SIDES as f64, 1.0);
                    let y = wire + part * (length - 2.0 * wire) + wire * round.y;
                    Corner::new(out * (radius - wire + wire * round.x), y, level(out) * round.x + DVec3::Y * round.y)
                })
            });
        }
    }

    fn band(&mut self, [inner, outer]: [f64; 2], [from, to]: [f64; 2], [bottom, top]: Heights) {
        let sides = (self.detail.sides(outer) as f64 * (to - from) / TAU).ceil() as usize;
        let out = |part: f64| polar(from + part * (to - from), 1.0);
        for (radius, way, light) in [(outer, 1.0, 0.8), (inner, -1.0, 0.5)] {
            self.strip(sides, |part| {
                [bottom, top].map(|y| Corner::new(out(part) * radius, y, level(out(part)) * way).lit(light))
            });
        }
        // Only a large one, such as a flywheel's rim, is ever seen from its other side.
        for (y, up) in [(top, 1.0), (bottom, -1.0)].into_iter().take(if outer > 3.0 { 2 } else { 1 }) {
            self.strip(sides, |part| {
                [inner, outer].map(|radius| Corner::new(out(part) * radius, y, DVec3::Y * up).lit(0.8))
            });
        }
        for (part, way) in [(0.0, -1.0), (1.0, 1.0)] {
            let corners = [(inner, bottom), (outer, bottom), (outer, top), (inner, top)];
            self.face(
                &corners.map(|(radius, y)| Corner::new(out(part) * radius, y, level(out(part).perp()) * way).lit(0.7)),
            );
        }
    }
}
