//! Finding the parts that a shot focuses on, and those that it puts a spotlight on.

use glam::DVec3;

use super::unknown_names;
use crate::film::written::scene::Shot;
use crate::film::written::timing::ShotProblem;
use crate::geometry::solids::footprint::{Bounds, bounds};
use crate::input::Problem;
use crate::input::ron_file::quoted;
use crate::journal::seeking::timeline::Timeline;
use crate::view::filter::in_cage;
use crate::view::stage::Stage;
use crate::view::viewpoints::Cages;

/// The room that each takes, where the shot shows it at rest.
#[derive(Default)]
pub struct LitParts {
    pub focus: Option<Bounds>,
    pub pull: Option<Bounds>,
    pub spotlights: Vec<Bounds>,
}

impl LitParts {
    /// Of several parts of one name, the lens takes the nearest to `looked_at`. `lenient` lets a name lapse.
    pub fn of(
        stage: &mut Stage,
        timeline: &Timeline,
        shot: &Shot,
        looked_at: DVec3,
        lenient: bool,
    ) -> Result<Self, ShotProblem> {
        if shot.lens.focus.is_none() && shot.lens.pull.is_none() && shot.spotlight.is_empty() {
            return Ok(Self::default());
        }
        stage.prepare(timeline, &shot.filter());
        let find = |name: &str| match boxes(stage, name, shot.cages) {
            found if found.is_empty() && !lenient => Err(unknown(stage, name)),
            found => Ok(found),
        };
        let away = |(low, high): &Bounds| looked_at.distance(low.midpoint(*high));
        let focus = |name: &Option<String>| {
            let found = name.as_deref().map(find).transpose()?.unwrap_or_default();
            Ok::<_, ShotProblem>(found.into_iter().min_by(|a, b| away(a).total_cmp(&away(b))))
        };
        let mut spotlights = Vec::new();
        for name in &shot.spotlight {
            let found = find(name)?;
            if !found.is_empty() {
                spotlights.push(bounds(found.into_iter().flat_map(<[DVec3; 2]>::from)));
            }
        }
        Ok(Self { focus: focus(&shot.lens.focus)?, pull: focus(&shot.lens.pull)?, spotlights })
    }
}

/// Round each copy of each part of that name: those in the shot's cages and not cut away, or all if there are none such.
fn boxes(stage: &Stage, name: &str, cages: Option<Cages>) -> Vec<Bounds> {
    if let Some((part, copy)) = in_cage(name).and_then(|(part, cage)| stage.named(part, cage)) {
        return vec![stage.shown_bounds(part, copy)];
    }
    let mut all = Vec::new();
    let mut wanted = Vec::new();
    for &part in stage.names().part_or_assembly(name) {
        let body = &stage.model.bodies[part.body];
        let in_cages = cages.map_or(body.copies(), |cages| body.copies_within(cages));
        all.extend(body.copies().map(|copy| (part, copy)));
        wanted.extend(stage.solid_copies(part.body).filter(|copy| in_cages.contains(copy)).map(|copy| (part, copy)));
    }
    let found = if wanted.is_empty() { all } else { wanted };
    found.into_iter().map(|(part, copy)| stage.shown_bounds(part, copy)).collect()
}

fn unknown(stage: &Stage, name: &str) -> ShotProblem {
    let problem = match in_cage(name) {
        Some((part, cage)) if !stage.names().part(part).is_empty() => {
            Problem::new(format!("`{part}` has no cage {cage}"))
        }
        split => {
            let part = split.map_or(name, |(part, _)| part);
            unknown_names::unknown("part or assembly", part, stage.names().all()).1
        }
    };
    (quoted(name), problem)
}
