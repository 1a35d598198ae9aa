//! The levers, wires, sectors and arms of a carriage.
//!
//! They are set out with x pointing from the wheel's axis toward the carriage, z across toward the
//! id, and heights from the bottom of the wheel's teeth.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, dvec3};

use crate::geometry::heights::{self, BED, CORNICE, DRUM_TOP, FOOT, shaft_top};
use crate::geometry::rigid::member::{Feature, Member};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::solids::form::{Form, Metal, Piece};
use crate::geometry::timing::{carries, caught, held};
use crate::geometry::{Body, BodyId, Joint, ModelBuilder, Pose, TickPhase, TimedTravel, raised};
use crate::plan::dimensions::{CAGE, pitch_radius, polar, tooth_angle};
use crate::plan::drive::Cam;
use crate::plan::floor::Stack;
use crate::plan::{CarriageId, CarriageKind, CarriagePart, JointAxis, Plan, Role, Sense};

/// How far the warning levers rise, and with them wires and sectors.
pub const LIFT: f64 = 0.3;
/// How far a movable wire stands out of line.
const WIRE_TRAVEL: f64 = 0.42;
pub const SECTOR_TEETH: u8 = 16;
/// How far the spiral arms' shaft sinks for a borrow, which brings the other spiral level with the sectors.
const BORROW: f64 = 0.56;
const SWING: f64 = 0.3;
const CHAIN: f64 = 3.0;
/// Between these heights the fixed wires leave a gap for the movable one.
const GAP: [f64; 2] = [1.31, 1.87];

/// A carriage's own frame of reference.
#[derive(Clone, Copy)]
pub struct CarriageAxes<'a> {
    plan: &'a Plan,
    id: CarriageId,
    stack: &'a Stack,
    pub bearing: f64,
    /// 1 if the index lies clockwise from the carriage, and −1 if the parts are mirrored.
    pub side: f64,
}

impl<'a> CarriageAxes<'a> {
    pub fn of(plan: &'a Plan, id: CarriageId) -> Self {
        let carriage = &plan.floor.carriages[id];
        let stack = &plan.floor.stacks[carriage.axis];
        let side = if (stack.facing - carriage.bearing).sin() < -1e-6 { -1.0 } else { 1.0 };
        Self { plan, id, stack, bearing: carriage.bearing, side }
    }

    fn local(&self, x: f64, z: f64) -> DVec2 {
        DVec2::new(x, z * self.side)
    }

    fn on_floor(&self, local: DVec2) -> DVec2 {
        self.stack.at + DVec2::from_angle(self.bearing).rotate(local)
    }

    fn lever_tip(&self) -> DVec2 {
        self.local(0.66, 1.02)
    }

    fn sector_at(&self) -> DVec2 {
        polar(-0.44 * self.side, pitch_radius(self.stack.teeth) + pitch_radius(SECTOR_TEETH))
    }

    /// The turn of a warning lever that has been set.
    fn warned(&self) -> f64 {
        -SWING * self.side
    }

    /// The turn of the spiral arms for each cage that they pass.
    pub fn arm_step(&self) -> f64 {
        f64::from(self.stack.hand.sign()) * TAU / self.stack.figures().max(12) as f64
    }

    /// The turn of a sector that has advanced its wheel by one.
    pub fn sector_step(&self) -> f64 {
        -f64::from(self.stack.hand.sign()) * tooth_angle(SECTOR_TEETH)
    }

    /// What the catch of this carriage, for adding or subtracting, gets from two cams: out by one, and back by the other.
    pub fn stroke(&self, senses: &[Sense], cams: [Cam; 2]) -> Travel {
        caught(&carries(self.plan, self.id, senses)).and(held(self.plan, cams))
    }

    /// The lowest cage that a carry can come to: the units only if another carriage carries onto them.
    pub fn first_carried(&self) -> usize {
        usize::from(!self.plan.floor.carriages.iter().any(|other| other.onto == Some(self.id)))
    }

    /// From its foot under the bed to the top of the shaft, for a post that is worked.
    fn worked(&self, [_, top]: [f64; 2]) -> [f64; 2] {
        [FOOT - self.stack.rings[0].level, top]
    }

    fn add<'b>(&self, model: &'b mut ModelBuilder, role: Role, pivot: DVec2, pieces: Vec<Piece>) -> &'b mut Body {
        model.add(role, raised(self.on_floor(pivot), self.stack.rings[0].level), pieces).facing(self.bearing)
    }
}

/// What a wheel needs to work a carriage: a nib for each 9, and a crown with a notch for each.
pub fn on_wheel(plan: &Plan, carriage: CarriageId, metal: Metal) -> Vec<Piece> {
    let setting = CarriageAxes::of(plan, carriage);
    let tooth = tooth_angle(setting.stack.teeth);
    let passing = setting.bearing - f64::from(setting.stack.hand.sign()) * 9.5 * tooth;
    // While the spiral arms carry, the levers are raised, and a nib must still reach them.
    let nib_top = 1.5 + if plan.carriage == CarriageKind::Sequential { LIFT } else { 0.0 };
    let mut pieces = Vec::new();
    for third in [0.0, 1.0, 2.0].map(|third| passing + third * TAU / 3.0) {
        let nib = third + setting.lever_tip().to_angle();
        let outline =
            [polar(nib - 0.1, 1.02), polar(nib + 0.1, 1.02), polar(nib + 0.02, 1.35), polar(nib - 0.02, 1.35)];
        pieces.push(Form::outline(outline, [DRUM_TOP, nib_top]).of(Metal::BluedSteel).called(Feature::Nib));
        if plan.carriage == CarriageKind::Anticipating {
            let bearings = [third + 1.25 * tooth, third + 8.75 * tooth];
            pieces.push(
                Form::Band { radii: [0.84, 0.98], bearings, y: [DRUM_TOP, 1.84] }.of(metal).called(Feature::Crown),
            );
        }
    }
    pieces
}

pub fn add(model: &mut ModelBuilder, plan: &Plan) {
    let top = heights::top(plan);
    for (id, carriage) in plan.floor.carriages.iter_enumerated() {
        let setting = CarriageAxes::of(plan, id);
        let level = setting.stack.rings[0].level;
        let shaft = [BED - level, shaft_top(plan, carriage.axis, top) - level];
        let role = |part| Role::Carriage(id, part);
        let sector_at = setting.sector_at();
        warnings(model, &setting, role, shaft);
        sectors(model, &setting, role, sector_at, shaft);
        fixed_wires(model, &setting, role, sector_at, shaft);
        match plan.carriage {
            CarriageKind::Anticipating => movable_wires(model, &setting, role, shaft),
            CarriageKind::Sequential => spiral_arms(model, &setting, role, sector_at, shaft),
        }
        if let Some(onto) = carriage.onto {
            link(model, &setting, &CarriageAxes::of(plan, onto), role, top);
        }
    }
}

fn warnings(model: &mut ModelBuilder, setting: &CarriageAxes, role: impl Fn(CarriagePart) -> Role, shaft: [f64; 2]) {
    let pivot = setting.local(2.0, 1.05);
    let tail = setting.local(3.15, 0.66) - pivot;
    let y = [1.33, 1.45];
    let lever = vec![
        Form::arm(DVec2::ZERO, setting.lever_tip() - pivot, [0.3, 0.12], y).of(Metal::BluedSteel),
        Form::arm(DVec2::ZERO, tail, [0.3, 0.22], y).of(Metal::BluedSteel),
        Form::round(tail, 0.09, [1.45, GAP[1]]).of(Metal::BluedSteel),
        Form::round(DVec2::ZERO, 0.22, [1.24, 1.54]).of(Metal::Brass),
    ];
    let poses = [Pose::turned(setting.warned()), Pose::turned(setting.warned()).and(JointAxis::Lift, LIFT)];
    let on_the_post = Some(BodyId(model.bodies.len() + 1));
    let levers = setting.add(model, role(CarriagePart::Warning), pivot, lever).in_cages(setting.stack.cages.clone());
    levers.free_to(JointAxis::Turn, setting.warned()).moving(poses).parent = on_the_post;
    let post = Form::post(DVec2::ZERO, 0.1, setting.worked(shaft)).of(Metal::Steel);
    setting
        .add(model, role(CarriagePart::Post), pivot, vec![post])
        .free_to(JointAxis::Lift, LIFT)
        .moving([Pose::lifted(LIFT)]);
}

fn sectors(
    model: &mut ModelBuilder,
    setting: &CarriageAxes,
    role: impl Fn(CarriagePart) -> Role,
    at: DVec2,
    shaft: [f64; 2],
) {
    let phase = setting.stack.toothing(0).mate(setting.on_floor(at), SECTOR_TEETH).phase - setting.bearing;
    let meeting = (((-at).to_angle() - phase) / tooth_angle(SECTOR_TEETH)).round() as i32;
    let y = [0.04 - LIFT, 0.26 - LIFT];
    let sector = vec![
        Form::Gear { teeth: SECTOR_TEETH, phase, arc: Some([meeting - 1, meeting + 1]), bore: 0.1, y }
            .of(Metal::Bronze),
        Form::round(DVec2::ZERO, 0.25, [y[0] - 0.03, y[1] + 0.1]).of(Metal::Bronze),
        Form::arm(DVec2::ZERO, at.normalize() * 0.55, [0.26, 0.12], y).of(Metal::Bronze),
    ];
    let poses = [0.0, 1.0, -1.0].map(|way| Pose::turned(way * setting.sector_step()).and(JointAxis::Lift, LIFT));
    let part = role(CarriagePart::Sector);
    let cages = setting.first_carried()..setting.stack.cages.end;
    let sectors = setting.add(model, part, at, sector.clone()).in_cages(cages.clone());
    sectors.free_to(JointAxis::Turn, setting.sector_step()).free_to(JointAxis::Lift, LIFT).moving(poses);
    if cages.start > 0 {
        setting.add(model, part, at, sector).in_cages(0..1);
    }
    if setting.plan.carriage == CarriageKind::Sequential {
        setting.add(model, role(CarriagePart::Fixed), at, vec![Form::post(DVec2::ZERO, 0.1, shaft).of(Metal::Steel)]);
        return;
    }
    // The sectors are loose on a post that rocks. A lifted one has its tail between the prongs of a fork.
    let [on, back] = [Sense::On, Sense::Back].map(|sense| setting.stroke(&[sense], [Cam::Carry, Cam::Reset]));
    let rocking =
        TimedTravel::from(Travel::Sum([on, back.times(-1.0)].into())).by(JointAxis::Turn, setting.sector_step());
    let post = vec![Form::post(DVec2::ZERO, 0.1, setting.worked(shaft)).of(Metal::Steel)];
    let post = setting.add(model, part, at, post).called(Member::Spindle).jointed([rocking]).id;
    let tail = at.normalize() * 0.44;
    let across = at.normalize().perp() * 0.125;
    let mut fork = vec![Form::arm(DVec2::ZERO, tail, [0.28, 0.33], [0.38, 0.46]).of(Metal::Steel)];
    fork.extend([tail + across, tail - across].map(|prong| Form::round(prong, 0.045, [0.06, 0.4]).of(Metal::Steel)));
    let rocked = [1.0, -1.0].map(|way| Pose::turned(way * setting.sector_step()));
    setting.add(model, part, at, fork).called(Member::Fork).in_cages(cages).moving(rocked).on(post);
}

fn fixed_wires(
    model: &mut ModelBuilder,
    setting: &CarriageAxes,
    role: impl Fn(CarriagePart) -> Role,
    sector: DVec2,
    shaft: [f64; 2],
) {
    let chain = DVec2::X * CHAIN;
    let cages = setting.stack.cages.clone();
    let foot = [GAP[1], GAP[1] + 0.14];
    let under_sector = sector - chain + (chain - sector).normalize() * 0.24;
    let wire = vec![
        Form::round(DVec2::ZERO, 0.11, [GAP[1], GAP[0] + CAGE]).of(Metal::Steel),
        Form::arm(DVec2::ZERO, setting.local(-0.03, 0.33), [0.34, 0.24], foot).of(Metal::Steel),
        Form::arm(DVec2::ZERO, under_sector, [0.26, 0.2], foot).of(Metal::Steel),
    ];
    setting
        .add(model, role(CarriagePart::FixedWire), chain, wire)
        .in_cages(cages.clone())
        .free_to(JointAxis::Lift, LIFT)
        .moving([Pose::lifted(LIFT)]);

    let post = setting.local(3.72, -0.42);
    let guide = vec![
        Form::arm(DVec2::ZERO, chain - post, [0.3, 0.32], [CAGE + 0.55, CAGE + 0.71]).of(Metal::Brass),
        Form::arm(DVec2::ZERO, setting.local(-0.05, 0.26), [0.3, 0.12], [1.56, 1.68]).of(Metal::Brass),
    ];
    setting.add(model, role(CarriagePart::Fixed), post, guide).in_cages(cages.clone());
    setting.add(model, role(CarriagePart::Fixed), post, vec![Form::post(DVec2::ZERO, 0.09, shaft).of(Metal::Steel)]);

    let rest = GAP[0] + cages.end as f64 * CAGE;
    let flag = vec![
        Form::arm(DVec2::ZERO, chain - post, [0.34, 0.4], [rest, rest + 0.14]).of(Metal::BluedSteel),
        Form::round(chain - post, 0.2, [rest + 0.14, rest + 0.34]).of(Metal::Brass),
    ];
    setting
        .add(model, role(CarriagePart::RunUp), post, flag)
        .free_to(JointAxis::Lift, LIFT)
        .moving([Pose::lifted(LIFT)]);
}

/// Each is a slide whose nose rests against the crown of its wheel, and falls into the notch at a 9.
/// Its spring can push it in only while the keeper's bar stands back from its lug.
fn movable_wires(
    model: &mut ModelBuilder,
    setting: &CarriageAxes,
    role: impl Fn(CarriagePart) -> Role,
    shaft: [f64; 2],
) {
    let keeper = setting.local(-0.7, 0.21);
    let mut wire = vec![
        Form::round((WIRE_TRAVEL, 0.0), 0.13, [GAP[0] + 0.01, GAP[1] - 0.01]).of(Metal::Brass),
        Form::block([keeper.x + 0.05, keeper.x + 0.13], [1.7, 1.82], [0.0, 1.2 * keeper.y]).of(Metal::Brass),
        Form::arm((WIRE_TRAVEL, 0.0), (1.07 - CHAIN, 0.0), [0.17, 0.11], [1.7, 1.82])
            .of(Metal::Brass)
            .called(Feature::Feeler),
    ];
    wire.extend(Form::coil(dvec3(WIRE_TRAVEL + 0.13, 1.76, 0.0), dvec3(WIRE_TRAVEL + 0.4, 1.76, 0.0), 0.06));
    let part = role(CarriagePart::MovableWire);
    let first = setting.first_carried();
    for cages in [first..setting.stack.cages.end, 0..first].into_iter().filter(|cages| !cages.is_empty()) {
        let wires = setting.add(model, part, DVec2::X * CHAIN, wire.clone()).in_cages(cages.clone());
        wires.free_to(JointAxis::Slide, -WIRE_TRAVEL).moving([Pose::slid(-WIRE_TRAVEL)]);
        if cages.start == first {
            wires.free_to(JointAxis::Lift, LIFT).moving([Pose::slid(-WIRE_TRAVEL).and(JointAxis::Lift, LIFT)]);
        }
    }
    let bar = vec![Form::post(DVec2::ZERO, 0.05, setting.worked(shaft)).of(Metal::Steel)];
    let feeling = setting.stroke(&[Sense::On, Sense::Back], [Cam::Free, Cam::Reset]).into();
    setting.add(model, part, DVec2::X * CHAIN + keeper, bar).called(Member::Bar).moved(
        JointAxis::Slide,
        -WIRE_TRAVEL,
        &feeling,
    );
}

/// The arm of a cage strikes the tail of that cage's sector, if the sector has been lifted to its level.
/// To borrow they must turn the other way and still begin at the units, so there is a second spiral, of the other hand.
fn spiral_arms(
    model: &mut ModelBuilder,
    setting: &CarriageAxes,
    role: impl Fn(CarriagePart) -> Role,
    sector: DVec2,
    shaft: [f64; 2],
) {
    let at = sector + sector.normalize() * 1.42;
    let part = role(CarriagePart::Arm);
    let step = setting.arm_step();
    let borrows = carries(setting.plan, setting.id, &[Sense::Back]);
    let sinking = (!borrows.is_empty()).then(|| caught(&borrows).during(TickPhase::Outer).by(JointAxis::Lift, -BORROW));
    let sunk = sinking.as_ref().map(|_| Pose::lifted(-BORROW));
    let turning =
        TimedTravel::from(Travel::at(part, 0, JointAxis::Turn)).round_in(TAU / step.abs()).by(JointAxis::Turn, step);
    for (hand, rise) in [(1.0, 0.0), (-1.0, BORROW)].into_iter().take(1 + usize::from(sunk.is_some())) {
        let arm = vec![
            Form::arm(DVec2::ZERO, polar(sector.to_angle() + PI, 0.88), [0.3, 0.12], [0.08 + rise, 0.24 + rise])
                .of(Metal::Brass),
            Form::round(DVec2::ZERO, 0.24, [rise, 0.32 + rise]).of(Metal::Brass),
        ];
        let turned = (1..12).map(|step| Pose::turned(f64::from(step) * TAU / 12.0));
        let poses = turned
            .clone()
            .chain(sunk.iter().flat_map(|_| turned.clone().map(|pose| pose.and(JointAxis::Lift, -BORROW))));
        let joint = Joint { stagger: -hand * step, ..turning.clone().from(0.06 * hand * step.signum()) };
        let arms = setting.add(model, part, at, arm).in_cages(setting.stack.cages.clone());
        arms.jointed([joint]).jointed(sinking.clone()).moving(poses);
    }
    let shaft = vec![Form::post(DVec2::ZERO, 0.12, setting.worked(shaft)).of(Metal::Steel)];
    setting.add(model, part, at, shaft).called(Member::Spindle).jointed([turning]).jointed(sinking).moving(sunk);
}

/// A beam above the wheels, and a rod down beside the head to the foot of its chain.
fn link(
    model: &mut ModelBuilder,
    tail: &CarriageAxes,
    head: &CarriageAxes,
    role: impl Fn(CarriagePart) -> Role,
    top: f64,
) {
    let level = tail.stack.rings[0].level;
    let over = top + CORNICE + 0.6;
    let from = tail.on_floor(DVec2::X * CHAIN);
    let down = head.on_floor(head.local(4.0, 0.5));
    let foot = head.on_floor(DVec2::X * CHAIN);
    let start = level + GAP[0] + tail.stack.cages.end as f64 * CAGE;
    let low = head.stack.rings[0].level - 0.55;
    let path = [raised(from, start), raised(from, over), raised(down, over), raised(down, low), raised(foot, low)];
    let mut rods: Vec<Piece> =
        path.windows(2).map(|ends| Form::rod(ends[0], ends[1], 0.085).of(Metal::Steel)).collect();
    rods.push(Form::round(foot, 0.085, [low, low + 0.55 + GAP[0]]).of(Metal::Steel));
    let sector = head.on_floor(head.sector_at());
    let under = low + 0.55 + GAP[1] - CAGE;
    rods.push(
        Form::arm(foot, sector + (foot - sector).normalize() * 0.24, [0.26, 0.2], [under, under + 0.14])
            .of(Metal::Steel),
    );
    let on_top_wire = Travel::at(role(CarriagePart::FixedWire), tail.stack.cages.end - 1, JointAxis::Lift).into();
    model.add(role(CarriagePart::Link), glam::DVec3::ZERO, rods).moved(JointAxis::Lift, LIFT, &on_top_wire);
}
