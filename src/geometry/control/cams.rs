//! The drive: the crank, the main shaft with its clutches, and beside it the camshafts, one above another on one post.

use std::collections::BTreeSet;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3, dvec3};

use super::bank::Bank;
use super::barrels::{STROKE, corridor};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::{SparsePose, Travel};
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{Beat, at_last_lobe};
use crate::geometry::{JointId, TickPhase, TimedTravel, raised};
use crate::plan::dimensions::{pitch_radius, polar};
use crate::plan::drive::{Cam, Camshaft, Profiles, TICKS_A_TURN};
use crate::plan::{JointAxis, Plan, Role};

/// The height that a clutch takes on the main shaft.
const CLUTCH: f64 = 3.0;
/// The followers stand on this side of the cams.
const FOLLOWERS: f64 = PI;

/// What slips in the dogs of the clutches, where the engine has them.
#[derive(Default)]
pub struct Couplings {
    /// The line that says that some carriage is in gear.
    pub carriage: Option<LineId>,
    pub sweep: Option<Port>,
    pub winding: Option<Port>,
}

pub struct CamStack {
    at: DVec2,
    radius: f64,
    /// Each disc, with its height.
    discs: Vec<(Beat, f64, JointId)>,
}

/// The steps of a camshaft in one turn. One that has few makes them several times over.
fn places(plan: &Plan, shaft: Camshaft) -> (usize, usize) {
    let steps = Profiles::cut(plan.timing).lobes[shaft as usize].len();
    (steps, steps * (15 / steps).max(1))
}

fn turning(plan: &Plan, shaft: Camshaft) -> TimedTravel {
    match shaft {
        Camshaft::Sweep => Travel::of(Role::Cam(Cam::Sweep)).during(TickPhase::Round).round_in(1),
        Camshaft::Winding => Travel::of(Role::Cam(Cam::Wind)).during(TickPhase::Round).round_in(1),
        _ => Travel::at(Role::Camshaft(shaft), 0, JointAxis::Turn)
            .during(TickPhase::Steady)
            .round_in(places(plan, shaft).0 as f64),
    }
}

/// The steps at which a cam acts, as its camshaft's travel at the end of each.
fn steps(plan: &Plan, cam: Cam) -> Vec<f64> {
    let lobes = &Profiles::cut(plan.timing).lobes[cam.shaft() as usize];
    (0..lobes.len()).filter(|&step| lobes[step].is_some_and(|lobe| lobe.0 == cam)).map(|step| step as f64).collect()
}

impl CamStack {
    /// It stands beyond the bank, at the first place where there is room.
    pub fn build(builder: &mut GeometryBuilder, bank: &Bank, floor: f64, couplings: Couplings) -> Self {
        let (plan, is_sunk) = (builder.plan, builder.plan.mill.is_some());
        let for_jobs = builder
            .bank
            .jobs
            .iter()
            .flat_map(|job| [job.beat].into_iter().chain(job.beat.repeat(plan)).chain(job.back.iter().copied()));
        let for_carriage = couplings.carriage.iter().flat_map(|_| [Beat::Last, Beat::Reset]);
        let beats: BTreeSet<Beat> =
            for_jobs.chain(builder.bank.followed.iter().map(|followed| followed.0)).chain(for_carriage).collect();
        let pitch = (0.062 * plan.size.figures as f64 + 0.4).clamp(0.72, 2.0);
        let pitch = if is_sunk { 1.5 } else { pitch };
        let (radius, shafts) = (
            1.5 + pitch,
            Camshaft::ALL
                .map(|shaft| beats.iter().copied().filter(|beat| beat.cam().shaft() == shaft).collect::<Vec<_>>()),
        );
        let section =
            |beats: &Vec<Beat>| if beats.is_empty() { 0.0 } else { (beats.len() as f64 * pitch).max(CLUTCH) + 0.9 };
        let (top, apart) = (floor + 2.2 + shafts.iter().map(section).sum::<f64>() + 1.2, radius + 1.9);
        let room = |at: &DVec2| {
            let main = raised(*at + DVec2::X * apart, top);
            let crank = Claim::bar(main, main + if is_sunk { DVec3::Z * 50.0 } else { DVec3::X * 9.0 }, 1.0);
            let stack = (
                raised(*at - DVec2::new(radius + 7.0, radius + 5.0), floor),
                raised(*at + DVec2::new(2.0 * apart, radius + 5.0), top + 2.0),
            );
            vec![crank, Claim::boxed(stack)]
        };
        let spots = || (0..200).map(|step| DVec2::new(bank.end + radius + 7.2 + f64::from(step), corridor(plan) + 2.0));
        let at = builder.first_clear(spots(), |_| false, room).or(spots().next()).unwrap_or_default();
        builder.keep_open((
            raised(at + DVec2::new(-radius - 4.0, radius + 5.0), floor),
            raised(at + DVec2::new(2.0 * apart, 60.0), top + 9.0),
        ));
        builder.model.unit = Subassembly::Drive;
        let main = main_shaft(builder, at + DVec2::X * apart, [floor, top], pitch);
        let frame = vec![
            Form::post(DVec2::ZERO, 0.3, [floor, top - 0.9]).of(Metal::Steel),
            Form::arm(DVec2::ZERO, (apart, 0.0), [3.0, 2.4], [floor, floor + 0.6]).of(Metal::CastIron),
            Form::arm(DVec2::ZERO, (apart, 0.0), [1.6, 1.6], [top - 1.9, top - 1.4]).of(Metal::CastIron),
        ];
        builder.model.add(Role::Stand, raised(at, 0.0), frame).pierced();

        let (mut stack, mut y, mut dogs) = (Self { at, radius, discs: Vec::new() }, floor + 1.2, Vec::new());
        for (shaft, beats) in Camshaft::ALL.into_iter().zip(&shafts).filter(|(_, beats)| !beats.is_empty()) {
            dogs.push((shaft, stack.camshaft(builder, shaft, main, [y, y + section(beats)], beats)));
            y += section(beats);
        }
        couple(builder, &dogs, apart, couplings);
        stack
    }

    /// A sleeve with its cams, its wheel, and on the main shaft its loose pinion and dog. Returns the dog.
    fn camshaft(
        &mut self,
        builder: &mut GeometryBuilder,
        shaft: Camshaft,
        main: JointId,
        [bottom, top]: [f64; 2],
        beats: &[Beat],
    ) -> JointId {
        let (plan, role, places) = (builder.plan, Role::Camshaft(shaft), places(builder.plan, shaft).1);
        let (turning, step, beside) = (turning(plan, shaft), TAU / places as f64, builder.model.bodies[main.body].at);
        // The cycle's dog is in at rest, so it stands above its pinion and is lifted out. The others are lifted in.
        let is_cycle = shaft == Camshaft::Cycle;
        let (wheels, first) = if is_cycle { (bottom, bottom + 0.9) } else { (top - 0.7, bottom) };
        let teeth = [3 * places as u8, 3 * TICKS_A_TURN];
        let scale = (beside.x - self.at.x) / (pitch_radius(teeth[0]) + pitch_radius(teeth[1]));
        let sleeve = vec![
            Form::round(DVec2::ZERO, 0.6 / scale, [bottom - wheels, top - wheels - 0.05].map(|y| y / scale))
                .of(Metal::Steel),
            Form::gear(teeth[0], [0.0, 0.5 / scale]).of(Metal::Bronze),
        ];
        let sleeve = builder
            .model
            .add(role, raised(self.at, wheels), sleeve)
            .scaled(scale)
            .jointed([turning.by(JointAxis::Turn, step)])
            .joint_id(JointAxis::Turn);
        let claws = |y: [f64; 2], scale: f64, phase: f64| {
            (0..20).map(move |claw| {
                let bearing = (f64::from(claw) + phase) * TAU / 20.0;
                Form::Band {
                    radii: [0.62 / scale, 0.95 / scale],
                    bearings: [bearing - 0.07, bearing + 0.07],
                    y: y.map(|y| y / scale),
                }
                .of(Metal::DarkSteel)
            })
        };
        let mut pinion = vec![
            Form::Gear {
                teeth: teeth[1],
                phase: PI + PI / f64::from(teeth[1]),
                arc: None,
                bore: 0.4,
                y: [0.0, 0.5 / scale],
            }
            .of(Metal::Brass),
        ];
        pinion.extend(claws(if is_cycle { [0.5, 0.8] } else { [-0.3, 0.0] }, scale, 0.5));
        let pinion = builder.model.add(role, beside.with_y(wheels), pinion).called(Member::Wheel).scaled(scale);
        let pinion =
            pinion.jointed([turning.by(JointAxis::Turn, -TAU / f64::from(TICKS_A_TURN))]).joint_id(JointAxis::Turn);
        let mut dog = vec![Form::round(DVec2::ZERO, 1.0, [-0.25, 0.25]).of(Metal::Steel)];
        dog.extend(claws(if is_cycle { [-0.55, -0.25] } else { [0.25, 0.55] }, 1.0, 0.0));
        let with_main = builder.model.bodies.joint(main).clone();
        let dog = builder.model.add(
            Role::Clutch(shaft),
            beside.with_y(wheels + if is_cycle { 1.07 } else { -0.57 - STROKE }),
            dog,
        );
        let dog = dog.jointed([with_main]).joint_id(JointAxis::Turn);
        builder.model.push(main, Fit::Pinned, dog);
        builder.model.push(dog, Fit::Meshed, pinion).needs((!is_cycle).then_some(dog.free_to(JointAxis::Lift)));
        builder.model.push(pinion, Fit::Meshed, sleeve);
        let pitch = (top - bottom - 0.9) / beats.len() as f64;
        for (&beat, y) in beats.iter().zip((0..).map(|disc| first + (f64::from(disc) + 0.5) * pitch)) {
            let (pieces, scale) = self.disc(plan, beat, (0.3 * pitch).min(0.35));
            let disc = builder.model.add(Role::Cam(beat.cam()), raised(self.at, y), pieces).scaled(scale);
            let disc = disc.jointed([turning.by(JointAxis::Turn, step)]).joint_id(JointAxis::Turn);
            builder.model.push(sleeve, Fit::Pinned, disc);
            self.discs.push((beat, y, disc));
        }
        dog
    }

    /// The side on which a toothed disc's pinion stands, the teeth that pass it in one step, and the pinion's own.
    fn toothing(plan: &Plan, beat: Beat) -> (f64, usize, u8) {
        let most = (250 / places(plan, Camshaft::Cycle).1).min(10);
        match beat {
            Beat::Turn => (-FRAC_PI_2, 3, 30),
            Beat::Call => (FRAC_PI_2 + 0.5, most, most as u8),
            _ => (FRAC_PI_2 - 0.1, most, most as u8),
        }
    }

    /// Its pieces and their scale. A lobe is cut to the follower's own movement in the tick.
    fn disc(&self, plan: &Plan, beat: Beat, half: f64) -> (Vec<Piece>, f64) {
        let ((length, places), acting) = (places(plan, beat.cam().shaft()), steps(plan, beat.cam()));
        let step = TAU / places as f64;
        if beat.is_toothed() {
            let (side, each, _) = Self::toothing(plan, beat);
            let (teeth, each) = ((each * places) as u8, each as i32);
            let scale = self.radius / pitch_radius(teeth);
            let idle = if beat == Beat::Turn { steps(plan, Cam::Lock) } else { Vec::new() };
            let arc = |at: &f64| {
                let arc = Some([-(*at as i32) * each, (1 - *at as i32) * each - 1]);
                Form::Gear { teeth, phase: side, arc, bore: 0.5 / scale, y: [-half / scale, half / scale] }
                    .of(Metal::Bronze)
            };
            let blank = Form::round(DVec2::ZERO, self.radius / scale - 0.16, [-0.9 * half / scale, 0.9 * half / scale]);
            return ([blank.of(Metal::Bronze)].into_iter().chain(acting.iter().chain(&idle).map(arc)).collect(), scale);
        }
        let blank = Form::round(DVec2::ZERO, self.radius, [-half, half]).of(Metal::Brass);
        if beat == Beat::Rack {
            let snail = self.snail(&beat.movement(plan), length, places);
            let steps = snail.into_iter().map(|outline| Form::outline(outline, [-half, half]).of(Metal::DarkSteel));
            return ([blank].into_iter().chain(steps).collect(), 1.0);
        }
        let tick_phase = beat.movement(plan).tick_phase;
        let ([rise, risen], [fall, fallen]) =
            (tick_phase.forward(), tick_phase.back().map(|part| part + f64::from(!tick_phase.is_fleeting())));
        let began = acting[acting.len() - 1] - 1.0;
        let lobe = |turn: usize| {
            let at = |(part, lift): (f64, f64)| {
                polar(FOLLOWERS - (began + (turn * length) as f64 + part) * step, self.radius + lift)
            };
            let outline =
                [(rise, -0.01), (risen, STROKE), (risen.midpoint(fall), STROKE), (fall, STROKE), (fallen, -0.01)]
                    .map(at);
            Form::outline(outline, [-half, half]).of(Metal::DarkSteel)
        };
        ([blank].into_iter().chain((0..places / length).map(lobe)).collect(), 1.0)
    }

    /// A lobe that rises through several steps of the cycle, as an outline for each.
    fn snail(&self, movement: &TimedTravel, length: usize, places: usize) -> Vec<Vec<DVec2>> {
        let lift = |step: usize| {
            let mut sparse_pose = SparsePose::default();
            sparse_pose.set(Role::Camshaft(Camshaft::Cycle), 0, JointAxis::Turn, (step % length) as f64);
            STROKE * movement.travel.read(0, &sparse_pose)
        };
        let risen = movement.tick_phase.forward()[1];
        let outline = |step: usize| {
            let at = |part: f64, lift: f64| {
                polar(FOLLOWERS - (step as f64 + part) * TAU / places as f64, self.radius + lift)
            };
            let height = |part: f64| lift(step) + (lift(step + 1) - lift(step)) * (part / risen).min(1.0);
            let face = [0.0, 0.3, 0.6, risen, 1.0].map(|part| at(part, height(part)));
            face.into_iter().chain([at(0.0, -0.1), at(1.0, -0.1)]).collect()
        };
        (0..places).filter(|&step| lift(step) + lift(step + 1) > 0.0).map(outline).collect()
    }

    /// A follower for each disc, joined to all that it is to push.
    pub fn follow(&self, builder: &mut GeometryBuilder) {
        builder.model.unit = Subassembly::Drive;
        let followed = std::mem::take(&mut builder.bank.followed);
        for &(beat, y, disc) in &self.discs {
            let ends: Vec<Port> =
                followed.iter().filter(|followed| followed.0 == beat).map(|followed| followed.1.clone()).collect();
            let ports = if beat.is_toothed() {
                self.pinions(builder, beat, y, disc, ends.len())
            } else {
                self.slide(builder, beat, y, disc, ends.len())
            };
            for (port, end) in ports.into_iter().zip(ends) {
                builder.join(port, end).part = (Role::Cam(beat.cam()), 0);
            }
        }
        let heights = self.discs.iter().map(|disc| disc.1);
        let y = [
            builder.model.bodies.find(Role::MainShaft, 0).map_or(0.0, |main| main.at.y),
            heights.fold(f64::MIN, f64::max) + 0.5,
        ];
        let guide = vec![Form::block([-0.15, 0.15], y, [-0.34, 0.34]).of(Metal::CastIron)];
        builder.model.add(Role::Stand, raised(self.at + polar(FOLLOWERS, self.radius + 2.0), 0.0), guide).pierced();
    }

    fn slide(&self, builder: &mut GeometryBuilder, beat: Beat, y: f64, disc: JointId, ports: usize) -> Vec<Port> {
        let (plan, at) = (builder.plan, raised(self.at + polar(FOLLOWERS, self.radius), y));
        let (movement, width) = (beat.movement(plan), 1.3 * ports.saturating_sub(1) as f64 / 2.0);
        let mut pieces = vec![
            Form::arm((0.03, 0.0), (0.7, 0.0), [0.06, 0.4], [-0.14, 0.14]).of(Metal::Steel),
            Form::block([0.7, 2.6], [-0.12, 0.12], [-0.14, 0.14]).of(Metal::Steel),
            Form::block([2.5, 2.8], [-0.15, 0.15], [-width - 0.2, width + 0.2]).of(Metal::Bronze),
        ];
        pieces.extend(Form::coil(DVec3::X * 0.9, DVec3::X * 1.5, 0.24));
        let follower = builder.model.add(Role::Cam(beat.cam()), at, pieces).called(Member::Follower).facing(FOLLOWERS);
        let follower = follower.moved(JointAxis::Slide, STROKE, &movement);
        let (shaft, acting) = (beat.cam().shaft(), steps(plan, beat.cam()));
        let peak = movement.tick_phase.forward()[1];
        match shaft {
            Camshaft::Sweep | Camshaft::Winding => {
                builder.model.push(disc, Fit::Meshed, follower).when(Role::Cam(beat.cam()), 0, JointAxis::Turn, peak)
            }
            _ => builder.model.push(disc, Fit::Bearing, follower).when(
                Role::Camshaft(shaft),
                0,
                JointAxis::Turn,
                acting[acting.len() - 1] - 1.0 + peak,
            ),
        };
        let port = |port: usize| {
            builder.rod(follower, Gauge::Stout, at + dvec3(-2.7, 0.0, 1.3 * port as f64 - width), &[DVec3::X * -1.4])
        };
        (0..ports).map(port).collect()
    }

    /// A pinion that a toothed disc turns, on a spindle that takes a mitre wheel for each port.
    fn pinions(&self, builder: &mut GeometryBuilder, beat: Beat, y: f64, disc: JointId, ports: usize) -> Vec<Port> {
        let (plan, (side, each, teeth)) = (builder.plan, Self::toothing(builder.plan, beat));
        let scale = self.radius / pitch_radius((each * places(plan, Camshaft::Cycle).1) as u8);
        let (at, movement) =
            (raised(self.at + polar(side, self.radius + scale * pitch_radius(teeth)), y), beat.movement(plan));
        let rate = -TAU / movement.period.unwrap_or(1.0);
        let wheel = vec![
            Form::Gear {
                teeth,
                phase: side + PI + PI / f64::from(teeth),
                arc: None,
                bore: 0.05,
                y: [-0.2 / scale, 0.2 / scale],
            }
            .of(Metal::Steel),
        ];
        let pinion = builder.model.add(Role::Cam(beat.cam()), at, wheel).called(Member::Follower).scaled(scale);
        let pinion = pinion.jointed([movement.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn);
        builder.model.push(disc, Fit::Meshed, pinion).when(
            Role::Camshaft(Camshaft::Cycle),
            0,
            JointAxis::Turn,
            steps(plan, beat.cam())[0] - 0.5,
        );
        let outward = raised(polar(side, 1.0), 0.0).round().with_x(0.0);
        let port = |port: usize| {
            let start = at
                + outward * (scale * pitch_radius(teeth) + 0.05)
                + DVec3::Y * if port.is_multiple_of(2) { 0.42 } else { -0.42 };
            let start = start + DVec3::X * 0.7 * (port / 2) as f64;
            let mitre = super::take_off::contrate(
                builder,
                (Role::Cam(beat.cam()), 0),
                Gauge::Stout,
                [start, outward],
                &movement,
                rate,
            );
            builder.model.push(pinion, Fit::Meshed, mitre);
            builder.spindle(mitre, Gauge::Stout, start, &[outward * 1.2])
        };
        (0..ports).map(port).collect()
    }
}

/// The upright main shaft, and the crank that turns it through bevel wheels.
fn main_shaft(builder: &mut GeometryBuilder, at: DVec2, [floor, top]: [f64; 2], size: f64) -> JointId {
    let turning = Travel::at(Role::MainShaft, 0, JointAxis::Turn).during(TickPhase::Steady).round_in(TICKS_A_TURN);
    let (rate, bevel) = (TAU / f64::from(TICKS_A_TURN), pitch_radius(24));
    let wheel = |y: f64, phase: f64| {
        let boss = Form::Turned {
            at: DVec2::ZERO,
            profile: vec![(0.0, y - 0.9), (0.6, y - 0.9), (0.6, y - 0.5), (bevel - 0.15, y - 0.15)],
        };
        [
            Form::Gear { teeth: 24, phase, arc: None, bore: 0.3, y: [y - 0.15, y + 0.1] }.of(Metal::Bronze),
            boss.of(Metal::Bronze),
        ]
    };
    let shaft = [Form::round(DVec2::ZERO, 0.4, [0.0, top - floor]).of(Metal::Steel)]
        .into_iter()
        .chain(wheel(top - floor, 0.0))
        .collect();
    let main = builder
        .model
        .add(Role::MainShaft, raised(at, floor), shaft)
        .jointed([turning.by(JointAxis::Turn, -rate)])
        .joint_id(JointAxis::Turn);

    // A sunken drive has its crank before the engine. One on the bed has it at the end.
    let front = builder.model.bounds(|_| true).1.z;
    let (outward, length) =
        if builder.plan.mill.is_some() { (DVec3::Z, front + 14.0 - at.y) } else { (DVec3::X, 3.0 + 2.0 * size) };
    let throw = (4.5 * size).min(8.0);
    let mut crank = vec![
        Form::arm(DVec2::ZERO, (throw, 0.0), [0.22 * throw, 0.13 * throw], [-length - 0.3, -length + 0.2])
            .of(Metal::Steel),
        Form::round((throw, 0.0), 0.09 * throw, [-length - 0.3 - 0.7 * throw, -length - 0.3]).of(Metal::Mahogany),
        Form::round(DVec2::ZERO, 0.16 * throw, [-length - 0.45, -length + 0.5]).of(Metal::Brass),
        Form::round(DVec2::ZERO, 0.4, [-length, 0.0]).of(Metal::Steel),
    ];
    crank.extend(wheel(0.0, PI / 24.0));
    let at = raised(at, top + bevel) + outward * bevel;
    let crank =
        builder.model.add(Role::Crank, at, crank).lying(-outward, -DVec3::Y).moved(JointAxis::Turn, rate, &turning);
    builder.model.push(crank, Fit::Meshed, main);
    let bearing = at + outward * (length - 1.2);
    let standard = vec![
        Form::rod(-outward * 0.5, outward * 0.5, 0.8).of(Metal::Brass),
        Form::Turned {
            at: DVec2::ZERO,
            profile: vec![
                (1.3, floor - bearing.y),
                (1.3, floor + 0.5 - bearing.y),
                (0.6, floor + 1.2 - bearing.y),
                (0.42, -0.6),
            ],
        }
        .of(Metal::CastIron),
    ];
    builder.model.add(Role::Stand, bearing, standard).pierced();
    main
}

/// Gives each dog what lifts it. Any of them, as it goes in, lifts a yoke that takes the cycle's dog out.
fn couple(builder: &mut GeometryBuilder, dogs: &[(Camshaft, JointId)], reach: f64, couplings: Couplings) {
    let plan = builder.plan;
    let is_in = |shaft| match shaft {
        Camshaft::Carriage => Travel::of(Role::Clutch(shaft)).and(at_last_lobe(plan)),
        _ => Travel::of(Role::Clutch(shaft)),
    };
    let [(_, cycle), others @ ..] = dogs else { return };
    if others.is_empty() {
        return;
    }
    let any: TimedTravel = Travel::most(others.iter().map(|dog| is_in(dog.0))).into();
    let at = |dog: &JointId| builder.model.bodies[dog.body].at;
    let (foot, post) = (at(cycle), DVec2::new(0.0, -0.8 * reach));
    let fingers = others.iter().map(|dog| at(&dog.1).y - foot.y + 0.25).chain([-0.1]);
    let mut yoke: Vec<Piece> =
        fingers.clone().map(|y| Form::arm(post, (0.0, -1.1), [0.3, 0.26], [y, y + 0.2]).of(Metal::Bronze)).collect();
    yoke.push(Form::round(post, 0.14, [-0.3, fingers.fold(0.0, f64::max) + 0.4]).of(Metal::Steel));
    let yoke = builder.model.add(Role::Clutch(Camshaft::Cycle), foot, yoke).called(Member::Fork).moved(
        JointAxis::Lift,
        STROKE,
        &any,
    );
    let lifted = builder.model.bodies[cycle.body].moved(JointAxis::Lift, STROKE, &any);
    builder.model.push(yoke, Fit::Pinned, lifted);
    let Couplings { carriage, mut sweep, mut winding } = couplings;
    for &(shaft, dog) in others {
        let (role, going_in) = (Role::Clutch(shaft), is_in(shaft).into());
        let dog = builder.model.bodies[dog.body].moved(JointAxis::Lift, STROKE, &going_in);
        builder.model.push(dog, Fit::Bearing, yoke);
        let at = builder.model.bodies[dog.body].at + DVec3::Z * 1.2;
        let fork = vec![Form::block([-0.3, 0.3], [-0.1, 0.1], [-0.3, 0.15]).of(Metal::Bronze)];
        let fork = builder.model.add(role, at, fork).called(Member::Fork).moved(JointAxis::Lift, STROKE, &going_in);
        builder.model.push(fork, Fit::Pinned, dog);
        let port = builder.rod(fork, Gauge::Stout, at, &[DVec3::Y * -1.3, DVec3::Z * 0.9 * reach]);
        match (shaft, carriage) {
            (Camshaft::Carriage, Some(line)) => _ = builder.cam_job(line, Beat::Last, &[Beat::Reset], port),
            _ => (if shaft == Camshaft::Sweep { sweep.take() } else { winding.take() })
                .into_iter()
                .for_each(|from| _ = builder.join(from, port.clone())),
        }
    }
}
