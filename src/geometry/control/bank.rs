//! The bank, where orders meet cams. Each line has a level, and a rod that runs past all the barrels.
//!
//! Beyond the barrels come the gatherers, and then a station for each kind of work. At a station an
//! upright bail makes its cam's stroke past every level. Where a rod has slipped its catch in front of
//! the bail, the stroke reaches a working bar, and goes on by rods to an axis. Other bails push the bars back.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use super::barrels::{LeverTip, STROKE, corridor, lever_line};
use crate::geometry::bank_work::{CamJob, LineId, LineSource};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{BED, ROW};
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::routing::dress::{MITRE_TEETH, mitre_scale, mitre_wheel};
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, Pose, TimedTravel};
use crate::index::TiVec;
use crate::plan::{JointAxis, OrderId, Role};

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
pub fn levels(builder: &GeometryBuilder) -> (f64, TiVec<LineId, f64>) {
    let is_turning = |line: LineId| builder.bank.jobs.iter().any(|job| job.line == line && job.beat.is_toothed());
    // The wheels of two turning lines need another level between them.
    let (mut slots, mut waiting, orders) =
        (vec![0; builder.bank.lines.len()], Vec::new(), LineId(builder.plan.linkage.orders.len()));
    let (mut next, mut was_turning) = (0, false);
    let mut seat = |line: LineId, was_turning: &mut bool| {
        next += usize::from(*was_turning && is_turning(line));
        (slots[line.0], next, *was_turning) = (next, next + 1, is_turning(line));
    };
    for line in builder.bank.lines.keys() {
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
    let floor = if builder.plan.mill.is_some() { BED - (height + OVERHEAD).max(LEAST_DEPTH) } else { BED };
    // On the router's own lattice of levels.
    let lowest = ((floor + UNDERFOOT) / ROW).ceil();
    (floor, slots.into_iter().map(|slot| (lowest + slot as f64) * ROW).collect())
}

pub struct Bank {
    z: f64,
    floor: f64,
    levels: TiVec<LineId, f64>,
    /// The x of each gathered line's gatherer, and of each duty's station.
    gatherers: BTreeMap<LineId, f64>,
    stations: Vec<f64>,
    /// Where the barrels end, and where the bank does.
    start: f64,
    pub end: f64,
}

impl Bank {
    pub fn set_out(builder: &GeometryBuilder, floor: f64, levels: &TiVec<LineId, f64>) -> Self {
        let start = builder.plan.barrels.iter().map(lever_line).fold(f64::MIN, f64::max) + 3.2;
        let gathered = builder
            .bank
            .lines
            .keys()
            .filter(|&line| matches!(builder.bank.lines[line].source, LineSource::Any(_) | LineSource::All(_)));
        let gatherers: BTreeMap<_, _> =
            gathered.zip(0..).map(|(line, place)| (line, start + f64::from(place) * GATHERERS)).collect();
        // A line that has two duties for one beat needs a second station for it.
        let station = |(index, job): (usize, &CamJob)| {
            (
                job.beat,
                builder.bank.jobs[..index]
                    .iter()
                    .filter(|other| (other.line, other.beat) == (job.line, job.beat))
                    .count(),
            )
        };
        let wanted: Vec<_> = builder.bank.jobs.iter().enumerate().map(station).collect();
        let kinds: BTreeSet<_> = wanted.iter().collect();
        let x = |place: usize| start + gatherers.len() as f64 * GATHERERS + 1.5 + place as f64 * STATIONS;
        let stations = wanted.iter().map(|kind| x(kinds.iter().take_while(|other| **other != kind).count())).collect();
        Self {
            z: corridor(builder.plan),
            floor,
            levels: levels.clone(),
            stations,
            start,
            end: x(kinds.len()),
            gatherers,
        }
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

    fn at(&self, x: f64, line: LineId) -> DVec3 {
        dvec3(x, self.levels[line], self.z)
    }

    pub fn build(&self, builder: &mut GeometryBuilder, tips: &[LeverTip]) {
        builder.model.unit = Subassembly::Bank;
        let rods: TiVec<LineId, JointId> =
            builder.bank.lines.keys().map(|line| self.rod(builder, line, tips)).collect();
        self.gatherers.iter().for_each(|(&line, &x)| self.gatherer(builder, &rods, line, x));
        let jobs = std::mem::take(&mut builder.bank.jobs);
        let stations = |is_wanted: &dyn Fn(&CamJob) -> bool| {
            let mut each: Vec<f64> =
                jobs.iter().zip(&self.stations).filter(|(job, _)| is_wanted(job)).map(|(_, &x)| x).collect();
            each.sort_by(f64::total_cmp);
            each.dedup();
            each
        };
        let beats: BTreeSet<Beat> = jobs.iter().map(|job| job.beat).collect();
        let bails: BTreeMap<Beat, Vec<(f64, JointId)>> = beats
            .into_iter()
            .map(|beat| (beat, self.bail(builder, beat, &stations(&|job| job.beat == beat))))
            .collect();
        let backs: BTreeSet<Beat> = jobs.iter().flat_map(|job| job.back.iter().copied()).collect();
        let back_bail = |(slot, beat): (usize, Beat)| {
            (beat, self.back_bail(builder, beat, slot, &stations(&|job| job.back.contains(&beat))))
        };
        let backs: BTreeMap<Beat, (f64, JointId)> = backs.into_iter().enumerate().map(back_bail).collect();
        for (job, &x) in jobs.iter().zip(&self.stations) {
            let bail = bails[&job.beat].iter().find(|bail| bail.0 == x).expect("each station has a bail").1;
            match job.beat.is_toothed() {
                true => self.tumbler(builder, job, x, [rods[job.line], bail]),
                false => self.catch(builder, job, x, [rods[job.line], bail], &backs),
            }
        }
        self.guides(builder);
    }

    fn rod(&self, builder: &mut GeometryBuilder, index: LineId, tips: &[LeverTip]) -> JointId {
        let line = builder.bank.lines[index].clone();
        let tips = || tips.iter().filter(|tip| LineId::from(tip.order) == index);
        let is_told = |gathered: LineId| matches!(&builder.bank.lines[gathered].source, LineSource::Any(lines) | LineSource::All(lines) if lines.contains(&index));
        let gatherers = self.gatherers.iter().filter(|(line, _)| **line == index || is_told(**line)).map(|(_, &x)| x);
        let stations =
            builder.bank.jobs.iter().zip(&self.stations).filter(|(job, _)| job.line == index).map(|(_, &x)| x + 0.4);
        let reaches: Vec<f64> = tips().map(|tip| tip.x).chain(gatherers).chain(stations).collect();
        let leftmost = builder.plan.barrels.iter().map(lever_line).fold(f64::MAX, f64::min);
        let left = match (&line.source, &line.outlet) {
            (_, Some(_)) => leftmost - 1.0,
            (LineSource::Run(_), _) => self.start - 1.0,
            _ => reaches.iter().copied().fold(f64::MAX, f64::min) - 1.5,
        };
        let length = reaches.iter().copied().fold(left, f64::max) + 0.5 - left;
        let own = match line.source {
            LineSource::Studs(order) => {
                crate::geometry::rigid::travel::Travel::of(Role::Rod(order)).during(line.movement.tick_phase)
            }
            _ => line.movement.clone(),
        };
        let bar = vec![Form::block([0.0, 10.0], [-0.1, 0.1], [-0.1, 0.1]).of(Metal::Steel)];
        let rod = builder.model.add(line.part.0, self.at(left, index), bar).for_cage(line.part.1);
        (rod.scale.x, rod.member) =
            (length / 10.0, (!matches!(line.source, LineSource::Studs(_))).then_some(Member::Rod));
        let rod = rod.moved(JointAxis::Slide, STROKE, &own);
        for tip in tips() {
            let lug =
                vec![Form::block([0.085, 0.24], [-0.12, 0.12], [-0.12 * tip.side, 0.42 * tip.side]).of(Metal::Brass)];
            let lug = builder.model.add(line.part.0, self.at(tip.x, index), lug).called(Member::Nose).on(rod.body);
            let lug = lug.moving([Pose::slid(STROKE)]).joint_id(JointAxis::Slide);
            builder.model.push(tip.lever, Fit::Bearing, lug);
        }
        let left = self.at(left + 0.05, index);
        if let LineSource::Run(port) = builder.bank.lines[index].source.clone() {
            let end = builder.rod(rod, Gauge::Stout, left, &[DVec3::X * -1.0]);
            builder.join(port, end);
        }
        if let Some(port) = line.outlet {
            let coupling = self.tab(builder, rod, index, left.x - 0.1, [-0.12, 0.12]);
            let end = builder.rod(coupling, Gauge::Stout, left - DVec3::X * 0.14, &[DVec3::X * -1.2]);
            builder.join(end, port).part = (Role::Catch(OrderId(index.0)), 0);
        }
        rod
    }

    /// A lug on a rod. On an order's rod it is that order's catch, and can be taken out by itself.
    fn tab(&self, builder: &mut GeometryBuilder, rod: JointId, line: LineId, x: f64, z: [f64; 2]) -> JointId {
        let tab = vec![Form::block([-0.06, 0.06], [-0.13, 0.13], z).of(Metal::Brass)];
        self.slipped(builder, rod, line, self.at(x, line), tab)
    }

    /// Something that a rod slides along with it.
    fn slipped(
        &self,
        builder: &mut GeometryBuilder,
        rod: JointId,
        line: LineId,
        at: DVec3,
        pieces: Vec<Piece>,
    ) -> JointId {
        let (part, member) = match builder.bank.lines[line].source {
            LineSource::Studs(order) => ((Role::Catch(order), 0), None),
            _ => (builder.bank.lines[line].part, Some(Member::Catch)),
        };
        let catch = builder.model.add(part.0, at, pieces).for_cage(part.1);
        catch.member = member;
        let catch = catch.moved(JointAxis::Slide, STROKE, &builder.bank.lines[line].movement);
        builder.model.push(rod, Fit::Pinned, catch);
        catch
    }

    /// An upright bar that any of its rods can push; or that a spring pushes, once all of them have let it go.
    fn gatherer(&self, builder: &mut GeometryBuilder, rods: &TiVec<LineId, JointId>, index: LineId, x: f64) {
        let line = builder.bank.lines[index].clone();
        let (LineSource::Any(tellers) | LineSource::All(tellers)) = &line.source else { return };
        let levels = tellers.iter().chain([&index]).map(|&line| self.levels[line] - self.levels[index]);
        let y = [levels.clone().fold(0.0, f64::min) - 0.3, levels.fold(0.0, f64::max) + 0.3];
        let mut bar = vec![Form::block([-0.09, 0.09], y, [0.25, 0.55]).of(Metal::Bronze)];
        let is_held = matches!(line.source, LineSource::All(_));
        bar.extend(Form::coil(dvec3(-0.09, y[1] - 0.1, 0.4), dvec3(-0.34, y[1] - 0.1, 0.4), 0.09).filter(|_| is_held));
        let bar = builder.model.add(line.part.0, self.at(x, index), bar).called(Member::Gatherer).moved(
            JointAxis::Slide,
            STROKE,
            &line.movement,
        );
        let side = if is_held { 0.15 } else { -0.15 };
        let tabs: Vec<JointId> =
            tellers.iter().map(|&source| self.tab(builder, rods[source], source, x + side, [-0.12, 0.55])).collect();
        match is_held {
            true => _ = builder.model.push(tabs[0], Fit::Bearing, bar).with(tabs[1..].iter().copied()),
            false => tabs.into_iter().for_each(|tab| _ = builder.model.push(tab, Fit::Bearing, bar)),
        }
        let lug = vec![Form::block([0.09, 0.21], [-0.13, 0.13], [-0.12, 0.55]).of(Metal::Brass)];
        let lug = builder.model.add(line.part.0, self.at(x, index), lug).called(Member::Nose).on(rods[index].body);
        let lug = lug.moving([Pose::slid(STROKE)]).joint_id(JointAxis::Slide);
        builder.model.push(bar, Fit::Bearing, lug);
    }

    /// For each of its stations, the bail that works it: all one frame, or for a toothed beat a fluted spindle each.
    fn bail(&self, builder: &mut GeometryBuilder, beat: Beat, stations: &[f64]) -> Vec<(f64, JointId)> {
        let ([low, high], role, movement) = (self.span(), Role::Cam(beat.cam()), beat.repeated(builder.plan));
        let at = dvec3(stations[0], high + 0.9, self.z + BAIL - 0.15);
        if beat.is_toothed() {
            let fluted = |&x: &f64| {
                let (at, scale) = (dvec3(x, low - 0.3, self.z + 0.75), mitre_scale(Gauge::Stout));
                let teeth = vec![Form::gear(MITRE_TEETH, [0.0, (high - low + 0.9) / scale]).of(Metal::Steel)];
                let spindle = builder.model.add(role, at, teeth).called(Member::Bail).scaled(scale);
                let spindle = spindle
                    .jointed([movement.by(JointAxis::Turn, TAU / movement.period.unwrap_or(1.0))])
                    .joint_id(JointAxis::Turn);
                let port = builder.spindle(spindle, Gauge::Stout, at.with_y(high + 0.5), &[DVec3::Y * 0.9]);
                builder.bank.followed.push((beat, port));
                (x, spindle)
            };
            return stations.iter().map(fluted).collect();
        }
        let across = [-0.2, stations[stations.len() - 1] - at.x + 0.2];
        let uprights = stations
            .iter()
            .map(|x| Form::block([x - at.x - 0.2, x - at.x + 0.2], [low - 0.3 - at.y, 0.0], [-0.15, 0.15]));
        let head = Form::block(across, [-0.15, 0.75], [-0.13, 0.13]);
        let frame = uprights.chain([head]).map(|form| form.of(Metal::DarkSteel)).collect();
        let bail = builder.model.add(role, at, frame).called(Member::Bail).moved(JointAxis::Draw, STROKE, &movement);
        for (beat, y) in [beat].into_iter().chain(beat.repeat(builder.plan)).zip([0.0, 0.6]) {
            let port = builder.rod(bail, Gauge::Stout, at + DVec3::Y * y, &[DVec3::Z * -1.6]);
            builder.bank.followed.push((beat, port));
        }
        stations.iter().map(|&x| (x, bail)).collect()
    }

    /// A frame that pushes working bars back. Returns how far before the rods it stands.
    fn back_bail(&self, builder: &mut GeometryBuilder, beat: Beat, slot: usize, stations: &[f64]) -> (f64, JointId) {
        let ([low, high], z) = (self.span(), BACK[0] + slot as f64 * BACK[1]);
        let (at, ear) = (dvec3(stations[0], low - 0.72, self.z + z), -ROW * (slot + 2) as f64);
        let uprights = stations
            .iter()
            .map(|x| Form::block([x - at.x + 0.2, x - at.x + 0.42], [0.0, high + 0.3 - at.y], [0.0, 0.22]));
        let foot = Form::block([0.2, stations[stations.len() - 1] - at.x + 0.42], [-0.3, 0.05], [0.01, 0.21]);
        let tail = Form::block([0.21, 0.41], [ear - 0.15, 0.0], [0.0, 0.22]);
        let frame = uprights.chain([foot, tail]).map(|form| form.of(Metal::Bronze)).collect();
        let bail = builder.model.add(Role::Cam(beat.cam()), at, frame).called(Member::Bail);
        let bail = bail.moved(JointAxis::Draw, -STROKE, &beat.movement(builder.plan));
        let port = builder.rod(bail, Gauge::Stout, at + dvec3(0.31, ear, 0.1), &[DVec3::Z * (-z - 1.3)]);
        builder.bank.followed.push((beat, port));
        (z, bail)
    }

    fn catch(
        &self,
        builder: &mut GeometryBuilder,
        job: &CamJob,
        x: f64,
        [rod, bail]: [JointId; 2],
        backs: &BTreeMap<Beat, (f64, JointId)>,
    ) {
        let (at, most, side) = (self.at(x, job.line), job.movement.most, if job.is_inverted { -1.0 } else { 1.0 });
        let (reach, inward) = (job.reach.unwrap_or(most), if job.is_inverted { 0.0 } else { -STROKE });
        // One that gives less than the whole stroke is thinner, and so waits for the bail.
        let face = BAIL + STROKE * (1.0 - reach / most);
        let pieces = vec![
            Form::block([inward - 0.56 * side, inward + 0.14 * side], [-0.11, 0.11], [face, BAR]).of(Metal::Brass),
            Form::block([inward - 0.56 * side, inward - 0.42 * side], [-0.06, 0.06], [-0.6, face]).of(Metal::Brass),
        ];
        let catch = self.slipped(builder, rod, job.line, at, pieces);
        let is_in = builder.bank.lines[job.line].movement.travel.clone();
        let pushed = TimedTravel { travel: job.movement.travel.clone(), most: reach, ..job.movement.clone() };
        let pushed = if job.reach.is_some() {
            TimedTravel { travel: pushed.travel.and(is_in.times(reach)), ..pushed }
        } else {
            pushed
        };
        let driven = builder.model.bodies[catch.body].moved(JointAxis::Draw, STROKE / most, &pushed);

        let end = BACK[0] + backs.len() as f64 * BACK[1] - 0.4;
        let mut pieces = vec![Form::block([-0.12, 0.12], [-0.1, 0.1], [BAR, end]).of(Metal::Steel)];
        let lugs = job.back.iter().map(|beat| backs[beat].0 - STROKE);
        pieces.extend(lugs.map(|z| Form::block([-0.13, 0.42], [-0.12, 0.12], [z - 0.15, z]).of(Metal::Brass)));
        pieces.extend(Form::coil(DVec3::Z * (BAR + 0.2), DVec3::Z * (BAR + 0.8), 0.16).filter(|_| job.back.is_empty()));
        let bar = builder.model.add(job.part.0, at, pieces).for_cage(job.part.1).called(Member::Bar);
        let bar = bar.moved(JointAxis::Draw, STROKE / most, &job.movement);
        let slipped = (!job.is_inverted).then_some(catch);
        let push = builder.model.push(bail, Fit::Bearing, driven).needs(slipped);
        if job.reach.is_some() {
            push.when(job.part.0, 0, crate::plan::JointAxis::Lift, reach);
        }
        builder.model.push(driven, Fit::Bearing, bar).needs(slipped);
        for beat in job.back {
            builder.model.push(backs[beat].1, Fit::Bearing, bar).needs([bar]).resting([bar]);
        }
        let port = builder.rod(bar, Gauge::Stout, at + DVec3::Z * (end - 0.05), &[DVec3::Z * 1.3]);
        let run = builder.join(port, job.port.clone());
        run.part = job.part;
        run.is_dragged = most > 1.0 && job.reach.is_some();
    }

    /// For turning work the catch carries an idle wheel, between the fluted spindle and a mitre wheel.
    fn tumbler(&self, builder: &mut GeometryBuilder, job: &CamJob, x: f64, [rod, fluted]: [JointId; 2]) {
        let (at, radius, scale) = (self.at(x, job.line), Gauge::Stout.mitre(), mitre_scale(Gauge::Stout));
        let idle = DVec2::new(if job.is_inverted { 0.0 } else { -STROKE }, 0.75 + 2.0 * radius);
        let stem = idle.x + if job.is_inverted { 0.45 } else { -0.45 };
        let fork = vec![
            Form::block([stem - 0.07, stem + 0.07], [-0.13, -0.05], [-0.12, idle.y]).of(Metal::Brass),
            Form::arm((stem, idle.y), idle, [0.14, 0.2], [-0.14, -0.05]).of(Metal::Brass),
        ];
        let catch = self.slipped(builder, rod, job.line, at, fork);
        let rate = builder.model.bodies.joint(fluted).rate;
        let wheel = vec![Form::gear(MITRE_TEETH, [-0.12, 0.14]).of(Metal::Brass)];
        let wheel =
            builder.model.add(job.part.0, at + dvec3(idle.x, 0.0, idle.y), wheel).called(Member::Wheel).scaled(scale);
        let wheel = wheel
            .on(catch.body)
            .moving([Pose::slid(STROKE)])
            .jointed([job.movement.by(JointAxis::Turn, -rate)])
            .joint_id(JointAxis::Turn);
        let at = at + dvec3(0.0, radius, idle.y + radius);
        let mitre = builder
            .model
            .add(job.part.0, at, mitre_wheel())
            .called(Member::Mitre)
            .lying(-DVec3::Z, DVec3::X)
            .scaled(scale);
        let mitre = mitre.jointed([job.movement.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn);
        for (by, on) in [(fluted, wheel), (wheel, mitre)] {
            builder.model.push(by, Fit::Meshed, on).needs((!job.is_inverted).then_some(catch));
        }
        let port = builder.spindle(mitre, Gauge::Stout, at, &[DVec3::Z * (BACK[0] + 6.0 * BACK[1])]);
        builder.join(port, job.port.clone()).part = job.part;
    }

    /// Slotted standards, in which the rods slide.
    fn guides(&self, builder: &mut GeometryBuilder) {
        let leftmost = builder.plan.barrels.iter().map(lever_line);
        for x in leftmost.map(|x| x + 1.0).chain([self.start + self.gatherers.len() as f64 * GATHERERS + 0.1]) {
            let standard = vec![
                Form::block([-0.15, 0.15], [0.0, self.top() + 0.3 - self.floor], [-0.22, -0.05]).of(Metal::CastIron),
            ];
            builder.model.add(Role::Stand, dvec3(x, self.floor, self.z), standard).pierced();
        }
    }
}
