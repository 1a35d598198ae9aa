//! The end of a run: a way to skip to it, and the answer with its fraction.

use egui::{RichText, Ui};

use crate::journal::seeking::timeline::Timeline;
use crate::journal::value::Value;
use crate::mechanism::Inspect;
use crate::window::engine::playback::Transport;
use crate::window::ui::theme::{ALARM, GOLD, IVORY, aside, button, section};

pub fn show(ui: &mut Ui, timeline: &Timeline) -> Option<Transport> {
    let Some(outcome) = &timeline.engine().status().outcome else {
        let end = timeline.end().filter(|&end| end > timeline.tick())?;
        return button(ui, "Skip to the answer", "The wheels still do all the work, but are not drawn")
            .then_some(Transport::Seek(end));
    };
    if let Some(value) = timeline.progress().printed.as_ref().filter(|_| outcome.is_done()) {
        section(ui, "The answer");
        show_value(ui, value);
    }
    aside(ui, format!("The run is over: {outcome}."));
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
