//! What serves only the bell, on a shelf in the base. At the end of each row the feelers slide their bars, and one arm
//! may fall. It slides the bars of its orders, and the dog's; then the bell's own cams make one turn.
//!
//! ```text
//!   weight ●──◎ pivot
//!             ┃
//!             ┃◀▪▪  a feeler's bar, whose hook holds the arm until it has slid
//!       arm   ┃◢▪▪  an order's bar, whose ramp the arm pushes aside
//!             ┃ ▪   the bails that lift it again
//! ```

use glam::{DVec2, DVec3, dvec3};

use super::bars::Riser;
use super::hammer::{self, HAMMER_OUT};
use super::sequence::{Sequence, gives};
use super::site::DriveSite;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::feelers::feeler;
use crate::geometry::control::levers::{LEVERS_APART, LeverFrame};
use crate::geometry::kit::code_bars::{HALF_ARM, HALF_BAR, SLIDE, hook, ramp};
use crate::geometry::kit::levers::{boss, curved_arm};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::{Fit, Hold};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, TickPhase, TimedTravel};
use crate::plan::barrels::Stud;
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::{ArmId, BarrelId, FeelerId, JointAxis, Member, OrderId, Plan, Role};

/// From arm to arm, and from row to row.
const ARMS_APART: f64 = 0.6;
const ROWS_APART: f64 = 0.45;
/// From the pivot down to the first row.
const HEAD_ROOM: f64 = 3.6;
/// How far an arm swings, in radians.
const SWING: f64 = 0.055;
/// From the outermost arms to the standards.
const MARGIN: f64 = 0.9;
/// How far the bars run on beyond the left standard, and the right.
const BAR_OVERHANG: [f64; 2] = [0.6, 0.5];
/// How far the bails' rods go down, to be taken on to their bars.
const ROD_DROP: f64 = 1.6;

#[derive(Clone, Copy, PartialEq)]
enum RowKind {
    Feeler(FeelerId),
    /// Slid by an arm, it holds those after it that might fall too.
    Stop(ArmId),
    Order(OrderId),
    Dog,
}

struct CodeBar {
    kind: RowKind,
    /// The arms that it can hold, by their place in the row, and whether it must have slid to free each.
    hooks: Vec<(usize, bool)>,
    ramps: Vec<usize>,
}

/// What the cams must do for it.
pub struct BellWork {
    /// Worked when the row's cams come home: the bail that holds the arms, and the one that holds the feelers.
    pub at_home: Vec<Riser>,
    /// By the bell's own cams: the second bail, and the hammer's tappet.
    pub lifting: Riser,
    pub striking: Option<Riser>,
    pub dog: Port,
}

struct ArmFrame {
    /// On the pivot, over the first arm.
    origin: DVec3,
    arms: Vec<ArmId>,
    bars: Vec<CodeBar>,
}

/// Nothing, on an engine that never chooses. The feelers' far ends are built too.
pub fn add(builder: &mut GeometryBuilder, site: &DriveSite, row: &Sequence, bell: &Sequence) -> Option<BellWork> {
    /// The room on the right of the levers, besides what the arms take, and on the right of the arms.
    const LEVERS_IN: f64 = 14.2;
    const ARMS_IN: f64 = 8.6;
    /// From the front of the frame back to the levers, and from those forward to the arms and back to the shelf's edge.
    const LEVERS_BACK: f64 = 2.6;
    const ARMS_FORWARD: f64 = 0.6;
    const SHELF_BACK: f64 = 1.6;
    const SHELF_THICKNESS: f64 = 0.4;
    /// From the shelf up to the ends of the arms.
    const UNDER_ARMS: f64 = 1.2;
    let plan = builder.plan;
    let arms = plan.choosing_arms();
    if arms.is_empty() {
        return None;
    }
    let bars = code_bars(plan, &arms);
    let length = ARMS_APART * arms.len() as f64;
    let left = site.ends[1] - length - LEVERS_APART * plan.levers.len() as f64 - LEVERS_IN;
    let front = site.sides[1] - LEVERS_BACK;
    builder.model.unit = Subassembly::Arms;
    let shelf =
        Form::block(site.ends, [site.shelf() - SHELF_THICKNESS, site.shelf()], [front - SHELF_BACK, site.sides[1]]);
    builder.model.add(Role::Stand, DVec3::ZERO, vec![shelf.of(Metal::CastIron).pierced()]).pierced();
    let levers = LeverFrame::build(builder, dvec3(left, site.shelf(), front));

    let height = HEAD_ROOM + ROWS_APART * (bars.len() + 2) as f64 + UNDER_ARMS;
    let origin = dvec3(site.ends[1] - length - ARMS_IN, site.shelf() + height, front + ARMS_FORWARD);
    let frame = ArmFrame { origin, arms, bars };
    Some(frame.build(builder, &levers, [row, bell], site.shelf()))
}

fn code_bars(plan: &Plan, arms: &[ArmId]) -> Vec<CodeBar> {
    let linkage = &plan.linkage;
    let verticals = &plan.barrels[BarrelId(0)].verticals;
    let places = || 0..arms.len();
    let mut bars = Vec::new();
    for bar in linkage.feelers.keys() {
        let hook = |place: usize| {
            linkage.arms[arms[place]].notches.iter().find(|notch| notch.0 == bar).map(|notch| (place, notch.1))
        };
        bars.push(CodeBar {
            kind: RowKind::Feeler(bar),
            hooks: places().filter_map(hook).collect(),
            ramps: Vec::new(),
        });
    }
    for place in places() {
        let notches = |place: usize| &linkage.arms[arms[place]].notches;
        let may_fall_too =
            |later: &usize| !notches(place).iter().any(|&(bar, so)| notches(*later).contains(&(bar, !so)));
        let hooks: Vec<_> = (place + 1..arms.len()).filter(may_fall_too).map(|later| (later, false)).collect();
        if !hooks.is_empty() {
            bars.push(CodeBar { kind: RowKind::Stop(arms[place]), hooks, ramps: vec![place] });
        }
    }
    for order in linkage.orders.keys() {
        let leads_to =
            |place: &usize| verticals.iter().position(|vertical| vertical.label == linkage.arms[arms[*place]].leads_to);
        let ramps: Vec<usize> =
            places().filter(|place| leads_to(place).is_some_and(|vertical| gives(plan, vertical, order))).collect();
        if !ramps.is_empty() {
            bars.push(CodeBar { kind: RowKind::Order(order), hooks: Vec::new(), ramps });
        }
    }
    bars.push(CodeBar { kind: RowKind::Dog, hooks: Vec::new(), ramps: places().collect() });
    bars
}

/// How far below the pivot a row is, and how far back an arm swings there.
fn depth_and_fall(row: usize) -> [f64; 2] {
    let depth = HEAD_ROOM + ROWS_APART * row as f64;
    [depth, (depth + HALF_BAR) * SWING]
}

impl ArmFrame {
    fn right(&self) -> f64 {
        ARMS_APART * (self.arms.len() - 1) as f64 + MARGIN
    }

    fn falling(&self, plan: &Plan, place: usize) -> Travel {
        Travel::of(Role::SelectorArm(self.arms[place])).and(Sequence::is_ringing(plan))
    }

    fn build(
        &self,
        builder: &mut GeometryBuilder,
        levers: &LeverFrame,
        [row, bell]: [&Sequence; 2],
        shelf: f64,
    ) -> BellWork {
        /// From the left standard to where a bar's rod takes hold, and how far that runs on in line.
        const ROD_END: f64 = 0.55;
        const LEAD: f64 = 1.0;
        builder.model.unit = Subassembly::Arms;
        self.standards(builder, shelf);
        let arms: Vec<JointId> = (0..self.arms.len()).map(|place| self.arm(builder, place)).collect();
        let is_home = row.movement(&row.lifts_at_home(TickPhase::Whole));
        let (holding, holding_riser) = self.bail(builder, &is_home, false);
        let (lifting, lifting_riser) = self.bail(builder, &bell.movement(&bell.lifts_at_home(TickPhase::Pulse)), true);
        let (homing, homing_riser) = self.homing_bar(builder, &is_home);

        let bars: Vec<JointId> = (0..self.bars.len()).map(|row| self.bar(builder, row, &is_home)).collect();
        for (place, &arm) in arms.iter().enumerate() {
            let hooks = self.bars.iter().zip(&bars).flat_map(|(bar, &holder)| {
                let own = bar.hooks.iter().filter(move |hook| hook.0 == place);
                own.map(move |&(_, must_slide)| Hold {
                    holder,
                    holding: f64::from(!must_slide),
                    freeing: must_slide.into(),
                })
            });
            builder.model.push(holding, Fit::Bearing, arm).through([1.0, 0.0], [1.0, 0.0]).held_by(hooks);
            builder.model.push(lifting, Fit::Bearing, arm).through([0.0, 1.0], [1.0, 0.0]).needs([arm]);
        }
        let mut striking = None;
        let mut dog = None;
        for (bar, &joint_id) in self.bars.iter().zip(&bars) {
            for &place in &bar.ramps {
                builder.model.push(arms[place], Fit::Bearing, joint_id);
            }
            let end = builder.model.bodies[joint_id.body].at + DVec3::X * (-MARGIN - ROD_END);
            let port = |builder: &mut GeometryBuilder| builder.rod(joint_id, Gauge::Light, end, &[DVec3::X * -LEAD]);
            match bar.kind {
                RowKind::Feeler(index) => {
                    builder.model.push(homing, Fit::Bearing, joint_id).through([1.0, 0.0], [1.0, 0.0]);
                    let sliding = builder.model.bodies.joint(joint_id).movement.clone();
                    let Some(feeling) = feeler(builder, levers, index, &sliding) else { continue };
                    let port = port(builder);
                    let run = builder.join(port, feeling.port);
                    run.with = feeling.touches;
                    run.holds = feeling.holds;
                }
                RowKind::Order(order) if builder.plan.linkage.orders[order].stud == Stud::Ring => {
                    striking = Some(hammer::add(builder, joint_id, order, bell, self.right(), shelf));
                }
                RowKind::Order(order) => {
                    let Some(tappet) = builder.bank.lines[LineId::from(order)].outlet.take() else { continue };
                    let port = port(builder);
                    builder.join(port, tappet);
                }
                RowKind::Dog => dog = Some(port(builder)),
                RowKind::Stop(_) => {}
            }
        }
        BellWork {
            at_home: vec![holding_riser, homing_riser],
            lifting: lifting_riser,
            striking,
            dog: dog.expect("it has a bar"),
        }
    }

    fn standards(&self, builder: &mut GeometryBuilder, shelf: f64) {
        const SHAFT_RADIUS: f64 = 0.12;
        const HALF_THICKNESS: f64 = 0.12;
        /// How far a standard reaches over the pivot and before it, and behind the furthest that an arm swings.
        const ROUND_PIVOT: f64 = 0.4;
        const BEHIND_ARMS: f64 = 0.5;
        let [_, fall] = depth_and_fall(self.bars.len() + 1);
        let mut pieces = vec![Form::rod(DVec3::X * -MARGIN, DVec3::X * self.right(), SHAFT_RADIUS).of(Metal::Steel)];
        for x in [-MARGIN, self.right()] {
            let y = [shelf - self.origin.y, ROUND_PIVOT];
            pieces.push(
                Form::block([x - HALF_THICKNESS, x + HALF_THICKNESS], y, [-fall - BEHIND_ARMS, ROUND_PIVOT])
                    .of(Metal::CastIron)
                    .pierced(),
            );
        }
        builder.model.add(Role::Stand, self.origin, pieces).pierced();
    }

    /// It is drawn with its own x toward the visitor and its own z up, and its back edge hangs straight.
    fn arm(&self, builder: &mut GeometryBuilder, place: usize) -> JointId {
        const WEIGHT: DVec2 = DVec2::new(1.7, 0.5);
        /// The breadth of the blade at its shoulder and at its end, and from the pivot down to that shoulder.
        const BREADTHS: [f64; 2] = [0.6, 0.24];
        const SHOULDER: f64 = 0.4;
        const BOSS_RADIUS: f64 = 0.36;
        const BOSS_PROUD: f64 = 0.1;
        /// The arm that carries the weight: its bow, and its width at the pivot and at the weight.
        const WEIGHT_ARM_BOW: f64 = 0.3;
        const WEIGHT_ARM_WIDTHS: [f64; 2] = [0.4, 0.2];
        const WEIGHT_RADIUS: f64 = 0.42;
        const WEIGHT_PROUD: f64 = 0.16;
        let [length, _] = depth_and_fall(self.bars.len() + 2);
        let y = [-HALF_ARM, HALF_ARM];
        let blade = [(0.0, 0.0), (BREADTHS[0], -SHOULDER), (BREADTHS[1], -length), (0.0, -length)].map(DVec2::from);
        let pieces = vec![
            Form::outline(blade, y).of(Metal::Brass),
            boss(DVec2::ZERO, BOSS_RADIUS, y, BOSS_PROUD).of(Metal::Brass),
            curved_arm(DVec2::ZERO, WEIGHT, WEIGHT_ARM_BOW, WEIGHT_ARM_WIDTHS, y).of(Metal::Brass),
            boss(WEIGHT, WEIGHT_RADIUS, y, WEIGHT_PROUD).of(Metal::Bronze),
        ];
        let falling = self.falling(builder.plan, place).during(TickPhase::Outer);
        let at = self.origin + DVec3::X * ARMS_APART * place as f64;
        let arm = builder.model.add(Role::SelectorArm(self.arms[place]), at, pieces).lying(DVec3::X, DVec3::Z);
        arm.moved(JointAxis::Turn, -SWING, &falling)
    }

    /// It lies behind the arms. One rests against them and is drawn back; the other rests clear.
    fn bail(&self, builder: &mut GeometryBuilder, movement: &TimedTravel, rests_clear: bool) -> (JointId, Riser) {
        /// The part of the way down to the first row at which the one that rests clear lies.
        const HIGH_UP: f64 = 0.7;
        /// How far it runs on beyond the standards.
        const OVERHANG: f64 = 0.3;
        const THICKNESS: f64 = 0.24;
        /// From its face back to the end of its rod, and how far that runs back before it goes down.
        const GRIP: f64 = 0.2;
        const LEAD: f64 = 2.0;
        let role = Role::Cam(Cam::Advance);
        // The second has only a quarter of a tick to go back in, so it is high up, where its stroke is short.
        let [depth, fall] =
            if rests_clear { depth_and_fall(0).map(|size| HIGH_UP * size) } else { depth_and_fall(self.bars.len()) };
        let at = self.origin + dvec3(0.0, -depth, if rests_clear { -fall } else { 0.0 });
        let pieces = vec![
            Form::block([-MARGIN - OVERHANG, self.right() + OVERHANG], [-HALF_BAR, HALF_BAR], [-THICKNESS, 0.0])
                .of(Metal::DarkSteel),
        ];
        let bail = builder.model.add(role, at, pieces).called(Member::Bail);
        let bail = bail.moved(JointAxis::Draw, if rests_clear { fall } else { -fall }, movement);
        let pin = at
            + dvec3(if rests_clear { self.right() - MARGIN - ARMS_APART / 2.0 } else { ARMS_APART / 2.0 }, 0.0, -GRIP);
        let port = builder.rod(bail, Gauge::Stout, pin, &[DVec3::Z * -LEAD, DVec3::Y * -ROD_DROP]);
        (bail, Riser { part: (role, 0), port, orders: Vec::new() })
    }

    /// It stands against the right ends of the feelers' bars, and keeps their springs from sliding them.
    fn homing_bar(&self, builder: &mut GeometryBuilder, movement: &TimedTravel) -> (JointId, Riser) {
        /// Its rod and its guide pin are so far over the first row, and behind the arms.
        const OVER_BARS: f64 = 0.6;
        const BEHIND_ARMS: f64 = 0.4;
        const THICKNESS: f64 = 0.2;
        /// From that pin to its top and its front.
        const TOP: f64 = 0.15;
        const FRONT: f64 = 0.2;
        /// How far it reaches below the last feeler's row.
        const UNDER_BARS: f64 = 0.2;
        /// Its back is behind the pin by that row's fall, less this.
        const BACK_SHORT: f64 = 0.1;
        /// The pin, which slides in the standard: its two ends from the face, and its radius.
        const PIN_ENDS: [f64; 2] = [-0.8, 0.1];
        const PIN_RADIUS: f64 = 0.1;
        /// From the face to the end of its rod, and how far that runs to the right and back before it goes down.
        const GRIP: f64 = 0.15;
        const LEAD_RIGHT: f64 = 1.1;
        const LEAD_BACK: f64 = 2.9;
        let role = Role::Cam(Cam::Advance);
        let [depth, fall] = depth_and_fall(builder.plan.linkage.feelers.len().max(1) - 1);
        let at = self.origin + dvec3(self.right() + BAR_OVERHANG[1], -HEAD_ROOM + OVER_BARS, -BEHIND_ARMS);
        let pieces = vec![
            Form::block(
                [0.0, THICKNESS],
                [HEAD_ROOM - depth - (OVER_BARS + UNDER_BARS), TOP],
                [-fall + BACK_SHORT, FRONT],
            )
            .of(Metal::DarkSteel),
            Form::rod(DVec3::X * PIN_ENDS[0], DVec3::X * PIN_ENDS[1], PIN_RADIUS).of(Metal::Steel),
        ];
        let bar = builder.model.add(role, at, pieces).called(Member::Bail).moved(JointAxis::Slide, SLIDE, movement);
        let port = builder.rod(
            bar,
            Gauge::Stout,
            at + DVec3::X * GRIP,
            &[DVec3::X * LEAD_RIGHT, DVec3::Z * -LEAD_BACK, DVec3::Y * -ROD_DROP],
        );
        (bar, Riser { part: (role, 0), port, orders: Vec::new() })
    }

    fn bar(&self, builder: &mut GeometryBuilder, row: usize, is_home: &TimedTravel) -> JointId {
        /// Between its face and an arm that has fallen.
        const CLEARANCE: f64 = 0.08;
        /// From the left standard to the two ends of a feeler's spring.
        const SPRING_ENDS: [f64; 2] = [0.14, 0.5];
        const SPRING_RADIUS: f64 = 0.17;
        let plan = builder.plan;
        let bar = &self.bars[row];
        let [depth, fall] = depth_and_fall(row);
        // From its own middle: the arms' back edges at rest, and its face.
        let face = HALF_BAR;
        let arms = face + CLEARANCE + fall;
        let y = [-HALF_BAR, HALF_BAR];
        let mut right = self.right() + BAR_OVERHANG[1];
        let mut pieces: Vec<Piece> = Vec::new();
        pieces.extend(bar.hooks.iter().map(|&(place, must_slide)| hook(ARMS_APART * place as f64, arms, must_slide)));
        pieces.extend(bar.ramps.iter().map(|&place| ramp(ARMS_APART * place as f64, arms, fall)));
        let falling = Travel::most(bar.ramps.iter().map(|&place| self.falling(plan, place))).during(TickPhase::Outer);
        let (role, member, movement) = match bar.kind {
            RowKind::Feeler(index) => {
                pieces.extend(Form::coil(
                    DVec3::X * (SPRING_ENDS[0] - MARGIN),
                    DVec3::X * (SPRING_ENDS[1] - MARGIN),
                    SPRING_RADIUS,
                ));
                let sliding = Travel::of(Role::FeelerBar(index)).and(is_home.travel.clone());
                (Role::FeelerBar(index), None, sliding.into())
            }
            RowKind::Stop(arm) => (Role::SelectorArm(arm), Some(Member::Slide), falling),
            RowKind::Order(order) => (Role::Rod(order), None, falling),
            RowKind::Dog => (Role::Clutch(Camshaft::Cycle), Some(Member::Slide), falling),
        };
        if matches!(bar.kind, RowKind::Order(order) if plan.linkage.orders[order].stud == Stud::Ring) {
            right += HAMMER_OUT;
        }
        pieces.insert(
            0,
            Form::block([-MARGIN - BAR_OVERHANG[0], right], y, [-HALF_BAR, face]).of(Metal::Steel).pierced(),
        );
        builder.model.unit = Subassembly::Arms;
        let body = builder.model.add(role, self.origin + dvec3(0.0, -depth, -arms), pieces);
        body.member = member;
        body.moved(JointAxis::Slide, SLIDE, &movement)
    }
}
