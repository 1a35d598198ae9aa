//! Keeping a copy of unsaved work as it changes, with the run and the view, and offering it after the program has ended without asking.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use serde::{Deserialize, Serialize};

use super::deck_text::{DeckText, MountText};
use super::settings::UserStorage;
use crate::film::written::scene::Scene;
use crate::input::{Problem, Source, printable, ron_file};
use crate::platform::storage::UnsavedFile;
use crate::window::engine::run::Mount;
use crate::window::filming::scene_draft::SceneDraft;
use crate::window::link::arrival::{Arrival, EditorText};
use crate::window::link::place::{EngineView, Link, Place};
use crate::window::link::present_engine::PresentEngine;
use crate::window::presentation::Presentation;
use crate::window::schedule::{Busy, Mode, Tab};
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::notice::Notice;
use crate::window::ui::theme::{aside, button, heading};

#[derive(Default, Serialize, Deserialize)]
struct UnsavedWork {
    deck: Option<UnsavedText>,
    scene: Option<UnsavedText>,
    /// A link to the run and the view.
    #[serde(default)]
    engine: Option<String>,
    /// Whether nothing would be lost without it. It is then kept only so that a page can be reloaded.
    #[serde(default)]
    is_all_saved: bool,
}

impl UnsavedWork {
    fn engine(&self) -> Option<EngineView> {
        match self.engine.as_ref()?.parse::<Link>().ok()?.place {
            Place::Engine(engine) => Some(*engine),
            _ => None,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct UnsavedText {
    name: String,
    path: Option<PathBuf>,
    text: String,
    #[serde(default)]
    is_linked: bool,
    #[serde(default)]
    is_table: bool,
}

impl UnsavedText {
    fn of(source: &Source) -> Self {
        let Source { name, path, text, is_linked, is_table, .. } = source.clone();
        Self { name, path: path.filter(|path| path.to_str().is_some()), text, is_linked, is_table }
    }

    fn source(&self) -> Source {
        let Self { is_linked, is_table, .. } = *self;
        Source { path: self.path.clone(), is_linked, is_table, ..Source::new(&self.name, &self.text) }
    }
}

/// Work that earlier windows left. The last is on offer.
#[derive(Resource)]
struct RecoveryOffers(Vec<(UnsavedFile, UnsavedWork)>);

/// The file that has been taken up. It goes once this window has a copy of its own.
#[derive(Resource, Default)]
struct RestoredFile(Option<UnsavedFile>);

pub(super) fn plugin(app: &mut App) {
    let mut offers = Vec::new();
    for file in app.world().resource::<UserStorage>().abandoned() {
        let work: Option<UnsavedWork> = file.text().and_then(|text| ron_file::options().from_str(&text).ok());
        match work {
            Some(work) if work.is_all_saved && !file.is_own() => _ = file.discard(),
            Some(work) => offers.push((file, work)),
            None => app.world_mut().resource_mut::<Notice>().tell(format!(
                "Some unsaved work cannot be read back. It is left as it is, in {}.",
                file.path().display()
            )),
        }
    }
    app.init_resource::<RestoredFile>();
    // A page that has been reloaded simply goes on.
    if let Some((file, work)) = offers.pop_if(|offer| offer.0.is_own()) {
        offers.clear();
        restore(app.world_mut(), file, work);
    }
    app.insert_resource(RecoveryOffers(offers));
    app.add_systems(Last, keep_a_copy);
    app.add_systems(EguiPrimaryContextPass, offer.in_set(Region::Dialogs));
}

/// What was last written.
#[derive(Default, PartialEq)]
struct KeptWork {
    texts: [Option<Source>; 2],
    engine: Option<EngineView>,
    is_all_saved: bool,
}

#[derive(SystemParam)]
struct PresentWork<'w> {
    text: Res<'w, DeckText>,
    draft: Res<'w, SceneDraft>,
    engine: PresentEngine<'w>,
    arrival: Res<'w, Arrival>,
    mode: Res<'w, State<Mode>>,
    busy: Res<'w, Busy>,
}

impl PresentWork<'_> {
    /// There is none if that is as it was.
    fn changed_from(&self, last: &KeptWork) -> Option<KeptWork> {
        let Self { text, draft, .. } = self;
        let job = &self.engine.run.job;
        // A page's address has only what is mounted, and in a lesson or a film it does not have that.
        let is_page = cfg!(target_family = "wasm");
        let has_deck = text.is_unsaved() || (is_page && text.source.path.is_some());
        let is_all_saved = !text.is_unsaved() && !draft.is_unsaved();
        let has_engine = !is_all_saved || (is_page && *self.mode != Mode::Exploring);
        let texts = [has_deck.then_some(&text.source), draft.is_unsaved().then(|| draft.source())];
        let is_same_text = last.texts.each_ref().map(Option::as_ref) == texts && last.is_all_saved == is_all_saved;
        // The tick and the camera wait until they are still.
        let is_same_run = last.engine.as_ref().is_some_and(|engine| engine.job == *job);
        let is_unsettled = self.arrival.is_under_way() || (self.busy.0 && is_same_run);
        if is_same_text && is_unsettled && has_engine {
            return None;
        }
        let engine = has_engine.then(|| self.arrival.awaiting().cloned().unwrap_or_else(|| self.engine.whole()));
        let is_changed = !is_same_text || engine != last.engine;
        is_changed.then(|| KeptWork { texts: texts.map(|source| source.cloned()), engine, is_all_saved })
    }
}

fn keep_a_copy(
    present: PresentWork,
    (mut kept, mut taken): (ResMut<UserStorage>, ResMut<RestoredFile>),
    mut notice: ResMut<Notice>,
    mut last: Local<KeptWork>,
    mut has_failed: Local<bool>,
) {
    match present.changed_from(&last) {
        Some(changed) => *last = changed,
        None if taken.0.is_none() => return,
        None => {}
    }
    let [deck, scene] = last.texts.each_ref().map(|source| source.as_ref().map(UnsavedText::of));
    let link = |engine: EngineView| {
        Link { presentation: Presentation::Whole, place: Place::Engine(engine.into()) }.write().ok()
    };
    let work = UnsavedWork { deck, scene, engine: last.engine.clone().and_then(link), is_all_saved: last.is_all_saved };
    let is_empty = work.deck.is_none() && work.scene.is_none() && work.engine.is_none();
    let mut keep = || {
        let written = ron_file::options().to_string(&work).map_err(|error| Problem::new(error.to_string()))?;
        let earlier = taken.0.take();
        kept.keep_unsaved((!is_empty).then_some(&written))?;
        Ok::<_, Problem>(earlier.map_or(Ok(()), UnsavedFile::discard)?)
    };
    if let Err(problem) = keep()
        && !*has_failed
        && !work.is_all_saved
    {
        *has_failed = true;
        notice.tell(format!("Unsaved work would not survive a crash: {}.", problem.cause()));
    }
}

enum Choice {
    Restore,
    Discard,
    Later,
}

fn offer(
    mut free: ResMut<FreeArea>,
    mut commands: Commands,
    mut offers: ResMut<RecoveryOffers>,
    mut notice: ResMut<Notice>,
) {
    let Some((_, work)) = offers.0.last() else { return };
    let modal = egui::Modal::new("recovered".into()).show(&free.context(), |ui| {
        ui.set_max_width(ui.ctx().viewport_rect().width().min(560.0) - 40.0);
        heading(ui, "Some work was not saved last time");
        if let Some(deck) = &work.deck {
            ui.label(format!(
                "The {} {}, which begins:",
                if deck.is_table { "table" } else { "deck" },
                printable(&deck.name, 70)
            ));
            for line in deck.text.lines().take(3) {
                ui.monospace(printable(line, 60));
            }
        }
        if let Some(scene) = work.scene.as_ref().and_then(|scene| Scene::read(&scene.source()).ok()) {
            aside(ui, format!("A scene, as far as shot {}.", scene.shots.len()));
        }
        let choices = [
            (Choice::Restore, "Restore it", "Go on where you left off"),
            (Choice::Discard, "Discard it", "This cannot be undone"),
            (Choice::Later, "Not now", "It will be offered at the next start"),
        ];
        ui.horizontal(|ui| choices.into_iter().filter(|(_, text, tip)| button(ui, text, tip)).last()).inner
    });
    let later = modal.should_close().then_some(Choice::Later);
    let Some(choice) = modal.inner.map(|chosen| chosen.0).or(later) else { return };
    let Some((file, work)) = offers.0.pop() else { return };
    match choice {
        Choice::Restore => {
            // A window holds one deck and one scene, so any others wait for another start.
            offers.0.clear();
            commands.queue(move |world: &mut World| restore(world, file, work));
        }
        Choice::Discard => file.discard().unwrap_or_else(|error| notice.complain(Problem::from(error))),
        Choice::Later => offers.0.clear(),
    }
}

fn restore(world: &mut World, file: UnsavedFile, work: UnsavedWork) {
    if let Some(deck) = &work.deck {
        world.insert_resource(DeckText::recovered(deck.source()));
    }
    let scene = work.scene.as_ref().map(UnsavedText::source);
    if let Some(Err(problem)) = scene.clone().map(|source| world.resource_mut::<SceneDraft>().recover(source)) {
        world.resource_mut::<Notice>().complain(problem.within("your scene"));
    }
    let text = match work.deck {
        None => EditorText::Replace,
        Some(_) if file.is_own() || scene.is_some() => EditorText::Keep,
        Some(_) => EditorText::Mount,
    };
    match work.engine() {
        // If the page's address leads to an engine, that is the one.
        Some(engine) if file.is_own() => world.resource_mut::<Arrival>().await_the_user(engine, text),
        Some(engine) => world.resource_mut::<Arrival>().set_out_with(Place::Engine(engine.into()), text),
        None if file.is_own() => {}
        None => mount_without_a_link(world, scene),
    }
    world.insert_resource(RestoredFile(Some(file)));
}

/// For a run that was too large for a link, and for work that was kept before links were.
fn mount_without_a_link(world: &mut World, scene: Option<Source>) {
    world.resource_mut::<NextState<Tab>>().set(if scene.is_some() { Tab::Film } else { Tab::Edit });
    match scene.map(|source| Scene::read(&source).and_then(|scene| scene.engine.job(None, &source))) {
        None => _ = world.write_message(MountText::default()),
        Some(Ok(job)) => _ = world.write_message(Mount::from(job)),
        Some(Err(problem)) => world.resource_mut::<Notice>().complain(problem.within("your scene")),
    }
}
