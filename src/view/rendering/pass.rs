//! The engine's own pass in Bevy's 3D camera schedule.
//!
//! An engine has ten thousand parts and a few hundred meshes, so each mesh is drawn once with all
//! its instances, from a list that is made afresh for every frame.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Weak};

use bevy::camera::RenderTarget;
use bevy::core_pipeline::core_3d::main_opaque_pass_3d;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::extract_component::{ExtractComponent, ExtractComponentPlugin};
use bevy::render::renderer::{RenderContext, RenderQueue, ViewQuery};
use bevy::render::view::{ViewDepthTexture, ViewTarget};
use image::RgbaImage;
use wgpu::util::{BufferInitDescriptor, DeviceExt};
use wgpu::{Buffer, BufferUsages, StoreOp, TextureFormat, TextureUsages};

use super::pipelines::{Material, Pipelines, Target, bind};
use super::view_uniform::ViewUniform;
use crate::view::Quality;
use crate::view::mesh::Mesh;
use crate::view::stage::{Batch, Drawing};

pub fn plugin(app: &mut App) {
    app.add_plugins(ExtractComponentPlugin::<CameraContents>::default());
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app.add_systems(Core3d, draw.in_set(Core3dSystems::MainPass).after(main_opaque_pass_3d));
    }
}

/// What a camera is to draw: one engine, or two side by side.
#[derive(Component, ExtractComponent, Clone, Default)]
pub struct CameraContents {
    pub drawings: Arc<[Drawing]>,
    pub quality: Quality,
}

/// A camera that draws its `CameraContents` into an image.
pub fn camera(image: Handle<Image>) -> impl Bundle {
    let target = RenderTarget::Image(image.into());
    (
        Camera3d::default(),
        Camera { order: -1, ..default() },
        target,
        Tonemapping::None,
        DebandDither::Disabled,
        CameraContents::default(),
    )
}

pub fn canvas([width, height]: [u32; 2]) -> Image {
    let mut image = Image::new_target_texture(width, height, TextureFormat::Rgba8UnormSrgb, None);
    image.texture_descriptor.usage |= TextureUsages::COPY_SRC;
    image
}

/// An image from the bytes of a texture, whose rows the GPU has padded.
pub fn unpadded(bytes: &[u8], [width, height]: [u32; 2]) -> Option<RgbaImage> {
    let rows = bytes.chunks((4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT) as usize);
    RgbaImage::from_raw(
        width,
        height,
        rows.map(|row| row.get(..4 * width as usize)).collect::<Option<Vec<_>>>()?.concat(),
    )
}

/// What has been put on the GPU. A mesh stays there for as long as a stage holds it.
#[derive(Default)]
struct Uploaded {
    material: Option<Material>,
    pipelines: HashMap<Target, Pipelines>,
    meshes: HashMap<u64, (Weak<Mesh>, [Buffer; 2])>,
}

fn draw(
    view: ViewQuery<(&CameraContents, &ViewTarget, &ViewDepthTexture, &Msaa)>,
    queue: Res<RenderQueue>,
    mut uploaded: Local<Uploaded>,
    mut context: RenderContext,
) {
    let (picture, colour, depth, msaa) = view.into_inner();
    let device = context.render_device().wgpu_device().clone();
    let Uploaded { material, pipelines, meshes } = &mut *uploaded;
    let material = material.get_or_insert_with(|| Material::new(&device, &queue));
    let target = Target {
        format: colour.main_texture_format(),
        samples: msaa.samples(),
        shadows: picture.quality == Quality::Fine,
    };
    let pipelines = pipelines.entry(target).or_insert_with(|| material.pipelines(&device, target));
    let buffer =
        |contents: &[u8], usage| device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage });
    meshes.retain(|_, (mesh, _)| mesh.strong_count() > 0);

    for drawing in picture.drawings.iter() {
        let viewport = drawing.lens.viewport;
        let Some(shown) = drawing.tile.map_or(Some(viewport), |tile| tile.shared_with(viewport)) else { continue };
        for Batch { mesh, .. } in drawing.solid.iter().chain(&drawing.ghosts) {
            meshes.entry(mesh.id).or_insert_with(|| {
                let vertices = buffer(bytemuck::cast_slice(&mesh.vertices), BufferUsages::VERTEX);
                (Arc::downgrade(mesh), [vertices, buffer(bytemuck::cast_slice(&mesh.indices), BufferUsages::INDEX)])
            });
        }
        let instances = buffer(bytemuck::cast_slice(&drawing.instances), BufferUsages::VERTEX);
        let uniform = buffer(bytemuck::bytes_of(&ViewUniform::of(drawing, shown)), BufferUsages::UNIFORM);
        let uniform = bind(&device, &material.view_layout, &[uniform.as_entire_binding()]);
        let draw_all = |pass: &mut wgpu::RenderPass, pipeline, batches: &[Batch], faces: fn(&Mesh) -> Range<u32>| {
            pass.set_pipeline(pipeline);
            pass.set_bind_group(0, &uniform, &[]);
            for batch in batches.iter().filter(|batch| !faces(&batch.mesh).is_empty()) {
                let [vertices, indices] = &meshes[&batch.mesh.id].1;
                pass.set_vertex_buffer(0, vertices.slice(..));
                pass.set_vertex_buffer(1, instances.slice(..));
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(faces(&batch.mesh), 0, batch.instances.clone());
            }
        };
        for (caster, view) in pipelines.depths.iter().flatten().zip(&material.depth_maps) {
            let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: StoreOp::Store });
            let map = wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None };
            let descriptor = wgpu::RenderPassDescriptor { depth_stencil_attachment: Some(map), ..default() };
            draw_all(&mut context.command_encoder().begin_render_pass(&descriptor), caster, &drawing.solid, Mesh::all);
        }
        let mut pass = context.command_encoder().begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(colour.get_color_attachment())],
            depth_stencil_attachment: Some(depth.get_attachment(StoreOp::Store)),
            ..default()
        });
        let corner = (shown.corner - drawing.tile.unwrap_or_default().corner).as_vec2();
        let size = shown.size.as_vec2();
        pass.set_viewport(corner.x, corner.y, size.x, size.y, 0.0, 1.0);
        pass.set_bind_group(1, &material.textures, &[]);
        draw_all(&mut pass, &pipelines.marked, &drawing.solid, Mesh::marked);
        draw_all(&mut pass, &pipelines.plain, &drawing.solid, Mesh::plain);
        pass.set_pipeline(&pipelines.gallery);
        pass.draw(0..3, 0..1);
        draw_all(&mut pass, &pipelines.ghost, &drawing.ghosts, Mesh::all);
    }
}
