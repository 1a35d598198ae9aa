//! Checking that the parts, as they are drawn, mesh where they must and touch nowhere else.

use std::collections::HashSet;
use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::axes::gear_pose;
use super::footprint::{Bounds, Footprint, bounds};
use super::form::{Form, Heights};
use super::{Bodies, Body, Pose};
use crate::plan::dimensions::{CAGE, PITCH, Toothing, pitch_radius};
use crate::plan::floor::{Contact, StackKind};
use crate::plan::{CarriagePart, Plan, Role, Sense, StackId, Way};

/// In teeth.
const PHASE: f64 = 0.1;
/// In inches: how true a centre distance must be, and the least height of tooth that must engage.
const TOLERANCE: f64 = 0.005;
const ENGAGEMENT: f64 = 0.2;

#[derive(Debug, Default)]
pub struct Report {
    pub meshes: usize,
    pub clearances: usize,
    pub faults: Vec<String>,
}

pub fn audit(plan: &Plan, all: &Bodies) -> Report {
    let mut gears = vec![Vec::new(); plan.floor.stacks.len()];
    for body in &all.bodies {
        if let Role::Gear(stack) = body.role {
            gears[stack].push(body);
        }
    }
    let mut auditor = Auditor { plan, all, gears, meant: HashSet::new(), report: Report::default() };
    let bridged =
        plan.floor.bridges.iter().flat_map(|bridge| bridge.contacts.iter().map(|c| (c, bridge.full_height())));
    for (contact, full) in bridged.chain(plan.floor.store.iter().map(|store| (&store.fixed, 0))) {
        auditor.contact(contact, full);
    }
    all.bodies.iter().for_each(|body| auditor.fitting(body));
    (0..plan.barrels.len()).for_each(|barrel| auditor.turning_gear(barrel));
    auditor.clearances();
    auditor.report.faults.dedup();
    auditor.report
}

/// A ring of teeth where it is drawn. A rack is `None` teeth round, along z = `at.y`.
struct Drawn {
    at: DVec2,
    teeth: Option<u8>,
    phase: f64,
    y: Heights,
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
                let along =
                    self.toothing().teeth_to(DVec2::new(self.at.x, other.at.y)) + (other.phase - self.at.x) / PITCH;
                (self.at.y - other.at.y - pitch_radius(teeth), along.rem_euclid(1.0) - 0.5)
            }
            (None, Some(_)) => other.errors(self),
            (None, None) => (f64::MAX, 0.0),
        }
    }
}

/// The room that a piece takes, and which of its body's rings it is if it has teeth.
type Solid = (Footprint, Option<usize>);

fn overlap(one: Heights, other: Heights) -> f64 {
    one[1].min(other[1]) - one[0].max(other[0])
}

struct Auditor<'a> {
    plan: &'a Plan,
    all: &'a Bodies,
    gears: Vec<Vec<&'a Body>>,
    /// Rings that are meant to mesh, and how many cages the second is above the first.
    meant: HashSet<([(StackId, usize); 2], isize)>,
    report: Report,
}

impl<'a> Auditor<'a> {
    fn rings(&self, body: &Body) -> impl Iterator<Item = &'a Form> + use<'a> {
        let forms = self.all.shapes[body.shape].pieces.iter().map(|piece| &piece.form);
        forms.filter(|form| matches!(form, Form::Gear { .. } | Form::Rack { .. }))
    }

    fn drawn(&self, body: &Body, ring: usize, cage: usize, pose: Pose) -> Option<Drawn> {
        let place = body.place(cage, pose);
        let (at, lift) = (place.translation.xz(), |y: &Heights| y.map(|y| y + place.translation.y));
        match self.rings(body).nth(ring)? {
            Form::Gear { teeth, phase, y, .. } => {
                let tooth = place.transform_vector3(DVec3::new(phase.cos(), 0.0, phase.sin()));
                Some(Drawn { at, teeth: Some(*teeth), phase: tooth.xz().to_angle(), y: lift(y) })
            }
            Form::Rack { tooth, y, .. } => Some(Drawn { at, teeth: None, phase: tooth + at.x, y: lift(y) }),
            _ => None,
        }
    }

    fn gear(&self, (stack, ring): (StackId, usize), cage: usize, tooth: i32, part: f64, height: u8) -> Option<Drawn> {
        let body = self.gears[stack].iter().find(|body| body.copies().contains(&cage))?;
        self.drawn(body, ring, cage, gear_pose(&body.joints, f64::from(tooth) + part, height))
    }

    fn fault_in_mesh(pair: Option<(Drawn, Drawn)>, in_gear: bool) -> Option<String> {
        let Some((one, other)) = pair else { return Some("are meant to mesh, but one is not drawn".into()) };
        let ((distance, phase), engaged) = (one.errors(&other), overlap(one.y, other.y));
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
        self.meant.extend([([one, other], contact.rise), ([other, one], -contact.rise)]);
        let follows = self.plan.floor.transmitted(one.0, Sense::On, other.0).sign();
        let both_rise =
            [one, other].iter().all(|ring| matches!(self.plan.floor.stacks[ring.0].kind, StackKind::Pinions(_)));
        self.report.meshes += contact.cages.len();
        let ends = [contact.cages.clone().next(), contact.cages.clone().last()];
        let trials = (0..=full).flat_map(|height| [(0, 0.0), (0, 0.3), (7, 0.0)].map(|moved| (height, moved)));
        let fault = trials.flat_map(|trial| ends.into_iter().flatten().map(move |cage| (trial, cage))).find_map(
            |((height, (tooth, part)), cage)| {
                let above = cage.wrapping_add_signed(contact.rise);
                let driven = self.gear(other, above, tooth * follows, part * f64::from(follows), height);
                Self::fault_in_mesh(
                    self.gear(one, cage, tooth, part, height).zip(driven),
                    both_rise || height >= contact.height,
                )
            },
        );
        let [one, other] = [one, other].map(|ring| &self.plan.floor.stacks[ring.0].name);
        self.report.faults.extend(fault.map(|fault| format!("{one} and {other} {fault}")));
    }

    /// A carry sector must mesh with its wheel, and a lock must face a gap.
    fn fitting(&mut self, body: &Body) {
        let Some(stack) = body.role.stack(self.plan).filter(|_| body.cages.is_some()) else { return };
        let wheel = |tooth| self.gear((stack, 0), 0, tooth, 0.0, 0);
        let fault = match body.role {
            Role::Carriage(_, CarriagePart::Sector) => {
                [(0, 0), (0, 1), (1, 1)].into_iter().find_map(|(tooth, lift)| {
                    let sector = self.drawn(body, 0, 0, gear_pose(&body.joints, tooth.into(), lift));
                    Self::fault_in_mesh(wheel(tooth).zip(sector), lift > 0)
                })
            }
            Role::Lock(_) => wheel(0).and_then(|wheel| {
                let wedge = body.place(0, Pose::REST).transform_point3(DVec3::X * 1.5).xz();
                let from_gap = wheel.toothing().teeth_to(wedge).rem_euclid(1.0) - 0.5;
                (from_gap.abs() > PHASE).then(|| "meet tooth to wedge".to_owned())
            }),
            _ => return,
        };
        self.report.meshes += body.copies().len();
        let (name, wheel) = (body.role.describe(self.plan).0, &self.plan.floor.stacks[stack].name);
        self.report.faults.extend(fault.map(|fault| format!("{name} and the wheels of {wheel} {fault}")));
    }

    /// A barrel must mesh with its pinion at every vertical.
    fn turning_gear(&mut self, index: usize) {
        let barrel = &self.plan.barrels[index];
        let ring = |role, place: usize| {
            let body = self.all.bodies.iter().find(|body| body.role == role)?;
            self.drawn(
                body,
                0,
                0,
                Pose::of(&body.joints, 0, &|joint, _| if joint.way == Way::Turn { place as f64 } else { 0.0 }),
            )
        };
        let fault = (0..barrel.places()).find_map(|place| {
            Self::fault_in_mesh(ring(Role::Barrel(index), place).zip(ring(Role::BarrelPinion(index), place)), true)
        });
        self.report.meshes += 1;
        self.report.faults.extend(fault.map(|fault| format!("the {} barrel and its pinion {fault}", barrel.name)));
    }

    /// Parts of one fitting pass through or bear on each other by design.
    fn are_fitted_together(&self, one: &Body, other: &Body) -> bool {
        let pierced =
            |body: &Body| matches!(body.role, Role::Base | Role::TopPlate | Role::MainShaft | Role::Tappet(_));
        let works_wheel = |part: Role, wheel: Role| {
            let on_axis =
                matches!(wheel, Role::Gear(_) | Role::Fingers(_)) && part.stack(self.plan) == wheel.stack(self.plan);
            on_axis
                && matches!(
                    part,
                    Role::Carriage(_, CarriagePart::Warning | CarriagePart::MovableWire | CarriagePart::Sector)
                )
        };
        let guides = |part: Role, by: Role| {
            matches!(
                (part, by),
                (Role::RackGuide, Role::Pillar) | (Role::Carriage(_, CarriagePart::Link), Role::Carriage(..))
            )
        };
        let either = |test: &dyn Fn(Role, Role) -> bool| test(one.role, other.role) || test(other.role, one.role);
        let same_unit = match (one.role, other.role) {
            (Role::Carriage(a, first), Role::Carriage(b, second)) => {
                let bear = |a, b| {
                    matches!(
                        (a, b),
                        (CarriagePart::Arm, CarriagePart::Sector)
                            | (CarriagePart::Fixed | CarriagePart::RunUp, CarriagePart::FixedWire)
                    )
                };
                a == b
                    && (one.at == other.at && first != CarriagePart::MovableWire && second != CarriagePart::MovableWire
                        || bear(first, second)
                        || bear(second, first))
            }
            (a, b) if a.stack(self.plan).is_none() && !matches!(a, Role::Pillar) => {
                a.assemblies(self.plan) == b.assemblies(self.plan)
            }
            (Role::Gear(a), Role::Gear(b)) => a == b,
            (a, b) => {
                a.stack(self.plan).is_some() && a.stack(self.plan) == b.stack(self.plan) && one.at.xz() == other.at.xz()
            }
        };
        pierced(one) || pierced(other) || same_unit || either(&works_wheel) || either(&guides)
    }

    /// Every solid of a body in cage 0, in each of these poses.
    fn solids(&self, body: &Body, poses: &[Pose]) -> Vec<Solid> {
        let mut solids = Vec::new();
        let mut rings = 0..;
        for piece in &self.all.shapes[body.shape].pieces {
            let ring = matches!(piece.form, Form::Gear { .. } | Form::Rack { .. }).then(|| rings.next()).flatten();
            let footprint = Footprint::of(&piece.form);
            solids.extend(poses.iter().map(|&pose| (footprint.placed(&body.place(0, pose)), ring)));
        }
        solids
    }

    /// How many cages the second body's copy is above the first's where they overlap, if they do.
    fn clash(&self, (one, ones): (&Body, &[Solid]), (other, others): (&Body, &[Solid])) -> Option<isize> {
        let mut pairs = ones.iter().flat_map(|a| others.iter().map(move |b| (a, b)));
        pairs.find_map(|((a, a_ring), (b, b_ring))| {
            let meant = |rise: isize| match (one.role, other.role, a_ring, b_ring) {
                (Role::Gear(s), Role::Gear(t), Some(i), Some(j)) => self.meant.contains(&([(s, *i), (t, *j)], rise)),
                _ => false,
            };
            let rise = rises(a.y, one.copies(), b.y, other.copies()).find(|&rise| !meant(rise))?;
            (a.gap(b) < -TOLERANCE).then_some(rise)
        })
    }

    fn clearances(&mut self) {
        type Entry<'b> = (&'b Body, Vec<Solid>, Bounds);
        let entry = |body: &'a Body| {
            let solids = self.solids(body, &[&body.travel[..], &[Pose::REST]].concat());
            let room = bounds(solids.iter().flat_map(|(solid, _)| <[DVec3; 2]>::from(solid.corners())));
            (body, solids, room)
        };
        let mut entries: Vec<Entry> = self.all.bodies.iter().map(entry).collect();
        entries.sort_by(|a, b| a.2.0.x.total_cmp(&b.2.0.x));
        for (index, (one, ones, room)) in entries.iter().enumerate() {
            for (other, others, near) in entries[index + 1..].iter().take_while(|next| next.2.0.x < room.1.x) {
                if near.0.z > room.1.z || near.1.z < room.0.z || self.are_fitted_together(one, other) {
                    continue;
                }
                self.report.clearances += 1;
                let clash = match (one.role, other.role) {
                    // The parts of one carriage push each other, so they are tried all at rest and all at work.
                    (Role::Carriage(a, _), Role::Carriage(b, _)) if a == b => {
                        [false, true].into_iter().find_map(|working| {
                            let solids = |body: &Body| {
                                self.solids(
                                    body,
                                    &[body.travel.last().copied().filter(|_| working).unwrap_or_default()],
                                )
                            };
                            self.clash((one, &solids(one)), (other, &solids(other)))
                        })
                    }
                    _ => self.clash((one, ones), (other, others)),
                };
                if let Some(rise) = clash {
                    let cage = one.copies().start.max(other.copies().start.saturating_add_signed(-rise));
                    let names = (one.name(self.plan, cage), other.name(self.plan, cage.wrapping_add_signed(rise)));
                    self.report.faults.push(format!("{} and {} are not in gear, but overlap", names.0, names.1));
                }
            }
        }
    }
}

/// The differences in cage at which two repeated solids overlap in height.
fn rises(one: Heights, ones: Range<usize>, other: Heights, others: Range<usize>) -> impl Iterator<Item = isize> {
    let lowest = ((one[0] - other[1] + TOLERANCE) / CAGE).ceil() as isize;
    let highest = ((one[1] - other[0] - TOLERANCE) / CAGE).floor() as isize;
    lowest.max(others.start as isize + 1 - ones.end as isize)
        ..=highest.min(others.end as isize - 1 - ones.start as isize)
}
