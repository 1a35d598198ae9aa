//! Finding parts: under the pointer, by role, and where the action is.

use glam::{BVec3, DVec3, Vec3Swizzles};

use super::Stage;
use super::layout::Showing;
use crate::deck::Chain;
use crate::deck::holes::Punched;
use crate::geometry::Pose;
use crate::geometry::control::barrels::barrel_step;
use crate::geometry::footprint::Footprint;
use crate::geometry::form::Form;
use crate::geometry::heights::ROW;
use crate::journal::timeline::SnapshotPair;
use crate::mechanism::Inspect;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::barrels::VerticalId;
use crate::plan::dimensions::CAGE;
use crate::plan::drive::Stroke;
use crate::plan::{CarriageKind, Fault, Role, Way};
use crate::view::camera::CameraPose;
use crate::view::paperwork::cards_in_sight;
use crate::view::pose::Poser;

/// In inches.
const LONG: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub body: usize,
    pub cage: usize,
    pub point: DVec3,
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
            for cage in self.layout.cages(body) {
                let place = self.layout.shown(index, cage, poser.place(&self.bodies, index, cage));
                let is_crossing = self.bodies.shapes[body.shape].bounds.0.y < -2.0 * CAGE;
                if body.cages.is_some() && !is_crossing && !passes(place.translation.y) {
                    continue;
                }
                let (local, way) =
                    (place.inverse().transform_point3(origin), place.inverse().transform_vector3(direction));
                for solid in &self.bodies.shapes[body.shape].pieces {
                    let hollow = |along: &f64| matches!(solid.form, Form::Gear { bore, .. } if (local + way * *along).xz().length() < bore);
                    let along = Footprint::of(&solid.form).hit(local, way).filter(|along| !hollow(along));
                    if let Some(along) = along.filter(|along| nearest.is_none_or(|(distance, _)| *along < distance)) {
                        nearest = Some((along, Hit { body: index, cage, point: origin + direction * along }));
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

    /// The middle of a body, as things were last drawn.
    pub fn middle(&self, index: usize, cage: usize) -> DVec3 {
        let body = &self.bodies.bodies[index];
        let (low, high) = self.bodies.shapes[body.shape].bounds;
        self.layout.shown(index, cage, body.place(cage, Pose::REST)).transform_point3(low.midpoint(high))
    }

    /// A point on a body that a label can lead to: the middle of its first piece, or a wheel's near side.
    /// On a long piece it is as near as can be to what the camera looks at.
    pub fn handle(&self, pair: &SnapshotPair, (index, cage): (usize, usize), eye: CameraPose) -> DVec3 {
        let body = &self.bodies.bodies[index];
        let cage = body.copy(cage).unwrap_or(0);
        let poser = Poser { plan: &self.plan, pair, stopping: true };
        let place = self.layout.shown(index, cage, poser.place(&self.bodies, index, cage));
        let pieces = &self.bodies.shapes[body.shape].pieces;
        let main = pieces.iter().find(|piece| matches!(piece.form, Form::Drum { .. })).unwrap_or(&pieces[0]);
        let footprint = Footprint::of(&main.form);
        let (low, high) = footprint.corners();
        let looked_at = place.inverse().transform_point3(eye.target.into()).clamp(low, high);
        let is_long = ((high - low) * body.scale).cmpgt(DVec3::splat(LONG))
            & BVec3::splat(body.cages.is_none() && footprint.radius < 1.0);
        let middle = place.transform_point3(DVec3::select(is_long, looked_at, low.midpoint(high)));
        let is_wheel = body.attitude * DVec3::Y == DVec3::Y;
        middle
            + (eye.position() - middle).with_y(0.0).normalize_or_zero()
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
