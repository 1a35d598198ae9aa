//! What is behind the engine.

/// In the order in which the shader knows them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backdrop {
    /// A dark room, with a pool of light on the floor.
    #[default]
    Gallery,
    /// White, for slides and print.
    Light,
    Transparent,
}

impl Backdrop {
    pub const ALL: [Self; 3] = [Self::Gallery, Self::Light, Self::Transparent];

    pub fn name(self) -> &'static str {
        ["gallery", "light", "transparent"][self as usize]
    }
}
