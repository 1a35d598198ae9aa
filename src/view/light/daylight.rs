//! What is seen in each direction from the middle of the room. It is the same for every engine and every camera.
//!
//! ```text
//!     ┌──▒──────▒──────▒──────▒──┐  back: north light
//!     ▒                          ▒
//!  left          engine          right        ▒ window
//!  (sun)      ═══ skylight ═══   ▒
//!     └──▒──────▒──────▒──────▒──┘  front
//! ```

use glam::{DVec3, Vec3};

use super::materials::Material;
use super::room::{BAY, HEIGHT, is_in_window};
use crate::geometry::solids::form::Metal;

/// From the middle to the walls, in bays along x and z.
const HALF_ROOM: [f64; 2] = [2.5, 2.0];
const EYE_HEIGHT: f64 = 80.0;
/// Its reach along x, and its edges in z.
const SKYLIGHT: (f64, [f64; 2]) = (1.3 * BAY, [0.25 * BAY, 0.95 * BAY]);

/// What the floor mirrors, on the whole.
const POLISH: Vec3 = Vec3::splat(0.07);
const SUNNY: Vec3 = Vec3::new(1.0, 0.96, 0.9);
pub const SKY: Vec3 = Vec3::new(0.86, 0.94, 1.06);

/// The colour and the brightness of the windows in each half of a wall, that of the lesser x or z first.
type Windows = [(Vec3, f32); 2];
const LEFT: Windows = [(SKY, 8.0), (SUNNY, 26.0)];
const RIGHT: Windows = [(SKY, 8.0); 2];
const BACK: Windows = [(SKY, 6.0); 2];
const FRONT: Windows = [(SUNNY, 14.0), (SKY, 10.0)];

/// The mean brightness of the left wall's windows, the right's, the back's and the front's.
pub fn window_brightnesses() -> [f32; 4] {
    [LEFT, RIGHT, BACK, FRONT].map(|[(_, first), (_, second)]| first.midpoint(second))
}

/// The two lights that an engine is shown in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Daylight {
    Room,
    /// A photographer's soft boxes, which leave no side in the dark. It is for plain backgrounds.
    Studio,
}

impl Daylight {
    pub fn radiance(self, direction: DVec3) -> Vec3 {
        match self {
            Self::Room => in_the_room(direction),
            Self::Studio => in_the_studio(direction),
        }
    }
}

fn in_the_room(direction: DVec3) -> Vec3 {
    let up_or_down = if direction.y > 0.0 { HEIGHT - EYE_HEIGHT } else { EYE_HEIGHT };
    let distances = DVec3::new(HALF_ROOM[0] * BAY, up_or_down, HALF_ROOM[1] * BAY) / direction.abs();
    let at = direction * distances.min_element() + DVec3::Y * EYE_HEIGHT;
    let surface = |metal: Metal, light: f32| Vec3::from(Material::of(metal).colour) * light;
    // Glass is darker low down, where it shows the street and not the sky.
    let window = |wall: Windows, along: f64| {
        let (colour, brightness) = wall[usize::from(along > 0.0)];
        colour * brightness * (0.45 + 0.8 * at.y / HEIGHT) as f32
    };
    let is_window = |along: f64| is_in_window((along + BAY).rem_euclid(2.0 * BAY) - BAY, at.y);
    let in_an_end = is_window(at.z - 1.5 * BAY);
    let in_a_side = is_window(at.x - BAY);
    match distances.min_position() {
        1 if direction.y < 0.0 => surface(Metal::Oak, 1.2) + POLISH,
        1 if at.x.abs() < SKYLIGHT.0 && (SKYLIGHT.1[0]..SKYLIGHT.1[1]).contains(&at.z) => SKY * 5.5,
        1 => surface(Metal::Paint, 0.3),
        0 if in_an_end => window(if at.x < 0.0 { LEFT } else { RIGHT }, at.z),
        2 if in_a_side => window(if at.z < 0.0 { BACK } else { FRONT }, at.x),
        _ => surface(Metal::Brick, 0.8),
    }
}

fn in_the_studio(direction: DVec3) -> Vec3 {
    /// Each has its bearing and half its breadth, in degrees, and its brightness.
    const SOFT_BOXES: [(f64, f64, f32); 4] =
        [(140.0, 15.0, 7.5), (45.0, 10.0, 3.8), (-35.0, 12.0, 5.0), (-125.0, 9.0, 3.0)];
    /// The lowest and the highest y in which they are seen.
    const BOX_HEIGHTS: [f64; 2] = [-0.3, 0.68];
    const CANOPY: (f64, f32) = (0.85, 2.2);
    const FLOOR: f32 = 0.36;
    const WALLS: f32 = 0.11;
    let bearing = direction.z.atan2(direction.x).to_degrees();
    let is_in = |(middle, half, _): &(f64, f64, f32)| (bearing - middle).abs() < *half;
    let soft_box =
        SOFT_BOXES.into_iter().find(is_in).filter(|_| (BOX_HEIGHTS[0]..BOX_HEIGHTS[1]).contains(&direction.y));
    Vec3::splat(match soft_box {
        Some((.., brightness)) => brightness,
        None if direction.y > CANOPY.0 => CANOPY.1,
        None if direction.y < 0.0 => FLOOR,
        None => WALLS,
    })
}
