//! The deck that is being written: checking, saving and mounting it.

use std::path::PathBuf;

use bevy::prelude::*;

use super::settings::Settings;
use crate::deck::{Deck, DeckOptions, Size};
use crate::input::{Decoding, Problem, Source};
use crate::journal::job::{Job, Work};
use crate::plan::{MOST_COLUMNS, MachineOptions};
use crate::platform::AtomicFile;
use crate::platform::watch::FileWatch;
use crate::window::engine::run::{CurrentRun, Mount};
use crate::window::schedule::{Mode, Step, Tab};
use crate::window::ui::dialogs::{AskForFile, DialogPurpose, FileChosen};
use crate::window::ui::notice::Notice;

#[derive(Resource)]
pub struct DeckText {
    pub source: Source,
    /// The text as it last was on disk, or as it came.
    saved: String,
    watch: Option<FileWatch>,
}

/// What is wrong with the text, or else what is doubtful in it.
#[derive(Resource, Default)]
pub struct Diagnostics {
    pub problems: Vec<Problem>,
    pub are_errors: bool,
}

#[derive(Message)]
pub struct SaveDeck;

/// Puts the text on the engine, with something to say if that succeeds.
#[derive(Message, Default)]
pub struct MountText(pub Option<&'static str>);

impl DeckText {
    pub fn of(job: &Job) -> Self {
        match &job.work {
            Work::Deck(source, _) => Self::holding(source.clone()),
            Work::Polynomial(_) => Self::holding(Source::new("new deck", "")),
        }
    }

    pub fn holding(source: Source) -> Self {
        Self { saved: source.text.clone(), watch: source.path.as_deref().and_then(FileWatch::new), source }
    }

    /// Text that was never saved.
    pub fn recovered(source: Source) -> Self {
        let on_disk = source.path.as_deref().and_then(|path| Source::read(path).ok());
        Self { saved: on_disk.map(|file| file.text).unwrap_or_default(), ..Self::holding(source) }
    }

    pub fn discard_changes(&mut self) {
        self.source.text.clone_from(&self.saved);
    }

    /// Whether it is not what the engine has on it.
    pub fn is_ahead_of(&self, job: &Job) -> bool {
        match &job.work {
            Work::Deck(mounted, _) => mounted.text != Source::new("", &self.source.text).text,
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
                let set = if *mounted == self.source { options.set.clone() } else { Vec::new() };
                (present.machine.clone(), DeckOptions { set, ..options.clone() })
            }
            Work::Polynomial(_) => (MachineOptions::default(), DeckOptions::default()),
        };
        let text = Source::new("", &self.source.text).text;
        Job { machine, work: Work::Deck(Source { text, ..self.source.clone() }, options) }
    }
}

pub(super) fn plugin(app: &mut App) {
    let text = DeckText::of(&app.world().resource::<CurrentRun>().job);
    app.add_message::<SaveDeck>().add_message::<MountText>().insert_resource(text).init_resource::<Diagnostics>();
    app.add_systems(Update, (save, remember_the_file).chain().in_set(Step::Save));
    let is_stale = resource_changed::<DeckText>.or_eager(on_message::<MountText>);
    app.add_systems(Update, (check.run_if(is_stale), mount).chain().in_set(Step::Prepare));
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
        *text = DeckText::holding(Source::saved(&path, text.source.text.clone()));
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

fn check(text: Res<DeckText>, run: Res<CurrentRun>, mut findings: ResMut<Diagnostics>) {
    let Job { machine, work: Work::Deck(source, options) } = text.job(&run.job) else { return };
    let figures = if run.stage.plan.mill.is_some() { run.stage.plan.size.figures } else { 50 };
    let prepared = Deck::prepare(source, Size { figures, columns: machine.columns.unwrap_or(MOST_COLUMNS) }, &options);
    findings.are_errors = prepared.is_err();
    findings.problems = prepared.map_or_else(|problems| problems.0, |deck| deck.warnings().to_vec());
    findings.problems.truncate(200);
}

fn mount(
    mut requests: MessageReader<MountText>,
    (text, findings): (Res<DeckText>, Res<Diagnostics>),
    run: Res<CurrentRun>,
    mut mounts: MessageWriter<Mount>,
    mut mode: ResMut<NextState<Mode>>,
    mut tab: ResMut<NextState<Tab>>,
) {
    let Some(&MountText(news)) = requests.read().last() else { return };
    let swapped = run
        .stage
        .plan
        .mill
        .is_none()
        .then_some("A Difference Engine reads no cards, so this is the Analytical Engine.");
    mounts.write(Mount { job: text.job(&run.job), news: swapped.or(news).map(Into::into) });
    if findings.are_errors {
        mode.set(Mode::Exploring);
        tab.set(Tab::Edit);
    }
}
