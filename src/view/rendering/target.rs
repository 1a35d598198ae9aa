//! The texture that a picture is drawn into, and reading it back.

use std::sync::{Arc, OnceLock};

use image::RgbaImage;
use wgpu::{
    Buffer, BufferUsages, Device, Queue, Texture, TextureDescriptor, TextureFormat, TextureUsages, TextureView,
};

/// Its colours are multiplied by its opacity.
pub const PICTURE: TextureFormat = TextureFormat::Rgba8UnormSrgb;
/// 1 is nearest.
pub const DEPTH: TextureFormat = TextureFormat::Depth32Float;

/// Of one layer, which can be drawn into and read.
pub fn texture_descriptor([width, height]: [u32; 2], format: TextureFormat) -> TextureDescriptor<'static> {
    TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    }
}

pub fn new_view(device: &Device, descriptor: &TextureDescriptor) -> TextureView {
    device.create_texture(descriptor).create_view(&Default::default())
}

pub fn colour_attachment(view: &TextureView, is_cleared: bool) -> wgpu::RenderPassColorAttachment<'_> {
    let load = if is_cleared { wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT) } else { wgpu::LoadOp::Load };
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops }
}

pub fn depth_attachment(view: &TextureView, is_cleared: bool) -> wgpu::RenderPassDepthStencilAttachment<'_> {
    let load = if is_cleared { wgpu::LoadOp::Clear(0.0) } else { wgpu::LoadOp::Load };
    let depth_ops = Some(wgpu::Operations { load, store: wgpu::StoreOp::Store });
    wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None }
}

pub fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    colour: Option<wgpu::RenderPassColorAttachment>,
    depth: Option<wgpu::RenderPassDepthStencilAttachment>,
) -> wgpu::RenderPass<'a> {
    let colours = [colour];
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &colours[..usize::from(colours[0].is_some())],
        depth_stencil_attachment: depth,
        ..Default::default()
    })
}

pub struct PictureTarget {
    pub size: [u32; 2],
    texture: Texture,
    pub view: TextureView,
}

impl PictureTarget {
    fn descriptor(size: [u32; 2]) -> TextureDescriptor<'static> {
        let usual = texture_descriptor(size, PICTURE);
        TextureDescriptor { usage: usual.usage | TextureUsages::COPY_SRC, ..usual }
    }

    pub fn new(device: &Device, size: [u32; 2]) -> Self {
        let texture = device.create_texture(&Self::descriptor(size));
        Self { size, view: texture.create_view(&Default::default()), texture }
    }

    /// Asks for a copy of what it holds once all that has been sent is drawn.
    pub fn read(&self, device: &Device, queue: &Queue) -> PictureCopy {
        let [width, height] = self.size;
        let row = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(row * height),
            usage: BufferUsages::COPY_DST | BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row), rows_per_image: None };
        let mut encoder = device.create_command_encoder(&Default::default());
        let into = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(self.texture.as_image_copy(), into, self.texture.size());
        queue.submit([encoder.finish()]);
        let has_come = Arc::<OnceLock<bool>>::default();
        let told = has_come.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = told.set(result.is_ok()));
        PictureCopy { buffer, size: self.size, row: row as usize, has_come }
    }
}

/// A picture on its way from the adapter.
pub struct PictureCopy {
    buffer: Buffer,
    size: [u32; 2],
    /// Its bytes, with the padding.
    row: usize,
    /// False if it never will.
    has_come: Arc<OnceLock<bool>>,
}

impl PictureCopy {
    pub fn is_settled(&self) -> bool {
        self.has_come.get().is_some()
    }

    /// None if it has not come, or was never drawn: even a transparent backdrop leaves a trace of colour.
    pub fn picture(&self) -> Option<RgbaImage> {
        self.has_come.get().filter(|has_come| **has_come)?;
        let [width, height] = self.size;
        let bytes = self.buffer.get_mapped_range(..);
        let rows: Vec<&[u8]> = bytes.chunks(self.row).map(|row| &row[..4 * width as usize]).collect();
        RgbaImage::from_raw(width, height, rows.concat()).filter(|picture| picture.iter().any(|&channel| channel > 0))
    }
}
