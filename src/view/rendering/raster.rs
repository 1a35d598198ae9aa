//! Drafts and fine pictures, each drawn in one go.

use wgpu::{
    BindGroup, BindingResource, BlendComponent, BlendFactor, BlendState, CommandEncoder, RenderPass, TextureDescriptor,
    TextureView,
};

use super::pipelines::{DepthUse, PipelineKey, ShaderKind, bind};
use super::renderer::{Renderer, Uploaded, set_groups, set_viewport};
use super::target::{
    DEPTH, PICTURE, PictureTarget, begin_pass, colour_attachment, depth_attachment, new_view, texture_descriptor,
};
use super::view_uniform::{ShadowRegion, ViewUniform};
use crate::view::Backdrop;
use crate::view::mesh::Mesh;
use crate::view::stage::Drawing;

const SHADOW_MAP: u32 = 2048;
/// Coarser than the picture, so that the shade is soft.
const CREVICE_MAP: [u32; 2] = [960, 640];
/// The shadow's region, as a multiple of what the camera sees.
const SHADOWED: f64 = 1.24;
const UNDER: BlendComponent = BlendComponent {
    src_factor: BlendFactor::OneMinusDstAlpha,
    dst_factor: BlendFactor::One,
    ..BlendComponent::REPLACE
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RasterStyle {
    /// Lit at each pixel, with shadows.
    pub is_fine: bool,
    pub is_multisampled: bool,
}

impl RasterStyle {
    fn samples(self) -> u32 {
        if self.is_multisampled { 4 } else { 1 }
    }
}

/// What is drawn into besides the picture, for one size and number of samples.
struct Attachments {
    made_for: ([u32; 2], u32),
    depth: TextureView,
    multisampled: Option<TextureView>,
}

pub struct Rasteriser {
    /// The depths as the key lamp sees them, and as the camera does.
    depth_maps: [TextureView; 2],
    group: BindGroup,
    attachments: Option<Attachments>,
}

impl Rasteriser {
    pub fn new(renderer: &Renderer) -> Self {
        let device = &renderer.device;
        let depth_maps = [[SHADOW_MAP; 2], CREVICE_MAP].map(|size| new_view(device, &texture_descriptor(size, DEPTH)));
        let nearer = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            compare: Some(wgpu::CompareFunction::GreaterEqual),
            ..Default::default()
        });
        let [shadows, crevices] = depth_maps.each_ref().map(BindingResource::TextureView);
        let group =
            bind(device, &renderer.pipelines.raster_layout, &[shadows, crevices, BindingResource::Sampler(&nearer)]);
        Self { depth_maps, group, attachments: None }
    }

    /// One engine, or two side by side.
    pub fn draw(&mut self, renderer: &mut Renderer, target: &PictureTarget, drawings: &[Drawing], style: RasterStyle) {
        let made_for = (target.size, style.samples());
        let kept = self.attachments.take().filter(|attachments| attachments.made_for == made_for);
        let attachments = kept.unwrap_or_else(|| {
            let attachment = |format| {
                let usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
                let usual = texture_descriptor(target.size, format);
                new_view(&renderer.device, &TextureDescriptor { sample_count: style.samples(), usage, ..usual })
            };
            Attachments {
                made_for,
                depth: attachment(DEPTH),
                multisampled: style.is_multisampled.then(|| attachment(PICTURE)),
            }
        });
        let mut encoder = renderer.encoder();
        let shown: Vec<_> = drawings.iter().filter_map(|drawing| Some((drawing, drawing.shown()?))).collect();
        let mut on_white = Vec::new();
        for (index, &(drawing, area)) in shown.iter().enumerate() {
            let uploaded = renderer.upload(drawing, style.is_fine);
            let surroundings = renderer.surroundings(drawing.backdrop);
            let region = ShadowRegion::round_subject(&drawing.lens, SHADOWED);
            let uniform = ViewUniform::of(drawing, &drawing.lens, area);
            let view =
                renderer.view_group(&uniform.shadowed(region, SHADOW_MAP, surroundings.environment.key_lamp().0));
            if style.is_fine {
                self.draw_depths(renderer, &mut encoder, &view, drawing, &uploaded);
            }
            let mut colour = colour_attachment(attachments.multisampled.as_ref().unwrap_or(&target.view), index == 0);
            colour.resolve_target = Some(&target.view).filter(|_| style.is_multisampled && index + 1 == shown.len());
            let mut pass =
                begin_pass(&mut encoder, Some(colour), Some(depth_attachment(&attachments.depth, index == 0)));
            set_viewport(&mut pass, drawing, area);
            set_groups(&mut pass, &[&view, &surroundings.group, &self.group]);
            draw_colours(renderer, &mut pass, drawing, &uploaded, style);
            if drawing.backdrop == Backdrop::Light {
                on_white.push((drawing, area, view, surroundings));
            }
        }
        // White goes under the finished picture, which is then just what it would be on a transparent background.
        for (drawing, area, view, surroundings) in on_white {
            let mut pass = begin_pass(&mut encoder, Some(colour_attachment(&target.view, false)), None);
            set_viewport(&mut pass, drawing, area);
            set_groups(&mut pass, &[&view, &surroundings.group, &self.group]);
            let white = PipelineKey::faces(ShaderKind::Raster, "screen", "plain_ground");
            let blend = Some(BlendState { color: UNDER, alpha: UNDER });
            renderer.fill(&mut pass, PipelineKey { depth: DepthUse::None, blend, ..white });
        }
        renderer.queue.submit([encoder.finish()]);
        self.attachments = Some(attachments);
    }

    fn draw_depths(
        &self,
        renderer: &mut Renderer,
        encoder: &mut CommandEncoder,
        view: &BindGroup,
        drawing: &Drawing,
        uploaded: &Uploaded,
    ) {
        for (vertex, map) in ["caster", "depth"].into_iter().zip(&self.depth_maps) {
            let mut pass = begin_pass(encoder, None, Some(depth_attachment(map, true)));
            set_groups(&mut pass, &[view]);
            renderer.draw_batches(&mut pass, PipelineKey::depths(vertex, DEPTH), uploaded, &drawing.solid, Mesh::faces);
        }
    }
}

/// Solid things first, from the nearest, so that what is hidden is seldom shaded.
fn draw_colours(
    renderer: &mut Renderer,
    pass: &mut RenderPass,
    drawing: &Drawing,
    uploaded: &Uploaded,
    style: RasterStyle,
) {
    let is_spotlit = !drawing.spotlights.is_empty();
    let solid = |vertex, fragment| PipelineKey {
        samples: style.samples(),
        has_shadows: style.is_fine,
        is_spotlit,
        ..PipelineKey::faces(ShaderKind::Raster, vertex, fragment)
    };
    let behind = |vertex, fragment| PipelineKey { depth: DepthUse::Tested, ..solid(vertex, fragment) };
    let blended =
        |vertex, fragment| PipelineKey { blend: Some(BlendState::ALPHA_BLENDING), ..behind(vertex, fragment) };
    let draft = match is_spotlit {
        true => [solid("spotlit_draft", "spotlit_draft_face"); 2],
        false => [solid("draft", "draft_plain"), solid("draft", "draft_marked")],
    };
    let [plain, marked] =
        if style.is_fine { [solid("part", "fine_plain"), solid("part", "fine_marked")] } else { draft };
    renderer.draw_batches(pass, marked, uploaded, &drawing.solid, Mesh::marked);
    renderer.draw_batches(pass, plain, uploaded, &drawing.solid, Mesh::plain);
    let walls =
        if style.is_fine || is_spotlit { solid("part", "fine_wall") } else { solid("draft_wall", "draft_plain") };
    renderer.draw_batches(pass, walls, uploaded, &uploaded.room, Mesh::faces);
    match drawing.backdrop {
        Backdrop::Room if style.is_fine => renderer.fill(pass, behind("screen", "fine_floor")),
        Backdrop::Room => renderer.fill_grid(pass, behind("screen_grid", "draft_floor")),
        Backdrop::Gallery => renderer.fill(pass, behind("screen", "plain_ground")),
        Backdrop::Light | Backdrop::Transparent => renderer.fill(pass, behind("screen", "no_backdrop")),
    }
    renderer.draw_batches(pass, blended("ribbon", "ribbon_face"), uploaded, drawing.solid.iter().rev(), Mesh::ribbons);
    renderer.draw_batches(pass, blended("part", "ghost"), uploaded, &drawing.ghosts, Mesh::faces);
}
