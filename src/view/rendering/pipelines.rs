//! The shaders, and what each pass is made of. A pipeline is compiled when it is first wanted.

use std::collections::HashMap;

use wgpu::{
    BindGroup, BindGroupLayout, BindingResource, BindingType, BlendState, Device, RenderPipeline, SamplerBindingType,
    TextureFormat, TextureSampleType, TextureViewDimension, VertexBufferLayout, VertexStepMode, vertex_attr_array,
};

use super::atlas::Layer;
use super::target::{DEPTH, PICTURE};
use super::view_uniform::{LAMP_REACH, MOST_SPOTLIGHTS};
use crate::geometry::solids::form::Metal;
use crate::view::light::daylight::{SKY, window_brightnesses};
use crate::view::light::environment::{FACINGS, LAMP_RINGS, LAMPS, LAMPS_A_RING, MAP};
use crate::view::light::room::{BAY, HALF_BAR, HALF_WINDOW, PANES, REVEAL, SILL, SPRING};
use crate::view::mesh::Vertex;
use crate::view::stage::Instance;

/// The furthest that a photograph looks across itself for a reflection, in pixels.
pub const REFLECTION_REACH: u32 = 160;

/// The cells each way across the picture, at whose corners a draft's floor is lit.
pub const FLOOR_GRID: u32 = 40;

/// The depths, in steps, by which a photograph tells its three kinds of pixel apart.
pub const ENGINE_LAYER: u32 = 1;
pub const WALL_LAYER: u32 = 2;
pub const FLOOR_LAYER: u32 = 3;

/// The shader file that has a pipeline's own textures, as its third group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ShaderKind {
    Raster,
    Photo,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DepthUse {
    None,
    Tested,
    Written(TextureFormat),
    /// Only where the depth that is there is its own.
    Matched(TextureFormat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub shader: ShaderKind,
    /// Names of entry points. Those that begin with `screen` cover the viewport, and the others take meshes.
    pub vertex: &'static str,
    pub fragment: Option<&'static str>,
    pub format: TextureFormat,
    pub depth: DepthUse,
    pub blend: Option<BlendState>,
    pub samples: u32,
    /// How many of the three groups it is given.
    pub groups: usize,
    pub has_shadows: bool,
    pub is_spotlit: bool,
}

impl PipelineKey {
    /// Solid faces, into a picture.
    pub const fn faces(shader: ShaderKind, vertex: &'static str, fragment: &'static str) -> Self {
        Self {
            shader,
            vertex,
            fragment: Some(fragment),
            format: PICTURE,
            depth: DepthUse::Written(DEPTH),
            blend: None,
            samples: 1,
            groups: 3,
            has_shadows: false,
            is_spotlit: false,
        }
    }

    pub const fn depths(vertex: &'static str, format: TextureFormat) -> Self {
        Self {
            fragment: None,
            depth: DepthUse::Written(format),
            groups: 1,
            ..Self::faces(ShaderKind::Raster, vertex, "")
        }
    }
}

pub struct Pipelines {
    pub view_layout: BindGroupLayout,
    pub surroundings_layout: BindGroupLayout,
    pub raster_layout: BindGroupLayout,
    pub photo_layout: BindGroupLayout,
    shaders: HashMap<ShaderKind, wgpu::ShaderModule>,
    made: HashMap<PipelineKey, RenderPipeline>,
}

fn layout(device: &Device, types: &[BindingType]) -> BindGroupLayout {
    let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
    let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

pub fn bind(device: &Device, layout: &BindGroupLayout, resources: &[BindingResource]) -> BindGroup {
    let entries: Vec<_> = (0..)
        .zip(resources)
        .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource: resource.clone() })
        .collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

/// One shader's whole text, after the constants that it shares with the Rust.
pub fn source(shader: ShaderKind) -> String {
    let constants = [
        format!("const MATERIALS = {};", Metal::ALL.len()),
        format!("const IRON = {}u;", Metal::CastIron as u8),
        format!("const OAK = {}u;", Metal::Oak as u8),
        format!("const BRICK = {}u;", Metal::Brick as u8),
        format!("const GLASS = {}u;", Metal::Glass as u8),
        format!("const BAY = {BAY:?};"),
        format!("const HALF_WINDOW = {HALF_WINDOW:?};"),
        format!("const SILL = {SILL:?};"),
        format!("const SPRING = {SPRING:?};"),
        format!("const REVEAL = {REVEAL:?};"),
        format!("const HALF_BAR = {HALF_BAR:?};"),
        format!("const PANE = vec2(2.0 * HALF_WINDOW, SPRING - SILL) / vec2({}.0, {}.0);", PANES[0], PANES[1]),
        format!("const SKY = vec3{:?};", <(f32, f32, f32)>::from(SKY)),
        format!("const WINDOWS = vec4{:?};", <(f32, f32, f32, f32)>::from(window_brightnesses())),
        format!("const FAR_COLUMN = {}u;", Layer::Cages as u8),
        format!("const FLOOR_GRID = {FLOOR_GRID}u;"),
        format!("const ENGINE_LAYER = {ENGINE_LAYER}.0;"),
        format!("const WALL_LAYER = {WALL_LAYER}.0;"),
        format!("const FLOOR_LAYER = {FLOOR_LAYER}.0;"),
        format!("const MOST_SPOTLIGHTS = {MOST_SPOTLIGHTS};"),
        format!("const LAMPS = {LAMPS};"),
        format!("const LAMPS_A_RING = {LAMPS_A_RING}.0;"),
        format!("const LAMP_RINGS = vec3{:?} / {}.0;", (LAMP_RINGS[1], LAMP_RINGS[2], LAMP_RINGS[3]), MAP[1]),
        format!("const FACINGS = vec2({}, {});", FACINGS[0], FACINGS[1]),
        format!("const LAMP_REACH = {LAMP_REACH:?};"),
        format!("const REFLECTION_REACH = {REFLECTION_REACH}.0;"),
    ];
    let own = match shader {
        ShaderKind::Raster => include_str!("../../../assets/shaders/raster.wgsl"),
        ShaderKind::Photo => concat!(
            include_str!("../../../assets/shaders/photo.wgsl"),
            include_str!("../../../assets/shaders/photo_wear.wgsl"),
            include_str!("../../../assets/shaders/photo_light.wgsl"),
            include_str!("../../../assets/shaders/photo_mean.wgsl"),
        ),
    };
    let common = include_str!("../../../assets/shaders/common.wgsl");
    let room = include_str!("../../../assets/shaders/room.wgsl");
    [&constants.join("\n"), common, room, include_str!("../../../assets/shaders/parts.wgsl"), own].join("\n")
}

impl Pipelines {
    pub fn new(device: &Device) -> Self {
        use TextureViewDimension::{D2, D2Array};
        let texture =
            |sample_type, view_dimension| BindingType::Texture { sample_type, view_dimension, multisampled: false };
        let smooth = |dimension| texture(TextureSampleType::Float { filterable: true }, dimension);
        let exact = |dimension| texture(TextureSampleType::Float { filterable: false }, dimension);
        let packed = texture(TextureSampleType::Uint, D2);
        let depths = texture(TextureSampleType::Depth, D2);
        let filtering = BindingType::Sampler(SamplerBindingType::Filtering);
        let nearest = BindingType::Sampler(SamplerBindingType::NonFiltering);
        let uniform = BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let surroundings = [uniform, smooth(D2Array), smooth(D2), smooth(D2), filtering, filtering, filtering, packed];
        Self {
            view_layout: layout(device, &[uniform]),
            surroundings_layout: layout(device, &surroundings),
            raster_layout: layout(device, &[depths, depths, BindingType::Sampler(SamplerBindingType::Comparison)]),
            photo_layout: layout(device, &[exact(D2Array), exact(D2), nearest, packed, packed, smooth(D2)]),
            shaders: HashMap::new(),
            made: HashMap::new(),
        }
    }

    pub fn get(&mut self, device: &Device, key: PipelineKey) -> RenderPipeline {
        if !self.made.contains_key(&key) {
            self.shaders.entry(key.shader).or_insert_with(|| {
                let source = wgpu::ShaderSource::Wgsl(source(key.shader).into());
                device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
            });
            self.made.insert(key, self.make(device, key));
        }
        self.made[&key].clone()
    }

    fn make(&self, device: &Device, key: PipelineKey) -> RenderPipeline {
        let per_vertex = vertex_attr_array![
            0 => Float32x3, 1 => Float32x3, 2 => Float32x2, 3 => Float32x2, 4 => Snorm8x4, 5 => Snorm8x4, 6 => Uint8x4
        ];
        let per_instance = vertex_attr_array![
            7 => Float32x4, 8 => Float32x4, 9 => Float32x4, 10 => Float32x4, 11 => Float32x3, 12 => Unorm8x4
        ];
        let buffer = |stride: usize, step_mode, attributes| VertexBufferLayout {
            array_stride: stride as u64,
            step_mode,
            attributes,
        };
        let buffers = [
            buffer(size_of::<Vertex>(), VertexStepMode::Vertex, &per_vertex[..]),
            buffer(size_of::<Instance>(), VertexStepMode::Instance, &per_instance[..]),
        ];
        let mut constants = vec![("SPOTLIT", f64::from(key.is_spotlit))];
        let own_layout = match key.shader {
            ShaderKind::Raster => {
                constants.push(("SHADOWS", f64::from(key.has_shadows)));
                &self.raster_layout
            }
            ShaderKind::Photo => &self.photo_layout,
        };
        let options = wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        let groups = [&self.view_layout, &self.surroundings_layout, own_layout].map(Some);
        let bind_group_layouts = &groups[..key.groups];
        let layout =
            device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() });
        let blend = key.blend;
        let targets = [Some(wgpu::ColorTargetState { format: key.format, blend, write_mask: wgpu::ColorWrites::ALL })];
        let depth = |format, is_written| wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(is_written),
            depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
            stencil: Default::default(),
            bias: Default::default(),
        };
        let module = &self.shaders[&key.shader];
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: key.fragment,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(key.vertex),
                compilation_options: options.clone(),
                buffers: if key.vertex.starts_with("screen") { &[] } else { &buffers },
            },
            primitive: wgpu::PrimitiveState {
                cull_mode: (!key.vertex.starts_with("ribbon")).then_some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: match key.depth {
                DepthUse::None => None,
                DepthUse::Tested => Some(depth(DEPTH, false)),
                DepthUse::Written(format) => Some(depth(format, true)),
                DepthUse::Matched(format) => Some(wgpu::DepthStencilState {
                    depth_compare: Some(wgpu::CompareFunction::Equal),
                    ..depth(format, false)
                }),
            },
            multisample: wgpu::MultisampleState { count: key.samples, ..Default::default() },
            fragment: key.fragment.map(|_| wgpu::FragmentState {
                module,
                entry_point: key.fragment,
                compilation_options: options.clone(),
                targets: &targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
