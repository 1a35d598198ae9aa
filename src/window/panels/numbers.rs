//! What the wheels show, and the deck's data.

use bevy::prelude::*;
use egui::{Grid, RichText, TextEdit, Ui};

use crate::deck::Deck;
use crate::input::printable;
use crate::mechanism::Inspect;
use crate::plan::StackId;
use crate::plan::floor::StackKind;
use crate::window::documents::deck_text::DeckText;
use crate::window::documents::forms::TypedData;
use crate::window::documents::mounting::revision;
use crate::window::engine::playback::Now;
use crate::window::engine::run::{CurrentRun, Mount};
use crate::window::schedule::Tab;
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::notice::Notice;
use crate::window::ui::theme::{GOLD, aside, button, heading, is_submitted, section, with_flag};
use crate::window::ui::typing::DocumentId;
use crate::window::viewing::orbit_camera::CameraRequest;

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Numbers, show_numbers);
}

fn show_numbers(
    mut side: SidePanel,
    (run, now): (Res<CurrentRun>, Res<Now>),
    (mut data, text): (ResMut<TypedData>, Res<DeckText>),
    mut look: MessageWriter<CameraRequest>,
    mut mount: MessageWriter<Mount>,
    mut notice: ResMut<Notice>,
) {
    let plan = &run.stage.plan;
    side.scroll(|ui| {
        heading(ui, "Numbers");
        if plan.mill.is_some() {
            list(ui, "Store", &run, |kind| matches!(kind, StackKind::Column(_)), &mut look);
        }
        list(ui, if plan.mill.is_some() { "Mill" } else { "Columns" }, &run, |kind| kind == StackKind::Axis, &mut look);
        let levers = plan.levers.iter_enumerated().filter(|(lever, _)| now.after.is_up(*lever));
        let up: Vec<&str> = levers.map(|(_, lever)| lever.name.as_str()).collect();
        section(ui, "Levers that are up");
        ui.label(if up.is_empty() { "None.".into() } else { up.join(", ") });
        if plan.mill.is_some() && ask_for_data(ui, &mut data, run.timeline.engine().deck(), text.id) {
            match data.set_on(run.job.clone()) {
                Ok(job) => _ = mount.write(revision(&run, job)),
                Err(problem) => notice.complain(problem),
            }
        }
    });
}

fn list(
    ui: &mut Ui,
    name: &str,
    run: &CurrentRun,
    wanted: fn(StackKind) -> bool,
    look: &mut MessageWriter<CameraRequest>,
) {
    let plan = &run.stage.plan;
    let stacks = plan.floor.stacks.iter_enumerated().filter(|(_, stack)| wanted(stack.kind));
    let is_shown = |(id, _): &(StackId, _)| plan.mill.is_none() || !run.timeline.engine().read(*id).is_zero();
    let mut stacks = stacks.filter(is_shown).peekable();
    section(ui, name);
    if stacks.peek().is_none() {
        aside(ui, "Every wheel is at 0.");
    }
    for (id, stack) in stacks {
        let value = run.timeline.value(id);
        ui.horizontal_wrapped(|ui| {
            if ui
                .link(run.timeline.full_name(id))
                .on_hover_text(format!("{} Click to look at it.", stack.about))
                .clicked()
            {
                look.write(CameraRequest::At(stack.name.clone()));
            }
            ui.monospace(value.short(18)).on_hover_text(format!("On the wheels: {}", value.wheels));
            if let Some(fraction) = &value.fraction {
                ui.label(RichText::new(format!("= {fraction}")).color(GOLD))
                    .on_hover_text("The exact fraction that it stands for");
            }
        });
    }
}

/// Returns whether to start again.
fn ask_for_data(ui: &mut Ui, data: &mut TypedData, deck: &Deck, document: DocumentId) -> bool {
    section(ui, "Data");
    let mut submitted = false;
    Grid::new("data").show(ui, |ui| {
        for (column, text) in &mut data.typed {
            let name = ui
                .label(deck.name_of((*column).into()).map_or_else(|| format!("V{column}"), |name| printable(name, 6)));
            let field = TextEdit::singleline(text).id_salt((document, column)).font(egui::TextStyle::Monospace);
            submitted |= is_submitted(&ui.add_sized([270.0, 20.0], field).labelled_by(name.id));
            ui.end_row();
        }
    });
    button(ui, "Start again with these", &with_flag("Punch new number cards", "--set")) || submitted
}
