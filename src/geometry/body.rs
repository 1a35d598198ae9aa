//! Rigid bodies: their shapes, their places, and what they ride on.

use std::ops::Range;

use bevy::platform::collections::HashMap;
use glam::{DAffine3, DMat3, DQuat, DVec2, DVec3};

use super::footprint::{Bounds, Footprint, bounds, box_corners};
use super::form::{Metal, Piece};
use super::joint::{Freedom, Joint, Movement, Pose};
use super::member::{Feature, Member, Subassembly};
use super::motion::Standing;
use super::push::{Fit, Mover, Push};
use crate::plan::dimensions::CAGE;
use crate::plan::{Plan, Role, StackId, Way};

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
    /// Its own place in the list.
    pub index: usize,
    pub role: Role,
    pub member: Option<Member>,
    pub unit: Subassembly,
    /// Which of its kind it is, if it is not repeated: a needle's place, or a type wheel's cage.
    pub number: usize,
    pub shape: usize,
    pub at: DVec3,
    pub attitude: DQuat,
    /// Rods of every length, and wheels of every size, are one shape.
    pub scale: DVec3,
    pub cages: Option<Range<usize>>,
    /// The body that carries it along, by its place in the list.
    pub parent: Option<usize>,
    pub joints: Vec<Joint>,
    /// The poses, besides rest, in which the audit looks for clashes. They include what its parent does to it.
    pub travel: Vec<Pose>,
    /// Whether it is a plate or a bearing, with holes for what passes through it.
    pub is_pierced: bool,
    pub labels: Vec<Label>,
}

impl Body {
    pub fn place(&self, cage: usize, pose: Pose) -> DAffine3 {
        let at = self.at + self.attitude * pose.shift + DVec3::Y * (cage as f64 * CAGE);
        let attitude = if pose.turn == 0.0 { self.attitude } else { self.attitude * clockwise(pose.turn) };
        DAffine3::from_scale_rotation_translation(self.scale, attitude, at)
    }

    pub fn copies(&self) -> Range<usize> {
        self.cages.clone().unwrap_or(0..1)
    }

    /// Its copies from one cage to another, or its only one if it is not repeated.
    pub fn copies_within(&self, (first, last): (usize, usize)) -> Range<usize> {
        self.cages.as_ref().map_or(0..1, |cages| cages.start.max(first)..cages.end.min(last.saturating_add(1)))
    }

    /// The cage by which the mechanism knows one of its copies.
    pub fn cage(&self, copy: usize) -> usize {
        copy + self.number
    }

    /// The other way: its copy in a cage, if it has one there.
    pub fn copy(&self, cage: usize) -> Option<usize> {
        cage.checked_sub(self.number).filter(|copy| self.copies().contains(copy))
    }

    /// Whether one of its copies is a part that has been taken out.
    pub fn is_out(&self, copy: usize, now: &dyn Standing) -> bool {
        self.member.is_none() && now.is_out(self.role, self.cage(copy))
    }

    /// The stack that it stands with, above the bed.
    pub fn stack(&self, plan: &Plan) -> Option<StackId> {
        self.role.stack(plan).filter(|_| self.unit == Subassembly::Calculating)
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
            Some(member) if self.unit != Subassembly::Calculating && !self.role.is_numbered() => {
                format!("{} for {}", member.noun(), self.role.noun(plan))
            }
            Some(member) => format!("{} for {}", member.noun(), self.role.name(plan, self.number)),
            None if self.role.is_numbered() => self.role.name(plan, self.number),
            None => self.role.noun(plan),
        }
    }

    /// The names by which a scene or the window can ask for it, widest first.
    pub fn assemblies<'a>(&self, plan: &'a Plan) -> Vec<&'a str> {
        let is_barrel = self.member.is_none() && self.role.assemblies(plan)[0] == "barrels";
        match self.unit {
            Subassembly::Run(_) | Subassembly::Foot(_) => vec!["linkage"],
            Subassembly::Drive => vec!["drive", "shaft"],
            Subassembly::Bank if !is_barrel => vec!["control", "catches"],
            Subassembly::Arms => vec!["control", "arms"],
            Subassembly::Selectors => vec!["selectors"],
            Subassembly::Readers if self.role.assemblies(plan)[0] != "readers" => vec!["readers"],
            _ => self.role.assemblies(plan),
        }
    }

    pub fn mover(&self, freedom: Freedom) -> Mover {
        Mover { body: self.index, cage: self.copies().start, freedom }
    }

    pub fn joint(&self, freedom: Freedom) -> Option<&Joint> {
        self.joints.iter().rfind(|joint| joint.freedom == freedom)
    }

    pub(super) fn jointed(&mut self, joints: impl IntoIterator<Item = Joint>) -> &mut Self {
        self.joints.extend(joints);
        self
    }

    /// Joints it to its own part of the mechanism.
    pub(super) fn free_to(&mut self, way: Way, rate: f64) -> &mut Self {
        self.jointed([Joint::new(way, self.role, rate)])
    }

    /// Joints it, and gives it the room to go all the way from each pose that it has already.
    pub(super) fn moved(&mut self, freedom: Freedom, rate: f64, movement: &Movement) -> Mover {
        let reaches = match movement.period {
            Some(period) => (1..4).map(|quarter| f64::from(quarter) * period / 4.0).collect(),
            None => vec![movement.most],
        };
        let from = [&self.travel[..], &[Pose::REST]].concat();
        self.travel.extend(from.iter().flat_map(|pose| reaches.iter().map(|reach| pose.and(freedom, rate * reach))));
        self.jointed([movement.by(freedom, rate)]).mover(freedom)
    }

    pub(super) fn facing(&mut self, bearing: f64) -> &mut Self {
        self.attitude = clockwise(bearing);
        self
    }

    /// Lays its own y along `axis`, and its own x toward `across`.
    pub(super) fn lying(&mut self, axis: DVec3, across: DVec3) -> &mut Self {
        self.attitude = DQuat::from_mat3(&DMat3::from_cols(across, axis, across.cross(axis)));
        self
    }

    pub(super) fn scaled(&mut self, scale: f64) -> &mut Self {
        self.scale = DVec3::splat(scale);
        self
    }

    pub(super) fn called(&mut self, member: Member) -> &mut Self {
        self.member = Some(member);
        self
    }

    pub(super) fn numbered(&mut self, number: usize) -> &mut Self {
        self.number = number;
        self
    }

    pub(super) fn pierced(&mut self) -> &mut Self {
        self.is_pierced = true;
        self
    }

    pub(super) fn on(&mut self, parent: usize) -> &mut Self {
        self.parent = Some(parent);
        self
    }

    pub(super) fn in_cages(&mut self, cages: Range<usize>) -> &mut Self {
        self.cages = Some(cages);
        self
    }

    pub(super) fn moving(&mut self, travel: impl IntoIterator<Item = Pose>) -> &mut Self {
        self.travel.extend(travel);
        self
    }
}

pub fn clockwise(bearing: f64) -> DQuat {
    DQuat::from_rotation_y(-bearing)
}

pub fn raised(at: DVec2, y: f64) -> DVec3 {
    DVec3::new(at.x, y, at.y)
}

#[derive(Clone, Debug)]
pub struct Shape {
    pub pieces: Vec<Piece>,
    pub bounds: Bounds,
    /// The breadth of its broadest piece, across that piece's length.
    pub girth: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Bodies {
    pub shapes: Vec<Shape>,
    pub bodies: Vec<Body>,
    pub pushes: Vec<Push>,
    /// Why each thing that could not be fitted or routed was left out.
    pub left_out: Vec<String>,
    /// The height of the floor on which the engine stands.
    pub ground: f64,
    /// The unit that is being built.
    pub(super) unit: Subassembly,
    by_role: HashMap<Role, Vec<usize>>,
}

impl Bodies {
    /// Where a body's joints put it, and those of whatever it rides on.
    pub fn place(&self, index: usize, cage: usize, travel: &dyn Fn(&Joint, usize) -> f64) -> DAffine3 {
        let body = &self.bodies[index];
        let own = body.place(cage, Pose::of(&body.joints, cage, travel));
        body.parent.map_or(own, |index| {
            let parent = &self.bodies[index];
            let cage = if parent.cages.is_some() { cage } else { 0 };
            self.place(index, cage, travel) * parent.place(cage, Pose::REST).inverse() * own
        })
    }

    /// Where it is when the mechanism stands so.
    pub fn place_at(&self, index: usize, cage: usize, now: &dyn Standing) -> DAffine3 {
        self.place(index, cage, &|joint, cage| joint.movement.motion.read(cage, now))
    }

    /// Every body of one part, with all that works it.
    pub fn of_role(&self, role: Role) -> impl Iterator<Item = &Body> {
        self.by_role.get(&role).into_iter().flatten().map(|&index| &self.bodies[index])
    }

    /// The part itself, in one cage.
    pub fn find(&self, role: Role, cage: usize) -> Option<&Body> {
        self.of_role(role).find(|body| body.member.is_none() && body.copy(cage).is_some())
    }

    /// One motion of a part in one cage, if it has that freedom there.
    pub(super) fn mover(&self, role: Role, cage: usize, freedom: Freedom) -> Option<Mover> {
        let is_it = |body: &&Body| body.member.is_none() && body.joint(freedom).is_some();
        let body =
            self.of_role(role).filter(is_it).find(|body| body.cages.as_ref().is_none_or(|c| c.contains(&cage)))?;
        Some(body.mover(freedom).in_cage(if body.cages.is_some() { cage } else { 0 }))
    }

    pub fn joint(&self, mover: Mover) -> &Joint {
        let owner = self.owner(mover);
        self.bodies[owner.body].joint(owner.freedom).expect("a mover is a joint of its body, or of what carries it")
    }

    /// The same motion, of the body whose joint gives it: itself, or one that carries it.
    pub fn owner(&self, mover: Mover) -> Mover {
        let body = &self.bodies[mover.body];
        match body.parent.filter(|_| body.joint(mover.freedom).is_none()) {
            Some(parent) => self.owner(Mover {
                body: parent,
                cage: self.bodies[parent].cages.as_ref().map_or(0, |_| mover.cage),
                ..mover
            }),
            None => mover,
        }
    }

    /// A mover of a push that is repeated, so many cages up.
    pub fn risen(&self, mover: Mover, rise: usize) -> Mover {
        mover.in_cage(mover.cage + rise * usize::from(self.bodies[mover.body].cages.is_some()))
    }

    /// Every way in which a body moves, by itself or with what carries it.
    pub fn freedoms(&self, body: &Body) -> Vec<Freedom> {
        let carried = body.parent.map(|parent| self.freedoms(&self.bodies[parent])).unwrap_or_default();
        let has = |freedom: &Freedom| body.joint(*freedom).is_some() || carried.contains(freedom);
        [Freedom::Turn, Freedom::Lift, Freedom::Slide, Freedom::Draw].into_iter().filter(has).collect()
    }

    /// Bodies that are made one after another are often alike, and then share a shape.
    pub(super) fn shape(&mut self, pieces: Vec<Piece>) -> usize {
        let mut recent = self.shapes.iter().enumerate().rev().take(40);
        recent.find(|(_, shape)| shape.pieces == pieces).map(|(index, _)| index).unwrap_or_else(|| {
            let boxes: Vec<Bounds> = pieces.iter().map(|piece| Footprint::of(&piece.form).corners()).collect();
            let breadth = |size: DVec3| size.element_sum() - size.max_element() - size.min_element();
            let girth = boxes.iter().map(|(low, high)| breadth(*high - *low)).fold(0.0, f64::max);
            self.shapes.push(Shape { bounds: bounds(boxes.into_iter().flat_map(<[DVec3; 2]>::from)), girth, pieces });
            self.shapes.len() - 1
        })
    }

    pub(super) fn add(&mut self, role: Role, at: DVec3, pieces: Vec<Piece>) -> &mut Body {
        let shape = self.shape(pieces);
        self.add_shaped(role, at, shape)
    }

    pub(super) fn add_shaped(&mut self, role: Role, at: DVec3, shape: usize) -> &mut Body {
        let (joints, travel, labels, member, cages, parent) = Default::default();
        let (attitude, scale, unit) = (DQuat::IDENTITY, DVec3::ONE, self.unit);
        self.enter(Body {
            index: 0,
            role,
            member,
            unit,
            number: 0,
            shape,
            at,
            attitude,
            scale,
            cages,
            parent,
            joints,
            travel,
            is_pierced: false,
            labels,
        })
    }

    pub(super) fn enter(&mut self, body: Body) -> &mut Body {
        let index = self.bodies.len();
        self.by_role.entry(body.role).or_default().push(index);
        self.bodies.push_mut(Body { index, ..body })
    }

    pub(super) fn push(&mut self, by: Mover, fit: Fit, on: Mover) -> &mut Push {
        let (with, needs, resting, stance) = Default::default();
        self.pushes.push_mut(Push { by, on, fit, with, needs, resting, stance, rises: 0..1 })
    }

    /// The box round a body at rest, in those of its cages that are in `cages`.
    pub fn bounds_of(&self, body: &Body, cages: Range<usize>) -> Bounds {
        let ends = [cages.start, cages.end.saturating_sub(1)].map(|cage| body.place(cage, Pose::REST));
        let corners = box_corners(self.shapes[body.shape].bounds);
        bounds(ends.iter().flat_map(|place| corners.map(|corner| place.transform_point3(corner))))
    }

    pub fn bounds(&self, wanted: impl Fn(&Body) -> bool) -> Bounds {
        let each = self.bodies.iter().filter(|body| wanted(body));
        bounds(each.flat_map(|body| <[DVec3; 2]>::from(self.bounds_of(body, body.copies()))))
    }
}
