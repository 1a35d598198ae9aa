//! Following the pushes from the crank. Each counts only if the drawn solids touch in the poses that it has.

use bevy::platform::collections::{HashMap, HashSet};
use indexmap::IndexSet;

use super::survey::GapGauge;
use super::transmission::disprove;
use crate::deck::Chain;
use crate::geometry::rigid::push::Push;
use crate::geometry::timing::orders;
use crate::geometry::{Body, BodyId, JointId, Model};
use crate::index::TiVec;
use crate::plan::barrels::Stud;
use crate::plan::{JointAxis, Missing, Plan, Role};

pub struct Coverage {
    pub moving_parts: usize,
    pub unreached: Vec<String>,
    pub idle: Vec<String>,
    pub faults: Vec<String>,
    /// The name of each part whose push is not true, and why.
    pub untrue: Vec<(String, String)>,
}

pub fn check(plan: &Plan, model: &Model, missing: &Missing) -> Coverage {
    let gauge = GapGauge::new(plan, model);
    let untrue: Vec<Option<String>> = model.pushes.iter().map(|push| disprove(plan, model, &gauge, push)).collect();
    // A push that has been proved needs no other test. One that has not must at least touch.
    let missed = |(push, untrue): (&Push, &Option<String>)| untrue.as_ref().and_then(|_| gauge.fault(push));
    let measured: Vec<Option<String>> = model.pushes.iter().zip(&untrue).map(missed).collect();
    let pushes = model.pushes.iter().zip(untrue);
    let untrue = pushes.filter_map(|(push, why)| Some((model.bodies[push.on.body].name(plan, push.on.cage), why?)));
    let loose: HashSet<BodyId> = model.bodies.iter().filter(|body| gauge.is_loose(body)).map(|body| body.id).collect();
    let is_out = |body: &Body, cage: usize| {
        let is_stuck =
            body.member.is_none() && matches!(body.role, Role::Lock(stack) if missing.stuck.contains(&stack));
        is_stuck || missing.lacks(plan, body.piece(cage))
    };
    let reached = follow(plan, model, &|push| measured[push].is_none(), &is_out);
    let meant = follow(plan, model, &|_| true, &|_, _| false);

    let mut moving_parts = 0;
    let mut unreached = IndexSet::new();
    let mut idle = IndexSet::new();
    // A part's own name comes before those of the rods that work it.
    let (parts, members): (Vec<&Body>, Vec<&Body>) = model.bodies.iter().partition(|body| body.member.is_none());
    for body in parts.into_iter().chain(members) {
        let joint_axes = model.bodies.joint_axes(body);
        if joint_axes.is_empty() || is_set_by_hand(plan, body) {
            continue;
        }
        for cage in body.copies().filter(|&cage| !is_out(body, cage)) {
            let is_in = |set: &HashSet<JointId>| {
                joint_axes
                    .iter()
                    .all(|&joint_axis| set.contains(&model.bodies.owner(body.joint_id(joint_axis).in_cage(cage))))
            };
            moving_parts += 1;
            if !is_in(&reached) || loose.contains(&body.id) {
                unreached.insert(body.name(plan, cage));
            }
            if !is_in(&meant) {
                idle.insert(body.name(plan, cage));
            }
        }
    }
    let mut loose: Vec<&Body> = loose.into_iter().map(|body| &model.bodies[body]).collect();
    loose.sort_by_key(|body| body.id);
    let loose = loose.into_iter().map(|body| format!("{} does not touch what carries it", body.noun(plan)));
    Coverage {
        moving_parts,
        untrue: untrue.collect(),
        unreached: unreached.into_iter().collect(),
        idle: idle.into_iter().collect(),
        faults: measured.into_iter().flatten().chain(loose).collect(),
    }
}

/// A lever that no order moves is the attendant's, and stands still while the engine runs.
fn is_set_by_hand(plan: &Plan, body: &Body) -> bool {
    let is_ordered = |lever| !orders(plan, |stud| matches!(stud, Stud::Lever(own, _) if own == lever)).is_empty();
    matches!(body.role, Role::Lever(lever) if body.member.is_none() && !is_ordered(lever))
}

/// Every motion that the crank gives, through the pushes that are sound and the parts that are there.
fn follow(
    plan: &Plan,
    model: &Model,
    is_sound: &dyn Fn(usize) -> bool,
    is_out: &dyn Fn(&Body, usize) -> bool,
) -> HashSet<JointId> {
    // For each push in each cage: what it gives, and how many causes it still waits for.
    let mut waiting = Vec::new();
    let mut wanted = HashMap::<JointId, Vec<usize>>::new();
    for push in model.pushes.iter().enumerate().filter(|(index, _)| is_sound(*index)).map(|(_, push)| push) {
        for rise in push.rises.clone() {
            let each = || push.causes().chain([push.on]).map(|joint_id| model.bodies.risen(joint_id, rise));
            if !each().any(|joint_id| is_out(&model.bodies[joint_id.body], joint_id.cage)) {
                for cause in push.causes() {
                    wanted.entry(model.bodies.owner(model.bodies.risen(cause, rise))).or_default().push(waiting.len())
                }
                waiting.push((model.bodies.owner(model.bodies.risen(push.on, rise)), push.causes().count()));
            }
        }
    }
    let by_hand = model.bodies.iter().filter(|body| body.role == Role::Crank || is_set_by_hand(plan, body));
    let mut reached: HashSet<JointId> = by_hand.map(|body| body.joint_id(JointAxis::Turn)).collect();
    // The attendant sets a latch for the first card. From then on the needles must.
    let latches = Chain::ALL.into_iter().filter_map(|chain| model.bodies.find(Role::ChainLatch(chain), 0));
    let mut fresh: Vec<JointId> =
        reached.iter().copied().chain(latches.map(|latch| latch.joint_id(JointAxis::Draw))).collect();
    while let Some(joint_id) = fresh.pop() {
        for push in wanted.remove(&joint_id).into_iter().flatten() {
            let (given, causes_left) = &mut waiting[push];
            *causes_left -= 1;
            if *causes_left == 0 && !reached.contains(given) {
                reached.insert(*given);
                fresh.push(*given);
            }
        }
    }
    reached
}

/// The bodies that work some others, back as far as `is_passed` allows, with all that rides on them.
pub fn upstream(
    model: &Model,
    is_start: impl Fn(&Body) -> bool,
    is_passed: impl Fn(&Push) -> bool,
) -> TiVec<BodyId, bool> {
    let mut pushers = model.bodies.map(|_| Vec::new());
    for push in model.pushes.iter().filter(|push| is_passed(push)) {
        pushers[model.bodies.owner(push.on).body].extend(push.causes().map(|cause| model.bodies.owner(cause).body));
    }
    let mut found = model.bodies.map(|_| false);
    let mut fresh = model.bodies.iter().filter(|body| is_start(body)).map(|body| body.id).collect::<Vec<_>>();
    while let Some(body) = fresh.pop() {
        if !found[body] {
            found[body] = true;
            fresh.extend(&pushers[body]);
        }
    }
    model.bodies.map(|body| found[body.id] || body.parent.is_some_and(|parent| found[parent]))
}
