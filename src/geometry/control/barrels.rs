//! The barrels. Under the bed, each row of studs stands at the level of its order, and its lever reaches to that order's
//! rod. One that stands on the bed is turned half round, and has rods that go down to levers at those levels.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec2, DVec3, dvec3};

use super::leads::{DOWN, sliding_port};
use super::stud_levers::{LeverPost, LeverWork, NOSE, PRESS, STROKE};
use super::stud_rods::{RodFrame, StudRod, face_of};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{BED, FOOT, ROW};
use crate::geometry::kit::castings::pillar;
use crate::geometry::kit::fittings::nut;
use crate::geometry::rigid::member::{Feature, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::MITRE_TEETH;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, Label, Model, TickPhase, TimedTravel, clockwise, raised};
use crate::index::TiVec;
use crate::plan::barrels::{BarrelPlan, StudRow};
use crate::plan::dimensions::{MODULE, Toothing, pitch_radius, polar};
use crate::plan::{BarrelId, JointAxis, OrderId, Plan, Role, StudRowId, VerticalId};

const STUD: f64 = 0.34;
const STUD_RADIUS: f64 = 0.13;
const ARBOR_RADIUS: f64 = 0.4;
/// Half the thickness of one disc, where a barrel is a stack of them.
const HALF_DISC: f64 = 0.11;
/// Where the wall of a barrel that has no studs begins.
const LEAST_HEIGHT: f64 = 5.0;
/// Above its wall: its wheel, the rod that presses it, and the head of its stand.
const WHEEL: [f64; 2] = [0.4, 0.8];
const PRESSED_AT: f64 = 1.1;
const HEAD: [f64; 2] = [1.4, 1.9];
const SOLE: Heights = [0.0, 0.5];
/// On the bed: the height of its lowest row.
const LOWEST_ROW: f64 = 2.6;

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
    /// From the middle of one on the bed, whose frame and levers need more.
    const FROM_ONE_ON_THE_BED: f64 = 12.0;
    let clearance = |barrel: &BarrelPlan| match barrel.on_the_bed {
        true => FROM_ONE_ON_THE_BED,
        false => barrel_radius(barrel) + CLEARANCE,
    };
    let sides = plan.barrels.iter().flat_map(|barrel| [-1.0, 1.0].map(|side| barrel.at.y + side * clearance(barrel)));
    let clear = sides.filter(|z| plan.barrels.iter().all(|barrel| (z - barrel.at.y).abs() > clearance(barrel) - 1e-6));
    let spread = |z: &f64| plan.barrels.iter().map(|barrel| (z - barrel.at.y).powi(2)).sum::<f64>();
    clear.min_by(|a, b| spread(a).total_cmp(&spread(b))).expect("there is room behind the hindmost barrel")
}

/// The bearing along which a barrel slides to press its levers.
pub fn pressing_bearing(barrel: &BarrelPlan) -> f64 {
    if barrel.on_the_bed { PI } else { 0.0 }
}

/// 1 if it is best seen from the front; and −1 if from behind, because it stands behind the mill.
pub fn open_side(barrel: &BarrelPlan) -> f64 {
    if barrel.on_the_bed && barrel.at.y < -barrel_radius(barrel) { -1.0 } else { 1.0 }
}

/// The x of a barrel's levers.
pub fn lever_line(barrel: &BarrelPlan) -> f64 {
    barrel.at.x + pressing_bearing(barrel).cos() * (barrel_radius(barrel) + STUD + NOSE)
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

/// Where the parts of one barrel are, from what it stands on, under its axis. Its own x is toward its levers.
struct BarrelSite<'a> {
    index: BarrelId,
    barrel: &'a BarrelPlan,
    at: DVec3,
    bearing: f64,
    radius: f64,
    rows: TiVec<StudRowId, f64>,
    /// Of its wall.
    bottom: f64,
    top: f64,
}

/// `levels` are those of the lines, and `floor` is what the bank stands on.
pub fn barrel(
    builder: &mut GeometryBuilder,
    index: BarrelId,
    drive: BarrelDrive,
    floor: f64,
    levels: &TiVec<LineId, f64>,
) -> Vec<LeverTip> {
    /// How far the rods of a barrel on the bed move, at the most. It is less than the barrel does.
    const ROD_TRAVEL: f64 = 0.18;
    let plan = builder.plan;
    let barrel = &plan.barrels[index];
    let orders = || levels.iter().take(plan.linkage.orders.len()).map(|level| level - floor);
    let lowest = orders().reduce(f64::min).unwrap_or(LEAST_HEIGHT);
    let in_the_bank = BarrelSite {
        index,
        barrel,
        at: raised(barrel.at, floor),
        bearing: 0.0,
        radius: barrel_radius(barrel),
        rows: barrel.rows.iter().map(|row| levels[LineId::from(row.order)] - floor).collect(),
        bottom: lowest - ROW / 2.0,
        top: orders().fold(lowest, f64::max) + ROW / 2.0,
    };
    let at = dvec3(lever_line(barrel), floor, barrel.at.y);
    let push = if barrel.on_the_bed { ROD_TRAVEL } else { PRESS };
    let post = LeverPost::before_the_bank(at, in_the_bank.top + HEAD[1], corridor(plan) - barrel.at.y, push);
    builder.model.unit = Subassembly::Bank;
    let levers = match barrel.on_the_bed {
        true => in_the_bank.build_on_the_bed(builder, drive, &post),
        false => in_the_bank.build(builder, drive, &post),
    };
    post.steady(builder, in_the_bank.top);
    let tip =
        |(lever, row): (JointId, &StudRow)| LeverTip { lever, order: row.order, x: at.x, side: post.tail.signum() };
    levers.into_iter().zip(&barrel.rows).map(tip).collect()
}

impl BarrelSite<'_> {
    /// Returns the levers that push the bank's rods.
    fn build(&self, builder: &mut GeometryBuilder, drive: BarrelDrive, post: &LeverPost) -> TiVec<StudRowId, JointId> {
        let pressing = self.drum_and_stand(builder, drive, post);
        let work = LeverWork { has_nose: true, pin: None, swing: post.swing_for(STROKE, post.end) };
        self.rows.keys().map(|row| self.lever(builder, post, row, work, pressing)).collect()
    }

    /// The same, with only those levers here. The barrel itself is overhead.
    fn build_on_the_bed(
        &self,
        builder: &mut GeometryBuilder,
        drive: BarrelDrive,
        lower: &LeverPost,
    ) -> TiVec<StudRowId, JointId> {
        /// From the barrel's middle back to its levers' post, and on to their ends.
        const TAIL: f64 = 3.0;
        const END: f64 = -0.5;
        let mut from_the_lowest: Vec<StudRowId> = self.rows.keys().collect();
        from_the_lowest.sort_by(|&one, &other| self.rows[one].total_cmp(&self.rows[other]));
        let overhead = self.overhead(&from_the_lowest);
        let height = overhead.top + HEAD[1];
        let [tail, end] = [TAIL, END].map(|z| z * open_side(self.barrel));
        let upper = LeverPost { at: lower.at.with_y(BED), bearing: overhead.bearing, height, tail, end };
        let pressing = overhead.drum_and_stand(builder, drive, &upper);

        let swing = lower.swing_for(STROKE, lower.end);
        let mut rods = Vec::new();
        for (rod, &row) in from_the_lowest.iter().enumerate() {
            let role = Role::StudLever { barrel: self.index, row };
            let z = face_of(rod);
            let below = LeverWork { has_nose: false, pin: Some(z), swing };
            let above =
                LeverWork { has_nose: true, pin: Some(-z), swing: upper.swing_for(lower.travel_at(swing, z), -z) };
            let levers = [
                overhead.lever(builder, &upper, row, above, pressing),
                lower.lever(builder, role, self.rows[row], below),
            ];
            rods.push(StudRod { role, levers, heights: [BED + overhead.rows[row], self.at.y + self.rows[row]] });
        }
        let frame = RodFrame { rods: &rods, at: lower.at.with_y(0.0), heights: [self.at.y, BED + height] };
        frame.build(builder);
        let mut pieces = lower.pieces(DVec2::ZERO);
        pieces.push(Form::round(DVec2::ZERO, 3.0 * lower.radius(), SOLE).of(Metal::CastIron));
        builder.model.add(Role::Stand, lower.point(0.0, lower.tail), pieces);

        let mut levers: Vec<_> = from_the_lowest.into_iter().zip(rods).collect();
        levers.sort_by_key(|(row, _)| *row);
        levers.into_iter().map(|(_, rod)| rod.levers[1]).collect()
    }

    /// Its site on the bed, where the rows are close together and the other way up.
    fn overhead(&self, from_the_lowest: &[StudRowId]) -> Self {
        let mut rows = self.rows.clone();
        for (count, &row) in from_the_lowest.iter().rev().enumerate() {
            rows[row] = LOWEST_ROW + ROW * count as f64;
        }
        let bottom = LOWEST_ROW - ROW / 2.0;
        let top = bottom + ROW * rows.len().max(1) as f64;
        Self { at: self.at.with_y(BED), bearing: pressing_bearing(self.barrel), rows, bottom, top, ..*self }
    }

    /// Returns its slide toward the levers.
    fn drum_and_stand(&self, builder: &mut GeometryBuilder, drive: BarrelDrive, post: &LeverPost) -> JointId {
        let pressing = self.body(builder, drive.line);
        self.pinion(builder, pressing.free_to(JointAxis::Turn), drive.pinion);
        self.stand(builder, post);
        pressing
    }

    fn teeth(&self, ring: Toothing, bore: f64) -> Form {
        Form::Gear { teeth: ring.teeth, phase: ring.phase, arc: None, bore, y: WHEEL.map(|y| self.top + y) }
    }

    /// Returns its slide toward the levers.
    fn body(&self, builder: &mut GeometryBuilder, line: LineId) -> JointId {
        /// From the floor to the end of the arbor. On the bed it goes through, and its rod takes hold so far up it.
        const ARBOR_FOOT: f64 = 0.1;
        const GRIP: f64 = 0.2;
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
        let foot = if self.barrel.on_the_bed { FOOT - BED - GRIP } else { ARBOR_FOOT };
        pieces.extend([
            Form::post(DVec2::ZERO, ARBOR_RADIUS, [foot, top + HEAD[1]]).of(Metal::Steel),
            self.teeth(top_wheel(self.barrel), ARBOR_RADIUS).of(Metal::Bronze),
            Form::round(DVec2::ZERO, radius + LOWER_FLANGE_OUT, [bottom - LOWER_FLANGE_THICKNESS, bottom])
                .of(Metal::Bronze),
            Form::round(DVec2::ZERO, radius + UPPER_FLANGE_OUT, [top, top + UPPER_FLANGE_THICKNESS]).of(Metal::Bronze),
        ]);
        pieces.extend(self.studs().map(|stud| stud.called(Feature::BarrelStud)));
        let turning = turning(builder.plan, self.index).by(JointAxis::Turn, barrel_step(self.barrel));
        let pressing = Travel::at(role, 0, JointAxis::Slide).during(TickPhase::Outer);
        let body = builder.model.add(role, self.at, pieces).facing(self.bearing).jointed([turning]);
        let body = body.moved(JointAxis::Slide, PRESS, &pressing);
        let port = if self.barrel.on_the_bed {
            sliding_port(builder, body, self.at.with_y(FOOT), self.bearing)
        } else {
            let collar = self.at + dvec3(ARBOR_RADIUS / 2.0, top + PRESSED_AT, 0.0);
            Some(builder.rod(body, Gauge::Stout, collar, &[DVec3::X * (radius + LEAD)]))
        };
        if let Some(port) = port {
            builder.cam_job(line, Beat::Order, &[Beat::Withdraw], port);
        }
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
        /// Its arbor is stouter if it is more than so many of its radii long.
        const LEAST_RADIUS: f64 = 0.2;
        const SLENDERNESS: f64 = 150.0;
        const BORE: f64 = 0.16;
        /// How far the arbor stands out beyond where its spindle takes hold.
        const BEYOND: f64 = 0.2;
        let head = self.top + HEAD[1];
        let (ends, driven_at, lead) = match self.barrel.on_the_bed {
            true => ([FOOT - BED - BEYOND, head + BEYOND], FOOT - BED, DOWN),
            false => ([self.top + WHEEL[0], head + BEYOND], head, DVec3::Y),
        };
        let ring = top_wheel(self.barrel).mate(self.barrel.at + self.pinion_place(), MITRE_TEETH);
        let arbor = Form::round(DVec2::ZERO, ((ends[1] - ends[0]) / SLENDERNESS).max(LEAST_RADIUS), ends);
        let pieces = vec![self.teeth(ring, BORE).of(Metal::Steel), arbor.of(Metal::Brass)];
        let at = self.at + clockwise(self.bearing) * raised(self.pinion_place(), 0.0);
        let turning = turning(builder.plan, self.index).by(JointAxis::Turn, pinion_step(self.barrel));
        let pinion = builder.model.add(Role::BarrelPinion(self.index), at, pieces).facing(self.bearing);
        let pinion = pinion.jointed([turning]).joint_id(JointAxis::Turn);
        builder.model.push(pinion, Fit::Meshed, barrel);
        let port = builder.spindle(pinion, Gauge::Stout, at + DVec3::Y * driven_at, &[lead]);
        builder.join(drum, port);
    }

    /// A row's lever, and the push of one of its studs.
    fn lever(
        &self,
        builder: &mut GeometryBuilder,
        post: &LeverPost,
        row: StudRowId,
        work: LeverWork,
        barrel: JointId,
    ) -> JointId {
        let lever = post.lever(builder, Role::StudLever { barrel: self.index, row }, self.rows[row], work);
        if let Some(vertical) = self.barrel.verticals.iter().position(|vertical| vertical.studs.contains(&row)) {
            let turning = barrel.free_to(JointAxis::Turn);
            let place = vertical as f64 + 1.0;
            let push = builder.model.push(barrel, Fit::Bearing, lever).needs([turning]).standing(turning, place);
            push.when(Role::Barrel(self.index), 0, JointAxis::Turn, place);
        }
        lever
    }

    /// From its axis to the edge of its sole.
    fn sole_radius(&self) -> f64 {
        const MARGIN: f64 = 0.5;
        self.radius + MARGIN
    }

    /// Slotted bearings for the barrel's arbor, and the post of its levers. On the bed a pillar bears the head too.
    fn stand(&self, builder: &mut GeometryBuilder, levers: &LeverPost) {
        const SOLE_AT_POST: f64 = 1.6;
        /// The width of the head at each of the three things that it holds.
        const HEAD_AT_ARBOR: f64 = 1.6;
        const HEAD_AT_POST: f64 = 1.0;
        const HEAD_AT_PINION: f64 = 0.8;
        /// The pillar is behind the barrel and across from the post, so far from its wall.
        const PILLAR_BEARING: f64 = 0.7 * PI;
        const PILLAR_APART: f64 = 1.6;
        const PILLAR_RADIUS: f64 = 0.55;
        let post = DVec2::new(self.radius + STUD + NOSE, levers.tail);
        let head = HEAD.map(|y| self.top + y);
        let mut bearers = vec![post];
        let mut pieces = levers.pieces(post);
        if self.barrel.on_the_bed {
            let at = polar(PILLAR_BEARING * open_side(self.barrel), self.radius + PILLAR_APART);
            let turned = pillar(PILLAR_RADIUS, [SOLE[1], head[0]], Metal::Bronze);
            pieces.extend(turned.into_iter().map(|piece| piece.at(raised(at, 0.0))));
            pieces.extend(nut(at, PILLAR_RADIUS, head[1], Metal::Bronze));
            bearers.push(at);
        }
        let mut castings = vec![
            Form::round(DVec2::ZERO, self.sole_radius(), SOLE),
            Form::arm(DVec2::ZERO, self.pinion_place(), [HEAD_AT_ARBOR, HEAD_AT_PINION], head),
        ];
        for at in bearers {
            castings.push(Form::arm(DVec2::ZERO, at, [self.sole_radius(), SOLE_AT_POST], SOLE));
            castings.push(Form::arm(DVec2::ZERO, at, [HEAD_AT_ARBOR, HEAD_AT_POST], head));
        }
        pieces.extend(castings.into_iter().map(|form| form.of(Metal::CastIron).pierced()));
        // Its body faces the way that its name does.
        let facing = open_side(self.barrel).acos();
        let turn = DAffine3::from_quat(clockwise(self.bearing - facing));
        let (plate, name) = self.name_plate();
        let pieces = pieces.into_iter().map(|piece| piece.moved(turn)).chain(plate).collect();
        builder.model.add(Role::BarrelStand(self.index), self.at, pieces).facing(facing).labels.push(name);
    }

    fn name_plate(&self) -> ([Piece; 2], Label) {
        const ENDS: [f64; 2] = [-1.9, 1.9];
        const HEIGHT: f64 = 1.4;
        const THICKNESS: f64 = 0.1;
        const LETTERS: usize = 14;
        /// Where the name begins, from the bottom left corner of the plate's back. Its z must clear the plate's face.
        const NAME_AT: DVec3 = DVec3::new(0.1, 0.9, 0.105);
        const LETTER_HEIGHT: f64 = 0.49;
        let front = self.sole_radius();
        let pieces = [
            Form::block(ENDS, [0.0, HEIGHT], [front, front + THICKNESS]).of(Metal::Brass),
            Form::block(ENDS, SOLE, [2.0 * ARBOR_RADIUS, front]).of(Metal::CastIron),
        ];
        let text = self.barrel.name.chars().take(LETTERS).collect();
        let name = Label { text, at: NAME_AT + dvec3(ENDS[0], 0.0, front), height: LETTER_HEIGHT, metal: Metal::Brass };
        (pieces, name)
    }
}
