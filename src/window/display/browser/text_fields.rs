//! Telling the page where the text fields are. A phone raises its keyboard only during the tap, before egui has heard of it.

use std::collections::HashSet;

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiInput, EguiOutput, EguiPostUpdateSet, EguiPreUpdateSet};
use egui::accesskit::{NodeId, Role};

use crate::platform::host;
use crate::window::ui::layout::FreeArea;
use crate::window::ui::picture::PictureResponse;

/// Whether a field has the keyboard, which is then with the page's own field and not with the canvas.
#[derive(Resource, Default, PartialEq)]
struct IsTyping(bool);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<IsTyping>();
    app.add_systems(
        PreUpdate,
        keep_the_caret.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
    );
    app.add_systems(PostUpdate, (follow_the_focus, tell_the_areas, copy).in_set(EguiPostUpdateSet::PostProcessOutput));
}

fn keep_the_caret(is_typing: Res<IsTyping>, mut input: Single<&mut EguiInput>) {
    input.focused |= is_typing.0;
}

fn follow_the_focus(mut context: Single<&mut EguiContext>, mut is_typing: ResMut<IsTyping>) {
    if is_typing.set_if_neq(IsTyping(context.get_mut().text_edit_focused())) {
        host::set_typing(is_typing.0);
    }
}

fn edges(area: egui::Rect) -> [f32; 4] {
    [area.left(), area.top(), area.right(), area.bottom()]
}

fn tell_the_areas(
    mut context: Single<&mut EguiContext>,
    output: Single<&EguiOutput>,
    free: Res<FreeArea>,
    picture: Option<Res<PictureResponse>>,
) {
    let context = context.get_mut();
    // Only the tree for screen readers says which widgets are fields.
    if free.is_touched {
        context.enable_accesskit();
    }
    let nodes = output.platform_output.accesskit_update.iter().flat_map(|tree| &tree.nodes);
    let is_field = |role| matches!(role, Role::TextInput | Role::MultilineTextInput | Role::SpinButton);
    let fields: HashSet<NodeId> = nodes.filter(|(_, node)| is_field(node.role())).map(|(id, _)| *id).collect();
    let widgets: Vec<egui::WidgetRect> = context.viewport(|viewport| {
        let all = viewport.prev_pass.widgets.layers().flat_map(|(_, widgets)| widgets);
        all.filter(|widget| widget.enabled && fields.contains(&widget.id.accesskit_id())).copied().collect()
    });
    let is_on_top = |widget: &&egui::WidgetRect| {
        context.layer_id_at(widget.interact_rect.center()).is_none_or(|layer| layer == widget.layer_id)
    };
    let areas: Vec<f32> = widgets.iter().filter(is_on_top).flat_map(|widget| edges(widget.interact_rect)).collect();
    host::set_areas(&edges(picture.map_or(egui::Rect::ZERO, |picture| picture.rect)), &areas);
}

fn copy(output: Single<&EguiOutput>) {
    for command in &output.platform_output.commands {
        if let egui::OutputCommand::CopyText(text) = command {
            host::copy_text(text);
        }
    }
}
