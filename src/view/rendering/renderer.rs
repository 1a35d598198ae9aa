//! What every pass needs: meshes, uniforms and pipelines on the adapter.
//!
//! An engine has ten thousand parts and a few hundred meshes, so each mesh is drawn once with all
//! its instances, from a list that is made afresh for every frame.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::{Arc, Weak};

use wgpu::util::{BufferInitDescriptor, DeviceExt};
use wgpu::{BindGroup, Buffer, BufferUsages, Device, Queue, RenderPass};

use super::gpu::Gpu;
use super::pipelines::{FLOOR_GRID, PipelineKey, Pipelines, bind};
use super::surroundings::{SharedTextures, Surroundings};
use super::view_uniform::ViewUniform;
use crate::geometry::solids::form::Metal;
use crate::view::Backdrop;
use crate::view::camera::Area;
use crate::view::light::daylight::Daylight;
use crate::view::light::environment::Environment;
use crate::view::light::materials::Material;
use crate::view::light::room::RoomPart;
use crate::view::mesh::Mesh;
use crate::view::stage::{Batch, Drawing, Instance};

pub struct Renderer {
    pub device: Device,
    pub queue: Queue,
    pub(super) pipelines: Pipelines,
    shared: SharedTextures,
    surroundings: HashMap<Daylight, Arc<Surroundings>>,
    room: HashMap<RoomPart, Arc<Mesh>>,
    /// The vertices and the indices. A mesh stays on the adapter for as long as a stage holds it.
    meshes: HashMap<u64, (Weak<Mesh>, [Buffer; 2])>,
}

/// A drawing's instances on the adapter, with those of its room.
pub(super) struct Uploaded {
    instances: Buffer,
    pub room: Vec<Batch>,
}

impl Renderer {
    pub fn new(gpu: &Gpu) -> Self {
        let device = gpu.device().clone();
        let queue = gpu.queue().clone();
        Self {
            pipelines: Pipelines::new(&device),
            shared: SharedTextures::new(&device, &queue),
            surroundings: HashMap::new(),
            room: HashMap::new(),
            meshes: HashMap::new(),
            device,
            queue,
        }
    }

    /// Settles the light and the materials of every backdrop that has this daylight.
    pub fn light_with(&mut self, daylight: Daylight, environment: Environment, material: impl Fn(Metal) -> Material) {
        let layout = &self.pipelines.surroundings_layout;
        let made = Surroundings::new((&self.device, &self.queue), layout, &self.shared, environment, material);
        self.surroundings.insert(daylight, made.into());
    }

    pub(super) fn surroundings(&mut self, backdrop: Backdrop) -> Arc<Surroundings> {
        let daylight = backdrop.daylight();
        if !self.surroundings.contains_key(&daylight) {
            self.light_with(daylight, Environment::of(|direction| daylight.radiance(direction)), Material::of);
        }
        self.surroundings[&daylight].clone()
    }

    fn buffer(&self, contents: &[u8], usage: BufferUsages) -> Buffer {
        self.device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
    }

    pub(super) fn view_group(&self, uniform: &ViewUniform) -> BindGroup {
        let buffer = self.buffer(bytemuck::bytes_of(uniform), BufferUsages::UNIFORM);
        bind(&self.device, &self.pipelines.view_layout, &[buffer.as_entire_binding()])
    }

    pub(super) fn upload(&mut self, drawing: &Drawing, is_furnished: bool) -> Uploaded {
        let mut parts: BTreeMap<RoomPart, Vec<Instance>> = BTreeMap::new();
        if drawing.backdrop == Backdrop::Room {
            for (part, place) in drawing.room().in_view(&drawing.lens, is_furnished) {
                let bay = place.translation.as_ivec3().element_sum().unsigned_abs() as usize;
                parts.entry(part).or_default().push(Instance::in_the_open(place).seeded(bay));
            }
        }
        let mut instances = drawing.instances.clone();
        let mut room = Vec::new();
        for (part, group) in parts {
            let first = instances.len() as u32;
            instances.extend(group);
            let mesh = self.room.entry(part).or_insert_with(|| part.mesh().into()).clone();
            room.push(Batch { mesh, instances: first..instances.len() as u32 });
        }
        self.meshes.retain(|_, (mesh, _)| mesh.strong_count() > 0);
        for Batch { mesh, .. } in [&drawing.solid, &drawing.ghosts, &drawing.casters, &room].into_iter().flatten() {
            if !self.meshes.contains_key(&mesh.id) {
                self.shared.paint_the_markings_of(&self.queue, mesh);
                let vertices = self.buffer(bytemuck::cast_slice(&mesh.vertices), BufferUsages::VERTEX);
                let indices = self.buffer(bytemuck::cast_slice(&mesh.indices), BufferUsages::INDEX);
                self.meshes.insert(mesh.id, (Arc::downgrade(mesh), [vertices, indices]));
            }
        }
        Uploaded { instances: self.buffer(bytemuck::cast_slice(&instances), BufferUsages::VERTEX), room }
    }

    /// Draws some of the faces of each batch. The pass has been given its groups.
    pub(super) fn draw_batches<'a>(
        &mut self,
        pass: &mut RenderPass,
        key: PipelineKey,
        uploaded: &Uploaded,
        batches: impl IntoIterator<Item = &'a Batch>,
        faces: fn(&Mesh) -> Range<u32>,
    ) {
        let mut batches = batches.into_iter().filter(|batch| !faces(&batch.mesh).is_empty()).peekable();
        if batches.peek().is_none() {
            return;
        }
        pass.set_pipeline(&self.pipelines.get(&self.device, key));
        pass.set_vertex_buffer(1, uploaded.instances.slice(..));
        for batch in batches {
            let [vertices, indices] = &self.meshes[&batch.mesh.id].1;
            pass.set_vertex_buffer(0, vertices.slice(..));
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(faces(&batch.mesh), 0, batch.instances.clone());
        }
    }

    /// Runs a shader for every pixel of the viewport.
    pub(super) fn fill(&mut self, pass: &mut RenderPass, key: PipelineKey) {
        self.fill_layer(pass, key, 0);
    }

    /// The same, at the depth that `screen` in the shader gives to that layer.
    pub(super) fn fill_layer(&mut self, pass: &mut RenderPass, key: PipelineKey, layer: u32) {
        pass.set_pipeline(&self.pipelines.get(&self.device, key));
        pass.draw(3 * layer..3 * (layer + 1), 0..1);
    }

    /// The same, as the cells of `screen_grid`.
    pub(super) fn fill_grid(&mut self, pass: &mut RenderPass, key: PipelineKey) {
        pass.set_pipeline(&self.pipelines.get(&self.device, key));
        pass.draw(0..6 * FLOOR_GRID * FLOOR_GRID, 0..1);
    }

    pub(super) fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }
}

pub(super) fn set_groups(pass: &mut RenderPass, groups: &[&BindGroup]) {
    for (index, group) in (0..).zip(groups) {
        pass.set_bind_group(index, *group, &[]);
    }
}

/// Keeps a pass to the part of its picture that a drawing fills.
pub(super) fn set_viewport(pass: &mut RenderPass, drawing: &Drawing, shown: Area) {
    let corner = (shown.corner - drawing.tile.unwrap_or_default().corner).as_vec2();
    let size = shown.size.as_vec2();
    pass.set_viewport(corner.x, corner.y, size.x, size.y, 0.0, 1.0);
}
