//! What the printer and the plotter have made.

use bevy::prelude::*;
use egui::{Color32, Frame, Label, RichText, ScrollArea, Sense, Stroke, TextStyle, Ui, Vec2, vec2};

use crate::journal::in_thousands;
use crate::journal::seeking::log::MOST_PRINTS;
use crate::window::engine::playback::Transport;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Tab;
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::theme::{PAPER, aside, button, heading, section};

/// The most of the panel's height that the paper takes.
const PAPER_SHARE: f32 = 0.6;

fn ink(name: &str) -> Color32 {
    let rgb = |[red, green, blue]: [u8; 3]| Color32::from_rgb(red, green, blue);
    Color32::from_hex(name).unwrap_or(rgb(match name.to_lowercase().as_str() {
        "red" => [200, 30, 30],
        "green" => [0, 128, 0],
        "blue" | "navy" => [20, 30, 160],
        "orange" | "yellow" => [220, 150, 0],
        "magenta" | "purple" => [150, 30, 150],
        "cyan" => [0, 150, 170],
        _ => [20, 20, 20],
    }))
}

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Paper, show_paper);
}

/// It keeps to the latest line, unless the user has scrolled back. A long line is folded, so that all are of one height.
fn show_lines(ui: &mut Ui, paper: &str) {
    let font = TextStyle::Monospace.resolve(ui.style());
    let (letter, height) = ui.fonts_mut(|fonts| (fonts.glyph_width(&font, '0'), fonts.row_height(&font)));
    let longest = ((ui.available_width() / letter) as usize).max(1);
    let mut lines = Vec::new();
    for mut rest in paper.trim_end().lines() {
        while let Some((fold, _)) = rest.char_indices().nth(longest) {
            lines.push(&rest[..fold]);
            rest = &rest[fold..];
        }
        lines.push(rest);
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    let most = (PAPER_SHARE * ui.clip_rect().height()).min(height * lines.len() as f32);
    let area = ScrollArea::vertical().id_salt("paper").max_height(most).min_scrolled_height(most).auto_shrink(false);
    area.stick_to_bottom(true).show_rows(ui, height, lines.len(), |ui, shown| {
        for &line in &lines[shown] {
            ui.add(Label::new(RichText::new(line).monospace().color(Color32::BLACK)).selectable(true).extend());
        }
    });
}

fn show_paper(
    mut side: SidePanel,
    run: Res<CurrentRun>,
    mut transport: MessageWriter<Transport>,
    mut ask: MessageWriter<AskForFile>,
) {
    let has_files = side.has_files();
    side.scroll(|ui| {
        let timeline = &run.timeline;
        heading(ui, "The printer's paper");
        let paper = timeline.log().paper(usize::MAX);
        if paper.is_empty() {
            aside(ui, "Nothing has been printed yet.");
        } else {
            Frame::new().fill(PAPER).inner_margin(10.0).show(ui, |ui| show_lines(ui, &paper));
        }
        if timeline.log().is_paper_full() {
            aside(ui, format!("Only the first {} things printed are kept.", in_thousands(&MOST_PRINTS.to_string())));
        }
        if has_files && !paper.is_empty() {
            ui.horizontal(|ui| {
                if button(ui, "Copy", "Copy all that has been printed") {
                    ui.ctx().copy_text(paper.clone());
                }
                if button(ui, "Save…", "As plain text") {
                    ask.write(AskForFile(DialogPurpose::SavePaper));
                }
            });
        }
        transport.write_batch(super::answer::show(ui, &run));
        if !timeline.lines().is_empty() {
            section(ui, "The plotter's paper");
            if has_files && button(ui, "Save the plot…", "This sheet, as SVG") {
                ask.write(AskForFile(DialogPurpose::SavePlot));
            }
            let (response, painter) = ui.allocate_painter(Vec2::splat(ui.available_width()), Sense::hover());
            painter.rect_filled(response.rect, 0.0, PAPER);
            let place =
                |[x, y]: [f64; 2]| response.rect.center() + vec2(x as f32, -y as f32) * response.rect.width() / 2.0;
            for line in timeline.lines().iter().rev().take(30_000) {
                painter.line_segment([place(line.from), place(line.to)], Stroke::new(1.3_f32, ink(&line.colour)));
            }
        }
    });
}
