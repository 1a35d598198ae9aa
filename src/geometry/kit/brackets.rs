//! Brackets that are placed by rule: a bearing where one is wanted, on the shortest clear stay to the frame.
//!
//! ```text
//!   ▒▒▒▒▒▒▒▒▒  frame
//!      ┬  foot
//!      │  stay, straight or with one elbow
//!      └──◎  bearing
//! ```

use glam::{DAffine3, DVec2, DVec3};

use super::fittings::THINNEST;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::routing::queue::RunQueue;
use crate::geometry::routing::room::{Claim, ClaimOwner, FreeSpace};
use crate::geometry::routing::stored::{Findings, SearchKey, StoredStay};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::solids::solid::{Solid, solids};
use crate::geometry::{Body, BodyId, ModelBuilder, Pose};
use crate::plan::{Member, OutputPart, Role};
use crate::platform::slices::pause;

const HEADINGS: [DVec3; 6] = [DVec3::NEG_Y, DVec3::Y, DVec3::NEG_Z, DVec3::Z, DVec3::NEG_X, DVec3::X];
const STAY_RADIUS: f64 = 0.09;
const LONGEST_STAY: f64 = 14.0;
/// Where an elbow is tried, and how much longer it makes a stay seem.
const ELBOWS: [f64; 9] = [0.25, 0.45, 0.7, 1.0, 1.4, 1.9, 2.6, 3.5, 5.0];
const ELBOW_COST: f64 = 1.5;
/// Half the length of a bearing.
pub const HALF_BEARING: f64 = 0.09;

/// One place at which a body could be carried.
#[derive(Clone, Debug)]
pub struct Seat {
    /// The middle of the bearing.
    pub at: DVec3,
    pub axis: DVec3,
    pub radius: f64,
    /// For a lever: its middle, to which a pivot reaches from the bearing.
    pub pivot: Option<DVec3>,
}

/// A body that needs a bearing at one of some seats.
#[derive(Clone, Debug)]
pub struct BearingWanted {
    pub body: BodyId,
    pub seats: Vec<Seat>,
}

impl BearingWanted {
    /// On one side or the other of a lever that is `half` thick each side of its middle.
    pub fn pivot(lever: &Body, half: f64) -> Self {
        let axis = lever.attitude * DVec3::Y;
        let seat = |side: f64| Seat {
            at: lever.at + axis * side * (half + HALF_BEARING + 0.03),
            axis,
            radius: half.max(0.13),
            pivot: Some(lever.at),
        };
        Self { body: lever.id, seats: vec![seat(1.0), seat(-1.0)] }
    }

    /// Round a rod or a shaft, somewhere between two points.
    pub fn guide(body: BodyId, [from, to]: [DVec3; 2], radius: f64) -> Self {
        const PLACES: u32 = 9;
        let axis = (to - from).normalize();
        let seat = |place: u32| Seat {
            at: from.lerp(to, f64::from(place) / f64::from(PLACES - 1)),
            axis,
            radius: radius + THINNEST,
            pivot: None,
        };
        Self { body, seats: (0..PLACES).map(seat).collect() }
    }
}

/// Gives each its bracket. One that finds no way to the frame gets none, and the audit will name its body.
pub async fn fit(model: &mut ModelBuilder, runs: &mut RunQueue, wanted: Vec<BearingWanted>) {
    let key = SearchKey::of(model.bodies.len(), wanted.iter().flat_map(|own| own.seats.iter().map(|seat| seat.at)));
    if let Some(stored) = runs.routes.stays.get(key) {
        for (wanted, stay) in wanted.iter().zip(stored) {
            add(model, wanted, stay.as_ref());
        }
        return;
    }
    let room = &mut runs.room;
    // Rods pass through the plates, and so were not kept from them; but a bracket can stand on one.
    for body in model.bodies.of_role(Role::Base).chain(model.bodies.of_role(Role::TopPlate)) {
        for piece in &model.shapes[body.shape].pieces {
            room.claim(Claim::of(piece.room(&body.place(0, Pose::REST))), ClaimOwner::Body(body.id));
        }
    }
    let mut stays = Vec::new();
    for wanted in &wanted {
        pause().await;
        room.survey(model);
        let stay = StayFinder { model, room, carried: wanted.body }.best(&wanted.seats);
        add(model, wanted, stay.as_ref());
        stays.push(stay);
    }
    runs.routes.stays = Findings::new(key, stays);
}

fn add(model: &mut ModelBuilder, wanted: &BearingWanted, stay: Option<&StoredStay>) {
    let Some(StoredStay(seat, corners)) = stay else { return };
    let seat = &wanted.seats[*seat];
    let corners: Vec<DVec3> = [DVec3::ZERO].into_iter().chain(corners.iter().map(|&corner| corner.into())).collect();
    let Body { role, unit, own_cage, .. } = model.bodies[wanted.body];
    model.unit = unit;
    model.add(role, seat.at, bracket(seat, &corners)).called(Member::Bracket).for_cage(own_cage);
}

struct StayFinder<'a> {
    model: &'a ModelBuilder,
    room: &'a FreeSpace,
    carried: BodyId,
}

impl StayFinder<'_> {
    fn best(&self, seats: &[Seat]) -> Option<StoredStay> {
        let mut best: Option<(usize, f64, Vec<DVec3>)> = None;
        for elbows in [&[][..], &ELBOWS] {
            for (index, seat) in seats.iter().enumerate() {
                let longest = best.as_ref().map_or(LONGEST_STAY, |best| best.1);
                best = self.shortest(seat, elbows, longest).map(|(cost, stay)| (index, cost, stay)).or(best);
            }
        }
        let (seat, _, stay) = best?;
        Some(StoredStay(seat, stay[1..].iter().map(|&corner| (corner - stay[0]).into()).collect()))
    }

    /// The best that costs less than `longest`: its cost, and its corners from the bearing to the frame.
    fn shortest(&self, seat: &Seat, elbows: &[f64], longest: f64) -> Option<(f64, Vec<DVec3>)> {
        if !elbows.is_empty() && longest < ELBOW_COST {
            return None;
        }
        let ends = [-HALF_BEARING, HALF_BEARING].map(|along| seat.at + seat.axis * along);
        let met = self.room.obstacle(&Claim::bar(ends[0], ends[1], seat.radius), |owner| self.is_passed(owner));
        if met.is_some_and(|(_, owner)| !self.is_frame(owner)) {
            return None;
        }
        let mut best: Option<(f64, Vec<DVec3>)> = None;
        let is_outward = |heading: &DVec3| match seat.pivot {
            Some(lever) => heading.dot((lever - seat.at).normalize()) < 0.5,
            None => heading.dot(seat.axis).abs() < 0.5,
        };
        for heading in HEADINGS.into_iter().filter(is_outward) {
            let (clear, lands) = self.reach(seat.at, heading, longest);
            if lands && clear < best.as_ref().map_or(longest, |best| best.0) {
                best = Some((clear, vec![seat.at, seat.at + heading * clear]));
            }
            for first in elbows.iter().copied().filter(|first| first + 2.0 * STAY_RADIUS < clear) {
                let elbow = seat.at + heading * first;
                for onward in HEADINGS.into_iter().filter(|onward| onward.dot(heading) == 0.0) {
                    let most = best.as_ref().map_or(longest, |best| best.0) - first - ELBOW_COST;
                    if let Some((second, true)) = (most > 0.0).then(|| self.reach(elbow, onward, most)) {
                        best = Some((first + second + ELBOW_COST, vec![seat.at, elbow, elbow + onward * second]));
                    }
                }
            }
        }
        best
    }

    /// How far a stay can go, and whether it then lands on the frame.
    fn reach(&self, from: DVec3, heading: DVec3, most: f64) -> (f64, bool) {
        match self.room.first_along([from, heading], most, STAY_RADIUS, |owner| self.is_passed(owner)) {
            Some((clear, claim, owner)) => match claim.hit(from, heading) {
                Some(along) if along < clear + 0.5 && self.has_footing(owner, from + heading * along) => (along, true),
                _ => (clear, false),
            },
            None => (most, false),
        }
    }

    /// The room that a round piece claims is its box if it lies on its side, so the metal itself is tried.
    fn has_footing(&self, owner: ClaimOwner, at: DVec3) -> bool {
        let ClaimOwner::Body(body) = owner else { return false };
        if !self.is_frame(owner) {
            return false;
        }
        let body = &self.model.bodies[body];
        let end = Form::round(DVec2::ZERO, THINNEST / 2.0, [-THINNEST / 2.0, THINNEST / 2.0]);
        let end = Solid::of(&end, DAffine3::from_translation(at));
        let mut metal = body.copies().flat_map(|cage| solids(self.model, body, body.place(cage, Pose::REST)));
        metal.any(|solid| solid.is_within(0.0, &end))
    }

    fn is_passed(&self, owner: ClaimOwner) -> bool {
        match owner {
            ClaimOwner::Body(body) => body == self.carried,
            _ => true,
        }
    }

    fn is_frame(&self, owner: ClaimOwner) -> bool {
        let ClaimOwner::Body(body) = owner else { return false };
        let body = &self.model.bodies[body];
        let is_press = body.role == Role::Output(OutputPart::Printer);
        matches!(body.role, Role::Stand | Role::LeverStand) || is_press || body.unit == Subassembly::Frame
    }
}

/// The corners of its stay are from its seat.
fn bracket(seat: &Seat, corners: &[DVec3]) -> Vec<Piece> {
    const FOOT_RADIUS: f64 = 0.17;
    let bearing = Form::round(DVec2::ZERO, seat.radius, [-HALF_BEARING, HALF_BEARING]);
    let mut pieces = vec![bearing.of(Metal::Bronze).along(seat.axis).pierced()];
    if let Some(lever) = seat.pivot {
        let through = lever - seat.at;
        pieces.push(Form::rod(DVec3::ZERO, through * 1.3, THINNEST / 2.0).of(Metal::Steel));
    }
    for ends in corners.windows(2).filter(|ends| ends[0].distance(ends[1]) > THINNEST) {
        let length = ends[0].distance(ends[1]);
        let heading = (ends[1] - ends[0]) / length;
        let bar = Form::slab(0.8 * STAY_RADIUS, [-0.5 * STAY_RADIUS, length + 0.02], 0.8 * STAY_RADIUS);
        pieces.push(bar.of(Metal::Bronze).along(heading).at(ends[0]).pierced());
        if ends[1] == corners[corners.len() - 1] {
            let foot = Form::round(DVec2::ZERO, FOOT_RADIUS, [length - 0.03, length + THINNEST]);
            pieces.push(foot.of(Metal::Bronze).along(heading).at(ends[0]).pierced());
        }
    }
    pieces
}
