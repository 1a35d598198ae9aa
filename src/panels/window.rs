//! The Bevy app round the explorer. The engine is drawn into an image, and only when it has changed.

use std::time::Duration;

use bevy::asset::AssetEventSystems;
use bevy::prelude::*;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use bevy::window::{PrimaryWindow, RequestRedraw, WindowCloseRequested, WindowResizeConstraints};
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::{
    EguiContexts, EguiGlobalSettings, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass, EguiTextureHandle,
    PrimaryEguiContext,
};

use super::files::Intent;
use super::{Explorer, display, typeahead};
use crate::film::save_png;
use crate::input::Problem;
use crate::platform::AtomicFile;
use crate::view::Quality;
use crate::view::offscreen::unpadded;
use crate::view::render::{self, Picture};

/// Frames for which the camera stays on after a change, since a resized image takes two to arrive.
const SETTLING: u8 = 3;
const STILL: f32 = 0.5;

#[derive(Resource)]
struct Canvas {
    image: Handle<Image>,
    settling: u8,
    /// Seconds since the picture last changed.
    still: f32,
    /// What came of the latest screenshot.
    photographed: Option<Result<String, crate::Problems>>,
}

/// With no `quality`, it suits the adapter.
pub fn open_window(mut explorer: Explorer, quality: Option<Quality>) -> Result<(), Problem> {
    let mut app = App::new();
    let gpu = display::connect(&mut app)?;
    explorer.quality = quality.unwrap_or(gpu.suitable_quality());
    explorer.longest_side = gpu.longest_side();
    let window = Window {
        title: "babbage".into(),
        name: Some("babbage".into()),
        resolution: (1280, 720).into(),
        resize_constraints: WindowResizeConstraints { min_width: 800.0, min_height: 520.0, ..default() },
        ..default()
    };
    let idle = UpdateMode::reactive_low_power(Duration::from_millis(250));
    let window = WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() };
    app.add_plugins(gpu.bevy_plugins(window))
        .add_plugins((EguiPlugin::default(), render::plugin, typeahead::plugin, display::plugin))
        .insert_resource(WinitSettings { focused_mode: idle, unfocused_mode: idle })
        .insert_non_send(explorer)
        // Otherwise a letter that egui has just added to its atlas is missing for one frame.
        .configure_sets(PostUpdate, AssetEventSystems.after(EguiPostUpdateSet::PostProcessOutput))
        .add_systems(Startup, set_up)
        .add_systems(Update, (hear_desktop, advance, photograph).chain())
        .add_systems(EguiPrimaryContextPass, show_panels);
    display::run(app, &gpu)
}

fn set_up(mut commands: Commands, mut images: ResMut<Assets<Image>>, mut egui: ResMut<EguiGlobalSettings>) {
    egui.auto_create_primary_context = false;
    let image = images.add(render::canvas([64, 64]));
    commands.spawn((Camera2d, Msaa::Off, bevy::core_pipeline::tonemapping::Tonemapping::None, PrimaryEguiContext));
    commands.spawn(render::camera(image.clone()));
    commands.insert_resource(Canvas { image, settling: 0, still: 0.0, photographed: None });
}

fn hear_desktop(
    mut explorer: NonSendMut<Explorer>,
    mut drops: MessageReader<FileDragAndDrop>,
    mut closings: MessageReader<WindowCloseRequested>,
    mut exit: MessageWriter<AppExit>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            explorer.intend(Intent::Open(path_buf.clone()));
        }
    }
    if closings.read().count() > 0 {
        explorer.intend(Intent::Quit);
    }
    if explorer.files.quitting {
        exit.write(AppExit::Success);
    }
    let title = explorer.title();
    if window.title != title {
        window.title = title;
    }
}

fn advance(
    mut explorer: NonSendMut<Explorer>,
    time: Res<Time<Real>>,
    mut canvas: ResMut<Canvas>,
    mut images: ResMut<Assets<Image>>,
    camera: Single<(&mut Camera, &mut Picture, &mut Msaa)>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let (mut camera, mut picture, mut msaa) = camera.into_inner();
    let busy = explorer.advance(time.delta_secs_f64());
    canvas.settling = canvas.settling.saturating_sub(1);
    let drawings = explorer.redraw();
    // Smooth edges double the cost of a frame in software, so a draft gets them once it stands still.
    canvas.still = if drawings.is_some() { 0.0 } else { canvas.still + time.delta_secs() };
    let moving = canvas.still < STILL && explorer.quality == Quality::Draft;
    if msaa.set_if_neq(if moving { Msaa::Off } else { Msaa::Sample4 }) {
        canvas.settling = canvas.settling.max(1);
    }
    if let Some(drawings) = drawings {
        let resized = images.get(&canvas.image).is_some_and(|image| image.size() != UVec2::from(explorer.pixels));
        if resized && let Some(mut image) = images.get_mut(&canvas.image) {
            *image = render::canvas(explorer.pixels);
        }
        canvas.settling = canvas.settling.max(if resized { SETTLING } else { 1 });
        *picture = Picture { drawings: drawings.into(), quality: explorer.quality };
    }
    camera.is_active = canvas.settling > 0;
    if busy || camera.is_active {
        redraw.write(RequestRedraw);
    }
}

fn photograph(mut commands: Commands, mut explorer: NonSendMut<Explorer>, mut canvas: ResMut<Canvas>) {
    if let Some(news) = canvas.photographed.take() {
        explorer.report(news);
    }
    let Some(path) = explorer.files.screenshot.take() else { return };
    let (size, sketch, mut saved) = (explorer.pixels, explorer.sketch.clone(), false);
    // Bevy runs this on any thread, so it cannot reach the explorer.
    let save = move |read: On<ReadbackComplete>,
                     mut commands: Commands,
                     mut canvas: ResMut<Canvas>,
                     gpu: Res<crate::view::gpu::Gpu>| {
        commands.entity(read.entity).try_despawn();
        if let Some(mut image) = unpadded(&read.data, size).filter(|_| !std::mem::replace(&mut saved, true)) {
            sketch.paint(&mut image);
            let written = gpu.check().and_then(|()| save_png(AtomicFile::new(&path)?, &image, None));
            canvas.photographed = Some(written.map(|()| format!("Saved {}.", path.display())).map_err(Into::into));
        }
    };
    commands.spawn(Readback::texture(canvas.image.clone())).observe(save);
}

fn show_panels(mut contexts: EguiContexts, mut explorer: NonSendMut<Explorer>, canvas: Res<Canvas>) -> Result {
    let picture = contexts.add_image(EguiTextureHandle::Weak(canvas.image.id()));
    let context = contexts.ctx_mut()?;
    let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    explorer.show(&mut egui::Ui::new(context.clone(), "window".into(), whole), picture);
    Ok(())
}
