//! The text, with each error shown on its line.

use egui::text::LayoutJob;
use egui::{Align2, Color32, FontId, Rect, TextEdit, TextFormat, TextStyle, Ui, vec2};

use super::rows_and_cards::{LIT_WASH, RUNNING_WASH, has_changed};
use crate::deck::is_comment;
use crate::input::Source;
use crate::window::documents::deck_text::Diagnostics;
use crate::window::ui::theme::{ALARM, DIM, GOLD, IVORY, aside};
use crate::window::ui::typing::DocumentId;

/// Lines, counted from 1.
#[derive(Clone, Copy, Default)]
pub struct MarkedLines {
    pub running: Option<usize>,
    pub lit: Option<usize>,
    /// To be brought into sight.
    pub wanted: Option<usize>,
}

pub struct TextBoxUse {
    pub is_changed: bool,
    pub pointed_line: Option<usize>,
}

/// For what is found, and for the line that it is found on.
fn colours(findings: &Diagnostics) -> (Color32, Color32) {
    if findings.are_errors { (ALARM, Color32::from_rgb(110, 30, 20)) } else { (GOLD, Color32::from_rgb(84, 66, 16)) }
}

pub fn list_findings(ui: &mut Ui, findings: &Diagnostics, source: &Source) {
    if findings.problems.is_empty() {
        aside(ui, if source.is_table { "Every row is sound." } else { "Every card is sound." });
    }
    for problem in &findings.problems {
        let place = match problem.place() {
            Some((file, line)) if file == source.name => format!("Line {line}: "),
            Some((file, line)) => format!("{file}, line {line}: "),
            None => String::new(),
        };
        let advice = problem.advice().unwrap_or_default();
        ui.colored_label(colours(findings).0, format!("{place}{}; {advice}", problem.cause()));
    }
}

/// Where a line's comment begins.
fn comment_at(line: &str, is_table: bool) -> usize {
    match is_table {
        true => line
            .match_indices('#')
            .find(|mark| line[..mark.0].matches('"').count().is_multiple_of(2))
            .map_or(line.len(), |mark| mark.0),
        false if is_comment(line) => 0,
        false => line.len(),
    }
}

pub fn show(
    ui: &mut Ui,
    id: DocumentId,
    source: &mut Source,
    findings: &Diagnostics,
    marked: MarkedLines,
) -> TextBoxUse {
    let Source { name, text, is_table, .. } = source;
    let font = TextStyle::Monospace.resolve(ui.style());
    let (ink, wash) = colours(findings);
    let on_line = |line: usize| findings.problems.iter().find(|problem| problem.place() == Some((name, line)));
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
        let mut job = LayoutJob::default();
        for (line, text) in (1..).zip(text.as_str().split_inclusive('\n')).chain([(0, "")]) {
            let background = on_line(line).map_or(Color32::TRANSPARENT, |_| wash);
            let (said, comment) = text.split_at(comment_at(text, *is_table));
            for (piece, color) in [(said, IVORY), (comment, DIM)] {
                job.append(piece, 0.0, TextFormat { font_id: font.clone(), color, background, ..Default::default() });
            }
        }
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let rows = ((ui.available_height() - 4.0) / ui.text_style_height(&TextStyle::Monospace).ceil()) as usize;
    let margin = egui::Margin { left: 38, right: 4, top: 2, bottom: 2 };
    let edit = TextEdit::multiline(text).id_salt(id).font(TextStyle::Monospace).margin(margin).desired_rows(rows);
    let output = edit.desired_width(f32::INFINITY).layouter(&mut layouter).show(ui);
    let wanted = marked.wanted.filter(|_| has_changed(ui, "wanted line", marked.wanted));
    let pointer = output.response.hover_pos();
    let mut pointed_line = None;
    for (line, row) in (1..).zip(&output.galley.rows) {
        let area = row.rect().translate(output.galley_pos.to_vec2());
        let band = Rect::from_x_y_ranges(ui.clip_rect().shrink(8.0).x_range(), area.y_range());
        if wanted == Some(line) {
            ui.scroll_to_rect_animation(band.expand2(vec2(0.0, 30.0)), None, egui::style::ScrollAnimation::none());
        }
        if !ui.is_rect_visible(band) {
            continue;
        }
        if pointer.is_some_and(|pointer| band.y_range().contains(pointer.y)) {
            pointed_line = Some(line);
        }
        for (_, wash) in
            [(marked.running, RUNNING_WASH), (marked.lit, LIT_WASH)].iter().filter(|own| own.0 == Some(line))
        {
            ui.painter().rect_filled(band.expand2(vec2(8.0, 0.0)), 2.0, *wash);
        }
        let number_ink = on_line(line).map_or(DIM.gamma_multiply(0.6), |_| ink);
        ui.painter().text(area.left_top() - vec2(6.0, 0.0), Align2::RIGHT_TOP, line, font.clone(), number_ink);
        if let Some(problem) = on_line(line) {
            let at = area.right_top() + vec2(12.0, 0.0);
            ui.painter().text(at, Align2::LEFT_TOP, problem.cause(), FontId::proportional(12.0), ink);
        }
    }
    TextBoxUse { is_changed: output.response.changed(), pointed_line }
}
