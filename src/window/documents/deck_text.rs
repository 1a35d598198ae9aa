//! The deck that is being written: checking and saving it.

use std::path::PathBuf;

use bevy::prelude::*;

use super::settings::Settings;
use crate::deck::{Deck, DeckOptions, Size};
use crate::input::{Decoding, Problem, Source};
use crate::journal::job::{Job, Work};
use crate::plan::{MOST_COLUMNS, MachineOptions};
use crate::platform::AtomicFile;
use crate::platform::watch::FileWatch;
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::schedule::Step;
use crate::window::ui::dialogs::{AskForFile, DeckName, DialogPurpose, FileChosen};
use crate::window::ui::notice::Notice;
use crate::window::ui::typing::DocumentId;

#[derive(Resource)]
pub struct DeckText {
    pub source: Source,
    /// The text as it last was on disk, or as it came.
    saved: String,
    watch: Option<FileWatch>,
    pub id: DocumentId,
    /// Whether the engine's deck is this text, or an earlier form of it.
    pub has_been_mounted: bool,
}

/// What is wrong with the text, or else what is doubtful in it.
#[derive(Resource, Default)]
pub struct Diagnostics {
    pub problems: Vec<Problem>,
    pub are_errors: bool,
    /// Whether a deck would be sound as a table, or a table as a deck.
    pub is_sound_otherwise: bool,
    /// The cards of a table, as they were when it was last sound.
    pub table: Option<Deck>,
}

#[derive(Message)]
pub struct SaveDeck;

/// Puts the text on the engine.
#[derive(Message, Default)]
pub struct MountText {
    /// What to say if that succeeds.
    pub news: Option<&'static str>,
    /// Whether all else that has been typed goes with it, and it is then played.
    pub is_for_play: bool,
}

impl DeckText {
    pub fn of(job: &Job) -> Self {
        match &job.work {
            Work::Deck(source, _) => Self { has_been_mounted: true, ..Self::holding(source.clone()) },
            Work::Polynomial(_) => Self::holding(Source::new("new deck", "")),
        }
    }

    pub fn holding(source: Source) -> Self {
        let watch = source.path.as_deref().and_then(FileWatch::new);
        Self { saved: source.text.clone(), watch, source, id: DocumentId::default(), has_been_mounted: false }
    }

    /// The same document, as its file now has it.
    pub fn refresh(&mut self, source: Source) {
        let source = Source { is_table: self.source.is_table, ..source };
        *self = Self { id: self.id, has_been_mounted: self.has_been_mounted, ..Self::holding(source) };
    }

    /// Makes a table of a deck, or a deck of a table. Its file's name would then be wrong for it.
    pub fn read_as(&mut self, is_table: bool) {
        let name = if is_table { "new table" } else { "new deck" };
        let source = Source { is_table, is_linked: self.source.is_linked, ..Source::new(name, &self.source.text) };
        *self = Self { saved: String::new(), ..Self::holding(source) };
    }

    /// Text that was never saved.
    pub fn recovered(source: Source) -> Self {
        let on_disk = source.path.as_deref().and_then(|path| Source::read(path).ok());
        Self {
            saved: on_disk.map(|file| file.text).unwrap_or_default(),
            has_been_mounted: true,
            ..Self::holding(source)
        }
    }

    pub fn discard_changes(&mut self) {
        self.source.text.clone_from(&self.saved);
    }

    /// Whether it is not what the engine has on it.
    pub fn is_ahead_of(&self, job: &Job) -> bool {
        match &job.work {
            Work::Deck(mounted, _) => {
                mounted.text != Source::new("", &self.source.text).text || mounted.is_table != self.source.is_table
            }
            Work::Polynomial(_) => !self.source.text.trim().is_empty(),
        }
    }

    pub fn is_unsaved(&self) -> bool {
        self.source.text != self.saved
    }

    /// The file, if another program has just changed it.
    pub fn changed_on_disk(&self, decoding: Decoding) -> Option<Source> {
        let path = self.source.path.as_deref().filter(|_| self.watch.as_ref().is_some_and(FileWatch::has_changed))?;
        Source::read_as(path, decoding).ok().filter(|read| read.text != self.saved)
    }

    /// The present machine if it reads cards, with this text on it.
    pub fn job(&self, present: &Job) -> Job {
        let (machine, options) = match &present.work {
            Work::Deck(mounted, options) => {
                let set =
                    if self.has_been_mounted && *mounted == self.source { options.set.clone() } else { Vec::new() };
                (present.machine.clone(), DeckOptions { set, ..options.clone() })
            }
            Work::Polynomial(_) => (MachineOptions::default(), DeckOptions::default()),
        };
        let text = Source::new("", &self.source.text).text;
        Job::new(machine, Work::Deck(Source { text, ..self.source.clone() }, options))
    }
}

pub(super) fn plugin(app: &mut App) {
    let text = DeckText::of(&app.world().resource::<CurrentRun>().job);
    app.add_message::<SaveDeck>().add_message::<MountText>().insert_resource(text).init_resource::<Diagnostics>();
    app.add_systems(Update, (save, remember_the_file).chain().in_set(Step::Save));
    let is_stale = resource_changed::<DeckText>.or_eager(on_message::<MountText>).or_eager(on_message::<RunChanged>);
    app.add_systems(Update, check.run_if(is_stale).in_set(Step::Prepare));
    app.add_systems(Update, note_the_mounting.in_set(Step::Respond).run_if(on_message::<RunChanged>));
}

fn save(
    mut requests: MessageReader<SaveDeck>,
    mut chosen: MessageReader<FileChosen>,
    mut text: ResMut<DeckText>,
    mut ask: MessageWriter<AskForFile>,
    mut notice: ResMut<Notice>,
) {
    let named = chosen.read().filter_map(|file| file.path_for(DialogPurpose::SaveDeck)).last();
    if requests.read().count() == 0 && named.is_none() {
        return;
    }
    let Some(path) = named.or(text.source.path.as_deref()).map(ToOwned::to_owned) else {
        ask.write(AskForFile(DialogPurpose::SaveDeck));
        return;
    };
    let written = AtomicFile::new(&path).and_then(|file| file.write(text.source.text.as_bytes()));
    let name = path.display().to_string();
    notice.report(written.clone().map(|()| format!("Saved {name}.")));
    if written.is_ok() {
        let saved = Source::saved(&path, text.source.text.clone());
        text.refresh(saved);
    }
}

fn remember_the_file(text: Res<DeckText>, mut settings: ResMut<Settings>, mut last: Local<Option<PathBuf>>) {
    if *last != text.source.path {
        last.clone_from(&text.source.path);
        for path in &last {
            settings.remember(path);
        }
    }
}

pub(super) fn check(
    text: Res<DeckText>,
    run: Res<CurrentRun>,
    mut findings: ResMut<Diagnostics>,
    mut name: ResMut<DeckName>,
    mut document: Local<Option<DocumentId>>,
) {
    *name = DeckName { name: text.source.short_name(), is_table: text.source.is_table };
    if document.replace(text.id) != Some(text.id) {
        findings.table = None;
    }
    let Job { machine, work: Work::Deck(source, options), .. } = text.job(&run.job) else { return };
    let figures = if run.stage.plan.mill.is_some() { run.stage.plan.size.figures } else { 50 };
    let prepared = Deck::prepare(source, Size { figures, columns: machine.columns.unwrap_or(MOST_COLUMNS) }, &options);
    findings.are_errors = prepared.is_err();
    let problems = match prepared {
        Ok(deck) if deck.program.is_some() => findings.table.insert(deck).warnings().to_vec(),
        Ok(deck) => deck.warnings().to_vec(),
        Err(problems) => problems.0,
    };
    let is_clean = |deck: Deck| !text.source.is_table || deck.warnings().is_empty();
    findings.is_sound_otherwise =
        !problems.is_empty() && Deck::read_as(&text.source, !text.source.is_table).is_some_and(is_clean);
    findings.problems = problems.into_iter().take(200).map(Problem::for_the_window).collect();
}

fn note_the_mounting(mut text: ResMut<DeckText>, run: Res<CurrentRun>) {
    let is_on_the_engine = !text.is_ahead_of(&run.job);
    text.bypass_change_detection().has_been_mounted |= is_on_the_engine;
}
