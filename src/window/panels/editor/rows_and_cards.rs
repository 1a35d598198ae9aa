//! What a table is turned into, and which of that is running or pointed at.

use std::ops::Range;

use egui::{Align2, Color32, FontId, Rect, ScrollArea, Sense, TextStyle, Ui, WidgetInfo, WidgetType, vec2};

use crate::deck::program::listing::Program;
use crate::deck::{Action, CardId, Deck};
use crate::input::printable;
use crate::window::ui::theme::{DIM, GOLD, IVORY};

const LINE_HEIGHT: f32 = 17.0;
const NUMBER_WIDTH: f32 = 24.0;
pub const RUNNING_WASH: Color32 = Color32::from_rgba_premultiplied(92, 64, 14, 90);
/// The green that lights the columns in the picture.
pub const LIT_WASH: Color32 = Color32::from_rgba_premultiplied(0, 64, 47, 80);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointedAt {
    Line(usize),
    Row(usize),
    Card(CardId),
}

/// A sound table's cards, with what is marked in them.
#[derive(Clone, Copy)]
pub struct MarkedProgram<'a> {
    pub deck: &'a Deck,
    pub program: &'a Program,
    pub running: Option<CardId>,
    pub pointed: Option<PointedAt>,
}

/// What the user does in a list.
#[derive(Default)]
pub struct ListUse {
    pub pointed: Option<PointedAt>,
    pub is_clicked: bool,
}

/// Whether a value is not what it was in the last pass.
pub fn has_changed(ui: &Ui, name: &str, value: Option<usize>) -> bool {
    ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(egui::Id::new(name), None), value)) != value
}

impl MarkedProgram<'_> {
    fn pointed_row(&self) -> Option<usize> {
        match self.pointed? {
            PointedAt::Line(line) => self.program.rows.iter().position(|row| row.line == line),
            PointedAt::Row(row) => Some(row).filter(|&row| row < self.program.rows.len()),
            PointedAt::Card(card) => self.program.row_of(card),
        }
    }

    fn is_lit(&self, row: usize) -> bool {
        match self.pointed {
            Some(PointedAt::Line(line)) => self.program.rows[row].line == line,
            _ => self.pointed_row() == Some(row),
        }
    }

    fn running_row(&self) -> Option<usize> {
        self.program.row_of(self.running?)
    }

    pub fn running_line(&self) -> Option<usize> {
        Some(self.program.rows[self.running_row()?].line)
    }

    pub fn lit_line(&self) -> Option<usize> {
        Some(self.program.rows[self.pointed_row()?].line)
    }

    pub fn lit_columns(&self) -> Vec<u16> {
        let rows = (0..self.program.rows.len()).filter(|&row| self.pointed.is_some() && self.is_lit(row));
        let mut columns: Vec<u16> = rows.flat_map(|row| self.program.rows[row].columns.clone()).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    pub fn show_rows(&self, ui: &mut Ui) -> ListUse {
        let wanted = match self.pointed {
            Some(PointedAt::Row(_)) => None,
            _ => self.pointed_row().or(self.running_row()),
        };
        show_list(ui, "rows", self.program.rows.len(), wanted, |ui, at, area| {
            let row = &self.program.rows[at];
            wash(ui, area, self.running_row() == Some(at), self.is_lit(at));
            let font = FontId::proportional(12.5);
            let left = area.left_center() + vec2(NUMBER_WIDTH, 0.0);
            let number = row.number.map(|number| number.to_string()).unwrap_or_default();
            ui.painter().text(left - vec2(5.0, 0.0), Align2::RIGHT_CENTER, number, font.clone(), GOLD);
            let text = ui.painter().text(left, Align2::LEFT_CENTER, &row.text, font.clone(), IVORY);
            // Her own rows say nothing more than this list does.
            if !row.statement.contains(['V', 'v']) || row.statement.contains('(') {
                let after = text.right_center() + vec2(10.0, 0.0);
                ui.painter().text(after, Align2::LEFT_CENTER, printable(&row.statement, 40), font, DIM);
            }
            (PointedAt::Row(at), row.text.clone())
        })
    }

    pub fn show_cards(&self, ui: &mut Ui) -> ListUse {
        let wanted = match self.pointed {
            Some(PointedAt::Card(_)) => None,
            _ => self.pointed_row().map(|row| self.program.rows[row].cards.start).or(self.running.map(|card| card.0)),
        };
        show_list(ui, "cards", self.deck.cards.len(), wanted, |ui, at, area| {
            let card = CardId(at);
            wash(ui, area, self.running == Some(card), self.program.row_of(card).is_some_and(|row| self.is_lit(row)));
            let text = printable(self.deck.text(card), 60);
            let is_comment = self.deck.cards[card].action == Action::Comment && text.starts_with('.');
            let font = TextStyle::Monospace.resolve(ui.style());
            let ink = if is_comment { DIM.gamma_multiply(0.7) } else { IVORY };
            ui.painter().text(area.left_center() + vec2(4.0, 0.0), Align2::LEFT_CENTER, &text, font, ink);
            (PointedAt::Card(card), format!("card {}: {text}", at + 1))
        })
    }
}

fn wash(ui: &Ui, area: Rect, is_running: bool, is_lit: bool) {
    for (_, colour) in [(is_running, RUNNING_WASH), (is_lit, LIT_WASH)].into_iter().filter(|own| own.0) {
        ui.painter().rect_filled(area, 0.0, colour);
    }
}

/// `paint` draws one line, and says what pointing at it means, and what it is called.
fn show_list(
    ui: &mut Ui,
    name: &str,
    count: usize,
    wanted: Option<usize>,
    paint: impl Fn(&Ui, usize, Rect) -> (PointedAt, String),
) -> ListUse {
    const MARGIN: usize = 7;
    let in_sight_id = egui::Id::new((name, "in sight"));
    let in_sight: Range<usize> = ui.data(|data| data.get_temp(in_sight_id)).unwrap_or_default();
    let is_out_of_sight = |at: &usize| !in_sight.contains(at) || (at + MARGIN).min(count) > in_sight.end;
    let mut list = ScrollArea::vertical().id_salt(name).auto_shrink(false);
    if let Some(at) = wanted.filter(|_| has_changed(ui, name, wanted)).filter(is_out_of_sight) {
        list = list.vertical_scroll_offset((at as f32 * LINE_HEIGHT - ui.available_height() / 3.0).max(0.0));
    }
    let mut used = ListUse::default();
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.set_clip_rect(ui.clip_rect().intersect(ui.available_rect_before_wrap()));
    list.show_rows(ui, LINE_HEIGHT, count, |ui, shown| {
        ui.data_mut(|data| data.insert_temp(in_sight_id, shown.clone()));
        for at in shown {
            let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), LINE_HEIGHT), Sense::CLICK);
            let (meaning, label) = paint(ui, at, area);
            response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &label));
            if response.hovered() || response.clicked() {
                used = ListUse { pointed: Some(meaning), is_clicked: response.clicked() };
            }
        }
    });
    used
}
