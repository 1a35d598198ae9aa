//! The display and the graphics adapter, either of which may fail.

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy::winit::{DisplayHandleWrapper, WinitPlugin};

use crate::input::Problem;
use crate::platform::settings::{self, Display};
use crate::platform::threads::catch_panic;
use crate::view::rendering::gpu::Gpu;

const WITHOUT_ONE: &str = "`babbage run`, `still` and `record` need none; try `babbage still note-g -o engine.png`";

pub fn plugin(app: &mut App) {
    app.add_systems(Last, (keep_within_limits, leave_on_failure));
}

/// Opens the display, and an adapter that can draw on it.
pub fn connect(app: &mut App) -> Result<Gpu, Problem> {
    let setting = match settings::display() {
        Display::None => return Err(Problem::new("there is no display to open a window on").hint(WITHOUT_ONE)),
        Display::Named(setting) => format!(" ({setting})"),
        Display::Usual => String::new(),
    };
    // Bevy panics if winit cannot connect, and winit allows only one try.
    catch_panic(|| _ = app.add_plugins(WinitPlugin::default())).map_err(|said| {
        let library = said.split([' ', '"']).find(|word| word.starts_with("lib") && word.contains(".so"));
        let cause =
            library.map_or("it does not answer".into(), |name| format!("{} is missing", name.trim_end_matches(':')));
        Problem::new(format!("cannot open the display{setting}: {cause}")).hint(WITHOUT_ONE)
    })?;
    let display = app.world().resource::<DisplayHandleWrapper>().0.clone();
    Gpu::open_on(wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display)))
}

/// Runs the app until its window is closed.
pub fn run(mut app: App, gpu: &Gpu) -> Result<(), Problem> {
    let exit = app.run();
    gpu.check()?;
    if exit.is_success() { Ok(()) } else { Err(Problem::new("the display has gone away")) }
}

fn keep_within_limits(mut window: Single<&mut Window, With<PrimaryWindow>>, gpu: Res<Gpu>) {
    let longest = gpu.longest_side() as f32 / window.scale_factor();
    if window.resize_constraints.max_width != longest {
        window.resize_constraints.max_width = longest;
        window.resize_constraints.max_height = longest;
    }
}

fn leave_on_failure(gpu: Res<Gpu>, mut exit: MessageWriter<AppExit>) {
    if gpu.check().is_err() {
        exit.write(AppExit::error());
    }
}
