//! The GPU's side of the metal material: its layouts, pipelines and textures.

use wgpu::util::{DeviceExt, TextureDataOrder};
use wgpu::*;

use super::atlas::{self, Layer};
use crate::view::mesh::Vertex;
use crate::view::stage::Instance;

pub const SHADOW_MAP: u32 = 2048;
/// Coarser than the picture, so that the shade is soft.
const CREVICE_MAP: [u32; 3] = [960, 640, 1];
/// What Bevy gives a 3D camera, with 1 nearest.
const DEPTH: TextureFormat = TextureFormat::Depth32Float;

/// What a set of pipelines is made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    pub format: TextureFormat,
    pub samples: u32,
    pub shadows: bool,
}

pub struct Pipelines {
    pub plain: RenderPipeline,
    pub marked: RenderPipeline,
    pub ghost: RenderPipeline,
    pub gallery: RenderPipeline,
    /// For the depths as the key lamp sees them, and as the camera does.
    pub depths: Option<[RenderPipeline; 2]>,
}

pub struct Material {
    shader: ShaderModule,
    pub view_layout: BindGroupLayout,
    texture_layout: BindGroupLayout,
    pub textures: BindGroup,
    pub depth_maps: [TextureView; 2],
}

fn layout(device: &Device, types: &[BindingType]) -> BindGroupLayout {
    let entry =
        |(binding, &ty)| BindGroupLayoutEntry { binding, visibility: ShaderStages::VERTEX_FRAGMENT, ty, count: None };
    device.create_bind_group_layout(&BindGroupLayoutDescriptor {
        label: None,
        entries: &(0..).zip(types).map(entry).collect::<Vec<_>>(),
    })
}

pub fn bind(device: &Device, layout: &BindGroupLayout, resources: &[BindingResource]) -> BindGroup {
    let entries: Vec<_> = (0..)
        .zip(resources)
        .map(|(binding, resource)| BindGroupEntry { binding, resource: resource.clone() })
        .collect();
    device.create_bind_group(&BindGroupDescriptor { label: None, layout, entries: &entries })
}

fn texture(
    size: [u32; 3],
    mip_level_count: u32,
    format: TextureFormat,
    usage: TextureUsages,
) -> TextureDescriptor<'static> {
    TextureDescriptor {
        label: None,
        size: Extent3d { width: size[0], height: size[1], depth_or_array_layers: size[2] },
        mip_level_count,
        sample_count: 1,
        dimension: TextureDimension::D2,
        format,
        usage: usage | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    }
}

impl Material {
    pub fn new(device: &Device, queue: &Queue) -> Self {
        let layers = Layer::ALL.map(|layer| atlas::mipmaps(atlas::paint(layer)));
        let size = [atlas::WIDTH as u32, atlas::HEIGHT as u32, layers.len() as u32];
        let markings = texture(size, layers[0].len() as u32, TextureFormat::R8Unorm, TextureUsages::COPY_DST);
        let markings =
            device.create_texture_with_data(queue, &markings, TextureDataOrder::LayerMajor, &layers.concat().concat());
        let depth_maps = [[SHADOW_MAP, SHADOW_MAP, 1], CREVICE_MAP].map(|size| {
            device
                .create_texture(&texture(size, 1, DEPTH, TextureUsages::RENDER_ATTACHMENT))
                .create_view(&Default::default())
        });
        let linear =
            SamplerDescriptor { mag_filter: FilterMode::Linear, min_filter: FilterMode::Linear, ..Default::default() };
        let [smoothly, quickly] = [MipmapFilterMode::Linear, MipmapFilterMode::Nearest].map(|mipmap_filter| {
            let address_mode_u = AddressMode::Repeat;
            let address_mode_v = AddressMode::Repeat;
            device.create_sampler(&SamplerDescriptor {
                address_mode_u,
                address_mode_v,
                mipmap_filter,
                ..linear.clone()
            })
        });
        let nearer =
            device.create_sampler(&SamplerDescriptor { compare: Some(CompareFunction::GreaterEqual), ..linear });
        let sampled =
            |sample_type, view_dimension| BindingType::Texture { sample_type, view_dimension, multisampled: false };
        let texture_layout = layout(
            device,
            &[
                sampled(TextureSampleType::Float { filterable: true }, TextureViewDimension::D2Array),
                BindingType::Sampler(SamplerBindingType::Filtering),
                sampled(TextureSampleType::Depth, TextureViewDimension::D2),
                BindingType::Sampler(SamplerBindingType::Comparison),
                sampled(TextureSampleType::Depth, TextureViewDimension::D2),
                BindingType::Sampler(SamplerBindingType::Filtering),
            ],
        );
        let textures = bind(
            device,
            &texture_layout,
            &[
                BindingResource::TextureView(&markings.create_view(&Default::default())),
                BindingResource::Sampler(&smoothly),
                BindingResource::TextureView(&depth_maps[0]),
                BindingResource::Sampler(&nearer),
                BindingResource::TextureView(&depth_maps[1]),
                BindingResource::Sampler(&quickly),
            ],
        );
        let uniform =
            BindingType::Buffer { ty: BufferBindingType::Uniform, has_dynamic_offset: false, min_binding_size: None };
        let shader = device.create_shader_module(include_wgsl!("../../../assets/shaders/metal.wgsl"));
        Self { shader, view_layout: layout(device, &[uniform]), texture_layout, textures, depth_maps }
    }

    pub fn pipelines(&self, device: &Device, target: Target) -> Pipelines {
        let per_vertex =
            vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2, 3 => Snorm8x4, 4 => Uint8x4];
        let per_instance = vertex_attr_array![5 => Float32x4, 6 => Float32x4, 7 => Float32x4, 8 => Float32x4, 9 => Float32x2, 10 => Unorm8x4];
        let buffers = [
            VertexBufferLayout {
                array_stride: size_of::<Vertex>() as u64,
                step_mode: VertexStepMode::Vertex,
                attributes: &per_vertex,
            },
            VertexBufferLayout {
                array_stride: size_of::<Instance>() as u64,
                step_mode: VertexStepMode::Instance,
                attributes: &per_instance,
            },
        ];
        let constants =
            [("SHADOWS", f64::from(u8::from(target.shadows))), ("FAR_COLUMN", f64::from(Layer::Cages as u8))];
        let options = PipelineCompilationOptions { constants: &constants, ..Default::default() };
        let make = |vertex: &str, fragment: Option<&str>| {
            let groups = [Some(&self.view_layout), Some(&self.texture_layout)];
            let bind_group_layouts = &groups[..1 + usize::from(fragment.is_some())];
            let layout = device.create_pipeline_layout(&PipelineLayoutDescriptor {
                label: None,
                bind_group_layouts,
                immediate_size: 0,
            });
            let is_ghost = fragment == Some("ghost");
            let is_screen = vertex == "screen";
            let blend = is_ghost.then_some(BlendState::ALPHA_BLENDING);
            let targets = [Some(ColorTargetState { format: target.format, blend, write_mask: ColorWrites::ALL })];
            let module = &self.shader;
            let compilation_options = options.clone();
            device.create_render_pipeline(&RenderPipelineDescriptor {
                label: fragment,
                layout: Some(&layout),
                vertex: VertexState {
                    module,
                    entry_point: Some(vertex),
                    compilation_options,
                    buffers: if is_screen { &[] } else { &buffers },
                },
                primitive: PrimitiveState { cull_mode: Some(Face::Back), ..Default::default() },
                depth_stencil: Some(DepthStencilState {
                    format: DEPTH,
                    depth_write_enabled: Some(!is_ghost && !is_screen),
                    depth_compare: Some(CompareFunction::GreaterEqual),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: MultisampleState { count: fragment.map_or(1, |_| target.samples), ..Default::default() },
                fragment: fragment.map(|_| FragmentState {
                    module,
                    entry_point: fragment,
                    compilation_options: options.clone(),
                    targets: &targets,
                }),
                multiview_mask: None,
                cache: None,
            })
        };
        let [lit, plain, marked] =
            if target.shadows { ["part", "plain", "marked"] } else { ["draft", "draft_plain", "draft_marked"] };
        Pipelines {
            plain: make(lit, Some(plain)),
            marked: make(lit, Some(marked)),
            ghost: make("part", Some("ghost")),
            gallery: make("screen", Some("gallery")),
            depths: target.shadows.then(|| ["caster", "depth"].map(|vertex| make(vertex, None))),
        }
    }
}
