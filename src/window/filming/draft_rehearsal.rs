//! Rehearsing the Film panel's scene after each change, while the window goes on.

use bevy::prelude::*;

use super::scene_draft::SceneDraft;
use crate::film::rehearsing::script::Script;
use crate::input::ron_outline::Outline;
use crate::input::{Problem, Problems, Source};
use crate::platform::threads::Task;
use crate::window::modes::screening::{Playhead, Screening};
use crate::window::schedule::{Busy, Mode, Step, Tab};
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::notice::Notice;

/// Something that needs the scene to be sound, and so may have to wait for the rehearsal.
#[derive(Clone, Copy)]
pub enum AfterRehearsal {
    Preview,
    /// To stand in the middle of a shot.
    See(usize),
    Scrub(f64),
    Record,
}

#[derive(Resource, Default)]
pub struct DraftRehearsal {
    pub wish: Option<AfterRehearsal>,
    pub problems: Option<Problems>,
    /// What is being rehearsed, or was last.
    source: Option<Source>,
    task: Option<Task<Result<Script, Problems>>>,
}

/// Sent when `Screening` has the draft as it now stands.
#[derive(Message)]
pub struct Rehearsed;

/// Whether the Film panel is in sight: beside the engine, or beside its own scene.
pub fn is_editing(mode: Res<State<Mode>>, tab: Res<State<Tab>>, screening: Option<Res<Screening>>) -> bool {
    *tab == Tab::Film
        && (*mode == Mode::Exploring || (*mode == Mode::Screening && screening.is_some_and(|own| own.is_draft)))
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<DraftRehearsal>().add_message::<Rehearsed>();
    app.add_systems(Update, (rehearse, grant).chain().in_set(Step::Save).run_if(is_editing));
}

/// The user may never have seen the scene's text, so a fault is placed by its shot.
fn by_shot(source: &Source, problem: &Problem) -> Problem {
    let line_of = |at: usize| source.text[..at].matches('\n').count() + 1;
    let line = problem.place().filter(|place| place.0 == source.name).map(|place| place.1);
    let shots = Outline::of_list(&source.text, "shots").map(|list| list.items).unwrap_or_default();
    let shot = line
        .and_then(|line| shots.iter().position(|shot| (line_of(shot.start())..=line_of(shot.end())).contains(&line)));
    shot.map_or(problem.clone(), |shot| problem.within(&format!("shot {}", shot + 1)))
}

fn rehearse(
    mut commands: Commands,
    draft: Res<SceneDraft>,
    mut own: ResMut<DraftRehearsal>,
    screening: Option<Res<Screening>>,
    mut playhead: ResMut<Playhead>,
    (present, mut mode): (Res<State<Mode>>, ResMut<NextState<Mode>>),
    mut busy: ResMut<Busy>,
) {
    let has_script = screening.is_some_and(|screening| screening.is_draft);
    if draft.shots().is_empty() {
        *own = DraftRehearsal::default();
        if *present == Mode::Screening {
            mode.set(Mode::Exploring);
        }
        return;
    }
    if own.source.as_ref() != Some(draft.source()) || !(has_script || own.task.is_some() || own.problems.is_some()) {
        own.source = Some(draft.source().clone());
        own.task = Some(Script::read_meanwhile(draft.source().clone(), std::sync::Arc::new(Ok)));
    }
    busy.0 |= own.task.is_some();
    let Some(script) = own.task.as_mut().and_then(Task::poll) else { return };
    own.task = None;
    let placed = |problems: Problems| {
        Problems(problems.iter().map(|problem| by_shot(draft.source(), problem)).collect()).for_the_window()
    };
    own.problems = script.as_ref().err().cloned().map(placed);
    if let Ok(script) = script {
        playhead.seconds = playhead.seconds.min(script.seconds());
        commands.insert_resource(Screening { script, is_draft: true });
        commands.write_message(Rehearsed);
    }
}

fn grant(
    mut own: ResMut<DraftRehearsal>,
    screening: Option<Res<Screening>>,
    mut playhead: ResMut<Playhead>,
    mut mode: ResMut<NextState<Mode>>,
    mut ask: MessageWriter<AskForFile>,
    mut notice: ResMut<Notice>,
) {
    let is_ready = own.task.is_none();
    let Some(wish) = own.wish.take_if(|_| is_ready) else { return };
    if let Some(problems) = &own.problems {
        return notice.complain(problems.clone());
    }
    let Some(script) = screening else { return };
    *playhead = match wish {
        AfterRehearsal::Preview => Playhead { playing: true, ..default() },
        AfterRehearsal::See(shot) => Playhead {
            seconds: script.shots.get(shot).map_or(0.0, |timed| timed.start + timed.seconds / 2.0),
            ..default()
        },
        AfterRehearsal::Scrub(seconds) => Playhead { seconds, ..default() },
        AfterRehearsal::Record => {
            ask.write(AskForFile(DialogPurpose::Record));
            return;
        }
    };
    mode.as_mut().set_if_neq(Mode::Screening);
}
