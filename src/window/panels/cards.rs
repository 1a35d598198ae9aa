//! The three chains, and the deck's text with the present card marked.

use bevy::prelude::*;
use egui::{Label, RichText, ScrollArea, Sense, Ui, vec2};

use super::pasteboard::{self, HeldCard};
use crate::deck::{Action, CardId, Chain, Deck};
use crate::input::printable;
use crate::mechanism::Inspect;
use crate::window::engine::breakpoints::Breakpoints;
use crate::window::engine::faults::Repunch;
use crate::window::engine::playback::Now;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Tab;
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::theme::{ALARM, CHOSEN, DIM, GOLD, IVORY, aside, heading};

const ROW: f32 = 16.0;

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Cards, show_cards);
}

fn show_cards(
    mut side: SidePanel,
    (run, now): (Res<CurrentRun>, Res<Now>),
    mut breakpoints: ResMut<Breakpoints>,
    mut held: ResMut<HeldCard>,
    mut punch: MessageWriter<Repunch>,
) {
    side.show(|ui| {
        if let Some(card) = held.0 {
            let hole = ScrollArea::vertical().show(ui, |ui| pasteboard::show(ui, run.timeline.engine().deck(), card, &mut held));
            punch.write_batch(hole.inner.map(|hole| Repunch(card, hole)));
            return;
        }
        heading(ui, "Cards");
        let engine = run.timeline.engine();
        let deck = engine.deck();
        if engine.plan().mill.is_none() {
            return aside(ui, "A Difference Engine has no cards. Its cams do the same thing at every turn.");
        }
        let present = engine.card().or(engine.next_card());
        for chain in Chain::ALL {
            let card = deck.punched.chain(chain).get(now.after.cards_passed(chain));
            ui.horizontal(|ui| {
                let Some(&card) = card else { return aside(ui, format!("no more {} cards", chain.name())) };
                let index = card.id();
                if pasteboard::thumbnail(ui, &deck.punched, chain, card).clicked() {
                    held.0 = Some(index);
                }
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    aside(ui, format!("{} chain", chain.name()));
                    let ink = if present == Some(index) { GOLD } else { IVORY };
                    ui.add(
                        Label::new(RichText::new(printable(deck.text(index), 40)).monospace().color(ink)).truncate(),
                    );
                });
            });
        }
        ui.collapsing("Pause the run…", |ui| breakpoints.show(ui, engine.plan().size.columns));
        aside(ui, "Click a card to see its holes and punch it. Click a line to pause before it, or right-click to open its card.");
        show_text(ui, deck, present, &mut breakpoints, &mut held);
    });
}

fn show_text(ui: &mut Ui, deck: &Deck, present: Option<CardId>, breakpoints: &mut Breakpoints, held: &mut HeldCard) {
    let mut list = ScrollArea::vertical().auto_shrink(false);
    let shown =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(egui::Id::new("present card"), None), present));
    if let Some(card) = present.filter(|_| shown != present) {
        list = list.vertical_scroll_offset((card.0 as f32 * ROW - ui.available_height() / 2.0).max(0.0));
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    list.show_rows(ui, ROW, deck.cards.len(), |ui, cards| {
        for card in cards.map(CardId) {
            let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
            let is_comment = deck.cards[card].action == Action::Comment;
            if response.clicked() && !is_comment {
                if breakpoints.cards.contains(&card) {
                    breakpoints.cards.remove(&card);
                } else {
                    breakpoints.cards.insert(card);
                }
            }
            if response.secondary_clicked() && !is_comment {
                held.0 = Some(card);
            }
            if present == Some(card) {
                ui.painter().rect_filled(area, 2.0, CHOSEN);
            }
            if breakpoints.cards.contains(&card) {
                ui.painter().circle_filled(area.left_center() + vec2(5.0, 0.0), 4.0, ALARM);
            }
            let text = format!("{:>5} {}", deck.cards[card].origin.line, printable(deck.text(card), 90));
            let font = egui::TextStyle::Monospace.resolve(ui.style());
            ui.painter().text(
                area.left_center(),
                egui::Align2::LEFT_CENTER,
                text,
                font,
                if is_comment { DIM } else { IVORY },
            );
        }
    });
}
