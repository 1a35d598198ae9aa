//! The Edit panel's buttons, and how it is shared out.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use egui::{Key, Panel, ScrollArea, Ui};

use super::reference;
use super::rows_and_cards::{ListUse, MarkedProgram, PointedAt};
use super::text_box::{self, MarkedLines};
use crate::input::{AssetKind, Source};
use crate::mechanism::Inspect;
use crate::window::documents::deck_text::{DeckText, Diagnostics, MountText, SaveDeck};
use crate::window::documents::opening::Intent;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Tab;
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::theme::{aside, button, command, heading, menu, section};
use crate::window::ui::typing::DocumentId;
use crate::window::viewing::pointed::PointedColumns;

/// A longer text would be too slow to lay out at each keystroke.
const LONGEST: usize = 200_000;
const FIRST_CARDS: &str = ". Change these cards, and press Play\nN1 6\nN2 7\n*\nL1\nL2\nS3\nP\n";
const FIRST_TABLE: &str = "# Change this, and press Play\nn = 10\nsum = n × (n + 1) ÷ 2\nprint sum\n";
/// In points. A panel that is narrower shows one thing at a time.
const ROOM_FOR_TWO: f32 = 400.0;
const ROOM_FOR_THREE: f32 = 560.0;
/// The parts of a table's panel that its rows and its cards take.
const ROWS_SHARE: f32 = 0.31;
const CARDS_SHARE: f32 = 0.19;
const REFERENCE_SHARE: f32 = 0.4;

#[derive(Clone, Copy, Default, PartialEq)]
enum EditorPage {
    #[default]
    Text,
    Rows,
    Cards,
    Reference,
}

#[derive(Default)]
struct EditorState {
    page: EditorPage,
    document: Option<DocumentId>,
    hovered: Option<PointedAt>,
    /// It stays lit, since a finger cannot hover.
    clicked: Option<PointedAt>,
}

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Edit, show_editor);
}

#[derive(SystemParam)]
struct EditorButtons<'w> {
    mount: MessageWriter<'w, MountText>,
    save: MessageWriter<'w, SaveDeck>,
    ask: MessageWriter<'w, AskForFile>,
    intents: MessageWriter<'w, Intent>,
}

impl EditorButtons<'_> {
    fn open(&mut self, source: Source) {
        self.intents.write(Intent::BuiltIn(AssetKind::Decks, source));
    }

    fn show(&mut self, ui: &mut Ui, is_narrow: bool) {
        menu(ui, "New", |ui| {
            if button(
                ui,
                "Table of formulas",
                "Write formulas, or rows as Lovelace did, and have the cards made for you",
            ) {
                self.open(Source { is_table: true, ..Source::new("new table", FIRST_TABLE) });
            }
            if button(ui, "Deck of cards", "Write each card yourself") {
                self.open(Source::new("new deck", FIRST_CARDS));
            }
        });
        menu(ui, "Examples", |ui| {
            for (is_table, name) in [(true, "Tables"), (false, "Decks")] {
                section(ui, name);
                for example in AssetKind::Decks.sources().filter(|own| own.is_table == is_table) {
                    if ui.button(example.about()).clicked() {
                        self.open(example);
                    }
                }
            }
        });
        let keys = command(ui.ctx(), Key::Enter);
        if button(ui, "Mount", &format!("Put these cards on the engine, and wait at the start ({keys})")) {
            self.mount.write_default();
        }
        if button(ui, "Save", &command(ui.ctx(), Key::S)) {
            self.save.write(SaveDeck);
        }
        if !is_narrow && button(ui, "Save as…", "Save under another name") {
            self.ask.write(AskForFile(DialogPurpose::SaveDeck));
        }
    }
}

impl EditorState {
    fn offer_pages(&mut self, ui: &mut Ui, pages: &[(EditorPage, &str)]) {
        if pages.iter().all(|page| page.0 != self.page) {
            self.page = EditorPage::Text;
        }
        for &(page, name) in pages {
            if ui.selectable_label(self.page == page, name).clicked() {
                self.page = if self.page == page { EditorPage::Text } else { page };
            }
        }
    }

    fn hear(&mut self, used: ListUse) {
        self.hovered = self.hovered.or(used.pointed);
        if used.is_clicked {
            self.clicked = used.pointed.filter(|_| self.clicked != used.pointed);
        }
    }
}

fn show_editor(
    mut side: SidePanel,
    mut text: ResMut<DeckText>,
    (findings, run): (Res<Diagnostics>, Res<CurrentRun>),
    mut buttons: EditorButtons,
    mut columns: ResMut<PointedColumns>,
    mut state: Local<EditorState>,
) {
    let is_table = text.source.is_table;
    if state.document != Some(text.id) {
        *state = EditorState { document: Some(text.id), ..default() };
    }
    let is_mounted = !text.is_ahead_of(&run.job);
    let engine = run.timeline.engine();
    let running = engine.card().or(engine.next_card()).filter(|_| is_mounted && engine.outcome().is_none());
    let hovered = state.hovered.take();
    let pointed = hovered.or(state.clicked).filter(|_| !findings.are_errors);
    let deck = findings.table.as_ref().filter(|_| is_table);
    let marked = deck.and_then(|deck| Some(MarkedProgram { deck, program: deck.program.as_ref()?, running, pointed }));
    // Until it is mounted, a name may not be on the column that it will have.
    let lit = marked.filter(|_| is_mounted).map(|marked| marked.lit_columns()).unwrap_or_default();
    let is_relit = columns.set_if_neq(PointedColumns { lit, shows_names: is_table });

    side.show_wide(if is_table { 820.0 } else { 640.0 }, |ui| {
        let is_narrow = ui.available_width() < if is_table { ROOM_FOR_THREE } else { ROOM_FOR_TWO };
        heading(ui, &format!("{}{}", text.source.short_name(), if text.is_unsaved() { " (not saved)" } else { "" }));
        ui.horizontal_wrapped(|ui| {
            buttons.show(ui, is_narrow);
            let pages = [
                (EditorPage::Rows, "Its rows"),
                (EditorPage::Cards, "Its cards"),
                (EditorPage::Reference, "Reference"),
            ];
            let first = match (is_table, is_narrow) {
                (true, true) => 0,
                (false, false) => 3,
                _ => 2,
            };
            state.offer_pages(ui, &pages[first..]);
            if !is_mounted && !is_narrow {
                aside(ui, "Play will run this text.");
            }
        });
        // Always there, and of one height, so that the text does not jump as it is typed.
        Panel::bottom("problems").exact_size(64.0).resizable(false).show_inside(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                let other = if is_table { "Read it as cards" } else { "Read it as a table" };
                if findings.is_sound_otherwise && button(ui, other, "It is sound when it is read so") {
                    text.read_as(!is_table);
                }
                text_box::list_findings(ui, &findings, &text.source);
            });
        });
        let has_text = show_pages(ui, &mut state, marked, is_table, is_narrow, findings.are_errors);
        if has_text && show_text(ui, text.bypass_change_detection(), &findings, marked, &mut state) {
            state.clicked = None;
            text.set_changed();
        }
        if is_relit || state.hovered != hovered {
            ui.ctx().request_repaint();
        }
    });
}

/// Whatever stands beside the text, or in its place. Returns whether there is room left for the text.
fn show_pages(
    ui: &mut Ui,
    state: &mut EditorState,
    marked: Option<MarkedProgram>,
    is_table: bool,
    is_narrow: bool,
    is_stale: bool,
) -> bool {
    let width = ui.available_width();
    let chosen = state.page;
    let mut show = |ui: &mut Ui, page: EditorPage| {
        if page == EditorPage::Reference {
            ScrollArea::vertical().id_salt("reference").auto_shrink(false).show(ui, |ui| reference::show(ui, is_table));
            return;
        }
        if !is_narrow {
            aside(ui, if page == EditorPage::Rows { "Its rows" } else { "Its cards" });
        }
        ui.multiply_opacity(if is_stale { 0.35 } else { 1.0 });
        if let Some(marked) = marked {
            state.hear(if page == EditorPage::Rows { marked.show_rows(ui) } else { marked.show_cards(ui) });
        }
    };
    if is_narrow {
        if chosen != EditorPage::Text {
            show(ui, chosen);
        }
        return chosen == EditorPage::Text;
    }
    let beside: &[(&str, EditorPage, f32)] = match chosen {
        EditorPage::Text if is_table => {
            &[("cards", EditorPage::Cards, CARDS_SHARE), ("rows", EditorPage::Rows, ROWS_SHARE)]
        }
        _ => &[("reference", EditorPage::Reference, REFERENCE_SHARE)],
    };
    for &(name, page, share) in beside {
        Panel::right(name).exact_size(share * width).resizable(false).show_inside(ui, |ui| show(ui, page));
    }
    true
}

/// Returns whether it has been changed.
fn show_text(
    ui: &mut Ui,
    text: &mut DeckText,
    findings: &Diagnostics,
    marked: Option<MarkedProgram>,
    state: &mut EditorState,
) -> bool {
    if text.source.text.len() > LONGEST {
        aside(ui, "This is too long to edit here. Edit its file elsewhere, and it is mounted again when you save.");
        return false;
    }
    let lines = marked.map_or_else(MarkedLines::default, |marked| {
        let running = marked.running_line();
        let lit = marked.lit_line();
        let is_pointed_here = matches!(marked.pointed, Some(PointedAt::Line(_)));
        MarkedLines { running, lit, wanted: lit.or(running).filter(|_| !is_pointed_here) }
    });
    let area = ScrollArea::both().auto_shrink(false).max_width(ui.available_width() - ui.spacing().item_spacing.x);
    let used = area.show(ui, |ui| text_box::show(ui, text.id, &mut text.source, findings, lines)).inner;
    state.hovered = state.hovered.or(used.pointed_line.filter(|_| marked.is_some()).map(PointedAt::Line));
    used.is_changed
}
