//! The levers, wires, sectors and arms of a carriage.
//!
//! They are set out with x pointing from the wheel's axis toward the carriage, z across toward the
//! index, and heights from the bottom of the wheel's teeth. The sizes are for the usual wheel. Beside a larger one
//! all stands so much further out.
//!
//! ```text
//!              nose   pivot     tail
//!        .--.   ◂╮     ◎──────────○      warning lever
//!       /  ◢ \   ╰────╯           ┊
//!      | wheel|◁═══════════════● ○       movable wire, and the chain of fixed wires
//!       \    /         ◉─────────╯
//!        `--'   carry sector, on the fixed wire's foot
//!                          ✱  spiral arms, in a sequential carriage
//! ```

use std::f64::consts::{PI, TAU};

use glam::{DVec2, dvec3};

use crate::geometry::frame::towers::shaft_top;
use crate::geometry::heights::{BED, DRUM_TOP, FOOT};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::kit::levers::{boss, curved_arm};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Feature;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{carries, caught, held};
use crate::geometry::{Body, Joint, ModelBuilder, Pose, TickPhase, TimedTravel, raised};
use crate::plan::dimensions::{WHEEL_TEETH, pitch_radius, polar, tooth_angle};
use crate::plan::drive::Cam;
use crate::plan::floor::Stack;
use crate::plan::{CarriageId, CarriageKind, CarriagePart, JointAxis, Member, Plan, Role, Sense};

/// How far the warning levers rise, and with them wires and sectors.
pub const LIFT: f64 = 0.3;
/// How far a movable wire stands out of line.
const WIRE_TRAVEL: f64 = 0.42;
pub const SECTOR_TEETH: u8 = 16;
/// How far the spiral arms' shaft sinks for a borrow, which brings the other spiral level with the sectors.
const BORROW: f64 = 0.56;
/// How far a warning lever swings, where its pivot and its tail are, and how far its nose is from the wheel's axis
/// in the middle of the swing. The nose is where it goes straight outward, so a nib lifts it from either side.
const SWING: f64 = 0.17;
const LEVER_PIVOT: DVec2 = DVec2::new(1.56, 0.84);
const LEVER_TAIL: DVec2 = DVec2::new(3.08, 0.6);
const NOSE_CIRCLE: f64 = 1.28;
const NOSE_RADIUS: f64 = THINNEST / 2.0;
/// How far the wires stand from the wheel's axis.
const CHAIN: f64 = 3.0;
/// The thickness of the levers, feet and guides, which is still a tenth of an inch in the lowest cage.
const PLATE: f64 = 0.18;
const POST_RADIUS: f64 = 0.1;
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

    fn offset(&self, x: f64, z: f64) -> DVec2 {
        DVec2::new(x, z * self.side)
    }

    /// From the wheel's axis, to something that stands in line with the wires.
    fn local(&self, x: f64, z: f64) -> DVec2 {
        self.offset(x + self.stack.oversize(), z)
    }

    /// The same, to something that must keep its distance from the teeth.
    fn round_the_rim(&self, usual: DVec2) -> DVec2 {
        let radius = usual.length() + self.stack.oversize();
        polar(self.side * usual.to_angle() * usual.length() / radius, radius)
    }

    fn chain(&self) -> DVec2 {
        self.local(CHAIN, 0.0)
    }

    fn on_floor(&self, local: DVec2) -> DVec2 {
        self.stack.at + DVec2::from_angle(self.bearing).rotate(local)
    }

    /// Where the nose of a warning lever is, from the wheel's axis, after a part of its swing.
    fn nose(&self, swung: f64) -> DVec2 {
        let pivot = self.round_the_rim(LEVER_PIVOT);
        let circle = NOSE_CIRCLE + self.stack.oversize();
        let arm_squared = LEVER_PIVOT.length_squared() - NOSE_CIRCLE.powi(2);
        let cosine = (circle.powi(2) + pivot.length_squared() - arm_squared) / (2.0 * circle * pivot.length());
        let middle = polar(pivot.to_angle() + self.side * cosine.acos(), circle);
        pivot + DVec2::from_angle((swung - 0.5) * self.warned()).rotate(middle - pivot)
    }

    fn sector_at(&self) -> DVec2 {
        self.round_the_rim(polar(-0.44, pitch_radius(WHEEL_TEETH) + pitch_radius(SECTOR_TEETH)))
    }

    /// The turn of a warning lever that has been set.
    fn warned(&self) -> f64 {
        -SWING * self.side
    }

    /// How many cages the spiral arms would pass in a whole turn.
    pub fn arm_places(&self) -> u8 {
        self.stack.figures().max(SECTOR_TEETH.into()) as u8
    }

    /// The turn of the spiral arms for each cage that they pass.
    pub fn arm_step(&self) -> f64 {
        f64::from(self.stack.hand.sign()) * TAU / f64::from(self.arm_places())
    }

    /// Each spiral arm ends in one tooth of the first of these, and a sector's tail has two of the second.
    fn arm_wheels(&self) -> [Wheel; 2] {
        let teeth = [self.arm_places(), SECTOR_TEETH];
        teeth.map(|own| Wheel::new(own, self.arms_apart() * f64::from(own) / f64::from(teeth[0] + teeth[1])))
    }

    /// From a carry sector's post to the shaft of the spiral arms. Many arms need more, or their tips would be too thin.
    fn arms_apart(&self) -> f64 {
        (0.0262 * f64::from(self.arm_places() + SECTOR_TEETH)).max(1.42)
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

    /// A part that is in the cages. It is squashed once it has its joints.
    fn add<'b>(&self, model: &'b mut ModelBuilder, part: CarriagePart, at: DVec2, pieces: Vec<Piece>) -> &'b mut Body {
        let at = raised(self.on_floor(at), self.stack.rings[0].level);
        model.add(Role::Carriage(self.id, part), at, pieces).facing(self.bearing)
    }

    /// An upright from `foot` to above the top plate.
    fn post<'b>(&self, model: &'b mut ModelBuilder, part: CarriagePart, at: DVec2, foot: f64) -> &'b mut Body {
        let top = shaft_top(self.plan, self.plan.floor.carriages[self.id].axis);
        let post = vec![Form::post(DVec2::ZERO, POST_RADIUS, [foot, top]).of(Metal::Steel)];
        model.add(Role::Carriage(self.id, part), raised(self.on_floor(at), 0.0), post).facing(self.bearing)
    }
}

/// What a wheel needs to work a carriage: a nib for each 9, and a crown with a notch for each.
pub fn on_wheel(plan: &Plan, carriage: CarriageId, metal: Metal) -> Vec<Piece> {
    /// How far from the axis a nib begins, and half its breadth there in radians.
    const NIB_ROOT: f64 = 1.0;
    const NIB_HALF: f64 = 0.12;
    let setting = CarriageAxes::of(plan, carriage);
    let tooth = tooth_angle(setting.stack.teeth);
    let passing = setting.bearing - f64::from(setting.stack.hand.sign()) * 9.5 * tooth;
    // While the spiral arms carry, the levers are raised, and a nib must still reach them.
    let nib_top = if plan.carriage == CarriageKind::Sequential { 1.5 + LIFT } else { 1.6 };
    let mut pieces = Vec::new();
    let out = setting.stack.oversize();
    let half = NIB_HALF * NIB_ROOT / (NIB_ROOT + out);
    let decades = setting.stack.teeth / 10;
    for decade in (0..decades).map(|decade| passing + f64::from(decade) * TAU / f64::from(decades)) {
        let point = setting.nose(1.0) - setting.nose(1.0).normalize() * NOSE_RADIUS;
        let nib = decade + point.to_angle();
        let outline =
            [polar(nib - half, NIB_ROOT + out), polar(nib + half, NIB_ROOT + out), polar(nib, point.length())];
        pieces.push(Form::outline(outline, [DRUM_TOP, nib_top]).of(Metal::DarkSteel).called(Feature::Nib));
        if plan.carriage == CarriageKind::Anticipating {
            let bearings = [decade + 1.25 * tooth, decade + 8.75 * tooth];
            pieces.push(
                Form::Band { radii: [0.84 + out, 0.98 + out], bearings, y: [DRUM_TOP, 1.84] }
                    .of(metal)
                    .called(Feature::Crown),
            );
        }
    }
    pieces
}

pub fn add(model: &mut ModelBuilder, plan: &Plan) {
    for (id, carriage) in plan.floor.carriages.iter_enumerated() {
        let setting = CarriageAxes::of(plan, id);
        warnings(model, &setting);
        sectors(model, &setting);
        fixed_wires(model, &setting);
        match plan.carriage {
            CarriageKind::Anticipating => movable_wires(model, &setting),
            CarriageKind::Sequential => spiral_arms(model, &setting),
        }
        if let Some(onto) = carriage.onto {
            link(model, &setting, &CarriageAxes::of(plan, onto));
        }
    }
}

fn warnings(model: &mut ModelBuilder, setting: &CarriageAxes) {
    const ARM: [f64; 2] = [1.33, 1.33 + PLATE];
    /// The arm curves round outside the nibs' path, and the nose points in from there.
    const NECK: f64 = 0.27;
    const BOW: f64 = 0.1;
    // A long sleeve keeps it from rocking on its post. In a sequential carriage it is knocked while it bears a load.
    let sleeve_foot = if setting.plan.carriage == CarriageKind::Sequential { 0.65 } else { 1.0 };
    let pivot = setting.round_the_rim(LEVER_PIVOT);
    let tail = setting.local(LEVER_TAIL.x, LEVER_TAIL.y) - pivot;
    let nose = setting.nose(0.0) - pivot;
    let neck = nose + setting.nose(0.0).normalize() * NECK;
    let lever = vec![
        curved_arm(DVec2::ZERO, neck, -BOW * setting.side, [0.26, 0.14], ARM).of(Metal::DarkSteel),
        Form::arm(neck, nose, [0.16, 2.0 * NOSE_RADIUS], ARM).of(Metal::DarkSteel),
        Form::arm(DVec2::ZERO, tail, [0.3, 0.2], ARM).of(Metal::DarkSteel),
        Form::round(tail, 0.08, [ARM[1], GAP[1]]).of(Metal::DarkSteel),
        boss(DVec2::ZERO, 0.21, [sleeve_foot, ARM[1]], 0.06).of(Metal::Brass),
    ];
    let lift = LIFT * setting.plan.floor.cage.squash();
    let post = setting.post(model, CarriagePart::Post, pivot, FOOT);
    let post = post.free_to(JointAxis::Lift, lift).moving([Pose::lifted(lift)]).id;

    let role = Role::Carriage(setting.id, CarriagePart::Warning);
    let set = Pose::turned(setting.warned());
    let levers = setting.add(model, CarriagePart::Warning, pivot, lever).in_cages(setting.stack.cages.clone()).on(post);
    levers.jointed([Joint::new(JointAxis::Turn, role, setting.warned()).during(TickPhase::Early)]);
    levers.moving([set, set.and(JointAxis::Lift, LIFT)]).squashed();
}

fn sectors(model: &mut ModelBuilder, setting: &CarriageAxes) {
    const TEETH: [f64; 2] = [0.04 - LIFT, 0.26 - LIFT];
    let part = CarriagePart::Sector;
    let at = setting.sector_at();
    let is_sequential = setting.plan.carriage == CarriageKind::Sequential;
    let phase = setting.stack.toothing(0).mate(setting.on_floor(at), SECTOR_TEETH).phase - setting.bearing;
    let meeting = (((-at).to_angle() - phase) / tooth_angle(SECTOR_TEETH)).round() as i32;
    let teeth = Form::Gear { teeth: SECTOR_TEETH, phase, arc: Some([meeting - 1, meeting + 1]), bore: 0.1, y: TEETH };
    let tail = match is_sequential {
        true => setting.arm_wheels()[1].tooth_at(at.to_angle()).ring(Some([0, 0]), 0.1, TEETH, Metal::Bronze),
        false => Form::arm(DVec2::ZERO, at.normalize() * 0.55, [0.26, 0.12], TEETH).of(Metal::Bronze),
    };
    let boss = Form::round(DVec2::ZERO, 0.22, [TEETH[0] - 0.03, TEETH[1] + 0.1]).of(Metal::Bronze);
    let sector = vec![teeth.of(Metal::Bronze), boss, tail];
    let poses = [0.0, 1.0, -1.0].map(|way| Pose::turned(way * setting.sector_step()).and(JointAxis::Lift, LIFT));
    let cages = setting.first_carried()..setting.stack.cages.end;
    let sectors = setting.add(model, part, at, sector.clone()).in_cages(cages.clone());
    sectors.free_to(JointAxis::Turn, setting.sector_step()).free_to(JointAxis::Lift, LIFT).moving(poses).squashed();
    // The units' sector is never worked, and only rests on its post.
    if cages.start > 0 {
        setting.add(model, part, at, sector).in_cages(0..1).squashed();
    }
    if is_sequential {
        setting.post(model, CarriagePart::Fixed, at, BED);
    } else {
        rocking_post(model, setting);
    }
}

/// The sectors are loose on a post that rocks. A lifted one has its tail between the prongs of a fork.
fn rocking_post(model: &mut ModelBuilder, setting: &CarriageAxes) {
    const BACK: [f64; 2] = [0.38, 0.38 + PLATE];
    const PRONGS_OUT: f64 = 0.44;
    const PRONGS_ASIDE: f64 = 0.125;
    let part = CarriagePart::Sector;
    let at = setting.sector_at();
    let [on, back] = [Sense::On, Sense::Back].map(|sense| setting.stroke(&[sense], [Cam::Carry, Cam::Reset]));
    let rocking = TimedTravel::from(Travel::Sum([on, back.times(-1.0)].into()));
    let post = setting.post(model, part, at, FOOT).called(Member::Spindle);
    let post = post.jointed([rocking.by(JointAxis::Turn, setting.sector_step())]).id;
    let middle = at.normalize() * PRONGS_OUT;
    let mut fork = vec![Form::arm(DVec2::ZERO, middle, [0.28, 0.35], BACK).of(Metal::Steel)];
    for side in [-PRONGS_ASIDE, PRONGS_ASIDE] {
        let prong = middle + at.normalize().perp() * side;
        fork.push(Form::round(prong, THINNEST / 2.0, [0.06, BACK[0] + 0.02]).of(Metal::Steel));
    }
    let rocked = [1.0, -1.0].map(|way| Pose::turned(way * setting.sector_step()));
    let forks = setting.add(model, part, at, fork).called(Member::Fork);
    forks.in_cages(setting.first_carried()..setting.stack.cages.end).moving(rocked).on(post).squashed();
}

fn fixed_wires(model: &mut ModelBuilder, setting: &CarriageAxes) {
    const GUIDE_POST: DVec2 = DVec2::new(3.72, -0.42);
    let chain = setting.chain();
    let cages = setting.stack.cages.clone();
    let pitch = setting.plan.floor.cage.drawn_pitch();
    let sector = setting.sector_at();
    // The foot's arm is just under the boss of the next cage's sector.
    let under_sector = pitch + 0.01 - LIFT;
    let toe = [GAP[1], GAP[1] + PLATE];
    let to_sector = sector - chain + (chain - sector).normalize() * 0.24;
    // In a low cage it is level with the toe, and joins that and not the wire.
    let root = if under_sector - PLATE < toe[1] { 0.25 } else { 0.0 };
    let wire = vec![
        Form::round(DVec2::ZERO, 0.11, [GAP[1], GAP[0] + pitch]).of(Metal::Steel),
        Form::arm(DVec2::ZERO, setting.offset(0.0, 0.33), [0.34, 0.24], toe).of(Metal::Steel),
        Form::arm(to_sector.normalize() * root, to_sector, [0.22, 0.2], [under_sector - PLATE, under_sector])
            .of(Metal::Steel),
    ];
    let wires = setting.add(model, CarriagePart::FixedWire, chain, wire).in_cages(cages.clone());
    wires.free_to(JointAxis::Lift, LIFT).moving([Pose::lifted(LIFT)]).squashed();

    let post = setting.local(GUIDE_POST.x, GUIDE_POST.y);
    let guide = Form::arm(DVec2::ZERO, chain - post, [0.3, 0.4], [pitch + 0.55, pitch + 0.55 + PLATE]);
    let guides = setting.add(model, CarriagePart::Fixed, post, vec![guide.of(Metal::Brass).pierced()]);
    guides.in_cages(cages.clone()).squashed();
    if setting.plan.carriage == CarriageKind::Anticipating {
        let guides = setting.add(model, CarriagePart::Fixed, post, slide_guide(setting, post));
        guides.in_cages(cages.clone()).squashed();
    }
    setting.post(model, CarriagePart::Fixed, post, BED);

    let rest = GAP[0] + cages.end as f64 * pitch;
    let flag = vec![
        Form::arm(DVec2::ZERO, chain - post, [0.34, 0.4], [rest, rest + PLATE]).of(Metal::DarkSteel).pierced(),
        Form::round(DVec2::ZERO, 0.24, [rest, rest + PLATE]).of(Metal::DarkSteel).pierced(),
        Form::round(chain - post, 0.2, [rest + PLATE, rest + 2.0 * PLATE]).of(Metal::Brass),
    ];
    let flag = setting.add(model, CarriagePart::RunUp, post, flag);
    flag.free_to(JointAxis::Lift, LIFT).moving([Pose::lifted(LIFT)]).squashed();
}

/// An arm from the guides' post, round the chain of wires, to a slotted block in which a movable wire slides and rises.
fn slide_guide(setting: &CarriageAxes, post: DVec2) -> Vec<Piece> {
    const BLOCK: f64 = 2.56;
    const ARM: [f64; 2] = [1.4, 1.4 + PLATE];
    let block = setting.local(BLOCK, 0.0) - post;
    let elbow = block.with_y(0.0);
    let slot = Form::block([block.x - 0.05, block.x + 0.05], [ARM[0], 1.8], [block.y - 0.13, block.y + 0.13]);
    let arms = [DVec2::ZERO, block].map(|end| Form::arm(end, elbow, [0.14, 0.14], ARM).of(Metal::Brass));
    [&arms[..], &[slot.of(Metal::Brass).pierced()]].concat()
}

/// Each is a slide whose nose rests against the crown of its wheel, and falls into the notch at a 9.
/// Its spring can push it in only while the keeper's bar stands back from its lug.
fn movable_wires(model: &mut ModelBuilder, setting: &CarriageAxes) {
    const SLIDE: [f64; 2] = [1.64, 1.64 + PLATE];
    /// From the wheel's axis to the middle of the nose, which rests on the crown.
    const NOSE: f64 = 1.04;
    let part = CarriagePart::MovableWire;
    let keeper = setting.offset(-0.78, 0.26);
    let lug = keeper.x + POST_RADIUS;
    let middle = SLIDE[0].midpoint(SLIDE[1]);
    let mut wire = vec![
        Form::round((WIRE_TRAVEL, 0.0), 0.13, [GAP[0] + 0.005, GAP[1] - 0.005]).of(Metal::Brass),
        Form::block([lug, lug + THINNEST], SLIDE, [0.0, 1.1 * keeper.y]).of(Metal::Brass),
        Form::arm((WIRE_TRAVEL, 0.0), (NOSE - CHAIN, 0.0), [0.17, 0.11], SLIDE)
            .of(Metal::Brass)
            .called(Feature::Feeler),
    ];
    wire.extend(Form::coil(dvec3(WIRE_TRAVEL + 0.12, middle, 0.0), dvec3(WIRE_TRAVEL + 0.4, middle, 0.0), 0.07));
    let first = setting.first_carried();
    for cages in [first..setting.stack.cages.end, 0..first].into_iter().filter(|cages| !cages.is_empty()) {
        let wires = setting.add(model, part, setting.chain(), wire.clone()).in_cages(cages.clone());
        wires.free_to(JointAxis::Slide, -WIRE_TRAVEL).moving([Pose::slid(-WIRE_TRAVEL)]);
        if cages.start == first {
            wires.free_to(JointAxis::Lift, LIFT).moving([Pose::slid(-WIRE_TRAVEL).and(JointAxis::Lift, LIFT)]);
        }
        wires.squashed();
    }
    let feeling = setting.stroke(&[Sense::On, Sense::Back], [Cam::Free, Cam::Reset]).into();
    let bar = setting.post(model, part, setting.chain() + keeper, FOOT).called(Member::Bar);
    bar.moved(JointAxis::Slide, -WIRE_TRAVEL, &feeling);
}

/// The arm of a cage strikes the tail of that cage's sector, if the sector has been lifted to its level.
/// To borrow they must turn the other way and still begin at the units, so there is a second spiral, of the other hand.
fn spiral_arms(model: &mut ModelBuilder, setting: &CarriageAxes) {
    const ARM: [f64; 2] = [0.07, 0.07 + PLATE];
    const POSES: u32 = 12;
    let part = CarriagePart::Arm;
    let sector = setting.sector_at();
    let at = sector + sector.normalize() * setting.arms_apart();
    let step = setting.arm_step();
    let borrows = carries(setting.plan, setting.id, &[Sense::Back]);
    let sinking = (!borrows.is_empty()).then(|| caught(&borrows).during(TickPhase::Outer));
    let passed = TimedTravel::from(Travel::at(Role::Carriage(setting.id, part), 0, JointAxis::Turn));
    let turning = passed.round_in(setting.arm_places()).by(JointAxis::Turn, step);
    let [wheel, _] = setting.arm_wheels();
    let toward = sector.to_angle() + PI;
    let spirals = [(1.0, 0.0), (-1.0, BORROW)];
    for (hand, rise) in spirals.into_iter().take(1 + usize::from(sinking.is_some())) {
        let y = ARM.map(|y| y + rise);
        let root = polar(toward, 0.84 * wheel.radius);
        let arm = vec![
            curved_arm(DVec2::ZERO, root, 0.1 * hand * step.signum(), [0.34, 0.14], y).of(Metal::Brass),
            boss(DVec2::ZERO, 0.21, y, 0.04).of(Metal::Brass),
            wheel.tooth_at(toward).ring(Some([0, 0]), 0.75 * wheel.radius, y, Metal::Brass),
        ];
        // The arm of a cage is half a tooth short of its sector's tail when the cage below has been passed.
        let joint = Joint { stagger: -hand * step, ..turning.clone().from(0.5 * hand * step) };
        let arms = setting.add(model, part, at, arm).in_cages(setting.stack.cages.clone()).jointed([joint]);
        arms.moving((1..POSES).map(|pose| Pose::turned(f64::from(pose) * TAU / f64::from(POSES))));
        if let Some(sinking) = &sinking {
            arms.moved(JointAxis::Lift, -BORROW, sinking);
        }
        arms.squashed();
    }
    let shaft = setting.post(model, part, at, FOOT).called(Member::Spindle).jointed([turning]);
    if let Some(sinking) = &sinking {
        shaft.moved(JointAxis::Lift, -BORROW * setting.plan.floor.cage.squash(), sinking);
    }
}

/// A beam above the top plate, and a rod down beside the head to the foot of its chain.
fn link(model: &mut ModelBuilder, tail: &CarriageAxes, head: &CarriageAxes) {
    const ROD_RADIUS: f64 = 0.09;
    const BEAM_RADIUS: f64 = 0.2;
    const OVERHEAD: f64 = 1.4;
    /// How far under the head's units its lowest arm passes.
    const UNDER: f64 = 0.55;
    let floor = &tail.plan.floor;
    let squash = floor.cage.squash();
    let [tail_axis, head_axis] = [tail, head].map(|setting| floor.carriages[setting.id].axis);
    let over = shaft_top(tail.plan, tail_axis).max(shaft_top(tail.plan, head_axis)) + OVERHEAD;
    let from = tail.on_floor(tail.chain());
    let down = head.on_floor(head.local(4.0, 0.5));
    let foot = head.on_floor(head.chain());
    let start = floor.level(tail_axis) + GAP[0] * squash + floor.cage.floor_of(tail.stack.cages.end);
    let units = floor.level(head_axis);
    let low = units - UNDER;
    let sector = head.on_floor(head.sector_at());
    let under_sector = units + (0.01 - LIFT) * squash;
    let to_sector = sector + (foot - sector).normalize() * 0.24;
    let forms = [
        Form::post(from, ROD_RADIUS, [start, over]),
        Form::rod(raised(from, over), raised(down, over), BEAM_RADIUS),
        Form::post(down, ROD_RADIUS, [low, over]),
        Form::rod(raised(down, low), raised(foot, low), ROD_RADIUS),
        Form::round(foot, ROD_RADIUS, [low, units + GAP[0] * squash]),
        Form::arm(foot, to_sector, [0.26, 0.2], [under_sector - 0.14, under_sector]),
    ];
    let top_wire = Role::Carriage(tail.id, CarriagePart::FixedWire);
    let rising = Travel::at(top_wire, tail.stack.cages.end - 1, JointAxis::Lift).into();
    let role = Role::Carriage(tail.id, CarriagePart::Link);
    let link = model.add(role, glam::DVec3::ZERO, forms.map(|form| form.of(Metal::Steel)).into());
    link.moved(JointAxis::Lift, LIFT * squash, &rising);
}
