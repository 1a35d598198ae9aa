//! A rigid body: its shape, its place, and what it rides on.

use std::ops::Range;

use glam::{DAffine3, DMat3, DQuat, DVec2, DVec3};

use super::joint::{BodyId, Joint, JointId, Pose, TimedTravel};
use super::member::{Feature, Subassembly};
use super::shapes::ShapeId;
use crate::geometry::solids::form::Metal;
use crate::plan::dimensions::CageSize;
use crate::plan::file::{Attribution, Provenance};
use crate::plan::{Assembly, JointAxis, Machine, Member, NamedPiece, Plan, Role, StackId};

/// Lettering on a body, reading along its x and facing its +z.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    /// The middle of its left end.
    pub at: DVec3,
    pub height: f64,
    pub metal: Metal,
}

/// The width of a letter, as a part of a label's height.
pub const LETTER_WIDTH: f64 = 0.52;

/// A rigid part. One that is repeated up an axis stands once in each of its `cages`.
#[derive(Clone, Debug)]
pub struct Body {
    pub id: BodyId,
    pub role: Role,
    pub member: Option<Member>,
    pub unit: Subassembly,
    /// The cage of the part that it serves, if it is not itself repeated: a type wheel's, for instance.
    pub own_cage: usize,
    pub shape: ShapeId,
    pub at: DVec3,
    pub attitude: DQuat,
    /// Rods of every length, and wheels of every size, are one shape.
    pub scale: DVec3,
    pub cages: Option<Range<usize>>,
    pub cage_size: CageSize,
    /// The body that carries it along.
    pub parent: Option<BodyId>,
    pub joints: Vec<Joint>,
    /// The poses, besides rest, in which the audit looks for clashes. They include what its parent does to it.
    pub poses: Vec<Pose>,
    /// Whether it is a plate or a bearing, with holes for what passes through it.
    pub is_pierced: bool,
    pub labels: Vec<Label>,
}

impl Body {
    #[inline]
    pub fn place(&self, cage: usize, pose: Pose) -> DAffine3 {
        let at = self.at + self.attitude * pose.shift + DVec3::Y * self.cage_size.floor_of(cage);
        let attitude = if pose.turn == 0.0 { self.attitude } else { self.attitude * clockwise(pose.turn) };
        DAffine3::from_scale_rotation_translation(self.scale, attitude, at)
    }

    #[inline]
    pub fn copies(&self) -> Range<usize> {
        self.cages.clone().unwrap_or(0..1)
    }

    /// Its copies from one cage to another, or its only one if it is not repeated.
    pub fn copies_within(&self, (first, last): (usize, usize)) -> Range<usize> {
        self.cages.as_ref().map_or(0..1, |cages| cages.start.max(first)..cages.end.min(last.saturating_add(1)))
    }

    /// The cage by which the mechanism knows one of its copies.
    #[inline]
    pub fn cage(&self, copy: usize) -> usize {
        copy + self.own_cage
    }

    /// The other way: its copy in a cage, if it has one there.
    pub fn copy_in(&self, cage: usize) -> Option<usize> {
        cage.checked_sub(self.own_cage).filter(|copy| self.copies().contains(copy))
    }

    /// What a scene calls the `cage` of its first copy: see [`Role::number`].
    pub fn first_number(&self) -> usize {
        self.role.number().unwrap_or(self.own_cage)
    }

    /// The copy that a scene or a link means by a number.
    pub fn copy_numbered(&self, number: usize) -> Option<usize> {
        number.checked_sub(self.first_number()).filter(|copy| self.copies().contains(copy))
    }

    /// One of its copies, as a fault would name it.
    pub fn piece(&self, copy: usize) -> NamedPiece {
        let has_a_cage = self.cages.is_some() || self.role.has_cages() && self.role.is_in_a_row();
        NamedPiece { member: self.member, role: self.role, cage: has_a_cage.then(|| self.cage(copy)) }
    }

    /// Whether one of its copies has been taken out.
    pub fn is_out(&self, copy: usize, machine: &Machine) -> bool {
        machine.missing.lacks(&machine.plan, self.piece(copy))
    }

    /// The stack that it stands with, above the bed.
    pub fn stack(&self, plan: &Plan) -> Option<StackId> {
        plan.stack_of(self.role).filter(|_| self.unit == Subassembly::Calculating)
    }

    /// Its name, which it shares with the others of its kind.
    pub fn noun(&self, plan: &Plan) -> String {
        let part = self.role.noun(plan);
        self.member.map_or_else(|| part.clone(), |member| format!("{} for {part}", member.noun()))
    }

    /// The name of some of its pieces.
    pub fn noun_of(&self, plan: &Plan, feature: Feature) -> String {
        let owner = self.stack(plan).map_or_else(|| self.noun(plan), |stack| plan.floor.stacks[stack].name.clone());
        format!("{} of {owner}", feature.noun())
    }

    /// Its name, with which of its kind it is.
    pub fn name(&self, plan: &Plan, copy: usize) -> String {
        match self.member {
            _ if self.cages.is_some() => format!("{}, cage {copy}", self.noun(plan)),
            Some(member) if self.unit != Subassembly::Calculating && !self.role.is_in_a_row() => {
                format!("{} for {}", member.noun(), self.role.noun(plan))
            }
            Some(member) => format!("{} for {}", member.noun(), self.role.name(plan, self.own_cage)),
            None if self.role.is_in_a_row() => self.role.name(plan, self.own_cage),
            None => self.role.noun(plan),
        }
    }

    /// The groups that it is in, widest first.
    pub fn assemblies(&self, plan: &Plan) -> Vec<Assembly> {
        let of_role = Assembly::all_of(self.role, plan);
        let is_barrel = self.member.is_none() && of_role[0] == Assembly::Barrels;
        match self.unit {
            Subassembly::Run(_) | Subassembly::Foot(_) => vec![Assembly::Linkage],
            Subassembly::Drive => vec![Assembly::Drive, Assembly::Shaft],
            Subassembly::Bank if !is_barrel => vec![Assembly::Control, Assembly::Catches],
            Subassembly::Arms => vec![Assembly::Control, Assembly::Arms],
            Subassembly::Selectors => vec![Assembly::Selectors],
            Subassembly::Readers if of_role[0] != Assembly::Readers => vec![Assembly::Readers],
            _ => of_role,
        }
    }

    /// Whether a scene that gives this name for an assembly means it. An axis and a barrel may share a name.
    pub fn is_in_assembly(&self, plan: &Plan, name: &str) -> bool {
        self.assemblies(plan).into_iter().any(|assembly| assembly.name(plan) == name)
    }

    /// What the plan says of whose it is.
    pub fn attribution<'a>(&self, plan: &'a Plan) -> Option<&'a Attribution> {
        plan.attribution(self.role, self.member, &self.assemblies(plan))
    }

    pub fn origin(&self, plan: &Plan) -> Provenance {
        self.attribution(plan).map_or(Provenance::Ours, |attribution| attribution.origin)
    }

    pub fn joint_id(&self, joint_axis: JointAxis) -> JointId {
        JointId { body: self.id, cage: self.copies().start, joint_axis }
    }

    #[inline]
    pub fn joint(&self, joint_axis: JointAxis) -> Option<&Joint> {
        self.joints.iter().rfind(|joint| joint.joint_axis == joint_axis)
    }

    pub(in crate::geometry) fn jointed(&mut self, joints: impl IntoIterator<Item = Joint>) -> &mut Self {
        self.joints.extend(joints);
        self
    }

    /// Joints it to its own part of the mechanism.
    pub(in crate::geometry) fn free_to(&mut self, joint_axis: JointAxis, rate: f64) -> &mut Self {
        self.jointed([Joint::new(joint_axis, self.role, rate)])
    }

    /// Joints it, and gives it the room to go all the way from each pose that it has already.
    pub(in crate::geometry) fn moved(&mut self, joint_axis: JointAxis, rate: f64, movement: &TimedTravel) -> JointId {
        let reaches = match movement.period {
            Some(period) => (1..4).map(|quarter| f64::from(quarter) * period / 4.0).collect(),
            None => vec![movement.most],
        };
        let from = [&self.poses[..], &[Pose::REST]].concat();
        self.poses.extend(from.iter().flat_map(|pose| reaches.iter().map(|reach| pose.and(joint_axis, rate * reach))));
        self.jointed([movement.by(joint_axis, rate)]).joint_id(joint_axis)
    }

    pub(in crate::geometry) fn facing(&mut self, bearing: f64) -> &mut Self {
        self.attitude = clockwise(bearing);
        self
    }

    /// Lays its own y along `axis`, and its own x toward `across`.
    pub(in crate::geometry) fn lying(&mut self, axis: DVec3, across: DVec3) -> &mut Self {
        self.attitude = DQuat::from_mat3(&DMat3::from_cols(across, axis, across.cross(axis)));
        self
    }

    pub(in crate::geometry) fn scaled(&mut self, scale: f64) -> &mut Self {
        self.scale = DVec3::splat(scale);
        self
    }

    pub(in crate::geometry) fn called(&mut self, member: Member) -> &mut Self {
        self.member = Some(member);
        self
    }

    pub(in crate::geometry) fn for_cage(&mut self, cage: usize) -> &mut Self {
        self.own_cage = cage;
        self
    }

    pub(in crate::geometry) fn pierced(&mut self) -> &mut Self {
        self.is_pierced = true;
        self
    }

    pub(in crate::geometry) fn on(&mut self, parent: BodyId) -> &mut Self {
        self.parent = Some(parent);
        self
    }

    pub(in crate::geometry) fn in_cages(&mut self, cages: Range<usize>) -> &mut Self {
        self.cages = Some(cages);
        self
    }

    /// Makes it as much lower as its machine's cages are, with the lifts that it has been given so far.
    pub(in crate::geometry) fn squashed(&mut self) -> &mut Self {
        let squash = self.cage_size.squash();
        self.at.y *= squash;
        self.scale.y *= squash;
        for joint in self.joints.iter_mut().filter(|joint| joint.joint_axis == JointAxis::Lift) {
            joint.rate *= squash;
            joint.offset *= squash;
        }
        for pose in &mut self.poses {
            pose.shift.y *= squash;
        }
        self
    }

    pub(in crate::geometry) fn moving(&mut self, poses: impl IntoIterator<Item = Pose>) -> &mut Self {
        self.poses.extend(poses);
        self
    }
}

pub fn clockwise(bearing: f64) -> DQuat {
    DQuat::from_rotation_y(-bearing)
}

pub fn raised(at: DVec2, y: f64) -> DVec3 {
    DVec3::new(at.x, y, at.y)
}
