//! Over the arms: for each barrel a drum that turns with it, and the reducing sectors that turn the drum.
//!
//! ```text
//!    ╽ plunger     ║ spindle to the barrel
//!   ▐█▌      ▐▶   ▐▌ ▐▌   ▐████████████▌      from the left: the cam that lifts the plunger at any
//!                          ▀▀▀    ▀▀          vertical, the bevel wheel, a wheel for each sector,
//!                          ▯▯▯    ▯▯          and a lobe for each vertical's latch
//! ```

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, dvec3};

use super::site::{ArmSite, BEAKS, DRUMS_FORWARD, shaft_radius};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::barrels::{BarrelDrive, barrel_step, top_wheel, turning};
use crate::geometry::kit::code_bars::{HALF_ARM, HALF_BAR, SLIDE};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::kit::gearing::roll_on;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::MITRE_TEETH;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TickPhase, TimedTravel};
use crate::index;
use crate::plan::dimensions::polar;
use crate::plan::drive::Cam;
use crate::plan::{ArmId, BarrelId, JointAxis, Member, Plan, Role, SectorId, VerticalId};

/// The height of an arm's beak, and from the arms' back edges to the two faces of the gate that holds it.
pub const BEAK: f64 = 0.14;
pub const GATE: [f64; 2] = [0.6, 0.8];
/// From a drum's wall to the top of the rail that guides its plunger.
pub const PLUNGER: f64 = 1.3;
/// How far a lobe stands out, the most that its foot spreads each way, and the radius of what rides on it.
const LOBE: f64 = 0.2;
const HALF_LOBE: f64 = 0.42;
const TOE_RADIUS: f64 = THINNEST / 2.0;
/// From a drum's standard: its plunger, and its bevel wheel.
const PLUNGER_AT: f64 = 0.6;
const BEVEL_AT: f64 = 1.9;
/// The bevel wheel has as many teeth as its barrel's, and grows so that its pinion is not too small for a spindle.
const LEAST_BEVEL_RADIUS: f64 = 1.2;
const BEVEL_FOR_A_TOOTH: f64 = 0.015;
const ARBOR_RADIUS: f64 = 0.25;
const HALF_FACE: f64 = 0.07;
/// From a sector's teeth to the middle of its fork, and the radius of its boss.
const FORK_AT: f64 = -0.24;
const BOSS_RADIUS: f64 = 0.4;

/// The teeth of the wheel of a drum that its sectors turn.
fn drum_teeth(plan: &Plan, barrel: BarrelId) -> usize {
    const FEWEST: usize = 18;
    FEWEST.next_multiple_of(plan.barrels[barrel].places())
}

/// Each of a barrel's sectors, in their order round the shaft, with the teeth that it is cut with.
fn sector_teeth(plan: &Plan, barrel: BarrelId) -> impl Iterator<Item = (SectorId, usize)> {
    let a_place = drum_teeth(plan, barrel) / plan.barrels[barrel].places();
    let own = plan.linkage.sectors.iter_enumerated().filter(move |(_, sector)| sector.barrel == barrel);
    own.map(move |(id, sector)| (id, usize::from(sector.teeth) * a_place))
}

/// That wheel, and a whole sector. The teeth of them all fill half of that, so as to pass while the drum is seen to turn.
fn wheels(plan: &Plan, site: &ArmSite, barrel: BarrelId) -> [Wheel; 2] {
    let small = drum_teeth(plan, barrel);
    let in_all: usize = sector_teeth(plan, barrel).map(|(_, teeth)| teeth).sum();
    let teeth = [small, (2 * in_all.max(small)).min(u8::MAX.into())].map(|teeth| teeth as f64);
    let apart = site.drum_axis().distance(site.sector_axis());
    teeth.map(|own| Wheel::new(own as u8, apart * own / (teeth[0] + teeth[1])))
}

/// From the first to the last of some arms, with a little to spare.
fn over(site: &ArmSite, arms: &std::ops::Range<ArmId>) -> [f64; 2] {
    [site.arms[arms.start] - 2.0 * HALF_ARM, site.arms[ArmId(arms.end.0 - 1)] + 2.0 * HALF_ARM]
}

/// Its own x is straight down, and its own y along the row.
pub fn drum(builder: &mut GeometryBuilder, site: &ArmSite, index: BarrelId) -> (JointId, BarrelDrive) {
    /// Between each end of the arbor and the middle of its standard.
    const END_PLAY: f64 = 0.02;
    /// How deep a lobe is set in the drum, and how far the disc's notch goes below the drum's wall.
    const LOBE_ROOT: f64 = 0.02;
    const NOTCH_RELIEF: f64 = 0.01;
    const DISC_SIDES: u32 = 24;
    /// How far the spindle to the barrel rises before it may turn.
    const LEAD: f64 = 2.4;
    let plan = builder.plan;
    let role = Role::Barrel(index);
    let barrel = &plan.barrels[index];
    let [start, end] = site.drums[index];
    let radius = site.drum_radius;
    let step = barrel_step(barrel);
    let flank = step.min(HALF_LOBE / radius);
    let mut pieces =
        vec![Form::round(DVec2::ZERO, shaft_radius(end - start), [start + END_PLAY, end - END_PLAY]).of(Metal::Steel)];
    for (vertical, place) in barrel.verticals.iter().zip(1..).filter(|(vertical, _)| !vertical.arms.is_empty()) {
        let bearing = -f64::from(place) * step;
        let lobe = [
            polar(bearing - flank, radius - LOBE_ROOT),
            polar(bearing, radius + LOBE),
            polar(bearing + flank, radius - LOBE_ROOT),
        ];
        pieces.push(Form::round(DVec2::ZERO, radius, over(site, &vertical.arms)).of(Metal::Brass));
        pieces.push(Form::outline(lobe, over(site, &vertical.arms)).of(Metal::DarkSteel));
    }
    let [wheel, _] = wheels(plan, site, index);
    for sector in site.sectors.keys().filter(|&sector| plan.linkage.sectors[sector].barrel == index) {
        pieces.push(wheel.solid([-HALF_FACE, HALF_FACE].map(|x| site.sectors[sector] + SLIDE + x), Metal::Bronze));
    }
    let bevel_radius = LEAST_BEVEL_RADIUS.max(BEVEL_FOR_A_TOOTH * f64::from(top_wheel(barrel).teeth));
    let large = Wheel::new(top_wheel(barrel).teeth, bevel_radius);
    let small = Wheel::new(MITRE_TEETH, bevel_radius * f64::from(MITRE_TEETH) / f64::from(large.teeth));
    pieces.extend(
        large.bevel(THINNEST, bevel_radius, Metal::Bronze).map(|piece| piece.at(DVec3::Y * (start + BEVEL_AT))),
    );
    // A disc with one notch, which is under the plunger at the blank place.
    let rim = (0..=DISC_SIDES)
        .map(|side| polar(PI + flank + (TAU - 2.0 * flank) * f64::from(side) / f64::from(DISC_SIDES), radius + LOBE));
    let disc = rim.chain([polar(PI, radius - NOTCH_RELIEF)]).collect();
    pieces.push(Form::star(disc, [start + PLUNGER_AT - THINNEST, start + PLUNGER_AT + THINNEST]).of(Metal::Bronze));

    let axis = site.origin + site.drum_axis();
    let drum = builder.model.add(role, axis, pieces).called(Member::Drum).lying(DVec3::X, -DVec3::Y);
    let drum = drum.jointed([turning(plan, index).by(JointAxis::Turn, step)]).joint_id(JointAxis::Turn);

    let meeting = axis + dvec3(start + BEVEL_AT, bevel_radius, 0.0);
    let at = meeting + DVec3::X * small.radius;
    let pinion = builder.model.add(role, at, small.bevel(THINNEST, bevel_radius, Metal::Brass).into());
    let pinion = pinion.called(Member::Wheel).lying(-DVec3::Y, DVec3::X).id;
    let pinion = roll_on(&mut builder.model, drum, pinion, meeting);
    builder.model.push(drum, Fit::Meshed, pinion);
    let pinion = builder.spindle(pinion, Gauge::Stout, at, &[DVec3::Y * LEAD]);
    (drum, BarrelDrive { pinion, line: plunger(builder, site, index, drum, flank / step) })
}

/// A round toe along the row, whose middle is at a height.
fn toe(x: [f64; 2], y: f64) -> Piece {
    Form::rod((x[0], y, 0.0), (x[1], y, 0.0), TOE_RADIUS).of(Metal::DarkSteel)
}

/// Returns the line that says that the barrel shows a vertical. `flank` is the part of a step in which it rises.
fn plunger(builder: &mut GeometryBuilder, site: &ArmSite, index: BarrelId, drum: JointId, flank: f64) -> LineId {
    /// Above the rail that guides it: the top of its stem, and the end of its rod.
    const STEM_TOP: f64 = 0.3;
    const ROD_END: f64 = 0.25;
    const LEAD: f64 = 0.5;
    let plan = builder.plan;
    let is_showing = (0..plan.barrels[index].places()).map(|place| place > 0);
    let showing = turning(plan, index).travel.cut(is_showing).during(TickPhase::Middle);
    let at = site.origin + site.drum_axis() + dvec3(site.drums[index][0] + PLUNGER_AT, site.drum_radius, 0.0);
    let stem = Form::slab(THINNEST, [TOE_RADIUS, PLUNGER + STEM_TOP], TOE_RADIUS).of(Metal::Steel);
    let plunger = builder.model.add(Role::Barrel(index), at, vec![stem, toe([-THINNEST, THINNEST], TOE_RADIUS)]);
    let plunger = plunger.called(Member::Nose).moved(JointAxis::Lift, LOBE, &showing);
    builder.model.push(drum, Fit::Bearing, plunger).through([0.0, flank], [0.0, 1.0]);
    let port = builder.rod(plunger, Gauge::Light, at + DVec3::Y * (PLUNGER + ROD_END), &[DVec3::Y * LEAD]);
    builder.line_from(port)
}

/// A gate before the beaks of one vertical's arms, which its lobe presses down. An arm that has fallen keeps it there.
pub fn latch(builder: &mut GeometryBuilder, site: &ArmSite, place: VerticalId, drum: JointId) -> JointId {
    const GATE_HEIGHT: f64 = 0.5;
    const STEM: f64 = 1.4;
    const HALF_STEM: f64 = 0.12;
    const SPRING_LENGTH: f64 = 0.3;
    const SPRING_RADIUS: f64 = 0.13;
    let plan = builder.plan;
    let barrel = &plan.barrels[place.barrel];
    let arms = &plan.vertical(place).arms;
    let x = over(site, arms);
    let top = site.drum_axis().y - site.drum_radius - BEAKS - TOE_RADIUS;
    let middle = x[0].midpoint(x[1]);
    let mut pieces = vec![
        Form::block(x, [-GATE_HEIGHT, 0.0], [GATE[0] - DRUMS_FORWARD, TOE_RADIUS]).of(Metal::Steel),
        Form::block([middle - HALF_STEM, middle + HALF_STEM], [-STEM, top], [-TOE_RADIUS, TOE_RADIUS]).of(Metal::Steel),
        toe([middle - HALF_STEM, middle + HALF_STEM], top),
    ];
    pieces.extend(Form::coil(
        dvec3(middle, -GATE_HEIGHT - SPRING_LENGTH, 0.0),
        dvec3(middle, -GATE_HEIGHT, 0.0),
        SPRING_RADIUS,
    ));
    let number = place.vertical + 1;
    let is_pressed = turning(plan, place.barrel).travel.cut((0..barrel.places()).map(|own| own == number));
    let fallen = index::each(arms).map(|arm| Travel::of(Role::SelectorArm(arm)));
    let sinking = Travel::most([is_pressed].into_iter().chain(fallen)).during(TickPhase::Middle);
    let latch = builder.model.add(Role::Barrel(place.barrel), site.origin + dvec3(0.0, BEAKS, DRUMS_FORWARD), pieces);
    let latch = latch.called(Member::Latch).moved(JointAxis::Lift, -LOBE, &sinking);
    let flank = (HALF_LOBE / site.drum_radius / barrel_step(barrel)).min(1.0);
    builder.model.push(drum, Fit::Bearing, latch).through([number as f64 - flank, number as f64], [0.0, 1.0]);
    latch
}

/// It goes once round whenever arms may have fallen. A ratchet at each end lets either cam turn it.
pub fn sector_shaft(builder: &mut GeometryBuilder, site: &ArmSite, at_work: LineId, called: &Travel) -> JointId {
    const BEYOND: f64 = 0.7;
    const RATCHET_RADIUS: f64 = 2.0 * ARBOR_RADIUS;
    const HALF_RATCHET: f64 = 0.2;
    /// How far each spindle runs on in line with the shaft.
    const LEAD: f64 = 2.4;
    let step = Beat::Step.movement(builder.plan);
    let on_call = TimedTravel { travel: called.clone(), ..step.clone() };
    let either = TimedTravel { travel: Travel::most([step.travel.clone(), called.clone()]), ..step };
    let ends = [-BEYOND, site.length() + BEYOND];
    let mut pieces = vec![Form::round(DVec2::ZERO, ARBOR_RADIUS, ends).of(Metal::Steel)];
    pieces.extend(
        ends.map(|x| {
            Form::round(DVec2::ZERO, RATCHET_RADIUS, [x - HALF_RATCHET, x + HALF_RATCHET]).of(Metal::DarkSteel)
        }),
    );
    let at = site.origin + site.sector_axis();
    let shaft =
        builder.model.add(Role::Cam(Cam::Advance), at, pieces).called(Member::Spindle).lying(DVec3::X, DVec3::Z);
    let shaft = shaft.jointed([either.by(JointAxis::Turn, -TAU)]).joint_id(JointAxis::Turn);
    let [stepped, pressed] =
        ends.map(|x| builder.spindle(shaft, Gauge::Stout, at + DVec3::X * x, &[DVec3::X * LEAD * x.signum()]));
    builder.bank.followed.push((Beat::Step, stepped));
    let job = builder.cam_job(at_work, Beat::Call, &[], pressed);
    job.movement = on_call;
    job.is_inverted = true;
    shaft
}

/// From a sector's bar, whose middle is at `bar` from the arms' pivot, back and up to the sector's boss.
pub fn fork(site: &ArmSite, sector: SectorId, bar: DVec3) -> [Piece; 2] {
    const HALF: f64 = 0.11;
    let top = site.sector_axis() - bar;
    let x = [-HALF, HALF].map(|side| site.sectors[sector] + FORK_AT + side);
    let upright = Form::block(x, [-HALF_BAR, top.y - BOSS_RADIUS], [top.z - HALF, top.z + HALF]);
    [Form::block(x, [-HALF_BAR, HALF_BAR], [top.z, 0.0]), upright].map(|form| form.of(Metal::Steel))
}

/// The sectors of one barrel follow each other round the shaft, so that each has its turn. Its own x is toward the drum.
pub fn sector(builder: &mut GeometryBuilder, site: &ArmSite, index: SectorId, [bar, shaft, drum]: [JointId; 3]) {
    /// How far the boss runs on beyond the fork's middle, and beyond the teeth.
    const PAST_FORK: f64 = 0.16;
    const PAST_TEETH: f64 = 0.02;
    let plan = builder.plan;
    let own = plan.linkage.sectors[index];
    let [small, large] = wheels(plan, site, own.barrel);
    let each = i32::from(small.teeth) / plan.barrels[own.barrel].places() as i32;
    let count = i32::from(own.teeth) * each;
    let earlier = sector_teeth(plan, own.barrel).take_while(|(other, _)| *other != index);
    let before = earlier.map(|(_, teeth)| teeth as i32).sum::<i32>();
    let first = (i32::from(large.teeth) / 4 + before) % i32::from(large.teeth);
    let pieces = vec![
        large.ring(Some([first, first + count - 1]), ARBOR_RADIUS, [-HALF_FACE, HALF_FACE], Metal::Steel),
        Form::round(DVec2::ZERO, BOSS_RADIUS, [FORK_AT - PAST_FORK, HALF_FACE + PAST_TEETH]).of(Metal::Brass),
    ];
    let turning = builder.model.bodies.joint(shaft).clone();
    let sliding = builder.model.bodies.joint(bar).movement.clone();
    let at = site.origin + site.sector_axis() + DVec3::X * site.sectors[index];
    let sector = builder.model.add(Role::ReducingSector(index), at, pieces).lying(DVec3::X, DVec3::Z);
    let turned = sector.moved(JointAxis::Turn, turning.rate, &turning.movement);
    let slid = sector.moved(JointAxis::Lift, SLIDE, &sliding);
    builder.model.push(shaft, Fit::Pinned, turned);
    builder.model.push(bar, Fit::Pinned, slid);
    let in_gear = [first, first + each].map(|tooth| f64::from(tooth) / f64::from(large.teeth));
    let push = builder.model.push(turned, Fit::Meshed, drum).needs([slid]).resting([drum]).through(in_gear, [0.0, 1.0]);
    push.when(Role::Cam(Cam::Advance), 0, JointAxis::Turn, in_gear[0]);
}
