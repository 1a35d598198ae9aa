//! A spiral, with its shelves, and the tappets on which its bridge's pinions stand.
//!
//! ```text
//!    ═▐█▌═══▐█▌═       pinions, loose on their shafts
//!    ━━┷━━━━━┷━━━━┓    tappet
//!                ▄┻▄▄▄▄▄║  shelf, on the spiral
//! ```

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::pinions::{SLEEVE_RADIUS, sleeve};
use super::shafts::is_lifted;
use super::wheel_fittings::rising;
use crate::geometry::frame::towers::shaft_top;
use crate::geometry::heights::FOOT;
use crate::geometry::kit::fittings::{THINNEST, collar};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::orders;
use crate::geometry::{Body, BodyId, ModelBuilder, Pose, TimedTravel, raised};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::DROP;
use crate::plan::floor::SpiralPlan;
use crate::plan::{JointAxis, Member, Plan, Role, SpiralId, SpiralPart, StackId};

pub const SHAFT_RADIUS: f64 = 0.2;
/// Of a shelf, and from the spiral's axis to the middle of a toe.
const SHELF_RADIUS: f64 = 1.4;
const TOE_CIRCLE: f64 = 1.33;
const THICKNESS: f64 = 0.18;
const ARM_WIDTH: f64 = 0.4;
/// The ratchet has so many teeth more than the spiral has places, and no fewer than the least.
const SPARE_TEETH: u8 = 5;
const FEWEST_TEETH: u8 = 16;

pub fn ratchet_teeth(spiral: &SpiralPlan) -> u8 {
    (spiral.last_place() + 1 + SPARE_TEETH).max(FEWEST_TEETH)
}

/// Its turn from one place to the next.
pub fn step(spiral: &SpiralPlan) -> f64 {
    TAU / f64::from(ratchet_teeth(spiral))
}

struct SpiralSite<'a> {
    plan: &'a Plan,
    id: SpiralId,
    spiral: &'a SpiralPlan,
    pinions: &'a [StackId],
}

impl<'a> SpiralSite<'a> {
    fn of(plan: &'a Plan, id: SpiralId) -> Self {
        let spiral = &plan.floor.spirals[id];
        Self { plan, id, spiral, pinions: &plan.floor.bridges[spiral.bridge].pinions }
    }

    fn shafts(&self) -> impl Iterator<Item = DVec2> {
        self.pinions.iter().map(|&pinions| self.plan.floor.stacks[pinions].at)
    }

    /// The shaft of the pinions that are nearest the spiral, and the toe that reaches out from it.
    fn reach(&self) -> [DVec2; 2] {
        let at = self.spiral.at;
        let nearest = self.shafts().min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)));
        let nearest = nearest.expect("a bridge has pinions");
        [nearest, at + (nearest - at).normalize_or(DVec2::X) * TOE_CIRCLE]
    }

    /// The faces of a tappet when it is down.
    fn tappet_heights(&self) -> Heights {
        let lowest = self.pinions.iter().map(|&pinions| sleeve(self.plan, pinions)[0]).fold(f64::MAX, f64::min);
        [lowest - DROP - THICKNESS, lowest - DROP]
    }

    fn shaft(&self, model: &mut ModelBuilder) -> BodyId {
        const SPRING: f64 = 1.2;
        let Self { plan, id, spiral, .. } = *self;
        let role = Role::Spiral(id, SpiralPart::Shaft);
        let plate = shaft_top(plan, self.pinions[0]);
        let top = plate + SPRING;
        let mut pieces = vec![
            Form::post(DVec2::ZERO, SHAFT_RADIUS, [FOOT, top]).of(Metal::Steel),
            collar(DVec2::ZERO, 3.0 * SHAFT_RADIUS, [top, top + 0.5]).of(Metal::Brass),
        ];
        pieces.extend(Form::coil(DVec3::Y * plate, DVec3::Y * top, 2.0 * SHAFT_RADIUS));
        let shaft = model.add(role, raised(spiral.at, 0.0), pieces);
        if !orders(plan, |stud| stud == Stud::TurnSpiral(id)).is_empty() {
            let place = TimedTravel::from(Travel::at(role, 0, JointAxis::Turn));
            shaft.jointed([place.by(JointAxis::Turn, step(spiral))]);
        }
        if is_lifted(plan, spiral.bridge) {
            shaft.moved(
                JointAxis::Lift,
                DROP * plan.floor.cage.squash(),
                &Travel::of(Role::Lifter(spiral.bridge)).into(),
            );
        }
        shaft.id
    }

    /// A hub, with a blade for each run of places at which the cage is lifted.
    fn shelf(&self, cage: usize) -> Vec<Piece> {
        let [_, toe] = self.reach();
        let toward = (toe - self.spiral.at).to_angle();
        let underside = self.tappet_heights()[0];
        let y = [underside - THICKNESS, underside];
        let blade = |places: &[usize]| {
            let ends = [places[places.len() - 1] as f64 + 0.5, places[0] as f64 - 0.5];
            let bearings = ends.map(|place| toward - place * step(self.spiral));
            Form::Band { radii: [2.0 * SHAFT_RADIUS, SHELF_RADIUS], bearings, y }.of(Metal::Brass)
        };
        let places: Vec<usize> = self.spiral.places_lifting(cage).collect();
        let hub = Form::round(DVec2::ZERO, 2.2 * SHAFT_RADIUS, [y[0] - THINNEST, y[1] + THINNEST]).of(Metal::Brass);
        places.chunk_by(|one, next| one + 1 == *next).map(blade).chain([hub]).collect()
    }

    /// From the first pinions' shaft.
    fn tappet(&self) -> Vec<Piece> {
        let origin = self.plan.floor.stacks[self.pinions[0]].at;
        let y = self.tappet_heights();
        let [nearest, toe] = self.reach().map(|at| at - origin);
        let mut pieces = vec![Form::arm(nearest, toe, [ARM_WIDTH / 2.0, THINNEST], y).of(Metal::DarkSteel).pierced()];
        for &pinions in self.pinions {
            let at = self.plan.floor.stacks[pinions].at - origin;
            let boss = Form::round(at, SLEEVE_RADIUS, [y[0], sleeve(self.plan, pinions)[0] - DROP]);
            pieces.push(boss.of(Metal::DarkSteel).pierced());
            if at != DVec2::ZERO {
                pieces.push(Form::arm(DVec2::ZERO, at, [ARM_WIDTH; 2], y).of(Metal::DarkSteel).pierced());
            }
        }
        pieces
    }
}

/// What the shelves and the tappets sweep.
pub fn floor_taken(plan: &Plan, id: SpiralId) -> [Footprint; 2] {
    let site = SpiralSite::of(plan, id);
    let arm = Footprint { core: site.reach().into(), radius: ARM_WIDTH / 2.0, y: [0.0; 2] };
    [Footprint::of(&Form::post(site.spiral.at, SHELF_RADIUS, [0.0; 2])), arm]
}

pub fn add(model: &mut ModelBuilder, plan: &Plan, id: SpiralId) {
    let site = SpiralSite::of(plan, id);
    let first = &plan.floor.stacks[site.pinions[0]];
    let role = Role::Gear(site.pinions[0]);
    let shaft = site.shaft(model);
    let last = step(site.spiral) * f64::from(site.spiral.last_place());
    let turned = [0.0, last / 3.0, 2.0 * last / 3.0, last].map(Pose::turned);
    let poses = turned.into_iter().flat_map(|pose| [pose, pose.and(JointAxis::Lift, DROP)]);
    for cage in first.cages.clone() {
        let shelf = model.add(role, raised(site.spiral.at, 0.0), site.shelf(cage)).called(Member::Shelf);
        shelf.in_cages(cage..cage + 1).on(shaft).moving(poses.clone()).squashed();
    }
    let tappets = model.add(role, raised(first.at, 0.0), site.tappet()).called(Member::Tappet);
    tappets.in_cages(first.cages.clone()).moved(JointAxis::Lift, DROP, &rising(plan, site.spiral.bridge));
    tappets.squashed();
}

pub fn push_pinions(model: &mut ModelBuilder, plan: &Plan, id: SpiralId) {
    let site = SpiralSite::of(plan, id);
    let shaft = Role::Spiral(id, SpiralPart::Shaft);
    if model.bodies.joint_id(shaft, 0, JointAxis::Lift).is_none() {
        return;
    }
    let turning = model.bodies.joint_id(shaft, 0, JointAxis::Turn);
    let members = |member: Member| -> Vec<_> {
        let bodies = model.bodies.of_role(Role::Gear(site.pinions[0]));
        bodies.filter(|body| body.member == Some(member)).map(|body: &Body| body.joint_id(JointAxis::Lift)).collect()
    };
    let shelves = members(Member::Shelf);
    let tappets = members(Member::Tappet)[0];
    for &pinions in site.pinions {
        let pinions = model.bodies.joint_id(Role::Gear(pinions), 0, JointAxis::Lift).expect("pinions can rise");
        model.push(tappets, Fit::Bearing, pinions).through([0.0, 1.0], [0.0, 1.0]).repeated(shelves.len());
    }
    for shelf in shelves {
        let place = site.spiral.places_lifting(shelf.cage).next().expect("every shelf serves some place") as f64;
        let push = model.push(shelf, Fit::Bearing, tappets.in_cage(shelf.cage)).through([0.0, 1.0], [0.0, 1.0]);
        push.when(shaft, 0, JointAxis::Turn, place);
        if let Some(turning) = turning.filter(|_| place > 0.0) {
            push.needs([turning]).standing(turning, place);
        }
    }
}
