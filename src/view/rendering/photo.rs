//! A photograph, gathered sample by sample. Each moves the pixel, the point on the lens and a few lamps, and may be of
//! another moment. It depends on the drawings that it is given, and on nothing that was drawn before.
//!
//! ```text
//!  lamps' maps ─────────────┐       ┌───────────◀──────────┐ reflections
//!  drawing ─▶ surfaces, depth ─▶ light ─▶ accumulate ─▶ mean ─▶ present
//!          └▶ ghosts ───────────────────────┘
//! ```

use std::sync::Arc;

use wgpu::{BindGroup, BindingResource, CommandEncoder, TextureFormat, TextureView};

use super::lamp_maps::LampMaps;
pub use super::pipelines::REFLECTION_REACH;
use super::pipelines::{DepthUse, ENGINE_LAYER, FLOOR_LAYER, PipelineKey, ShaderKind, WALL_LAYER, bind};
use super::renderer::{Renderer, Uploaded, set_groups, set_viewport};
use super::surroundings::Surroundings;
use super::target::{
    DEPTH, PICTURE, PictureTarget, begin_pass, colour_attachment, depth_attachment, new_view, texture_descriptor,
};
use super::view_uniform::ViewUniform;
use crate::view::Backdrop;
use crate::view::camera::Area;
use crate::view::light::environment::LAMPS;
use crate::view::light::sampling::Sample;
use crate::view::mesh::Mesh;
use crate::view::stage::Drawing;

/// Floats are packed into these, so that no adapter needs to draw into floats.
const FOUR_WORDS: TextureFormat = TextureFormat::Rgba32Uint;
const TWO_WORDS: TextureFormat = TextureFormat::Rg32Uint;
/// For a depth that only says which shader lights each pixel. Its steps are coarse enough to be matched exactly.
const LAYERS: TextureFormat = TextureFormat::Depth16Unorm;
/// In each sample of a wide view, and of a close one. There the light that comes through a gap makes a large patch,
/// which takes more lamps to settle.
const LAMPS_MOVED: [u32; 2] = [5, 22];
/// A view is close if its lamps' maps cover a ball of less than this radius, in inches.
const CLOSE: f64 = 40.0;
/// Before the first sample the lamps' maps are drawn, in this many steps of about a sample's work.
const PREPARING: u32 = 5;

pub struct Photo {
    /// One for each drawing, if any of it is in the picture.
    panes: Vec<Option<PhotoPane>>,
    samples: u32,
    steps_taken: u32,
}

struct PhotoPane {
    area: Area,
    surroundings: Arc<Surroundings>,
    lamps: LampMaps,
    depth: TextureView,
    surfaces: TextureView,
    layers: TextureView,
    light: TextureView,
    ghosts: TextureView,
    /// The latest is first, and the next is made from it in the other.
    means: [TextureView; 2],
    nearest: wgpu::Sampler,
}

impl Photo {
    pub fn new(renderer: &mut Renderer, drawings: &[Drawing], samples: u32) -> Self {
        let panes = drawings.iter().map(|drawing| PhotoPane::new(renderer, drawing)).collect();
        Self { panes, samples, steps_taken: 0 }
    }

    pub fn samples_taken(&self) -> u32 {
        self.steps_taken.saturating_sub(PREPARING)
    }

    pub fn is_finished(&self) -> bool {
        self.samples_taken() == self.samples
    }

    /// The sample that the next step takes, or prepares for.
    pub fn next_sample(&self) -> Sample {
        Sample { number: self.samples_taken(), count: self.samples }
    }

    /// Does a little more. The drawings are those that it began with, or the same at the next sample's moment.
    pub fn step(&mut self, renderer: &mut Renderer, drawings: &[Drawing]) {
        const AT_ONCE: usize = LAMPS.div_ceil(PREPARING as usize);
        let sample = self.next_sample();
        let mut encoder = renderer.encoder();
        for (pane, drawing) in self.panes.iter_mut().zip(drawings) {
            let Some(pane) = pane else { continue };
            let uploaded = renderer.upload(drawing, true);
            if self.steps_taken < PREPARING {
                for lamp in (0..LAMPS).skip(self.steps_taken as usize * AT_ONCE).take(AT_ONCE) {
                    pane.lamps.draw(renderer, &mut encoder, (drawing, &uploaded), lamp);
                }
            } else {
                pane.take(renderer, &mut encoder, (drawing, &uploaded), sample);
            }
        }
        renderer.queue.submit([encoder.finish()]);
        self.steps_taken += 1;
    }

    /// Draws the mean of the samples so far.
    pub fn present(&self, renderer: &mut Renderer, drawings: &[Drawing], target: &PictureTarget) {
        let mut encoder = renderer.encoder();
        let mut pass = begin_pass(&mut encoder, Some(colour_attachment(&target.view, true)), None);
        for (pane, drawing) in self.panes.iter().zip(drawings) {
            let Some(pane) = pane else { continue };
            let mut uniform = ViewUniform::of(drawing, &drawing.lens, pane.area);
            uniform.sample = self.samples_taken().saturating_sub(1);
            let view = renderer.view_group(&uniform);
            set_viewport(&mut pass, drawing, pane.area);
            set_groups(&mut pass, &[&view, &pane.surroundings.group, &pane.group(renderer, &pane.light)]);
            renderer.fill(&mut pass, on_screen("present", PICTURE));
        }
        drop(pass);
        renderer.queue.submit([encoder.finish()]);
    }
}

fn on_screen(fragment: &'static str, format: TextureFormat) -> PipelineKey {
    PipelineKey { format, depth: DepthUse::None, ..PipelineKey::faces(ShaderKind::Photo, "screen", fragment) }
}

impl PhotoPane {
    fn new(renderer: &mut Renderer, drawing: &Drawing) -> Option<Self> {
        let area = drawing.shown()?.in_whole_pixels()?;
        let surroundings = renderer.surroundings(drawing.backdrop);
        let texture = |format| new_view(&renderer.device, &texture_descriptor(area.size.as_uvec2().into(), format));
        Some(Self {
            area,
            lamps: LampMaps::new(renderer, drawing, &surroundings.environment),
            surroundings,
            depth: texture(DEPTH),
            surfaces: texture(FOUR_WORDS),
            layers: texture(LAYERS),
            light: texture(TWO_WORDS),
            ghosts: texture(PICTURE),
            means: [FOUR_WORDS; 2].map(texture),
            nearest: renderer.device.create_sampler(&Default::default()),
        })
    }

    /// For a pass that reads what was drawn into `latest`.
    fn group(&self, renderer: &Renderer, latest: &TextureView) -> BindGroup {
        use BindingResource::{Sampler, TextureView as View};
        let resources = [
            View(&self.lamps.all),
            View(&self.depth),
            Sampler(&self.nearest),
            View(latest),
            View(&self.means[0]),
            View(&self.ghosts),
        ];
        bind(&renderer.device, &renderer.pipelines.photo_layout, &resources)
    }

    fn take(
        &mut self,
        renderer: &mut Renderer,
        encoder: &mut CommandEncoder,
        scene: (&Drawing, &Uploaded),
        sample: Sample,
    ) {
        let (drawing, _) = scene;
        let environment = &self.surroundings.environment;
        let is_close = self.lamps.region.radius < CLOSE;
        let moves = LAMPS_MOVED[usize::from(is_close)];
        for moved in 0..moves {
            let lamp = environment.lamp_to_move(sample.number * moves + moved, is_close);
            self.lamps.move_lamp(lamp, environment);
            self.lamps.draw(renderer, encoder, scene, lamp);
        }

        let lens = drawing.lens.sampled(sample.in_pixel(), sample.on_lens());
        let mut uniform = self.lamps.told_to(ViewUniform::of(drawing, &lens, self.area));
        uniform.sample = sample.number;
        uniform.spread = (drawing.lens.blur_far_away() * sample.spread()) as f32;
        let view = renderer.view_group(&uniform);
        self.draw_surfaces(renderer, encoder, scene, &view);
        self.light_surfaces(renderer, encoder, drawing, &view);

        let mut pass = begin_pass(encoder, Some(colour_attachment(&self.means[1], false)), None);
        set_groups(&mut pass, &[&view, &self.surroundings.group, &self.group(renderer, &self.light)]);
        renderer.fill(&mut pass, on_screen("accumulate", FOUR_WORDS));
        drop(pass);
        self.means.swap(0, 1);
    }

    /// The engine, the walls and the floor each have a shader of their own, and `sort_pixels` gives each pixel to one.
    fn light_surfaces(
        &self,
        renderer: &mut Renderer,
        encoder: &mut CommandEncoder,
        drawing: &Drawing,
        view: &BindGroup,
    ) {
        let layers: &[(u32, &str)] = match drawing.backdrop {
            Backdrop::Room => {
                &[(ENGINE_LAYER, "light_engine"), (WALL_LAYER, "light_wall"), (FLOOR_LAYER, "light_floor")]
            }
            _ => &[(ENGINE_LAYER, "light_engine"), (FLOOR_LAYER, "light_ground")],
        };
        let key = |fragment, depth| PipelineKey {
            depth,
            is_spotlit: !drawing.spotlights.is_empty(),
            ..on_screen(fragment, TWO_WORDS)
        };
        let light = colour_attachment(&self.light, false);
        let mut pass = begin_pass(encoder, Some(light), Some(depth_attachment(&self.layers, true)));
        set_groups(&mut pass, &[view, &self.surroundings.group, &self.group(renderer, &self.surfaces)]);
        renderer.fill(&mut pass, key("sort_pixels", DepthUse::Written(LAYERS)));
        for &(layer, fragment) in layers {
            renderer.fill_layer(&mut pass, key(fragment, DepthUse::Matched(LAYERS)), layer);
        }
    }

    fn draw_surfaces(
        &self,
        renderer: &mut Renderer,
        encoder: &mut CommandEncoder,
        (drawing, uploaded): (&Drawing, &Uploaded),
        view: &BindGroup,
    ) {
        let faces = |fragment, format| PipelineKey {
            format,
            groups: 2,
            ..PipelineKey::faces(ShaderKind::Photo, "part", fragment)
        };
        let mut pass = begin_pass(
            encoder,
            Some(colour_attachment(&self.surfaces, false)),
            Some(depth_attachment(&self.depth, true)),
        );
        set_groups(&mut pass, &[view, &self.surroundings.group]);
        renderer.draw_batches(&mut pass, faces("surface_marked", FOUR_WORDS), uploaded, &drawing.solid, Mesh::marked);
        renderer.draw_batches(&mut pass, faces("surface_plain", FOUR_WORDS), uploaded, &drawing.solid, Mesh::plain);
        renderer.draw_batches(&mut pass, faces("surface_plain", FOUR_WORDS), uploaded, &uploaded.room, Mesh::faces);
        let ribbons = PipelineKey { vertex: "ribbon_part", ..faces("surface_plain", FOUR_WORDS) };
        renderer.draw_batches(&mut pass, ribbons, uploaded, &drawing.solid, Mesh::ribbons);
        drop(pass);

        let mut pass = begin_pass(
            encoder,
            Some(colour_attachment(&self.ghosts, true)),
            Some(depth_attachment(&self.depth, false)),
        );
        set_groups(&mut pass, &[view, &self.surroundings.group]);
        let ghostly = PipelineKey {
            depth: DepthUse::Tested,
            blend: Some(wgpu::BlendState::ALPHA_BLENDING),
            ..faces("ghost", PICTURE)
        };
        renderer.draw_batches(&mut pass, ghostly, uploaded, &drawing.ghosts, Mesh::faces);
    }
}
