//! Fixed pieces of work, which drawing and building are timed against. They use nothing of the program's, so that
//! making the program slower cannot improve a ratio. Changing one changes what its targets mean.

use std::error::Error;
use std::hint::black_box;

const SIZE: wgpu::Extent3d = wgpu::Extent3d { width: 1280, height: 720, depth_or_array_layers: 1 };
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;
const SAMPLES: u32 = 4;
/// Small triangles cover the picture, and each pixel has some arithmetic to do.
const SHADER: &str = "
    @vertex fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
        let square = index / 6u;
        let step = array(vec2f(0, 0), vec2f(1, 0), vec2f(0, 1), vec2f(0, 1), vec2f(1, 0), vec2f(1, 1))[index % 6u];
        let at = (vec2f(f32(square % 160u), f32(square / 160u)) + step) / vec2f(160, 90);
        return vec4f(2 * at - 1, 0, 1);
    }
    @fragment fn colour(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
        let way = normalize(vec3f(pixel.xy, 500));
        return vec4f(pow(way, vec3f(2.2)), 1);
    }
";
const VERTICES: u32 = 160 * 90 * 6;

/// Draws one multisampled picture.
pub struct FixedFrame {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: wgpu::RenderPipeline,
    multisampled: wgpu::TextureView,
    resolved: wgpu::TextureView,
}

impl FixedFrame {
    pub fn open() -> Result<Self, Box<dyn Error>> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let power_preference = wgpu::PowerPreference::HighPerformance;
        let wanted = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        let adapter = bevy::tasks::block_on(instance.request_adapter(&wanted))?;
        let (device, queue) = bevy::tasks::block_on(adapter.request_device(&Default::default()))?;
        Ok(Self {
            pipeline: pipeline(&device),
            multisampled: target(&device, SAMPLES),
            resolved: target(&device, 1),
            device,
            queue,
        })
    }

    pub fn draw(&self) -> Result<(), wgpu::PollError> {
        let target = wgpu::RenderPassColorAttachment {
            view: &self.multisampled,
            resolve_target: Some(&self.resolved),
            depth_slice: None,
            ops: Default::default(),
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let attachments = [Some(target)];
        let wanted = wgpu::RenderPassDescriptor { color_attachments: &attachments, ..Default::default() };
        let mut pass = encoder.begin_render_pass(&wanted);
        pass.set_pipeline(&self.pipeline);
        pass.draw(0..VERTICES, 0..1);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.device.poll(wgpu::PollType::wait_indefinitely()).map(drop)
    }
}

fn pipeline(device: &wgpu::Device) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(SHADER.into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let vertex = wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] };
    let targets = &[Some(FORMAT.into())];
    let fragment = wgpu::FragmentState { module, entry_point: None, compilation_options: Default::default(), targets };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex,
        primitive: Default::default(),
        depth_stencil: None,
        multisample: wgpu::MultisampleState { count: SAMPLES, ..Default::default() },
        fragment: Some(fragment),
        multiview_mask: None,
        cache: None,
    })
}

fn target(device: &wgpu::Device, sample_count: u32) -> wgpu::TextureView {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: SIZE,
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    });
    texture.create_view(&Default::default())
}

/// Counts the pairs among 8,000 seeded points that lie close together.
pub fn fixed_search() -> usize {
    let mut chance = fastrand::Rng::with_seed(1832);
    let points: Vec<[f64; 3]> = (0..8000).map(|_| [chance.f64(), chance.f64(), chance.f64()]).collect();
    let mut close = 0;
    for (index, one) in points.iter().enumerate() {
        for other in &points[..index] {
            let other = black_box(other);
            close += usize::from((0..3).all(|axis| (one[axis] - other[axis]).abs() < 0.1));
        }
    }
    close
}
