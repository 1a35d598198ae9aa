//! In a gallery: films until someone comes, and everything put back when they have gone.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Event, Key, Modifiers, RichText};

use crate::input::{AssetKind, Source};
use crate::journal::seeking::timeline::StepUnit;
use crate::window::documents::deck_text::DeckText;
use crate::window::documents::loading::{Cue, Loading};
use crate::window::documents::settings::Settings;
use crate::window::engine::playback::PlaybackOptions;
use crate::window::engine::run::Mount;
use crate::window::link::arrival::Arrival;
use crate::window::link::place::{EngineView, Place};
use crate::window::modes::screening::{Playhead, Screening};
use crate::window::schedule::{Mode, Step};
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::notice::Notice;
use crate::window::ui::theme::GOLD;
use crate::window::viewing::orbit_camera::CameraControl;

/// With no touch for this long, the visitor has gone.
pub const PATIENCE: Duration = Duration::from_secs(90);
/// Controls are enlarged until the window is only so many points either way.
const LEAST_ROOM: egui::Vec2 = egui::vec2(1000.0, 560.0);

#[derive(Resource)]
pub struct Kiosk {
    /// The engine that each visitor finds, and where they begin.
    engine: EngineView,
    entrance: Place,
    films: Vec<Source>,
    /// How many have been begun.
    shown: usize,
    /// When it was last touched, if there is a visitor.
    touched: Option<Duration>,
}

impl Kiosk {
    /// A film that it is started on is its only one. A lesson or an engine is where visitors begin.
    pub fn new(engine: EngineView, first: Place, is_film: bool) -> Self {
        let (films, entrance) = match first {
            Place::Scene(film, _) if is_film => (vec![film], Place::Home),
            Place::Start => (AssetKind::Scenes.sources().collect(), Place::Home),
            place => (AssetKind::Scenes.sources().collect(), place),
        };
        let shown = films.iter().position(|film| film.name == "tour").unwrap_or(0);
        Self { engine, entrance, films, shown: shown + usize::from(is_film), touched: None }
    }
}

fn is_unattended(kiosk: Res<Kiosk>) -> bool {
    kiosk.touched.is_none()
}

pub fn plugin(app: &mut App) {
    app.world_mut().resource_mut::<FreeArea>().is_touched = true;
    for region in [
        Region::Keyboard,
        Region::Shortcuts,
        Region::TopBar,
        Region::BottomBar,
        Region::Side,
        Region::Pointer,
        Region::Floating,
    ] {
        app.configure_sets(EguiPrimaryContextPass, region.run_if(not(is_unattended)));
    }
    app.add_systems(EguiPrimaryContextPass, (beckon.run_if(is_unattended), feel).chain().in_set(Region::Dialogs));
    app.add_systems(Update, (notice_leaving, show_films.run_if(is_unattended)).chain().in_set(Step::Open));
}

fn beckon(mut free: ResMut<FreeArea>) {
    let context = free.context();
    let area = egui::Area::new("beckoning".into()).anchor(egui::Align2::RIGHT_TOP, [-14.0, 14.0]).interactable(false);
    area.show(&context, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        egui::Frame::window(ui.style())
            .inner_margin(12.0)
            .show(ui, |ui| ui.label(RichText::new("Touch to begin").size(20.0).color(GOLD)));
    });
}

fn feel(
    mut free: ResMut<FreeArea>,
    time: Res<Time<Real>>,
    mut kiosk: ResMut<Kiosk>,
    (mut arrival, mut loading): (ResMut<Arrival>, ResMut<Loading>),
    mut exit: MessageWriter<AppExit>,
) {
    let context = free.context();
    let whole = context.viewport_rect().size() * context.zoom_factor();
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.set_zoom_factor(((whole / LEAST_ROOM).min_elem().max(1.0) * 8.0).floor() / 8.0);
    // It is Ctrl on a Mac too, where Cmd+Shift+Q logs out.
    let for_staff = Modifiers::CTRL | Modifiers::SHIFT;
    if !cfg!(target_family = "wasm") && context.input_mut(|input| input.consume_key(for_staff, Key::Q)) {
        exit.write(AppExit::Success);
    }
    let is_press =
        |event: &Event| matches!(event, Event::PointerButton { pressed: true, .. } | Event::Key { pressed: true, .. });
    let (is_pressed, is_stirred) =
        context.input(|input| (input.events.iter().any(is_press), input.pointer.is_moving() || input.is_scrolling()));
    if is_pressed && kiosk.touched.is_none() {
        // Menus, scrolling and the keyboard's place are as the last visitor left them.
        context.memory_mut(|memory| {
            memory.data.clear();
            memory.stop_text_input();
        });
        egui::Popup::close_all(&context);
        loading.cancel();
        arrival.set_out(kiosk.entrance.clone());
    }
    if is_pressed || (is_stirred && kiosk.touched.is_some()) {
        kiosk.touched = Some(time.elapsed());
    }
}

fn notice_leaving(
    mut commands: Commands,
    time: Res<Time<Real>>,
    mut kiosk: ResMut<Kiosk>,
    mode: Res<State<Mode>>,
    playhead: Res<Playhead>,
) {
    let Some(touched) = kiosk.touched else { return };
    // Someone who has chosen a film has no need to touch anything until it is over.
    if *mode == Mode::Screening && playhead.playing {
        kiosk.touched = Some(touched.max(time.elapsed().saturating_sub(PATIENCE / 2)));
    } else if time.elapsed() > touched + PATIENCE {
        kiosk.touched = None;
        commands.queue(put_everything_back);
    }
}

fn put_everything_back(world: &mut World) {
    let engine = world.resource::<Kiosk>().engine.clone();
    world.insert_resource(DeckText::of(&engine.job));
    world.insert_resource(Settings::default());
    world.resource_mut::<Notice>().clear();
    world.resource_mut::<CameraControl>().walking = false;
    world.insert_resource(PlaybackOptions { speed: engine.view.speed, unit: StepUnit::Tick, by_hand: false });
    world.resource_mut::<Loading>().cancel();
    world.write_message(Mount::from(engine.job.clone()));
    world.resource_mut::<Arrival>().set_out(Place::Engine(engine.into()));
}

fn show_films(
    mut kiosk: ResMut<Kiosk>,
    (arrival, mut loading): (Res<Arrival>, ResMut<Loading>),
    (mode, next): (Res<State<Mode>>, Res<NextState<Mode>>),
    (screening, playhead): (Option<Res<Screening>>, Res<Playhead>),
) {
    let is_showing = *mode == Mode::Screening && screening.is_some() && playhead.playing;
    if !is_showing && !arrival.is_under_way() && !loading.is_busy() && matches!(*next, NextState::Unchanged) {
        loading.begin(kiosk.films[kiosk.shown % kiosk.films.len()].clone(), Cue::Start);
        kiosk.shown += 1;
    }
}
