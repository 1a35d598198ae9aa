//! Checking that parts which are not meant to touch stay clear of each other, in every pose that they take.

use std::collections::HashSet;
use std::ops::Range;

use glam::{DVec3, Vec3Swizzles};

use super::meshes::Meshes;
use super::survey::located_name;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::solids::footprint::{Bounds, bounds};
use crate::geometry::solids::form::{Form, Heights};
use crate::geometry::solids::piece::Fitting;
use crate::geometry::solids::solid::{Solid, convex_parts};
use crate::geometry::{Body, BodyId, Joint, Model, Pose};
use crate::index::TiVec;
use crate::plan::{CarriagePart, JointAxis, Member, OutputPart, Plan, Role, StackId};

/// In inches.
const TOLERANCE: f64 = 0.005;

/// A piece of a body in cage 0, and which of the body's rings it is if it has teeth.
type RingedSolid = (Solid, Option<usize>, Fitting);
/// A shaft or a bar is at least this many times as long as it is broad.
const SLENDER: f64 = 2.0;

/// Returns how many pairs of neighbours were tried, and the clashes.
pub fn check(plan: &Plan, model: &Model, meshes: &Meshes) -> (usize, Vec<String>) {
    let root =
        |body: BodyId| model.bodies[body].parent.filter(|_| model.bodies[body].joints.is_empty()).unwrap_or(body);
    let is_calculating =
        |body: BodyId| model.bodies[body].unit == Subassembly::Calculating && model.bodies[body].member.is_none();
    let touching = model.pushes.iter().flat_map(|push| {
        // Faces bear on each other only at work, and the calculating parts have rules of their own.
        let others = [push.by].into_iter().chain(push.with.iter().copied());
        let others = others.chain(push.holds.iter().map(|hold| hold.holder));
        let others = others.filter(|by| {
            !(is_calculating(by.body) && is_calculating(push.on.body))
                || push.fit != Fit::Bearing && !matches!(model.bodies[by.body].role, Role::Gear(_))
        });
        others.flat_map(|by| [[root(by.body), root(push.on.body)], [root(push.on.body), root(by.body)]])
    });
    let checker = Checker {
        plan,
        model,
        meshes,
        joined: touching.collect(),
        linkages: linkages(model),
        roots: model.bodies.map(|body| root(body.id)),
    };

    let entry = |body| {
        let solids = checker.solids(body, &[&body.poses[..], &[Pose::REST]].concat());
        let (low, high) = bounds(solids.iter().flat_map(|(solid, ..)| <[DVec3; 2]>::from(solid.bounds)));
        let [first, last] = [body.copies().start, body.copies().end.saturating_sub(1)]
            .map(|cage| DVec3::Y * model.cage_size.floor_of(cage));
        (body, solids, (low + first, high + last))
    };
    let mut entries: Vec<(&Body, Vec<RingedSolid>, Bounds)> =
        model.bodies.iter().filter(|body| !matches!(body.role, Role::Base | Role::TopPlate)).map(entry).collect();
    entries.sort_by(|a, b| a.2.0.x.total_cmp(&b.2.0.x));
    let mut tried = 0;
    let mut clashes = Vec::new();
    for (index, (one, ones, room)) in entries.iter().enumerate() {
        for (other, others, near) in entries[index + 1..].iter().take_while(|next| next.2.0.x < room.1.x) {
            if near.0.cmpgt(room.1).any() || near.1.cmplt(room.0).any() || checker.are_fitted_together(one, other) {
                continue;
            }
            tried += 1;
            if let Some(rise) = checker.clash_in_turn((one, ones), (other, others)) {
                let cage = one.copies().start.max(other.copies().start.saturating_add_signed(-rise));
                let names = (
                    located_name(plan, model, one, cage),
                    located_name(plan, model, other, cage.wrapping_add_signed(rise)),
                );
                clashes.push(format!("{} and {} are not in gear, but overlap", names.0, names.1));
            }
        }
    }
    (tried, clashes)
}

struct Checker<'a> {
    plan: &'a Plan,
    model: &'a Model,
    meshes: &'a Meshes,
    /// By body: the one that it is fixed to, or else itself.
    roots: TiVec<BodyId, BodyId>,
    linkages: TiVec<BodyId, BodyId>,
    /// Roots of which one pushes the other.
    joined: HashSet<[BodyId; 2]>,
}

impl Checker<'_> {
    /// Parts of one fitting pass through or bear on each other by design.
    fn are_fitted_together(&self, one: &Body, other: &Body) -> bool {
        let roots = [one, other].map(|body| self.roots[body.id]);
        let either = |test: &dyn Fn(&Body, &Body) -> bool| test(one, other) || test(other, one);
        let carries = |carrier: &Body, body: &Body| body.parent == Some(carrier.id);
        let is_bored_for = |stand: &Body, body: &Body| {
            let is_rod = matches!((body.unit, body.member), (Subassembly::Run(_), Some(Member::Rod | Member::Spindle)));
            stand.is_pierced && (stand.unit == body.unit || is_rod)
        };
        let is_framing = |body: &Body| {
            body.role == Role::Output(OutputPart::Printer)
                || body.unit == Subassembly::Frame
                || matches!(body.role, Role::Stand | Role::LeverStand)
                || body.member == Some(Member::Bracket)
        };
        let is_frame = is_framing(one) && is_framing(other);
        let is_loose_on_a_shaft = one.unit == Subassembly::Drive
            && other.unit == Subassembly::Drive
            && either(&|shaft, wheel| shaft.role == Role::MainShaft && wheel.at.xz() == shaft.at.xz());
        roots[0] == roots[1]
            || is_loose_on_a_shaft
            || (one.role == other.role && one.at == other.at && self.linkages[one.id] == self.linkages[other.id])
            || self.joined.contains(&roots)
            || is_frame
            || either(&carries)
            || either(&is_bored_for)
            || self.share_an_axis(one, other)
    }

    fn share_an_axis(&self, one: &Body, other: &Body) -> bool {
        use CarriagePart::*;
        let plan = self.plan;
        let either = |test: &dyn Fn(Role, Role) -> bool| test(one.role, other.role) || test(other.role, one.role);
        if one.stack(plan).is_none() || other.stack(plan).is_none() {
            return false;
        }
        let works_wheel = |part: Role, wheel: Role| {
            let on_axis =
                matches!(wheel, Role::Gear(_) | Role::Fingers(_)) && plan.stack_of(part) == plan.stack_of(wheel);
            on_axis && matches!(part, Role::Carriage(_, Warning | MovableWire | Sector))
        };
        let is_link = |part: Role, by: Role| matches!((part, by), (Role::Carriage(_, Link), Role::Carriage(..)));
        let same_fitting = match (one.role, other.role) {
            (Role::Carriage(a, first), Role::Carriage(b, second)) => {
                let bear = |a, b| matches!((a, b), (Arm, Sector) | (Fixed | RunUp, FixedWire));
                let is_coaxial =
                    one.at.xz() == other.at.xz() && (first == second || first != MovableWire && second != MovableWire);
                a == b && (is_coaxial || bear(first, second) || bear(second, first))
            }
            (a, b) => plan.stack_of(a) == plan.stack_of(b) && one.at.xz() == other.at.xz(),
        };
        same_fitting || either(&works_wheel) || either(&is_link)
    }

    fn solids(&self, body: &Body, poses: &[Pose]) -> Vec<RingedSolid> {
        let mut solids = Vec::new();
        let mut rings = 0..;
        for piece in &self.model.shapes[body.shape].pieces {
            let ring = matches!(piece.form, Form::Gear { .. } | Form::Rack { .. }).then(|| rings.next()).flatten();
            for &pose in poses {
                let parts = convex_parts(piece, body.place(0, pose));
                solids.extend(parts.into_iter().map(|solid| (solid, ring, piece.fitting)));
            }
        }
        solids
    }

    /// The parts of one carriage push each other, so they are tried all at rest and all at work, as are
    /// two that one motion moves. Others are tried in every pair of poses.
    fn clash_in_turn(
        &self,
        (one, ones): (&Body, &[RingedSolid]),
        (other, others): (&Body, &[RingedSolid]),
    ) -> Option<isize> {
        let working_or_not: &[bool] = match (one.role, other.role) {
            _ if one.unit == other.unit && matches!(one.unit, Subassembly::Run(_) | Subassembly::Foot(_)) => {
                &[false, true]
            }
            (Role::Carriage(a, _), Role::Carriage(b, _)) if a == b && one.unit == other.unit => &[false, true],
            (Role::Gear(a), Role::Gear(b)) if self.rise_together([a, b]) && one.member.or(other.member).is_none() => {
                &[false, true]
            }
            _ if self.linkages[one.id] == self.linkages[other.id] => &[false, true],
            _ if one.member.or(other.member).is_some() && move_as_one(one, other) => &[false, true],
            _ => return self.clash((one, ones), (other, others)),
        };
        working_or_not.iter().find_map(|&is_working| {
            let solids = |body: &Body| {
                self.solids(body, &[body.poses.last().copied().filter(|_| is_working).unwrap_or_default()])
            };
            self.clash((one, &solids(one)), (other, &solids(other)))
        })
    }

    /// Whether two stacks are pinions that stand on the same tappets.
    fn rise_together(&self, stacks: [StackId; 2]) -> bool {
        let floor = &self.plan.floor;
        let [one, other] = stacks.map(|stack| floor.bridge_of(stack).and_then(|bridge| floor.bridges[bridge].spiral));
        one.is_some() && one == other
    }

    /// How many cages the second body's copy is above the first's where they overlap, if they do.
    fn clash(&self, (one, ones): (&Body, &[RingedSolid]), (other, others): (&Body, &[RingedSolid])) -> Option<isize> {
        let mut pairs = ones.iter().flat_map(|a| others.iter().map(move |b| (a, b)));
        pairs.find_map(|((a, a_ring, a_fitting), (b, b_ring, b_fitting))| {
            if (a.bounds.0 - b.bounds.1).max(b.bounds.0 - a.bounds.1).xz().max_element() >= -TOLERANCE {
                return None;
            }
            let meant = |rise: isize| match (one.role, other.role, a_ring, b_ring) {
                (Role::Gear(s), Role::Gear(t), Some(i), Some(j)) => {
                    self.meshes.meant.contains(&([(s, *i), (t, *j)], rise))
                }
                _ => false,
            };
            let pitch = self.model.cage_size.pitch;
            let rise = rises(pitch, [a.room.y, b.room.y], [one.copies(), other.copies()]).find(|&rise| !meant(rise))?;
            let passes = |fitting: &Fitting, solid: &Solid| {
                let [_, breadth, length] = solid.sizes().0;
                *fitting == Fitting::Pierced && length >= SLENDER * breadth
            };
            if passes(a_fitting, b) || passes(b_fitting, a) || is_pivot_of(one, b) || is_pivot_of(other, a) {
                return None;
            }
            (a.gap(&b.raised(rise as f64 * pitch)) < -TOLERANCE).then_some(rise)
        })
    }
}

/// Whether a solid is a pin or a shaft on which a body turns.
fn is_pivot_of(body: &Body, solid: &Solid) -> bool {
    let ([_, breadth, length], along) = solid.sizes();
    let axis = body.attitude * DVec3::Y;
    let is_on_its_axis =
        (solid.middle() - body.at).cross(axis).length() < TOLERANCE && along.cross(axis).length() < TOLERANCE;
    body.joint(JointAxis::Turn).is_some() && length >= SLENDER * breadth && is_on_its_axis
}

/// By body: one of those that are pinned or keyed to it, through any others, which stands for them all.
fn linkages(model: &Model) -> TiVec<BodyId, BodyId> {
    let mut leaders = model.bodies.map(|body| body.id);
    let leader = |leaders: &TiVec<BodyId, BodyId>, body: BodyId| {
        std::iter::successors(Some(body), |&own| Some(leaders[own]).filter(|next| *next != own)).last().unwrap_or(body)
    };
    let pinned = model.pushes.iter().filter(|push| push.fit == Fit::Pinned).map(|push| [push.by.body, push.on.body]);
    let riding =
        model.bodies.iter().filter(|body| body.joints.is_empty()).filter_map(|body| Some([body.id, body.parent?]));
    for pair in pinned.chain(riding) {
        let [one, other] = pair.map(|body| leader(&leaders, body));
        leaders[one.max(other)] = one.min(other);
    }
    model.bodies.map(|body| leader(&leaders, body.id))
}

fn move_as_one(one: &Body, other: &Body) -> bool {
    let is_one_order = |a: Role, b: Role| matches!((a, b), (Role::Rod(rod), Role::Catch(catch)) if rod == catch);
    let shares = |own: &Joint| other.joints.iter().any(|joint| joint.movement.travel == own.movement.travel);
    one.joints.iter().any(shares) || is_one_order(one.role, other.role) || is_one_order(other.role, one.role)
}

/// The differences in cage at which two repeated solids overlap in height.
fn rises(pitch: f64, [one, other]: [Heights; 2], [ones, others]: [Range<usize>; 2]) -> impl Iterator<Item = isize> {
    let lowest = ((one[0] - other[1] + TOLERANCE) / pitch).ceil() as isize;
    let highest = ((one[1] - other[0] - TOLERANCE) / pitch).floor() as isize;
    lowest.max(others.start as isize + 1 - ones.end as isize)
        ..=highest.min(others.end as isize - 1 - ones.start as isize)
}
