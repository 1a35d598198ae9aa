//! The window's renderer, and how long the adapter takes over what it is sent.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bevy::prelude::*;

use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::raster::Rasteriser;
use crate::view::rendering::renderer::Renderer;

#[derive(Resource)]
pub struct WindowPainter {
    pub renderer: Renderer,
    pub rasteriser: Rasteriser,
    is_done: Arc<AtomicBool>,
    /// What the latest work has taken, or has taken so far.
    pub seconds: f64,
    is_timing: bool,
}

impl WindowPainter {
    /// Whether the adapter has finished all that was noted. Work that can wait is sent only then, so that none piles up.
    pub fn is_idle(&self) -> bool {
        !self.is_timing
    }

    pub fn note_work(&mut self) {
        let is_done = Arc::<AtomicBool>::default();
        self.is_done = is_done.clone();
        self.renderer.queue.on_submitted_work_done(move || is_done.store(true, Ordering::Relaxed));
        self.seconds = 0.0;
        self.is_timing = true;
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreStartup, set_up).add_systems(PreUpdate, time_the_work);
}

fn set_up(mut commands: Commands, gpu: Res<Gpu>) {
    let renderer = Renderer::new(&gpu);
    let rasteriser = Rasteriser::new(&renderer);
    commands.insert_resource(WindowPainter {
        renderer,
        rasteriser,
        is_done: default(),
        seconds: 0.0,
        is_timing: false,
    });
}

fn time_the_work(mut painter: ResMut<WindowPainter>, time: Res<Time<Real>>) {
    if painter.is_timing {
        // A failure is heard of by the adapter's own handlers.
        _ = painter.renderer.device.poll(wgpu::PollType::Poll);
        painter.seconds += time.delta_secs_f64();
        painter.is_timing = !painter.is_done.load(Ordering::Relaxed);
    }
}
