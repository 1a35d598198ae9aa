//! What the wheels show, and the deck's data.

use egui::{Grid, RichText, TextEdit, Ui};

use super::explorer::Explorer;
use super::theme::{GOLD, aside, button, heading, section};
use crate::deck::Action;
use crate::journal::job::Work;
use crate::plan::floor::StackKind;

/// Data columns beyond this many are set in the deck's text instead.
const MOST_DATA: usize = 40;

impl Explorer {
    pub(super) fn numbers(&mut self, ui: &mut Ui) {
        heading(ui, "Numbers");
        let plan = self.player.stage.plan.clone();
        let mut list = |ui: &mut Ui, name: &str, wanted: &dyn Fn(StackKind) -> bool| {
            let stacks = (0..plan.floor.stacks.len()).filter(|&stack| wanted(plan.floor.stacks[stack].kind));
            let shown = |stack: &usize| plan.mill.is_none() || !self.glimpse.after.read(&plan, *stack).is_zero();
            let stacks: Vec<usize> = stacks.filter(shown).collect();
            section(ui, name);
            if stacks.is_empty() {
                aside(ui, "Every wheel is at 0.");
            }
            for stack in stacks {
                let (whole, value) = (&plan.floor.stacks[stack], self.player.timeline.value(stack));
                ui.horizontal_wrapped(|ui| {
                    if ui.link(&whole.name).on_hover_text(format!("{} Click to look at it.", whole.about)).clicked() {
                        self.rig.visit(&whole.name);
                    }
                    ui.monospace(value.short(18)).on_hover_text(format!("On the wheels: {}", value.wheels));
                    if let Some(fraction) = &value.fraction {
                        ui.label(RichText::new(format!("= {fraction}")).color(GOLD))
                            .on_hover_text("The exact fraction that it stands for");
                    }
                });
            }
        };
        if plan.mill.is_some() {
            list(ui, "Store", &|kind| matches!(kind, StackKind::Column(_)));
        }
        list(ui, if plan.mill.is_some() { "Mill" } else { "Columns" }, &|kind| kind == StackKind::Axis);
        let up: Vec<&str> = plan
            .levers
            .iter()
            .zip(&self.glimpse.after.levers)
            .filter(|(_, lever)| lever.up)
            .map(|(lever, _)| lever.name.as_str())
            .collect();
        section(ui, "Levers that are up");
        ui.label(if up.is_empty() { "None.".into() } else { up.join(", ") });
        if plan.mill.is_some() {
            self.data(ui);
        }
    }

    fn data(&mut self, ui: &mut Ui) {
        let (deck, data) = (self.player.timeline.engine().deck(), &mut self.workshop.data);
        if data.is_empty() {
            for card in deck.cards.iter().take_while(|card| !matches!(card.action, Action::Load { .. })) {
                if let Action::Number { column, value, places } = &card.action
                    && data.len() < MOST_DATA
                {
                    data.entry(*column).or_insert_with(|| value.decimal(places.unwrap_or(0).into()));
                }
            }
        }
        section(ui, "Data");
        Grid::new("data").show(ui, |ui| {
            for (column, text) in data.iter_mut() {
                let name = ui.label(format!("V{column}"));
                ui.add_sized([270.0, 20.0], TextEdit::singleline(text).font(egui::TextStyle::Monospace))
                    .labelled_by(name.id);
                ui.end_row();
            }
        });
        if button(ui, "Start again with these", "Punch new number cards, as --set does") {
            let settings = data.iter().map(|(column, text)| format!("V{column}={text}").parse()).collect();
            let mut job = self.player.job.clone();
            match (settings, &mut job.work) {
                (Ok(settings), Work::Deck(_, options)) => {
                    options.set = settings;
                    self.mount(job);
                }
                (Err(problem), _) => self.report(Err(crate::Problems::from(problem))),
                _ => {}
            }
        }
    }
}
