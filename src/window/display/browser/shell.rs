//! Starting in a page, and hearing of the files that it is given.

use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use bevy::winit::{DisplayHandleWrapper, EventLoopProxyWrapper, WinitPlugin, WinitUserEvent};
use bevy_egui::{EguiPostUpdateSet, EguiPrimaryContextPass};
use wasm_bindgen::prelude::wasm_bindgen;

use super::{address, figure, messages, page_text, text_fields, whole_fonts};
use crate::input::{Problem, Problems};
use crate::platform::clock::Deadline;
use crate::platform::{given, host, page, settings, slices};
use crate::view::rendering::gpu::Gpu;
use crate::window::app::{InitialView, storage_for};
use crate::window::display::{self, Sharpness};
use crate::window::documents::opening::{Intent, main_file};
use crate::window::link::place::{Link, Place};
use crate::window::presentation::{Presentation, ReducedMotion};
use crate::window::schedule::{Covered, Mode, Step};
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::notice::Notice;
use crate::window::ui::picture::CurrentFrame;

/// An idle page has nothing to look to, unless it is a kiosk that must notice that it has been left.
const IDLE: Duration = Duration::from_secs(24 * 3600);
const IDLE_IN_A_KIOSK: Duration = Duration::from_secs(2);
/// Of the work before the first frame.
const SLICE: Duration = Duration::from_millis(60);
/// In bytes. A page's memory is slow to grow, and would do so hundreds of times on the way to about this.
const FIRST_MEMORY: usize = 96 << 20;

/// The program, in a page. It begins once assets/web/start.js has given it its fonts.
pub fn open_page() {
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into());
        page::fail("panicked", &panic.to_string());
    }));
}

#[wasm_bindgen(js_name = startInPage)]
pub fn start_in_page() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(FIRST_MEMORY)));
    wasm_bindgen_futures::spawn_local(async {
        if let Err(problems) = start().await {
            page::fail("panicked", &problems.0[0].brief());
        }
    });
}

/// The page is free between its slices.
async fn initial_view(place: Place) -> Result<InitialView, Problems> {
    let mut work = slices::sliced(InitialView::in_slices(place, Arc::new(Ok)));
    loop {
        host::give_way().await;
        if let Some(first) = work(Deadline::after(SLICE)) {
            return first;
        }
    }
}

async fn open_gpu(app: &mut App) -> Result<Gpu, Problem> {
    app.add_plugins(WinitPlugin::default());
    let display = app.world().resource::<DisplayHandleWrapper>().0.clone();
    let instance = wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display));
    Gpu::request(instance, Some(wgpu::SurfaceTarget::Canvas(page::canvas()))).await
}

async fn start() -> Result<(), Problems> {
    let link: Result<Link, Problem> = page::fragment().parse();
    let presentation = link.as_ref().map_or(Presentation::Whole, |link| link.presentation);
    let storage = storage_for(presentation);
    let first = match link {
        Ok(link) => initial_view(link.place).await,
        Err(problem) => Err(problem.into()),
    };
    let (first, complaint) = match first {
        Ok(first) => (first, None),
        Err(problems) => (initial_view(Place::Start).await?, Some(problems)),
    };
    host::give_way().await;
    // The first call to WebGL waits for the browser to finish painting the page, so it is left until now.
    let mut app = App::new();
    let gpu = match open_gpu(&mut app).await {
        Ok(gpu) => gpu,
        Err(problem) => {
            page::fail("no-webgl", problem.cause());
            return Ok(());
        }
    };
    host::give_way().await;
    app.insert_resource(ReducedMotion(settings::prefers_reduced_motion())).insert_resource(Sharpness(1.0));
    app.insert_resource(Covered(true));
    let window = Window {
        title: "babbage".into(),
        canvas: Some("#engine".into()),
        fit_canvas_to_parent: true,
        // assets/web/input.js chooses what the browser may still do. This also keeps out bevy_egui's own text field.
        prevent_default_event_handling: false,
        focused: presentation != Presentation::Embedded,
        ..default()
    };
    let idle = if presentation == Presentation::Kiosk { IDLE_IN_A_KIOSK } else { IDLE };
    display::join(&mut app, &gpu, window, (first, presentation, storage), None, idle);
    app.world_mut().resource_mut::<FreeArea>().is_touched |= settings::is_worked_with_fingers();
    if let Some(problems) = complaint {
        app.world_mut().resource_mut::<Notice>().complain(problems);
    }
    app.add_plugins((address::plugin, figure::plugin, messages::plugin, page_text::plugin));
    app.add_plugins((text_fields::plugin, whole_fonts::plugin));
    app.add_systems(OnEnter(Mode::Home), host::fetch_thumbnails);
    app.add_systems(Last, say_the_mode.run_if(state_changed::<Mode>));
    app.add_systems(Startup, listen);
    app.add_systems(PostUpdate, say_how_it_stands.before(EguiPostUpdateSet::PostProcessOutput));
    app.add_systems(Update, hear_of_files.before(Step::Save).run_if(resource_equals(Presentation::Whole)));
    app.add_systems(
        EguiPrimaryContextPass,
        still_the_controls.in_set(Region::Keyboard).run_if(|is_reduced: Res<ReducedMotion>| **is_reduced),
    );
    host::give_way().await;
    app.run();
    Ok(())
}

fn listen(proxy: Res<EventLoopProxyWrapper>) {
    let proxy = (**proxy).clone();
    page::on_any_news(move || _ = proxy.send_event(WinitUserEvent::WakeUp));
}

fn hear_of_files(mut intents: MessageWriter<Intent>) {
    intents.write_batch(main_file(&given::take_files()).map(Intent::Open));
}

fn still_the_controls(mut free: ResMut<FreeArea>) {
    free.context().all_styles_mut(|style| {
        style.animation_time = 0.0;
        style.scroll_animation = egui::style::ScrollAnimation::none();
    });
}

fn say_the_mode(mode: Res<State<Mode>>) {
    page::say_mode(&format!("{:?}", mode.get()));
}

fn say_how_it_stands(
    gpu: Res<Gpu>,
    frame: Res<CurrentFrame>,
    mode: Res<State<Mode>>,
    mut is_covered: ResMut<Covered>,
    mut exit: MessageWriter<AppExit>,
) {
    if let Err(problem) = gpu.check() {
        page::fail("lost", problem.cause());
        exit.write(AppExit::error());
    } else if **is_covered && (*mode == Mode::Home || !frame.drawings.is_empty()) {
        **is_covered = false;
        page::say_ready();
    }
}

/// For tools/bench.
#[wasm_bindgen(js_name = runThrough)]
pub fn run_through(deck: &str) -> Option<f64> {
    Some(crate::journal::seeking::timeline::run_through(deck)? as f64)
}
