//! The barrels. Each row of studs stands at the level of its order, and its lever reaches to that order's rod.
//!
//! ```text
//!                ◎ pivot       seen from above; the barrel slides to the right
//!      ╭───╮     │
//!      │   │▪ ◀──┤ nose
//!      ╰───╯     │
//!   ═════════════╧▪════ rod
//! ```

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::ROW;
use crate::geometry::kit::fittings::nut;
use crate::geometry::kit::levers::boss;
use crate::geometry::rigid::member::{Feature, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::MITRE_TEETH;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, Label, Model, TickPhase, TimedTravel, raised};
use crate::index::TiVec;
use crate::plan::barrels::BarrelPlan;
use crate::plan::dimensions::{MODULE, Toothing, pitch_radius, polar};
use crate::plan::{BarrelId, JointAxis, OrderId, Plan, Role, StudRowId, VerticalId};

/// How far every rod, catch and working bar of the bank travels.
pub const STROKE: f64 = 0.44;
/// How far a barrel slides to press its studs against the levers.
const PRESS: f64 = 0.24;
const STUD: f64 = 0.34;
/// From a stud's tip to the middle of the lever's arm.
const NOSE: f64 = 0.45;
/// The furthest that a lever's pivot stands from its stud.
const LONGEST_TAIL: f64 = 9.0;
const STUD_RADIUS: f64 = 0.13;
const ARBOR_RADIUS: f64 = 0.4;
/// The post of the levers is stouter if it is more than so many of its radii high.
const POST_RADIUS: f64 = 0.3;
const POST_SLENDERNESS: f64 = 156.0;
/// Half the thickness of one disc, where a barrel is a stack of them.
const HALF_DISC: f64 = 0.11;
/// Where the wall of a barrel that has no studs begins.
const LEAST_HEIGHT: f64 = 5.0;
/// Above its wall: its wheel, the rod that presses it, and the head of its stand.
const WHEEL: [f64; 2] = [0.4, 0.8];
const PRESSED_AT: f64 = 1.1;
const HEAD: [f64; 2] = [1.4, 1.9];

/// The turn of a barrel from one vertical to the next. One place round it is blank, for rest.
pub fn barrel_step(barrel: &BarrelPlan) -> f64 {
    TAU / barrel.places() as f64
}

pub fn barrel_radius(barrel: &BarrelPlan) -> f64 {
    /// Round the wall, from one vertical to the next.
    const VERTICALS_APART: f64 = 0.62;
    const LEAST_RADIUS: f64 = 1.7;
    (VERTICALS_APART / barrel_step(barrel)).max(LEAST_RADIUS)
}

/// The wheel on top of a barrel.
pub fn top_wheel(barrel: &BarrelPlan) -> Toothing {
    /// From the barrel's wall to the pitch circle.
    const OVERHANG: f64 = 0.15;
    const MOST_TEETH: f64 = 250.0;
    let teeth = (2.0 * (barrel_radius(barrel) + OVERHANG) / MODULE).min(MOST_TEETH) as u8;
    Toothing { at: barrel.at, teeth, phase: 0.0 }
}

/// A barrel is only ever turned onward.
pub fn turning(plan: &Plan, index: BarrelId) -> TimedTravel {
    let place = Travel::at(Role::Barrel(index), 0, JointAxis::Turn).during(TickPhase::Middle);
    TimedTravel { is_onward: true, ..place.round_in(plan.barrels[index].places() as f64) }
}

/// The turn of its pinion for each vertical.
pub fn pinion_step(barrel: &BarrelPlan) -> f64 {
    -barrel_step(barrel) * f64::from(top_wheel(barrel).teeth) / f64::from(MITRE_TEETH)
}

/// The z along which the rods run: clear of every barrel, and as near to them all as can be.
pub fn corridor(plan: &Plan) -> f64 {
    /// From a barrel's wall to the rods, at the least.
    const CLEARANCE: f64 = 1.6;
    let clearance = |barrel: &BarrelPlan| barrel_radius(barrel) + CLEARANCE;
    let sides = plan.barrels.iter().flat_map(|barrel| [-1.0, 1.0].map(|side| barrel.at.y + side * clearance(barrel)));
    let clear = sides.filter(|z| plan.barrels.iter().all(|barrel| (z - barrel.at.y).abs() > clearance(barrel) - 1e-6));
    let spread = |z: &f64| plan.barrels.iter().map(|barrel| (z - barrel.at.y).powi(2)).sum::<f64>();
    clear.min_by(|a, b| spread(a).total_cmp(&spread(b))).expect("there is room behind the hindmost barrel")
}

/// The x of a barrel's levers.
pub fn lever_line(barrel: &BarrelPlan) -> f64 {
    barrel.at.x + barrel_radius(barrel) + STUD + NOSE
}

/// What the bank must know of a stud lever.
pub struct LeverTip {
    pub lever: JointId,
    pub order: OrderId,
    pub x: f64,
    /// 1 if it comes to the rods from in front, and −1 from behind.
    pub side: f64,
}

/// What joins a barrel to the selector arms.
pub struct BarrelDrive {
    pub pinion: Port,
    /// The line that says that it shows a vertical.
    pub line: LineId,
}

/// Remakes the barrels of a model without some of their studs.
pub fn take_out_studs(model: &mut Model, plan: &Plan, out: &[(VerticalId, StudRowId)]) {
    for barrel in plan.barrels.keys().filter(|_| !plan.is_direct()) {
        let body = model.bodies.find(Role::Barrel(barrel), 0).expect("every barrel has been built").id;
        let places = plan.places().filter(|place| place.barrel == barrel);
        let mut studs = places.flat_map(|place| plan.vertical(place).studs.iter().map(move |&row| (place, row)));
        let mut pieces = model.shapes[model.bodies[body].shape].pieces.clone();
        pieces.retain(|piece| {
            piece.feature != Some(Feature::BarrelStud) || studs.next().is_some_and(|stud| !out.contains(&stud))
        });
        model.bodies[body].shape = model.shapes.intern(pieces);
    }
}

/// Where the parts of one barrel are, from the floor under its axis.
struct BarrelSite<'a> {
    index: BarrelId,
    barrel: &'a BarrelPlan,
    at: DVec3,
    radius: f64,
    rows: TiVec<StudRowId, f64>,
    /// Of its wall.
    bottom: f64,
    top: f64,
    /// From its axis to the rods, and the other way to its levers' post.
    reach: f64,
    tail: f64,
}

/// `levels` are those of the lines, and `floor` is what the barrel stands on.
pub fn barrel(
    builder: &mut GeometryBuilder,
    index: BarrelId,
    drive: BarrelDrive,
    floor: f64,
    levels: &TiVec<LineId, f64>,
) -> Vec<LeverTip> {
    let plan = builder.plan;
    let barrel = &plan.barrels[index];
    let orders = || levels.iter().take(plan.linkage.orders.len()).map(|level| level - floor);
    let lowest = orders().reduce(f64::min).unwrap_or(LEAST_HEIGHT);
    let reach = corridor(plan) - barrel.at.y;
    let site = BarrelSite {
        index,
        barrel,
        at: raised(barrel.at, floor),
        radius: barrel_radius(barrel),
        rows: barrel.rows.iter().map(|row| levels[LineId::from(row.order)] - floor).collect(),
        bottom: lowest - ROW / 2.0,
        top: orders().fold(lowest, f64::max) + ROW / 2.0,
        reach,
        tail: -reach.signum() * (reach.abs() * PRESS / (STROKE - PRESS)).min(LONGEST_TAIL),
    };
    builder.model.unit = Subassembly::Bank;
    let pressing = site.body(builder, drive.line);
    site.pinion(builder, pressing.free_to(JointAxis::Turn), drive.pinion);
    site.stand(builder);
    barrel.rows.keys().map(|row| site.lever(builder, row, pressing)).collect()
}

impl BarrelSite<'_> {
    fn post_radius(&self) -> f64 {
        ((self.top + HEAD[1]) / POST_SLENDERNESS).max(POST_RADIUS)
    }

    fn teeth(&self, ring: Toothing, bore: f64) -> Form {
        Form::Gear { teeth: ring.teeth, phase: ring.phase, arc: None, bore, y: WHEEL.map(|y| self.top + y) }
    }

    /// Returns its slide toward the levers.
    fn body(&self, builder: &mut GeometryBuilder, line: LineId) -> JointId {
        /// From the floor to the end of the arbor.
        const ARBOR_FOOT: f64 = 0.1;
        /// The flanges under and over the wall: how far each stands out from it, and its thickness.
        const LOWER_FLANGE_OUT: f64 = 0.06;
        const LOWER_FLANGE_THICKNESS: f64 = 0.4;
        const UPPER_FLANGE_OUT: f64 = 0.12;
        const UPPER_FLANGE_THICKNESS: f64 = 0.3;
        /// How far beyond the wall the pressing rod runs before it may turn.
        const LEAD: f64 = 2.6;
        let role = Role::Barrel(self.index);
        let Self { radius, bottom, top, .. } = *self;
        let disc = |y: &f64| Form::round(DVec2::ZERO, radius, [y - HALF_DISC, y + HALF_DISC]).of(Metal::Steel);
        let mut pieces: Vec<Piece> = match self.barrel.cams {
            true => self.rows.iter().map(disc).collect(),
            false => vec![Form::Drilled { radius, holes: self.barrel.places(), y: [bottom, top] }.of(Metal::Brass)],
        };
        pieces.extend([
            Form::post(DVec2::ZERO, ARBOR_RADIUS, [ARBOR_FOOT, top + HEAD[1]]).of(Metal::Steel),
            self.teeth(top_wheel(self.barrel), ARBOR_RADIUS).of(Metal::Bronze),
            Form::round(DVec2::ZERO, radius + LOWER_FLANGE_OUT, [bottom - LOWER_FLANGE_THICKNESS, bottom])
                .of(Metal::Bronze),
            Form::round(DVec2::ZERO, radius + UPPER_FLANGE_OUT, [top, top + UPPER_FLANGE_THICKNESS]).of(Metal::Bronze),
        ]);
        pieces.extend(self.studs().map(|stud| stud.called(Feature::BarrelStud)));
        let turning = turning(builder.plan, self.index).by(JointAxis::Turn, barrel_step(self.barrel));
        let pressing = Travel::at(role, 0, JointAxis::Slide).during(TickPhase::Outer);
        let body =
            builder.model.add(role, self.at, pieces).jointed([turning]).moved(JointAxis::Slide, PRESS, &pressing);
        let collar = self.at + dvec3(ARBOR_RADIUS / 2.0, top + PRESSED_AT, 0.0);
        let port = builder.rod(body, Gauge::Stout, collar, &[DVec3::X * (radius + LEAD)]);
        builder.cam_job(line, Beat::Order, &[Beat::Withdraw], port);
        body
    }

    fn studs(&self) -> impl Iterator<Item = Piece> {
        /// Half the foot and half the tip of a lobe, in verticals.
        const LOBE: [f64; 2] = [0.45, 0.1];
        const HALF_LOBE_THICKNESS: f64 = 0.1;
        /// How deep a lobe is set in its disc, and a stud in the wall.
        const LOBE_ROOT: f64 = 0.02;
        const STUD_ROOT: f64 = 0.05;
        let step = barrel_step(self.barrel);
        let verticals = self.barrel.verticals.iter().zip(1..);
        let each =
            verticals.flat_map(|(vertical, place)| vertical.studs.iter().map(move |&row| (f64::from(-place), row)));
        each.map(move |(place, row)| {
            let round = |side: f64, out: f64| polar((place + side) * step, self.radius + out);
            let y = self.rows[row];
            let lobe = [-1.0, 1.0]
                .into_iter()
                .flat_map(|side| [round(side * LOBE[0], -LOBE_ROOT), round(side * LOBE[1], STUD)]);
            let form = match self.barrel.cams {
                true => Form::outline(lobe, [y - HALF_LOBE_THICKNESS, y + HALF_LOBE_THICKNESS]),
                false => Form::rod(raised(round(0.0, -STUD_ROOT), y), raised(round(0.0, STUD), y), STUD_RADIUS),
            };
            form.of(Metal::DarkSteel)
        })
    }

    fn pinion_place(&self) -> DVec2 {
        -DVec2::X * (pitch_radius(top_wheel(self.barrel).teeth) + pitch_radius(MITRE_TEETH))
    }

    /// The barrel slides out of gear with it to press the levers, and back into gear to be turned.
    fn pinion(&self, builder: &mut GeometryBuilder, barrel: JointId, drum: Port) {
        const PINION_ARBOR_RADIUS: f64 = 0.2;
        const BORE: f64 = 0.16;
        /// How far the arbor stands above the head of the stand.
        const ABOVE_HEAD: f64 = 0.2;
        let ring = top_wheel(self.barrel).mate(self.barrel.at + self.pinion_place(), MITRE_TEETH);
        let arbor =
            Form::round(DVec2::ZERO, PINION_ARBOR_RADIUS, [self.top + WHEEL[0], self.top + HEAD[1] + ABOVE_HEAD]);
        let pieces = vec![self.teeth(ring, BORE).of(Metal::Steel), arbor.of(Metal::Brass)];
        let at = raised(ring.at, self.at.y);
        let turning = turning(builder.plan, self.index).by(JointAxis::Turn, pinion_step(self.barrel));
        let pinion =
            builder.model.add(Role::BarrelPinion(self.index), at, pieces).jointed([turning]).joint_id(JointAxis::Turn);
        builder.model.push(pinion, Fit::Meshed, barrel);
        let port = builder.spindle(pinion, Gauge::Stout, at + DVec3::Y * (self.top + HEAD[1]), &[DVec3::Y]);
        builder.join(drum, port);
    }

    fn lever(&self, builder: &mut GeometryBuilder, row: StudRowId, barrel: JointId) -> LeverTip {
        /// From the lever's end to the rods, and the radius of that end and of the nose.
        const SHORT: f64 = 0.2;
        const TIP: f64 = 0.08;
        /// How far beyond its middle such an end reaches, being flat.
        const TIP_REACH: f64 = 0.066;
        /// Its length for each inch of half its thickness, and the least and the most that that half can be.
        const SLENDERNESS: f64 = 150.0;
        const HALF_THICKNESS: [f64; 2] = [0.1, 0.165];
        /// The width of the arm at the pivot, and of the nose at the arm.
        const ARM_WIDTH: f64 = 0.5;
        const NOSE_WIDTH: f64 = 0.3;
        /// From the post to the outside of the boss.
        const BOSS_WALL: f64 = 0.18;
        const HALF_BOSS: f64 = 0.17;
        let role = Role::StudLever { barrel: self.index, row };
        let x = lever_line(self.barrel);
        let length = self.reach - self.tail - SHORT * self.reach.signum();
        // A long one is as thick as its level allows.
        let half = (length.abs() / SLENDERNESS).clamp(HALF_THICKNESS[0], HALF_THICKNESS[1]);
        let arm = [-half, half];
        // A lever that would be pressed too far has a shorter nose, and so waits for its stud.
        let nose = TIP_REACH - NOSE + PRESS + STROKE * self.tail / length;
        let pieces = vec![
            Form::arm(DVec2::ZERO, (0.0, length), [ARM_WIDTH, 2.0 * TIP], arm).of(Metal::Steel),
            Form::arm((0.0, -self.tail), (nose, -self.tail), [NOSE_WIDTH, 2.0 * TIP], arm).of(Metal::Steel),
            boss(DVec2::ZERO, self.post_radius() + BOSS_WALL, arm, HALF_BOSS - half).of(Metal::Brass),
        ];
        let lever = builder.model.add(role, dvec3(x, self.at.y + self.rows[row], self.at.z + self.tail), pieces);
        let lever = lever.moved(JointAxis::Turn, -STROKE / length, &Travel::of(role).during(TickPhase::Outer));
        if let Some(vertical) = self.barrel.verticals.iter().position(|vertical| vertical.studs.contains(&row)) {
            let turning = barrel.free_to(JointAxis::Turn);
            let place = vertical as f64 + 1.0;
            let push = builder.model.push(barrel, Fit::Bearing, lever).needs([turning]).standing(turning, place);
            push.when(Role::Barrel(self.index), 0, JointAxis::Turn, place);
        }
        LeverTip { lever, order: self.barrel.rows[row].order, x, side: -self.reach.signum() }
    }

    /// Slotted bearings for the barrel's arbor, the post of its levers, and its name.
    fn stand(&self, builder: &mut GeometryBuilder) {
        const SOLE: [f64; 2] = [0.0, 0.5];
        const NAME_PLATE: [f64; 2] = [-1.9, 1.9];
        const LETTERS: usize = 14;
        const STEADIED_EVERY: f64 = 22.0;
        /// How far the sole stands out from the barrel's wall, and its width at the post.
        const SOLE_MARGIN: f64 = 0.5;
        const SOLE_AT_POST: f64 = 1.6;
        /// The width of the head at each of the three things that it holds.
        const HEAD_AT_ARBOR: f64 = 1.6;
        const HEAD_AT_POST: f64 = 1.0;
        const HEAD_AT_PINION: f64 = 0.8;
        const NUT_RADIUS: f64 = 0.42;
        /// From the levers' line to the two sides of a post that steadies them, and half its thickness.
        const STEADY_LEFT: f64 = 0.3;
        const STEADY_RIGHT: f64 = 0.7;
        const HALF_STEADY: f64 = 0.15;
        const NAME_PLATE_HEIGHT: f64 = 1.4;
        const NAME_PLATE_THICKNESS: f64 = 0.1;
        /// Where the name begins, from the bottom left corner of the plate's back. Its z must clear the plate's face.
        const NAME_AT: DVec3 = DVec3::new(0.1, 0.9, 0.105);
        const LETTER_HEIGHT: f64 = 0.49;
        let post = DVec2::new(lever_line(self.barrel) - self.at.x, self.tail);
        let head = HEAD.map(|y| self.top + y);
        let front = self.radius + SOLE_MARGIN;
        let mut pieces = vec![
            Form::arm(DVec2::ZERO, post, [2.0 * front, SOLE_AT_POST], SOLE).of(Metal::CastIron).pierced(),
            Form::round(post, self.post_radius(), [0.0, head[1]]).of(Metal::Steel),
            Form::arm(DVec2::ZERO, post, [HEAD_AT_ARBOR, HEAD_AT_POST], head).of(Metal::CastIron).pierced(),
            Form::arm(DVec2::ZERO, self.pinion_place(), [HEAD_AT_ARBOR, HEAD_AT_PINION], head)
                .of(Metal::CastIron)
                .pierced(),
            Form::block(NAME_PLATE, [0.0, NAME_PLATE_HEIGHT], [front, front + NAME_PLATE_THICKNESS]).of(Metal::Brass),
            Form::block(NAME_PLATE, SOLE, [0.0, front]).of(Metal::CastIron).pierced(),
        ];
        pieces.extend(nut(post, NUT_RADIUS, head[1], Metal::Bronze));
        // The long levers of a barrel that is far from the rods pass through slotted posts.
        let posts = ((self.reach - self.tail).abs() / STEADIED_EVERY).ceil();
        for z in (1..posts as u32).map(|post| self.tail + (self.reach - self.tail) * f64::from(post) / posts) {
            let steady = Form::block(
                [post.x - STEADY_LEFT, post.x + STEADY_RIGHT],
                [0.0, self.top],
                [z - HALF_STEADY, z + HALF_STEADY],
            );
            builder.model.add(Role::Stand, self.at, vec![steady.of(Metal::CastIron).pierced()]);
        }
        let text = self.barrel.name.chars().take(LETTERS).collect();
        let name = Label {
            text,
            at: dvec3(NAME_PLATE[0] + NAME_AT.x, NAME_AT.y, front + NAME_AT.z),
            height: LETTER_HEIGHT,
            metal: Metal::Brass,
        };
        builder.model.add(Role::BarrelStand(self.index), self.at, pieces).labels.push(name);
    }
}
