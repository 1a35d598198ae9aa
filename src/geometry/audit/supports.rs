//! Following the supports up from the floor, and measuring the spans between them and the thickness of every piece.

use std::cell::OnceCell;

use bevy::platform::collections::{HashMap, HashSet};
use glam::{DAffine3, IVec3};
use indexmap::{IndexMap, IndexSet};

use super::survey::{TOUCH, located_name};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::SparsePose;
use crate::geometry::solids::footprint::{Bounds, bounds, box_corners};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::{Fitting, Piece};
use crate::geometry::solids::solid::{Solid, convex_parts};
use crate::geometry::{Body, BodyId, Model};
use crate::plan::{JointAxis, Plan, Role};

/// In thicknesses.
pub const LONGEST_SPAN: f64 = 80.0;
/// In inches.
const THINNEST: f64 = 0.1;
/// The side of the cells in which neighbours are looked for.
const CELL: f64 = 4.0;

#[derive(Debug, Default)]
pub struct Supports {
    /// The parts that nothing carries, and those that run too far between their supports, each with why.
    pub unsupported: Vec<(String, String)>,
    pub too_thin: Vec<String>,
    pub longest_span: f64,
}

/// One copy of a body, at rest.
struct Standing<'a> {
    body: &'a Body,
    cage: usize,
    place: DAffine3,
    bounds: Bounds,
    is_fixed: bool,
    solids: OnceCell<Vec<(&'a Piece, Solid)>>,
}

struct Structure<'a> {
    model: &'a Model,
    all: Vec<Standing<'a>>,
    cells: HashMap<IVec3, Vec<usize>>,
    /// Pairs of bodies that are pinned or keyed together, both ways round.
    joined: HashSet<[BodyId; 2]>,
}

pub fn check(plan: &Plan, model: &Model) -> Supports {
    let structure = Structure::of(model);
    let carried = structure.carried();
    let mut unsupported = IndexMap::new();
    let mut too_thin = IndexSet::new();
    let mut longest_span = 0.0_f64;
    let mut shapes_tried = HashMap::new();
    for (index, standing) in structure.all.iter().enumerate() {
        let body = standing.body;
        let span = structure.longest_span(index, &carried);
        longest_span = longest_span.max(span);
        let is_whole = *shapes_tried.entry(body.shape).or_insert_with(|| is_whole(structure.solids(index)));
        let why = match () {
            _ if !carried[index] => Some("is carried by nothing".into()),
            _ if !is_whole => Some("is not all in one piece".into()),
            _ => (span > LONGEST_SPAN).then(|| format!("runs {span:.0} of its thicknesses between supports")),
        };
        if let Some(why) = why {
            unsupported.entry(located_name(plan, model, body, standing.cage)).or_insert(why);
        }
        if standing.cage == body.copies().start && is_too_thin(model, body, standing.place) {
            too_thin.insert(body.noun(plan));
        }
    }
    Supports { unsupported: unsupported.into_iter().collect(), too_thin: too_thin.into_iter().collect(), longest_span }
}

fn cells((low, high): Bounds) -> impl Iterator<Item = IVec3> {
    let [from, to] = [low - TOUCH, high + TOUCH].map(|corner| (corner / CELL).floor().as_ivec3());
    (from.x..=to.x)
        .flat_map(move |x| (from.y..=to.y).flat_map(move |y| (from.z..=to.z).map(move |z| IVec3::new(x, y, z))))
}

fn touch(one: &Solid, other: &Solid) -> bool {
    one.is_within(TOUCH, other)
}

impl<'a> Structure<'a> {
    fn of(model: &'a Model) -> Self {
        let mut structure = Self { model, all: Vec::new(), cells: HashMap::new(), joined: HashSet::new() };
        let rest = SparsePose::default();
        for body in model.bodies.iter().filter(|body| body.role != Role::Visitor) {
            let is_fixed = model.bodies.joint_axes(body).is_empty();
            let corners = box_corners(model.shapes[body.shape].bounds);
            for cage in body.copies() {
                let place = model.bodies.place_at(body.id, cage, &rest);
                let bounds = bounds(corners.map(|corner| place.transform_point3(corner)));
                for cell in cells(bounds) {
                    structure.cells.entry(cell).or_default().push(structure.all.len());
                }
                structure.all.push(Standing { body, cage, place, bounds, is_fixed, solids: OnceCell::new() });
            }
        }
        for push in model.pushes.iter().filter(|push| push.fit == Fit::Pinned) {
            structure.joined.extend([[push.by.body, push.on.body], [push.on.body, push.by.body]]);
        }
        structure
    }

    fn solids(&self, index: usize) -> &[(&'a Piece, Solid)] {
        let standing = &self.all[index];
        standing.solids.get_or_init(|| {
            let pieces = self.model.shapes[standing.body.shape].pieces.iter();
            let parts = |piece| convex_parts(piece, standing.place).into_iter().map(move |solid| (piece, solid));
            pieces.flat_map(parts).collect()
        })
    }

    /// Those whose boxes touch a box.
    fn near(&self, room: Bounds) -> Vec<usize> {
        let mut near: Vec<usize> = cells(room).filter_map(|cell| self.cells.get(&cell)).flatten().copied().collect();
        near.sort_unstable();
        near.dedup();
        near.retain(|&other| {
            let (low, high) = self.all[other].bounds;
            (low - room.1).max(room.0 - high).max_element() <= TOUCH
        });
        near
    }

    /// For each: whether some chain of supports joins it to the floor.
    fn carried(&self) -> Vec<bool> {
        let is_on_the_floor = |one: &Standing| one.is_fixed && one.bounds.0.y < self.model.ground + TOUCH;
        let mut carried: Vec<bool> = self.all.iter().map(is_on_the_floor).collect();
        let mut fresh: Vec<usize> = (0..carried.len()).filter(|&index| carried[index]).collect();
        while let Some(carrier) = fresh.pop() {
            for other in self.near(self.all[carrier].bounds) {
                if !carried[other]
                    && self.solids(other).iter().any(|own| self.holds(carrier, other, own).next().is_some())
                {
                    carried[other] = true;
                    fresh.push(other);
                }
            }
        }
        carried
    }

    /// The places at which a carrier holds one solid of another body.
    fn holds<'b>(
        &'b self,
        carrier: usize,
        held: usize,
        (piece, solid): &'b (&Piece, Solid),
    ) -> impl Iterator<Item = Bounds> + 'b {
        let by = &self.all[carrier];
        let own = &self.all[held];
        let is_rider = own.body.parent == Some(by.body.id);
        let is_pierced =
            |body: &Body, piece: &Piece| body.is_pierced || body.role.is_plate() || piece.fitting == Fitting::Pierced;
        let turns = own.body.joint(JointAxis::Turn).is_some();
        let slides = !turns && !own.body.joints.is_empty();
        // A rod is pinned to a lever through the clevis that rides on it.
        let is_joined = self.joined.contains(&[by.body.id, own.body.id])
            || by.body.parent.is_some_and(|rod| self.joined.contains(&[rod, own.body.id]));
        let is_its_rider = by.body.parent == Some(own.body.id);
        let supports = move |(carrying, other): &&(&Piece, Solid)| {
            if solid.at_least(other) > TOUCH || matches!(carrying.form, Form::Coil { .. }) {
                return false;
            }
            let is_fit = match () {
                // A part that is never worked may be loose on a shaft that is.
                _ if own.is_fixed => {
                    by.is_fixed || (own.body.cages.is_some() && is_journal(own, solid.shared_box(other)))
                }
                _ if is_rider && own.body.joints.is_empty() => true,
                _ if turns => is_journal(own, solid.shared_box(other)),
                _ if slides => {
                    is_joined || is_its_rider || is_pierced(by.body, carrying) || is_pierced(own.body, piece)
                }
                // What only rides is carried by its rider's pin, if it is a clevis.
                _ => piece.fitting == Fitting::Eye && carrying.fitting == Fitting::Pin,
            };
            is_fit && touch(solid, other)
        };
        self.solids(carrier).iter().filter(supports).map(|(_, other)| solid.shared_box(other))
    }

    /// The furthest that any rod, bar or shaft of one body runs between supports, in its own thicknesses.
    fn longest_span(&self, index: usize, carried: &[bool]) -> f64 {
        /// Anything shorter is not measured, since it cannot come near the limit.
        const SLENDER: f64 = 20.0;
        let standing = &self.all[index];
        let (low, high) = standing.bounds;
        if (high - low).length() < SLENDER * THINNEST || is_needle(standing.body) {
            return 0.0;
        }
        let mut longest = 0.0_f64;
        for (number, own @ (piece, solid)) in self.solids(index).iter().enumerate() {
            let ([thickness, _, length], along) = solid.sizes();
            let is_round = matches!(piece.form, Form::Turned { .. } | Form::Rod { .. });
            let is_disc = solid.sizes().0[1] > length / 2.0 || matches!(piece.form, Form::Profile { .. });
            if length < SLENDER * thickness || is_disc || is_paper(piece) || (standing.is_fixed && !is_round) {
                continue;
            }
            let mut held: Vec<Bounds> = Vec::new();
            for other in self.near(solid.bounds).into_iter().filter(|&other| other != index && carried[other]) {
                let is_loose_on_it = self.all[other].body.cages.is_some() && !self.all[other].is_fixed;
                if !is_loose_on_it {
                    held.extend(self.holds(other, index, own));
                }
                // A slotted rail cannot carry a lever, but it steadies one that is long.
                let rails = self.solids(other).iter().filter(|_| self.all[other].is_fixed && !is_round);
                let slots = rails.filter(|(rail, slot)| rail.fitting == Fitting::Pierced && touch(solid, slot));
                held.extend(slots.map(|(_, slot)| solid.shared_box(slot)));
            }
            let middle = solid.middle().dot(along);
            let ends = [middle - length / 2.0, middle + length / 2.0];
            // It is also held where it is made fast to something larger of its own body.
            let is_larger = |(other, (_, sibling)): &(usize, &(&Piece, Solid))| {
                *other != number && sibling.sizes().0[2] > length / 4.0 && touch(solid, sibling)
            };
            held.extend(
                self.solids(index).iter().enumerate().filter(is_larger).map(|(_, own)| solid.shared_box(&own.1)),
            );
            let stretch =
                |(low, high): Bounds| [low.dot(along).min(high.dot(along)), low.dot(along).max(high.dot(along))];
            longest = longest.max(longest_gap(ends, held.into_iter().map(stretch).collect()) / thickness);
        }
        longest
    }
}

/// Whether a body's own axis passes through the box in which it meets another.
fn is_journal(turning: &Standing, (low, high): Bounds) -> bool {
    let origin = turning.place.translation;
    let axis = turning.place.matrix3.y_axis.normalize();
    let on_axis = origin + axis * (low.midpoint(high) - origin).dot(axis);
    on_axis.cmpge(low - TOUCH).all() && on_axis.cmple(high + TOUCH).all()
}

/// The longest stretch between two ends that none of some others covers.
fn longest_gap([start, end]: [f64; 2], mut covered: Vec<[f64; 2]>) -> f64 {
    covered.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut reached = start;
    let mut longest = 0.0_f64;
    for [from, to] in covered {
        longest = longest.max(from - reached);
        reached = reached.max(to);
    }
    longest.max(end - reached)
}

/// Whether every solid of one body is joined to the rest.
fn is_whole(solids: &[(&Piece, Solid)]) -> bool {
    let mut joined = vec![false; solids.len()];
    let mut fresh = vec![0];
    while let Some(one) = fresh.pop() {
        for (other, is_joined) in joined.iter_mut().enumerate() {
            if !*is_joined && touch(&solids[one].1, &solids[other].1) {
                *is_joined = true;
                fresh.push(other);
            }
        }
    }
    !joined.contains(&false)
}

fn is_needle(body: &Body) -> bool {
    matches!(body.role, Role::Needle(..)) && body.member.is_none()
}

fn is_paper(piece: &Piece) -> bool {
    matches!(piece.metal, Metal::Paper | Metal::Pasteboard)
}

fn is_too_thin(model: &Model, body: &Body, place: DAffine3) -> bool {
    let is_thin = |piece: &Piece| {
        let thickness = match piece.form {
            Form::Coil { .. } => f64::MAX,
            Form::Band { radii, y, .. } => {
                let scale = (place * piece.place).matrix3;
                ((radii[1] - radii[0]) * scale.x_axis.length()).min((y[1] - y[0]) * scale.y_axis.length())
            }
            _ => Solid::of(&piece.form, place * piece.place).sizes().0[0],
        };
        thickness < THINNEST - 1e-3 && !is_paper(piece)
    };
    !is_needle(body) && model.shapes[body.shape].pieces.iter().any(is_thin)
}
