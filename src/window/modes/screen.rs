//! Showing a script.

use bevy::prelude::*;

use super::{learning, screening};
use crate::film::script::Script;

/// Plays a film from its start, or opens a lesson at its first step.
pub struct Screen(pub Script);

impl Command for Screen {
    type Out = ();

    fn apply(self, world: &mut World) {
        if self.0.is_lesson { learning::begin(world, self.0) } else { screening::begin(world, self.0) }
    }
}
