//! What is behind the engine.

use crate::view::light::daylight::Daylight;

/// In the order in which the shaders know them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backdrop {
    /// A hall with an oak floor and tall windows.
    Room,
    /// Darkness, with a pool of light on the floor.
    Gallery,
    /// White, for slides and print.
    Light,
    Transparent,
}

impl Backdrop {
    pub const ALL: [Self; 4] = [Self::Room, Self::Gallery, Self::Light, Self::Transparent];

    pub fn name(self) -> &'static str {
        ["room", "gallery", "light", "transparent"][self as usize]
    }

    pub fn daylight(self) -> Daylight {
        if self == Self::Room { Daylight::Room } else { Daylight::Studio }
    }
}
