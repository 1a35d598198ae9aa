//! What is in the way.

use glam::{DVec3, IVec3, Vec3Swizzles};

use crate::geometry::solids::footprint::{Bounds, Footprint, bounds, box_corners};
use crate::geometry::solids::form::hull;
use crate::geometry::{BodyId, Model, Pose};
use crate::index::{TiVec, index_type};
use crate::plan::Role;

/// The least distance between things that are not meant to touch.
const CLEAR: f64 = 0.012;
index_type!(ClaimId);
index_type!(PortId);
index_type!(RunId);

/// The least side of a cell of the grid, and the most cells that it has each way.
const CELL: f64 = 3.0;
const MOST_CELLS: IVec3 = IVec3::new(96, 32, 32);

/// The room that something takes. Most of it is square to the floor, and needs only its box.
#[derive(Clone, Debug)]
pub struct Claim {
    pub bounds: Bounds,
    outline: Option<Footprint>,
}

impl Claim {
    pub fn boxed(bounds: Bounds) -> Self {
        Self { bounds, outline: None }
    }

    pub fn of(footprint: Footprint) -> Self {
        let (low, high) = footprint.corners();
        let is_corner = |at: &glam::DVec2| (*at - low.xz()).abs().min((*at - high.xz()).abs()).max_element() < 1e-6;
        let is_square = footprint.radius == 0.0 && footprint.core.iter().all(is_corner);
        Self { bounds: (low, high), outline: (!is_square).then_some(footprint) }
    }

    /// A box in any frame: its origin and its three axes, and its limits along them.
    pub fn framed(origin: DVec3, axes: [DVec3; 3], limits: Bounds) -> Self {
        let placed = |at: DVec3| origin + axes[0] * at.x + axes[1] * at.y + axes[2] * at.z;
        if axes.iter().all(|axis| axis.abs().max_element() > 0.9999) {
            return Self::boxed(bounds([placed(limits.0), placed(limits.1)]));
        }
        let corners = box_corners(limits).map(placed);
        let (low, high) = bounds(corners);
        Self::of(Footprint { core: hull(corners.map(DVec3::xz).to_vec()), radius: 0.0, y: [low.y, high.y] })
    }

    /// A round bar.
    pub fn bar(from: DVec3, to: DVec3, radius: f64) -> Self {
        let along = (to - from).normalize_or(DVec3::Y);
        if along.abs().max_element() > 0.9999 {
            let girth = (DVec3::ONE - along.abs()) * radius;
            return Self::boxed((from.min(to) - girth, from.max(to) + girth));
        }
        let y = [from.y.min(to.y) - radius, from.y.max(to.y) + radius];
        Self::of(Footprint { core: vec![from.xz(), to.xz()], radius, y })
    }

    /// The same box, only `half` thick each way across a level heading.
    pub fn flattened(self, heading: DVec3, half: f64) -> Self {
        let (low, high) = self.bounds;
        let excess = ((high - low) / 2.0 - half) * heading.cross(DVec3::Y).abs();
        Self::boxed((low + excess, high - excess))
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        let is_near = (self.bounds.0 - other.bounds.1).max(other.bounds.0 - self.bounds.1).max_element() < CLEAR;
        is_near && (self.outline.is_none() && other.outline.is_none() || self.meets_closely(other))
    }

    /// How far along a ray it is first met.
    pub fn hit(&self, from: DVec3, heading: DVec3) -> Option<f64> {
        let (low, high) = self.bounds;
        let core = vec![low.xz(), low.with_x(high.x).xz(), high.xz(), high.with_x(low.x).xz()];
        self.outline.as_ref().unwrap_or(&Footprint { core, radius: 0.0, y: [low.y, high.y] }).hit(from, heading)
    }

    fn meets_closely(&self, other: &Self) -> bool {
        let square = |(low, high): Bounds| Footprint {
            core: vec![low.xz(), low.with_x(high.x).xz(), high.xz(), high.with_x(low.x).xz()],
            radius: 0.0,
            y: [low.y, high.y],
        };
        match (&self.outline, &other.outline) {
            (Some(one), Some(two)) => one.gap(two) < CLEAR,
            (Some(one), None) => one.gap(&square(other.bounds)) < CLEAR,
            (None, _) => other.meets_closely(self),
        }
    }
}

/// Whose a claim is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimOwner {
    Body(BodyId),
    /// Kept for a run that is still to be routed.
    Port(PortId),
    /// The part of a lead before its last leg.
    Lead,
    /// A run that has been routed, and could be again.
    Run(RunId),
    Nobody,
}

#[derive(Clone)]
pub struct FreeSpace {
    /// Nothing is routed beyond these.
    pub limits: Bounds,
    grid: Bounds,
    size: IVec3,
    claims: TiVec<ClaimId, (Claim, ClaimOwner)>,
    cells: Vec<Vec<u32>>,
    /// How many of the bodies have been entered.
    known: usize,
}

impl FreeSpace {
    pub fn within(limits: Bounds) -> Self {
        let size = ((limits.1 - limits.0) / CELL).as_ivec3().clamp(IVec3::ONE, MOST_CELLS);
        let cells = vec![Vec::new(); size.element_product() as usize];
        Self { limits, grid: limits, size, claims: TiVec::new(), cells, known: 0 }
    }

    fn cells(&self, (low, high): Bounds) -> impl Iterator<Item = usize> + use<> {
        let origin = self.grid.0;
        let size = self.size;
        let cells_an_inch = size.as_dvec3() / (self.grid.1 - origin);
        let cell = |at: DVec3| ((at - origin) * cells_an_inch).as_ivec3().clamp(IVec3::ZERO, size - 1);
        let from = cell(low - CLEAR);
        let to = cell(high + CLEAR);
        (from.y..=to.y).flat_map(move |y| {
            (from.z..=to.z).flat_map(move |z| (from.x..=to.x).map(move |x| ((y * size.z + z) * size.x + x) as usize))
        })
    }

    pub fn claim(&mut self, claim: Claim, owner: ClaimOwner) -> ClaimId {
        for cell in self.cells(claim.bounds) {
            self.cells[cell].push(self.claims.len() as u32);
        }
        self.claims.push_and_get_key((claim, owner))
    }

    pub fn give_up(&mut self, claim: ClaimId) {
        self.claims[claim].1 = ClaimOwner::Nobody;
    }

    /// Enters the bodies that have been made since it last looked. What is repeated takes its whole height.
    pub fn survey(&mut self, model: &Model) {
        let fresh = model.bodies.iter().skip(self.known);
        self.known = model.bodies.len();
        for body in fresh {
            let (low, high) = model.bounds_of(body, body.copies());
            let is_outside = low.cmpgt(self.limits.1).any() || high.cmplt(self.limits.0).any();
            if body.role.is_plate() || body.role == Role::Visitor || is_outside {
                continue;
            }
            let cages = body.copies();
            let places: Vec<_> =
                body.poses.iter().chain([&Pose::REST]).map(|&pose| body.place(cages.start, pose)).collect();
            for piece in &model.shapes[body.shape].pieces {
                let own = Footprint::of(&piece.form);
                let mut each: Vec<_> = places.iter().map(|place| own.placed(&(*place * piece.place))).collect();
                let low = each.iter().map(|one| one.y[0]).fold(f64::MAX, f64::min);
                let high = each.iter().map(|one| one.y[1]).fold(f64::MIN, f64::max);
                let core = match &mut each[..] {
                    [only] => std::mem::take(&mut only.core),
                    all => hull(all.iter().flat_map(|one| &one.core).copied().collect()),
                };
                let y = [low, high + body.cage_size.floor_of(cages.len().saturating_sub(1))];
                self.claim(Claim::of(Footprint { core, radius: each[0].radius, y }), ClaimOwner::Body(body.id));
            }
        }
    }

    /// The first thing that a bar of some radius meets on its way from a point, and how far along that is.
    pub fn first_along(
        &self,
        [from, heading]: [DVec3; 2],
        most: f64,
        radius: f64,
        is_own: impl Fn(ClaimOwner) -> bool,
    ) -> Option<(f64, &Claim, ClaimOwner)> {
        let bar = Claim::bar(from, from + heading * most, radius);
        let near = self.cells(bar.bounds).flat_map(|cell| &self.cells[cell]);
        let near = near.map(|&index| &self.claims[ClaimId(index as usize)]);
        let met = near.filter(|(other, owner)| *owner != ClaimOwner::Nobody && other.meets(&bar) && !is_own(*owner));
        let along = |(low, high): Bounds| (low - from).dot(heading).min((high - from).dot(heading));
        met.map(|(other, owner)| (along(other.bounds), other, *owner)).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// What a claim would meet, leaving aside the holders that `is_own`.
    pub fn obstacle(&self, claim: &Claim, is_own: impl Fn(ClaimOwner) -> bool) -> Option<(&Claim, ClaimOwner)> {
        let near = self.cells(claim.bounds).flat_map(|cell| &self.cells[cell]);
        near.map(|&index| &self.claims[ClaimId(index as usize)])
            .find(|(other, owner)| *owner != ClaimOwner::Nobody && other.meets(claim) && !is_own(*owner))
            .map(|(other, owner)| (other, *owner))
    }
}
