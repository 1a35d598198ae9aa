//! What the wheels show, and the deck's data.

use std::collections::BTreeMap;

use bevy::prelude::*;
use egui::{Grid, RichText, TextEdit, Ui};

use crate::deck::{Action, Deck};
use crate::input::Problem;
use crate::journal::job::{Job, Work};
use crate::mechanism::Inspect;
use crate::plan::StackId;
use crate::plan::floor::StackKind;
use crate::window::engine::playback::Now;
use crate::window::engine::run::{CurrentRun, Mount, RunChanged};
use crate::window::schedule::{Step, Tab};
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::notice::Notice;
use crate::window::ui::theme::{GOLD, aside, button, heading, is_submitted, section};
use crate::window::viewing::orbit_camera::CameraRequest;

/// Data columns beyond this many are set in the deck's text instead.
const MOST_DATA: usize = 40;

/// The deck's data, as typed.
#[derive(Resource, Deref, DerefMut)]
struct TypedData(BTreeMap<u16, String>);

impl TypedData {
    fn of(deck: &Deck) -> Self {
        let mut data = BTreeMap::new();
        for card in deck.cards.iter().take_while(|card| !matches!(card.action, Action::Load { .. })) {
            if let Action::Number { column, value, places } = &card.action
                && data.len() < MOST_DATA
            {
                data.entry(*column).or_insert_with(|| value.decimal(places.unwrap_or(0).into()));
            }
        }
        Self(data)
    }

    fn set_on(&self, mut job: Job) -> Result<Job, Problem> {
        if let Work::Deck(_, options) = &mut job.work {
            options.set =
                self.iter().map(|(column, text)| format!("V{column}={text}").parse()).collect::<Result<_, _>>()?;
        }
        Ok(job)
    }
}

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Numbers, show_numbers);
    let data = TypedData::of(app.world().resource::<CurrentRun>().timeline.engine().deck());
    app.insert_resource(data).add_systems(Update, take_new_data.in_set(Step::Respond));
}

fn take_new_data(mut changes: MessageReader<RunChanged>, run: Res<CurrentRun>, mut data: ResMut<TypedData>) {
    if changes.read().filter(|change| change.is_new_job()).count() > 0 {
        *data = TypedData::of(run.timeline.engine().deck());
    }
}

fn show_numbers(
    mut side: SidePanel,
    (run, now): (Res<CurrentRun>, Res<Now>),
    mut data: ResMut<TypedData>,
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
        if plan.mill.is_some() && ask_for_data(ui, &mut data) {
            match data.set_on(run.job.clone()) {
                Ok(job) => _ = mount.write(job.into()),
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
            if ui.link(&stack.name).on_hover_text(format!("{} Click to look at it.", stack.about)).clicked() {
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
fn ask_for_data(ui: &mut Ui, data: &mut TypedData) -> bool {
    section(ui, "Data");
    let mut submitted = false;
    Grid::new("data").show(ui, |ui| {
        for (column, text) in data.iter_mut() {
            let name = ui.label(format!("V{column}"));
            let field = TextEdit::singleline(text).font(egui::TextStyle::Monospace);
            submitted |= is_submitted(&ui.add_sized([270.0, 20.0], field).labelled_by(name.id));
            ui.end_row();
        }
    });
    button(ui, "Start again with these", "Punch new number cards, as --set does") || submitted
}
