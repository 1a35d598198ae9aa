//! The graphics adapter: choosing it, its limits, and hearing of its errors.
//!
//! Bevy would choose one itself, but it panics if there is none, only logs what goes wrong later, and
//! does not tell GL which display to draw on.

use std::error::Error;
use std::sync::{Arc, OnceLock};

use bevy::app::PluginGroupBuilder;
use bevy::prelude::*;
use bevy::render::error_handler::{RenderErrorHandler, RenderErrorPolicy};
use bevy::render::render_resource::{CachedPipelineState, PipelineCache};
use bevy::render::renderer::{RenderAdapter, RenderAdapterInfo, RenderInstance, RenderQueue, WgpuWrapper};
use bevy::render::settings::{RenderResources, WgpuSettings, WgpuSettingsPriority};
use bevy::render::{Render, RenderApp, RenderPlugin, RenderSystems};
use bevy::shader::ShaderCacheError;

use crate::input::Problem;

/// An open adapter. As a plugin, it listens for errors.
#[derive(Resource, Clone)]
pub struct Gpu {
    resources: RenderResources,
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
        let settings = WgpuSettings::default();
        descriptor.flags = settings.instance_flags;
        let instance = wgpu::Instance::new(descriptor);
        let surface = target.map(|target| instance.create_surface(target)).transpose();
        let surface = surface.map_err(|error| Problem::new(causes(&error)))?;
        let adapter = choose(&instance, &settings, surface.as_ref()).await.ok_or_else(|| {
            Problem::new("there is no graphics adapter to draw with").hint(
                "install a Vulkan or OpenGL driver. On Debian or Ubuntu, `apt install mesa-vulkan-drivers libvulkan1` gives one that needs no GPU",
            )
        })?;
        let uses_all = matches!(settings.priority, WgpuSettingsPriority::Functionality);
        let wanted = wgpu::DeviceDescriptor {
            required_features: settings.features & adapter.features(),
            required_limits: if uses_all { adapter.limits() } else { settings.limits },
            ..default()
        };
        let (device, queue) = adapter.request_device(&wanted).await.map_err(|error| {
            Problem::new(format!(
                "the graphics adapter {} cannot be opened: {}",
                adapter.get_info().name,
                causes(&error)
            ))
            .hint(OTHER_BACK_END)
        })?;
        let resources = RenderResources(
            device.into(),
            RenderQueue(Arc::new(WgpuWrapper::new(queue))),
            RenderAdapterInfo(WgpuWrapper::new(adapter.get_info())),
            RenderAdapter(Arc::new(WgpuWrapper::new(adapter))),
            RenderInstance(Arc::new(WgpuWrapper::new(instance))),
        );
        Ok(Self { resources, failure: Arc::default() })
    }

    /// Bevy as the window wants it, which adds `WinitPlugin` beforehand.
    pub fn bevy_plugins(&self, window: WindowPlugin) -> PluginGroupBuilder {
        let render_creation = self.resources.clone().into();
        let render = RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() };
        // They are named one by one, so that a page need not download those that `DefaultPlugins` would add besides.
        PluginGroupBuilder::start::<DefaultPlugins>()
            .add(TaskPoolPlugin::default())
            .add(bevy::diagnostic::FrameCountPlugin)
            .add(bevy::time::TimePlugin)
            .add(TransformPlugin)
            .add(bevy::input::InputPlugin)
            .add(window)
            .add(bevy::a11y::AccessibilityPlugin)
            .add(AssetPlugin::default())
            .add(render)
            .add(ImagePlugin::default())
            .add(bevy::mesh::MeshPlugin)
            .add(bevy::camera::CameraPlugin)
            .add(bevy::core_pipeline::CorePipelinePlugin)
            .add(bevy::state::app::StatesPlugin)
            .add(self.clone())
    }

    pub fn device(&self) -> &wgpu::Device {
        self.resources.0.wgpu_device()
    }

    pub fn queue(&self) -> &wgpu::Queue {
        &self.resources.1
    }

    /// For a film that names none. It cannot go by measuring frames, as the window does, or its shares might differ.
    #[cfg(not(target_family = "wasm"))]
    pub fn suitable_quality(&self) -> crate::view::Quality {
        let about = &self.resources.2;
        let is_strong = about.device_type == wgpu::DeviceType::DiscreteGpu || about.backend == wgpu::Backend::Metal;
        if is_strong { crate::view::Quality::Fine } else { crate::view::Quality::Draft }
    }

    /// From now on `check` tells of them.
    pub fn listen_for_errors(&self) {
        let erring = self.failure.clone();
        let losing = self.failure.clone();
        self.device().on_uncaptured_error(Arc::new(move |error| drop(erring.set(causes(&error)))));
        self.device().set_device_lost_callback(move |_, cause| drop(losing.set(format!("it was lost: {cause}"))));
    }

    /// In pixels.
    pub fn longest_side(&self) -> u32 {
        self.resources.0.limits().max_texture_dimension_2d
    }

    pub fn check_size(&self, [width, height]: [u32; 2]) -> Result<(), Problem> {
        let name = &self.resources.2.name;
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
        Problem::new(format!("the graphics adapter {} failed: {cause}", self.resources.2.name)).hint(OTHER_BACK_END)
    }

    fn fail(&self, cause: String) {
        self.failure.get_or_init(|| cause);
    }
}

const OTHER_BACK_END: &str = "try a smaller picture, or another driver with WGPU_BACKEND=gl or WGPU_BACKEND=vulkan";

/// The adapter that `WGPU_ADAPTER_NAME` names, or else the strongest.
async fn choose(
    instance: &wgpu::Instance,
    settings: &WgpuSettings,
    compatible_surface: Option<&wgpu::Surface<'_>>,
) -> Option<wgpu::Adapter> {
    if let Some(name) = crate::platform::settings::adapter_name() {
        let is_named = |adapter: &wgpu::Adapter| adapter.get_info().name.to_lowercase().contains(&name.to_lowercase());
        if let Some(named) = instance.enumerate_adapters(wgpu::Backends::all()).await.into_iter().find(is_named) {
            return Some(named);
        }
    }
    let options =
        wgpu::RequestAdapterOptions { power_preference: settings.power_preference, compatible_surface, ..default() };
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

impl Plugin for Gpu {
    fn build(&self, app: &mut App) {
        app.insert_resource(self.clone());
        app.insert_resource(RenderErrorHandler(|_, _, _| RenderErrorPolicy::StopRendering));
        if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
            render_app.insert_resource(self.clone());
            render_app.add_systems(Render, check_pipelines.in_set(RenderSystems::Cleanup));
        }
    }

    /// Bevy sets its own handlers as it finishes, and these replace them.
    fn cleanup(&self, _: &mut App) {
        self.listen_for_errors();
    }
}

/// Bevy skips a pass whose shader it could not compile, and the picture is then left as it was.
fn check_pipelines(cache: Res<PipelineCache>, gpu: Res<Gpu>) {
    for pipeline in cache.pipelines() {
        if let CachedPipelineState::Err(
            error @ (ShaderCacheError::ProcessShaderError(_) | ShaderCacheError::CreateShaderModule(_)),
        ) = &pipeline.state
        {
            gpu.fail(causes(error));
        }
    }
}
