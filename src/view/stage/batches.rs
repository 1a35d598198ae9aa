//! Instances gathered by mesh, ready for the renderer.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec2, DVec3, Vec3};

use super::bushes::Bore;
use crate::geometry::solids::footprint::Bounds;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Model, ShapeId};
use crate::view::camera::{Area, Lens};
use crate::view::filter::{Colour, Portion};
use crate::view::light::room::Room;
use crate::view::mesh::ribbons::PixelSize;
use crate::view::mesh::{Corner, Detail, Mesh, Mesher, teeth};
use crate::view::occlusion::{Occlusion, UNOCCLUDED};
use crate::view::rendering::atlas::{GRID, Layer};
use crate::view::{Backdrop, smear};

/// Far beyond any place in a layer.
const HAZY: f32 = 1000.0;
pub const MOST_SPOTLIGHTS: usize = 8;

/// A mesh, by what it is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MeshKey {
    Shape(ShapeId, Detail),
    /// The same, with ribbons for the pieces that are too thin.
    Ribboned(ShapeId, Detail, PixelSize),
    /// The same, with its teeth smeared into a band.
    Blurred(ShapeId, Detail),
    /// Of a shape that spins: its round pieces, and the haze that the others make.
    Hub(ShapeId, Detail),
    Haze(ShapeId, Detail),
    /// Some of its pieces.
    Only(ShapeId, Portion, Detail),
    /// The rest of them: with no feature whose bit is set, and without one more piece.
    Without {
        shape: ShapeId,
        features: u8,
        piece: Option<usize>,
        detail: Detail,
    },
    /// So many cages of a figure wheel's shape, as one cylinder.
    Stack {
        shape: ShapeId,
        cages: usize,
    },
    RackRun(Detail),
    Bush(Bore),
    /// A unit square on paper, or on brass.
    Letter {
        on_paper: bool,
    },
    Card,
    Hole,
    Lace,
    Stroke,
}

impl MeshKey {
    pub fn make(self, model: &Model) -> Mesh {
        let some = |shape: ShapeId, detail: Detail, is_kept: &dyn Fn(usize, &Piece) -> bool| {
            let kept = model.shapes[shape].pieces.iter().enumerate().filter(|(index, piece)| is_kept(*index, piece));
            Mesher::of(&kept.map(|(_, piece)| piece.clone()).collect::<Vec<_>>(), detail)
        };
        match self {
            Self::Only(shape, portion, detail) => some(shape, detail, &|index, piece| portion.has(index, piece)),
            Self::Without { shape, features, piece, detail } => some(shape, detail, &|index, own| {
                piece != Some(index) && own.feature.is_none_or(|feature| features & 1 << feature as u8 == 0)
            }),
            Self::Shape(shape, detail) => Mesher::of(&model.shapes[shape].pieces, detail),
            Self::Ribboned(shape, detail, pixel) => Mesher::with_ribbons(&model.shapes[shape].pieces, detail, pixel),
            Self::Blurred(shape, detail) => Mesher::blurred(&model.shapes[shape].pieces, detail),
            Self::Hub(shape, detail) => {
                let round = model.shapes[shape].pieces.iter().filter(|piece| smear::is_round(piece));
                Mesher::blurred(&round.cloned().collect::<Vec<_>>(), detail)
            }
            Self::Haze(shape, detail) => Mesher::of(&smear::swept(&model.shapes[shape].pieces), detail),
            Self::Stack { shape, cages } => {
                let mut mesher = Mesher::new(Detail::Plain, model.shapes[shape].pieces[0].metal, Layer::Cages);
                mesher.wall(1.45, [0.0, cages as f64 * model.cage_size.drawn_pitch()], [0.0, cages as f64], |_| 0.5);
                mesher.finish()
            }
            Self::RackRun(detail) => teeth::rack_run(detail),
            Self::Bush(bore) => bore.mesh(),
            Self::Letter { on_paper } => {
                let mut mesher = match on_paper {
                    true => Mesher::new(Detail::Full, Metal::Paper, Layer::Letters),
                    false => Mesher::new(Detail::Full, Metal::Brass, Layer::Engraved),
                };
                let corner = |(x, y): (f64, f64)| {
                    Corner::new(DVec2::X * x, y - 0.5, DVec3::Z).mapped(x / GRID[0] as f64, (1.0 - y) / GRID[1] as f64)
                };
                mesher.face(&[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(corner));
                mesher.finish()
            }
            other => Mesher::of(&[piece(other)], Detail::Toothed),
        }
    }
}

/// The solids that are stretched into place as cards and plotted lines.
fn piece(key: MeshKey) -> Piece {
    match key {
        MeshKey::Card => Form::block([-0.5, 0.5], [-0.02, 0.02], [-0.47, 0.47]).of(Metal::Pasteboard),
        MeshKey::Lace => Form::block([-0.5, 0.5], [-0.034, 0.034], [-0.5, 0.5]).of(Metal::Mahogany),
        MeshKey::Hole => Form::round(DVec2::ZERO, 1.0, [-0.3, 0.3]).of(Metal::Ink),
        _ => Form::block([-0.5, 0.5], [-0.5, 0.5], [-0.5, 0.5]).of(Metal::Ink),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Instance {
    pub rows: [[f32; 4]; 3],
    occlusion: Occlusion,
    /// How far it has slid toward the next level of detail.
    slid: f32,
    /// Added to the mesh's place in its layer.
    marking: [f32; 2],
    /// From −½ to ½. It gives a part its own shade and its own place in the grain.
    seed: f32,
    /// With how strongly it applies.
    tint: [u8; 4],
}

impl Instance {
    pub fn new(place: DAffine3, occlusion: Occlusion) -> Self {
        Self { occlusion, ..Self::zeroed() }.placed(place)
    }

    pub fn in_the_open(place: DAffine3) -> Self {
        Self::new(place, UNOCCLUDED)
    }

    /// By any number that is the part's own.
    pub fn seeded(self, number: usize) -> Self {
        Self { seed: f32::from(fastrand::Rng::with_seed(number as u64).i8(..)) / 256.0, ..self }
    }

    pub fn placed(self, place: DAffine3) -> Self {
        let row = |row: usize| place.matrix3.row(row).extend(place.translation[row]).as_vec4().into();
        Self { rows: [row(0), row(1), row(2)], ..self }
    }

    pub fn slid(self, slid: f32) -> Self {
        Self { slid, ..self }
    }

    pub fn marked(self, marking: [f32; 2]) -> Self {
        Self { marking, ..self }
    }

    /// Among ghosts, the shader knows a haze by this.
    pub fn hazy(self) -> Self {
        self.slid(0.0).marked([HAZY, 0.0])
    }

    pub fn tinted(self, tint: Option<Colour>) -> Self {
        Self { tint: tint.map_or([0; 4], |[red, green, blue]| [red, green, blue, 225]), ..self }
    }

    #[inline]
    fn at(&self) -> Vec3 {
        Vec3::new(self.rows[0][3], self.rows[1][3], self.rows[2][3])
    }
}

#[derive(Clone, Debug)]
pub struct Batch {
    pub mesh: Arc<Mesh>,
    pub instances: Range<u32>,
}

impl PartialEq for Batch {
    fn eq(&self, other: &Self) -> bool {
        (self.mesh.id, &self.instances) == (other.mesh.id, &other.instances)
    }
}

/// Everything that one camera draws. Two that are equal give the same pixels.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub lens: Lens,
    /// The part of the picture that the image holds, if it is not the whole.
    pub tile: Option<Area>,
    pub backdrop: Backdrop,
    /// The room that the plinth takes, for its shadow on the floor.
    pub plinth: Option<Bounds>,
    /// The room that the whole engine takes, from the floor up.
    pub site: Bounds,
    /// What each of them lights.
    pub spotlights: Vec<Bounds>,
    pub instances: Vec<Instance>,
    pub solid: Vec<Batch>,
    pub ghosts: Vec<Batch>,
    /// For a photograph: coarser copies of whatever may throw a shadow, whether or not it is in the picture.
    pub casters: Vec<Batch>,
}

impl Drawing {
    pub fn room(&self) -> Room {
        Room::round(self.site, &self.lens)
    }

    /// The part of its viewport that is in the image.
    pub fn shown(&self) -> Option<Area> {
        self.tile.map_or(Some(self.lens.viewport), |tile| tile.shared_with(self.lens.viewport))
    }
}

pub struct Batches {
    eye: Vec3,
    /// In a fixed order, so that a frame never depends on the frames before it.
    groups: BTreeMap<(bool, MeshKey), Vec<Instance>>,
}

impl Batches {
    pub fn new(eye: DVec3) -> Self {
        Self { eye: eye.as_vec3(), groups: BTreeMap::new() }
    }

    pub fn add(&mut self, key: MeshKey, ghost: bool, instance: Instance) {
        self.groups.entry((ghost, key)).or_default().push(instance);
    }

    /// Adds to `instances`, and returns the solid batches and the ghosts. They are nearest first, so that what is
    /// hidden is seldom shaded.
    pub fn finish(self, instances: &mut Vec<Instance>, mut mesh: impl FnMut(MeshKey) -> Arc<Mesh>) -> [Vec<Batch>; 2] {
        let distance = |instance: &Instance| instance.at().distance_squared(self.eye);
        let mut groups: Vec<_> =
            self.groups.into_iter().map(|((ghost, key), group)| (ghost, mesh(key), group)).collect();
        groups.retain(|(_, mesh, _)| !mesh.indices.is_empty());
        for (.., group) in &mut groups {
            group.sort_by_cached_key(|instance| distance(instance).to_bits());
        }
        groups.sort_by(|a, b| distance(&a.2[0]).total_cmp(&distance(&b.2[0])));
        let mut batches = [Vec::new(), Vec::new()];
        for (ghost, mesh, group) in groups {
            let first = instances.len() as u32;
            instances.extend(group);
            batches[usize::from(ghost)].push(Batch { mesh, instances: first..instances.len() as u32 });
        }
        batches
    }
}
