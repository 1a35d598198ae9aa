//! Keeping a copy of unsaved work as it changes, and offering it after the program has ended without asking.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use serde::{Deserialize, Serialize};

use super::deck_text::{DeckText, MountText};
use super::layout::{Region, Room};
use super::notice::Notice;
use super::run::{CurrentRun, Mount};
use super::scene_draft::SceneDraft;
use super::schedule::Tab;
use super::settings::UserStorage;
use super::theme::{aside, button, heading};
use crate::film::scene::{Scene, Shot};
use crate::input::{Problem, Source, printable, ron_file};
use crate::platform::storage::UnsavedFile;

#[derive(Default, Serialize, Deserialize)]
struct UnsavedWork {
    deck: Option<UnsavedDeck>,
    scene: Option<Scene>,
}

#[derive(Serialize, Deserialize)]
struct UnsavedDeck {
    name: String,
    path: Option<PathBuf>,
    text: String,
}

/// Work that earlier windows left. The last is on offer.
#[derive(Resource)]
struct Offers(Vec<(UnsavedFile, UnsavedWork)>);

/// The file that has been taken up. It goes once this window has a copy of its own.
#[derive(Resource, Default)]
struct TakenUp(Option<UnsavedFile>);

pub(super) fn plugin(app: &mut App) {
    let mut offers = Vec::new();
    for file in app.world().resource::<UserStorage>().abandoned() {
        let work = Source::read(file.path()).ok().and_then(|source| ron_file::options().from_str(&source.text).ok());
        match work {
            Some(work) => offers.push((file, work)),
            None => app.world_mut().resource_mut::<Notice>().tell(format!(
                "Some unsaved work cannot be read back. It is left as it is, in {}.",
                file.path().display()
            )),
        }
    }
    app.insert_resource(Offers(offers)).init_resource::<TakenUp>();
    app.add_systems(Last, keep_a_copy);
    app.add_systems(EguiPrimaryContextPass, offer.in_set(Region::Dialogs));
}

fn keep_a_copy(
    (text, draft, run): (Res<DeckText>, Res<SceneDraft>, Res<CurrentRun>),
    (mut kept, mut taken): (ResMut<UserStorage>, ResMut<TakenUp>),
    mut notice: ResMut<Notice>,
    mut copied: Local<(Option<Source>, Vec<Shot>)>,
    mut has_failed: Local<bool>,
) {
    let deck = text.is_unsaved().then_some(&text.source);
    let shots = if draft.is_unsaved() { &draft.shots[..] } else { &[] };
    if (copied.0.as_ref(), &copied.1[..]) == (deck, shots) && taken.0.is_none() {
        return;
    }
    *copied = (deck.cloned(), shots.to_vec());
    let work = UnsavedWork {
        deck: deck.cloned().map(|Source { name, path, text, .. }| UnsavedDeck {
            name,
            path: path.filter(|path| path.to_str().is_some()),
            text,
        }),
        scene: draft.is_unsaved().then(|| draft.scene(&run.job, None)),
    };
    let mut keep = || {
        let written = ron_file::options().to_string(&work).map_err(|error| Problem::new(error.to_string()))?;
        let earlier = taken.0.take();
        kept.keep_unsaved((work.deck.is_some() || work.scene.is_some()).then_some(&written))?;
        Ok::<_, Problem>(earlier.map_or(Ok(()), UnsavedFile::discard)?)
    };
    if let Err(problem) = keep()
        && !std::mem::replace(&mut *has_failed, true)
    {
        notice.tell(format!("Unsaved work would not survive a crash: {}.", problem.cause()));
    }
}

enum Choice {
    Restore,
    Discard,
    Later,
}

fn offer(mut room: ResMut<Room>, mut commands: Commands, mut offers: ResMut<Offers>, mut notice: ResMut<Notice>) {
    let Some((_, work)) = offers.0.last() else { return };
    let modal = egui::Modal::new("recovered".into()).show(&room.context(), |ui| {
        heading(ui, "Some work was not saved last time");
        if let Some(deck) = &work.deck {
            ui.label(format!("The deck {}, which begins:", printable(&deck.name, 70)));
            deck.text.lines().take(3).for_each(|line| _ = ui.monospace(printable(line, 60)));
        }
        work.scene.iter().for_each(|scene| aside(ui, format!("A scene, as far as shot {}.", scene.shots.len())));
        let choices = [
            (Choice::Restore, "Restore it", "Go on where you left off"),
            (Choice::Discard, "Discard it", "It cannot be had back"),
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
    if let Some(UnsavedDeck { name, path, text }) = work.deck {
        world.insert_resource(DeckText::recovered(Source { name, path, text, guess: None }));
        world.resource_mut::<NextState<Tab>>().set(Tab::Edit);
        if work.scene.is_none() {
            world.write_message(MountText::default());
        }
    }
    if let Some(scene) = work.scene {
        match scene.engine.job(None, &Source::new("your scene", "")) {
            Ok(job) => _ = world.write_message(Mount::from(job)),
            Err(problem) => world.resource_mut::<Notice>().complain(problem.within("your scene")),
        }
        world.resource_mut::<SceneDraft>().shots = scene.shots;
        world.resource_mut::<NextState<Tab>>().set(Tab::Film);
    }
    world.insert_resource(TakenUp(Some(file)));
}
