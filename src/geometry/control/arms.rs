//! The selector arms, hanging in a row, with bars across them.
//!
//! An arm has a pin for each bar that concerns it. A pin that stands on a bar's hook holds the arm up; a
//! pin that falls on a bar's ramp slides the bar. Above the arms lies a drum for each barrel, whose
//! studs let them go, and above the drums are the reducing sectors that turn them.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::Range;

use glam::{DVec2, DVec3, dvec3};

use super::barrels::{BarrelDrive, barrel_step, foot_wheel, pinion_step, turning};
use super::feelers::{feeler, sliding};
use super::levers::LeverFrame;
use crate::deck::Chain;
use crate::deck::holes::Hole;
use crate::geometry::form::{Form, Metal, Piece};
use crate::geometry::member::{Member, Subassembly};
use crate::geometry::motion::Motion;
use crate::geometry::push::{Fit, Mover};
use crate::geometry::readers::{needle_movement, needle_port};
use crate::geometry::routing::dress::MITRE_TEETH;
use crate::geometry::routing::run::Gauge;
use crate::geometry::timing::Beat;
use crate::geometry::works::Works;
use crate::geometry::{Freedom, Movement, Spell};
use crate::plan::dimensions::{pitch_radius, polar};
use crate::plan::drive::Cam;
use crate::plan::{Plan, Role, Way};

/// How far an arm falls, and a bar or a sector slides.
const FALL: f64 = 0.2;
const ARMS: f64 = 0.42;
const BARS: f64 = 0.44;
const SECTORS: f64 = 0.9;
/// The bars' front and back, before the arms.
const FACE: [f64; 2] = [0.14, 0.3];
/// Above the arms' heads: the drums, and the sectors' shaft.
const DRUMS: f64 = 0.8;
const SHAFT: f64 = 3.1;
const DRUM_WHEEL: f64 = 0.5;

#[derive(Clone, PartialEq)]
enum BarKind {
    Feeler(usize),
    Needle(Chain, Hole),
    /// Slid by the arms that lead to a choice, it lets go that choice's own.
    Choice(Range<usize>),
    Sector(usize),
}

struct Bar {
    kind: BarKind,
    /// The arms that it can hold, and whether it must have slid to free each.
    hooks: Vec<(usize, bool)>,
    ramps: Vec<usize>,
}

fn bars(plan: &Plan) -> Vec<Bar> {
    let linkage = &plan.linkage;
    let kinds = (0..linkage.feelers.len()).map(BarKind::Feeler).chain((0..linkage.sectors.len()).map(BarKind::Sector));
    let mut bars: Vec<Bar> = kinds.map(|kind| Bar { kind, hooks: Vec::new(), ramps: Vec::new() }).collect();
    let mut fit = |kind: BarKind, hooks: &mut dyn Iterator<Item = (usize, bool)>, ramp: Option<usize>| {
        let known = bars.iter().position(|bar| bar.kind == kind).unwrap_or(bars.len());
        bars.extend((known == bars.len()).then(|| Bar { kind, hooks: Vec::new(), ramps: Vec::new() }));
        let new: Vec<_> = hooks.filter(|hook| !bars[known].hooks.contains(hook)).collect();
        bars[known].hooks.extend(new);
        bars[known].ramps.extend(ramp);
    };
    for (index, arm) in linkage.arms.iter().enumerate() {
        arm.notches.iter().for_each(|&(bar, so)| fit(BarKind::Feeler(bar), &mut [(index, so)].into_iter(), None));
        arm.lugs.iter().for_each(|&sector| fit(BarKind::Sector(sector), &mut std::iter::empty(), Some(index)));
        if !arm.lets_go.is_empty() {
            fit(BarKind::Choice(arm.lets_go.clone()), &mut arm.lets_go.clone().map(|arm| (arm, true)), Some(index));
        }
    }
    for chain in Chain::ALL.into_iter().filter(|_| plan.mill.is_some()) {
        for trip in &linkage.trips[chain as usize] {
            for (hole, so) in [(trip.needle, true)].into_iter().chain(trip.shifted) {
                fit(BarKind::Needle(chain, hole), &mut trip.arms.clone().map(|arm| (arm, so)), None);
            }
        }
    }
    bars
}

/// Where everything is along the row, from the left.
pub struct ArmRack {
    origin: DVec3,
    bars: Vec<Bar>,
    arms: Vec<f64>,
    sectors: Vec<f64>,
    /// Each barrel's drum, from end to end.
    drums: Vec<[f64; 2]>,
    length: f64,
    height: f64,
}

/// What the rest of the engine is told by the drums.
pub struct Drums {
    pub barrels: Vec<BarrelDrive>,
    /// The line that says that some barrel shows a vertical.
    pub at_work: usize,
}

impl ArmRack {
    /// `place` gives its left foot from its height.
    pub fn set_out(plan: &Plan, place: impl Fn(f64) -> DVec3) -> Self {
        let (linkage, mut x) = (&plan.linkage, 1.2);
        let (mut arms, mut sectors, mut drums) =
            (vec![f64::NAN; linkage.arms.len()], vec![0.0; linkage.sectors.len()], Vec::new());
        let mut next = |by: f64| {
            x += by;
            x - by
        };
        for (index, barrel) in plan.barrels.iter().enumerate() {
            let start = next(2.0);
            (0..sectors.len())
                .filter(|&sector| linkage.sectors[sector].barrel == index)
                .for_each(|sector| sectors[sector] = next(SECTORS));
            barrel.verticals.iter().flat_map(|vertical| vertical.arms.clone()).for_each(|arm| arms[arm] = next(ARMS));
            drums.push([start, next(0.6) - 0.1]);
        }
        arms.iter_mut().filter(|x| x.is_nan()).for_each(|x| *x = next(ARMS));
        let bars = bars(plan);
        let height = (bars.len() + 2) as f64 * BARS;
        Self { origin: place(height + SHAFT + 2.0), bars, arms, sectors, drums, length: next(0.0) + 0.4, height }
    }

    fn row(&self, bar: usize) -> f64 {
        (bar + 1) as f64 * BARS
    }

    pub fn build(&self, works: &mut Works, levers: &LeverFrame) -> Drums {
        let plan = works.plan;
        works.all.unit = Subassembly::Arms;
        let arms: Vec<Mover> = (0..self.arms.len()).map(|arm| self.arm(works, arm)).collect();
        let (drums, barrels): (Vec<Mover>, Vec<BarrelDrive>) =
            (0..plan.barrels.len()).map(|barrel| self.drum(works, barrel)).unzip();
        let at_work = works.any(Role::BarrelStand(0), &barrels.iter().map(|barrel| barrel.line).collect::<Vec<_>>());
        // A card, or the crank, calls only when the barrels were at rest.
        let was_at_rest = Motion::Earlier(works.lines[at_work].movement.motion.clone().inverted().into());
        let on_call = |beat: Beat| Movement {
            motion: Motion::of(Role::Cam(Cam::Order)).and(was_at_rest.clone()),
            ..beat.movement(plan)
        };
        let [lifting, homing] = self.bails(works, at_work, on_call(Beat::Flick));
        let shaft = self.shaft(works, at_work, on_call(Beat::Step));
        let bars: Vec<Mover> = (0..self.bars.len()).map(|bar| self.bar(works, levers, bar, homing)).collect();
        works.all.unit = Subassembly::Arms;

        let mut lets_go = vec![Vec::new(); arms.len()];
        for (bar, &mover) in self.bars.iter().zip(&bars) {
            bar.ramps.iter().for_each(|&arm| _ = works.all.push(arms[arm], Fit::Bearing, mover));
            // Of the hooks that an arm must be clear of, those of needles and choices are the ones that let it go.
            bar.hooks
                .iter()
                .filter(|hook| hook.1)
                .for_each(|hook| lets_go[hook.0].push((mover, matches!(bar.kind, BarKind::Feeler(_)))));
            if let BarKind::Sector(sector) = bar.kind {
                self.sector(works, sector, [mover, shaft, drums[plan.linkage.sectors[sector].barrel]]);
            }
        }
        for (index, &arm) in arms.iter().enumerate() {
            let hooks = lets_go[index].iter().map(|hook| hook.0);
            let place = plan.places().find(|&place| plan.vertical(place).arms.contains(&index));
            if place.is_some() || plan.linkage.crank.contains(&index) || lets_go[index].iter().any(|hook| !hook.1) {
                let push = works.all.push(lifting, Fit::Bearing, arm).with(hooks.clone()).resting(hooks.chain([arm]));
                if let Some(place) = place {
                    push.with([drums[place.barrel]]).when(
                        Role::Barrel(place.barrel),
                        0,
                        Way::Turn,
                        place.vertical as f64 + 1.0,
                    );
                }
            }
        }
        self.frame(works);
        Drums { barrels, at_work }
    }

    fn arm(&self, works: &mut Works, index: usize) -> Mover {
        let concerns = |bar: &Bar| bar.ramps.contains(&index) || bar.hooks.iter().any(|hook| hook.0 == index);
        let role = Role::SelectorArm(index);
        let strip = vec![Form::slab(0.1, [0.0, self.height], 0.1).of(Metal::Brass)];
        let at = self.origin + DVec3::X * self.arms[index];
        let arm = works.all.add(role, at, strip).moved(Freedom::Lift, -FALL, &Motion::of(role).during(Spell::First));
        for bar in (0..self.bars.len()).filter(|&bar| concerns(&self.bars[bar])) {
            let pin = vec![Form::rod(DVec3::ZERO, DVec3::Z * 0.36, 0.05).of(Metal::BluedSteel)];
            let pin = works.all.add(role, at + DVec3::Y * (self.row(bar) + 0.25), pin).called(Member::Pin).on(arm.body);
            pin.moving([crate::geometry::Pose::lifted(-FALL)]);
        }
        arm
    }

    fn bar(&self, works: &mut Works, levers: &LeverFrame, index: usize, homing: Mover) -> Mover {
        let (bar, at) = (&self.bars[index], self.origin + DVec3::Y * self.row(index));
        let middle = FACE[0].midpoint(FACE[1]);
        let mut pieces: Vec<Piece> = Vec::new();
        for &(arm, so) in &bar.hooks {
            let (x, side) = if so { (self.arms[arm], 1.0) } else { (self.arms[arm] - FALL, -1.0) };
            pieces.push(Form::block([x - 0.06 * side, x + 0.12 * side], [0.16, 0.2], FACE).of(Metal::BluedSteel));
            pieces.push(Form::block([x + 0.07 * side, x + 0.12 * side], [0.0, 0.16], FACE).of(Metal::BluedSteel));
        }
        let ramp = |x: f64| Form::rod((x - 0.17, -0.048, middle), (x + 0.075, 0.197, middle), 0.04).of(Metal::Bronze);
        pieces.extend(bar.ramps.iter().map(|&arm| ramp(self.arms[arm])));
        let mut reaches: Vec<f64> =
            bar.hooks.iter().map(|hook| hook.0).chain(bar.ramps.iter().copied()).map(|arm| self.arms[arm]).collect();
        let falling = |arms: &[usize]| {
            Motion::most(arms.iter().map(|&arm| Motion::of(Role::SelectorArm(arm)))).during(Spell::First)
        };
        let (part, member, movement) = match bar.kind {
            BarKind::Feeler(feeler) => {
                reaches.extend([0.0, self.length - 0.4]);
                pieces.extend(Form::coil(dvec3(0.6, -0.05, middle), dvec3(1.1, -0.05, middle), 0.13));
                pieces.push(Form::block([-0.4, -0.25], [-0.1, 0.0], [FACE[0], 0.9]).of(Metal::Steel));
                ((Role::FeelerBar(feeler), 0), None, sliding(feeler))
            }
            BarKind::Needle(chain, hole) => {
                reaches.push(0.0);
                ((Role::Needle(chain), hole.place()), Some(Member::Slide), needle_movement(chain, hole))
            }
            BarKind::Choice(ref arms) => ((Role::SelectorArm(arms.start), 0), Some(Member::Slide), falling(&bar.ramps)),
            BarKind::Sector(sector) => {
                let (x, y, role) =
                    (self.sectors[sector] - 0.26, self.height + SHAFT - self.row(index), Role::ReducingSector(sector));
                let fork = [dvec3(x, -0.05, middle), dvec3(x, -0.05, 0.8), dvec3(x, y, 0.8), dvec3(x, y, 0.305)];
                pieces.extend(fork.windows(2).map(|ends| Form::rod(ends[0], ends[1], 0.05).of(Metal::Steel)));
                reaches.push(x);
                ((role, 0), Some(Member::Slide), Motion::of(role).during(Spell::First))
            }
        };
        let ends = [
            reaches.iter().copied().fold(f64::MAX, f64::min) - 0.4,
            reaches.iter().copied().fold(f64::MIN, f64::max) + 0.4,
        ];
        pieces.insert(0, Form::block(ends, [-0.1, 0.0], FACE).of(Metal::Steel));
        works.all.unit = Subassembly::Arms;
        let body = works.all.add(part.0, at, pieces).numbered(part.1);
        body.member = member;
        // A sector that no arm has a lug for never moves.
        let is_used = !bar.ramps.is_empty() || !bar.hooks.is_empty();
        let mover = if is_used { body.moved(Freedom::Slide, FALL, &movement) } else { body.mover(Freedom::Slide) };
        let port =
            |works: &mut Works, z: f64| works.rod(mover, Gauge::Fine, at + dvec3(-0.35, -0.05, z), &[DVec3::X * -1.0]);
        match bar.kind {
            BarKind::Feeler(index) => {
                works.all.push(homing, Fit::Bearing, mover).resting([mover]);
                for (feeling, z) in feeler(works, levers, index).into_iter().zip([middle, 0.85]) {
                    let port = port(works, z);
                    works.join(port, feeling.port).with = feeling.touches;
                }
            }
            BarKind::Needle(chain, hole) => {
                let (needle, port) = (needle_port(works, chain, hole), port(works, middle));
                works.join(needle, port);
            }
            _ => {}
        }
        mover
    }

    /// One bail lifts the fallen arms, and as it rises shoulders another, which pushes the feelers' bars home.
    fn bails(&self, works: &mut Works, at_work: usize, on_call: Movement) -> [Mover; 2] {
        let (role, flick) = (Role::Cam(Cam::Advance), Beat::Flick.movement(works.plan));
        let either = Movement { motion: Motion::most([flick.motion.clone(), on_call.motion.clone()]), ..flick };
        let end = self.length + FALL;
        let bail = vec![
            Form::block([0.6, end + 0.5], [-FALL - 0.25, -FALL], [-0.12, 0.12]).of(Metal::BluedSteel),
            Form::rod((end + 0.24, -FALL, 0.1), (end + 0.54, 0.1, 0.1), 0.06).of(Metal::BluedSteel),
        ];
        let lifting = works.all.add(role, self.origin, bail).called(Member::Bail).moved(Freedom::Lift, FALL, &either);
        let feelers = self.row(works.plan.linkage.feelers.len());
        let upright = vec![Form::block([end, end + 0.26], [-0.1, feelers], [0.05, 0.35]).of(Metal::BluedSteel)];
        let homing =
            works.all.add(role, self.origin, upright).called(Member::Bail).moved(Freedom::Slide, -FALL, &either);
        works.all.push(lifting, Fit::Meshed, homing).holding();
        let [one, other] = [1.2, 2.6]
            .map(|x| works.rod(lifting, Gauge::Stout, self.origin + dvec3(x, -0.4, 0.0), &[DVec3::Y * -0.75]));
        works.followed.push((Beat::Flick, one));
        let duty = works.duty(at_work, Beat::Press, &[], other);
        (duty.movement, duty.is_inverted) = (on_call, true);
        [lifting, homing]
    }

    /// The sectors' shaft goes once round whenever arms may have fallen. A ratchet at each end lets either cam turn it.
    fn shaft(&self, works: &mut Works, at_work: usize, on_call: Movement) -> Mover {
        let (step, end) = (Beat::Step.movement(works.plan), self.length + 0.4);
        let either = Movement { motion: Motion::most([step.motion.clone(), on_call.motion.clone()]), ..step };
        let mut pieces = vec![Form::round(DVec2::ZERO, 0.14, [0.0, end]).of(Metal::Steel)];
        pieces.extend([0.0, end - 0.2].map(|y| Form::gear(8, [y, y + 0.2]).of(Metal::BluedSteel)));
        let at = self.origin + DVec3::Y * (self.height + SHAFT);
        let shaft =
            works.all.add(Role::Cam(Cam::Advance), at, pieces).called(Member::Spindle).lying(DVec3::X, -DVec3::Y);
        let shaft = shaft.jointed([either.by(Freedom::Turn, -TAU)]).mover(Freedom::Turn);
        let [one, other] = [(0.05, -1.0), (end - 0.05, 1.0)]
            .map(|(x, way)| works.spindle(shaft, Gauge::Stout, at + DVec3::X * x, &[DVec3::X * way]));
        works.followed.push((Beat::Step, one));
        let duty = works.duty(at_work, Beat::Call, &[], other);
        (duty.movement, duty.is_inverted) = (on_call, true);
        shaft
    }

    /// The teeth of a drum's wheels for each vertical, and how many they have in all.
    fn teeth(plan: &Plan, barrel: usize) -> (usize, u8) {
        let places = plan.barrels[barrel].places();
        (10_usize.div_ceil(places), (10_usize.div_ceil(places) * places).min(69) as u8)
    }

    fn drum(&self, works: &mut Works, index: usize) -> (Mover, BarrelDrive) {
        let (plan, role, [start, end]) = (works.plan, Role::Barrel(index), self.drums[index]);
        let (barrel, turning, at) =
            (&plan.barrels[index], turning(plan, index), self.origin + DVec3::Y * (self.height + DRUMS));
        let (step, first) =
            (barrel_step(barrel), barrel.verticals.iter().flat_map(|vertical| vertical.arms.clone()).next());
        // Its own x is straight down, and its own z toward the visitor.
        let mut pieces = vec![
            Form::round(DVec2::ZERO, 0.48, [first.map_or(end - 0.3, |arm| self.arms[arm] - 0.2), end]).of(Metal::Brass),
            Form::round(DVec2::ZERO, 0.15, [start - 0.1, end]).of(Metal::Steel),
            Form::Band {
                radii: [0.15, 0.75],
                bearings: [-FRAC_PI_2 + step / 2.0, -FRAC_PI_2 + TAU - step / 2.0],
                y: [start, start + 0.2],
            }
            .of(Metal::Bronze),
        ];
        for (vertical, place) in barrel.verticals.iter().zip(1..).filter(|(vertical, _)| !vertical.arms.is_empty()) {
            let (bearing, over) = (
                -f64::from(place) * step,
                [self.arms[vertical.arms.start] - 0.1, self.arms[vertical.arms.end - 1] + 0.1],
            );
            pieces.push(
                Form::arm(polar(bearing, 0.4), polar(bearing, DRUMS - 0.04), [0.14, 0.08], over).of(Metal::BluedSteel),
            );
        }
        let drum = works.all.add(role, at, pieces).called(Member::Drum).lying(DVec3::X, -DVec3::Y);
        let drum = drum.jointed([turning.by(Freedom::Turn, step)]).mover(Freedom::Turn);
        let wheel = |works: &mut Works, teeth: u8, radius: f64, at: DVec3| {
            let scale = radius / pitch_radius(teeth);
            let wheel =
                works.all.add(role, at, vec![Form::gear(teeth, [-0.07 / scale, 0.07 / scale]).of(Metal::Bronze)]);
            wheel.called(Member::Wheel).lying(DVec3::X, -DVec3::Y).scaled(scale).index
        };
        for sector in (0..self.sectors.len()).filter(|&sector| plan.linkage.sectors[sector].barrel == index) {
            let ring =
                wheel(works, Self::teeth(plan, index).1, DRUM_WHEEL, at + DVec3::X * (self.sectors[sector] + FALL));
            works.all.bodies[ring].on(drum.body);
        }
        let (teeth, driving) = (foot_wheel(barrel).teeth, at + DVec3::X * (start + 0.8));
        let (large, small) = (wheel(works, teeth, 0.8, driving), 0.8 * f64::from(MITRE_TEETH) / f64::from(teeth));
        let large = works.all.bodies[large].on(drum.body).mover(Freedom::Turn);
        let driving = driving - DVec3::Z * (0.8 + small);
        let pinion = wheel(works, MITRE_TEETH, small, driving);
        let pinion =
            works.all.bodies[pinion].jointed([turning.by(Freedom::Turn, pinion_step(barrel))]).mover(Freedom::Turn);
        works.all.push(large, Fit::Meshed, pinion);
        let pinion = works.spindle(pinion, Gauge::Stout, driving, &[DVec3::X * 0.9]);

        // A ring with a gap at the blank place pushes out a plunger at every vertical.
        let showing = turning.motion.cut((0..barrel.places()).map(|place| place > 0)).during(Spell::Middle);
        let (nose, at) = (
            vec![Form::arm((0.0, -0.04), (0.0, -0.7), [0.08, 0.2], [-0.08, 0.08]).of(Metal::BluedSteel)],
            at + dvec3(start + 0.1, 0.0, -0.55),
        );
        let nose = works.all.add(role, at, nose).called(Member::Nose).moved(Freedom::Draw, -FALL, &showing);
        works.all.push(drum, Fit::Meshed, nose);
        let port = works.rod(nose, Gauge::Fine, at - DVec3::Z * 0.65, &[DVec3::Z * -1.2]);
        (drum, BarrelDrive { pinion, line: works.told(port) })
    }

    /// The sectors of one barrel follow each other round the shaft, so that each has its turn.
    fn sector(&self, works: &mut Works, index: usize, [bar, shaft, drum]: [Mover; 3]) {
        let (plan, role) = (works.plan, Role::ReducingSector(index));
        let (own, (each, wheel)) = (plan.linkage.sectors[index], Self::teeth(plan, plan.linkage.sectors[index].barrel));
        let scale = DRUM_WHEEL / pitch_radius(wheel);
        let teeth = (f64::from(wheel) * (SHAFT - DRUMS - DRUM_WHEEL) / DRUM_WHEEL).round() as u8;
        let count = (usize::from(own.teeth) * each).min(usize::from(wheel)) as i32;
        let first = i32::from(teeth) / 4 + count - each as i32;
        let pieces = vec![
            Form::Gear {
                teeth,
                phase: 0.0,
                arc: Some([first, first + count - 1]),
                bore: 0.2,
                y: [-0.07 / scale, 0.07 / scale],
            }
            .of(Metal::Steel),
            Form::round(DVec2::ZERO, 0.3 / scale, [-0.36 / scale, 0.09 / scale]).of(Metal::Brass),
        ];
        let (at, turning) =
            (self.origin + dvec3(self.sectors[index], self.height + SHAFT, 0.0), works.all.joint(shaft).clone());
        let sector = works.all.add(role, at, pieces).lying(DVec3::X, -DVec3::Y).scaled(scale).moved(
            Freedom::Turn,
            turning.rate,
            &turning.movement,
        );
        works.all.push(shaft, Fit::Pinned, sector);
        if let Some(sliding) = works.all.bodies[bar.body].joint(Freedom::Slide).cloned() {
            let slid = works.all.bodies[sector.body].moved(Freedom::Lift, FALL, &sliding.movement);
            works.all.push(bar, Fit::Pinned, slid);
            let push = works.all.push(sector, Fit::Meshed, drum).needs([slid]).resting([drum]);
            push.when(Role::Cam(Cam::Advance), 0, Way::Turn, f64::from(first) / f64::from(teeth));
        }
    }

    fn frame(&self, works: &mut Works) {
        let (foot, top) = (-1.3, self.height + SHAFT + 0.5);
        let standard = |x: f64| Form::block([x - 0.2, x + 0.2], [foot, top], [-0.5, 0.1]);
        let rail = |y: f64| Form::block([0.2, self.length], [y - 0.2, y + 0.2], [-0.4, -0.1]);
        let frame = [standard(0.4), standard(self.length - 0.1), rail(0.6), rail(self.height - 0.5)];
        works.all.add(Role::Stand, self.origin, frame.map(|form| form.of(Metal::CastIron)).into()).pierced();
    }

    /// Where its standards end.
    pub fn feet(&self) -> [DVec3; 2] {
        [0.4, self.length - 0.1].map(|x| self.origin + dvec3(x, -1.3, -0.2))
    }
}
