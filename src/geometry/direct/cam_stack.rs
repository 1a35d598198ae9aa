//! The stack of cams. Each bar has a pair, and a follower with a toe on each, so that it is driven both ways.
//!
//! ```text
//!        pivot ◎─────╮
//!             ╱│     ▼ toe, on the lower cam
//!            ╱ ▶ ╭───────╮
//!   bar ═══[○]   │ cams  │   seen from above
//!          slot  ╰───────╯
//! ```

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::sequence::{Lifts, Sequence};
use super::site::{DriveSite, HALF_BAR, MAIN_APART, PLATE, UNDER_TOP, WHEEL_FACE};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::kit::cam_cutter::cut;
use crate::geometry::kit::castings::pillar;
use crate::geometry::kit::fittings::{bush, collar, nut};
use crate::geometry::kit::levers::{arm_through, boss};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, raised};
use crate::plan::dimensions::polar;
use crate::plan::drive::TICKS_A_TURN;
use crate::plan::{JointAxis, Member, Role};

/// From the post: the toes at rest, the followers' pivots, and the bars' slots.
const CAM_RADIUS: f64 = 6.0;
const PIVOTS_APART: f64 = 8.2;
pub const SLOT_APART: f64 = 9.9;
/// How far round from the bars' way each pivot stands, in radians.
const PIVOTS_ROUND: f64 = 0.8;
/// How far out from its toe a follower's arm passes.
const TOE_LENGTH: f64 = 1.2;
/// A toe is a knife edge, so that it can follow a lobe that is only one tick wide.
const TOE_RADIUS: f64 = 0.012;
const PIN_RADIUS: f64 = 0.2;
/// From a bar's level: its two cams, and the arm that works it.
const CAMS: [Heights; 2] = [[0.13, 0.42], [-0.42, -0.13]];
const OUTPUT_ARM: Heights = [HALF_BAR + 0.02, 0.42];
const POST_RADIUS: f64 = 0.6;
const SLEEVE_RADIUS: f64 = 1.1;
const PIVOT_RADIUS: f64 = 0.36;
/// How many places of a toe are cut in each tick.
const CUTS_A_TICK: usize = 48;

/// A bar, and what its cams must make it do.
pub struct BarDrive {
    pub bar: JointId,
    pub lifts: Lifts,
}

/// A tube on the post, with the wheel that turns it.
pub struct Sleeve {
    joint_id: JointId,
    /// Its turn in one tick.
    step: f64,
    /// On the main shaft: the loose pinion that drives it.
    pub pinion: JointId,
}

/// The end of a bar: two cheeks on a sole, between which its follower's pin can move aside.
pub fn slot() -> [Piece; 3] {
    const HALF_LENGTH: f64 = 1.1;
    const CHEEK: f64 = 0.2;
    const SOLE: f64 = 0.12;
    let z = [-HALF_LENGTH, HALF_LENGTH];
    let cheek = |side: f64| Form::block([PIN_RADIUS, PIN_RADIUS + CHEEK].map(|x| x * side), [-HALF_BAR, HALF_BAR], z);
    let sole = Form::block([-PIN_RADIUS - CHEEK, PIN_RADIUS + CHEEK], [-HALF_BAR - SOLE, -HALF_BAR], z);
    [cheek(-1.0), cheek(1.0), sole].map(|form| form.of(Metal::Bronze))
}

impl Sleeve {
    /// It goes through its sequence `repeats` times in a turn. Its wheel lies at `wheel`.
    pub fn new(
        builder: &mut GeometryBuilder,
        site: &DriveSite,
        role: Role,
        (sequence, repeats): (&Sequence, usize),
        heights: Heights,
        wheel: f64,
    ) -> Self {
        const MOST_TEETH_A_TICK: f64 = 3.0;
        builder.model.unit = Subassembly::Drive;
        let ticks = (sequence.len() * repeats) as f64;
        let step = TAU / ticks;
        let teeth_a_tick =
            (f64::from(u8::MAX) / ticks).floor().min(MOST_TEETH_A_TICK).max(f64::from(u8::MAX) / ticks / 2.0);
        let teeth = [ticks, TICKS_A_TURN.into()].map(|ticks| (ticks * teeth_a_tick).round());
        let [large, small] = teeth.map(|own| Wheel::new(own as u8, MAIN_APART * own / (teeth[0] + teeth[1])));
        let face = [wheel, wheel + WHEEL_FACE];
        let mut pieces = vec![Form::post(DVec2::ZERO, SLEEVE_RADIUS, heights).of(Metal::Steel)];
        pieces.extend(large.tooth_at(0.0).spoked(face, Metal::Bronze));
        let turning = sequence.position.by(JointAxis::Turn, step);
        let joint_id =
            builder.model.add(role, raised(site.post, 0.0), pieces).jointed([turning]).joint_id(JointAxis::Turn);

        let pieces = vec![small.gap_at(PI).solid(face, Metal::Brass)];
        let pinion = builder.model.add(role, raised(site.main_shaft(), 0.0), pieces).called(Member::Wheel);
        let turning = sequence.position.by(JointAxis::Turn, -TAU / f64::from(TICKS_A_TURN));
        let pinion = pinion.jointed([turning]).joint_id(JointAxis::Turn);
        builder.model.push(pinion, Fit::Meshed, joint_id);
        Self { joint_id, step, pinion }
    }

    /// A bar's follower and its two cams.
    pub fn drive(&self, builder: &mut GeometryBuilder, site: &DriveSite, BarDrive { bar, lifts }: &BarDrive) {
        builder.model.unit = Subassembly::Drive;
        let sliding = builder.model.bodies.joint(*bar).clone();
        let at = builder.model.bodies[bar.body].at;
        let follower = Yoke::to(DVec2::new(-SLOT_APART, at.z - site.post.y), sliding.rate * lifts.most());
        let rate = follower.swing / lifts.most();
        let lever =
            builder.model.add(Role::Cam(lifts.cams[0]), raised(site.post + follower.pivot, at.y), follower.pieces());
        let lever = lever.called(Member::Follower).moved(JointAxis::Turn, rate, &sliding.movement);
        builder.model.push(lever, Fit::Bearing, *bar);

        let turning = builder.model.bodies.joint(self.joint_id).clone();
        let ticks = (TAU / self.step).round() as usize;
        let at_cut = |cut: usize| lifts.within(cut / CUTS_A_TICK, (cut % CUTS_A_TICK) as f64 / CUTS_A_TICK as f64);
        let heights: Vec<f64> = (0..ticks * CUTS_A_TICK).map(at_cut).collect();
        for (index, (toe, y)) in follower.toes().into_iter().zip(CAMS).enumerate() {
            let place = |cut: usize, height: f64| {
                let swung = DVec2::from_angle(rate * height).rotate(toe - follower.pivot);
                DVec2::from_angle(-(cut as f64) / CUTS_A_TICK as f64 * self.step).rotate(follower.pivot + swung)
            };
            let edge = cut(&heights, place, TOE_RADIUS);
            let metal = if index == 0 { Metal::Steel } else { Metal::Bronze };
            let cam = builder.model.add(
                Role::Cam(lifts.cams[index]),
                raised(site.post, at.y),
                vec![Form::star(edge, y).of(metal)],
            );
            let cam = cam.jointed([turning.clone()]).joint_id(JointAxis::Turn);
            builder.model.push(self.joint_id, Fit::Pinned, cam);
            let Some([by, on]) = first_stroke(lifts, index == 0) else { continue };
            let push = builder.model.push(cam, Fit::Bearing, lever).through(by, on);
            // The lower cam can only bring back what the upper has pushed out.
            push.needs((index == 1).then_some(lever));
        }
    }
}

/// The first stroke out, or back: the positions of the cam between which it is made, and the bar's heights.
fn first_stroke(lifts: &Lifts, is_outward: bool) -> Option<[[f64; 2]; 2]> {
    let phase = lifts.tick_phase;
    (0..lifts.heights.len()).find_map(|position| {
        let [from, to] = lifts.across(position);
        let (parts, heights) = match (phase.is_fleeting(), is_outward) {
            (true, true) => (phase.forward(), [0.0, to]),
            (true, false) => (phase.back(), [to, 0.0]),
            (false, _) => (phase.forward(), [from, to]),
        };
        let is_it = if is_outward { heights[1] > heights[0] } else { heights[1] < heights[0] };
        is_it.then_some([parts.map(|part| position as f64 + part), heights])
    })
}

/// A follower at rest. Its points are from the cams' post.
struct Yoke {
    pivot: DVec2,
    pin: DVec2,
    /// In a whole stroke.
    swing: f64,
}

impl Yoke {
    /// For a pin that must move `stroke` along x. It is pivoted on the far side, for the longer arm.
    fn to(pin: DVec2, stroke: f64) -> Self {
        let pivot = polar(PI + PIVOTS_ROUND * pin.y.signum(), PIVOTS_APART);
        let arm = pin - pivot;
        let closer = |swing: f64, _| swing + (DVec2::from_angle(swing).rotate(arm).x - arm.x - stroke) / arm.y;
        Self { pivot, pin, swing: (0..8).fold(0.0, closer) }
    }

    /// Where lines from the pivot touch the cams' circle. The first is pushed outward in the stroke.
    fn toes(&self) -> [DVec2; 2] {
        let round = (CAM_RADIUS / PIVOTS_APART).acos();
        let toe = polar(self.pivot.to_angle() + round, CAM_RADIUS);
        let goes_out = (toe - self.pivot).perp().dot(toe) * self.swing > 0.0;
        let sides = if goes_out { [1.0, -1.0] } else { [-1.0, 1.0] };
        sides.map(|side| polar(self.pivot.to_angle() + side * round, CAM_RADIUS))
    }

    /// From the pivot round the cams to a point.
    fn curve_to(&self, end: DVec2) -> Vec<DVec2> {
        const STEPS: u32 = 8;
        let point = |step: u32| {
            let part = f64::from(step) / f64::from(STEPS);
            let radius = PIVOTS_APART + (end.length() - PIVOTS_APART) * part;
            polar(self.pivot.to_angle() + self.pivot.angle_to(end) * part, radius) - self.pivot
        };
        (0..=STEPS).map(point).collect()
    }

    fn pieces(&self) -> Vec<Piece> {
        /// At the pivot and at the end: of the arm that works the bar, and of each that carries a toe.
        const OUTPUT_WIDTHS: [f64; 2] = [0.9, 0.5];
        const TOE_ARM_WIDTHS: [f64; 2] = [0.8, 0.42];
        const BOSS_RADIUS: f64 = 0.68;
        const BOSS_PROUD: f64 = 0.03;
        /// How far the pin stops short of the slot's sole, and stands over its arm.
        const PIN_CLEARANCE: f64 = 0.02;
        const PIN_PROUD: f64 = 0.04;
        /// How far a toe keeps within each face of its cam.
        const TOE_INSET: f64 = 0.04;
        /// A toe narrows quickly to a waist, which is this part of the way from its point to its heel.
        const WAIST_AT: f64 = 0.7;
        const WAIST_WIDTH: f64 = 0.11;
        let pin = self.pin - self.pivot;
        let mut pieces = vec![
            arm_through(&self.curve_to(self.pin), OUTPUT_WIDTHS, OUTPUT_ARM).of(Metal::Bronze),
            boss(DVec2::ZERO, BOSS_RADIUS, [CAMS[1][0], CAMS[0][1]], BOSS_PROUD).of(Metal::Bronze),
            Form::round(pin, PIN_RADIUS, [PIN_CLEARANCE - HALF_BAR, OUTPUT_ARM[1] + PIN_PROUD]).of(Metal::Steel),
        ];
        for (toe, y) in self.toes().into_iter().zip(CAMS) {
            let heel = toe + toe.normalize() * TOE_LENGTH;
            let y = [y[0] + TOE_INSET, y[1] - TOE_INSET];
            pieces.push(arm_through(&self.curve_to(heel), TOE_ARM_WIDTHS, y).of(Metal::Bronze));
            let waist = toe.lerp(heel, WAIST_AT) - self.pivot;
            pieces.push(Form::arm(heel - self.pivot, waist, [TOE_ARM_WIDTHS[1], WAIST_WIDTH], y).of(Metal::DarkSteel));
            pieces.push(Form::arm(waist, toe - self.pivot, [WAIST_WIDTH, 2.0 * TOE_RADIUS], y).of(Metal::DarkSteel));
        }
        pieces
    }
}

/// The post, the followers' pivots, and a cage of pillars between two plates.
pub fn cage(builder: &mut GeometryBuilder, site: &DriveSite) {
    const PILLAR_RADIUS: f64 = 0.68;
    /// From the floor to the two rings that tie the pillars together.
    const TIES: [f64; 2] = [9.5, 23.0];
    const TIE_WIDTH: f64 = 1.3;
    /// The collar where a tie meets a pillar, and how far it stands over the tie and under it.
    const COLLAR_RADIUS: f64 = 1.5 * PILLAR_RADIUS;
    const COLLAR_PROUD: f64 = 0.5;
    /// From the post to the front pillar of the near pair, and of the far pair. The other two mirror them.
    const NEAR_PILLAR: DVec2 = DVec2::new(3.0, 8.6);
    const FAR_PILLAR: DVec2 = DVec2::new(MAIN_APART + 2.6, 4.4);
    /// How far the plates reach beyond the middle of each pillar and pivot.
    const PLATE_MARGIN: f64 = 1.3;
    const NUT_RADIUS: f64 = 0.6;
    /// Of the bush at the foot of the main shaft.
    const BUSH_RADIUS: f64 = 0.7;
    builder.model.unit = Subassembly::Drive;
    let heights = [site.floor + PLATE, site.top - PLATE - UNDER_TOP];
    let pivots = [-1.0, 1.0].map(|side| polar(PI + side * PIVOTS_ROUND, PIVOTS_APART));
    let pillars = [NEAR_PILLAR.with_y(-NEAR_PILLAR.y), FAR_PILLAR.with_y(-FAR_PILLAR.y), FAR_PILLAR, NEAR_PILLAR];
    let mut pieces = vec![Form::post(DVec2::ZERO, POST_RADIUS, heights).of(Metal::Steel)];
    pieces.extend(pivots.map(|at| Form::post(at, PIVOT_RADIUS, heights).of(Metal::Steel)));
    for &at in &pillars {
        pieces.extend(pillar(PILLAR_RADIUS, heights, Metal::Steel).into_iter().map(|piece| piece.at(raised(at, 0.0))));
    }
    for y in TIES.map(|tie| site.floor + tie) {
        let tie = |ends: &[DVec2]| Form::arm(ends[0], ends[1], [TIE_WIDTH; 2], [y, y + PLATE]).of(Metal::Bronze);
        pieces.extend(pillars.windows(2).map(tie));
        pieces.extend(
            pillars.map(|at| collar(at, COLLAR_RADIUS, [y - COLLAR_PROUD, y + PLATE + COLLAR_PROUD]).of(Metal::Brass)),
        );
    }
    let corners = || pivots.into_iter().chain(pillars.iter().copied());
    let outline =
        || corners().flat_map(|at| (0..8).map(move |side| at + polar(f64::from(side) * TAU / 8.0, PLATE_MARGIN)));
    for (y, metal) in [([site.floor, heights[0]], Metal::CastIron), ([heights[1], heights[1] + PLATE], Metal::Bronze)] {
        pieces.push(Form::outline(outline(), y).of(metal).pierced());
    }
    for at in corners().chain([DVec2::ZERO]) {
        pieces.extend(nut(at, NUT_RADIUS, heights[1] + PLATE, Metal::Steel));
    }
    pieces.push(bush(DVec2::X * MAIN_APART, BUSH_RADIUS, heights[0]));
    builder.model.add(Role::Stand, raised(site.post, 0.0), pieces).pierced();
}
