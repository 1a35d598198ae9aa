//! Keeping a copy of unsaved work as it changes, and offering it after the program has ended without asking.

use std::path::PathBuf;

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
use crate::window::schedule::Tab;
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::notice::Notice;
use crate::window::ui::theme::{aside, button, heading};

#[derive(Default, Serialize, Deserialize)]
struct UnsavedWork {
    deck: Option<UnsavedText>,
    scene: Option<UnsavedText>,
}

#[derive(Serialize, Deserialize)]
struct UnsavedText {
    name: String,
    path: Option<PathBuf>,
    text: String,
    #[serde(default)]
    is_linked: bool,
}

impl UnsavedText {
    fn of(source: &Source) -> Self {
        let Source { name, path, text, is_linked, .. } = source.clone();
        Self { name, path: path.filter(|path| path.to_str().is_some()), text, is_linked }
    }

    fn source(&self) -> Source {
        Source { path: self.path.clone(), is_linked: self.is_linked, ..Source::new(&self.name, &self.text) }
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
        let work = file.text().and_then(|text| ron_file::options().from_str(&text).ok());
        match work {
            Some(work) => offers.push((file, work)),
            None => app.world_mut().resource_mut::<Notice>().tell(format!(
                "Some unsaved work cannot be read back. It is left as it is, in {}.",
                file.path().display()
            )),
        }
    }
    app.init_resource::<RestoredFile>();
    // A page that has been reloaded simply goes on, and its address has said what is on the engine.
    if let Some((file, work)) = offers.pop_if(|offer| offer.0.is_own()) {
        offers.clear();
        restore(app.world_mut(), file, work);
    }
    app.insert_resource(RecoveryOffers(offers));
    app.add_systems(Last, keep_a_copy);
    app.add_systems(EguiPrimaryContextPass, offer.in_set(Region::Dialogs));
}

fn keep_a_copy(
    (text, draft): (Res<DeckText>, Res<SceneDraft>),
    (mut kept, mut taken): (ResMut<UserStorage>, ResMut<RestoredFile>),
    mut notice: ResMut<Notice>,
    mut copied: Local<[Option<Source>; 2]>,
    mut has_failed: Local<bool>,
) {
    let unsaved = [text.is_unsaved().then_some(&text.source), draft.is_unsaved().then(|| draft.source())];
    if copied.each_ref().map(Option::as_ref) == unsaved && taken.0.is_none() {
        return;
    }
    *copied = unsaved.map(|source| source.cloned());
    let [deck, scene] = unsaved.map(|source| source.map(UnsavedText::of));
    let work = UnsavedWork { deck, scene };
    let mut keep = || {
        let written = ron_file::options().to_string(&work).map_err(|error| Problem::new(error.to_string()))?;
        let earlier = taken.0.take();
        kept.keep_unsaved((work.deck.is_some() || work.scene.is_some()).then_some(&written))?;
        Ok::<_, Problem>(earlier.map_or(Ok(()), UnsavedFile::discard)?)
    };
    if let Err(problem) = keep()
        && !*has_failed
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
            ui.label(format!("The deck {}, which begins:", printable(&deck.name, 70)));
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
    let mounts = !file.is_own();
    if let Some(deck) = &work.deck {
        world.insert_resource(DeckText::recovered(deck.source()));
        if mounts && work.scene.is_none() {
            world.write_message(MountText::default());
        }
    }
    if let Some(source) = work.scene.as_ref().map(UnsavedText::source) {
        let job = Scene::read(&source).and_then(|scene| scene.engine.job(None, &source));
        match world.resource_mut::<SceneDraft>().recover(source).and(job) {
            Ok(job) if mounts => _ = world.write_message(Mount::from(job)),
            Ok(_) => {}
            Err(problem) => world.resource_mut::<Notice>().complain(problem.within("your scene")),
        }
    }
    if mounts {
        world.resource_mut::<NextState<Tab>>().set(if work.scene.is_some() { Tab::Film } else { Tab::Edit });
    }
    world.insert_resource(RestoredFile(Some(file)));
}
