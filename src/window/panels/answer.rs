//! The end of a run: a way to skip to it, and the answer with its fraction.

use egui::{RichText, Ui};

use crate::film::rehearsing::script::StagedRun;
use crate::journal::value::Value;
use crate::mechanism::Inspect;
use crate::window::engine::playback::Transport;
use crate::window::ui::theme::{ALARM, GOLD, IVORY, aside, button, section};

pub fn show(ui: &mut Ui, StagedRun { job, timeline, .. }: &StagedRun) -> Option<Transport> {
    let outcome = timeline.engine().status().outcome.as_ref();
    if outcome.is_none() && !timeline.is_finished() {
        let end = timeline.end().filter(|&end| end > timeline.tick())?;
        return button(ui, "Skip to the answer", "The wheels still do all the work, but are not drawn")
            .then_some(Transport::Seek(end));
    }
    if let Some(value) = timeline.progress().printed.as_ref().filter(|_| timeline.is_finished()) {
        section(ui, if job.is_sound() { "The answer" } else { "What it printed" });
        show_value(ui, value);
    }
    if !job.is_sound() && timeline.is_finished() {
        ui.colored_label(ALARM, "This may be wrong, since the engine or its run was altered.");
    }
    match outcome {
        Some(outcome) => aside(ui, format!("The run is over: {outcome}.")),
        None => aside(ui, format!("The table is finished, with {} rows.", timeline.progress().tabulated)),
    }
    None
}

fn show_value(ui: &mut Ui, value: &Value) {
    let whole = value.whole().replace('-', "−");
    let Some(fraction) = &value.fraction else {
        ui.label(RichText::new(whole).monospace().size(16.0).color(IVORY));
        return;
    };
    let exact = fraction.text.replace('-', "−");
    let doubtful = value.places - fraction.agreeing.unwrap_or(value.places);
    ui.label(RichText::new(&exact).size(26.0).color(GOLD));
    let (sound, last) = whole.split_at(whole.len() - doubtful);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.label(RichText::new(sound).monospace().size(14.0).color(IVORY));
        ui.label(RichText::new(last).monospace().size(14.0).color(ALARM));
    });
    if let Some(agreement) = fraction.agreement() {
        ui.label(format!(
            "The wheels agree with {exact} {agreement}. They keep only {}, so each product and quotient loses its tail, and the losses add up in the last figures.",
            value.places
        ));
    }
}
