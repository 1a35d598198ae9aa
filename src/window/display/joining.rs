//! Putting the app on a display: Bevy's plugins, egui's pass, the speaker, and frames only while they are wanted.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::{EguiContext, EguiContexts, EguiPlugin, EguiPrimaryContextPass};

use super::{canvas, job_tiles, painter, surface, typeahead};
use crate::film::audio::sound::RATE;
use crate::platform::speaker::Speaker;
use crate::platform::storage::Storage;
use crate::view::Quality;
use crate::view::rendering::gpu::Gpu;
use crate::window::app::{self, InitialView};
use crate::window::engine::sound::Sound;
use crate::window::presentation::Presentation;
use crate::window::schedule::{Busy, Step, await_transitions};
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::picture::{ChosenQuality, PictureFormat, PictureResponse, picture_has_room};
use crate::window::ui::theme;

/// With no `quality`, it is the one last chosen, or else goes by how long frames take. It wakes once in each `idle` wait.
pub fn join(
    app: &mut App,
    gpu: &Gpu,
    window: Window,
    start: (InitialView, Presentation, Storage),
    quality: Option<Quality>,
    idle: Duration,
) {
    // They are named one by one, so that a page need not download those that `DefaultPlugins` would add besides.
    app.add_plugins((
        TaskPoolPlugin::default(),
        bevy::diagnostic::FrameCountPlugin,
        bevy::time::TimePlugin,
        bevy::input::InputPlugin,
        WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() },
        bevy::a11y::AccessibilityPlugin,
        bevy::state::app::StatesPlugin,
        EguiPlugin::default(),
    ));
    app.insert_resource(gpu.clone());
    app.add_plugins((surface::plugin, typeahead::plugin, painter::plugin, canvas::plugin, job_tiles::plugin));
    let (first, presentation, storage) = start;
    app::build(app, first, presentation, storage);
    if quality.is_some() {
        app.insert_resource(ChosenQuality(quality));
    }

    let idle = UpdateMode::reactive_low_power(idle);
    app.insert_resource(WinitSettings { focused_mode: idle, unfocused_mode: idle }).init_non_send::<Speaker>();
    app.add_systems(Startup, |mut context: Single<&mut EguiContext>| theme::apply(context.get_mut()));
    app.configure_sets(Update, (Step::Advance, Step::Draw).run_if(picture_has_room));
    let ask_for_a_drawing = |mut format: ResMut<PictureFormat>| format.set_changed();
    app.add_systems(PreUpdate, ask_for_a_drawing.run_if(resource_added::<PictureResponse>));
    app.add_systems(EguiPrimaryContextPass, begin_pass.before(Region::Keyboard));
    app.add_systems(Last, (speak, stay_awake.after(await_transitions)));
}

fn begin_pass(mut contexts: EguiContexts, mut free: ResMut<FreeArea>, mut busy: ResMut<Busy>) -> Result {
    let context = contexts.ctx_mut()?;
    // What the user asks in this pass is answered in the next frame.
    busy.0 |= context.input(|input| !input.events.is_empty() || !input.keys_down.is_empty() || input.is_scrolling());
    free.begin(context);
    Ok(())
}

fn speak(sound: Res<Sound>, mut speaker: NonSendMut<Speaker>) {
    if !sound.samples.is_empty() {
        speaker.play(&sound.samples, RATE);
    }
}

pub fn stay_awake(busy: Res<Busy>, mut redraw: MessageWriter<RequestRedraw>) {
    if busy.0 {
        redraw.write(RequestRedraw);
    }
}
