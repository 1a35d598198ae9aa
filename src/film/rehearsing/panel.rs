//! What stands beside the engine in a shot.

use std::sync::Arc;

use super::captions::{self, ShotStart};
use super::named_files;
use crate::film::written::scene::Shot;
use crate::film::written::timing::ShotProblem;
use crate::input::{Problem, Source};
use crate::journal::explaining::chart::Chart;
use crate::journal::explaining::listing::Listing;
use crate::journal::seeking::timeline::Timeline;
use crate::plan::CarriageId;
use crate::view::overlay::illustration::Illustration;

pub enum ShotPanel {
    Chart(Chart),
    Table(Listing),
    Working,
    /// With its readings still to be put in.
    Formula(String),
    Picture(Arc<Illustration>),
}

impl ShotPanel {
    /// `ticks` are the shot's first and last. `lenient` lets a working lapse.
    pub fn of(
        shot: &Shot,
        scene: &Source,
        timeline: &mut Timeline,
        [start, end]: [u64; 2],
        lenient: bool,
    ) -> Result<Option<Self>, ShotProblem> {
        let plan = timeline.plan().clone();
        let panel = if shot.chart && !plan.floor.carriages.is_empty() {
            timeline.seek(start);
            Self::Chart(Chart::of(timeline, CarriageId(0)))
        } else if shot.table {
            Self::Table(Listing::of(timeline, start.max(end)))
        } else if shot.working && plan.workings.is_empty() && !lenient {
            let problem = Problem::new(format!("the plan `{}` does not say where its working can be read", plan.name));
            return Err(("working".into(), problem.hint("give its barrels a `working`, as docs/plans.md describes")));
        } else if shot.working {
            Self::Working
        } else if !shot.formula.is_empty() {
            let read = |name: &str| captions::reading(name, timeline, ShotStart::default());
            captions::fill(&shot.formula, read).map_err(|problem| ("formula".into(), problem))?;
            Self::Formula(shot.formula.clone())
        } else if let Some(file) = &shot.picture {
            Self::Picture(named_files::picture(scene, file).map_err(|problem| ("picture".into(), problem))?)
        } else {
            return Ok(None);
        };
        Ok(Some(panel))
    }

    pub fn chart(&self) -> Option<&Chart> {
        if let Self::Chart(chart) = self { Some(chart) } else { None }
    }
}
