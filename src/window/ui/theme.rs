//! Brass on cast iron, and small things that every panel uses.

use std::sync::Arc;

use egui::{Color32, FontFamily, FontId, Pos2, RichText, Stroke, TextStyle, Ui, vec2};
use glam::DVec2;

use crate::view::overlay::{self, Rgba, Typeface};

pub const GOLD: Color32 = colour(overlay::GOLD);
pub const IVORY: Color32 = colour(overlay::IVORY);
pub const DIM: Color32 = colour(overlay::DIM);
pub const ALARM: Color32 = Color32::from_rgb(255, 140, 110);
pub const IRON: Color32 = Color32::from_rgb(27, 27, 30);
pub const WELL: Color32 = Color32::from_rgb(15, 15, 17);
pub const CHOSEN: Color32 = Color32::from_rgb(104, 76, 26);
pub const PAPER: Color32 = Color32::from_rgb(246, 238, 216);

pub const fn colour([red, green, blue, _]: Rgba) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn family(face: Typeface) -> FontFamily {
    match face {
        Typeface::Sans | Typeface::Named(_) => FontFamily::Proportional,
        Typeface::Mono => FontFamily::Monospace,
        Typeface::Serif => FontFamily::Name("serif".into()),
    }
}

pub fn is_loaded(fonts: &egui::epaint::FontsView) -> bool {
    fonts.families().contains(&family(Typeface::Serif))
}

pub fn load_fonts(context: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    for face in Typeface::BUILT_IN {
        let mut data = egui::FontData::from_static(face.bytes());
        // A page's fonts are cut down without their hints, and making up others would slow its start.
        data.tweak.hinting_override = Some(!cfg!(target_family = "wasm"));
        fonts.font_data.insert(format!("{face:?}"), Arc::new(data));
        // The sans has signs that the others lack.
        let names = [face, Typeface::Sans].map(|face| format!("{face:?}"));
        fonts.families.entry(family(face)).or_default().splice(0..0, names);
    }
    context.set_fonts(fonts);
}

pub fn apply(context: &egui::Context) {
    load_fonts(context);
    // A longer press is neither a tap nor a drag, and a finger that rests or a slow frame passes egui's 0.8 seconds.
    context.options_mut(|options| options.input_options.max_click_duration = 4.0);
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        let sizes = [
            (TextStyle::Small, 11.5, Typeface::Sans),
            (TextStyle::Body, 13.5, Typeface::Sans),
            (TextStyle::Button, 13.5, Typeface::Sans),
            (TextStyle::Monospace, 12.5, Typeface::Mono),
            (TextStyle::Heading, 19.0, Typeface::Serif),
        ];
        style.text_styles.extend(sizes.map(|(name, size, face)| (name, FontId::new(size, family(face)))));
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        // Blinking would have every frame drawn for as long as a field has the keyboard.
        visuals.text_cursor.blink = false;
        visuals.panel_fill = IRON;
        visuals.window_fill = IRON;
        visuals.extreme_bg_color = WELL;
        visuals.selection.bg_fill = CHOSEN;
        visuals.selection.stroke = Stroke::new(1.0_f32, IVORY);
        visuals.window_stroke = Stroke::new(1.0_f32, CHOSEN);
        visuals.hyperlink_color = GOLD;
        visuals.widgets.noninteractive.fg_stroke.color = Color32::from_rgb(218, 211, 196);
        visuals.widgets.inactive.fg_stroke.color = IVORY;
        visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(52, 49, 45);
        visuals.widgets.hovered.bg_stroke.color = GOLD;
    });
}

pub fn space_controls(context: &egui::Context, for_fingers: bool) {
    let (padding, least) =
        if for_fingers { (vec2(8.0, 8.0), vec2(40.0, 36.0)) } else { (vec2(8.0, 4.0), vec2(40.0, 18.0)) };
    if context.global_style().spacing.button_padding != padding {
        context.all_styles_mut(|style| {
            style.spacing.button_padding = padding;
            style.spacing.interact_size = least;
            style.spacing.item_spacing = vec2(6.0, 6.0);
            style.spacing.icon_width = if for_fingers { 20.0 } else { 14.0 };
        });
    }
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).heading().color(GOLD));
}

pub fn section(ui: &mut Ui, text: &str) {
    ui.add_space(6.0);
    ui.label(RichText::new(text).color(GOLD));
}

pub fn aside(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).color(DIM));
}

/// Words that change as the engine runs, in room for so many lines, so that nothing else moves.
pub fn running_text(ui: &mut Ui, text: &str, size: f32, lines: usize, ink: Color32) {
    let mut words = egui::text::LayoutJob::simple(text.into(), FontId::proportional(size), ink, ui.available_width());
    words.wrap.max_rows = lines;
    let galley = ui.painter().layout_job(words);
    let room = vec2(ui.available_width(), 1.2 * size * lines as f32);
    ui.allocate_ui_with_layout(room, egui::Layout::top_down(egui::Align::Min), |ui| {
        ui.set_min_size(room);
        ui.label(galley);
    });
}

pub fn button(ui: &mut Ui, text: &str, tip: &str) -> bool {
    ui.button(text).on_hover_text(tip).clicked()
}

/// What is in a menu, scrolling if the window is too low for it.
pub fn scrolled(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let height = ui.ctx().viewport_rect().height() - 80.0;
    egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, contents);
}

/// egui's usual bar shows only under a mouse, and so gives a finger no hint that there is more.
pub fn with_scroll_bar(ui: &mut Ui, area: egui::ScrollArea, contents: impl FnOnce(&mut Ui)) {
    ui.scope(|ui| {
        ui.spacing_mut().scroll =
            egui::style::ScrollStyle { foreground_color: true, ..egui::style::ScrollStyle::solid() };
        area.show(ui, contents);
    });
}

/// It floats over the picture.
pub fn card(
    context: &egui::Context,
    name: &str,
    at: Pos2,
    pivot: egui::Align2,
    width: f32,
    contents: impl FnOnce(&mut Ui),
) {
    egui::Area::new(egui::Id::new(name)).fixed_pos(at).pivot(pivot).show(context, |ui| {
        egui::Frame::window(ui.style()).inner_margin(14.0).show(ui, |ui| {
            ui.set_width(width.min(context.viewport_rect().width() - 56.0));
            scrolled(ui, contents);
        });
    });
}

/// A tip, and on the desktop the flag that does the same.
pub fn with_flag(tip: &str, flag: &str) -> String {
    if cfg!(target_family = "wasm") { tip.into() } else { format!("{tip}. On the command line: {flag}") }
}

pub fn menu(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.menu_button(name, |ui| scrolled(ui, contents));
}

pub fn play_button(ui: &mut Ui, playing: bool) -> bool {
    let text = if playing { "Pause" } else { "Play" };
    ui.add_sized([66.0, ui.spacing().interact_size.y.max(24.0)], egui::Button::new(text).fill(CHOSEN))
        .on_hover_text("Space")
        .clicked()
}

/// A key with Ctrl, or with Cmd on a Mac, as this system writes it.
pub fn command(context: &egui::Context, key: egui::Key) -> String {
    context.format_shortcut(&egui::KeyboardShortcut::new(egui::Modifiers::COMMAND, key))
}

/// Whether Enter has just been pressed in a field.
pub fn is_submitted(field: &egui::Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(egui::Key::Enter))
}

/// How far along a slider's track it has just been clicked, from 0 to 1. egui hears only drags there, and misses a
/// press and a release that fall in one slow frame.
pub fn clicked_along(ui: &Ui, slider: &egui::Response) -> Option<f64> {
    let pointer = ui.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.primary_clicked()))?;
    let track = slider.rect.with_max_x(slider.rect.left() + ui.spacing().slider_width);
    let handle = track.height() / 2.5;
    let along = (pointer.x - track.left() - handle) / (track.width() - 2.0 * handle);
    (slider.contains_pointer() && track.contains(pointer)).then_some(along.clamp(0.0, 1.0).into())
}

/// A part's name, and what it does.
pub fn explain(ui: &mut Ui, name: &str, paragraphs: &[String]) {
    section(ui, &capitalised(name));
    for paragraph in paragraphs {
        ui.label(paragraph);
    }
}

pub fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

pub fn point(at: Pos2) -> DVec2 {
    DVec2::new(at.x.into(), at.y.into())
}
