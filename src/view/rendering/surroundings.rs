//! The textures and the table of materials that every shader reads.

use bytemuck::{Pod, Zeroable};
use wgpu::util::{BufferInitDescriptor, DeviceExt};
use wgpu::{AddressMode, BindingResource, Device, FilterMode, MipmapFilterMode, Queue, TextureFormat, TextureView};

use super::atlas::{self, Layer};
use super::pipelines::bind;
use super::target::{new_view, texture_descriptor};
use crate::geometry::solids::form::Metal;
use crate::view::light::environment::{self, CHOICES, Environment, FACINGS};
use crate::view::light::grain;
use crate::view::light::materials::Material;
use crate::view::mesh::Mesh;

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
    /// A layer is painted when a mesh first has it, since a page that shows one wheel needs few.
    is_painted: [bool; Layer::ALL.len()],
    grain: TextureView,
    /// Trilinear, bilinear, and the environment's.
    samplers: [wgpu::Sampler; 3],
}

fn new_texture(device: &Device, size: [usize; 2], format: TextureFormat, layers: usize, levels: usize) -> TextureView {
    let mut descriptor = texture_descriptor(size.map(|side| side as u32), format);
    descriptor.size.depth_or_array_layers = layers as u32;
    descriptor.mip_level_count = levels as u32;
    descriptor.usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
    new_view(device, &descriptor)
}

/// `levels` are from the largest.
fn write_layer(queue: &Queue, texture: &wgpu::Texture, layer: u32, levels: &[Vec<u8>]) {
    for (mip_level, bytes) in (0..).zip(levels) {
        let size = texture.size().mip_level_size(mip_level, wgpu::TextureDimension::D2);
        let origin = wgpu::Origin3d { z: layer, ..Default::default() };
        let place = wgpu::TexelCopyTextureInfo { mip_level, origin, ..texture.as_image_copy() };
        let bytes_per_row = Some(bytes.len() as u32 / size.height);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
        queue.write_texture(place, bytes, layout, wgpu::Extent3d { depth_or_array_layers: 1, ..size });
    }
}

fn upload(device: &Device, queue: &Queue, size: [usize; 2], format: TextureFormat, levels: &[Vec<u8>]) -> TextureView {
    let view = new_texture(device, size, format, 1, levels.len());
    write_layer(queue, view.texture(), 0, levels);
    view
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
        let levels = atlas::HEIGHT.ilog2() as usize + 1;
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
            markings: new_texture(
                device,
                [atlas::WIDTH, atlas::HEIGHT],
                TextureFormat::R8Unorm,
                Layer::ALL.len(),
                levels,
            ),
            is_painted: Default::default(),
            grain: upload(device, queue, [grain::SIDE; 2], TextureFormat::Rgba8Unorm, &grain_levels()),
            samplers: [
                sampler(MipmapFilterMode::Linear, AddressMode::Repeat),
                sampler(MipmapFilterMode::Nearest, AddressMode::Repeat),
                sampler(MipmapFilterMode::Nearest, AddressMode::ClampToEdge),
            ],
        }
    }

    pub fn paint_the_markings_of(&mut self, queue: &Queue, mesh: &Mesh) {
        for layer in mesh.vertices.iter().map(|vertex| vertex.finish[1]) {
            if !self.is_painted[usize::from(layer)] {
                self.is_painted[usize::from(layer)] = true;
                let levels = atlas::mipmaps(atlas::paint(Layer::ALL[usize::from(layer)]), atlas::WIDTH);
                write_layer(queue, self.markings.texture(), layer.into(), &levels);
            }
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
        let levels: Vec<Vec<u8>> = environment.levels.iter().map(halves).collect();
        let map = upload(device, queue, environment::MAP, TextureFormat::Rgba16Float, &levels);
        let table = [CHOICES, FACINGS[0] * FACINGS[1]];
        let choices = upload(device, queue, table, TextureFormat::Rgba8Uint, &[environment.lamp_choices()]);
        let mut resources = vec![uniform.as_entire_binding()];
        resources.extend([&shared.markings, &shared.grain, &map].map(BindingResource::TextureView));
        resources.extend(shared.samplers.iter().map(BindingResource::Sampler));
        resources.push(BindingResource::TextureView(&choices));
        Self { environment, group: bind(device, layout, &resources) }
    }
}
