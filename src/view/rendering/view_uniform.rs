//! What the shader is told about one view.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec2, DVec3, Vec3Swizzles};

use super::pipelines::SHADOW_MAP;
use crate::view::camera::{Area, CameraPose};
use crate::view::stage::Drawing;

/// Field for field, the struct of this name in `assets/shaders/metal.wgsl`, which says what each is.
/// WGSL begins a `vec3` every 16 bytes, so each is followed by one more number.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ViewUniform {
    clip_from_world: [f32; 16],
    shadow_from_world: [f32; 16],
    eye: [f32; 3],
    subject_distance: f32,
    ahead: [f32; 3],
    floor: f32,
    right: [f32; 3],
    backdrop: u32,
    up: [f32; 3],
    shadow_texel: f32,
    key_lamp: [f32; 3],
    _after_key_lamp: f32,
    soft_box: [f32; 3],
    _after_soft_box: f32,
    front_lamp: [f32; 3],
    _after_front_lamp: f32,
    rim_lamp: [f32; 3],
    _after_rim_lamp: f32,
    camera_right: [f32; 3],
    _after_camera_right: f32,
    plinth_middle: [f32; 2],
    plinth_half_size: [f32; 2],
    tile_scale: [f32; 2],
    tile_shift: [f32; 2],
}

impl ViewUniform {
    /// For the part of the viewport that is `shown`.
    pub fn of(drawing: &Drawing, shown: Area) -> Self {
        let lens = &drawing.lens;
        let viewport = lens.viewport;
        let eye = lens.eye;
        let lamp = |round: f64, tilt: f64| CameraPose { bearing: eye.bearing + round, tilt, ..eye }.outward();
        let key_lamp = lamp(48.0, 33.0);

        let shadow_reach = 0.62 * viewport.size.length() / lens.focal_length() * eye.distance;
        let shadow_depth = 3.0 * shadow_reach + 200.0;
        let from_key = DMat4::look_to_rh(eye.target.into(), -key_lamp, DVec3::Y);
        let shadow_lens = DMat4::orthographic_rh(
            -shadow_reach,
            shadow_reach,
            -shadow_reach,
            shadow_reach,
            shadow_depth,
            -shadow_depth,
        );

        let ahead = lens.ray(viewport.middle());
        let to_edge = |offset: DVec2| lens.ray(viewport.middle() + offset * viewport.size) - ahead;
        let (plinth_low, plinth_high) = drawing.plinth.unwrap_or_default();
        let tile_shift = DVec2::new(2.0, -2.0) * (viewport.middle() - shown.middle()) / shown.size;
        Self {
            clip_from_world: lens.clip_from_world().as_mat4().to_cols_array(),
            shadow_from_world: (shadow_lens * from_key).as_mat4().to_cols_array(),
            eye: eye.position().as_vec3().into(),
            subject_distance: eye.distance as f32,
            ahead: ahead.as_vec3().into(),
            floor: plinth_low.y as f32,
            right: to_edge(DVec2::X * 0.5).as_vec3().into(),
            backdrop: drawing.backdrop as u32,
            up: to_edge(DVec2::Y * -0.5).as_vec3().into(),
            shadow_texel: (2.0 * shadow_reach / f64::from(SHADOW_MAP)) as f32,
            key_lamp: key_lamp.as_vec3().into(),
            soft_box: lamp(48.0, 7.0).as_vec3().into(),
            front_lamp: lamp(-8.0, 0.0).as_vec3().into(),
            rim_lamp: lamp(-98.0, 0.0).as_vec3().into(),
            camera_right: eye.axes()[0].with_y(0.0).as_vec3().into(),
            plinth_middle: plinth_low.midpoint(plinth_high).xz().as_vec2().into(),
            plinth_half_size: ((plinth_high - plinth_low).xz() / 2.0).as_vec2().into(),
            tile_scale: (viewport.size / shown.size).as_vec2().into(),
            tile_shift: tile_shift.as_vec2().into(),
            ..Self::zeroed()
        }
    }
}
