//! Fetching the whole fonts once a letter is shown that the cut ones lack.

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiFullOutput, EguiPostUpdateSet};
use egui::Shape;

use crate::platform::{fonts, host};
use crate::view::overlay::Typeface;
use crate::window::ui::picture::PictureFormat;
use crate::window::ui::theme;

pub(super) fn plugin(app: &mut App) {
    let look = look_for_missing_letters.after(EguiPostUpdateSet::EndPass).before(EguiPostUpdateSet::ProcessOutput);
    app.add_systems(PostUpdate, look.run_if(not(fonts::are_whole)));
    app.add_systems(PreUpdate, use_the_whole.run_if(fonts::are_whole).run_if(condition_changed(fonts::are_whole)));
}

fn lacks_a_letter(shape: &Shape) -> bool {
    match shape {
        Shape::Text(text) => text.galley.text().chars().any(|letter| !letter.is_ascii() && !Typeface::Sans.has(letter)),
        Shape::Vec(shapes) => shapes.iter().any(lacks_a_letter),
        _ => false,
    }
}

fn look_for_missing_letters(output: Single<&EguiFullOutput>) {
    if output.0.iter().flat_map(|output| &output.shapes).any(|clipped| lacks_a_letter(&clipped.shape)) {
        host::fetch_whole_fonts();
    }
}

fn use_the_whole(mut context: Single<&mut EguiContext>, mut format: ResMut<PictureFormat>) {
    theme::load_fonts(context.get_mut());
    // What is written over the picture was measured with the others.
    format.set_changed();
}
