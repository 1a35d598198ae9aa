//! Moving a camera with the pointer, fingers and the walking keys.

use egui::{Key, PointerButton, Response};
use glam::{DVec2, DVec3};

use super::theme::point;
use crate::view::camera::{CameraPose, Lens};
use crate::view::stage::Drawing;

const DEGREES_A_POINT: f64 = 0.3;

/// A camera that a scene or the theatre aims, until the user takes it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CameraOverride(pub Option<CameraPose>);

impl CameraOverride {
    /// `drawn` is from the latest frame.
    pub fn steered(self, response: &Response, drawn: Option<&Drawing>) -> Self {
        let Some(drawn) = drawn else { return self };
        let lens = Lens { eye: self.0.unwrap_or(drawn.lens.eye), ..drawn.lens };
        let above_the_floor = |eye: CameraPose| drawn.plinth.map_or(eye, |(low, _)| eye.above(low.y));
        Self(steered(response, &lens, false, |_| None).map(above_the_floor).or(self.0))
    }
}

/// The camera after this frame's input, if there was any. `under` finds the point of the engine under a pixel.
pub fn steered(
    response: &Response,
    lens: &Lens,
    walking: bool,
    under: impl Fn(DVec2) -> Option<DVec3>,
) -> Option<CameraPose> {
    let mut eye = lens.eye;
    let context = &response.ctx;
    let pixels = f64::from(context.pixels_per_point());
    let [right, up] = eye.axes();
    let (shift, scroll, pinch, seconds) =
        context.input(|input| (input.modifiers.shift, input.smooth_scroll_delta, input.zoom_delta(), input.stable_dt));
    let fingers = context.multi_touch().filter(|fingers| response.rect.contains(fingers.start_pos));
    let is_meant = response.hovered() || fingers.is_some();
    let (scroll, pinch) = if is_meant { (point(scroll.to_pos2()), f64::from(pinch)) } else { (DVec2::ZERO, 1.0) };
    let drag = point(fingers.map_or(response.drag_delta(), |fingers| fingers.translation_delta).to_pos2());

    if response.dragged_by(PointerButton::Primary) && !shift && fingers.is_none() {
        let stood = eye.position();
        let rate = if walking { 0.4 * DEGREES_A_POINT } else { DEGREES_A_POINT };
        eye.bearing += drag.x * rate;
        eye.tilt = (eye.tilt + drag.y * rate).clamp(-80.0, 85.0);
        eye = if walking { eye.moved(stood - eye.position()) } else { eye };
    } else {
        // Two fingers sideways on a trackpad slide the view, as dragging does.
        let slide = (drag + DVec2::X * scroll.x) * pixels * eye.distance / lens.focal_length();
        eye = eye.moved(up * slide.y - right * slide.x);
    }
    let factor = (-scroll.y / 400.0).exp() / pinch;
    if let Some(pointer) = fingers.map(|fingers| fingers.center_pos).or(response.hover_pos()).filter(|_| factor != 1.0)
    {
        let pixel = point((pointer - response.rect.min).to_pos2()) * pixels;
        let fixed = under(pixel).unwrap_or(eye.position() + lens.ray(pixel) * eye.distance);
        // The target moves to the depth of what is under the pointer, which then stays under it.
        let depth = (eye.position() - fixed).dot(eye.outward());
        let stood = fixed.lerp(eye.position(), factor);
        let distance = depth * factor;
        if distance > 2.5 {
            eye = CameraPose { target: (stood - eye.outward() * distance).into(), distance, ..eye };
        }
    }
    if walking && !context.egui_wants_keyboard_input() {
        let ahead = right.cross(DVec3::NEG_Y);
        let ways = [
            (Key::W, ahead),
            (Key::S, -ahead),
            (Key::D, right),
            (Key::A, -right),
            (Key::E, DVec3::Y),
            (Key::Q, DVec3::NEG_Y),
        ];
        let way: DVec3 =
            ways.iter().filter(|(key, _)| context.input(|input| input.key_down(*key))).map(|(_, way)| *way).sum();
        eye = eye.moved(way * f64::from(seconds.min(0.3)) * if shift { 120.0 } else { 30.0 });
    }
    (eye != lens.eye).then(|| eye.sensible())
}
