//! What the shaders are told about one view.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec2, DVec3, Vec3Swizzles};

use crate::view::camera::{Area, Lens};
use crate::view::light::environment::LAMPS;
use crate::view::stage::Drawing;
pub use crate::view::stage::MOST_SPOTLIGHTS;

/// How far outside a lamp's region something may be, toward the lamp, and still throw a shadow into it.
pub const LAMP_REACH: f64 = 300.0;

/// The ball in which there are shadows.
#[derive(Clone, Copy, Debug)]
pub struct ShadowRegion {
    pub middle: DVec3,
    pub radius: f64,
}

impl ShadowRegion {
    /// So many times what the camera sees at the distance of its target.
    pub fn round_subject(lens: &Lens, times: f64) -> Self {
        let seen = lens.viewport.size.length() / 2.0 / lens.focal_length() * lens.eye.distance;
        Self { middle: lens.eye.target.into(), radius: times * seen }
    }

    /// As a lamp in this direction sees it, with a depth of 1 nearest.
    pub fn clip_from_world(&self, toward_lamp: DVec3) -> DMat4 {
        let Self { middle, radius } = *self;
        let depth = radius + LAMP_REACH;
        DMat4::orthographic_rh(-radius, radius, -radius, radius, depth, -depth)
            * DMat4::look_to_rh(middle, -toward_lamp, DVec3::Y)
    }
}

/// Field for field, the struct of this name in `assets/shaders/common.wgsl`, which says what each is.
/// WGSL begins a `vec3` every 16 bytes, so each is followed by one more number.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ViewUniform {
    clip_from_world: [f32; 16],
    shadow_from_world: [f32; 16],
    eye: [f32; 3],
    subject_distance: f32,
    ahead: [f32; 3],
    near: f32,
    right: [f32; 3],
    backdrop: u32,
    up: [f32; 3],
    shadow_texel: f32,
    forward: [f32; 3],
    pixel: f32,
    plinth_middle: [f32; 2],
    plinth_half_size: [f32; 2],
    room_middle: [f32; 3],
    exposure: f32,
    walls: [f32; 4],
    site_half_size: [f32; 2],
    tile_scale: [f32; 2],
    tile_shift: [f32; 2],
    size: [f32; 2],
    spotlight_count: u32,
    pub sample: u32,
    focus: f32,
    pub spread: f32,
    region: [f32; 4],
    spotlights: [[[f32; 4]; 2]; MOST_SPOTLIGHTS],
    pub lamps: [[f32; 4]; LAMPS],
}

impl ViewUniform {
    /// For the part of the viewport that is `shown`. `lens` is the drawing's, or one sample of it.
    pub fn of(drawing: &Drawing, lens: &Lens, shown: Area) -> Self {
        let viewport = lens.viewport;
        let ahead = lens.ray(viewport.middle());
        let to_edge = |offset: DVec2| lens.ray(viewport.middle() + offset * viewport.size) - ahead;
        let (plinth_low, plinth_high) = drawing.plinth.unwrap_or_default();
        let tile_shift = DVec2::new(2.0, -2.0) * (viewport.middle() - shown.middle()) / shown.size;
        let room = drawing.room();
        let mut spotlights = [[[0.0; 4]; 2]; MOST_SPOTLIGHTS];
        for (own, (low, high)) in spotlights.iter_mut().zip(&drawing.spotlights) {
            let half = (*high - *low) / 2.0;
            let soft_edge = 0.05 * lens.eye.distance + 0.5 * half.min_element();
            *own = [low.midpoint(*high).extend(0.0), half.extend(soft_edge)].map(|row| row.as_vec4().into());
        }
        Self {
            clip_from_world: lens.clip_from_world().as_mat4().to_cols_array(),
            eye: lens.eye.position().as_vec3().into(),
            subject_distance: lens.eye.distance as f32,
            ahead: ahead.as_vec3().into(),
            right: to_edge(DVec2::X * 0.5).as_vec3().into(),
            backdrop: drawing.backdrop as u32,
            up: to_edge(DVec2::Y * -0.5).as_vec3().into(),
            forward: (-lens.eye.outward()).as_vec3().into(),
            pixel: lens.focal_length().recip() as f32,
            plinth_middle: plinth_low.midpoint(plinth_high).xz().as_vec2().into(),
            plinth_half_size: ((plinth_high - plinth_low).xz() / 2.0).as_vec2().into(),
            room_middle: room.middle.as_vec3().into(),
            walls: room.walls().map(|wall| wall as f32),
            site_half_size: ((drawing.site.1 - drawing.site.0).xz() / 2.0).as_vec2().into(),
            tile_scale: (viewport.size / shown.size).as_vec2().into(),
            tile_shift: tile_shift.as_vec2().into(),
            size: shown.size.as_vec2().into(),
            near: lens.near() as f32,
            exposure: lens.optics.exposure.exp2() as f32,
            spotlight_count: drawing.spotlights.len().min(MOST_SPOTLIGHTS) as u32,
            focus: lens.focus() as f32,
            spotlights,
            ..Self::zeroed()
        }
    }

    /// All that is needed to draw one lamp's map.
    pub fn of_lamp(region: ShadowRegion, toward_lamp: DVec3) -> Self {
        Self { shadow_from_world: region.clip_from_world(toward_lamp).as_mat4().to_cols_array(), ..Self::zeroed() }
    }

    /// With the one shadow of a fine picture.
    pub fn shadowed(self, region: ShadowRegion, texels: u32, toward_lamp: DVec3) -> Self {
        let shadow_from_world = Self::of_lamp(region, toward_lamp).shadow_from_world;
        Self { shadow_from_world, ..self.with_shadows_in(region, texels) }
    }

    /// From maps of so many texels a side.
    pub fn with_shadows_in(self, region: ShadowRegion, texels: u32) -> Self {
        Self {
            shadow_texel: (2.0 * region.radius / f64::from(texels)) as f32,
            region: region.middle.extend(region.radius).as_vec4().into(),
            ..self
        }
    }
}
