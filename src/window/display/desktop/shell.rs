//! Opening the window, and hearing the desktop's own requests.

use std::time::Duration;

#[cfg(target_os = "macos")]
use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::{Monitor, PrimaryMonitor, PrimaryWindow, WindowCloseRequested, WindowMode, WindowResizeConstraints};

use super::connection;
use crate::input::Problem;
#[cfg(target_os = "macos")]
use crate::platform::mac_menu;
use crate::platform::storage::Storage;
use crate::view::Quality;
use crate::window::app::InitialView;
use crate::window::display;
use crate::window::documents::opening::{Intent, main_file};
use crate::window::presentation::Presentation;
use crate::window::schedule::Step;

/// So often an idle window looks to its files and its recording.
const IDLE: Duration = Duration::from_millis(250);
const FULL_SCREEN: WindowMode = WindowMode::BorderlessFullscreen(MonitorSelection::Current);

/// With no `quality`, it is the one last chosen, or else goes by how long frames take.
pub fn open_window(
    first: InitialView,
    presentation: Presentation,
    storage: Storage,
    quality: Option<Quality>,
) -> Result<(), Problem> {
    let mut app = App::new();
    let is_kiosk = presentation == Presentation::Kiosk;
    let gpu = connection::connect(&mut app)?;
    let window = Window {
        title: "babbage".into(),
        name: Some("babbage".into()),
        mode: if is_kiosk { WindowMode::BorderlessFullscreen(MonitorSelection::Primary) } else { WindowMode::Windowed },
        // Full screen, winit is given no size and takes the first of these. Bevy must know, to ask for another.
        resolution: if is_kiosk { (800, 600) } else { (1280, 720) }.into(),
        resize_constraints: WindowResizeConstraints { min_width: 360.0, min_height: 360.0, ..default() },
        ..default()
    };
    display::join(&mut app, &gpu, window, (first, presentation, storage), quality, IDLE);
    app.add_plugins(connection::plugin);
    #[cfg(target_os = "macos")]
    app.add_systems(Update, (move |_: NonSendMarker| mac_menu::take_over_quit(is_kiosk)).run_if(run_once));
    if is_kiosk {
        app.add_systems(Update, match_the_screen);
    } else {
        app.add_systems(Update, (hear_desktop, fill_the_screen).before(Step::Save));
    }
    connection::run(app, &gpu)
}

fn hear_desktop(
    mut drops: MessageReader<FileDragAndDrop>,
    mut closings: MessageReader<WindowCloseRequested>,
    mut intents: MessageWriter<Intent>,
) {
    let dropped = drops.read().filter_map(|drop| match drop {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
        _ => None,
    });
    intents.write_batch(main_file(&dropped.collect::<Vec<_>>()).map(Intent::Open));
    intents.write_batch(closings.read().map(|_| Intent::Quit));
}

/// A gallery's computer may have no window manager to do it.
fn match_the_screen(
    screens: Query<(&Monitor, Has<PrimaryMonitor>), Added<Monitor>>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    if let Some((screen, _)) = screens.iter().max_by_key(|&(_, is_primary)| is_primary) {
        window.resolution.set_physical_resolution(screen.physical_width, screen.physical_height);
    }
}

fn fill_the_screen(keys: Res<ButtonInput<KeyCode>>, mut window: Single<&mut Window, With<PrimaryWindow>>) {
    // A Mac keeps F11 for showing its desktop.
    let has_alt = keys.any_pressed([KeyCode::AltLeft, KeyCode::AltRight]);
    if keys.just_pressed(KeyCode::F11) || (has_alt && keys.just_pressed(KeyCode::Enter)) {
        window.mode = if window.mode == WindowMode::Windowed { FULL_SCREEN } else { WindowMode::Windowed };
    }
}
