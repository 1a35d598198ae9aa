//! Opening the window, and passing things between it and the app.

use std::time::Duration;

use bevy::asset::AssetEventSystems;
use bevy::prelude::*;
use bevy::window::{RequestRedraw, WindowCloseRequested, WindowResizeConstraints};
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};

use super::{canvas, display, typeahead};
use crate::input::Problem;
use crate::platform::storage::Storage;
use crate::view::{Quality, render};
use crate::window::app::{self, FirstSight};
use crate::window::layout::{Region, Room};
use crate::window::opening::Intent;
use crate::window::picture::PictureFormat;
use crate::window::schedule::{Busy, Step};
use crate::window::settings::Settings;

/// With no `quality`, it is the one last chosen, or else suits the adapter.
pub fn open_window(first: FirstSight, quality: Option<Quality>) -> Result<(), Problem> {
    let mut app = App::new();
    let gpu = display::connect(&mut app)?;
    let window = Window {
        title: "babbage".into(),
        name: Some("babbage".into()),
        resolution: (1280, 720).into(),
        resize_constraints: WindowResizeConstraints { min_width: 800.0, min_height: 520.0, ..default() },
        ..default()
    };
    let window = WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() };
    app.add_plugins(gpu.bevy_plugins(window));
    app.add_plugins((EguiPlugin::default(), render::plugin, typeahead::plugin, display::plugin, canvas::plugin));
    app::build(&mut app, first, Storage::of_user());
    let quality = quality.or(app.world().resource::<Settings>().quality);
    app.world_mut().resource_mut::<PictureFormat>().quality = quality.unwrap_or(gpu.suitable_quality());

    let idle = UpdateMode::reactive_low_power(Duration::from_millis(250));
    app.insert_resource(WinitSettings { focused_mode: idle, unfocused_mode: idle });
    // Otherwise a letter that egui has just added to its atlas is missing for one frame.
    app.configure_sets(PostUpdate, AssetEventSystems.after(EguiPostUpdateSet::PostProcessOutput));
    app.add_systems(Update, hear_desktop.before(Step::Save));
    app.add_systems(EguiPrimaryContextPass, begin_pass.before(Region::Keyboard));
    app.add_systems(Last, stay_awake.after(crate::window::schedule::await_transitions));
    display::run(app, &gpu)
}

fn hear_desktop(
    mut drops: MessageReader<FileDragAndDrop>,
    mut closings: MessageReader<WindowCloseRequested>,
    mut intents: MessageWriter<Intent>,
) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            intents.write(Intent::Open(path_buf.clone()));
        }
    }
    intents.write_batch(closings.read().map(|_| Intent::Quit));
}

fn begin_pass(mut contexts: EguiContexts, mut room: ResMut<Room>, mut busy: ResMut<Busy>) -> Result {
    let context = contexts.ctx_mut()?;
    // What the user asks in this pass is answered in the next frame.
    busy.0 |= context.input(|input| !input.events.is_empty() || !input.keys_down.is_empty() || input.is_scrolling());
    room.begin(context);
    Ok(())
}

fn stay_awake(busy: Res<Busy>, mut redraw: MessageWriter<RequestRedraw>) {
    if busy.0 {
        redraw.write(RequestRedraw);
    }
}
