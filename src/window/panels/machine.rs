//! Changing the machine: its size and carriage, its polynomial, faults and looseness; and its load.

use bevy::prelude::*;
use egui::{Grid, Sense, Slider, Stroke, TextEdit, Ui, pos2, vec2};

use crate::exact::TableSpec;
use crate::input::AssetKind;
use crate::journal::seeking::timeline::Timeline;
use crate::journal::seeking::torque::TorqueHistory;
use crate::mechanism::Inspect;
use crate::plan::{CarriageKind, Fault, MachineOptions, Plan};
use crate::window::documents::forms::MachineForm;
use crate::window::documents::mounting::revision;
use crate::window::documents::opening::Intent;
use crate::window::engine::faults::{ClickRemoves, FaultControls};
use crate::window::engine::playback::PlaybackOptions;
use crate::window::engine::run::{CurrentRun, Mount};
use crate::window::schedule::Tab;
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::theme::{GOLD, WELL, aside, button, heading, is_submitted, section, with_flag};
use crate::window::ui::typing::{number_field, read_number};

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Machine, show_machine);
}

fn show_machine(
    mut side: SidePanel,
    run: Res<CurrentRun>,
    mut form: ResMut<MachineForm>,
    (mut intents, mut mount): (MessageWriter<Intent>, MessageWriter<Mount>),
    (mut removes, mut faults): (ResMut<ClickRemoves>, FaultControls),
    mut playback: ResMut<PlaybackOptions>,
) {
    let plan = &run.stage.plan;
    side.scroll(|ui| {
        heading(ui, "The machine");
        aside(ui, description(plan, &run.job.machine));
        ui.horizontal_wrapped(|ui| {
            for other in AssetKind::Plans.sources() {
                if ui.selectable_label(plan.name == other.name, &other.name).on_hover_text(other.about()).clicked() {
                    intents.write(Intent::BuiltIn(AssetKind::Plans, other));
                }
            }
        });
        let grid = Grid::new("machine").show(ui, |ui| {
            let submitted = plan.mill.is_none() && edit_table(ui, &mut form.table);
            edit_options(ui, &mut form.options, plan);
            submitted
        });
        let was_enter_pressed = grid.inner;
        if button(ui, "Build and start again", "Make the machine that is described above") || was_enter_pressed {
            mount.write(revision(&run, form.set_on(run.job.clone())));
        }
        show_starting_values(ui, &run.timeline);
        section(ui, "Faults");
        ui.checkbox(&mut removes.0, "Click a lever, wire or stud to take it out");
        list_faults(ui, run.timeline.mounted.machine.faults(), &mut faults);
        show_load(ui, &run.timeline);
        ui.checkbox(&mut playback.by_hand, "Turn it at a hand's pace, slowing under load")
            .on_hover_text("This changes the timing only. The weights and friction are estimates");
    });
}

/// A plan speaks of itself at its own size and with its own carriage.
fn description(plan: &Plan, options: &MachineOptions) -> String {
    if options.figures.is_none() && options.carriage.is_none() {
        return plan.about.clone();
    }
    format!(
        "The plan {}, built with {} figures and the {} carriage",
        plan.name,
        plan.size.figures,
        plan.carriage.name()
    )
}

fn row<T>(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui) -> T) {
    ui.label(name);
    ui.horizontal(control);
    ui.end_row();
}

/// Returns whether Enter was pressed in a field.
fn edit_table(ui: &mut Ui, table: &mut TableSpec) -> bool {
    let mut submitted = false;
    let given = match (&mut table.differences, &mut table.values) {
        (Some(differences), _) => ("Differences", differences),
        (_, Some(values)) => ("First rows", values),
        _ => ("Formula", &mut table.polynomial),
    };
    for (name, text) in [given, ("From x =", &mut table.from), ("Step", &mut table.step)] {
        let name = ui.label(name);
        submitted |= is_submitted(&ui.add_sized([220.0, 20.0], TextEdit::singleline(text)).labelled_by(name.id));
        ui.end_row();
    }
    row(ui, "Values", |ui| ui.add(number_field(&mut table.count).range(1..=100_000)));
    row(ui, "Places", |ui| {
        let mut rounded = table.places.is_some();
        let mut places = table.places.unwrap_or(2);
        ui.checkbox(&mut rounded, "round to").on_hover_text("Otherwise the wheels must hold every place");
        rounded |= ui.add(number_field(&mut places).range(0..=50)).changed();
        table.places = rounded.then_some(places);
    });
    row(ui, "Angles", |ui| ui.checkbox(&mut table.degrees, "in degrees").on_hover_text("For sin, cos and tan"));
    submitted
}

/// An option is set only where it is changed, so that another machine keeps its own size and carriage.
fn edit_options(ui: &mut Ui, options: &mut MachineOptions, plan: &Plan) {
    row(ui, "Figures", |ui| {
        let mut figures = options.figures.unwrap_or(plan.size.figures);
        if ui.add(Slider::new(&mut figures, 4..=50)).changed() {
            options.figures = Some(figures);
        }
    });
    row(ui, "Carriage", |ui| {
        for kind in [CarriageKind::Anticipating, CarriageKind::Sequential] {
            if ui.radio(options.carriage.unwrap_or(plan.carriage) == kind, kind.name()).clicked() {
                options.carriage = Some(kind);
            }
        }
    });
    row(ui, "Looseness", |ui| {
        ui.add(Slider::new(&mut options.play, 0.0..=0.49).custom_parser(|text| read_number(text, false)))
            .on_hover_text(with_flag("The greatest error of each mesh, in teeth", "--play"))
    });
    row(ui, "Seed", |ui| ui.add(number_field(&mut options.seed)));
}

fn show_starting_values(ui: &mut Ui, timeline: &Timeline) {
    let (Some(table), plan) = (&timeline.mounted.tabulation, timeline.plan()) else { return };
    for note in table.notes() {
        aside(ui, format!("Note: {note}."));
    }
    section(ui, "Starting values, set by hand");
    let stretch = table.stretch_at(timeline.progress().tabulated.min(table.count - 1));
    if let Some(stretch) = stretch {
        aside(ui, format!("For the rows from x = {}:", table.x(stretch.first_row)));
    }
    for (&axis, value) in
        plan.differences.iter().zip(stretch.map_or(&table.starting_values, |own| &own.starting_values))
    {
        ui.monospace(format!("{:<13} {value}", plan.floor.stacks[axis].name));
    }
}

fn list_faults(ui: &mut Ui, present: Vec<Fault>, faults: &mut FaultControls) {
    if ui.checkbox(&mut !present.contains(&Fault::Locks), "The locks are in").changed() {
        faults.toggle(Fault::Locks);
    }
    for fault in present.into_iter().filter(|fault| *fault != Fault::Locks) {
        ui.horizontal(|ui| {
            if button(ui, "Put back", "Mend this fault") {
                faults.toggle(fault.clone());
            }
            ui.label(fault.to_string());
        });
    }
    faults.show_divergence(ui);
}

fn show_load(ui: &mut Ui, timeline: &Timeline) {
    section(ui, "The load on the main shaft");
    let load = timeline.engine().load();
    ui.label(format!("{:.1} N·m now, {:.1} at most; {:.0} J of work so far", load.torque, load.peak, load.work));
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), 70.0), Sense::hover());
    let area = response.rect.shrink(3.0);
    painter.rect_filled(response.rect, 3.0, WELL);
    let point = |(age, torque): (usize, f64)| {
        let across = age as f32 / TorqueHistory::TICKS as f32;
        let up = (torque / load.peak.max(1e-6)) as f32;
        pos2(area.right() - area.width() * across, area.bottom() - area.height() * up)
    };
    painter.line(timeline.torques().latest_first().enumerate().map(point).collect(), Stroke::new(1.2_f32, GOLD));
}
