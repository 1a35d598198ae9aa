//! Finding parts: under the pointer, by role, and where the action is.

use glam::{BVec3, DAffine3, DVec3, Vec3Swizzles};

use super::layout::Showing;
use super::{NamedPart, Stage};
use crate::deck::Chain;
use crate::deck::holes::Punched;
use crate::geometry::Pose;
use crate::geometry::control::barrels::barrel_step;
use crate::geometry::footprint::Footprint;
use crate::geometry::form::Form;
use crate::geometry::heights::ROW;
use crate::geometry::member::Feature;
use crate::journal::timeline::SnapshotPair;
use crate::mechanism::Inspect;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::barrels::VerticalId;
use crate::plan::dimensions::CAGE;
use crate::plan::drive::Stroke;
use crate::plan::{CarriageKind, Fault, Role, Way};
use crate::view::camera::CameraPose;
use crate::view::filter::Portion;
use crate::view::paperwork::cards_in_sight;
use crate::view::pose::Poser;

/// In inches.
const LONG: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub body: usize,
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
        let poser = Poser { plan: &self.plan, pair, stopping: true };
        let mut nearest: Option<(f64, Hit)> = None;
        for (index, body) in self.bodies.bodies.iter().enumerate().filter(|(index, _)| self.is_solid(*index)) {
            let (low, high) = self.layout.boxes[index];
            let (enter, leave) = ((low - origin) / direction, (high - origin) / direction);
            let (enter, leave) = (enter.min(leave).max_element().max(0.0), enter.max(leave).min_element());
            if enter > leave || nearest.is_some_and(|(distance, _)| distance < enter) {
                continue;
            }
            let heights = [enter, leave].map(|along| origin.y + direction.y * along);
            let passes = |y: f64| y > heights[0].min(heights[1]) - 2.0 * CAGE && y < heights[0].max(heights[1]) + CAGE;
            for cage in self.layout.cages(body).filter(|&cage| !self.layout.hidden.contains(&(index, cage))) {
                let place = self.layout.shown(index, cage, poser.place(&self.bodies, index, cage));
                let is_crossing = self.bodies.shapes[body.shape].bounds.0.y < -2.0 * CAGE;
                if body.cages.is_some() && !is_crossing && !passes(place.translation.y) {
                    continue;
                }
                let (local, way) =
                    (place.inverse().transform_point3(origin), place.inverse().transform_vector3(direction));
                for (number, solid) in self.bodies.shapes[body.shape].pieces.iter().enumerate() {
                    let bore = match solid.form {
                        Form::Gear { bore, .. } => bore,
                        Form::Band { radii, .. } => radii[0],
                        _ => 0.0,
                    };
                    let hollow = |along: &f64| (local + way * *along).xz().length() < bore;
                    let along = Footprint::of(&solid.form).hit(local, way).filter(|along| !hollow(along));
                    if let Some(along) = along.filter(|along| nearest.is_none_or(|(distance, _)| *along < distance)) {
                        let piece = solid.feature.filter(|feature| *feature != Feature::Teeth).map(|_| number);
                        nearest = Some((along, Hit { body: index, cage, piece, point: origin + direction * along }));
                    }
                }
            }
        }
        nearest.map(|(_, hit)| hit)
    }

    /// The card that a ray meets before any solid but its own reader's needles, by its place in the deck.
    pub fn pick_card(&self, punched: &Punched, pair: &SnapshotPair, origin: DVec3, direction: DVec3) -> Option<usize> {
        let poser = Poser { plan: &self.plan, pair, stopping: true };
        let solid = self
            .pick(pair, origin, direction)
            .filter(|hit| !matches!(self.bodies.bodies[hit.body].role, Role::NeedleHead(_) | Role::Needle(_)));
        let furthest = solid.map_or(f64::MAX, |hit| (hit.point - origin).length() / direction.length());
        let in_sight = |chain| {
            let prism = self.find(Role::Prism(chain), 0).filter(|&prism| self.is_solid(prism))?;
            self.plan.mill.is_some().then(|| cards_in_sight(punched, chain, self.middle(prism, 0), &poser))
        };
        let met = Chain::ALL.into_iter().filter_map(in_sight).flatten().filter_map(|card| {
            let (from, way) =
                (card.face.inverse().transform_point3(origin), card.face.inverse().transform_vector3(direction));
            let along = -from.y / way.y;
            let is_on_it = (from + way * along).xz().abs().cmple(card.size / 2.0).all();
            (is_on_it && (0.0..furthest).contains(&along)).then_some((along, card.card.label as usize))
        });
        met.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, card)| card)
    }

    /// Whether a body was solid as things were last drawn.
    pub fn is_solid(&self, body: usize) -> bool {
        self.layout.showing[body] == Showing::Solid
    }

    /// The copies of a body that are shown solid.
    pub fn solid_copies(&self, body: usize) -> impl Iterator<Item = usize> {
        let copies = self.layout.cages(&self.bodies.bodies[body]).filter(move |_| self.is_solid(body));
        copies.filter(move |&copy| !self.layout.hidden.contains(&(body, copy)))
    }

    /// Where one copy of a body is shown.
    pub fn place(&self, poser: &Poser, body: usize, copy: usize) -> DAffine3 {
        self.layout.shown(body, copy, poser.place(&self.bodies, body, copy))
    }

    pub fn find(&self, role: Role, cage: usize) -> Option<usize> {
        self.bodies.find(role, cage).map(|body| body.index)
    }

    /// The fault of taking out the part that was clicked, if it is one that comes out.
    pub fn fault_at(&self, now: &Snapshot, hit: Hit) -> Option<Fault> {
        let plan = &self.plan;
        let body = &self.bodies.bodies[hit.body];
        let role = body.role;
        match role {
            Role::Lock(_) => Some(Fault::Locks),
            Role::Barrel(index) if body.member.is_none() => {
                // By place rather than by piece, so that an empty stud hole can be clicked too.
                let barrel = &plan.barrels[index];
                let turned = now.travel(role, 0, Way::Turn);
                let round = turned - (hit.point.xz() - barrel.at).to_angle() / barrel_step(barrel);
                let vertical = (round.round().rem_euclid(barrel.places() as f64) as usize).checked_sub(1)?;
                let lever = |row| self.bodies.find(Role::StudLever { barrel: index, row }, 0);
                let row = (0..barrel.rows.len())
                    .find(|&row| lever(row).is_some_and(|lever| (lever.at.y - hit.point.y).abs() <= ROW / 2.0))?;
                let vertical = plan.vertical(VerticalId { barrel: index, vertical });
                vertical
                    .studs
                    .contains(&row)
                    .then(|| Fault::Stud(vertical.label.clone(), barrel.rows[row].name.clone()))
            }
            _ => role.fault(plan, body.cage(hit.cage)),
        }
    }

    pub fn feature_at(&self, hit: Hit) -> Option<Feature> {
        self.bodies.shapes[self.bodies.bodies[hit.body].shape].pieces.get(hit.piece?)?.feature
    }

    /// The name of what was clicked, with which of its kind it is.
    pub fn name_at(&self, now: &Snapshot, hit: Hit) -> String {
        let body = &self.bodies.bodies[hit.body];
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
        let (plan, body) = (&self.plan, &self.bodies.bodies[hit.body]);
        match (self.feature_at(hit), self.fault_at(now, hit), body.member) {
            (Some(stud), Some(Fault::Stud(label, order)), _) => {
                let vertical = plan.places().map(|place| plan.vertical(place)).find(|vertical| vertical.label == label);
                let rod = plan.linkage.orders.iter().position(|own| own.name == order);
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
        let (body, poser) = (&self.bodies.bodies[part.body], Poser { plan: &self.plan, pair, stopping: true });
        let (cage, pieces) = (body.copies().start, &self.bodies.shapes[body.shape].pieces);
        let piece = (0..pieces.len()).find(|&index| part.portion.has(index, &pieces[index]));
        let (low, high) = Footprint::of(&pieces[piece.unwrap_or(0)].form).corners();
        let point = poser.place(&self.bodies, part.body, cage).transform_point3(low.midpoint(high));
        Hit { body: part.body, cage, piece: piece.filter(|_| part.portion != Portion::Whole), point }
    }

    /// The middle of a body, as things were last drawn.
    pub fn middle(&self, index: usize, cage: usize) -> DVec3 {
        let body = &self.bodies.bodies[index];
        let (low, high) = self.bodies.shapes[body.shape].bounds;
        self.layout.shown(index, cage, body.place(cage, Pose::REST)).transform_point3(low.midpoint(high))
    }

    /// Where a part is shown, and its solids. Of a feature that is repeated, only the one nearest to `near` counts.
    pub(super) fn solids(
        &self,
        pair: &SnapshotPair,
        part: NamedPart,
        copy: usize,
        near: DVec3,
    ) -> (DAffine3, Vec<Footprint>) {
        let poser = Poser { plan: &self.plan, pair, stopping: true };
        let place = self.place(&poser, part.body, copy);
        let pieces = self.bodies.shapes[self.bodies.bodies[part.body].shape].pieces.iter().enumerate();
        let solids = pieces
            .filter(|(index, piece)| part.portion.has(*index, piece))
            .map(|(_, piece)| Footprint::of(&piece.form));
        let away = |solid: &Footprint| {
            let (low, high) = solid.corners();
            place.transform_point3(low.midpoint(high)).distance(near)
        };
        match part.portion {
            Portion::Whole => (place, solids.collect()),
            _ => (place, solids.min_by(|a, b| away(a).total_cmp(&away(b))).into_iter().collect()),
        }
    }

    /// A point on a body that a label can lead to: the middle of its first piece, or a wheel's rim, to the
    /// left or right of its figure. On a long piece it is as near as can be to what the camera looks at.
    pub fn handle(&self, pair: &SnapshotPair, part: NamedPart, copy: usize, eye: CameraPose, rightward: f64) -> DVec3 {
        let body = &self.bodies.bodies[part.body];
        let (place, solids) = self.solids(pair, part, copy, eye.target.into());
        let pieces = &self.bodies.shapes[body.shape].pieces;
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
        let place = |stack: usize, cage: f64| {
            DVec3::new(floor.stacks[stack].at.x, (cage + 0.7) * CAGE, floor.stacks[stack].at.y)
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
