//! Drawing with no window.
//!
//! The render world runs inside each update, not a frame behind, and the image is copied out before
//! the next, so a picture can never be taken for its neighbour.

use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::texture::GpuImage;
use bevy::window::ExitCondition;
use image::RgbaImage;

use super::gpu::Gpu;
use super::pass::{self, CameraContents, unpadded};
use crate::input::Problem;
use crate::view::Quality;
use crate::view::stage::Drawing;

/// Updates in which Bevy sets up the camera's textures and its own pipelines.
const WARM_UP: usize = 3;

pub struct Offscreen {
    app: App,
    gpu: Gpu,
    camera: Entity,
    image: Handle<Image>,
    size: [u32; 2],
    quality: Quality,
}

impl Offscreen {
    pub fn new(gpu: &Gpu, size: [u32; 2], quality: Quality) -> Result<Self, Problem> {
        gpu.check_size(size)?;
        let window = WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
        let mut app = App::new();
        app.add_plugins((gpu.bevy_plugins(window), pass::plugin));
        while app.plugins_state() == bevy::app::PluginsState::Adding {
            bevy::tasks::tick_global_task_pools_on_main_thread();
        }
        app.finish();
        app.cleanup();
        let image = app.world_mut().resource_mut::<Assets<Image>>().add(pass::canvas(size));
        let camera = app.world_mut().spawn(pass::camera(image.clone())).insert(Msaa::Sample4).id();
        for _ in 0..WARM_UP {
            app.update();
            gpu.check()?;
        }
        Ok(Self { app, gpu: gpu.clone(), camera, image, size, quality })
    }

    pub fn draw(&mut self, drawings: Vec<Drawing>) -> Result<RgbaImage, Problem> {
        self.app
            .world_mut()
            .entity_mut(self.camera)
            .insert(CameraContents { drawings: drawings.into(), quality: self.quality });
        self.app.update();
        self.gpu.check()?;
        let picture = self.read_back();
        self.gpu.check()?;
        // Even a transparent backdrop leaves a trace of colour, so a picture with none was never drawn.
        let drawn = picture.filter(|picture| picture.iter().any(|&channel| channel > 0));
        drawn.ok_or_else(|| self.gpu.problem("it gave no picture"))
    }

    fn read_back(&self) -> Option<RgbaImage> {
        let world = self.app.get_sub_app(RenderApp)?.world();
        let device = world.resource::<RenderDevice>().wgpu_device();
        let queue = world.resource::<RenderQueue>();
        let texture = &world.resource::<RenderAssets<GpuImage>>().get(&self.image)?.texture;
        let [width, height] = self.size;
        let row = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(row * height),
            usage,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row), rows_per_image: None };
        let mut encoder = device.create_command_encoder(&default());
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        queue.submit([encoder.finish()]);
        let (sender, mapped) = std::sync::mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        device.poll(wgpu::PollType::wait_indefinitely()).ok()?;
        mapped.recv().ok()?.ok()?;
        unpadded(&buffer.get_mapped_range(..), self.size)
    }
}
