//! Following the pushes from the crank. Each counts only if the drawn solids touch in the poses that it has.

use bevy::platform::collections::{HashMap, HashSet};

use super::survey::Surveyor;
use crate::deck::Chain;
use crate::geometry::push::{Mover, Push};
use crate::geometry::timing::orders;
use crate::geometry::{Bodies, Body, Freedom};
use crate::plan::barrels::Stud;
use crate::plan::{Missing, Plan, Role};

pub struct Coverage {
    pub moving_parts: usize,
    pub unreached: Vec<String>,
    pub idle: Vec<String>,
    pub faults: Vec<String>,
}

pub fn check(plan: &Plan, all: &Bodies, missing: &Missing) -> Coverage {
    let surveyor = Surveyor::new(plan, all);
    let measured: Vec<Option<String>> = all.pushes.iter().map(|push| surveyor.fault(push)).collect();
    let loose: HashSet<usize> =
        all.bodies.iter().filter(|body| surveyor.is_loose(body)).map(|body| body.index).collect();
    let is_out = |body: &Body, cage: usize| {
        let is_lock = matches!(body.role, Role::Lock(stack) if missing.locks || missing.stuck.contains(&stack));
        body.member.is_none() && (is_lock || missing.parts.contains(&(body.role, body.cage(cage))))
    };
    let reached = follow(plan, all, &|push| measured[push].is_none(), &is_out);
    let meant = follow(plan, all, &|_| true, &|_, _| false);

    let (mut moving_parts, mut unreached, mut idle) = (0, Vec::new(), Vec::new());
    // A part's own name comes before those of the rods that work it.
    for body in
        [true, false].into_iter().flat_map(|own| all.bodies.iter().filter(move |body| body.member.is_none() == own))
    {
        let freedoms = all.freedoms(body);
        for cage in
            body.copies().filter(|&cage| !freedoms.is_empty() && !is_out(body, cage) && !is_set_by_hand(plan, body))
        {
            let is_in = |set: &HashSet<Mover>| {
                freedoms.iter().all(|&way| set.contains(&all.owner(body.mover(way).in_cage(cage))))
            };
            moving_parts += 1;
            unreached.extend((!is_in(&reached) || loose.contains(&body.index)).then(|| body.name(plan, cage)));
            idle.extend((!is_in(&meant)).then(|| body.name(plan, cage)));
        }
    }
    for names in [&mut unreached, &mut idle] {
        let mut seen = HashSet::new();
        names.retain(|name| seen.insert(name.clone()));
    }
    let mut loose: Vec<&Body> = loose.into_iter().map(|body| &all.bodies[body]).collect();
    loose.sort_by_key(|body| body.index);
    let loose = loose.into_iter().map(|body| format!("{} does not touch what carries it", body.noun(plan)));
    Coverage { moving_parts, unreached, idle, faults: measured.into_iter().flatten().chain(loose).collect() }
}

/// A lever that no order moves is the attendant's, and stands still while the engine runs.
fn is_set_by_hand(plan: &Plan, body: &Body) -> bool {
    let is_ordered = |lever| !orders(plan, |stud| matches!(stud, Stud::Lever(own, _) if own == lever)).is_empty();
    matches!(body.role, Role::Lever(lever) if body.member.is_none() && !is_ordered(lever))
}

/// Every motion that the crank gives, through the pushes that are sound and the parts that are there.
fn follow(
    plan: &Plan,
    all: &Bodies,
    is_sound: &dyn Fn(usize) -> bool,
    is_out: &dyn Fn(&Body, usize) -> bool,
) -> HashSet<Mover> {
    // For each push in each cage: what it gives, and how many causes it still waits for.
    let (mut waiting, mut wanted) = (Vec::new(), HashMap::<Mover, Vec<usize>>::new());
    for push in all.pushes.iter().enumerate().filter(|(index, _)| is_sound(*index)).map(|(_, push)| push) {
        for rise in push.rises.clone() {
            let each = || push.causes().chain([push.on]).map(|mover| all.risen(mover, rise));
            if !each().any(|mover| is_out(&all.bodies[mover.body], mover.cage)) {
                push.causes()
                    .for_each(|cause| wanted.entry(all.owner(all.risen(cause, rise))).or_default().push(waiting.len()));
                waiting.push((all.owner(all.risen(push.on, rise)), push.causes().count()));
            }
        }
    }
    let by_hand = all.bodies.iter().filter(|body| body.role == Role::Crank || is_set_by_hand(plan, body));
    let mut reached: HashSet<Mover> = by_hand.map(|body| body.mover(Freedom::Turn)).collect();
    // The attendant sets a latch for the first card. From then on the needles must.
    let latches = Chain::ALL.into_iter().filter_map(|chain| all.find(Role::ChainLatch(chain), 0));
    let mut fresh: Vec<Mover> =
        reached.iter().copied().chain(latches.map(|latch| latch.mover(Freedom::Draw))).collect();
    while let Some(mover) = fresh.pop() {
        for push in wanted.remove(&mover).into_iter().flatten() {
            waiting[push].1 -= 1;
            fresh.extend((waiting[push].1 == 0 && reached.insert(waiting[push].0)).then_some(waiting[push].0));
        }
    }
    reached
}

/// The bodies that work some others, back as far as `is_passed` allows, with all that rides on them.
pub fn upstream(all: &Bodies, is_start: impl Fn(&Body) -> bool, is_passed: impl Fn(&Push) -> bool) -> Vec<bool> {
    let mut pushers = vec![Vec::new(); all.bodies.len()];
    for push in all.pushes.iter().filter(|push| is_passed(push)) {
        pushers[all.owner(push.on).body].extend(push.causes().map(|cause| all.owner(cause).body));
    }
    let (mut found, mut fresh) = (
        vec![false; all.bodies.len()],
        all.bodies.iter().filter(|body| is_start(body)).map(|body| body.index).collect::<Vec<_>>(),
    );
    while let Some(body) = fresh.pop() {
        if !std::mem::replace(&mut found[body], true) {
            fresh.extend(&pushers[body]);
        }
    }
    all.bodies.iter().map(|body| found[body.index] || body.parent.is_some_and(|parent| found[parent])).collect()
}
