//! The stations of the bank. At each, an upright bail makes its cam's stroke past every level. Where a rod has slipped
//! its catch before the bail, the stroke reaches a working bar. Other bails push the bars back.
//!
//! ```text
//!   rod ═══╤═══════          seen from above
//!          │ ▆ bail
//!          └▄▄ catch
//!            ┃ working bar
//!            ┣╸ lug
//!            ┃▪ a bail that pushes back
//! ```

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use super::outline::{Bank, STATIONS_APART};
use crate::geometry::bank_work::{CamJob, LineId, LineSource};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::ROD_INSET;
use crate::geometry::control::stud_levers::STROKE;
use crate::geometry::heights::ROW;
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::{MITRE_TEETH, mitre};
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{Beat, pushed_out};
use crate::geometry::{JointId, Pose, TimedTravel};
use crate::index::TiVec;
use crate::plan::{JointAxis, Member, Role};

/// From the rods: the two faces of a bail, the ends of the working bars, and their first guide.
const BAIL: [f64; 2] = [0.3, 0.6];
const BARS: f64 = 1.1;
const FIRST_GUIDE: f64 = 1.7;
const HALF_BAIL: f64 = 0.2;
/// The first of the bails that push back, the distance to the next, and where they stand beside the bars.
const FIRST_BACK: f64 = 2.6;
const BACKS_APART: f64 = 0.95;
const BACK_BAIL: [f64; 2] = [0.2, 0.42];
const HALF_BAR: f64 = 0.11;
/// From a catch's middle to its stem, and how far that reaches behind the rod.
const STEM: [f64; 2] = [0.42, 0.56];
const STEM_BACK: f64 = 0.6;
/// From the rods to a fluted spindle.
const FLUTED: f64 = 0.75;
const HALF_SHELF: f64 = 0.1;
/// From the working bars' ends back to their last guide, and on to where their rods and spindles may turn.
const LAST_GUIDE: f64 = 0.4;
const OUTPUT_LEAD: f64 = 1.9;
/// From a bail's back to the end of its rod.
const BAIL_GRIP: f64 = 0.1;

struct Stations<'a> {
    bank: &'a Bank,
    jobs: Vec<CamJob>,
    /// Each bail that pushes back, and how far before the rods it stands.
    backs: BTreeMap<Beat, (f64, JointId)>,
    /// Where the working bars end.
    front: f64,
}

pub fn build(builder: &mut GeometryBuilder, bank: &Bank, rods: &TiVec<LineId, JointId>) {
    let jobs = std::mem::take(&mut builder.bank.jobs);
    let beats: BTreeSet<Beat> = jobs.iter().map(|job| job.beat).collect();
    let backs: BTreeSet<Beat> = jobs.iter().flat_map(|job| job.back.iter().copied()).collect();
    let front = FIRST_BACK + BACKS_APART * backs.len() as f64 + LAST_GUIDE;
    let mut stations = Stations { bank, jobs, backs: BTreeMap::new(), front };
    for (slot, beat) in backs.into_iter().enumerate() {
        let bail = stations.back_bail(builder, beat, slot);
        stations.backs.insert(beat, bail);
    }
    for beat in beats {
        let places = bank.stations_of(&stations.jobs, |job| job.beat == beat);
        let frame = (!beat.is_toothed()).then(|| stations.bail(builder, beat, &places));
        for x in places {
            let driver = frame.unwrap_or_else(|| stations.fluted_spindle(builder, beat, x));
            for (job, _) in stations.jobs.iter().zip(&bank.stations).filter(|(_, own)| **own == x) {
                match frame {
                    Some(bail) => stations.catch(builder, job, x, [rods[job.line], bail]),
                    None => stations.tumbler(builder, job, x, [rods[job.line], driver]),
                }
            }
            stations.guides(builder, x, beat);
        }
    }
    stations.shelves(builder);
}

/// Something that a rod slides along with it. On an order's rod it is that order's catch, and comes out by itself.
pub fn slipped(builder: &mut GeometryBuilder, rod: JointId, line: LineId, at: DVec3, pieces: Vec<Piece>) -> JointId {
    let line = &builder.bank.lines[line];
    let catch = match line.source {
        LineSource::Studs(order) => builder.model.add(Role::Catch(order), at, pieces),
        _ => builder.model.add(line.part.0, at, pieces).for_cage(line.part.1).called(Member::Catch),
    };
    let catch = catch.moved(JointAxis::Slide, STROKE, &line.movement);
    builder.model.push(rod, Fit::Pinned, catch);
    catch
}

impl Stations<'_> {
    /// One frame, with an upright at each of its stations.
    fn bail(&self, builder: &mut GeometryBuilder, beat: Beat, places: &[f64]) -> JointId {
        /// Over the highest shelf: the head, and the rods that push it.
        const HEAD: [f64; 2] = [HALF_SHELF, 1.9];
        const PORTS: [f64; 2] = [0.6, 1.7];
        /// How far those run back before they may turn.
        const LEAD: f64 = 2.8;
        let [low, high] = self.bank.heights.span();
        let at = dvec3(places[0], high, self.bank.z);
        let upright =
            |x: f64| Form::block([x - at.x - HALF_BAIL, x - at.x + HALF_BAIL], [low - high - ROW, HEAD[1]], BAIL);
        let mut forms: Vec<Form> = places.iter().copied().map(upright).collect();
        forms.push(Form::block([0.0, places[places.len() - 1] - at.x + HALF_BAIL], HEAD, BAIL));
        let pieces = forms.into_iter().map(|form| form.of(Metal::DarkSteel)).collect();
        let bail = builder.model.add(Role::Cam(beat.cam()), at, pieces).called(Member::Bail);
        let bail = bail.moved(JointAxis::Draw, STROKE, &beat.repeated(builder.plan));
        for (beat, y) in [beat].into_iter().chain(beat.repeat(builder.plan)).zip(PORTS) {
            let port = builder.rod(bail, Gauge::Stout, at + dvec3(0.0, y, BAIL[0] + BAIL_GRIP), &[DVec3::Z * -LEAD]);
            builder.bank.followed.push((beat, port));
        }
        bail
    }

    fn fluted_spindle(&self, builder: &mut GeometryBuilder, beat: Beat, x: f64) -> JointId {
        /// From the highest shelf up to the end of the spindle that turns it.
        const DRIVEN_AT: f64 = 0.3;
        let [low, high] = self.bank.heights.span();
        let at = dvec3(x, high, self.bank.z + FLUTED);
        let teeth = Wheel::new(MITRE_TEETH, Gauge::Stout.mitre()).solid([low - high - ROW, ROW], Metal::Steel);
        let turning = beat.movement(builder.plan);
        let spindle = builder.model.add(Role::Cam(beat.cam()), at, vec![teeth]).called(Member::Bail);
        let spindle = spindle
            .jointed([turning.by(JointAxis::Turn, TAU / turning.period.unwrap_or(1.0))])
            .joint_id(JointAxis::Turn);
        let port = builder.spindle(spindle, Gauge::Stout, at + DVec3::Y * DRIVEN_AT, &[DVec3::Y]);
        builder.bank.followed.push((beat, port));
        spindle
    }

    /// Its uprights are joined under the lowest shelf. Returns how far before the rods it stands.
    fn back_bail(&self, builder: &mut GeometryBuilder, beat: Beat, slot: usize) -> (f64, JointId) {
        const FOOT: [f64; 2] = [-0.5, -HALF_SHELF];
        /// Each has its rod lower than the last, so that it passes under that one.
        const TAILS_APART: f64 = 0.42;
        const ABOVE_SHELVES: f64 = 0.3;
        /// How far its rod runs on behind the lines' rods.
        const LEAD: f64 = 2.6;
        let [low, high] = self.bank.heights.span();
        let places = self.bank.stations_of(&self.jobs, |job| job.back.contains(&beat));
        let forward = FIRST_BACK + BACKS_APART * slot as f64;
        let at = dvec3(places[0], low, self.bank.z + forward);
        let tail = FOOT[0] - TAILS_APART * (slot + 1) as f64;
        let z = [0.0, BACK_BAIL[1] - BACK_BAIL[0]];
        let upright =
            |x: f64| Form::block(BACK_BAIL.map(|side| x - at.x + side), [FOOT[0], high - low + ABOVE_SHELVES], z);
        let mut forms: Vec<Form> = places.iter().copied().map(upright).collect();
        forms.push(Form::block([BACK_BAIL[0], places[places.len() - 1] - at.x + BACK_BAIL[1]], FOOT, z));
        forms.push(Form::block([-HALF_BAR, BACK_BAIL[1]], [tail - HALF_BAR, FOOT[1]], z));
        let pieces = forms.into_iter().map(|form| form.of(Metal::Bronze)).collect();
        let bail = builder.model.add(Role::Cam(beat.cam()), at, pieces).called(Member::Bail);
        let bail = bail.moved(JointAxis::Draw, -STROKE, &beat.movement(builder.plan));
        let port = builder.rod(bail, Gauge::Stout, at + dvec3(0.0, tail, BAIL_GRIP), &[DVec3::Z * (-forward - LEAD)]);
        builder.bank.followed.push((beat, port));
        (forward, bail)
    }

    /// How far a job's own catch has been driven, and how far its bar has, which another may drag further.
    fn strokes(&self, builder: &GeometryBuilder, job: &CamJob) -> [TimedTravel; 2] {
        let driven = |job: &CamJob| {
            let slid = builder.bank.lines[job.line].movement.travel.clone();
            let out = pushed_out(builder.plan, job.beat, job.back).filter(|_| !job.is_inverted);
            out.map_or(job.movement.travel.clone(), |out| slid.and(out).times(job.reach.unwrap_or(1.0)))
        };
        let fellows =
            self.jobs.iter().filter(|other| other.reach.is_some() && other.port.joint_id == job.port.joint_id);
        let own = TimedTravel { travel: driven(job), ..job.movement.clone() };
        let dragged = if job.reach.is_some() { Travel::most(fellows.map(driven)) } else { own.travel.clone() };
        [own.clone().up_to(job.reach.unwrap_or(own.most)), TimedTravel { travel: dragged, ..own }]
    }

    fn catch(&self, builder: &mut GeometryBuilder, job: &CamJob, x: f64, [rod, bail]: [JointId; 2]) {
        /// How far the catch overlaps the bail when it is in.
        const LAP: f64 = 0.14;
        const LUG: f64 = 0.15;
        const HALF_LUG_HEIGHT: f64 = 0.1;
        const HALF_STEM_HEIGHT: f64 = 0.06;
        /// From the bar's end back to the two ends of its spring, where no bail pushes it back.
        const SPRING_ENDS: [f64; 2] = [1.6, 0.9];
        const SPRING_RADIUS: f64 = 0.16;
        let at = self.bank.at(x, job.line);
        let [own, whole] = self.strokes(builder, job);
        let rate = STROKE / whole.most;
        // One that is in at rest has its stem on the other side.
        let along = |sizes: [f64; 2]| sizes.map(|size| if job.is_inverted { size } else { -STROKE - size });
        // One that gives less than the whole stroke is thinner, and so waits for the bail.
        let face = BAIL[1] + STROKE - rate * own.most;
        let pieces = vec![
            Form::block(along([-LAP, STEM[1]]), [-HALF_BAR, HALF_BAR], [face, BARS]).of(Metal::Brass),
            Form::block(along(STEM), [-HALF_STEM_HEIGHT, HALF_STEM_HEIGHT], [-STEM_BACK, face]).of(Metal::Brass),
        ];
        let catch = slipped(builder, rod, job.line, at, pieces);
        let driven = builder.model.bodies[catch.body].moved(JointAxis::Draw, rate, &own);
        let slid = (!job.is_inverted).then_some(catch);
        builder.model.push(bail, Fit::Bearing, driven).needs(slid).through([0.0, 1.0], [0.0, own.most]);

        let y = [-HALF_BAR, HALF_BAR];
        let mut pieces = vec![Form::block(y, y, [BARS, self.front]).of(Metal::Steel)];
        for beat in job.back {
            let z = self.backs[beat].0 - STROKE;
            pieces.push(
                Form::block([0.0, BACK_BAIL[1]], [-HALF_LUG_HEIGHT, HALF_LUG_HEIGHT], [z - LUG, z]).of(Metal::Brass),
            );
        }
        if job.back.is_empty() {
            pieces.extend(Form::coil(
                DVec3::Z * (self.front - SPRING_ENDS[0]),
                DVec3::Z * (self.front - SPRING_ENDS[1]),
                SPRING_RADIUS,
            ));
        }
        let bar = builder.model.add(job.part.0, at, pieces).for_cage(job.part.1).called(Member::Bar);
        let bar = bar.moved(JointAxis::Draw, rate, &whole);
        builder.model.push(driven, Fit::Bearing, bar).needs(slid).through([0.0, own.most], [0.0, own.most]);
        for beat in job.back {
            let push = builder.model.push(self.backs[beat].1, Fit::Bearing, bar).needs([bar]).resting([bar]);
            push.through([0.0, 1.0], [whole.most, 0.0]);
        }
        let port = builder.rod(bar, Gauge::Stout, at + DVec3::Z * (self.front - ROD_INSET), &[DVec3::Z * OUTPUT_LEAD]);
        let run = builder.join(port, job.port.clone());
        run.part = job.part;
        run.onto = job.onto;
        run.is_dragged = whole.most > 1.0 && job.reach.is_some();
    }

    /// For turning work the catch carries an idle wheel, between the fluted spindle and a mitre wheel.
    fn tumbler(&self, builder: &mut GeometryBuilder, job: &CamJob, x: f64, [rod, fluted]: [JointId; 2]) {
        const FORK: [f64; 2] = [-0.16, -0.06];
        const HALF_STEM: f64 = 0.07;
        /// The width of the fork under the idle wheel, and that wheel's thickness.
        const FORK_END: f64 = 0.2;
        const IDLE_FACE: f64 = 1.2 * THINNEST;
        let at = self.bank.at(x, job.line);
        let radius = Gauge::Stout.mitre();
        let in_gear = dvec3(0.0, 0.0, FLUTED + 2.0 * radius);
        let idle = DVec2::new(if job.is_inverted { 0.0 } else { -STROKE }, in_gear.z);
        let stem = idle.x + if job.is_inverted { STEM[0] } else { -STEM[0] };
        let fork = vec![
            Form::block([stem - HALF_STEM, stem + HALF_STEM], FORK, [0.0, idle.y]).of(Metal::Brass),
            Form::arm((stem, idle.y), idle, [2.0 * HALF_STEM, FORK_END], FORK).of(Metal::Brass),
        ];
        let catch = slipped(builder, rod, job.line, at, fork);
        let slid = (!job.is_inverted).then_some(catch);
        let rate = -builder.model.bodies.joint(fluted).rate;
        let teeth = Wheel::new(MITRE_TEETH, radius).solid([FORK[1], FORK[1] + IDLE_FACE], Metal::Brass);
        let wheel = builder.model.add(job.part.0, at + dvec3(idle.x, 0.0, idle.y), vec![teeth]).called(Member::Wheel);
        let wheel = wheel.on(catch.body).moving([Pose::slid(STROKE)]).jointed([job.movement.by(JointAxis::Turn, rate)]);
        let wheel = wheel.joint_id(JointAxis::Turn);
        builder.model.push(fluted, Fit::Meshed, wheel).needs(slid).through([0.0, 1.0], [0.0, 1.0]);

        let meeting = at + in_gear + DVec3::Z * radius;
        let centre = meeting + DVec3::Y * radius;
        let output =
            builder.model.add(job.part.0, centre, mitre(Gauge::Stout)).called(Member::Mitre).lying(-DVec3::Z, DVec3::X);
        let output = output.jointed([job.movement.by(JointAxis::Turn, -rate)]).joint_id(JointAxis::Turn);
        builder.model.push(wheel, Fit::Meshed, output).needs(slid).through([0.0, 1.0], [0.0, 1.0]);
        let port = builder.spindle(
            output,
            Gauge::Stout,
            centre,
            &[DVec3::Z * (self.front + OUTPUT_LEAD - in_gear.z - radius)],
        );
        builder.join(port, job.port.clone()).part = job.part;
    }

    /// Two slotted uprights, in which a station's bars slide or its spindles turn.
    fn guides(&self, builder: &mut GeometryBuilder, x: f64, beat: Beat) {
        const THICK: f64 = 0.18;
        /// From the station's middle. The bails that push back pass on the right.
        const SIDES: [f64; 2] = [-0.3, 0.15];
        let [low, high] = self.bank.heights.span();
        let first = if beat.is_toothed() { FIRST_BACK } else { FIRST_GUIDE };
        let upright = |z: f64| Form::block(SIDES, [low, high], [z, z + THICK]).of(Metal::CastIron).pierced();
        for z in [first, self.front - LAST_GUIDE] {
            builder.model.add(Role::Stand, dvec3(x, 0.0, self.bank.z), vec![upright(z)]);
        }
    }

    /// They guide the bails, and stand on legs at the front.
    fn shelves(&self, builder: &mut GeometryBuilder) {
        const HALF_LEG: f64 = 0.3;
        /// From the middle of the rods to a shelf's back edge.
        const BEHIND_RODS: f64 = 0.1;
        let [_, left, right] = self.bank.ends;
        let heights = &self.bank.heights;
        let shelf = |&y: &f64| Form::block([left, right], [y - HALF_SHELF, y + HALF_SHELF], [-BEHIND_RODS, self.front]);
        let mut pieces: Vec<Piece> = heights.shelves.iter().map(|y| shelf(y).of(Metal::CastIron).pierced()).collect();
        let stations = ((right - left) / STATIONS_APART).round() as u32;
        for x in (0..stations).step_by(4).chain([stations]).map(|station| left + STATIONS_APART * f64::from(station)) {
            let y = [heights.floor, heights.span()[1] + HALF_LEG];
            pieces.push(
                Form::block([x - HALF_LEG, x + HALF_LEG], y, [self.front - 2.0 * HALF_LEG, self.front])
                    .of(Metal::CastIron),
            );
        }
        builder.model.add(Role::Stand, DVec3::Z * self.bank.z, pieces);
    }
}
