//! Opening, reloading and quitting, and never losing unsaved work without asking.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::deck_text::{DeckText, MountText, SaveDeck};
use super::loading::{Cue, Loading};
use super::settings::Settings;
use crate::deck::Deck;
use crate::exact::TableSpec;
use crate::input::{AssetKind, Decoding, Problems, Source, is_ron};
use crate::journal::job::{Job, Work};
use crate::plan::{Machine, MachineOptions};
use crate::window::engine::run::{CurrentRun, Mount};
use crate::window::filming::recording::BackgroundRecording;
use crate::window::filming::scene_draft::{SaveScene, SceneDraft};
use crate::window::link::arrival::Arrival;
use crate::window::link::place::Place;
use crate::window::schedule::{Mode, Step, Tab};
use crate::window::ui::dialogs::{DialogPurpose, FileChosen, OpenDialog};
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::notice::Notice;
use crate::window::ui::theme::heading;

/// Something that may replace unsaved work.
#[derive(Message, Clone)]
pub enum Intent {
    Open(PathBuf),
    BuiltIn(AssetKind, Source),
    /// A scene for the Film panel, or an empty one.
    Edit(Source),
    NewScene,
    GoTo(Place),
    /// The deck's file has changed on disk.
    Reload,
    Quit,
}

/// The latest intent, while it waits for the user to say what is to become of unsaved work.
#[derive(Resource, Default)]
pub struct Pending {
    intent: Option<Intent>,
    may_discard: bool,
    /// What it would cost.
    loss: Option<UnsavedKind>,
}

impl Pending {
    #[cfg(target_family = "wasm")]
    pub fn is_waiting(&self) -> bool {
        self.intent.is_some()
    }
}

#[derive(Clone, Copy)]
enum UnsavedKind {
    Deck,
    Scene,
    Recording,
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Intent>().init_resource::<Pending>();
    app.add_systems(Update, (notice_files, carry_out).chain().in_set(Step::Open));
    app.add_systems(EguiPrimaryContextPass, confirm.in_set(Region::Dialogs));
}

/// An encoding that was named for the first deck goes on serving for files that are not UTF-8.
fn decoding(run: &CurrentRun) -> Decoding {
    match &run.job.work {
        Work::Deck(_, options) => options.encoding.map_or(Decoding::Detect, Decoding::Utf8Or),
        Work::Polynomial(_) => Decoding::Detect,
    }
}

fn notice_files(
    mut chosen: MessageReader<FileChosen>,
    (text, run): (Res<DeckText>, Res<CurrentRun>),
    (dialog, pending): (Res<OpenDialog>, Res<Pending>),
    mut intents: MessageWriter<Intent>,
) {
    let opened = chosen.read().filter_map(|file| file.path_for(DialogPurpose::Open));
    intents.write_batch(opened.map(|path| Intent::Open(path.to_owned())));
    if !dialog.is_open() && pending.intent.is_none() && text.changed_on_disk(decoding(&run)).is_some() {
        intents.write(Intent::Reload);
    }
}

/// Of files that were given together, the one to open: a scene, or else a deck that no other includes, or else a plan.
pub fn main_file(paths: &[PathBuf]) -> Option<PathBuf> {
    let sources: Vec<(&PathBuf, Source)> =
        paths.iter().filter_map(|path| Some((path, Source::read(path).ok()?))).collect();
    let inclusions = |source: &Source| {
        let lines =
            source.text.lines().map(str::to_lowercase).filter(|line| line.starts_with('a') && line.contains("include"));
        lines.collect::<Vec<_>>()
    };
    let rank = |(path, source): &&(&PathBuf, Source)| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let others = sources.iter().filter(|other| other.0 != *path);
        let is_included = others.flat_map(|other| inclusions(&other.1)).any(|line| line.contains(&stem));
        let kind = [AssetKind::Scenes, AssetKind::Decks].iter().position(|kind| *kind == source.kind());
        (
            kind.unwrap_or(2),
            is_included,
            inclusions(source).is_empty(),
            path.extension().is_none_or(|ending| ending != "ae") && !source.is_table,
        )
    };
    sources.iter().min_by_key(rank).map(|source| source.0).or(paths.first()).cloned()
}

#[derive(SystemParam)]
struct Opener<'w> {
    loading: ResMut<'w, Loading>,
    run: Res<'w, CurrentRun>,
    text: ResMut<'w, DeckText>,
    draft: ResMut<'w, SceneDraft>,
    recording: Option<Res<'w, BackgroundRecording>>,
    mount_text: MessageWriter<'w, MountText>,
    mount: MessageWriter<'w, Mount>,
    settings: ResMut<'w, Settings>,
    states: (Res<'w, State<Mode>>, Res<'w, State<Tab>>),
    next: (ResMut<'w, NextState<Mode>>, ResMut<'w, NextState<Tab>>),
}

fn carry_out(
    mut intents: MessageReader<Intent>,
    mut pending: ResMut<Pending>,
    mut opener: Opener,
    mut arrival: ResMut<Arrival>,
    mut notice: ResMut<Notice>,
    mut exit: MessageWriter<AppExit>,
) {
    if let Some(intent) = intents.read().last() {
        *pending = Pending { intent: Some(opener.meaning(intent.clone())), ..default() };
    }
    pending.loss = pending.intent.as_ref().and_then(|intent| opener.loss(intent)).filter(|_| !pending.may_discard);
    // A recording has to clear its unfinished file away before the program ends.
    if let (Some(Intent::Quit), None, Some(recording)) = (&pending.intent, pending.loss, &opener.recording) {
        return recording.stop();
    }
    let is_free = pending.loss.is_none();
    let opened = match pending.intent.take_if(|_| is_free) {
        None => return,
        Some(Intent::Quit) => {
            opener.text.discard_changes();
            *opener.draft = SceneDraft::default();
            exit.write(AppExit::Success);
            Ok(())
        }
        Some(Intent::NewScene) => {
            *opener.draft = SceneDraft::default();
            Ok(())
        }
        Some(Intent::Edit(source)) => opener.edit(source),
        Some(Intent::GoTo(place)) => {
            arrival.set_out(place);
            Ok(())
        }
        Some(Intent::BuiltIn(kind, source)) => opener.open(kind, source),
        Some(Intent::Open(path)) => opener.open_file(path),
        Some(Intent::Reload) => opener.reload(),
    };
    opened.unwrap_or_else(|problems| notice.complain(problems));
}

impl Opener<'_> {
    /// With the Film panel open, a scene's file is opened to be changed.
    fn meaning(&self, intent: Intent) -> Intent {
        let is_filming =
            *self.states.1 == Tab::Film && matches!(self.states.0.get(), Mode::Exploring | Mode::Screening);
        match &intent {
            Intent::Open(path) if is_filming && is_ron(path) => {
                Source::read(path).ok().filter(|source| source.kind() == AssetKind::Scenes).map_or(intent, Intent::Edit)
            }
            _ => intent,
        }
    }

    fn loss(&self, intent: &Intent) -> Option<UnsavedKind> {
        let deck = self.text.is_unsaved().then_some(UnsavedKind::Deck);
        let scene = self.draft.is_unsaved().then_some(UnsavedKind::Scene);
        match intent {
            Intent::Open(path) => deck.filter(|_| !is_ron(path)),
            Intent::BuiltIn(kind, _) => deck.filter(|_| *kind == AssetKind::Decks),
            Intent::GoTo(place) => deck.filter(|_| place.replaces(&self.text, &self.run.job)),
            Intent::Reload => deck,
            Intent::Edit(_) | Intent::NewScene => scene,
            Intent::Quit => deck.or(scene).or(self.recording.as_ref().map(|_| UnsavedKind::Recording)),
        }
    }

    fn edit(&mut self, source: Source) -> Result<(), Problems> {
        if let Some(path) = &source.path {
            self.settings.remember(path);
        }
        self.draft.open(source)?;
        self.next.0.set(Mode::Exploring);
        self.next.1.set(Tab::Film);
        Ok(())
    }

    fn open_file(&mut self, path: PathBuf) -> Result<(), Problems> {
        let source = Deck::recognised(Source::read_as(&path, decoding(&self.run))?);
        self.settings.remember(&path);
        self.open(source.kind(), source)
    }

    fn reload(&mut self) -> Result<(), Problems> {
        let path = self.text.source.path.clone().unwrap_or_default();
        self.text.refresh(Source::read_as(&path, decoding(&self.run))?);
        let news = Some("The deck's file has changed, and has been mounted again.");
        self.mount_text.write(MountText { news, ..default() });
        Ok(())
    }

    fn open(&mut self, kind: AssetKind, source: Source) -> Result<(), Problems> {
        match kind {
            AssetKind::Scenes | AssetKind::Lessons => self.loading.begin(source, Cue::Start),
            AssetKind::Plans | AssetKind::FirstPlans => self.change_plan(source.path.unwrap_or(source.name.into()))?,
            AssetKind::Decks | AssetKind::Library => {
                *self.text = DeckText::holding(source);
                self.mount_text.write_default();
            }
        }
        Ok(())
    }

    /// Builds another machine, and gives it the editor's deck or the present table. If it cannot do that, the user is told.
    fn change_plan(&mut self, plan: PathBuf) -> Result<(), Problems> {
        let machine = MachineOptions { plan, ..MachineOptions::default() };
        let reads_cards = Machine::new(&machine)?.plan.mill.is_some();
        let (usual, name) = match AssetKind::Decks.get("primes").filter(|_| reads_cards) {
            Some(primes) => (Work::Deck(primes, Default::default()), "the deck `primes`"),
            None => (Work::Polynomial(TableSpec::default()), "the table of x² + x + 41"),
        };
        let own = match &self.run.job.work {
            _ if reads_cards => (!self.text.source.text.trim().is_empty()).then(|| self.text.job(&self.run.job).work),
            Work::Polynomial(table) => Some(Work::Polynomial(table.clone())),
            Work::Deck(..) => None,
        };
        let on_it = |work| Job::new(machine.clone(), work);
        let why = match own.map(on_it).map(|job| (job.mount(), job)) {
            Some((Ok(_), job)) => {
                self.mount.write(job.into());
                return Ok(());
            }
            Some((Err(problems), _)) => format!("This machine cannot do what you had: {}.", problems.0[0].cause()),
            None if reads_cards => "This machine needs cards.".into(),
            None => "This machine reads no cards, so your deck waits in the editor.".into(),
        };
        let job = on_it(usual);
        job.mount()?;
        if reads_cards && !self.text.is_unsaved() {
            *self.text = DeckText::of(&job);
        }
        self.mount.write(Mount { news: Some(format!("{why} It has been given {name}.")), ..job.into() });
        Ok(())
    }
}

fn confirm(
    mut free: ResMut<FreeArea>,
    mut pending: ResMut<Pending>,
    dialog: Res<OpenDialog>,
    mut save_deck: MessageWriter<SaveDeck>,
    mut save_scene: MessageWriter<SaveScene>,
) {
    let Some(loss) = pending.loss.filter(|_| pending.intent.is_some() && !dialog.is_open()) else { return };
    let modal = egui::Modal::new("unsaved".into()).show(&free.context(), |ui| {
        ui.set_max_width(ui.ctx().viewport_rect().width().min(480.0) - 40.0);
        let (question, discarding) = match loss {
            UnsavedKind::Deck => ("The deck has changes that are not saved", "Discard mine"),
            UnsavedKind::Scene => ("Your scene is not saved", "Discard mine"),
            UnsavedKind::Recording => ("A film is being recorded", "Stop it and quit"),
        };
        heading(ui, question);
        if matches!(pending.intent, Some(Intent::Reload)) {
            ui.label("Its file has been changed by another program too.");
        }
        ui.horizontal(|ui| {
            match loss {
                UnsavedKind::Deck if ui.button("Save mine").clicked() => _ = save_deck.write(SaveDeck),
                UnsavedKind::Scene if ui.button("Save mine").clicked() => _ = save_scene.write(SaveScene),
                _ => {}
            }
            pending.may_discard |= ui.button(discarding).clicked();
            pending.intent.take_if(|_| ui.button("Cancel").clicked());
        });
    });
    pending.intent.take_if(|_| modal.should_close());
}
