//! Solids to triangles, at four levels of detail.
//!
//! Every vertex also knows where it would be at the next level down, where teeth are painted on and
//! small parts are gone. A part slides between the two as it recedes, so that nothing pops.
//!
//! | Module | Job |
//! |---|---|
//! | `solids` | The faces of each form of solid |
//! | `teeth` | Twenty-degree involute teeth, for wheels and for racks |

mod solids;
pub mod teeth;

use std::collections::HashMap;
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec2, DVec3};

use super::rendering::atlas::Layer;
use crate::geometry::solids::form::Metal;
use crate::geometry::solids::piece::Piece;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Detail {
    /// Involute teeth and bevelled edges.
    Full,
    /// Straight-sided teeth.
    Toothed,
    /// Teeth painted on.
    Painted,
    /// Without the small parts.
    Plain,
}

impl Detail {
    /// The pixels to an inch below which each level gives way to the next.
    pub const LEVELS: [(Self, f64); 4] =
        [(Self::Full, 100.0), (Self::Toothed, 26.0), (Self::Painted, 11.0), (Self::Plain, 2.6)];

    /// Enough sides that a circle is out by about half a pixel at this level's nearest.
    fn sides(self, radius: f64) -> usize {
        let pixels = [170.0, 50.0, 14.0, 4.0][self as usize] * radius;
        (PI * pixels.sqrt()).ceil().clamp(4.0, 96.0) as usize
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub at: [f32; 3],
    pub coarse: [f32; 3],
    pub uv: [f32; 2],
    /// The normal, and how much light reaches here.
    pub normal: [i8; 4],
    /// The metal and the layer.
    pub finish: [u8; 4],
}

#[derive(Debug)]
pub struct Mesh {
    pub id: u64,
    pub vertices: Vec<Vertex>,
    /// The plain faces, and then those with markings.
    pub indices: Vec<u32>,
    first_marked: u32,
}

impl Mesh {
    pub fn all(&self) -> Range<u32> {
        0..self.indices.len() as u32
    }

    pub fn plain(&self) -> Range<u32> {
        0..self.first_marked
    }

    pub fn marked(&self) -> Range<u32> {
        self.first_marked..self.indices.len() as u32
    }
}

/// A vertex while it is being worked out.
#[derive(Clone, Copy)]
pub struct Corner {
    pub at: DVec3,
    pub coarse: DVec3,
    pub normal: DVec3,
    pub uv: DVec2,
    pub light: f64,
}

impl Corner {
    pub fn new(at: DVec2, y: f64, normal: DVec3) -> Self {
        let at = DVec3::new(at.x, y, at.y);
        Self { at, coarse: at, normal, uv: DVec2::new(at.x / 60.0, (at.y + at.z) / 9.0), light: 1.0 }
    }

    pub fn lit(self, light: f64) -> Self {
        Self { light, ..self }
    }

    pub fn mapped(self, u: f64, v: f64) -> Self {
        Self { uv: DVec2::new(u, v), ..self }
    }
}

pub fn level(direction: DVec2) -> DVec3 {
    DVec3::new(direction.x, 0.0, direction.y)
}

pub struct Mesher {
    pub detail: Detail,
    pub layer: Layer,
    metal: Metal,
    blurred: bool,
    place: DAffine3,
    /// That of the piece: see `Piece::taper`.
    taper: f64,
    /// The point that the piece shrinks to, if the next level leaves it out.
    vanishing: Option<DVec3>,
    vertices: Vec<Vertex>,
    /// Of the plain faces, and of the marked ones.
    indices: [Vec<u32>; 2],
    known: HashMap<[u32; 10], u32>,
}

impl Mesher {
    pub fn new(detail: Detail, metal: Metal, layer: Layer) -> Self {
        Self {
            detail,
            layer,
            metal,
            blurred: false,
            place: DAffine3::IDENTITY,
            taper: 0.0,
            vanishing: None,
            vertices: Vec::new(),
            indices: Default::default(),
            known: Default::default(),
        }
    }

    pub fn of(pieces: &[Piece], detail: Detail) -> Mesh {
        Self::new(detail, Metal::Brass, Layer::Plain).with(pieces)
    }

    pub fn blurred(pieces: &[Piece], detail: Detail) -> Mesh {
        Self { blurred: true, ..Self::new(detail, Metal::Brass, Layer::Plain) }.with(pieces)
    }

    fn with(mut self, pieces: &[Piece]) -> Mesh {
        for piece in pieces {
            self.piece(piece);
        }
        self.finish()
    }

    pub fn finish(self) -> Mesh {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let id = MADE.fetch_add(1, Ordering::Relaxed);
        let first_marked = self.indices[0].len() as u32;
        Mesh { id, vertices: self.vertices, indices: self.indices.concat(), first_marked }
    }

    fn index(&mut self, corner: &Corner) -> u32 {
        let normal = self.place.transform_vector3(corner.normal).normalize_or_zero().extend(corner.light);
        let placed = |at: DVec3| {
            let narrowed = 1.0 - self.taper * at.y;
            self.place.transform_point3(at * DVec3::new(narrowed, 1.0, narrowed))
        };
        let vertex = Vertex {
            at: placed(corner.at).as_vec3().into(),
            coarse: self.vanishing.unwrap_or(placed(corner.coarse)).as_vec3().into(),
            uv: if self.layer == Layer::Plain { [0.0; 2] } else { corner.uv.as_vec2().into() },
            normal: normal.to_array().map(|part| (part * 127.0).round() as i8),
            finish: [self.metal as u8, self.layer as u8, 0, 0],
        };
        *self.known.entry(bytemuck::cast(vertex)).or_insert_with(|| {
            self.vertices.push(vertex);
            self.vertices.len() as u32 - 1
        })
    }

    /// A convex face, wound to agree with its normals.
    pub fn face(&mut self, corners: &[Corner]) {
        for pair in corners[1..].windows(2) {
            let [a, b, c] = [&corners[0], &pair[0], &pair[1]];
            let facing = (b.at - a.at).cross(c.at - a.at).dot(a.normal + b.normal + c.normal);
            if facing.abs() > 1e-9 {
                let triangle = if facing > 0.0 { [a, b, c] } else { [a, c, b] }.map(|corner| self.index(corner));
                self.indices[usize::from(self.layer != Layer::Plain)].extend(triangle);
            }
        }
    }

    /// A surface swept round through `sides` steps, between the two corners given for each.
    pub fn strip(&mut self, sides: usize, edge: impl Fn(f64) -> [Corner; 2]) {
        for side in 0..sides {
            let [a, b] = edge(side as f64 / sides as f64);
            let [d, c] = edge((side + 1) as f64 / sides as f64);
            self.face(&[a, b, c, d]);
        }
    }
}
