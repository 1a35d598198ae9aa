//! For whom the window is dressed.

use bevy::prelude::*;

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Presentation {
    #[default]
    Whole,
    /// One view in someone else's page, with no menus and no way to another.
    Embedded,
    /// For a gallery's visitors, with no way to files and none out.
    Kiosk,
}

/// Whether the user has asked that nothing move unless they move it.
#[derive(Resource, Default, Deref)]
pub struct ReducedMotion(pub bool);

/// It is there if a lesson's words and controls are in the page round the window.
#[derive(Resource)]
pub struct PictureOnly;
