//! The window's states, and the order of a frame.

use std::time::Duration;

use bevy::prelude::*;

/// How long the engine may run in one frame, so that the window never freezes.
pub const BUDGET: Duration = Duration::from_millis(25);

/// Whether a page still hides the window behind its still. Whatever the first picture can do without waits till then.
#[derive(Resource, Default, Deref, DerefMut)]
pub struct Covered(pub bool);

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    #[default]
    Exploring,
    Home,
    Theatre,
    Screening,
    Learning,
}

/// The panel at the side, while exploring.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Tab {
    #[default]
    Closed,
    Part,
    Cards,
    Numbers,
    Barrel,
    Timing,
    Table,
    Paper,
    Edit,
    Machine,
    Film,
}

impl Tab {
    /// Whether it is for making and saving things, which a gallery's visitor cannot.
    pub fn has_files(self) -> bool {
        matches!(self, Self::Edit | Self::Film)
    }
}

/// `Update`, in order. Each step may write messages for those after it.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Files are saved, and changes to them noticed.
    Save,
    /// Decks, scenes and plans are opened.
    Open,
    /// The editor's text becomes a job.
    Prepare,
    /// The engine is replaced or altered.
    Mount,
    /// Whatever belonged to the old engine follows suit, and the user's other requests are met.
    Respond,
    /// Time passes.
    Advance,
    /// The camera and the lights follow the engine.
    Follow,
    /// The picture is made afresh, if what it shows has changed.
    Draw,
}

/// Whether anything is still moving or being worked out, so that another frame is wanted at once.
#[derive(Resource, Default, Deref, DerefMut)]
pub struct Busy(pub bool);

#[derive(Resource)]
pub struct FrameTime {
    /// Since the last frame, but never so long that the engine would leap.
    pub seconds: f64,
    /// Smoothed, so that one slow frame does not change how the engine is shown.
    pub usual_seconds: f64,
}

impl FrameTime {
    /// How long the engine may run toward a tick that has been asked for. Where drawing is slow it is given as long
    /// as the drawing takes, or a long search would be nearly all pictures of the way there.
    pub fn seeking_budget(&self) -> Duration {
        Duration::from_secs_f64(self.seconds / 2.0).clamp(BUDGET, 4 * BUDGET)
    }
}

pub(super) fn plugin(app: &mut App) {
    use Step::*;
    app.init_state::<Mode>().init_state::<Tab>().init_resource::<Busy>().init_resource::<Covered>();
    app.insert_resource(FrameTime { seconds: 0.0, usual_seconds: 1.0 / 60.0 });
    app.configure_sets(Update, (Save, Open, Prepare, Mount, Respond, Advance, Follow, Draw).chain());
    app.add_systems(PreUpdate, begin_frame).add_systems(Last, await_transitions);
}

fn begin_frame(time: Res<Time<Real>>, mut frame: ResMut<FrameTime>, mut busy: ResMut<Busy>) {
    // A wait for the user is no measure of how long frames take.
    frame.seconds = time.delta_secs_f64().min(if busy.0 { 0.5 } else { frame.usual_seconds });
    if busy.0 {
        frame.usual_seconds += 0.2 * (frame.seconds.max(1.0 / 240.0) - frame.usual_seconds);
    }
    busy.0 = false;
}

pub fn await_transitions(mode: Res<NextState<Mode>>, tab: Res<NextState<Tab>>, mut busy: ResMut<Busy>) {
    busy.0 |= !matches!((&*mode, &*tab), (NextState::Unchanged, NextState::Unchanged));
}
