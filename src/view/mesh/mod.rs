//! Solids to triangles, at four levels of detail.
//!
//! Every vertex also knows where it would be at the next level down, where teeth are painted on and
//! small parts are gone. A part slides between the two as it recedes, so that nothing pops.
//!
//! | Module | Job |
//! |---|---|
//! | `lay` | Which way the marks of the tool run over a piece |
//! | `plates` | The faces of flat solids, with their edges rounded |
//! | `solids` | The faces of each form of solid |
//! | `teeth` | Twenty-degree involute teeth, for wheels and for racks |
//! | `ribbons` | Pieces that are too thin for their faces to be drawn |

mod lay;
mod plates;
pub mod ribbons;
mod solids;
pub mod teeth;

use std::collections::HashMap;
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec2, DVec3};

use self::lay::Lay;
use self::ribbons::{PixelSize, Ribbon};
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
    /// Inches along the marks of the tool, and across them.
    pub grain: [f32; 2],
    /// The normal, and how much light reaches here.
    pub normal: [i8; 4],
    /// The direction across those marks, and how deep the markings are cut.
    pub across: [i8; 4],
    /// The metal, the layer, 1 if its light is baked, and a number that is its piece's own. A ribbon has there which corner it is.
    pub finish: [u8; 4],
}

/// A direction and one more number, from −1 to 1.
fn packed(direction: DVec3, more: f64) -> [i8; 4] {
    direction.normalize_or_zero().extend(more).to_array().map(|part| (part * 127.0).round() as i8)
}

#[derive(Debug)]
pub struct Mesh {
    pub id: u64,
    pub vertices: Vec<Vertex>,
    /// The plain faces, those with markings, and the ribbons.
    pub indices: Vec<u32>,
    first_marked: u32,
    first_ribbon: u32,
}

impl Mesh {
    pub fn faces(&self) -> Range<u32> {
        0..self.first_ribbon
    }

    pub fn plain(&self) -> Range<u32> {
        0..self.first_marked
    }

    pub fn marked(&self) -> Range<u32> {
        self.first_marked..self.first_ribbon
    }

    pub fn ribbons(&self) -> Range<u32> {
        self.first_ribbon..self.indices.len() as u32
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
        Self { at, coarse: at, normal, uv: DVec2::ZERO, light: 1.0 }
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

/// How much light reaches a point that has a normal.
type BakedLight = fn(DVec3, DVec3) -> f64;

pub struct Mesher {
    pub detail: Detail,
    pub layer: Layer,
    pub metal: Metal,
    blurred: bool,
    /// With this, thin pieces are ribbons.
    pixel: Option<PixelSize>,
    baked: Option<BakedLight>,
    lay: Lay,
    /// It gives the piece its own age.
    seed: u8,
    place: DAffine3,
    /// That of the piece: see `Piece::taper`.
    taper: f64,
    /// The point that the piece shrinks to, if the next level leaves it out.
    vanishing: Option<DVec3>,
    vertices: Vec<Vertex>,
    /// Of the plain faces, the marked ones and the ribbons.
    indices: [Vec<u32>; 3],
    known: HashMap<[u32; size_of::<Vertex>() / 4], u32>,
}

impl Mesher {
    pub fn new(detail: Detail, metal: Metal, layer: Layer) -> Self {
        Self {
            detail,
            layer,
            metal,
            blurred: false,
            pixel: None,
            baked: None,
            lay: Lay::Filed(DVec3::X),
            seed: 0,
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

    pub fn with_ribbons(pieces: &[Piece], detail: Detail, pixel: PixelSize) -> Mesh {
        Self { pixel: Some(pixel), ..Self::new(detail, Metal::Brass, Layer::Plain) }.with(pieces)
    }

    /// For the room, which is too large for shadows and has its shading in its vertices.
    pub fn baked(metal: Metal, light: BakedLight) -> Self {
        Self { baked: Some(light), ..Self::new(Detail::Plain, metal, Layer::Plain) }
    }

    /// Goes on in the mesh's own frame, with another light.
    pub fn begin_baked(&mut self, light: BakedLight) {
        self.baked = Some(light);
        self.place = DAffine3::IDENTITY;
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
        let first_ribbon = first_marked + self.indices[1].len() as u32;
        Mesh { id, vertices: self.vertices, indices: self.indices.concat(), first_marked, first_ribbon }
    }

    /// Whether the present piece is so much enlarged that its teeth can be seen where a figure wheel's are painted on.
    fn has_large_teeth(&self) -> bool {
        const ENLARGED: [f64; 4] = [1.4, 1.4, 1.4, 3.0];
        self.place.matrix3.x_axis.length() >= ENLARGED[self.detail as usize]
    }

    fn index(&mut self, corner: &Corner) -> u32 {
        /// The inches of wood that its layer covers, along the grain and across it.
        const WOOD: DVec2 = DVec2::new(50.0, 9.0);
        let placed = |at: DVec3| {
            let narrowed = 1.0 - self.taper * at.y;
            self.place.transform_point3(at * DVec3::new(narrowed, 1.0, narrowed))
        };
        let axes = self.place.matrix3;
        // The axes are at right angles, but may be of any lengths.
        let squares = DVec3::from([axes.x_axis, axes.y_axis, axes.z_axis].map(DVec3::length_squared));
        let normal = (axes * (corner.normal / squares)).normalize_or_zero();
        let (across, grain) = self.lay.at(corner.at, corner.normal.normalize_or_zero());
        let grain = grain * squares.x.sqrt() + self.place.translation.element_sum();
        let light = self.baked.map_or(corner.light, |light| light(placed(corner.at), normal));
        let uv = match self.layer {
            Layer::Plain => DVec2::ZERO,
            Layer::Grain => grain / WOOD,
            _ => corner.uv,
        };
        let vertex = Vertex {
            at: placed(corner.at).as_vec3().into(),
            coarse: self.vanishing.unwrap_or(placed(corner.coarse)).as_vec3().into(),
            uv: uv.as_vec2().into(),
            grain: grain.as_vec2().into(),
            normal: packed(normal, light),
            across: packed(axes * across, self.layer.depth()),
            finish: [self.metal as u8, self.layer as u8, self.baked.is_some().into(), self.seed],
        };
        *self.known.entry(bytemuck::cast(vertex)).or_insert_with(|| {
            self.vertices.push(vertex);
            self.vertices.len() as u32 - 1
        })
    }

    /// `ribbon_section` in assets/shaders/parts.wgsl reads these vertices in a way of its own.
    fn ribbon(&mut self, Ribbon { ends, sides, is_round }: Ribbon) {
        let first = self.vertices.len() as u32;
        for corner in 0..4 {
            self.vertices.push(Vertex {
                at: ends[0].as_vec3().into(),
                coarse: ends[1].as_vec3().into(),
                uv: sides.map(|side| side.length() as f32),
                grain: [0.0; 2],
                normal: packed(sides[0], 1.0),
                across: packed(sides[1], f64::from(is_round)),
                finish: [self.metal as u8, 0, 0, corner],
            });
        }
        self.indices[2].extend([0, 1, 2, 2, 1, 3].map(|corner| first + corner));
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
