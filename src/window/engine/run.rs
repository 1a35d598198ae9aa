//! The engine that is being explored, and putting another in its place.

use bevy::prelude::*;

use crate::film::rehearsing::script::StagedRun;
use crate::journal::job::Job;
use crate::window::schedule::{Mode, Step};
use crate::window::ui::notice::Notice;

#[derive(Resource, Deref, DerefMut)]
pub struct CurrentRun(pub StagedRun);

/// Starts a new job. A faulty one is reported, and leaves the running engine as it was.
#[derive(Message)]
pub struct Mount {
    pub job: Job,
    /// What to say if it succeeds.
    pub news: Option<String>,
}

impl From<Job> for Mount {
    fn from(job: Job) -> Self {
        Self { job, news: None }
    }
}

#[derive(Message, Clone, Copy, PartialEq, Eq)]
pub enum RunChanged {
    /// Another job, on a machine of the same parts.
    Job,
    /// Another job, and other parts.
    Machine,
    /// The same job from the start, with a part taken out or put back, or a hole changed.
    Parts,
    /// A wheel has been turned by hand.
    Wheel,
}

impl RunChanged {
    pub fn is_new_job(self) -> bool {
        matches!(self, Self::Job | Self::Machine)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Mount>().add_message::<RunChanged>().add_systems(Update, mount.in_set(Step::Mount));
}

fn mount(
    mut requests: MessageReader<Mount>,
    mut run: ResMut<CurrentRun>,
    mut notice: ResMut<Notice>,
    mut mode: ResMut<NextState<Mode>>,
    mut changed: MessageWriter<RunChanged>,
) {
    for Mount { job, news } in requests.read() {
        match StagedRun::new(job.clone()) {
            Ok(new) => {
                let [before, after] =
                    [&run.stage.plan, &new.stage.plan].map(|plan| (&plan.name, plan.size, plan.carriage));
                changed.write(if before == after { RunChanged::Job } else { RunChanged::Machine });
                run.0 = new;
                notice.0 = news.clone().map(Ok);
                mode.set(Mode::Exploring);
            }
            Err(problems) => notice.complain(problems),
        }
    }
}
