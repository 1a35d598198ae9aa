//! The home page: lessons, the theatre, films and decks, by title and picture.

use std::collections::HashMap;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Color32, FontId, Rect, ScrollArea, Sense, TextureHandle, Ui, WidgetInfo, WidgetType, pos2, vec2};

use crate::input::{AssetKind, Source};
use crate::window::documents::opening::Intent;
use crate::window::documents::settings::Settings;
use crate::window::schedule::Mode;
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::picture::PictureResponse;
use crate::window::ui::theme::{CHOSEN, GOLD, IVORY, WELL, aside, heading};

const PICTURE: egui::Vec2 = vec2(192.0, 108.0);
const SHELVES: [(AssetKind, &str, &str); 3] = [
    (AssetKind::Lessons, "Lessons", "Each takes a few minutes, and builds on the last. You turn the crank."),
    (AssetKind::Scenes, "Films", "They play by themselves. Drag the picture to take the camera."),
    (AssetKind::Decks, "Decks", "Programs on cards or in her tables, to run, take apart and change."),
];

struct Tile {
    source: Source,
    title: String,
    about: String,
    picture: Option<TextureHandle>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show_home.in_set(Region::Picture).run_if(in_state(Mode::Home)));
}

fn tiles(kind: AssetKind) -> Vec<Tile> {
    let tile = |source: Source| {
        let title = source.title();
        let about = source.about();
        Tile { title: title.split(':').next().unwrap_or_default().into(), about, picture: None, source }
    };
    kind.sources().map(tile).collect()
}

/// It has the picture of the film that shows the same race.
fn theatre_tile() -> Tile {
    let source = AssetKind::Scenes.get("carry-race").expect("it is built in");
    let about = "Watch a sum of your own on both carriages (C)".into();
    Tile { source, title: "Carry theatre".into(), about, picture: None }
}

fn show_theatre(ui: &mut Ui, tile: &mut Tile) -> bool {
    tile.picture = tile.picture.take().or_else(|| thumbnail(ui.ctx(), AssetKind::Scenes, &tile.source.name));
    show_tile(ui, tile, &tile.title)
}

fn thumbnail(context: &egui::Context, kind: AssetKind, name: &str) -> Option<TextureHandle> {
    let image = image::load_from_memory_with_format(&kind.thumbnail(name)?, image::ImageFormat::Png).ok()?;
    let pixels =
        egui::ColorImage::from_rgb([image.width(), image.height()].map(|side| side as usize), &image.into_rgb8());
    Some(context.load_texture(name, pixels, egui::TextureOptions::LINEAR))
}

fn show_home(
    mut commands: Commands,
    mut free: ResMut<FreeArea>,
    settings: Res<Settings>,
    mut shelves: Local<HashMap<&'static str, Vec<Tile>>>,
    mut theatre: Local<Option<Tile>>,
    mut intents: MessageWriter<Intent>,
    mut mode: ResMut<NextState<Mode>>,
) {
    let frame = egui::Frame::central_panel(free.ui().style()).fill(WELL).inner_margin(18.0);
    let page = egui::CentralPanel::default().frame(frame).show_inside(free.ui(), |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for (kind, name, about) in SHELVES {
                ui.horizontal_wrapped(|ui| {
                    heading(ui, name);
                    aside(ui, about);
                });
                ui.horizontal_wrapped(|ui| {
                    for (number, tile) in (1..).zip(shelves.entry(name).or_insert_with(|| tiles(kind))) {
                        tile.picture = tile.picture.take().or_else(|| thumbnail(ui.ctx(), kind, &tile.source.name));
                        let title = match kind {
                            AssetKind::Lessons if settings.lessons_done.contains(&tile.title) => {
                                format!("{number}. {} ✔", tile.title)
                            }
                            AssetKind::Lessons => format!("{number}. {}", tile.title),
                            _ => tile.title.clone(),
                        };
                        if show_tile(ui, tile, &title) {
                            intents.write(Intent::BuiltIn(kind, tile.source.clone()));
                        }
                    }
                    if kind == AssetKind::Lessons && show_theatre(ui, theatre.get_or_insert_with(theatre_tile)) {
                        mode.set(Mode::Theatre);
                    }
                });
                ui.add_space(10.0);
            }
        });
    });
    commands.insert_resource(PictureResponse(page.response));
}

/// Returns whether it was chosen.
fn show_tile(ui: &mut Ui, tile: &Tile, title: &str) -> bool {
    // Two stand side by side, however narrow the window.
    let size = PICTURE * ((ui.max_rect().width() / 2.0 - 10.0) / PICTURE.x).min(1.0);
    let (area, response) = ui.allocate_exact_size(size + vec2(6.0, 46.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, title));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    let picture = Rect::from_min_size(area.min, size);
    let is_pointed = response.hovered() || response.has_focus();
    if let Some(texture) = &tile.picture {
        ui.painter().image(texture.id(), picture, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
    }
    ui.painter().rect_stroke(
        picture,
        2.0,
        if is_pointed { (2.0, GOLD) } else { (1.0, CHOSEN) },
        egui::StrokeKind::Inside,
    );
    let mut words = egui::text::LayoutJob::simple(title.into(), FontId::proportional(14.0), IVORY, size.x);
    words.wrap.max_rows = 2;
    ui.painter().galley(picture.left_bottom() + vec2(0.0, 5.0), ui.painter().layout_job(words), IVORY);
    response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text(&tile.about).clicked()
}
