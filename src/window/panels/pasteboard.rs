//! One card in the hand: what each hole does, and punching or pasting over any place.

use bevy::prelude::*;
use egui::{Color32, Rect, Response, RichText, Sense, Ui, WidgetInfo, WidgetType, vec2};

use crate::deck::holes::{Hole, Pasteboard, Punched, code, key};
use crate::deck::{CardId, Chain, Deck};
use crate::input::printable;
use crate::window::engine::run::RunChanged;
use crate::window::schedule::Step;
use crate::window::ui::theme::{DIM, GOLD, aside, button, capitalised, heading, section};

const BOARD: Color32 = Color32::from_rgb(200, 178, 134);
const UNCUT: Color32 = Color32::from_rgb(160, 138, 98);
/// The least distance between places that a pointer can tell apart. A wider card is shown in strips.
const PITCH: [f32; 2] = [11.5, 22.0];

/// The card that the Cards panel shows large, by its place in the deck.
#[derive(Resource, Default)]
pub struct HeldCard(pub Option<CardId>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<HeldCard>().add_systems(Update, put_down.in_set(Step::Respond));
}

fn put_down(mut changes: MessageReader<RunChanged>, mut held: ResMut<HeldCard>) {
    if changes.read().filter(|change| change.is_new_job()).count() > 0 {
        held.0 = None;
    }
}

pub fn thumbnail(ui: &mut Ui, punched: &Punched, chain: Chain, card: Pasteboard) -> Response {
    let (response, painter) = ui.allocate_painter(vec2(178.0, 36.0), Sense::click());
    let pitch = 3.1;
    let face = response
        .rect
        .with_max_x(response.rect.left() + (f32::from(code::files(chain, punched.figures)) * pitch + 8.0).max(30.0));
    painter.rect_filled(face, 2.0, BOARD);
    for hole in punched.holes(card) {
        let at = face.left_top() + vec2(5.5, 4.0) + pitch * vec2(hole.file.into(), hole.row.into());
        painter.circle_filled(at, 1.4, Color32::BLACK);
    }
    response
        .widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("Take up the {} card", chain.name())));
    response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text("See what each hole does, and punch it")
}

/// Returns the place that was clicked.
pub fn show(ui: &mut Ui, deck: &Deck, card: CardId, held: &mut HeldCard) -> Option<Hole> {
    let found = deck.punched.find(card);
    if found.is_none() | button(ui, "Put it back", "Return to the three chains") {
        held.0 = None;
    }
    let (chain, position) = found?;
    let holes = deck.punched.holes(deck.punched.chain(chain)[position]);
    let figures = deck.punched.figures;
    heading(ui, &capitalised(&format!("{} card {}", chain.name(), position + 1)));
    ui.label(RichText::new(printable(deck.text(card), 90)).monospace().color(GOLD));
    aside(ui, "Click a place to punch it, or a hole to paste it over. The run is repeated with the changed card.");
    let says = |hole: Hole| {
        let does = key::does(chain, figures, hole).unwrap_or("does nothing: its needle is joined to no lever".into());
        format!("File {}, row {} {does}.", hole.file, hole.row)
    };
    let files: Vec<u8> = (0..code::files(chain, figures)).collect();
    let room = ui.available_width() - 20.0;
    let strips = files.len().div_ceil(((room / PITCH[0]) as usize).max(1));
    let pitch = (room / files.len().div_ceil(strips) as f32).min(PITCH[1]);
    let clicked =
        files.chunks(files.len().div_ceil(strips)).filter_map(|files| strip(ui, files, pitch, holes, &says)).last();
    section(ui, "Its holes");
    for &hole in holes {
        ui.label(says(hole));
    }
    if let Some(back) = Some(deck.back(card)).filter(|back| !back.is_empty()) {
        section(ui, "On its back");
        ui.label(printable(&back, 200));
    }
    clicked
}

/// Some of a card's files, with the numbers of their rows and files beside them.
fn strip(ui: &mut Ui, files: &[u8], pitch: f32, holes: &[Hole], says: &dyn Fn(Hole) -> String) -> Option<Hole> {
    let margin = vec2(14.0, 13.0);
    let size = pitch * vec2(files.len() as f32, code::ROWS.into());
    let (whole, _) = ui.allocate_exact_size(size + margin + vec2(4.0, 4.0), Sense::hover());
    let corner = whole.min + margin;
    let painter = ui.painter().clone();
    let number =
        |at, number: u8| painter.text(at, egui::Align2::CENTER_CENTER, number, egui::FontId::monospace(9.0), DIM);
    painter.rect_filled(Rect::from_min_size(corner, size).expand(2.0), 3.0, BOARD);
    for row in 0..code::ROWS {
        number(corner + vec2(-9.0, (f32::from(row) + 0.5) * pitch), row);
    }
    let mut clicked = None;
    for (along, &file) in files.iter().enumerate() {
        if pitch > 16.0 || file % 5 == 0 {
            number(corner + vec2((along as f32 + 0.5) * pitch, -8.0), file);
        }
        for hole in (0..code::ROWS).map(|row| code::at(file, row)) {
            let place = Rect::from_min_size(corner + pitch * vec2(along as f32, hole.row.into()), vec2(pitch, pitch));
            let response = ui.interact(place, ui.id().with(hole), Sense::click());
            response.widget_info(|| {
                WidgetInfo::labeled(WidgetType::Button, true, format!("file {file}, row {}", hole.row))
            });
            if holes.contains(&hole) {
                painter.circle_filled(place.center(), 0.38 * pitch, Color32::BLACK)
            } else {
                painter.circle_filled(place.center(), 1.3, UNCUT)
            };
            if response.hovered() {
                painter.circle_stroke(place.center(), 0.46 * pitch, (1.5, Color32::WHITE));
            }
            clicked = clicked.or(response.clicked().then_some(hole));
            response.on_hover_ui(|ui| _ = ui.label(says(hole)));
        }
    }
    clicked
}
