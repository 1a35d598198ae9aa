//! Drawing with no window. Each picture is finished and copied out before the next is begun.

use image::RgbaImage;

use super::gpu::Gpu;
use super::photo::Photo;
use super::raster::{RasterStyle, Rasteriser};
use super::renderer::Renderer;
use super::target::PictureTarget;
use crate::input::Problem;
use crate::view::Quality;
use crate::view::light::sampling::Sample;
use crate::view::stage::Drawing;

pub struct Offscreen {
    gpu: Gpu,
    pub renderer: Renderer,
    rasteriser: Rasteriser,
    target: PictureTarget,
}

impl Offscreen {
    pub fn new(gpu: &Gpu, size: [u32; 2]) -> Result<Self, Problem> {
        gpu.check_size(size)?;
        let renderer = Renderer::new(gpu);
        let rasteriser = Rasteriser::new(&renderer);
        let target = PictureTarget::new(&renderer.device, size);
        gpu.check()?;
        Ok(Self { gpu: gpu.clone(), renderer, rasteriser, target })
    }

    /// One instant. `samples` is for a photograph.
    pub fn draw(&mut self, drawings: &[Drawing], quality: Quality, samples: u32) -> Result<RgbaImage, Problem> {
        if quality == Quality::Photo {
            let picture = self.photograph(drawings, samples, |_| Some(drawings.to_vec()))?;
            return Ok(picture.expect("every sample is given its drawings"));
        }
        let style = RasterStyle { is_fine: quality == Quality::Fine, is_multisampled: true };
        self.rasteriser.draw(&mut self.renderer, &self.target, drawings, style);
        self.read_back()
    }

    /// `drawings` are of the middle of the exposure, and `at` gives those of each sample's moment.
    /// If it gives none, the photograph is abandoned.
    pub fn photograph(
        &mut self,
        drawings: &[Drawing],
        samples: u32,
        mut at: impl FnMut(Sample) -> Option<Vec<Drawing>>,
    ) -> Result<Option<RgbaImage>, Problem> {
        let mut photo = Photo::new(&mut self.renderer, drawings, samples);
        while !photo.is_finished() {
            let sample = photo.next_sample();
            let moment = if sample.number == 0 { Some(drawings.to_vec()) } else { at(sample) };
            let Some(moment) = moment else { return Ok(None) };
            // Or the steps would pile up on the adapter, each with its instances.
            self.wait()?;
            photo.step(&mut self.renderer, &moment);
        }
        photo.present(&mut self.renderer, drawings, &self.target);
        self.read_back().map(Some)
    }

    fn wait(&self) -> Result<(), Problem> {
        let waited = self.renderer.device.poll(wgpu::PollType::wait_indefinitely());
        self.gpu.check()?;
        waited.map(drop).map_err(|error| self.gpu.problem(&error.to_string()))
    }

    fn read_back(&self) -> Result<RgbaImage, Problem> {
        self.gpu.check()?;
        let copy = self.target.read(&self.renderer.device, &self.renderer.queue);
        self.wait()?;
        copy.picture().ok_or_else(|| self.gpu.problem("it gave no picture"))
    }
}
