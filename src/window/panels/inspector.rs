//! What a part is, how it stands, and why it moves.

use bevy::prelude::*;
use egui::Ui;

use super::finder::Finder;
use crate::geometry::Body;
use crate::journal::explaining::{causes, part_state};
use crate::mechanism::event::GearAt;
use crate::plan::{Fault, Role, Sense};
use crate::view::filter::{Rest, ViewFilter};
use crate::view::stage::Hit;
use crate::window::engine::faults::{FaultControls, TurnByHand};
use crate::window::engine::next_movement::GoToNextMovement;
use crate::window::engine::playback::{Now, Playback};
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Tab;
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::theme::{aside, button, capitalised, heading, section, with_flag};
use crate::window::viewing::orbit_camera::CameraRequest;
use crate::window::viewing::selection::{Selection, Shown};

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Part, show_inspector);
}

fn show_inspector(
    mut side: SidePanel,
    (run, now): (Res<CurrentRun>, Res<Now>),
    (mut selection, mut finder): (ResMut<Selection>, Finder),
    playback: Res<Playback>,
    mut shown: ResMut<Shown>,
    (mut hand, mut next_movement): (MessageWriter<TurnByHand>, MessageWriter<GoToNextMovement>),
    mut faults: FaultControls,
) {
    side.scroll(|ui| {
        let mut filter = shown.0.clone();
        finder.show(ui, &run, &now, &mut selection, &mut filter);
        if !filter.isolate.is_empty() && button(ui, "Show the whole engine", "Put back what is hidden or a ghost") {
            filter.isolate.clear();
        }
        shown.set_if_neq(Shown(filter));
        let Some(hit) = selection.0 else {
            heading(ui, "Ask any part");
            return aside(
                ui,
                "Click a wheel, a lever or a wire to learn what it is and why it moves. Double-click to fly to it.",
            );
        };
        let plan = &run.stage.plan;
        let body = &run.stage.model.bodies[hit.body];
        describe(ui, &run, &now, hit);
        section(ui, "Try");
        ui.horizontal_wrapped(|ui| {
            let can_move = !run.stage.model.bodies.joint_axes(body).is_empty();
            if can_move
                && button(ui, "Go to its next movement", "Run on, unseen, to the tick in which it next begins to move")
            {
                next_movement.write(GoToNextMovement(hit));
            }
            if let Role::Gear(stack) = body.role
                && plan.floor.stacks[stack].has_figures()
            {
                let sense = ask_to_turn(ui, !playback.is_busy());
                hand.write_batch(sense.map(|sense| TurnByHand(GearAt { stack, cage: body.cage(hit.cage) }, sense)));
            }
            if let Some(fault) = run.stage.fault_at(&now.after, hit) {
                let text =
                    if run.timeline.mounted.machine.faults().contains(&fault) { "Put it back" } else { "Take it out" };
                if button(ui, text, &with_flag("The run is repeated from the start", &format!("--fault \"{fault}\""))) {
                    faults.toggle(fault);
                }
            }
            let assembly = body.assemblies(plan).into_iter().take(2).next_back().map_or("", |own| own.name(plan));
            let wanted = ask_to_isolate(ui, shown.0.clone(), assembly, body, hit.cage);
            finder.look.write_batch(CameraRequest::for_a_change(&shown, &wanted));
            shown.set_if_neq(Shown(wanted));
        });
        faults.show_divergence(ui);
        section(ui, "What is working it");
        if let Some(fault) = list_causes(ui, &run, &now, hit) {
            faults.toggle(fault);
        }
    });
}

fn describe(ui: &mut Ui, run: &CurrentRun, now: &Now, hit: Hit) {
    let plan = &run.stage.plan;
    let body = &run.stage.model.bodies[hit.body];
    heading(ui, &capitalised(&run.stage.name_at(&now.after, hit)));
    for paragraph in run.stage.explanation_at(&now.after, hit) {
        ui.label(paragraph);
    }
    if let Some(state) = part_state::state(plan, &now.after, body.role, body.cage(hit.cage)) {
        section(ui, "Now");
        ui.label(state);
    }
    if let Some(stack) = plan.stack_of(body.role).filter(|&stack| plan.floor.stacks[stack].has_figures()) {
        ui.label(format!(
            "The whole of {} shows {}.",
            plan.floor.stacks[stack].name,
            run.timeline.value(stack).whole()
        ));
    }
    if !plan.origins.is_empty() && body.role != Role::Visitor {
        section(ui, "Whose it is");
        let why = body.attribution(plan).map_or("The plan does not claim it for Babbage.", |said| &said.why);
        ui.label(format!("{}. {why}", body.origin(plan).in_words()));
    }
}

/// Returns the fault of any link that is to be taken out.
fn list_causes(ui: &mut Ui, run: &CurrentRun, now: &Now, hit: Hit) -> Option<Fault> {
    let plan = &run.stage.plan;
    let bodies = &run.stage.model.bodies;
    let chain = causes::chain(plan, &now.after, bodies[hit.body].role, bodies[hit.body].cage(hit.cage));
    if chain.is_empty() {
        aside(ui, "Nothing, in this tick. Step on, and the chain of parts from the crank will light up in green.");
    }
    let mut chosen = None;
    for (index, &(role, cage)) in chain.iter().enumerate() {
        ui.horizontal_wrapped(|ui| {
            ui.label(format!("{} {}", if index == 0 { "•" } else { "↳" }, role.name(plan, cage)))
                .on_hover_text(role.explanation(plan));
            let hint = |fault: &Fault| with_flag("Take it out", &format!("--fault \"{fault}\""));
            let fault =
                Fault::of(role, cage, plan).filter(|fault| ui.small_button("×").on_hover_text(hint(fault)).clicked());
            chosen = chosen.take().or(fault);
        });
    }
    chosen
}

fn ask_to_turn(ui: &mut Ui, is_paused: bool) -> Option<Sense> {
    let clicked = [("One tooth forward", Sense::On), ("One tooth back", Sense::Back)].map(|(text, sense)| {
        let turn = ui.add_enabled(is_paused, egui::Button::new(text)).on_disabled_hover_text("Pause first");
        turn.on_hover_text("Turn it one tooth by hand. The run goes on from here").clicked().then_some(sense)
    });
    clicked.into_iter().flatten().next()
}

fn ask_to_isolate(ui: &mut Ui, mut filter: ViewFilter, assembly: &str, body: &Body, cage: usize) -> ViewFilter {
    let alone = filter.isolate == [assembly];
    if ui.selectable_label(alone, format!("Only {assembly}")).on_hover_text("Show the rest as a ghost").clicked() {
        filter.isolate = if alone { Vec::new() } else { vec![assembly.into()] };
        filter.rest = Rest::Ghost;
    }
    if body.cages.is_some() && ui.selectable_label(filter.cut.is_some(), "Cut above it").clicked() {
        filter.cut = filter.cut.is_none().then_some((0, cage));
    }
    filter
}
