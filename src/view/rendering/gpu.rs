//! The graphics adapter: choosing it, its limits, and hearing of its errors.

use std::error::Error;
use std::sync::{Arc, OnceLock};

use bevy::ecs::resource::Resource;

use crate::input::Problem;
use crate::platform::settings;

const OTHER_BACK_END: &str = "try a smaller picture, or another driver with WGPU_BACKEND=gl or WGPU_BACKEND=vulkan";

/// An open adapter.
#[derive(Resource, Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// The first error, from which any others follow.
    failure: Arc<OnceLock<String>>,
}

impl Gpu {
    /// For drawing with no window.
    #[cfg(not(target_family = "wasm"))]
    pub fn open() -> Result<Self, Problem> {
        Self::open_on(wgpu::InstanceDescriptor::new_without_display_handle_from_env())
    }

    #[cfg(not(target_family = "wasm"))]
    pub fn open_on(descriptor: wgpu::InstanceDescriptor) -> Result<Self, Problem> {
        bevy::tasks::block_on(Self::request(descriptor, None))
    }

    /// WebGL has an adapter only for a canvas, which is then the `target`.
    pub async fn request(
        mut descriptor: wgpu::InstanceDescriptor,
        target: Option<wgpu::SurfaceTarget<'static>>,
    ) -> Result<Self, Problem> {
        // Nothing is drawn indirectly, and that check has shaders of its own to compile.
        descriptor.flags.remove(wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL);
        let instance = wgpu::Instance::new(descriptor);
        let surface = target.map(|target| instance.create_surface(target)).transpose();
        let surface = surface.map_err(|error| Problem::new(causes(&error)))?;
        let adapter = choose(&instance, surface.as_ref()).await.ok_or_else(|| {
            Problem::new("there is no graphics adapter to draw with").hint(
                "install a Vulkan or OpenGL driver. On Debian or Ubuntu, `apt install mesa-vulkan-drivers libvulkan1` gives one that needs no GPU",
            )
        })?;
        let least = wgpu::Limits::downlevel_webgl2_defaults();
        let wanted = wgpu::DeviceDescriptor {
            required_features: wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES & adapter.features(),
            required_limits: if settings::asks_for_least_limits() { least } else { adapter.limits() },
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&wanted).await.map_err(|error| {
            let name = adapter.get_info().name;
            Problem::new(format!("the graphics adapter {name} cannot be opened: {}", causes(&error)))
                .hint(OTHER_BACK_END)
        })?;
        let gpu = Self { instance, adapter, device, queue, failure: Arc::default() };
        gpu.listen_for_errors();
        Ok(gpu)
    }

    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }

    /// For a film that names none. It cannot go by measuring frames, as the window does, or its shares might differ.
    #[cfg(not(target_family = "wasm"))]
    pub fn suitable_quality(&self) -> crate::view::Quality {
        let about = self.adapter.get_info();
        let is_strong = about.device_type == wgpu::DeviceType::DiscreteGpu || about.backend == wgpu::Backend::Metal;
        if is_strong { crate::view::Quality::Fine } else { crate::view::Quality::Draft }
    }

    /// Left to itself, wgpu would panic at the first.
    fn listen_for_errors(&self) {
        let erring = self.failure.clone();
        let losing = self.failure.clone();
        self.device.on_uncaptured_error(Arc::new(move |error| drop(erring.set(causes(&error)))));
        self.device.set_device_lost_callback(move |_, cause| drop(losing.set(format!("it was lost: {cause}"))));
    }

    /// In pixels.
    pub fn longest_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub fn check_size(&self, [width, height]: [u32; 2]) -> Result<(), Problem> {
        let name = self.adapter.get_info().name;
        let limit = self.longest_side();
        if width.max(height) <= limit {
            return Ok(());
        }
        Err(Problem::new(format!(
            "the graphics adapter {name} cannot draw {width}x{height}: its limit is {limit} pixels a side"
        ))
        .hint("ask for a smaller --size")
        .in_the_window("give a smaller size"))
    }

    /// Once this fails, nothing that the adapter has drawn since the last check can be trusted.
    pub fn check(&self) -> Result<(), Problem> {
        self.failure.get().map_or(Ok(()), |cause| Err(self.problem(cause)))
    }

    pub fn problem(&self, cause: &str) -> Problem {
        let name = self.adapter.get_info().name;
        Problem::new(format!("the graphics adapter {name} failed: {cause}")).hint(OTHER_BACK_END)
    }

    pub fn fail(&self, cause: &str) {
        self.failure.get_or_init(|| cause.into());
    }
}

/// The adapter that `WGPU_ADAPTER_NAME` names, or else the strongest.
async fn choose(instance: &wgpu::Instance, compatible_surface: Option<&wgpu::Surface<'_>>) -> Option<wgpu::Adapter> {
    if let Some(name) = settings::adapter_name() {
        let is_named = |adapter: &wgpu::Adapter| adapter.get_info().name.to_lowercase().contains(&name.to_lowercase());
        if let Some(named) = instance.enumerate_adapters(wgpu::Backends::all()).await.into_iter().find(is_named) {
            return Some(named);
        }
    }
    let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
    let options = wgpu::RequestAdapterOptions { power_preference, compatible_surface, ..Default::default() };
    instance.request_adapter(&options).await.ok()
}

/// An error and all that lies behind it, on one line.
fn causes(error: &dyn Error) -> String {
    let mut said = error.to_string();
    for cause in std::iter::successors(error.source(), |cause| (*cause).source()).map(ToString::to_string) {
        if !said.contains(&cause) {
            said = format!("{said}: {cause}");
        }
    }
    said.split_whitespace().collect::<Vec<_>>().join(" ")
}
