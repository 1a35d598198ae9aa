//! Following the pushes from the crank. Each counts only if the drawn solids touch in the poses that it has.

use bevy::platform::collections::{HashMap, HashSet};
use glam::DVec3;

use crate::deck::Chain;
use crate::geometry::motion::{Stance, Standing};
use crate::geometry::push::{Fit, Mover, Push};
use crate::geometry::solid::{Solid, solids};
use crate::geometry::timing::orders;
use crate::geometry::{Bodies, Body, Freedom};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::CAGE;
use crate::plan::{Missing, Plan, Role};

/// In inches: the widest gap that is a touch, and the deepest that one face may be in another.
const TOUCH: f64 = 0.03;
const SUNK: f64 = 0.06;

pub struct Reach {
    pub moving_parts: usize,
    pub unreached: Vec<String>,
    pub idle: Vec<String>,
    pub faults: Vec<String>,
}

pub fn check(plan: &Plan, all: &Bodies, missing: &Missing) -> Reach {
    let surveyor = Surveyor::new(plan, all);
    let measured: Vec<Option<String>> = all.pushes.iter().map(|push| surveyor.fault(push)).collect();
    let loose: HashSet<usize> = all.bodies.iter().filter(|body| surveyor.is_loose(body)).map(|body| body.index).collect();
    let is_out = |body: &Body, cage: usize| {
        let is_lock = matches!(body.role, Role::Lock(stack) if missing.locks || missing.stuck.contains(&stack));
        body.member.is_none() && (is_lock || missing.parts.contains(&(body.role, body.cage(cage))))
    };
    let reached = follow(plan, all, &|push| measured[push].is_none(), &is_out);
    let meant = follow(plan, all, &|_| true, &|_, _| false);

    let (mut moving_parts, mut unreached, mut idle) = (0, Vec::new(), Vec::new());
    // A part's own name comes before those of the rods that work it.
    for body in [true, false].into_iter().flat_map(|own| all.bodies.iter().filter(move |body| body.member.is_none() == own)) {
        let freedoms = all.freedoms(body);
        for cage in body.copies().filter(|&cage| !freedoms.is_empty() && !is_out(body, cage) && !is_set_by_hand(plan, body)) {
            let is_in = |set: &HashSet<Mover>| freedoms.iter().all(|&way| set.contains(&all.owner(body.mover(way).in_cage(cage))));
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
    let loose = loose.into_iter().map(|body| format!("{} does not touch what carries it", body.describe(plan).0));
    Reach { moving_parts, unreached, idle, faults: measured.into_iter().flatten().chain(loose).collect() }
}

/// A lever that no order moves is the attendant's, and stands still while the engine runs.
fn is_set_by_hand(plan: &Plan, body: &Body) -> bool {
    let is_ordered = |lever| !orders(plan, |stud| matches!(stud, Stud::Lever(own, _) if own == lever)).is_empty();
    matches!(body.role, Role::Lever(lever) if body.member.is_none() && !is_ordered(lever))
}

/// A mover of a push that is repeated, so many cages up.
fn risen(all: &Bodies, mover: Mover, rise: usize) -> Mover {
    mover.in_cage(mover.cage + rise * usize::from(all.bodies[mover.body].cages.is_some()))
}

/// Every motion that the crank gives, through the pushes that are sound and the parts that are there.
fn follow(plan: &Plan, all: &Bodies, is_sound: &dyn Fn(usize) -> bool, is_out: &dyn Fn(&Body, usize) -> bool) -> HashSet<Mover> {
    // For each push in each cage: what it gives, and how many causes it still waits for.
    let (mut waiting, mut wanted) = (Vec::new(), HashMap::<Mover, Vec<usize>>::new());
    for push in all.pushes.iter().enumerate().filter(|(index, _)| is_sound(*index)).map(|(_, push)| push) {
        for rise in push.rises.clone() {
            let each = || push.causes().chain([push.on]).map(|mover| risen(all, mover, rise));
            if !each().any(|mover| is_out(&all.bodies[mover.body], mover.cage)) {
                push.causes().for_each(|cause| wanted.entry(all.owner(risen(all, cause, rise))).or_default().push(waiting.len()));
                waiting.push((all.owner(risen(all, push.on, rise)), push.causes().count()));
            }
        }
    }
    let by_hand = all.bodies.iter().filter(|body| body.role == Role::Crank || is_set_by_hand(plan, body));
    let mut reached: HashSet<Mover> = by_hand.map(|body| body.mover(Freedom::Turn)).collect();
    // The attendant sets a latch for the first card. From then on the needles must.
    let latches = Chain::ALL.into_iter().filter_map(|chain| all.find(Role::ChainLatch(chain), 0));
    let mut fresh: Vec<Mover> = reached.iter().copied().chain(latches.map(|latch| latch.mover(Freedom::Draw))).collect();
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
    let (mut found, mut fresh) = (vec![false; all.bodies.len()], all.bodies.iter().filter(|body| is_start(body)).map(|body| body.index).collect::<Vec<_>>());
    while let Some(body) = fresh.pop() {
        if !std::mem::replace(&mut found[body], true) {
            fresh.extend(&pushers[body]);
        }
    }
    all.bodies.iter().map(|body| found[body.index] || body.parent.is_some_and(|parent| found[parent])).collect()
}

/// Where the first thing that pushes a body touches it.
pub fn where_pushed(plan: &Plan, all: &Bodies, body: usize, cage: usize) -> Option<DVec3> {
    let is_on_it = |push: &&Push| all.owner(push.on).body == body || push.on.body == body;
    let (push, surveyor) = (all.pushes.iter().find(is_on_it)?, Surveyor::new(plan, all));
    let (working, rise) = (surveyor.working(push), cage.saturating_sub(push.on.cage));
    let [ones, others] = [push.by, push.on].map(|mover| surveyor.solids(mover.body, mover.cage, &working));
    let pairs = ones.iter().flat_map(|one| others.iter().map(move |other| (one.gap(other), one.bounds, other.bounds)));
    let (_, one, other) = pairs.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(one.0.max(other.0).midpoint(one.1.min(other.1)) + DVec3::Y * rise as f64 * CAGE)
}

struct Surveyor<'a> {
    plan: &'a Plan,
    all: &'a Bodies,
    /// By body: those that are fixed to it, and so push and are pushed for it.
    fixtures: Vec<Vec<usize>>,
}

impl<'a> Surveyor<'a> {
    fn new(plan: &'a Plan, all: &'a Bodies) -> Self {
        let mut fixtures = vec![Vec::new(); all.bodies.len()];
        for body in all.bodies.iter().filter(|body| body.joints.is_empty() && body.cages.is_none()) {
            body.parent.into_iter().for_each(|parent| fixtures[parent].push(body.index));
        }
        Self { plan, all, fixtures }
    }

    fn solids(&self, body: usize, cage: usize, now: &dyn Standing) -> Vec<Solid> {
        let each = [(body, cage)].into_iter().chain(self.fixtures[body].iter().map(|&fixture| (fixture, 0)));
        each.flat_map(|(body, cage)| solids(self.all, &self.all.bodies[body], self.all.place_at(body, cage, now))).collect()
    }

    /// Whether it is carried by something that it does not touch.
    fn is_loose(&self, body: &Body) -> bool {
        let (rest, cage) = (Stance::default(), body.copies().start);
        body.parent.is_some_and(|parent| {
            let carrier = &self.all.bodies[parent];
            let place = self.all.place_at(parent, carrier.cages.as_ref().map_or(0, |_| cage), &rest);
            gap(&self.solids(body.index, cage, &rest), &solids(self.all, carrier, place).collect::<Vec<_>>()) > TOUCH
        })
    }

    fn working(&self, push: &Push) -> Stance {
        let mut working = push.stance.clone();
        for mover in push.causes().chain([push.on]).filter(|mover| !push.resting.contains(mover)).map(|mover| self.all.owner(mover)) {
            for joint in self.all.bodies[mover.body].joints.iter().filter(|joint| joint.freedom == mover.freedom) {
                joint.movement.motion.work(mover.cage, &mut working);
            }
        }
        working
    }

    fn fault(&self, push: &Push) -> Option<String> {
        let stances = [Some(self.working(push)), (push.fit == Fit::Pinned).then(Stance::default)];
        let name = |mover: Mover| self.all.bodies[mover.body].name(self.plan, mover.cage);
        stances.iter().flatten().find_map(|stance| {
            let pushed = self.solids(push.on.body, push.on.cage, stance);
            [push.by].iter().chain(&push.with).find_map(|&by| match gap(&self.solids(by.body, by.cage, stance), &pushed) {
                gap if gap > TOUCH => Some(format!("{} misses {} by {gap:.2} inches", name(by), name(push.on))),
                gap if gap < -SUNK && push.fit == Fit::Bearing => Some(format!("{} sinks {:.2} inches into {}", name(by), -gap, name(push.on))),
                _ => None,
            })
        })
    }
}

/// The least distance between two sets of solids, or the deepest that they overlap.
fn gap(ones: &[Solid], others: &[Solid]) -> f64 {
    let mut pairs: Vec<_> = ones.iter().flat_map(|one| others.iter().map(move |other| (one.at_least(other), one, other))).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    pairs.into_iter().fold(f64::MAX, |least, (at_least, one, other)| if at_least < least { least.min(one.gap(other)) } else { least })
}
