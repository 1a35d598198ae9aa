//! The place that the window shows, and copying a link to it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::place::{Link, Place};
use super::present_engine::PresentEngine;
use crate::film::rehearsing::script::{Script, StagedRun};
use crate::input::Problem;
use crate::platform::{files, settings};
use crate::window::documents::loading::Cue;
use crate::window::modes::learning::lesson::Lesson;
use crate::window::modes::screening::{Playhead, Screening};
use crate::window::modes::theatre::race::Race;
use crate::window::presentation::Presentation;
use crate::window::schedule::Mode;
use crate::window::ui::layout::Region;
use crate::window::ui::notice::Notice;

#[derive(Message)]
pub struct CopyLink;

#[derive(SystemParam)]
pub struct PresentPlace<'w> {
    mode: Res<'w, State<Mode>>,
    engine: PresentEngine<'w>,
    lesson: Option<Res<'w, Lesson>>,
    screening: Option<Res<'w, Screening>>,
    playhead: Res<'w, Playhead>,
    race: Option<Res<'w, Race>>,
}

fn scene(script: &Script, cue: Cue) -> Result<Place, Problem> {
    let needs_a_file = |run: &StagedRun| {
        let has_files =
            run.timeline.engine().deck().sources.iter().filter_map(|source| source.path.as_deref()).any(files::is_file);
        has_files || run.job.machine.plan_file().is_some()
    };
    if script.music.is_some()
        || script.shots.iter().any(|timed| timed.voice.is_some())
        || script.runs.iter().any(needs_a_file)
    {
        return Err(Problem::new("this scene names other files, which a link cannot hold")
            .hint("write its deck in `cards`, or send the files"));
    }
    Ok(Place::Scene(script.source.clone(), cue))
}

impl PresentPlace<'_> {
    /// The fragment of a link to it.
    pub fn fragment(&self) -> Result<String, Problem> {
        let place = match (self.mode.get(), &self.lesson, &self.screening) {
            (Mode::Home, ..) => Place::Home,
            (Mode::Theatre, ..) => {
                Place::Theatre(self.race.as_ref().map(|race| race.sum.replace(' ', "").replace('−', "-")))
            }
            (Mode::Learning, Some(lesson), _) => scene(&lesson.script, Cue::Step(lesson.view.step))?,
            (Mode::Screening, _, Some(film)) if self.playhead.playing => scene(film, Cue::Start)?,
            (Mode::Screening, _, Some(film)) => scene(film, Cue::Seconds(self.playhead.seconds))?,
            _ => Place::Engine(self.engine.whole().into()),
        };
        Link { presentation: Presentation::Whole, place }.write()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<CopyLink>()
        .add_systems(EguiPrimaryContextPass, copy.in_set(Region::Floating).run_if(on_message::<CopyLink>));
}

/// Google Classroom takes no more, by its reference for a `Link`.
const LONGEST_FOR_A_CLASS: usize = 2024;

fn warning_of(link: &str) -> Option<String> {
    let length = link.chars().count();
    (length > LONGEST_FOR_A_CLASS)
        .then(|| format!("It has {length} characters, and Google Classroom takes only {LONGEST_FOR_A_CLASS}."))
}

/// The page says whether it could be copied, once the browser has told it.
#[cfg(target_family = "wasm")]
fn copy(place: PresentPlace, mut notice: ResMut<Notice>) {
    notice.clear();
    match place.fragment().map(|fragment| settings::site_address().unwrap_or_default() + &fragment) {
        Ok(link) => crate::platform::host::share_link(&link, warning_of(&link)),
        Err(problem) => notice.complain(problem),
    }
}

#[cfg(not(target_family = "wasm"))]
fn copy(mut free: ResMut<crate::window::ui::layout::FreeArea>, place: PresentPlace, mut notice: ResMut<Notice>) {
    notice.report(place.fragment().map(|fragment| {
        let site = settings::site_address();
        let link = format!("{}{fragment}", site.as_deref().unwrap_or_default());
        let mut news = String::from("A link to this is copied.");
        if site.is_none() {
            news += " Give it to `babbage view` in quotation marks, or put it after the address of the site.";
        }
        if let Some(warning) = warning_of(&link) {
            news += &format!(" {warning} For a class, save the deck or the scene, and attach that file.");
        }
        free.context().copy_text(link);
        news
    }));
}
