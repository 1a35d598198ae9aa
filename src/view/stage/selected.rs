//! A selected part: its address, and what is lit with it.

use std::collections::BTreeMap;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::names::NamedPart;
use super::picking::Hit;
use super::stage::Stage;
use crate::geometry::{Body, BodyId};
use crate::input::ron_file::usual;
use crate::journal::explaining::causes;
use crate::journal::seeking::timeline::SnapshotPair;
use crate::mechanism::Inspect;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::Role;
use crate::view::filter::{Paint, Portion, ViewFilter};

/// A part by its name, since the order of the bodies may change from one release to the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PartAddress {
    pub part: String,
    #[serde(default, skip_serializing_if = "usual")]
    pub cage: usize,
    /// Which of those that have the name.
    #[serde(default, skip_serializing_if = "usual")]
    pub nth: usize,
    #[serde(default, skip_serializing_if = "usual")]
    pub piece: Option<usize>,
}

impl PartAddress {
    pub fn of(Hit { body, cage, piece, .. }: Hit, stage: &Stage) -> Self {
        let part = stage.model.bodies[body].noun(&stage.plan);
        let nth = stage.names().part(&part).iter().position(|named| named.body == body).unwrap_or(0);
        Self { part, cage, nth, piece }
    }

    /// Its part and its copy, if the machine has them.
    pub fn on(&self, stage: &Stage) -> Option<(NamedPart, usize)> {
        let named = stage.names().part(&self.part).get(self.nth)?;
        let body = Some(&stage.model.bodies[named.body]).filter(|body| body.copies().contains(&self.cage))?;
        let piece = self.piece.filter(|&piece| piece < stage.model.shapes[body.shape].pieces.len());
        Some((NamedPart { portion: piece.map_or(named.portion, Portion::Piece), ..*named }, self.cage))
    }

    pub fn find(&self, stage: &Stage, now: &SnapshotPair) -> Option<Hit> {
        self.on(stage).map(|(part, copy)| hit_on_copy(stage, now, part, copy))
    }
}

/// As if that copy of a part had been clicked.
pub fn hit_on_copy(stage: &Stage, now: &SnapshotPair, part: NamedPart, copy: usize) -> Hit {
    let lowest = stage.hit_on(now, part);
    let rise = (copy - lowest.cage) as f64 * stage.model.cage_size.pitch;
    Hit { cage: copy, point: lowest.point + DVec3::Y * rise, ..lowest }
}

/// The paint for a part, for whatever is working it, and for any parts that bind.
pub fn lit_with(hit: Hit, stage: &Stage, now: &Snapshot) -> BTreeMap<BodyId, Vec<Paint>> {
    let bodies = &stage.model.bodies;
    let selected = &bodies[hit.body];
    let causes = causes::chain(&stage.plan, now, selected.role, selected.cage(hit.cage));
    let binding = now.status().binding.iter().map(|at| (Role::Gear(at.stack), at.cage));
    let mut lit = ViewFilter::default();
    for (role, cage) in causes.into_iter().chain(binding) {
        // A part is lit with its rods and cranks.
        let is_its_own = |body: &&Body| body.member.is_none() || !matches!(role, Role::Gear(_) | Role::Barrel(_));
        for (body, copy) in bodies.of_role(role).filter(is_its_own).filter_map(|body| Some((body, body.copy_in(cage)?)))
        {
            lit.light(body.id, copy, Portion::Whole);
        }
    }
    if !selected.role.is_plate() {
        if hit.piece.is_some() {
            lit.paint.remove(&hit.body);
        }
        lit.light(hit.body, hit.cage, hit.portion());
    }
    lit.paint
}
