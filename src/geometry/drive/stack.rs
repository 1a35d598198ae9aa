//! The camshafts, one above another on one post, in a cage of pillars between two plates.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::DVec2;

use super::cams::{CamSleeve, PIVOT, PIVOT_RADIUS, places};
use super::clutches::{self, CLAW_HEIGHT, Couplings};
use super::crank::{self, MAIN_RADIUS};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::bank::outline::Bank;
use crate::geometry::kit::castings::pillar;
use crate::geometry::kit::fittings::nut;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Port;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TickPhase, TimedTravel, raised};
use crate::plan::dimensions::polar;
use crate::plan::drive::{Cam, Camshaft, TICKS_A_TURN};
use crate::plan::{JointAxis, Member, Plan, Role};

/// The least that the drive needs between the floor and the harness.
pub const HEADROOM: f64 = 52.0;
/// From the bank's end and its rods to the post, at the least; and from the post to the main shaft.
const FROM_THE_BANK: DVec2 = DVec2::new(24.0, 11.0);
/// The followers' rods turn up one beyond another, toward the bank: where the first does, and the room for each.
const FIRST_RISER: f64 = 12.5;
const FOR_EACH_RISER: f64 = 1.0;
const MAIN_APART: f64 = 8.4;
/// The upper plate's underside, from the floor, and the thickness of each plate.
const HEIGHT: f64 = 29.0;
const PLATE: f64 = 0.9;
const POST_RADIUS: f64 = 0.7;
const SLEEVE_RADIUS: f64 = 1.2;
const PILLAR_RADIUS: f64 = 0.7;
const PILLARS: [(f64, f64); 4] = [(-8.2, -7.0), (-8.2, 8.6), (14.6, -7.0), (14.6, 8.6)];
/// The height of a sleeve's wheel, and of all that it and its clutch need beside the cams.
const WHEEL_FACE: f64 = 0.7;
const WHEEL_ROOM: f64 = 1.2;
const CLUTCH_ROOM: f64 = 2.8;
/// The bearings at which the pinions of the toothed cams stand: those that give off behind, and the others in front.
const BEHIND: [f64; 2] = [-1.75, -1.15];
/// For more than two: as close as their wheels can stand, between a pillar and the main shaft's pinions.
const CROWDED_BEHIND: [f64; 4] = [-1.66, -1.17, -2.15, -0.68];
const IN_FRONT: [f64; 4] = [FRAC_PI_2, 1.25, 1.9, 0.95];

pub struct CamStack {
    pub main: JointId,
    /// The top of its upper plate.
    pub top: f64,
    sleeves: Vec<CamSleeve>,
    /// Each disc's beat and height.
    discs: Vec<(Beat, f64)>,
    floor: f64,
}

fn turning(plan: &Plan, shaft: Camshaft) -> TimedTravel {
    let once = |cam: Cam| Travel::of(Role::Cam(cam)).during(TickPhase::Round).round_in(1);
    let steps = Travel::at(Role::Camshaft(shaft), 0, JointAxis::Turn).during(TickPhase::Steady);
    match shaft {
        Camshaft::Sweep => once(Cam::Sweep),
        Camshaft::Winding => once(Cam::Wind),
        _ => steps.round_in(places(plan, shaft)[0] as f64),
    }
}

/// A lobed cam serves all its rods, but each spindle needs a toothed one of its own.
fn discs_wanted(builder: &GeometryBuilder, bank: &Bank, has_carriage: bool) -> Vec<Beat> {
    let jobs = &builder.bank.jobs;
    let mut counts = BTreeMap::new();
    for job in jobs {
        let beats = [job.beat].into_iter().chain(job.beat.repeat(builder.plan)).chain(job.back.iter().copied());
        counts.extend(beats.map(|beat| (beat, bank.stations_of(jobs, |job| job.beat == beat).len())));
    }
    for (beat, _) in &builder.bank.followed {
        *counts.entry(*beat).or_insert(0) += 1;
    }
    if has_carriage {
        counts.extend([(Beat::Last, 1), (Beat::Reset, 1)]);
    }
    counts.into_iter().flat_map(|(beat, count)| vec![beat; if beat.is_toothed() { count } else { 1 }]).collect()
}

impl CamStack {
    /// It stands beyond the bank. The cams come later, when the bank has asked for its rods.
    pub fn build(builder: &mut GeometryBuilder, bank: &Bank, couplings: Couplings) -> Self {
        let floor = bank.heights.floor;
        let wanted = discs_wanted(builder, bank, couplings.carriage.is_some());
        let risers = wanted.iter().filter(|beat| !beat.is_toothed()).count();
        let apart = FROM_THE_BANK.x.max(FIRST_RISER + FOR_EACH_RISER * risers as f64);
        let post = DVec2::new(bank.ends[2] + apart, bank.z + FROM_THE_BANK.y);
        let on = |shaft: Camshaft| wanted.iter().copied().filter(move |beat| beat.cam().shaft() == shaft);
        let shafts: Vec<Camshaft> = Camshaft::ALL.into_iter().filter(|&shaft| on(shaft).next().is_some()).collect();
        let for_clutches = shafts.iter().map(|&shaft| if on(shaft).count() < 3 { CLUTCH_ROOM } else { WHEEL_ROOM });
        let pitch = (HEIGHT - PLATE - 0.6 - for_clutches.sum::<f64>()) / wanted.len() as f64;

        builder.model.unit = Subassembly::Drive;
        let top = floor + HEIGHT + PLATE;
        let main = crank::main_shaft(builder, post + DVec2::X * MAIN_APART, [floor + 0.2, top]);
        cage(builder, post, floor);
        let mut stack = Self { main, top, sleeves: Vec::new(), discs: Vec::new(), floor };
        let mut dogs = Vec::new();
        let mut bottom = floor + PLATE + 0.3;
        for shaft in shafts {
            let cams = pitch * on(shaft).count() as f64;
            let end = bottom + cams + if on(shaft).count() < 3 { CLUTCH_ROOM } else { WHEEL_ROOM };
            let (wheel, first) =
                if shaft == Camshaft::Cycle { (bottom, end - cams) } else { (end - WHEEL_ROOM + 0.2, bottom) };
            stack.discs.extend(on(shaft).enumerate().map(|(index, beat)| (beat, first + pitch * (index as f64 + 0.5))));
            let face = [wheel, wheel + WHEEL_FACE];
            let pinion = stack.sleeve(builder, shaft, post, [bottom, end - 0.05], face);
            dogs.push((shaft, clutches::dog(builder, shaft, [main, pinion], face)));
            bottom = end;
        }
        clutches::couple(builder, &dogs, stack.through_the_plates(), couplings);
        stack
    }

    fn through_the_plates(&self) -> Heights {
        [self.floor + 0.2, self.top + 0.6]
    }

    /// A tube on the post with its wheel, and on the main shaft the loose pinion that turns it. Returns that.
    fn sleeve(
        &mut self,
        builder: &mut GeometryBuilder,
        shaft: Camshaft,
        post: DVec2,
        ends: Heights,
        face: Heights,
    ) -> JointId {
        const TEETH_A_TICK: usize = 3;
        let role = Role::Camshaft(shaft);
        let turning = turning(builder.plan, shaft);
        let [_, places] = places(builder.plan, shaft);
        let teeth = [places, TICKS_A_TURN.into()].map(|ticks| (TEETH_A_TICK * ticks) as f64);
        let [wheel, loose] = teeth.map(|own| Wheel::new(own as u8, MAIN_APART * own / (teeth[0] + teeth[1])));
        let mut pieces = vec![Form::post(DVec2::ZERO, SLEEVE_RADIUS, ends).of(Metal::Steel)];
        pieces.extend(wheel.spoked(face, Metal::Bronze));
        let sleeve = builder
            .model
            .add(role, raised(post, 0.0), pieces)
            .jointed([turning.by(JointAxis::Turn, TAU / places as f64)]);
        let joint_id = sleeve.joint_id(JointAxis::Turn);
        self.sleeves.push(CamSleeve { joint_id, shaft, post });

        let claws =
            if shaft == Camshaft::Cycle { [face[1], face[1] + CLAW_HEIGHT] } else { [face[0] - CLAW_HEIGHT, face[0]] };
        let mut pieces = vec![loose.gap_at(PI).ring(None, MAIN_RADIUS, face, Metal::Brass)];
        pieces.extend(clutches::claws(claws, false));
        let pinion = builder.model.add(role, raised(post + DVec2::X * MAIN_APART, 0.0), pieces).called(Member::Wheel);
        let pinion =
            pinion.jointed([turning.by(JointAxis::Turn, -TAU / f64::from(TICKS_A_TURN))]).joint_id(JointAxis::Turn);
        builder.model.push(pinion, Fit::Meshed, joint_id).through([0.0, 1.0], [0.0, 1.0]);
        pinion
    }

    /// The cams and their followers, each joined to all that it is to push.
    pub fn add_cams(&self, builder: &mut GeometryBuilder) {
        builder.model.unit = Subassembly::Drive;
        let mut followed = std::mem::take(&mut builder.bank.followed);
        let is_crowded = self.discs.iter().filter(|disc| disc.0 == Beat::Turn).count() > BEHIND.len();
        let mut behind = if is_crowded { &CROWDED_BEHIND[..] } else { &BEHIND }.iter().copied().cycle();
        let mut in_front = IN_FRONT.into_iter().cycle();
        for &(beat, y) in &self.discs {
            let sleeve =
                self.sleeves.iter().find(|sleeve| sleeve.shaft == beat.cam().shaft()).expect("each has its shaft");
            let most = if beat.is_toothed() { 1 } else { usize::MAX };
            let ends: Vec<(Beat, Port)> = followed.extract_if(.., |end| end.0 == beat).take(most).collect();
            let ports = match beat.is_toothed() {
                true => {
                    let bearing = if beat == Beat::Turn { behind.next() } else { in_front.next() };
                    vec![sleeve.toothed(builder, beat, y, bearing.unwrap_or_default(), self.through_the_plates())]
                }
                false => sleeve.lobed(builder, beat, y, ends.len()),
            };
            for (port, (_, end)) in ports.into_iter().zip(ends) {
                builder.join(port, end).part = (Role::Cam(beat.cam()), 0);
            }
        }
    }
}

fn cage(builder: &mut GeometryBuilder, post: DVec2, floor: f64) {
    const MARGIN: f64 = 1.5;
    let heights = [floor + PLATE, floor + HEIGHT];
    let corners = PILLARS.map(DVec2::from);
    let mut pieces = vec![
        Form::post(DVec2::ZERO, POST_RADIUS, heights).of(Metal::Steel),
        Form::post(PIVOT, PIVOT_RADIUS, heights).of(Metal::Steel),
    ];
    for at in corners {
        pieces
            .extend(pillar(PILLAR_RADIUS, heights, Metal::CastIron).into_iter().map(|piece| piece.at(raised(at, 0.0))));
    }
    for at in corners.into_iter().chain([DVec2::ZERO]) {
        pieces.extend(nut(at, 0.8, heights[1] + PLATE, Metal::Steel));
    }
    let outline =
        || corners.into_iter().flat_map(|at| (0..8).map(move |side| at + polar(f64::from(side) * TAU / 8.0, MARGIN)));
    for y in [floor, heights[1]] {
        pieces.push(Form::outline(outline(), [y, y + PLATE]).of(Metal::CastIron).pierced());
    }
    builder.model.add(Role::Stand, raised(post, 0.0), pieces).pierced();
}
