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
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::readers::{needle_movement, needle_port};
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::MITRE_TEETH;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TickPhase, TimedTravel};
use crate::index::{self, TiVec};
use crate::plan::dimensions::{pitch_radius, polar};
use crate::plan::drive::Cam;
use crate::plan::{ArmId, BarrelId, FeelerId, JointAxis, Plan, Role, SectorId};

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
    Feeler(FeelerId),
    Needle(Chain, Hole),
    /// Slid by the arms that lead to a choice, it lets go that choice's own.
    Choice(Range<ArmId>),
    Sector(SectorId),
}

struct Bar {
    kind: BarKind,
    /// The arms that it can hold, and whether it must have slid to free each.
    hooks: Vec<(ArmId, bool)>,
    ramps: Vec<ArmId>,
}

fn bars(plan: &Plan) -> Vec<Bar> {
    let linkage = &plan.linkage;
    let kinds = linkage.feelers.keys().map(BarKind::Feeler).chain(linkage.sectors.keys().map(BarKind::Sector));
    let mut bars: Vec<Bar> = kinds.map(|kind| Bar { kind, hooks: Vec::new(), ramps: Vec::new() }).collect();
    let mut fit = |kind: BarKind, hooks: &mut dyn Iterator<Item = (ArmId, bool)>, ramp: Option<ArmId>| {
        let known = bars.iter().position(|bar| bar.kind == kind).unwrap_or(bars.len());
        bars.extend((known == bars.len()).then(|| Bar { kind, hooks: Vec::new(), ramps: Vec::new() }));
        let new: Vec<_> = hooks.filter(|hook| !bars[known].hooks.contains(hook)).collect();
        bars[known].hooks.extend(new);
        bars[known].ramps.extend(ramp);
    };
    for (index, arm) in linkage.arms.iter_enumerated() {
        arm.notches.iter().for_each(|&(bar, so)| fit(BarKind::Feeler(bar), &mut [(index, so)].into_iter(), None));
        arm.lugs.iter().for_each(|&sector| fit(BarKind::Sector(sector), &mut std::iter::empty(), Some(index)));
        if let Some(bar) = arm.slides {
            fit(BarKind::Feeler(bar), &mut std::iter::empty(), Some(index));
        }
        if !arm.lets_go.is_empty() {
            fit(
                BarKind::Choice(arm.lets_go.clone()),
                &mut index::each(&arm.lets_go).map(|arm| (arm, true)),
                Some(index),
            );
        }
    }
    for chain in Chain::ALL.into_iter().filter(|_| plan.mill.is_some()) {
        for trip in &linkage.trips[chain as usize] {
            for (hole, so) in [(trip.needle, true)].into_iter().chain(trip.shifted) {
                fit(BarKind::Needle(chain, hole), &mut index::each(&trip.arms).map(|arm| (arm, so)), None);
            }
        }
    }
    bars
}

/// Where everything is along the row, from the left.
pub struct ArmRack {
    origin: DVec3,
    bars: Vec<Bar>,
    arms: TiVec<ArmId, f64>,
    sectors: TiVec<SectorId, f64>,
    /// Each barrel's drum, from end to end.
    drums: TiVec<BarrelId, [f64; 2]>,
    length: f64,
    height: f64,
}

/// What the rest of the engine is told by the drums.
pub struct Drums {
    pub barrels: TiVec<BarrelId, BarrelDrive>,
    /// The line that says that some barrel shows a vertical.
    pub at_work: LineId,
}

impl ArmRack {
    /// `place` gives its left foot from its height.
    pub fn set_out(plan: &Plan, place: impl Fn(f64) -> DVec3) -> Self {
        let (linkage, mut x) = (&plan.linkage, 1.2);
        let (mut arms, mut sectors, mut drums) = (
            TiVec::from(vec![f64::NAN; linkage.arms.len()]),
            TiVec::from(vec![0.0; linkage.sectors.len()]),
            TiVec::new(),
        );
        let mut next = |by: f64| {
            x += by;
            x - by
        };
        for (index, barrel) in plan.barrels.iter_enumerated() {
            let start = next(2.0);
            linkage
                .sectors
                .keys()
                .filter(|&sector| linkage.sectors[sector].barrel == index)
                .for_each(|sector| sectors[sector] = next(SECTORS));
            barrel
                .verticals
                .iter()
                .flat_map(|vertical| index::each(&vertical.arms))
                .for_each(|arm| arms[arm] = next(ARMS));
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

    pub fn build(&self, builder: &mut GeometryBuilder, levers: &LeverFrame) -> Drums {
        let plan = builder.plan;
        builder.model.unit = Subassembly::Arms;
        let arms: TiVec<ArmId, JointId> = self.arms.keys().map(|arm| self.arm(builder, arm)).collect();
        let (drums, barrels): (TiVec<BarrelId, JointId>, TiVec<BarrelId, BarrelDrive>) =
            plan.barrels.keys().map(|barrel| self.drum(builder, barrel)).unzip();
        let at_work = builder
            .bank
            .any(Role::BarrelStand(BarrelId(0)), &barrels.iter().map(|barrel| barrel.line).collect::<Vec<_>>());
        // A card, or the crank, calls only when the barrels were at rest.
        let was_at_rest = Travel::Earlier(builder.bank.lines[at_work].movement.travel.clone().inverted().into());
        let on_call = |beat: Beat| TimedTravel {
            travel: Travel::of(Role::Cam(Cam::Order)).and(was_at_rest.clone()),
            ..beat.movement(plan)
        };
        let [lifting, homing] = self.bails(builder, at_work, on_call(Beat::Flick));
        let shaft = self.shaft(builder, at_work, on_call(Beat::Step));
        let bars: Vec<JointId> = (0..self.bars.len()).map(|bar| self.bar(builder, levers, bar, homing)).collect();
        builder.model.unit = Subassembly::Arms;

        let mut lets_go = TiVec::<ArmId, _>::from(vec![Vec::new(); arms.len()]);
        for (bar, &joint_id) in self.bars.iter().zip(&bars) {
            bar.ramps.iter().for_each(|&arm| _ = builder.model.push(arms[arm], Fit::Bearing, joint_id));
            // Of the hooks that an arm must be clear of, those of needles and choices are the ones that let it go.
            bar.hooks
                .iter()
                .filter(|hook| hook.1)
                .for_each(|hook| lets_go[hook.0].push((joint_id, matches!(bar.kind, BarKind::Feeler(_)))));
            if let BarKind::Sector(sector) = bar.kind {
                self.sector(builder, sector, [joint_id, shaft, drums[plan.linkage.sectors[sector].barrel]]);
            }
        }
        for (index, &arm) in arms.iter_enumerated() {
            let hooks = lets_go[index].iter().map(|hook| hook.0);
            let place = plan.places().find(|&place| plan.vertical(place).arms.contains(&index));
            let is_always_let_go = plan.linkage.crank.contains(&index) || plan.linkage.comparing.contains(&index);
            if place.is_some() || is_always_let_go || lets_go[index].iter().any(|hook| !hook.1) {
                let push =
                    builder.model.push(lifting, Fit::Bearing, arm).with(hooks.clone()).resting(hooks.chain([arm]));
                if let Some(place) = place {
                    push.with([drums[place.barrel]]).when(
                        Role::Barrel(place.barrel),
                        0,
                        JointAxis::Turn,
                        place.vertical as f64 + 1.0,
                    );
                }
            }
        }
        self.frame(builder);
        Drums { barrels, at_work }
    }

    fn arm(&self, builder: &mut GeometryBuilder, index: ArmId) -> JointId {
        let concerns = |bar: &Bar| bar.ramps.contains(&index) || bar.hooks.iter().any(|hook| hook.0 == index);
        let role = Role::SelectorArm(index);
        let strip = vec![Form::slab(0.1, [0.0, self.height], 0.1).of(Metal::Brass)];
        let at = self.origin + DVec3::X * self.arms[index];
        let arm = builder.model.add(role, at, strip).moved(
            JointAxis::Lift,
            -FALL,
            &Travel::of(role).during(TickPhase::First),
        );
        for bar in (0..self.bars.len()).filter(|&bar| concerns(&self.bars[bar])) {
            let pin = vec![Form::rod(DVec3::ZERO, DVec3::Z * 0.36, 0.05).of(Metal::DarkSteel)];
            let pin =
                builder.model.add(role, at + DVec3::Y * (self.row(bar) + 0.25), pin).called(Member::Pin).on(arm.body);
            pin.moving([crate::geometry::Pose::lifted(-FALL)]);
        }
        arm
    }

    fn bar(&self, builder: &mut GeometryBuilder, levers: &LeverFrame, index: usize, homing: JointId) -> JointId {
        let (bar, at) = (&self.bars[index], self.origin + DVec3::Y * self.row(index));
        let middle = FACE[0].midpoint(FACE[1]);
        let mut pieces: Vec<Piece> = Vec::new();
        for &(arm, so) in &bar.hooks {
            let (x, side) = if so { (self.arms[arm], 1.0) } else { (self.arms[arm] - FALL, -1.0) };
            pieces.push(Form::block([x - 0.06 * side, x + 0.12 * side], [0.16, 0.2], FACE).of(Metal::DarkSteel));
            pieces.push(Form::block([x + 0.07 * side, x + 0.12 * side], [0.0, 0.16], FACE).of(Metal::DarkSteel));
        }
        let ramp = |x: f64| Form::rod((x - 0.17, -0.048, middle), (x + 0.075, 0.197, middle), 0.04).of(Metal::Bronze);
        pieces.extend(bar.ramps.iter().map(|&arm| ramp(self.arms[arm])));
        let mut reaches: Vec<f64> =
            bar.hooks.iter().map(|hook| hook.0).chain(bar.ramps.iter().copied()).map(|arm| self.arms[arm]).collect();
        let falling = |arms: &[ArmId]| {
            Travel::most(arms.iter().map(|&arm| Travel::of(Role::SelectorArm(arm)))).during(TickPhase::First)
        };
        let (part, member, movement) = match bar.kind {
            BarKind::Feeler(feeler) => {
                reaches.extend([0.0, self.length - 0.4]);
                if bar.ramps.is_empty() {
                    pieces.extend(Form::coil(dvec3(0.6, -0.05, middle), dvec3(1.1, -0.05, middle), 0.13));
                }
                ((Role::FeelerBar(feeler), 0), None, sliding(feeler))
            }
            BarKind::Needle(chain, hole) => {
                reaches.push(0.0);
                ((Role::Needle(chain, hole), 0), Some(Member::Slide), needle_movement(chain, hole))
            }
            BarKind::Choice(ref arms) => ((Role::SelectorArm(arms.start), 0), Some(Member::Slide), falling(&bar.ramps)),
            BarKind::Sector(sector) => {
                let (x, y, role) =
                    (self.sectors[sector] - 0.26, self.height + SHAFT - self.row(index), Role::ReducingSector(sector));
                let fork = [dvec3(x, -0.05, middle), dvec3(x, -0.05, 0.8), dvec3(x, y, 0.8), dvec3(x, y, 0.305)];
                pieces.extend(fork.windows(2).map(|ends| Form::rod(ends[0], ends[1], 0.05).of(Metal::Steel)));
                reaches.push(x);
                ((role, 0), Some(Member::Slide), Travel::of(role).during(TickPhase::First))
            }
        };
        let ends = [
            reaches.iter().copied().fold(f64::MAX, f64::min) - 0.4,
            reaches.iter().copied().fold(f64::MIN, f64::max) + 0.4,
        ];
        pieces.insert(0, Form::block(ends, [-0.1, 0.0], FACE).of(Metal::Steel));
        builder.model.unit = Subassembly::Arms;
        let body = builder.model.add(part.0, at, pieces).for_cage(part.1);
        body.member = member;
        // A sector that no arm has a lug for never moves.
        let is_used = !bar.ramps.is_empty() || !bar.hooks.is_empty();
        let joint_id =
            if is_used { body.moved(JointAxis::Slide, FALL, &movement) } else { body.joint_id(JointAxis::Slide) };
        let port = |builder: &mut GeometryBuilder, z: f64| {
            builder.rod(joint_id, Gauge::Fine, at + dvec3(-0.35, -0.05, z), &[DVec3::X * -1.0])
        };
        match bar.kind {
            BarKind::Feeler(index) => {
                let homed = builder.model.push(homing, Fit::Bearing, joint_id).resting([joint_id]);
                homed.through([0.0, 1.0], [1.0, 0.0]).needs((!bar.ramps.is_empty()).then_some(joint_id));
                if let Some(feeling) = feeler(builder, levers, index, &sliding(index)) {
                    let port = port(builder, middle);
                    let run = builder.join(port, feeling.port);
                    run.with = feeling.touches;
                    run.holds = feeling.holds;
                }
            }
            BarKind::Needle(chain, hole) => {
                let (needle, port) = (needle_port(builder, chain, hole), port(builder, middle));
                builder.join(needle, port);
            }
            _ => {}
        }
        joint_id
    }

    /// One bail lifts the fallen arms, and as it rises shoulders another, which pushes the feelers' bars home.
    fn bails(&self, builder: &mut GeometryBuilder, at_work: LineId, on_call: TimedTravel) -> [JointId; 2] {
        let (role, flick) = (Role::Cam(Cam::Advance), Beat::Flick.movement(builder.plan));
        let either = TimedTravel { travel: Travel::most([flick.travel.clone(), on_call.travel.clone()]), ..flick };
        let end = self.length + FALL;
        let bail = vec![
            Form::block([0.6, end + 0.5], [-FALL - 0.25, -FALL], [-0.12, 0.12]).of(Metal::DarkSteel),
            Form::rod((end + 0.24, -FALL, 0.1), (end + 0.54, 0.1, 0.1), 0.06).of(Metal::DarkSteel),
        ];
        let lifting =
            builder.model.add(role, self.origin, bail).called(Member::Bail).moved(JointAxis::Lift, FALL, &either);
        let feelers = self.row(builder.plan.linkage.feelers.len());
        let upright = vec![Form::block([end, end + 0.26], [-0.1, feelers], [0.05, 0.35]).of(Metal::DarkSteel)];
        let homing =
            builder.model.add(role, self.origin, upright).called(Member::Bail).moved(JointAxis::Slide, -FALL, &either);
        builder.model.push(lifting, Fit::Meshed, homing).holding();
        let [one, other] = [1.2, 2.6]
            .map(|x| builder.rod(lifting, Gauge::Stout, self.origin + dvec3(x, -0.4, 0.0), &[DVec3::Y * -0.75]));
        builder.bank.followed.push((Beat::Flick, one));
        let job = builder.cam_job(at_work, Beat::Press, &[], other);
        (job.movement, job.is_inverted) = (on_call, true);
        [lifting, homing]
    }

    /// The sectors' shaft goes once round whenever arms may have fallen. A ratchet at each end lets either cam turn it.
    fn shaft(&self, builder: &mut GeometryBuilder, at_work: LineId, on_call: TimedTravel) -> JointId {
        let (step, end) = (Beat::Step.movement(builder.plan), self.length + 0.4);
        let either = TimedTravel { travel: Travel::most([step.travel.clone(), on_call.travel.clone()]), ..step };
        let mut pieces = vec![Form::round(DVec2::ZERO, 0.14, [0.0, end]).of(Metal::Steel)];
        pieces.extend([0.0, end - 0.2].map(|y| Form::gear(8, [y, y + 0.2]).of(Metal::DarkSteel)));
        let at = self.origin + DVec3::Y * (self.height + SHAFT);
        let shaft =
            builder.model.add(Role::Cam(Cam::Advance), at, pieces).called(Member::Spindle).lying(DVec3::X, -DVec3::Y);
        let shaft = shaft.jointed([either.by(JointAxis::Turn, -TAU)]).joint_id(JointAxis::Turn);
        let [one, other] = [(0.05, -1.0), (end - 0.05, 1.0)]
            .map(|(x, way)| builder.spindle(shaft, Gauge::Stout, at + DVec3::X * x, &[DVec3::X * way]));
        builder.bank.followed.push((Beat::Step, one));
        let job = builder.cam_job(at_work, Beat::Call, &[], other);
        (job.movement, job.is_inverted) = (on_call, true);
        shaft
    }

    /// The teeth of a drum's wheels for each vertical, and how many they have in all.
    fn teeth(plan: &Plan, barrel: BarrelId) -> (usize, u8) {
        let places = plan.barrels[barrel].places();
        (10_usize.div_ceil(places), (10_usize.div_ceil(places) * places).min(69) as u8)
    }

    fn drum(&self, builder: &mut GeometryBuilder, index: BarrelId) -> (JointId, BarrelDrive) {
        let (plan, role, [start, end]) = (builder.plan, Role::Barrel(index), self.drums[index]);
        let (barrel, turning, at) =
            (&plan.barrels[index], turning(plan, index), self.origin + DVec3::Y * (self.height + DRUMS));
        let (step, first) =
            (barrel_step(barrel), barrel.verticals.iter().flat_map(|vertical| index::each(&vertical.arms)).next());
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
                [self.arms[vertical.arms.start] - 0.1, self.arms[ArmId(vertical.arms.end.0 - 1)] + 0.1],
            );
            pieces.push(
                Form::arm(polar(bearing, 0.4), polar(bearing, DRUMS - 0.04), [0.14, 0.08], over).of(Metal::DarkSteel),
            );
        }
        let drum = builder.model.add(role, at, pieces).called(Member::Drum).lying(DVec3::X, -DVec3::Y);
        let drum = drum.jointed([turning.by(JointAxis::Turn, step)]).joint_id(JointAxis::Turn);
        let wheel = |builder: &mut GeometryBuilder, teeth: u8, radius: f64, at: DVec3| {
            let scale = radius / pitch_radius(teeth);
            let wheel =
                builder.model.add(role, at, vec![Form::gear(teeth, [-0.07 / scale, 0.07 / scale]).of(Metal::Bronze)]);
            wheel.called(Member::Wheel).lying(DVec3::X, -DVec3::Y).scaled(scale).id
        };
        for sector in self.sectors.keys().filter(|&sector| plan.linkage.sectors[sector].barrel == index) {
            let ring =
                wheel(builder, Self::teeth(plan, index).1, DRUM_WHEEL, at + DVec3::X * (self.sectors[sector] + FALL));
            builder.model.bodies[ring].on(drum.body);
        }
        let (teeth, driving) = (foot_wheel(barrel).teeth, at + DVec3::X * (start + 0.8));
        let (large, small) = (wheel(builder, teeth, 0.8, driving), 0.8 * f64::from(MITRE_TEETH) / f64::from(teeth));
        let large = builder.model.bodies[large].on(drum.body).joint_id(JointAxis::Turn);
        let driving = driving - DVec3::Z * (0.8 + small);
        let pinion = wheel(builder, MITRE_TEETH, small, driving);
        let pinion = builder.model.bodies[pinion]
            .jointed([turning.by(JointAxis::Turn, pinion_step(barrel))])
            .joint_id(JointAxis::Turn);
        builder.model.push(large, Fit::Meshed, pinion);
        let pinion = builder.spindle(pinion, Gauge::Stout, driving, &[DVec3::X * 0.9]);

        // A ring with a gap at the blank place pushes out a plunger at every vertical.
        let showing = turning.travel.cut((0..barrel.places()).map(|place| place > 0)).during(TickPhase::Middle);
        let (nose, at) = (
            vec![Form::arm((0.0, -0.04), (0.0, -0.7), [0.08, 0.2], [-0.08, 0.08]).of(Metal::DarkSteel)],
            at + dvec3(start + 0.1, 0.0, -0.55),
        );
        let nose = builder.model.add(role, at, nose).called(Member::Nose).moved(JointAxis::Draw, -FALL, &showing);
        builder.model.push(drum, Fit::Meshed, nose);
        let port = builder.rod(nose, Gauge::Fine, at - DVec3::Z * 0.65, &[DVec3::Z * -1.2]);
        (drum, BarrelDrive { pinion, line: builder.line_from(port) })
    }

    /// The sectors of one barrel follow each other round the shaft, so that each has its turn.
    fn sector(&self, builder: &mut GeometryBuilder, index: SectorId, [bar, shaft, drum]: [JointId; 3]) {
        let (plan, role) = (builder.plan, Role::ReducingSector(index));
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
        let (at, turning) = (
            self.origin + dvec3(self.sectors[index], self.height + SHAFT, 0.0),
            builder.model.bodies.joint(shaft).clone(),
        );
        let sector = builder.model.add(role, at, pieces).lying(DVec3::X, -DVec3::Y).scaled(scale).moved(
            JointAxis::Turn,
            turning.rate,
            &turning.movement,
        );
        builder.model.push(shaft, Fit::Pinned, sector);
        if let Some(sliding) = builder.model.bodies[bar.body].joint(JointAxis::Slide).cloned() {
            let slid = builder.model.bodies[sector.body].moved(JointAxis::Lift, FALL, &sliding.movement);
            builder.model.push(bar, Fit::Pinned, slid);
            let push = builder.model.push(sector, Fit::Meshed, drum).needs([slid]).resting([drum]);
            push.when(Role::Cam(Cam::Advance), 0, JointAxis::Turn, f64::from(first) / f64::from(teeth));
        }
    }

    fn frame(&self, builder: &mut GeometryBuilder) {
        let (foot, top) = (-1.3, self.height + SHAFT + 0.5);
        let standard = |x: f64| Form::block([x - 0.2, x + 0.2], [foot, top], [-0.5, 0.1]);
        let rail = |y: f64| Form::block([0.2, self.length], [y - 0.2, y + 0.2], [-0.4, -0.1]);
        let frame = [standard(0.4), standard(self.length - 0.1), rail(0.6), rail(self.height - 0.5)];
        builder.model.add(Role::Stand, self.origin, frame.map(|form| form.of(Metal::CastIron)).into()).pierced();
    }

    /// Where its standards end.
    pub fn feet(&self) -> [DVec3; 2] {
        [0.4, self.length - 0.1].map(|x| self.origin + dvec3(x, -1.3, -0.2))
    }
}
