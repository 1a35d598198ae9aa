//! Painting egui's output on the window.
//!
//! Bevy's renderer would do this, but nothing else. Without it the site is smaller and starts sooner.

use bevy::camera::{Camera, RenderTargetInfo};
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RawHandleWrapper};
use bevy_egui::{EguiOutput, EguiPostUpdateSet, EguiPreUpdateSet, EguiRenderOutput, PrimaryEguiContext};
use egui::epaint::Primitive;
use egui::{ClippedPrimitive, TextureId};
use wgpu::{CurrentSurfaceTexture, SurfaceConfiguration, TextureFormat, TextureView};

use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::pipelines::bind;
use crate::view::rendering::target::{PictureTarget, begin_pass, colour_attachment, new_view, texture_descriptor};
use crate::window::schedule::{Busy, Covered};

/// egui blends in sRGB's own numbers, so neither this nor the window's format may decode them.
const ENCODED: TextureFormat = TextureFormat::Rgba8Unorm;
/// bevy_egui learns of a new scale one pass late, and the picture learns of its room one frame after that.
const FRAMES_AFTER_A_RESIZE: u8 = 3;
/// A page keeps what was painted on it, and sets the pace of frames. On a desktop it is the painting that does so.
const KEEPS_ITS_PAINT: bool = cfg!(target_family = "wasm");

/// It stays on the main thread, as a Mac requires.
pub struct WindowSurface {
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    /// None until it has been given its size, and whenever it must be given it again.
    size: Option<UVec2>,
    format: TextureFormat,
    egui: egui_wgpu::Renderer,
    encoding: wgpu::RenderPipeline,
    /// What the window shows, and at what scale. It is None once any texture has changed.
    painted: Option<(Vec<ClippedPrimitive>, f32)>,
}

/// A copy of a picture, which egui can paint.
pub struct LentPicture {
    pub id: TextureId,
    size: [u32; 2],
    view: TextureView,
}

pub(super) fn plugin(app: &mut App) {
    app.world_mut().spawn((Camera::default(), PrimaryEguiContext));
    app.add_systems(PreStartup, open);
    app.add_systems(PreUpdate, tell_egui_the_size.before(EguiPreUpdateSet::InitContexts));
    app.add_systems(Update, settle_after_a_resize);
    app.add_systems(PostUpdate, paint.in_set(EguiPostUpdateSet::PostProcessOutput));
}

fn open(world: &mut World) -> Result {
    let gpu = world.resource::<Gpu>().clone();
    let window = world.query_filtered::<&RawHandleWrapper, With<PrimaryWindow>>().single(world)?;
    // SAFETY: a system that takes the whole world runs on the main thread, where a window's handle may be used.
    let surface = gpu.instance.create_surface(unsafe { window.get_handle() })?;
    let formats = surface.get_capabilities(&gpu.adapter).formats;
    let plain = formats.iter().find(|format| matches!(format, TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm));
    let format = plain.or(formats.first()).copied().unwrap_or_else(|| {
        gpu.fail("it cannot draw on this display");
        ENCODED
    });
    let options = egui_wgpu::RendererOptions { dithering: false, ..default() };
    world.insert_non_send(WindowSurface {
        egui: egui_wgpu::Renderer::new(gpu.device(), format, options),
        encoding: encoding_pipeline(gpu.device()),
        gpu,
        surface,
        size: None,
        format,
        painted: None,
    });
    Ok(())
}

fn encoding_pipeline(device: &wgpu::Device) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("../../../assets/shaders/encode.wgsl"));
    let targets = &[Some(ENCODED.into())];
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: default(), buffers: &[] },
        fragment: Some(wgpu::FragmentState { module, entry_point: None, compilation_options: default(), targets }),
        primitive: default(),
        depth_stencil: None,
        multisample: default(),
        multiview_mask: None,
        cache: None,
    })
}

impl WindowSurface {
    pub fn blank_picture(&mut self) -> LentPicture {
        let size = [1, 1];
        let view = new_view(self.gpu.device(), &texture_descriptor(size, ENCODED));
        let id = self.egui.register_native_texture(self.gpu.device(), &view, wgpu::FilterMode::Linear);
        LentPicture { id, size, view }
    }

    /// Brings the copy up to date.
    pub fn lend(&mut self, picture: &PictureTarget, copy: &mut LentPicture) {
        let device = self.gpu.device();
        if copy.size != picture.size {
            copy.size = picture.size;
            copy.view = new_view(device, &texture_descriptor(picture.size, ENCODED));
            self.egui.update_egui_texture_from_wgpu_texture(device, &copy.view, wgpu::FilterMode::Linear, copy.id);
        }
        let source = wgpu::BindingResource::TextureView(&picture.view);
        let mut encoder = device.create_command_encoder(&default());
        let mut pass = begin_pass(&mut encoder, Some(colour_attachment(&copy.view, true)), None);
        pass.set_pipeline(&self.encoding);
        pass.set_bind_group(0, &bind(device, &self.encoding.get_bind_group_layout(0), &[source]), &[]);
        pass.draw(0..3, 0..1);
        drop(pass);
        self.gpu.queue().submit([encoder.finish()]);
        self.painted = None;
    }

    fn configure(&mut self, size: UVec2) {
        let configuration = SurfaceConfiguration {
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            format: self.format,
            width: size.x,
            height: size.y,
            present_mode: wgpu::PresentMode::AutoVsync,
            desired_maximum_frame_latency: 2,
            alpha_mode: wgpu::CompositeAlphaMode::Auto,
            view_formats: Vec::new(),
        };
        self.surface.configure(self.gpu.device(), &configuration);
        self.size = Some(size);
    }

    /// There is none while the window is hidden, or if the display has just changed.
    fn next_frame(&mut self, size: UVec2) -> Option<wgpu::SurfaceTexture> {
        if self.size != Some(size) {
            self.configure(size);
        }
        self.gpu.check().ok()?;
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => Some(frame),
            CurrentSurfaceTexture::Outdated | CurrentSurfaceTexture::Lost => {
                self.size = None;
                None
            }
            _ => None,
        }
    }

    fn already_shows(&self, jobs: &[ClippedPrimitive], size: UVec2, pixels_per_point: f32) -> bool {
        let Some((last_jobs, last_scale)) = &self.painted else { return false };
        let is_same_frame = self.size == Some(size) && *last_scale == pixels_per_point;
        is_same_frame && jobs.len() == last_jobs.len() && jobs.iter().zip(last_jobs).all(are_alike)
    }

    fn show(&mut self, jobs: &[ClippedPrimitive], size: UVec2, pixels_per_point: f32) {
        if self.already_shows(jobs, size, pixels_per_point) {
            return;
        }
        self.painted = None;
        let Some(frame) = self.next_frame(size) else { return };
        let Self { gpu, egui, .. } = self;
        let screen = egui_wgpu::ScreenDescriptor { size_in_pixels: size.into(), pixels_per_point };
        let mut encoder = gpu.device().create_command_encoder(&default());
        egui.update_buffers(gpu.device(), gpu.queue(), &mut encoder, jobs, &screen);
        let view = frame.texture.create_view(&default());
        let mut black = colour_attachment(&view, true);
        black.ops.load = wgpu::LoadOp::Clear(wgpu::Color::BLACK);
        egui.render(&mut begin_pass(&mut encoder, Some(black), None).forget_lifetime(), jobs, &screen);
        gpu.queue().submit([encoder.finish()]);
        frame.present();
        self.painted = KEEPS_ITS_PAINT.then(|| (jobs.to_vec(), pixels_per_point));
    }
}

fn are_alike((one, other): (&ClippedPrimitive, &ClippedPrimitive)) -> bool {
    let (Primitive::Mesh(one_mesh), Primitive::Mesh(other_mesh)) = (&one.primitive, &other.primitive) else {
        return false;
    };
    one.clip_rect == other.clip_rect && one_mesh == other_mesh
}

fn tell_egui_the_size(window: Single<&Window, With<PrimaryWindow>>, mut camera: Single<&mut Camera>) {
    let size = RenderTargetInfo { physical_size: window.physical_size(), scale_factor: window.scale_factor() };
    camera.computed.target_info = Some(size);
}

fn settle_after_a_resize(
    window: Single<&Window, With<PrimaryWindow>>,
    mut last: Local<(UVec2, f32)>,
    mut frames_left: Local<u8>,
    mut busy: ResMut<Busy>,
) {
    let now = (window.physical_size(), window.scale_factor());
    *frames_left = if now == *last { frames_left.saturating_sub(1) } else { FRAMES_AFTER_A_RESIZE };
    *last = now;
    busy.0 |= *frames_left > 0;
}

fn paint(
    mut surface: NonSendMut<WindowSurface>,
    window: Single<&Window, With<PrimaryWindow>>,
    output: Single<(&EguiRenderOutput, &EguiOutput)>,
    is_covered: Res<Covered>,
    mut busy: ResMut<Busy>,
) {
    let (EguiRenderOutput { paint_jobs, textures_delta }, EguiOutput { pixels_per_point, .. }) = *output;
    let WindowSurface { gpu, egui, painted, .. } = &mut *surface;
    for (id, change) in &textures_delta.set {
        egui.update_texture(gpu.device(), gpu.queue(), *id, change);
        *painted = None;
    }
    let size = window.physical_size().min(UVec2::splat(gpu.longest_side()));
    if size.min_element() > 0 && !**is_covered {
        surface.show(paint_jobs, size, *pixels_per_point);
        busy.0 |= surface.size.is_none();
    }
    for id in &textures_delta.free {
        surface.egui.free_texture(id);
    }
}
