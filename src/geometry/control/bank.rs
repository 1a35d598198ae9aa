//! The bank, where orders meet cams. Each line has a level, and a rod that runs past all the barrels.
//!
//! Beyond the barrels come the gatherers, and then a station for each kind of work. At a station an
//! upright bail makes its cam's stroke past every level. Where a rod has slipped its catch in front of
//! the bail, the stroke reaches a working bar, and goes on by rods to an axis. Other bails push the bars back.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use super::barrels::{LeverTip, STROKE, corridor, lever_line};
use crate::geometry::form::{Form, Metal, Piece};
use crate::geometry::heights::{BED, ROW};
use crate::geometry::member::{Member, Subassembly};
use crate::geometry::push::{Fit, Mover};
use crate::geometry::routing::dress::{MITRE_TEETH, mitre_scale, mitre_wheel};
use crate::geometry::routing::run::Gauge;
use crate::geometry::timing::Beat;
use crate::geometry::works::{Duty, Teller, Works};
use crate::geometry::{Freedom, Movement, Pose};
use crate::plan::Role;

/// From the floor to the lowest level, and in a sunken bank from the highest level to the bed.
const UNDERFOOT: f64 = 4.4;
const OVERHEAD: f64 = 11.0;
/// An engine that reads cards has at least five feet of control gear under its columns.
const LEAST_DEPTH: f64 = 58.5;
const GATHERERS: f64 = 0.95;
const STATIONS: f64 = 1.6;
/// In front of the rods: the bail's face, the working bars' ends, the first bail that pushes back, and the next.
const BAIL: f64 = 0.6;
const BAR: f64 = 1.1;
const BACK: [f64; 2] = [2.2, 0.95];

/// The floor that the bank stands on, and the level of each line. An engine with no cards has it on the bed.
pub fn levels(works: &Works) -> (f64, Vec<f64>) {
    let is_turning = |line: usize| works.duties.iter().any(|duty| duty.line == line && duty.beat.is_toothed());
    // The wheels of two turning lines need another level between them.
    let (mut slots, mut waiting, orders) = (vec![0; works.lines.len()], Vec::new(), works.plan.linkage.orders.len());
    let (mut next, mut was_turning) = (0, false);
    let mut seat = |line: usize, was_turning: &mut bool| {
        next += usize::from(*was_turning && is_turning(line));
        (slots[line], next, *was_turning) = (next, next + 1, is_turning(line));
    };
    for line in 0..works.lines.len() {
        if line == orders {
            waiting.drain(..).for_each(|line| seat(line, &mut was_turning));
        }
        match is_turning(line) && was_turning && line < orders {
            true => waiting.push(line),
            false => seat(line, &mut was_turning),
        }
        if !was_turning && !waiting.is_empty() {
            seat(waiting.remove(0), &mut was_turning);
        }
    }
    waiting.into_iter().for_each(|line| seat(line, &mut was_turning));
    let height = UNDERFOOT + (slots.iter().max().unwrap_or(&0) + 1) as f64 * ROW;
    let floor = if works.plan.mill.is_some() { BED - (height + OVERHEAD).max(LEAST_DEPTH) } else { BED };
    // On the router's own lattice of levels.
    let lowest = ((floor + UNDERFOOT) / ROW).ceil();
    (floor, slots.into_iter().map(|slot| (lowest + slot as f64) * ROW).collect())
}

pub struct Bank {
    z: f64,
    floor: f64,
    levels: Vec<f64>,
    /// The x of each gathered line's gatherer, and of each duty's station.
    gatherers: BTreeMap<usize, f64>,
    stations: Vec<f64>,
    /// Where the barrels end, and where the bank does.
    start: f64,
    pub end: f64,
}

impl Bank {
    pub fn set_out(works: &Works, floor: f64, levels: &[f64]) -> Self {
        let start = works.plan.barrels.iter().map(lever_line).fold(f64::MIN, f64::max) + 3.2;
        let gathered =
            (0..works.lines.len()).filter(|&line| matches!(works.lines[line].teller, Teller::Any(_) | Teller::All(_)));
        let gatherers: BTreeMap<_, _> =
            gathered.zip(0..).map(|(line, place)| (line, start + f64::from(place) * GATHERERS)).collect();
        // A line that has two duties for one beat needs a second station for it.
        let station = |(index, duty): (usize, &Duty)| {
            (
                duty.beat,
                works.duties[..index].iter().filter(|other| (other.line, other.beat) == (duty.line, duty.beat)).count(),
            )
        };
        let wanted: Vec<_> = works.duties.iter().enumerate().map(station).collect();
        let kinds: BTreeSet<_> = wanted.iter().collect();
        let x = |place: usize| start + gatherers.len() as f64 * GATHERERS + 1.5 + place as f64 * STATIONS;
        let stations = wanted.iter().map(|kind| x(kinds.iter().take_while(|other| **other != kind).count())).collect();
        Self { z: corridor(works.plan), floor, levels: levels.into(), stations, start, end: x(kinds.len()), gatherers }
    }

    fn span(&self) -> [f64; 2] {
        [
            self.levels.iter().copied().fold(f64::MAX, f64::min).min(self.floor + UNDERFOOT + ROW),
            self.levels.iter().copied().fold(self.floor + UNDERFOOT, f64::max),
        ]
    }

    pub fn top(&self) -> f64 {
        self.span()[1]
    }

    fn at(&self, x: f64, line: usize) -> DVec3 {
        dvec3(x, self.levels[line], self.z)
    }

    pub fn build(&self, works: &mut Works, tips: &[LeverTip]) {
        works.all.unit = Subassembly::Bank;
        let rods: Vec<Mover> = (0..works.lines.len()).map(|line| self.rod(works, line, tips)).collect();
        self.gatherers.iter().for_each(|(&line, &x)| self.gatherer(works, &rods, line, x));
        let duties = std::mem::take(&mut works.duties);
        let stations = |is_wanted: &dyn Fn(&Duty) -> bool| {
            let mut each: Vec<f64> =
                duties.iter().zip(&self.stations).filter(|(duty, _)| is_wanted(duty)).map(|(_, &x)| x).collect();
            each.sort_by(f64::total_cmp);
            each.dedup();
            each
        };
        let beats: BTreeSet<Beat> = duties.iter().map(|duty| duty.beat).collect();
        let bails: BTreeMap<Beat, Vec<(f64, Mover)>> = beats
            .into_iter()
            .map(|beat| (beat, self.bail(works, beat, &stations(&|duty| duty.beat == beat))))
            .collect();
        let backs: BTreeSet<Beat> = duties.iter().flat_map(|duty| duty.back.iter().copied()).collect();
        let back_bail = |(slot, beat): (usize, Beat)| {
            (beat, self.back_bail(works, beat, slot, &stations(&|duty| duty.back.contains(&beat))))
        };
        let backs: BTreeMap<Beat, (f64, Mover)> = backs.into_iter().enumerate().map(back_bail).collect();
        for (duty, &x) in duties.iter().zip(&self.stations) {
            let bail = bails[&duty.beat].iter().find(|bail| bail.0 == x).expect("each station has a bail").1;
            match duty.beat.is_toothed() {
                true => self.tumbler(works, duty, x, [rods[duty.line], bail]),
                false => self.catch(works, duty, x, [rods[duty.line], bail], &backs),
            }
        }
        self.guides(works);
    }

    fn rod(&self, works: &mut Works, index: usize, tips: &[LeverTip]) -> Mover {
        let line = works.lines[index].clone();
        let tips = || tips.iter().filter(|tip| tip.order == index);
        let is_told = |gathered: usize| matches!(&works.lines[gathered].teller, Teller::Any(lines) | Teller::All(lines) if lines.contains(&index));
        let gatherers = self.gatherers.iter().filter(|(line, _)| **line == index || is_told(**line)).map(|(_, &x)| x);
        let stations =
            works.duties.iter().zip(&self.stations).filter(|(duty, _)| duty.line == index).map(|(_, &x)| x + 0.4);
        let reaches: Vec<f64> = tips().map(|tip| tip.x).chain(gatherers).chain(stations).collect();
        let leftmost = works.plan.barrels.iter().map(lever_line).fold(f64::MAX, f64::min);
        let left = match (&line.teller, &line.outlet) {
            (_, Some(_)) => leftmost - 1.0,
            (Teller::Run(_), _) => self.start - 1.0,
            _ => reaches.iter().copied().fold(f64::MAX, f64::min) - 1.5,
        };
        let length = reaches.iter().copied().fold(left, f64::max) + 0.5 - left;
        let own = match line.teller {
            Teller::Studs(order) => crate::geometry::motion::Motion::of(Role::Rod(order)).during(line.movement.spell),
            _ => line.movement.clone(),
        };
        let bar = vec![Form::block([0.0, 10.0], [-0.1, 0.1], [-0.1, 0.1]).of(Metal::Steel)];
        let rod = works.all.add(line.part.0, self.at(left, index), bar).numbered(line.part.1);
        (rod.scale.x, rod.member) = (length / 10.0, (!matches!(line.teller, Teller::Studs(_))).then_some(Member::Rod));
        let rod = rod.moved(Freedom::Slide, STROKE, &own);
        for tip in tips() {
            let lug =
                vec![Form::block([0.085, 0.24], [-0.12, 0.12], [-0.12 * tip.side, 0.42 * tip.side]).of(Metal::Brass)];
            let lug = works.all.add(line.part.0, self.at(tip.x, index), lug).called(Member::Nose).on(rod.body);
            let lug = lug.moving([Pose::slid(STROKE)]).mover(Freedom::Slide);
            works.all.push(tip.lever, Fit::Bearing, lug);
        }
        let left = self.at(left + 0.05, index);
        if let Teller::Run(port) = works.lines[index].teller.clone() {
            let end = works.rod(rod, Gauge::Stout, left, &[DVec3::X * -1.0]);
            works.join(port, end);
        }
        if let Some(port) = line.outlet {
            let coupling = self.tab(works, rod, index, left.x - 0.1, [-0.12, 0.12]);
            let end = works.rod(coupling, Gauge::Stout, left - DVec3::X * 0.14, &[DVec3::X * -1.2]);
            works.join(end, port).part = (Role::Catch(index), 0);
        }
        rod
    }

    /// A lug on a rod. On an order's rod it is that order's catch, and can be taken out by itself.
    fn tab(&self, works: &mut Works, rod: Mover, line: usize, x: f64, z: [f64; 2]) -> Mover {
        let tab = vec![Form::block([-0.06, 0.06], [-0.13, 0.13], z).of(Metal::Brass)];
        self.slipped(works, rod, line, self.at(x, line), tab)
    }

    /// Something that a rod slides along with it.
    fn slipped(&self, works: &mut Works, rod: Mover, line: usize, at: DVec3, pieces: Vec<Piece>) -> Mover {
        let (part, member) = match works.lines[line].teller {
            Teller::Studs(order) => ((Role::Catch(order), 0), None),
            _ => (works.lines[line].part, Some(Member::Catch)),
        };
        let catch = works.all.add(part.0, at, pieces).numbered(part.1);
        catch.member = member;
        let catch = catch.moved(Freedom::Slide, STROKE, &works.lines[line].movement);
        works.all.push(rod, Fit::Pinned, catch);
        catch
    }

    /// An upright bar that any of its rods can push; or that a spring pushes, once all of them have let it go.
    fn gatherer(&self, works: &mut Works, rods: &[Mover], index: usize, x: f64) {
        let line = works.lines[index].clone();
        let (Teller::Any(tellers) | Teller::All(tellers)) = &line.teller else { return };
        let levels = tellers.iter().chain([&index]).map(|&line| self.levels[line] - self.levels[index]);
        let y = [levels.clone().fold(0.0, f64::min) - 0.3, levels.fold(0.0, f64::max) + 0.3];
        let mut bar = vec![Form::block([-0.09, 0.09], y, [0.25, 0.55]).of(Metal::Bronze)];
        let is_held = matches!(line.teller, Teller::All(_));
        bar.extend(Form::coil(dvec3(-0.09, y[1] - 0.1, 0.4), dvec3(-0.34, y[1] - 0.1, 0.4), 0.09).filter(|_| is_held));
        let bar = works.all.add(line.part.0, self.at(x, index), bar).called(Member::Gatherer).moved(
            Freedom::Slide,
            STROKE,
            &line.movement,
        );
        let side = if is_held { 0.15 } else { -0.15 };
        let tabs: Vec<Mover> =
            tellers.iter().map(|&teller| self.tab(works, rods[teller], teller, x + side, [-0.12, 0.55])).collect();
        match is_held {
            true => _ = works.all.push(tabs[0], Fit::Bearing, bar).with(tabs[1..].iter().copied()),
            false => tabs.into_iter().for_each(|tab| _ = works.all.push(tab, Fit::Bearing, bar)),
        }
        let lug = vec![Form::block([0.09, 0.21], [-0.13, 0.13], [-0.12, 0.55]).of(Metal::Brass)];
        let lug = works.all.add(line.part.0, self.at(x, index), lug).called(Member::Nose).on(rods[index].body);
        let lug = lug.moving([Pose::slid(STROKE)]).mover(Freedom::Slide);
        works.all.push(bar, Fit::Bearing, lug);
    }

    /// For each of its stations, the bail that works it: all one frame, or for a toothed beat a fluted spindle each.
    fn bail(&self, works: &mut Works, beat: Beat, stations: &[f64]) -> Vec<(f64, Mover)> {
        let ([low, high], role, movement) = (self.span(), Role::Cam(beat.cam()), beat.repeated(works.plan));
        let at = dvec3(stations[0], high + 0.9, self.z + BAIL - 0.15);
        if beat.is_toothed() {
            let fluted = |&x: &f64| {
                let (at, scale) = (dvec3(x, low - 0.3, self.z + 0.75), mitre_scale(Gauge::Stout));
                let teeth = vec![Form::gear(MITRE_TEETH, [0.0, (high - low + 0.9) / scale]).of(Metal::Steel)];
                let spindle = works.all.add(role, at, teeth).called(Member::Bail).scaled(scale);
                let spindle = spindle
                    .jointed([movement.by(Freedom::Turn, TAU / movement.period.unwrap_or(1.0))])
                    .mover(Freedom::Turn);
                let port = works.spindle(spindle, Gauge::Stout, at.with_y(high + 0.5), &[DVec3::Y * 0.9]);
                works.followed.push((beat, port));
                (x, spindle)
            };
            return stations.iter().map(fluted).collect();
        }
        let across = [-0.2, stations[stations.len() - 1] - at.x + 0.2];
        let uprights = stations
            .iter()
            .map(|x| Form::block([x - at.x - 0.2, x - at.x + 0.2], [low - 0.3 - at.y, 0.0], [-0.15, 0.15]));
        let head = Form::block(across, [-0.15, 0.75], [-0.13, 0.13]);
        let frame = uprights.chain([head]).map(|form| form.of(Metal::BluedSteel)).collect();
        let bail = works.all.add(role, at, frame).called(Member::Bail).moved(Freedom::Draw, STROKE, &movement);
        for (beat, y) in [beat].into_iter().chain(beat.repeat(works.plan)).zip([0.0, 0.6]) {
            let port = works.rod(bail, Gauge::Stout, at + DVec3::Y * y, &[DVec3::Z * -1.6]);
            works.followed.push((beat, port));
        }
        stations.iter().map(|&x| (x, bail)).collect()
    }

    /// A frame that pushes working bars back. Returns how far before the rods it stands.
    fn back_bail(&self, works: &mut Works, beat: Beat, slot: usize, stations: &[f64]) -> (f64, Mover) {
        let ([low, high], z) = (self.span(), BACK[0] + slot as f64 * BACK[1]);
        let (at, ear) = (dvec3(stations[0], low - 0.72, self.z + z), -ROW * (slot + 2) as f64);
        let uprights = stations
            .iter()
            .map(|x| Form::block([x - at.x + 0.2, x - at.x + 0.42], [0.0, high + 0.3 - at.y], [0.0, 0.22]));
        let foot = Form::block([0.2, stations[stations.len() - 1] - at.x + 0.42], [-0.3, 0.05], [0.01, 0.21]);
        let tail = Form::block([0.21, 0.41], [ear - 0.15, 0.0], [0.0, 0.22]);
        let frame = uprights.chain([foot, tail]).map(|form| form.of(Metal::Bronze)).collect();
        let bail = works.all.add(Role::Cam(beat.cam()), at, frame).called(Member::Bail);
        let bail = bail.moved(Freedom::Draw, -STROKE, &beat.movement(works.plan));
        let port = works.rod(bail, Gauge::Stout, at + dvec3(0.31, ear, 0.1), &[DVec3::Z * (-z - 1.3)]);
        works.followed.push((beat, port));
        (z, bail)
    }

    fn catch(
        &self,
        works: &mut Works,
        duty: &Duty,
        x: f64,
        [rod, bail]: [Mover; 2],
        backs: &BTreeMap<Beat, (f64, Mover)>,
    ) {
        let (at, most, side) = (self.at(x, duty.line), duty.movement.most, if duty.is_inverted { -1.0 } else { 1.0 });
        let (reach, inward) = (duty.reach.unwrap_or(most), if duty.is_inverted { 0.0 } else { -STROKE });
        // One that gives less than the whole stroke is thinner, and so waits for the bail.
        let face = BAIL + STROKE * (1.0 - reach / most);
        let pieces = vec![
            Form::block([inward - 0.56 * side, inward + 0.14 * side], [-0.11, 0.11], [face, BAR]).of(Metal::Brass),
            Form::block([inward - 0.56 * side, inward - 0.42 * side], [-0.06, 0.06], [-0.6, face]).of(Metal::Brass),
        ];
        let catch = self.slipped(works, rod, duty.line, at, pieces);
        let is_in = works.lines[duty.line].movement.motion.clone();
        let pushed = Movement { motion: duty.movement.motion.clone(), most: reach, ..duty.movement.clone() };
        let pushed = if duty.reach.is_some() {
            Movement { motion: pushed.motion.and(is_in.times(reach)), ..pushed }
        } else {
            pushed
        };
        let driven = works.all.bodies[catch.body].moved(Freedom::Draw, STROKE / most, &pushed);

        let end = BACK[0] + backs.len() as f64 * BACK[1] - 0.4;
        let mut pieces = vec![Form::block([-0.12, 0.12], [-0.1, 0.1], [BAR, end]).of(Metal::Steel)];
        let lugs = duty.back.iter().map(|beat| backs[beat].0 - STROKE);
        pieces.extend(lugs.map(|z| Form::block([-0.13, 0.42], [-0.12, 0.12], [z - 0.15, z]).of(Metal::Brass)));
        pieces
            .extend(Form::coil(DVec3::Z * (BAR + 0.2), DVec3::Z * (BAR + 0.8), 0.16).filter(|_| duty.back.is_empty()));
        let bar = works.all.add(duty.part.0, at, pieces).numbered(duty.part.1).called(Member::Bar);
        let bar = bar.moved(Freedom::Draw, STROKE / most, &duty.movement);
        let slipped = (!duty.is_inverted).then_some(catch);
        let push = works.all.push(bail, Fit::Bearing, driven).needs(slipped);
        if duty.reach.is_some() {
            push.when(duty.part.0, 0, crate::plan::Way::Lift, reach);
        }
        works.all.push(driven, Fit::Bearing, bar).needs(slipped);
        for beat in duty.back {
            works.all.push(backs[beat].1, Fit::Bearing, bar).needs([bar]).resting([bar]);
        }
        let port = works.rod(bar, Gauge::Stout, at + DVec3::Z * (end - 0.05), &[DVec3::Z * 1.3]);
        let run = works.join(port, duty.port.clone());
        run.part = duty.part;
        run.is_dragged = most > 1.0 && duty.reach.is_some();
    }

    /// For turning work the catch carries an idle wheel, between the fluted spindle and a mitre wheel.
    fn tumbler(&self, works: &mut Works, duty: &Duty, x: f64, [rod, fluted]: [Mover; 2]) {
        let (at, radius, scale) = (self.at(x, duty.line), Gauge::Stout.mitre(), mitre_scale(Gauge::Stout));
        let idle = DVec2::new(if duty.is_inverted { 0.0 } else { -STROKE }, 0.75 + 2.0 * radius);
        let stem = idle.x + if duty.is_inverted { 0.45 } else { -0.45 };
        let fork = vec![
            Form::block([stem - 0.07, stem + 0.07], [-0.13, -0.05], [-0.12, idle.y]).of(Metal::Brass),
            Form::arm((stem, idle.y), idle, [0.14, 0.2], [-0.14, -0.05]).of(Metal::Brass),
        ];
        let catch = self.slipped(works, rod, duty.line, at, fork);
        let rate = works.all.joint(fluted).rate;
        let wheel = vec![Form::gear(MITRE_TEETH, [-0.12, 0.14]).of(Metal::Brass)];
        let wheel =
            works.all.add(duty.part.0, at + dvec3(idle.x, 0.0, idle.y), wheel).called(Member::Wheel).scaled(scale);
        let wheel = wheel
            .on(catch.body)
            .moving([Pose::slid(STROKE)])
            .jointed([duty.movement.by(Freedom::Turn, -rate)])
            .mover(Freedom::Turn);
        let at = at + dvec3(0.0, radius, idle.y + radius);
        let mitre = works
            .all
            .add(duty.part.0, at, mitre_wheel())
            .called(Member::Mitre)
            .lying(-DVec3::Z, DVec3::X)
            .scaled(scale);
        let mitre = mitre.jointed([duty.movement.by(Freedom::Turn, rate)]).mover(Freedom::Turn);
        for (by, on) in [(fluted, wheel), (wheel, mitre)] {
            works.all.push(by, Fit::Meshed, on).needs((!duty.is_inverted).then_some(catch));
        }
        let port = works.spindle(mitre, Gauge::Stout, at, &[DVec3::Z * (BACK[0] + 6.0 * BACK[1])]);
        works.join(port, duty.port.clone()).part = duty.part;
    }

    /// Slotted standards, in which the rods slide.
    fn guides(&self, works: &mut Works) {
        let leftmost = works.plan.barrels.iter().map(lever_line);
        for x in leftmost.map(|x| x + 1.0).chain([self.start + self.gatherers.len() as f64 * GATHERERS + 0.1]) {
            let standard = vec![
                Form::block([-0.15, 0.15], [0.0, self.top() + 0.3 - self.floor], [-0.22, -0.05]).of(Metal::CastIron),
            ];
            works.all.add(Role::Stand, dvec3(x, self.floor, self.z), standard).pierced();
        }
    }
}
