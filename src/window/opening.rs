//! Opening, reloading and quitting, and never losing unsaved work without asking.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::deck_text::{DeckText, MountText, SaveDeck};
use super::dialogs::{AskForFile, DialogPurpose, FileChosen, OpenDialog};
use super::layout::{Region, Room};
use super::loading::Loading;
use super::notice::Notice;
use super::run::{CurrentRun, Mount};
use super::scene_draft::SceneDraft;
use super::schedule::Step;
use super::settings::Settings;
use super::theme::heading;
use crate::exact::TableSpec;
use crate::input::{AssetKind, Decoding, Problems, Source, is_ron};
use crate::journal::job::{Job, Work};
use crate::plan::{Machine, MachineOptions};

/// Something that may replace unsaved work.
#[derive(Message, Clone)]
pub enum Intent {
    Open(PathBuf),
    BuiltIn(AssetKind, Source),
    /// The deck's file has changed on disk.
    Reload,
    Quit,
}

/// The latest intent, while it waits for the user to say what is to become of unsaved work.
#[derive(Resource, Default)]
struct Pending {
    intent: Option<Intent>,
    may_discard: bool,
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

fn would_lose_work(intent: &Intent, text: &DeckText, draft: &SceneDraft) -> bool {
    match intent {
        Intent::Open(path) => text.is_unsaved() && !is_ron(path),
        Intent::BuiltIn(kind, _) => text.is_unsaved() && *kind == AssetKind::Decks,
        Intent::Reload => text.is_unsaved(),
        Intent::Quit => text.is_unsaved() || draft.is_unsaved(),
    }
}

#[derive(SystemParam)]
struct Opener<'w> {
    loading: ResMut<'w, Loading>,
    run: Res<'w, CurrentRun>,
    text: ResMut<'w, DeckText>,
    mount_text: MessageWriter<'w, MountText>,
    mount: MessageWriter<'w, Mount>,
    settings: ResMut<'w, Settings>,
}

fn carry_out(
    mut intents: MessageReader<Intent>,
    mut pending: ResMut<Pending>,
    mut draft: ResMut<SceneDraft>,
    mut opener: Opener,
    mut notice: ResMut<Notice>,
    mut exit: MessageWriter<AppExit>,
) {
    if let Some(intent) = intents.read().last() {
        *pending = Pending { intent: Some(intent.clone()), may_discard: false };
    }
    let may_discard = pending.may_discard;
    let intent = pending.intent.take_if(|intent| may_discard || !would_lose_work(intent, &opener.text, &draft));
    let opened = match intent {
        None => return,
        Some(Intent::Quit) => {
            opener.text.discard_changes();
            draft.shots.clear();
            exit.write(AppExit::Success);
            Ok(())
        }
        Some(Intent::BuiltIn(kind, source)) => opener.open(kind, source, None),
        Some(Intent::Open(path)) => opener.open_file(path, None),
        Some(Intent::Reload) => {
            let path = opener.text.source.path.clone().unwrap_or_default();
            opener.open_file(path, Some("The deck's file has changed, and has been mounted again."))
        }
    };
    opened.unwrap_or_else(|problems| notice.complain(problems));
}

impl Opener<'_> {
    fn open_file(&mut self, path: PathBuf, news: Option<&'static str>) -> Result<(), Problems> {
        let source = Source::read_as(&path, decoding(&self.run))?;
        self.settings.remember(&path);
        self.open(source.kind(), source, news)
    }

    fn open(&mut self, kind: AssetKind, source: Source, news: Option<&'static str>) -> Result<(), Problems> {
        match kind {
            AssetKind::Scenes | AssetKind::Lessons => self.loading.begin(source),
            AssetKind::Plans => self.change_plan(source.path.unwrap_or(source.name.into()))?,
            AssetKind::Decks | AssetKind::Library => {
                *self.text = DeckText::holding(source);
                self.mount_text.write(MountText(news));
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
        let on_it = |work| Job { machine: machine.clone(), work };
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
        self.mount.write(Mount { job, news: Some(format!("{why} It has been given {name}.")) });
        Ok(())
    }
}

fn confirm(
    mut room: ResMut<Room>,
    mut pending: ResMut<Pending>,
    (text, dialog): (Res<DeckText>, Res<OpenDialog>),
    mut save_deck: MessageWriter<SaveDeck>,
    mut ask: MessageWriter<AskForFile>,
) {
    let Some(intent) = pending.intent.clone().filter(|_| !dialog.is_open()) else { return };
    let modal = egui::Modal::new("unsaved".into()).show(&room.context(), |ui| {
        heading(
            ui,
            if text.is_unsaved() { "The deck has changes that are not saved" } else { "Your scene is not saved" },
        );
        if matches!(intent, Intent::Reload) {
            ui.label("Its file has been changed by another program too.");
        }
        ui.horizontal(|ui| {
            match (ui.button("Save mine").clicked(), text.is_unsaved()) {
                (true, true) => _ = save_deck.write(SaveDeck),
                (true, false) => _ = ask.write(AskForFile(DialogPurpose::SaveScene)),
                (false, _) => {}
            }
            pending.may_discard |= ui.button("Discard mine").clicked();
            pending.intent.take_if(|_| ui.button("Cancel").clicked());
        });
    });
    pending.intent.take_if(|_| modal.should_close());
}
