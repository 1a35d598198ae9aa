//! The textures and the table of materials that every shader reads.

use bytemuck::{Pod, Zeroable};
use wgpu::util::{BufferInitDescriptor, DeviceExt, TextureDataOrder};
use wgpu::{AddressMode, BindingResource, Device, FilterMode, MipmapFilterMode, Queue, TextureFormat, TextureView};

use super::atlas::{self, Layer};
use super::pipelines::bind;
use super::target::texture_descriptor;
use crate::geometry::solids::form::Metal;
use crate::view::light::environment::{self, CHOICES, Environment, FACINGS};
use crate::view::light::grain;
use crate::view::light::materials::Material;

/// Field for field, the struct of this name in `assets/shaders/common.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct SurroundingsUniform {
    matt: [[f32; 4]; 9],
    key_lamp: [f32; 4],
    materials: [[[f32; 4]; 3]; Metal::ALL.len()],
}

/// What is the same in any light.
pub struct SharedTextures {
    markings: TextureView,
    grain: TextureView,
    /// Trilinear, bilinear, and the environment's.
    samplers: [wgpu::Sampler; 3],
}

/// `layers` has each layer's levels, from the largest.
fn upload(
    device: &Device,
    queue: &Queue,
    size: [usize; 2],
    format: TextureFormat,
    layers: &[Vec<Vec<u8>>],
) -> TextureView {
    let mut descriptor = texture_descriptor(size.map(|side| side as u32), format);
    descriptor.size.depth_or_array_layers = layers.len() as u32;
    descriptor.mip_level_count = layers[0].len() as u32;
    descriptor.usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
    let bytes = layers.concat().concat();
    device
        .create_texture_with_data(queue, &descriptor, TextureDataOrder::LayerMajor, &bytes)
        .create_view(&Default::default())
}

fn grain_levels() -> Vec<Vec<u8>> {
    let channels = grain::channels().map(|channel| atlas::mipmaps(channel, grain::SIDE));
    let level = |level: usize| {
        let texels = 0..channels[0][level].len();
        texels.flat_map(|texel| channels.each_ref().map(|channel| channel[level][texel])).collect()
    };
    (0..channels[0].len()).map(level).collect()
}

impl SharedTextures {
    pub fn new(device: &Device, queue: &Queue) -> Self {
        let layers = Layer::ALL.map(|layer| atlas::mipmaps(atlas::paint(layer), atlas::WIDTH));
        let sampler = |mipmap_filter, address_mode_v| {
            device.create_sampler(&wgpu::SamplerDescriptor {
                address_mode_u: AddressMode::Repeat,
                address_mode_v,
                mag_filter: FilterMode::Linear,
                min_filter: FilterMode::Linear,
                mipmap_filter,
                ..Default::default()
            })
        };
        Self {
            markings: upload(device, queue, [atlas::WIDTH, atlas::HEIGHT], TextureFormat::R8Unorm, &layers),
            grain: upload(device, queue, [grain::SIDE; 2], TextureFormat::Rgba8Unorm, &[grain_levels()]),
            samplers: [
                sampler(MipmapFilterMode::Linear, AddressMode::Repeat),
                sampler(MipmapFilterMode::Nearest, AddressMode::Repeat),
                sampler(MipmapFilterMode::Nearest, AddressMode::ClampToEdge),
            ],
        }
    }
}

/// One light, with the materials, as the shaders' second group.
pub struct Surroundings {
    pub environment: Environment,
    pub group: wgpu::BindGroup,
}

impl Surroundings {
    pub fn new(
        (device, queue): (&Device, &Queue),
        layout: &wgpu::BindGroupLayout,
        shared: &SharedTextures,
        environment: Environment,
        material: impl Fn(Metal) -> Material,
    ) -> Self {
        let row = |metal: Metal| {
            let Material { colour: [red, green, blue], metallic, roughness, tile, grain, glow, .. } = material(metal);
            [[red, green, blue, metallic], [roughness[0], roughness[1], 1.0 / tile, glow], grain]
        };
        let (key_direction, key_power) = environment.key_lamp();
        let uniform = SurroundingsUniform {
            matt: environment.matt.map(|harmonic| harmonic.extend(0.0).into()),
            key_lamp: key_direction.extend(key_power).as_vec4().into(),
            materials: Metal::ALL.map(row),
        };
        let contents = bytemuck::bytes_of(&uniform);
        let uniform = device.create_buffer_init(&BufferInitDescriptor {
            label: None,
            contents,
            usage: wgpu::BufferUsages::UNIFORM,
        });
        let halves = |level: &Vec<glam::Vec3>| {
            let channels = level.iter().flat_map(|light| light.extend(1.0).to_array());
            channels.flat_map(|channel| half::f16::from_f32(channel).to_le_bytes()).collect()
        };
        let levels = environment.levels.iter().map(halves).collect();
        let map = upload(device, queue, environment::MAP, TextureFormat::Rgba16Float, &[levels]);
        let table = [CHOICES, FACINGS[0] * FACINGS[1]];
        let choices = upload(device, queue, table, TextureFormat::Rgba8Uint, &[vec![environment.lamp_choices()]]);
        let mut resources = vec![uniform.as_entire_binding()];
        resources.extend([&shared.markings, &shared.grain, &map].map(BindingResource::TextureView));
        resources.extend(shared.samplers.iter().map(BindingResource::Sampler));
        resources.push(BindingResource::TextureView(&choices));
        Self { environment, group: bind(device, layout, &resources) }
    }
}
