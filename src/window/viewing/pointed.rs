//! The columns of a table that are lit and named in the picture while it is being edited.

use bevy::prelude::*;

use crate::film::rehearsing::script::StagedRun;
use crate::plan::{ColumnId, Role, StackId};
use crate::view::filter::{LIT, Paint, Portion, ViewFilter};
use crate::view::following::ValueTags;
use crate::window::schedule::Tab;

/// More would hide the engine.
const MOST_TAGS: usize = 8;

#[derive(Resource, Default, PartialEq)]
pub struct PointedColumns {
    pub lit: Vec<u16>,
    /// Whether those that have names are tagged, while none is lit.
    pub shows_names: bool,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PointedColumns>();
    app.add_systems(OnExit(Tab::Edit), |mut pointed: ResMut<PointedColumns>| *pointed = default());
}

fn stacks_of<'a>(columns: impl Iterator<Item = &'a u16>, run: &StagedRun) -> Vec<StackId> {
    let all = run.stage.plan.floor.columns();
    columns.filter_map(|&column| Some(all.get(ColumnId(column.into()))?.0)).collect()
}

impl PointedColumns {
    pub fn stacks(&self, run: &StagedRun) -> Vec<StackId> {
        stacks_of(self.lit.iter(), run)
    }

    pub fn light(&self, run: &StagedRun, filter: &mut ViewFilter) {
        for stack in self.stacks(run) {
            for wheels in run.stage.model.bodies.of_role(Role::Gear(stack)).filter(|body| body.member.is_none()) {
                filter.lay(wheels.id, Paint { portion: Portion::Whole, copies: 0..=usize::MAX, colour: LIT });
            }
            if let Some(solid) = &mut filter.at_work {
                solid.push(stack);
            }
        }
    }

    /// Its own tags, after those of the axes at work.
    pub fn tags(&self, run: &StagedRun, at_work: &ValueTags) -> ValueTags {
        let mut stacks = match &run.timeline.engine().deck().program {
            Some(program) if self.shows_names && self.lit.is_empty() => stacks_of(program.names.keys(), run),
            _ => self.stacks(run),
        };
        stacks.retain(|&stack| at_work.0.iter().all(|tag| tag.stack != stack));
        stacks.truncate(MOST_TAGS);
        ValueTags([at_work.0.clone(), ValueTags::of(&run.timeline, &stacks).0].concat())
    }
}
