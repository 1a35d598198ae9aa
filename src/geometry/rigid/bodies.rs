//! The list of a machine's bodies: finding one, and where its joints put it.

use std::ops::{Index, IndexMut};

use bevy::platform::collections::HashMap;
use glam::DAffine3;

use super::body::Body;
use super::joint::{BodyId, Joint, JointId, Pose};
use super::travel::PartPositions;
use crate::index::TiVec;
use crate::plan::{JointAxis, Role};

#[derive(Clone, Debug, Default)]
pub struct Bodies {
    list: TiVec<BodyId, Body>,
    by_role: HashMap<Role, Vec<BodyId>>,
}

impl Index<BodyId> for Bodies {
    type Output = Body;

    fn index(&self, body: BodyId) -> &Body {
        &self.list[body]
    }
}

impl IndexMut<BodyId> for Bodies {
    fn index_mut(&mut self, body: BodyId) -> &mut Body {
        &mut self.list[body]
    }
}

impl Bodies {
    /// Gives it its id.
    pub fn insert(&mut self, body: Body) -> &mut Body {
        let id = self.list.next_key();
        self.by_role.entry(body.role).or_default().push(id);
        self.list.push(Body { id, ..body });
        &mut self.list[id]
    }

    /// In the order in which they were made.
    pub fn iter(&self) -> std::slice::Iter<'_, Body> {
        self.list.iter()
    }

    #[cfg(test)]
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Body> {
        self.list.iter_mut()
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// A value for each body.
    pub fn map<T>(&self, value: impl FnMut(&Body) -> T) -> TiVec<BodyId, T> {
        self.iter().map(value).collect()
    }

    /// Where a body's joints put it, and those of whatever it rides on.
    pub fn place(&self, id: BodyId, cage: usize, travel: &dyn Fn(&Joint, usize) -> f64) -> DAffine3 {
        let body = &self[id];
        let own = body.place(cage, Pose::of(&body.joints, cage, travel));
        let Some(parent_id) = body.parent else { return own };
        let parent = &self[parent_id];
        let cage = if parent.cages.is_some() { cage } else { 0 };
        self.place(parent_id, cage, travel) * parent.place(cage, Pose::REST).inverse() * own
    }

    /// Where it is when the mechanism stands so.
    pub fn place_at(&self, id: BodyId, cage: usize, now: &dyn PartPositions) -> DAffine3 {
        self.place(id, cage, &|joint, cage| joint.movement.travel.read(cage, now))
    }

    /// Every body of one part, with all that works it.
    pub fn of_role(&self, role: Role) -> impl Iterator<Item = &Body> {
        self.by_role.get(&role).into_iter().flatten().map(|&id| &self[id])
    }

    /// The part itself, in one cage.
    pub fn find(&self, role: Role, cage: usize) -> Option<&Body> {
        self.of_role(role).find(|body| body.member.is_none() && body.copy_in(cage).is_some())
    }

    /// One motion of a part in one cage, if it has that freedom there.
    pub fn joint_id(&self, role: Role, cage: usize, joint_axis: JointAxis) -> Option<JointId> {
        let is_it = |body: &&Body| body.member.is_none() && body.joint(joint_axis).is_some();
        let body =
            self.of_role(role).filter(is_it).find(|body| body.cages.as_ref().is_none_or(|c| c.contains(&cage)))?;
        Some(body.joint_id(joint_axis).in_cage(if body.cages.is_some() { cage } else { 0 }))
    }

    pub fn joint(&self, joint_id: JointId) -> &Joint {
        let owner = self.owner(joint_id);
        self[owner.body].joint(owner.joint_axis).expect("a `JointId` names a joint of its body, or of what carries it")
    }

    /// The same motion, of the body whose joint gives it: itself, or one that carries it.
    pub fn owner(&self, joint_id: JointId) -> JointId {
        let body = &self[joint_id.body];
        let is_own = body.joint(joint_id.joint_axis).is_some();
        let Some(parent) = body.parent.filter(|_| !is_own) else { return joint_id };
        let cage = if self[parent].cages.is_some() { joint_id.cage } else { 0 };
        self.owner(JointId { body: parent, cage, ..joint_id })
    }

    /// A joint of a push that is repeated, so many cages up.
    pub fn risen(&self, joint_id: JointId, rise: usize) -> JointId {
        let is_repeated = self[joint_id.body].cages.is_some();
        if is_repeated { joint_id.in_cage(joint_id.cage + rise) } else { joint_id }
    }

    /// Every way in which a body moves, by itself or with what carries it.
    pub fn joint_axes(&self, body: &Body) -> Vec<JointAxis> {
        let carried = body.parent.map(|parent| self.joint_axes(&self[parent])).unwrap_or_default();
        let has = |joint_axis: &JointAxis| body.joint(*joint_axis).is_some() || carried.contains(joint_axis);
        [JointAxis::Turn, JointAxis::Lift, JointAxis::Slide, JointAxis::Draw].into_iter().filter(has).collect()
    }
}
