//! The engine that is being explored, and putting another in its place.

use std::sync::Arc;

use bevy::prelude::*;

use crate::film::rehearsing::script::StagedRun;
use crate::geometry::Model;
use crate::input::Problem;
use crate::journal::job::{Job, MountedJob};
use crate::platform::slices::sliced;
use crate::platform::threads::Task;
use crate::view::stage::{Stage, models};
use crate::window::schedule::{Busy, Mode, Step};
use crate::window::ui::notice::Notice;
use crate::window::ui::picture::PictureFormat;

#[derive(Resource, Deref, DerefMut)]
pub struct CurrentRun(pub StagedRun);

/// Starts a new job. A faulty one is reported, and leaves the running engine as it was.
#[derive(Message, Clone)]
pub struct Mount {
    pub job: Job,
    /// What to say if it succeeds.
    pub news: Option<String>,
    /// Whether it is then to be played.
    pub plays: bool,
    /// A last test of its machine, once that is built. Until it has passed, nothing in the window is changed.
    pub check: Option<StageCheck>,
}

pub type StageCheck = Arc<dyn Fn(&Stage) -> Result<(), Problem> + Send + Sync>;

impl From<Job> for Mount {
    fn from(job: Job) -> Self {
        Self { job, news: None, plays: false, check: None }
    }
}

/// Sent when a job that is to be played has been mounted.
#[derive(Message)]
pub struct MountedToPlay;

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

/// The job that is to take the present one's place, while its machine is being built.
#[derive(Resource, Default)]
pub struct Building {
    waiting: Option<WaitingJob>,
    /// The rest of the machine that the window opened on.
    finishing: Option<Task<Arc<Model>>>,
}

struct WaitingJob {
    request: Mount,
    mounted: MountedJob,
    /// There is none if the machine has been built already.
    task: Option<Task<Arc<Model>>>,
}

impl Building {
    pub fn is_busy(&self) -> bool {
        self.waiting.is_some() || self.finishing.is_some()
    }

    pub fn cancel(&mut self) {
        self.waiting = None;
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Mount>().add_message::<RunChanged>().add_message::<MountedToPlay>().init_resource::<Building>();
    app.add_systems(Update, (finish_the_first, begin_building, mount_when_built).chain().in_set(Step::Mount));
}

fn finish_the_first(
    mut building: ResMut<Building>,
    mut run: ResMut<CurrentRun>,
    mut format: ResMut<PictureFormat>,
    mode: Res<State<Mode>>,
    mut busy: ResMut<Busy>,
) {
    if !run.stage.is_unfinished || *mode != Mode::Exploring {
        building.finishing = None;
        return;
    }
    busy.0 = true;
    let plan = run.stage.plan.clone();
    let task = building.finishing.get_or_insert_with(|| Task::start(sliced(models::build(plan.clone()))));
    if task.poll().is_some() {
        building.finishing = None;
        run.stage = Stage::new(&plan);
        format.set_changed();
    }
}

fn begin_building(
    mut requests: MessageReader<Mount>,
    mut building: ResMut<Building>,
    mut notice: ResMut<Notice>,
    mut mode: ResMut<NextState<Mode>>,
) {
    for request in requests.read() {
        match request.job.mount_for_view() {
            Ok(mounted) => {
                let plan = &mounted.machine.plan;
                let task = (!models::is_built(plan)).then(|| Task::start(sliced(models::build(plan.clone()))));
                building.waiting = Some(WaitingJob { request: request.clone(), mounted, task });
                notice.clear();
                if request.check.is_none() {
                    mode.set(Mode::Exploring);
                }
            }
            Err(problems) => notice.complain(problems),
        }
    }
}

fn mount_when_built(
    mut building: ResMut<Building>,
    mut run: ResMut<CurrentRun>,
    mut notice: ResMut<Notice>,
    (mut changed, mut play): (MessageWriter<RunChanged>, MessageWriter<MountedToPlay>),
    mut busy: ResMut<Busy>,
) {
    let Some(waiting) = &mut building.waiting else { return };
    if let Some(task) = &mut waiting.task {
        busy.0 = true;
        if task.poll().is_none() {
            return;
        }
    }
    let Some(WaitingJob { request, mounted, .. }) = building.waiting.take() else { return };
    let new = StagedRun::of(mounted, request.job);
    if let Some(Err(problem)) = request.check.map(|check| check(&new.stage)) {
        return notice.complain(problem);
    }
    let [before, after] = [&run.stage.plan, &new.stage.plan].map(|plan| (&plan.name, plan.size, plan.carriage));
    changed.write(if before == after { RunChanged::Job } else { RunChanged::Machine });
    run.0 = new;
    if request.plays {
        play.write(MountedToPlay);
    }
    if let Some(news) = request.news {
        notice.tell(news);
    }
}
