//! The engine's depths as each of a photograph's lamps sees them. Together they say how much of the room a point sees
//! in any direction, even past what is out of the picture.

use glam::DVec3;
use wgpu::{CommandEncoder, TextureFormat, TextureView};

use super::pipelines::PipelineKey;
use super::renderer::{Renderer, Uploaded, set_groups};
use super::target::{begin_pass, depth_attachment, texture_descriptor};
use super::view_uniform::{ShadowRegion, ViewUniform};
use crate::view::light::environment::{Environment, LAMPS};
use crate::view::mesh::Mesh;
use crate::view::stage::Drawing;

const FORMAT: TextureFormat = TextureFormat::Depth16Unorm;
/// The region, as a multiple of what the camera sees.
const SHADOWED: f64 = 1.45;
/// A map has so many texels a side for each pixel of the picture's diagonal, within these limits.
const TEXELS_A_PIXEL: f64 = 0.7;
const TEXELS: [u32; 2] = [256, 1536];

pub struct LampMaps {
    pub all: TextureView,
    layers: Vec<TextureView>,
    texels: u32,
    pub region: ShadowRegion,
    /// For each lamp: where it stands, its power, and how often it has been moved.
    lamps: Vec<(DVec3, f64, u32)>,
}

impl LampMaps {
    /// None is drawn yet.
    pub fn new(renderer: &Renderer, drawing: &Drawing, environment: &Environment) -> Self {
        let texels = ((TEXELS_A_PIXEL * drawing.lens.viewport.size.length()) as u32).clamp(TEXELS[0], TEXELS[1]);
        let mut descriptor = texture_descriptor([texels; 2], FORMAT);
        descriptor.size.depth_or_array_layers = LAMPS as u32;
        let texture = renderer.device.create_texture(&descriptor);
        let layer = |base_array_layer| {
            let dimension = Some(wgpu::TextureViewDimension::D2);
            let one = wgpu::TextureViewDescriptor {
                dimension,
                base_array_layer,
                array_layer_count: Some(1),
                ..Default::default()
            };
            texture.create_view(&one)
        };
        Self {
            all: texture.create_view(&Default::default()),
            layers: (0..LAMPS as u32).map(layer).collect(),
            texels,
            region: ShadowRegion::round_subject(&drawing.lens, SHADOWED),
            lamps: environment.lamps.iter().map(|lamp| (lamp.direction, lamp.power, 0)).collect(),
        }
    }

    /// For the pass that reads the maps.
    pub fn told_to(&self, uniform: ViewUniform) -> ViewUniform {
        let mut uniform = uniform.with_shadows_in(self.region, self.texels);
        for (own, (direction, power, _)) in uniform.lamps.iter_mut().zip(&self.lamps) {
            *own = direction.extend(*power).as_vec4().into();
        }
        uniform
    }

    /// Its map must then be drawn again.
    pub fn move_lamp(&mut self, lamp: usize, environment: &Environment) {
        let (direction, _, times) = &mut self.lamps[lamp];
        *times += 1;
        *direction = environment.lamps[lamp].moved(*times);
    }

    pub fn draw(
        &self,
        renderer: &mut Renderer,
        encoder: &mut CommandEncoder,
        (drawing, uploaded): (&Drawing, &Uploaded),
        lamp: usize,
    ) {
        let view = renderer.view_group(&ViewUniform::of_lamp(self.region, self.lamps[lamp].0));
        let mut pass = begin_pass(encoder, None, Some(depth_attachment(&self.layers[lamp], true)));
        set_groups(&mut pass, &[&view]);
        let key = |vertex| PipelineKey::depths(vertex, FORMAT);
        renderer.draw_batches(&mut pass, key("caster"), uploaded, &drawing.casters, Mesh::faces);
        renderer.draw_batches(&mut pass, key("ribbon_caster"), uploaded, &drawing.casters, Mesh::ribbons);
    }
}
