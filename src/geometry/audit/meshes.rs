//! Checking that teeth, as they are drawn, meet in their gaps.

use std::collections::HashSet;

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::devices::wheel_fittings::{gear_pose, locked_ring};
use crate::geometry::solids::form::{Form, Heights};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Body, Model, Pose};
use crate::index::TiVec;
use crate::plan::dimensions::{PITCH, Toothing, pitch_radius};
use crate::plan::floor::{Contact, StackKind};
use crate::plan::{BarrelId, CarriagePart, JointAxis, Plan, Role, StackId};

/// In teeth.
const PHASE: f64 = 0.1;
/// In inches: how true a centre distance must be, and the least height of tooth that must engage.
const TOLERANCE: f64 = 0.005;
const ENGAGEMENT: f64 = 0.2;

#[derive(Debug, Default)]
pub struct Meshes {
    pub count: usize,
    pub faults: Vec<String>,
    /// Rings that are meant to mesh, and how many cages the second is above the first.
    pub meant: HashSet<([(StackId, usize); 2], isize)>,
}

pub fn check(plan: &Plan, model: &Model) -> Meshes {
    let gears = plan
        .floor
        .stacks
        .keys()
        .map(|stack| model.bodies.of_role(Role::Gear(stack)).filter(|body| body.member.is_none()).collect());
    let mut auditor = Auditor { plan, model, gears: gears.collect(), report: Meshes::default() };
    let bridged =
        plan.floor.bridges.iter().flat_map(|bridge| bridge.contacts.iter().map(|c| (c, bridge.full_height())));
    for (contact, full) in bridged.chain(plan.floor.store.iter().map(|store| (&store.fixed, 0))) {
        auditor.contact(contact, full);
    }
    for body in model.bodies.iter().filter(|body| body.member.is_none()) {
        auditor.fitting(body);
    }
    for (id, stack) in plan.floor.stacks.iter_enumerated() {
        if let StackKind::Counter(counter) = stack.kind {
            auditor.counter(id, counter.onto);
        }
    }
    for barrel in plan.barrels.keys().filter(|_| !plan.is_direct()) {
        auditor.turning_gear(barrel);
    }
    auditor.report
}

/// A ring of teeth where it is drawn, with its heights as they are before any squash.
/// A rack is `None` teeth round, along z = `at.y`.
struct Drawn {
    at: DVec2,
    teeth: Option<u8>,
    phase: f64,
    y: Heights,
    /// 1, but for a rack whose teeth are on its back edge.
    facing: f64,
}

impl Drawn {
    fn toothing(&self) -> Toothing {
        Toothing { at: self.at, teeth: self.teeth.unwrap_or(1), phase: self.phase }
    }

    /// The error in the distance between two pitch lines, and how far they are from tooth in gap.
    fn errors(&self, other: &Self) -> (f64, f64) {
        match (self.teeth, other.teeth) {
            (Some(one), Some(two)) => (
                self.at.distance(other.at) - pitch_radius(one) - pitch_radius(two),
                self.toothing().misfit(&other.toothing()),
            ),
            (Some(teeth), None) => {
                let to_tooth = other.facing * (other.phase - self.at.x) / PITCH;
                let along = self.toothing().teeth_to(DVec2::new(self.at.x, other.at.y)) + to_tooth;
                (other.facing * (self.at.y - other.at.y) - pitch_radius(teeth), along.rem_euclid(1.0) - 0.5)
            }
            (None, Some(_)) => other.errors(self),
            (None, None) => (f64::MAX, 0.0),
        }
    }
}

fn overlap(one: Heights, other: Heights) -> f64 {
    one[1].min(other[1]) - one[0].max(other[0])
}

struct Auditor<'a> {
    plan: &'a Plan,
    model: &'a Model,
    gears: TiVec<StackId, Vec<&'a Body>>,
    report: Meshes,
}

impl<'a> Auditor<'a> {
    fn rings(&self, body: &Body) -> impl Iterator<Item = &'a Piece> + use<'a> {
        let pieces = self.model.shapes[body.shape].pieces.iter();
        pieces.filter(|piece| matches!(piece.form, Form::Gear { .. } | Form::Rack { .. }))
    }

    fn drawn(&self, body: &Body, ring: usize, cage: usize, pose: Pose) -> Option<Drawn> {
        let piece = self.rings(body).nth(ring)?;
        let place = body.place(cage, pose) * piece.place;
        let at = place.translation.xz();
        let lift = |y: &Heights| y.map(|y| y + place.translation.y / place.matrix3.y_axis.y);
        match &piece.form {
            Form::Gear { teeth, phase, y, .. } => {
                let tooth = place.transform_vector3(DVec3::new(phase.cos(), 0.0, phase.sin()));
                Some(Drawn { at, teeth: Some(*teeth), phase: tooth.xz().to_angle(), y: lift(y), facing: 1.0 })
            }
            Form::Rack { tooth, y, .. } => {
                let phase = place.transform_point3(DVec3::X * *tooth).x;
                Some(Drawn { at, teeth: None, phase, y: lift(y), facing: place.matrix3.z_axis.z.signum() })
            }
            _ => None,
        }
    }

    fn gear(&self, (stack, ring): (StackId, usize), cage: usize, tooth: i32, part: f64, height: u8) -> Option<Drawn> {
        let body = self.gears[stack].iter().find(|body| body.copies().contains(&cage))?;
        self.drawn(body, ring, cage, gear_pose(&body.joints, f64::from(tooth) + part, height))
    }

    fn fault_in_mesh(pair: Option<(Drawn, Drawn)>, in_gear: bool) -> Option<String> {
        let Some((one, other)) = pair else { return Some("are meant to mesh, but one is not drawn".into()) };
        let (distance, phase) = one.errors(&other);
        let engaged = overlap(one.y, other.y);
        match in_gear {
            false => (engaged > 0.0).then(|| "are still in gear when the pinion has sunk".into()),
            true if distance.abs() > TOLERANCE => {
                Some(format!("stand {distance:+.3} inches from their centre distance"))
            }
            true if engaged < ENGAGEMENT => Some(format!("overlap in height by only {engaged:.2} inches")),
            true => (phase.abs() > PHASE).then(|| format!("are {:.2} of a tooth from tooth in gap", phase.abs())),
        }
    }

    /// Turns the pair as the simulation would, through whole and part teeth, at every lift.
    fn contact(&mut self, contact: &Contact, full: u8) {
        let [one, other] = contact.rings;
        self.report.meant.extend([([one, other], contact.rise), ([other, one], -contact.rise)]);
        let follows = self.plan.floor.follows(contact);
        let both_rise =
            [one, other].iter().all(|ring| matches!(self.plan.floor.stacks[ring.0].kind, StackKind::Pinions(_)));
        self.report.count += contact.cages.len();
        let ends = [contact.cages.clone().next(), contact.cages.clone().last()];
        let trials = (0..=full).flat_map(|height| [(0, 0.0), (0, 0.3), (7, 0.0)].map(|moved| (height, moved)));
        let fault = trials.flat_map(|trial| ends.into_iter().flatten().map(move |cage| (trial, cage))).find_map(
            |((height, (tooth, part)), cage)| {
                let above = cage.wrapping_add_signed(contact.rise);
                let driven = self.gear(other, above, tooth * follows, part * f64::from(follows), height);
                Self::fault_in_mesh(
                    self.gear(one, cage, tooth, part, height).zip(driven),
                    both_rise || contact.heights.contains(&height),
                )
            },
        );
        let [one, other] = [one, other].map(|ring| &self.plan.floor.stacks[ring.0].name);
        self.report.faults.extend(fault.map(|fault| format!("{one} and {other} {fault}")));
    }

    /// A carry sector must mesh with its wheel, and a lock must face a gap.
    fn fitting(&mut self, body: &Body) {
        let Some(stack) = self.plan.stack_of(body.role).filter(|_| body.cages.is_some()) else { return };
        let wheel = |tooth| self.gear((stack, 0), 0, tooth, 0.0, 0);
        let fault = match body.role {
            Role::Carriage(_, CarriagePart::Sector) if !body.joints.is_empty() => {
                [(0, 0), (0, 1), (1, 1)].into_iter().find_map(|(tooth, lift)| {
                    let sector = self.drawn(body, 0, 0, gear_pose(&body.joints, tooth.into(), lift));
                    Self::fault_in_mesh(wheel(tooth).zip(sector), lift > 0)
                })
            }
            Role::Lock(_) => {
                self.gear((stack, locked_ring(self.plan, stack)), body.copies().start, 0, 0.0, 0).and_then(|wheel| {
                    let wedge = body.place(0, Pose::REST).transform_point3(DVec3::X * 1.5).xz();
                    let from_gap = wheel.toothing().teeth_to(wedge).rem_euclid(1.0) - 0.5;
                    (from_gap.abs() > PHASE).then(|| "meet tooth to wedge".to_owned())
                })
            }
            _ => return,
        };
        self.report.count += body.copies().len();
        let name = body.role.noun(self.plan);
        let wheel = &self.plan.floor.stacks[stack].name;
        self.report.faults.extend(fault.map(|fault| format!("{name} and the wheels of {wheel} {fault}")));
    }

    /// A counter's sector must mesh with its wheel when its shaft has dropped, and be clear of it at rest.
    fn counter(&mut self, counter: StackId, onto: StackId) {
        let Some(&sector) = self.gears[counter].first() else { return };
        let shaft = &self.model.bodies[sector.parent.unwrap_or(sector.id)];
        let dropped = shaft.poses.first().copied();
        let mut fault = None;
        for ring in 0..self.rings(sector).count() {
            self.report.meant.extend([([(counter, ring), (onto, 0)], 0), ([(onto, 0), (counter, ring)], 0)]);
            for pose in [Pose::REST].into_iter().chain(dropped) {
                let pair = self.drawn(sector, ring, 0, pose).zip(self.gear((onto, 0), 0, 0, 0.0, 0));
                fault = fault.or(Self::fault_in_mesh(pair, pose != Pose::REST));
            }
        }
        self.report.count += 1;
        let [counter, onto] = [counter, onto].map(|stack| &self.plan.floor.stacks[stack].name);
        self.report.faults.extend(fault.map(|fault| format!("{counter} and {onto} {fault}")));
    }

    /// A barrel must mesh with its pinion at every vertical.
    fn turning_gear(&mut self, index: BarrelId) {
        let barrel = &self.plan.barrels[index];
        let ring = |role, place: usize| {
            let body = self.model.bodies.find(role, 0)?;
            self.drawn(
                body,
                0,
                0,
                Pose::of(&body.joints, 0, &|joint, _| {
                    if joint.joint_axis == JointAxis::Turn { place as f64 } else { 0.0 }
                }),
            )
        };
        let fault = (0..barrel.places()).find_map(|place| {
            Self::fault_in_mesh(ring(Role::Barrel(index), place).zip(ring(Role::BarrelPinion(index), place)), true)
        });
        self.report.count += 1;
        self.report.faults.extend(fault.map(|fault| format!("the {} barrel and its pinion {fault}", barrel.name)));
    }
}
