//! Opening, saving and reloading, and never losing unsaved text without asking.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Context, Modal};
use egui_file_dialog::{DialogState, FileDialog};

use super::editor::{Editor, modified};
use super::explorer::{Explorer, Mode, Tab};
use super::studio::Screening;
use super::theme::heading;
use crate::exact::TableSpec;
use crate::film::script::Script;
use crate::input::{Shelf, Source};
use crate::journal::job::{Job, Work};
use crate::plan::{Machine, MachineOptions};

/// Something that may replace the editor's text.
pub enum Intent {
    Open(PathBuf),
    BuiltIn(Shelf, Source),
    /// The file has changed on disk.
    Reload,
    Quit,
}

/// What a file's name is being asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Errand {
    Open,
    SaveDeck,
    SaveScene,
    Screenshot,
    Record,
}

#[derive(Default)]
pub struct Files {
    dialog: Option<(FileDialog, Errand)>,
    /// Waits for the user to say what is to become of unsaved work.
    pending: Option<Intent>,
    looked: Option<Instant>,
    pub screenshot: Option<PathBuf>,
    pub quitting: bool,
}

impl Files {
    pub fn ask(&mut self, errand: Errand) {
        let (title, name) = match errand {
            Errand::Open => ("Open a deck, a scene or a plan", ""),
            Errand::SaveDeck => ("Save the deck", "deck.ae"),
            Errand::SaveScene => ("Save the scene", "scene.ron"),
            Errand::Screenshot => ("Save a screenshot", "engine.png"),
            Errand::Record => ("Record a film", "film.mp4"),
        };
        let dialog = FileDialog::new().title(title).default_file_name(name).default_size([720.0, 400.0]);
        let mut dialog = dialog.anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
        if errand == Errand::Open {
            dialog.pick_file()
        } else {
            dialog.save_file()
        }
        self.dialog = Some((dialog, errand));
    }

    pub fn is_asking(&self) -> bool {
        self.dialog.is_some() || self.pending.is_some()
    }
}

impl Explorer {
    pub fn intend(&mut self, intent: Intent) {
        let replaces_text = match &intent {
            Intent::Open(path) => !crate::input::is_ron(path),
            Intent::BuiltIn(shelf, _) => *shelf == Shelf::Decks,
            Intent::Reload | Intent::Quit => true,
        };
        if (replaces_text && self.editor.is_unsaved()) || (matches!(intent, Intent::Quit) && self.studio.unsaved) {
            self.files.pending = Some(intent);
        } else {
            self.carry_out(intent);
        }
    }

    fn carry_out(&mut self, intent: Intent) {
        let reloading = matches!(intent, Intent::Reload);
        let found = match intent {
            Intent::Quit => return self.files.quitting = true,
            Intent::BuiltIn(shelf, source) => Ok((shelf, source)),
            Intent::Open(path) => Source::read(&path).map(|source| (source.shelf(), source)),
            Intent::Reload => Source::read(self.editor.source.path.as_deref().unwrap_or(Path::new("")))
                .map(|source| (Shelf::Decks, source)),
        };
        match found {
            Err(problem) => self.report(Err(problem.into())),
            Ok((Shelf::Scenes, source)) => match Script::read(&source, Ok) {
                Ok(script) => (self.mode, self.welcome) = (Mode::Screening(Box::new(Screening::of(script))), false),
                Err(problems) => self.report(Err(problems)),
            },
            Ok((Shelf::Plans, source)) => self.change_plan(source.path.unwrap_or(source.name.into())),
            Ok((_, source)) => {
                self.editor = Editor::holding(source);
                if !self.mount_text() {
                    (self.tab, self.mode, self.welcome) = (Some(Tab::Deck), Mode::Engine, false);
                } else if reloading {
                    self.report(Ok("The deck's file has changed, and has been mounted again.".into()));
                }
            }
        }
    }

    /// Builds another machine, and gives it the present work if it can do it.
    pub(super) fn change_plan(&mut self, plan: PathBuf) {
        let machine = MachineOptions { plan, ..MachineOptions::default() };
        let reads_cards = match Machine::new(&machine) {
            Ok(built) => built.plan.mill.is_some(),
            Err(problems) => return self.report(Err(problems)),
        };
        let usual = match Shelf::Decks.get("primes").filter(|_| reads_cards) {
            Some(primes) => Work::Deck(primes, Default::default()),
            None => Work::Polynomial(TableSpec::default()),
        };
        let same = Job { machine: machine.clone(), work: self.player.job.work.clone() };
        let job = if same.mount().is_ok() { same } else { Job { machine, work: usual } };
        if self.mount(job) && reads_cards && !self.editor.is_unsaved() {
            self.editor = Editor::of(&self.player.job);
        }
    }

    pub(super) fn watch_files(&mut self) {
        if let Some(news) = self.studio.finished() {
            self.report(news);
        }
        if self.files.looked.is_some_and(|looked| looked.elapsed() < Duration::from_millis(400))
            || self.files.is_asking()
        {
            return;
        }
        self.files.looked = Some(Instant::now());
        if let Some(now) = modified(&self.editor.source).filter(|now| Some(*now) != self.editor.modified) {
            self.editor.modified = Some(now);
            self.intend(Intent::Reload);
        }
    }

    pub(super) fn dialogs(&mut self, context: &Context) {
        if let Some((dialog, errand)) = &mut self.files.dialog {
            let (errand, open) = (*errand, *dialog.update(context).state() == DialogState::Open);
            let picked = dialog.take_picked();
            self.files.dialog.take_if(|_| !open);
            picked.into_iter().for_each(|path| self.use_file(errand, path));
        } else if let Some(intent) = self.files.pending.take() {
            Modal::new("unsaved".into()).show(context, |ui| self.confirm(ui, intent));
        }
    }

    fn confirm(&mut self, ui: &mut egui::Ui, intent: Intent) {
        let is_deck = self.editor.is_unsaved();
        heading(ui, if is_deck { "The deck has changes that are not saved" } else { "Your scene is not saved" });
        if matches!(intent, Intent::Reload) {
            ui.label("Its file has been changed by another program too.");
        }
        let [save, discard, keep] =
            ui.horizontal(|ui| ["Save mine", "Discard mine", "Cancel"].map(|text| ui.button(text).clicked())).inner;
        match (save, is_deck) {
            (true, true) => self.save_deck(),
            (true, false) => self.files.ask(Errand::SaveScene),
            _ => {}
        }
        if discard {
            self.carry_out(intent);
        } else if save && !self.files.is_asking() && !matches!(self.notice, Some(Err(_))) {
            self.intend(intent);
        } else if !keep && !save {
            self.files.pending = Some(intent);
        }
    }

    pub(super) fn use_file(&mut self, errand: Errand, path: PathBuf) {
        match errand {
            Errand::Open => self.intend(Intent::Open(path)),
            Errand::Screenshot => self.files.screenshot = Some(path),
            Errand::SaveDeck => {
                (self.editor.source.name, self.editor.source.path) = (path.display().to_string(), Some(path));
                self.editor.modified = modified(&self.editor.source);
                self.save_deck();
            }
            Errand::SaveScene | Errand::Record => {
                let (studio, job) = (&mut self.studio, &self.player.job);
                let done = if errand == Errand::Record {
                    studio.record(job, &path, self.quality)
                } else {
                    studio.save(job, &path)
                };
                self.report(done.map_err(Into::into));
            }
        }
    }
}
