//! Following the number as the user plays and steps. While the engine is paused, what is shown depends only on the tick.

use std::collections::BTreeMap;

use bevy::prelude::*;
use glam::Vec3Swizzles;

use super::orbit_camera::{CameraControl, CameraRequest, OrbitCamera, fly};
use super::pointed::PointedColumns;
use super::selection::{Selection, Shown};
use crate::geometry::solids::footprint::bounds;
use crate::journal::explaining::at_work::{AtWork, is_under_way, top_in_use};
use crate::journal::explaining::flow::Flow;
use crate::journal::seeking::timeline::Timeline;
use crate::plan::StackId;
use crate::view::following::{FollowedAxes, LINGER_SECONDS, ValueTags};
use crate::view::pacing::Pacing;
use crate::window::documents::settings::Settings;
use crate::window::engine::playback::{Now, Playback};
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::schedule::{FrameTime, Mode, Step};

/// At speed, values are read no oftener than this.
const READING_SECONDS: f64 = 0.5;
const LATEST_ROWS: usize = 8;
/// A viewpoint with more stacks than this in it is not a look at any of them.
const MOST_LOOKED_AT: usize = 12;

/// What is shown of the work. It changes only when the picture must.
#[derive(Resource, Clone, Default, PartialEq, Deref)]
pub struct Followed {
    #[deref]
    axes: FollowedAxes,
    /// Left out at speeds at which they could not be followed.
    pub steps: Vec<[StackId; 2]>,
    pub tags: ValueTags,
}

/// The stacks of the latest viewpoint, which stay solid.
#[derive(Resource, Default, Deref)]
pub struct LookedAt(pub Vec<StackId>);

/// When things were last needed, in seconds of playing.
#[derive(Resource, Default)]
struct RecentUse {
    clock: f64,
    stacks: BTreeMap<StackId, f64>,
    top: (usize, f64),
    read: f64,
    /// The tick at which the engine is paused, once its work has been found.
    paused_at: Option<u64>,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Followed>().init_resource::<RecentUse>().init_resource::<LookedAt>();
    app.add_systems(Update, heed_the_user.in_set(Step::Advance));
    app.add_systems(Update, (follow, aim).chain().in_set(Step::Follow).before(fly).run_if(in_state(Mode::Exploring)));
}

fn heed_the_user(
    mut changes: MessageReader<RunChanged>,
    mut looks: MessageReader<CameraRequest>,
    run: Res<CurrentRun>,
    mut lately: ResMut<RecentUse>,
    mut looked_at: ResMut<LookedAt>,
) {
    if changes.read().count() > 0 {
        *lately = RecentUse::default();
    }
    for look in looks.read() {
        let (CameraRequest::At(name) | CameraRequest::StartAt(name)) = look else { continue };
        let (low, high) = bounds(run.stage.viewpoint(name, None).map(|view| view.subject).unwrap_or_default());
        let stacks = run.stage.plan.floor.stacks.iter_enumerated();
        let within: Vec<StackId> = stacks
            .filter(|(_, stack)| stack.at.max(low.xz()).min(high.xz()) == stack.at && low.x < high.x)
            .map(|(id, _)| id)
            .collect();
        looked_at.0 = if within.len() <= MOST_LOOKED_AT && name != "engine" { within } else { Vec::new() };
    }
}

impl RecentUse {
    fn work(&self) -> AtWork {
        AtWork { stacks: self.stacks.keys().copied().collect(), top: self.top.0 }
    }

    fn pause(&mut self, timeline: &mut Timeline) {
        if self.paused_at != Some(timeline.tick()) {
            let work = AtWork::of(timeline);
            self.stacks = work.stacks.into_iter().map(|stack| (stack, self.clock)).collect();
            self.top = (work.top, self.clock);
            self.paused_at = Some(timeline.tick());
        }
    }

    fn play_on(&mut self, timeline: &Timeline, now: &Now, mut working: Vec<StackId>) {
        let plan = timeline.plan();
        let mut linger = LINGER_SECONDS;
        if now.pacing == Pacing::Lapsing {
            linger = f64::INFINITY;
            // Whole operations pass between frames, so the table says which columns they used.
            let columns = timeline.rows().rev().take(LATEST_ROWS).flat_map(|row| row.left.keys());
            working.extend(columns.filter_map(|&column| Some(plan.floor.columns().get(column)?.0)));
        }
        let clock = self.clock;
        let before = self.work().stacks;
        // Between cards nothing is at work, and the picture stays as it was.
        if !working.is_empty() {
            self.stacks.retain(|_, seen| clock - *seen < linger);
            self.stacks.extend(working.into_iter().map(|stack| (stack, clock)));
        }
        let stacks = self.work().stacks;
        let top = top_in_use(plan, &*now.after, &stacks);
        if top >= self.top.0 || (stacks != before && clock - self.top.1 >= linger) {
            self.top = (top, clock);
        }
        self.paused_at = None;
    }
}

fn follow(
    mut run: ResMut<CurrentRun>,
    (now, playback): (Res<Now>, Res<Playback>),
    (settings, shown): (Res<Settings>, Res<Shown>),
    (selection, looked_at): (Res<Selection>, Res<LookedAt>),
    frame: Res<FrameTime>,
    mut lately: ResMut<RecentUse>,
    mut followed: ResMut<Followed>,
) {
    if !settings.follows_the_number || !shown.allows_following() || !is_under_way(&run.timeline) {
        *lately = RecentUse::default();
        followed.set_if_neq(Followed::default());
        return;
    }
    let flow = Flow::of(&run.stage.plan, &*now.after);
    let is_playing = playback.is_playing();
    if is_playing {
        lately.clock += frame.seconds;
        lately.play_on(&run.timeline, &now, flow.stacks);
    } else {
        lately.pause(&mut run.timeline);
    }
    let axes = FollowedAxes::of(lately.work(), &looked_at, selection.0, &run.stage);
    let is_slow = now.pacing == Pacing::Stopping || !is_playing;
    let tags = if is_slow || axes.stacks != followed.stacks || lately.clock - lately.read >= READING_SECONDS {
        lately.read = lately.clock;
        ValueTags::of(&run.timeline, &axes.stacks)
    } else {
        followed.tags.clone()
    };
    let steps = if now.pacing == Pacing::Lapsing && is_playing { Vec::new() } else { flow.steps };
    followed.set_if_neq(Followed { axes, steps, tags });
}

fn aim(
    (followed, pointed): (Res<Followed>, Res<PointedColumns>),
    run: Res<CurrentRun>,
    camera: Res<OrbitCamera>,
    mut control: ResMut<CameraControl>,
) {
    if !followed.is_changed() && !pointed.is_changed() {
        return;
    }
    let work = followed.viewpoint(&run.stage.plan, &pointed.stacks(&run));
    control.frame_the_work(work, *camera);
}
