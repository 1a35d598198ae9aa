//! Writing decks, with each error shown on its line.

use std::time::SystemTime;

use egui::text::LayoutJob;
use egui::{Color32, ScrollArea, TextEdit, TextFormat, TextStyle, Ui};

use super::explorer::Explorer;
use super::files::Errand;
use super::theme::{ALARM, DIM, GOLD, IVORY, aside, button, heading};
use crate::deck::{Deck, DeckOptions, Size, is_comment};
use crate::input::{Problem, Source};
use crate::journal::job::{Job, Work};
use crate::plan::{MOST_COLUMNS, MachineOptions};
use crate::platform::AtomicFile;

/// A longer text would be too slow to lay out at each keystroke.
const LONGEST: usize = 200_000;

pub struct Editor {
    pub source: Source,
    /// The text as it last was on disk, or as it came.
    saved: String,
    pub modified: Option<SystemTime>,
    problems: Vec<Problem>,
    /// Whether they are only warnings.
    is_sound: bool,
}

pub fn modified(source: &Source) -> Option<SystemTime> {
    source.path.as_ref()?.metadata().ok()?.modified().ok()
}

impl Editor {
    pub fn of(job: &Job) -> Self {
        match &job.work {
            Work::Deck(source, _) => Self::holding(source.clone()),
            Work::Polynomial(_) => Self::holding(Source::new("new deck", "")),
        }
    }

    pub fn holding(source: Source) -> Self {
        Self { saved: source.text.clone(), modified: modified(&source), source, problems: Vec::new(), is_sound: true }
    }

    pub fn is_unsaved(&self) -> bool {
        self.source.text != self.saved
    }

    fn ink(&self) -> Color32 {
        if self.is_sound { GOLD } else { ALARM }
    }

    fn on_line(&self, line: usize) -> Option<&Problem> {
        self.problems.iter().find(|problem| problem.place() == Some((&self.source.name, line)))
    }

    fn text(&mut self, ui: &mut Ui) -> bool {
        let font = TextStyle::Monospace.resolve(ui.style());
        let faulty: Vec<usize> = self
            .problems
            .iter()
            .filter_map(Problem::place)
            .filter(|place| place.0 == self.source.name)
            .map(|place| place.1)
            .collect();
        let ink = self.ink();
        let wash = if self.is_sound { Color32::from_rgb(84, 66, 16) } else { Color32::from_rgb(110, 30, 20) };
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
            let mut job = LayoutJob::default();
            for (line, text) in (1..).zip(text.as_str().split_inclusive('\n')).chain([(0, "")]) {
                let color = if is_comment(text) { DIM } else { IVORY };
                let background = if faulty.contains(&line) { wash } else { Color32::TRANSPARENT };
                job.append(text, 0.0, TextFormat { font_id: font.clone(), color, background, ..Default::default() });
            }
            ui.fonts_mut(|fonts| fonts.layout_job(job))
        };
        let margin = egui::Margin { left: 38, right: 4, top: 2, bottom: 2 };
        let edit = TextEdit::multiline(&mut self.source.text)
            .id_salt("deck")
            .font(TextStyle::Monospace)
            .margin(margin)
            .desired_rows(24);
        let output = edit.desired_width(f32::INFINITY).layouter(&mut layouter).show(ui);
        for (line, row) in (1..).zip(&output.galley.rows) {
            let area = row.rect().translate(output.galley_pos.to_vec2());
            if ui.is_rect_visible(area.expand2(egui::vec2(900.0, 0.0))) {
                let problem = self.on_line(line);
                let number_ink = if problem.is_some() { ink } else { DIM.gamma_multiply(0.6) };
                ui.painter().text(
                    area.left_top() - egui::vec2(6.0, 0.0),
                    egui::Align2::RIGHT_TOP,
                    line,
                    font.clone(),
                    number_ink,
                );
                if let Some(problem) = problem {
                    ui.painter().text(
                        area.right_top() + egui::vec2(12.0, 0.0),
                        egui::Align2::LEFT_TOP,
                        problem.cause(),
                        egui::FontId::proportional(12.0),
                        ink,
                    );
                }
            }
        }
        output.response.changed()
    }
}

impl Explorer {
    /// The present machine if it reads cards, with the editor's text on it.
    fn edited_job(&self) -> Job {
        let (machine, options) = match &self.player.job.work {
            Work::Deck(mounted, options) => {
                let set = if *mounted == self.editor.source { options.set.clone() } else { Vec::new() };
                (self.player.job.machine.clone(), DeckOptions { set, ..options.clone() })
            }
            Work::Polynomial(_) => (MachineOptions::default(), DeckOptions::default()),
        };
        let Source { name, text, path, guess } = &self.editor.source;
        Job {
            machine,
            work: Work::Deck(Source { path: path.clone(), guess: *guess, ..Source::new(name, text) }, options),
        }
    }

    pub fn check_text(&mut self) {
        let Job { machine, work: Work::Deck(source, options) } = self.edited_job() else { return };
        let figures = if self.player.stage.plan.mill.is_some() { self.player.stage.plan.size.figures } else { 50 };
        let size = Size { figures, columns: machine.columns.unwrap_or(MOST_COLUMNS) };
        let prepared = Deck::prepare(source, size, &options);
        self.editor.is_sound = prepared.is_ok();
        self.editor.problems = prepared.map_or_else(|problems| problems.0, |deck| deck.warnings().to_vec());
        self.editor.problems.truncate(200);
    }

    pub(super) fn mount_text(&mut self) -> bool {
        self.check_text();
        self.mount(self.edited_job())
    }

    pub(super) fn save_deck(&mut self) {
        let Some(path) = self.editor.source.path.clone() else { return self.files.ask(Errand::SaveDeck) };
        let written = AtomicFile::new(&path).and_then(|file| file.write(self.editor.source.text.as_bytes()));
        if written.is_ok() {
            self.editor = Editor::holding(Source { guess: None, ..self.editor.source.clone() });
            self.check_text();
        }
        self.report(written.map(|()| format!("Saved {}.", path.display())).map_err(Into::into));
    }

    pub(super) fn deck(&mut self, ui: &mut Ui) {
        let name = std::path::Path::new(&self.editor.source.name)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        heading(ui, &format!("{name}{}", if self.editor.is_unsaved() { " (not saved)" } else { "" }));
        ui.horizontal(|ui| {
            if button(ui, "Mount", "Put these cards on the engine, and start again (Ctrl+Enter)") {
                self.mount_text();
            }
            if button(ui, "Save", "Ctrl+S") {
                self.save_deck();
            }
            if button(ui, "Save as…", "Save under another name") {
                self.files.ask(Errand::SaveDeck);
            }
        });
        // Always there, and of one height, so that the text does not jump as it is typed.
        egui::Panel::bottom("problems").exact_size(64.0).resizable(false).show_inside(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match &self.editor.problems[..] {
                [] => aside(ui, "Every card is sound."),
                problems => {
                    for problem in problems {
                        let (file, line) = problem.place().unwrap_or_default();
                        let file =
                            if file == self.editor.source.name { "Line".into() } else { format!("{file}, line") };
                        let text =
                            format!("{file} {line}: {}; {}", problem.cause(), problem.advice().unwrap_or_default());
                        ui.colored_label(self.editor.ink(), text);
                    }
                }
            });
        });
        if self.editor.source.text.len() > LONGEST {
            return aside(
                ui,
                "This deck is too long to edit here. Edit its file elsewhere, and it is mounted again when you save.",
            );
        }
        if ScrollArea::both().auto_shrink(false).show(ui, |ui| self.editor.text(ui)).inner {
            self.check_text();
        }
    }
}
