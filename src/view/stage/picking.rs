//! Finding parts: under the pointer, by role, and where the action is.

use glam::{BVec3, DAffine3, DVec3, Vec3Swizzles};

use super::layout::Showing;
use super::targets::RayTargets;
use super::{NamedPart, Stage};
use crate::deck::holes::Punched;
use crate::deck::{CardId, Chain};
use crate::geometry::control::barrels::{barrel_step, pressing_bearing};
use crate::geometry::heights::ROW;
use crate::geometry::rigid::member::Feature;
use crate::geometry::solids::footprint::{Bounds, Footprint, bounds, box_corners, passage};
use crate::geometry::solids::form::Form;
use crate::geometry::{BodyId, Pose};
use crate::journal::seeking::timeline::SnapshotPair;
use crate::mechanism::Inspect;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::drive::Stroke;
use crate::plan::{BarrelId, CarriageKind, Fault, JointAxis, Role, StackId, VerticalId};
use crate::view::camera::CameraPose;
use crate::view::filter::Portion;
use crate::view::paperwork::cards_in_sight;
use crate::view::pose::Poser;

/// In inches.
const LONG: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub body: BodyId,
    pub cage: usize,
    /// Which of its shape's pieces, if that one has a name of its own.
    pub piece: Option<usize>,
    pub point: DVec3,
}

impl Hit {
    pub fn portion(self) -> Portion {
        self.piece.map_or(Portion::Whole, Portion::Piece)
    }
}

impl Stage {
    /// The first solid that a ray meets, as things were last drawn.
    pub fn pick(&self, pair: &SnapshotPair, origin: DVec3, direction: DVec3) -> Option<Hit> {
        self.pick_within(pair, origin, direction, f64::MAX)
    }

    /// The same, if it is met within `reach` lengths of `direction`.
    pub fn pick_within(&self, pair: &SnapshotPair, origin: DVec3, direction: DVec3, reach: f64) -> Option<Hit> {
        self.pick_among(self.solid_bodies(), pair, [origin, direction], reach)
    }

    /// The solid bodies that any of a narrow bundle of rays may meet.
    pub(super) fn bodies_along(&self, origin: DVec3, directions: &[DVec3]) -> Vec<BodyId> {
        let middle = directions.iter().map(|direction| direction.normalize()).sum::<DVec3>().normalize();
        let spread = directions.iter().map(|direction| direction.normalize().distance(middle)).fold(0.0, f64::max);
        let may_be_met = |&body: &BodyId| {
            let (low, high) = self.layout.boxes[body];
            let aside = spread * (low - origin).abs().max((high - origin).abs()).length();
            passage((low - aside, high + aside), origin, middle).is_some()
        };
        self.solid_bodies().filter(may_be_met).collect()
    }

    pub(super) fn pick_among(
        &self,
        bodies: impl Iterator<Item = BodyId>,
        pair: &SnapshotPair,
        [origin, direction]: [DVec3; 2],
        reach: f64,
    ) -> Option<Hit> {
        let poser = Poser { plan: &self.plan, pair, stopping: true };
        let targets = self.targets.get_or_init(|| RayTargets::of(&self.model));
        let entry =
            |room: Bounds| passage(room, origin, direction).map(|[enter, _]| enter).filter(|&enter| enter < reach);
        let mut near = Vec::new();
        for id in bodies.filter(|&id| entry(self.layout.boxes[id]).is_some()) {
            let rooms = self.solid_copies(id).map(|copy| (copy, self.layout.room_of(&self.model.bodies[id], copy)));
            near.extend(rooms.filter_map(|(copy, room)| Some((entry(room)?, id, copy))));
        }
        near.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut nearest = reach;
        let mut hit = None;
        for (enter, body, cage) in near {
            if enter > nearest {
                break;
            }
            let shape = self.model.bodies[body].shape;
            let inward = self.place(&poser, body, cage).inverse();
            let local = inward.transform_point3(origin);
            let way = inward.transform_vector3(direction);
            if passage(self.model.shapes[shape].bounds, local, way).is_none() {
                continue;
            }
            for (number, target) in targets.in_shape(&self.model, shape).iter().enumerate() {
                let Some(along) = target.hit(local, way, nearest) else { continue };
                let feature = self.model.shapes[shape].pieces[number].feature;
                let piece = feature.filter(|feature| *feature != Feature::Teeth).map(|_| number);
                nearest = along;
                hit = Some(Hit { body, cage, piece, point: origin + direction * along });
            }
        }
        hit
    }

    /// The card that a ray meets before any solid but its own reader's needles, by its place in the deck.
    pub fn pick_card(&self, punched: &Punched, pair: &SnapshotPair, origin: DVec3, direction: DVec3) -> Option<CardId> {
        let poser = Poser { plan: &self.plan, pair, stopping: true };
        let solid = self
            .pick(pair, origin, direction)
            .filter(|hit| !matches!(self.model.bodies[hit.body].role, Role::NeedleHead(_) | Role::Needle(..)));
        let furthest = solid.map_or(f64::MAX, |hit| (hit.point - origin).length() / direction.length());
        let in_sight = |chain| {
            let prism = self.find(Role::Prism(chain), 0).filter(|&prism| self.is_solid(prism))?;
            self.plan.mill.is_some().then(|| cards_in_sight(punched, chain, self.middle(prism, 0), &poser))
        };
        let met = Chain::ALL.into_iter().filter_map(in_sight).flatten().filter_map(|card| {
            let from = card.face.inverse().transform_point3(origin);
            let way = card.face.inverse().transform_vector3(direction);
            let along = -from.y / way.y;
            let is_on_it = (from + way * along).xz().abs().cmple(card.size / 2.0).all();
            (is_on_it && (0.0..furthest).contains(&along)).then_some((along, card.card.id()))
        });
        met.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, card)| card)
    }

    /// Whether a body was solid as things were last drawn.
    pub fn is_solid(&self, body: BodyId) -> bool {
        self.layout.showing[body] == Showing::Solid
    }

    fn solid_bodies(&self) -> impl Iterator<Item = BodyId> {
        self.layout.showing.iter_enumerated().filter(|(_, showing)| **showing == Showing::Solid).map(|(body, _)| body)
    }

    /// Whether any solid is within `berth` inches of a straight step, as things were last drawn.
    pub fn obstructs(&self, pair: &SnapshotPair, [from, to]: [DVec3; 2], berth: f64) -> bool {
        let poser = Poser { plan: &self.plan, pair, stopping: true };
        let step = to - from;
        let is_reached = |(low, high): Bounds| {
            passage((low - berth, high + berth), from, step).is_some_and(|[enter, _]| enter <= 1.0)
        };
        let is_met = |room: Footprint| {
            let grown = Footprint { radius: room.radius + berth, y: [room.y[0] - berth, room.y[1] + berth], ..room };
            grown.hit(from, step).is_some_and(|along| along <= 1.0)
        };
        let obstructs = |body: BodyId| {
            let shape = &self.model.shapes[self.model.bodies[body].shape];
            let places = self.solid_copies(body).map(|copy| self.place(&poser, body, copy));
            let whole =
                |place: &DAffine3| bounds(box_corners(shape.bounds).map(|corner| place.transform_point3(corner)));
            let mut near = places.filter(|place| is_reached(whole(place)));
            near.any(|place| shape.pieces.iter().any(|piece| is_met(piece.room(&place))))
        };
        step != DVec3::ZERO && self.solid_bodies().filter(|&body| is_reached(self.layout.boxes[body])).any(obstructs)
    }

    /// The copies of a body that are shown solid.
    pub fn solid_copies(&self, body: BodyId) -> impl Iterator<Item = usize> {
        let copies = self.layout.cages(&self.model.bodies[body]).filter(move |_| self.is_solid(body));
        copies.filter(move |&copy| !self.layout.hidden.contains(&(body, copy)))
    }

    /// Where one copy of a body is shown.
    pub fn place(&self, poser: &Poser, body: BodyId, copy: usize) -> DAffine3 {
        self.layout.shown(body, copy, poser.place(&self.model, body, copy))
    }

    pub fn find(&self, role: Role, cage: usize) -> Option<BodyId> {
        self.model.bodies.find(role, cage).map(|body| body.id)
    }

    /// The fault of taking out the part that was clicked, if it is one that comes out.
    pub fn fault_at(&self, now: &Snapshot, hit: Hit) -> Option<Fault> {
        let plan = &self.plan;
        let body = &self.model.bodies[hit.body];
        let role = body.role;
        match role {
            _ if self.model.bodies.joint_axes(body).is_empty() => None,
            _ if body.member.is_some() || matches!(role, Role::Lock(_)) => {
                Some(Fault::Part(body.piece(hit.cage).name(plan)))
            }
            Role::Barrel(index) if !plan.is_direct() => {
                self.stud_at(now, index, hit).or_else(|| Fault::of(role, 0, plan))
            }
            _ => Fault::of(role, body.cage(hit.cage), plan),
        }
    }

    fn stud_at(&self, now: &Snapshot, index: BarrelId, hit: Hit) -> Option<Fault> {
        let plan = &self.plan;
        let role = Role::Barrel(index);
        // By place rather than by piece, so that an empty stud hole can be clicked too.
        let barrel = &plan.barrels[index];
        let turned = now.travel(role, 0, JointAxis::Turn);
        let bearing = (hit.point.xz() - barrel.at).to_angle() - pressing_bearing(barrel);
        let round = turned - bearing / barrel_step(barrel);
        let vertical = (round.round().rem_euclid(barrel.places() as f64) as usize).checked_sub(1)?;
        let lever = |row| self.model.bodies.find(Role::StudLever { barrel: index, row }, 0);
        let row = barrel
            .rows
            .keys()
            .find(|&row| lever(row).is_some_and(|lever| (lever.at.y - hit.point.y).abs() <= ROW / 2.0))?;
        let vertical = plan.vertical(VerticalId { barrel: index, vertical });
        vertical.studs.contains(&row).then(|| Fault::Stud(vertical.label.clone(), barrel.rows[row].name.clone()))
    }

    pub fn feature_at(&self, hit: Hit) -> Option<Feature> {
        self.model.shapes[self.model.bodies[hit.body].shape].pieces.get(hit.piece?)?.feature
    }

    /// The name of what was clicked, with which of its kind it is.
    pub fn name_at(&self, now: &Snapshot, hit: Hit) -> String {
        let body = &self.model.bodies[hit.body];
        match (self.feature_at(hit), self.fault_at(now, hit)) {
            (Some(_), Some(Fault::Stud(vertical, order))) => format!("stud “{order}” of “{vertical}”"),
            (Some(feature), _) if body.cages.is_some() => {
                format!("{}, cage {}", body.noun_of(&self.plan, feature), hit.cage)
            }
            (Some(feature), _) => body.noun_of(&self.plan, feature),
            (None, _) => body.name(&self.plan, hit.cage),
        }
    }

    /// What it does, and then what the part that it belongs to or works does.
    pub fn explanation_at(&self, now: &Snapshot, hit: Hit) -> Vec<String> {
        let plan = &self.plan;
        let body = &self.model.bodies[hit.body];
        match (self.feature_at(hit), self.fault_at(now, hit), body.member) {
            (Some(stud), Some(Fault::Stud(label, order)), _) => {
                let vertical = plan.places().map(|place| plan.vertical(place)).find(|vertical| vertical.label == label);
                let rod = plan.linkage.orders.position(|own| own.name == order);
                let purpose = vertical.map(|vertical| format!("In the cycle that its row orders: {}", vertical.does));
                [Some(stud.explanation().into()), rod.map(|rod| plan.explain_order(rod)), purpose]
                    .into_iter()
                    .flatten()
                    .collect()
            }
            (Some(feature), ..) => vec![feature.explanation().into()],
            (None, _, Some(member)) => {
                let served = format!(
                    "It serves the {}. {}",
                    body.role.noun(plan).trim_start_matches("the "),
                    body.role.explanation(plan)
                );
                vec![member.explanation().into(), served]
            }
            (None, _, None) => vec![body.role.explanation(plan)],
        }
    }

    /// A part that has been asked for by name, as if it had been clicked.
    pub fn hit_on(&self, pair: &SnapshotPair, part: NamedPart) -> Hit {
        let body = &self.model.bodies[part.body];
        let poser = Poser { plan: &self.plan, pair, stopping: true };
        let cage = body.copies().start;
        let pieces = &self.model.shapes[body.shape].pieces;
        let piece = (0..pieces.len()).find(|&index| part.portion.has(index, &pieces[index]));
        let (low, high) = pieces[piece.unwrap_or(0)].footprint().corners();
        let point = poser.place(&self.model, part.body, cage).transform_point3(low.midpoint(high));
        Hit { body: part.body, cage, piece: piece.filter(|_| part.portion != Portion::Whole), point }
    }

    /// The middle of a body, as things were last drawn.
    pub fn middle(&self, index: BodyId, cage: usize) -> DVec3 {
        let body = &self.model.bodies[index];
        let (low, high) = self.model.shapes[body.shape].bounds;
        self.layout.shown(index, cage, body.place(cage, Pose::REST)).transform_point3(low.midpoint(high))
    }

    /// The box round one copy of a part, at rest and as things were last drawn.
    pub fn shown_bounds(&self, part: NamedPart, copy: usize) -> Bounds {
        let body = &self.model.bodies[part.body];
        let place = self.layout.shown(part.body, copy, body.place(copy, Pose::REST));
        let pieces = self.model.shapes[body.shape].pieces.iter().enumerate();
        let own = pieces.filter(|(index, piece)| part.portion.has(*index, piece));
        bounds(own.flat_map(|(_, piece)| <[DVec3; 2]>::from(piece.room(&place).corners())))
    }

    /// Where a part is shown, and its solids. Of a feature that is repeated, only the one nearest to
    /// what the camera looks at counts; and of a barrel's studs, the nearest that faces it.
    pub(super) fn solids(
        &self,
        pair: &SnapshotPair,
        part: NamedPart,
        copy: usize,
        eye: CameraPose,
    ) -> (DAffine3, Vec<Footprint>) {
        /// The cosine of the furthest round that a stud may be.
        const FACING: f64 = 0.3;
        let poser = Poser { plan: &self.plan, pair, stopping: true };
        let place = self.place(&poser, part.body, copy);
        let pieces = self.model.shapes[self.model.bodies[part.body].shape].pieces.iter().enumerate();
        let solids =
            pieces.filter(|(index, piece)| part.portion.has(*index, piece)).map(|(_, piece)| piece.footprint());
        let away = |solid: &Footprint| {
            let (low, high) = solid.corners();
            let middle = place.transform_point3(low.midpoint(high));
            let outward = (middle - place.translation).with_y(0.0).normalize_or_zero();
            let is_facing = outward.dot((eye.position() - middle).with_y(0.0).normalize_or_zero()) > FACING;
            let is_stud = part.portion == Portion::Feature(Feature::BarrelStud);
            if is_stud && !is_facing { f64::INFINITY } else { middle.distance(eye.target.into()) }
        };
        match part.portion {
            Portion::Whole => (place, solids.collect()),
            _ => (place, solids.min_by(|a, b| away(a).total_cmp(&away(b))).into_iter().collect()),
        }
    }

    /// A point on a body that a label can lead to: the middle of its first piece, or a wheel's rim, to the
    /// left or right of its figure. On a long piece it is as near as can be to what the camera looks at.
    pub fn handle(&self, pair: &SnapshotPair, part: NamedPart, copy: usize, eye: CameraPose, rightward: f64) -> DVec3 {
        let body = &self.model.bodies[part.body];
        let (place, solids) = self.solids(pair, part, copy, eye);
        let pieces = &self.model.shapes[body.shape].pieces;
        // A sector's teeth are in among its wheel's, so it is known by its boss.
        let is_sector = matches!(pieces[0].form, Form::Gear { arc: Some(_), .. });
        let drum = pieces
            .iter()
            .position(|piece| matches!(piece.form, Form::Drum { .. }))
            .or((is_sector && pieces.len() > 1).then_some(1));
        let Some(footprint) = solids.get(drum.filter(|_| part.portion == Portion::Whole).unwrap_or(0)) else {
            return place.translation;
        };
        let (low, high) = footprint.corners();
        let looked_at = place.inverse().transform_point3(eye.target.into()).clamp(low, high);
        let is_long = ((high - low) * body.scale).cmpgt(DVec3::splat(LONG)) & BVec3::splat(footprint.radius < 1.0);
        let mut middle = DVec3::select(is_long, looked_at, low.midpoint(high));
        // The room of a band reaches in to its axis, but its metal is all at the rim.
        if part.portion == Portion::Feature(Feature::Crown) {
            let rim = footprint.core.iter().map(|corner| corner.length()).fold(0.0, f64::max);
            middle = crate::geometry::raised(middle.xz().normalize_or_zero() * rim, middle.y);
        }
        let middle = place.transform_point3(middle);
        let is_wheel = body.attitude * DVec3::Y == DVec3::Y;
        middle
            + glam::DQuat::from_rotation_y(1.1 * rightward)
                * (eye.position() - middle).with_y(0.0).normalize_or_zero()
                * footprint.radius
                * body.scale.z
                * f64::from(is_wheel)
    }

    /// Where there is most to see: the carry as it climbs, or else the middle of what is being turned.
    pub fn action(&self, now: &Snapshot) -> Option<DVec3> {
        let floor = &self.plan.floor;
        let place = |stack: StackId, cage: f64| {
            DVec3::new(floor.stacks[stack].at.x, (cage + 0.7) * self.model.cage_size.pitch, floor.stacks[stack].at.y)
        };
        if let Some(&(carriage, _)) = now.orders().carriages.first() {
            let sweeping = self.plan.carriage == CarriageKind::Sequential
                && matches!(now.status().stroke, Stroke::Carry | Stroke::Lower);
            let cage = if sweeping { now.cages_swept(carriage).max(2) } else { 2 };
            return Some(place(floor.carriages[carriage].axis, cage as f64));
        }
        let wheels =
            now.trains().moving().into_iter().map(|driven| driven.at).filter(|at| floor.stacks[at.stack].has_figures());
        wheels.max_by_key(|at| (at.stack, std::cmp::Reverse(at.cage))).map(|at| place(at.stack, at.cage as f64 + 2.0))
    }
}
