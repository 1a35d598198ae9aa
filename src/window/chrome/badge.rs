//! The badge that says what has been done to the engine, and what a click will do if not the usual.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Align2, vec2};

use crate::input::printable;
use crate::journal::job::Job;
use crate::plan::Fault;
use crate::window::engine::faults::Mend;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Mode;
use crate::window::ui::layout::Region;
use crate::window::ui::picture::PictureResponse;
use crate::window::ui::theme::{ALARM, aside, button, card};
use crate::window::viewing::focus::ClickFocus;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(Region::Floating).run_if(in_state(Mode::Exploring)));
}

fn in_words(fault: &Fault) -> String {
    let of = |axis: &Option<String>| axis.as_ref().map(|axis| format!(" of {axis}")).unwrap_or_default();
    match fault {
        Fault::Warning(axis, cage) => format!("no warning lever in cage {cage}{}", of(axis)),
        Fault::Wire(axis, cage) => format!("no movable wire in cage {cage}{}", of(axis)),
        Fault::Lever(lever) => format!("no {lever} lever"),
        Fault::Stud(vertical, order) => format!("no stud “{order}” in “{vertical}”"),
        Fault::Stuck(axis) => format!("the locks of {axis} are stuck"),
        Fault::Locks => "no locks".into(),
        Fault::Control(name) => format!("no {}", name.replace(':', " ")),
        Fault::Part(name) => format!("no {name}"),
    }
}

fn what_was_done(job: &Job) -> String {
    let mut all: Vec<String> = job.machine.faults.iter().map(in_words).collect();
    if job.machine.play > 0.0 {
        all.push("loose gears".into());
    }
    if !job.by_hand.holes.is_empty() {
        all.push("a card punched by hand".into());
    }
    match &job.by_hand.turns[..] {
        [] => {}
        [turn] => all.push(format!("a wheel of {} turned by hand at tick {}", turn.axis, turn.tick)),
        turns => all.push(format!("{} turns of a wheel by hand, from tick {}", turns.len(), turns[0].tick)),
    }
    all.join(", ")
}

fn show(
    picture: Res<PictureResponse>,
    run: Res<CurrentRun>,
    mut focus: ResMut<ClickFocus>,
    mut mend: MessageWriter<Mend>,
) {
    if run.job.is_sound() && !focus.is_on {
        return;
    }
    card(&picture.ctx, "badge", picture.rect.right_top() + vec2(-10.0, 10.0), Align2::RIGHT_TOP, 190.0, |ui| {
        if !run.job.is_sound() {
            let is_broken = !run.timeline.mounted.machine.is_sound();
            ui.colored_label(ALARM, if is_broken { "This engine is broken" } else { "This run has been altered" });
            aside(ui, printable(&what_was_done(&run.job), 160));
            if button(ui, "Mend it", "Put everything back, and run again") {
                mend.write(Mend);
            }
        }
        if focus.is_on {
            aside(ui, "A click focuses the lens.");
            if button(ui, "Stop focusing", "Have a click ask about a part again") {
                *focus = ClickFocus::default();
            }
        }
    });
}
