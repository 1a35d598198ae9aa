//! Writing decks, with each error shown on its line.

use bevy::prelude::*;
use egui::text::LayoutJob;
use egui::{Align2, Color32, FontId, Key, ScrollArea, TextEdit, TextFormat, TextStyle, Ui, vec2};

use crate::deck::is_comment;
use crate::input::{AssetKind, Source};
use crate::window::documents::deck_text::{DeckText, Diagnostics, MountText, SaveDeck};
use crate::window::documents::opening::Intent;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Tab;
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::theme::{ALARM, DIM, GOLD, IVORY, aside, button, command, heading, menu};
use crate::window::ui::typing::DocumentId;

/// A longer text would be too slow to lay out at each keystroke.
const LONGEST: usize = 200_000;
const FIRST_CARDS: &str = ". Change these cards, and press Play\nN1 6\nN2 7\n*\nL1\nL2\nS3\nP\n";

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Edit, show_editor);
}

fn show_editor(
    mut side: SidePanel,
    mut text: ResMut<DeckText>,
    findings: Res<Diagnostics>,
    mut mount: MessageWriter<MountText>,
    mut save: MessageWriter<SaveDeck>,
    (mut ask, mut intents): (MessageWriter<AskForFile>, MessageWriter<Intent>),
    (run, mut shows_reference): (Res<CurrentRun>, Local<bool>),
) {
    side.show_wide(|ui| {
        let is_narrow = ui.available_width() < 400.0;
        heading(ui, &format!("{}{}", text.source.short_name(), if text.is_unsaved() { " (not saved)" } else { "" }));
        ui.horizontal_wrapped(|ui| {
            if button(ui, "New", "Start a deck of your own") {
                intents.write(Intent::BuiltIn(AssetKind::Decks, Source::new("new deck", FIRST_CARDS)));
            }
            menu(ui, "Examples", |ui| {
                let chosen = AssetKind::Decks.sources().filter(|deck| ui.button(deck.about()).clicked());
                intents.write_batch(chosen.map(|deck| Intent::BuiltIn(AssetKind::Decks, deck)));
            });
            let keys = command(ui.ctx(), Key::Enter);
            if button(ui, "Mount", &format!("Put these cards on the engine, and wait at the start ({keys})")) {
                mount.write_default();
            }
            if button(ui, "Save", &command(ui.ctx(), Key::S)) {
                save.write(SaveDeck);
            }
            if is_narrow {
                ui.toggle_value(&mut shows_reference, "Reference");
                return;
            }
            if button(ui, "Save as…", "Save under another name") {
                ask.write(AskForFile(DialogPurpose::SaveDeck));
            }
            if text.is_ahead_of(&run.job) {
                aside(ui, "Play will run this text.");
            }
        });
        // Always there, and of one height, so that the text does not jump as it is typed.
        egui::Panel::bottom("problems").exact_size(64.0).resizable(false).show_inside(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| list_findings(ui, &findings, &text.source.name));
        });
        let reference = |ui: &mut Ui| {
            _ = ScrollArea::vertical().id_salt("reference").auto_shrink(false).show(ui, super::card_reference::show)
        };
        if !is_narrow {
            egui::Panel::right("reference")
                .exact_size(0.4 * ui.available_width())
                .resizable(false)
                .show_inside(ui, reference);
        } else if *shows_reference {
            return reference(ui);
        }
        if text.source.text.len() > LONGEST {
            return aside(
                ui,
                "This deck is too long to edit here. Edit its file elsewhere, and it is mounted again when you save.",
            );
        }
        let id = text.id;
        let source = &mut text.bypass_change_detection().source;
        if ScrollArea::both().auto_shrink(false).show(ui, |ui| edit(ui, id, source, &findings)).inner {
            text.set_changed();
        }
    });
}

/// For what is found, and for the line that it is found on.
fn colours(findings: &Diagnostics) -> (Color32, Color32) {
    if findings.are_errors { (ALARM, Color32::from_rgb(110, 30, 20)) } else { (GOLD, Color32::from_rgb(84, 66, 16)) }
}

fn list_findings(ui: &mut Ui, findings: &Diagnostics, name: &str) {
    if findings.problems.is_empty() {
        aside(ui, "Every card is sound.");
    }
    for problem in &findings.problems {
        let (file, line) = problem.place().unwrap_or_default();
        let file = if file == name { "Line".into() } else { format!("{file}, line") };
        let advice = problem.advice().unwrap_or_default();
        ui.colored_label(colours(findings).0, format!("{file} {line}: {}; {advice}", problem.cause()));
    }
}

/// Returns whether the text has changed.
fn edit(ui: &mut Ui, id: DocumentId, Source { name, text, .. }: &mut Source, findings: &Diagnostics) -> bool {
    let font = TextStyle::Monospace.resolve(ui.style());
    let (ink, wash) = colours(findings);
    let on_line = |line: usize| findings.problems.iter().find(|problem| problem.place() == Some((name, line)));
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
        let mut job = LayoutJob::default();
        for (line, text) in (1..).zip(text.as_str().split_inclusive('\n')).chain([(0, "")]) {
            let color = if is_comment(text) { DIM } else { IVORY };
            let background = on_line(line).map_or(Color32::TRANSPARENT, |_| wash);
            job.append(text, 0.0, TextFormat { font_id: font.clone(), color, background, ..Default::default() });
        }
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let rows = ((ui.available_height() - 4.0) / ui.text_style_height(&TextStyle::Monospace).ceil()) as usize;
    let margin = egui::Margin { left: 38, right: 4, top: 2, bottom: 2 };
    let edit = TextEdit::multiline(text).id_salt(id).font(TextStyle::Monospace).margin(margin).desired_rows(rows);
    let output = edit.desired_width(f32::INFINITY).layouter(&mut layouter).show(ui);
    for (line, row) in (1..).zip(&output.galley.rows) {
        let area = row.rect().translate(output.galley_pos.to_vec2());
        if !ui.is_rect_visible(area.expand2(vec2(900.0, 0.0))) {
            continue;
        }
        let number_ink = on_line(line).map_or(DIM.gamma_multiply(0.6), |_| ink);
        ui.painter().text(area.left_top() - vec2(6.0, 0.0), Align2::RIGHT_TOP, line, font.clone(), number_ink);
        if let Some(problem) = on_line(line) {
            ui.painter().text(
                area.right_top() + vec2(12.0, 0.0),
                Align2::LEFT_TOP,
                problem.cause(),
                FontId::proportional(12.0),
                ink,
            );
        }
    }
    output.response.changed()
}
